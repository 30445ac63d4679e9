"""Free MPS."""

from collections.abc import Callable, Iterator

import numpy as np
import scipy.sparse

from linform.formats._conventions import EXACT_HINT, HINT, INFINITE_BOUND
from linform.formats._decimal import show
from linform.formats._write.layout import Layout, Rank, compressed_arrays, is_stated
from linform.formats._write.printer import Printer
from linform.transforms._names import unused
from linform.transforms._types import Floats, Sparse


def print_mps(problem: Layout, sink: Callable[[bytearray], object]) -> None:
    with np.errstate(over="ignore"):
        widths = problem.row_ub - problem.row_lb
    # A range is a positive width, and readers take a huge one for infinity. Few take one on an indicator's row.
    problem.split_rows(problem.ranged() & ~((widths > 0) & (widths < INFINITE_BOUND) & (problem.conditions() < 0)))
    kinds, sides = problem.one_sided()
    # An integer between markers with an SC bound is not semi-integer in HiGHS, so that is left to the bound SI.
    semi = np.zeros(len(problem.c), dtype=np.bool_)
    semi[problem.semis] = True
    integer = (problem.integer & ~semi).view(np.uint8).data
    objectives = [rank.name for rank in problem.ranking] or [unused("obj", problem.row_names())]
    printer = Printer(sink, problem.columns, [*problem.rows, *objectives])

    printer.text("".join(f"* {comment}\n" for comment in [*problem.comments, *problem.closing_comments]))
    # Without the word FREE, CBC guesses the layout line by line.
    printer.text(f"NAME          {problem.name.replace(' ', '_')} FREE\n")
    if problem.maximize or problem.offset:
        # GLPK would give the constant the wrong sign, but it refuses this section.
        printer.text(f"OBJSENSE\n    {'MAX' if problem.maximize else 'MIN'}\n")
    printer.text("ROWS\n" + ("".join(map(objective_line, problem.ranking)) or f" N  {objectives[0]}\n"))
    printer.mps_rows(kinds.data)
    printer.text("COLUMNS\n")
    printer.mps_columns(problem.c.data, *compressed_arrays(with_later(problem).tocsc()), integer, len(problem.rows))
    # HiGHS fails when a set is named like a row or a column.
    printer.text("RHS\n")
    start = label(4, "RHS", [*problem.rows, *objectives])
    printer.mps_vector(start, sides.data)
    if problem.offset:
        printer.text(f"{start.decode()}{objectives[0]:8}  {show(0.0 - problem.offset)}\n")
    if problem.ranged().any():
        widths, hints = find_ranges(problem, sides)
        printer.text("RANGES\n")
        printer.mps_vector(label(4, "RANGE", problem.rows), widths.data)
        printer.text(hints)
    if np.any(is_stated(problem.lb) | (problem.ub < np.inf) | problem.integer):
        printer.text("BOUNDS\n")
        start = label(1, "BOUND", problem.columns)
        lower, upper = np.where(semi, 0.0, problem.lb), np.where(semi, np.inf, problem.ub)
        printer.mps_bounds(start, lower.data, upper.data, integer)
        printer.lines(semi_lines(problem, start.decode()))
    printer.lines(set_lines(problem))
    printer.lines(indicator_lines(problem))
    printer.text("ENDATA\n")


def objective_line(rank: Rank) -> str:
    return f" N  {rank.name:8}  {rank.priority} {rank.weight} {show(rank.absolute)} {show(rank.relative)}\n"


def with_later(problem: Layout) -> Sparse:
    """The matrix, then an empty row for the first objective, then the costs of the later ones."""
    if not problem.ranking:
        return problem.A
    costs = [np.zeros(len(problem.c)), *(rank.costs for rank in problem.ranking[1:])]
    return scipy.sparse.vstack([problem.A, scipy.sparse.csr_array(np.array(costs))], format="csr")


def semi_lines(problem: Layout, start: str) -> Iterator[str]:
    """Readers differ on a lower bound that is left out, and need a number for an upper one that is infinite."""
    for column in problem.semis.tolist():
        name, lower, upper = problem.columns[column], float(problem.lb[column]), float(problem.ub[column])
        yield f" MI{start}{name}" if lower == -np.inf else f" LO{start}{name:8}  {show(lower)}"
        kind = "SI" if problem.integer[column] else "SC"
        yield f" {kind}{start}{name:8}  {show(problem.infinity if upper == np.inf else upper)}"


def set_lines(problem: Layout) -> Iterator[str]:
    yield from ["SOS"] * bool(problem.set_names)
    for name, order, members in problem.listed_sets():
        yield f" S{order} {name}"
        yield from (f"    {member:8}  {show(weight)}" for member, weight in members)


def indicator_lines(problem: Layout) -> Iterator[str]:
    rows, columns, values, *_ = problem.indicators
    yield from ["INDICATORS"] * bool(len(rows))
    for row, column, value in sorted(zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True)):
        yield f" IF {problem.rows[row]:8}  {problem.columns[column]:8}  {value}"


def label(indent: int, name: str, taken: list[str]) -> bytes:
    return f"{'':{indent}}{unused(name, taken):8}  ".encode()


def find_ranges(problem: Layout, sides: Floats) -> tuple[Floats, str]:
    """The width of each range, such that a reader's side ± width is the other side exactly.

    Across zero the width can have a coarser spacing than that side, so that no double will do. A comment then
    gives the side, and other readers are out by one rounding.
    """
    rows = np.flatnonzero(problem.ranged())
    lower, upper, near = problem.row_lb[rows], problem.row_ub[rows], sides[rows]
    far, direction = np.where(near == lower, upper, lower), np.where(near == lower, 1.0, -1.0)
    width = upper - lower
    for neighbour in (np.nextafter(width, 0), np.nextafter(width, np.inf)):
        width = np.where((near + direction * width != far) & (near + direction * neighbour == far), neighbour, width)
    missed = near + direction * width != far
    hints = zip(rows[missed].tolist(), far[missed].tolist(), strict=True)
    widths = np.zeros(len(sides))
    widths[rows] = width
    return widths, "".join(f"* {HINT}{EXACT_HINT}{problem.rows[row]} {side!r}\n" for row, side in hints)
