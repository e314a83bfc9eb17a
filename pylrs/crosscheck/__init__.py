"""The harness that runs the M-files under Octave and compares the port with them."""
