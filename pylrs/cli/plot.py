"""Draw a set in two or three dimensions. An unbounded one runs off the edge of the picture.

example:
  pylrs plot cube.ine -o cube.png
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from pylrs.cli._input import add_file
from pylrs.cli._options import add_output
from pylrs.errors import InputError
from pylrs.extras import require
from pylrs.formats.files import replacing
from pylrs.polyhedron import read

FORMATS = ("png", "svg", "pdf", "eps", "jpg", "jpeg")


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    add_output(parser, "save as .png, .svg, .pdf, .eps or .jpg (default: open a window)")


def run(args: Namespace) -> int:
    polyhedron = read(args.file, format=args.format)
    require("matplotlib", "plot", "drawing")
    import matplotlib.pyplot as plt

    kind = Path(args.output or "").suffix.lower().lstrip(".")
    if args.output and kind not in FORMATS:
        raise InputError(f"{args.output}: the name must end in one of .{', .'.join(FORMATS)}")
    if args.output:
        plt.switch_backend("agg")
    elif plt.get_backend().lower() == "agg":
        raise InputError("there is no display to draw on; name a picture file with -o")
    polyhedron.plot()
    figure = plt.gcf()
    if args.output:
        with replacing(args.output) as file:
            figure.savefig(file, format=kind, dpi=120, bbox_inches="tight", pad_inches=0.3)
    else:
        plt.show()
    plt.close(figure)
    return 0
