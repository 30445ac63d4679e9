"""Files that a release wrote still open whole. `files/VERSION` holds `problem()` as that format version has it."""

import math
from pathlib import Path

import numpy as np
import pytest

import linform as lf
from linform import formats

FILES = Path(__file__).parent / "files"
COLUMNS = ["oak chairs", "x[1,2]", "end", "1st", "café", "e8cats", "MARKER", "constant"]
ROWS = ["wood", "a range", "rounded range", "NAME", "empty"]
# The spellings of format version 1.
ESCAPED = {
    "mps": {"oak chairs": "oak_chairs", "a range": "a_range", "rounded range": "rounded_range", "NAME": "_NAME"},
    "lp": {"oak chairs": "oak_chairs", "a range": "a_range", "rounded range": "rounded_range"}
    | {"x[1,2]": "x(1,2)", "end": "_end", "1st": "_1st"},
}


def problem():
    """Needs each kind of `linform:` comment: a range, one that rounding would shift, and a huge finite bound."""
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
    escaped = ESCAPED[path.suffix[1:]]
    assert [*read.column_names, *read.row_names] == [escaped.get(name, name) for name in COLUMNS + ROWS]
