"""From one description of a polyhedron to the other. Internal, and free of NumPy."""
