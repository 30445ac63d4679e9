"""How the work of each method grows on the cube of Klee and Minty."""

from __future__ import annotations

import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from linform.backends import solve
from linform.plot._style import BLUE, GREEN, GREY, INK, ORANGE, PINK, PURPLE, RED, SKY
from linform.transforms._errors import InvalidValueError
from linform.transforms._forms import General

# Presolve is off, since it solves the cube without a pivot.
HIGHS, SIMPLEX = (
    {"backend": name, "options": {"presolve": off}} for name, off in (("highs", "off"), ("simplex", False))
)
METHODS: dict[str, tuple[dict[str, Any], str, str]] = {
    "textbook, Dantzig's rule": ({"backend": "textbook"}, RED, "o"),
    "textbook, Bland's rule": ({"backend": "textbook", "options": {"rule": "bland"}}, ORANGE, "o"),
    "textbook, ellipsoid": ({"backend": "textbook", "method": "ellipsoid"}, PURPLE, "o"),
    "textbook, Karmarkar": ({"backend": "textbook", "method": "interior-point"}, INK, "o"),
    "simplex, primal": (SIMPLEX | {"method": "primal"}, BLUE, "s"),
    "simplex, dual": (SIMPLEX | {"method": "dual"}, SKY, "x"),
    "HiGHS, primal": (HIGHS | {"method": "primal"}, GREEN, "^"),
    "HiGHS, dual": (HIGHS | {"method": "dual"}, GREY, "+"),
    "HiGHS, interior point": (HIGHS | {"method": "interior-point"}, PINK, "D"),
}
LARGEST = 20
# A solve that takes less than SHORT_SECONDS is timed REPEATS times more.
SHORT_SECONDS = 0.1
REPEATS = 4


def klee_minty(sizes: Iterable[int] = range(2, 11), *, time_limit: float | None = 10) -> Figure:
    """Solves the Klee-Minty cube of each dimension by every method, and draws the steps and the time against it.

    Presolve is off. A method's line ends where a solve takes over `time_limit` seconds. It returns the `Figure`.
    """
    from matplotlib import pyplot

    dimensions = list(sizes) if isinstance(sizes, Iterable) else []
    if not dimensions or not all(isinstance(n, numbers.Integral) and 1 <= int(n) <= LARGEST for n in dimensions):
        raise InvalidValueError(f"sizes is {sizes!r}. Give whole numbers from 1 to {LARGEST}, as in range(2, 11).")
    measured = {label: _measure(sorted(dimensions), time_limit, route) for label, (route, _, _) in METHODS.items()}
    figure, (pivots, times) = pyplot.subplots(1, 2, figsize=(9.5, 3.8), layout="constrained")
    for label, (_, colour, marker) in METHODS.items():
        solved, iterations, seconds = np.reshape(measured[label], (-1, 3)).T
        pivots.plot(solved, iterations, color=colour, marker=marker, markersize=5, label=label)
        times.plot(solved, seconds, color=colour, marker=marker, markersize=5)
    for ax, label in ((pivots, "pivots or iterations"), (times, "seconds")):
        ax.set(xlabel="dimension n", ylabel=label, yscale="log", xticks=dimensions)
        ax.grid(axis="y", alpha=0.3)
        ax.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False, fontsize="small")
    figure.suptitle("The Klee-Minty cube")
    return figure


def _measure(dimensions: list[int], time_limit: float | None, route: dict[str, Any]) -> list[tuple[int, int, float]]:
    points: list[tuple[int, int, float]] = []
    for n in dimensions:
        result = solve(_cube(n), time_limit=time_limit, **route)
        if result.status == "interrupted":
            raise KeyboardInterrupt
        if result.status != "optimal":
            break
        # A short time is mostly noise, and the first includes importing the backend, so the best of several counts.
        repeats = REPEATS if result.seconds < SHORT_SECONDS else 0 if points else 1
        seconds = min([result.seconds, *(solve(_cube(n), **route).seconds for _ in range(repeats))])
        points.append((n, result.iterations, seconds))
    return points


def _cube(n: int) -> General:
    i, j = np.indices((n, n))
    matrix = np.tril(2.0 ** (i - j + 1), -1) + np.eye(n)
    return General(2.0 ** np.arange(n)[::-1], matrix, row_ub=5.0 ** np.arange(1, n + 1), lb=0, maximize=True)
