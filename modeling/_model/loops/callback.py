"""The `lazy` argument of Model.solve: what the callback sees, and what becomes of the constraints that it returns."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from typing import TYPE_CHECKING, Any

import numpy as np

from linform._algebra import messages
from linform._algebra.arrays.constraints import Constraints
from linform._algebra.collection import Collection
from linform._algebra.scalars import row_checks
from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.expression import Linear
from linform._algebra.scalars.parametric import invalid_values
from linform._display.printing import function_at
from linform._results.compiled import Compiled, places
from linform._results.point import Point
from linform._results.solution import Solution
from linform._storage.functions import expanded
from linform._storage.sparse_rows import Rows
from linform._storage.store import FUNCTION, RELATION, WHOLE_KINDS, Store
from linform._storage.substitution import has_parameters, plain, present_values, sides_of
from linform.backends._contract import LazyRows
from linform.backends._pipeline.loops.subject import Trial
from linform.backends._proof.residuals import rows_hold
from linform.transforms._errors import InvalidTypeError, InvalidValueError, NoValueError
from linform.transforms._functions import kinds
from linform.transforms._functions.ratio import needs_sign
from linform.transforms._sparse import shared_matrix, take_rows
from linform.transforms._types import Floats, Indices, Integers, Mask

if TYPE_CHECKING:
    from linform._model.model import Model

Row = tuple["Indices", "Floats", float, float, int]


class Candidate:
    """A point that meets the model and the lazy rows so far, with whole values in its integer variables.

    `point[x]` is the value of a variable, an expression, an array, a name, or a list or dict of those.

    Attributes:
        model: The model that is being solved, in which a callback that serves many can find its variables by name.
    """

    __iter__ = None

    def __init__(self, model: Model, point: Point) -> None:
        self.model = model
        self._store, self._directory, self._point = model._store, model._directory, point

    def __getitem__(self, key: Any) -> Any:
        return Solution.__getitem__(self, key)  # type: ignore[call-overload]

    def __repr__(self) -> str:
        return f"<A point of model {self._store.name!r}, for the lazy callback>"


class Callback:
    """The user's function, and the distinct rows that it has given, over the columns of the model's store."""

    def __init__(self, model: Model, function: Callable[[Candidate], Any]) -> None:
        self.model, self.store, self.function = model, model._store, function
        self.rows, self.known_rows = Rows(), set[tuple[bytes, bytes, float, float]]()
        self.asked: set[bytes] = set()
        self.columns, self.values = self.store.count, len(present_values(self.store))
        self.state = self._state()

    @property
    def count(self) -> int:
        return self.rows.count

    def accepts(self, trial: Trial) -> bool:
        """A point that comes again was accepted before, or has passed the check of the rows given against it."""
        first = self.count
        self._ask(trial.problem, trial.result.x)
        return self._hold_at(trial, first)

    def holds(self, trial: Trial) -> bool:
        return self._hold_at(trial, trial.lazy_count)

    def violated(self, problem: Compiled, x: Floats, first: int, ask: bool) -> Integers:
        missed = first + np.flatnonzero(~self._met(problem, x, first))
        if len(missed) or not ask:
            return missed
        first = self.count
        self._ask(problem, x)
        return first + np.flatnonzero(~self._met(problem, x, first))

    def in_columns(self, problem: Compiled, rows: Integers, width: int) -> LazyRows | None:
        start, index, value, lower, upper, _ = self.rows.arrays()
        start, index, value = take_rows(start, index, value, rows)
        if (self.store.kind[index] >= FUNCTION).any():
            return None
        matrix = shared_matrix(start, places(self.store, problem, index), value, width)
        return LazyRows(matrix, lower[rows], upper[rows])

    def _ask(self, problem: Compiled, x: Floats) -> None:
        digest = hashlib.blake2b((x[: len(problem.columns)] + 0.0).tobytes(), digest_size=16).digest()
        if digest in self.asked:
            return
        self.asked.add(digest)
        returned = self.function(Candidate(self.model, Point(self.store, problem, x)))
        if isinstance(returned, bool | np.bool_):
            raise InvalidTypeError(
                f"The lazy callback returned {returned}. Return the constraints that the point violates, or None to "
                "accept it. A comparison of values such as point[x] gives True or False: compare the variables."
            )
        given = list(_rows_in(self.store, returned))
        if self._state() != self.state:
            raise InvalidValueError(
                f"The lazy callback changed model {self.store.name!r} during the solve. Return constraints from it "
                "instead of adding them, and make other edits between solves."
            )
        for row in given:
            self._keep(*row)

    def _keep(self, columns: Indices, values: Floats, lower: float, upper: float, sense: int) -> None:
        columns, values = expanded(self.store, columns, values)
        row_checks.check_terms(self.store, columns, values, needs_sign(lower, upper))
        if has_parameters(self.store, columns):
            start, sides = np.array([0, len(columns)]), np.array([[lower], [upper]])
            lower, upper = (side.item() for side in sides_of(self.store, start, columns, values, *sides))
            if not (lower < np.inf and upper > -np.inf):
                raise invalid_values(self.store)
            columns, values, _ = plain(self.store, columns, values)
        if (key := (columns.tobytes(), values.tobytes(), lower, upper)) not in self.known_rows:
            self.known_rows.add(key)
            self.rows.extend(np.array([0, len(columns)]), columns, values, lower, upper, sense)

    def _state(self) -> tuple[Any, ...]:
        """What an edit changes. Writing a function such as abs adds a column, and is no edit."""
        store, (*_, lower, upper, _) = self.store, self.store.rows.arrays()
        numbers = (store.lower[: self.columns], store.upper[: self.columns], store.kind[: self.columns], lower, upper)
        values = present_values(store)[: self.values]
        goals = id(store.objective), id(store.later_objectives), store.maximize
        return store.version, *goals, *(array.tobytes() for array in (*numbers, values))

    def _hold_at(self, trial: Trial, first: int) -> bool:
        if trial.result._exact is None or first == self.count:
            return bool(self._met(trial.problem, trial.result.x, first).all())
        from linform._results.exact import ExactPoint
        from linform.backends._proof.rational import rational

        point, rows = ExactPoint(self.store, trial.problem, trial.result._exact_value("x")), self.rows
        try:
            return all(
                rational(rows.lower[row]) <= point.total(*rows.terms(row)) <= rational(rows.upper[row])
                for row in range(first, self.count)
            )
        except NoValueError:
            return False

    def _met(self, problem: Compiled, x: Floats, first: int) -> Mask:
        """For each row from `first` on, whether it holds with its functions at their true values."""
        if first == self.count:
            return np.ones(0, dtype=np.bool_)
        start, index, value, lower, upper, _ = self.rows.arrays()
        index, value, start = index[start[first] :], value[start[first] :], start[first:] - start[first]
        point = Point(self.store, problem, x)
        values = point.values if index.max(initial=-1) < point.known else point.complete()[0]
        column_kinds, read = self.store.kind[index], values[index]
        for entry in np.flatnonzero(column_kinds == RELATION).tolist():
            if _breaks_set(self.store, int(index[entry]), values):
                read[entry] = np.nan
        return rows_hold(start, value, read, np.isin(column_kinds, WHOLE_KINDS), lower[first:], upper[first:])


def _breaks_set(store: Store, column: int, values: Floats) -> bool:
    """Whether the column is a special ordered set, which has no value to tell, with members too far apart in use."""
    kind, arguments = function_at(store, column)
    if kind not in (kinds.SOS1, kinds.SOS2):
        return False
    start = store.arguments.start
    used = np.flatnonzero(values[store.arguments.index[start[arguments.start] : start[arguments.stop]]])
    return len(used) > 1 and (kind == kinds.SOS1 or bool(used[-1] - used[0] > 1))


def _rows_in(store: Store, given: Any) -> Iterator[Row]:
    """The constraints are only read, so they stay in no model, and serve again in the next solve."""
    if isinstance(given, Constraint):
        owner, columns, values, *_ = given._parts()
        _require_own(store, given, owner)
        yield columns, values, *given._sides()
    elif isinstance(given, Constraints):
        _require_own(store, given, given._store)
        start, columns, values, _ = given._body()
        for place, (lower, upper, sense) in enumerate(zip(*(part.tolist() for part in given._sides()), strict=True)):
            span = slice(start[place], start[place + 1])
            yield columns[span], values[span], lower, upper, sense
    elif isinstance(given, Set):
        raise InvalidTypeError("The lazy callback returned a set, which has no order. Return a list of constraints.")
    elif isinstance(given, Iterable) and not isinstance(given, str | bytes | Collection | Linear):
        for member in given.values() if isinstance(given, Mapping) else given:
            yield from _rows_in(store, member)
    elif given is not None and not (isinstance(given, bool | np.bool_) and given):
        raise InvalidTypeError(
            f"The lazy callback returned {messages.brief(given)}, which is no constraint. Return constraints that "
            "compare variables with <=, >= or ==, alone or in a list, or None to accept the point."
        )


def _require_own(store: Store, constraint: Any, owner: Store | None) -> None:
    if owner is not None and owner is not store:
        raise messages.other_model(constraint, owner, store)
