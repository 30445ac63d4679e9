"""Sets, semicontinuous variables and indicators give the right answer on every backend, and where others went wrong."""

import math
from fractions import Fraction

import numpy as np
import pytest

import linform as lf
from linform.errors import MissingBoundError
from support.backends import FORMS, SOLVERS
from support.discrete import check, optimum_of, tiny

every_solver = pytest.mark.parametrize("backend", SOLVERS)
# A solver may err on a huge big-M, which draws a warning and a better answer.
refuted = pytest.mark.filterwarnings("ignore:.*went on without that claim")


def solves_or_names(m, backend, objective, missing):
    """Only simplex does without a big-M."""
    if backend == "simplex":
        assert m.solve(backend).objective == pytest.approx(objective)
    else:
        with pytest.raises(MissingBoundError, match=f"variable {missing} bound.*'simplex'"):
            m.solve(backend)


@pytest.mark.parametrize(("backend", "count"), [("simplex", 75), ("highs", 50), ("cbc", 15)])
def test_tiny_models_agree_with_enumeration(backend, count):
    assert {check(seed, backend) for seed in range(count)} >= {"optimal", "infeasible"}


def test_they_do_so_exactly_and_in_every_form():
    assert "optimal" in {check(seed, "simplex", exact=True) for seed in range(25)}
    assert "optimal" in {check(seed, "simplex", form=FORMS[1 + seed % 2]) for seed in range(25)}


@every_solver
@pytest.mark.parametrize(("weights", "objective"), [(None, 5), ([30, 10, 20], 7), ({30: 1, 20: 3, 10: 2}, 5)])
def test_neighbours_follow_the_weights_and_never_the_labels(backend, weights, objective):
    m = lf.Model()
    x = m.variables("x", index=[30, 10, 20], lb=0, ub=1)
    m.add(lf.sos2(x, weights) if isinstance(weights, dict | None) else lf.sos2([x[30], x[10], x[20]], weights))
    m.maximize(4 * x[30] + x[10] + 3 * x[20])
    assert m.solve(backend).objective == objective


@every_solver
def test_no_member_is_lost_or_misnumbered(backend):
    m = lf.Model()
    gone, x, y = m.variable("gone", 0, 1), m.variable("x", 0, 4), m.variable("y", 0, 9)
    m.add(x + y >= 6)
    m.minimize(2 * y)
    one = m.add(lf.sos1([x, y]), "one")
    m.remove(gone)
    assert m.solve(backend).objective == 12
    m.remove("one")
    assert m.solve(backend).objective == 4
    m.add(one)
    assert m.solve(backend).objective == 12


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("portable", [False, True])
def test_tiny_models_come_back_from_a_file(tmp_path, suffix, portable):
    for seed in range(20):
        if not portable or seed % 3:
            tiny(seed).model()[0].write(path := tmp_path / f"tiny.{suffix}", portable)
            (status, objective), s = optimum_of(seed), lf.read(path).solve("simplex")
            assert s.status == status and (objective is None or abs(s.objective) == pytest.approx(abs(objective)))


def test_a_member_in_no_row_parts_its_neighbours_until_it_is_removed():
    m = lf.Model()
    x = m.variables("x", 3, lb=0, ub=1)
    near = m.add(lf.sos2(x))
    m.maximize(x[0] + x[2])
    assert m.solve().objective == 1
    m.remove(x[1])
    assert m.solve().objective == 2 and repr(near) == "sos2(x[0], x[2])"


@every_solver
def test_members_may_be_negative_and_no_big_m_is_guessed(backend):
    m = lf.Model()
    x, y = m.variable("x", -3, 4), m.variable("y", -5, 2, "integer")
    m.add(lf.sos1([x, y]))
    m.minimize(x + y)
    assert m.solve(backend).objective == -5
    y.ub = None
    solves_or_names(m, backend, -5, "y has no upper")


@every_solver
@pytest.mark.parametrize(
    ("lb", "ub", "kind", "least", "most"),
    [
        (5, 3, "semicontinuous", 0, 0),
        (-7, -2.5, "semicontinuous", -7, 0),
        (-1, 2, "semicontinuous", -1, 2),
        (2.5, 7.5, "semi-integer", 0, 7),
        (2.2, 2.8, "semi-integer", 0, 0),
    ],
)
def test_zero_remains_whatever_the_range(backend, lb, ub, kind, least, most):
    m = lf.Model()
    x = m.variable("x", lb, ub, kind)
    m.minimize(x)
    assert m.solve(backend).objective == least
    m.maximize(x)
    assert m.solve(backend).objective == most


@every_solver
def test_a_range_without_an_end_takes_its_big_m_from_the_rows(backend):
    m = lf.Model()
    x, y = m.variable("x", lb=5, kind="semicontinuous"), m.variable("y", lb=0)
    row = m.add(x >= 200_000)
    m.minimize(x)
    assert m.solve(backend).objective == 200_000
    row.lb, row.ub = None, 300_000
    m.maximize(x)
    assert m.solve(backend).objective == pytest.approx(300_000)
    m.remove(row)
    m.add(x + y >= 1)
    m.minimize(x + 9 * y)
    solves_or_names(m, backend, 5, "x has no upper")


@refuted
@every_solver
@pytest.mark.parametrize("ub", [2e4, 1e9, 1e14])
def test_nothing_leaks_through_a_large_bound(backend, ub):
    m = lf.Model()
    x, y = m.variable("x", 5, ub, "semicontinuous"), m.variable("y", 0, ub)
    m.add(x + y >= 0.01)
    m.minimize(x + 1000 * y)
    assert m.solve(backend)[[x, y]] == [pytest.approx(5), 0]


@every_solver
@pytest.mark.parametrize(("trigger", "objective"), [(0, 5), (1, 8)])
def test_an_indicator_on_a_free_variable(backend, trigger, objective):
    m = lf.Model()
    x, z = m.variable("x"), m.variable("z", kind="binary")
    m.add(x <= 8)
    m.add(lf.implies(z if trigger else 1 - z, x == 0))
    m.maximize(x - 3 * z)
    solves_or_names(m, backend, objective, "x has no lower")
    m.add(x + z >= -4)
    assert m.solve(backend).objective == objective


@every_solver
def test_a_condition_that_is_settled_needs_no_big_m(backend):
    m = lf.Model()
    x, z = m.variable("x", lb=0), m.variable("z", kind="binary", lb=1)
    m.add([lf.implies(z, x <= 4), lf.implies(1 - z, x <= 1)])
    m.maximize(x)
    assert m.solve(backend).objective == 4
    m.remove(z)
    assert m.solve(backend).objective == 1


@refuted
@every_solver
def test_a_huge_big_m_does_not_round_the_side(backend):
    m = lf.Model()
    x, z = m.variable("x", 0, 1e13), m.variable("z", kind="binary")
    m.add([lf.implies(z, x <= 0.3), lf.implies(1 - z, x <= 0.1)])
    m.maximize(x)
    assert m.solve(backend).objective == pytest.approx(0.3, abs=1e-9)


@every_solver
def test_functions_take_their_big_m_from_the_rows_too(backend):
    m = lf.Model()
    x, y = m.variable("x"), m.variable("y")
    m.add(abs(x) <= 5)
    m.add(y - x <= 2)
    m.maximize(lf.max(abs(x - 1), y) - 0.1 * abs(y))
    solves_or_names(m, backend, 6.3, "y has no lower")
    m.add(y >= x - 20)
    assert m.solve(backend).objective == pytest.approx(6.3)
    assert m.solve(backend, exact=True).exact(m.objective) == Fraction(63, 10)


def test_a_relaxation_that_is_unbounded_proves_nothing():
    m = lf.Model()
    x, y = m.variable("x", lb=0), m.variable("y", lb=0)
    m.add(lf.sos1([x, y]))
    row = m.add(lf.between(-3, x - y, 2))
    m.maximize(x + y)
    assert m.solve("simplex").objective == 3
    row.lb = -math.inf
    s = m.solve("simplex")
    assert s.status == "unbounded" and s.verify().proven and s.ray()[[x, y]] == [0, 1]


@every_solver
def test_arrays_take_the_kinds_and_edits(backend):
    m = lf.Model()
    x = m.variables("x", 3, lb=[2, 2.5, 3], ub=9, kind=["semicontinuous", "semi-integer", "continuous"])
    m.add(x[:2] >= 1)
    m.minimize(x.sum())
    assert m.solve(backend)[x].tolist() == [2, 3, 3]
    x.kind, x.lb = "semicontinuous", np.array([4, 2.5, 3])
    assert m.solve(backend)[x].tolist() == [4, 2.5, 0] and x[2].kind == "semicontinuous"
