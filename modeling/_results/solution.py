"""What solving a model gives back."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NoReturn, overload

import numpy as np

from linform._algebra import complaints, real_numbers
from linform._algebra.collection import ConstraintCollection, ExpressionCollection, VariableCollection
from linform._algebra.constraint import Constraint
from linform._algebra.definitions import table_of
from linform._algebra.expression import Linear, Variable
from linform._display import printing
from linform._model import solving
from linform._model.removing import row_numbers
from linform._results.point import Point, places
from linform.backends import Backend, Result, Status
from linform.transforms._errors import ImmutableError, InvalidTypeError
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._algebra.arrays.shaped import ShapedLinears
    from linform._algebra.directory import Directory
    from linform._algebra.labels.labelled import LabelledLinears
    from linform._algebra.labels.values import LabelledValues
    from linform._model.compiling import Compiled
    from linform._results.conflict import Conflict
    from linform._results.ray import Ray
    from linform._results.report import Report
    from linform._results.verification import Verification
    from linform._storage.store import Store
    from linform.backends.textbook import Trace


class Solution:
    """An immutable snapshot of one solve: later edits to the model do not change it.

    `s[x]` is the value of a variable, an expression, an array, a name, or a list or dict of those.
    Reading a value that it does not have raises NoValueError, which says why.
    """

    _store: Store
    _directory: Directory
    _compiled: Compiled
    # In the terms of _compiled.lp.
    _result: Result
    _point: Point | None
    __iter__ = None

    def __init__(
        self, store: Store, directory: Directory, compiled: Compiled, result: Result, point: Point | None
    ) -> None:
        self.__dict__.update(_store=store, _directory=directory, _compiled=compiled, _result=result, _point=point)

    @classmethod
    def _checked(cls, store: Store, directory: Directory, compiled: Compiled, result: Result) -> Solution:
        """The solution for a result of compiled.lp, once that holds for the model as it was written."""
        point = None if result._x is None else Point(store, compiled, result._x)
        if point is not None and compiled.written is not None:
            result = solving.check_functions(compiled, compiled.written, result, point)
        if result.status is Status.infeasible or result.status is Status.unbounded:
            from linform._results.advice import with_advice

            result = with_advice(store, compiled, result)
        return cls(store, directory, compiled, result, point if result.feasible else None)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise ImmutableError(f"Cannot change {name!r}: a solution is an immutable snapshot. Edit the model and solve.")

    def __delattr__(self, name: str) -> NoReturn:
        self.__setattr__(name, None)

    @property
    def status(self) -> Status:
        """Why the solve stopped. It compares equal to its name, such as "optimal"."""
        return self._result.status

    @property
    def feasible(self) -> bool:
        """Whether there is a point that was checked against the model, whatever the status."""
        return self._result.feasible

    @property
    def objective(self) -> float:
        """The objective at the point."""
        return self._result.objective

    @property
    def bound(self) -> float:
        """A value that no feasible point beats; infinite when nothing is proven."""
        return self._result.bound

    @property
    def gap(self) -> float:
        """|objective − bound| / |objective|: how far from optimal the point may be."""
        return self._result.gap

    @property
    def iterations(self) -> int:
        """The simplex or interior-point iterations."""
        return self._result.iterations

    @property
    def nodes(self) -> int:
        """The branch-and-bound nodes."""
        return self._result.nodes

    @property
    def seconds(self) -> float:
        """The wall-clock time of the solve."""
        return self._result.seconds

    @property
    def backend(self) -> str:
        """The name of the backend that solved it."""
        return self._result.backend

    @property
    def message(self) -> str:
        """What else there is to say, such as why a solver's claim was refused or whether the start was used."""
        return self._result.message

    @property
    def trace(self) -> Trace:
        """The `textbook` backend's list of pivots, in terms of `m.compile("inequality")`. It prints as a table."""
        trace: Trace = self._result.trace
        return trace

    @overload
    def __getitem__(self, key: Linear | float) -> float: ...
    @overload
    def __getitem__(self, key: ShapedLinears[Any]) -> Floats: ...
    @overload
    def __getitem__(self, key: LabelledLinears[Any]) -> LabelledValues: ...
    @overload
    def __getitem__(self, key: object) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        point = self._point or self._result._no_point(f"value of {complaints.brief(key)}")
        if isinstance(key, str):
            key = self._directory.find(self._store, key)
        if type(key) is Variable and key._store is self._store and key._column < point.known:
            value = point.values.item(key._column)
            if value == value and not self._store.removed_columns:
                return value
        if isinstance(key, Linear):
            columns, values = self._own(key)._terms()
            return float(values @ point.read(columns)) + key._constant
        if isinstance(key, VariableCollection):
            return key._shaped(point.read(self._own(key)._numbers()))
        if isinstance(key, ExpressionCollection):
            start, columns, values, constants = self._own(key)._flat()
            elements = np.repeat(np.arange(len(constants)), np.diff(start))
            return key._shaped(np.bincount(elements, values * point.read(columns), len(constants)) + constants)
        if (number := real_numbers.as_float(key)) is not None:
            return number
        return self._each(self.__getitem__, key, "s[...] takes variables, expressions and their names")

    def dual(self, constraint: Any) -> Any:
        """The change in the objective per unit added to a constraint's right-hand side.

        It takes a constraint, an array of them, or a name. With integer variables, use `fix_integers` first.
        """
        return self._by_row(self.dual, constraint, self._duals_at)

    def slack(self, constraint: Any) -> Any:
        """How far a constraint is from its nearer side: zero when it binds, and positive otherwise."""
        return self._by_row(self.slack, constraint, self._slacks_at)

    def reduced_cost(self, variable: Any) -> Any:
        """The change in the objective per unit added to the bound that a variable is at; zero between its bounds."""
        if isinstance(variable, str):
            variable = self._directory.find(self._store, variable, constraints=False)
        if not isinstance(variable, Variable | VariableCollection):
            return self._each(self.reduced_cost, variable, "s.reduced_cost takes variables and their names")
        costs = self._result.reduced_costs[self._column_places(variable)] + 0.0
        return costs.item() if isinstance(variable, Variable) else variable._shaped(costs)

    def verify(self, tolerance: float = 1e-6) -> Verification:
        """Checks the answer against the model without trusting the solver. The outcome has `.ok` and `.residuals`.

        An optimum needs a feasible point and feasible duals of the same value; infeasibility, a Farkas certificate;
        unboundedness, a feasible point and a ray. What the backend did not give is computed. With integer variables,
        the point is checked, and the bound remains the solver's claim.
        """
        from linform._results.verification import verify

        return verify(self, tolerance)

    def conflict(self, time_limit: float | None = None) -> Conflict:
        """Why the model is infeasible: `.constraints` and `.bounds` that cannot all hold, but can without any one.

        If `time_limit` seconds do not suffice, the set is still infeasible, but `.minimal` is false.
        """
        from linform._results.conflict import find_conflict

        return find_conflict(self, time_limit)

    def ray(self) -> Ray:
        """Why the model is unbounded: a direction in which the objective improves for ever, indexed like a solution."""
        from linform._results.ray import ray_of

        return ray_of(self)

    @overload
    def cost_range(self, variable: Variable) -> tuple[float, float]: ...
    @overload
    def cost_range(self, variable: object) -> Any: ...
    def cost_range(self, variable: Any) -> Any:
        """The lowest and the highest objective coefficient of a variable at which this point stays optimal.

        It takes a variable, a name, or an array, for which it gives an array of each end.
        """
        from linform._results.sensitivity import cost_range

        return cost_range(self, variable)

    @overload
    def rhs_range(self, constraint: Constraint) -> tuple[float, float]: ...
    @overload
    def rhs_range(self, constraint: object) -> Any: ...
    def rhs_range(self, constraint: Any) -> Any:
        """The lowest and the highest right-hand side of a constraint at which the duals stay valid.

        With slack, that is from its activity to infinity. Of two sides, it is about the nearer. It takes a constraint,
        a name, or an array, for which it gives an array of each end.
        """
        from linform._results.sensitivity import rhs_range

        return rhs_range(self, constraint)

    def report(self) -> Report:
        """The sensitivity report: every value, price and range, as text, as HTML in a notebook, or as DataFrames."""
        from linform._results.report import Report

        return Report(self)

    def fix_integers(self, backend: str | Backend = "highs", **arguments: Any) -> Solution:
        """Solves the LP that is left when the integer variables keep these values, which has duals and ranges.

        They price small changes that alter no integer decision. The model is not edited. The arguments are those of
        `Model.solve`, except `start`.
        """
        from linform._results.sensitivity import fix_integers

        return fix_integers(self, backend, arguments)

    def _own(self, thing: Any) -> Any:
        if thing._store is not None and thing._store is not self._store:
            raise complaints.other_model(thing, thing._store, self._store)
        return thing

    def _column_places(self, variable: Variable | VariableCollection) -> Indices:
        self._own(variable)
        numbers = np.array([variable._column]) if isinstance(variable, Variable) else variable._numbers()
        return places(self._store, self._compiled, numbers)

    def _row_places(self, constraint: Constraint | ConstraintCollection) -> Indices:
        numbers = row_numbers(constraint)
        self._own(constraint)
        return places(self._store, self._compiled, numbers, rows=True)

    def _by_row(self, method: Any, constraint: Any, values_at: Any) -> Any:
        if isinstance(constraint, str):
            constraint = self._directory.find(self._store, constraint, variables=False)
        if not isinstance(constraint, Constraint | ConstraintCollection):
            return self._each(method, constraint, f"s.{method.__name__} takes constraints and their names")
        values = values_at(self._row_places(constraint)) + 0.0
        return values.item() if isinstance(constraint, Constraint) else constraint._shaped(values)

    def _each(self, method: Any, things: Any, rule: str) -> Any:
        if isinstance(things, Mapping):
            return {key: method(thing) for key, thing in things.items()}
        if isinstance(things, list | tuple):
            return [method(thing) for thing in things]
        if isinstance(things, np.ndarray):
            return np.array([method(thing) for thing in things.flat], dtype=np.float64).reshape(things.shape)
        raise InvalidTypeError(
            f"{rule}, not {complaints.brief(things)}. Values are s[x]; for a constraint there are s.dual and s.slack, "
            "and for a variable's bounds s.reduced_cost."
        )

    def _duals_at(self, rows: Indices) -> Floats:
        duals, compiled = self._result.duals, self._compiled
        if compiled.origins is None or self._point is None:
            return duals[rows]
        if "_duals" not in self.__dict__:
            # A constraint that became two rows moves both when its side moves.
            total = np.bincount(compiled.origins + 1, duals, len(compiled.rows) + 1)[1:]
            table, (values, _) = table_of(self._store), self._point.complete()
            for row, denominator, sign in compiled.ratios:
                total[row] *= sign * table.argument_value(denominator, values)
            self.__dict__["_duals"] = total
        return self.__dict__["_duals"][rows]  # type: ignore[no-any-return]

    def _slacks_at(self, rows: Indices) -> Floats:
        written = self._compiled.written
        if written is None or self._point is None:
            problem, activity = self._compiled.lp, self._result.activity[rows]
        else:
            problem, matrix = written, written.A[rows]
            values, _ = self._point.complete()
            self._point.read(matrix.indices[np.isnan(values[matrix.indices])])
            activity = matrix @ values[: matrix.shape[1]]
        with np.errstate(invalid="ignore"):
            # An implication that is switched off has the activity −inf, and fmin passes over its absent lower side.
            nearer = np.fmin(problem.row_ub[rows] - activity, activity - problem.row_lb[rows])
        return np.maximum(nearer, 0.0)

    def __repr__(self) -> str:
        value = f"objective {self.objective:.10g}" if self.feasible else "no feasible point"
        return f"<Solution of {self._store.name!r}: {self.status}, {value}, by {self.backend}>"

    def __str__(self) -> str:
        columns, x = self._compiled.columns, self._result._x
        lines = [repr(self)[1:-1], *filter(None, [self.message])]
        if x is not None:
            lines += printing.shortened(
                len(columns),
                printing.MOST_LINES,
                lambda place: f"  {self._store.column_names.name(int(columns[place]))} = {x[place]:.10g}",
                "  ... {} more",
            )
        return "\n".join(lines)
