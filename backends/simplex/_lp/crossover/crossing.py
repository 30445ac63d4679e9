"""Gives an engine the basis that belongs to an optimal pair of its problem."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from linform.backends.simplex._lp.crossover import parameters
from linform.backends.simplex._lp.crossover.pushes import Pushes, engine_scales
from linform.backends.simplex._lp.crossover.start import first_basis
from linform.backends.simplex._revised.engine import Engine
from linform.transforms._forms import General
from linform.transforms._types import Floats


class Pair(NamedTuple):
    """A point and its duals. The weights, of columns and then rows, are distances from a bound over multipliers."""

    x: Floats
    duals: Floats
    weights: Floats


def cross_over(engine: Engine, lp: General, pair: Pair, stop: Callable[[], object], iteration_limit: int) -> Pushes:
    """The basis is optimal if the pair is accurate and no limit is reached. The engine can always start from it."""
    engine.watch(stop)
    pushes, scales = Pushes(engine), engine_scales(engine)
    values = np.append(pair.x, lp.A @ pair.x) / scales
    reduced_costs = np.append(lp.c - pair.duals @ lp.A, pair.duals) * scales
    pushes.load(values, reduced_costs, pair.weights)
    engine.set_basis(*first_basis(lp.A, np.abs(scales), pair.weights, stop))
    pushes.run(np.argsort(-pair.weights, kind="stable").astype(np.int32), iteration_limit)
    return pushes


def weighed(engine: Engine, lp: General, x: Floats, duals: Floats) -> Pair:
    """A pair that is complementary already. A variable at a bound with no reduced cost weighs about 1."""
    scales = np.abs(engine_scales(engine))
    values, lower, upper = np.append(x, lp.A @ x), np.append(lp.lb, lp.row_lb), np.append(lp.ub, lp.row_ub)
    distances = np.maximum(np.minimum(values - lower, upper - values), 0.0) / scales
    multipliers = np.abs(np.append(lp.c - duals @ lp.A, duals)) * scales
    noise = parameters.NOISE
    return Pair(x, duals, (distances + noise) * (lower < upper) / np.maximum(multipliers, noise))
