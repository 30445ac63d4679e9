"""One problem in CPLEX. A Cplex object is its own environment, and holds the licence until it ends."""

import contextlib
import operator
import sys
from collections.abc import Callable, Mapping
from typing import Any

import cplex
import numpy as np
import scipy.sparse
from cplex._internal import _procedural
from cplex.exceptions import CplexError, CplexSolverError, error_codes

from linform.backends._adapter.arrays import AT_LEAST, AT_MOST, FREE, RANGE, Arrays, finite
from linform.backends._adapter.session import Session
from linform.backends._adapter.stopping import watched
from linform.backends._contract import AT_LOWER, BASIC, Answer, Settings, Status

# By the codes for an LP, and from 101 for branch and cut. A limit has one code with a point and one without, and the
# name of the second says "infeasible". An optimum that is off after unscaling (5, 115) is left to our own check.
CODES = {
    Status.optimal: (1, 5, 101, 102, 115),
    Status.infeasible: (3, 103),
    Status.unbounded: (2, 4, 118, 119, 133),
    Status.time_limit: (11, 107, 108),
    Status.iteration_limit: (10,),
    Status.node_limit: (105, 106),
    Status.interrupted: (12, 13, 21, 22, 25, 104, 111, 112, 113, 114, 127, 131, 132),
}
STATUSES = {code: status for status, codes in CODES.items() for code in codes}
# CPLEX swaps our codes for "basic" and "at the lower side", so this table serves both ways.
SWAPPED = np.array([1, 0, 2, 3])


class CplexSession(Session):
    errors = (CplexError,)

    def __init__(self, cleanup: contextlib.ExitStack, settings: Settings) -> None:
        super().__init__(cleanup, settings)
        self.model = model = cleanup.enter_context(cplex.Cplex())
        for direct in (
            model.set_log_stream,
            model.set_results_stream,
            model.set_warning_stream,
            model.set_error_stream,
        ):
            direct(sys.stdout if settings.verbose else None)
        self.aborter = model.use_aborter(cleanup.enter_context(cplex.Aborter()))

    @staticmethod
    def explain(error: Any) -> tuple[str, bool]:
        code = error.args[2] if len(error.args) > 2 else None
        if code == error_codes.CPXERR_NO_MEMORY:
            raise MemoryError(str(error))
        return str(error), code == error_codes.CPXERR_RESTRICTED_VERSION or "licens" in str(error).lower()

    def defaults(self) -> Mapping[str, Any]:
        parameters = self.model.parameters.get_all()
        return {repr(parameter).removeprefix("parameters."): parameter.type()() for parameter, _ in parameters}

    def set(self, name: str, value: Any) -> None:
        operator.attrgetter(name)(self.model.parameters).set(value)

    def load(self, arrays: Arrays) -> None:
        model, senses = self.model, arrays.senses()
        # CPLEX has no free rows, and takes even an infinite side for a number. So such a row loses its terms.
        matrix = (scipy.sparse.diags_array((senses != FREE).astype(float)) @ arrays.A).tocsc()
        self.linear, ranged = arrays.linear, senses == RANGE
        lower, upper = finite(arrays.row_lb), finite(arrays.row_ub)
        model.copylp(
            len(arrays.c),
            len(senses),
            obj=arrays.c.tolist(),
            rhs=np.select([senses == FREE, ranged | (senses == AT_LEAST)], [0.0, lower], upper).tolist(),
            senses="".join(senses.tolist()).replace(FREE, AT_MOST),
            matbeg=matrix.indptr[:-1].tolist(),
            matcnt=np.diff(matrix.indptr).tolist(),
            matind=matrix.indices.tolist(),
            matval=matrix.data.tolist(),
            lb=finite(arrays.lb).tolist(),
            ub=finite(arrays.ub).tolist(),
            range_values=np.where(ranged, upper - lower, 0.0).tolist(),
        )
        model.objective.set_offset(arrays.offset)
        if not self.linear:
            model.variables.set_types(list(enumerate(arrays.kinds.tolist())))
        for order, members in arrays.sets:
            model.SOS.add(str(order), [members, list(range(1, len(members) + 1))])
        for column, value, columns, coefficients, sense, side in arrays.conditions:
            model.indicator_constraints.add([columns, coefficients], sense, side, column, 1 - value)
        if self.start is not None:
            given = np.flatnonzero(~np.isnan(self.start))
            model.MIP_starts.add([given.tolist(), self.start[given].tolist()], model.MIP_starts.effort_level.auto)
        if self.basis is not None:
            column_codes, row_codes = self.basis
            row_codes = np.where(ranged | (row_codes == BASIC), row_codes, AT_LOWER)
            model.start.set_start(SWAPPED[column_codes].tolist(), SWAPPED[row_codes].tolist(), [], [], [], [])

    def run(self) -> Answer:
        solution = self.model.solution
        if (seconds := self.settings.remaining()) < self.model.parameters.timelimit.max():
            self.set("timelimit", seconds)
        watched(self._optimize, self.settings, self.aborter.abort)
        code = solution.get_status()
        answer = Answer(status=STATUSES.get(code, Status.numerical_error), message=solution.get_status_string())
        answer.iterations = _asked(solution.progress.get_num_iterations) or 0
        if answer.status is Status.optimal or solution.is_primal_feasible():
            answer.x = _asked(lambda: np.array(solution.get_values()))
        if not self.linear:
            answer.bound = _asked(solution.MIP.get_best_objective)
            answer.nodes = solution.progress.get_num_nodes_processed()
        elif answer.status is Status.optimal:
            answer.duals = np.array(solution.get_dual_values())
            if basis := _asked(solution.basis.get_basis):
                answer.column_basis, answer.row_basis = (SWAPPED[np.array(part, int)] for part in basis)
        elif answer.status is Status.unbounded:
            answer.ray = _asked(lambda: np.array(solution.advanced.get_ray()))
        elif answer.status is Status.infeasible:
            answer.farkas = _asked(lambda: np.array(solution.advanced.dual_farkas()[0]))
        return answer

    def _optimize(self) -> None:
        """As Cplex.solve, which takes Ctrl-C from the whole process, and among threads may never give it back."""
        environment, library = self.model._env._e, _procedural.CR
        optimize = library.CPXXlpopt if self.linear else library.CPXXmipopt
        _procedural.check_status(environment, optimize(environment, self.model._lp))


def _asked(question: Callable[[], Any]) -> Any:
    """None if the solve has left no such thing."""
    try:
        return question()
    except CplexSolverError:
        return None
