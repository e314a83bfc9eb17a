function permutation = randperm(~)
%RANDPERM Return the permutations that the port is given too.

  permutation = pylrs_watch('draw');
end
