"""Reasons about remainders in a row of integer columns. Every integer point is kept, so nothing is undone.

The activity is a multiple of the coefficients' greatest common divisor, so the sides round inwards to such multiples,
and the row is divided by it. In an equation, if all coefficients but one share a larger divisor, the odd column out
must supply the remainder.
"""

from linform.backends.simplex._lp.presolve import parameters, state
from linform.backends.simplex._lp.presolve.state import Problem


def apply(problem: Problem, row: int) -> None:
    rows = problem.rows
    smallest = state.INF
    entry = rows.first[row]
    while entry >= 0:
        if not problem.integer[rows.index[entry]]:
            return
        smallest = min(smallest, abs(problem.value[entry]))
        entry = rows.next[entry]
    problem.work += rows.size[row]
    scale = 1.0 / smallest
    if not is_scale(problem, row, scale):
        scale = 1.0 if is_scale(problem, row, 1.0) else parameters.COMMON_DENOMINATOR
        if scale > 1.0 and not is_scale(problem, row, scale):
            return
    step = divisor(problem, row, scale, -1) / scale
    margin = drift(problem, row, step) + problem.noise[row] / step
    if margin > parameters.LARGEST_DRIFT:
        return
    least = -state.round_down(margin - rows.lower[row] / step, step)
    most = state.round_down(margin + rows.upper[row] / step, step)
    lower = step * least
    upper = step * most
    if lower > upper:
        problem.infeasible = True
    elif step != 1.0 and problem.largest(rows, row) <= parameters.LARGEST_QUOTIENT * step:
        entry = rows.first[row]
        while entry >= 0:
            problem.set_value(entry, float(nearest(problem.value[entry] / step)))
            entry = rows.next[entry]
        problem.unit[row] = 1.0
        problem.noise[row] = 0.0
        problem.set_sides(row, least, most)
    elif lower > rows.lower[row] + parameters.VIOLATION * step or upper < rows.upper[row] - parameters.VIOLATION * step:
        problem.set_sides(row, lower, upper)
    elif lower == upper and abs(upper * scale) < parameters.LARGEST_FACTOR:
        match_remainders(problem, row, scale, nearest(upper * scale))


def nearest(value: float) -> int:
    return int(value + 0.5 * state.sign(value))


def is_scale(problem: Problem, row: int, scale: float) -> bool:
    """Whether the factor makes every coefficient a whole number other than zero."""
    entry = problem.rows.first[row]
    while entry >= 0:
        value = abs(problem.value[entry] * scale)
        if not (0.5 < value < parameters.LARGEST_FACTOR and state.is_whole(value)):
            return False
        entry = problem.rows.next[entry]
    return True


def drift(problem: Problem, row: int, step: float) -> float:
    """By how many steps the activity can miss a multiple, since the coefficients are multiples only up to rounding."""
    total = 0.0
    entry = problem.rows.first[row]
    while entry >= 0:
        quotient = problem.value[entry] / step
        error = abs(quotient - nearest(quotient))
        for side in range(-1, 2, 2):
            size = abs(problem.columns.bound(problem.rows.index[entry], side))
            total += error * size if size < parameters.LARGEST_FACTOR else 0.0
        entry = problem.rows.next[entry]
    return total


def gcd(first: int, second: int) -> int:
    while second:
        first, second = second, first % second
    return first


def divisor(problem: Problem, row: int, scale: float, omitted: int) -> int:
    """The greatest common divisor of the scaled coefficients, without the entry `omitted`."""
    common = 0
    entry = problem.rows.first[row]
    while entry >= 0 and common != 1:
        if entry != omitted:
            common = gcd(nearest(abs(problem.value[entry]) * scale), common)
        entry = problem.rows.next[entry]
    return common


def match_remainders(problem: Problem, row: int, scale: float, constant: int) -> None:
    """Only an entry at which the running divisor falls can be the odd one out, and there are few of those."""
    common = 0
    entry = problem.rows.first[row]
    while entry >= 0 and common != 1:
        value = nearest(problem.value[entry] * scale)
        before = common
        common = gcd(abs(value), common)
        modulus = divisor(problem, row, scale, entry) if common != before else 0
        if modulus > 1:
            step_to_remainder(problem, problem.rows.index[entry], -1, value, constant, modulus)
            step_to_remainder(problem, problem.rows.index[entry], 1, value, constant, modulus)
        entry = problem.rows.next[entry]


def step_to_remainder(problem: Problem, column: int, side: int, value: int, constant: int, modulus: int) -> None:
    """Moves a bound inwards until value·x − constant is a multiple of the modulus."""
    if abs(problem.columns.bound(column, side)) < parameters.LARGEST_FACTOR:
        x = nearest(problem.columns.bound(column, side))
        for _ in range(parameters.REMAINDER_TRIES):
            if (value * x - constant) % modulus == 0:
                problem.tighten(column, side, x, 1.0)
                return
            x -= side
