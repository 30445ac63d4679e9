"""Searches with workers, against enumeration and HiGHS.

Most tests run each worker in a thread, which starts at once, and make each side wait for the other's turn, so that
even a tiny tree is shared, whatever the load.
"""

import collections
import dataclasses
import os
import pickle
import signal
import subprocess
import sys
import threading
import types

import numpy as np
import pytest
import scipy.sparse

from linform.backends._contract import Settings
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.parallel import process, sharing, supervisor, worker
from linform.backends.simplex._integer.parallel.messages import Found, Turn
from linform.backends.simplex._integer.solve import solve_integer
from linform.transforms._forms import General
from support import conditions
from support import integer_problems as problems

PLAIN = {"cuts": False, "presolve": False, "heuristics": False}
FIELDS = ("c", "row_lb", "row_ub", "lb", "ub", "integer")
compiled = pytest.mark.compiled


class Child:
    """Stands in for `subprocess.Popen`."""

    def __init__(self, *arguments, **settings):
        (source, self.stdin), (self.stdout, target) = [
            (open(ends[0], "rb"), open(ends[1], "wb")) for ends in (os.pipe(), os.pipe())
        ]
        self.thread = threading.Thread(target=self.serve, args=(source, target))
        self.thread.start()

    def serve(self, source, target):
        with target:
            worker.serve(source, target)
        source.close()

    def kill(self):
        pass

    def wait(self):
        self.thread.join()


@pytest.fixture
def seen(monkeypatch):
    """Starts the workers at once and shares after every node. Counts the workers' nodes, and those that come back."""
    counts, base = collections.Counter(), supervisor.Supervisor

    class Patient(base):
        private_jobs = True

        def _assign(self, shared, solved=True):
            # A worker by itself might finish first, so the tests that count anything have none.
            if shared or (self.options.cuts and self.private_jobs):
                super()._assign(shared, solved)

        def _take(self, number, message):
            if isinstance(message, Turn):
                counts["returned"] += len(message.loans)
                counts["nodes"] += message.nodes
                counts["apart"] += self.options.apart
            super()._take(number, message)

        def _least_open_bound(self, tree):
            while any(account.turn is None for account in self.accounts.values()):
                self._take(*self.pool.inbox.get(timeout=600))
            return super()._least_open_bound(tree)

    def adopt(nodes, program, loans, adopt=sharing.adopt):
        counts["reopened"] += sum(loan.basis is None for loan in loans)
        adopt(nodes, program, loans)

    monkeypatch.setattr(sharing, "adopt", adopt)
    monkeypatch.setattr(supervisor, "Supervisor", Patient)
    monkeypatch.setattr(process, "usable_cores", lambda: 4)
    monkeypatch.setattr(parameters, "WORKER_DELAY", 0.0)
    monkeypatch.setattr(parameters, "SLICE", 0.0)
    threads = set(threading.enumerate())
    yield counts
    assert {thread for thread in set(threading.enumerate()) - threads if not thread.daemon} == set()


@pytest.fixture
def in_threads(seen, monkeypatch):
    class Patient(worker.Worker):
        def _update_bound(self, tree):
            self._check()
            while self.job.shared and self.turn is None:
                self._take(self.inbox.get(timeout=600))
                self._check()
            seen["symmetric"] += tree.breaker is not None
            super()._update_bound(tree)

    monkeypatch.setattr(worker, "Worker", Patient)
    monkeypatch.setattr(process, "subprocess", types.SimpleNamespace(Popen=Child, PIPE=None, DEVNULL=None))
    return seen


def market_split(seed, columns=13):
    """Equations with a penalty for each miss, which leave much to branch on; and the optimum of all 2ⁿ points."""
    random = np.random.default_rng(seed)
    weights = random.integers(1, 40, (2, columns))
    sides, costs = weights.sum(axis=1) // 2, random.integers(0, 3, columns) * random.choice([1, 0.37])
    points = (np.arange(2**columns)[:, None] >> np.arange(columns)) & 1
    optimum = (points @ costs + 3 * abs(points @ weights.T - sides).sum(axis=1)).min()
    binary = np.arange(columns + 4) < columns
    A = np.hstack([weights, np.eye(2), -np.eye(2)])
    return General(np.append(costs, [3] * 4), A, sides, sides, 0, np.where(binary, 1, np.inf), binary), optimum


def assert_solves(lp, optimum, **settings):
    answer = solve_integer(lp, Settings(**{"gap": 0.0, "threads": 2} | settings))
    assert answer.status == "optimal"
    problems.assert_feasible(lp, answer.x)
    assert (lp.c @ answer.x + lp.offset, answer.bound) == pytest.approx((optimum, optimum), abs=1e-5)
    return answer


@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 16), marks=compiled)], ids=str)
def test_shared_trees_agree_with_enumeration(in_threads, seeds):
    for seed in seeds:
        assert_solves(*market_split(seed), threads=2 + seed % 2, seed=seed, options=PLAIN if seed % 4 < 3 else {})
    assert in_threads["nodes"] > len(seeds) and not in_threads["reopened"]
    assert in_threads["returned"] or len(seeds) < 10


@compiled
def test_a_gap_leaves_a_true_bound(in_threads):
    for seed in range(8):
        lp, optimum = market_split(seed)
        answer = solve_integer(lp, Settings(gap=0.4, threads=2, options=PLAIN))
        assert answer.status == "optimal" and 0.6 * (lp.c @ answer.x) - 1e-6 <= answer.bound <= optimum + 1e-6


@compiled
@pytest.mark.parametrize("family", [problems.lot_sizing, problems.fixed_charge, problems.knapsacks])
def test_cuts_and_restarts_agree_with_highs(in_threads, family):
    for seed in range(3):
        lp = family(seed)
        if (x := problems.highs_optimum(lp)) is not None:
            assert_solves(lp, lp.c @ x, options={"heuristics": seed == 0})


@compiled
def test_workers_follow_the_cuts_of_the_tree(in_threads, monkeypatch):
    follow, changes = sharing.follow_cuts, collections.Counter()

    def following(nodes, program, places, new):
        follow(nodes, program, places, new)
        changes["added"] += len(new[0])
        changes["astray"] += len(set(program.cuts) - set(places)) + len(nodes.row_codes) - program.engine.rows

    monkeypatch.setattr(sharing, "follow_cuts", following)
    monkeypatch.setattr(parameters, "PURGE_OPEN_NODES", 2)
    monkeypatch.setattr(parameters, "NODE_CUT_SHARE", 10.0)
    monkeypatch.setattr(supervisor.Supervisor, "private_jobs", False)
    for seed in range(2):
        lp = problems.knapsacks(seed, 18, 4)
        assert_solves(lp, lp.c @ problems.highs_optimum(lp), options={"heuristics": False, "presolve": False})
    assert changes["added"] and not changes["astray"]


@compiled
def test_symmetric_subtrees_keep_the_optimum(in_threads, monkeypatch):
    monkeypatch.setattr(parameters, "SYMMETRY_DELAY", 0.0)
    monkeypatch.setattr(parameters, "LARGEST_SHRUNK", 0.0)
    jobs, machines = 9, 3
    placed = np.hstack([np.tile(np.eye(jobs), machines), np.zeros((jobs, 1))])
    last = np.arange(jobs * machines + 1) == jobs * machines
    choices = np.indices([machines] * jobs).reshape(jobs, -1).T
    for seed in range(4):
        times = np.random.default_rng(seed).uniform(10, 50, jobs).round(2)
        A = np.vstack([placed, np.hstack([np.kron(np.eye(machines), times), -np.ones((machines, 1))])])
        lp = General(last, A, [1] * jobs + [-np.inf] * machines, [1] * jobs + [0] * machines, 0, np.inf, ~last)
        optimum = np.max([(choices == machine) @ times for machine in range(machines)], axis=0).min()
        assert_solves(lp, optimum, options={"heuristics": False, "cuts": False})
    assert in_threads["nodes"] and in_threads["symmetric"]


@compiled
def test_components_borrow_the_workers(in_threads, monkeypatch):
    monkeypatch.setattr(parameters, "BATCH_INTEGERS", 1)
    monkeypatch.setattr(parameters, "SAFE_NONZEROS", 0)
    blocks, optima = zip(*map(market_split, range(3)), strict=True)
    c, *rest = (np.concatenate([getattr(block, name) for block in blocks]) for name in FIELDS)
    lp = General(c, scipy.sparse.block_diag([block.A for block in blocks], format="csr"), *rest)
    assert_solves(lp, sum(optima), options={"heuristics": False, "cuts": False})
    assert in_threads["nodes"] and in_threads["apart"]


@compiled
def test_discrete_structure_agrees_with_enumeration(in_threads, monkeypatch):
    monkeypatch.setattr(conditions, "Settings", lambda **settings: Settings(**settings, threads=2))
    assert {conditions.check_tiny_structure(seed) for seed in range(20)} <= {"optimal", "infeasible", "unbounded"}


@compiled
@pytest.mark.parametrize("fault", ["false point", "gives up"])
def test_the_nodes_of_a_faulty_worker_are_searched_again(in_threads, monkeypatch, fault):
    answer = worker.Worker._answer

    def faulty(self, turn, tree):
        if turn.loans and fault == "false point":
            self.send(Found(turn.job, -1.0, np.zeros(len(self.job.lp.c))))
            turn = dataclasses.replace(turn, loans=[])
        elif turn.loans:
            raise worker._Finished("numerical_error")
        answer(self, turn, tree)

    monkeypatch.setattr(worker.Worker, "_answer", faulty)
    for seed in range(5):
        assert_solves(*market_split(seed), options=PLAIN)
    assert in_threads["reopened"]


@compiled
@pytest.mark.parametrize("event", ["none", "killed", "interrupted"])
def test_a_worker_is_a_process_that_ends_with_the_search(seen, monkeypatch, event):
    lp, optimum = market_split(1, 15)
    settings, used, send = Settings(gap=0.0, threads=2, options=PLAIN), set(), process.Process.send

    def sending(self, message):
        used.add(self)
        if isinstance(message, Turn) and message.loans:
            settings.interrupted = event == "interrupted"
            if event == "killed":
                self.child.kill()
            elif os.name == "posix":
                self.child.send_signal(signal.SIGINT)
        send(self, message)

    monkeypatch.setattr(process.Process, "send", sending)
    answer = solve_integer(lp, settings)
    (each,) = used
    assert each.child.returncode is not None and not any(thread.is_alive() for thread in each.threads)
    if event == "interrupted":
        assert answer.status == "interrupted" and answer.bound <= optimum + 1e-6
    else:
        assert answer.status == "optimal" and lp.c @ answer.x == pytest.approx(optimum)
        assert (seen["reopened"], seen["nodes"] > 0) == ((1, False) if event == "killed" else (0, True))


@compiled
def test_a_worker_ends_when_its_supervisor_is_gone():
    command = [sys.executable, "-P", "-c", process.PROGRAM, *sys.path]
    ended = subprocess.run(command, input=b"", capture_output=True, timeout=600)
    assert (ended.returncode, pickle.loads(ended.stdout).job, ended.stderr) == (0, 0, b"")


@pytest.mark.parametrize(
    "settings",
    [
        {"threads": None},
        {"threads": 1},
        {"options": {"node_limit": 10**6}},
        {"options": {"iteration_limit": 10**6}},
        {"lazy": lambda x: None},
    ],
    ids=["default", "one", "node limit", "iteration limit", "lazy rows"],
)
def test_what_stays_on_one_thread(seen, monkeypatch, settings):
    monkeypatch.setattr(process, "Process", lambda *arguments: pytest.fail("a worker was started"))
    assert_solves(*market_split(0, 4), **settings)


def test_a_search_goes_on_if_no_process_can_start(seen, monkeypatch):
    monkeypatch.setattr(sys, "executable", os.path.join(os.path.dirname(sys.executable), "python-that-is-gone"))
    assert_solves(*market_split(0, 4))


def test_an_application_that_embeds_python_is_not_started_again(monkeypatch):
    monkeypatch.setattr(sys, "executable", "blender")
    assert process.usable_cores() == 1
