"""Runs HiGHS and reads its answer. The Highs object of an LP is kept, so that the next solve edits it in place."""

import math
from dataclasses import dataclass, field
from typing import Any

import highspy
import numpy as np

from linform.backends._checks.inspector import Inspector
from linform.backends._contract import Answer, Capabilities, Memory, Settings, Status
from linform.backends._interrupt import in_main_thread
from linform.backends.highs._loading import ERROR, Highs, carry_basis, edit, load
from linform.backends.highs._options import METHODS, set_options, wanted_options
from linform.transforms._forms import General
from linform.transforms._types import Codes, Integers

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
INTERRUPTS = (Callback.kCallbackSimplexInterrupt, Callback.kCallbackIpmInterrupt, Callback.kCallbackMipInterrupt)
LOGGING = int(Callback.kCallbackLogging)
# An LP with fewer nonzeros is solved before anyone could press Ctrl-C, and is spared a callback in every iteration.
INSTANT = 3000
VERSION = f"HiGHS {highspy.HIGHS_VERSION_MAJOR}.{highspy.HIGHS_VERSION_MINOR}.{highspy.HIGHS_VERSION_PATCH}"


@dataclass
class Session:
    """A Highs object and what it holds."""

    highs: highspy.Highs = field(default_factory=highspy.Highs)
    options: dict[str, Any] | None = None
    limited: bool = False
    lp: General | None = None
    # The last optimal basis, of the columns and of the rows, with their keys at that time.
    codes: tuple[Codes, Codes] | None = None
    keys: tuple[Integers, Integers] | None = None


class HighsBackend:
    """HiGHS: dual and primal simplex, interior point, and branch and cut."""

    capabilities = Capabilities(integer=True, methods=tuple(METHODS), threads=True, seed=True, start=True, options=None)

    def solve(self, lp: General, settings: Settings) -> Answer:
        """Minimises `lp`."""
        memory = settings.memory or Memory()
        # The session leaves the memory while it is in use, so that neither an error nor a thread finds it half edited.
        session, memory.state = memory.state, None
        integer = b"\1" in lp.integer.tobytes()
        options = wanted_options(settings, integer)
        if integer or type(session) is not Session:
            session = Session()
        if options != session.options or settings.options:
            if session.options is not None:
                session.highs.resetOptions()
            set_options(session.highs, options)
            session.options = options
        highs = session.highs
        keys = None if memory.column_keys is None or memory.row_keys is None else (memory.column_keys, memory.row_keys)
        if session.lp is None or not edit(highs, session.lp, lp):
            if not load(highs, lp):
                return Answer(status=Status.numerical_error, message=f"{VERSION} refused numbers of this size.")
            if session.codes and session.keys and keys:
                carry_basis(highs, session.codes, session.keys, keys)
        session.lp = lp
        if integer and settings.start is not None:
            given = np.flatnonzero(~np.isnan(settings.start)).astype(np.int32)
            highs.setSolution(len(given), given, settings.start[given])
        if session.limited or settings.deadline < math.inf:
            # The clock of an LP runs on through all the solves on one object.
            highs.setOptionValue("time_limit", highs.getRunTime() + settings.remaining())
            session.limited = settings.deadline < math.inf
        watched = (integer or len(lp.A.data) > INSTANT) and in_main_thread()
        answer = (_solve_watched if watched or settings.verbose else _solve)(highs, lp, settings, integer)
        if not integer and answer.status is not Status.numerical_error:
            if answer.column_basis is not None and answer.row_basis is not None:
                session.codes, session.keys = (answer.column_basis, answer.row_basis), keys
            memory.state = session
        return answer


def _solve_watched(highs: Highs, lp: General, settings: Settings, integer: bool) -> Answer:
    """Solves with callbacks. Python runs its handler of Ctrl-C only when HiGHS calls back into it."""

    def callback(kind: Any, message: str, report: Any, reply: Any, user_data: object) -> None:
        if kind == LOGGING:
            print(message, end="", flush=True)
        else:
            # A request to stop would stick to the next run, so every call answers afresh.
            reply.user_interrupt = settings.interrupted

    kinds = (*INTERRUPTS, Callback.kCallbackLogging) if settings.verbose else INTERRUPTS
    highs.setCallback(callback, None)
    for kind in kinds:
        highs.startCallback(kind)
    try:
        return _solve(highs, lp, settings, integer)
    finally:
        for kind in kinds:
            highs.stopCallback(kind)
        # The callback would keep the settings alive, and through their memory this very object.
        highs.setCallback(None, None)


def _solve(highs: Highs, lp: General, settings: Settings, integer: bool) -> Answer:
    if highs.run() == ERROR and highs.getModelStatus() == Outcome.kNotset:
        # The first run in a thread fixes the number of workers, and a request for another number fails.
        highspy.Highs.resetThreadScheduler(True)
        highs.run()
    outcome, info = highs.getModelStatus(), highs.getInfo()
    status = STATUSES.get(outcome.value, Status.numerical_error)
    answer = Answer(status=status, iterations=max(info.simplex_iteration_count, 0) + max(info.ipm_iteration_count, 0))
    if status is not Status.optimal:
        answer.message = f"{VERSION} reports: {highs.modelStatusToString(outcome).lower()}."
        if outcome == Outcome.kMemoryLimit:
            raise MemoryError(answer.message)
        if status is Status.numerical_error and settings.interrupted:
            # HiGHS swallows the KeyboardInterrupt of a second Ctrl-C, and calls that an error.
            answer.status = Status.interrupted
    if status is Status.optimal or info.primal_solution_status == int(highspy.kSolutionStatusFeasible):
        solution = highs.getSolution()
        answer.x = np.fromiter(solution.col_value, np.float64, len(lp.c))
        if status is Status.optimal and not integer and solution.dual_valid:
            answer.duals = np.fromiter(solution.row_dual, np.float64, len(lp.row_lb))
            if info.basis_validity:
                _read_basis(highs, lp, answer)
    if integer:
        answer.bound, answer.nodes = info.mip_dual_bound, max(info.mip_node_count, 0)
    elif status is Status.infeasible:
        _, found, multipliers = highs.getDualRay()
        answer.farkas = multipliers if found else None
    elif outcome == Outcome.kUnbounded:
        _, found, direction = highs.getPrimalRay()
        answer.ray = direction if found else None
    return answer


def _read_basis(highs: Highs, lp: General, answer: Answer) -> None:
    """Builds the basis from the list of basic variables, which HiGHS gives ten times as fast as the statuses."""
    assert answer.x is not None
    columns, rows = len(lp.c), len(lp.row_lb)
    if highs.getNumNz():
        status, basic = highs.getBasicVariables()
        if status == ERROR:
            return
    else:
        basic = -1 - np.arange(rows, dtype=np.int32)
    codes = np.empty(columns + rows, dtype=np.int8)
    Inspector(lp).fill_basis(basic, answer.x, codes)
    answer.column_basis, answer.row_basis = codes[:columns], codes[columns:]
