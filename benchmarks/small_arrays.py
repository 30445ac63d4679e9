"""Times rows written with arrays of five elements, beside the same rows written with scalars.

    python benchmarks/small_arrays.py [--rows 2000] [--repeats 9]

Each run fills a new model and visits each `i` once, so nothing is remembered from an earlier visit. The scalar
versions take their numbers from lists, which is faster than from ndarrays. Both versions must build the same problem.
The least processor time of the repeats counts, and the exit code is 1 if the target is missed.
"""

import argparse
import sys
import time

import numpy as np

import linform as lf

WIDTH, MOST_RATIO = 5, 3
WEIGHTS = [1.5, 2.0, 3.0, 4.5, 5.0]
ARRAY, BY_LABEL, PLACES = np.array(WEIGHTS), dict(zip("abcde", WEIGHTS, strict=True)), range(WIDTH)


def weighted(m, x, i):
    m.add(sum(WEIGHTS[j] * x[i, j] for j in PLACES) <= 9)


def differences(m, x, i):
    for j in PLACES:
        m.add(x[i, j] - x[i - 1, j] <= WEIGHTS[j])


# Each case: whether it goes by label, the version with arrays, and that with scalars. The first has the target.
CASES = {
    "(w * x[i]).sum() <= 9": (False, lambda m, x, i: m.add((ARRAY * x[i]).sum() <= 9), weighted),
    "the same, with w a list": (False, lambda m, x, i: m.add((WEIGHTS * x[i]).sum() <= 9), weighted),
    "w @ x[i] <= 9": (False, lambda m, x, i: m.add(ARRAY @ x[i] <= 9), weighted),
    "x[i] - x[i - 1] <= w": (False, lambda m, x, i: m.add(x[i] - x[i - 1] <= ARRAY), differences),
    "(w * x[i]).sum() <= 9, by label": (
        True,
        lambda m, x, i: m.add((BY_LABEL * x[i]).sum() <= 9),
        lambda m, x, i: m.add(sum(weight * x[i, j] for j, weight in BY_LABEL.items()) <= 9),
    ),
}


def run(by_label, add, rows):
    """Microseconds a step, and the model."""
    m = lf.Model()
    x = m.variables("x", index=lf.product(i=range(rows), j=BY_LABEL)) if by_label else m.variables("x", (rows, WIDTH))
    began = time.process_time()
    for i in range(rows):
        add(m, x, i)
    return (time.process_time() - began) / rows * 1e6, m


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rows", type=int, default=2000)
    parser.add_argument("--repeats", type=int, default=9)
    options = parser.parse_args()
    print("| | arrays | scalars | ratio |\n|---|---|---|---|")
    ratios = []
    for title, (by_label, *versions) in CASES.items():
        ours, theirs = (run(by_label, add, options.rows)[1].compile() for add in versions)
        if (ours.A != theirs.A).nnz or not np.array_equal(ours.row_ub, theirs.row_ub):
            sys.exit(f"The two versions of {title} built different problems.")
        turns = [[run(by_label, add, options.rows)[0] for add in versions] for _ in range(options.repeats)]
        arrays, scalars = np.min(turns, axis=0)
        ratios.append(arrays / scalars)
        print(f"| {title} | {arrays:.1f} µs | {scalars:.1f} µs | {arrays / scalars:.1f} |")
    missed = ratios[0] > MOST_RATIO
    print(f"\nThe target for the first is at most {MOST_RATIO}{', MISSED' if missed else ''}.")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
