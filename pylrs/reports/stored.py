"""Reports as JSON, in every format version."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

from pylrs.errors import InputError
from pylrs.reports.model import Contents, Input, Recipe, Table, sha256

FORMAT, FORMAT_VERSION = "pylrs-report", 3


@dataclass(frozen=True)
class Stored:
    version: int
    report: Contents
    digest: str
    flaws: list[str]
    """The ways in which the file fails its own digests."""


def encode(report: Contents, citation: dict[str, str]) -> str:
    kind, settings, inputs = report.recipe
    document = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "title": report.title,
        "digest": report.digest,
        "provenance": report.full_provenance(),
        "notes": report.notes,
        "remarks": report.remarks,
        "tables": [table._asdict() for table in map(_plain, report.tables)],
        "appendix": [table._asdict() for table in map(_plain, report.appendix)],
        "evidence": report.evidence,
        "software": report.software,
        "recipe": {"kind": kind, "settings": settings, "inputs": [i._asdict() for i in inputs]},
        "citation": citation,
    }
    return json.dumps(document | {"checksum": sha256(document)}, indent=2) + "\n"


def _plain(table: Table) -> Table:
    """Whatever JSON would not give back as it was is stored as it prints."""
    rows = [[x if x is None or type(x) is int else str(x) for x in row] for row in table.rows]
    return table._replace(rows=rows)


def decode(text: str) -> Stored:
    try:
        document = json.loads(text)
        if document["format"] != FORMAT:
            raise ValueError
        if document["format_version"] > FORMAT_VERSION:
            raise InputError("this report needs a newer pylrs")
        return _version_1(document) if document["format_version"] == 1 else _with_recipe(document)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError("this is not a JSON report of pylrs, or it is damaged") from None


def _common(document: dict[str, Any]) -> Contents:
    tables, appendix = ([Table(**t) for t in document[key]] for key in ("tables", "appendix"))
    provenance = {name: str(value) for name, value in document["provenance"].items()}
    notes = [*map(str, document["notes"])]
    return Contents(str(document["title"]), tables, notes, provenance=provenance, appendix=appendix)


def _version_1(document: dict[str, Any]) -> Stored:
    """Its digest covers the tables as they printed. JSON has since made each tuple a list."""
    report = _common(document)
    for table in report.tables:
        rows = [[tuple(x) if isinstance(x, list) else x for x in row] for row in table.rows]
        report.tables[report.tables.index(table)] = table._replace(rows=rows)
    results = [[table.title, table.cells()] for table in report.tables]
    intact = hashlib.sha256(json.dumps(results).encode()).hexdigest() == document["digest"]
    flaws = [] if intact else ["the tables do not match the file's own digest"]
    return Stored(1, report, document["digest"], flaws)


def _with_recipe(document: dict[str, Any]) -> Stored:
    """Versions 2 and 3. They differ in what a comparison of a user's code runs and says."""
    report, recipe = _common(document), document["recipe"]
    inputs = [Input(**each) for each in recipe["inputs"]]
    report.recipe = Recipe(str(recipe["kind"]), dict(recipe["settings"]), inputs)
    report.evidence, report.software = dict(document["evidence"]), dict(document["software"])
    report.remarks = [*map(str, document["remarks"])]
    flaws = [
        f"the input {each.name} does not match its digest"
        for each in inputs
        if each.content is not None and Input.of(each.name, each.content).sha256 != each.sha256
    ]
    if report.digest != document["digest"]:
        flaws.append("the results, settings or evidence do not match the file's own digest")
    elif sha256({k: v for k, v in document.items() if k != "checksum"}) != document["checksum"]:
        flaws.append("the provenance, remarks or inputs do not match the file's own checksum")
    return Stored(document["format_version"], report, document["digest"], flaws)
