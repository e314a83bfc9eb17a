"""`pylrs.compare`: choose the references and the calls, and refuse to claim more than ran."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from pylrs.arrays import as_count
from pylrs.catalog.lookup import find_problem
from pylrs.catalog.problem import Problem, as_text
from pylrs.crosscheck.comparison import Comparison
from pylrs.crosscheck.octave.session import DEFAULT_TIMEOUT, OctaveError, find_octave
from pylrs.crosscheck.search import cases as calls
from pylrs.crosscheck.sources import listing, references, users_code
from pylrs.crosscheck.summary import ComparisonReport, summarise
from pylrs.errors import InputError, MissingExtraError
from pylrs.formats.files import FilePath
from pylrs.port.source import FUNCTIONS
from pylrs.reports.model import Input, Recipe

DEFAULT_CASES = 32


@dataclass(frozen=True)
class Settings:
    """All that decides a comparison's results, apart from the user's inputs and code."""

    references: tuple[str, ...]
    cases: int
    seed: int
    repaired: bool


def compare(
    files: FilePath | Iterable[FilePath] = (),
    mfiles: FilePath | None = None,
    paper: FilePath | None = None,
    cases: int | None = None,
    seed: int = 0,
    repaired: bool = False,
    *,
    timeout: float = DEFAULT_TIMEOUT,
    keep_blas: bool = False,
) -> ComparisonReport:
    """Run the port beside M-files under Octave, and compare every bit.

    `mfiles` is your own version, as a folder or one file; it is run with your rights. `paper`,
    by default $PYLRS_PAPER, adds the published listing. `files` replace the built-in cases.
    Without Octave, a call without arguments replays recordings and any other raises an error.

    The result has `identical`, `differences`, `digest` and `write(path)`, and prints as a report.
    """
    sources = [files] if isinstance(files, str | os.PathLike) else list(files)
    problems = [find_problem(source) for source in sources]
    asked = problems or seed or repaired or keep_blas or (mfiles, paper, cases) != (None,) * 3
    paper = (os.environ.get("PYLRS_PAPER") or None) if paper is None else paper
    names = [references.LISTING] * (paper is not None)
    names.append(references.MFILES if mfiles is None else references.USERS)
    remarks = ["The published listing did not run live: give --paper."] * (paper is None)
    try:
        find_octave()
    except (OctaveError, MissingExtraError) as error:
        if asked:
            raise  # no recording can speak for what was asked
        names, remarks = [], [f"Only the recordings were replayed: {error}."]
    names += [references.RECORDINGS] * (not problems and not repaired)
    count = (0 if problems else DEFAULT_CASES) if cases is None else as_count(cases, "cases")
    settings = Settings(tuple(names), count, as_count(seed, "seed"), bool(repaired))
    report = run(settings, problems, mfiles, paper, timeout, keep_blas)
    report.remarks[:0] = remarks
    return report


def run(
    settings: Settings,
    problems: Sequence[Problem],
    mfiles: FilePath | None,
    paper: FilePath | None,
    timeout: float = DEFAULT_TIMEOUT,
    keep_blas: bool = False,
) -> ComparisonReport:
    comparison, seed = Comparison(settings.repaired), settings.seed
    if live := [name for name in settings.references if name != references.RECORDINGS]:
        chosen = [_reference(name, mfiles, paper, settings.repaired) for name in live]
        wanted = [call for problem in problems for call in calls.whole_runs(problem, seed)]
        wanted += [] if problems else [*calls.single_calls(seed), *calls.named_runs(seed)]
        wanted += calls.random_runs(settings.cases, seed)
        comparison.run_live(wanted, chosen, timeout, keep_blas)
    if references.RECORDINGS in settings.references:
        comparison.replay()
    report = summarise(comparison)
    if report.identical:
        _require_evidence(comparison, whole=not problems)
    inputs = [Input.of(problem.name, as_text(problem)) for problem in problems]
    report.recipe = Recipe("compare", asdict(settings), inputs)
    report.provenance["seed"] = str(seed)
    if live:
        report.provenance["linear algebra"] = (
            "reference" if comparison.same_rounding else "Octave's"
        )
    return report


def _reference(
    name: str, mfiles: FilePath | None, paper: FilePath | None, repaired: bool
) -> references.Reference:
    if name == references.MFILES:
        return references.own_edition(repaired)
    if name == references.LISTING and paper is not None:
        return references.published(listing.extract(Path(paper)), repaired)
    if name == references.USERS and mfiles is not None:
        return users_code.read(Path(mfiles), repaired)
    raise InputError(f"to run the reference '{name}', give --paper or --mfiles as it needs")


def _require_evidence(comparison: Comparison, whole: bool) -> None:
    """Finding no difference says nothing where nothing was compared."""
    if not comparison.tallies:
        raise InputError("no reference ran, so there is no verdict")
    for name, tally in comparison.tallies.items():
        if not tally.calls.total():
            raise InputError(f"{name}: no call was compared to its end, so there is no verdict")
        if whole and (absent := [function for function in FUNCTIONS if not tally.calls[function]]):
            raise InputError(f"{name}: no call of {', '.join(absent)} was compared")
