function [Dictionary, Basis, Nbasis] = tratodic(H, b, initv)
%TRATODIC The first dictionary of the polyhedron H*x <= b.
%   [Dictionary, Basis, Nbasis] = TRATODIC(H, b, initv) starts at the vertex
%   that INITVERT found. Variable 1 is an objective that only this basis
%   maximises. The coordinates follow, then the slacks, those of the start
%   last. The last column holds the values of the basic variables.
%
%   Repaired: an entry is noise if it is small beside its own terms.
%
%   See also INITVERT, LRS.

  [rowCount, dimension] = size(H);
  isTight = ismember((1:rowCount).', initv(:, 2));
  inverse = inv(H(isTight, :));
  sizes = abs(inverse);
  inverse = inverse .* (sizes > 1e-12 * bsxfun(@min, max(sizes, [], 2), max(sizes, [], 1)));
  slack = H(~isTight, :);

  objectiveRow = [ones(1, dimension), 0];
  coordinateRows = [inverse, inverse * b(isTight, :)];
  slackRows = [-slack * inverse, b(~isTight, :) - slack * inverse * b(isTight, :)];
  body = [objectiveRow; coordinateRows; slackRows];
  coordinateTerms = [abs(inverse), abs(inverse) * abs(b(isTight, :))];
  slackTerms = abs(slack) * coordinateTerms;
  slackTerms(:, end) = slackTerms(:, end) + abs(b(~isTight, :));
  isSignal = abs(body) > 1e-12 * [0 * objectiveRow; coordinateTerms; slackTerms];

  Dictionary = [full(eye(rowCount + 1)), body .* isSignal];
  Basis = 1:rowCount + 1;
  Nbasis = rowCount + 1 + (1:dimension);
end
