"""Kriz, Linear Optimization using Simplex Method (2009)."""
