"""Times exact=True beside the plain solve, on the Netlib LPs, the infeasible LPs and the MIPLIB models.

    python benchmarks/exact.py [--folders netlib infeasible miplib] [--models afiro p0033] [--time-limit 60]

Models marked hard are left out. Each exact point is checked again with Python's own fractions, and each optimum against
the known one. The exit status is 1 if an answer is wrong or, with all of a folder's models, a target is missed.
"""

import argparse
import csv
import math
import sys
import warnings
from fractions import Fraction

import numpy as np
from integer import DATA, TOLERANCE

import linform as lf
from linform.formats import read

MOST_SLOWDOWN = 5
LEAST_PROVED = 20


def is_feasible(lp, x):
    """In whole numbers over one denominator, since sums of long fractions are slow."""

    def within(numerator, lower, upper):
        sides = ((lower, 1), (upper, -1))
        return all(math.isinf(side) or sign * (numerator - Fraction(repr(side)) * common) >= 0 for side, sign in sides)

    common = math.lcm(*{value.denominator for value in x})
    whole = [value.numerator * (common // value.denominator) for value in x]
    terms = [Fraction(repr(a)) * whole[j] for a, j in zip(lp.A.data.tolist(), lp.A.indices.tolist(), strict=True)]
    activities = [sum(terms[begin:end]) for begin, end in zip(lp.A.indptr, lp.A.indptr[1:], strict=False)]
    return (
        all(map(within, whole, lp.lb.tolist(), lp.ub.tolist()))
        and all(map(within, activities, lp.row_lb.tolist(), lp.row_ub.tolist()))
        and all(value.denominator == 1 for value in x[lp.integer])
    )


def is_wrong(lp, result, row):
    if result.feasible and not is_feasible(lp, result.exact("x")):
        return True
    if row["status"] == "infeasible":
        # A model that is infeasible only within tolerances may turn out to have an exact point.
        return False
    optimum = float(row["objective"])
    margin = TOLERANCE * max(1.0, abs(optimum))
    if result.status in ("infeasible", "unbounded") or result.bound > optimum + margin:
        return True
    return result.status == "optimal" and abs(result.objective - optimum) > margin


def run_folder(folder, arguments):
    """Whether all is well."""
    with (DATA / folder / "expected.csv").open(newline="") as lines:
        rows = [row for row in csv.DictReader(lines) if "hard" not in row["note"]]
    times, proved, wrong = [], 0, 0
    for row in rows:
        if arguments.models and row["file"].split(".")[0] not in arguments.models:
            continue
        with warnings.catch_warnings(action="ignore"):
            lp = read(DATA / folder / row["file"])
        settings = {"backend": arguments.backend, "time_limit": arguments.time_limit, "threads": 1}
        plain = math.nan if folder == "miplib" else lf.solve(lp, **settings).seconds
        result = lf.solve(lp, exact=True, **settings)
        times.append((plain, result.seconds))
        proved += result.status in ("optimal", "infeasible")
        wrong += (fault := is_wrong(lp, result, row))
        outcome = "WRONG" if fault else result.status
        beside = "" if folder == "miplib" else f"{plain:8.3f} s plain"
        print(f"{row['file'].split('.')[0]:12}{outcome:12}{result.seconds:8.3f} s{beside}", flush=True)
    if not times:
        return True
    plain, exact = np.array(times).T
    slowdown = exact.mean() / plain.mean()
    print(f"{folder}: {proved} of {len(times)} proved, {wrong} wrong, in {exact.mean():.3g} s on average")
    if folder != "miplib":
        print(f"  {slowdown:.2f} times the plain mean; {np.exp(np.log(exact / plain).mean()):.2f} by geometric mean")
    targets = {"netlib": slowdown <= MOST_SLOWDOWN and proved == len(times), "infeasible": proved == len(times)}
    return not wrong and (bool(arguments.models) or targets.get(folder, proved >= LEAST_PROVED))


def main():
    folders = ["netlib", "infeasible", "miplib"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--folders", nargs="+", default=folders, choices=folders)
    parser.add_argument("--models", nargs="+", help="names without the extension; all by default")
    parser.add_argument("--backend", default="highs")
    parser.add_argument("--time-limit", type=float, default=60.0)
    arguments = parser.parse_args()
    if not DATA.exists():
        parser.error(f"{DATA} is absent; set LINFORM_DATA to the folder of public test models")
    for exact in (False, True):
        # Neither side is charged for its imports.
        lf.solve(lf.LP.General([1], [[1]], 1), arguments.backend, exact=exact)
    passed = [run_folder(folder, arguments) for folder in arguments.folders]
    return not all(passed)


if __name__ == "__main__":
    sys.exit(main())
