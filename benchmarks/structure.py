"""Times `simplex` on the public models with sets and indicators, or checks its search on seeded problems.

    python benchmarks/structure.py [--models scip_tpesc] [--time-limit 60] [--seed 0]
    python benchmarks/structure.py --seeds 0:2000

Times are CPU seconds, without reading the file. The exit status is 1 if a published optimum is not proved within the
time limit, or a seeded problem disagrees with enumeration or HiGHS.
"""

import argparse
import csv
import functools
import math
import sys
import time
from pathlib import Path

import linform as lf

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from support import conditions
from support.data import DATA

TOLERANCE = 1e-6
# A larger problem takes as long as about this many tiny ones.
TINY_PER_LARGER = 10


def time_models(names, time_limit, seed):
    misses = 0
    print(f"{'model':<20}{'status':>12}{'objective':>18}{'published':>18}{'nodes':>9}{'seconds':>9}")
    for row in csv.DictReader((DATA / "discrete" / "expected.csv").read_text().splitlines()):
        path, published = DATA / "discrete" / row["file"], float(row["objective"])
        if not names or path.stem in names:
            m, began = lf.read(path), time.process_time()
            s = m.solve("simplex", time_limit=time_limit, seed=seed)
            seconds, objective = time.process_time() - began, s.objective if s.feasible else math.nan
            misses += s.status != "optimal" or not math.isclose(objective, published, rel_tol=TOLERANCE)
            print(f"{path.stem:<20}{s.status:>12}{objective:>18.10g}{published:>18.10g}{s.nodes:>9}{seconds:>9.2f}")
    return misses


def check_seeds(seeds):
    def larger(seed, lazy_share=0.0):
        conditions.check_against_highs(conditions.structured(seed), seed, lazy_share)

    fewer, misses = seeds[: len(seeds) // TINY_PER_LARGER], 0
    for name, check, chosen in (
        ("tiny, structure", conditions.check_tiny_structure, seeds),
        ("tiny, lazy rows", conditions.check_tiny_lazy, seeds),
        ("tiny, both", functools.partial(conditions.check_tiny_structure, lazily=True), seeds),
        ("larger, structure", larger, fewer),
        ("larger, both", functools.partial(larger, lazy_share=0.5), fewer),
    ):
        wrong = 0
        for seed in chosen:
            try:
                check(seed)
            except AssertionError as error:
                wrong += 1
                print(f"{name}, seed {seed}: {error}")
        print(f"{name}: {wrong} wrong of {len(chosen)}", flush=True)
        misses += wrong
    return misses


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--models", nargs="+", help="names without the extension")
    parser.add_argument("--time-limit", type=float, default=60.0)
    parser.add_argument("--seed", type=int, default=0, help="the solver's")
    parser.add_argument("--seeds", help="a range of seeded problems, as FIRST:END")
    given = parser.parse_args()
    if given.seeds:
        return check_seeds(range(*map(int, given.seeds.split(":")))) > 0
    return time_models(given.models, given.time_limit, given.seed) > 0


if __name__ == "__main__":
    sys.exit(main())
