"""Chooses the entering variable of the dual simplex method: the bound-flipping ratio test with Harris's tolerance.

Along the dual step t, the objective rises at a slope that starts as the leaving variable's infeasibility. At the
breakpoint t = |dⱼ/αⱼ| the reduced cost of j changes sign; j may then flip to its other bound, which lowers the slope by
|αⱼ| times its range. The best step is the critical breakpoint, at which the slope turns negative. It is found by
weighted selection, in linear time. Since reduced costs may be wrong by the tolerance, every breakpoint close to the
critical one serves as well, and the largest |αⱼ| among them is the stablest pivot.
"""

from __future__ import annotations

from linform.backends.simplex import _parameters as parameters
from linform.backends.simplex._linalg import raw
from linform.backends.simplex._revised.state import State

INFINITY = float("inf")


class DualRatioTest:
    """After `choose`, `pivot` is the entering variable's entry of the pivot row, and `flips` lists those to flip."""

    def __init__(self, columns: int) -> None:
        room = columns + 2
        self.owner: list[bytearray] = []
        # For each breakpoint: its place in the pivot row, |αⱼ|, its step, and its fall in slope.
        self.place = raw.ints(self.owner, room)
        self.size = raw.reals(self.owner, room)
        self.step = raw.reals(self.owner, room)
        self.fall = raw.reals(self.owner, room)
        self.count = 0
        self.flips = raw.ints(self.owner, room)
        self.flip_count = 0
        self.pivot = 0.0
        self.backwards = False

    def choose(self, state: State, sign: float, slope: float, smallest: float) -> int:
        """The entering variable, or -1 if the dual is unbounded. Pivots below `smallest` are taken for zero.

        `sign` is 1 if the leaving variable is above its upper bound, and -1 if it is below its lower one.
        """
        self.gather(state, sign, smallest)
        self.keep_reachable(state, sign, slope)
        critical = self.find_critical(slope)
        if critical == INFINITY:
            return -1
        best = self.find_stable(state, critical)
        step, size = self.step, self.size
        slack = parameters.HARRIS_SHARE * state.dual_tolerance
        count = 0
        for k in range(self.count):
            self.flips[count] = state.row.variable[self.place[k]]
            count += (step[k] < critical) & ((step[best] - step[k]) * size[k] > slack)
        self.flip_count = count
        self.pivot = state.row.entry[self.place[best]]
        self.backwards = step[best] < 0.0
        return state.row.variable[self.place[best]]

    def gather(self, state: State, sign: float, smallest: float) -> None:
        """Lists the variables whose reduced costs move towards the wrong sign."""
        place = self.place
        variable, entry, move = state.row.variable, state.row.entry, state.move
        count = 0
        # Four at a time, since a processor may hold back each read until it knows where the last write goes.
        for block in range(state.row.count >> 2):
            k = 4 * block
            first, second = entry[k] * move[variable[k]], entry[k + 1] * move[variable[k + 1]]
            third, fourth = entry[k + 2] * move[variable[k + 2]], entry[k + 3] * move[variable[k + 3]]
            place[count] = k
            count += sign * first > smallest
            place[count] = k + 1
            count += sign * second > smallest
            place[count] = k + 2
            count += sign * third > smallest
            place[count] = k + 3
            count += sign * fourth > smallest
        for k in range(state.row.count & ~3, state.row.count):
            place[count] = k
            count += sign * entry[k] * move[variable[k]] > smallest
        if state.free_count > 0:
            for k in range(state.row.count):
                if state.free[variable[k]] and abs(entry[k]) > smallest:
                    place[count] = k
                    count += 1
        self.count = count

    def keep_reachable(self, state: State, sign: float, slope: float) -> None:
        """Drops the breakpoints beyond one that turns the slope on its own."""
        place, size, step, fall = self.place, self.size, self.step, self.fall
        variable, entry, reduced = state.row.variable, state.row.entry, state.reduced
        lower, upper = state.lower, state.upper
        slack = parameters.HARRIS_SHARE * state.dual_tolerance
        reach = INFINITY
        count = 0
        for k in range(self.count):
            j, alpha = variable[place[k]], entry[place[k]]
            ratio = sign * reduced[j] / alpha
            if ratio <= reach:
                place[count] = place[k]
                size[count] = abs(alpha)
                step[count] = ratio
                fall[count] = abs(alpha) * (upper[j] - lower[j])
                if fall[count] >= slope:
                    reach = min(reach, max(0.0, ratio + slack / abs(alpha)))
                count += 1
        kept = 0
        for k in range(count):
            place[kept] = place[k]
            size[kept] = size[k]
            fall[kept] = fall[k]
            step[kept] = step[k]
            kept += step[k] <= reach
        self.count = kept

    def find_critical(self, slope: float) -> float:
        """The first step at which the falls add up to `slope`; infinite if they never do."""
        step, fall, open_points = self.step, self.fall, self.flips
        count = self.count
        for k in range(count):
            open_points[k] = k
        critical = INFINITY
        while count > 0:
            trial = step[open_points[count >> 1]]
            total = 0.0
            for k in range(count):
                total += fall[open_points[k]] if step[open_points[k]] <= trial else 0.0
            if total >= slope:
                critical, side = trial, -1.0
            else:
                slope, side = slope - total, 1.0
            kept = 0
            for k in range(count):
                point = open_points[k]
                open_points[kept] = point
                kept += side * (step[point] - trial) > 0.0
            count = kept
        return critical

    def find_stable(self, state: State, critical: float) -> int:
        """The breakpoint to stop at."""
        step, size = self.step, self.size
        slack = parameters.HARRIS_SHARE * state.dual_tolerance
        reach = INFINITY
        for k in range(self.count):
            if step[k] >= critical:
                reach = min(reach, step[k] + slack / size[k])
        reach = max(reach, 0.0)
        best, best_size, largest = 0, 0.0, 0.0
        for k in range(self.count):
            if step[k] <= reach:
                largest = max(largest, size[k])
                if size[k] > best_size and (critical - step[k]) * size[k] <= slack:
                    best, best_size = k, size[k]
        enough = min(1.0, parameters.STABLE_SHARE * largest)
        if best_size < enough:
            furthest = -INFINITY
            for k in range(self.count):
                if size[k] >= enough and furthest < step[k] <= reach:
                    best, furthest = k, step[k]
        return best
