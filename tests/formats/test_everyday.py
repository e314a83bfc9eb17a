"""Small files of the kinds that people have brought, each saved in several ways."""

import pytest

from pylrs import Polyhedron, lp, read

WAYS = {
    "as it is": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r").encode("utf-16"),
    "upper": lambda text: text.upper().encode(),
    "lower": lambda text: text.lower().encode(),
}
SETS = """equations_ignored.mat function_handle.mat points_as_rows.mat unused_variable.mat
    panda_end_after_each_section.panda panda_inequality_section.panda normaliz_old_syntax.in"""

pytestmark = pytest.mark.filterwarnings("ignore::pylrs.FileWarning")


@pytest.fixture(params=WAYS)
def resaved(request, cases, tmp_path):
    def save(name):
        data = (cases / "everyday" / name).read_bytes()
        is_binary = data.startswith(b"MATLAB")
        (tmp_path / name).write_bytes(data if is_binary else WAYS[request.param](data.decode()))
        return tmp_path / name, (cases / "everyday" / name).with_suffix(".expected")

    return save


@pytest.mark.parametrize("name", SETS.split())
def test_sets(resaved, name):
    file, answer = resaved(name)
    cone = Polyhedron.from_inequalities([[0, -1], [-3, 1]], [0, 0])
    found = read(file, format="mat-rows" if "as_rows" in name else None)
    assert found == (cone if "normaliz" in name else read(answer))


@pytest.mark.parametrize("name", ["pulp_maximize.mps", "star_names.mps", "small.lp"])
def test_programs(resaved, name):
    file, answer = resaved(name)
    result = lp.solve(lp.read(file), exact=True)
    assert [*map(str, [result.status, result.fun, *result.x])] == answer.read_text().split()[1::2]
