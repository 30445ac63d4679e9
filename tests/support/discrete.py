"""Seeded tiny models with sets, semicontinuous variables and implications, and their optima by enumeration.

The enumeration uses no solver. An optimum lies where as many planes meet as there are variables, so it tries every such
point against the constraints as they are defined.
"""

import functools
import itertools
import math
import random
from dataclasses import dataclass, field

import numpy as np

import linform as lf

# A missing bound is tried at both of these. The model is unbounded if that changes the optimum.
NEAR, FAR = 1e4, 2e4
TOLERANCE = 1e-7


@dataclass
class Tiny:
    kinds: list
    lower: list
    upper: list
    cost: np.ndarray
    maximize: bool
    # Each is (coefficients, lower, upper); an implication has its binary and that one's value before those.
    rows: list = field(default_factory=list)
    implications: list = field(default_factory=list)
    # Each is (order, members, weights).
    sets: list = field(default_factory=list)
    # The objective also has factor·|coefficients·x + constant|.
    kink: tuple | None = None

    def model(self):
        m = lf.Model()
        x = [m.variable(f"x{j}", *each) for j, each in enumerate(zip(self.lower, self.upper, self.kinds, strict=True))]

        def dot(coefficients):
            return lf.sum(float(a) * v for a, v in zip(coefficients, x, strict=True))

        for order, members, weights in self.sets:
            m.add((lf.sos1 if order == 1 else lf.sos2)([x[j] for j in members], weights=weights))
        for a, lower, upper in self.rows:
            m.add(lf.between(lower, dot(a), upper))
        for binary, value, a, lower, upper in self.implications:
            m.add(lf.implies(x[binary] if value else 1 - x[binary], lf.between(lower, dot(a), upper)))
        objective = dot(self.cost) + (self.kink[0] * abs(dot(self.kink[1]) + self.kink[2]) if self.kink else 0)
        (m.maximize if self.maximize else m.minimize)(objective)
        return m, x

    def holds(self, points, tolerance=TOLERANCE):
        """Which of the points, one a row, are feasible."""

        def within(values, lower, upper):
            return (values >= lower - tolerance) & (values <= upper + tolerance)

        met, zero = np.ones(len(points), dtype=bool), np.abs(points) <= tolerance
        for j, kind in enumerate(self.kinds):
            met &= within(points[:, j], self.lower[j], self.upper[j]) | (zero[:, j] & kind.startswith("semi"))
            met &= kind.endswith("continuous") | (points[:, j] == np.rint(points[:, j]))
        for a, lower, upper in self.rows:
            met &= within(points @ a, lower, upper)
        for binary, value, a, lower, upper in self.implications:
            met &= (points[:, binary] != value) | within(points @ a, lower, upper)
        for order, members, weights in self.sets:
            ranked = [member for _, member in sorted(zip(weights, members, strict=True))]
            for (i, first), (k, second) in itertools.combinations(enumerate(ranked), 2):
                met &= zero[:, first] | zero[:, second] | (k - i < order)
        return met

    def values(self, points):
        return points @ self.cost + (self.kink[0] * np.abs(points @ self.kink[1] + self.kink[2]) if self.kink else 0)

    def optimum(self):
        """The status, and the objective if there is one."""
        near = self._best(NEAR)
        if near is None:
            return "infeasible", None
        bounded = np.isfinite([self.lower, self.upper]).all() or abs(near - self._best(FAR)) < 1e-6
        return ("optimal", near) if bounded else ("unbounded", None)

    def _best(self, box):
        sided = [*self.rows, *(each[2:] for each in self.implications)]
        planes = [(a, side) for a, *sides in sided for side in set(sides) if math.isfinite(side)]
        planes += [(self.kink[1], -self.kink[2])] if self.kink else []
        continuous = [j for j, kind in enumerate(self.kinds) if kind.endswith("continuous")]
        grids = [
            {0, max(lower, -box), min(upper, box)}
            if j in continuous
            else {0, *range(math.ceil(lower), math.floor(upper) + 1)}
            for j, (lower, upper) in enumerate(zip(self.lower, self.upper, strict=True))
        ]
        found = []
        for size in range(len(continuous) + 1):
            for free in map(list, itertools.combinations(continuous, size)):
                grid = np.array(list(itertools.product(*({0} if j in free else g for j, g in enumerate(grids)))), float)
                for chosen in itertools.combinations(planes, size):
                    points = grid.copy()
                    if size:
                        matrix, sides = map(np.array, zip(*chosen, strict=True))
                        if abs(np.linalg.det(matrix[:, free])) < 0.5:
                            continue
                        points[:, free] = np.linalg.solve(matrix[:, free], (sides - grid @ matrix.T).T).T
                    found.append(points)
        points = np.concatenate(found)
        values = self.values(points[self.holds(points) & (np.abs(points) <= box).all(axis=1)])
        return None if not len(values) else float(values.max() if self.maximize else values.min())


def tiny(seed):
    """One model in three has variables without bounds."""
    rng = random.Random(seed)
    count, endless = rng.randint(2, 4), seed % 3 == 0
    kinds = rng.choices(["continuous", "semicontinuous", "integer", "semi-integer"], [5, 3, 1, 1], k=count)
    lower, upper = [], []
    for kind in kinds:
        low = rng.choice([-6, -4, -2.5, 1, 2, 2.5, 0] if kind.startswith("semi") else [0, 0, 0, -3, -1.5, 1])
        high = low + rng.choice([-1, 0, 1, 3, 4.5, 6] if kind.startswith("semi") else [2, 4, 5.5, 7])
        loose = endless and kind.endswith("continuous")
        lower.append(-math.inf if loose and rng.random() < 0.25 else low)
        upper.append(math.inf if loose and rng.random() < 0.5 else high)
    binaries = rng.choice([0, 1, 1, 2])
    kinds, lower, upper = kinds + ["binary"] * binaries, lower + [0] * binaries, upper + [1] * binaries

    def terms():
        a = np.array([rng.choice([-3, -2, -1, 0, 0, 1, 1, 2, 3]) for _ in kinds], float)
        a[rng.randrange(count)] = rng.choice([-2, -1, 1, 2])
        return a

    def row():
        side = rng.randint(-2, 8)
        return terms(), *rng.choice([(-math.inf, side), (-side, math.inf)] * 3 + [(side, side), (side - 4, side)])

    model = Tiny(kinds, lower, upper, terms(), rng.random() < 0.5, [row() for _ in range(rng.randint(0, 3))])
    model.implications = [(count + rng.randrange(binaries), rng.randint(0, 1), *row()) for _ in range(binaries)]
    for _ in range(rng.choice([0, 1, 1, 2])):
        members = rng.sample(range(len(kinds)), rng.randint(2, len(kinds)))
        model.sets.append((rng.randint(1, 2), members, rng.sample(range(-5, 20), len(members))))
    if rng.random() < 0.25:
        model.kink = rng.choice([-2, -1, 1, 2]), terms(), rng.randint(-3, 3)
    return model


@functools.lru_cache(maxsize=256)
def optimum_of(seed):
    return tiny(seed).optimum()


def check(seed, backend, **arguments):
    """Raises unless the solve agrees with enumeration. Returns the status, or "no big-M" for a fair refusal."""
    model = tiny(seed)
    (status, objective), (m, x) = optimum_of(seed), model.model()
    try:
        s = m.solve(backend, **arguments)
    except lf.LinformError as error:
        assert "needs a big-M" in str(error) and not np.isfinite([model.lower, model.upper]).all(), (seed, error)
        assert backend != "simplex" or arguments.get("exact"), seed
        return "no big-M"
    assert s.status == status, (seed, s.status, status, s.message)
    assert objective is None or abs(s.objective - objective) <= 1e-5, (seed, s.objective, objective)
    assert not s.feasible or model.holds(np.array([s[x]]), 1e-6)[0], seed
    return status
