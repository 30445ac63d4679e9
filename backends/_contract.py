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
    """Why a solve stopped. Whether there is a feasible point is a separate fact.

    Attributes:
        optimal: No exact point is better by more than the tolerance and `gap`. There is a point.
        infeasible: No exact point exists.
        unbounded: There is a point, and a ray along which it improves for ever.
        time_limit: The time ran out. There may be a point.
        iteration_limit: The backend's limit on iterations was reached. There may be a point.
        node_limit: The backend's limit on nodes was reached. There may be a point.
        interrupted: Ctrl-C, or an option such as a cutoff, ended the solve. There may be a point.
        numerical_error: No solver's claim passed the checks, and the message says why. There may be a point.
    """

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
    """The form that a backend takes and what it can do. A request beyond these raises before the backend is called.

    Attributes:
        form: The form that `solve` takes: "general", "standard" or "inequality".
        integer: Whether it solves problems with integer variables.
        methods: The values that `method` may have.
        threads: Whether it honours `threads`.
        seed: Whether it honours `seed`.
        start: Whether it honours `start`.
        options: The names that `options` may hold; None if its `check_options` or its `solve` checks them.
        exact: Whether it has no tolerances. It then gets the problem's numbers once, and never rescaled.
        loosening: The options, in lower case, that weaken "optimal" or "infeasible", such as a gap of the solver's own.
            With None, those whose names hold gap, tol, cutoff, ratio, allow, bound or target.
        integer_methods: The methods that it honours with integer variables, if not all. Any other draws a warning.
        discrete: Which of "sos1", "sos2", "semicontinuous" and "indicator" a built-in backend takes as they are. Any
            other reaches it as binaries and rows.
        lazy: Whether its search for integer points calls `Settings.lazy`. Any other backend is asked again after each
            batch of rows.
    """

    form: str = "general"
    integer: bool = False
    methods: tuple[str, ...] = ()
    threads: bool = False
    seed: bool = False
    start: bool = False
    options: tuple[str, ...] | None = ()
    exact: bool = False
    loosening: tuple[str, ...] | None = None
    integer_methods: tuple[str, ...] | None = None
    discrete: tuple[str, ...] = ()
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
    """The arguments of one solve, already checked against the backend's capabilities.

    Attributes:
        deadline: The reading of `time.monotonic()` at which the solve must stop.
        gap: The relative distance from the bound at which a problem with integer variables counts as solved.
        threads: The most threads to use; None for the solver's default.
        seed: The seed of the solver's random choices; None for a fixed one.
        start: A value for each column, with NaN where the user gave none; or None.
        method: One of the declared methods; None for the solver's choice.
        verbose: Whether to print the solver's log.
        options: The backend's own settings, by name.
        memory: None, or an object whose `state` is kept until this model's next solve. Keep state only here, and only
            as a hint.
        careful: Whether an earlier answer failed its check, so that tolerances should be as tight as they go.
        presolve: False when an earlier answer failed its check: solve the problem as it stands, whatever `options` say.
        objective_map: `(factor, shift)`: the objective to minimise is factor · the user's + shift. None in an auxiliary
            solve, whose objective has nothing to do with the user's.
        lazy: If it is given, call it with each point before that becomes the incumbent. None accepts the point.
            Otherwise the point violates the rows returned, `(A, lower, upper)`, which hold from then on. Since rows may
            yet come, make no reduction that keeps only some optimum, such as dual fixing or symmetry. It never raises,
            but it may set `interrupted`.
        interrupted: Set by the handler of Ctrl-C.
    """

    deadline: float = math.inf
    gap: float = DEFAULT_GAP
    threads: int | None = None
    seed: int | None = None
    start: Floats | None = None
    method: str | None = None
    verbose: bool = False
    options: Mapping[str, Any] = field(default_factory=dict)
    memory: Memory | None = None
    careful: bool = False
    presolve: bool = True
    objective_map: tuple[float, float] | None = (1.0, 0.0)
    lazy: Callable[[Floats], LazyRows | None] | None = None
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

    Attributes:
        status: Why the solve stopped. It is the only field that is required.
        x: The best point, if there is one.
        duals: The change in the objective per unit added to each row's right-hand side; reduced costs are c − Aᵀ·duals.
            Without them, or without `ray` or `farkas`, `simplex` solves an LP again for its certificate.
        bound: A proven lower bound on the objective, offset included, for a problem with integer variables.
        iterations: The simplex or interior-point iterations.
        nodes: The branch-and-bound nodes.
        column_basis: For each column: 0 basic, 1 at its lower side, 2 at its upper side, or 3 free and at zero.
        row_basis: The same for each row's activity.
        ray: A direction along which the objective falls for ever.
        farkas: Row multipliers y that prove infeasibility: positive on a row's lower side and negative on its upper
            side, so that the largest yᵀAx within the bounds is below the sum of y times those sides.
        trace: The pivots, from a backend that records them.
        message: Anything else to tell the user.
    """

    status: Status
    x: Floats | None = None
    duals: Floats | None = None
    bound: float | None = None
    iterations: int = 0
    nodes: int = 0
    column_basis: ArrayLike | None = None
    row_basis: ArrayLike | None = None
    ray: Floats | None = None
    farkas: Floats | None = None
    trace: Any = None
    message: str = ""


class Backend(Protocol):
    """A solver. One object serves every solve and every thread, so it keeps its state in `settings.memory`.

    It may also have a method `check_options(options)`, which is called before every solve that has options.
    `linform backends` shows its attribute `version`, and spares it a trial solve if its attribute `licensed` is true.
    """

    @property
    def capabilities(self) -> Capabilities:
        """The form that it takes and what it can do."""

    def solve(self, lp: Any, settings: Settings) -> Answer:
        """Minimises `lp`, which is in the declared form, has a column, and has no bounds that cross."""
