"""Results in doubles, and sets whose data was rounded."""
