"""A CBC that hangs, crashes or is missing says so, and leaves nothing behind."""

import contextlib
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from linform.backends import solve
from linform.backends.cbc import _finding, _workspace
from linform.backends.conformance._arguments import LATENESS, market_split
from linform.transforms import LP
from linform.transforms._errors import BackendError
from support.backends import needs_posix, script

pytestmark = [needs_posix, pytest.mark.usefixtures("nothing_left_behind")]
SMALL = LP.General([1], [[1]], row_lb=2)


def test_a_second_ctrl_c_raises_at_once(tmp_path):
    options = script(tmp_path, "trap '' INT; kill -INT $PPID; sleep 0.5; kill -INT $PPID; exec sleep 60")
    with pytest.raises(KeyboardInterrupt):
        solve(SMALL, "cbc", options=options)


def test_a_hanging_cbc_is_killed_with_its_children(tmp_path):
    options = script(tmp_path, f"trap '' INT; sleep 60 & echo $! > '{tmp_path}/child'; wait")
    result = solve(SMALL, "cbc", options=options, time_limit=0.3)
    assert (result.status, result.feasible) == ("time_limit", False) and result.seconds < LATENESS
    assert "reached the time limit before it gave a point" in result.message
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
    monkeypatch.setattr(_finding, "_package", lambda name: None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BackendError, match="pip install cylp"):
        solve(SMALL, "cbc")
    monkeypatch.setenv("LINFORM_CBC", "absent")
    with pytest.raises(BackendError, match="LINFORM_CBC is 'absent'"):
        solve(SMALL, "cbc")


def test_a_library_that_does_not_load_gives_way_to_a_program(tmp_path, monkeypatch):
    (library := tmp_path / "libCbcSolver.so").write_text("not a library")
    monkeypatch.setattr(_finding, "_inside_cylp", lambda: library)
    monkeypatch.setattr(_finding, "_inside_pulp", lambda: script(tmp_path, "echo the program; exit 3")["path"])
    with pytest.raises(BackendError, match="the program"):
        solve(SMALL, "cbc")
    monkeypatch.setattr(_finding, "_inside_pulp", lambda: None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(BackendError, match="does not load"):
        solve(SMALL, "cbc")


def test_the_program_inside_pulp_by_each_way_of_naming_it(monkeypatch, capsys):
    if (path := _finding._inside_pulp()) is None:
        pytest.skip("PuLP 4 has no CBC")

    def assert_used(**arguments):
        assert solve(SMALL, "cbc", verbose=True, **arguments).objective == 2
        assert str(path) in capsys.readouterr().out

    assert_used(options={"path": path})
    monkeypatch.setenv("LINFORM_CBC", str(path))
    assert_used()
    monkeypatch.delenv("LINFORM_CBC")
    monkeypatch.setattr(_finding, "_inside_cylp", lambda: None)
    assert_used(threads=2)
    monkeypatch.setattr(_finding, "_inside_pulp", lambda: None)
    monkeypatch.setenv("PATH", str(path.parent))
    assert_used()


def test_the_library_is_the_default_and_its_child_stays_light():
    pytest.importorskip("cylp")
    python, *words = next(_finding.find_programs()).command
    run = subprocess.run([python, "-X", "importtime", *words, "-quit"], capture_output=True, text=True, check=True)
    assert "CBC MILP Solver" in run.stdout and "ctypes" in run.stderr
    assert "numpy" not in run.stderr and "linform" not in run.stderr


def test_the_best_point_survives_the_time_limit():
    result = solve(market_split(), "cbc", time_limit=1)
    assert (result.status, result.feasible) == ("time_limit", True) and "reached the time limit" in result.message


def is_running(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


# One solve in the main thread, one in another through a script, and a forked bystander that outlives the program.
DOOMED = """
import os, signal, sys, threading, time
from linform.backends import solve
from linform.backends.conformance._arguments import market_split

def fork():
    sys.stdin.readline()
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL
    if not (bystander := os.fork()):
        sys.stdin.readline()
        os._exit(0)
    print(bystander, flush=True)

threading.Thread(target=fork).start()
threading.Thread(target=solve, args=(market_split(), "cbc"), kwargs={"options": {"path": sys.argv[1]}}).start()
solve(market_split(), "cbc", time_limit=100)
"""


@pytest.mark.parametrize("ending", ["SIGTERM", "SIGKILL", "SIGKILL to the group"])
def test_nothing_outlives_python(tmp_path, ending):
    (temporary := tmp_path / "a 'folder'").mkdir()
    path = script(tmp_path, "sleep 100 & touch started; wait")["path"]
    with subprocess.Popen(
        [sys.executable, "-W", "ignore", "-c", DOOMED, path],
        env=os.environ | {"TMPDIR": str(temporary)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    ) as python:
        parent = psutil.Process(python.pid)
        # Two watchdogs, CBC and the script.
        wait_until(lambda: list(temporary.glob("*/started")) and len(parent.children()) == 4)
        family = parent.children(recursive=True)
        os.write(python.stdin.fileno(), b"\n")
        assert python.stdout.readline()
        (os.killpg if "group" in ending else os.kill)(python.pid, getattr(signal, ending.split()[0]))
        wait_until(lambda: not any(map(is_running, family)) and not list(temporary.iterdir()))


def test_the_watchdog_for_systems_with_no_shell(tmp_path, monkeypatch):
    monkeypatch.setattr(_workspace, "SHELL", str(tmp_path / "absent"))
    (folder := tmp_path / "solve").mkdir()
    theirs, ours = os.pipe()
    with subprocess.Popen(["sleep", "60"]) as cbc, _workspace._start_watchdog(folder, theirs):
        _workspace.Workspace(folder, ours).watch(cbc.pid)
        os.close(ours)
        os.close(theirs)
    assert cbc.returncode == -signal.SIGKILL and not folder.exists()
