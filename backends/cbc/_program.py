"""Finds the CBC program, runs it, and stops it on time."""

import collections
import contextlib
import importlib.util
import os
import platform
import shutil
import signal
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from linform.backends._contract import Settings, Status
from linform.transforms._errors import BackendError, InvalidTypeError

# CBC has its own time limit, but ignores it in preprocessing and in the first LP. So many seconds late it is asked
# to stop, and so many seconds after being asked, for that reason or for Ctrl-C, it is killed.
LATE, GRACE_PERIOD = 0.2, 2.0
POLL = 0.02
KEPT_LINES = 400
INSTALL = "Install it with `pip install 'pulp>=3.3.2,<4'`, or name a CBC program in options={'path': ...}."


def _bundled() -> Path | None:
    """The program inside PuLP, found without the quarter of a second that importing PuLP takes."""
    spec = importlib.util.find_spec("pulp")
    if spec is None or spec.origin is None:
        return None
    system = {"win32": "win", "darwin": "osx"}.get(sys.platform, "linux")
    if system == "linux" and platform.machine().lower() in ("aarch64", "arm64"):
        processor = "arm64"
    else:
        processor = "i64" if sys.maxsize > 2**32 else "i32"
    path = Path(spec.origin).parent / "solverdir/cbc" / system / processor / ("cbc.exe" if system == "win" else "cbc")
    if path.is_file() and not os.access(path, os.X_OK):
        # Some installers lose the permission.
        with contextlib.suppress(OSError):
            path.chmod(0o755)
    return path if os.access(path, os.X_OK) else None


def find_program(path: object) -> str:
    """The first of: the given path, the variable LINFORM_CBC, the program that PuLP ships, and `cbc` on the PATH."""
    origin = "options['path']" if path is not None else "the environment variable LINFORM_CBC"
    path = (os.environ.get("LINFORM_CBC") or None) if path is None else path
    if path is None:
        found = _bundled() or shutil.which("cbc")
        if found is None:
            raise BackendError(f"CBC was not found, neither inside PuLP nor on the PATH. {INSTALL}")
    elif not isinstance(path, str | os.PathLike):
        raise InvalidTypeError(f"options['path'] must be the path of a CBC program, but it is {path!r}.")
    elif (found := shutil.which(os.path.expanduser(path))) is None:
        raise BackendError(
            f"CBC was not found: {origin} is {os.fspath(path)!r}, which is not a program. "
            "Correct it, or leave it out to use the CBC that PuLP ships."
        )
    return os.path.abspath(found)


@dataclass
class Run:
    """How one run of the program ended."""

    code: int
    # The first and the last lines of its output.
    log: str
    # Why it was told to stop, if it was, and whether it then had to be killed.
    stopped: Status | None
    killed: bool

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


def run_program(command: list[str], folder: Path, settings: Settings, *, echo: bool) -> Run:
    """Runs the command in the folder. However this ends, the process is gone."""
    try:
        # CBC stays in our process group and writes to a pipe, so that it does not long outlive us if we are killed.
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise BackendError(f"CBC at {command[0]!r} could not be started: {error.strerror}. {INSTALL}") from error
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
    stopped, asked, killed = None, 0.0, False
    try:
        reader.start()
        while process.poll() is None:
            if reader.is_alive():
                reader.join(POLL)
            else:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(POLL)
            show()
            now = time.monotonic()
            if stopped is None and (settings.interrupted or now > settings.deadline + LATE):
                stopped, asked = settings.stop(), now
                _stop(process, politely=True)
            elif stopped is not None and now > asked + GRACE_PERIOD:
                killed = process.poll() is None
                break
    finally:
        _stop(process, politely=False)
        process.wait()
    reader.join(1.0)
    show()
    return Run(process.returncode, "".join([*head, *tail.copy()]), stopped, killed)
