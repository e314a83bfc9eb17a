"""Where the project's own M-files are."""

from pathlib import Path

from pylrs.port.source import FUNCTIONS


def folder() -> Path:
    """Inside the package once installed, and beside it in a source tree."""
    package = Path(__file__).resolve().parents[1]
    return package / "mfiles" if (package / "mfiles").is_dir() else package.parent / "mfiles"


def texts() -> dict[str, str]:
    return {name: (folder() / f"{name}.m").read_text(encoding="utf-8") for name in FUNCTIONS}
