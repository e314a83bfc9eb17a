"""Exact reverse search. Internal; use `pylrs.Polyhedron`.

Every conversion is one problem: list the extreme rays of a cone {y : Ay >= 0, Ey = 0}.
`cone` prepares it, `search` walks it, `runner` does one job and `scheduler` does them all.
"""
