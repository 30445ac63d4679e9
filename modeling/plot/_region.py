"""The feasible region of a model in two variables."""

from __future__ import annotations

import itertools
import math

import numpy as np
from matplotlib.axes import Axes

from linform._algebra import messages
from linform._display import printing
from linform._model.model import Model
from linform._results.snapshot import Snapshot
from linform._results.solution import Solution
from linform.plot._polygon import ROUND_OFF, clipped
from linform.plot._steps import Steps
from linform.plot._style import BLUE, GREEN, GREY, INK, ORANGE, PINK, PURPLE, RED, SKY, axes_for, literal
from linform.transforms._errors import InvalidTypeError, InvalidValueError
from linform.transforms._forms import General
from linform.transforms._types import Floats

COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, "#7F6000", PURPLE)
MOST_LATTICE_POINTS = 2500


def feasible_region(source: Model | Solution, *, ax: Axes | None = None) -> Axes:
    """Draws the constraints, the feasible region and the objective's level lines of a linear model in two variables.

    Given a solution, it draws the model as it was solved and marks the point; if the backend was "textbook", it draws
    the method's steps too: the pivots, the shrinking ellipses, or the path through the interior. If both variables are
    integer, the feasible points are dots.
    It draws on `ax`, or else on a new figure, and returns the `Axes`.
    """
    if not isinstance(source, Model | Solution):
        raise InvalidTypeError(f"feasible_region takes a model or a solution, not {messages.brief(source)}.")
    solution = source if isinstance(source, Solution) else None
    if isinstance(source, Model):
        snapshot = Snapshot(source._store, source._compile())
    else:
        # Of ranked objectives the first is drawn, since the solution's objective is that one.
        snapshot = source.stages[0]._snapshot
    lp, title = snapshot.compiled.lp, snapshot.store.name
    if len(snapshot.semis):
        raise InvalidValueError(f"feasible_region draws one polygon, but {title!r} has semicontinuous variables.")
    if snapshot.compiled.written is not None or len(lp.c) != 2:
        found = printing.counted(len(lp.c), "variable") if snapshot.compiled.written is None else "functions or ratios"
        raise InvalidValueError(f"feasible_region draws a linear model in two variables, but {title!r} has {found}.")
    half_planes, owners = _half_planes(lp)
    steps = Steps(solution, half_planes)
    window = steps.window
    impossible = np.diff(lp.A.indptr) == 0
    impossible &= (lp.row_lb > 0) | (lp.row_ub < 0)
    corners = np.empty((0, 2)) if impossible.any() else clipped(window, half_planes)

    ax = axes_for(ax, 7.5, 4.6)
    ax.fill(*corners.T, color=SKY, alpha=0.3, linewidth=0, zorder=1)
    _draw_lines(ax, snapshot, half_planes, owners)
    if lp.c.any():
        _draw_objective(ax, snapshot, window, solution.objective if solution and solution.feasible else None)
    if lp.integer.all() and len(corners):
        _draw_lattice(ax, window, half_planes)
    steps.draw(ax)
    if solution is not None and solution.feasible:
        x, y = steps.path[-1]
        label = f"{'optimum' if solution.status == 'optimal' else 'point'} ({x:.4g}, {y:.4g})"
        ax.plot(x, y, "*", color=RED, markeredgecolor="white", markersize=19, zorder=6, label=label)
    if solution is not None:
        title += f": {solution.status}" + (
            f", objective {solution.objective:.7g}" if solution.status == "optimal" else ""
        )
    ax.set(xlim=window[:, 0], ylim=window[:, 1], title=literal(title))
    ax.set(xlabel=literal(snapshot.names.column(0)), ylabel=literal(snapshot.names.column(1)))
    ax.spines[["top", "right"]].set_visible(False)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, fontsize="small")
    return ax


def _half_planes(lp: General) -> tuple[Floats, list[int]]:
    """Each finite side as a half-plane, and its row; the bounds are the two rows past the last."""
    normals = np.vstack([lp.A.toarray(), np.eye(2)])
    caps = np.column_stack([normals, np.append(lp.row_ub, lp.ub)])
    floors = -np.column_stack([normals, np.append(lp.row_lb, lp.lb)])
    planes = np.vstack([caps, floors])
    kept = np.flatnonzero(np.isfinite(planes[:, 2]) & planes[:, :2].any(axis=1))
    return planes[kept], (kept % len(normals)).tolist()


def _draw_lines(ax: Axes, snapshot: Snapshot, half_planes: Floats, owners: list[int]) -> None:
    height, labelled = len(snapshot.compiled.rows), set()
    for owner, (a, b, side) in sorted(zip(owners, half_planes.tolist(), strict=True)):
        foot = np.array([a, b]) * side / (a * a + b * b)
        named = owner < height <= len(COLOURS)
        label = literal(snapshot.algebra(owner)) if named and owner not in labelled else None
        colour, slope = COLOURS[owner] if named else GREY, -a / b if b else math.inf
        ax.axline(tuple(foot), slope=slope, color=colour, linewidth=1.6 if named else 1.0, label=label, zorder=2)
        labelled.add(owner)


def _draw_objective(ax: Axes, snapshot: Snapshot, window: Floats, value: float | None) -> None:
    lp = snapshot.compiled.lp
    xs, ys = np.meshgrid(*window.T)
    heights = lp.c[0] * xs + lp.c[1] * ys + lp.offset
    lines = ax.contour(xs, ys, heights, levels=7, colors=GREY, linestyles="dotted", linewidths=0.9, zorder=1.5)
    # Each label goes near the upper end of its line, out of the way of the region.
    paths = [np.asarray(path.vertices).tolist() for path in lines.get_paths() if len(path) > 1]
    ends = [sorted(path, key=lambda end: end[::-1]) for path in paths]
    places = [0.06 * np.array(low) + 0.94 * np.array(high) for low, *_, high in ends if low != high]
    ax.clabel(lines, fontsize="x-small", fmt="%g", manual=places)
    if value is not None:
        ax.contour(xs, ys, heights, levels=[value], colors=RED, linestyles="dashed", linewidths=1.0, zorder=1.5)
    objective = printing.expression(snapshot.store, snapshot.numbers[lp.c != 0], lp.c[lp.c != 0], lp.offset)
    ax.plot([], [], ":", color=GREY, label=literal(f"{'maximize' if lp.maximize else 'minimize'} {objective}"))


def _draw_lattice(ax: Axes, window: Floats, half_planes: Floats) -> None:
    if np.prod(window[1] - window[0] + 1) <= MOST_LATTICE_POINTS:
        ranges = [range(math.ceil(low), math.floor(high) + 1) for low, high in window.T]
        points = np.reshape(list(itertools.product(*ranges)), (-1, 2))
        inside = (points @ half_planes[:, :2].T <= half_planes[:, 2] + ROUND_OFF).all(axis=1)
        ax.plot(*points[inside].T, "o", color=INK, markersize=3.5, zorder=3, label="integer points")
