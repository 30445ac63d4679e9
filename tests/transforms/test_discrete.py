"""Nothing drops discrete structure silently, and the bounds that rows imply are safe."""

from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from linform.transforms._charnes_cooper import Fraction as Ratio
from linform.transforms._charnes_cooper import homogenise
from linform.transforms._convert import convert
from linform.transforms._discrete.lowering import lower_discrete
from linform.transforms._discrete.propagation import implied_bounds
from linform.transforms._discrete.structure import Sets, stated, with_discrete
from linform.transforms._rewrites.fix_columns import fix_columns
from linform.transforms._rewrites.scale import scale

INF = np.inf
PLAIN = lf.LP.General(
    [1, 1, 1], [[1, 1, 0], [0, 0, 0]], [1, -INF], [2, INF], [5, 0, 0], [3, INF, 1], [False, False, True]
)


def structured():
    return with_discrete(PLAIN, [0], Sets.of([(1, 1, [2, 0], [7, 4])]), ([0], [2], [1]))


@pytest.mark.parametrize(
    "change",
    [
        scale,
        lambda lp: lp.dual(),
        lambda lp: convert(lp, "standard"),
        lambda lp: convert(lp, "inequality"),
        lambda lp: fix_columns(lp, np.arange(3) == 0, np.zeros(3)),
        lambda lp: homogenise(lp, Ratio(lp.c, 0.0, lp.c, 1.0)),
        lambda lp: lp._replaced(A=lp.A[::-1]),
    ],
)
def test_what_does_not_know_the_structure_raises(change):
    with pytest.raises(ValueError, match="cannot keep the problem's semicontinuous and sos1 and indicator"):
        change(structured())


def test_the_arrays_are_a_relaxation_and_can_be_stated_again():
    lp = structured()
    assert (lp.lb[0], lp.ub[0], lp.row_lb[0], lp.row_ub[0]) == (0, 0, -INF, INF)
    plain, discrete = stated(lp)
    assert all((getattr(plain, name) == getattr(PLAIN, name)).all() for name in ("lb", "ub", "row_lb", "row_ub"))
    assert discrete.sets.members.tolist() == [0, 2] and plain._discrete is None


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"sets": Sets.of([(1, 2, [0, 1], [4, 4])])}, "weight 4"),
        ({"sets": Sets.of([(1, 2, [0, 0], [1, 2])])}, r"x\[0\] twice"),
        ({"indicators": ([0], [1], [1])}, "binary"),
        ({"indicators": ([0, 0], [2, 2], [0, 1])}, "two conditions"),
    ],
)
def test_a_bad_structure_is_refused(arguments, words):
    with pytest.raises(ValueError, match=words):
        with_discrete(PLAIN, **arguments)


def test_a_partial_rewrite_keeps_what_has_no_big_m():
    assert lower_discrete(structured(), partial=True)._discrete.counts() == {"indicator": 1}


def test_a_bound_passes_down_a_long_chain():
    count = 300
    steps = np.eye(count - 1, count, 1) - np.eye(count - 1, count)
    _, upper = implied_bounds(lf.LP.General(np.zeros(count), steps, row_ub=1, ub=[0] + [INF] * (count - 1)))
    assert upper.tolist() == list(range(count))


@pytest.mark.parametrize("seed", range(40))
def test_an_implied_bound_holds_in_exact_arithmetic(seed):
    random = np.random.default_rng(seed)
    digits = seed % 2
    a = np.round(random.uniform(0.6, 9, 6), digits) * random.choice([-1, 1], 6)
    ends = np.round(random.uniform(-1, 1, 5) * 10.0 ** random.integers(0, 11), 2 * digits)
    # The side all but cancels the other terms.
    side = round(float(a[1:] @ ends), 3) + seed % 3
    lp = lf.LP.General(np.zeros(6), [a], side, side, [-INF, *ends], [INF, *ends])
    (lower, *_), (upper, *_) = implied_bounds(lp)
    for read in (Fraction, lambda number: Fraction(str(number))):
        value = (read(side) - sum(read(p) * read(q) for p, q in zip(a[1:], ends, strict=True))) / read(a[0])
        assert read(lower) <= value <= read(upper) and upper - lower < 0.1
