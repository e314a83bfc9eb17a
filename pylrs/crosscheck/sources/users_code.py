"""A user's own version of the M-files: a folder, or one file of local functions.

Octave cannot call a local function from outside, so each of the 13 gets a file of its own, on
its original lines, followed by the helpers that it needs. The user's files are only read.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

from pylrs.crosscheck.protocol import GLOBALS, OUTPUTS, with_globals
from pylrs.crosscheck.sources import listing, mfiles
from pylrs.crosscheck.sources.lexer import CLOSERS, OPENERS, Statement, statements
from pylrs.crosscheck.sources.references import USERS, Reference
from pylrs.errors import InputError
from pylrs.formats.files import read_bytes
from pylrs.formats.text import decode
from pylrs.port.source import FUNCTIONS

_LRS_FROM_GLOBALS = """function [vertices, rays] = lrs(varargin)
  global Dictionary Basis Nbasis
  if nargin > 0
    [Dictionary, Basis, Nbasis] = varargin{:};
  end
  [vertices, rays] = pylrs_lrs_from_globals();
end
"""


@dataclass(frozen=True)
class Definition:
    file: Path
    line: int
    text: str

    @cached_property
    def body(self) -> list[Statement]:
        return list(statements(self.text))

    @cached_property
    def _signature(self) -> tuple[list[str], str, list[str]]:
        header = " ".join(token.text for token in self.body[0][1:])
        outputs, _, call = header.partition("(")[0].rpartition("=")
        inputs = re.findall(r"\w+|~", header.partition("(")[2].partition(")")[0])
        return re.findall(r"\w+", outputs), "".join(call.split()[:1]), inputs

    @property
    def outputs(self) -> list[str]:
        return self._signature[0]

    @property
    def name(self) -> str:
        return self._signature[1]

    @property
    def inputs(self) -> list[str]:
        return self._signature[2]


def read(path: Path, repaired: bool = False) -> Reference:
    """Whatever the user's code lacks is taken from the project's edition."""
    files = _m_files(path)
    defined = {file: list(_definitions(file, text)) for file, text in files.items()}
    own = _the_thirteen(defined, path)
    names = _global_names(own, path)
    texts = {name: with_globals(text, names) for name, text in mfiles.texts(repaired).items()}
    origins, remarks = dict.fromkeys(FUNCTIONS, "pylrs (not in your code)"), []
    for name, definition in own.items():
        _require_outputs(name, definition)
        text, remark = _for_todays_octave(name, definition)
        helpers = _helpers(definition, defined[definition.file], own)
        texts[name] = "\n" * (definition.line - 1) + "\n".join([text, *helpers])
        origins[name] = definition.file.name
        remarks += [remark] if remark else []
    if "lrs" in own and not own["lrs"].inputs:
        texts["pylrs_lrs_from_globals"] = texts["lrs"]
        texts["lrs"] = with_globals(_LRS_FROM_GLOBALS, names)
    others = {file.stem: text for file, text in files.items() if file.stem not in texts}
    while path.is_dir() and (wanted := _words(*texts.values()) & others.keys()):
        texts |= {name: others.pop(name) for name in wanted}
    return Reference(USERS, texts, names, origins, tuple(remarks))


def _m_files(path: Path) -> dict[Path, str]:
    found = sorted([*path.glob("*.m"), *path.glob("private/*.m")]) if path.is_dir() else [path]
    texts = {}
    for file in (file for file in found if file == path or not file.name.startswith(".")):
        try:
            texts[file] = decode(read_bytes(file))
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
    return texts


def _definitions(file: Path, text: str) -> Iterator[Definition]:
    """Functions may all be closed by `end`, and then nested, or none."""
    firsts = [statement[0] for statement in statements(text)]
    steps = [(token.text in OPENERS) - (token.text in CLOSERS) for token in firsts]
    starts, depth, nests = [], 0, sum(steps) == 0
    for token, step in zip(firsts, steps):
        if token.text == "function" and not (nests and depth):
            starts.append(token.start)
        depth += step
    for start, end in pairwise([*starts, len(text)]):
        yield Definition(file, text.count("\n", 0, start) + 1, text[start:end])


def _the_thirteen(defined: dict[Path, list[Definition]], path: Path) -> dict[str, Definition]:
    """In a folder, a file's first function goes by the file's name, as it does in Octave."""
    own = {}
    for name in FUNCTIONS:
        first = [each[0] for file, each in defined.items() if each and file.stem == name]
        inner = [d for each in defined.values() for d in each[path.is_dir() :] if d.name == name]
        rivals = [d for d in inner if d not in first and (not first or d.file.stem in FUNCTIONS)]
        if len(candidates := first + rivals) > 1:
            places = " and ".join(f"{d.file.name} line {d.line}" for d in candidates)
            raise InputError(f"{path}: {name} is defined more than once: {places}")
        if candidates:
            own[name] = candidates[0]
        elif stray := next((file for file in defined if file.stem == name), None):
            raise InputError(f"{stray} defines no function")
    if not own:
        raise InputError(f"{path}: found none of the 13 functions ({', '.join(FUNCTIONS)})")
    return own


def _require_outputs(name: str, definition: Definition) -> None:
    wanted, declared = OUTPUTS[name], definition.outputs
    if len(declared) < len(wanted) and "varargout" not in declared:
        raise InputError(
            f"{definition.file}: line {definition.line}: {name} must have {len(wanted)} outputs"
            f" ({', '.join(wanted)}), but has {len(declared)}"
        )


def _for_todays_octave(name: str, definition: Definition) -> tuple[str, str]:
    """Copies of the listing keep some of its habits of 1993."""
    text = definition.text
    if listing.is_published(name, text):
        edited = any(edit.function == name for edit in listing.EDITS)
        return listing.edited(name, text), f"{name} got the listing's compatibility edits." * edited
    if name == "simplex" and "varargout" not in definition.outputs:
        end = definition.body[0][-1].start + 1
        return text[:end] + "".join(f"; {x} = [];" for x in definition.outputs) + text[end:], ""
    if name == "tratodic" and (slices := re.search(r"=\s*b\s*\(\s*1\s*:\s*m\s*-\s*d\s*\)", text)):
        remark = "In tratodic, b(1:m-d) ran as b(1:m-d,:), which Octave needs for a single row."
        return f"{text[: slices.end() - 1]},:{text[slices.end() - 1 :]}", remark
    return text, ""


def _helpers(root: Definition, beside: list[Definition], own: dict[str, Definition]) -> list[str]:
    available = {d.name: d.text for d in beside if d not in own.values()}
    chosen: list[str] = []
    while wanted := sorted(_words(root.text, *chosen) & available.keys()):
        chosen += [available.pop(name) for name in wanted]
    return chosen


def _words(*texts: str) -> set[str]:
    """Names that the code may call, through `feval` too."""
    tokens = (token for text in texts for statement in statements(text) for token in statement)
    return {token.text.strip("'\"") for token in tokens if token.kind in ("word", "string")}


def _global_names(own: dict[str, Definition], path: Path) -> tuple[str, ...]:
    """What this code calls Dictionary, Basis and Nbasis."""
    body = [[t.text for t in statement] for d in own.values() for statement in d.body]
    declared = [tuple(words[1:]) for words in body if words[0] == "global"]
    names = Counter(name for declaration in declared for name in declaration)
    if not names or set(GLOBALS) <= names.keys() or names.keys() <= set(GLOBALS):
        return GLOBALS
    for words in body:  # [Dictionary, Basis, Nbasis] = tratodic(...) leaves no doubt
        if words[7:9] == ["=", "tratodic"] and set(words[1:6:2]) <= names.keys():
            return tuple(words[1:6:2])
    if triples := Counter(declaration for declaration in declared if len(declaration) == 3):
        return triples.most_common(1)[0][0]
    raise InputError(f"{path}: declare the dictionary, basis and cobasis in one `global` line")
