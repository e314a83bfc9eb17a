"""The exact engine. Internal; use `pylrs.Polyhedron`.

Every conversion is one problem: list the extreme rays of a cone {y : Ay >= 0, Ey = 0}.
`prepare` makes the cone pointed, `reverse` and `incremental` hold the methods, and `strategy`
chooses among them.
"""
