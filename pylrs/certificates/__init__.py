"""Folders that prove themselves. `check.py` is the product, and the rest makes its input."""
