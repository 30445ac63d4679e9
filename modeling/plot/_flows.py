"""A network of flows, in layers from its sources to its sinks."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable
from statistics import fmean
from typing import Any

from matplotlib.axes import Axes

from linform._algebra import messages, real_numbers
from linform.plot._style import BLUE, GREEN, GREY, INK, ORANGE, PINK, SKY, axes_for, literal
from linform.transforms._errors import InvalidTypeError

COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY)
MOST_LABELS = 40
# A flow below this share of the largest is a solver's round-off, and its route is unused.
NEGLIGIBLE_FLOW = 1e-9
Routes = dict[tuple[Hashable, Hashable], float]


def flow_network(flows: Any, *, ax: Axes | None = None) -> Axes:
    """Draws each route as wide as its flow, and dotted if it is unused.

    `flows` gives a number for each (source, target): the solution `s[ship]` of labelled variables, a dict, or a Series.
    It draws on `ax`, or else on a new figure, and returns the `Axes`.
    """
    routes = _checked(flows)
    largest = max(map(abs, routes.values()))
    used = {route: amount for route, amount in routes.items() if abs(amount) > NEGLIGIBLE_FLOW * largest}
    layers = _layers(routes, used)
    places = {
        node: (depth, 1 - (rank + 0.5) / len(layer))
        for depth, layer in enumerate(layers)
        for rank, node in enumerate(layer)
    }
    ax = axes_for(ax, 3.5 + 1.75 * len(layers), min(1.0 + 0.55 * max(4, *map(len, layers)), 12))
    sources = list(dict.fromkeys(source for source, _ in routes))
    for (source, target), amount in routes.items():
        (x0, y0), (x1, y1) = places[source], places[target]
        if (source, target) not in used:
            ax.plot([x0, x1], [y0, y1], ":", color=GREY, linewidth=1, zorder=1)
            continue
        colour, width = COLOURS[sources.index(source) % len(COLOURS)], 1 + 11 * abs(amount) / largest
        ax.plot([x0, x1], [y0, y1], color=colour, alpha=0.75, linewidth=width, solid_capstyle="butt", zorder=2)
        if len(used) <= MOST_LABELS:
            box = {"boxstyle": "round,pad=0.2", "facecolor": "white", "edgecolor": colour}
            text = f"{amount:.5g}" if x1 > x0 else f"{amount:.5g} to {literal(target)}"
            ax.text(x0 + 0.78 * (x1 - x0), y0 + 0.78 * (y1 - y0), text, ha="center", va="center", size=8, bbox=box)
    for node, (x, y) in places.items():
        total = max(sum(amount for route, amount in used.items() if route[end] == node) for end in (0, 1))
        ax.plot(x, y, "o", color="white", markeredgecolor=INK, markeredgewidth=1.5, markersize=15, zorder=4)
        side = "right" if x == 0 else "left" if x == len(layers) - 1 else "center"
        offset = {"right": (-13, 0), "left": (13, 0), "center": (0, 24)}[side]
        ax.annotate(f"{literal(node)}\n{total:.5g}", (x, y), offset, textcoords="offset points", ha=side, va="center")
    ax.set(xlim=(-0.1, len(layers) - 0.9), ylim=(0, 1))
    ax.set_axis_off()
    return ax


def _checked(flows: Any) -> Routes:
    rule = "flow_network takes a finite number for each (source, target), such as s[ship]"
    routes: Routes = {}
    for route, given in flows.items() if hasattr(flows, "items") else ():
        amount = real_numbers.as_float(given)
        if not (isinstance(route, tuple) and len(route) == 2 and amount is not None and math.isfinite(amount)):
            raise InvalidTypeError(f"{rule}, but it has {messages.brief(given)} for {messages.brief(route)}.")
        routes[route] = amount
    if not routes:
        raise InvalidTypeError(f"{rule}, not {messages.brief(flows)}.")
    return routes


def _layers(routes: Routes, used: Routes) -> list[list[Hashable]]:
    """Each node goes one layer past all that lead to it, and near those that supply it, so that few routes cross."""
    before: dict[Hashable, list[Hashable]] = defaultdict(list)
    for source, target in routes:
        before[target].append(source)
    waiting = list(dict.fromkeys(node for route in routes for node in route))
    heights: dict[Hashable, float] = {}
    layers = []

    def height(node: Hashable) -> float:
        placed = [source for source in before[node] if source in heights]
        suppliers = [source for source in placed if (source, node) in used] or placed
        return fmean(heights[source] for source in suppliers) if suppliers else 0.0

    while waiting:
        # In a cycle no node is ready, and the first one goes ahead.
        ready = [node for node in waiting if all(source in heights for source in before[node])] or waiting[:1]
        layers.append(sorted(ready, key=height))
        heights |= {node: (rank + 0.5) / len(ready) for rank, node in enumerate(layers[-1])}
        waiting = [node for node in waiting if node not in heights]
    return layers
