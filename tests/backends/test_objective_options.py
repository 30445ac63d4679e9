"""An option that speaks of the objective means the user's, whatever its sense, its constant and its size."""

import numpy as np
import pytest

from linform.backends import Settings, solve
from linform.backends._support.objective import in_solver_terms
from linform.backends.conformance._arguments import market_split
from linform.transforms import LP

# A negative unit maximises. A tiny one makes the pipeline rescale.
every_unit = pytest.mark.parametrize("unit", [1, -1, -1e-8])


def restated(lp, unit):
    """The minimisation, with the objective unit · (cᵀx + 100)."""
    return LP.General(unit * lp.c, lp.A, lp.row_lb, lp.row_ub, lp.lb, lp.ub, lp.integer, unit * 100, unit < 0)


# Its optimum is -21, and that of its relaxation -22.
KNAPSACK = LP.General([-8, -11, -6, -4], [[5, 7, 4, 3]], row_ub=14, lb=0, ub=1, integer=True)


@every_unit
@pytest.mark.parametrize("form", ["general", "standard"])
@pytest.mark.parametrize(("backend", "name"), [("cbc", "cutoff"), ("highs", "objective_bound")])
def test_a_cutoff(backend, name, form, unit):
    lp = restated(KNAPSACK, unit)
    passed = solve(lp, backend, form=form, options={name: unit * 79.5})
    assert passed.status == "optimal" and passed.objective / unit == pytest.approx(79)
    missed = solve(lp, backend, form=form, options={name: unit * 78.5})
    assert missed.status == "interrupted" and name in missed.message
    assert missed.bound / unit == pytest.approx(78.5)


@every_unit
def test_a_target(unit):
    lp = restated(market_split(), unit)
    result = solve(lp, "highs", options={"objective_target": unit * 160}, time_limit=60)
    assert result.status == "interrupted" and result.objective / unit <= 160
    assert solve(restated(KNAPSACK, unit), options={"objective_target": -np.inf}).status == "optimal"


@every_unit
@pytest.mark.parametrize(("backend", "name"), [("cbc", "allowableGap"), ("highs", "mip_abs_gap")])
def test_an_absolute_gap(backend, name, unit):
    result = solve(restated(market_split(), unit), backend, options={name: abs(unit) * 60}, time_limit=60)
    assert result.status == "optimal" and 0 < (result.objective - result.bound) / unit <= 60.01


def test_a_solve_with_another_objective_goes_without_them():
    options = {"value": 3, "distance": 2, "other": 1}
    assert in_solver_terms(options, Settings(objective_map=None), ("value",), ("distance",)) == {"other": 1}
    translated = in_solver_terms(options, Settings(objective_map=(-4, 5)), ("value",), ("distance",))
    assert translated == {"value": -7, "distance": 8, "other": 1}
