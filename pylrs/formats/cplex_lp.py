"""Read a linear program in the LP format of CPLEX, which most solvers and modelling tools write."""

import math
import re
from collections import deque
from typing import Literal

from pylrs.errors import InputError
from pylrs.formats.lp_words import COMMENT, SECTIONS, SENSE, Word, lp_words
from pylrs.formats.model import Limit, Model, finite, limit, negative_upper_bound, refuse_integers
from pylrs.formats.text import LineError, warn
from pylrs.numeric.rational import Rational, parse, quote

Terms = dict[int, Rational]
Side = Literal["<", ">", "="]
Limits = dict[Side, Limit]

_MIRRORED: dict[Side, Side] = {"<": ">", ">": "<", "=": "="}
_CONSTANT_OF_GLPK = re.compile(r"\\\* constant term = (\S+) \*\\")
_LP_SOLVE = "this is the dialect of lp_solve; let that program write MPS"


def claims(text: str) -> bool:
    has_sense = re.match(rf"(?i)\s*{SENSE}[\s:]", COMMENT.sub("", text[:100_000]))
    return bool(has_sense and re.search(rf"(?i)\s({SECTIONS['constraints']}|bounds)[\s:]", text))


def read_lp(text: str, relax: bool) -> Model:
    if re.match(r"\s*/[*/]", text):
        raise LineError(1, _LP_SOLVE)
    if constant := _CONSTANT_OF_GLPK.search(text):
        line = 1 + text.count("\n", 0, constant.start())
        warn(line, f"the objective's constant term {constant[1]} is a comment, and is left out")
    reader = _Reader(deque(lp_words(text)), relax)
    try:
        return reader.read()
    except InputError as error:
        raise LineError(reader.line, str(error)) from None


class _Reader:
    def __init__(self, words: deque[Word], relax: bool) -> None:
        self._words, self._relax, self._model = words, relax, Model()
        self._columns: dict[str, int] = {}
        self._bounds: dict[int, Limits] = {}
        self._binary: set[int] = set()
        self._last_heading, self.line = "", 1

    def read(self) -> Model:
        if not (sense := re.fullmatch(SENSE, self._take("name", "Minimize or Maximize").lower())):
            raise InputError("an LP file starts with Minimize or Maximize")
        if self._peek().text == ":":
            raise InputError(_LP_SOLVE)
        self._skip_label()
        costs, self._model.constant = self._sum()
        self._model.maximize, section = sense[1] == "max", None
        while (section := self._heading() or section) != "end":
            if self._next_heading():  # The section is empty.
                continue
            if section in ("constraints", "lazy"):
                self._constraint()
            elif section == "bounds":
                self._bound()
            else:
                self._declaration(section)
        if self._words:
            warn(self._peek().line, "what follows End is ignored")
        return self._finished(costs)

    def _peek(self, ahead: int = 0) -> Word:
        return self._words[ahead] if ahead < len(self._words) else Word(None, "", 0, 0)

    def _take(self, kind: str, what: str) -> str:
        if not self._words:
            raise InputError("the file ends without End, so it may be cut short")
        found, text, self.line, _ = self._words.popleft()
        if text in "[]^*":
            raise InputError(f"{quote(text)} is no part of a linear program")
        if found != kind:
            raise InputError(f"expected {what}, not {quote(text)}")
        return text

    def _next_heading(self) -> str | None:
        """Return the section whose heading comes next, if one does."""
        return kind if (kind := self._peek().kind) in SECTIONS else None

    def _heading(self) -> str | None:
        if section := self._next_heading():
            self._last_heading = self._take(section, "a section")
            if self._peek().text == ":":
                self._words.popleft()
        return section

    def _skip_label(self) -> None:
        if self._peek(1).text == ":" and not self._next_heading():
            self._words.popleft()
            self._words.popleft()

    def _column(self) -> int:
        return self._columns.setdefault(self._take("name", "a variable"), len(self._columns))

    def _sign(self) -> int:
        sign = 1
        while self._peek().kind == "sign":
            sign *= 1 if self._take("sign", "") == "+" else -1
        return sign

    def _sum(self) -> tuple[Terms, Rational]:
        """Read a linear expression, and return its coefficients and its constant."""
        terms: Terms = {}
        constant: Rational = 0
        has_term = self._peek().kind in ("number", "name", "sign")
        while has_term:
            sign, has_number = self._sign(), self._peek().kind == "number"
            value = sign * (parse(self._take("number", "")) if has_number else 1)
            if has_number and self._peek().kind != "name":
                constant += value
            else:
                j = self._column()
                terms[j] = terms.get(j, 0) + value
            has_term = self._peek().kind == "sign"
        return terms, constant

    def _limit(self) -> Rational | float:
        sign, is_infinite = self._sign(), _is_infinity(self._peek())
        return sign * limit(self._take("name" if is_infinite else "number", "a number"))

    def _relation(self) -> Side:
        text = self._take("relation", "<=, >= or =")
        return "<" if {*text} & {*"<\u2264"} else "=" if text in ("=", "==") else ">"

    def _limit_in_front(self) -> Limits:
        """Read the `2 <=` of `2 <= x + y <= 5`, if there is one."""
        at = int(self._peek().kind == "sign")
        is_limit = self._peek(at).kind == "number" or _is_infinity(self._peek(at))
        after = self._peek(at + 2)
        is_constant_row = after.kind == "number" and self._peek(at + 3).line != after.line
        if not is_limit or self._peek(at + 1).kind != "relation" or is_constant_row:
            return {}
        value = self._limit()
        return _limits(_MIRRORED[self._relation()], value)

    def _with_limit_behind(self, front: Limits) -> Limits:
        if front and self._peek().kind != "relation":
            return front
        behind = _limits(self._relation(), self._limit())
        if behind.keys() & front.keys():
            raise InputError("two limits must be a lower and an upper one")
        return front | behind

    def _constraint(self) -> None:
        self._skip_label()
        front = self._limit_in_front()
        terms, constant = self._sum()
        limits = self._with_limit_behind(front)
        if (
            self._peek().line == self.line
            and self._peek(1).text != ":"
            and not self._next_heading()
        ):
            raise InputError(
                f"a constraint must end with its number, not {quote(self._peek().text)}"
            )
        low, high = (x if x is None else x - constant for x in (limits.get(">"), limits.get("<")))
        self._model.rows.append(({j: a for j, a in terms.items() if a}, low, high))

    def _bound(self) -> None:
        front = self._limit_in_front()
        stated = self._bounds.setdefault(self._column(), {})
        if not front and self._peek().text.lower() == "free":
            self._words.popleft()
            stated |= {"<": None, ">": None}
        else:
            stated |= self._with_limit_behind(front)

    def _declaration(self, section: str | None) -> None:
        if section is None:
            word = self._take("name", "a term with its sign, or Subject To")
            raise InputError(f"expected a term with its sign, or Subject To, not {quote(word)}")
        j = self._column()
        if section == "unsupported":
            raise InputError(f"the section {quote(self._last_heading)} is not supported")
        refuse_integers(f"the section {quote(self._last_heading)}", self._relax)
        self._binary |= {j} if section == "binaries" else set()

    def _finished(self, costs: Terms) -> Model:
        if not self._columns:
            raise InputError("there are no variables")
        model = self._model
        for name, j in self._columns.items():
            stated = self._bounds.get(j, {})
            low, high = stated.get(">", 0), stated.get("<")
            if j in self._binary:
                low, high = max(low or 0, 0), 1 if high is None else min(high, 1)
            if (high or 0) < 0 and ">" not in stated:
                warn(None, negative_upper_bound(name))
            model.names.append(name)
            model.costs.append(costs.get(j, 0))
            model.lower.append(low)
            model.upper.append(high)
        return model


def _is_infinity(word: Word) -> bool:
    return word.text.lower() in ("inf", "infinity")


def _limits(side: Side, value: Rational | float) -> Limits:
    if side == "=":
        return _limits("<", value) | _limits(">", value)
    return {side: finite(value, math.inf if side == "<" else -math.inf)}
