"""The exact engine. Internal; use `pylrs.Polyhedron`.

Every conversion is one problem: list the extreme rays of a cone {y : Ay >= 0, Ey = 0}.
`prepare` makes the cone pointed, and `enumeration` lets the methods compete for its rays.
"""
