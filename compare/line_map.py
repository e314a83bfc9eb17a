"""Write docs/lines.md from the labels in the port: python -m compare.line_map"""

from pathlib import Path

from pylrs.port.source import FUNCTIONS, labels

PAGE = Path(__file__).parents[1] / "docs" / "lines.md"

INTRODUCTION = """# From the paper's lines to the port

Each number is a line of the listing, and links to the first statement that ports it. A line
that only closes a block links to the statement that opens it. The listing has no lines 3 and 4
in `vrtoh`. `python -m compare.line_map` writes this page.

| Function | Lines |
|---|---|
"""


def page() -> str:
    text = INTRODUCTION
    for function in FUNCTIONS:
        places = {n: at for at, numbers in reversed(labels(function).items()) for n in numbers}
        links = (f"[{n}](../pylrs/port/{function}.py#L{places[n]})" for n in sorted(places))
        text += f"| `{function}` | {' '.join(links)} |\n"
    return text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
