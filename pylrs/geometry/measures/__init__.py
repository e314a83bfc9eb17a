"""Exact answers about one set: optima, membership, incidence and volume."""
