"""Optimises objectives in turn. Each stage holds the earlier ones, by a row each, to what they may give up."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from linform.backends._contract import Status
from linform.backends._pipeline.loops.loop import Loop
from linform.backends._pipeline.loops.subject import Trial, Value, Variant
from linform.backends._pipeline.result import sentences

Solve: TypeAlias = Callable[[Variant, Trial | None], Trial]
# An optimum can owe its last digits to the tolerance of a row, and then nothing meets it again. So a stage that fails
# is tried with each earlier objective let go by these further shares of the size of its terms.
WIDENINGS = (1e-9, 1e-7, 1e-5)
FAILED = (Status.infeasible, Status.numerical_error)


class Ranked(NamedTuple):
    """The outcome of the whole, whose objective and bound are those of the first, and of each stage that was begun."""

    whole: Trial
    stages: tuple[Trial, ...] = ()


def solve_ranked(loop: Loop, solve: Solve) -> Ranked:
    """With one objective, that is one call of `solve`, and there are no stages."""
    count = len(loop.subject.objectives)
    if count == 1:
        return Ranked(solve(Variant(), None))
    stages: list[Trial] = []
    while len(stages) < count and (not stages or stages[-1].result.status is Status.optimal):
        if stages and (reason := loop.settings.stop()):
            return _whole(loop, stages, reason)
        before = loop.work()
        stage = _later_stage(loop, solve, stages) if stages else solve(Variant(), None)
        # A lazy row that cuts off an earlier optimum leaves that objective held to a value that it cannot have.
        stages = [*stages, stage.changed(**loop.work(before))] if all(map(loop.stands, stages)) else []
    return _whole(loop, stages, stages[-1].result.status)


def _later_stage(loop: Loop, solve: Solve, earlier: list[Trial]) -> Trial:
    for share in (0.0,) if loop.exact else (0.0, *WIDENINGS):
        limits = tuple(_limit(loop, earlier, rank, share) for rank in range(len(earlier)))
        stage = solve(Variant(limits), earlier[-1])
        if stage.result.status not in FAILED:
            note = f"To be solved, it let each objective before it give up a further {share:g} of the size of its terms"
            return stage.noted(note) if share else stage
        if not all(map(loop.stands, earlier)):
            break
    if stage.result.status is Status.numerical_error:
        return stage
    words = "The solver found no point, though the stage before has one. Give this objective a larger tolerance."
    return stage.ended(Status.numerical_error, words, _bound=-loop.sign(stage.variant) * math.inf)


def _limit(loop: Loop, stages: list[Trial], rank: int, share: float) -> Value:
    """The worst value that an objective's terms may have, which is never so tight as to exclude the last point."""
    subject = loop.subject
    objective, following = subject.objectives[rank : rank + 2]
    optimum, size = subject.terms(stages[rank], rank)
    constant, tolerance, absolute = (
        _like(optimum, number) for number in (objective.constant, following.tolerance, following.absolute)
    )
    sign = -1 if objective.maximize else 1
    given_up = tolerance * max(optimum + constant, -optimum - constant)
    worst = sign * optimum + max(absolute, given_up)
    worst = max(worst, sign * subject.terms(stages[-1], rank)[0])
    return sign * (worst + share * size if share else worst)


def _like(value: Value, number: float) -> Value:
    """Beside a Fraction, 0.1 means 1/10."""
    return Fraction(repr(float(number))) if isinstance(value, Fraction) else number


def _whole(loop: Loop, stages: list[Trial], status: Status) -> Ranked:
    subject, first, last = loop.subject, stages[0], stages[-1]
    if not first.result.feasible:
        return Ranked(first.changed(_ranked=True), (first,))
    rank, chosen = len(stages) - 1, last
    if rank and status not in (Status.optimal, Status.unbounded):
        sign = loop.sign(last.variant)
        if not last.result.feasible or sign * subject.terms(stages[-2], rank)[0] < sign * subject.terms(last, rank)[0]:
            chosen = stages[-2]
    terms = [subject.terms(chosen, each)[0] for each in range(len(subject.objectives))]
    values = [part + _like(part, each.constant) for part, each in zip(terms, subject.objectives, strict=True)]
    sign, value = loop.sign(first.variant), float(values[0])
    notes = [f"Objective {place}: {each.result.message}" for place, each in enumerate(stages, 1) if each.result.message]
    if status is not Status.optimal:
        settled = sum(each.result.status is Status.optimal for each in stages)
        notes.insert(0, f"The status is that of objective {settled + 1} of {len(values)}")
    whole = chosen.ended(
        status,
        sentences(*notes),
        _objective=value + 0.0,
        _objectives=tuple(float(each) + 0.0 for each in values),
        _bound=sign * min(sign * first.result._bound, sign * value),
        _ray=last.result._ray,
        _ranked=True,
    )
    if whole.result._exact is not None:
        whole = whole.changed(_exact=whole.result._exact | {"objective": values[0]})
    return Ranked(whole, tuple(stages))
