"""Options that speak of the objective. The user means their own, and a backend gets it negated or rescaled."""

import math
import numbers
from collections.abc import Mapping
from typing import Any

from linform.backends._contract import Answer, Settings, Status
from linform.transforms._forms import General

# A point this near a cutoff, relative to it, is not called worse: the difference may be round-off.
AT_CUTOFF = 1e-9


def in_solver_terms(
    options: Mapping[str, Any], settings: Settings, values: tuple[str, ...], distances: tuple[str, ...]
) -> dict[str, Any]:
    """The options, with those that are values of the objective, or distances between two, as the backend sees it.

    They are left out of a solve whose objective is not the user's. So is an infinite value, which means no limit.
    """
    translated = {}
    for name, value in options.items():
        if name in (*values, *distances) and isinstance(value, numbers.Real):
            if settings.objective_map is None or (name in values and math.isinf(value)):
                continue
            factor, shift = settings.objective_map
            value = factor * float(value) + shift if name in values else abs(factor) * float(value)
        translated[name] = value
    return translated


def beyond_cutoff(answer: Answer, lp: General, name: str, cutoff: float | None) -> Answer:
    """The answer of a solver that was told to discard all points worse than `cutoff`, and so knows nothing of them."""
    if cutoff is None:
        return answer
    if answer.status is Status.optimal and answer.x is not None and answer.duals is None:
        empty_handed = float(lp.c @ answer.x) + lp.offset > cutoff + AT_CUTOFF * max(1.0, abs(cutoff))
    else:
        empty_handed = answer.status is Status.infeasible and answer.farkas is None
    if empty_handed:
        answer.status, answer.bound = Status.interrupted, cutoff
        answer.message = f"The search ended with no point that is better than the option {name!r}."
    elif answer.bound is not None:
        answer.bound = min(answer.bound, cutoff)
    return answer
