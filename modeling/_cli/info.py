"""`linform info`."""

import argparse
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from linform._cli.console import Exit, print_table, printable
from linform._cli.source import read_source, row_names
from linform.formats import NamedForm
from linform.transforms._discrete.structure import Discrete, stated
from linform.transforms._types import Floats, Integers, Mask

# Solvers work to about 1e-7 with doubles of 16 digits, which leaves nine orders of magnitude for the data.
WIDEST_SPAN = 1e9
SMALLEST, LARGEST = 1e-9, 1e9
# Beyond this, an integer that is within tolerance of zero moves its row by a whole unit.
LARGEST_ON_INTEGER = 1e6


@dataclass
class Numbers:
    """One kind of number in a model, and how to say where each stands."""

    title: str
    values: Floats
    place: Callable[[int], str]

    def extremes(self, chosen: Mask | bool = True) -> tuple[int, int] | None:
        """The positions of the least and the greatest in size, leaving out zeros and infinities."""
        counted = np.flatnonzero(np.isfinite(self.values) & (self.values != 0) & chosen)
        sizes = np.abs(self.values[counted])
        return (int(counted[sizes.argmin()]), int(counted[sizes.argmax()])) if counted.size else None

    def size(self, position: int) -> float:
        return abs(float(self.values[position]))

    def cite(self, position: int) -> str:
        return f"{self.values[position]:g} ({self.place(position)})"

    def span(self) -> str:
        extremes = self.extremes()
        return "none" if extremes is None else " to ".join(f"{self.size(position):g}" for position in extremes)


def run(options: argparse.Namespace) -> Exit:
    plain, discrete = stated(read_source(options))
    lp = NamedForm._of(vars(plain))
    rows = row_names(lp)
    kinds = kinds_of_number(lp, rows)
    print_table(summary(lp, discrete))
    print()
    print_table([("Coefficients", "Range of sizes"), *((numbers.title, numbers.span()) for numbers in kinds)])
    findings = [*scaling_warnings(lp, kinds), *structure_warnings(lp, discrete, rows)]
    if findings:
        print("", *(f"Warning: {printable(finding)}" for finding in findings), sep="\n")
    return Exit.SUCCESS


def summary(lp: NamedForm, discrete: Discrete) -> list[tuple[str, str]]:
    lower, upper, equal = lp.row_lb > -np.inf, lp.row_ub < np.inf, lp.row_lb == lp.row_ub
    rows = {"=": equal, "<=": upper & ~lower, ">=": lower & ~upper, "ranged": lower & upper & ~equal}
    rows["free"] = ~lower & ~upper
    owned = {"indicator": discrete.indicators.rows} | {
        f"SOS{n}": discrete.sets.rows[discrete.sets.order == n] for n in (1, 2)
    }
    for kind, numbers in owned.items():
        chosen = marked(numbers, len(lower))
        rows = {name: group & ~chosen for name, group in rows.items()} | {kind: chosen}
    binary, semi = lp.integer & (lp.lb == 0) & (lp.ub == 1), marked(discrete.semis.columns, len(lp.c))
    columns = {"continuous": ~lp.integer, "integer": lp.integer & ~binary, "binary": binary}
    columns = {name: group & ~semi for name, group in columns.items()}
    columns |= {"semicontinuous": semi & ~lp.integer, "semi-integer": semi & lp.integer}
    constant = f", with the constant {lp.offset:.12g}" if lp.offset else ""
    return [
        ("Model", lp.name),
        ("Sense", ("maximize" if lp.maximize else "minimize") + constant),
        *[("Objectives", f"{len(lp._later) + 1}, ranked; the first is described here")] * bool(lp._later),
        ("Rows", census(len(lp.row_lb), rows)),
        ("Columns", census(len(lp.c), columns)),
        ("Nonzeros", str(lp.A.nnz)),
    ]


def marked(numbers: Integers, count: int) -> Mask:
    return np.bincount(numbers, minlength=count) > 0


def census(total: int, groups: dict[str, Mask]) -> str:
    parts = ", ".join(f"{np.count_nonzero(group)} {name}" for name, group in groups.items() if group.any())
    return f"{total} ({parts})" if parts else "0"


def kinds_of_number(lp: NamedForm, rows: list[str]) -> list[Numbers]:
    columns = lp.column_names

    def entry(position: int) -> str:
        row = int(np.searchsorted(lp.A.indptr, position, side="right")) - 1
        return f"{columns[lp.A.indices[position]]} in row {rows[row]}"

    return [
        Numbers("Matrix", lp.A.data, entry),
        Numbers("Objective", lp.c, columns.__getitem__),
        Numbers("Bounds", np.append(lp.lb, lp.ub), lambda position: columns[position % len(columns)]),
        Numbers("Right-hand sides", np.append(lp.row_lb, lp.row_ub), lambda position: rows[position % len(rows)]),
    ]


def scaling_warnings(lp: NamedForm, kinds: list[Numbers]) -> Iterator[str]:
    for numbers in kinds:
        if (extremes := numbers.extremes()) is None:
            continue
        least, greatest = extremes
        start = f"poor scaling of the {numbers.title.lower()}:"
        if numbers.size(greatest) > WIDEST_SPAN * numbers.size(least):
            yield (
                f"{start} from {numbers.cite(least)} to {numbers.cite(greatest)} is a factor of over {WIDEST_SPAN:g}. "
                "Choose units that bring them closer."
            )
        elif numbers.size(greatest) > LARGEST:
            yield f"{start} {numbers.cite(greatest)} is so large that rounding rivals the tolerances. Use larger units."
        elif numbers.size(least) <= SMALLEST:
            yield f"{start} {numbers.cite(least)} is so small that solvers may take it for zero. Use smaller units."
    matrix = kinds[0]
    if (extremes := matrix.extremes(lp.integer[lp.A.indices])) and matrix.size(extremes[1]) >= LARGEST_ON_INTEGER:
        yield (
            f"{matrix.cite(extremes[1])} multiplies an integer column, which solvers let be off by about 1e-6. "
            "If it is a big M, make it as small as is valid."
        )


def structure_warnings(lp: NamedForm, discrete: Discrete, rows: list[str]) -> Iterator[str]:
    unused = lp.c == 0
    unused[lp.A.indices] = unused[discrete.sets.members] = unused[discrete.indicators.columns] = False
    crossed, semi = lp.lb > lp.ub, marked(discrete.semis.columns, len(lp.c))
    plain = ~marked(np.append(discrete.sets.rows, discrete.indicators.rows), len(rows))
    for kind, names, chosen, finding in (
        ("column", lp.column_names, crossed & ~semi, "has bounds that cross, so the model is infeasible"),
        ("column", lp.column_names, crossed & semi, "has a range whose ends cross, so it can only be zero"),
        ("row", rows, plain & (lp.row_lb > lp.row_ub), "has sides that cross, so the model is infeasible"),
        ("column", lp.column_names, unused, "is in no row and has no cost"),
        ("row", rows, plain & (np.diff(lp.A.indptr) == 0), "has no entries"),
    ):
        if count := int(np.count_nonzero(chosen)):
            others = f" The same goes for {count - 1:,} more." if count > 1 else ""
            yield f"the {kind} {names[int(chosen.argmax())]} {finding}.{others}"
