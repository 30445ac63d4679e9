"""One problem in Xpress, whose environment and licence belong to the whole process."""

import contextlib
import ctypes
import itertools
import signal
import threading
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import xpress

from linform.backends._adapter.arrays import (
    AT_LEAST,
    BINARY,
    CONTINUOUS,
    INFINITY,
    RANGE,
    SEMI_INTEGER,
    SEMICONTINUOUS,
    Arrays,
    finite,
)
from linform.backends._adapter.session import Session
from linform.backends._adapter.stopping import watched
from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Answer, Settings, Status

DECIDED = {"OPTIMAL": Status.optimal, "INFEASIBLE": Status.infeasible, "UNBOUNDED": Status.unbounded}
STOPPED = {
    "MIPGAP": Status.optimal,
    "TIMELIMIT": Status.time_limit,
    "ITERLIMIT": Status.iteration_limit,
    "NODELIMIT": Status.node_limit,
} | dict.fromkeys(("CTRLC", "USER", "SOLLIMIT", "WORKLIMIT", "MIPSTAGE"), Status.interrupted)
# Our code for each of Xpress's. That of a row is about its slack, which is at zero when a range is at its upper side.
COLUMN_CODES, ROW_CODES = np.array([AT_LOWER, BASIC, AT_UPPER, AT_ZERO]), np.array([AT_UPPER, BASIC, AT_LOWER, AT_ZERO])
GET_HANDLER = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
SET_HANDLER = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(("PyOS_setsig", ctypes.pythonapi))


class Environment:
    """Open from the first of the solves that overlap to the last. If the user opened it, xpress.init leaves it open."""

    def __init__(self) -> None:
        self.lock, self.solves, self.held = threading.Lock(), 0, contextlib.ExitStack()
        self.handler: int | None = None

    def keep_ctrl_c(self, *message: object) -> None:
        """Xpress begins each run by removing the process's handler, so that Ctrl-C would kill Python."""
        if self.handler and not GET_HANDLER(signal.SIGINT):
            SET_HANDLER(signal.SIGINT, self.handler)

    def __enter__(self) -> None:
        with self.lock:
            if not self.solves:
                with warnings.catch_warnings(action="ignore", category=xpress.LicenseWarning):
                    self.held.enter_context(xpress.init())
                self.handler = GET_HANDLER(signal.SIGINT)
            self.solves += 1

    def __exit__(self, *exception: object) -> None:
        with self.lock:
            self.solves -= 1
            if not self.solves:
                self.held.close()


ENVIRONMENT = Environment()


class XpressSession(Session):
    errors = (xpress.ModelError, xpress.SolverError, xpress.InterfaceError)

    def __init__(self, cleanup: contextlib.ExitStack, settings: Settings) -> None:
        super().__init__(cleanup, settings)
        cleanup.enter_context(ENVIRONMENT)
        self.problem = xpress.problem()
        cleanup.callback(self.problem.reset)
        self.problem.setOutputEnabled(settings.verbose)
        # The first line of the log comes as a run begins, whether or not it is printed.
        self.problem.addMessageCallback(ENVIRONMENT.keep_ctrl_c)
        cleanup.callback(ENVIRONMENT.keep_ctrl_c)

    @staticmethod
    def explain(error: Any) -> tuple[str, bool]:
        return str(error), any(word in str(error).lower() for word in ("licens", "too many rows and columns"))

    def defaults(self) -> Mapping[str, Any]:
        return {name: "" if value is None else value for name, value in self.problem.getControl().items()}

    def set(self, name: str, value: Any) -> None:
        self.problem.setControl(name, value)

    def load(self, arrays: Arrays) -> None:
        problem, senses, matrix, kinds = self.problem, arrays.senses(), arrays.A.tocsc(), arrays.kinds
        self.linear, ranged = arrays.linear, senses == RANGE
        lower, upper = finite(arrays.row_lb), finite(arrays.row_ub)
        entities, semi = np.flatnonzero(kinds != CONTINUOUS), np.isin(kinds, (SEMICONTINUOUS, SEMI_INTEGER))
        members = [members for _, members in arrays.sets]
        problem.loadMIP(
            rowtype=senses.tolist(),
            rhs=np.where(senses == AT_LEAST, lower, np.where(upper < INFINITY, upper, 0.0)),
            rng=np.where(ranged, upper - lower, 0.0),
            objcoef=arrays.c,
            start=matrix.indptr,
            rowind=matrix.indices,
            rowcoef=matrix.data,
            lb=np.where(semi, 0.0, finite(arrays.lb)),
            ub=finite(arrays.ub),
            coltype=np.where(kinds == SEMI_INTEGER, "R", kinds)[entities].tolist(),
            entind=entities,
            limit=np.where(semi, arrays.lb, 0.0)[entities],
            settype=[str(order) for order, _ in arrays.sets],
            setstart=np.cumsum([0, *map(len, members)]),
            setind=list(itertools.chain(*members)),
            refval=[float(place) for each in members for place in range(1, len(each) + 1)],
        )
        # Column −1 is the right-hand side of the objective's row.
        problem.chgObj([-1], [-arrays.offset])
        if fixed := np.flatnonzero((kinds == BINARY) & (arrays.lb == arrays.ub)).tolist():
            problem.chgBounds(fixed, ["B"] * len(fixed), arrays.lb[fixed])
        for row, (column, value, columns, coefficients, sense, side) in enumerate(arrays.conditions, len(senses)):
            problem.addRows([sense], [side], None, [0, len(columns)], columns, coefficients)
            problem.setIndicators([row], [column], [1 if value else -1])
        if self.start is not None:
            given = np.flatnonzero(~np.isnan(self.start))
            problem.addMipSol(self.start[given], given)
        if self.basis is not None:
            column_codes, row_codes = self.basis
            rows = np.argsort(ROW_CODES)[np.where(ranged | (row_codes == BASIC), row_codes, AT_UPPER)]
            columns_at = np.argsort(COLUMN_CODES)[np.where(column_codes == AT_ZERO, AT_LOWER, column_codes)]
            problem.loadBasis(rows.tolist(), columns_at.tolist())

    def run(self) -> Answer:
        problem, found = self.problem, self.problem.attributes
        self.set("timelimit", min(self.settings.remaining(), INFINITY))
        watched(problem.optimize, self.settings, problem.interrupt, ENVIRONMENT.keep_ctrl_c)
        ending, outcome = xpress.SolveStatus(found.solvestatus).name, xpress.SolStatus(found.solstatus).name
        reason = outcome if ending == "COMPLETED" else xpress.StopType(found.stopstatus).name
        if reason == "LICENSELOST":
            raise xpress.SolverError("the license was lost")
        if ending == "COMPLETED" and outcome == "FEASIBLE":
            reason = "MIPGAP"
        answer = Answer(status=(DECIDED | STOPPED).get(reason, Status.numerical_error), message=reason.lower())
        answer.iterations = found.simplexiter + found.bariter
        if not self.linear:
            answer.bound, answer.nodes = found.bestbound, found.nodes
        # A solve that did not reach an optimum leaves the problem presolved, and so its rays too.
        presolved = found.presolvestate & (
            xpress.PresolveState.PROBLEMLPPRESOLVED | xpress.PresolveState.PROBLEMMIPPRESOLVED
        )
        if presolved:
            problem.postSolve()
        if outcome in ("OPTIMAL", "FEASIBLE"):
            answer.x = np.array(problem.getSolution())
        if self.linear and answer.status is Status.optimal:
            answer.duals = np.array(problem.getDuals() if found.rows else [])
            with contextlib.suppress(*self.errors):
                rows, columns = problem.getBasis()
                answer.column_basis, answer.row_basis = COLUMN_CODES[columns], ROW_CODES[np.array(rows, int)]
        elif self.linear and not presolved and reason == "INFEASIBLE":
            answer.farkas = _array(problem.getDualRay())
        elif self.linear and not presolved and reason == "UNBOUNDED":
            answer.ray = _array(problem.getPrimalRay())
        return answer


def _array(values: list[float] | None) -> Any:
    return None if values is None else np.array(values)
