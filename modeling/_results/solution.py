"""What solving a model gives back."""

from __future__ import annotations

import functools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar, overload

from linform._algebra import messages
from linform._algebra.scalars.expression import Linear, Variable
from linform._display import printing
from linform._results import checking, lookup, prices
from linform._results.point import Point
from linform._results.snapshot import Snapshot
from linform.backends import Backend, Result, Status
from linform.backends._pipeline.solve import run
from linform.transforms._errors import ImmutableError, InvalidValueError

if TYPE_CHECKING:
    from fractions import Fraction

    import pandas

    from linform._algebra.arrays.labelled import LabelledConstraints, LabelledLinears, LabelledVariables
    from linform._algebra.arrays.shaped import ConstraintArray, ShapedLinears, VariableArray
    from linform._algebra.arrays.values import LabelledValues
    from linform._algebra.directory import Directory
    from linform._algebra.scalars.constraint import Constraint
    from linform._results.compiled import Compiled
    from linform._results.conflict import Conflict
    from linform._results.ray import Ray
    from linform._results.report import Report
    from linform._results.verification import Verification
    from linform._storage.store import Store
    from linform.backends.textbook import Trace
    from linform.transforms._types import Floats

Key = TypeVar("Key")
# Solvers work to about 1e-7 on a scaled problem, so a right answer has residuals below this.
VERIFY_TOLERANCE = 1e-6
# The statuses whose message says where to look next.
ADVISED = (Status.infeasible, Status.unbounded)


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
    _stages: tuple[Solution, ...] = ()
    # The model's own bounds and costs, where a loop solved it with others.
    _unvaried: Compiled | None = None
    __iter__ = None

    def __init__(
        self, store: Store, directory: Directory, compiled: Compiled, result: Result, point: Point | None
    ) -> None:
        self.__dict__.update(_store=store, _directory=directory, _compiled=compiled, _result=result, _point=point)

    @classmethod
    def _checked(
        cls, store: Store, directory: Directory, compiled: Compiled, result: Result, advise: bool = True
    ) -> Solution:
        """The solution for a result of compiled.lp, once that holds for the model as it was written."""
        point = None if result._x is None else Point(store, compiled, result._x)
        if point is not None and compiled.written is not None:
            checked = checking.check_functions(compiled.written, result, point)
            if result._exact is None:
                result = checked
            elif checked.status is result.status:
                # Floats have no say in an exact answer, but they may find a denominator of zero to warn of.
                result = Result(**vars(result) | {"message": checked.message})
        if result.status in ADVISED and advise:
            result = checking.with_advice(Snapshot(store, compiled), result)
        return cls(store, directory, compiled, result, None if result._x is None else point)

    @functools.cached_property
    def _snapshot(self) -> Snapshot:
        return Snapshot(self._store, self._compiled)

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
        """The objective at the point; of ranked objectives the first, which `bound` and `gap` are about too."""
        return self._result.objective

    @property
    def objectives(self) -> list[float]:
        """The value of each ranked objective at the point, in their order."""
        return list(self._result._objectives or [self.objective])

    @property
    def stages(self) -> list[Solution]:
        """For each ranked objective that was reached, the solution of its stage, with its own status, bound and duals.

        In a stage, the earlier objectives are constraints. With one objective, the list holds only this solution.
        """
        return list(self._stages or [self])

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
        """The `textbook` backend's list of steps, in terms of `m.compile("inequality")`. It prints as a table."""
        trace: Trace = self._result.trace
        return trace

    @overload
    def __getitem__(self, key: Linear | float) -> float: ...
    @overload
    def __getitem__(self, key: ShapedLinears[Any]) -> Floats: ...
    @overload
    def __getitem__(self, key: LabelledLinears[Any]) -> LabelledValues: ...
    @overload
    def __getitem__(self, key: Sequence[Linear]) -> list[float]: ...
    @overload
    def __getitem__(self, key: Mapping[Key, Linear]) -> dict[Key, float]: ...
    @overload
    def __getitem__(self, key: object) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        point = self._point or self._result._no_point(f"value of {messages.brief(key)}")
        if issubclass(type(key), str):
            key = self._directory.find(self._store, key)
        if type(key) is Variable and key._store is self._store and key._column < point.known:
            value = point.values.item(key._column)
            if value == value and not self._store.removed_columns:
                return value
        if (found := lookup.evaluate(self._store, key, point.read, 1.0, point.compiled.values)) is not None:
            return found
        return lookup.each(self.__getitem__, key, "s[...] takes variables, expressions and their names")

    @overload
    def exact(self, key: Linear | float) -> Fraction: ...
    @overload
    def exact(self, key: object) -> Any: ...
    def exact(self, key: Any) -> Any:
        """As `s[key]`, in Fractions, after a solve with exact=True. An array by shape gives an ndarray of them."""
        from linform._results.exact import exact_value

        return exact_value(self, key)

    @overload
    def dual(self, constraint: Constraint) -> float: ...
    @overload
    def dual(self, constraint: ConstraintArray) -> Floats: ...
    @overload
    def dual(self, constraint: LabelledConstraints) -> LabelledValues: ...
    @overload
    def dual(self, constraint: Sequence[Constraint]) -> list[float]: ...
    @overload
    def dual(self, constraint: Mapping[Key, Constraint]) -> dict[Key, float]: ...
    @overload
    def dual(self, constraint: object) -> Any: ...
    def dual(self, constraint: Any) -> Any:
        """The change in the objective per unit added to a constraint's right-hand side.

        It takes a constraint, an array of them, or a name. With integer variables, use `fix_integers` first.
        """
        return lookup.by_place(self, self.dual, constraint, prices.duals_at, rows=True)

    @overload
    def slack(self, constraint: Constraint) -> float: ...
    @overload
    def slack(self, constraint: ConstraintArray) -> Floats: ...
    @overload
    def slack(self, constraint: LabelledConstraints) -> LabelledValues: ...
    @overload
    def slack(self, constraint: Sequence[Constraint]) -> list[float]: ...
    @overload
    def slack(self, constraint: Mapping[Key, Constraint]) -> dict[Key, float]: ...
    @overload
    def slack(self, constraint: object) -> Any: ...
    def slack(self, constraint: Any) -> Any:
        """How far a constraint is from its nearer side: zero when it binds, and positive otherwise."""
        return lookup.by_place(self, self.slack, constraint, prices.slacks_at, rows=True)

    @overload
    def reduced_cost(self, variable: Variable) -> float: ...
    @overload
    def reduced_cost(self, variable: VariableArray) -> Floats: ...
    @overload
    def reduced_cost(self, variable: LabelledVariables) -> LabelledValues: ...
    @overload
    def reduced_cost(self, variable: Sequence[Variable]) -> list[float]: ...
    @overload
    def reduced_cost(self, variable: Mapping[Key, Variable]) -> dict[Key, float]: ...
    @overload
    def reduced_cost(self, variable: object) -> Any: ...
    def reduced_cost(self, variable: Any) -> Any:
        """The change in the objective per unit added to the bound that a variable is at; zero between its bounds."""
        return lookup.by_place(self, self.reduced_cost, variable, prices.reduced_costs_at, rows=False)

    def verify(self, tolerance: float = VERIFY_TOLERANCE) -> Verification:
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
    def cost_range(self, variable: VariableArray) -> tuple[Floats, Floats]: ...
    @overload
    def cost_range(self, variable: LabelledVariables) -> tuple[LabelledValues, LabelledValues]: ...
    @overload
    def cost_range(self, variable: object) -> Any: ...
    def cost_range(self, variable: Any) -> Any:
        """The lowest and the highest objective coefficient of a variable at which this point stays optimal.

        It takes a variable, a name, or an array, for which it gives an array of each end.
        """
        from linform._results.sensitivity import cost_ranges_at

        return lookup.by_place(self, self.cost_range, variable, cost_ranges_at, rows=False, pairs=True)

    @overload
    def rhs_range(self, constraint: Constraint) -> tuple[float, float]: ...
    @overload
    def rhs_range(self, constraint: ConstraintArray) -> tuple[Floats, Floats]: ...
    @overload
    def rhs_range(self, constraint: LabelledConstraints) -> tuple[LabelledValues, LabelledValues]: ...
    @overload
    def rhs_range(self, constraint: object) -> Any: ...
    def rhs_range(self, constraint: Any) -> Any:
        """The lowest and the highest right-hand side of a constraint at which the duals stay valid.

        With slack, that is from its activity to infinity. Of two sides, it is about the nearer. It takes a constraint,
        a name, or an array, for which it gives an array of each end.
        """
        from linform._results.sensitivity import rhs_ranges_at

        return lookup.by_place(self, self.rhs_range, constraint, rhs_ranges_at, rows=True, pairs=True)

    def table(self, key: object) -> pandas.DataFrame:
        """A pandas DataFrame with a row for each element, by label, position or name, as it stood at the solve.

        Variables have the columns value, lb, ub, cost and reduced_cost; constraints activity, lb, ub, slack and dual;
        expressions only value. A column that does not exist, such as the duals of a model with integers, is left out.
        It takes an array, a scalar, a name, or a list or dict of scalars.
        """
        from linform._results.table import table_of

        return table_of(self, key)

    def report(self) -> Report:
        """The sensitivity report: every value, price and range, as text, as HTML in a notebook, or as DataFrames."""
        from linform._results.report import Report

        return Report(self)

    def fix_integers(self, backend: str | Backend = "highs", **arguments: Any) -> Solution:
        """Solves the LP that is left when the integer variables keep these values, which has duals and ranges.

        They price small changes that alter no integer decision. The model is not edited. The arguments are those of
        `Model.solve`, except `start`.
        """
        from linform._results.sensitivity import with_integers_fixed

        if self._stages:
            raise InvalidValueError(
                "fix_integers prices one objective, and this solution has ranked ones. Call it on the stage of the "
                "one that you mean, such as s.stages[-1].fix_integers()."
            )
        if (fixed := with_integers_fixed(self._compiled, self._result)) is None:
            return self
        if arguments.get("exact") and fixed.written is not None:
            raise InvalidValueError(
                "fix_integers cannot be exact for a model with functions such as abs, whose rewritten rows it has only "
                "as floats. Leave out exact=True, or set the bounds of the integer variables and solve the model."
            )
        result = run(fixed.lp, backend, **arguments)
        if self._result._lazy:
            result = checking.with_lazy_caveat(self._result, result, len(fixed.columns))
        return self._checked(self._store, self._directory, fixed, result)

    def __repr__(self) -> str:
        return f"<Solution of {self._store.name!r}: {self._summary()}, by {self.backend}>"

    def _summary(self) -> str:
        if not self.feasible:
            return f"{self.status}, no feasible point"
        values = " then ".join(f"{value:.10g}" for value in self.objectives)
        return f"{self.status}, {'objectives' if self._stages else 'objective'} {values}"

    def __str__(self) -> str:
        name, x = self._snapshot.names.column, self._result._x
        lines = [repr(self)[1:-1], *filter(None, [self.message])]
        lines += [f"Stage {rank}: {stage._summary()}" for rank, stage in enumerate(self._stages, 1)]
        if x is not None:
            lines += printing.shortened(
                len(self._compiled.columns),
                printing.MOST_LINES,
                lambda place: f"  {name(place)} = {x[place]:.10g}",
                "  ... {} more",
            )
        return "\n".join(lines)
