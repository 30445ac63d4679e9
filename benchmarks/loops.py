"""Holds seeded tiny models with lazy rows, ranked objectives, the k best and all three against enumeration.

    python benchmarks/loops.py --seeds 0:500                      # 2,000 models on each of highs, cbc and simplex
    python benchmarks/loops.py --seeds 0:100 --backends simplex --exact

Each seed makes one model for each feature, and the seeds take the three forms in turn. The exit status is 1 if any
answer disagrees.
"""

import argparse
import collections
import itertools
import pathlib
import sys
import time

sys.path.append(str(pathlib.Path(__file__).parents[1] / "tests"))
from support.backends import FORMS, SOLVERS
from support.loops import FEATURES, Tiny


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", default="0:500", help="a range, as FIRST:END")
    parser.add_argument("--backends", nargs="+", default=SOLVERS)
    parser.add_argument("--features", nargs="+", default=FEATURES, choices=FEATURES)
    parser.add_argument("--exact", action="store_true", help="solve with exact=True")
    options, failed = parser.parse_args(), False
    for backend in options.backends:
        counts, began = collections.Counter(), time.monotonic()
        for seed, feature in itertools.product(range(*map(int, options.seeds.split(":"))), options.features):
            try:
                Tiny(seed, feature).check(backend, form=FORMS[seed % len(FORMS)], exact=options.exact)
                counts["agree"] += 1
            except AssertionError as error:
                counts["WRONG"] += 1
                failed = True
                print(f"{backend}, {feature}, seed {seed}: {error}", flush=True)
        tally = ", ".join(f"{count:,} {outcome}" for outcome, count in counts.items())
        print(f"{backend:<8} {tally} in {time.monotonic() - began:.0f} s", flush=True)
    return failed


if __name__ == "__main__":
    sys.exit(main())
