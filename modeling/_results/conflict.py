"""Solution.conflict."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from linform._algebra.scalars.constraint import Constraint
from linform._algebra.scalars.definitions import table_of
from linform._algebra.scalars.expression import Variable, variable_at
from linform._display import printing
from linform._results.snapshot import Snapshot, listing
from linform._storage.store import INTEGER
from linform.backends import Result, Status
from linform.backends._diagnosis.auxiliary import integer_time_limit
from linform.backends._diagnosis.certificates import lightest_contradiction
from linform.backends._diagnosis.conflict import Search
from linform.backends._pipeline.request import checked_amount
from linform.transforms._discrete.structure import with_discrete
from linform.transforms._errors import MissingBoundError, NoValueError
from linform.transforms._forms import General
from linform.transforms._functions.lowering import Lowered, lower_functions
from linform.transforms._sparse import shared_matrix

if TYPE_CHECKING:
    from linform._results.solution import Solution

MOST_LINES = 60


class Bound(NamedTuple):
    """One bound of a variable, as a member of a conflict.

    Attributes:
        variable: The variable.
        side: "lb" or "ub": the name of the variable's attribute.
    """

    variable: Variable
    side: Literal["lb", "ub"]

    def __eq__(self, other: object) -> bool:
        # A tuple would compare the variables, which makes a constraint.
        if not (isinstance(other, tuple) and len(other) == 2 and isinstance(other[0], Variable)):
            return False
        return other[0] in {self.variable} and bool(other[1] == self.side)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self))


@dataclass(frozen=True, repr=False, eq=False)
class Conflict:
    """Constraints and bounds that cannot all hold. It prints as algebra, with the numbers that they had at the solve.

    Attributes:
        constraints: The constraints, in the model's order. Any lazy rows follow, as constraints that are in no model.
        bounds: The bounds, each a pair of a variable and "lb" or "ub".
        minimal: Whether it was shown that the rest can hold without any one member.
    """

    constraints: list[Constraint]
    bounds: list[Bound]
    minimal: bool
    _text: str = field(kw_only=True)

    def __repr__(self) -> str:
        return self._text


def find_conflict(solution: Solution, time_limit: float | None) -> Conflict:
    seconds = math.inf if time_limit is None else checked_amount("time_limit", time_limit, "a number of seconds")
    deadline = time.monotonic() + seconds
    result, snapshot = solution._result, solution._snapshot
    if result.status is not Status.infeasible:
        raise NoValueError(
            f"There is no conflict: only an infeasible model has one, and the status is '{result.status}'."
        )
    problem, compiled = snapshot.problem, snapshot.compiled
    binary = problem.integer & (problem.lb >= 0) & (problem.ub <= 1)
    binary &= snapshot.store.kind[snapshot.numbers] != INTEGER
    binary[snapshot.semis] = False
    lower = _rewrite_of_parts(snapshot)
    if compiled.is_linear and len(compiled.sums) and (part := _written_out(snapshot, result, deadline)) is not None:
        search = Search(part, binary, deadline, integer_time_limit(result))
        if search.run(None):
            return _named(snapshot, search, uses_objective=False)
    # The objective matters only if a piecewise function in it holds its argument within its breakpoints.
    for lp in [problem._without_objective(), problem][: 1 if compiled.written is None else 2]:
        search = Search(lp, binary, deadline, integer_time_limit(result), lower)
        if search.run(result._farkas):
            return _named(snapshot, search, uses_objective=lp is problem)
    if result._exact is not None and compiled.fraction is None:
        raise NoValueError(
            "No conflict was found: the model is infeasible in rational arithmetic, but by less than the tolerances of "
            "the search, which is in floats. Look for numbers that were rounded, such as 1 / 3 or 0.1 + 0.2."
        )
    reason = result.message if compiled.fraction is not None else "Try another backend."
    raise NoValueError(
        f"There is no conflict: the backend {result.backend!r} called the model infeasible, but a second solve found a "
        f"point that meets the constraints within the tolerances. {reason}"
    )


def _rewrite_of_parts(snapshot: Snapshot) -> Callable[[General], General] | None:
    """What turns a part of the model as written into a problem for a solver, if it is not one already.

    Each part gets its big-M values afresh, from the rows and bounds that it has, and is solved by branching if it has
    none. But where the bounds alone give the whole model's functions their big-M, a part must keep those bounds.
    """
    compiled, semis = snapshot.compiled, snapshot.semis
    if compiled.written is None:
        return (lambda part: with_discrete(part, semis)) if len(semis) else None

    def lowered(part: General) -> Lowered:
        table = table_of(snapshot.store, 0, compiled.column_count, compiled.values)
        return lower_functions(with_discrete(part, semis), table, compiled.columns)

    from_bounds = lowered(snapshot.problem).from_bounds

    def rewrite(part: General) -> General:
        if (found := lowered(part)).from_bounds or not from_bounds:
            return found.lp
        raise MissingBoundError("The part lacks a bound that a big-M comes from.")

    return rewrite


def _written_out(snapshot: Snapshot, result: Result, deadline: float) -> General | None:
    """The constraints that a certificate uses, without partial sums, and no others; None if there is no certificate.

    The search then sees the rows that the user wrote, at a size that writing out all of them would not allow.
    """
    problem, lp = snapshot.problem, snapshot.compiled.lp
    height, width = problem.A.shape
    lightest = lightest_contradiction(lp._relaxed(), deadline)
    multipliers = result._farkas if lightest is None else lightest[len(lp.c) :]
    if multipliers is None:
        return None
    used = multipliers[:height] != 0
    terms = [snapshot.terms(row, written_out=True) for row in np.flatnonzero(used).tolist()]
    counts = np.zeros(height + 1, dtype=np.int32)
    counts[1:][used] = [len(columns) for columns, _ in terms]
    index, value = map(np.concatenate, zip((np.empty(0, np.int32), np.empty(0)), *terms, strict=True))
    return problem._without_objective()._replaced(
        A=shared_matrix(counts.cumsum(dtype=np.int32), index, value, width),
        row_lb=np.where(used, problem.row_lb, -np.inf),
        row_ub=np.where(used, problem.row_ub, np.inf),
        lb=np.where(snapshot.present, problem.lb, -np.inf),
        ub=np.where(snapshot.present, problem.ub, np.inf),
    )


def _named(snapshot: Snapshot, search: Search, uses_objective: bool) -> Conflict:
    store, problem, numbers = snapshot.store, snapshot.problem, snapshot.numbers
    in_rows, floors, caps = search.parts(search.members)
    rows = np.flatnonzero(in_rows).tolist()
    columns, uppers = np.nonzero(np.column_stack([floors, caps]) & snapshot.present[numbers][:, None])
    needed_rows, *structural = search.parts(search.structural)

    def row_text(item: int) -> str:
        return snapshot.algebra(rows[item]) + ("  (a big-M comes from it)" if needed_rows[rows[item]] else "")

    def bound_text(item: int) -> str:
        column, upper = columns[item], uppers[item]
        relation = f"<= {printing.number(problem.ub[column])}" if upper else f">= {printing.number(problem.lb[column])}"
        note = "  (a big-M or the sign of a denominator comes from it)" if structural[upper][column] else ""
        return f"{store.column_names.name(int(numbers[column]))} {relation}{note}"

    minimal = not search.undecided.any()
    counts = [
        printing.counted(len(part), noun) for part, noun in ((rows, "constraint"), (columns, "bound")) if len(part)
    ]
    lines = printing.shortened(len(rows), MOST_LINES, row_text, "... {} more")
    lines += printing.shortened(len(columns), MOST_LINES, bound_text, "... {} more")
    used = floors | caps
    used[problem.A[rows].indices] = True
    if len(snapshot.compiled.sums):
        for row in rows:
            used[snapshot.terms(row, written_out=True)[0]] = True
    semi = np.isin(np.arange(len(used)), snapshot.semis)
    for kind, chosen in (
        ("binary", search.binary),
        ("integer", problem.integer & ~search.binary & ~semi),
        ("semicontinuous, so zero or within its bounds", semi & ~problem.integer),
        ("semi-integer, so zero or whole and within its bounds", semi & problem.integer),
    ):
        if (used & chosen).any():
            lines.append(f"with {listing(numbers[used & chosen], store.column_names.name)} {kind}")
    if uses_objective:
        lines.append("with the argument of each piecewise function in the objective between its breakpoints")
    if minimal:
        ending = "Without any one of them, the rest can hold."
    else:
        repair = " Give it a longer time_limit." if time.monotonic() >= search.deadline else ""
        left = int(np.count_nonzero(search.undecided))
        ending = f"The set is not yet minimal: {left:,} of them may not be needed.{repair}"
    heading = f"Conflict in model {store.name!r}: {' and '.join(counts) or 'the objective'} cannot hold."
    return Conflict(
        [snapshot.constraint(row) for row in rows],
        [
            Bound(variable_at(store, number), "ub" if upper else "lb")
            for number, upper in zip(numbers[columns].tolist(), uppers.tolist(), strict=True)
        ],
        minimal,
        _text="\n".join([heading, *(f"  {line}" for line in lines), ending]),
    )
