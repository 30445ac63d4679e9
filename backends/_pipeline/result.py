"""What a solve of a form gives back."""

from __future__ import annotations

import math
from typing import Any, NoReturn

from numpy.typing import ArrayLike

from linform.backends._contract import Status
from linform.transforms._errors import ImmutableError, NoValueError, UnknownNameError
from linform.transforms._inputs import frozen
from linform.transforms._spelling import suggestion
from linform.transforms._types import Floats

PROOFS = dict.fromkeys(("_duals", "_reduced_costs", "_ray", "_farkas", "_column_basis", "_row_basis"))
POINT = dict.fromkeys(("_x", "_activity", "_objective"))
EXACT = ("objective", "x", "activity", "duals", "reduced_costs")
SOLVE_EXACTLY = "Solve again with exact=True."


class Result:
    """The checked outcome of a solve, in the terms and the sense of the problem that was given.

    It is immutable. Reading a value that it does not have raises NoValueError, which says why.

    Attributes:
        status: Why the solve stopped.
        iterations: The simplex or interior-point iterations.
        nodes: The branch-and-bound nodes.
        seconds: The wall-clock time.
        backend: The backend's name.
        message: What else there is to say, such as why a claim was refused or whether the start was used.
    """

    status: Status
    iterations: int
    nodes: int
    seconds: float
    backend: str
    message: str
    _integer: bool = False
    # Whether it was Ctrl-C that ended the solve.
    _ctrl_c: bool = False
    # What was wrong with the backend's own answers, and whether rational arithmetic decided the status.
    _faults: tuple[str, ...] = ()
    _rational: bool = False
    _objective: float | None
    _bound: float
    _x: Floats | None
    _activity: Floats | None
    _duals: Floats | None
    _reduced_costs: Floats | None
    _ray: Floats | None = None
    _farkas: Floats | None = None
    _column_basis: ArrayLike | None
    _row_basis: ArrayLike | None
    _trace: Any
    # With exact=True: the objective as a Fraction, and as Rationals the vectors that there are.
    _exact: dict[str, Any] | None = None
    # Whether it stands for several stages, and the value of each ranked objective at the point.
    _ranked: bool = False
    _objectives: tuple[float, ...] = ()
    # Whether a callback gave lazy rows, and what its answers leave unproven.
    _lazy: bool = False
    _caveat: str = ""

    def __init__(self, **fields: Any) -> None:
        object.__setattr__(self, "__dict__", fields)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise ImmutableError(f"Cannot change {name!r}: a result is an immutable snapshot. Solve again for a new one.")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)

    @property
    def feasible(self) -> bool:
        """Whether there is a point that was checked against the problem, whatever the status."""
        return self._x is not None

    @property
    def objective(self) -> float:
        """The objective at `x`."""
        return self._no_point("objective") if self._objective is None else self._objective

    @property
    def x(self) -> Floats:
        """The value of each column. Those of integer columns are whole."""
        return self._no_point("point") if self._x is None else frozen(self._x)

    @property
    def activity(self) -> Floats:
        """The value of each row, Ax."""
        return self._no_point("row activity") if self._activity is None else frozen(self._activity)

    @property
    def duals(self) -> Floats:
        """For each row, the change in the objective per unit added to its right-hand side."""
        return self._no_prices("duals") if self._duals is None else frozen(self._duals)

    @property
    def reduced_costs(self) -> Floats:
        """c − Aᵀ·duals: for each column, the change in the objective per unit added to the bound that it is at."""
        return self._no_prices("reduced costs") if self._reduced_costs is None else frozen(self._reduced_costs)

    @property
    def bound(self) -> float:
        """A value that no feasible point beats; infinite when nothing is proven."""
        return self._no_point("bound") if self.status is Status.infeasible else self._bound

    @property
    def gap(self) -> float:
        """|objective − bound| / |objective|: how far from optimal the point may be."""
        if self._objective is None:
            self._no_point("gap")
        distance = abs(self._objective - self._bound)
        return distance and (distance / abs(self._objective) if self._objective else math.inf)

    @property
    def trace(self) -> Any:
        """The pivots or other steps, from a backend that records them."""
        if self._trace is None:
            raise NoValueError(
                f"There is no trace: the backend {self.backend!r} recorded no pivots. "
                "The backend 'textbook' records them for every problem that needs a solver."
            )
        return self._trace

    def exact(self, name: str = "objective") -> Any:
        """After a solve with exact=True: the objective as a Fraction, or an ndarray of them.

        Args:
            name: "objective", "x", "activity", "duals" or "reduced_costs".
        """
        if not isinstance(name, str) or name not in EXACT:
            raise UnknownNameError(f"A result has no exact value named {name!r}. {suggestion(name, EXACT)}")
        value = self._exact_value(name)
        return value if name == "objective" else value.fractions()

    def _exact_value(self, name: str, what: str = "") -> Any:
        if self._exact is None:
            raise NoValueError(f"There is no {what or f'exact {name}'}: the solve was in floats. {SOLVE_EXACTLY}")
        if self._x is None:
            self._no_point(what or f"exact {name}")
        return self._exact[name] if name in self._exact else self._no_prices(name.replace("_", " "))

    def _no_point(self, what: str) -> NoReturn:
        if self.status is Status.infeasible:
            reason = "the problem is infeasible"
        else:
            reason = f"the solve ended with the status '{self.status}' and no feasible point"
        raise NoValueError(
            f"There is no {what}: {reason}. Check .feasible before reading values. {self.message}".strip()
        )

    def _no_prices(self, what: str) -> NoReturn:
        if self.status is not Status.optimal:
            reason = f"they exist only at an optimum, and the status is '{self.status}'."
        elif self._ranked:
            reason = "each of the ranked objectives has its own. Read them from its stage, such as s.stages[0]."
        elif self._integer:
            reason = (
                "a problem with integer variables, or other discrete choices, has no prices. Fix the integer variables "
                "and solve again, s.fix_integers(), or solve the relaxation, m.relaxed(); the two answer different "
                "questions."
            )
        else:
            reason = f"the backend {self.backend!r} gave none. Choose another backend."
        raise NoValueError(f"There are no {what}: {reason}")

    def __repr__(self) -> str:
        value = "no feasible point" if self._objective is None else f"objective {self._objective:.10g}"
        return f"<Result: {self.status}, {value}, by {self.backend} in {self.seconds:.3g} s>"


def revised(result: Result, status: Status, note: str, point: bool = True, **fields: Any) -> Result:
    """The result under another status, without what proved the old one."""
    changes = {"status": status, "message": sentences(result.message, note), **PROOFS, **({} if point else POINT)}
    return Result(**vars(result) | changes | fields)


def sentences(*parts: str) -> str:
    return " ".join(part if part.endswith((".", "?", "!")) else f"{part}." for part in parts if part)
