"""The search itself, without the checks and second attempts of the solve path, against independent answers."""

import itertools

import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._integer.solve import solve_integer
from support import integer_problems as problems

SWITCHES = [
    dict(zip(("cuts", "presolve", "heuristics"), values, strict=True))
    for values in itertools.product((True, False), repeat=3)
]
FAMILIES = [problems.lot_sizing, problems.fixed_charge, problems.knapsacks, problems.packing]


def assert_solves(lp, optimum, options, seed):
    answer = solve_integer(lp, Settings(gap=0.0, options=options, seed=seed))
    assert answer.status == ("infeasible" if optimum is None else "optimal"), (seed, options)
    if optimum is not None:
        problems.assert_feasible(lp, answer.x)
        assert lp.c @ answer.x + lp.offset == pytest.approx(optimum, abs=1e-5), (seed, options)
        assert answer.bound == pytest.approx(optimum, abs=1e-5), (seed, options)


@pytest.mark.parametrize("seeds", [range(100), pytest.param(range(100, 2400), marks=pytest.mark.compiled)], ids=str)
def test_tiny_problems_agree_with_enumeration(seeds):
    infeasible = 0
    for seed in seeds:
        lp = problems.tiny(seed)
        points = problems.extreme_points(lp)
        infeasible += not len(points)
        assert_solves(lp, (points @ lp.c).min() + lp.offset if len(points) else None, SWITCHES[seed % 8], seed)
    assert 0 < infeasible < len(seeds) / 2


@pytest.mark.compiled
@pytest.mark.parametrize("family", FAMILIES)
def test_structured_problems_agree_with_highs(family):
    for seed in range(16):
        lp = family(seed)
        x = problems.highs_optimum(lp)
        assert_solves(lp, None if x is None else lp.c @ x, SWITCHES[seed % 8], seed)
