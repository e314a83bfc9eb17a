"""Exact elimination, and the floating-point filter that spares most of it."""
