"""Inputs in the paper's form (named, seeded or read from a file), and their exact answers."""
