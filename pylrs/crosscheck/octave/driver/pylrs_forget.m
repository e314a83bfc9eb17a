function done = pylrs_forget()
%PYLRS_FORGET Drop all globals and all parsed code, so that the files are read anew.

  clear('global');
  clear('functions');
  rehash();
  done = 1;
end
