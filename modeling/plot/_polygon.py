"""The part of a window that lies within half-planes. Each half-plane is a row (a₀, a₁, b), for a₀x + a₁y ≤ b."""

import numpy as np

from linform.transforms._types import Floats

# Lengths that differ by this share are equal: far above round-off, and far below a pixel.
ROUND_OFF = 1e-9
# A vertex this many times farther from the origin than every line counts as lying at infinity.
FAR = 1e4


def clipped(window: Floats, half_planes: Floats) -> Floats:
    """The corners, in order, by the method of Sutherland and Hodgman. A window is its lowest and its highest corner."""
    (left, bottom), (right, top) = window
    corners = np.array([[left, bottom], [right, bottom], [right, top], [left, top]])
    for *normal, side in half_planes:
        excess = corners @ normal - side
        # The two half-planes of an equation must leave its line.
        excess[np.abs(excess) <= ROUND_OFF * (np.abs(corners) @ np.abs(normal) + abs(side))] = 0.0
        kept = []
        for corner, following, here, there in zip(
            corners, np.roll(corners, -1, axis=0), excess, np.roll(excess, -1), strict=True
        ):
            if here <= 0:
                kept.append(corner)
            if here * there < 0:
                kept.append(corner + (following - corner) * here / (here - there))
        corners = np.reshape(kept, (-1, 2))
    return corners


def window_around(half_planes: Floats, points: Floats) -> Floats:
    """Holds the points and the region's vertices, with a margin that is wider where the region goes on for ever."""
    normals, sides = half_planes[:, :2], half_planes[:, 2]
    feet = normals * (sides / (normals**2).sum(axis=1))[:, None]
    far = FAR * (np.abs(feet).max(initial=0.0) or 1.0)
    corners = clipped(np.array([[-far, -far], [far, far]]), half_planes)
    vertices = corners[(np.abs(corners) < 0.99 * far).all(axis=1)]
    shown = np.vstack([points, vertices if len(vertices) else np.vstack([feet, np.zeros(2)])])
    low, high = shown.min(axis=0), shown.max(axis=0)
    span = high - low
    span[span <= ROUND_OFF * np.abs(high)] = (
        span.max() if span.max() > ROUND_OFF * far else max(np.abs(high).max(), 1.0)
    )
    outside = corners if len(corners) else np.array([low - span, high + span])
    below, above = (outside < low - span / 2).any(axis=0), (outside > high + span / 2).any(axis=0)
    return np.array([low - np.where(below, 0.5, 0.1) * span, high + np.where(above, 0.5, 0.15) * span])
