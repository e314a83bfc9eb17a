function [vertices, rays] = lrs(rootDictionary, rootBasis, rootNbasis)
%LRS Lexicographic reverse search.
%   [vertices, rays] = LRS(Dictionary, Basis, Nbasis) takes the results of
%   TRATODIC and walks the tree of lex-positive bases depth first. Vertices
%   are columns, the start last. Rays are pairs of columns: origin, then
%   direction. It overwrites the globals Dictionary, Basis and Nbasis.
%
%   See also TRATODIC, REVERSE, SLCTPIVO, LEXMIN.

  global Dictionary Basis Nbasis
  Dictionary = rootDictionary;
  Basis = rootBasis;
  Nbasis = rootNbasis;
  coordinates = 1 + (1:numel(Nbasis));
  vertices = [];
  rays = [];

  position = 1;
  while ~isempty(position)
    if position > numel(Nbasis)
      % Every edge has been tried: climb to the parent, if there is one.
      [leaving, position] = slctpivo();
      if ~isempty(position)
        pivot(leaving, Nbasis(position));
        position = position + 1;
      end
      continue
    end

    entering = Nbasis(position);
    [isChild, leaving] = reverse(entering);
    if isChild
      pivot(leaving, entering);
      position = 1;
      if lexmin(0)
        vertices(:, end + 1) = Dictionary(coordinates, end);
      end
    else
      position = position + 1;
      if leaving == 0 && lexmin(entering)
        rays(:, end + 1) = Dictionary(coordinates, end);
        rays(:, end + 1) = -Dictionary(coordinates, entering);
      end
    end
  end
  vertices(:, end + 1) = Dictionary(coordinates, end);
end
