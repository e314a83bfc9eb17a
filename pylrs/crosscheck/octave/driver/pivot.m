function varargout = pivot(varargin)
%PIVOT Call the reference's own pivot, and log the globals.

  global Dictionary Basis Nbasis
  [varargout{1:nargout}] = pylrs_unwatched_pivot(varargin{:});
  pylrs_watch('pivot', [Dictionary(:); Basis(:); Nbasis(:)]);
end
