"""The workers' processes, as the supervisor sees them.

Each is a new interpreter: a fork is unsafe beside the user's threads, and `multiprocessing` would run the user's script
again. Two threads tend its pipes, so that the supervisor never waits for a worker that is slow to start or to read.
"""

import contextlib
import os
import queue
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO, TypeAlias

from linform.backends.simplex._integer.parallel.messages import Message, packed, receive

# Ctrl-C at a terminal reaches the workers too, and is for the supervisor to answer. The package's own `__init__` is not
# run, since it loads the modeling language. An orderly exit would wait for the thread that reads the pipe.
PROGRAM = f"""
import importlib.util, os, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.path[:] = sys.argv[1:]
sys.modules["linform"] = importlib.util.module_from_spec(importlib.util.find_spec("linform"))
from {__package__}.worker import serve
try:
    serve(sys.stdin.buffer, sys.stdout.buffer)
finally:
    os._exit(0)
"""
# A worker stands for one thread, and BLAS would start more.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

# Each message with the number of its worker; None says that the worker is gone.
Inbox: TypeAlias = queue.SimpleQueue[tuple[int, Message | None]]


def usable_cores() -> int:
    """One, if `sys.executable` is an application that embeds Python, which must not be started again."""
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("python"):
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Up to this many workers, which serve one search at a time."""

    def __init__(self, workers: int) -> None:
        self.unstarted = workers
        self.inbox: Inbox = queue.SimpleQueue()
        self.processes: dict[int, Process] = {}
        # Whether a worker has been heard from, and the number of the latest job.
        self.ready = False
        self.job = 0

    def start(self) -> None:
        wanted, self.unstarted = self.unstarted, 0
        with contextlib.suppress(OSError):
            for number in range(wanted):
                self.processes[number] = Process(number, self.inbox)

    def close(self) -> None:
        for process in self.processes.values():
            process.close()


class Process:
    """Raises OSError if the system refuses another process."""

    def __init__(self, number: int, inbox: Inbox) -> None:
        self.child = subprocess.Popen(
            [sys.executable, "-P", "-c", PROGRAM, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | ONE_THREAD,
        )
        self.outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self.threads = [
            threading.Thread(target=self._write, args=(self.child.stdin,), daemon=True),
            threading.Thread(target=self._read, args=(self.child.stdout, number, inbox), daemon=True),
        ]
        for thread in self.threads:
            thread.start()

    def send(self, message: Message) -> None:
        self.outbox.put(packed(message))

    def close(self) -> None:
        self.child.kill()
        self.outbox.put(b"")
        self.child.wait()
        for thread in self.threads:
            thread.join()

    def _write(self, pipe: IO[bytes]) -> None:
        if hasattr(signal, "pthread_sigmask"):
            # The user's program may have chosen to die of a broken pipe.
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
        with contextlib.suppress(OSError), pipe:
            while data := self.outbox.get():
                pipe.write(data)
                pipe.flush()

    def _read(self, pipe: IO[bytes], number: int, inbox: Inbox) -> None:
        with pipe:
            while (message := receive(pipe)) is not None:
                inbox.put((number, message))
        inbox.put((number, None))
