"""Counts work, in units of about a nanosecond, and ends it on request."""

import math
from collections.abc import Callable


class Stopped(Exception):
    """The caller asked to stop, or the work passed its limit."""


class Budget:
    """Long computations report here every few milliseconds."""

    def __init__(self, stop: Callable[[], object] = bool, limit: float = math.inf) -> None:
        self.stop, self.limit = stop, limit
        self.work = 0.0

    def spend(self, work: float) -> None:
        """Raises `Stopped` if the computation must not go on."""
        self.work += work
        if self.work > self.limit or self.stop():
            raise Stopped
