"""No claim reaches the user unless it holds for the problem as it was given."""

import dataclasses
from math import inf, nan

import numpy as np
import pytest

from linform.backends import Answer, Status, solve
from linform.backends._pipeline import opinions
from linform.backends._pipeline.calling import Job
from linform.transforms import LP
from linform.transforms._errors import BackendError, LinformWarning, NoValueError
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
    assert (result.status, result.objective) == ("optimal", 22 if lp is PLAN else 1)
    assert words in result.message and "from 'simplex'" in result.message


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
    assert (result.status, result.objective) == ("optimal", 22 if lp is PLAN else 1)
    assert "prove that" in result.message


@pytest.mark.parametrize(
    "claim",
    [{"x": [0, 6]}, {"status": "infeasible"}, {"status": "infeasible", "farkas": [-1, 0]}, {"status": "unbounded"}],
)
def test_no_status_of_an_lp_stands_without_its_certificate(claim):
    result = solve(PLAN, Scripted(**claim))
    assert (result.status, result.objective, result.duals.tolist()) == ("optimal", 22, [3, 1])
    assert "'Scripted' gave no" in result.message and "from 'simplex'" in result.message


def test_a_true_optimum_without_duals_keeps_its_point():
    result = solve(LP.General([1, 1], [[1, 1]], row_lb=2, lb=0), Scripted(x=[0.5, 1.5]))
    assert (result.status, result.x.tolist(), result.duals.tolist()) == ("optimal", [0.5, 1.5], [1])


def test_the_order_of_asking_again():
    class Stubborn(Tampering):
        def solve(self, lp, settings):
            asked.append((settings.presolve, settings.careful, lp.c[0] != -4000))
            return super().solve(lp, settings)

    lp = LP.General([4000, 3000], PLAN.A, row_ub=PLAN.row_ub, lb=0, maximize=True)
    routes = [(True, False, False), (False, True, False), (True, True, True)]
    for lies, words in enumerate(["without presolve", "rescaled", "from 'simplex'"], 1):
        asked = []
        result = solve(lp, Stubborn(lambda _, answer: {"x": 2 * answer.x} if len(asked) <= lies else {}))  # noqa: B023
        assert (result.objective, asked) == (22000, routes[: lies + 1]) and words in result.message


def test_numerical_error_is_the_last_resort(monkeypatch):
    monkeypatch.setattr(Job, "ask_ours", lambda *_: Answer(status=Status.numerical_error))
    result = solve(PLAN, Scripted(x=[9, 9]))
    assert (result.status, result.objective) == ("optimal", 22) and "rational arithmetic" in result.message
    monkeypatch.setattr(opinions, "LAST_WORK", 0)
    result = solve(PLAN, Scripted(x=[9, 9]))
    assert result.status == "numerical_error"
    with pytest.raises(NoValueError, match=r"no feasible point.*violates row 0"):
        _ = result.x


@pytest.mark.parametrize("claim", [Scripted("infeasible"), Scripted(x=[0, 0, 0])])
def test_a_claim_about_integers_gets_a_second_opinion(claim):
    with pytest.warns(LinformWarning, match="'Scripted' called") as caught:
        result = solve(ONE_OF_THREE, claim)
    assert (result.status, result.objective) == ("optimal", 1)
    assert [warning.filename for warning in caught] == [__file__]
    skipped = solve(ONE_OF_THREE, claim, confirm=False)
    assert skipped.status == claim.answer.status and not (skipped.feasible and skipped.objective)


def test_an_integer_optimum_is_refuted_by_a_ray():
    lp = LP.General([1, 1], [[1, -1]], row_ub=1, lb=0, integer=True, maximize=True)
    with pytest.warns(LinformWarning, match="the problem is unbounded"):
        assert solve(lp, Scripted(x=[1, 0])).status == "unbounded"


@pytest.mark.parametrize("bound", [None, -1])
@pytest.mark.filterwarnings("ignore:The backend 'Scripted' called")
def test_only_an_option_that_loosens_a_claim_spares_it(bound):
    backend = Scripted(x=[0, 0, 0], bound=bound)
    backend.capabilities = dataclasses.replace(backend.capabilities, options=None)
    assert solve(ONE_OF_THREE, backend, options={"log_level": 1}).objective == 1
    assert solve(ONE_OF_THREE, backend, options={"absolute_gap": 5}).objective == 0
    backend.capabilities = dataclasses.replace(backend.capabilities, loosening=("hurry",))
    assert solve(ONE_OF_THREE, backend, options={"absolute_gap": 5}).objective == 1
    assert solve(ONE_OF_THREE, backend, options={"Hurry": 5}).objective == 0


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
    assert (result.status, result.objective) == ("optimal", 100)


@pytest.mark.parametrize("claim", [Scripted("infeasible"), Scripted(x=[0, 0, 0])])
def test_a_start_refutes_a_claim(claim):
    with pytest.warns(LinformWarning, match="'Scripted' called"):
        result = solve(ONE_OF_THREE, claim, start=[0, 1, 0], confirm=False)
    assert (result.status, result.objective) == ("optimal", 1)


def test_unbounded_needs_a_ray():
    result = solve(PLAN, Scripted("unbounded", x=[0, 0], ray=[1, 0]))
    assert result.objective == 22 and "no point and ray" in result.message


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
        refused += "called a point optimal" in result.message
        assert result.status == exact_answer(lp)[0], seed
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
