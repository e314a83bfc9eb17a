"""Mutants that no comparison can catch, each with the reason why it changes no result."""

HARMLESS: dict[str, str] = {}
