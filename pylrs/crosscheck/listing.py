"""Extract the published listing from the reader's copy of the paper, and make it run."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from pylrs.errors import InputError
from pylrs.formats.files import read_bytes
from pylrs.formats.text import decode
from pylrs.port.source import FUNCTIONS


class Edit(NamedTuple):
    function: str
    lines: str
    old: str
    new: str
    reason: str


_MASK = "a 0/1 vector of doubles no longer indexes as a mask"
_UNSET = "an output that is never assigned no longer reads as []"
_PARAMETER = "a parameter can no longer be declared global"

EDITS = (
    Edit("initvert", "1", "I=[];", "I=[]; initv=[];", _UNSET),
    Edit("initvert", "9", "H(z,", "H(z==1,", _MASK),
    Edit("initvert", "11", "b(z)", "b(z==1)", _MASK),
    Edit("lrs", "head", "(Dictionary,Basis,Nbasis)", "(D0,B0,N0)", _PARAMETER),
    Edit("lrs", "3", "[sD1,", "Dictionary=D0; Basis=B0; Nbasis=N0; [sD1,", _PARAMETER),
    Edit("lrs", "3", "-sD1-1;", "-sD1-1; vertices=[]; rays=[];", _UNSET),
    Edit("simplex", "8", "return;", "xk=[]; maxim=[]; return;", _UNSET),
    Edit("simplex", "12", "+1,sD2)", "+1,sD2);", "without a semicolon the line prints xk"),
    Edit("slctpivo", "3", "Nbasis==s", "ismember(Nbasis,s)", "a row no longer compares with []"),
    Edit("tratodic", "2", "(1-I,", "(I==0,", _MASK),
    Edit("tratodic", "2", "H(I,", "H(I==1,", _MASK),
    Edit("tratodic", "2", "b(I)", "b(I==1)", _MASK),
    Edit("tratodic", "3", "b(1:m-d)", "b(1:m-d,:)", "an empty slice of a scalar is no longer []"),
)
"""All that is changed in the listing. No edit touches arithmetic."""

_FINGERPRINTS = {
    "htovr": "a5eabffa8d72f5ff",
    "initvert": "2d060c253fc4dd54",
    "lexmin": "cd72fb9559ea9e09",
    "lmv": "c57b2e19af3e9508",
    "lrs": "e32c1f723d2711df",
    "lxminrat": "f84eeaae8a3a796b",
    "nextset": "cbd348d3e69f6506",
    "pivot": "05ec303d2b26a48d",
    "reverse": "17ae5982183bf466",
    "simplex": "4e85e3eebfa0f66d",
    "slctpivo": "757a0db156a0a91d",
    "tratodic": "d3f88b88ded6f682",
    "vrtoh": "2e5b86c2258db751",
}

FINGERPRINT = hashlib.sha256("".join(_FINGERPRINTS.values()).encode()).hexdigest()[:16]

_HEADER = re.compile(
    rf"\bfunction\s+(?:(?:\[[\w\s,]{{1,60}}\]|\w+)\s*=\s*)?({'|'.join(FUNCTIONS)})\b(?!\.m)"
    r"(?:[ \t]*\([\w\s,]{0,60}\))?"
)
_LINE_NUMBER = re.compile(r"(?<!\S)(\d\d?)\.(?=\s)")
_AFTER_CODE = re.compile(r"[-\u2013\u2014]{3,}|References:")
_TYPOGRAPHY = str.maketrans(
    {"\u2018": "'", "\u2019": "'", "\u2032": "'", "`": "'", "\u2212": "-", "\u2217": "*"}
    | {"\u02dc": "~", "\u223c": "~", "\u00a0": " ", "\ufb01": "fi", "\f": "\n"}
)


class Function(NamedTuple):
    header: str
    lines: dict[int, str]
    """The code by line number. A file without numbers is all line 0."""

    @property
    def code(self) -> str:
        return "\n".join([self.header, *self.lines.values()]) + "\n"

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256("".join(self.code.split()).encode()).hexdigest()[:16]


def extract(path: Path) -> dict[str, Function]:
    """The 13 functions, verified, from the paper as text or from a folder of M-files."""
    try:
        files = [path / f"{name}.m" for name in FUNCTIONS] if path.is_dir() else [path]
        if absent := [file.name for file in files if path.is_dir() and not file.is_file()]:
            raise InputError(f"the folder lacks {', '.join(absent)}")
        return verify(split_functions("\n".join(map(_read, files))))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _read(file: Path) -> str:
    data = read_bytes(file)
    if data.startswith(b"%PDF"):
        raise InputError("this is a PDF; give the paper as text, or a folder of the 13 M-files")
    return decode(data)


def split_functions(text: str) -> dict[str, Function]:
    """The prose names the functions too, so the last header of each name counts."""
    text = text.translate(_TYPOGRAPHY)
    headers = [match for match in _HEADER.finditer(text) if not _in_comment(text, match)]
    ends = [match.start() for match in headers[1:]] + [len(text)]
    return {
        match[1]: Function(" ".join(match[0].split()), _code_lines(text[match.end() : end]))
        for match, end in zip(headers, ends)
    }


def _in_comment(text: str, header: re.Match[str]) -> bool:
    return text[text.rfind("\n", 0, header.start()) + 1 : header.start()].lstrip().startswith("%")


def _code_lines(body: str) -> dict[int, str]:
    """Some copies run the help text and the numbered lines together on one line."""
    marks: list[re.Match[str]] = []
    for match in _LINE_NUMBER.finditer(body):
        step = int(match[1]) - (int(marks[-1][1]) if marks else 0)
        if step == 1 or (marks and 1 < step <= 3):  # vrtoh jumps from 2 to 5
            marks.append(match)
    if len(marks) < 2:
        return {0: _bare(body)}
    ends = [match.start() for match in marks[1:]] + [len(body)]
    return {int(match[1]): _bare(body[match.end() : end]) for match, end in zip(marks, ends)}


def _bare(code: str) -> str:
    """Without comments, page numbers and whatever follows the function."""
    lines = _AFTER_CODE.split(re.sub("%.*", "", code))[0].split("\n")
    return "\n".join(line.strip() for line in lines if line.strip() and not line.strip().isdigit())


def verify(functions: dict[str, Function]) -> dict[str, Function]:
    """Only the published code is ever run, whatever else the file holds."""
    if missing := [name for name in FUNCTIONS if name not in functions]:
        raise InputError(f"cannot find {', '.join(missing)}; is this arXiv:1604.06112?")
    changed = [name for name in FUNCTIONS if functions[name].fingerprint != _FINGERPRINTS[name]]
    if changed:
        raise InputError(f"the code of {', '.join(changed)} differs from the published listing")
    return functions


def runnable(functions: dict[str, Function]) -> dict[str, str]:
    """The text of each M-file, with the compatibility edits."""
    texts = {name: function.code for name, function in functions.items()}
    for edit in EDITS:
        pattern = r"\s*".join(map(re.escape, edit.old))
        texts[edit.function] = re.sub(pattern, edit.new, texts[edit.function])
    return texts
