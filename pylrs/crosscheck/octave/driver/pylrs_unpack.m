function matrices = pylrs_unpack(packed)
%PYLRS_UNPACK The inverse of PYLRS_PACK.

  matrices = {};
  next = 1;
  while next < numel(packed)
    last = next + 1 + packed(next) * packed(next + 1);
    matrices{end + 1} = reshape(packed(next + 2:last), packed(next), packed(next + 1));
    next = last + 1;
  end
end
