function [H, b] = vrtoh(V, R)
% Its error named a line of the driver of 0.2.0.
  [H, b] = deal(single(1));
end
