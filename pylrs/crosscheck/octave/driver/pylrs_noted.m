function result = pylrs_noted(operation, varargin)
%PYLRS_NOTED Do one operation of linear algebra, and log its operands and result.

  result = feval(operation, varargin{:});
  pylrs_watch('algebra', operation, result, varargin{:});
end
