"""Rows, or columns, that are multiples of each other.

Of two parallel rows one stays, with the tighter sides of both. Of two parallel columns, aₖ = λ·aⱼ, the rows see only
xⱼ + λ·xₖ. If the cheaper of the two can always do the other's work, the other is fixed. If they cost the same, one
column stands for the sum.
"""

from linform.backends.simplex._lp.presolve import buffers, parameters, postsolve, state
from linform.backends.simplex._lp.presolve.postsolve import Solution
from linform.backends.simplex._lp.presolve.rules import fixed_column, row_activity
from linform.backends.simplex._lp.presolve.state import Lines, Problem

# Parts of the hash function, and no tolerances. The first maps 31 bits to less than 1. A sum is squashed into [0, 1),
# with HASH_MIDDLE at one half, and keeps few enough digits that rounding error seldom changes one.
HASH_UNIT = 4.6e-10
HASH_MIDDLE = 100.0
HASH_DIGITS = 1e9
HASH_LARGEST = 1e200


class Parallel:
    """Finds parallel lines with a hash table, whose key does not change when a line is scaled."""

    def __init__(self, problem: Problem) -> None:
        longest = max(problem.rows.count, problem.columns.count)
        self.problem = problem
        self.slots = 2 * longest + 1
        self.table = buffers.wholes(self.slots)
        self.key = buffers.wholes(longest)
        self.dense = buffers.reals(longest)
        # The merged columns, oldest first, as (kept, removed, ratio).
        self.merges: list[tuple[int, int, float]] = []

    def clear(self, lines: Lines) -> None:
        self.slots = 2 * lines.remaining + 1
        for slot in range(self.slots):
            self.table[slot] = -1

    def apply(self, lines: Lines, line: int) -> None:
        """Compares a line with those that came since the table was cleared."""
        problem = self.problem
        key = self.hash(lines, line)
        self.key[line] = key
        slot = key % self.slots
        for _ in range(parameters.HASH_PROBES):
            kept = self.table[slot]
            if kept < 0:
                break
            ratio = self.ratio(lines, kept, line) if self.key[kept] == key else 0.0
            if ratio != 0.0:
                if lines is problem.rows:
                    merge_rows(problem, kept, line, ratio)
                elif not fix_dominated(problem, kept, line, ratio) and merge_columns(problem, kept, line, ratio):
                    self.merges.append((kept, line, ratio))
                if not (lines.alive[kept] and lines.alive[line]):
                    break
            slot = slot + 1 if slot + 1 < self.slots else 0
        if lines.alive[line]:
            self.table[slot] = line

    def hash(self, lines: Lines, line: int) -> int:
        """Scrambles a weighted sum of the entries, each divided by the one with the lowest index."""
        problem = self.problem
        lowest = lines.first[line]
        total = 0.0
        pattern = 0
        entry = lowest
        while entry >= 0:
            weight = (lines.index[entry] + 1) & 0xFFFFFFF
            weight = (weight * 0x2545F491) & 0x7FFFFFFF
            weight = ((weight ^ (weight >> 15)) * 0x2C1B3C6D) & 0x7FFFFFFF
            pattern += weight
            total += problem.value[entry] * (1.0 + weight * HASH_UNIT)
            if lines.index[entry] < lines.index[lowest]:
                lowest = entry
            entry = lines.next[entry]
        problem.work += lines.size[line]
        total = abs(total / problem.value[lowest])
        digits = int(HASH_DIGITS * total / (HASH_MIDDLE + total)) if total < HASH_LARGEST else 0
        return (pattern + digits * 0x9E3779B) & 0x7FFFFFFF

    def ratio(self, lines: Lines, kept: int, line: int) -> float:
        """The multiple that `line` is of `kept`, or zero."""
        problem = self.problem
        if lines.size[kept] != lines.size[line]:
            return 0.0
        entry = lines.first[line]
        while entry >= 0:
            self.dense[lines.index[entry]] = problem.value[entry]
            entry = lines.next[entry]
        entry = lines.first[kept]
        ratio = self.dense[lines.index[entry]] / problem.value[entry]
        while entry >= 0 and state.subtract(self.dense[lines.index[entry]], ratio * problem.value[entry]) == 0.0:
            entry = lines.next[entry]
        matched = entry < 0 and 1.0 / parameters.LARGEST_RATIO <= abs(ratio) <= parameters.LARGEST_RATIO
        entry = lines.first[line]
        while entry >= 0:
            self.dense[lines.index[entry]] = 0.0
            entry = lines.next[entry]
        problem.work += 3 * lines.size[line]
        return ratio if matched else 0.0


def merge_rows(problem: Problem, kept: int, row: int, ratio: float) -> None:
    rows = problem.rows
    if abs(ratio) > 1.0:
        # The row with the larger numbers stays, since a tolerance on it is the stricter one.
        kept, row, ratio = row, kept, 1.0 / ratio
    lower = max(rows.lower[kept], rows.bound(row, -state.sign(ratio)) / ratio)
    upper = min(rows.upper[kept], rows.bound(row, state.sign(ratio)) / ratio)
    raised = lower > rows.lower[kept]
    lowered = upper < rows.upper[kept]
    problem.noise[kept] += problem.noise[row] / abs(ratio)
    if lower - upper > row_activity.allowance(problem, row, upper) / abs(ratio) + problem.noise[kept]:
        problem.infeasible = True
    if lower > upper or state.subtract(upper, lower) == 0.0:
        lower = upper = upper if raised else lower
    problem.push(raised)
    problem.push(lowered)
    problem.push(ratio)
    problem.push(kept)
    problem.push(row)
    problem.push(postsolve.PARALLEL_ROW)
    problem.set_sides(kept, lower, upper)
    problem.remove(rows, row)


def undo_row(solution: Solution) -> None:
    """The dual goes to the row that supplied the side which holds."""
    row = solution.pop_index()
    kept = solution.pop_index()
    ratio = solution.pop()
    lowered = solution.pop_index()
    raised = solution.pop_index()
    side = solution.row_side[kept]
    if (side == 1 and lowered) or (side == -1 and raised):
        solution.duals[row] = solution.duals[kept] / ratio
        solution.row_side[row] = side * state.sign(ratio)
        solution.duals[kept] = 0.0
        solution.row_side[kept] = 0


def fix_dominated(problem: Problem, first: int, second: int, ratio: float) -> bool:
    return (
        fix_if_replaced(problem, first, second, ratio, -1)
        or fix_if_replaced(problem, first, second, ratio, 1)
        or fix_if_replaced(problem, second, first, 1.0 / ratio, -1)
        or fix_if_replaced(problem, second, first, 1.0 / ratio, 1)
    )


def fix_if_replaced(problem: Problem, kept: int, column: int, ratio: float, side: int) -> bool:
    """Fixes a column at a bound if `kept` can make up for the move at no extra cost."""
    if side * state.subtract(problem.cost[column], ratio * problem.cost[kept]) > 0.0:
        return False
    if abs(problem.columns.bound(column, side)) == state.INF:
        return False
    if problem.integer[kept] and not (problem.integer[column] and state.is_whole(ratio)):
        return False
    # A bound that can be reached could carry a reduced cost, and then the fixed column's would have the wrong sign.
    if not problem.is_implied(kept, -side * state.sign(ratio), not problem.integral):
        return False
    fixed_column.fix(problem, column, side)
    return True


def merge_columns(problem: Problem, kept: int, column: int, ratio: float) -> bool:
    columns = problem.columns
    if state.subtract(problem.cost[column], ratio * problem.cost[kept]) != 0.0:
        return False
    if problem.integer[kept] != problem.integer[column] or (problem.integer[kept] and abs(ratio) != 1.0):
        return False
    least = ratio * columns.bound(column, -state.sign(ratio))
    most = ratio * columns.bound(column, state.sign(ratio))
    lower = state.subtract(columns.lower[kept], -least)
    upper = state.subtract(columns.upper[kept], -most)
    if min(abs(least), abs(most)) == state.INF:
        return False
    # A free sum may end nonbasic at zero, and then both parts need a bound to sit at.
    splits = columns.lower[kept] == -most if most < state.INF else columns.upper[kept] == -least
    if lower == -state.INF and upper == state.INF and not splits:
        return False
    problem.push(columns.lower[kept])
    problem.push(columns.upper[kept])
    problem.push(least)
    problem.push(most)
    problem.push(ratio)
    problem.push(kept)
    problem.push(column)
    problem.push(postsolve.PARALLEL_COLUMN)
    problem.growth[kept] = max(problem.growth[kept], problem.growth[column] / abs(ratio))
    problem.remove(columns, column)
    problem.set_bound(kept, -1, lower)
    problem.set_bound(kept, 1, upper)
    return True


def undo_column(solution: Solution) -> None:
    """Splits the sum so that one part is at a bound, or both if the sum is nonbasic."""
    column = solution.pop_index()
    kept = solution.pop_index()
    ratio = solution.pop()
    most = solution.pop()
    least = solution.pop()
    upper = solution.pop()
    lower = solution.pop()
    total = solution.x[kept]
    kept_side = solution.column_side[kept] if solution.has_basis else 0
    # The removed column's part of the sum, and the end of its range at which that sits.
    side = kept_side if abs(kept_side) == 1 else (-1 if abs(least) <= abs(most) else 1)
    part = most if side > 0 else least
    if kept_side == state.FREE:
        kept_side = -side
    elif kept_side == 0 and not lower <= total - part <= upper:
        kept_side = 1 if total - part > upper else -1
        side = 0
        part = total - (upper if kept_side > 0 else lower)
    solution.x[kept] = total - part if kept_side == 0 else (upper if kept_side > 0 else lower)
    solution.x[column] = part / ratio
    solution.column_side[kept] = kept_side
    solution.column_side[column] = side * state.sign(ratio)
    solution.reduced_costs[column] = ratio * solution.reduced_costs[kept]
