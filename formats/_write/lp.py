"""CPLEX LP."""

from collections.abc import Callable, Iterator

import numpy as np

from linform.formats._conventions import CONSTANT_COLUMN, CONSTANT_HINT, HINT, LP_WIDTH
from linform.formats._decimal import show
from linform.formats._write.layout import Layout, Rank, compressed_arrays, is_stated
from linform.formats._write.printer import Printer
from linform.transforms._names import unused


def print_lp(problem: Layout, sink: Callable[[bytearray], object]) -> None:
    # Hardly any reader takes lo <= expression <= hi.
    problem.split_rows(problem.ranged())
    kinds, sides = problem.one_sided()
    printer = Printer(sink, problem.columns, problem.rows)
    # Gurobi reads a bare number in the objective as a variable, and CBC drops it. An empty row needs a column too.
    constant = unused(CONSTANT_COLUMN, problem.columns) if problem.offset or not problem.columns else None
    if constant:
        problem.comments.append(HINT + CONSTANT_HINT + constant)

    printer.text("".join(f"\\ {comment}\n" for comment in [f"Problem name: {problem.name}", *problem.comments]))
    printer.lines(f"\\ {comment}" for comment in problem.closing_comments)
    printer.text(f"{'Maximize' if problem.maximize else 'Minimize'}{' multi-objectives' * bool(problem.ranking)}")
    labels = [*map(objective_label, problem.ranking)] or [f"\n {unused('obj', problem.row_names())}:"]
    printer.text(labels[0])
    printer.lp_objective(problem.c[: count_listed(problem)].data, True)
    for label, rank in zip(labels[1:], problem.ranking[1:], strict=True):
        printer.guard_name()
        printer.text(label)
        printer.lp_objective(rank.costs.data, False)
    if constant:
        printer.text(f" {'-' if problem.offset < 0 else '+'} {show(abs(problem.offset))} {constant}")
    printer.guard_name()
    printer.text(f"\n{heading_of_rows(problem)}\n")
    filler = f" 0 {problem.columns[0] if problem.columns else constant}"
    printer.lp_rows(*compressed_arrays(problem.A), kinds.data, sides.data, problem.conditions().data, filler.encode())

    binary = problem.integer & ~is_stated(problem.lb) & (problem.ub == 1)
    bounded = (is_stated(problem.lb) | (problem.ub < np.inf)) & ~binary
    if bounded.any() or constant:
        printer.text("Bounds\n")
        printer.lp_bounds(np.flatnonzero(bounded).data, problem.lb.data, problem.ub.data)
        printer.text(f" {constant} = 1\n" if constant else "")
    # Gurobi finds a semi-integer only in this order. GLPK would take a heading without a hyphen for a name.
    lists = {
        "Generals": np.flatnonzero(problem.integer & ~binary),
        "Binaries": np.flatnonzero(binary),
        "Semi-Continuous": problem.semis,
    }
    for heading, chosen in lists.items():
        if len(chosen):
            printer.text(f"{heading}\n")
            printer.lp_names(np.ascontiguousarray(chosen, np.intp).data)
    printer.lines(set_lines(problem))
    printer.text("End\n")


def objective_label(rank: Rank) -> str:
    tolerances = f"AbsTol={show(rank.absolute)} RelTol={show(rank.relative)}"
    return f"\n {rank.name}: Priority={rank.priority} Weight={rank.weight} {tolerances}\n "


def set_lines(problem: Layout) -> Iterator[str]:
    yield from ["SOS"] * bool(problem.set_names)
    for name, order, members in problem.listed_sets():
        line = f" {name}: S{order}::"
        for member, weight in members:
            if len(line) > LP_WIDTH:
                yield line
                line = "  "
            line += f" {member}:{show(weight)}"
        yield line


def heading_of_rows(problem: Layout) -> str:
    """CBC would take an indicator, or a further objective, for other rows and columns. It refuses the rarer heading."""
    return "Such That" if problem.ranking or len(problem.indicators.rows) else "Subject To"


def count_listed(problem: Layout) -> int:
    """How many columns the objective must list, even at no cost, for all to be first mentioned in their order."""
    entries = len(problem.A.indices)
    first = np.full(len(problem.c), entries)
    np.minimum.at(first, problem.A.indices, np.arange(entries))
    needed = is_stated(problem.c) | (first == entries)
    needed[problem.indicators.columns] = True
    for rank in problem.ranking:
        needed |= rank.costs != 0
    needed[:-1] |= first[:-1] > first[1:]
    return int(np.flatnonzero(needed).max(initial=0)) + 1
