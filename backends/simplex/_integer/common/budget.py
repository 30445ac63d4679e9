"""What a solve has spent, and whether it may go on."""

from math import inf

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

    def __init__(self, settings: Settings, iteration_limit: float, work_limit: float = float("inf")) -> None:
        self.settings = settings
        self.iteration_limit = min(iteration_limit, parameters.MOST_ITERATIONS)
        self.iterations = 0
        self.work = 0.0
        self.work_limit = work_limit
        # The work of the engine's running solve, which is added to `work` only when it returns.
        self.running = 0.0
        self.next_poll = 0.0

    def part(self, work: float) -> "Budget":
        """A budget for the search of another problem, which counts from zero and ends no later than this one."""
        return Budget(self.settings, self.iteration_limit - self.iterations, min(work, self.work_limit - self.work))

    def count(self, iterations: int) -> None:
        """Adds iterations that a worker has made."""
        self.iterations += iterations

    def stop(self) -> Status | None:
        """The reason to stop now, if there is one."""
        if self.iterations >= self.iteration_limit:
            return Status.iteration_limit
        return self.settings.stop() or (Status.node_limit if self.work >= self.work_limit else None)

    def limit_work(self, limit: float) -> float:
        """Sets the reading of the work counter at which everything stops, and returns the one before."""
        before, self.work_limit, self.next_poll = self.work_limit, limit, 0.0
        return before

    def poll(self) -> Status | None:
        """`stop` for the engine, which calls it at even intervals of its own work."""
        if self.work + self.running >= self.work_limit:
            self.work_limit = self.work
        self.running += parameters.ENGINE_POLL_CHARGE
        return self.stop()

    def poll_presolve(self) -> Status | None:
        """The like for presolve, which is otherwise charged by the size of its problem."""
        if self.work_limit < inf:
            self.work += parameters.PRESOLVE_POLL_CHARGE
        return self.stop()

    def is_over(self) -> bool:
        """`stop` for inner loops, which looks at the clock only now and then."""
        if self.work < self.next_poll and self.iterations < self.iteration_limit:
            return False
        over = self.stop() is not None
        self.next_poll = 0.0 if over else self.work + parameters.POLL_WORK
        return over

    def allowance(self) -> int:
        """The iterations left to a solve whose work cannot be limited: none, if it must be."""
        return int(self.iteration_limit - self.iterations) if self.work_limit == inf else 0

    def charge(self, iterations: int, work: float) -> None:
        self.iterations += iterations
        self.work += work

    def solve(self, engine: Engine, limit: float, cutoff: float) -> int:
        """The outcome of at most `limit` iterations of the engine, which are counted."""
        iterations, work = engine.iterations, engine.work
        self.running = 0.0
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
