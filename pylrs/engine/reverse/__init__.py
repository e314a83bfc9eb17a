"""Reverse search: `search` walks the tree, `runner` does one job and `scheduler` does them all."""
