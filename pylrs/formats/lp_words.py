"""Split an LP file into words, and tell its headings from variables that are named like them."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from pylrs.formats.text import LineError, warn
from pylrs.numeric.rational import quote

COMMENT = re.compile(r"\\.*")
SENSE = r"(max|min)(imi[sz]e|imum)?"
SECTIONS = {
    "constraints": r"subject to|such that|s\.?t\.?",
    "lazy": r"lazy constraints",
    "bounds": r"bounds?",
    "integers": r"gen(erals?)?|int(egers?)?",
    "binaries": r"bin(ary|aries)?",
    "unsupported": r"semis?|semi-continuous|sos|pwlobj|user cuts|general constraints",
    "end": r"end",
}
_LISTS_OF_NAMES = ("integers", "binaries")
_HEADING = re.compile("(?i)" + "|".join(f"(?P<{x}>{form})" for x, form in SECTIONS.items()))
_OF_GUROBI = "\\ LP format - for model browsing"
_OPERATORS = r":<>=*^+\-\u2212\u2264\u2265"


class Word(NamedTuple):
    kind: str | None
    """One of number, relation, sign, name and other, or the section that a heading opens."""
    text: str
    line: int
    column: int


_NOTHING = Word(None, "", 0, 0)


def lp_words(text: str) -> list[Word]:
    pattern = _pattern(hyphens=_OF_GUROBI in text[:1000])
    words = [
        Word(match.lastgroup, " ".join(match[0].split()), number, match.start())
        for number, line in enumerate(COMMENT.sub("", text).split("\n"), 1)
        for match in pattern.finditer(line)
    ]
    _check_names(words)
    for k, section in [*_headings(words)]:
        words[k] = words[k]._replace(kind=section)
    return words


def _pattern(hyphens: bool) -> re.Pattern[str]:
    """Return the pattern of a word. Brackets keep a name whole, and Gurobi's may have hyphens."""
    return re.compile(
        rf"""(?ix)
          (?P<number> (\d+\.?\d*|\.\d+) (e[+-]?\d+)? )
        | (?P<relation> [<>]=?|=[<>=]?|\u2264|\u2265 )
        | (?P<sign> [-+\u2212] )
        | (?P<name> (subject\s+to|such\s+that|(lazy|general)\s+constraints|user\s+cuts)\b
                  | semi-continuous
                  | [^\s\d.\[\]{_OPERATORS}]
                    ( \[ [^\s\[\]]* \] | \( [^\s()]* \) | [^\s{_OPERATORS}] {"| -" * hyphens} )* )
        | (?P<other> \S )"""
    )


def _check_names(words: list[Word]) -> None:
    """Refuse or point out the names that were probably meant as something else."""
    uses = Counter(word.text for word in words if word.kind == "name")
    for name in uses:
        if name.count("[") != name.count("]") or re.match(r"[,/]\d", name):
            line = next(word.line for word in words if word.text == name)
            advice = "write decimals with a point, and names without blanks"
            raise LineError(line, f"{quote(name)} is neither a number nor a whole name; {advice}")
    joined = [
        (first, sign, second)
        for first, sign, second in zip(words, words[1:], words[2:])
        if sign.kind == "sign" and first.kind == second.kind == "name"
        if _touches(first, sign) and _touches(sign, second)
    ]
    counts = Counter((first.text, second.text) for first, _, second in joined)
    for first, sign, second in joined:
        if counts[first.text, second.text] == uses[first.text] == uses[second.text] > 1:
            whole = quote(first.text + sign.text + second.text)
            warn(first.line, f"{whole} is read as two variables, though to Gurobi it is one")
            return


def _touches(left: Word, right: Word) -> bool:
    return left.line == right.line and left.column + len(left.text) == right.column


def _headings(words: list[Word]) -> Iterator[tuple[int, str]]:
    """Yield the places of the headings, each with its section."""
    candidates = {
        k: str(heading.lastgroup)
        for k, word in enumerate(words)
        if word.kind == "name" and (heading := _HEADING.fullmatch(word.text))
        if " " in word.text or not _is_in_an_expression(words, k, str(heading.lastgroup))
    }
    # The objective lasts until Subject To, whose short forms may be variables themselves.
    starts = [k for k, section in candidates.items() if section == "constraints"]
    start = min(starts, key=lambda k: (" " not in words[k].text, words[k].column), default=0)
    variables = {x.text for k, x in enumerate(words) if k < start or k not in candidates}
    previous = _NOTHING
    for k, section in candidates.items():
        word = words[k]
        if k < start or (section == "constraints" and k != start and " " not in word.text):
            continue
        if word.text in variables and previous.kind in _LISTS_OF_NAMES and k < len(words) - 1:
            if word.column > previous.column or words[k + 1].line == word.line:
                continue
            warn(word.line, f"{quote(word.text)} is taken as a heading, and not as that variable")
        previous = word._replace(kind=section)
        yield k, section


def _is_in_an_expression(words: list[Word], k: int, section: str) -> bool:
    """Tell whether the neighbours of a word show it to be a variable or a label."""
    word = words[k]
    *earlier, before = [_NOTHING, *words[max(k - 3, 0) : k]]
    after, *later = [*words[k + 1 : k + 5], _NOTHING]
    if before.kind in ("sign", "relation") or after.kind == "relation":
        return True
    if after.text == ":":
        if later[0].line != word.line and section == "bounds":
            warn(word.line, f"{quote(word.text + ':')} is taken as a label, and not as a heading")
        return True
    if after.line == word.line and after.text.lower() == "free":
        return True
    if before.line == word.line:
        kinds = [each.kind for each in earlier]
        is_limit = kinds[-1:] == ["relation"] or kinds[-2:] == ["relation", "sign"]
        if before.text == ":" or (before.kind == "number" and not is_limit):
            return True
    if after.kind != "sign" or section == "constraints":
        return False
    opens_a_bound = [each.kind for each in later[1:3]] == ["relation", "name"]
    return section != "bounds" or not opens_a_bound
