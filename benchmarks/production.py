"""Times the `simplex` backend beside HiGHS on a large sparse LP: production over many periods.

    python benchmarks/production.py [--rows 100000] [--products 10 100 1000] [--peer highs] [--time-limit 600]

Each product is made or stored to meet its demand in each period, and each machine's hours in a period are shared by the
products that use it, with overtime at a price. Few products make a long horizon, and many a wide one. Each solve has a
process of its own, and its memory is the rise of that process's peak over what the problem alone takes.
The peer is HiGHS's simplex, or its interior-point method with --peer ipx.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import scipy.sparse
from large import agree
from one_solve import HIGHS, measure, save

from linform.transforms import LP


def production(rows: int, products: int) -> LP.General:
    """The columns are the amounts made, the stocks and the overtime; the rows are the balances and the capacities."""
    random = np.random.default_rng(0)
    machines = max(1, products // 10)
    periods = max(1, rows // (products + machines))
    hours = np.zeros((machines, products))
    for _ in range(2):
        hours[random.integers(machines, size=products), np.arange(products)] = random.uniform(0.5, 2, products)
    season = 1 + 0.4 * np.sin(np.arange(periods) * 2 * np.pi / 12)
    demand = season[:, None] * random.uniform(0, 100, (periods, products))
    capacity = np.tile(1.1 * hours @ demand.mean(axis=0), periods)
    eye, kron = scipy.sparse.eye_array, scipy.sparse.kron
    carried = kron(eye(periods, k=-1) - eye(periods), eye(products))
    shared = kron(eye(periods), scipy.sparse.csr_array(hours))
    matrix = scipy.sparse.block_array([[eye(demand.size), carried, None], [shared, None, -eye(capacity.size)]])
    sizes = (demand.size, demand.size, capacity.size)
    cost = random.uniform(np.repeat([8, 0.2, 10], sizes), np.repeat([12, 1, 20], sizes))
    row_lb, row_ub = np.append(demand, np.full(capacity.size, -np.inf)), np.append(demand, capacity)
    return LP.General(cost, matrix, row_lb, row_ub, 0, np.repeat([np.inf, 200, np.inf], sizes))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--products", type=int, nargs="+", default=[10, 100, 1000])
    parser.add_argument("--peer", choices=[name for name in HIGHS if name != "hipo"], default="highs")
    parser.add_argument("--time-limit", type=float, default=600.0, metavar="SECONDS")
    arguments = parser.parse_args()
    for products in arguments.products:
        lp = production(arguments.rows, products)
        print(f"{products} products: {lp}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            save(lp, arrays := Path(folder, "lp.npz"))
            ours, theirs = (measure(arrays, solver, arguments.time_limit) for solver in ("default", arguments.peer))
        for solver, run in (("simplex", ours), (arguments.peer, theirs)):
            print(f"  {solver:8}{run.status:>10}{run.seconds:8.2f} s{run.megabytes:6.0f} MB")
        if ours.status != "optimal" or not (theirs.status == "stopped" or agree(ours, theirs)):
            raise SystemExit(f"The answers differ: {ours} and {theirs}")
        time, memory = ours.seconds / theirs.seconds, ours.megabytes / max(theirs.megabytes, 1)
        print(f"  simplex takes {time:.2f} x HiGHS's time and {memory:.2f} x its memory", flush=True)


if __name__ == "__main__":
    main()
