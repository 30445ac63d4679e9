"""`linform backends`."""

import argparse

from linform._cli.console import Exit, print_table
from linform.backends import Status, available_backends, solve
from linform.backends._registry import find_backend
from linform.transforms._forms import General

# Ample for a solver to start; it only keeps one that hangs from holding up the list.
TRIAL_SECONDS = 10


def run(options: argparse.Namespace) -> Exit:
    print_table([("Backend", "Solves", "Methods", "Also takes", "State"), *map(describe, available_backends())])
    return Exit.SUCCESS


def describe(name: str) -> tuple[str, ...]:
    """A backend can load and still lack its program or its licence, so each is given a small problem."""
    try:
        capabilities = find_backend(name)[1].capabilities
        trial = solve(General([1, 1], [[1, 2], [2, 1]], row_lb=3, lb=0), name, time_limit=TRIAL_SECONDS)
    except Exception as error:
        return name, "", "", "", f"unavailable: {error}"
    extras = [extra for extra in ("threads", "seed") if getattr(capabilities, extra)]
    state = "ready" if trial.status is Status.optimal else f"a trial solve ended as {trial.status}"
    return name, "LP, MIP" if capabilities.integer else "LP", ", ".join(capabilities.methods), ", ".join(extras), state
