"""CPLEX LP."""

from collections.abc import Callable

import numpy as np

from linform.formats._decimal import show
from linform.formats._write.layout import Layout, compressed_arrays, is_stated
from linform.formats._write.printer import Printer
from linform.transforms._names import unused


def print_lp(problem: Layout, sink: Callable[[bytearray], object]) -> None:
    # Hardly any reader takes lo <= expression <= hi.
    problem.split_rows(problem.ranged())
    kinds, sides = problem.one_sided()
    printer = Printer(sink, problem.columns, problem.rows)

    printer.text("".join(f"\\ {comment}\n" for comment in [f"Problem name: {problem.name}", *problem.comments]))
    printer.text(f"{'Maximize' if problem.maximize else 'Minimize'}\n {unused('obj', problem.rows)}:")
    printer.lp_objective(problem.c[: count_listed(problem)].data)
    if problem.offset:
        printer.text(f" {'-' if problem.offset < 0 else '+'} {show(abs(problem.offset))}")
    printer.text("\nSubject To\n")
    filler = f" 0 {problem.columns[0]}" if problem.columns else ""
    printer.lp_rows(*compressed_arrays(problem.A), kinds.data, sides.data, filler.encode())

    binary = problem.integer & ~is_stated(problem.lb) & (problem.ub == 1)
    bounded = (is_stated(problem.lb) | (problem.ub < np.inf)) & ~binary
    if bounded.any():
        printer.text("Bounds\n")
        printer.lp_bounds(np.flatnonzero(bounded).data, problem.lb.data, problem.ub.data)
    for heading, chosen in (("Generals", problem.integer & ~binary), ("Binaries", binary)):
        if chosen.any():
            printer.text(f"{heading}\n")
            printer.lp_names(np.flatnonzero(chosen).data)
    printer.text("End\n")


def count_listed(problem: Layout) -> int:
    """How many columns the objective must list, even at no cost, for all to be first mentioned in their order."""
    entries = len(problem.A.indices)
    first = np.full(len(problem.c), entries)
    np.minimum.at(first, problem.A.indices, np.arange(entries))
    needed = is_stated(problem.c) | (first == entries)
    needed[:-1] |= first[:-1] > first[1:]
    return int(np.flatnonzero(needed).max(initial=0)) + 1
