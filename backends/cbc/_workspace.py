"""The private folder of one solve, and the watchdog that clears up if Python dies before it can.

The watchdog is a process that reads a pipe from us, on which we write the id of each CBC while it runs. However we
die, the system closes the pipe; the watchdog then kills that CBC and removes the folder. This needs no signal handler,
so it works from any thread, and for SIGKILL too.
"""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from linform.transforms._errors import BackendError

# A shell starts in a tenth of the time that Python needs. CBC may be the child of the user's script.
SHELL_WATCHDOG = """
while read -r line; do running=$line; done
end() { for child in $(cat /proc/$1/task/$1/children || pgrep -P $1); do end $child; done; kill -KILL $1; }
[ -z "$running" ] || end $running
rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }
"""
# For Windows, which keeps a folder until the process in it has gone.
PYTHON_WATCHDOG = """
import contextlib, os, shutil, sys, time
for running in "".join(sys.stdin.readlines()[-1:]).split():
    with contextlib.suppress(OSError):
        os.kill(int(running), 9)
    time.sleep(0.5)
shutil.rmtree(sys.argv[1], ignore_errors=True)
"""
SHELL = "/bin/sh"
# Our ends of the pipes.
_pipes: set[int] = set()


def _let_go_of_pipes() -> None:
    """A forked copy of this process would hold the pipes open after our death."""
    while _pipes:
        with contextlib.suppress(OSError):
            os.close(_pipes.pop())


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_let_go_of_pipes)


@dataclass(frozen=True)
class Workspace:
    folder: Path
    pipe: int

    def watch(self, process: int | None) -> None:
        """Tells the watchdog which process runs now, if any."""
        with contextlib.suppress(OSError):
            os.write(self.pipe, f"{process or ''}\n".encode())


def _start_watchdog(folder: Path, pipe: int) -> subprocess.Popen[bytes] | None:
    """None if there is nothing to run it with. The solve then goes on without one."""
    if os.path.exists(SHELL):
        command, environment = [SHELL, "-c", SHELL_WATCHDOG, "linform-watchdog"], {"PATH": os.defpath}
        environment["PATH"] += os.pathsep + os.environ.get("PATH", "")
    elif sys.executable and not getattr(sys, "frozen", False):
        command, environment = [sys.executable, "-I", "-S", "-c", PYTHON_WATCHDOG], None
    else:
        return None
    try:
        # In a session of its own, it outlives a signal to our whole process group.
        return subprocess.Popen(
            [*command, folder],
            stdin=pipe,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=environment,
            start_new_session=True,
        )
    except OSError:
        return None


@contextlib.contextmanager
def workspace() -> Iterator[Workspace]:
    """A new folder that is gone afterwards, whatever happens."""
    with contextlib.ExitStack() as cleanup:
        try:
            # The name comes first, so that the folder is never without its watchdog.
            folder = Path(tempfile.gettempdir(), f"linform-{os.urandom(12).hex()}").absolute()
            theirs, ours = os.pipe()
            _pipes.add(ours)
            # While we hold the other end too, a write cannot raise SIGPIPE.
            cleanup.callback(os.close, theirs)
            cleanup.callback(os.close, ours)
            cleanup.callback(_pipes.discard, ours)
            if watchdog := _start_watchdog(folder, theirs):
                cleanup.callback(watchdog.wait)
                cleanup.callback(watchdog.kill)
            cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
            folder.mkdir(mode=0o700)
        except OSError as error:
            raise BackendError(f"CBC needs a temporary folder ({error}). Set TMPDIR to a writable one.") from error
        yield Workspace(folder, ours)
