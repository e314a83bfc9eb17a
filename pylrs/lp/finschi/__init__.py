"""Finschi, Randomized Pivot Algorithms in Linear Programming (1997)."""
