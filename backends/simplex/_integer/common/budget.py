"""What a solve has spent, and whether it may go on."""

from linform.backends._contract import Settings, Status
from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.common.outcome import FAILED, PRUNED, SOLVED, STOPPED, UNBOUNDED, UNFINISHED
from linform.backends.simplex._revised import codes
from linform.backends.simplex._revised.engine import Engine


class Budget:
    """Shared by a search and the searches that its heuristics start.

    `work` counts about one unit per nonzero touched. Every budget is set in work and none in seconds, so a run repeats
    exactly.
    """

    def __init__(self, settings: Settings, iteration_limit: float) -> None:
        self.settings = settings
        self.iteration_limit = min(iteration_limit, parameters.MOST_ITERATIONS)
        self.iterations = 0
        self.work = 0.0
        self.next_poll = 0.0

    def stop(self) -> Status | None:
        """The reason to stop now, if there is one."""
        return Status.iteration_limit if self.iterations >= self.iteration_limit else self.settings.stop()

    def is_over(self) -> bool:
        """`stop` for inner loops, which looks at the clock only now and then."""
        if self.work < self.next_poll and self.iterations < self.iteration_limit:
            return False
        over = self.stop() is not None
        self.next_poll = 0.0 if over else self.work + parameters.POLL_WORK
        return over

    def solve(self, engine: Engine, limit: float, cutoff: float) -> int:
        """The outcome of at most `limit` iterations of the engine, which are counted."""
        iterations, work = engine.iterations, engine.work
        code = engine.solve(int(min(limit, self.iteration_limit - self.iterations)), cutoff)
        self.iterations += engine.iterations - iterations
        self.work += engine.work - work
        if code == codes.OPTIMAL:
            return SOLVED
        if code == codes.INFEASIBLE or code == codes.CUTOFF:
            return PRUNED
        if code == codes.ITERATION_LIMIT and self.iterations < self.iteration_limit:
            return UNFINISHED
        if code == codes.ITERATION_LIMIT or code == codes.STOPPED:
            self.next_poll = 0.0
            return STOPPED
        return UNBOUNDED if code == codes.UNBOUNDED else FAILED
