"""`python -m pylrs` is the `pylrs` command."""

import sys

from pylrs.cli import main

if __name__ == "__main__":
    sys.exit(main())
