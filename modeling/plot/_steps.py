"""The steps of a `textbook` solve in two variables: pivots, shrinking ellipses, or a path through the interior."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from linform._display import printing
from linform._results.solution import Solution
from linform.backends.textbook import Ellipsoid, InteriorPoint, Pivot
from linform.plot._polygon import window_around
from linform.plot._style import INK, PURPLE
from linform.transforms._types import Floats

# The ellipses drawn reach between these multiples of the region's width or height from their centres. Larger ones would
# dwarf the region, and smaller ones only blacken the optimum.
LEAST_REACH, MOST_REACH = 0.04, 1.5
# More ellipses than this hide one another, so only every second or third is drawn.
MOST_ELLIPSES = 10
ANGLES = np.linspace(0, 2 * np.pi, 181)
CIRCLE = np.array([np.cos(ANGLES), np.sin(ANGLES)])


class Steps:
    """The steps that can be drawn, and `path`: their points and then the one where the solve ended."""

    def __init__(self, solution: Solution | None, half_planes: Floats) -> None:
        self.steps, self.path = _steps_of(solution)
        self.kind = type(self.steps[0]) if self.steps else Pivot
        self.phases = [step.phase for step in self.steps]
        self.outlines: dict[int, Floats] = {}
        shown = self.path
        if self.kind is InteriorPoint:
            # Phase 1 roams the whole box.
            shown = self.path[np.equal([*self.phases, 2], 2)]
        elif self.kind is Ellipsoid:
            self.outlines = _outlines(self.steps, window_around(half_planes, self.path[-1:]))
            shown = np.vstack([self.path[-1:], *self.outlines.values()])
        self.window = window_around(half_planes, shown)

    def draw(self, ax: Axes) -> None:
        if self.kind is Ellipsoid:
            _draw_ellipses(ax, self.path, self.outlines, self.phases.count(2))
        elif self.kind is InteriorPoint:
            _draw_interior_path(ax, self.path[:-1], self.phases)
        elif self.steps:
            _draw_pivots(ax, self.path, self.phases)


def _steps_of(solution: Solution | None) -> tuple[list[Any], Floats]:
    if solution is None:
        return [], np.empty((0, 2))
    x, trace = solution._result._x, solution._result._trace
    end = getattr(trace, "_end", ())
    # Through the standard form the steps are in other variables.
    if not end or len(end[2]) != 2 or (x is not None and not np.allclose(np.array(end[2], dtype=np.float64), x)):
        return [], np.reshape([] if x is None else x, (-1, 2))
    steps = [step for step in trace if isinstance(step, Pivot) or step.attempt == trace[-1].attempt]
    points = [step.vertex if isinstance(step, Pivot) else step.point[:2] for step in steps]
    return steps, np.array([*points, end[2]], dtype=np.float64)


def _outlines(steps: list[Ellipsoid], window: Floats) -> dict[int, Floats]:
    """The ellipses worth drawing, by their places among the steps. Those of phase 1 have a third dimension."""
    matrices = np.array([step.matrix for step in steps if step.phase == 2])
    reach = (np.linalg.norm(matrices, axis=2) / (window[1] - window[0])).max(axis=1)
    places = np.flatnonzero((reach >= LEAST_REACH) & (reach <= MOST_REACH)).tolist() or range(len(reach))
    stride = math.ceil(len(places) / MOST_ELLIPSES)
    return {place: (matrices[place] @ CIRCLE).T + steps[place].point for place in places[::stride]}


def _draw_pivots(ax: Axes, path: Floats, phases: list[int]) -> None:
    for phase, start, end in zip(phases, path, path[1:], strict=False):
        if (start != end).any():
            style = {"arrowstyle": "-|>", "color": INK, "linewidth": 2 if phase == 2 else 1, "shrinkA": 0, "shrinkB": 6}
            ax.annotate("", tuple(end), tuple(start), arrowprops=style | {"mutation_scale": 16}, zorder=5)
    ax.plot(*path.T, "o", color=INK, markersize=5, zorder=5)
    for phase in sorted(set(phases)):
        label = printing.counted(phases.count(phase), "pivot") + (f" in phase {phase}" if 1 in phases else "")
        ax.plot([], [], color=INK, linewidth=phase, label=label)


def _draw_interior_path(ax: Axes, path: Floats, phases: list[int]) -> None:
    for phase in sorted(set(phases)):
        points = path[np.equal(phases, phase)]
        label = f"{printing.counted(len(points), 'point')} in phase {phase}"
        line, face = ("o-", INK) if phase == 2 else ("o--", "white")
        ax.plot(*points.T, line, color=INK, markerfacecolor=face, linewidth=phase, markersize=5, zorder=5, label=label)


def _draw_ellipses(ax: Axes, path: Floats, outlines: dict[int, Floats], count: int) -> None:
    """From light to dark, each with its centre."""
    for (place, outline), shade in zip(outlines.items(), np.linspace(0.35, 1, len(outlines)), strict=True):
        ax.plot(*outline.T, color=PURPLE, alpha=shade, linewidth=1.1, zorder=4, gid="ellipse")
        ax.plot(*path[place], "o", color=PURPLE, alpha=shade, markersize=3.5, zorder=5)
    label = f"{len(outlines)} of {printing.counted(count, 'ellipse')}"
    ax.plot([], [], "o-", color=PURPLE, linewidth=1.1, markersize=3.5, label=label)
