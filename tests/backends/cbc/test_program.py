"""A CBC that hangs, crashes or is missing says so, and leaves nothing behind."""

import contextlib
import time

import psutil
import pytest

from linform.backends import solve
from linform.backends.cbc import _program
from linform.backends.conformance._arguments import LATENESS
from linform.transforms import LP
from linform.transforms._errors import BackendError
from support.backends import needs_posix, script

pytestmark = [needs_posix, pytest.mark.usefixtures("nothing_left_behind")]
SMALL = LP.General([1], [[1]], row_lb=2)


def test_a_second_ctrl_c_raises_at_once(tmp_path):
    options = script(tmp_path, "trap '' INT; kill -INT $PPID; sleep 0.5; kill -INT $PPID; exec sleep 60")
    with pytest.raises(KeyboardInterrupt):
        solve(SMALL, "cbc", options=options)


def test_a_hanging_cbc_is_killed_with_its_children(tmp_path, short_grace_period):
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
