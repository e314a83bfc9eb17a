"""LP files, and the corners of MPS. HiGHS and GLPK say what each file means."""

import random
import re
import subprocess

import highspy
import pytest

from compare import lp_problems
from pylrs import FileWarning, InputError, lp
from pylrs.formats.programs import read_program
from pylrs.lp.program import of_model

SHARED = r"""\ A comment
Maximize
 gain: 3x + 2.5 y - z
   + 1e-1 w + 0 e1
Subject To
 first: x + y =< 4
 x - z >= -2
 c(3,a): 2 x + w \ another
   = 3
 y + bin1 < 3.5
Bounds
 -inf <= x <= 2
 z free
 1 <= y
 w <= 10
 e1 = 2
End
"""
STARS = """NAME          STARS
ROWS
 N  *OBJ*
 L  $LIM
COLUMNS
    *X        *OBJ*             -1.0   $LIM               2.0
    Y         *OBJ*             -3.0   $LIM               4.0
RHS
    *RHS*     $LIM              12.0
ENDATA
"""


def solved(text, name="", maximize=None):
    return lp.solve(of_model(read_program(text, name, True, maximize)))


def by_highs(file):
    peer = highspy.Highs()
    peer.setOptionValue("output_flag", False)
    peer.setOptionValue("solve_relaxation", True)
    assert peer.readModel(str(file)) != highspy.HighsStatus.kError
    peer.run()
    is_optimal = peer.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return pytest.approx(peer.getObjectiveValue()) if is_optimal else None


def by_glpk(file):
    report = file.with_name("glpk.txt")
    subprocess.run(
        ["glpsol", "--lp", file, "--nomip", "-o", report], check=True, capture_output=True
    )
    found = re.search(r"Status: +OPTIMAL\nObjective: .* = (\S+)", report.read_text())
    return found and pytest.approx(float(found[1]))


@pytest.mark.filterwarnings("ignore::pylrs.FileWarning")
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("Maximize", "MIN"),
        ("Subject To", "s.t."),
        ("Subject To", "such that"),
        (" z free\n", " z >= -1\n z <= +Infinity\n"),
        (" w <= 10", " w <= -1"),
        ("End", "Generals\n x\nBinaries\n bin1\nEnd"),
        (" 1 <= y\n", "Binary\n y\nEnd\n\\"),
    ],
)
def test_lp_files_mean_what_they_mean_to_highs_and_glpk(glpsol, tmp_path, old, new):
    text = SHARED.replace(old, new)
    (file := tmp_path / "model.lp").write_text(text[: text.index("End") + 4])
    assert by_highs(file) == lp.solve(lp.read(file, relax=True)).fun == by_glpk(file)


@pytest.mark.parametrize("seed", range(8, 38))
def test_what_highs_and_glpk_write(glpsol, tmp_path, seed):
    stated, peer = lp_problems.small(seed), highspy.Highs()
    peer.setOptionValue("output_flag", False)
    for c, (low, high) in zip(stated["c"], stated["bounds"]):
        peer.addCol(c, -1e30 if low is None else low, 1e30 if high is None else high, 0, [], [])
    for kind in ("ub", "eq"):
        for a, b in zip(stated[f"A_{kind}"], stated[f"b_{kind}"]):
            peer.addRow(b if kind == "eq" else -1e30, b, len(a), range(len(a)), a)
    files = [tmp_path / name for name in ("highs.lp", "highs.mps", "glpk.lp")]
    for file in files[:2]:
        peer.writeModel(str(file))
    command = ["glpsol", "--freemps", files[1], "--check", "--wlp", files[2]]
    subprocess.run(command, check=True, capture_output=True)
    expected = lp.solve(**stated)
    for file in files if peer.getNumRow() else files[:2]:
        result = lp.solve(lp.read(file))
        assert (result.status, result.fun) == (expected.status, pytest.approx(expected.fun))


@pytest.mark.parametrize(
    ("body", "value"),
    [
        ("obj: x + x + 7\nst 1 <= x + 1 <= 3", 11),
        ("x\nst\n 3 >= x", 3),
        ("2 bin + end\nst\n bin + end <= 2\nbounds\n bin <= 1", 3),
        ("x[1,2] - -y\nst\n c: x[1,2] <= 1 d: y <= 2", 3),
        ("obj:\nst\n x >= 1", 0),
        ("x\nst\n x == 4", 4),
        ("x\nst\n x <= 4\nLazy Constraints\n x <= 3", 3),
        ("3 x[-1] + x[a+b]\nst\n 2 x[-1] + x[a+b] <= 4", 6),
        ("3 a-b\n\\ LP format - for model browsing\nst\n 2 a-b <= 4", 6),
        ("x + 2\n bin\nSubject To\n x + bin <= 4", 8),
        ("\n st\nSubject To\n st - x <= 4\nBounds -1 <= x <= 1", 5),
        ("2 bin + y\nst\n bin + y <= 4\nBinaries\n bin\n y", 3),
        ("0.1 x + 5\nbounds\n x <= 3", 5.3),
    ],
)
def test_forms_that_only_some_programs_write(body, value):
    assert solved(f"max {body}\nend\n").fun == value


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("End", "", "cut short"),
        ("End", "General\n x\nEnd", "line 18: the section 'General'.*--relax"),
        ("End", "SOS\n s: S1:: x:1 y:2\nEnd", "section 'SOS' is not supported"),
        ("End", "Semi-Continuous\n x\nEnd", "not supported"),
        ("+ 0 e1", "+ [ x^2 ] / 2", "line 4: '\\[' is no part of a linear program"),
        ("=< 4", "<= 4 z", "line 6: a constraint must end with its number"),
        ("=< 4", "<= z", "line 6: expected a number"),
        ("x + y", "x y", "line 6: expected <="),
        ("x + y =< 4", "b = 1 -> x <= 4", "line 6"),
        ("- z\n", "z\n", "line 3: expected a term with its sign"),
        ("1 <= y", "1 <= y >= 0", "a lower and an upper"),
        ("Maximize\n gain:", "max:", "lp_solve"),
        ("\\ A comment", "/* Objective function */", "lp_solve"),
        ("2.5 y", "2,5y", "line 3: ',5y' is neither a number nor a whole name"),
        ("bin1", "x[New York]", "line 10: 'x\\[New' is neither"),
    ],
)
def test_what_is_no_linear_program_is_named(tmp_path, old, new, cause):
    (tmp_path / "m.lp").write_text(SHARED.replace(old, new))
    with pytest.raises(InputError, match=cause):
        lp.read(tmp_path / "m.lp")


@pytest.mark.parametrize(
    ("body", "what"),
    [
        ("x\n\\* constant term = -2 *\\\nst\n x <= 4", "line 2: .* constant term -2"),
        ("3 a-b\nst\n 2 a-b <= 4", "'a-b' is read as two variables"),
        ("bin + x\nst\n bin + x <= 4\nGenerals\nbin\nx", "line 5: 'bin' is taken as a heading"),
        ("x\nst\n x <= 4\nBounds:\n x >= -1", "line 4: 'Bounds:' is taken as a label"),
    ],
)
def test_a_second_reading_of_an_lp_file_is_named(body, what):
    with pytest.warns(FileWarning, match=what):
        solved(f"max {body}\nend\n")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", [STARS, re.sub(" +", " ", STARS)], ids=["fixed", "free"])
def test_only_column_one_makes_a_comment(text):
    assert solved(text).fun == -9
    with pytest.warns(FileWarning, match="line 8: taken as a comment"):
        assert solved(text.replace("RHS\n", "  * the right sides follow\nRHS\n")).fun == -9
    with pytest.warns(FileWarning, match="follows ENDATA"):
        solved(text + "QUADOBJ\n Y Y 1\n")


@pytest.mark.filterwarnings("error")
def test_the_sense_of_pulp_and_of_the_flags(cli, tmp_path):
    with pytest.warns(FileWarning, match="SENSE:Maximize"):
        assert solved("*SENSE:Maximize\n" + STARS).fun == 0
    assert solved("*SENSE:Minimize\n" + STARS).fun == -9
    assert solved("*SENSE:Maximize\nOBJSENSE\n MIN\n" + STARS).fun == -9
    (file := tmp_path / "model").write_text("*SENSE:Maximize\n" + STARS)
    assert "value       -9\n" in cli("lp", file, "--minimize")[1]
    file.write_text("begin\n2 2 integer\n0 1\n3 -1\nend\nminimize 1 2\n")
    assert "value       7\n" in cli("lp", file, "--maximize")[1]


@pytest.mark.filterwarnings("ignore::pylrs.FileWarning")
@pytest.mark.parametrize("text", [SHARED, STARS], ids=["lp", "mps"])
def test_damage_gives_a_program_or_an_input_error(text):
    rng, outcomes = random.Random(0), set()
    pieces = [*"0-+:<=\\*[. \n", "", "1e9999999", "inf", "\nEnd\n", "\nBounds\n", " free", "\u0663"]
    for _ in range(1500):
        at = rng.randrange(len(text))
        damaged = text[:at] + rng.choice(pieces) + text[at + rng.choice([0, 1, 5]) :]
        try:
            program = of_model(read_program(damaged, "", True, None))
            outcomes.add(len(program.c) == len(program.lower) == len(program.names))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}
