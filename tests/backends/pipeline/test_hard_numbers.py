"""Models on which a solver has made a false claim, each with its exact answer."""

import importlib
from math import inf
from pathlib import Path

import numpy as np
import pytest

import linform as lf
from linform import LP
from support.backends import SOLVERS

pytestmark = pytest.mark.filterwarnings("ignore:The backend '.*' called")
solvers = pytest.mark.parametrize("backend", SOLVERS)


def equations(matrix, sides, lb=0):
    return LP.General(np.ones(len(matrix[0])), matrix, sides, sides, lb, inf, True)


OPTIMA = {
    "a small term beside a fixed large one": (
        LP.General([1, 0], [[0.0001, 7000], [57, 0]], [175000.0004, 228], [175000.0004, 228], [0, 25], [inf, 25]),
        4,
    ),
    "integers near 1e9": (equations([[18, 77], [23, 55]], [182717709180, 149770939740]), 1898704680 + 1929104220),
    "integers near 1e11": (
        equations([[59, 76], [38, 25]], [16267599505722, 7931892326889]),
        138806673178 + 106289549845,
    ),
    "products beyond 2^53": (
        LP.General([0, -1], [[9999, -9998]], -inf, 10**13 + 9998, 10**13 - 2, [10**13 - 2, 10**13 + 1], True),
        -(10**13 + 1),
    ),
    "a row that is off by 1 beyond 2^53": (
        LP.General([0, 1], [[9999, -9999]], -inf, -1, 10**13 + 1, 10**13 + 9, True),
        10**13 + 2,
    ),
    "a cover with costs near 1e6": (
        LP.General(
            [596111.2725, 1e6, 3.9e6, 8e5],
            [[1192.222545, 1000, 5000, 500]],
            1527.039951,
            inf,
            0,
            [1, inf, inf, inf],
            True,
        ),
        1396111.2725,
    ),
    "a narrow range among idle binaries": (
        LP.General(
            [9856, 444, *[1] * 49],
            [[1, 1, *[0] * 49], [0.63, 1.27, *[0] * 49]],
            [-inf, 0.65],
            [5, 1.28],
            0,
            [inf, inf, *[1] * 49],
            True,
        ),
        444,
    ),
    "a bound just below 3": (LP.General([1], [], ub=2.9999995, integer=True, maximize=True), 2),
    "a row just below 3": (LP.General([1], [[1]], row_ub=2.9999995, integer=True, maximize=True), 2),
    "a row that means 3": (LP.General([1], [[1]], row_ub=0.3 / 0.1, integer=True, maximize=True), 3),
    "data that are off in their last digit": (LP.General([1e8], [[1], [1]], [0.1 + 0.2, -inf], [inf, 0.3]), 3e7),
    "a tiny reduced cost on a huge range": (LP.General([1, -1.000000001], [[1, -1]], 0, inf, 0, 1e15), -1e6),
}
STATUSES = {
    "no whole solution near 1e11": (equations([[58, 78], [75, 97]], [19514762927241, 24724937084317]), "infeasible"),
    "an empty lattice": (equations([[6, 0, -1], [0, 4, 1]], [0, 9], -inf), "infeasible"),
    "an empty lattice in disguise": (
        LP.General(
            [0, 0, 0], [[0.6, 0, -0.1], [-6, 0, 1], [0, 0.4, 0.1]], [-inf, -inf, 0.85], [0, 0, 0.95], integer=True
        ),
        "infeasible",
    ),
    "a descent that nearly cancels": (LP.General([1, -1.000000000001], [[1, -1]], 0, inf, 0), "unbounded"),
}


@solvers
@pytest.mark.parametrize("name", OPTIMA)
def test_optimum(backend, name):
    lp, optimum = OPTIMA[name]
    result = lf.solve(lp, backend, time_limit=20, gap=0)
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum, rel=1e-14)), result.message


@solvers
@pytest.mark.parametrize("name", STATUSES)
def test_status(backend, name):
    lp, status = STATUSES[name]
    assert lf.solve(lp, backend, time_limit=20).status == status


@pytest.mark.compiled
@pytest.mark.parametrize(("backends", "seeds"), [(("highs", "simplex"), 300), (("cbc",), 40)])
def test_a_slice_of_the_seeded_models(backends, seeds, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "benchmarks")
    claims = importlib.import_module("claims")
    counts = claims.judge(range(seeds), backends=backends, exact=True)
    assert len(counts) == len(claims.FAMILIES) * (len(backends) + 1) and claims.passes(counts)


@pytest.mark.compiled
def test_our_solver_is_slow_by_its_nodes_and_not_by_the_clock(monkeypatch):
    """The side is the largest number that these weights cannot make up. Cuts would prove that at the root."""
    monkeypatch.setattr("linform.backends._pipeline.attempts.PATIENT_NODES", 5)
    monkeypatch.setattr("linform.backends._pipeline.attempts.PATIENT_SECONDS", 0.0)
    lp = equations([[12223, 12224, 36674, 61119, 85569]], [89643481])
    result = lf.solve(lp, "simplex", options={"cuts": False})
    assert (result.status, result.nodes) == ("infeasible", 5) and "rational arithmetic" in result.message


@pytest.mark.compiled
@pytest.mark.parametrize("seed", range(16))
def test_demands_that_balance_only_in_decimals(seed):
    """In rationals these networks are infeasible. A point that cuts have left off a vertex must still stand."""
    random, nodes, arcs = np.random.default_rng(seed), 8, 30
    tails = random.integers(0, nodes, arcs)
    incidence = (np.eye(nodes)[(tails + random.integers(1, nodes, arcs)) % nodes] - np.eye(nodes)[tails]).T
    capacity = random.integers(5, 40, arcs)
    demand = incidence @ (capacity * random.random(arcs) * (random.random(arcs) < 0.4)).round(1)
    m = lf.Model()
    flow, built = m.variables("flow", arcs, lb=0), m.variables("built", arcs, kind="binary")
    m.add([incidence @ flow == demand, flow <= capacity * built])
    m.minimize(random.integers(0, 5, arcs) @ flow + random.integers(5, 60, arcs) @ built)
    assert m.solve("simplex", gap=0).objective == pytest.approx(m.solve("highs", gap=0).objective)
