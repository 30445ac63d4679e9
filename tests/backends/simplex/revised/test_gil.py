"""Solves beside other Python threads."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from linform.backends import Settings
from linform.backends.simplex._lp.warm_start import load
from linform.transforms import LP

pytestmark = pytest.mark.compiled


def dense_engine(seed, rows=150):
    random = np.random.default_rng(seed)
    matrix = random.normal(size=(rows, 2 * rows))
    centre = matrix @ random.uniform(0, 4, 2 * rows)
    return load(LP.General(random.normal(size=2 * rows), matrix, centre, centre, 0, 4), Settings())


def solved(engine):
    outcome = engine.solve(10**6, np.inf)
    return outcome, engine.iterations, engine.work, engine.objective()


def test_another_thread_runs_during_a_solve():
    engine, start, ran = dense_engine(0), threading.Event(), []
    engine.save()
    other = threading.Thread(target=lambda: ran.append(start.wait()))
    other.start()
    interval = sys.getswitchinterval()
    # No thread is made to yield, so the other runs only if a solve releases the GIL.
    sys.setswitchinterval(1000)
    try:
        start.set()
        for _ in range(1000):
            if not ran:
                engine.restore()
                solved(engine)
        assert ran
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_solves_side_by_side_take_the_same_pivots_as_alone():
    alone = [solved(dense_engine(seed)) for seed in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solved, map(dense_engine, range(4)))) == alone


def test_stop_is_called_in_proportion_to_the_work_and_may_raise():
    engine, calls = dense_engine(0), []
    engine.watch(lambda: calls.append(engine.effort()))
    work = solved(engine)[2]
    assert work / 4 < 200_000 * len(calls) < 2 * work and calls[0][1] > 0

    def interrupt():
        if engine.effort()[0] > work / 2:
            raise KeyboardInterrupt

    expected, engine = engine.objective(), dense_engine(0)
    engine.watch(interrupt)
    with pytest.raises(KeyboardInterrupt):
        solved(engine)
    engine.watch(bool)
    assert solved(engine)[3] == pytest.approx(expected)
