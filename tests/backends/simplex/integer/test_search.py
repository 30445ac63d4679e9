"""Branch and cut as users reach it: hard cases, limits, starts and the log."""

import numpy as np
import pytest

from linform.backends import solve
from linform.backends._contract import Settings
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.solve import solve_integer
from linform.formats import read
from linform.transforms._forms import General
from support import integer_problems as problems
from support.data import expected

INF = np.inf
BARE = {"cuts": False, "presolve": False, "heuristics": False}
either_way = pytest.mark.parametrize("options", [{}, {"presolve": False}, BARE], ids=["default", "unreduced", "bare"])


def search(lp, **settings):
    return solve_integer(lp, Settings(**settings))


@pytest.fixture(scope="module")
def knapsack():
    lp = problems.knapsacks(1, columns=18, rows=4)
    return lp, problems.highs_optimum(lp).round()


@either_way
def test_integer_transport_needs_no_branching(options):
    random = np.random.default_rng(0)
    A = np.vstack([np.kron(np.eye(6), np.ones(8)), np.tile(np.eye(8), 6)])
    sides = A @ random.integers(0, 9, 48)
    lp = General(random.uniform(1, 9, 48), A, sides, sides, 0, INF, True)
    result = solve(lp, "simplex", options=options)
    assert result.status == "optimal"
    assert result.nodes <= 1
    assert result.objective == pytest.approx(lp.c @ problems.highs_optimum(lp))


@either_way
@pytest.mark.parametrize("big", [1e6, 1e9, 1e12])
def test_a_nearly_zero_binary_does_not_open_a_big_m_row(options, big):
    lp = General([0, 100], [[1, -big], [1, 0]], [-INF, 5], [0, INF], 0, [INF, 1], [False, True])
    answer = search(lp, options=options)
    assert (answer.status, answer.x[1], answer.bound) == ("optimal", 1, 100)


@either_way
def test_trickle_flows_that_propagation_cannot_see_are_branched_on(options):
    A = np.vstack([np.hstack([np.eye(3), -1e9 * np.eye(3)]), [1, 1, 1, 0, 0, 0]])
    integer = np.repeat([False, True], 3)
    lp = General([1, 3, 2, 100, 70, 90], A, [-INF] * 3 + [5], [0, 0, 0, INF], 0, np.where(integer, 1, INF), integer)
    answer = search(lp, options=options)
    assert answer.status == "optimal"
    assert answer.x == pytest.approx([0, 5, 0, 0, 1, 0])


@pytest.mark.compiled
@pytest.mark.parametrize("seed", [*range(10), 118, 289])
def test_the_size_of_a_big_m_does_not_change_the_optimum(seed):
    optimum = search(problems.network(seed, 1e3)).bound
    for big in (1e7, 1e10):
        assert search(problems.network(seed, big)).bound == pytest.approx(optimum, rel=2e-6)


def test_a_large_objective_does_not_hide_a_small_gain():
    lp = General([1e6, 5, 4, 4], [[0, 3, 2, 2]], -INF, 4, 0, 1, True, maximize=True)
    assert solve(lp, "simplex").objective == 1000008


@either_way
def test_unbounded_is_told_from_infeasible(options):
    assert solve(General([-1], [[1]], 1, INF, 0, INF, True), "simplex", options=options).status == "unbounded"
    lp = General([-1, 0, 0], [[0, 2, -2]], 1, 1, 0, INF, True)
    assert solve(lp, "simplex", options=options).status == "infeasible"


@either_way
def test_an_odd_sum_of_even_terms_is_infeasible_at_once(options):
    answer = search(General(np.ones(61), np.full((1, 61), 2), 61, 61, 0, 1, True), options=options)
    assert (answer.status, answer.nodes) == ("infeasible", 0)


@either_way
@pytest.mark.parametrize("form", ["general", "standard", "inequality"])
def test_free_integers_are_solved_in_every_form(options, form):
    for seed in range(8):
        boxed = problems.tiny(3 * seed + 1)
        size = len(boxed.c)
        A = np.vstack([boxed.A.toarray(), np.eye(size)])
        row_lb, row_ub = np.append(boxed.row_lb, boxed.lb), np.append(boxed.row_ub, boxed.ub)
        lp = General(boxed.c, A, row_lb, row_ub, integer=boxed.integer)
        result = solve(lp, "simplex", form=form, options=options | {"node_limit": 5000})
        points = problems.extreme_points(boxed)
        assert result.status == ("optimal" if len(points) else "infeasible")
        if len(points):
            assert result.objective == pytest.approx((points @ lp.c).min(), abs=1e-6)


@either_way
def test_integers_without_any_bound_are_searched_fairly(options):
    lp = General([0, 0, 0], [[7, -11, 13], [1, 1, -1]], [5, 0.5], [5, INF], integer=True)
    answer = search(lp, options=options | {"node_limit": 5000})
    assert answer.status == "optimal"
    problems.assert_feasible(lp, answer.x)


def assert_truthful(lp, optimum, answer):
    assert answer.bound is None or answer.bound <= lp.c @ optimum + 1e-6
    if answer.x is not None:
        problems.assert_feasible(lp, answer.x)


@pytest.mark.parametrize("limit", [0, 1, 2, 7, 20])
def test_the_node_limit_is_met_exactly(knapsack, limit):
    lp, optimum = knapsack
    answer = search(lp, options=BARE | {"node_limit": limit})
    assert (answer.status, answer.nodes) == ("node_limit", limit)
    assert (answer.bound is None) == (limit == 0)
    assert_truthful(lp, optimum, answer)


@pytest.mark.parametrize("limit", [0, 3, 40, 150])
def test_the_iteration_limit_counts_every_pivot(knapsack, limit):
    lp, optimum = knapsack
    answer = search(lp, options={"iteration_limit": limit})
    assert (answer.status, answer.iterations) == ("iteration_limit", limit)
    assert_truthful(lp, optimum, answer)


class Interrupting(Settings):
    """Is interrupted at a chosen look at it."""

    looks = 0

    def stop(self):
        self.looks -= 1
        self.interrupted |= self.looks < 0
        return super().stop()


@pytest.mark.compiled
def test_an_interrupt_at_any_moment_leaves_a_true_bound_and_a_feasible_point(knapsack):
    lp, optimum = knapsack
    stopped = 0
    for looks in np.unique(np.geomspace(1, 3000, 50).astype(int)):
        settings = Interrupting()
        settings.looks = looks
        answer = solve_integer(lp, settings)
        assert_truthful(lp, optimum, answer)
        stopped += answer.status == "interrupted"
        assert answer.status == "interrupted" or lp.c @ answer.x == lp.c @ optimum
    assert stopped > 10


def test_the_time_limit_stops_a_hopeless_search():
    A = np.random.default_rng(0).integers(0, 100, (6, 50))
    sides = A.sum(axis=1) // 2
    slack = np.arange(56) >= 50
    lp = General(slack, np.hstack([A, np.eye(6)]), sides, sides, 0, np.where(slack, INF, 1), ~slack)
    result = solve(lp, "simplex", time_limit=0.3)
    assert result.status == "time_limit"
    assert result.bound <= 1e-6


def test_a_wide_gap_stops_early_and_reports_the_bound_reached(knapsack):
    lp, optimum = knapsack
    result = solve(lp, "simplex", gap=0.1, options={"cuts": False})
    assert result.status == "optimal"
    assert 0 < result.gap <= 0.1
    assert result.bound <= lp.c @ optimum <= result.objective


@pytest.mark.compiled
def test_a_seed_repeats_exactly():
    lp = problems.knapsacks(2, columns=30, rows=5)
    first, second = (search(lp, seed=5) for _ in range(2))
    assert first.nodes > 1
    assert (first.nodes, first.iterations, first.x.tolist()) == (second.nodes, second.iterations, second.x.tolist())


@pytest.mark.parametrize("known", [18, 12])
def test_a_start_becomes_the_first_incumbent(knapsack, known):
    lp, optimum = knapsack
    start = np.where(np.arange(18) < known, optimum, np.nan)
    answer = search(lp, start=start, options={"node_limit": 0})
    assert answer.status == "node_limit"
    assert lp.c @ answer.x == lp.c @ optimum


def test_a_start_that_cannot_be_completed_is_reported_and_does_no_harm(knapsack):
    lp, optimum = knapsack
    answer = search(lp, start=np.where(np.arange(18) < 16, 1.0, np.nan), options={"heuristics": False, "cuts": False})
    assert "start" in answer.message
    assert lp.c @ answer.x == lp.c @ optimum


def test_dropping_cuts_in_the_tree_keeps_the_optimum(monkeypatch, capsys):
    monkeypatch.setattr(parameters, "SLICE", 0.0)
    monkeypatch.setattr(parameters, "FIRST_PURGE", 5)
    lp = problems.knapsacks(3, columns=18, rows=6)
    answer = search(lp, verbose=True, options={"heuristics": False, "presolve": False})
    assert "cuts dropped" in capsys.readouterr().out
    assert answer.bound == lp.c @ answer.x == lp.c @ problems.highs_optimum(lp).round()


def test_only_verbose_prints_progress(capsys):
    lp = problems.packing(0)
    search(lp)
    assert capsys.readouterr().out == ""
    answer = search(lp, verbose=True)
    lines = capsys.readouterr().out.splitlines()
    assert "incumbent" in lines[1]
    assert lines[-1].split()[3:6] == [f"{answer.bound:g}", f"{answer.bound:g}", "0.00%"]


@pytest.mark.compiled
@pytest.mark.parametrize("row", expected("miplib"))
def test_public_models_give_true_bounds_and_feasible_points(row):
    lp, optimum = read(row["path"]), float(row["objective"])
    answer = search(lp, options={"iteration_limit": 1500})
    margin = 2e-6 * max(1, abs(optimum))
    assert answer.status in ("optimal", "iteration_limit")
    assert answer.bound is None or answer.bound <= optimum + margin
    if answer.x is not None:
        problems.assert_feasible(lp, answer.x)
        assert lp.c @ answer.x + lp.offset >= optimum - margin
    if answer.status == "optimal":
        assert lp.c @ answer.x + lp.offset <= optimum + margin
