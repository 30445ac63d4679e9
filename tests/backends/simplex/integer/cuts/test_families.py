"""Each family on its own, against every point of small problems that suit it."""

import itertools
import math

import numpy as np
import pytest
import scipy.linalg

from linform.backends import solve
from linform.backends._contract import Settings
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common import outcome
from linform.backends.simplex._integer.common.budget import Budget
from linform.backends.simplex._integer.common.incumbent import Incumbent
from linform.backends.simplex._integer.common.problem import Problem
from linform.backends.simplex._integer.cuts import separator
from linform.backends.simplex._integer.cuts.pool import Pool
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation
from linform.backends.simplex._integer.relaxation.run import Run
from linform.transforms._forms import General
from linform.transforms._step import Step
from support import integer_problems as problems

SEEDS = [range(10), pytest.param(range(10, 70), marks=pytest.mark.compiled)]


def relax(lp):
    return Relaxation(Run(Problem(lp), Step(), Incumbent(lp), Budget(Settings(), math.inf)))


@pytest.fixture
def cut(monkeypatch):
    """Every cut that a few rounds of one family find, and the last bound."""
    families = separator.Separator._families
    monkeypatch.setattr(separator, "separate_implied_bounds", lambda *_: None)

    def cut(lp, family, rounds=3):
        def only(*arguments):
            return {name: call for name, call in families(*arguments).items() if name == family}

        monkeypatch.setattr(separator.Separator, "_families", only)
        relaxation = relax(lp)
        cuts = separator.Separator(relaxation)
        for _ in range(rounds):
            if relaxation.solve() != outcome.SOLVED or not cuts.probe() or not cuts.separate():
                break
        relaxation.solve()
        matrix, limits = cuts.pool.rows(np.arange(cuts.pool.count))
        return matrix.toarray(), limits, relaxation.objective

    return cut


def short_rows(seed, weights, ranges):
    """Nine integers in rows of two or three, some of them negated."""
    random = np.random.default_rng(seed)
    A = np.zeros((12, 9))
    for row in A:
        columns = random.choice(9, random.integers(2, 4), replace=False)
        row[columns] = random.choice(weights, len(columns))
    signs, ub = random.choice([1, 1, -1], 9), random.choice(ranges, 9)
    c, sides = -random.integers(2, 6, 9) * signs, A.max(axis=1) + (random.random(12) < 0.15)
    return General(c, A * signs, -np.inf, sides, np.minimum(0, signs * ub), np.maximum(0, signs * ub), True)


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
@pytest.mark.parametrize(
    ("family", "weights", "ranges"), [("zero-half", [1, 1, 1, 2, 3], [1, 1, 3]), ("clique", [2, 2, 3], [1])]
)
def test_no_cut_of_integers_removes_a_point(cut, family, weights, ranges, seeds):
    count = 0
    for seed in seeds:
        lp = short_rows(seed, weights, ranges)
        matrix, limits, _ = cut(lp, family)
        assert (matrix @ problems.extreme_points(lp).T <= limits[:, None] + 1e-7).all(), seed
        count += len(limits)
    assert count > len(seeds) / 4


def design(seed, commodities, modules):
    """A network of four nodes and six arcs, and each of its whole flows with the modules that its arcs then need.

    Rows and columns are scaled, flows are shifted off zero, and some nodes may take more than they need.
    """
    random = np.random.default_rng(seed)
    ends = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), tuple(random.choice(4, 2, replace=False))]
    incidence = np.array([np.eye(4)[head] - np.eye(4)[tail] for tail, head in ends]).T
    demand = np.column_stack([np.zeros(commodities), random.integers([0, 0, 1], 3, (commodities, 3))])
    demand[:, 0] = -demand.sum(axis=1)
    low, high = demand.copy(), demand.copy()
    if commodities == 1 and seed % 2:
        low[0, 0], high[0, 3] = low[0, 0] - 1, np.inf
    grid = np.indices([5] * 6).reshape(6, -1).T
    net = grid @ incidence.T
    each = [grid[((net >= a) & (net <= b)).all(axis=1)] for a, b in zip(low, high, strict=True)]
    flows = np.array([np.concatenate(parts) for parts in itertools.product(*each)]).reshape(-1, 6 * commodities)
    sizes, load = random.integers(3, 8, 6), np.tile(np.eye(6), commodities)
    needs = np.ceil(flows @ load.T / sizes)
    A = np.block(
        [[scipy.linalg.block_diag(*[incidence] * commodities), np.zeros((4 * commodities, 6))], [load, -np.diag(sizes)]]
    )
    units = np.append(random.choice([1, 1, 0.1, 3], 6 * commodities), np.ones(6))
    lb = np.append(random.choice([0, 0, 0, -2, 1.5], 6 * commodities), np.zeros(6))
    ub = lb + np.append(np.full(6 * commodities, 4), np.full(6, modules)) / units
    sides = np.array([np.append(low, np.full(6, -np.inf)), np.append(high, np.zeros(6))]) + (A * units) @ lb
    scales = random.choice([1, -1, 0.3], len(A))
    c = np.append(random.uniform(0, 1, 6 * commodities), random.uniform(5, 20, 6)) * units
    integer = np.arange(len(c)) >= 6 * commodities
    lp = General(c, A * units * scales[:, None], *np.sort(sides * scales, axis=0), lb, ub, integer)
    fits = (needs <= modules).all(axis=1)
    return lp, (lb[:-6] + flows / units[:-6])[fits], needs[fits]


@pytest.mark.parametrize("seeds", SEEDS, ids=str)
@pytest.mark.parametrize(
    ("family", "commodities", "modules"), [("dicut", 1, 1), ("path", 1, 2), ("cut set", 1, 1), ("cut set", 2, 3)]
)
def test_no_cut_of_a_network_removes_a_flow(cut, family, commodities, modules, seeds):
    count = 0
    for seed in seeds:
        lp, flows, needs = design(seed, commodities, modules)
        if len(flows):
            matrix, limits, _ = cut(lp, family)
            # The worst point buys every module that the cut counts against it, and no more of the others than it needs.
            bought = matrix[:, -6:]
            worst = flows @ matrix[:, :-6].T + needs @ np.minimum(bought, 0).T + modules * np.maximum(bought, 0).sum(1)
            assert (worst <= limits + 1e-7).all(), seed
            count += len(limits)
    assert count > len(seeds) / 4


def test_a_zero_half_cut_closes_an_odd_cycle(cut):
    lp = General(-np.ones(7), np.eye(7) + np.roll(np.eye(7), 1, axis=1), -np.inf, 1, 0, 1, True)
    matrix, limits, bound = cut(lp, "zero-half")
    assert (matrix.tolist(), limits.tolist(), bound) == ([[1] * 7], [3], pytest.approx(-3))


def test_a_clique_takes_in_literals_that_are_false(cut):
    # Columns 3 and 4 are too dear to use. Each is in all three rows, and so in conflict with every other.
    lp = General([-1, -1, -1, 1, 1], [[1, 1, 0, 1, 1], [0, 1, 1, 1, 1], [1, 0, 1, 1, 1]], -np.inf, 1, 0, 1, True)
    matrix, limits, _ = cut(lp, "clique")
    assert (matrix.tolist(), limits.tolist()) == ([[1] * 5], [1])


@pytest.mark.parametrize(("limit", "rounded"), [(0.9, 2), (1 - 1e-9, 3)])
def test_the_pool_scales_a_cut_of_integers_and_rounds_its_limit_with_a_margin(limit, rounded):
    relaxation = relax(General([-1, -1], [[1, 1]], -np.inf, 10, 0, 5, True))
    assert relaxation.solve() == outcome.SOLVED
    pool = Pool(relaxation.domain, relaxation.x_array)
    pool.add(0, 2 / 3)
    pool.add(1, 1.0)
    assert pool.finish(limit)
    matrix, limits = pool.rows([0])
    assert (matrix.toarray().tolist(), limits.tolist()) == ([[2, 3]], [rounded])


@pytest.mark.compiled
def test_the_relaxation_keeps_its_cuts_when_the_pool_frees_old_ones():
    relaxation = relax(problems.lot_sizing(1, periods=16, items=3))
    cuts, program, freed = separator.Separator(relaxation), relaxation.program, 0
    for _ in range(16):
        assert relaxation.solve() == outcome.SOLVED and cuts.probe()
        cuts.separate()
        freed += cuts.pool.count
        program.cuts = cuts.pool.forget_old(program.cuts)
        freed -= cuts.pool.count
        matrix, limits = cuts.pool.rows(program.cuts)
        assert (matrix != program.matrix[program.own_rows :]).nnz == 0
        assert (limits == program.row_ub[program.own_rows :]).all()
    assert freed


@pytest.mark.compiled
def test_cuts_in_the_tree_keep_the_optimum(monkeypatch):
    separate, found = separator.Separator.separate, []

    def spy(self, at_root=True):
        added = separate(self, at_root)
        if added and not at_root:
            found.append(self.relaxation.program.cuts)
            matrix, limits = self.pool.rows(np.arange(self.pool.count))
            # Bounds from the cutoff may take the optimum away once it is the incumbent.
            assert (matrix @ best <= limits + 1e-6).all() or self.relaxation.cutoff < lp.c @ best
        return added

    monkeypatch.setattr(separator.Separator, "separate", spy)
    for name, value in {"SLICE": 1e4, "NODE_CUT_SHARE": 9, "LEAST_NODE_CUT_SHARE": 9, "CUT_ROUNDS": 1}.items():
        monkeypatch.setattr(parameters, name, value)
    monkeypatch.setattr(parameters, "LARGEST_NODE_CUT_SHARE", 9)
    monkeypatch.setattr(parameters, "NODE_CUT_GRACE", 5)
    for seed in range(4):
        lp = problems.knapsacks(seed, columns=22)
        best = np.rint(problems.highs_optimum(lp))
        result = solve(lp, "simplex", gap=0, options={"presolve": False, "heuristics": False})
        assert result.objective == pytest.approx(lp.c @ best)
    assert len(found) > 4
