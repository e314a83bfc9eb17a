"""New sets from old ones."""
