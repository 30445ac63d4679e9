"""One problem in Gurobi, in an environment of its own or in the user's."""

import contextlib
import time
from collections.abc import Mapping
from typing import Any

import gurobipy
import numpy as np
import scipy.sparse
from gurobipy import GRB

from linform.backends._adapter.arrays import AT_LEAST, AT_MOST, EQUAL, FREE, RANGE, Arrays
from linform.backends._adapter.session import Session
from linform.backends._adapter.stopping import POLL, watched
from linform.backends._contract import AT_LOWER, BASIC, Answer, Settings, Status
from linform.transforms._errors import InvalidTypeError

ENVIRONMENT = "env"
STATUSES = {
    "OPTIMAL": Status.optimal,
    "INFEASIBLE": Status.infeasible,
    # No point is better than the cutoff, which the adapter tells from infeasibility.
    "CUTOFF": Status.infeasible,
    "UNBOUNDED": Status.unbounded,
    "INF_OR_UNBD": Status.unbounded,
    "TIME_LIMIT": Status.time_limit,
    "ITERATION_LIMIT": Status.iteration_limit,
    "NODE_LIMIT": Status.node_limit,
} | dict.fromkeys(("INTERRUPTED", "SOLUTION_LIMIT", "USER_OBJ_LIMIT", "WORK_LIMIT", "MEM_LIMIT"), Status.interrupted)
STATUS_NAMES = {getattr(GRB.Status, name): name for name in dir(GRB.Status) if name.isupper()}
SENSES = {AT_MOST: "<", AT_LEAST: ">", EQUAL: "=", RANGE: "=", FREE: "<"}
LICENCE_ERRORS = ("NO_LICENSE", "SIZE_LIMIT_EXCEEDED", "NETWORK", "JOB_REJECTED", "CLOUD")
# The most that a solve is lengthened by the pauses between two looks at its status.
WAITING_SHARE = 0.1
# A user's environment may hold these, in the sense of another objective than the one that Gurobi is given.
OF_THE_OBJECTIVE = ("Cutoff", "BestObjStop", "BestBdStop")


class GurobiSession(Session):
    errors = (gurobipy.GurobiError,)

    def __init__(self, cleanup: contextlib.ExitStack, settings: Settings) -> None:
        super().__init__(cleanup, settings)
        if (environment := settings.options.get(ENVIRONMENT)) is None:
            # An empty environment can be silenced before it starts, which is when it prints its licence.
            environment = cleanup.enter_context(gurobipy.Env(empty=True))
            environment.setParam("OutputFlag", int(settings.verbose))
            environment.start()
        elif not isinstance(environment, gurobipy.Env):
            raise InvalidTypeError(f"The option {ENVIRONMENT!r} must be a gurobipy.Env, but it is {environment!r}.")
        # A model has its own copy of the parameters.
        self.model = cleanup.enter_context(gurobipy.Model(env=environment))
        self.set("OutputFlag", 0)
        for name in OF_THE_OBJECTIVE:
            self.set(name, self.model.getParamInfo(name)[-1])
        self.set("OutputFlag", int(settings.verbose))

    @staticmethod
    def explain(error: Any) -> tuple[str, bool]:
        if error.errno == GRB.Error.OUT_OF_MEMORY:
            raise MemoryError(error.message)
        of_licence = any(error.errno == getattr(GRB.Error, name) for name in LICENCE_ERRORS)
        return f"error {error.errno}: {error.message}", of_licence

    def defaults(self) -> Mapping[str, Any]:
        described = (self.model.getParamInfo(name) for name in dir(GRB.Param) if name[0] != "_")
        return {name: kind() for name, kind, *_ in filter(None, described)}

    def set(self, name: str, value: Any) -> None:
        if name == "LogFile" and not self.settings.verbose:
            # With its output off, Gurobi would leave the file empty.
            self.model.setParam("LogToConsole", 0)
            self.model.setParam("OutputFlag", 1)
        self.model.setParam(name, value)

    def check(self, name: str, value: Any) -> None:
        # Gurobi would move a number into its range, and say so only in the log.
        _, kind, _, least, most, _ = self.model.getParamInfo(name)
        if kind is not str and not least <= value <= most:
            raise ValueError(f"it takes values from {least} to {most}")
        self.set(name, value)

    def load(self, arrays: Arrays) -> None:
        model, senses = self.model, arrays.senses()
        self.linear, self.size = arrays.linear, len(arrays.c)
        # Gurobi has no ranges. Each becomes aᵀx − s = 0 with the bounds on s, which leaves the row its dual.
        self.ranges = ranges = np.flatnonzero(senses == RANGE)
        slacks = -scipy.sparse.eye_array(len(senses), format="csc")[:, ranges]
        self.columns = model.addMVar(
            self.size + len(ranges),
            lb=np.append(arrays.lb, arrays.row_lb[ranges]),
            ub=np.append(arrays.ub, arrays.row_ub[ranges]),
            obj=np.append(arrays.c, np.zeros(len(ranges))),
            vtype=np.append(arrays.kinds, np.full(len(ranges), GRB.CONTINUOUS)),
        )
        sides = np.select([senses == RANGE, senses == AT_LEAST], [0.0, arrays.row_lb], arrays.row_ub)
        matrix = scipy.sparse.hstack([arrays.A, slacks], format="csr") if len(ranges) else arrays.A
        self.rows = model.addMConstr(matrix, self.columns, np.array([SENSES[s] for s in senses.tolist()], str), sides)
        model.ObjCon = arrays.offset
        variables = self.columns.tolist() if arrays.sets or arrays.conditions else []
        for order, members in arrays.sets:
            model.addSOS(order, [variables[member] for member in members], list(range(1, len(members) + 1)))
        for column, value, columns, coefficients, sense, side in arrays.conditions:
            terms = gurobipy.LinExpr(coefficients, [variables[each] for each in columns])
            model.addGenConstrIndicator(variables[column], value, terms, SENSES[sense], side)
        model.update()
        if self.start is not None:
            self.columns[: self.size].Start = np.where(np.isnan(self.start), GRB.UNDEFINED, self.start)
        if self.basis is not None and len(senses):
            # Gurobi's codes are ours, negated.
            column_codes, row_codes = self.basis
            self.columns.VBasis = -np.append(column_codes, row_codes[ranges]).astype(int)
            self.rows.CBasis = -np.where((row_codes == BASIC) & (senses != RANGE), BASIC, AT_LOWER)

    def run(self) -> Answer:
        model = self.model
        if model.Status != GRB.LOADED:
            model.reset()
        self.set("TimeLimit", self.settings.remaining())
        # Model.optimize takes Ctrl-C for itself in this thread, and in any other its errors lose their words.
        model.optimizeAsync()
        try:
            watched(self._wait, self.settings, model.terminate)
        finally:
            model.sync()
        name = STATUS_NAMES.get(model.Status, f"status {model.Status}")
        answer = Answer(status=STATUSES.get(name, Status.numerical_error), message=name.lower().replace("_", " "))
        answer.iterations = int(model.IterCount + model.BarIterCount)
        answer.x = _attribute(self.columns[: self.size], "X")
        if not self.linear:
            answer.bound, answer.nodes = _attribute(model, "ObjBound"), int(model.NodeCount)
        elif answer.status is Status.optimal:
            answer.duals = _attribute(self.rows, "Pi")
            columns, rows = _attribute(self.columns, "VBasis"), _attribute(self.rows, "CBasis")
            if columns is not None and rows is not None:
                rows[self.ranges] = np.where(rows[self.ranges] == BASIC, BASIC, columns[self.size :])
                answer.column_basis, answer.row_basis = -columns[: self.size], -rows
        elif name == "UNBOUNDED":
            answer.ray = _attribute(self.columns[: self.size], "UnbdRay")
        elif name == "INFEASIBLE" and (multipliers := _attribute(self.rows, "FarkasDual")) is not None:
            # Gurobi's are positive on upper sides.
            answer.farkas = -multipliers
        return answer

    def _wait(self) -> None:
        began = time.monotonic()
        while self.model.Status == GRB.INPROGRESS:
            time.sleep(min(WAITING_SHARE * (time.monotonic() - began), POLL))


def _attribute(owner: Any, name: str) -> Any:
    """None if the solve has left no such thing."""
    try:
        return owner.getAttr(name)
    except (gurobipy.GurobiError, AttributeError):
        return None
