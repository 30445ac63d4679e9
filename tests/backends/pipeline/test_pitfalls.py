"""Small problems on which solvers, or the tools around them, are known to mislead."""

import itertools
import pickle
import tempfile
from concurrent.futures import ThreadPoolExecutor
from math import inf

import numpy as np
import pytest

from linform.backends import solve
from linform.transforms import LP
from linform.transforms._errors import LinformWarning, NoValueError
from support.backends import FORMS, SOLVERS, assert_duals_prove

pytestmark = pytest.mark.parametrize("backend", SOLVERS)
forms = pytest.mark.parametrize("form", FORMS)
BINARY = {"lb": 0, "ub": 1, "integer": True}


def fixed_charge(cost, charge, capacity, demand):
    return LP.General([cost, charge], [[1, -capacity], [1, 0]], [-inf, demand], [0, inf], 0, [inf, 1], [False, True])


OPTIMA = {
    "tiny coefficient": (LP.General([1], [[1], [2e-10]], row_ub=[1e12, 1], lb=0, maximize=True), 5e9),
    "tiny coefficient, integer": (LP.General([1], [[2e-10]], row_ub=1, ub=1e12, integer=True, maximize=True), 5e9),
    "huge coefficient": (LP.General([1], [[1], [1e16]], row_ub=[9, 2e16], lb=0, maximize=True), 2),
    "tiny cost": (LP.General([1e-10], [[1]], row_ub=1e12, lb=0, maximize=True), 100),
    "huge cost": (LP.General([1e21, 2e21], [[1, 1]], row_lb=0.5, lb=0), 5e20),
    "huge side": (LP.General([1], [[1]], row_ub=1e21, lb=0, maximize=True), 1e21),
    "tiny side": (LP.General([1e9], [[1]], row_lb=1e-8, lb=0), 10),
    "big M": (fixed_charge(0, 100, 1e9, 5), 100),
    "bigger M": (fixed_charge(1, 100, 1e13, 0.5), 100.5),
    "nine digits": (LP.General([1], [[1]], row_ub=987654329, lb=0, integer=True, maximize=True), 987654329),
    "sixteen digits": (LP.General([1], [[3]], row_lb=1), 1 / 3),
    "preprocessing": (LP.General([1, 0], [[5, 7]], -inf, -60, [-50, 2], [50, inf], [False, True]), -50),
    "no columns": (LP.General([], [[], []], [-1, 0], [inf, 0], offset=7, maximize=True), 7),
}
STATUSES = {
    "integer ray": (LP.General([1], [[1]], row_lb=1, integer=True, maximize=True), "unbounded"),
    "integer ray, no point": (
        LP.General([1, 0], [[1, 0], [0, 1]], [1, -inf], [inf, -1], 0, inf, [True, False], maximize=True),
        "infeasible",
    ),
    "slight ray": (LP.General([-1e-9, 1], [[1, 1]], row_lb=1, lb=0), "unbounded"),
    "crossed bounds": (LP.General([1], [], lb=2, ub=1), "infeasible"),
    "crossed sides": (LP.General([1], [[1]], 2, 1), "infeasible"),
    "no whole number": (LP.General([1], [], lb=0.2, ub=0.8, integer=True), "infeasible"),
    "empty row": (LP.General([1], [[0]], row_lb=2), "infeasible"),
    "no columns, empty row": (LP.General([], [[]], row_lb=2), "infeasible"),
}


@forms
@pytest.mark.parametrize("name", OPTIMA)
def test_optimum(backend, form, name):
    lp, optimum = OPTIMA[name]
    result = solve(lp, backend, form=form)
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum, rel=1e-13)), result.message


@forms
@pytest.mark.parametrize("name", STATUSES)
def test_status(backend, form, name):
    lp, status = STATUSES[name]
    assert solve(lp, backend, form=form).status == status


def facilities(seed, big):
    """Depots with opening costs and big-M capacities, cities with demands, and the optimum by enumeration."""
    random = np.random.default_rng(seed)
    depots, cities = random.integers(1, 5), random.integers(1, 4)
    opening, unit = random.integers(20, 100, depots), random.integers(1, 20, (depots, cities))
    demand = random.integers(1, 10, cities) * random.choice([1, 0.1])
    choices = np.array(list(itertools.product((False, True), repeat=depots))[1:])
    optimum = min(opening @ opened + unit[opened].min(axis=0) @ demand for opened in choices)
    capacity = np.hstack([np.kron(np.eye(depots), np.ones(cities)), -big * np.eye(depots)])
    served = np.hstack([np.tile(np.eye(cities), depots), np.zeros((cities, depots))])
    integer = np.arange(capacity.shape[1]) >= unit.size
    costs, matrix, sides = np.append(unit, opening), np.vstack([capacity, -served]), np.append(0 * opening, -demand)
    return LP.General(costs, matrix, -inf, sides, 0, np.where(integer, 1, inf), integer), optimum


@pytest.mark.parametrize("big", [1e7, 1e13, 1e15])
def test_huge_big_m_values(backend, big):
    for seed in range(6):
        lp, optimum = facilities(seed, big)
        result = solve(lp, backend)
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum)), seed


def test_the_gap_is_explicit(backend):
    lp = LP.General([1e6, 5, 4, 4], [[0, 3, 2, 2]], row_ub=4, **BINARY, maximize=True)
    tight, loose = solve(lp, backend), solve(lp, backend, gap=1e-3)
    assert tight.objective == 1000008 and tight.gap <= 1e-6
    assert loose.objective <= 1000008 <= loose.bound
    assert loose.gap == (loose.bound - loose.objective) / loose.objective <= 1e-3


@forms
@pytest.mark.parametrize("maximize", [False, True])
def test_a_dual_is_the_change_per_unit_of_the_side(backend, form, maximize):
    sign = -1 if maximize else 1
    costs, matrix = [-5 * sign, 3 * sign, 2 * sign], [[1, 0, 0], [0, 1, 0], [0, 1, 2]]
    lp = LP.General(costs, matrix, [-inf, 2, 4], [3, 2, inf], maximize=maximize)
    result = solve(lp, backend, form=form)
    assert result.duals == pytest.approx([-5 * sign, 2 * sign, sign])
    assert_duals_prove(lp, result)


def test_integer_variables_have_no_prices(backend):
    result = solve(fixed_charge(4, 30, 10, 6), backend)
    assert result.objective == 54
    for name in ("duals", "reduced_costs"):
        with pytest.raises(NoValueError, match="Fix the integer variables"):
            getattr(result, name)


def test_integer_infeasibility_is_called_a_claim(backend):
    result = solve(LP.General([1, 1], [[3, 5]], 7, 7, lb=0, ub=9, integer=True), backend)
    assert result.status == "infeasible" and "second opinion" in result.message
    assert {"cbc": "CBC 2.", "highs": "HiGHS 1."}.get(backend, "") in result.message


@forms
def test_a_start_is_checked_and_never_taken_for_the_optimum(backend, form):
    lp = LP.General([6, 2], [[1, 1]], row_ub=1, **BINARY, maximize=True)
    for start, words in (([0, 1], "was used as the first incumbent"), ({1: 1}, "1 of 2 values")):
        result = solve(lp, backend, form=form, start=start)
        assert result.objective == 6 and words in result.message
    with pytest.warns(LinformWarning, match="not used: it violates row 0 by 1"):
        assert solve(lp, backend, form=form, start=[1, 1]).objective == 6


def test_a_result_pickles_and_stays_immutable(backend):
    result = pickle.loads(pickle.dumps(solve(LP.Inequality([-1], [[2]], [3]), backend)))
    assert (result.status, result.x.tolist(), result.duals.tolist()) == ("optimal", [1.5], [-0.5])
    assert not result.x.flags.writeable
    with pytest.raises(AttributeError, match="immutable"):
        result.status = "infeasible"


def test_threads_in_a_folder_with_a_space(backend, tmp_path, monkeypatch):
    folder = tmp_path / "a b; 'c'"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    with ThreadPoolExecutor(8) as pool:
        results = pool.map(lambda k: solve(LP.General([1], [[1]], row_lb=k, integer=k % 2), backend), range(1, 9))
    assert [result.objective for result in results] == list(range(1, 9))
    assert not list(folder.iterdir())


def test_silent_unless_verbose(backend, capfd):
    lp = fixed_charge(4, 30, 10, 6)
    solve(lp, backend)
    assert capfd.readouterr() == ("", "")
    solve(lp, backend, verbose=True)
    assert "54" in capfd.readouterr().out
