"""Holds seeded tiny models with sets, semicontinuous variables and implications against enumeration.

    python benchmarks/discrete.py --seeds 0:3000                  # highs, cbc and simplex
    python benchmarks/discrete.py --seeds 0:300 --backends highs --exact

A backend other than simplex may refuse a model for want of a big-M, if a variable in it lacks a bound. The exit status
is 1 if any solve disagrees.
"""

import argparse
import collections
import pathlib
import sys
import time

sys.path.append(str(pathlib.Path(__file__).parents[1] / "tests"))
from support.discrete import check

PROGRESS = 200


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", default="0:3000", help="a range, as FIRST:END")
    parser.add_argument("--backends", nargs="+", default=["highs", "cbc", "simplex"])
    parser.add_argument("--exact", action="store_true", help="solve with exact=True")
    options = parser.parse_args()
    outcomes, began = {backend: collections.Counter() for backend in options.backends}, time.monotonic()
    for seed in range(*map(int, options.seeds.split(":"))):
        for backend, counts in outcomes.items():
            try:
                counts[check(seed, backend, exact=options.exact)] += 1
            except AssertionError as error:
                counts["WRONG"] += 1
                print(f"{backend}: {error}", flush=True)
        if seed % PROGRESS == PROGRESS - 1:
            print(f"... seed {seed}, after {time.monotonic() - began:.0f} s", file=sys.stderr)
    for backend, counts in outcomes.items():
        print(f"{backend:<8} {', '.join(f'{count:,} {outcome}' for outcome, count in counts.most_common())}")
    print(f"{time.monotonic() - began:.0f} s")
    return any(counts["WRONG"] for counts in outcomes.values())


if __name__ == "__main__":
    sys.exit(main())
