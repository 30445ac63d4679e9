"""Find the shortest tour through some cities. Of the rows that forbid subtours, only the few that matter are made.

python examples/tour.py [backend]
"""

import itertools
import math
import random
import sys

import linform as lf

Road = tuple[int, int]


def groups(roads: list[Road]) -> list[set[int]]:
    """The sets of cities that these roads connect."""
    found: list[set[int]] = []
    for road in roads:
        joined = set(road).union(*(group for group in found if not group.isdisjoint(road)))
        found = [group for group in found if group.isdisjoint(road)] + [joined]
    return found


def main(backend: str = "highs", cities: int = 20) -> float:
    draw = random.Random(1).random
    places = [(100 * draw(), 100 * draw()) for _ in range(cities)]
    length = {(a, b): math.dist(places[a], places[b]) for a, b in itertools.combinations(range(cities), 2)}

    m = lf.Model("tour")
    use = m.variables("use", index=length, kind="binary")
    m.add([lf.sum(use[road] for road in length if city in road) == 2 for city in range(cities)], name="visit")
    m.minimize(lf.sum(length * use))

    def subtours(point):
        rings = groups([road for road, used in point[use].items() if used])
        if len(rings) > 1:
            for ring in rings:
                yield lf.sum(use[road] for road in itertools.combinations(sorted(ring), 2)) <= len(ring) - 1

    s = m.solve(backend, lazy=subtours)
    print(f"The shortest tour of {cities} cities has the length {s.objective:.2f}, and takes these roads:")
    print(*(f"{a}-{b}" for (a, b), used in s[use].items() if used))
    runner_up = m.solve_best(2, backend, lazy=subtours)[1]
    print(f"The next best has the length {runner_up.objective:.2f}.")
    return s.objective


if __name__ == "__main__":
    main(*sys.argv[1:])
