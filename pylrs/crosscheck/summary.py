"""A comparison as a report."""

from collections import Counter
from dataclasses import dataclass

from pylrs.crosscheck.comparison import Comparison
from pylrs.crosscheck.lockstep import Difference
from pylrs.crosscheck.protocol import CALLEES_FIRST, OUTPUTS
from pylrs.crosscheck.sources import listing
from pylrs.crosscheck.sources.references import LISTING, RECORDINGS, USERS
from pylrs.crosscheck.tally import Tally
from pylrs.port import source
from pylrs.port.repairs import REPAIRS
from pylrs.reports.model import Report, Table

_SHOWN_DIFFERENCES = 20


@dataclass(repr=False, kw_only=True)
class ComparisonReport(Report):
    differences: list[Difference]
    """Every call that differs in a number or in how it ends, with the first place where it does."""

    @property
    def identical(self) -> bool:
        return not self.differences

    def __bool__(self) -> bool:
        """So that `assert result` cannot pass falsely."""
        return self.identical


def summarise(comparison: Comparison) -> ComparisonReport:
    tallies = comparison.tallies
    rows = [
        [function.replace("run_", "whole run: ")]
        + [f"{t.identical[function]}/{t.calls[function]}" for t in tallies.values()]
        for function in OUTPUTS
        if any(tally.calls[function] for tally in tallies.values())
    ]
    rows.append(["pivots in lockstep", *(str(tally.pivots) for tally in tallies.values())])
    tables = [Table("Calls identical to the last bit", ["function", *tallies], rows)]
    tables += [reference.table() for reference in comparison.references if reference.origins]
    for name, tally in tallies.items():
        tables += _difference_tables(name, tally)
    notes = [remark for reference in comparison.references for remark in reference.remarks]
    notes += [_culprit(name, *pair) for name, pair in comparison.culprits.items()]
    notes += [_verdict(name, tally) for name, tally in tallies.items()]
    provenance = comparison.octave | {"references that ran": ", ".join(tallies)}
    if LISTING in tallies:
        provenance["listing fingerprint"] = listing.FINGERPRINT
    return ComparisonReport(
        "The repaired port against Octave" if comparison.repaired else "The port against Octave",
        tables,
        notes,
        remarks=[*comparison.remarks, _coverage(comparison)],
        evidence=_evidence(comparison),
        software={"the port's source": source.digest()}
        | {f"{r.name}: code": r.digest for r in comparison.references if r.name != USERS},
        provenance=provenance,
        appendix=_appendix(comparison),
        differences=[each for tally in tallies.values() for each in tally.differences],
    )


def _evidence(comparison: Comparison) -> dict[str, str]:
    evidence = {f"{USERS}: code": r.digest for r in comparison.references if r.name == USERS}
    for name, tally in comparison.tallies.items():
        evidence[f"{name}: inputs"] = tally.inputs.hexdigest()
        evidence[f"{name}: compared bits"] = tally.bits.hexdigest()
    return evidence


def _appendix(comparison: Comparison) -> list[Table]:
    tables = []
    if LISTING in comparison.tallies:
        edits = listing.EDITS
        tables.append(Table("Compatibility edits to the listing", listing.Edit._fields, edits))
    if comparison.repaired:
        rows = [[r.function, r.line, *r.listing, r.purpose] for r in REPAIRS]
        tables.append(Table("Repairs", ["function", "line", "old", "new", "purpose"], rows))
    return tables


def _difference_tables(name: str, tally: Tally) -> list[Table]:
    tables = []
    if tally.differences:
        order = {function: k for k, function in enumerate(CALLEES_FIRST)}
        shown = sorted(tally.differences, key=lambda each: order.get(each.function, len(order)))
        title = f"Differences: {name} ({len(shown)})"
        tables.append(Table(title, Difference._fields, shown[:_SHOWN_DIFFERENCES]))
    if tally.wording:
        kinds = Counter((each.entry, each.port, each.reference) for each in tally.wording)
        rows = [[*kind, n] for kind, n in kinds.most_common(_SHOWN_DIFFERENCES)]
        title = "Differences of wording alone, which do not fail"
        tables.append(Table(title, ["what", "port", "reference", "calls"], rows))
    return tables


def _culprit(name: str, run: Difference, inner: Difference) -> str:
    def what(d: Difference) -> str:
        return f"{d.entry} is {d.reference} where the port has {d.port}"

    function = inner.function.removeprefix("run_")
    text = f"{name}: the first function to differ is {function}, on {run.case} (seed {run.seed}),"
    text += f" at {run.step} of {run.function.removeprefix('run_')}: {what(run)}."
    return text + (f" In {function}, {what(inner)}." if inner[4:] != run[4:] else "")


def _coverage(comparison: Comparison) -> str:
    missed = [probe for k, probe in enumerate(comparison.probes) if k not in comparison.reached]
    total, lost = (Counter(probe.kind for probe in each) for each in (comparison.probes, missed))
    counts = " and ".join(f"{total[kind] - lost[kind]} of {total[kind]} {kind}" for kind in total)
    places = "; ".join(dict.fromkeys(probe.description for probe in missed))
    named = missed and RECORDINGS in comparison.tallies and len(missed) < _SHOWN_DIFFERENCES
    return f"Coverage of the port in lockstep: {counts}." + (f" Missed: {places}." if named else "")


def _verdict(name: str, tally: Tally) -> str:
    runs = [function for function in tally.calls if function.startswith("run_")]
    parts = [f"{_total(tally.identical, runs)} of {_total(tally.calls, runs)} whole runs"]
    if tested := [function for function in source.FUNCTIONS if tally.calls[function]]:
        same = sum(tally.identical[function] == tally.calls[function] for function in tested)
        parts.insert(0, f"{same} of {len(source.FUNCTIONS)} functions")
    verdict = f"{name}: {' and '.join(parts)} identical."
    if tally.loops:
        verdict += f" Endless loops among them: {tally.loops}."
    for reason, count in tally.unfinished.items():
        verdict += f" Not counted, and identical up to {reason}: {count}."
    return verdict


def _total(counts: Counter[str], functions: list[str]) -> int:
    return sum(counts[function] for function in functions)
