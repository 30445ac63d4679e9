"""What HiGHS keeps between solves, its clock and its workers, harms no later solve."""

import multiprocessing

import numpy as np
import pytest

import linform as lf
from linform.backends.conformance._arguments import market_split
from support.backends import needs_posix


def test_the_clock_starts_afresh_at_each_solve():
    random, m = np.random.default_rng(0), lf.Model()
    x = m.variables("x", 150, lb=0, ub=10)
    m.add((random.uniform(1, 9, (150, 150)) * (random.random((150, 150)) < 0.04)) @ x <= random.uniform(50, 100, 150))
    m.solve()
    (memory,) = m._memories.values()
    while memory.state.highs.getRunTime() < 0.7:
        m.maximize(random.random(150) @ x)
        assert m.solve(time_limit=0.5).status == "optimal"


def solve_with_threads(threads):
    return str(lf.solve(market_split(2), threads=threads).status)


@needs_posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_changing_thread_counts_and_after_a_fork():
    assert [solve_with_threads(threads) for threads in (1, 2, None, 3)] == ["optimal"] * 4
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(solve_with_threads, (3, 1)).get(60) == ["optimal"] * 2
