"""A travelling salesman's tour with lazy subtour rows, beside the loop that solves again in raw highspy.

python benchmarks/tour.py [--cities 60] [--seeds 8] [--backends simplex highs]

Cities are uniform in a square, and distances are rounded to whole numbers. Both sides find subtours with the same
function, give a row for each, stop at the same gap and use one thread. Times are CPU seconds, from the distances to the
tour, after a small tour has warmed both. The target for `simplex` is a third of highspy's total.
"""

import argparse
import functools
import math
import time

import highspy
import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import connected_components

import linform as lf

GAP, TARGET = 1e-6, 1 / 3


class Cities:
    def __init__(self, count, seed):
        places = np.random.default_rng(seed).uniform(0, 1000, (count, 2))
        self.count, (self.tails, self.heads) = count, np.triu_indices(count, 1)
        self.lengths = np.rint(np.linalg.norm(places[self.tails] - places[self.heads], axis=1))

    def roads_at(self, city):
        return np.flatnonzero((self.tails == city) | (self.heads == city))

    def subtours(self, used):
        """The roads within each subtour, and how many of those a tour may take."""
        taken = used > 0.5
        graph = scipy.sparse.csr_array((used[taken], (self.tails[taken], self.heads[taken])), (self.count,) * 2)
        count, ring = connected_components(graph, directed=False)
        insides = [ring == each for each in range(count)] if count > 1 else []
        return [(np.flatnonzero(inside[self.tails] & inside[self.heads]), inside.sum() - 1) for inside in insides]


def with_linform(backend, cities):
    m, calls = lf.Model("tour"), []
    use = m.variables("use", len(cities.lengths), kind="binary")
    m.add([use[cities.roads_at(city)].sum() == 2 for city in range(cities.count)])
    m.minimize(cities.lengths @ use)

    def subtours(point):
        calls.append(None)
        return [use[roads].sum() <= most for roads, most in cities.subtours(point[use])]

    s = m.solve(backend, lazy=subtours, gap=GAP, threads=1)
    assert s.status == "optimal" and not cities.subtours(s[use]), s
    return s.objective, len(calls)


def with_highspy(cities):
    highs, count = highspy.Highs(), len(cities.lengths)
    for option, value in (("output_flag", False), ("mip_rel_gap", GAP), ("threads", 1)):
        highs.setOptionValue(option, value)
    every = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, every, cities.lengths)
    highs.changeColsIntegrality(count, every, np.ones(count, dtype=np.uint8))
    rows, rounds = [(cities.roads_at(city), 2, 2) for city in range(cities.count)], 0
    while rows:
        for roads, least, most in rows:
            highs.addRow(least, most, len(roads), roads.astype(np.int32), np.ones(len(roads)))
        highs.run()
        rounds += 1
        rows = [(roads, -math.inf, most) for roads, most in cities.subtours(np.array(highs.getSolution().col_value))]
    return highs.getObjectiveValue(), rounds


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cities", type=int, default=60)
    parser.add_argument("--seeds", type=int, default=8, help="how many tours")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--backends", nargs="+", default=["simplex"])
    given = parser.parse_args()
    solvers = {"highspy": with_highspy} | {name: functools.partial(with_linform, name) for name in given.backends}
    for solve in solvers.values():
        solve(Cities(15, 0))
    totals = dict.fromkeys(solvers, 0.0)
    print(f"{'seed':>4}{'length':>8}" + "".join(f"{name + ' s':>12}{'points':>8}" for name in solvers))
    for seed in range(given.first_seed, given.first_seed + given.seeds):
        cities, lengths, line = Cities(given.cities, seed), set(), ""
        for name, solve in solvers.items():
            began = time.process_time()
            length, points = solve(cities)
            seconds = time.process_time() - began
            totals[name] += seconds
            lengths.add(round(length))
            line += f"{seconds:>12.3f}{points:>8}"
        assert len(lengths) == 1, f"The tours differ in length: {lengths}"
        print(f"{seed:>4}{lengths.pop():>8}{line}", flush=True)
    for name in given.backends:
        target = f" (target {TARGET:.2f})" if name == "simplex" else ""
        print(f"{name}: {totals[name] / totals['highspy']:.2f} of highspy's time{target}")


if __name__ == "__main__":
    main()
