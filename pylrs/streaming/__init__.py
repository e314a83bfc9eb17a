"""A long run: its output as a stream, and its checkpoints."""
