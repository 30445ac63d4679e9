"""Which numbers of a solution are only round-off. Tables and reports give those as 0."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from linform.transforms._types import Floats

if TYPE_CHECKING:
    from linform._results.solution import Solution

# A number this small beside the largest of its kind is round-off.
ROUND_OFF = 1e-12
# No number above this is, so that one huge value or cost cannot hide the true small ones.
MOST_ROUND_OFF = 1e-9
# The computed columns, by what they are measured in. The model's own numbers, such as costs and sides, are exact.
AMOUNTS = ("value", "activity", "slack", "rhs_low", "rhs_high")
PRICES = ("reduced_cost", "dual", "cost_low", "cost_high")


def without_round_off(solution: Solution, columns: dict[str, Floats]) -> dict[str, Floats]:
    result = solution._result
    noise = dict.fromkeys(AMOUNTS, _noise(result.x)) | dict.fromkeys(PRICES, _noise(solution._compiled.lp.c))
    return {title: np.where(np.abs(cells) <= noise.get(title, 0.0), 0.0, cells) for title, cells in columns.items()}


def _noise(numbers: Floats) -> float:
    return min(ROUND_OFF * float(np.abs(numbers).max(initial=0.0)), MOST_ROUND_OFF)
