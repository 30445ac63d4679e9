"""Solves an LP: presolve, the simplex method, postsolve, and the simplex method again on the original problem.

Only that last run gives the answer. It usually needs no iteration, but it means that every optimum and ray comes from a
basis of the original problem, whatever presolve concluded. A solve that has an earlier basis goes straight to it.
"""

import math
from collections.abc import Callable

import numpy as np

from linform.backends._contract import Answer, Settings, Status
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Fault, check_point
from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._lp.choice import Choice, may_switch
from linform.backends.simplex._lp.dualization import Dualized, presolve_linear
from linform.backends.simplex._lp.log import Log
from linform.backends.simplex._lp.presolve import Presolved
from linform.backends.simplex._lp.warm_start import WarmStart, load
from linform.backends.simplex._revised.codes import STATUSES
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._forms import General
from linform.transforms._step import BasicSolution
from linform.transforms._types import Codes, Floats

NO_LIMIT = 2**62


def solve_linear(lp: General, settings: Settings) -> Answer:
    """Minimises a problem with no integer columns. The backend has already checked the options."""
    memory, run = settings.memory, Run(lp, settings)
    engine = None
    if memory is not None:
        # The state leaves the memory while it is in use, so that neither an error nor a thread finds it half edited.
        warm_start, memory.state = memory.state, None
        if type(warm_start) is WarmStart:
            engine = warm_start.resume(lp, settings, memory)
    answer = None if engine is None else run.resume(engine)
    if answer is None or answer.status is Status.numerical_error:
        answer = run.start_cold()
    answer.iterations = run.iterations
    if run.log:
        run.log.finish(answer.status, run.iterations)
    if memory is not None and run.basis is not None and answer.status is not Status.numerical_error:
        memory.state = WarmStart(lp, run.engine, run.basis, memory.column_keys, memory.row_keys)
    return answer


class Run:
    """One solve. It leaves the last basis of the original problem, and the engine that holds it, if there is one."""

    __slots__ = ("basis", "engine", "iterations", "limit", "log", "lp", "primal", "settings")

    def __init__(self, lp: General, settings: Settings) -> None:
        self.lp, self.settings = lp, settings
        limit = settings.options.get("iteration_limit")
        self.limit = NO_LIMIT if limit is None else min(int(limit), NO_LIMIT)
        self.primal = settings.method == "primal"
        self.iterations = 0
        self.engine: Engine | None = None
        self.basis: tuple[Codes, Codes] | None = None
        self.log = Log(settings) if settings.verbose else None
        if self.log:
            self.log.describe("Minimising", lp)

    def resume(self, engine: Engine) -> Answer:
        lp, settings = self.lp, self.settings
        large = len(lp.row_lb) > parameters.LARGE_PROBLEM and may_switch(lp, settings)
        choice = Choice(lp, settings, self.log, warm=True) if large else None
        return self.finish(engine, "Starting from the last basis", choice)

    def choice(self, lp: General) -> Choice | None:
        return Choice(lp, self.settings, self.log) if may_switch(lp, self.settings) else None

    def start_cold(self) -> Answer:
        lp, settings = self.lp, self.settings
        self.engine = self.basis = None
        size = len(lp.row_lb) + len(lp.A.data) // parameters.NONZEROS_PER_ROW
        wanted = settings.options.get("presolve", size > parameters.SMALL_PROBLEM)
        if wanted and settings.presolve and not settings.careful:
            reduced = presolve_linear(lp, settings)
            suspicion = reduced.status if type(reduced) is Presolved else None
            # Presolve has no proofs to give. The primal method is the quicker way to a ray.
            self.primal = self.primal or (suspicion is Status.unbounded and settings.method is None)
            if suspicion is Status.infeasible and (proof := self.prove_infeasible()) is not None:
                return proof
            if reduced.lp is not lp and not settings.stop():
                stopped = self.solve_presolved(reduced)
                # The last engine would otherwise set the peak of memory.
                del reduced
                answer = stopped or self.finish_presolved()
                if answer.status is not Status.numerical_error:
                    return answer
        if reason := settings.stop():
            return Answer(status=reason)
        answer = self.finish(load(lp, settings), "Solving without presolve", self.choice(lp))
        if answer.status is Status.numerical_error or (settings.careful and _violates(lp, answer)):
            return self.solve_loosened() or answer
        return answer

    def prove_infeasible(self) -> Answer | None:
        """Searches with no objective, which would only be in the way. What presolve sees, pivots soon prove."""
        engine = load(self.lp._replaced(c=np.zeros(len(self.lp.c))), self.settings)
        answer = self.finish(engine, "Presolve finds the problem infeasible; searching for the proof")
        engine.set_all_costs(self.lp.c)
        return None if answer.status in (Status.optimal, Status.numerical_error) else answer

    def solve_loosened(self) -> Answer | None:
        """The last resort, for nearly dependent rows that meet only within rounding error: gives each a little room."""
        lp = self.lp
        room = parameters.LOOSENING * abs(lp.A).max(axis=1).toarray().ravel() if len(lp.row_lb) else 0.0
        engine = load(lp._replaced(row_lb=lp.row_lb - room, row_ub=lp.row_ub + room), self.settings)
        answer = self.finish(engine, "Solving again with the rows loosened by rounding error")
        self.engine = None
        return None if answer.status is Status.numerical_error else answer

    def solve_presolved(self, reduced: Presolved | Dualized) -> Answer | None:
        """Leaves a basis of the original problem. There is an answer only if the solve failed or met a limit."""
        if self.log:
            self.log.describe("Presolved dual" if type(reduced) is Dualized else "Presolved", reduced.lp)
        engine = load(reduced.lp, self.settings)
        lower, upper = reduced.own_bounds
        status = self.iterate(engine, reduced.lp, False, self.choice(reduced.lp._replaced(lb=lower, ub=upper)))
        if status is Status.numerical_error:
            return Answer(status=status)
        x, duals = _read(engine.get_x, engine.columns), _read(engine.get_duals, engine.rows)
        solution = BasicSolution(x, duals, *engine.basis())
        del engine
        x, _, column_basis, row_basis = reduced.recover_basic_solution(solution)
        self.basis = column_basis, row_basis
        return None if status in (Status.optimal, Status.infeasible, Status.unbounded) else Answer(status=status, x=x)

    def finish_presolved(self) -> Answer:
        assert self.basis is not None
        engine = load(self.lp, self.settings)
        engine.set_basis(*self.basis)
        return self.finish(engine, "Finishing on the original problem")

    def finish(self, engine: Engine, title: str, choice: Choice | None = None) -> Answer:
        """Runs an engine that holds the original problem, and reads its answer."""
        if self.log:
            self.log.say(title)
        status = self.iterate(engine, self.lp, True, choice)
        self.engine, self.basis = engine, engine.basis()
        columns, rows = self.basis
        if status is Status.infeasible:
            farkas = _read(engine.get_farkas, engine.rows)
            return Answer(status=status, farkas=farkas, column_basis=columns, row_basis=rows)
        if status is Status.numerical_error:
            return Answer(status=status, message="The simplex method lost too much accuracy to go on.")
        x = _read(engine.get_x, engine.columns)
        if status is Status.optimal:
            duals = _read(engine.get_duals, engine.rows)
            return Answer(status=status, x=x, duals=duals, column_basis=columns, row_basis=rows)
        if status is Status.unbounded:
            ray = _read(engine.get_ray, engine.columns)
            return Answer(status=status, x=x, ray=ray, column_basis=columns, row_basis=rows)
        return Answer(status=status, x=x)

    def iterate(self, engine: Engine, lp: General, careful: bool, choice: Choice | None) -> Status:
        settings, before = self.settings, engine.iterations
        engine.careful = careful
        engine.prefer_primal = self.primal
        if self.log:
            self.log.earlier_stages = self.iterations
        if choice is not None:
            outcome = choice.solve(engine, self.limit - self.iterations)
            self.iterations += choice.iterations
            return STATUSES.get(outcome) or settings.stop() or Status.interrupted
        engine.watch(self.log.follow(engine, lp.offset, 0) if self.log else settings.stop)
        try:
            outcome = engine.solve(self.limit - self.iterations, math.inf)
        finally:
            # The settings hold the memory, which holds the engine; without the cycle, a dropped model is freed at once.
            engine.watch(bool)
        self.iterations += engine.iterations - before
        return STATUSES.get(outcome) or settings.stop() or Status.interrupted


def _violates(lp: General, answer: Answer) -> bool:
    """Whether the answer is an optimum whose point would fail the caller's check."""
    if answer.status is not Status.optimal or answer.x is None:
        return False
    return isinstance(check_point(lp, Inspector(lp), answer.x), Fault)


def _read(get: Callable[[Floats], None], size: int) -> Floats:
    values = np.empty(size)
    get(values)
    return values
