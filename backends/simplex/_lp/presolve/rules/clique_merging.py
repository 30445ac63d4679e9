"""Extends a row that lets at most one of its binaries be set, and removes the rows that it then implies.

A *literal* is a binary at one of its bounds, 2·column at the lower and 2·column + 1 at the upper. Two literals
*conflict* if each takes over half the room of some row. One that conflicts with every literal of a clique can join it,
so x + y ≤ 1, y + z ≤ 1 and x + z ≤ 1 become x + y + z ≤ 1. Every integer point is kept, and nothing is undone.
"""

from linform.backends.simplex._lp.presolve import buffers, parameters, state
from linform.backends.simplex._lp.presolve.rules import tightening
from linform.backends.simplex._lp.presolve.state import Problem


class CliqueMerging:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # The clique's literals, and for each literal how many of the first of those it is known to conflict with.
        self.members = buffers.wholes(problem.columns.count)
        self.member_count = 0
        self.is_member = buffers.wholes(problem.columns.count)
        self.conflicts = buffers.wholes(2 * problem.columns.count)
        # The literals that conflict with the first member.
        self.candidates = buffers.wholes(2 * problem.columns.count)
        self.candidate_count = 0
        # How many members each row holds on its only side, and the rows that hold nothing else.
        self.overlap = buffers.wholes(problem.rows.count)
        self.implied = buffers.wholes(problem.rows.count)

    def apply(self, row: int) -> int:
        """Counts the rows that are removed."""
        problem = self.problem
        rows = problem.rows
        if rows.size[row] > parameters.LONGEST_MERGED or not self.is_clique(row):
            return 0
        side = tightening.only_side(problem, row)
        self.member_count = self.candidate_count = 0
        is_open = True
        entry = rows.first[row]
        while entry >= 0 and is_open:
            is_open = self.join(2 * rows.index[entry] + (side * problem.value[entry] > 0.0))
            entry = rows.next[entry]
        for number in range(self.candidate_count if is_open else 0):
            literal = self.candidates[number]
            if self.conflicts[literal] == self.member_count and not self.is_member[literal >> 1]:
                if self.member_count < parameters.LONGEST_MERGED:
                    self.join(literal)
        removed = self.merge(row, side) if self.member_count > rows.size[row] else 0
        for number in range(self.candidate_count):
            self.conflicts[self.candidates[number]] = 0
        for number in range(self.member_count):
            self.is_member[self.members[number] >> 1] = 0
        return removed

    def is_binary(self, column: int) -> bool:
        columns = self.problem.columns
        return self.problem.integer[column] != 0 and columns.upper[column] - columns.lower[column] == 1.0

    def is_clique(self, row: int) -> bool:
        """Whether the row says exactly that at most one of its literals holds."""
        problem = self.problem
        rows = problem.rows
        side = tightening.only_side(problem, row)
        if side == 0 or tightening.room(problem, row, side) != 1.0:
            return False
        entry = rows.first[row]
        while entry >= 0 and abs(problem.value[entry]) == 1.0 and self.is_binary(rows.index[entry]):
            problem.work += 1
            entry = rows.next[entry]
        return entry < 0

    def join(self, literal: int) -> bool:
        """Adds a member. False if no literal is left that conflicts with all of them."""
        problem = self.problem
        columns = problem.columns
        column = literal >> 1
        self.members[self.member_count] = literal
        self.is_member[column] = 1
        left = 0
        problem.work += columns.size[column]
        entry = columns.first[column]
        while entry >= 0:
            row = columns.index[entry]
            side = (2 * (literal & 1) - 1) * state.sign(problem.value[entry])
            half = 0.5 * tightening.room(problem, row, side) * (1.0 + parameters.SMALLEST_CHANGE)
            half += parameters.SMALLEST_CHANGE + problem.noise[row]
            if abs(problem.value[entry]) > half:
                left += self.count_conflicts(row, side, half)
            entry = columns.next[entry]
        self.member_count += 1
        return left > 0

    def count_conflicts(self, row: int, side: int, half: float) -> int:
        """Credits the candidates that take over half of the row's room, as the newest member does, and counts them."""
        problem = self.problem
        rows = problem.rows
        found = 0
        problem.work += rows.size[row]
        entry = rows.first[row]
        while entry >= 0:
            column = rows.index[entry]
            literal = 2 * column + (side * problem.value[entry] > 0.0)
            if self.conflicts[literal] == self.member_count and abs(problem.value[entry]) > half:
                if not self.is_member[column] and self.is_binary(column):
                    if self.member_count == 0:
                        self.candidates[self.candidate_count] = literal
                        self.candidate_count += 1
                    self.conflicts[literal] += 1
                    found += 1
            entry = rows.next[entry]
        return found

    def merge(self, row: int, side: int) -> int:
        """Gives the row its new members, unless that adds many more nonzeros than the implied rows take away."""
        problem = self.problem
        size = problem.rows.size[row]
        count = self.find_implied(row)
        growth = self.member_count - size
        if problem.nonzeros + growth > problem.capacity:
            return 0
        for number in range(count):
            growth -= problem.rows.size[self.implied[number]]
        if growth > parameters.MERGING_FILL:
            return 0
        for number in range(size, self.member_count):
            column = self.members[number] >> 1
            direction = 2 * (self.members[number] & 1) - 1
            problem.add(row, column, side * direction)
            problem.shift(row, -side * direction * problem.columns.bound(column, -direction))
        for number in range(count):
            problem.remove(problem.rows, self.implied[number])
        return count

    def find_implied(self, kept: int) -> int:
        """Lists the other cliques that hold only members."""
        problem = self.problem
        columns = problem.columns
        count = 0
        for clearing in range(2):
            for number in range(self.member_count):
                literal = self.members[number]
                problem.work += columns.size[literal >> 1]
                entry = columns.first[literal >> 1]
                while entry >= 0:
                    row = columns.index[entry]
                    if clearing:
                        self.overlap[row] = 0
                    elif (tightening.only_side(problem, row) * problem.value[entry] > 0.0) == (literal & 1):
                        self.overlap[row] += 1
                        if self.overlap[row] == problem.rows.size[row] and row != kept and self.is_clique(row):
                            self.implied[count] = row
                            count += 1
                    entry = columns.next[entry]
        return count
