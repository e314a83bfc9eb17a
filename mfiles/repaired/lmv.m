function survivors = lmv(M)
%LMV Numbers of the lexicographically least rows of a matrix.
%   LMV(M) returns every row that ties.
%
%   Repaired: entries within 1e-9 of the least, relatively, are a tie.
%
%   See also LXMINRAT.

  survivors = 1:size(M, 1);
  for column = 1:size(M, 2)
    if numel(survivors) < 2
      break
    end
    entries = M(survivors, column);
    least = min(entries);
    survivors = survivors(entries <= least + 1e-9 * abs(least));
  end
end
