"""A report as its callers get it."""

from pathlib import Path

from pylrs.formats.files import FilePath, write_text
from pylrs.reports.model import Contents
from pylrs.reports.rendering import renderer


class Report(Contents):
    def write(self, path: FilePath) -> None:
        """Save as .md, .tex or .json. `pylrs verify` repeats the last."""
        write_text(path, renderer(Path(path))(self))
