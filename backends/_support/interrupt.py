"""Turns Ctrl-C during a solve into a request to stop, so that the best point so far survives."""

import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any

from linform.backends._contract import Settings

try:
    # The wrappers in `signal` convert handlers to enums, which costs a tenth of a small re-solve.
    from _signal import getsignal  # type: ignore[import-not-found]
    from _signal import signal as set_handler
except ImportError:
    getsignal, set_handler = signal.getsignal, signal.signal

SIGINT = int(signal.SIGINT)


def in_main_thread() -> bool:
    """Whether signals reach this thread."""
    return threading.get_ident() == threading.main_thread().ident


class Interruptible:
    """Within this context, the first Ctrl-C sets `settings.interrupted`, and a second raises KeyboardInterrupt."""

    __slots__ = ("presses", "previous", "settings")

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.previous: Callable[[int, FrameType | None], Any] | None = None
        self.presses = 0

    def __enter__(self) -> None:
        # A program that ignores the signal, or dies of it, goes on doing so.
        if callable(previous := getsignal(SIGINT)):
            self.previous = previous
            try:
                set_handler(SIGINT, self.handle)
            except ValueError:
                # Signals reach only the main thread.
                self.previous = None

    def __exit__(self, *exception: object) -> None:
        if self.previous is not None:
            set_handler(SIGINT, self.previous)

    def handle(self, number: int, frame: FrameType | None) -> None:
        self.settings.interrupted = True
        self.presses += 1
        if self.previous is not None and (self.presses > 1 or self.previous is not signal.default_int_handler):
            self.previous(number, frame)

    def pass_on(self) -> None:
        """Raises for a Ctrl-C that came too late to stop the solve, which would otherwise be lost."""
        if self.presses and self.previous is signal.default_int_handler:
            raise KeyboardInterrupt
