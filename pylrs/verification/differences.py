"""Hold a stored report against the same run made again."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from pylrs.reports.model import Contents, Table


def differences(stored: Contents, repeated: Contents) -> Iterator[str]:
    """Where the two differ, in all that the digest covers but the code of pylrs itself."""
    if stored.title != repeated.title:
        yield _changed("the title", stored.title, repeated.title)
    for then, now in zip_longest(stored.tables, repeated.tables):
        if then and now and then.title == now.title:
            yield from _in_rows(then.title, then.cells(), now.cells())
        else:
            yield _changed("a table", then and then.title, now and now.title)
    for old, new in zip_longest(stored.notes, repeated.notes):
        if old != new:
            yield _changed("a note", old, new)
    for name in stored.evidence | repeated.evidence:
        if stored.evidence.get(name) != repeated.evidence.get(name):
            yield f"{name}: the digest differs"


def in_shared_rows(stored: Sequence[Table], repeated: Sequence[Table]) -> Iterator[str]:
    """For format 1, whose tables have since gained rows."""
    today = {table.title: table.cells() for table in repeated}
    for table in stored:
        rows = today.get(table.title, [])
        for row in (row for row in table.cells() if row not in rows):
            now = next((other for other in rows if other[0] == row[0]), None)
            yield _changed(f"'{table.title}'", " | ".join(row), now and " | ".join(now))


def _in_rows(title: str, then: list[list[str]], now: list[list[str]]) -> Iterator[str]:
    for old, new in zip_longest(then, now):
        if old != new:
            yield _changed(f"'{title}'", old and " | ".join(old), new and " | ".join(new))


def _changed(what: str, then: object, now: object) -> str:
    return f"{what}: the report has [{then or 'nothing'}], this run [{now or 'nothing'}]"
