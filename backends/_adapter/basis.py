"""Keeps the last optimal basis of a model, and fits it to the next problem. No solver's object outlives its solve."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from linform.backends._adapter.arrays import INFINITY
from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Memory
from linform.backends._support.basis import carry
from linform.transforms._forms import General
from linform.transforms._types import Codes, Floats, Integers


class Remembered(NamedTuple):
    columns: Codes
    rows: Codes
    column_keys: Integers
    row_keys: Integers


def on_finite_sides(codes: ArrayLike, lower: Floats, upper: Floats) -> Codes:
    """The codes, with each nonbasic one on a side that exists. Solvers name that of a one-sided row as they like."""
    given, below, above = np.asarray(codes), lower > -INFINITY, upper < INFINITY
    cases = [given == BASIC, above & ((given == AT_UPPER) | ~below), below]
    return np.select(cases, [BASIC, AT_UPPER, AT_LOWER], AT_ZERO).astype(np.int8)


def _keys(memory: Memory, lp: General) -> tuple[Integers, Integers]:
    columns, rows = memory.column_keys, memory.row_keys
    if columns is None or rows is None or (len(rows), len(columns)) != lp.A.shape:
        return np.arange(len(lp.c)), np.arange(len(lp.row_lb))
    return columns, rows


def remember(memory: Memory, lp: General, columns: Codes, rows: Codes) -> None:
    memory.state = Remembered(columns, rows, *_keys(memory, lp))


def recall(memory: Memory, lp: General) -> tuple[Codes, Codes] | None:
    """Codes for the columns and the rows, of which as many are basic as there are rows. They may be singular."""
    if not isinstance(last := memory.state, Remembered):
        return None
    column_keys, row_keys = _keys(memory, lp)
    columns = carry(last.columns, last.column_keys, column_keys, AT_LOWER)
    rows = carry(last.rows, last.row_keys, row_keys, BASIC)
    rows[(lp.row_lb <= -INFINITY) & (lp.row_ub >= INFINITY)] = BASIC
    basic, binding = np.flatnonzero(columns == BASIC), np.flatnonzero(rows != BASIC)
    columns[basic[len(binding) :]] = AT_LOWER
    rows[binding[len(basic) :]] = BASIC
    return on_finite_sides(columns, lp.lb, lp.ub), on_finite_sides(rows, lp.row_lb, lp.row_ub)
