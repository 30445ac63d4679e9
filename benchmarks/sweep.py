"""A sweep of solves that take about 50 ms each, on one worker and on two. The target is a speed-up of 1.7.

It measures wall-clock time, so it needs two idle cores.
"""

import argparse
import functools
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import linform as lf

SECONDS, TARGET = 0.05, 1.7


def transport(size, seed):
    random = np.random.default_rng(seed)
    model = lf.Model()
    ship = model.variables("ship", (size, size), lb=0)
    model.add(ship.sum(axis=1) <= 110)
    model.add(ship.sum(axis=0) >= random.uniform(80, 120, size))
    model.minimize((random.uniform(1, 9, (size, size)) * ship).sum())
    return model


def calibrated(backend):
    """The build function whose scenarios take about SECONDS on this machine."""
    for size in range(30, 1000, 10):
        build = functools.partial(transport, size)
        if np.median([result.seconds for result in lf.sweep(build, range(5), backend, progress=False)]) > 0.9 * SECONDS:
            break
    return build


def dask_client(workers):
    from distributed import Client

    return Client(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


def timed(build, count, repeats, backend, executor):
    # The first scenarios start the workers and import the solver.
    lf.sweep(build, range(8), backend, executor, progress=False)
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        results = lf.sweep(build, range(count), backend, executor, progress=False)
        seconds.append(time.perf_counter() - began)
        assert all(result.status == "optimal" for result in results)
    return min(seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenarios", type=int, default=200)
    parser.add_argument("--repeats", type=int, default=3, help="the best of so many runs counts")
    parser.add_argument("--backend", default="highs")
    arguments = parser.parse_args()
    build = calibrated(arguments.backend)
    run = functools.partial(timed, build, arguments.scenarios, arguments.repeats, arguments.backend)
    alone = run(None)
    print(f"{arguments.scenarios} scenarios take {alone:.2f} s in this process; the target speed-up is {TARGET}")
    print(f"{'executor':14}{'1 worker':>10}{'2 workers':>11}{'speed-up':>10}")
    for name, start in (("process pool", ProcessPoolExecutor), ("Dask", dask_client)):
        seconds = []
        for workers in (1, 2):
            with start(workers) as executor:
                seconds.append(run(executor))
        print(f"{name:14}{seconds[0]:8.2f} s{seconds[1]:9.2f} s{seconds[0] / seconds[1]:9.2f}×")


if __name__ == "__main__":
    main()
