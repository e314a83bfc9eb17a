__version__ = "0.2.0"
RELEASE_YEAR = 2026
