"""Branch and bound on discrete structure, around whole checked solves of plain problems.

It needs no big-M and so allows no trickle flow, and it settles a problem whose relaxation is unbounded. It is
also slow, so it is the last way that is tried.
"""

import math
from dataclasses import replace

from linform.backends._contract import Status
from linform.backends._pipeline.attempts import Attempts
from linform.backends._pipeline.calling import Job
from linform.backends._pipeline.checked_answer import CheckedAnswer, better, within_gap
from linform.backends._proof.discrete import check_discrete
from linform.backends._proof.inspector import Inspector
from linform.backends._proof.points import Point
from linform.transforms._discrete.choices import branches
from linform.transforms._forms import General
from linform.transforms._rewrites.fix_columns import remove_fixed_columns
from linform.transforms._rewrites.integer_bounds import round_integer_bounds, round_whole_rows


def branch(job: Job, inspector: Inspector, best: Point | None) -> CheckedAnswer:
    """Searches depth first. `best` is a point that is known already."""
    lp, gap, unit = inspector.lp, job.settings.gap, inspector.cost_unit
    # The open nodes with their bounds, and the least bound of the closed ones.
    nodes, floor = [(-math.inf, lp)], math.inf

    def is_closed(bound: float) -> bool:
        return best is not None and within_gap(best.objective, bound, gap, unit)

    while nodes:
        bound, node = nodes.pop()
        if not is_closed(bound):
            reason = job.settings.stop()
            outcome = CheckedAnswer(reason) if reason else _relaxation(job, node)
            if outcome.status is Status.infeasible:
                continue
            bound, point = max(bound, outcome.bound), outcome.point
            checked = point and check_discrete(lp, point.x)
            if isinstance(checked, Point):
                best = better(best, checked)
            if outcome.status is not Status.optimal or not is_closed(bound):
                solved = outcome.status in (Status.optimal, Status.unbounded)
                if solved and point and (children := branches(node, point.x, outcome.ray)):
                    nodes += [(bound, child) for child in children]
                    continue
                if outcome.ray is not None and isinstance(checked, Point):
                    return CheckedAnswer(Status.unbounded, outcome.message, checked, ray=outcome.ray)
                bound = min([floor, bound, *(each for each, _ in nodes)])
                if solved:
                    words = "Branching ended at a point that fails the check. Choose units that are closer to 1."
                    return CheckedAnswer(Status.numerical_error, words, best, bound=bound)
                return CheckedAnswer(outcome.status, outcome.message, best, bound=bound)
        floor = min(floor, bound)
    if best is None:
        return CheckedAnswer(Status.infeasible, "Branching on the discrete choices left no feasible one.")
    return CheckedAnswer(Status.optimal, point=best, bound=floor)


def _relaxation(job: Job, node: General) -> CheckedAnswer:
    """The node without its structure. A column that is fixed becomes a constant, which cannot stray."""
    plain = round_integer_bounds(node._replaced(_discrete=None))
    rest = remove_fixed_columns(round_whole_rows(plain))
    outcome, way_back = Attempts(job, Inspector(rest)).decide(), rest._way_back(plain)
    job.nodes += 1
    if outcome.point is not None:
        outcome.point = replace(outcome.point, x=way_back.recover_point(outcome.point.x))
    if outcome.ray is not None:
        outcome.ray = way_back.recover_ray(outcome.ray)
    return outcome
