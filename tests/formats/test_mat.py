import random
import subprocess
import warnings
from fractions import Fraction
from math import inf

import h5py
import hdf5storage
import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

from pylrs import FileWarning, InputError, Polyhedron, read
from pylrs.formats import parse_bytes
from pylrs.formats.matfile import octave_text

pytestmark = pytest.mark.filterwarnings("error")

SIMPLEX = Polyhedron.from_generators(np.eye(3))
SQUARE = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])
NONE, COLUMN, ROW = np.zeros((0, 0)), np.zeros((3, 1)), np.ones((1, 3))
SIGNS = {"A": -np.eye(3), "b": COLUMN}
OF_THE_SIMPLEX = {
    "linprog": SIGNS | {"Aeq": ROW, "beq": 1.0, "f": ROW},
    "bounds": {"A": NONE, "b": NONE, "Aeq": ROW, "beq": 1.0, "lb": COLUMN, "ub": inf * ROW},
    "capitals": {"Aeq": ROW, "Beq": 1.0, "LB": COLUMN},
    "paper": {"H": -np.eye(3), "b": COLUMN, "Ae": ROW, "be": 1.0},
    "problem": {"p": {"Aineq": -np.eye(3), "bineq": COLUMN, "Aeq": ROW, "beq": 1.0, "solver": "x"}},
    "cobra": {"m": {"S": ROW, "b": 1.0, "lb": COLUMN, "ub": 9 * ROW, "c": COLUMN, "osense": -1.0}},
    "glpk": {
        "A": np.vstack([ROW, ROW]),
        "b": np.array([[1.0, 7]]),
        "lb": COLUMN,
        "ctype": "SF",
        "sense": 1.0,
    },
    "gurobi": {"A": ROW, "rhs": 1.0, "sense": "=", "lb": COLUMN, "ub": 1e30 * ROW, "vtype": "C"},
    "cplex": {"A": ROW, "lhs": 1.0, "rhs": 1.0, "lb": COLUMN, "sense": "minimize"},
    "mpt": {"P": SIGNS | {"Ae": ROW, "be": 1.0, "V": np.zeros((0, 3))}, "title": "text"},
}
SAVERS = {
    "v5": savemat,
    "v7": lambda file, variables: savemat(file, variables, do_compression=True),
    "v7.3": lambda file, variables: hdf5storage.savemat(str(file), variables),
}


@pytest.fixture
def saved(tmp_path):
    def save(variables, how="v7", **options):
        SAVERS[how](tmp_path / "saved.mat", variables)
        return read(tmp_path / "saved.mat", **options)

    return save


@pytest.mark.parametrize("how", SAVERS)
@pytest.mark.parametrize("name", OF_THE_SIMPLEX)
def test_every_constraint_is_read(saved, name, how):
    assert saved(OF_THE_SIMPLEX[name], how) == SIMPLEX


@pytest.mark.parametrize("how", SAVERS)
def test_what_might_change_the_set_is_named(saved, how):
    others = {"G": ROW, "z": 1j, "s": {"t": 1.0}}
    with pytest.warns(FileWarning, match="without G, .*z") as caught:
        assert saved(OF_THE_SIMPLEX["linprog"] | others, how) == SIMPLEX
    assert " s" in str(caught[0].message).partition("without")[2]


@pytest.mark.parametrize("H", [np.eye(2), np.hstack([[[1], [1], [1]], -np.eye(3)])[:, :3]])
def test_an_h_of_another_program_is_not_the_papers(saved, H):
    triangle = {"A": [[-1, 0], [0, -1], [1, 1]], "b": [0, 0, 1]}
    with pytest.warns(FileWarning, match="without H"):
        assert saved(triangle | {"H": H}).volume == Fraction(1, 2)


@pytest.mark.parametrize(
    ("variables", "cause"),
    [
        (SIGNS | {"Aeq": ROW}, "Aeq and beq belong together"),
        (SIGNS | {"lb": 0}, "lb must have 3 entries"),
        (SIGNS | {"Aeq": [[1, 1]], "beq": 1}, "Aeq must have 3 columns"),
        (SIGNS | {"Aeq": 1j * ROW, "beq": 1}, "Aeq as a real matrix .*complex"),
        ({"G": ROW, "h": 1, "lb": COLUMN}, "G may hold constraints, but only bounds"),
        (SIGNS | {"ctype": "UUX"}, "ctype has 'X'"),
        (SIGNS | {"sense": "<>"}, "sense has 2 letters, but A has 3 rows"),
        (SIGNS | {"sense": [1, 0, -1]}, "sense must be text"),
        (SIGNS | {"sense": "<", "csense": "G"}, "sense, csense each give"),
        ({"V": SQUARE, "type": [1, 1, 2, 0]}, "type must have 1 for each point"),
        ({"V": SQUARE, "type": [1, 1, 0]}, "type has 3 entries, but V is 4 by 2"),
        ({"P": SIGNS, "Q": SIGNS}, "P, Q each describe a set"),
    ],
)
def test_what_does_not_fit_is_refused(saved, variables, cause):
    with pytest.raises(InputError, match=cause):
        saved(variables)


def test_points_as_rows(saved):
    square, strip = Polyhedron.box([0, 0], 1), Polyhedron.box([0, 0], [1, inf])
    with pytest.warns(FileWarning, match="--format mat-rows"):
        assert saved({"V": SQUARE}).ambient_dim == 4
    with pytest.warns(FileWarning, match="--format mat-rows"):
        assert saved({"V": SQUARE[1:3]}).vertices.tolist() == [[0, 1], [1, 1]]
    assert saved({"V": SQUARE}, format="mat-columns").ambient_dim == 4
    assert saved({"V": SQUARE}, format="mat-rows") == saved({"V": SQUARE.T}) == square
    assert saved({"V": SQUARE, "R": [[0, 1]]}) == saved({"V": SQUARE.T, "R": [[0], [1]]}) == strip
    with pytest.warns(FileWarning, match="from V, without A, b"):
        assert saved({"V": SQUARE, "A": [[1, 0]], "b": 1}) == square


def test_sparse_matrices_and_warnings_of_scipy(saved, tmp_path, monkeypatch):
    from scipy.io import matlab

    def loadmat(*arguments, load=matlab.loadmat, **options):
        warnings.warn("the default will change", DeprecationWarning, stacklevel=1)
        return load(*arguments, **options)

    monkeypatch.setattr(matlab, "loadmat", loadmat)
    A = sparse.csc_array([[1.0, 2], [-1, 0], [0, -1]])
    assert saved({"A": A, "b": [2, 0, 0]}).volume == 1
    hdf5storage.savemat(str(file := tmp_path / "sparse.mat"), {"b": np.array([[2.0, 0, 0]])})
    with h5py.File(file, "a") as store:
        store["A/data"], store["A/ir"], store["A/jc"] = A.data, A.indices, A.indptr
        store["A"].attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=3)
    assert read(file).volume == 1


def run_octave(octave, folder, script):
    subprocess.run([octave, "--norc", "-H", "--eval", script], cwd=folder, check=True)


def test_what_octave_saves(octave, tmp_path):
    warnings.simplefilter("ignore", FileWarning)
    script = r"""
        s.H = 7; c = {1, 'V'}; t = "text\n# name: b\n# type: scalar\n9";
        H = [-1 0; 0 -1; 0 1]; b = [0; -0.1; 2]; save a.mat s c H b t
        H = sparse(H); b = single(b); mask = sparse(b > 0); save b.mat H b mask
        b = [0; -0.1; 2]; save -v7 c.mat H b mask
        f = @(x) H * x <= b; g = @sin; H = eye(2); b = 1:2; u = {f, g}; save d.mat H b f g u
        H = int8([1 0; 0 1]); global b; b = [1 2]; save e.mat H b
        H = eye(2)(:, [2 1]); b = [2 1]; save f.mat H b
        P.A = sparse(eye(2) > 0); P.b = [1; 2]; P.Aeq = []; P.beq = []; save g.mat f P
        H = eye(3)(:, [2 3 1]); b = find([1 1 1]); save h.mat H b; H = full(H); save i.mat H b
        V = [0 0; 1 2]; R = [0 1 0 1; 1 0 2 0]; save j.mat V R
    """
    run_octave(octave, tmp_path, script)
    strip, corner = Polyhedron.box([0, 0.1], [inf, 2]), Polyhedron.box(-inf, [1, 2])
    assert [read(tmp_path / f"{name}.mat") for name in "abcdefg"] == [strip] * 3 + [corner] * 4
    assert read(tmp_path / "h.mat") == read(tmp_path / "i.mat")
    assert read(tmp_path / "j.mat", format="mat-pairs").rays.tolist() == [[1, 0]]


def test_what_octave_saves_in_other_ways_is_named(octave, tmp_path):
    kinds = ("binary", "hdf5", "ascii")
    saves = "\n".join(f"save -{kind} {kind}.mat A b" for kind in kinds)
    run_octave(octave, tmp_path, f"A = [1; -1]; b = [1; NA];\n{saves}\nsave text.mat A b")
    for name, cause in [*((kind, f"-{kind}") for kind in kinds), ("text", "b: NaN")]:
        with pytest.raises(InputError, match=cause):
            read(tmp_path / f"{name}.mat")


def test_a_saved_range_has_the_elements_that_octave_gives_it(octave, tmp_path):
    rng, ranges = random.Random(0), ["0:0.1:0.3", "1:0", "0:0.1:0.29999999999"]
    for _ in range(300):
        base, step, n = rng.randint(-99, 99), rng.choice([-7, -1, 1, 3, 11]), rng.randint(0, 40)
        ranges.append(f"{base / 10}:{step / 10}:{(base + n * step + rng.choice([0, 0, 1])) / 10}")
    lines = [f"r{k} = {text}; m{k} = [r{k}, 0];" for k, text in enumerate(ranges)]
    run_octave(octave, tmp_path, "\n".join([*lines, "save all.mat"]))
    found = octave_text.variables((tmp_path / "all.mat").read_text())
    for k, text in enumerate(ranges):
        assert [*found[f"r{k}"].ravel(), 0] == [*found[f"m{k}"].ravel()], text


@pytest.mark.parametrize("how", ["v7", "v7.3"])
def test_a_file_that_is_cut_short_is_refused(tmp_path, how):
    SAVERS[how](tmp_path / "whole.mat", SIGNS)
    data = (tmp_path / "whole.mat").read_bytes()
    for length in range(0, len(data) - 12, len(data) // 40):
        with pytest.raises(InputError):
            parse_bytes(data[:length], "cut.mat")
