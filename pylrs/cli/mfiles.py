"""Print the folder that holds the project's edition of the 13 M-files.

example:
  octave --path "$(pylrs mfiles)"
"""

from argparse import ArgumentParser, Namespace

from pylrs.crosscheck.mfiles import folder


def configure(parser: ArgumentParser) -> None:
    """This command has no options."""


def run(args: Namespace) -> int:
    print(folder())
    return 0
