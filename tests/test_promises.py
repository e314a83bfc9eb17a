"""What 0.1.0 made public. Its stored files are in data/, and other tests open them."""

import inspect
from pathlib import Path

import pytest

import pylrs
from pylrs import Polyhedron, lp, port

STUDY = "file H b V R start rng max_pivots"
PARAMETERS = {
    "htovr": "H b initv exact",
    "initvert": "H b rng exact",
    "lexmin": "state v",
    "lmv": "M",
    "lrs": "Dictionary Basis Nbasis",
    "lxminrat": "state s",
    "nextset": "x",
    "pivot": "state r s",
    "reverse": "state v",
    "simplex": "c H b initv exact",
    "slctpivo": "state",
    "State": "Dictionary Basis Nbasis",
    "tratodic": "H b initv exact",
    "vrtoh": "V R rng exact",
}
CALLS = [
    *((getattr(home, name), words) for name, words in PARAMETERS.items() for home in (pylrs, port)),
    *(
        (getattr(pylrs, name), f"{PARAMETERS[name]} check")
        for name in ("htovr", "simplex", "vrtoh")
    ),
    (pylrs.audit, STUDY),
    (pylrs.trace, "file H b V R start rng exact lines check max_pivots"),
    (pylrs.read, "path workers client"),
    (Polyhedron.from_inequalities, "A b A_eq b_eq workers client"),
    (Polyhedron.from_generators, "points rays lines workers client"),
    (lp.solve, "c A_ub b_ub A_eq b_eq bounds method exact rng max_pivots"),
    (lp.Result, "status x fun pivots certificate redone_exactly"),
    (lp.Certificate, "y_ub y_eq point ray"),
    (lp.basis_lp, "problem rng"),
    (lp.clarkson, "problem rng"),
]
NAMES = {
    pylrs: """EndlessLoopError FileWarning InfeasibleError InputError MissingExtraError __version__
        NotFullDimensionalError PivotLimitError PylrsError RoundoffError RoundoffWarning
        UnboundedError lp port""",
    lp: "METHODS LPType",
    Polyhedron: """ambient_dim dim edges equations incidence inequalities is_bounded is_empty
        iter_facets iter_vertices lines maximize minimize plot rays unbounded_edges vertices volume
        write""",
}
METHODS = """revised-simplex pdo pdv least-reduced-cost basis clarkson-lp clarkson-sub clarkson
    seidel seidel-pivot basis-pivot dual-simplex criss-cross"""
FLAGS = {
    "audit": "--start --seed --max-pivots --report",
    "compare": "--paper --cases --seed --timeout --keep-blas --report",
    "convert": "-o --output --workers --scheduler --checkpoint",
    "info": "--estimate --seed --workers",
    "lp": "--method --exact --seed --max-pivots",
    "mfiles": "",
    "plot": "-o --output",
    "redund": "-o --output",
    "reproduce": "--starts --cases --seed --report",
    "trace": "--start --seed --max-pivots --exact --lines --dictionary --check --dot --html",
}


@pytest.mark.parametrize(("function", "words"), CALLS)
def test_arguments_keep_their_names_and_order(function, words):
    parameters = inspect.signature(function).parameters
    assert [*parameters][: len(words.split())] == words.split()
    added = [*parameters.values()][len(words.split()) :]
    assert all(parameter.default is not parameter.empty for parameter in added)


def test_names_and_methods_stay():
    assert [n for home, names in NAMES.items() for n in names.split() if not hasattr(home, n)] == []
    assert lp.METHODS[:13] == tuple(METHODS.split())


@pytest.mark.parametrize("command", FLAGS)
def test_commands_keep_their_flags(cli, command):
    status, out, _ = cli(command, "--help")
    assert status == 0
    assert set(FLAGS[command].split()) <= set(out.replace(",", " ").split())


def test_a_file_of_each_stored_format_is_kept():
    names = {file.name for file in (Path(__file__).parent / "data").iterdir()}
    reports = {f"{kind}.report-v{n}.json" for kind in ("audit", "compare") for n in (1, 2)}
    assert {"cube-6.checkpoint-v1", "recordings-v1.json.xz", *reports} <= names
