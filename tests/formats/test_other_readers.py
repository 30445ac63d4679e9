"""Seven other readers find the written model entry by entry, or refuse the file where the manual says so."""

import string

import numpy as np
import pytest

import linform as lf
from linform.formats._conventions import LP_SECTIONS
from linform.formats._read.codes import SECTIONS
from support.exports import BOUNDS, CROSSED, HUGE, SIDES, differences, problem_for_names, random_problem
from support.files import AWKWARD_NAMES
from support.readers import READERS, RefusedError

pytestmark = [
    pytest.mark.parametrize("reader", READERS),
    pytest.mark.parametrize("format", ["mps", "lp"]),
    pytest.mark.parametrize("portable", [False, True], ids=["default", "portable"]),
]

KEYWORDS = [*" ".join([*LP_SECTIONS, *SECTIONS]).split(), *"free inf nan e1 ee marker range cones constant".split()]
NAMES = [
    *(case(word) for case in (str.lower, str.upper, str.capitalize) for word in KEYWORDS),
    *(name for mark in string.punctuation for name in (mark, f"{mark}a", f"a{mark}", f"e{mark}1")),
    *AWKWARD_NAMES,
    *("n" * length for length in (8, 12, 100, 128, 159, 160, 249, 254, 255)),
    *("é" * length for length in (63, 64, 79)),
]
NAMES = list(dict.fromkeys(NAMES))


def is_plain(name):
    return name.isascii() and len(name) <= 90


def may_refuse(reader, format, lp, names):
    """The manual's table of refusals, for a default file."""
    numbers = np.abs(np.concatenate([lp.lb, lp.ub, lp.row_lb, lp.row_ub]))
    free_row = np.any(np.isinf(lp.row_lb) & np.isinf(lp.row_ub))
    huge_and_free = free_row and np.any((numbers >= 1e20) & np.isfinite(numbers))
    crossed = np.any(np.where(lp.integer, np.ceil(lp.lb) > np.floor(lp.ub), lp.lb > lp.ub))
    plain = all(map(is_plain, names))
    return {
        ("cbc", "mps"): crossed or huge_and_free,
        ("glpk", "mps"): lp.maximize or lp.offset or huge_and_free,
        ("glpk", "lp"): not plain or not len(lp.row_lb) or huge_and_free,
        ("cplex", format): huge_and_free,
        ("xpress", format): crossed,
    }.get((reader, format), False)


@pytest.fixture
def check(tmp_path, reader, format, portable):
    def checker(lp, columns=None, rows=None):
        try:
            found = differences(reader, lp, tmp_path / f"model.{format}", columns, rows, portable)
            # CBC says that it makes up its own names for these. `test_portable.py` compares the values.
            renames = (reader, format, portable) == ("cbc", "lp", False) and not all(map(is_plain, columns or []))
            assert renames or found == []
        except RefusedError:
            assert not portable
            assert may_refuse(reader, format, lp, (columns or []) + (rows or []))

    return checker


@pytest.mark.parametrize("maximize", [False, True])
def test_constants(check, maximize):
    for constant in (2, -5.564642772899111e-07, 1e-300, 3e17):
        check(lf.LP.General([1], [[1]], row_ub=6, lb=0, offset=constant, maximize=maximize))


def test_names(check):
    for variant in range(4):
        check(problem_for_names(len(NAMES), variant), NAMES, NAMES)
    plain = [name for name in NAMES if is_plain(name)]
    for variant in range(4):
        check(problem_for_names(len(plain), variant), plain, plain[::-1])


def test_neighbours_that_spell_a_heading(check):
    names = list(dict.fromkeys("user cuts lazy constraints delayed rows partial integer subject to such that".split()))
    check(lf.LP.General(np.ones(len(names)), np.ones((1, len(names))), 1, 2, 0, 5, True), names)


def test_random_problems(check):
    generator = np.random.default_rng(12)
    for bounds, sides in [(BOUNDS, SIDES), (BOUNDS + CROSSED, SIDES + CROSSED), (BOUNDS + HUGE, SIDES + HUGE[:2])] * 4:
        check(random_problem(generator, bounds, sides))
    for _ in range(4):
        lp = random_problem(generator)
        check(lp, [f"é{column}" for column in range(len(lp.c))])
