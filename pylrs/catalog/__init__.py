"""Inputs in the paper's form: named polyhedra, seeded random families and users' files."""
