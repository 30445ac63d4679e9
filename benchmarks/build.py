"""Times data in hand → model loaded in HiGHS, unsolved, beside other Python modeling tools.

    python benchmarks/build.py [--repeats 3] [--all | --short] [--cold] [--no-growth] [--peers PYTHON] [--clock CLOCK]

Each build runs in a fresh process, and the least time of the repeats counts. Memory is the peak above what the
imports and the data take. All tools must load the same problem. The peers come from the `bench` dependency group.
The process is warm: it has built a tiny model first. --cold includes what a tool does on first use, which for linopy
is most of its time. linform was not tuned on the dispatch model, which counts towards no target.
The exit code is 1 if a target is missed.
"""

import argparse
import json
import math
import statistics
import subprocess
import sys
from pathlib import Path

DENSE, LABELLED, UNTUNED = ("transport", "median"), ("network",), ("dispatch",)
MODELS = DENSE + LABELLED + UNTUNED
# Each tool's module in builders/, its models, and whether it takes its data as Python lists.
TOOLS = {
    "direct NumPy": ("direct", DENSE, False),
    "linform, arrays": ("linform_arrays", MODELS, False),
    "linform, loops": ("linform_loops", DENSE, True),
    "cvxpy": ("with_cvxpy", DENSE, False),
    "linopy": ("with_linopy", MODELS, False),
    "PyOptInterface": ("with_pyoptinterface", DENSE, True),
    "Pyomo": ("with_pyomo", DENSE, True),
    "PuLP": ("with_pulp", DENSE, True),
}
SLOW, SHORT = ("Pyomo", "PuLP"), ("linform, arrays", "linopy")
GROWTH, MOST_GROWTH = 10, 12


def run(tool, model, options, scale=1.0, check=False):
    module, _, lists = TOOLS[tool]
    python = options.peers if module.startswith("with_") else sys.executable
    command = [python, "-m", "builders.measure", module, model, str(scale), *["lists"] * lists, *["check"] * check]
    command += ["warm"] * (not options.cold)
    done = subprocess.run(command, cwd=Path(__file__).parent, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{tool} failed on {model}. Are the peers installed (pip install --group bench)?\n{done.stderr}")
    return json.loads(done.stdout.splitlines()[-1])


def least(runs, options):
    return min(each[options.clock] for each in runs), min(each["memory"] for each in runs)


def compare(options):
    """Seconds and megabytes by tool and model. The tools take turns, so that a busy spell does not fall on one."""
    tools = SHORT if options.short else [tool for tool in TOOLS if options.all or tool not in SLOW]
    runs = {(tool, model): [] for tool in tools for model in TOOLS[tool][1]}
    for repeat in range(options.repeats):
        for (tool, model), results in runs.items():
            if not (repeat and tool in SLOW):
                results.append(run(tool, model, options, check=not repeat))
    for (tool, model), results in runs.items():
        theirs, ours = results[0]["fingerprint"], runs["linform, arrays", model][0]["fingerprint"]
        if not all(math.isclose(a, b, rel_tol=1e-8) for a, b in zip(theirs, ours, strict=True)):
            sys.exit(f"{tool} built another {model} problem than linform: {theirs} against {ours}.")
    figures = {key: least(results, options) for key, results in runs.items()}
    sizes = [runs["linform, arrays", model][0]["fingerprint"][:3] for model in MODELS]
    print(f"| | {' | '.join(MODELS)} |\n|---{'|---' * len(MODELS)}|")
    print(f"| rows, columns, nonzeros | {' | '.join('{:,.0f}; {:,.0f}; {:,.0f}'.format(*size) for size in sizes)} |")
    for tool in tools:
        cells = ["{:.3f} s, {:.0f} MB".format(*figures[tool, each]) if (tool, each) in runs else "" for each in MODELS]
        print(f"| {tool} | {' | '.join(cells)} |", flush=True)
    return figures


def targets(figures):
    """Each target: what it is, the measured ratio of geometric means, and the least and most that is allowed."""

    def mean(tool, models=DENSE, part=0):
        return statistics.geometric_mean(figures[tool, model][part] for model in models)

    arrays = "linform, arrays"
    for title, models, low in (("arrays", DENSE, 4), ("labels", LABELLED, 4), ("arrays, untuned", UNTUNED, 0)):
        yield f"time, linopy / {title}", mean("linopy", models) / mean(arrays, models), low, math.inf
        yield f"memory, linopy / {title}", mean("linopy", models, 1) / mean(arrays, models, 1), min(low, 1), math.inf
    if ("cvxpy", DENSE[0]) not in figures:
        return
    yield "time, cvxpy / arrays", mean("cvxpy") / mean(arrays), 3, math.inf
    yield "memory, cvxpy / arrays", mean("cvxpy", part=1) / mean(arrays, part=1), 1, math.inf
    yield "time, arrays / direct NumPy", mean(arrays) / mean("direct NumPy"), 0, 2
    yield "time, PyOptInterface / loops", mean("PyOptInterface") / mean("linform, loops"), 3, math.inf


def growth(options):
    """From the sizes of the table to ten times those. Direct NumPy shows what HiGHS and the machine add."""
    for tool in ("direct NumPy", "linform, arrays", "linform, loops"):
        ratios = []
        for model in (model for model in TOOLS[tool][1] if model not in UNTUNED):
            turns = [[run(tool, model, options, scale) for scale in (1, GROWTH)] for _ in range(options.repeats)]
            small, large = (least(runs, options) for runs in zip(*turns, strict=True))
            ratios.append([after / before for before, after in zip(small, large, strict=True)])
        for part, column in zip(("time", "memory"), zip(*ratios, strict=True), strict=True):
            each = ", ".join(f"{ratio:.1f}" for ratio in column)
            most = math.inf if tool == "direct NumPy" else MOST_GROWTH
            yield f"{part} at {GROWTH} times the size, {tool} ({each})", statistics.geometric_mean(column), 0, most


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--all", action="store_true", help="also time Pyomo and PuLP, once each")
    parser.add_argument("--short", action="store_true", help="time only arrays and linopy, at one size")
    parser.add_argument("--cold", action="store_true", help="include the costs of first use")
    parser.add_argument("--warm", action="store_false", dest="cold", help="leave them out, which is the default")
    parser.add_argument("--no-growth", action="store_true", help="skip the models of ten times the size")
    parser.add_argument("--peers", default=sys.executable, help="the Python that has the peers, if not this one")
    parser.add_argument("--clock", choices=["wall", "processor"], default="wall")
    options = parser.parse_args()
    options.peers = str(Path(options.peers).absolute())
    figures = compare(options)
    print("\n| ratio | measured | target |\n|---|---|---|")
    missed = False
    for title, ratio, low, high in [
        *targets(figures),
        *([] if options.no_growth or options.short else growth(options)),
    ]:
        target = f"≥ {low}" if low else f"≤ {high}" if high < math.inf else ""
        missed |= not low <= ratio <= high
        print(f"| {title} | {ratio:.2f} | {target}{'' if low <= ratio <= high else ', MISSED'} |")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
