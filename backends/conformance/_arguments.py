"""The arguments of a solve, stopping, memory and threads."""

import contextlib
import io
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from linform.backends._contract import Memory, Settings, Status
from linform.backends._pipeline.request import METHODS
from linform.backends._pipeline.solve import run
from linform.backends._proof.tolerances import OBJECTIVE
from linform.backends.conformance._integer import KNAPSACK
from linform.backends.conformance._linear import PRODUCTION, planted
from linform.backends.conformance._subject import Case, Subject, require, require_close
from linform.transforms._convert import convert
from linform.transforms._errors import LinformError
from linform.transforms._forms import General

# What a backend may overrun a limit by, on a busy machine.
LATENESS = 10.0


def market_split(rows: int = 6) -> General:
    """A problem of Cornuéjols and Dawande that branching cannot solve in hours, with slacks so that points abound."""
    weights = np.random.default_rng(0).integers(0, 100, (rows, 10 * (rows - 1)))
    sides, slack = weights.sum(axis=1) // 2, np.arange(weights.shape[1] + 2 * rows) >= weights.shape[1]
    matrix = np.hstack([weights, np.eye(rows), -np.eye(rows)])
    return General(slack, matrix, sides, sides, 0, np.where(slack, np.inf, 1), integer=~slack)


def methods(subject: Subject) -> None:
    for method in METHODS:
        if method in subject.capabilities.methods:
            subject.expect(PRODUCTION, 22, x=[4, 2], duals=[3, 1, 0], method=method)
            if (honoured := subject.capabilities.integer_methods) is None or method in honoured:
                subject.expect(General([1, 1], [[2, 2]], row_ub=7, lb=0, integer=True, maximize=True), 3, method=method)
        else:
            subject.expect_refusal(PRODUCTION, method=method)


def thread_counts(subject: Subject) -> None:
    for threads in (1, 2, 1):
        if threads == 1 or subject.capabilities.threads:
            subject.expect(PRODUCTION, 22, threads=threads)
            subject.expect(KNAPSACK, 21, threads=threads)
        else:
            subject.expect_refusal(PRODUCTION, threads=threads)


def same_point_every_time(subject: Subject) -> None:
    ties = General([1, 1, 1], [[1, 1, 1]], row_lb=1, lb=0)
    for seed in (None, 0, 7):
        if seed is None or subject.capabilities.seed:
            first, second = (subject.result(ties, seed=seed).x for _ in range(2))
            require(np.array_equal(first, second), f"with seed={seed} it gave {first} and then {second}")
        else:
            subject.expect_refusal(ties, seed=seed)


def starts(subject: Subject) -> None:
    choice = General([6, 2], [[1, 1]], row_ub=1, lb=0, ub=1, integer=True, maximize=True)
    for lp, start, optimum in ((choice, [0, 1], 6), (KNAPSACK, {0: 1}, 21), (PRODUCTION, [1, 1], 22)):
        if subject.capabilities.start:
            subject.expect(lp, optimum, start=start)
        else:
            subject.expect_refusal(lp, start=start)


def unknown_option(subject: Subject) -> None:
    try:
        subject.result(PRODUCTION, options={"no_such_option": 1})
    except LinformError as error:
        require("no_such_option" in str(error), f"the error does not name the option: {error}")
    else:
        raise AssertionError("it ignored an unknown option")


def silence(subject: Subject) -> None:
    with contextlib.redirect_stdout(io.StringIO()) as output:
        subject.result(PRODUCTION)
        require(not output.getvalue(), f"it printed without verbose: {output.getvalue()[:200]!r}")
        require_close("the objective with verbose", subject.result(PRODUCTION, verbose=True).objective, 22)


def time_limit(subject: Subject) -> None:
    result = subject.result(planted(0, 6, 6)[0], time_limit=0)
    require(result.status in (Status.time_limit, Status.optimal), f"with no time the status is {result.status}")
    if subject.capabilities.integer:
        result = subject.result(market_split(), time_limit=0.3)
        require(result.status is Status.time_limit, f"the status is {result.status}. {result.message}")
        require(result.seconds < LATENESS, f"a limit of 0.3 seconds took {result.seconds:.1f}")
        require(result.bound < OBJECTIVE, f"the bound is {result.bound}, which branching cannot have proved")


def interruption(subject: Subject) -> None:
    integer = subject.capabilities.integer
    problem = convert(market_split() if integer else planted(0, 6, 6)[0], subject.capabilities.form)
    settings = Settings(interrupted=True, deadline=time.monotonic() + LATENESS)
    status = subject.backend.solve(problem, settings).status
    require(status == Status.interrupted or (status == Status.optimal and not integer), f"the status is {status}")


def memory_is_only_a_hint(subject: Subject) -> None:
    """Unrelated problems of changing sizes, under keys that claim that they share rows and columns."""
    memory = Memory()
    for seed in range(12):
        rows, columns = 3 + seed // 4, 4 + seed // 2 % 3
        lp, optimum = planted(seed, rows, columns)
        memory.row_keys, memory.column_keys = np.arange(rows) + seed // 3, np.arange(columns) + seed // 5
        for _ in range(2):
            require_close(f"objective {seed}", subject.result(lp, memory=memory).objective, optimum)


def concurrent_solves(subject: Subject) -> None:
    problems, optima = zip(*(planted(seed, 5, 5) for seed in range(8)), strict=True)
    with ThreadPoolExecutor(4) as pool:
        require_close("the objectives", list(pool.map(lambda lp: run(lp, subject.backend).objective, problems)), optima)


CASES: tuple[Case, ...] = (
    methods,
    thread_counts,
    same_point_every_time,
    starts,
    unknown_option,
    silence,
    time_limit,
    interruption,
    memory_is_only_a_hint,
    concurrent_solves,
)
