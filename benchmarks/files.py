"""Times reading and writing MPS and LP files beside HiGHS's own, and checks that time and memory grow linearly.

    python benchmarks/files.py [--nonzeros 2000000] [--repeats 2] [--models random transport] [--no-growth]

Ours are `linform.read` and `Model.write`; HiGHS's are `readModel` and `writeModel`, on the same model with the same
names. Both read both writers' files. Times are the least processor time of the repeats. The exit code is 1 if any
of ours is slower, or grows faster than linearly.
"""

import argparse
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import highspy
import numpy as np
import scipy.sparse

import linform as lf

FORMATS = ("mps", "lp")
GROWTH = 16
# How much more each nonzero may cost in the larger model, whose tables no longer fit the processor's caches.
MOST_GROWTH = 3


def random_model(nonzeros, folder):
    """Twenty scattered entries a row, every number with all 17 digits, and a tenth of the columns integer."""
    generator = np.random.default_rng(1)
    height, width = nonzeros // 20, nonzeros // 10
    columns = generator.integers(width, size=(height, 1)) + generator.integers(1, width // 20, (height, 20)).cumsum(1)
    entries = generator.uniform(-10, 10, nonzeros), columns.ravel() % width, np.arange(height + 1) * 20
    lp = lf.LP.General(
        generator.uniform(-1, 1, width),
        scipy.sparse.csr_array(entries, (height, width)),
        row_ub=generator.uniform(1, 100, height),
        lb=0,
        ub=generator.integers(1, 100, width),
        integer=generator.random(width) < 0.1,
    )
    lp.write(folder / "random.mps")
    return lf.read(folder / "random.mps")


def transport_model(nonzeros, folder):
    """A column for every two entries, and short numbers. Its names are made as it is written, and escaped in LP."""
    side = round((nonzeros / 2) ** 0.5)
    model = lf.Model("transport")
    ship = model.variables("ship", (side, side), lb=0)
    model.add(ship.sum(axis=1) <= 100, name="supply")
    model.add(ship.sum(axis=0) >= 90, name="demand")
    model.minimize((np.random.default_rng(2).integers(1, 100, (side, side)) * ship).sum())
    return model


MODELS = {"random": random_model, "transport": transport_model}


def seconds(repeats, *actions):
    """The least time of each action. They take turns, so that a busy moment costs them alike."""
    least = [np.inf] * len(actions)
    for _ in range(repeats):
        for number, action in enumerate(actions):
            began = time.process_time()
            result = action()
            least[number] = min(least[number], time.process_time() - began)
            del result
    return least


def read_by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS cannot read {path}")
    return highs


def compare(kind, model, format, folder, repeats):
    """Prints our time and HiGHS's for each task, and returns the ratios."""
    ours, theirs = folder / f"ours.{format}", folder / f"theirs.{format}"
    model.write(ours)
    highs = read_by_highs(ours)
    assert highs.getNumNz() == model.compile().A.nnz == lf.read(ours).compile().A.nnz
    tasks = {
        "write": (lambda: model.write(ours), lambda: highs.writeModel(str(theirs))),
        "read our file": (lambda: lf.read(ours), lambda: read_by_highs(ours)),
        "read its file": (lambda: lf.read(theirs), lambda: read_by_highs(theirs)),
    }
    ratios = []
    for task, actions in tasks.items():
        own, peer = seconds(repeats, *actions)
        ratios.append(own / peer)
        print(f"{kind:10}{format:8}{task:15}{own:9.3f}{peer:9.3f}{own / peer:8.2f}", flush=True)
    return ratios


def costs_per_nonzero(model, format, folder, repeats):
    """The nanoseconds and the peak bytes of writing, then of reading."""
    path, nonzeros = folder / f"ours.{format}", model.compile().A.nnz
    costs = []
    for action in (lambda: model.write(path), lambda: lf.read(path)):
        tracemalloc.start()
        action()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        costs.append((1e9 * seconds(repeats, action)[0] / nonzeros, peak / nonzeros))
    return costs


def growth(kind, models, format, folder, repeats):
    """Prints the cost of a nonzero in the small model and in the large one, and returns the ratios."""
    small, large = (costs_per_nonzero(model, format, folder, repeats) for model in models)
    for task, before, after in zip(("write", "read"), small, large, strict=True):
        print(
            f"{kind:10}{format:8}{task:7}{before[0]:12.0f}{after[0]:10.0f}{before[1]:15.0f}{after[1]:13.0f}", flush=True
        )
    return (np.array(large) / np.array(small)).ravel().tolist()


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--nonzeros", type=int, default=2_000_000)
    parser.add_argument("--repeats", type=int, default=2)
    parser.add_argument("--models", nargs="+", choices=list(MODELS), default=list(MODELS))
    parser.add_argument("--no-growth", action="store_true", help="only compare with HiGHS")
    options = parser.parse_args()
    ratios, growths = [], []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        models = {kind: MODELS[kind](options.nonzeros, folder) for kind in options.models}
        print(f"{options.nonzeros:,} nonzeros; linform.compiled is {lf.compiled}")
        print(f"{'model':10}{'format':8}{'task':15}{'ours, s':>9}{'HiGHS, s':>9}{'ratio':>8}")
        for kind, model in models.items():
            for format in FORMATS:
                ratios += compare(kind, model, format, folder, options.repeats)
        print(f"Worst ratio to HiGHS: {max(ratios):.2f} (target: at most 1)")
        if not options.no_growth:
            print(f"\nCost of one nonzero in a model of 1/{GROWTH} of the size, and in the full one")
            print("model     format  task      ns, small  ns, full   bytes, small  bytes, full")
            for kind, model in models.items():
                pair = MODELS[kind](options.nonzeros // GROWTH, folder), model
                for format in FORMATS:
                    growths += growth(kind, pair, format, folder, options.repeats)
            print(f"Worst growth: {max(growths):.2f} (linear is 1, quadratic {GROWTH}; target: at most {MOST_GROWTH})")
    return int(max(ratios) > 1 or max(growths, default=1) > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
