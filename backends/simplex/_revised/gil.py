"""Runs a solve without the GIL, so that other Python threads run beside it.

The headers mark all that a solve calls `nogil`, which the compiler checks. The few functions that allocate or call
Python are marked `with gil`.

Giving up the GIL has a price: a thread that is busy in Python hands it back only after the switch interval of 5 ms,
which would slow a series of short solves fiftyfold. So after a long wait, short solves keep the GIL for as long as that
wait took. The time is shared by all engines, since two that each went by its own waits would keep each other waiting.
"""

import contextlib
import sys
import time
import types

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._revised.driver import Driver

try:
    import cython
except ImportError:
    cython = types.SimpleNamespace(nogil=contextlib.nullcontext())

kept_until = 0.0


def solve(driver: Driver, work: float, cutoff: float, cold: bool, prefer_primal: bool, careful: bool) -> int:
    """`Driver.solve`, which is expected to take this much work."""
    global kept_until
    if work < parameters.LEAST_RELEASED_WORK or (
        work < parameters.ALWAYS_RELEASED_WORK and time.perf_counter() < kept_until
    ):
        return driver.solve(cutoff, cold, prefer_primal, careful)
    with cython.nogil:
        outcome = driver.solve(cutoff, cold, prefer_primal, careful)
        ended = time.perf_counter()
    wait = time.perf_counter() - ended
    if wait > parameters.LONG_WAIT:
        kept_until = ended + wait + min(wait, sys.getswitchinterval())
    return outcome
