"""Runs CBC, and stops it on time."""

import collections
import contextlib
import math
import os
import signal
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from linform.backends._contract import Settings, Status
from linform.backends.cbc._finding import INSTALL, Program
from linform.backends.cbc._launcher import UNLOADABLE
from linform.backends.cbc._workspace import Workspace
from linform.transforms._errors import BackendError

# CBC has its own time limit, but ignores it in preprocessing and in the first LP. So at the user's limit it is asked
# to stop, and so many seconds later it is killed, which loses its best point.
LATE = 0.35
# After Ctrl-C no limit presses, and it has so many seconds to hand that point over.
GRACE_PERIOD = 2.0
POLL = 0.02
KEPT_LINES = 400


class LoadFailure(Exception):
    """The library of CBC does not load on this machine."""


@dataclass
class Run:
    """How one run of the program ended."""

    code: int
    # The first and the last lines of its output.
    log: str
    # Why it was told to stop, if it was, and whether it then had to be killed.
    stopped: Status | None
    killed: bool
    # By the clock on the wall, and so no less than by CBC's own.
    seconds: float

    def ending(self) -> str:
        """The exit and the last output, in words."""
        if self.code < 0:
            how = f"was ended by signal {-self.code} ({signal.strsignal(-self.code)})"
        else:
            how = f"exited with code {self.code}"
        last = " | ".join(line.strip()[:200] for line in self.log.strip().splitlines()[-3:])
        return f"{how}; its last output was: {last}" if last else f"{how} and printed nothing"


def _family(pid: int) -> list[int]:
    """A process and, where the system lists them, its descendants: the program may be a script that starts CBC."""
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        children = []
    return [pid, *(member for child in children for member in _family(int(child)))]


def _stop(process: subprocess.Popen[str], *, politely: bool) -> None:
    if process.poll() is not None:
        return
    if sys.platform == "win32":
        if not politely:
            process.kill()
        return
    for pid in _family(process.pid):
        with contextlib.suppress(OSError):
            os.kill(pid, signal.SIGINT if politely else signal.SIGKILL)


def run_program(program: Program, words: list[str], place: Workspace, settings: Settings, *, echo: bool) -> Run:
    """Runs the program in the workspace. However this ends, the process is gone."""
    began = time.monotonic()
    try:
        # CBC stays in our process group so that a terminal's Ctrl-C and Ctrl-Z reach it from any thread.
        process = subprocess.Popen(
            [*program.command, *words],
            cwd=place.folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise BackendError(f"CBC at {program.path!r} could not be started: {error.strerror}. {INSTALL}") from error
    head: list[str] = []
    tail: collections.deque[str] = collections.deque(maxlen=KEPT_LINES)
    unprinted: collections.deque[str] = collections.deque()

    def read() -> None:
        assert process.stdout is not None
        with process.stdout as output:
            while line := output.readline(4096):
                (head if len(head) < KEPT_LINES else tail).append(line)
                if echo:
                    unprinted.append(line)

    def show() -> None:
        while unprinted:
            print(unprinted.popleft(), end="", flush=True)

    reader = threading.Thread(target=read, daemon=True)
    stopped, kill_at, killed = None, math.inf, False
    try:
        place.watch(process.pid)
        reader.start()
        while process.poll() is None:
            if reader.is_alive():
                reader.join(POLL)
            else:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(POLL)
            show()
            now = time.monotonic()
            if stopped is None and (stopped := settings.stop()):
                kill_at = min(now + GRACE_PERIOD, settings.deadline + LATE)
                _stop(process, politely=True)
            elif now > kill_at:
                killed = process.poll() is None
                break
    finally:
        _stop(process, politely=False)
        process.wait()
        place.watch(None)
    # A stray child of the user's script may hold the pipe open.
    reader.join(POLL if killed else 1.0)
    show()
    if program.is_library and process.returncode == UNLOADABLE:
        raise LoadFailure
    return Run(process.returncode, "".join([*head, *tail.copy()]), stopped, killed, time.monotonic() - began)
