function message = pylrs_parse(name)
%PYLRS_PARSE Read a function's file without running it, and report a syntax error.

  warning('off', 'Octave:function-name-clash');
  message = 'fine';
  try
    nargin(name);
  catch caught
    message = caught.message;
  end
end
