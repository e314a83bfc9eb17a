"""What each release made public. Its stored files are in data/, and other tests open them."""

import inspect
from pathlib import Path

import pytest

import pylrs
from pylrs import Polyhedron, lp, port

STUDY = "file H b V R start rng max_pivots repaired"
PROGRAM = "c A_ub b_ub A_eq b_eq bounds"
LIMITS = "workers client method memory"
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
CHECKED = "htovr", "simplex", "vrtoh"
MEMBERS = {
    "box": f"low high {LIMITS}",
    "zonotope": f"centre generators {LIMITS}",
    "faces": "self k",
    "polar": "self",
    "slice": "self fixed",
    "support": "self directions",
    "certify": "self folder limit",
    "chebyshev_ball": "self relative",
    "in_affine_hull": "self",
    "contains": "self points tol",
    "plot": "self ax",
    "project": "self coordinates",
    "simplified": "self tol",
    "write": "self path",
    **dict.fromkeys(["image", "preimage"], "self M t"),
    **dict.fromkeys(["maximize", "minimize"], "self c"),
    **dict.fromkeys(
        ["erode", "hull", "product", "minkowski_difference", "convex_hull"], "self other"
    ),
}
CALLS = [
    *((getattr(home, name), words) for name, words in PARAMETERS.items() for home in (pylrs, port)),
    *((getattr(pylrs, name), f"{PARAMETERS[name]} check repaired") for name in CHECKED),
    *((getattr(port, name), f"{PARAMETERS[name]} repaired") for name in (*CHECKED, "initvert")),
    *((getattr(Polyhedron, name), words) for name, words in MEMBERS.items()),
    (pylrs.compare, "files mfiles paper cases seed repaired timeout keep_blas effort"),
    (pylrs.compare_function, "mfile function calls ulps"),
    (pylrs.reproduce, "seed starts cases"),
    (pylrs.verify, "report paper mfiles inputs"),
    (pylrs.diff, "A B tol formats"),
    (lp.read, "path relax maximize"),
    (pylrs.audit, STUDY),
    (pylrs.trace, "file H b V R start rng exact lines check max_pivots repaired"),
    (pylrs.read, f"path {LIMITS} format"),
    (Polyhedron.from_inequalities, f"A b A_eq b_eq {LIMITS}"),
    (Polyhedron.from_generators, f"points rays lines {LIMITS}"),
    (lp.solve, f"{PROGRAM} method exact rng max_pivots time_limit basis constant maximize"),
    (lp.Result, "status x fun pivots certificate redone_exactly message b_eq_change"),
    (lp.Certificate, "y_ub y_eq point ray"),
    (lp.basis_lp, "problem rng"),
    (lp.clarkson, "problem rng"),
]
NAMES = {
    pylrs: """EndlessLoopError FileWarning InfeasibleError InputError MissingExtraError __version__
        NotFullDimensionalError PivotLimitError PylrsError RoundoffError RoundoffWarning
        TimeLimitError UnboundedError lp port""",
    lp: "METHODS LPType",
    Polyhedron: """ambient_dim dim edges equations incidence inequalities is_bounded is_empty
        iter_facets iter_vertices lines maximize minimize plot rays unbounded_edges vertices volume
        write floats __add__ __radd__ __and__ __contains__ __le__ __lt__ __mul__ __rmul__ __neg__
        __sub__ __rsub__ __truediv__ __rmatmul__ bounds cyclic_order f_vector interior_point
        is_full_dimensional redundant_rows vertex_indices boundary_simplices centroid
        input_incidence""",
}
METHODS = """revised-simplex pdo pdv least-reduced-cost basis clarkson-lp clarkson-sub clarkson
    seidel seidel-pivot basis-pivot dual-simplex criss-cross"""
FLAGS = {
    "audit": "--start --seed --max-pivots --report --repaired --format --mfiles --cases --certify",
    "compare": """--paper --cases --seed --timeout --keep-blas --report --mfiles --repaired
        --effort --strict --witness --export-run --from-run""",
    "certify": "-o --output --limit --format --workers",
    "compile": "",
    "convert": """-o --output --workers --scheduler --checkpoint --format --decimal --tol --method
        --memory""",
    "diff": "--tol --format --report",
    "info": "--estimate --seed --workers --format --method --memory --tol",
    "lp": """--method --exact --seed --max-pivots --format --relax --time-limit --maximize
        --minimize""",
    "mfiles": "--export --paper --repaired",
    "plot": "-o --output --format",
    "redund": "-o --output --format --tol",
    "reproduce": "--starts --cases --seed --report --certify",
    "show": "--paper --html",
    "trace": """--start --seed --max-pivots --exact --lines --dictionary --check --dot --html
        --repaired --format --paper""",
    "verify": "--paper --mfiles --input",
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
    reports |= {"diff.report-v2.json", "stubs.report-v2.json", "stubs.report-v3.json"}
    reports |= {f"{kind}.report-v4.json" for kind in ("audit", "compare", "diff", "reproduce")}
    reports |= {"simplices.certificate-v1", "pyramids.certificate-v1", "sets.pickle-v1"}
    assert {
        "orthant-1.run-v1.tar.xz",
        "cube-6.checkpoint-v1",
        "recordings-v1.json.xz",
        *reports,
    } <= names
