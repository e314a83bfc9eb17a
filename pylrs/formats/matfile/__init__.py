"""The .mat files of MATLAB and Octave: their variables, and the set that those describe."""
