function pivot(r, s)
%PIVOT Exchange a basic variable for a nonbasic one.
%   PIVOT(r, s) makes s basic in the place of r, and updates the globals
%   Dictionary, Basis and Nbasis.
%
%   Repaired: an entry becomes zero if it falls to 1e-9 of its old size.
%
%   See also SLCTPIVO, REVERSE.

  global Dictionary Basis Nbasis
  inPivotRow = Basis(:) == r;
  if ~any(inPivotRow)
    error('pylrs:index', 'Variable %d is not basic.', r);
  end
  factors = Dictionary(:, s);
  scaledRow = Dictionary(inPivotRow, :) / factors(inPivotRow);

  updated = Dictionary - bsxfun(@times, factors, scaledRow);
  isSignal = abs(updated) > 1e-9 * abs(Dictionary);
  Dictionary = updated .* isSignal;
  Dictionary(inPivotRow, :) = scaledRow;
  Dictionary(:, s) = inPivotRow;

  Nbasis(Nbasis == s) = r;
  Basis(inPivotRow) = s;
end
