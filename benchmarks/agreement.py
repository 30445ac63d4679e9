"""Solves folders of public models with every solver, and holds each answer against the known one.

    python benchmarks/agreement.py DATA [--folders netlib infeasible miplib] [--backends scip glpk] [--limit 60]

Each folder has an expected.csv (file, status, objective, note); models whose note says "hard" are left out. A cell is
the seconds of an answer that agrees, with * if it took a second attempt or another solver's certificate; "limit" or
"licence" if either did not allow one; and WRONG for any other, which makes the exit code 1. A solve that reaches the
limit is wrong too if its point or its bound contradicts the known optimum.
"""

import argparse
import collections
import csv
import sys
import warnings
from pathlib import Path

import linform as lf
from linform import formats

# The default gap and the tolerance on the objective, with room for the last digits of a published value.
ACCURACY = 1e-5
WIDTH = 9


def verdict(lp: lf.LP.General, known: dict[str, str], backend: str, limit: float) -> tuple[str, str]:
    """The kind of outcome, and its cell."""
    try:
        result = lf.solve(lp, backend, time_limit=limit, threads=1)
    except lf.BackendError as error:
        return ("licence", "licence") if "licence" in str(error) else ("wrong", f"WRONG: {error}")
    optimum, sense = float(known["objective"] or "nan"), -1 if lp.maximize else 1
    margin = ACCURACY * max(1.0, abs(optimum))
    if result.status == "time_limit":
        too_good = result.feasible and not sense * (result.objective - optimum) >= -margin
        if not too_good and not sense * (result.bound - optimum) > margin:
            return "limit", "limit"
    elif result.status == known["status"] and (result.status != "optimal" or abs(result.objective - optimum) <= margin):
        mended = "The backend" in result.message or "in doubt" in result.message
        return ("mended", f"{result.seconds:.2f}*") if mended else ("agree", f"{result.seconds:.2f}")
    return "wrong", f"WRONG: {result.status} {result.objective if result.feasible else ''} {result.message}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--folders", nargs="+", default=["netlib", "infeasible", "miplib"])
    parser.add_argument("--backends", nargs="+", default=[b for b in lf.available_backends() if b != "textbook"])
    parser.add_argument("--limit", type=float, default=60.0, help="seconds for each solve")
    parser.add_argument("--names", nargs="+", help="only these models")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", lf.errors.FileFormatWarning)

    def show(label: str, cells: list[str]) -> None:
        print(f"{label:<24}", *(f"{cell:>{WIDTH}}" for cell in cells), flush=True)

    show("model", arguments.backends)
    counts: collections.Counter[tuple[str, str]] = collections.Counter()
    for folder in arguments.folders:
        for known in csv.DictReader((arguments.data / folder / "expected.csv").read_text().splitlines()):
            name = known["file"].split(".")[0]
            if "hard" in known["note"] or (arguments.names and name not in arguments.names):
                continue
            lp = formats.read(arguments.data / folder / known["file"])
            kinds, cells = zip(*(verdict(lp, known, b, arguments.limit) for b in arguments.backends), strict=True)
            counts.update(zip(arguments.backends, kinds, strict=True))
            show(f"{folder}/{name}", list(cells))
    print()
    for kind in ("agree", "mended", "limit", "licence", "wrong"):
        show(kind, [str(counts[backend, kind]) for backend in arguments.backends])
    return int(any(kind == "wrong" for _, kind in counts))


if __name__ == "__main__":
    sys.exit(main())
