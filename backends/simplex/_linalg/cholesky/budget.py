"""Counts work, in units of about a nanosecond, and ends it on request."""

import contextlib
import math
from collections.abc import Callable, Iterator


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
        self.check()

    def check(self) -> None:
        if self.work > self.limit or self.stop():
            raise Stopped

    @contextlib.contextmanager
    def at_most(self, work: float = math.inf) -> Iterator[None]:
        """An optional block, which is abandoned once it has taken so much more work, or has passed the limit."""
        limit, self.limit = self.limit, min(self.limit, self.work + work)
        try:
            yield
        except Stopped:
            if self.work <= self.limit:
                raise
        finally:
            self.limit = limit
