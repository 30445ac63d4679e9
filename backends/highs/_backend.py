"""Runs HiGHS and reads its answer. The Highs object of an LP is kept, so that the next solve edits it in place."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike

from linform.backends._contract import Answer, Capabilities, Memory, Settings, Status
from linform.backends._support.entries import floats
from linform.backends._support.interrupt import in_main_thread
from linform.backends._support.objective import beyond_cutoff
from linform.backends.highs._loading import Highs, Keys, carry_basis, edit, load, read_basis
from linform.backends.highs._options import LOOSENING, METHODS, set_options, wanted_options
from linform.transforms._forms import General
from linform.transforms._types import Floats, Integers

Outcome = highspy.HighsModelStatus
Callback = highspy.cb.HighsCallbackType
STATUSES = {
    Outcome.kOptimal.value: Status.optimal,
    Outcome.kInfeasible.value: Status.infeasible,
    Outcome.kUnbounded.value: Status.unbounded,
    Outcome.kUnboundedOrInfeasible.value: Status.unbounded,
    Outcome.kTimeLimit.value: Status.time_limit,
    Outcome.kIterationLimit.value: Status.iteration_limit,
    Outcome.kSolutionLimit.value: Status.node_limit,
    Outcome.kObjectiveBound.value: Status.interrupted,
    Outcome.kObjectiveTarget.value: Status.interrupted,
    Outcome.kInterrupt.value: Status.interrupted,
}
DECIDED = (Status.optimal, Status.infeasible, Status.unbounded)
NOT_SET, INTERRUPT = int(Outcome.kNotset), int(Outcome.kInterrupt)
INTERRUPTS = tuple(
    kind
    for solver in ("Simplex", "Ipm", "Pdlp", "Mip")
    if (kind := getattr(Callback, f"kCallback{solver}Interrupt", None)) is not None
)
LOGGING = int(Callback.kCallbackLogging)
# An LP whose rows times nonzeros are fewer is solved before anyone could press Ctrl-C, so it is spared the callbacks.
INSTANT = 10**7
# The most of the time left that goes on completing a start. More would find it more often, and leave less for a bound.
START_SHARE = 0.5
VERSION = f"HiGHS {highspy.HIGHS_VERSION_MAJOR}.{highspy.HIGHS_VERSION_MINOR}.{highspy.HIGHS_VERSION_PATCH}"


# The workers of HiGHS do not survive a fork, and a child process would wait for them for ever.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=lambda: highspy.Highs.resetThreadScheduler(True))


class QuietHighs(highspy.Highs):
    def enableCallbacks(self) -> None:
        """The constructor calls this while output is still on, and 1.16.0 then prints its banner. We set our own."""


@dataclass(slots=True)
class Session:
    """A Highs object and what it holds."""

    highs: Highs = field(default_factory=QuietHighs)
    options: dict[str, Any] | None = None
    limited: bool = False
    lp: General | None = None
    keys: Keys | None = None
    # The last optimal basis, of the columns and of the rows, with their keys at that time.
    basis: tuple[tuple[ArrayLike, ArrayLike], Keys] | None = None

    def hold(self, lp: General, keys: Keys | None) -> bool:
        """Brings `lp` into the Highs object, with as much of the last basis as still applies."""
        highs, old = self.highs, self.lp
        kept = None if old is None or lp.A is old.A else self._rows_kept(keys)
        edited = old is not None and (lp.A is old.A or self._columns_kept(keys)) and edit(highs, old, lp, kept)
        if not edited and not load(highs, lp):
            return False
        # HiGHS forgets its basis when a binding row is removed.
        if self.basis and keys and (not edited or (kept is not None and not highs.getBasis().valid)):
            carry_basis(highs, *self.basis, keys)
        self.lp, self.keys = lp, keys
        return True

    def _columns_kept(self, keys: Keys | None) -> bool:
        """Whether the old columns still have their places, and so their statuses."""
        return keys is None or self.keys is None or keys[0][: len(self.keys[0])].tobytes() == self.keys[0].tobytes()

    def _rows_kept(self, keys: Keys | None) -> Integers | None:
        if keys is None or self.keys is None or keys[1] is self.keys[1] or not len(keys[1]):
            return None
        old, new = self.keys[1], keys[1]
        kept = (new.take(new.searchsorted(old), mode="clip") == old).nonzero()[0]
        return kept if len(kept) < len(old) else None


class HighsBackend:
    """HiGHS: dual and primal simplex, interior point, and branch and cut."""

    version = VERSION
    capabilities = Capabilities(
        integer=True,
        methods=tuple(METHODS),
        threads=True,
        seed=True,
        start=True,
        options=None,
        loosening=LOOSENING,
        # Its branch and cut takes no notice of `simplex_strategy`.
        integer_methods=("dual", "interior-point"),
    )

    def check_options(self, options: Mapping[str, Any]) -> None:
        """Raises for a name or a value that HiGHS does not take."""
        set_options(Session().highs, dict(options))

    def solve(self, lp: General, settings: Settings) -> Answer:
        """Minimises `lp`."""
        memory = settings.memory or Memory()
        # The session leaves the memory while it is in use, so that neither an error nor a thread finds it half edited.
        session, memory.state = memory.state, None
        integer = b"\1" in lp.integer.tobytes()
        options = wanted_options(settings, integer, type(session) is Session)
        # PDLP starts a clock of its own at each run, and yet is also held to that of the object.
        if integer or type(session) is not Session or options.get("solver") == "pdlp":
            session = Session()
        highs = session.highs
        if options != session.options:
            if session.options is not None:
                highs.resetOptions()
            set_options(highs, options)
            session.options = options
        keys = None if memory.column_keys is None or memory.row_keys is None else (memory.column_keys, memory.row_keys)
        if not session.hold(lp, keys):
            return Answer(status=Status.numerical_error, message=f"{VERSION} refused numbers of this size.")
        start = None
        if integer and settings.start is not None and (start := _completed(lp, settings, options)) is not None:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        if session.limited or settings.deadline < math.inf:
            # The clock of an LP runs on through all the solves on one object.
            highs.setOptionValue("time_limit", highs.getRunTime() + settings.remaining())
            session.limited = settings.deadline < math.inf
        watched = (integer or len(lp.row_lb) * len(lp.A.data) > INSTANT) and in_main_thread()
        answer = (_solve_watched if watched or settings.verbose else _solve)(highs, settings, integer)
        if answer.x is None and answer.status is not Status.infeasible:
            answer.x = start
        if not integer and answer.status is not Status.numerical_error:
            if keys and answer.duals is not None and answer.column_basis is not None and answer.row_basis is not None:
                session.basis = (answer.column_basis, answer.row_basis), keys
            memory.state = session
        if "objective_bound" in options and integer:
            return beyond_cutoff(answer, lp, "objective_bound", options["objective_bound"])
        return answer


def _completed(lp: General, settings: Settings, options: dict[str, Any]) -> Floats | None:
    """A feasible point with the start's integer values, if a short search finds one.

    HiGHS would make this search itself, but with the whole time limit, and then begin the time limit again.
    """
    start, highs = settings.start, Session().highs
    assert start is not None
    # Options that name files are meant for the solve itself.
    set_options(highs, {name: value for name, value in options.items() if not name.endswith("_file")})
    tolerance = highs.getOptionValue("mip_feasibility_tolerance")[1]
    values = np.concatenate([start, lp.A @ start])
    lower, upper = np.concatenate([lp.lb, lp.row_lb]), np.concatenate([lp.ub, lp.row_ub])
    if ((lower - tolerance <= values) & (values <= upper + tolerance)).all():
        return start
    fixed = lp.integer & (lp.lb <= start) & (start <= lp.ub)
    restricted = lp._replaced(lb=np.where(fixed, np.rint(start), lp.lb), ub=np.where(fixed, np.rint(start), lp.ub))
    if not fixed.any() or not load(highs, restricted):
        return None
    highs.setOptionValue("mip_max_nodes", highs.getOptionValue("mip_max_start_nodes")[1])
    highs.setOptionValue("time_limit", START_SHARE * settings.remaining())
    return (_solve_watched if in_main_thread() or settings.verbose else _solve)(highs, settings, True).x


def _solve_watched(highs: Highs, settings: Settings, integer: bool) -> Answer:
    """Solves with callbacks. Python runs its handler of Ctrl-C only when HiGHS calls back into it."""

    def callback(kind: Any, message: str, report: Any, reply: Any, user_data: object) -> None:
        if kind == LOGGING:
            print(message, end="", flush=True)
        else:
            # A request to stop would stick to the next run, so every call answers afresh.
            reply.user_interrupt = settings.stop() is not None

    kinds = (*INTERRUPTS, Callback.kCallbackLogging) if settings.verbose else INTERRUPTS
    highs.setCallback(callback, None)
    for kind in kinds:
        highs.startCallback(kind)
    try:
        return _solve(highs, settings, integer)
    finally:
        for kind in kinds:
            highs.stopCallback(kind)
        # The callback would keep the settings alive, and through their memory this very object.
        highs.setCallback(None, None)


def _solve(highs: Highs, settings: Settings, integer: bool) -> Answer:
    highs.run()
    if (outcome := int(highs.getModelStatus())) == NOT_SET:
        # The first run in a thread fixes the number of workers, and a request for another number fails.
        highspy.Highs.resetThreadScheduler(True)
        highs.run()
        outcome = int(highs.getModelStatus())
    if outcome == INTERRUPT and settings.stop() is Status.time_limit:
        outcome = int(Outcome.kTimeLimit)
    status, info = STATUSES.get(outcome, Status.numerical_error), highs.getInfoValue
    iterations = max(info("simplex_iteration_count")[1], 0)
    if settings.method or settings.options:
        iterations += max(info("ipm_iteration_count")[1], 0) + max(info("pdlp_iteration_count")[1], 0)
    answer = Answer(status=status, iterations=iterations)
    if status is not Status.optimal:
        _explain(highs, Outcome(outcome), answer, settings, integer)
    if status is Status.optimal or highs.getInfo().primal_solution_status == int(highspy.kSolutionStatusFeasible):
        solution = highs.getSolution()
        answer.x = floats(solution.col_value)
        if status is Status.optimal and not integer and solution.dual_valid:
            answer.duals = floats(solution.row_dual)
    if not integer and status in DECIDED and (basis := highs.getBasis()).valid:
        answer.column_basis, answer.row_basis = read_basis(basis)
    if integer:
        record = highs.getInfo()
        answer.bound = None if math.isnan(record.mip_dual_bound) else record.mip_dual_bound
        answer.nodes = max(record.mip_node_count, 0)
    return answer


def _explain(highs: Highs, outcome: Outcome, answer: Answer, settings: Settings, integer: bool) -> None:
    """Adds HiGHS's words for an outcome other than an optimum, and its proof if it has one."""
    answer.message = f"{VERSION} reports: {highs.modelStatusToString(outcome).lower()}."
    if outcome == Outcome.kMemoryLimit:
        raise MemoryError(answer.message)
    if answer.status is Status.numerical_error and settings.interrupted:
        # HiGHS swallows the KeyboardInterrupt of a second Ctrl-C, and calls that an error.
        answer.status = Status.interrupted
    elif outcome == Outcome.kInfeasible and not integer:
        _, found, multipliers = highs.getDualRay()
        answer.farkas = multipliers if found else None
    elif outcome == Outcome.kUnbounded and not integer:
        _, found, direction = highs.getPrimalRay()
        answer.ray = direction if found else None
