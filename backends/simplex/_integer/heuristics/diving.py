"""Diving: round one column, propagate, solve again, and go on until the point is whole or the dive fails."""

import math
from math import inf

from linform.backends.simplex._integer import parameters
from linform.backends.simplex._integer.branching.reliability import Brancher
from linform.backends.simplex._integer.common.outcome import PRUNED, SOLVED
from linform.backends.simplex._integer.heuristics.rounding import Rounder
from linform.backends.simplex._integer.heuristics.schedule import Schedule
from linform.backends.simplex._integer.relaxation.relaxation import Relaxation

# The rules that pick the column and its direction.
VECTOR_LENGTH = 0
PSEUDOCOST = 1
GUIDED = 2
LOCKS = 3
LARGEST = 4
RULES = 5


class Diver:
    """Takes the rules in turn."""

    def __init__(self, relaxation: Relaxation, brancher: Brancher, rounder: Rounder, schedule: Schedule) -> None:
        self.relaxation = relaxation
        self.brancher = brancher
        self.rounder = rounder
        self.guide = relaxation.x_array.copy()
        self.guided = False
        self.schedule = schedule

    def is_due(self) -> bool:
        return self.relaxation.budget.work >= self.schedule.due  # type: ignore[no-any-return]

    def dive_next(self, search_work: float) -> bool:
        """Dives from the solved relaxation, which must be solved again afterwards. True if the incumbent improved."""
        relaxation = self.relaxation
        guide = relaxation.run.guide
        self.guided = guide is not None
        if self.guided:
            self.guide = guide
        cutoff = relaxation.cutoff
        before = relaxation.budget.work
        mark = relaxation.save()
        work = parameters.DIVE_WORK + parameters.DIVE_WORK_SHARE * search_work
        work *= 1.0 if cutoff < inf else parameters.DIVE_BLIND_MULTIPLE
        self._dive(self.schedule.runs % RULES, before + work)
        relaxation.restore(mark)
        self.schedule.record(before, relaxation.budget.work, relaxation.cutoff < cutoff, relaxation.cutoff == inf)
        return relaxation.cutoff < cutoff

    def _dive(self, rule: int, work_limit: float) -> None:
        relaxation = self.relaxation
        domain, budget = relaxation.domain, relaxation.budget
        backtracks = parameters.DIVE_BACKTRACKS if relaxation.cutoff < inf else parameters.DIVE_BLIND_BACKTRACKS
        start = budget.work
        # The most columns that one step may round, which falls when such a step fails.
        most = float(relaxation.columns)
        for step in range(parameters.DIVE_STEPS + 2 * relaxation.integers.shape[0]):
            if relaxation.fractionals == 0:
                relaxation.offer(relaxation.x_array)
                return
            self.rounder.round_safely()
            if budget.work > work_limit or budget.is_over():
                return
            if relaxation.cutoff < inf:
                relaxation.read_reduced_costs()
                relaxation.fix_by_reduced_costs(relaxation.x, relaxation.reduced, relaxation.objective)
                if not domain.propagate():
                    return
            literal = self._pick(rule)
            if literal < 0:
                return
            target = self._above(literal)
            mark = domain.size
            domain.tighten(literal, target)
            # The fewer steps the work still allows, the more each must round.
            haste = parameters.DIVE_HASTE * (budget.work - start) / max(step, 1) / max(work_limit - budget.work, 1.0)
            extra = int(min(relaxation.fractionals * max(haste, 1.0 / parameters.DIVE_BATCH), most))
            self._round_more(rule, extra)
            result = relaxation.solve(parameters.DIVE_ITERATIONS)
            if result == PRUNED and extra:
                most = extra / parameters.DIVE_CAUTION
                domain.undo(mark)
                domain.tighten(literal, target)
                result = relaxation.solve(parameters.DIVE_ITERATIONS)
            if result == PRUNED and backtracks:
                backtracks -= 1
                domain.undo(mark)
                domain.tighten(literal ^ 1, 1.0 - target)
                result = relaxation.solve(parameters.DIVE_ITERATIONS)
            if result != SOLVED:
                return

    def _round_more(self, rule: int, count: int) -> None:
        """Rounds further columns, each the other way if propagation refutes the first."""
        domain = self.relaxation.domain
        for _ in range(count):
            literal = self._pick(rule) if domain.propagate() else -1
            if literal < 0:
                return
            self.relaxation.budget.work += self.relaxation.fractionals
            mark = domain.size
            domain.tighten(literal, self._above(literal))
            if not domain.propagate():
                domain.undo(mark)
                domain.tighten(literal ^ 1, 1.0 - self._above(literal))

    def _above(self, literal: int) -> float:
        value = self.relaxation.x[literal >> 1]
        return math.ceil(-value if literal & 1 else value)  # type: ignore[no-any-return]

    def _pick(self, rule: int) -> int:
        """The literal to round up: the one with the least penalty, or −1 if all have been rounded."""
        relaxation = self.relaxation
        chosen = -1
        least = 0.0
        for k in range(relaxation.fractionals):
            column = relaxation.fractional[k]
            value = relaxation.x[column]
            if not relaxation.domain.lower(column) < value < relaxation.domain.upper(column):
                continue
            part = value - math.floor(value)
            up_locks, down_locks = relaxation.locks[2 * column], relaxation.locks[2 * column + 1]
            if rule == VECTOR_LENGTH:
                # Pay the least objective for each row that the column helps to satisfy.
                up = relaxation.cost[column] >= 0.0
                distance = 1.0 - part if up else part
                cost = abs(relaxation.cost[column]) + parameters.DIVE_LEAST_COST
                penalty = distance * cost / (up_locks + down_locks + 1.0)
            elif rule == PSEUDOCOST:
                rise = (1.0 - part) * self.brancher.pseudocost(2 * column) + parameters.DIVE_LEAST_GAIN
                fall = part * self.brancher.pseudocost(2 * column + 1) + parameters.DIVE_LEAST_GAIN
                up = part > parameters.DIVE_UP or (part > parameters.DIVE_DOWN and rise < fall)
                penalty = rise / fall if up else fall / rise
            elif rule == GUIDED:
                up = self.guide[column] > value if self.guided else part > 0.5
                penalty = 1.0 - part if up else part
            elif rule == LOCKS:
                up = up_locks < down_locks or (up_locks == down_locks and part > 0.5)
                penalty = up_locks + 1.0 - part if up else down_locks + part
            else:
                up = True
                penalty = 1.0 - part
            penalty *= 1.0 + parameters.DIVE_NOISE * self.brancher.noise[column]
            if chosen < 0 or penalty < least:
                chosen, least = 2 * column + (not up), penalty
        return chosen
