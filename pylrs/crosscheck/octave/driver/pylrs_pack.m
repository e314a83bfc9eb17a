function packed = pylrs_pack(matrices)
%PYLRS_PACK One column that holds each matrix: its size, then its entries.

  for k = 1:numel(matrices)
    matrix = real(full(double(matrices{k})));
    matrices{k} = [size(matrix).'; matrix(:)];
  end
  packed = vertcat(matrices{:});
end
