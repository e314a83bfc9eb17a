"""The one place that chooses a method."""
