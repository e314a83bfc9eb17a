"""The search as machine code. Only `loader` is imported by a run; the rest is `build`'s input."""
