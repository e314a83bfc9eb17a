function [xk, maxim] = simplex(c, H, b, initv)
% It assigns nothing, which 0.2.0 took for "unbounded".
end
