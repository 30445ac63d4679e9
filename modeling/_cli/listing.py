"""`linform backends`."""

import argparse
from importlib.metadata import version

from linform._cli.console import Exit, print_table
from linform.backends import Status, available_backends, solve
from linform.backends._registry import BUILT_IN, OPTIONAL, find_backend, install_line
from linform.transforms._forms import General

# Ample for a solver to start; it only keeps one that hangs from holding up the list.
TRIAL_SECONDS = 10
HEADER = ("Backend", "Version", "Solves", "Methods", "Also takes", "State")


def run(options: argparse.Namespace) -> Exit:
    names = available_backends()
    absent = [(name, "", "", "", "", f"not installed: {install_line(name)}") for name in OPTIONAL if name not in names]
    print_table([HEADER, *map(describe, names), *absent])
    return Exit.SUCCESS


def describe(name: str) -> tuple[str, ...]:
    """A backend can load and still lack its program, so each is given a small problem, unless that may take a seat."""
    try:
        backend = find_backend(name)[1]
        release = str(getattr(backend, "version", f"linform {version('linform')}" if name in BUILT_IN else ""))
        state = "installed; licence not tried" if getattr(backend, "licensed", False) else _trial(name)
    except Exception as error:
        return name, "", "", "", "", f"unavailable: {error}"
    can = backend.capabilities
    extras = [*(extra for extra in ("threads", "seed", "start") if getattr(can, extra)), *can.discrete]
    return name, release, "LP, MIP" if can.integer else "LP", ", ".join(can.methods), ", ".join(extras), state


def _trial(name: str) -> str:
    trial = solve(General([1, 1], [[1, 2], [2, 1]], row_lb=3, lb=0), name, time_limit=TRIAL_SECONDS)
    return "ready" if trial.status is Status.optimal else f"a trial solve ended as {trial.status}"
