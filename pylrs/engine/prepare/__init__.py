"""Lines, hidden equations, an interior point and redundant rows of a cone."""
