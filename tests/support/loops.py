"""Tiny seeded models with lazy rows and ranked objectives, checked by enumeration, and a backend for lazy rows."""

import itertools

import numpy as np
import scipy.sparse

import linform as lf
from linform.backends import Answer, Capabilities, Status

FEATURES = ("lazy", "ranked", "best", "all")


class CallsBack:
    """A third party's backend that takes lazy rows itself. HiGHS does its solving."""

    capabilities = Capabilities(integer=True, start=True, lazy=True)

    def __init__(self):
        self.solves, self.rejections = 0, 0

    def solve(self, lp, settings):
        from linform.backends.highs import backend

        self.solves += 1
        settings.memory = None
        while not (reason := settings.stop()):
            answer = backend.solve(lp, settings)
            rows = settings.lazy(answer.x) if settings.lazy and answer.status is Status.optimal else None
            if rows is None:
                return answer
            activity = rows.A @ answer.x
            assert ((activity < rows.lower) | (activity > rows.upper)).all()
            self.rejections += 1
            sides = np.append(lp.row_lb, rows.lower), np.append(lp.row_ub, rows.upper)
            lp = lf.LP.General(lp.c, scipy.sparse.vstack([lp.A, rows.A]), *sides, lp.lb, lp.ub, lp.integer, lp.offset)
        return Answer(status=reason)


class Tiny:
    """The data are whole, and a continuous variable has only the entries 0 and ±1, so its best values are whole too."""

    def __init__(self, seed, feature):
        random = self.random = np.random.default_rng([seed, FEATURES.index(feature)])
        count = self.count = int(random.integers(2, 5))
        ranks = int(random.integers(2, 4)) if feature in ("ranked", "all") else 1
        self.tolerances = random.choice([0, 0, 0.25, 0.5], ranks) * (random.random() < 0.5)
        kinds = list(random.choice(["binary", "integer", "integer", "semi-integer"], count))
        if not self.tolerances.any() and random.random() < 0.4:
            kinds[0] = random.choice(["continuous", "semicontinuous"])
        self.integer = np.array(["continuous" not in kind for kind in kinds])
        m = self.model = lf.Model(f"{feature}-{seed}")
        self.x, ranges = [], []
        for place, kind in enumerate(map(str, kinds)):
            low = 0 if kind == "binary" else int(random.integers(-3, 3))
            high = 1 if kind == "binary" else low + int(random.integers(0, 5))
            self.x.append(m.variable(f"x{place}", low, high, kind))
            ranges.append(sorted({*range(low, high + 1), *[0] * kind.startswith("semi")}))
        self.points = np.array(list(itertools.product(*ranges)), dtype=float)
        self.anchor = self.points[random.integers(len(self.points))]
        rows = [self._row() for _ in range(random.integers(0, 3))]
        m.add([constraint() for constraint, _ in rows])
        self.hidden = [self._row() for _ in range(random.integers(1, 5) if feature in ("lazy", "all") else 0)]
        self.stated = rows
        self.feasible = self.points[[all(holds(point) for _, holds in rows + self.hidden) for point in self.points]]
        self.objectives = [self._objective(rank) for rank in range(ranks)]
        self.k = int(random.integers(2, 9)) if feature in ("best", "all") else None
        self.manner = random.integers(3)

    def _function(self, most):
        """An expression, and what evaluates it at a point. It may hold the absolute value of a variable."""
        random, x = self.random, self.x
        entries = np.where(
            self.integer, random.integers(-most, most + 1, self.count), random.integers(-1, 2, self.count)
        )
        place = random.integers(self.count)
        weight = int(random.integers(-2, 3)) if self.integer[place] and random.random() < 0.2 else 0

        def expression():
            linear = lf.sum(int(entry) * each for entry, each in zip(entries, x, strict=True))
            return linear + weight * abs(x[place] - 1) if weight else linear

        return expression, lambda point: entries @ point + weight * abs(point[place] - 1)

    def _row(self):
        expression, value = self._function(3)
        high = value(self.anchor) + self.random.integers(-1, 4)
        low = high - self.random.choice([np.inf, np.inf, np.inf, 4, 0])
        return lambda: lf.between(low, expression(), high), lambda point: low <= value(point) <= high

    def _objective(self, rank):
        m, (expression, value) = self.model, self._function(4)
        constant, sign = int(self.random.integers(-5, 6)), int(self.random.choice([-1, 1]))
        if rank:
            (m.then_minimize if sign > 0 else m.then_maximize)(expression() + constant, self.tolerances[rank])
        else:
            (m.minimize if sign > 0 else m.maximize)(expression() + constant)
        return sign, lambda point: value(point) + constant

    def values(self, solution):
        values = np.array(solution[self.x])
        assert (values == np.rint(values))[self.integer].all()
        return np.where(np.abs(values - np.rint(values)) < 1e-5, np.rint(values), values)

    def callback(self, point):
        """Gives the first violated row, or every violated one, or all of them."""
        values = self.values(point)
        assert all(holds(values) for _, holds in self.stated), values
        rows = [constraint() for constraint, holds in self.hidden if self.manner == 2 or not holds(values)]
        return rows[:1] if self.manner == 0 else rows

    def check(self, backend, **arguments):
        """Raises AssertionError unless the backend's answers are those of enumeration."""
        arguments["lazy"] = self.callback if self.hidden else None
        left = self.feasible
        if self.k is None:
            found = [self.model.solve(backend, **arguments)]
            if not len(left):
                assert found[0].status == "infeasible", found
                return
        else:
            found = self.model.solve_best(self.k, backend, **arguments)
            assert len(found) == min(self.k, len(np.unique(left[:, self.integer], axis=0))), found
        for solution in found:
            assert solution.status == "optimal", str(solution)
            values = self.values(solution)
            same = (left == values)[:, self.integer].all(axis=1)
            assert same.any(), values
            self._check_ranks(solution, values, left)
            left = left[~same]

    def _check_ranks(self, solution, values, points):
        assert all(holds(values) for _, holds in self.stated + self.hidden), values
        shares = [*self.tolerances[1:], 0]
        for rank, ((sign, value), share) in enumerate(zip(self.objectives, shares, strict=True)):
            costs = np.array([sign * value(point) for point in points])
            worst = costs.min() + share * abs(costs.min())
            assert abs(solution.stages[rank].objective - sign * costs.min()) < 1e-5, (rank, str(solution))
            assert abs(solution.objectives[rank] - value(values)) < 1e-4, (rank, str(solution))
            assert sign * value(values) <= worst + 1e-5, (rank, str(solution))
            points = points[costs <= worst]
