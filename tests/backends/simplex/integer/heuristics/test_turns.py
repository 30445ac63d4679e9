"""The heuristics that take turns, each alone, against enumeration or another solver."""

import math

import numpy as np
import pytest

from linform.backends._contract import Settings, Status
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.options import Options
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.heuristics.annealing import Annealer
from linform.backends.simplex._integer.heuristics.conflict_search import ConflictSearch
from linform.backends.simplex._integer.heuristics.penalties import Penalties
from linform.backends.simplex._integer.heuristics.pump import Pump
from linform.backends.simplex._integer.heuristics.repair import Repair
from linform.backends.simplex._integer.heuristics.schedule import Allowance, Arm, Bandit
from linform.backends.simplex._integer.log import Log
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.relaxation.run import Run
from linform.backends.simplex._integer.search import Search
from linform.transforms._forms import General
from linform.transforms._step import Chain
from support import integer_problems as problems


def run_of(lp):
    return Run(Problem(lp), Chain(), Incumbent(lp), Budget(Settings(), math.inf))


def host_of(run):
    return Search(run.incumbent, run.budget, Options(gap=0.0), Log(False))


def assignment(size, seed):
    one, ones = np.eye(size), np.ones(size)
    costs = np.random.default_rng(seed).integers(0, 50, size * size)
    return General(costs, np.vstack([np.kron(one, ones), np.kron(ones, one)]), 1, 1, 0, 1, True)


def search_to_the_end(lp, seed):
    run = run_of(lp)
    search = ConflictSearch(run, np.random.default_rng(seed), 1e-4)
    for turn in range(300):
        if search.is_exhausted():
            assert search.bound() >= run.incumbent.objective * (1 - 1e-4 * np.sign(run.incumbent.objective)) - 1e-3
            return run.incumbent.objective
        if run.guide is None:
            search.find(1e6, [np.zeros(len(lp.c))])
        else:
            (search.improve, search.prove)[turn % 2](1e6)
    pytest.fail(f"no proof for seed {seed}")


def test_the_search_by_conflicts_proves_what_enumeration_finds():
    optima = []
    for seed in range(100):
        lp = problems.tiny(seed)
        optima.append((problems.extreme_points(lp) @ lp.c).min(initial=math.inf) + lp.offset)
        assert search_to_the_end(lp, seed) == pytest.approx(optima[-1], rel=1e-4, abs=1e-4), seed
    assert 5 < np.isinf(optima).sum() < 50


@pytest.mark.compiled
def test_the_search_by_conflicts_leaves_wide_integers_to_the_relaxation():
    for seed in range(10):
        # Jobs on one machine, with whole start times and a binary for the order of each pair.
        random = np.random.default_rng(seed)
        lengths, (first, second) = random.integers(2, 12, 4), np.triu_indices(4, 1)
        lead, big = np.eye(4)[first] - np.eye(4)[second], 60 * np.eye(6)
        A, limits = np.block([[lead, big], [-lead, -big]]), np.append(60 - lengths[first], -lengths[second])
        weights = random.integers(1, 9, 4)
        lp = General(np.append(weights, np.zeros(6)), A, -np.inf, limits, 0, np.repeat([45, 1], [4, 6]), True)
        order = np.argsort(lengths / weights)
        assert search_to_the_end(lp, seed) == weights[order] @ (np.cumsum(lengths[order]) - lengths[order])


def test_annealing_gives_only_feasible_points_and_mostly_the_optimum():
    tried = optimal = 0
    for seed in range(50):
        lp = problems.tiny(seed)
        points, penalties = problems.extreme_points(lp), Penalties(Problem(lp))
        if len(points) and np.ptp(points @ lp.c) > 1e-6:
            annealer = Annealer(penalties, Budget(Settings(), math.inf), seed)
            x = annealer.search(points[np.argmax(points @ lp.c)], math.inf, 4e4, 0.3)
            tried += 1
            if x is not None:
                x = penalties.with_slacks(x)
                problems.assert_feasible(lp, x)
                optimal += lp.c @ x <= (points @ lp.c).min() + 1e-6
    assert optimal >= 0.7 * tried > 15


@pytest.mark.compiled
def test_chains_exchange_the_items_of_an_assignment():
    lp = assignment(7, 0)
    x = Annealer(Penalties(Problem(lp)), Budget(Settings(), math.inf), 0).search(np.eye(7).ravel(), math.inf, 1e7, 0.2)
    problems.assert_feasible(lp, x)
    assert lp.c @ x == pytest.approx(lp.c @ problems.highs_optimum(lp))


@pytest.mark.compiled
@pytest.mark.parametrize("family", [problems.lot_sizing, problems.fixed_charge])
def test_the_pump_and_the_repair_find_points_where_equations_tie_the_columns(family):
    for seed in range(3):
        lp = family(seed)
        pumped, repaired = run_of(lp), run_of(lp)
        relaxation = Relaxation(pumped)
        relaxation.solve()
        Pump(pumped, relaxation.x_array, np.random.default_rng(seed)).take_turn(1e8)
        problems.assert_feasible(lp, pumped.incumbent.x)
        repair = Repair(host_of(repaired), repaired)
        for _ in range(30):
            if repaired.guide is None:
                if repair.needs_start():
                    repair.start_at([np.zeros(len(lp.c))])
                repair.take_turn()
        problems.assert_feasible(lp, repaired.incumbent.x)


@pytest.mark.compiled
def test_a_nested_search_keeps_to_its_work_inside_its_root():
    random = np.random.default_rng(0)
    A = random.random((300, 400)) * (random.random((300, 400)) < 0.2)
    run = run_of(General(-random.random(400), A, -np.inf, 5, 0, 1, True))
    options = Options(gap=0.0, nested=True, presolve=False, work_limit=run.budget.work + 3e6)
    assert host_of(run).solve_nested(run.incumbent, options) == (Status.node_limit, 0)
    assert run.budget.stop() is None


def test_the_bandit_favours_the_arm_that_gains_and_starves_none():
    good, barren, idle = Arm(lambda: True, list), Arm(lambda: True, list), Arm(lambda: False, list)
    bandit, turns = Bandit([barren, good, idle]), []
    for _ in range(100):
        turns.append(bandit.choose())
        bandit.record(turns[-1], 1e7, 0.01 * (turns[-1] is good))
    assert (turns.count(good) > 80, turns.count(barren) > 5, turns.count(idle)) == (True, True, 0)


def test_heuristics_earn_more_for_a_wider_gap_and_less_when_the_bound_closes_it():
    def earned(bounds):
        allowance = Allowance()
        for step, bound in enumerate(bounds, 1):
            allowance.earn(step * 1e9, 100.0, bound)
        return allowance.balance

    assert earned([50] * 4) > earned([99] * 4) > earned([99.99] * 4) > 0
    assert earned([50] * 4) > earned([10, 20, 35, 50])
