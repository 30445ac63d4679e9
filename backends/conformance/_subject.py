"""The backend under test, and the expectations that the cases share."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from linform.backends._contract import BASIC, Answer, Backend, Settings, Status
from linform.backends._pipeline.result import Result
from linform.backends._pipeline.solve import run
from linform.backends._proof.certificates import checked_farkas, checked_ray
from linform.transforms._convert import FORMS
from linform.transforms._errors import InvalidValueError
from linform.transforms._forms import Form, General

# Twice the default gap, and the usual feasibility tolerance of a solver.
RELATIVE_ERROR, ABSOLUTE_ERROR = 2e-6, 1e-7


def require(condition: object, failure: str) -> None:
    """An assertion that `python -O` does not remove."""
    if not condition:
        raise AssertionError(failure)


def require_close(what: str, found: Any, expected: Any) -> None:
    require(
        np.allclose(found, expected, rtol=RELATIVE_ERROR, atol=ABSOLUTE_ERROR), f"{what} is {found}, not {expected}"
    )


class Subject:
    """Stands between the solve path and a backend, to see the faults that the solve path would mend in silence."""

    def __init__(self, backend: Backend) -> None:
        self.backend, self.capabilities = backend, backend.capabilities
        self.faults: list[str] = []

    def solve(self, lp: Form, settings: Settings) -> Answer:
        answer = self.backend.solve(lp, settings)
        if isinstance(answer, Answer):
            self._audit(lp._general(), answer, settings)
        return answer

    def _audit(self, lp: General, answer: Answer, settings: Settings) -> None:
        if settings.careful:
            self.faults.append("its first answer failed the check against the problem")
        if answer.status == Status.infeasible and answer.farkas is not None:
            if checked_farkas(lp, np.asarray(answer.farkas, dtype=np.float64)) is None:
                self.faults.append(f"its multipliers {answer.farkas} do not prove infeasibility")
        if answer.status == Status.unbounded and answer.ray is not None:
            if checked_ray(lp, np.asarray(answer.ray, dtype=np.float64)) is None:
                self.faults.append(f"its direction {answer.ray} is not a ray")
        if answer.status == Status.optimal and answer.column_basis is not None and answer.row_basis is not None:
            basic = np.concatenate([answer.column_basis, answer.row_basis]) == BASIC
            rows = len(lp.row_lb)
            matrix = np.hstack([lp.A.toarray(), np.eye(rows)])[:, basic]
            if matrix.shape[1] != rows or (rows and np.linalg.matrix_rank(matrix) < rows):
                self.faults.append("its basis is not square and invertible")

    def result(self, lp: Form, *, retries: bool = False, **arguments: Any) -> Result:
        """Solves. Only a problem with extreme numbers may need `retries`."""
        self.faults.clear()
        result = run(lp, self, **arguments)
        faults = [*self.faults, *result._faults]
        require(retries or not faults, "; ".join(faults))
        return result

    def expect(
        self,
        lp: General,
        outcome: float | Status,
        x: Any = None,
        duals: Any = None,
        forms: Iterable[str] = FORMS,
        **arguments: Any,
    ) -> None:
        """Requires an optimal value or a status, through each of the forms."""
        if (lp.integer.any() or lp._discrete is not None) and not self.capabilities.integer:
            self.expect_refusal(lp, **arguments)
            return
        status = outcome if isinstance(outcome, Status) else Status.optimal
        for form in forms:
            result = self.result(lp, form=form, **{"time_limit": 60, **arguments})
            where = f"through the {form} form"
            require(result.status is status, f"the status {where} is {result.status}, not {status}. {result.message}")
            if status is Status.optimal:
                require_close(f"the objective {where}", result.objective, outcome)
            if x is not None:
                require_close(f"the point {where}", result.x, x)
            if duals is not None and result._duals is not None:
                require_close(f"the vector of duals {where}", result.duals, duals)

    def expect_refusal(self, lp: General, **arguments: Any) -> None:
        try:
            self.result(lp, **arguments)
        except InvalidValueError:
            return
        raise AssertionError(f"a request beyond its capabilities was not refused: {lp} with {arguments}")


Case = Callable[[Subject], None]
