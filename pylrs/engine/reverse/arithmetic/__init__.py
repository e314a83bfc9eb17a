"""The search's arithmetic: on Python's integers, in machine words, and in several limbs."""
