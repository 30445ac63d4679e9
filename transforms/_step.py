"""What every rewrite leaves behind: its way back."""

from linform.transforms._types import Floats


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

    def forward_point(self, x: Floats) -> Floats:
        """Carries a starting point the other way. NaN marks a value that was not given."""
        return x
