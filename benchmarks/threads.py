"""What a second core gains: for one search with `threads=2`, and for two solves in two Python threads.

    python benchmarks/threads.py [--models NAME ...] [--seeds N] [--time-limit SECONDS] [--threads N]
    python benchmarks/threads.py --side-by-side [--models NAME ...] [--method METHOD]

A search counts if one thread proves it within the limit and takes over 2 s; the target is 1.4 times as fast, as the
geometric mean over those. Both figures are wall times, so they need an idle machine.
"""

import argparse
import os
import statistics
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from linform.backends import solve
from linform.formats import read

DATA = Path(os.environ.get("LINFORM_DATA", Path(__file__).parents[2] / "shared" / "data"))
LONG = 2.0
GAP = 1e-4
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
SOLVE = """
import sys, linform.backends, linform.formats
lp = linform.formats.read(sys.argv[1])
print(flush=True), sys.stdin.read()
for _ in range(2):
    linform.backends.solve(lp, "simplex", method="dual")
print(flush=True)
"""
SIDE_BY_SIDE = ["d2q06c", "pilot", "dfl001", "cre-b", "misc07", "l152lav"]


def find(name):
    folders = ("miplib", "mip-varied", "netlib", "lp-large")
    return next((path for folder in folders for path in (DATA / folder).glob(f"{name}.mps*")), Path(name))


def timed(lp, **arguments):
    began = time.perf_counter()
    result = solve(lp, "simplex", gap=GAP, **arguments)
    return result, time.perf_counter() - began


def one_search(paths, seeds, limit, threads):
    gains = []
    for path in paths:
        lp = read(path)
        for seed in range(seeds):
            alone, seconds = timed(lp, seed=seed, time_limit=limit)
            if alone.status != "optimal" or seconds < LONG:
                continue
            shared, shorter = timed(lp, seed=seed, time_limit=2 * limit, threads=threads)
            agree = shared.status != "optimal" or abs(shared.objective - alone.objective) <= 2 * GAP * abs(
                alone.objective
            )
            gains.append(seconds / shorter)
            print(
                f"{path.name.split('.')[0]:24} seed {seed}  {seconds:6.2f} s {alone.nodes:>9,} nodes  "
                f"{shorter:6.2f} s {shared.nodes:>9,} nodes  {gains[-1]:5.2f}x  {shared.status if agree else 'WRONG'}",
                flush=True,
            )
    if gains:
        print(f"{len(gains)} searches of over {LONG:g} s: {statistics.geometric_mean(gains):.2f}x on {threads} threads")


def side_by_side(paths, limit, method):
    gains = []
    for path in paths:
        lp = read(path)
        timed(lp, time_limit=0.1, method=method)
        alone, seconds = timed(lp, time_limit=limit, method=method)
        began = time.perf_counter()
        with ThreadPoolExecutor(2) as pool:
            results = list(pool.map(lambda each: timed(each, time_limit=2 * limit, method=method)[0], [lp, lp]))
        gains.append(2 * seconds / (time.perf_counter() - began))
        same = all(result.iterations == alone.iterations for result in results)
        print(f"{path.name.split('.')[0]:24} {seconds:6.2f} s  {gains[-1]:5.2f}x  {'' if same else 'other pivots'}")
    print(f"Two solves side by side: {statistics.geometric_mean(gains):.2f}x as fast as in turn")


def ceiling():
    """What two processes that share nothing gain. It is well below 2 if the cores are two threads of one."""

    def seconds(count):
        children = [subprocess.Popen([sys.executable, "-c", SOLVE, find("d2q06c")], **PIPES) for _ in range(count)]
        for child in children:
            child.stdout.readline()
        began = time.perf_counter()
        for child in children:
            child.stdin.close()
        for child in children:
            child.stdout.readline()
        ended = time.perf_counter()
        for child in children:
            child.wait()
        return ended - began

    gain = statistics.median(2 * seconds(1) / seconds(2) for _ in range(3))
    print(f"This machine runs two separate processes {gain:.2f}x as fast as in turn")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--models", nargs="+", help="names or paths; by default all of miplib and mip-varied")
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=20.0)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--side-by-side", action="store_true")
    parser.add_argument("--method", default="dual", help="side by side: a method, or `default` for the solver's choice")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    ceiling()
    if arguments.side_by_side:
        method = None if arguments.method == "default" else arguments.method
        side_by_side([find(name) for name in arguments.models or SIDE_BY_SIDE], arguments.time_limit, method)
    else:
        every = [path for folder in ("miplib", "mip-varied") for path in sorted((DATA / folder).glob("*.mps*"))]
        paths = [find(name) for name in arguments.models] if arguments.models else every
        one_search(paths, arguments.seeds, arguments.time_limit, arguments.threads)


if __name__ == "__main__":
    main()
