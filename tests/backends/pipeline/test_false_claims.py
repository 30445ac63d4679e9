"""No claim reaches the user unless it holds for the problem as it was given."""

from math import inf, nan

import numpy as np
import pytest

from linform.backends import Status, solve
from linform.transforms import LP
from linform.transforms._errors import BackendError, NoValueError
from support.backends import FORMS, Scripted, Tampering
from support.exact import exact_answer, random_problem

PLAN = LP.General([4, 3], [[1, 1], [1, 0]], row_ub=[6, 4], lb=0, maximize=True)
ONE_OF_THREE = LP.General([1, 1, 1], [[2, 2, 2]], row_ub=3, lb=0, ub=1, integer=True, maximize=True)


@pytest.mark.parametrize(
    ("lp", "claim", "words"),
    [
        (PLAN, {"x": [4, 2.001]}, "violates row 0 by 0.001"),
        (PLAN, {"x": [4, -1]}, r"gives x[1] the value -1, which is outside its bounds"),
        (PLAN, {"x": [nan, 2]}, "x[0] the value nan"),
        (PLAN, {"x": [4, inf]}, "x[1] the value inf"),
        (PLAN, {}, "gave no point"),
        (ONE_OF_THREE, {"x": [1, 0.5, 0]}, "not a whole number"),
        (ONE_OF_THREE, {"x": [1, 1, 0]}, "violates row 0 by 1"),
    ],
)
def test_an_optimum_that_is_not_feasible(lp, claim, words):
    result = solve(lp, Scripted(**claim))
    assert (result.status, result.feasible) == ("numerical_error", False)
    assert words in result.message
    with pytest.raises(NoValueError, match="no feasible point"):
        _ = result.x


@pytest.mark.parametrize(
    ("lp", "claim"),
    [
        (PLAN, {"x": [0, 6], "duals": [-3, 0]}),
        (PLAN, {"x": [3, 2], "duals": [-3, -1]}),
        (PLAN, {"x": [4, 2], "duals": [3, 1]}),
        (PLAN, {"x": [4, 2], "duals": [nan, -1]}),
        (ONE_OF_THREE, {"x": [0, 0, 0], "bound": -1}),
    ],
)
def test_an_optimum_that_its_own_proof_contradicts(lp, claim):
    result = solve(lp, Scripted(**claim))
    assert (result.status, result.feasible) == ("numerical_error", True)
    with pytest.raises(NoValueError):
        _ = result.duals


@pytest.mark.parametrize("status", ["time_limit", "node_limit", "iteration_limit", "interrupted"])
def test_why_it_stopped_and_whether_there_is_a_point_are_two_facts(status):
    fractional = solve(ONE_OF_THREE, Scripted(status, x=[1, 0.5, 0], bound=-1.5))
    assert (fractional.status, fractional.feasible, fractional.bound) == (status, False, 1.5)
    unproven = solve(ONE_OF_THREE, Scripted(status, x=[1, 0, 0], bound=-1.5))
    assert (unproven.status, unproven.objective, unproven.bound, unproven.gap) == (status, 1, 1.5, 0.5)


def test_nearly_whole_values_are_rounded():
    result = solve(ONE_OF_THREE, Scripted(x=[0.9999991, 1e-8, -1e-9]))
    assert (result.status, result.x.tolist(), result.objective) == ("optimal", [1, 0, 0], 1)


def test_trickle_flow_through_a_big_m_is_never_passed_on():
    lp = LP.General([0, 100], [[1, -1e9], [1, 0]], [-inf, 5], [0, inf], 0, [inf, 1], [False, True])
    trickling = Tampering(lambda lp, _: {"x": np.array([5, 5e-9]), "bound": 5e-7} if lp.integer.any() else {})
    result = solve(lp, trickling)
    assert result.status == "numerical_error" or result.objective == 100
    assert "big-M" in result.message


@pytest.mark.parametrize("claim", [Scripted("infeasible"), Scripted(x=[0, 0, 0])])
def test_a_start_refutes_a_claim(claim):
    result = solve(ONE_OF_THREE, claim, start=[0, 1, 0])
    assert (result.status, result.objective) == ("numerical_error", 1)


def test_unbounded_needs_a_ray():
    result = solve(PLAN, Scripted("unbounded", x=[0, 0], ray=[1, 0]))
    assert result.status == "numerical_error" and "no direction" in result.message


@pytest.mark.parametrize("form", FORMS)
def test_unbounded_or_infeasible_is_settled(form):
    def vague(lp, answer):
        unsure = lp.c.any() and answer.status is not Status.optimal
        return {"status": Status.unbounded, "x": None, "ray": None} if unsure else {}

    for seed in range(40):
        lp = random_problem(seed, integer=seed % 2 == 1)
        assert solve(lp, Tampering(vague), form=form).status == exact_answer(lp)[0], seed


@pytest.mark.parametrize("size", [1e-3, 1])
def test_no_disturbed_answer_passes_with_a_wrong_value(size):
    random = np.random.default_rng(0)

    def disturbed(lp, answer):
        return {} if answer.x is None else {"x": answer.x + size * random.integers(-1, 2, len(answer.x))}

    refused = 0
    for seed in range(80):
        lp = random_problem(seed)
        result = solve(lp, Tampering(disturbed))
        refused += result.status == "numerical_error"
        if result.status == "optimal":
            assert exact_answer(lp) == ("optimal", pytest.approx(result.objective, rel=2e-5, abs=2e-5)), seed
    assert refused > 10


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda lp, answer: {"x": [1, 2, 3]}, r"broke the contract: x has shape \(3,\) instead of \(2,\)"),
        (lambda lp, answer: {"duals": "high"}, "broke the contract"),
        (lambda lp, answer: {"status": "solved"}, "'solved' is not a valid Status"),
        (lambda lp, answer: 1 / 0, r"'Tampering' failed \(ZeroDivisionError"),
    ],
)
def test_a_broken_contract(change, words):
    with pytest.raises(BackendError, match=words):
        solve(PLAN, Tampering(change))


def test_a_result_outlives_the_backends_own_array():
    backend = Scripted(x=np.array([4.0, 2.0]), duals=np.array([-3.0, -1.0]))
    result = solve(LP.General([-4, -3], PLAN.A, row_ub=PLAN.row_ub, lb=0), backend)
    backend.answer.x[:] = backend.answer.duals[:] = 0
    assert (result.x.tolist(), result.duals.tolist()) == ([4, 2], [-3, -1])
