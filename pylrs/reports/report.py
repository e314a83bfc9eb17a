"""A report as its callers get it."""

from __future__ import annotations

from pathlib import Path

from pylrs.formats.files import FilePath, write_text
from pylrs.reports.model import Contents
from pylrs.reports.rendering import renderer


class Report(Contents):
    """A result that can be cited. It prints as its `tables` and `notes`."""

    def write(self, path: FilePath) -> None:
        """Save the report, with the versions of the software and a citation.

        Parameters
        ----------
        path : str or path
            It ends in .md, .tex or .json. `verify` repeats the last.

        Raises
        ------
        InputError
            For any other ending.
        """
        write_text(path, renderer(Path(path))(self))
