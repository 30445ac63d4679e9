"""Progress on a terminal. A short solve shows none; a long one shows the backend's log above a running clock."""

import contextlib
import io
import shutil
import threading
import time
from collections import deque
from collections.abc import Iterator
from typing import TextIO

QUIET_SECONDS = 1.0
TICK_SECONDS = 0.2


class HeldLog(io.TextIOBase):
    """Stands in for standard output, and keeps what the backend prints until the clock's thread takes it."""

    def __init__(self) -> None:
        self.pieces: deque[str] = deque()
        self.unfinished = ""

    def write(self, text: str) -> int:
        self.pieces.append(text)
        return len(text)

    def take_lines(self) -> str:
        text = self.unfinished + "".join([self.pieces.popleft() for _ in range(len(self.pieces))])
        lines, newline, self.unfinished = text.rpartition("\n")
        return lines + newline


@contextlib.contextmanager
def showing_progress(terminal: TextIO, title: str, time_limit: float | None) -> Iterator[None]:
    log, finished, began = HeldLog(), threading.Event(), time.monotonic()
    limit = "" if time_limit is None else f" of {time_limit:g}"

    def tick() -> None:
        if finished.wait(QUIET_SECONDS):
            return
        while True:
            clock = f"{title}: {time.monotonic() - began:.0f}{limit} s; Ctrl-C stops at the best point so far"
            # A line that wrapped could not be erased.
            clock = clock[: shutil.get_terminal_size().columns - 1]
            print(log.take_lines() + clock, end="", file=terminal, flush=True)
            over = finished.wait(TICK_SECONDS)
            print(f"\r{' ' * len(clock)}\r", end="", file=terminal)
            if over:
                print(log.take_lines(), file=terminal, flush=True)
                return

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        with contextlib.redirect_stdout(log):
            yield
    finally:
        finished.set()
        ticker.join()
