"""Holds the backends' claims on small seeded models against their exact answers.

    python benchmarks/claims.py --seeds 0:100000 --exact          # highs and simplex; a shard is any range of seeds
    python benchmarks/claims.py --seeds 0:10000 --backends cbc
    python benchmarks/claims.py --seeds 4711:4712 --show          # one model, and what each backend says of it

A claim is `refuted` if an exact point is better than the optimum, or exists in spite of "infeasible"; if an exact
optimum exists in spite of "unbounded"; or if the point given breaks the manual's tolerances. It is `tolerated` if its
point meets them, and no exact point is as good. With --exact, the backends take turns to solve each model with
exact=True, which must give the very optimum. The exit status is 1 if a target is missed.
"""

import argparse
import collections
import math
import random
import sys
import time
import warnings

import numpy as np
import scipy.sparse
from gmpy2 import mpq
from known.answers import exactly
from known.families import CYCLE, FAMILIES

import linform as lf

# The default gap, and as much again for each of the two tolerances on the objective.
OBJECTIVE = 3e-6
MOST_NUMERICAL_ERRORS = 1e-3
SECONDS = 5
GOOD = ("right", "tolerated")


def model(seed):
    """The family's name, the minimisation and its exact optimum."""
    family = CYCLE[seed % len(CYCLE)]
    return family.__name__, *family(random.Random(seed))


def padded(lp, rows):
    """The same model beside a chain of idle columns, which makes it too large to count as small."""
    chain = scipy.sparse.eye_array(rows, rows + 1) - 2 * scipy.sparse.eye_array(rows, rows + 1, k=1)
    columns = [np.append(old, np.full(rows + 1, new)) for old, new in ((lp.c, 1), (lp.lb, 0), (lp.ub, 1))]
    sides = np.append(lp.row_lb, np.full(rows, -np.inf)), np.append(lp.row_ub, np.zeros(rows))
    integer = np.append(lp.integer, np.full(rows + 1, lp.integer.any()))
    return lf.LP.General(columns[0], scipy.sparse.block_diag([lp.A, chain]), *sides, *columns[1:], integer)


def within_tolerance(lp, values):
    x = exactly(values)
    for value, lower, upper, whole in zip(values, lp.lb, lp.ub, lp.integer, strict=True):
        if (whole and value % 1) or max(lower - value, value - upper) > (0 if whole else 1e-6 + 1e-9 * abs(value)):
            return False
    for row, lower, upper in zip(lp.A.toarray(), exactly(lp.row_lb), exactly(lp.row_ub), strict=True):
        terms, used = [a * value for a, value in zip(exactly(row), x, strict=True)], row != 0
        sizes = abs(row * values)
        allowed = 1e-6 + 1e-9 * sizes[~lp.integer].sum() + 2e-15 * sizes.sum()
        if lp.integer[used].all() and not (row % 1).any():
            allowed = 1e-9
        if not lower <= sum(terms) + mpq(allowed) or not sum(terms) - mpq(allowed) <= upper:
            return False
    return True


def status_of(best):
    return "infeasible" if best == math.inf else "unbounded" if best == -math.inf else "optimal"


def verdict(lp, best, result, unit):
    if result.status not in ("optimal", "infeasible", "unbounded"):
        return str(result.status)
    if result.feasible and not within_tolerance(lp, result.x[: len(lp.c)]):
        return "refuted"
    if result.status == status_of(best) == "optimal":
        loss = (result.objective - float(best)) / max(abs(float(best)), unit)
        return "refuted" if loss > OBJECTIVE else "tolerated" if loss < -OBJECTIVE else "right"
    return "right" if result.status == status_of(best) else "tolerated" if best == math.inf else "refuted"


def exact_verdict(best, result):
    if result.status != status_of(best):
        return "refuted" if result.status in ("optimal", "infeasible", "unbounded") else str(result.status)
    return (
        "right"
        if result.status != "optimal" or result.objective == int(best.numerator) / int(best.denominator)
        else "refuted"
    )


def judge(seeds, families=tuple(FAMILIES), backends=("highs", "simplex"), exact=False, show=False, padding=0):
    """Counts the verdicts by solver and family, and prints each seed whose verdict is not good."""
    counts = collections.defaultdict(collections.Counter)
    for seed in seeds:
        if CYCLE[seed % len(CYCLE)].__name__ not in families:
            continue
        family, lp, best = model(seed)
        if show:
            print(lp.c, lp.A.toarray(), lp.row_lb, lp.row_ub, lp.lb, lp.ub, lp.integer, sep="\n")
        problem = padded(lp, padding) if padding else lp
        unit = min(abs(problem.c).max(), 1.0) or 1.0
        solves = [(backend, backend, {}) for backend in backends]
        solves += [("exact", backends[seed // len(CYCLE) % len(backends)], {"exact": True})] * exact
        for solver, backend, arguments in solves:
            began = time.process_time()
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                try:
                    result = lf.solve(problem, backend, time_limit=SECONDS, **arguments)
                    outcome = exact_verdict(best, result) if arguments else verdict(lp, best, result, unit)
                    words = f"{result} {result.message}"
                except Exception as error:
                    outcome, words = "raised", repr(error)
            counts[solver, family].update(
                {outcome: 1, "warned": bool(caught), "ms": 1e3 * (time.process_time() - began)}
            )
            if show or outcome not in GOOD:
                print(
                    f"seed {seed} {family} {solver}: {outcome}; the optimum is {float(best):.10g}; {words}", flush=True
                )
    return counts


def passes(counts):
    total = sum(counts.values(), collections.Counter())
    solves = sum(count for name, count in total.items() if name not in ("warned", "ms"))
    errors = sum(count["numerical_error"] for (solver, _), count in counts.items() if solver != "exact")
    return sum(total[name] for name in GOOD) + errors == solves and errors <= MOST_NUMERICAL_ERRORS * solves


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", default="0:2000", help="first:last, without the last")
    parser.add_argument("--families", nargs="+", default=list(FAMILIES), choices=list(FAMILIES))
    parser.add_argument("--backends", nargs="+", default=["highs", "simplex"])
    parser.add_argument("--exact", action="store_true")
    parser.add_argument("--show", action="store_true")
    parser.add_argument("--padding", type=int, default=0, help="idle rows and columns to add to each model")
    given = parser.parse_args()
    counts = judge(
        range(*map(int, given.seeds.split(":"))), given.families, given.backends, given.exact, given.show, given.padding
    )
    for (solver, family), count in sorted(counts.items()):
        print(f"{solver:8} {family:11}", ", ".join(f"{name} {value:.0f}" for name, value in sorted((+count).items())))
    print(f"{time.process_time():.0f} CPU-seconds")
    return 0 if passes(counts) else 1


if __name__ == "__main__":
    sys.exit(main())
