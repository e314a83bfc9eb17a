"""Methods that add one row or one point at a time."""
