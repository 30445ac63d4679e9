"""Rounds of exact cuts at the root. Floats choose the multipliers and the cuts to keep, and neither bears on truth."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from linform.backends._contract import BASIC
from linform.backends._exact.budget import ENGINE_WORK
from linform.backends._exact.integer.aggregation import Aggregation
from linform.backends._exact.integer.node import BRANCH
from linform.backends._exact.integer.relaxation import Relaxation
from linform.backends._exact.integer.rounding import LEAST_FRACTION, Rounding
from linform.backends._proof.rational_lp import Row

MOST_ROUNDS = 40
# The rounds end when this many together close less than this share of the gap that is left.
PATIENCE = 3
LEAST_PROGRESS = 0.02
# For each round: the most rows of the tableau that are tried, and the most cuts that are added.
MOST_TABLEAU_ROWS = 100
MOST_CUTS = 200
# A cut may have this many entries, and this share of the columns more.
LONGEST_CUT = 60
DENSEST_CUT = 0.1
# The least distance by which a cut must pass the point, and the largest cosine between two cuts of one round.
LEAST_EFFICACY = 1e-5
MOST_PARALLEL = 0.9
# A multiplier this small beside the largest is rounding error.
NOISE = 1e-11


def with_cuts(relaxation: Relaxation, work: float) -> Relaxation:
    """A relaxation with the same points of interest and a higher bound, found with about this much work."""
    budget, incumbent = relaxation.budget, relaxation.incumbent
    rows, end = relaxation.problem.listed_rows(), budget.spent + work
    height, columns = len(rows), relaxation.problem.columns
    objectives: list[float] = []
    while relaxation.node.relax() == BRANCH:
        budget.spend(relaxation.node.work() / ENGINE_WORK + relaxation.problem.matrix.floats.nnz * 3)
        incumbent.raise_bound_on_cost(relaxation.node.bound)
        objectives.append(relaxation.node.objective)
        finished = len(objectives) > MOST_ROUNDS or budget.spent > end or _stalled(objectives, incumbent.cutoff())
        cuts = [] if finished else _separated(relaxation, rows, height)
        basis = relaxation.basis()
        kept = (np.arange(len(basis)) < columns + height) | (basis != BASIC)
        rows = [*itertools.compress(rows, kept[columns:]), *cuts]
        relaxation = relaxation.with_rows(rows, np.append(basis[kept], np.full(len(cuts), BASIC, dtype=np.int8)))
        if not cuts:
            break
    return relaxation


def _stalled(objectives: list[float], cutoff: float) -> bool:
    if len(objectives) <= PATIENCE:
        return False
    gap = objectives[-1] - objectives[0] if cutoff == math.inf else cutoff - objectives[-1]
    return bool(objectives[-1] - objectives[-1 - PATIENCE] <= LEAST_PROGRESS * gap)


def _separated(relaxation: Relaxation, rows: list[Row], height: int) -> list[Row]:
    budget, x = relaxation.budget, relaxation.node.x_array
    rounding = Rounding(relaxation, rows)
    aggregation = Aggregation(rounding, relaxation.problem.matrix.floats, height, budget)
    budget.spend(20 * len(rounding.values))
    found = []
    for multipliers in itertools.chain(aggregation.multipliers(), _tableau_rows(relaxation)):
        budget.spend(3 * sum(len(rows[i].terms) for i in multipliers))
        cut = rounding.cut(multipliers)
        if cut is not None and len(cut.terms) <= LONGEST_CUT + DENSEST_CUT * len(x):
            index, value = np.array(list(cut.terms)), np.array(list(map(float, cut.terms.values())))
            norm = np.linalg.norm(value)
            if (efficacy := (float(cut.lower) - value @ x[index]) / norm) > LEAST_EFFICACY:
                found.append((efficacy / math.log2(1 + len(index)), index, value / norm, cut))
    chosen: list[Row] = []
    normals = np.zeros((len(x), min(len(found), MOST_CUTS)), dtype=np.float32)
    for _, index, normal, cut in sorted(found, key=lambda candidate: -candidate[0]):
        if len(chosen) < MOST_CUTS and (normal @ normals[index]).max() <= MOST_PARALLEL:
            normals[index, len(chosen)] = normal
            chosen.append(cut)
    return chosen


def _tableau_rows(relaxation: Relaxation) -> Iterator[dict[int, float]]:
    """The multipliers that give Gomory's cuts for the most fractional columns."""
    engine, problem, x = relaxation.engine, relaxation.problem, relaxation.node.x_array
    distances = np.where(problem.integer, np.abs(x - np.rint(x)), 0.0)
    basic = [(j, position) for position in range(problem.rows) if (j := engine.basic_variable(position)) < len(x)]
    candidates = sorted((-distances[j], position) for j, position in basic if distances[j] > LEAST_FRACTION)
    index, value = np.empty(problem.rows, dtype=np.int32), np.empty(problem.rows)
    for _, position in candidates[:MOST_TABLEAU_ROWS]:
        count = engine.inverse_row(position, index, value)
        sizes = np.abs(value[:count])
        if np.isfinite(sizes).all():
            kept = sizes > NOISE * sizes.max(initial=0.0)
            yield dict(zip(index[:count][kept].tolist(), value[:count][kept].tolist(), strict=True))
