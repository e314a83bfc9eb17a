function pivot(r, s)
%PIVOT Call the reference's own pivot, and log the globals.

  global Dictionary Basis Nbasis
  pylrs_unwatched_pivot(r, s);
  pylrs_watch('pivot', [Dictionary(:); Basis(:); Nbasis(:)]);
end
