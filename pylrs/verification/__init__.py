"""Repeat the run behind a stored report."""
