"""The examples of models that change reach the optimum of the same problem stated all at once."""

import itertools
import runpy

import numpy as np
import pytest
import scipy.optimize

from support.data import ROOT


@pytest.mark.parametrize("backend", ["highs", "simplex"])
def test_column_generation_reaches_the_optimum_over_all_patterns(backend):
    example = runpy.run_path(str(ROOT / "examples" / "cutting_stock.py"))
    widths, roll = example["WIDTHS"], example["ROLL"]
    patterns = np.array(list(itertools.product(*(range(roll // width + 1) for width in widths))))
    patterns = patterns[patterns @ widths <= roll]
    best = scipy.optimize.linprog(np.ones(len(patterns)), -patterns.T, -example["ORDERS"]).fun
    assert example["main"](backend) == (pytest.approx(best), np.ceil(best))


@pytest.mark.parametrize("backend", ["highs", "simplex"])
def test_a_horizon_that_covers_all_weeks_is_optimal(backend):
    example = runpy.run_path(str(ROOT / "examples" / "rolling_horizon.py"))
    weeks = example["WEEKS"]
    demand, one = example["DEMAND"][:weeks], np.eye(weeks)
    costs = [*example["UNIT_COST"][:weeks], *np.repeat([example["HOLDING"], example["SHORTAGE"]], weeks)]
    bounds = [(0, most) for most in [*[example["CAPACITY"]] * weeks, *[None] * weeks, *demand]]
    balance = np.hstack([one, np.eye(weeks, k=-1) - one, one])
    best = scipy.optimize.linprog(costs, A_eq=balance, b_eq=demand, bounds=bounds).fun
    assert example["run"](weeks, backend) == pytest.approx(best)
    assert example["run"](2, backend) > best + 1
