"""Holds the ellipsoid method and Karmarkar's against the vertex method, on seeded small LPs.

    python benchmarks/textbook.py [--seeds 0:2400]

The problems have up to six columns and six rows. They have equations, free and fixed columns, repeated rows and many
sides through one point, and every fourth has rows and columns scaled by up to 10³ either way. The backend is called
directly, so that no second attempt by another solver can hide a fault. The status and the exact optimum must be the
same, and an optimum must be a vertex if there is one. Any difference makes the exit code 1.
"""

import argparse
import collections
import sys
import time

import numpy as np

import linform as lf
from linform.backends import Settings
from linform.backends.textbook import backend

METHODS = ("ellipsoid", "interior-point")


def problem(seed):
    random = np.random.default_rng(seed)
    rows, columns = random.integers(1, 7, 2)
    A = random.integers(-4, 5, (rows, columns)) * (random.random((rows, columns)) < 0.7)
    if rows > 2 and random.random() < 0.3:
        A[-1] = A[0] + A[1]
    point = random.integers(-6, 7, columns) / 4
    centre = np.append(A @ point + random.integers(-9, 10, rows) * (random.random(rows) < 0.2), point)
    below, above = random.choice([0, 0, 0.5, 2, np.inf, np.inf, np.inf], (2, rows + columns))
    both, sides = np.vstack([A, np.eye(columns)]), np.append(centre + above, below - centre)
    A, b = np.vstack([both, -both])[np.isfinite(sides)], sides[np.isfinite(sides)]
    c = random.integers(-5, 6, columns) * (random.random(columns) < 0.85)
    if seed % 4 == 3:
        by_row, by_column = (2.0 ** random.integers(-10, 11, count) for count in A.shape)
        A, b, c = A * by_row[:, None] * by_column, b * by_row, c * by_column
    return lf.LP.Inequality(c, A, b)


def agrees(lp, answer, truth):
    if answer.status != truth.status:
        return False
    A = lp.A.toarray()
    if answer.status == "infeasible":
        y = answer.farkas
        return (y <= 0).all() and y @ lp.b > 0 and (np.abs(y @ A) <= 1e-12 * (np.abs(y) @ np.abs(A))).all()
    excess, noise = A @ answer.x - lp.b, 1e-12 * (np.abs(A) @ np.abs(answer.x))
    if (excess > noise).any():
        return False
    if answer.status == "unbounded":
        return lp.c @ answer.ray < 0 and (A @ answer.ray <= 1e-12 * (np.abs(A) @ np.abs(answer.ray))).all()
    tight = A[excess >= -noise]
    is_vertex = not A.any() or np.linalg.matrix_rank(tight, tol=1e-9) == np.linalg.matrix_rank(A, tol=1e-9)
    return is_vertex and answer.trace._end[-1] == truth.trace._end[-1]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", default="0:2400", help="first:last, without the last")
    seeds = range(*map(int, parser.parse_args().seeds.split(":")))
    statuses, totals = collections.Counter(), {method: collections.Counter() for method in METHODS}
    for seed in seeds:
        lp = problem(seed)
        truth = backend.solve(lp, Settings())
        statuses[str(truth.status)] += 1
        for method, total in totals.items():
            began = time.process_time()
            answer = backend.solve(lp, Settings(method=method))
            total.update(
                seconds=time.process_time() - began, steps=answer.iterations, again=answer.trace[-1].attempt > 1
            )
            if not agrees(lp, answer, truth):
                total["wrong"] += 1
                print(f"WRONG: seed {seed}, {method} says {answer.status}, the vertex method {truth.status}")
    print(", ".join(f"{count} {status}" for status, count in statuses.most_common()))
    print(f"{'method':16}{'wrong':>7}{'second attempts':>17}{'mean steps':>12}{'mean CPU ms':>13}")
    for method, total in totals.items():
        steps, milliseconds = total["steps"] / len(seeds), 1000 * total["seconds"] / len(seeds)
        print(f"{method:16}{total['wrong']:7}{total['again']:17}{steps:12.0f}{milliseconds:13.1f}")
    return int(any(total["wrong"] for total in totals.values()))


if __name__ == "__main__":
    sys.exit(main())
