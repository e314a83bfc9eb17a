"""Optional dependencies, loaded on first use."""

from importlib.util import find_spec

from pylrs.errors import MissingExtraError


def require(module: str, extra: str, purpose: str) -> None:
    """Raise an error that names the install command, unless `module` can be imported."""
    if find_spec(module) is None:
        raise MissingExtraError(
            f"{purpose} needs {module}: run  pip install '.[{extra}]'  in the pylrs source"
            f" folder, or  pip install {module}"
        )
