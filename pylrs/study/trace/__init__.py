"""Follow a run of the port, step by step."""
