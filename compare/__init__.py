"""The evidence behind the figures in the docs. Run a module with `python -m compare.NAME`."""
