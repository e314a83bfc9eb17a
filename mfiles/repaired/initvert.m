function initv = initvert(H, b)
%INITVERT Find one vertex of the polyhedron H*x <= b.
%   initv = INITVERT(H, b) has two columns: the vertex, and the numbers of
%   independent rows that are tight there. It is [] if there is no vertex,
%   and a message says why. Random subsets of the rows are tried first, then
%   all subsets in order.
%
%   Repaired: a vertex may miss a row by 1e-12 of that row's terms.
%
%   See also HTOVR, SIMPLEX, NEXTSET.

  initv = [];
  [rowCount, dimension] = size(H);
  if rank(H) < dimension
    disp('polyhedron Hx<=b has no vertex');
    return
  end

  % The tenth draw is discarded, as in the paper, so that the random stream agrees.
  for draw = 1:10
    shuffled = randperm(rowCount);
    if draw < 10
      initv = vertexAt(H, b, sort(shuffled(1:dimension)));
      if ~isempty(initv)
        return
      end
    end
  end

  disp('Systematic vertex search begins. This may take time.');
  subset = double((1:rowCount) <= dimension);
  previous = [];
  while ~isequal(subset, previous)
    initv = vertexAt(H, b, find(subset));
    if ~isempty(initv)
      return
    end
    previous = subset;
    subset = nextset(subset);
  end
  disp('polyhedron Hx<=b is empty');
end

function initv = vertexAt(H, b, tight)
% The point where the rows TIGHT meet, if there is just one and it is feasible.
  initv = [];
  if rank(H(tight, :)) == numel(tight)
    point = H(tight, :) \ b(tight);
    sizes = abs(b) + max(abs(H), [], 2) * max(abs(point));
    if all(b - H * point >= -1e-12 * sizes)
      disp('vertex found');
      initv = [point, tight(:)];
    end
  end
end
