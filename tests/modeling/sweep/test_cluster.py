"""Sweeps on a real Dask cluster on loopback."""

import logging
import os

import dask
import numpy as np
import psutil
import pytest
from distributed import Client

import linform as lf
from support.data import ROOT
from support.scenarios import build, cost, slow_build

pytestmark = pytest.mark.compiled


@pytest.fixture(scope="module")
def client():
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "silence_logs": logging.CRITICAL}
    addresses = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        Client(**settings, **addresses, env={"PYTHONPATH": str(ROOT / "tests")}) as client,
    ):
        yield client


def test_closures_and_failures(client):
    extra = 1
    results = lf.sweep(lambda demand: build(demand + extra), [1, 10, "text", 1, 4], "simplex", client)
    assert [r.status for r in results] == ["optimal", "infeasible", "error", "optimal", "optimal"]
    assert results[-1]["ship"] == {"near": 4, "far": 1} and isinstance(results[2].error, TypeError)


def test_a_worker_that_is_killed_midway(client):
    demands = np.linspace(0, 10, 60).tolist()
    victim = psutil.Process(next(iter(client.run(os.getpid).values())))

    def scenarios():
        yield from demands[:30]
        victim.kill()
        yield from demands[30:]

    results = lf.sweep(slow_build, scenarios(), executor=client)
    assert [r.objective for r in results] == pytest.approx([cost(demand) for demand in demands])
    assert victim.pid not in client.run(os.getpid).values()


def test_a_scenario_that_kills_its_worker(client):
    results = lf.sweep(build, [1] * 20 + ["die"] + [2] * 20, executor=client)
    assert [r.status for r in results] == ["optimal"] * 20 + ["error"] + ["optimal"] * 20
    assert "KilledWorker" in results[20].message


def test_a_client_that_closes_midway(client):
    def scenarios():
        yield from [1] * 12
        second.close()
        yield from [2] * 5

    with Client(client.scheduler.address, set_as_default=False) as second:
        statuses = [r.status for r in lf.sweep(slow_build, scenarios(), executor=second)]
    assert len(statuses) == 17 and "optimal" in statuses and statuses[-5:] == ["error"] * 5
