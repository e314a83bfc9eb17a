function permutation = randperm(m, count)
%RANDPERM Return the permutations that the port is given too.

  permutation = pylrs_watch('draw');
  permutation = permutation(permutation <= m);
  if nargin > 1
    permutation = permutation(1:count);
  end
end
