"""The keywords before `begin` and after `end` in the format of lrs and cddlib."""

import difflib
import re
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from pylrs.formats.description import Kind, Objective, Options
from pylrs.formats.text import LineError, Token, count, looks_numeric, numbers, warn
from pylrs.numeric.rational import quote

REPRESENTATION = re.compile(r"(?i)\b([hv])[\W_]{0,3}rep[a-z]*\b:?")

_LINEARITY = {"linearity", "equality", "partial_enum"}
_SENSES = {"maximize", "minimize", "maximise", "minimise"}
_SWITCHES = {"countonly", "incidence", "volume"}
_SUPPORTED = {*_LINEARITY, *_SENSES, *_SWITCHES, "hull", "nonnegative", "maxoutput"}
_PROJECTIONS = {"project", "eliminate"}
_LP_ONLY = {"lponly", "lponly_b", "lponly_d", "lponly_r", "lponly_rd"}
_SUPPORTED |= {"redund", "redund_list", *_PROJECTIONS, *_LP_ONLY}
_BEFORE_BEGIN = {"hull", "nonnegative"}
_OF_CDDLIB = {"equality", "partial_enum", "maximise", "minimise"}
_REFUSED = {
    *("allbases", "bound", "estimates", "extract", "geometric", "maxcobases"),
    *("maxdepth", "maxincidence", "mindepth", "restart", "subtreesize", "testlin", "truncate"),
    "voronoi",
}
_HARMLESS = {
    *("adjacency", "cache", "checkpoint", "debug", "digits", "integervertices", "noredundcheck"),
    *("printcobasis", "printslack", "seed", "startingcobasis", "threads", "triangulation"),
    *("verbose", "dualperturb"),
}
KNOWN = _SUPPORTED | _REFUSED | _HARMLESS


class Directive(NamedTuple):
    word: str
    line: int
    arguments: list[Token]
    spelling: str
    in_header: bool


@dataclass
class Keywords:
    """Everything outside the matrix, gathered line by line."""

    suits_lrs: bool = True
    """Whether lrs could read the file at all, and so come to another result."""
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
                if (
                    self.suits_lrs
                    and _kind(stated) == "V"
                    and (stated[0], in_header) != ("V-representation", True)
                ):
                    warn(
                        line, "read as V; lrs would read H, unless V-representation precedes begin"
                    )
                text = rest
        words = _words(text)
        if not words:
            return
        if in_header and self._is_title(words, line):
            self.name = text
            return
        if _is_directives(words) and (self._open or words[0].lower() in KNOWN):
            self._add(words, line, in_header)
            return
        self._open = False
        if in_header:
            self._read_title(text, words, line)
        elif words[0].lower() in KNOWN:
            raise LineError(line, f"cannot read the option {quote(text)}")
        elif text.lower() != "no feasible solution":
            _refuse_misspelling(words, line)
            warn(line, f"unknown option {quote(text)} ignored")

    def _is_title(self, words: list[str], line: int) -> bool:
        """Tell whether a first line such as `Hull` or `Project 1` is a title, as it is to lrs."""
        word = words[0].lower()
        first = self.suits_lrs and not (self.name or self.directives or self._stated)
        if not first or word not in KNOWN or word in _LINEARITY or not _is_directives(words):
            return False
        if words[0] == word:
            if word in _REFUSED:
                warn(line, f"{word} is taken as the title, as in lrs")
            return word in _REFUSED
        if word in _BEFORE_BEGIN:
            warn(line, f"{words[0]} is taken as the title, as in lrs; the option is {word}")
        return True

    def warn_where_lrs_differs(self) -> None:
        for word, line, _, spelling, in_header in self.directives if self.suits_lrs else ():
            misplaced = word != "linearity" and in_header != (word in _BEFORE_BEGIN)
            if word == "hull" and "V" in self._stated:  # cdd+ writes both, and they agree.
                continue
            if word in _SUPPORTED and (misplaced or spelling != word or word in _OF_CDDLIB):
                where = "here" if misplaced and word not in _OF_CDDLIB else "so spelled"
                warn(line, f"{spelling} is obeyed, but lrs would ignore it {where}")
        if (limit := self.last({"maxoutput"})) and self.last(_SENSES):
            warn(limit.line, "lrs would list the rows nearest the optimum; these are any rows")

    def warn_of_keywords_in_prose(self, header: str) -> None:
        """Warn of a keyword inside a title or after # or %, since lrs obeys it even there."""
        obeyed = {directive.word for directive in self.directives}
        obeyed |= {"hull"} if self._stated else set()
        for line, text in enumerate(header.split("\n"), 1):
            for word in takewhile(lambda word: word[0] != "*", text.split()):
                if word in {"linearity", *_BEFORE_BEGIN} - obeyed:
                    advice = "give it a line of its own, or start this one with *"
                    warn(line, f"the word {word} is skipped, but lrs would obey it; {advice}")

    def _add(self, words: list[str], line: int, in_header: bool) -> None:
        for word in words:
            if word.lower() in KNOWN:
                self.directives.append(Directive(word.lower(), line, [], word, in_header))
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
        """Return the last directive with one of these words, which as in lrs overrides earlier
        ones.
        """
        return next((d for d in reversed(self.directives) if d.word in words), None)

    def linearity(self, rows: int) -> frozenset[int]:
        directive = self.last(_LINEARITY)
        for other in self.directives:
            if other.word in _LINEARITY and other is not directive:
                warn(
                    other.line, f"{other.spelling} is ignored: as in lrs, only the last one counts"
                )
        return _row_list(directive, rows) if directive else frozenset()

    def objective(self, columns: int) -> Objective | None:
        if not (directive := self.last(_SENSES)):
            return None
        _require_arguments(directive, columns)
        coefficients = tuple(numbers(directive.arguments))
        return Objective("maximize" if "max" in directive.word else "minimize", coefficients)

    def options(self, rows: int, columns: int) -> Options:
        options = Options()
        for directive in self.directives:
            word, line, arguments, *_ = directive
            if word in _REFUSED:
                raise LineError(line, f"the option {word} changes the result and is not supported")
            if word in _HARMLESS:
                warn(line, f"option {word} ignored")
            elif word in _SWITCHES:
                setattr(options, word, True)
            elif word == "maxoutput":
                _require_arguments(directive, 1)
                options.maxoutput = count(arguments[0], word, 2**63) or None
            elif word == "redund_list":
                options.redund = _row_list(directive, rows)
            elif word in _LP_ONLY:
                options.lponly = True
            elif word in _PROJECTIONS:
                if options.project is not None or self.last(_SENSES | {"redund", "redund_list"}):
                    raise LineError(
                        line, f"{word} goes with no objective, redund or other projection"
                    )
                options.project = _coordinates(directive, columns - 1)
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
    """Refuse a mistyped keyword, which as a title would silently change the polyhedron."""
    guess = difflib.get_close_matches(words[0].lower()[:40], ["linearity", "nonnegative"], 1, 0.85)
    if guess and all(map(looks_numeric, words[1:])):
        raise LineError(line, f"unknown keyword {quote(words[0])}; did you mean {guess[0]}?")


def _require_arguments(directive: Directive, wanted: int) -> None:
    word, line, arguments, *_ = directive
    if len(arguments) != wanted:
        raise LineError(line, f"{word} needs {wanted} numbers, but has {len(arguments)}")


def _listed(directive: Directive, largest: int, what: str) -> list[int]:
    """Read a count and then so many numbers, and return those counted from 0."""
    word, line, arguments, *_ = directive
    if not arguments:
        raise LineError(line, f"{word} needs a count and then the {what} numbers")
    promised = count(arguments[0], f"the {word} count", 2**63)
    if promised != len(arguments) - 1:
        raise LineError(line, f"{word} promises {promised} {what}s, but lists {len(arguments) - 1}")
    indices = [count(token, f"a {word} index", 2**63) for token in arguments[1:]]
    for index, token in zip(indices, arguments[1:]):
        if not 1 <= index <= largest:
            raise LineError(
                token.line, f"{word} names {what} {index}, but the {what}s are 1 to {largest}"
            )
    return [index - 1 for index in indices]


def _row_list(directive: Directive, rows: int) -> frozenset[int]:
    return frozenset(_listed(directive, rows, "row"))


def _coordinates(directive: Directive, dimension: int) -> tuple[int, ...]:
    """Return the coordinates that a projection keeps, in their order, as in lrs and cddlib."""
    listed = set(_listed(directive, dimension, "column"))
    kept = listed if directive.word == "project" else set(range(dimension)) - listed
    if not kept:
        raise LineError(directive.line, f"{directive.word} leaves no coordinate")
    return tuple(sorted(kept))


def _row_range(directive: Directive, rows: int) -> frozenset[int]:
    """Read the range of `redund`. As in lrs, a limit out of range becomes the first or last row."""
    if directive.arguments:
        _require_arguments(directive, 2)
    first, last = [count(token, "a redund index", 2**63) for token in directive.arguments] or (0, 0)
    if first > last > 0:
        raise LineError(directive.line, f"redund runs backwards, from {first} to {last}")
    return frozenset(range(max(first, 1) - 1, min(last, rows)) if last else range(rows))
