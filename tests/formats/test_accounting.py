"""The rule for all readers: account for everything that could change the set.

Each test writes random sets in one format, with one thing added or altered that the format's own
program obeys. The result must be right, or a message must name that thing. The program itself says
what is right where Debian has it, and otherwise a formula from the format's manual does.
"""

import random
import re
import subprocess
import warnings
from fractions import Fraction
from math import inf

import highspy
import numpy as np
import pytest
from scipy.io import savemat

from compare.peers import read_result
from pylrs import InputError, Polyhedron, lp, read

SEEDS = range(6)
D = 3
READ = None
"""In the place of a thing's name: it has to be read, and no message excuses a wrong result."""


def check(reading, expected, named):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            is_right, messages = reading() == expected, ""
        except InputError as error:
            is_right, messages = False, str(error).partition(": ")[2]
    messages += " ".join(str(warning.message) for warning in caught)
    assert is_right or (named and named in messages), messages


def test_the_check_refuses_what_breaks_the_rule():
    def refusing():
        raise InputError("file: another cause")

    for reading, named in [(lambda: 2, "thing"), (refusing, "thing"), (refusing, READ)]:
        with pytest.raises(AssertionError):
            check(reading, 1, named)


def drawn(seed):
    """Return A and b of a set around the origin, some points, and two further vectors."""
    rng = np.random.default_rng(seed)
    A, b = rng.integers(-4, 5, (6, D)), rng.integers(1, 9, 6)
    return A, b, rng.integers(-5, 6, (7, D)), *rng.integers(1, 4, (2, D))


def lines(*columns):
    return "\n".join(" ".join(map(str, row)) for row in np.column_stack(columns))


def one(vector):
    return " ".join(map(str, vector))


def of_rows(generators, linearity=(), d=D):
    """Make the set of homogeneous generators."""
    points = [[Fraction(x) / t for x in rest] for t, *rest in generators if t]
    rays, spans = ([x[1:] for x in rows if not x[0]] or None for rows in (generators, linearity))
    return Polyhedron.from_generators(np.reshape(points, (-1, d)), rays, spans)


@pytest.mark.parametrize(
    ("before", "after", "named"),
    [
        ("linearity 1 2", "", READ),
        ("nonnegative", "", READ),
        ("", "linearity 1 3", READ),
        ("with nonnegative variables", "", "nonnegative"),
        ("# nonnegative", "", "nonnegative"),
        ("note the linearity 1 2", "", "linearity"),
        ("", "maxdepth 1", "maxdepth"),
        ("", "truncate\nmaximize 0 1 1 1", "truncate"),
    ],
)
def test_lrs(lrs, tmp_path, before, after, named):
    for seed in SEEDS:
        A, b, *_ = drawn(seed)
        matrix = f"begin\n6 {D + 1} integer\n{lines(b, -A)}\nend"
        (file := tmp_path / "in.ine").write_text(f"title\n{before}\n{matrix}\n{after}\n")
        printed = subprocess.run(["lrs", file], capture_output=True, text=True, check=True).stdout
        expected = of_rows(*read_result(re.sub(r"(?m)^ *V#.*", "", printed)))
        check(lambda file=file: read(file), expected, named)


@pytest.mark.parametrize(
    ("start", "added", "named"),
    [
        ("constraints", "nonnegative", READ),
        ("constraints", "inhom_equations 1\n{u} -1", READ),
        ("constraints", "constraints 1 symbolic\n2 >= 3x[1] - x[2];", READ),
        ("constraints", "signs\n1 0 -1", "signs"),
        ("constraints", "strict_inequalities 1\n{u}", "strict_inequalities"),
        ("equations", "", READ),
        ("equations", "inequalities 0", READ),
        ("equations", "inhom_inequalities 1\n{u} 9", READ),
        ("vertices", "cone 1\n{u}", READ),
        ("vertices", "subspace 1\n{u}", READ),
        ("vertices", "inequalities 1\n{u}", "inequalities"),
        ("cone", "grading\n{u}", READ),
        ("cone", "grading\nunit_vector 2", READ),
        ("cone", "grading sparse 1:1 3:2;", READ),
        ("cone", "total_degree", READ),
        ("cone", "lattice 1\n{u}", "lattice"),
    ],
)
def test_normaliz(normaliz, tmp_path, start, added, named):
    for seed in SEEDS:
        A, b, points, u, v = drawn(seed)
        block = {
            "constraints": f"inhom_inequalities 6\n{lines(-A, b)}",
            "equations": f"inhom_equations 1\n{one(v)} -4",
            "vertices": f"vertices 7\n{lines(points, [2] * 7)}",
            "cone": f"cone 7\n{lines(1 + abs(points))}",
        }[start]
        text = f"amb_space {D}\n{block}\n{added.format(u=one(u))}\nExtremeRays\n"
        (file := tmp_path / "a.in").write_text(text)
        subprocess.run([normaliz, "-x=1", tmp_path / "a"], check=True, capture_output=True)
        report = (tmp_path / "a.out").read_text()

        def listed(heading, report=report):
            found = re.search(rf"\d+ {heading}:\n((?: .*\n)*)", report)
            rows = [[*map(int, row.split())] for row in found[1].splitlines()] if found else []
            return [[row[D] if len(row) > D else 0, *row[:D]] for row in rows]

        generators = listed("vertices of polyhedron") + listed("extreme rays.*")
        expected = of_rows(generators, listed("basis elements of maximal subspace"))
        check(lambda file=file: read(file), expected, named)


@pytest.mark.thorough
def test_polymake(polymake, tmp_path, monkeypatch):
    texts = []
    for seed in SEEDS:
        A, b, points, u, v = drawn(seed)
        H, V = f"INEQUALITIES\n{lines(b, -A)}\n", f"POINTS\n{lines([1] * 7, points)}\n"
        texts += [H, V, f"{H}\nEQUATIONS\n0 {one(u)}\n", f"{H}({D + 1}) (0 1) (2 -7)\n"]
        texts += [f"{V}0 {one(u)}\n", f"{V}2 {one(9 * v)}\n", f"{V}\nINPUT_LINEALITY\n0 {one(u)}\n"]
        texts += [f"_application polytope\n\nDESCRIPTION\n1 2 3\n\n{V}# 1 9 9 9\n1 0.5 7 1/3\n"]
    files = [tmp_path / f"{k}.poly" for k in range(len(texts))]
    for file, text in zip(files, texts):
        file.write_text(text)
    ours = [*map(read, files)]  # polymake rewrites the files that it loads
    (script := tmp_path / "print.pl").write_text(
        'use application "polytope"; for (@ARGV) { my $p = load("$_");'
        ' print dense($p->VERTICES), "|", dense($p->LINEALITY_SPACE), ";" }'
    )
    monkeypatch.setenv("POLYMAKE_USER_DIR", str(tmp_path / "settings"))
    command = [polymake, "--script", script, *files]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    for P, answer, text in zip(ours, printed.split(";")[:-1], texts, strict=True):
        parts = (part.splitlines() for part in answer.split("|"))
        assert of_rows(*([[*map(Fraction, x.split())] for x in part] for part in parts)) == P, text


@pytest.mark.parametrize(
    "layout",
    [
        "3\n7\n{rows}\n",
        "7 points\n3\n{rows}\n",
        "3 rbox 9 9\n7\n{rows} and 1 2 3\n",
        "3\n7\n{wrapped}\n",
    ],
)
def test_qhull(qconvex, tmp_path, layout):
    for seed in SEEDS:
        points = drawn(seed)[2]
        text = layout.format(rows=lines(points), wrapped=lines(points.reshape(3, 7)))
        (file := tmp_path / "a.qhull").write_text(text)
        printed = subprocess.run([qconvex, "p"], input=text, capture_output=True, text=True).stdout
        expected = Polyhedron.from_generators([x.split() for x in printed.splitlines()[2:]])
        check(lambda file=file: read(file), expected, READ)


def in_words(a, names):
    return " ".join(f"{x:+}{name}" for x, name in zip(a, names))


PANDA_NAMES = [
    ("x1", "x2", "x3"),
    ("p0|x", "p1|x", "p0|xy"),
    ("p(0,0)", "p(1)", "p(-1|a=0)"),
    ("P[0][1]", "P{a+b}", "q'"),
    ("e1", "e2", "E"),
    ("e", "comment", "comment2"),
]


@pytest.mark.parametrize("names", PANDA_NAMES)
@pytest.mark.parametrize("seed", SEEDS)
def test_panda_and_porta(tmp_path, names, seed):
    A, b, _, u, _ = drawn(seed)
    rows = "\n".join(f"{in_words(a, names)} <= {x}" for a, x in zip(A, b))
    P, row = Polyhedron.from_inequalities(A, b), in_words(u, names)
    below, above = (Polyhedron.from_inequalities([side * u], [side]) for side in (1, -1))
    swapped = Polyhedron.from_inequalities([u, u[[1, 0, 2]]], [1, 1])
    for added, expected, named in [
        (f"{row} >= 1", P & above, READ),
        (f"1 >= {row.replace(' ', '')}", P & below, READ),
        (f"{names[1]} <= 0", P & Polyhedron.box(-inf, [inf, 0, inf]), READ),
        (f"( 7) {row} == 1", P & above & below, READ),
        (f"Equations:\n{row} = 1", P & above & below, READ),
        (f"Equalities:\n{row} = 1", P & above & below, "Equalities"),
        (
            f"Maps\n{names[1]} {names[0]} {names[2]}\nReduced Inequalities\n{row} <= 1",
            P & swapped,
            READ,
        ),
        (f"COMMENT one more\n{row} <= 1", P & below, "COMMENT"),
        ("ELIMINATION_ORDER\n1 0 0", P.project([1, 2]), "ELIMINATION_ORDER"),
        ("LOWER_BOUNDS\n0 0 0", P & Polyhedron.box([0] * D, inf), "LOWER_BOUNDS"),
    ]:
        text = f"DIM = {D}\nNames\n{' '.join(names)}\nINEQUALITIES_SECTION\n{rows}\n{added}\nEND\n"
        (file := tmp_path / "a").write_text(text)
        check(lambda file=file: read(file), expected, named)


@pytest.mark.parametrize("seed", SEEDS)
def test_latte_and_tables(tmp_path, seed):
    A, b, points, u, _ = drawn(seed)
    P, latte = Polyhedron.from_inequalities(A, b), f"6 {D + 1}\n{lines(b, -A)}\n"
    marked = f"x y z kind\n{lines(points, ['point'] * 7)}\n{one(u)} ray\n"
    for name, text, expected, named in [
        ("a", latte + "linearity 1 2", Polyhedron.from_inequalities(A, b, A[1:2], b[1:2]), READ),
        ("a", latte + "nonnegative 2 1 3", P & Polyhedron.box([0, -inf, 0], inf), READ),
        (
            "a.vrep.latte",
            f"7 4\n{lines([2] * 7, points)}",
            of_rows(np.c_[[2] * 7, points].tolist()),
            READ,
        ),
        ("a.txt", f"half-spaces\n{lines(A, b)}", P, "half-spaces"),
        ("a.txt", marked, Polyhedron.from_generators(points, [u]), "column 4"),
    ]:
        (file := tmp_path / name).write_text(text)
        check(lambda file=file: read(file), expected, named)


@pytest.mark.parametrize("seed", SEEDS)
def test_mat_of_cobra_gurobi_and_generators(tmp_path, seed):
    A, b, points, u, v = drawn(seed)
    rng, box, bounds = (
        random.Random(seed),
        Polyhedron.box(-9 * u, 9 * v),
        {"lb": -9 * u, "ub": 9 * v},
    )
    signs = np.array([0, *rng.choices([1, 1, -1], k=5)])
    b = np.where(signs, signs * b, 0)
    P = box & Polyhedron.from_inequalities(A * signs[:, None], b * signs, A[:1], b[:1])
    letters, symbols = ("".join(marks[x] for x in signs) for marks in ("ELG", "=<>"))
    flux, cobra = (
        box & Polyhedron.from_inequalities([[0] * D], [0], A[:1], [0]),
        {"S": A[:1], "b": 0},
    )
    slab = Polyhedron.from_inequalities([u, -u], [1, 1])
    cone, marks = Polyhedron.from_generators(points[:5], points[5:]), [1] * 5 + [0] * 2
    for variables, expected, named in [
        (cobra | bounds, flux, READ),
        ({"S": A, "b": b, "csense": [*letters]} | bounds, P, READ),
        ({"A": A, "b": b, "csense": letters} | bounds, P, READ),
        (cobra | bounds | {"C": A[1:], "d": b[1:], "dsense": letters[1:]}, P, READ),
        ({"A": A, "rhs": b, "sense": symbols} | bounds, P, READ),
        ({"A": A, "rhs": b, "sense": symbols, "ub": 9 * v}, P & Polyhedron.box(0, 9 * v), READ),
        ({"A": A, "b": b, "relations": symbols} | bounds, P, "relations"),
        ({"A": A, "rhs": b, "sense": symbols, "vtype": "CIB"} | bounds, "no set", "vtype"),
        ({"A": [u], "b": 1, "ctype": "D"} | bounds, box & slab, READ),
        ({"N": A[:1]} | bounds, flux, "N may hold"),
        ({"V": points, "type": marks}, cone, READ),
        ({"V": points.T, "type": marks}, cone, READ),
        ({"V": points.T, "is_ray": [1 - x for x in marks]}, cone, "is_ray"),
        ({"V": points[:D]}, Polyhedron.from_generators(points[:D]), "each row"),
    ]:
        savemat(file := tmp_path / "a.mat", rng.choice([variables, {"model": variables}]))
        check(lambda file=file: read(file), expected, named)


def test_mat_of_glpk(octave, tmp_path):
    """Octave's `glpk` finds the greatest value in some directions, and saves its arguments.

    The sense D is left out, since Octave 7 fails on it.
    """
    script, directions = "", np.random.default_rng(0).integers(-3, 4, (8, D))
    for seed in range(12):
        A, b, _, u, v = drawn(seed)
        rng = random.Random(seed)
        ctype = rng.choice("SU") + "".join(rng.choices("UULF", k=5))
        b = [-x if letter == "L" else x * (letter != "S") for x, letter in zip(b, ctype)]
        script += f"""
            A = [{lines(A)}]; b = [{one(b)}]'; ub = [{one(v)}]'; lb = [{one(-u) * (seed % 3 > 0)}]';
            ctype = "{ctype}"{"'" * (seed % 2)}; vartype = "CCC"; sense = -1;
            save {rng.choice(["-text", "-v7"])} {seed}.mat A b lb ub ctype vartype sense
            for c = [{lines(directions)}]'
                [~, best] = glpk(c, A, b, lb, ub, ctype, vartype, sense); printf("%.15g ", best);
            end
        """
    command = [octave, "--norc", "-H", "--eval", script]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    for seed, values in enumerate(np.array(printed.split(), float).reshape(12, -1)):
        file, expected = tmp_path / f"{seed}.mat", pytest.approx(values.tolist())
        check(lambda file=file: read(file).support(directions).tolist(), expected, READ)


LP_NAMES = ["bound", "bounds", "gen", "general", "bin", "int", "st", "end", "sos", "free", "max"]


@pytest.mark.parametrize("name", [*LP_NAMES, "x(1,a)", "x.y", "X1"])
def test_lp(glpsol, tmp_path, name):
    for seed in range(8):
        A, b, _, u, v = drawn(seed)
        rng = random.Random(seed)
        names = rng.sample([name, "x1", "x2"], D)

        def form(a, rng=rng, names=names):
            terms = [f"{'-+'[int(x >= 0)]} {abs(x)} {each}" for x, each in zip(a, names)]
            text = rng.choice([" ", "\n "]).join(terms).replace(" 1 ", " ")
            return text.removeprefix("+ ")

        comments = ["", "\\*** rows", "\\ *** done ***\\", "\\* old *\\ c: x1 <= 0"]
        rows = [f" {rng.choice(['', f'c{i}: '])}{form(a)} <= {b[i]}" for i, a in enumerate(A)]
        rows = [f"{row}\n{rng.choice(comments)}" for row in rows]
        bounds = [rng.choice([f" {x} <= {k}", f" -1 <= {x} <= {k}"]) for x, k in zip(names, v)]
        objective = rng.choice(["", "obj: "]) + rng.choice([form(u), name])
        parts = ["Maximize", f" {objective}", "Subject To", *rows, "Bounds", *bounds, "End\n"]
        (file := tmp_path / "a.lp").write_text("\n".join(parts))
        command = [glpsol, "--lp", file, "-o", report := tmp_path / "report"]
        subprocess.run(command, check=True, capture_output=True)
        expected = float(re.search(r"OPTIMAL\nObjective: .* = (\S+)", report.read_text())[1])
        check(lambda file=file: lp.solve(lp.read(file)).fun, pytest.approx(expected), READ)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("ROWS", "OBJSENSE\n MAX\nROWS", READ),
        (" L r0", " G r0", READ),
        (" L r0", " N r0", READ),
        ("BOUNDS", " rhs cost 5\nBOUNDS", READ),
        ("BOUNDS", "RANGES\n range r1 2\nBOUNDS", READ),
        ("ENDATA", " LO bound x0 -1\nENDATA", READ),
        ("ENDATA", " FX bound x3 1\nENDATA", READ),
        ("ENDATA", " BV bound x3\nENDATA", "BV"),
        ("ENDATA", " SC bound x3 1\nENDATA", "SC"),
        ("ENDATA", "QUADOBJ\n x0 x0 9\nENDATA", "QUADOBJ"),
    ],
)
def test_mps(tmp_path, old, new, named):
    for seed in SEEDS:
        A, b, _, u, v = drawn(seed)
        parts = ["NAME a", "ROWS", " N cost", *(f" L r{i}" for i in range(6)), "COLUMNS"]
        for j in range(D):
            parts += [
                f" x{j} cost {(-1) ** j * u[j]}",
                *(f" x{j} r{i} {A[i, j]}" for i in range(6)),
            ]
        parts += [" x3 cost 1", " x3 r0 -9", "RHS", *(f" rhs r{i} {b[i]}" for i in range(6))]
        parts += ["BOUNDS", *(f" UP bound x{j} {v[j]}" for j in range(D)), "ENDATA\n"]
        (file := tmp_path / "a.mps").write_text("\n".join(parts).replace(old, new))
        peer = highspy.Highs()
        peer.setOptionValue("output_flag", False)
        assert peer.readModel(str(file)) != highspy.HighsStatus.kError
        peer.run()
        is_optimal = peer.getModelStatus() == highspy.HighsModelStatus.kOptimal
        expected = pytest.approx(peer.getObjectiveValue()) if is_optimal else None
        check(lambda file=file: lp.solve(lp.read(file)).fun, expected, named)
