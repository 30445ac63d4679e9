"""max cᵀx + offset  →  min −cᵀx − offset."""

from linform.transforms._forms import General
from linform.transforms._inputs import frozen
from linform.transforms._step import Step
from linform.transforms._types import Floats


class NegatedObjective(Step):
    keeps_basis = True

    def recover_duals(self, duals: Floats) -> Floats:
        # Subtracting from zero, unlike negating, never gives −0.
        return 0.0 - duals

    def recover_farkas(self, multipliers: Floats) -> Floats:
        return multipliers

    def recover_objective(self, objective: float) -> float:
        return 0.0 - objective


def minimize(lp: General, negated: Floats | None = None) -> General:
    """`negated` is −c, from a caller that has it already."""
    if not lp.maximize:
        return lp
    c = frozen(0.0 - lp.c) if negated is None else negated
    steps = (*lp._steps, NegatedObjective())
    return General._of(lp.__dict__ | {"c": c, "offset": 0.0 - lp.offset, "maximize": False, "_steps": steps})
