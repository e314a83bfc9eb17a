"""A comparison as a report."""

from collections import Counter

from pylrs.crosscheck.comparison import LISTING, MFILES, RECORDINGS, Comparison, Tally
from pylrs.crosscheck.lockstep import Difference
from pylrs.crosscheck.protocol import OUTPUTS
from pylrs.port.source import FUNCTIONS
from pylrs.reports.model import Report, Table

_SHOWN_DIFFERENCES = 20


def summarise(comparison: Comparison) -> Report:
    order = (LISTING, MFILES, RECORDINGS)
    tallies = {name: comparison.tallies[name] for name in order if name in comparison.tallies}
    rows = [
        [function.replace("run_", "whole run: ")]
        + [f"{t.identical[function]}/{t.calls[function]}" for t in tallies.values()]
        for function in OUTPUTS
        if any(tally.calls[function] for tally in tallies.values())
    ]
    rows.append(["pivots in lockstep", *(str(tally.pivots) for tally in tallies.values())])
    tables = [Table("Calls identical to the last bit", ["function", *tallies], rows)]
    for name, tally in tallies.items():
        if tally.differences:
            title = f"Differences from the {name} ({len(tally.differences)})"
            shown = tally.differences[:_SHOWN_DIFFERENCES]
            tables.append(Table(title, Difference._fields, shown))
    notes = comparison.notes + [_verdict(name, tally) for name, tally in tallies.items()]
    provenance = comparison.octave | {"references that ran": ", ".join(tallies)}
    return Report("The port against Octave", tables, notes, provenance)


def _verdict(name: str, tally: Tally) -> str:
    runs = [function for function in tally.calls if function.startswith("run_")]
    parts = [f"{_total(tally.identical, runs)} of {_total(tally.calls, runs)} whole runs"]
    if tested := [function for function in FUNCTIONS if tally.calls[function]]:
        same = sum(tally.identical[function] == tally.calls[function] for function in tested)
        parts.insert(0, f"{same} of {len(tested)} functions")
    verdict = f"{name}: {' and '.join(parts)} identical."
    if unfinished := tally.endings["endless"] + tally.endings["pivot limit"]:
        verdict += f" Runs compared only up to a loop or the pivot limit: {unfinished}."
    return verdict


def _total(counts: Counter[str], functions: list[str]) -> int:
    return sum(counts[function] for function in functions)
