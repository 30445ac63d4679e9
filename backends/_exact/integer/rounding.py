"""Mixed-integer rounding cuts that hold exactly, whatever multipliers they start from.

Multipliers λ give the equation λᵀAx − λᵀs = 0, in the columns x and the activities s. With each variable measured from
its nearer bound it reads Σ aⱼzⱼ = b with z ≥ 0, and Gomory's mixed-integer cut is Σ coefficient(aⱼ)·zⱼ ≥ 1. All of that
is done in rationals. The cut is then weakened, by way of the bounds, until its numbers are floats.
"""

import math

from gmpy2 import mpq

from linform.backends._exact.integer.relaxation import Relaxation, binary_value
from linform.backends._proof.rational import ZERO, Number, float_above, float_below
from linform.backends._proof.rational_lp import Row, Terms

# Nearer to a whole number than this, b gives a cut with huge coefficients.
LEAST_FRACTION = 0.01
# A coefficient below this share of the largest is removed if that costs no more, or else raised to the second.
NEGLIGIBLE = 1e-7
SMALLEST_SHARE = 1e-8


def coefficient(a: Number, whole: bool, fraction: Number) -> Number:
    """That of a variable in the cut, where `fraction` is the fractional part of b. It takes floats too."""
    if whole:
        a %= 1
        return a / fraction if a <= fraction else (1 - a) / (1 - fraction)
    return a / fraction if a >= 0 else a / (fraction - 1)


class Rounding:
    """The variables as they stand at one solution of the relaxation."""

    def __init__(self, relaxation: Relaxation, rows: list[Row]) -> None:
        problem, domain, x = relaxation.problem, relaxation.domain, relaxation.node.x_array
        self.rows, self.columns = rows, problem.columns
        self.values: list[float] = [*x.tolist(), *(problem.matrix.floats @ x).tolist()]
        n, integer = self.columns, problem.integer.tolist()
        self.lower = [*map(max, problem.lower[:n], map(binary_value, domain.lower_array.tolist())), *problem.lower[n:]]
        self.upper = [*map(min, problem.upper[:n], map(binary_value, domain.upper_array.tolist())), *problem.upper[n:]]
        # For each variable: its nearer bound; 1 if that is the lower, −1 if the upper, and 0 if they are equal; and
        # whether its distance from there is whole at every integer point.
        self.origins: list[Number] = []
        self.signs: list[int] = []
        for value, lower, upper in zip(self.values, self.lower, self.upper, strict=True):
            from_lower = value - float_below(lower) <= float_above(upper) - value
            self.origins.append(lower if from_lower else upper)
            self.signs.append(0 if lower == upper else 1 if from_lower else -1)
        self.whole = integer + [all(integer[j] and a.denominator == 1 for j, a in row.terms.items()) for row in rows]
        for variable, origin in enumerate(self.origins):
            if isinstance(origin, float) or origin.denominator != 1:
                self.whole[variable] = False

    def cut(self, multipliers: dict[int, float]) -> Row | None:
        equation: Terms = {}
        for i, multiplier in multipliers.items():
            self._add(equation, i, exact := mpq(multiplier))
            equation[self.columns + i] = -exact
        equation = {variable: a for variable, a in equation.items() if a}
        if any(isinstance(self.origins[variable], float) for variable in equation):
            return None
        fraction = -sum(a * self.origins[variable] for variable, a in equation.items()) % 1
        if not LEAST_FRACTION < fraction < 1 - LEAST_FRACTION:
            return None
        terms: Terms = {}
        side = mpq(1)
        for variable, a in equation.items():
            if sign := self.signs[variable]:
                weight = sign * coefficient(sign * a, self.whole[variable], fraction)
                side += weight * self.origins[variable]
                if variable < self.columns:
                    terms[variable] = terms.get(variable, ZERO) + weight
                elif weight:
                    self._add(terms, variable - self.columns, weight)
        return self._in_floats(terms, side)

    def _add(self, terms: Terms, row: int, multiple: Number) -> None:
        for j, a in self.rows[row].terms.items():
            terms[j] = terms.get(j, ZERO) + multiple * a

    def _in_floats(self, terms: Terms, side: Number) -> Row | None:
        """Raising a coefficient by δ raises the left side by at least δ·lower, and lowering it by at least −δ·upper."""
        largest = max((abs(a) for j, a in terms.items() if self.signs[j]), default=ZERO)
        if not SMALLEST_SHARE < largest < 1 / SMALLEST_SHARE:
            return None
        kept: Terms = {}
        negligible, smallest = mpq(NEGLIGIBLE * float(largest)), mpq(SMALLEST_SHARE * float(largest))
        for j, a in terms.items():
            lower, upper, sign = self.lower[j], self.upper[j], self.signs[j]
            far = upper if a > 0 else lower
            if not a or not sign:
                new = ZERO
            elif abs(a) < negligible and not isinstance(far, float) and abs(a * (far - self.values[j])) < negligible:
                new = ZERO
            elif abs(a) < smallest:
                new = ZERO if sign * a < 0 else sign * smallest
            else:
                new = mpq(float_above(a) if sign > 0 else float_below(a))
            if new != a:
                bound = lower if new > a else upper
                if isinstance(bound, float):
                    return None
                side += (new - a) * bound
            if new:
                kept[j] = new
        least = float_below(side)
        return Row(kept, mpq(least), math.inf) if kept and math.isfinite(least) else None
