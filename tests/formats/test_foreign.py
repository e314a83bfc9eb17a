import random
import re
import subprocess
import warnings

import pytest

from compare.peers import read_result
from pylrs import FileWarning, InputError, Polyhedron, lp, read
from pylrs.formats import mps, parse_bytes
from pylrs.formats.recognition import FORMATS
from pylrs.geometry.representation import Representation

WEDGE = Polyhedron.from_generators([[0, 0], ["3/2", 0]], [[1, 1]])
SAMPLES = {
    "a.poi": "DIM=2\nCOMMENT\n2\nCONV_SECTION\n( 1) 0 0\n( 2) 3/2 0\nCONE_SECTION\n1 1\nEND\n",
    "a.ieq": "DIM=2\nVALID\n0 0\nINEQUALITIES_SECTION\n(1) x2 => 0\n-x1+ x2<=0\nx1 =< 3/2+x2\nEND",
    "named": "Names:\np q\nInequalities:\nq >= 0\np -q >= 0\n2p -2q <= 3\n",
    "bare": "Inequalities\n0 -1 0\n-1 1 <= 0\n2 -2 -3\n",
    "rays": "Vertices:\n0 0\n3/2 0\nRays:\n1 1\n",
    "qhalf": "2 1\n1 0.5\n3\n3\n0 -1 0\n-1 1 0 2 -2 -3 # a comment 7\n",
    "v.in": "/* 1 */ amb_space 2\nvertices 2\n0 0 1\n3 0 2\ncone 1\n1 1\nSupportHyperplanes\n",
    "h.in": "amb_space 2\ninequalities 1 0 1\nconstraints 2 symbolic x[1]>=x[2];\n2x[1]-2x[2]<=3;",
    "ends": "Names:\np q\nEND\nINEQUALITY_SECTION\nq >= 0\np -q >= 0\n2p -2q <= 3\nEND\n",
    "old": "2\n3\n0 0 1\n3 0 2\nvertices\n1\n2\n1 1\nintegral_closure\n",
    "polymake": "_type Polytope<Rational>\n\nPOINTS\n(3) (0 1)\n2 3 0\n0 1 1\n\nN_POINTS\n3\n",
    "facets": "FACETS\n0 0 1\n0 1 -1\n3 -2 2\n\nAFFINE_HULL\n\n",
    "bars": "Names\np(0|-1) e\nInequalities\ne >= 0\np(0|-1) -e >= 0\n-2e+2p(0|-1) <= 3\n",
    "wrapped": "2 3\n0 1 -1 3\n-2 2\nnonnegative\n1 2\n",
    "struct": "# name: P\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 3\n"
    "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n-1 1\n1 -1\n"
    "# name: b\n# type: range\n# base, limit, increment\n0 2 1.5\n"
    "# name: lb\n# type: matrix\n# rows: 1\n# columns: 2\n-Inf 0\n",
    "latte": "2 3\n0 1 -1\n3 -2 2\nnonnegative 1 2\n",
    "a.mat": "# name: V\n# type: matrix\n# rows: 2\n# columns: 2\n0 1.5\n0 0\n\n"
    "# name: R\n# type: matrix\n# rows: 2\n# columns: 4\n0 1 1.5 1\n0 1 0 1\n",
}


def meant(text, name="", format=None):
    return Polyhedron(Representation(parse_bytes(text.encode(), name, format)))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_is_told_by_its_content(name):
    assert meant(SAMPLES[name]) == WEDGE
    saved = SAMPLES[name].replace("\n", " \r\n").encode("utf-16")
    assert parse_bytes(saved, name).rows == parse_bytes(SAMPLES[name].encode()).rows


@pytest.mark.filterwarnings("error")
def test_the_public_samples(cases):
    answers = sorted((cases / "foreign").glob("*.expected"))
    assert len(answers) == 12
    for answer in answers:
        (file,) = set(answer.parent.glob(f"{answer.stem}.*")) - {answer}
        assert read(file) == read(answer), file.name


@pytest.mark.filterwarnings("error")
def test_the_files_that_users_reported(cases):
    files = [x for x in (cases / "reported").iterdir() if x.suffix not in (".expected", ".py")]
    assert len(files) >= 11
    for file in files:
        answer = file.with_suffix(".expected")
        if file.suffix == ".lp":
            assert lp.solve(lp.read(file)).fun == int(answer.read_text()), file.name
        elif "begin" in answer.read_text():
            assert read(file) == read(answer), file.name
        else:
            with pytest.warns(FileWarning, match="each column.*each row"):
                read(file)


@pytest.mark.parametrize(
    "text",
    [
        "DIM=1\nINEQUALITIES_SECTION\nx1 <= 1\nx1 == 0\nx1 <= 2\nEND",
        "amb_space 1\ninhom_inequalities 1\n-1 1\nequations 1\n1\ninhom_inequalities 1\n-1 2",
        "3 2\n1 -1\n0 -1\n2 -1\nlinearity 1 2\n",
    ],
)
def test_rows_keep_the_order_of_the_file(text):
    given = parse_bytes(text.encode())
    assert ([row[0] for row in given.rows], given.linearity) == ([1, 0, 2], {1})


def test_a_file_that_fits_two_formats_says_so():
    triangle = "3 3\n1 0 0\n1 2 0\n1 0 2\n"
    with pytest.raises(InputError, match=r"LattE.*Qhull.*--format"):
        meant(triangle)
    assert [meant(triangle, format=f).ambient_dim for f in ("latte-v", "qhull", "qhalf")] == [
        2,
        3,
        2,
    ]
    with pytest.warns(FileWarning, match="Qhull's counts"):
        assert len(meant("2 3\n0 0\n4 0\n0 1\n").vertices) == 4
    assert meant("2 rbox 3 D2\n3\n0 0\n4 0\n0 1\n").volume == 2


def test_polymake_is_told_from_panda_and_from_a_table():
    rows = "INEQUALITIES\n0 1 0\n0 0 1\n6 -2 -3\n"
    with pytest.raises(InputError, match=r"polymake.*PANDA.*--format"):
        meant(rows)
    assert meant(rows, "a.poly") == meant(rows, format="polymake")
    assert meant(rows, "a.poly").volume == 3
    assert meant(rows, "a.panda") == meant(rows.title()) == meant(rows, format="panda")
    assert meant(rows, "a.panda").is_empty  # Its second row says 1 <= 0.
    with pytest.warns(FileWarning, match="read as polymake's"):
        assert meant("POINTS\n1 0 0\n1 4 0\n1 1 3\n").volume == 6
    with pytest.warns(FileWarning, match="read as a table"):
        assert meant("VERTICES\n0 0\n4 0\n1 3\n").volume == 6
    with warnings.catch_warnings(action="error"):
        assert meant("Points\n1 0\n0 1\n1 1\n").ambient_dim == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"POINTS":[["1","0"]],"_type":"polytope","_ns":{"polymake":[]}}', "XML and JSON"),
        ("_type Cone<Rational>\n\nFACETS\n1 0\n", "'Cone<Rational>' is no polytope"),
        ("_application polytope\n\nPOINTS\n0 1\n", "no point"),
        ("FACETS\n1 0\n1 0 1\n", "line 3: expected 2 numbers"),
        ("FACETS\n(2) (2 1)\n", "line 2: the index"),
        ("Names\nx y\nEqualities\nx+y = 1\nInequalities\nx <= 1\n", "line 4: '=' cannot be"),
        ("Names\nx y\nMaps\ny x\nBounds\nInequalities\nx <= 1\n", "line 5: 'Bounds' is no map"),
        ("amb_space 2\ncone 1\n1 1\nlattice 1\n1 0\n", "Normaliz's 'lattice'"),
        ("amb_space 2\ncone 1\n1 1\ninequalities 1\n1 0\n", "either generators or constraints"),
        ("amb_space 2\nconstraints 1 symbolic\nx[1] < 1;\n", "exactly one of"),
        ("Names\na b\nMaps\na+b b\nReduced Vertices\n0 1\n", "PANDA's Reduced"),
        ("DIM = 2\nCONV_SECTION\n0 0\n", "cut short"),
        ("DIM = 2\nINEQUALITIES_SECTION\nx3 <= 1\nEND", "line 3: 'x3' is not one of the 2"),
        ("x,y\n,0\n1,1\n2,0\n0,2\n", "line 2: column 1 is empty"),
        ("x y\n" + "1e99999 1e-99999\n" * 40, "the limit is 1,000,000"),
        (
            SAMPLES["a.mat"].replace("0 1.5\n0 0", "1 1.5\n0 0").replace("0 1 1.5", "1 1 1.5"),
            "ambiguous",
        ),
    ],
)
def test_what_cannot_be_read_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        meant(text)


def test_a_table_with_totals_or_columns_out_of_order_gets_a_warning():
    with pytest.warns(FileWarning) as caught:
        assert meant("name,y,x\na,0,0\nb,2,0\nc,0,1\nTotal,2,1\n").volume == 1
    assert "'Total' is left out" in str(caught[0].message)
    for heading in ("z,y,x", "id,z,y,x"):
        with pytest.warns(FileWarning) as caught:
            meant(f"{heading}\n{heading.translate(str.maketrans('idzyx', '11123'))}\n")
        assert "not by name" in str(caught[-1].message)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2\n2\n1 0\n1 3\nlattice_ideal\n", "line 5: .*Normaliz.*'lattice_ideal' is unexplained"),
        ("2\n2\n1 0\n1 3\ncone\n1\n2\n1 1\nsigns\n", "type 'signs'"),
        ("2\n3\n0 0 4 0\n0 1 last 7\n", "'last' is unexplained"),
        ("4\n3\n1 -1 0\n1 0 -1\n0 1 0\n0 0 1\n", "LattE.*Qhull"),
        ("4 3\n1 -1 0 1 0 -1\n0 1 0\n0 0 1/2\n", "LattE.*Qhull"),
        ("3 3\n1 -1 0\n1 0 -1\nlinearity 1 1\n", "LattE's header promises"),
        ("Equalities:\nx = 1\nNames\nx\nInequalities\nx <= 2\n", "line 2: expected the heading"),
        ("DIM=1\nVALID\n0\nx1 <= 1\nINEQUALITIES_SECTION\nx1 >= 0\nEND", "line 4: expected"),
        ("DIM=1\nCONV_SECTION\n0\nEND\nDIM=1\nCONV_SECTION\n1\nEND", "a second DIM"),
    ],
)
def test_a_guess_accounts_for_every_word(text, cause):
    with pytest.raises(InputError, match=cause):
        meant(text)


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("DIM=1\nLOWER_BOUNDS\n0\nINEQUALITIES_SECTION\nx1 <= 1\nEND", "LOWER_BOUNDS is ignored"),
        ("linearity 1 1\nlinearity 1 2\nbegin\n2 2 integer\n0 1\n1 -1\nend", "only the last"),
        ("a convex hull\nbegin\n1 2 integer\n1 1\nend", "line 1: the word hull is skipped"),
        (
            "inequalities of a segment\n1 1\n1 -1\n",
            "line 1: each row of a table is read as a point",
        ),
        ("POINTS\n1 0\n\nFACETS\n0 1\n", "from POINTS, without FACETS"),
        ("x,remarks,y\n0,,0\n1,,2\n", "'remarks' is empty"),
    ],
)
def test_what_is_left_out_is_named(text, what):
    with pytest.warns(FileWarning, match=what):
        meant(text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "x,,y,\n0,,0,\n1,,2,\n",
        ";0;;0\n;1;;2\n",
        "V-representation\nbegin\n2 3 real\n1 0 0\n1 1 2\nend\nhull\n",
        "DIM=2\nCONV_SECTION\n0 0\n1 2\nEND\n\nstrong validity table :\n1 | *. : 1\n",
    ],
)
def test_what_says_nothing_is_skipped(text):
    assert meant(text).vertices.tolist() == [[0, 0], [1, 2]]


SQUARE = "H-representation\nbegin\n5 3 integer\n1 1 0\n1 -1 0\n1 0 1\n1 0 -1\n5 1 1\nend\n"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        *[
            (x, "")
            for x in (
                "Nonnegative",
                "nonnegative",
                "Hull",
                "Project 1",
                "Linearity 1 1",
                "Volume 2",
            )
        ],
        *[(x, "") for x in ("maxoutput 1", "redund 0 0", "linearity 1 1", "digits 50")],
        *[
            ("", x)
            for x in ("nonnegative", "equality 1 1", "linearity 1 1", "Maxoutput 1", "printslack")
        ],
        *[("", f"redund{x}") for x in ("", " 1 0", " 5 0", " 0 3", " 2 9", "_list 0", "_list 1 5")],
        *[
            ("", x)
            for x in ("maximize 0 1 1", "maximize 0 1 1\nmaxoutput 1", "incidence", "dualperturb")
        ],
    ],
)
def test_each_option_matches_lrs_or_warns(cli, lrs, tmp_path, before, after):
    (file := tmp_path / "in.ine").write_text(f"{before}\n{SQUARE}{after}\n")
    subprocess.run(["lrs", file, tmp_path / "theirs"], capture_output=True, check=True)
    with warnings.catch_warnings(action="always"):
        status, _, error = cli("convert", file, tmp_path / "ours")
    assert status == 0
    with warnings.catch_warnings(action="ignore"):
        ours = parse_bytes((tmp_path / "ours").read_bytes())
    text = re.sub(r"(?m)^ *(slack|V#).*", "", (tmp_path / "theirs").read_text())
    theirs = [tuple(row) for rows in read_result(text) for row in rows]
    assert sorted(ours.rows) == sorted(theirs) or "lrs would" in error


def test_lponly_and_objectives(cli, tmp_path):
    (file := tmp_path / "in").write_text(f"{SQUARE}maximize 0 1 2\nlponly\n")
    assert "value       3\nx           1 1\n" in cli("convert", file)[1]
    file.write_text("V-representation\nbegin\n2 2 integer\n1 0\n1 1\nend\nmaximize 0 1\n")
    assert "maximize" not in cli("convert", file)[1]


def test_convert_writes_porta(cli, tmp_path):
    (tmp_path / "a.csv").write_text("1,1\n3,1\n1,2\n")
    assert cli("convert", tmp_path / "a.csv", tmp_path / "a.ieq")[0] == 0
    assert "+x1+2x2 <= 5" in (tmp_path / "a.ieq").read_text()
    assert cli("convert", tmp_path / "a.ieq", tmp_path / "a.poi")[0] == 0
    assert read(tmp_path / "a.poi") == read(tmp_path / "a.csv")
    assert cli("convert", tmp_path / "a.csv", tmp_path / "b.poi")[0] == 2


@pytest.mark.filterwarnings("ignore::pylrs.FileWarning")
@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_rows_or_an_input_error(name):
    rng, text, outcomes = random.Random(0), SAMPLES[name], set()
    pieces = [*"0-/ \n=;(x", "", "1e9", "99999999999", "END", "DIM=1", "nonnegative", "\u0663"]
    for _ in range(400):
        at = rng.randrange(len(text))
        data = (text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 5]) :]).encode()
        try:
            given = parse_bytes(data, format=rng.choice([None] * 20 + [*FORMATS]))
            outcomes.add(all(len(row) == given.columns > 1 for row in given.rows))
        except InputError:
            outcomes.add("refused")
        with pytest.raises(InputError):
            mps.read_mps(data.decode(), relax=False)
    assert outcomes == {True, "refused"}
