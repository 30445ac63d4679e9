"""Free MPS."""

from collections.abc import Callable

import numpy as np

from linform.formats._conventions import EXACT_HINT, HINT, INFINITE_BOUND
from linform.formats._decimal import show
from linform.formats._write.layout import Layout, compressed_arrays, is_stated
from linform.formats._write.printer import Printer
from linform.transforms._names import unused
from linform.transforms._types import Floats

# The most digits after the point that CBC reads.
CBC_DECIMALS = 23


def print_mps(problem: Layout, sink: Callable[[bytearray], object]) -> None:
    with np.errstate(over="ignore"):
        widths = problem.row_ub - problem.row_lb
    # A range is a positive width, and readers take a huge one for infinity.
    problem.split_rows(problem.ranged() & ~((widths > 0) & (widths < INFINITE_BOUND)))
    kinds, sides = problem.one_sided()
    integer = problem.integer.view(np.uint8).data
    objective = unused("obj", problem.rows)
    printer = Printer(sink, problem.columns, [*problem.rows, objective])

    printer.text("".join(f"* {comment}\n" for comment in problem.comments))
    # Without the word FREE, CBC guesses the layout line by line.
    printer.text(f"NAME          {problem.name.replace(' ', '_')} FREE\n")
    if problem.maximize or problem.offset:
        # GLPK would give the constant the wrong sign, but it refuses this section.
        printer.text(f"OBJSENSE\n    {'MAX' if problem.maximize else 'MIN'}\n")
    printer.text(f"ROWS\n N  {objective}\n")
    printer.mps_rows(kinds.data)
    printer.text("COLUMNS\n")
    printer.mps_columns(problem.c.data, *compressed_arrays(problem.A.tocsc()), integer, len(problem.rows))
    # HiGHS fails when a set is named like a row or a column.
    printer.text("RHS\n")
    start = label(4, "RHS", problem.rows)
    printer.mps_vector(start, sides.data)
    if problem.maximize or problem.offset:
        side = (too_long_for_cbc if problem.maximize else show)(0.0 - problem.offset)
        printer.text(f"{start.decode()}{objective:8}  {side}\n")
    if problem.ranged().any():
        widths, hints = find_ranges(problem, sides)
        printer.text("RANGES\n")
        printer.mps_vector(label(4, "RANGE", problem.rows), widths.data)
        printer.text(hints)
    if np.any(is_stated(problem.lb) | (problem.ub < np.inf) | problem.integer):
        printer.text("BOUNDS\n")
        printer.mps_bounds(label(1, "BOUND", problem.columns), problem.lb.data, problem.ub.data, integer)
    printer.text("ENDATA\n")


def label(indent: int, name: str, taken: list[str]) -> bytes:
    return f"{'':{indent}}{unused(name, taken):8}  ".encode()


def too_long_for_cbc(number: float) -> str:
    """The number, padded with zeros. CBC 2.10 ignores OBJSENSE and would minimise; this way it refuses the file.

    CPLEX reads only the first 25 characters, so there must be no exponent.
    """
    if abs(number) >= INFINITE_BOUND:
        return show(number)
    whole, _, decimals = np.format_float_positional(number).partition(".")
    return f"{whole}.{decimals.ljust(CBC_DECIMALS + 1, '0')}"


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
