function [isChild, leaving] = reverse(v)
%REVERSE Does an edge lead to a child in the search tree?
%   [isChild, leaving] = REVERSE(v), for a nonbasic variable v, gives 1 if
%   SLCTPIVO would undo PIVOT(leaving, v). For a ray both results are 0.
%
%   Repaired: the test allows what PIVOT would make zero.
%
%   See also LRS, LXMINRAT.

  global Dictionary Basis Nbasis
  isChild = 0;
  leaving = lxminrat(v);
  if leaving ~= 0 && Dictionary(1, v) > 0
    pivotRow = Dictionary(Basis == leaving, :);
    earlier = Nbasis(Nbasis < leaving);
    change = Dictionary(1, v) * pivotRow(earlier) / pivotRow(v);
    costs = Dictionary(1, earlier);
    isChild = double(all(costs - change >= -1e-9 * abs(costs)));
  end
end
