"""Lines, implicit equations, an interior point and redundant rows of a cone."""
