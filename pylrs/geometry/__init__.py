"""What is computed from a set. Internal; use `pylrs.Polyhedron`."""
