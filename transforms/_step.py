"""What every rewrite of a whole problem leaves behind, presolve included: its way back, or postsolve."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from linform.transforms._types import Codes, Floats, Mask

Value = TypeVar("Value")


class BasicSolution(NamedTuple):
    x: Floats
    duals: Floats
    column_basis: Codes
    row_basis: Codes


class Step:
    """Maps answers of a rewritten problem to the problem before it. Each default is the identity."""

    # Whether each row and column keeps its place and its direction, so that a basis holds on both sides.
    keeps_basis = False

    def recover_point(self, x: Floats) -> Floats:
        return x

    def recover_ray(self, direction: Floats) -> Floats:
        """As recover_point, without any shift."""
        return direction

    def recover_duals(self, duals: Floats) -> Floats:
        return duals

    def recover_farkas(self, multipliers: Floats) -> Floats:
        """Row multipliers that prove infeasibility. They map as duals do, except that the objective plays no part."""
        return self.recover_duals(multipliers)

    def recover_objective(self, objective: float) -> float:
        return objective

    def recover_basic_solution(self, solution: BasicSolution) -> BasicSolution:
        """A point, its duals and its basis together, since in a presolve each depends on the others."""
        if not self.keeps_basis:
            raise NotImplementedError(f"{type(self).__name__} has no way back for a basis.")
        return solution._replace(x=self.recover_point(solution.x), duals=self.recover_duals(solution.duals))

    def source_columns(self) -> Any:
        """For each column that is left, the one that it came from. None if the step removes no column."""
        return None

    def forward_point(self, x: Floats) -> Floats:
        """Carries a starting point the other way. NaN marks a value that was not given."""
        return x


@dataclass
class RemovedColumns(Step):
    """The base of the steps that keep some of the columns, in their order."""

    kept: Mask

    def source_columns(self) -> Any:
        return self.kept.nonzero()[0]

    def forward_point(self, x: Floats) -> Floats:
        return x[self.kept]


class Chain(Step):
    """Several steps as one, oldest first. With none it is the identity."""

    def __init__(self, steps: Sequence[Step] = ()) -> None:
        self.steps = tuple(steps)
        self.keeps_basis = all(step.keeps_basis for step in steps)

    def recover_point(self, x: Floats) -> Floats:
        return self._undo("recover_point", x)

    def recover_ray(self, direction: Floats) -> Floats:
        return self._undo("recover_ray", direction)

    def recover_duals(self, duals: Floats) -> Floats:
        return self._undo("recover_duals", duals)

    def recover_farkas(self, multipliers: Floats) -> Floats:
        return self._undo("recover_farkas", multipliers)

    def recover_objective(self, objective: float) -> float:
        return self._undo("recover_objective", objective)

    def recover_basic_solution(self, solution: BasicSolution) -> BasicSolution:
        return self._undo("recover_basic_solution", solution)

    def source_columns(self) -> Any:
        columns = None
        for step in self.steps:
            if (sources := step.source_columns()) is not None:
                columns = sources if columns is None else columns[sources]
        return columns

    def forward_point(self, x: Floats) -> Floats:
        for step in self.steps:
            x = step.forward_point(x)
        return x

    def _undo(self, method: str, value: Value) -> Value:
        for step in reversed(self.steps):
            value = getattr(step, method)(value)
        return value
