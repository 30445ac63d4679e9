"""All that is learnt is held against every point that enumeration finds within the cutoff."""

import itertools
import math

import numpy as np
import pytest

from linform.backends._contract import Settings
from linform.backends.simplex._integer.common import outcome
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.conflicts.analysis import Analysis
from linform.backends.simplex._integer.propagation.domain import Domain
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._forms import General
from linform.transforms._step import Step
from support import integer_problems as problems


def tight(seed, scaled=False):
    """Binaries, two wider integers and a continuous column, in rows that some point meets with nothing to spare."""
    random = np.random.default_rng(seed)
    lb = np.array([0] * 8 + [-2, 1, -1.0])
    ub = lb + np.array([1] * 8 + [2, 2, 3])
    A = random.integers(-7, 8, (9, 11)) * (random.random((9, 11)) < 0.7) * random.choice([1, 0.1, 1 / 3], (9, 1))
    A[0, -1] = 1.0
    # Rows that nearly cancel fail together in the relaxation long before one fails alone.
    A[5:] = -A[:4] - A[1:5] + 0.1 * A[5:]
    if scaled:
        A *= 10.0 ** random.integers(-2, 5, (9, 1))
        lb[-2], ub[-2] = lb[-2] + 1000, ub[-2] + 1000
    row_ub = A @ random.integers(lb, ub + 1) + np.abs(A).max(axis=1) * random.choice([0, 0.5, 1.5], 9)
    c = random.integers(-9, 9, 11) * random.choice([1, np.pi])
    c[-1] *= seed % 2
    return General(c, A, -np.inf, row_ub, lb, ub, np.arange(11) < 10, offset=2.5)


def assert_holds(domain, points):
    values = np.stack([points, -points], axis=2).reshape(len(points), 2 * points.shape[1])
    lower, upper = domain.bounds()
    assert (points >= lower - 1e-7).all() and (points <= upper + 1e-7).all()
    assert not (domain.refuted and len(points))
    nogoods = domain.nogoods
    start, literal, value = map(np.asarray, (nogoods.start, nogoods.literal, nogoods.value))
    for first, last in itertools.pairwise(start[: nogoods.count + 1]):
        assert not (values[:, literal[first:last]] >= value[first:last]).all(axis=1).any()
    start, literal, weight = map(np.asarray, (domain.side_start, domain.side_literal, domain.side_weight))
    for side in range(domain.sides, domain.sides + domain.learnt):
        terms = slice(start[side], start[side + 1])
        assert (values[:, literal[terms]] @ weight[terms] <= domain.limit[side] + 1e-7).all()


def decide(domain, random, integers):
    """Halves the range of a random integer. False if all are fixed."""
    lower, upper = domain.bounds()
    free = integers[(lower < upper)[integers]]
    if len(free):
        column = int(random.choice(free))
        at = float(random.integers(lower[column], upper[column]))
        domain.tighten(*((2 * column, at + 1) if random.random() < 0.5 else (2 * column + 1, -at)))
    return bool(len(free))


@pytest.mark.parametrize("safe", [False, True])
@pytest.mark.parametrize("seeds", [range(4), pytest.param(range(4, 24), marks=pytest.mark.compiled)], ids=str)
def test_what_dives_learn_holds_for_every_point_within_the_cutoff(seeds, safe):
    nogoods = proofs = 0
    for seed in seeds:
        lp, random = tight(seed, scaled=seed % 3 == 0), np.random.default_rng(seed)
        points = problems.extreme_points(lp)
        points = points[np.argsort(points @ lp.c)]
        relaxation = Relaxation(Run(Problem(lp), Step(), Incumbent(lp), Budget(Settings(), math.inf), safe))
        domain = relaxation.domain
        # The cutoff falls twice, and takes the limits of the proofs with it.
        for rank in (len(points) // 3, min(20, len(points) // 5), min(3, len(points) - 1)):
            relaxation.offer(points[rank])
            for _ in range(12):
                while relaxation.solve() == outcome.SOLVED and decide(domain, random, np.arange(10)):
                    pass
                domain.undo(0)
            relaxation.learner.settle()
            assert_holds(domain, points[points @ lp.c + lp.offset <= relaxation.cutoff])
        nogoods, proofs = nogoods + domain.nogoods.count, proofs + domain.learnt
    assert nogoods > 3 * len(seeds) and proofs > len(seeds) / 2


def search(domain, random, integers):
    """Decides, learns and jumps back until every integer is fixed or the domain is refuted. Counts the conflicts."""
    analysis = Analysis(domain, np.zeros(2 * len(domain.bounds()[0])))
    conflicts = 0
    while not domain.refuted:
        if domain.propagate():
            if not decide(domain, random, integers):
                break
            continue
        conflicts += 1
        size = analysis.learn()
        if size >= 0:
            domain.undo(size)
            # The nogood must assert a bound at once.
            assert not domain.propagate() or domain.size > size
            if conflicts % 50 == 0:
                domain.undo(0)
                domain.settle()
        else:
            assert domain.refuted
    return conflicts


@pytest.mark.parametrize("seeds", [range(6), pytest.param(range(6, 40), marks=pytest.mark.compiled)], ids=str)
def test_nogoods_alone_find_a_point_at_the_optimum_and_refute_any_below(seeds):
    for seed in seeds:
        lp = tight(seed, scaled=seed % 3 == 0)
        points = problems.extreme_points(lp)
        best = (points @ lp.c).min()
        for limit in (best, best - 3):
            domain = Domain(Problem(lp))
            domain.limit_objective(limit)
            domain.commit()
            search(domain, np.random.default_rng(seed), np.arange(10))
            if domain.refuted:
                assert limit < best, seed
            else:
                domain.undo(0)
                assert_holds(domain, points[points @ lp.c <= limit])
            assert domain.refuted or limit == best or lp.c[-1] or seed % 3 == 0, seed


@pytest.mark.compiled
def test_a_thinned_pool_still_shows_that_nine_pigeons_do_not_fit_eight_holes():
    unit = np.eye(72).reshape(9, 8, 72)
    pairs = [unit[a, hole] + unit[b, hole] for hole in range(8) for a, b in itertools.combinations(range(9), 2)]
    lp = General(np.zeros(72), np.vstack([-unit.sum(axis=1), pairs]), -np.inf, [-1] * 9 + [1] * len(pairs), 0, 1, True)
    domain = Domain(Problem(lp))
    analysis, conflicts = Analysis(domain, activity := np.zeros(144)), 0
    while not domain.refuted:
        if domain.propagate():
            lower, upper = domain.bounds()
            domain.tighten(2 * int(np.argmax((activity[::2] + activity[1::2] + 1e-9) * (lower < upper))), 1.0)
        else:
            conflicts += 1
            domain.undo(max(analysis.learn(), 0))
            if conflicts % 500 == 0:
                domain.undo(0)
                domain.settle()
    assert domain.nogoods.count < conflicts - 1000
