"""Python runs its handler of Ctrl-C only between its own steps, so a solver's one long call has to make room for it."""

import ctypes
import itertools
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from pathlib import Path
from types import ModuleType
from typing import TypeVar

from linform.backends._contract import Settings

T = TypeVar("T")
# Seconds between two looks at the clock and at Ctrl-C.
POLL = 0.02
# A solver that cannot be told to stop runs for this many seconds, and then for a little longer each time, so that it
# always gets past the work that a restart repeats.
FIRST_SLICE, SLICE_GROWTH = 0.5, 0.1


def watched(
    run: Callable[[], T],
    settings: Settings,
    stop: Callable[[], object] = lambda: None,
    tick: Callable[[], object] = lambda: None,
    outcome: Future[T] | None = None,
) -> T:
    """Calls `run` in another thread, while this one calls `tick`, and `stop` for as long as there is a reason.

    It never leaves before `run` does, since the caller goes on to free what that works on, unless `outcome` is set.
    """
    future: Future[T] = outcome or Future()

    def work() -> None:
        try:
            future.set_result(run())
        except BaseException as error:
            future.set_exception(error)

    raised: BaseException | None = None
    threading.Thread(target=work, name="linform solver", daemon=True).start()
    while not future.done():
        try:
            wait([future], POLL)
            if not future.done() and settings.stop():
                stop()
            tick()
        except BaseException as error:
            raised, settings.interrupted = error, True
    if raised:
        raise raised
    return future.result()


def slices(settings: Settings) -> Iterator[float]:
    """The seconds of each run of a simplex method that resumes from its basis, until there is a reason to stop."""
    for seconds in itertools.count(FIRST_SLICE, SLICE_GROWTH):
        yield min(seconds, settings.remaining())
        if settings.stop():
            return


def library_behind(extension: ModuleType, name: str) -> ctypes.CDLL:
    """The C library that a wrapper links, for the calls that it leaves out. On Windows that is a file of its own."""
    path = Path(extension.__file__ or "")
    folders = path.parent, path.parent.with_name(f"{path.parent.name}.libs")
    return ctypes.CDLL(str(next((file for folder in folders for file in folder.glob(f"*{name}*.dll")), path)))
