"""Find where, and how often, rounding spoils a run."""
