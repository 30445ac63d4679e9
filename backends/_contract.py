"""What a backend is given, and what it must give back."""

from __future__ import annotations

import enum
import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from numpy.typing import ArrayLike

from linform.transforms._types import Floats, Integers, Sparse

# Where a column, or a row's activity, sits in a basis. A free nonbasic one sits at zero.
BASIC, AT_LOWER, AT_UPPER, AT_ZERO = 0, 1, 2, 3
# The relative gap at which branch and bound stops. Solvers' own defaults, near 10⁻⁴, call visibly worse points optimal.
DEFAULT_GAP = 1e-6


class Status(enum.StrEnum):
    """Why a solve stopped. Whether there is a feasible point is a separate fact."""

    optimal = "optimal"
    infeasible = "infeasible"
    unbounded = "unbounded"
    time_limit = "time_limit"
    iteration_limit = "iteration_limit"
    node_limit = "node_limit"
    interrupted = "interrupted"
    numerical_error = "numerical_error"


@dataclass(frozen=True, kw_only=True)
class Capabilities:
    """The form that a backend takes and what it can do. A request beyond these raises before the backend is called."""

    form: str = "general"
    integer: bool = False
    methods: tuple[str, ...] = ()
    threads: bool = False
    seed: bool = False
    start: bool = False
    # The names that `options` may hold; None when the backend checks them itself, as in `check_options`.
    options: tuple[str, ...] | None = ()
    # An exact solver has no tolerances to fall foul of, so it gets the problem's numbers once and never rescaled.
    exact: bool = False
    # The options, in lower case, that weaken "optimal" or "infeasible", such as a gap of the solver's own. None leaves
    # it to their names.
    loosening: tuple[str, ...] | None = None
    # The methods that it honours with integer variables, if not all. Any other draws a warning.
    integer_methods: tuple[str, ...] | None = None
    # Which of "sos1", "sos2", "semicontinuous" and "indicator" a built-in backend takes as they are. Any other reaches
    # it as binaries and rows.
    discrete: tuple[str, ...] = ()
    # Whether its search for integer points calls `Settings.lazy`. Any other is asked again after each batch of rows.
    lazy: bool = False


class LazyRows(NamedTuple):
    """Rows lower ≤ Ax ≤ upper, over the columns of the problem that the backend was given."""

    A: Sparse
    lower: Floats
    upper: Floats


@dataclass
class Memory:
    """What one backend keeps between solves of one model, so that it can start from the last basis.

    The problem passed to `solve` is always the whole truth, and `state` only a hint. Its arrays are never changed in
    place, so an array that is the same object as last time holds the same numbers. Before each solve the caller sets
    the keys: increasing numbers that stay with a column or a row when others are added or removed.
    """

    column_keys: Integers | None = None
    row_keys: Integers | None = None
    state: Any = None
    # The caller's own: the last costs as they were given, and the survey of the last problem.
    _last: Any = field(default=None, repr=False)
    # The backend that `state` belongs to.
    _owner: Any = field(default=None, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        # A solver's state belongs to its process, and a copy does without the hint.
        return Memory, ()


@dataclass(kw_only=True, slots=True)
class Settings:
    """The arguments of one solve, already checked against the backend's capabilities."""

    # The reading of time.monotonic() at which the solve must stop.
    deadline: float = math.inf
    gap: float = DEFAULT_GAP
    threads: int | None = None
    seed: int | None = None
    # A value for each column; NaN where the user gave none.
    start: Floats | None = None
    method: str | None = None
    verbose: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    memory: Memory | None = None
    # An earlier answer failed its check, so use the tightest tolerances that you have.
    careful: bool = False
    # False when an earlier answer failed its check, so solve the problem as it stands, whatever `options` say.
    presolve: bool = True
    # The objective to minimise is factor · the user's objective + shift. None if it has nothing to do with the user's.
    objective_map: tuple[float, float] | None = (1.0, 0.0)
    # If it is given, call it with each point before that becomes the incumbent. None accepts the point. Otherwise the
    # point violates the rows returned, which hold from then on. Since rows may yet come, make no reduction that keeps
    # only some optimum, such as dual fixing or symmetry. It never raises, but it may set `interrupted`.
    lazy: Callable[[Floats], LazyRows | None] | None = None
    # Set by the handler of Ctrl-C.
    interrupted: bool = False

    def remaining(self) -> float:
        """The seconds left until the time limit."""
        return max(0.0, self.deadline - time.monotonic())

    def stop(self) -> Status | None:
        """The reason to stop now, if there is one. Call it often: compiled code sees Ctrl-C only through it."""
        if self.interrupted:
            return Status.interrupted
        return Status.time_limit if time.monotonic() >= self.deadline else None


@dataclass(kw_only=True, slots=True)
class Answer:
    """A backend's claim about the minimisation that it was given. The caller checks it before any user sees it.

    `unbounded` without a feasible `x` means "unbounded or infeasible", and the caller settles which.
    """

    status: Status
    x: Floats | None = None
    # The change in the objective per unit added to each row's right-hand side; reduced costs are c − Aᵀ·duals.
    duals: Floats | None = None
    # A proven lower bound on the objective, offset included, for a problem with integer variables.
    bound: float | None = None
    iterations: int = 0
    nodes: int = 0
    # BASIC, AT_LOWER, AT_UPPER or AT_ZERO for each column and each row.
    column_basis: ArrayLike | None = None
    row_basis: ArrayLike | None = None
    # A direction along which the objective falls for ever.
    ray: Floats | None = None
    # Row multipliers y that prove infeasibility: positive on a row's lower side, negative on its upper side,
    # so that the largest yᵀAx within the bounds is below the sum of y times those sides.
    farkas: Floats | None = None
    # The pivots, from a backend that records them.
    trace: Any = None
    message: str = ""


class Backend(Protocol):
    """A solver. One object serves every solve and every thread, so it keeps its state in `settings.memory`.

    It may also have a method `check_options(options)`, which is called before every solve that has options.
    """

    @property
    def capabilities(self) -> Capabilities:
        """The form that it takes and what it can do."""

    def solve(self, lp: Any, settings: Settings) -> Answer:
        """Minimises `lp`, which is in the declared form, has a column, and has no bounds that cross."""
