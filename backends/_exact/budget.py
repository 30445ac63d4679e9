"""The limits of an exact solve."""

import math

from linform.backends._contract import Settings, Status
from linform.backends.simplex._revised.codes import STATUSES
from linform.backends.simplex._revised.engine import Engine

# About this much of the floating-point engine's work takes as long as one rational operation.
ENGINE_WORK = 400.0


class Stopped(Exception):
    """A limit was reached."""

    def __init__(self, status: Status) -> None:
        self.status = status


class Budget:
    """Counts work in operations on small rationals, so that a limit on it is repeatable."""

    def __init__(self, settings: Settings | None = None, work: float = math.inf) -> None:
        self.settings = settings or Settings()
        self.limit = work
        self.spent = 0.0
        self.iterations = 0

    def spend(self, work: float) -> None:
        """Raises Stopped once the work is used up, the time is over or Ctrl-C was pressed."""
        self.spent += work
        if reason := self.settings.stop():
            raise Stopped(reason)
        if self.spent > self.limit:
            raise Stopped(Status.iteration_limit)

    def run(self, engine: Engine) -> Status:
        """Solves in floating point. An engine that goes round in circles gives up with `iteration_limit`."""
        size, work, iterations = engine.rows + engine.columns, engine.work, engine.iterations
        # An iteration takes at least a few operations, and about one for each hundred variables.
        affordable = (self.limit - self.spent) / (4 + size / 100)
        outcome = engine.solve(int(max(1, min(1000 + 50 * size, affordable))), math.inf)
        self.iterations += engine.iterations - iterations
        self.spend((engine.work - work) / ENGINE_WORK)
        return STATUSES.get(outcome, Status.numerical_error)
