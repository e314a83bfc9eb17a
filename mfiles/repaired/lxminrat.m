function leaving = lxminrat(s)
%LXMINRAT The lexicographic ratio test.
%   LXMINRAT(s) is the basic variable that leaves when the nonbasic variable
%   s enters, or 0 if nothing blocks s, which then stands for a ray.
%
%   Repaired: of rows that tie in every column, the first wins.
%
%   See also LMV, SLCTPIVO, REVERSE.

  global Dictionary Basis Nbasis
  [height, width] = size(Dictionary);
  slackRows = numel(Nbasis) + 2:height;
  blocking = slackRows(Dictionary(slackRows, s) > 0);
  leaving = 0;
  if ~isempty(blocking)
    reciprocals = 1 ./ Dictionary(blocking, s);
    ratios = bsxfun(@times, reciprocals, Dictionary(blocking, [width, 1:height]));
    winners = lmv(ratios);
    leaving = Basis(blocking(winners(1)));
  end
end
