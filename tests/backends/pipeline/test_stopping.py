"""Time limits and Ctrl-C stop every backend, and a CBC that fails says so. Nothing is left behind."""

import contextlib
import os
import signal
import subprocess
import tempfile
import time

import numpy as np
import psutil
import pytest
import scipy.sparse

from linform.backends import solve
from linform.backends.cbc import _program
from linform.backends.conformance._arguments import LATENESS, market_split
from linform.transforms import LP
from linform.transforms._errors import BackendError
from support.backends import SOLVERS, Tampering, assert_feasible, needs_posix, script

pytestmark = needs_posix
SMALL = LP.General([1], [[1]], row_lb=2)


def slow_lp():
    """Random sparse rows fill the factors in, so that every method needs many seconds."""
    random = np.random.default_rng(0)
    size, entries = 6000, 60_000
    matrix = scipy.sparse.coo_array((random.random(entries), random.integers(size, size=(2, entries))), (size, size))
    return LP.General(random.random(size), matrix, row_ub=1, lb=0, ub=9, maximize=True)


HARD = {"integer": market_split, "linear": slow_lp}


@pytest.fixture(autouse=True)
def nothing_left_behind(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("solves")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    children = set(psutil.Process().children(recursive=True))
    # A test runner that was started in the background ignores Ctrl-C.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, previous) is signal.default_int_handler
    assert set(psutil.Process().children(recursive=True)) <= children
    assert not list(folder.iterdir())


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(_program, "PATIENCE", 0.2)


@contextlib.contextmanager
def ctrl_c_after(seconds):
    """The signal comes from another process, as a terminal's does, so it needs no turn of the interpreter."""
    with subprocess.Popen(["sh", "-c", f"sleep {seconds}; kill -INT {os.getpid()}"]):
        yield


@pytest.mark.parametrize("kind", HARD)
@pytest.mark.parametrize("backend", SOLVERS)
def test_time_limit(backend, kind, impatient):
    lp = HARD[kind]()
    result = solve(lp, backend, time_limit=0.4)
    assert result.status == "time_limit" and 0.3 < result.seconds < LATENESS
    if result.feasible and kind == "integer":
        assert_feasible(lp, result.x)
        assert result.bound <= result.objective


@pytest.mark.parametrize("backend", SOLVERS)
def test_a_limit_is_no_proof_of_anything(backend):
    odd = LP.General(np.ones(61), np.full((1, 61), 2), 61, 61, lb=0, ub=1, integer=True)
    assert solve(odd, backend, time_limit=1).status in ("time_limit", "infeasible")
    for limit in (0, 1e-3, 4e-3):
        assert solve(market_split(), backend, time_limit=limit).status == "time_limit"


@pytest.mark.parametrize("kind", HARD)
@pytest.mark.parametrize("backend", SOLVERS)
def test_ctrl_c(backend, kind, impatient):
    lp = HARD[kind]()
    start = np.zeros(len(lp.c))
    if kind == "integer":
        start[-12:-6] = lp.row_ub
    solve(SMALL, backend)
    with ctrl_c_after(0.5):
        result = solve(lp, backend, time_limit=60, start=start)
    assert (result.status, result.feasible) == ("interrupted", True) and result.seconds < LATENESS
    assert solve(SMALL, backend).objective == 2


def test_a_ctrl_c_that_stops_nothing_is_not_lost():
    with pytest.raises(KeyboardInterrupt):
        solve(SMALL, Tampering(lambda lp, answer: signal.raise_signal(signal.SIGINT) or {}))


def test_a_second_ctrl_c_raises_at_once(tmp_path):
    options = script(tmp_path, "trap '' INT; kill -INT $PPID; sleep 0.5; kill -INT $PPID; exec sleep 60")
    with pytest.raises(KeyboardInterrupt):
        solve(SMALL, "cbc", options=options)


def test_a_hanging_cbc_is_killed_with_its_children(tmp_path, impatient):
    options = script(tmp_path, f"trap '' INT; sleep 60 & echo $! > '{tmp_path}/child'; wait")
    result = solve(SMALL, "cbc", options=options, time_limit=0.3)
    assert (result.status, result.feasible) == ("time_limit", False) and result.seconds < LATENESS
    assert "CBC hung" in result.message
    with contextlib.suppress(psutil.NoSuchProcess):
        child, deadline = psutil.Process(int((tmp_path / "child").read_text())), time.monotonic() + LATENESS
        while child.status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline
            time.sleep(0.01)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("echo out of memory; exit 3", "exited with code 3; its last output was: out of memory"),
        ("ulimit -c 0; kill -SEGV $$", "ended by signal 11"),
        ("exit 0", "exited with code 0 and printed nothing"),
        (r"printf '\377\376'; echo Optimal > status.txt; echo short > values.bin", "left no answer"),
    ],
)
def test_a_crashing_cbc(tmp_path, body, words):
    with pytest.raises(BackendError, match=words):
        solve(SMALL, "cbc", options=script(tmp_path, body))


def test_a_missing_cbc(tmp_path, monkeypatch):
    with pytest.raises(BackendError, match=r"not found: options\['path'\] is .*absent"):
        solve(SMALL, "cbc", options={"path": tmp_path / "absent"})
    options = script(tmp_path, "")
    options["path"].write_text("not a program")
    with pytest.raises(BackendError, match="could not be started"):
        solve(SMALL, "cbc", options=options)
    monkeypatch.setattr(_program, "_bundled", lambda: None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BackendError, match="pip install 'pulp"):
        solve(SMALL, "cbc")
    monkeypatch.setenv("LINFORM_CBC", "absent")
    with pytest.raises(BackendError, match="LINFORM_CBC is 'absent'"):
        solve(SMALL, "cbc")
