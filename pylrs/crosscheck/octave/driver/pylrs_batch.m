function reply = pylrs_batch(request)
%PYLRS_BATCH Make a batch of calls, and report on each.
%   Both arguments are matrices packed into one vector, which passes through
%   oct2py or a file without any conversion. exchange.py describes the order.

  % Octave warns at each & in a condition of the listing; the identifier depends on the version.
  warning('off', 'Octave:possible-matlab-short-circuit');
  warning('off', 'Octave:possible-matlab-short-circuit-operator');
  warning('off', 'Octave:function-name-clash');
  items = pylrs_unpack(request);
  reports = {};
  while ~isempty(items)
    header = num2cell(items{1});
    [inputs, outputs, globalCount, pivotLimit, sparseLog] = header{:};
    pylrs_watch('start', items{3}, pivotLimit, sparseLog);
    values = items(4:3 + inputs);
    name = char(items{2});
    note(numel(reports));
    reseed();
    [results, failure] = deal([]);
    printed = evalc('[results, failure] = attempt(name, values, outputs, globalCount);');
    seen = pylrs_watch('finish');
    counts = [numel(results), numel(seen.steps), numel(seen.algebra), seen.draws];
    texts = {printed, failure.identifier, failure.message, failure.place};
    reports{end + 1} = pylrs_pack([{counts, seen.probes}, texts, seen.steps, seen.algebra, results]);
    items(1:3 + inputs) = [];
  end
  reply = vertcat(reports{:});
end

function [results, failure] = attempt(name, values, outputs, globalCount)
  failure = struct('identifier', '', 'message', '', 'place', '');
  results = cell(1, outputs);
  try
    if globalCount > 0
      setGlobals(values{1:3});
    end
    if outputs > 0
      [results{:}] = feval(name, values{globalCount + 1:end});
    else
      feval(name, values{globalCount + 1:end});
    end
    if globalCount > 0
      results = [results, getGlobals()];
    end
    cellfun(@requireMatrix, results);
  catch caught
    results = {};
    failure.identifier = caught.identifier;
    failure.message = caught.message;
    if ~isempty(caught.stack)
      failure.place = sprintf('%s line %d', caught.stack(1).name, caught.stack(1).line);
    end
  end
end

function requireMatrix(value)
  if ~((isa(value, 'double') || islogical(value)) && isreal(value) && ismatrix(value))
    error('pylrs:output', 'an output is no real matrix of doubles, but a %s', kindOf(value));
  end
end

function kind = kindOf(value)
  if isOctave()
    kind = typeinfo(value);
  else
    kind = class(value);
  end
end

function reseed()
% Code that draws numbers of its own gets the same ones in every run.
  if isOctave()
    rand('twister', 0);
    randn('twister', 0);
  else
    rng(0);
  end
end

function answer = isOctave()
  answer = exist('OCTAVE_VERSION', 'builtin') > 0;
end

function note(position)
% Should a call never return, this file tells which one it was.
  file = fopen(fullfile(fileparts(mfilename('fullpath')), 'position.txt'), 'w');
  fprintf(file, '%d', position);
  fclose(file);
end

function setGlobals(varargin)
  global Dictionary Basis Nbasis
  [Dictionary, Basis, Nbasis] = varargin{:};
end

function values = getGlobals()
  global Dictionary Basis Nbasis
  values = {Dictionary, Basis, Nbasis};
end

function [initv, V, R] = run_htovr(H, b)
  [initv, V, R] = deal(initvert(H, b), [], []);
  if ~isempty(initv)
    [V, R] = htovr(H, b, initv);
  end
end

function [initv, xk, maxim] = run_simplex(c, H, b)
  [initv, xk, maxim] = deal(initvert(H, b), [], []);
  if ~isempty(initv)
    [xk, maxim] = simplex(c, H, b, initv);
  end
end

function [H, b] = run_vrtoh(V, R)
  [H, b] = vrtoh(V, R);
end
