"""Follow a run of the port: each pivot, vertex and ray, with its line in the paper.

Exit status 1 means that --check found an invariant broken, or that rounding ended the run. When
a run is cut short, the trace so far is still printed and exported.

example:
  pylrs trace example-1.2 --exact --check --html trace.html
"""

import sys
from argparse import ArgumentParser, Namespace

from pylrs.cli._options import new_file
from pylrs.cli._reporting import add_paper, listing_lines
from pylrs.cli._study import add_run_options, chosen_problem
from pylrs.errors import PivotLimitError, RoundoffError
from pylrs.formats import display_name
from pylrs.formats.files import write_text
from pylrs.port.source import repairs_if
from pylrs.study.runs import Limit, stepping_run
from pylrs.study.trace.page import Page
from pylrs.study.trace.picture import Picture
from pylrs.study.trace.tracing import steps_of
from pylrs.study.trace.tree import Tree


def configure(parser: ArgumentParser) -> None:
    add_run_options(parser)
    parser.add_argument("--exact", action="store_true", help="run in rationals")
    parser.add_argument("--lines", action="store_true", help="list every numbered line that runs")
    parser.add_argument("--dictionary", action="store_true", help="print it after each pivot")
    parser.add_argument("--check", action="store_true", help="test the paper's invariants")
    parser.add_argument("--dot", metavar="F", type=new_file, help="write the tree for Graphviz")
    parser.add_argument("--html", metavar="F", type=new_file, help="write a page to step through")
    add_paper(parser)


def run(args: Namespace) -> int:
    problem, listing = chosen_problem(args), listing_lines(args) if args.html else {}
    events = stepping_run(problem, args.seed, args.exact, repairs_if(args.repaired))
    steps = steps_of(events, args.lines or bool(args.html), args.check, Limit(args.max_pivots))
    tree, broken = Tree(), 0
    page = Page(display_name(args.file), tree, Picture(problem)) if args.html else None
    cut: PivotLimitError | RoundoffError | KeyboardInterrupt | None = None
    try:
        for step in steps:
            tree.add(step)
            if page:
                page.add(step)
            if args.lines or step.event != "line":
                print(step, *(f"{'':13}BROKEN {text}" for text in step.violations), sep="\n")
            if args.dictionary and (step.pivot or step.event == "start"):
                print(f"\n{step.table()}\n")
            broken += len(step.violations)
    except (PivotLimitError, RoundoffError, KeyboardInterrupt) as error:
        cut = error
    if args.dot:
        write_text(args.dot, tree.dot())
    if page:
        ending = f"Cut short: {cut}" if cut else "The run has ended."
        write_text(args.html, page.html(ending, listing, args.repaired))
    if isinstance(cut, RoundoffError):
        print(f"pylrs: {cut}", file=sys.stderr)
    elif cut:
        raise cut
    if args.check:
        print(f"Broken invariants: {broken}." if broken else "All invariants held.")
    return 1 if broken or cut else 0
