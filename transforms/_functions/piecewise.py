"""h = the piecewise-linear function through (x₀, y₀), …, (xₖ, yₖ), at e, which is held within [x₀, xₖ].

A convex function is the maximum of its lines, so h ≥ f is one row a line; likewise h ≤ f for a concave one. Any other
use fills the segments in order: e = x₀ + Σ δᵢΔxᵢ and h = y₀ + Σ δᵢΔyᵢ, with binaries δᵢ₊₁ ≤ zᵢ ≤ δᵢ. That needs no
big-M, and its relaxation is the convex hull of the graph.
"""

from __future__ import annotations

from itertools import pairwise
from math import inf

from linform.transforms._functions.emitter import NOT_OVER, NOT_UNDER, Emitter

# Points on one line give slopes that differ, as floats, by up to this share, which is no bend.
ROUND_OFF = 1e-12


def rewrite(out: Emitter, column: int, arguments: range, needs: int) -> None:
    argument = arguments[0]
    points = [out.table.constant[position] for position in arguments[1:]]
    xs, ys = points[: len(points) // 2], points[len(points) // 2 :]
    slopes = [(y1 - y0) / (x1 - x0) for (x0, x1), (y0, y1) in zip(pairwise(xs), pairwise(ys), strict=True)]
    margin = ROUND_OFF if isinstance(xs[0], float) else 0
    bends = [after - before for before, after in pairwise(slopes) if abs(after - before) > margin * abs(before)]
    if (needs & NOT_UNDER and min(bends, default=0) < 0) or (needs & NOT_OVER and max(bends, default=0) > 0):
        _fill_segments(out, column, argument, xs, ys)
        return
    out.require(argument, 1.0, 0)
    # A side that the bounds already imply gets no row, which would take part of their reduced cost.
    lower = xs[0] if out.least(argument) < xs[0] else -inf
    upper = xs[-1] if out.greatest(argument) > xs[-1] else inf
    if (lower, upper) != (-inf, inf):
        out.open(lower, upper)
        out.argument(argument, 1.0)
        out.close()
    for x, y, slope in zip(xs, ys, slopes if bends else slopes[:1], strict=False):
        intercept = y - slope * x
        out.open(intercept if needs & NOT_UNDER else -inf, intercept if needs & NOT_OVER else inf)
        out.term(column, 1.0)
        out.argument(argument, -slope)
        out.close()


def _fill_segments(out: Emitter, column: int, argument: int, xs: list[float], ys: list[float]) -> None:
    shares = [out.new_column(False) for _ in xs[1:]]
    for points in (xs, ys):
        out.open(points[0], points[0])
        if points is xs:
            out.argument(argument, 1.0)
        else:
            out.term(column, 1.0)
        for share, (before, after) in zip(shares, pairwise(points), strict=True):
            out.term(share, before - after)
        out.close()
    for earlier, later in pairwise(shares):
        full = out.new_column(True)
        for smaller, larger in ((later, full), (full, earlier)):
            out.open(-inf, 0.0)
            out.term(smaller, 1.0)
            out.term(larger, -1.0)
            out.close()
