"""Times the `simplex` backend on large LPs, beside HiGHS's simplex and its two interior-point methods, IPX and HiPO.

    python benchmarks/large.py FOLDER_OR_FILE ... --hipo PYTHON [--only NAME ...] [--peers FILE] [--stop-peers]

PYTHON is the interpreter of an environment with highspy[extras], which HiPO needs.
We run twice: with no method, and with method="interior-point". Integrality is dropped. Each solve has a process and one
thread, and its time is processor seconds without reading; every interior-point run includes its crossover. A model that
is not solved counts as the time limit. Those whose name has a CRC-32 divisible by 3 are held out of all tuning.
The exit code is 1 if one of our answers differs from the peers'.
"""

import argparse
import json
import math
import sys
import tempfile
import warnings
import zlib
from dataclasses import asdict
from pathlib import Path

from one_solve import HIGHS, OURS, Outcome, measure, save

from linform import formats

SHIFT = 1.0
ACCURACY = 1e-7
ANSWERS = ("optimal", "infeasible", "unbounded")
# Each of our runs, with the peers whose best time it is held to, and its target as a share of that time.
TARGETS = {"default": (("highs", "ipx", "hipo"), 0.6), "interior": (("ipx", "hipo"), 0.8)}
Outcomes = dict[str, Outcome]


def is_held_out(name: str) -> bool:
    return zlib.crc32(name.encode()) % 3 == 0


def best_seconds(outcomes: Outcomes, solvers: tuple[str, ...], limit: float) -> float:
    solved = [
        outcomes[solver].seconds for solver in solvers if solver in outcomes and outcomes[solver].status in ANSWERS
    ]
    return min([*solved, limit])


def run_peers(arrays: Path, arguments: argparse.Namespace) -> Outcomes:
    """The interior-point methods come first, so that each peer matters only if it beats all before it."""
    outcomes: Outcomes = {}
    for solver in HIGHS:
        if solver != "hipo" or arguments.hipo:
            limit = best_seconds(outcomes, tuple(HIGHS) if arguments.stop_peers else (), arguments.time_limit)
            outcomes[solver] = measure(arrays, solver, limit, arguments.hipo if solver == "hipo" else sys.executable)
    return outcomes


def agree(ours: Outcome, theirs: Outcome) -> bool:
    gap = abs(ours.objective - theirs.objective) if ours.status == "optimal" else 0.0
    return ours.status == theirs.status and not gap > ACCURACY * max(1, abs(theirs.objective))


def is_wrong(outcomes: Outcomes, solver: str) -> bool:
    answers = [outcomes[peer] for peer in HIGHS if peer in outcomes and outcomes[peer].status in ANSWERS]
    ours = outcomes[solver]
    return ours.status != "stopped" and bool(answers) and not any(agree(ours, answer) for answer in answers)


def shifted_mean(seconds: tuple[float, ...]) -> float:
    return math.exp(sum(math.log(value + SHIFT) for value in seconds) / len(seconds)) - SHIFT


def summarise(title: str, table: dict[str, Outcomes], solvers: list[str], limit: float) -> None:
    print(f"\n{title}: {len(table)} models, geometric means shifted by {SHIFT:g} s")
    for solver in solvers:
        peers, target = TARGETS.get(solver, TARGETS["default"])
        times = {name: [best_seconds(row, side, limit) for side in ((solver,), peers)] for name, row in table.items()}
        ours, theirs = map(shifted_mean, zip(*times.values(), strict=True))
        print(f"  {solver}: {ours:.2f} s, {ours / theirs:.2f} x the best of {', '.join(peers)} (target {target})")
        if slow := [(own / best, name) for name, (own, best) in times.items() if own > 1]:
            print("    worst ratio where we take over 1 s: {:.2f} ({})".format(*max(slow)))
        missed = [name for name, (own, best) in times.items() if best < own == limit]
        print(f"    solved by a peer and not by us: {', '.join(missed) or 'none'}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", type=Path, nargs="+", metavar="FOLDER_OR_FILE")
    parser.add_argument("--hipo", metavar="PYTHON", help="without it, HiPO is left out")
    parser.add_argument("--only", nargs="+", metavar="NAME", help="the models to run")
    parser.add_argument("--solvers", nargs="*", choices=OURS, default=list(TARGETS), help="our runs")
    parser.add_argument("--peers", type=Path, metavar="FILE", help="keeps the peers' outcomes, and reuses them")
    parser.add_argument("--stop-peers", action="store_true", help="stop a peer once it is too slow to count")
    parser.add_argument("--time-limit", type=float, default=60.0, metavar="SECONDS")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    files = [file for path in arguments.paths for file in (sorted(path.glob("*.mps*")) if path.is_dir() else [path])]
    kept = json.loads(arguments.peers.read_text()) if arguments.peers and arguments.peers.exists() else {}
    columns, table = [*arguments.solvers, *HIGHS], {}
    print(f"{'* held out':22}" + "".join(f"{solver:>10}" for solver in columns))
    for file in files:
        name = file.name.split(".")[0]
        if arguments.only and name not in arguments.only:
            continue
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
            save(formats.read(file), arrays := Path(folder, "lp.npz"))
            if name not in kept:
                kept[name] = {solver: asdict(outcome) for solver, outcome in run_peers(arrays, arguments).items()}
                if arguments.peers:
                    arguments.peers.write_text(json.dumps(kept, indent=1))
            row = {solver: measure(arrays, solver, arguments.time_limit) for solver in arguments.solvers}
        table[name] = row = row | {solver: Outcome(**fields) for solver, fields in kept[name].items()}
        cells = {solver: f"{'' if run.status in ANSWERS else '>'}{run.seconds:.2f}" for solver, run in row.items()}
        label = name[:20] + " *" * is_held_out(name)
        print(f"{label:22}" + "".join(f"{cells.get(solver, ''):>10}" for solver in columns), flush=True)
    held_out = {name: row for name, row in table.items() if is_held_out(name)}
    for title, part in (("All", table), ("Held out", held_out)):
        if part:
            summarise(title, part, arguments.solvers, arguments.time_limit)
    if wrong := [
        f"{name} ({ours})" for name, row in table.items() for ours in arguments.solvers if is_wrong(row, ours)
    ]:
        raise SystemExit(f"Our answer is missing or differs from the peers' on: {', '.join(wrong)}")


if __name__ == "__main__":
    main()
