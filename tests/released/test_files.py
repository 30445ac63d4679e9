"""Files that a release wrote still open whole. `files/VERSION` holds `problem()` as that format version has it."""

import math
from pathlib import Path

import numpy as np
import pytest

import linform as lf
from linform import formats
from support.files import read_noting, structure

FILES = Path(__file__).parent / "files"
COLUMNS = ["oak chairs", "x[1,2]", "end", "1st", "café", "e8cats", "MARKER", "constant"]
ROWS = ["wood", "a range", "rounded range", "NAME", "empty"]
# The spellings of each format version.
BLANKS = {"oak chairs": "oak_chairs", "a range": "a_range", "rounded range": "rounded_range"}
ESCAPED = {"1.mps": BLANKS | {"NAME": "_NAME"}, "1.lp": BLANKS | {"x[1,2]": "x(1,2)", "end": "_end", "1st": "_1st"}}
ESCAPED |= {"2.mps": ESCAPED["1.mps"] | {"MARKER": "_MARKER"}, "2.lp": ESCAPED["1.lp"] | {"e8cats": "_e8cats"}}


def problem():
    """Needs each kind of `linform:` comment: a range, one that rounding would shift, a huge bound, a constant."""
    inf = math.inf
    rows = [
        [3, 1, 0, 0, 0, 0, 1, 0],
        [0, 1, 1, -1, 0, 0, 0, 0],
        [0, 0, 0, 0.1, 1e-12, 1, 0, 0],
        [1, 0, 0, 0, 0, 0, 0, 1],
    ]
    return lf.LP.General(
        c=[2, 1 / 3, -1, 0, 0.1, 3, 1, 5],
        A=np.array([*rows, [0] * 8]),
        row_lb=[-inf, 1, -0.1, 4, -inf],
        row_ub=[10, 5, 0.2, 4, 0],
        lb=[0, -inf, -2, -inf, 0, 0, 0, 1],
        ub=[inf, 4, 1e25, inf, 1, 7, 1, 1],
        integer=[True, False, False, False, False, True, True, False],
        offset=7.25,
        maximize=True,
    )


@pytest.mark.parametrize("path", sorted(FILES.glob("*/exact.*")), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_file_gives_the_same_numbers_and_names(path):
    read, written = formats.read(path), problem()
    for field in ("c", "row_lb", "row_ub", "lb", "ub", "integer", "offset", "maximize"):
        assert np.array_equal(getattr(read, field), getattr(written, field)), field
    assert np.array_equal(read.A.toarray(), written.A.toarray())
    escaped = ESCAPED[path.parent.name + path.suffix]
    assert [*read.column_names, *read.row_names] == [escaped.get(name, name) for name in COLUMNS + ROWS]


@pytest.mark.parametrize("path", sorted(FILES.glob("*/constant.*")), ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_column_that_is_named_like_the_constant_stays_a_column(path):
    """The file has min 3 Constant + nancy - 0.1, where Constant is fixed at 1 and nancy >= 2."""
    read = formats.read(path)
    assert (read.column_names[0], read.c.tolist(), read.offset, read.maximize) == ("Constant", [3, 1], -0.1, False)
    assert (read.lb.tolist(), read.ub.tolist(), read.A.toarray().tolist()) == ([1, 0], [1, math.inf], [[0, 1]])


@pytest.mark.parametrize("name", ["exact.lp", "exact.mps"])
def test_the_latest_version_is_what_is_written(tmp_path, name):
    """A change to these bytes needs a new folder, so that the files of this version stay tested."""
    problem().write(tmp_path / name, name="plan", column_names=COLUMNS, row_names=ROWS)
    latest = max(FILES.iterdir(), key=lambda folder: int(folder.name))
    assert (tmp_path / name).read_bytes().splitlines() == (latest / name).read_bytes().splitlines()


def structured_model():
    """Has each further section, and each comment on one: a range that holds zero, an indicator's range, constants."""
    m = lf.Model("lots")
    lot, crates = m.variable("lot", lb=0.1, kind="semicontinuous"), m.variable("S1", lb=2, ub=9, kind="semi-integer")
    spare, z = m.variable("spare", lb=-1, ub=5, kind="semicontinuous"), m.variable("z", kind="binary")
    m.add(lot + crates + spare <= 12, name="cap")
    m.add(lf.implies(1 - z, lf.between(1, lot - spare, 3)), name="idle")
    m.add(lf.implies(z, crates == 4), name="busy")
    m.add(lf.sos1([lot, spare]), name="one")
    m.add(lf.sos2([lot, crates, spare], weights=[30, 1 / 3, 20]), name="two")
    m.maximize(lot + 2 * crates + 7)
    m.then_minimize(spare - 0.5, tolerance=0.01)
    return m


@pytest.mark.parametrize(
    "path", sorted(FILES.glob("*/structure.*")), ids=lambda path: f"{path.parent.name}/{path.name}"
)
def test_a_file_gives_the_same_structure_and_objectives(path):
    lp, messages = read_noting(path)
    assert (lp.column_names, lp.integer.tolist()) == (("lot", "_S1", "spare", "z"), [False, True, False, True])
    assert structure(lp) == {
        "lot": (0.1, math.inf),
        "_S1": (2, 9),
        "spare": (-1, 5),
        "idle": ("z", 0, 1, {"lot": 1, "spare": -1}, 3),
        "busy": ("z", 1, 4, {"_S1": 1}, 4),
        "one": (1, [("lot", 1), ("spare", 2)]),
        "two": (2, [("_S1", 1 / 3), ("spare", 20), ("lot", 30)]),
    }
    ((columns, values, *rest),) = lp._later
    assert (lp.c.tolist(), lp.offset, lp.maximize, messages) == ([1, 2, 0, 0], 7, True, [])
    assert (columns.tolist(), values.tolist(), rest[:4]) == ([2], [1], [-0.5, False, 0.01, 0])


@pytest.mark.parametrize("name", ["structure.lp", "structure.mps"])
def test_the_latest_version_of_the_structure_is_what_is_written(tmp_path, name):
    structured_model().write(tmp_path / name)
    latest = max(FILES.iterdir(), key=lambda folder: int(folder.name))
    assert (tmp_path / name).read_bytes().splitlines() == (latest / name).read_bytes().splitlines()
