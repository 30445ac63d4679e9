"""One call of a backend: the rewrites, the solve, and the same rewrites undone."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from linform.backends._contract import Answer, Backend, Memory, Settings, Status
from linform.backends._registry import BUILT_IN, find_backend
from linform.transforms._convert import convert
from linform.transforms._errors import BackendError, LinformError
from linform.transforms._forms import Form, General
from linform.transforms._step import Chain, Step
from linform.transforms._types import Floats

IDENTITY = Chain()
# Our own solver, which is asked when another fails.
OURS = "simplex"
# What solvers call the options that weaken a claim.
LOOSENING = re.compile("gap|tol|cutoff|ratio|allow|bound|target", re.IGNORECASE)


@dataclass(slots=True)
class Job:
    """One solve, which may take several calls, and the work that they add up to."""

    name: str
    backend: Backend
    settings: Settings
    # The form that the user asked the problem to pass through, and whether it came in standard form.
    form: str
    from_standard: bool
    # Whether a claim about integers gets a second opinion.
    confirm: bool = True
    iterations: int = 0
    nodes: int = 0
    trace: Any = None
    # What was wrong with the backend's answers.
    faults: tuple[str, ...] = ()
    warned: bool = False
    # What stands in for the first call about the user's objective, to let the backend's own search ask for lazy rows.
    search: Callable[[Callable[[Form], Answer], Form, Settings], Answer] | None = None

    @property
    def loosened(self) -> bool:
        """Whether one of the backend's own options weakens what its "optimal" or "infeasible" means."""
        names = self.backend.capabilities.loosening
        return any(LOOSENING.search(key) if names is None else key.lower() in names for key in self.settings.options)

    def ask_ours(self, lp: General, start: Floats | None) -> Answer:
        """As `ask`, of our own solver, without the arguments that were meant for the other."""
        settings = self.settings
        ours = Job(*find_backend(OURS), settings, "general", self.from_standard)
        given = settings.options, settings.method
        settings.options, settings.method = {}, None
        try:
            return ours.ask(lp, 0.0, start, None)
        finally:
            settings.options, settings.method = given
            self.iterations += ours.iterations
            self.nodes += ours.nodes

    def ask(
        self,
        lp: General,
        sign: float,
        start: Floats | None,
        memory: Memory | None,
        scaled: bool = False,
        careful: bool = False,
    ) -> Answer:
        """The backend's unchecked answer to a minimisation, in that problem's own terms.

        Its objective is `sign` times the user's, or has nothing to do with that if `sign` is 0.
        """
        problem = self._rewritten(lp, scaled)
        way_back = IDENTITY if problem is lp else problem._way_back(lp)
        keeps_basis = way_back.keeps_basis
        if start is not None:
            start = way_back.forward_point(start)
        settings = self.settings
        settings.start, settings.careful, settings.memory = start, careful, memory if keeps_basis else None
        # A careful attempt changes one more thing: either the units, or presolve.
        settings.presolve = scaled or not careful
        settings.objective_map = None if not sign else _objective_map(way_back, sign) if way_back.steps else (sign, 0.0)
        if self.search is None or not sign:
            answer = self._call(problem)
        else:
            search, self.search = self.search, None
            # Lazy rows are in the columns of `lp`.
            answer = self._call(problem) if way_back.steps else search(self._call, problem, settings)
        self.iterations += answer.iterations
        self.nodes += answer.nodes
        if self.trace is None:
            self.trace = answer.trace
        if way_back.steps:
            with np.errstate(all="ignore"):
                _undo(answer, way_back)
        if not keeps_basis:
            answer.column_basis = answer.row_basis = None
        return answer

    def _call(self, problem: Form) -> Answer:
        try:
            claim = self.backend.solve(problem, self.settings)
        except (LinformError, MemoryError, Warning):
            raise
        except Exception as error:
            raise BackendError(
                f"The backend {self.name!r} failed ({type(error).__name__}: {error}). Try another backend."
            ) from error
        return claim if self.name in BUILT_IN else self._well_formed(claim, problem)

    def _rewritten(self, lp: General, scaled: bool) -> Form:
        taken = self.backend.capabilities.form
        if lp._discrete is not None and lp._discrete.counts().keys() - self.backend.capabilities.discrete:
            lp._require_plain(f"The backend {self.name!r}")
        if self.from_standard and taken != "standard":
            lp = _without_splits_and_huge_slacks(lp)
        if scaled:
            from linform.transforms._rewrites.scale import scale

            lp = scale(lp)
        if self.form not in ("general", taken):
            lp = convert(lp, self.form)._general()
            if self.form == "standard":
                lp = _without_splits_and_huge_slacks(lp)
        return lp if taken == "general" else convert(lp, taken)

    def _well_formed(self, claim: Any, problem: Form) -> Answer:
        """A copy of the answer whose fields have the promised types and shapes, as compiled code needs."""
        if not isinstance(claim, Answer):
            raise self._breach(f"it returned {claim!r}, not an Answer")
        columns, rows = len(problem.c), len(problem.A.indptr) - 1
        try:
            return Answer(
                status=claim.status if type(claim.status) is Status else Status(claim.status),
                x=_sized("x", claim.x, columns),
                duals=_sized("duals", claim.duals, rows),
                ray=_sized("ray", claim.ray, columns),
                farkas=_sized("farkas", claim.farkas, rows),
                column_basis=_sized("column_basis", claim.column_basis, columns, np.int8),
                row_basis=_sized("row_basis", claim.row_basis, rows, np.int8),
                bound=None if claim.bound is None or math.isnan(claim.bound) else float(claim.bound),
                iterations=int(claim.iterations),
                nodes=int(claim.nodes),
                trace=claim.trace,
                message=str(claim.message),
            )
        except (TypeError, ValueError) as error:
            raise self._breach(str(error)) from error

    def _breach(self, what: str) -> BackendError:
        return BackendError(f"The backend {self.name!r} broke the contract: {what}. Report this to its author.")


def _objective_map(way_back: Step, sign: float) -> tuple[float, float]:
    at_zero = way_back.recover_objective(0.0)
    slope = way_back.recover_objective(1.0) - at_zero
    return sign / slope, -at_zero / slope


def _without_splits_and_huge_slacks(lp: General) -> General:
    """Takes back the two features of standard form that defeat solvers, for a backend that has no need of them."""
    from linform.transforms._rewrites.absorb_slacks import absorb_huge_slacks
    from linform.transforms._rewrites.join_integers import join_split_integers

    return absorb_huge_slacks(join_split_integers(lp))


def _sized(name: str, values: Any, size: int, dtype: type = np.float64) -> Any:
    if values is None:
        return None
    # A copy, since the backend may write to its own array in its next solve.
    array: Any = np.array(values, dtype)
    if array.shape != (size,):
        raise ValueError(f"{name} has shape {array.shape} instead of ({size},)")
    return array


def _undo(answer: Answer, step: Step) -> None:
    if answer.x is not None:
        answer.x = step.recover_point(answer.x)
    if answer.duals is not None:
        answer.duals = step.recover_duals(answer.duals)
    if answer.ray is not None:
        answer.ray = step.recover_ray(answer.ray)
    if answer.farkas is not None:
        answer.farkas = step.recover_farkas(answer.farkas)
    if answer.bound is not None:
        answer.bound = step.recover_objective(answer.bound)
