"""The keywords before `begin` and after `end` in the format of lrs and cddlib."""

import difflib
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from pylrs.formats.description import Kind, Objective, Options
from pylrs.formats.text import LineError, Token, count, looks_numeric, numbers, warn
from pylrs.rational import quote

REPRESENTATION = re.compile(r"(?i)\b([hv])[\W_]{0,3}rep[a-z]*\b:?")

_LINEARITY = {"linearity", "equality", "partial_enum"}
_SENSES = {"maximize", "minimize", "maximise", "minimise"}
_SWITCHES = {"countonly", "incidence", "volume"}
_SUPPORTED = {*_LINEARITY, *_SENSES, *_SWITCHES, "hull", "nonnegative", "maxoutput"}
_SUPPORTED |= {"redund", "redund_list"}
_REFUSED = {
    *("allbases", "bound", "eliminate", "estimates", "extract", "geometric", "maxcobases"),
    *("lponly", "lponly_b", "lponly_d", "lponly_r", "lponly_rd", "maxdepth", "maxincidence"),
    *("mindepth", "project", "restart", "subtreesize", "testlin", "truncate", "voronoi"),
    "dualperturb",
}
_HARMLESS = {
    *("adjacency", "cache", "checkpoint", "debug", "digits", "integervertices", "noredundcheck"),
    *("printcobasis", "printslack", "seed", "startingcobasis", "threads", "triangulation"),
    "verbose",
}
KNOWN = _SUPPORTED | _REFUSED | _HARMLESS


class Directive(NamedTuple):
    word: str
    line: int
    arguments: list[Token]


@dataclass
class Keywords:
    """Everything outside the matrix, gathered line by line."""

    name: str = ""
    directives: list[Directive] = field(default_factory=list)
    _stated: dict[Kind, int] = field(default_factory=dict)
    _mentioned: dict[Kind, int] = field(default_factory=dict)
    _open: bool = False  # whether a line of bare numbers continues the last directive

    def read_line(self, text: str, line: int, in_header: bool) -> None:
        """Take one line. Free text is a title in the header, and gets a warning after it."""
        if stated := REPRESENTATION.match(text):
            rest = text[stated.end() :].strip()
            if _is_directives(_words(rest)):
                self._stated[_kind(stated)] = line
                text = rest
        words = _words(text)
        if not words:
            return
        if _is_directives(words) and (self._open or words[0].lower() in KNOWN):
            self._add(words, line)
            return
        self._open = False
        if in_header:
            self._read_title(text, words, line)
        elif words[0].lower() in KNOWN:
            raise LineError(line, f"cannot read the option {quote(text)}")
        elif text.lower() != "no feasible solution":
            _refuse_misspelling(words, line)
            warn(line, f"unknown option {quote(text)} ignored")

    def _add(self, words: list[str], line: int) -> None:
        for word in words:
            if word.lower() in KNOWN:
                self.directives.append(Directive(word.lower(), line, []))
            else:
                self.directives[-1].arguments.append(Token(word, line))
        self._open = True

    def _read_title(self, text: str, words: list[str], line: int) -> None:
        _refuse_misspelling(words, line)
        if words[0].lower() in _LINEARITY and any(map(looks_numeric, words[1:2])):
            raise LineError(line, f"cannot read {quote(text)}: expected only row numbers")
        if mentioned := REPRESENTATION.search(text):
            self._mentioned[_kind(mentioned)] = line
        self.name = self.name or text

    def kind(self) -> Kind:
        stated = dict(self._stated)
        if hull := self.last({"hull"}):
            stated["V"] = hull.line
        if len(stated) == 2:
            raise LineError(max(stated.values()), "the file claims to be both H and V")
        if not stated and "V" in self._mentioned:
            raise LineError(
                self._mentioned["V"],
                "the title mentions V-representation; put H-representation or"
                " V-representation on a line of its own",
            )
        return "V" if "V" in stated else "H"

    def last(self, words: set[str]) -> Directive | None:
        """As in lrs, a repeated keyword overrides the earlier one."""
        return next((d for d in reversed(self.directives) if d.word in words), None)

    def linearity(self, rows: int) -> frozenset[int]:
        directive = self.last(_LINEARITY)
        return _row_list(directive, rows) if directive else frozenset()

    def objective(self, columns: int) -> Objective | None:
        if not (directive := self.last(_SENSES)):
            return None
        _require_arguments(directive, columns)
        coefficients = tuple(numbers(directive.arguments))
        return Objective("maximize" if "max" in directive.word else "minimize", coefficients)

    def options(self, rows: int) -> Options:
        options = Options()
        for directive in self.directives:
            word, line, arguments = directive
            if word in _REFUSED:
                hint = "; use `pylrs lp` without it" if word.startswith("lponly") else ""
                raise LineError(
                    line, f"the option {word} changes the result and is not supported{hint}"
                )
            if word in _HARMLESS:
                warn(line, f"option {word} ignored")
            elif word in _SWITCHES:
                setattr(options, word, True)
            elif word == "maxoutput":
                _require_arguments(directive, 1)
                options.maxoutput = count(arguments[0], word, 2**63) or None
            elif word == "redund_list":
                options.redund = _row_list(directive, rows)
            elif word == "redund":
                options.redund = _row_range(directive, rows)
        return options


def _kind(match: re.Match[str]) -> Kind:
    return "V" if match[1] in "vV" else "H"


def _words(text: str) -> list[str]:
    words = text.replace(";", " ").split()
    if words and words[0].lower().partition(",")[0] in _LINEARITY:
        return " ".join(words).replace(",", " ").split()
    return words


def _is_directives(words: list[str]) -> bool:
    return all(word.lower() in KNOWN or looks_numeric(word) for word in words)


def _refuse_misspelling(words: list[str], line: int) -> None:
    """A mistyped `linearity`, taken for a title, would silently change the polyhedron."""
    guess = difflib.get_close_matches(words[0].lower()[:40], ["linearity", "nonnegative"], 1, 0.85)
    if guess and all(map(looks_numeric, words[1:])):
        raise LineError(line, f"unknown keyword {quote(words[0])}; did you mean {guess[0]}?")


def _require_arguments(directive: Directive, wanted: int) -> None:
    word, line, arguments = directive
    if len(arguments) != wanted:
        raise LineError(line, f"{word} needs {wanted} numbers, but has {len(arguments)}")


def _row_index(token: Token, word: str, rows: int) -> int:
    index = count(token, f"a {word} index", 2**63)
    if not 1 <= index <= rows:
        raise LineError(token.line, f"{word} names row {index}, but the rows are 1 to {rows}")
    return index - 1


def _row_list(directive: Directive, rows: int) -> frozenset[int]:
    word, line, arguments = directive
    if not arguments:
        raise LineError(line, f"{word} needs a count and then the row numbers")
    promised = count(arguments[0], f"the {word} count", 2**63)
    if promised != len(arguments) - 1:
        raise LineError(line, f"{word} promises {promised} rows, but lists {len(arguments) - 1}")
    return frozenset(_row_index(token, word, rows) for token in arguments[1:])


def _row_range(directive: Directive, rows: int) -> frozenset[int]:
    if not any(numbers(directive.arguments)):
        return frozenset(range(rows))
    _require_arguments(directive, 2)
    first, last = (_row_index(token, directive.word, rows) for token in directive.arguments)
    if first > last:
        raise LineError(directive.line, f"redund runs backwards, from {first + 1} to {last + 1}")
    return frozenset(range(first, last + 1))
