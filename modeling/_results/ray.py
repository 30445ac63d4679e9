"""Solution.ray."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

import numpy as np

from linform._algebra import messages
from linform._algebra.scalars.expression import Linear, Variable
from linform._display import printing
from linform._results import lookup
from linform._results.compiled import places
from linform._results.point import Point
from linform._results.snapshot import listing
from linform._storage.functions import expanded, has_sums
from linform._storage.store import FUNCTION, RELATION
from linform._storage.substitution import variables_in
from linform.backends import Status
from linform.backends._diagnosis.certificates import find_ray
from linform.transforms._discrete.choices import restricted
from linform.transforms._errors import InvalidTypeError, NoValueError
from linform.transforms._types import Floats, Indices

if TYPE_CHECKING:
    from linform._algebra.arrays.labelled import LabelledLinears
    from linform._algebra.arrays.shaped import ShapedLinears
    from linform._algebra.arrays.values import LabelledValues
    from linform._results.solution import Solution


class Ray:
    """A direction in which every constraint goes on holding and the objective improves for ever.

    `ray[x]` is the rate at which a variable, an expression, an array or a name changes along it; the fastest variable
    has the rate 1 or −1. It prints the variables that move, and the bounds that they lack.
    """

    __iter__ = None

    def __init__(self, solution: Solution, direction: Floats) -> None:
        self._solution, self._direction = solution, direction

    @property
    def variables(self) -> list[Variable]:
        """The variables that run away, in creation order."""
        snapshot = self._solution._snapshot
        return [snapshot.variable(place) for place in np.flatnonzero(self._direction).tolist()]

    @overload
    def __getitem__(self, key: Linear | float) -> float: ...
    @overload
    def __getitem__(self, key: ShapedLinears[Any]) -> Floats: ...
    @overload
    def __getitem__(self, key: LabelledLinears[Any]) -> LabelledValues: ...
    @overload
    def __getitem__(self, key: object) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        solution = self._solution
        if isinstance(key, str):
            key = solution._directory.find(solution._store, key, constraints=False)
        if (rate := lookup.evaluate(solution._store, key, self._rates, 0.0, solution._compiled.values)) is not None:
            return rate
        return lookup.each(self.__getitem__, key, "ray[...] takes variables, expressions and their names")

    def _rates(self, columns: Indices) -> Floats:
        store = self._solution._store
        functions = np.isin(store.kind[columns], (FUNCTION, RELATION))
        if functions.any():
            return self._rates_of_sums(columns, np.unique(columns[functions]))
        return self._direction[places(store, self._solution._compiled, columns)]

    def _rates_of_sums(self, columns: Indices, functions: Indices) -> Floats:
        """A partial sum has no constant, so its rate is its value at the direction."""
        store, compiled = self._solution._store, self._solution._compiled
        # Weights that are not numbers never cancel, so this finds all that the functions are made of.
        inner = functions
        while has_sums(store, inner):
            inner = np.unique(variables_in(store, expanded(store, inner, np.full(len(inner), np.nan))[0]))
        for column in inner[np.isin(store.kind[inner], (FUNCTION, RELATION))][:1].tolist():
            raise InvalidTypeError(
                f"{messages.brief(printing.column(store, column))} is not linear, so it has no one rate along a "
                "ray. Read the rates of the variables in it."
            )
        return Point(store, compiled, self._direction).read(columns)

    def __repr__(self) -> str:
        snapshot = self._solution._snapshot
        free, moving = snapshot.free, np.flatnonzero(self._direction).tolist()

        def line(item: int) -> str:
            place = moving[item]
            rate = self._direction[place]
            lacks = "no bounds" if free[place] else "no upper bound" if rate > 0 else "no lower bound"
            return f"  {snapshot.names.column(place)} {'rises' if rate > 0 else 'falls'} by {abs(rate):.6g} ({lacks})"

        lines = [f"The objective of model {snapshot.store.name!r} improves for ever as, step by step,"]
        lines += printing.shortened(len(moving), printing.MOST_LINES, line, "  ... {} more")
        if names := listing(np.flatnonzero(free & (self._direction < 0)), snapshot.names.column):
            return "\n".join([*lines, f"A variable is free unless it is bounded: is lb=0 missing from {names}?"])
        return "\n".join([*lines, "Bound one of them, or add the constraint that should hold it back."])


def ray_of(solution: Solution) -> Ray:
    result, compiled = solution._result, solution._compiled
    if result.status is not Status.unbounded:
        raise NoValueError(f"There is no ray: only an unbounded model has one, and the status is '{result.status}'.")
    if compiled.fraction is not None:
        raise NoValueError(
            "There is no ray: the objective is a ratio, which can also run away as its denominator nears zero. "
            "Bound the variables, and keep the denominator away from zero with a constraint."
        )
    found = find_ray(compiled.lp if compiled.lp._discrete is None else restricted(compiled.lp, result.x, result._ray))
    if found is None:
        found = result._ray
    assert found is not None
    direction = found[: len(compiled.columns)]
    return Ray(solution, direction / np.abs(direction).max() + 0.0)
