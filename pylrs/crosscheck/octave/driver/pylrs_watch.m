function [first, second] = pylrs_watch(action, varargin)
%PYLRS_WATCH Keep the permutations and the pivots of one call.
%   They are persistent because the listing clears all globals.

  persistent permutations draws limit steps count
  mlock();  % a user's code may clear functions
  switch action
    case 'start'
      [permutations, limit] = varargin{:};
      [draws, count, steps] = deal(0, 0, cell(1, limit));
    case 'draw'
      draws = draws + 1;
      first = permutations(mod(draws - 1, size(permutations, 1)) + 1, :);
    case 'pivot'
      if count == limit
        error('pylrs:limit', 'pivot limit');
      end
      count = count + 1;
      steps{count} = varargin{1};
    case 'finish'
      first = steps(1:count);
      second = draws;
  end
end
