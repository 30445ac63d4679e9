"""The loops that print rows, columns and bounds. Text goes out in blocks, so it is never all in memory."""

import itertools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from linform.formats import _decimal
from linform.formats._conventions import LP_WIDTH

BLOCK = 1 << 18
INFINITY = float("inf")
# How many lines of text go out together.
LINES = 4096


class NameList:
    """Names as one block of bytes, with where each starts."""

    def __init__(self, names: list[str]) -> None:
        self.block = "\n".join(["", *names, ""]).encode()
        self.text = self.block
        starts = np.flatnonzero(np.frombuffer(self.block, np.uint8) == 10).astype(np.longlong) + 1
        self.starts = starts.data
        self.longest = int(np.diff(starts).max(initial=0))
        self.fetched = 0

    def fetch(self, indices: Any, begin: int, end: int) -> None:
        """Reads a byte of each name that comes next. Here the waits for memory overlap; between numbers they cannot."""
        fetched = 0
        for entry in range(begin, end):
            fetched |= self.text[self.starts[indices[entry]]]
        self.fetched = fetched


class Printer:
    """Prints into a buffer that has room for a block and one more entry. Indices come from a checked form."""

    def __init__(self, sink: Callable[[bytearray], object], columns: list[str], rows: list[str]) -> None:
        self.sink = sink
        self.columns = NameList(columns)
        self.rows = NameList(rows)
        self.buffer = bytearray(BLOCK + 4 * (self.columns.longest + self.rows.longest) + 1024)
        self.out = self.buffer
        self.at = 0
        self.line_start = 0

    def flush(self) -> None:
        self.sink(self.buffer[: self.at])
        self.line_start -= self.at
        self.at = 0

    def text(self, text: str) -> None:
        self.flush()
        self.sink(bytearray(text.encode()))
        self.line_start = text.rfind("\n") + 1 - len(text)

    def lines(self, lines: Iterator[str]) -> None:
        while batch := list(itertools.islice(lines, LINES)):
            self.text("\n".join([*batch, ""]))

    def put(self, text: bytes) -> None:
        out = self.out
        at = self.at
        for byte in text:
            out[at] = byte
            at += 1
        self.at = at

    def put_name(self, names: NameList, index: int, width: int) -> None:
        out = self.out
        text = names.text
        at = self.at
        padded = at + width
        for place in range(names.starts[index], names.starts[index + 1] - 1):
            out[at] = text[place]
            at += 1
        while at < padded:
            out[at] = ord(" ")
            at += 1
        self.at = at

    def put_number(self, value: float) -> None:
        self.at = _decimal.print_number(self.out, self.at, value)

    def guard_name(self) -> None:
        """CBC drops the bytes beyond ASCII that end a line, and reads another name. An empty comment keeps them."""
        if self.at and self.out[self.at - 1] >= 128:
            self.put(b" \\")

    def end_line(self) -> None:
        self.out[self.at] = ord("\n")
        self.at += 1
        self.line_start = self.at
        if self.at >= BLOCK:
            self.flush()

    # MPS. Short names are padded to the columns of the fixed format.

    def mps_rows(self, kinds: Any) -> None:
        for row in range(len(kinds)):
            self.put(b" ?  ")
            self.out[self.at - 3] = kinds[row]
            self.put_name(self.rows, row, 0)
            self.end_line()

    def mps_columns(self, costs: Any, starts: Any, rows: Any, values: Any, integer: Any, objective: int) -> None:
        marked = False
        for column in range(len(costs)):
            if integer[column] != marked:
                marked = not marked
                self.mps_marker(marked)
            if is_stated(costs[column]) or starts[column] == starts[column + 1]:
                self.mps_entry(column, objective, costs[column])
            self.rows.fetch(rows, starts[column], starts[column + 1])
            for entry in range(starts[column], starts[column + 1]):
                self.mps_entry(column, rows[entry], values[entry])
        if marked:
            self.mps_marker(False)

    def mps_marker(self, opening: bool) -> None:
        self.put(b"    MARKER    'MARKER'                 ")
        self.put(b"'INTORG'" if opening else b"'INTEND'")
        self.end_line()

    def mps_entry(self, column: int, row: int, value: float) -> None:
        self.put(b"    ")
        self.put_name(self.columns, column, 8)
        self.put(b"  ")
        self.mps_pair(self.rows, row, value)

    def mps_pair(self, names: NameList, index: int, value: float) -> None:
        self.put_name(names, index, 8)
        self.put(b"  ")
        self.put_number(value)
        self.end_line()

    def mps_vector(self, label: bytes, values: Any) -> None:
        for row in range(len(values)):
            if is_stated(values[row]):
                self.put(label)
                self.mps_pair(self.rows, row, values[row])

    def mps_bounds(self, label: bytes, lb: Any, ub: Any, integer: Any) -> None:
        """Leaves nothing to a default on which readers differ: an integer's upper bound, or a lone negative one."""
        for column in range(len(lb)):
            lower = lb[column]
            upper = ub[column]
            if is_same(lower, upper):
                self.mps_bound(b" FX", label, column, lower)
            elif integer[column] and is_binary(lower, upper):
                self.mps_bound(b" BV", label, column, INFINITY)
            elif lower == -INFINITY and upper == INFINITY:
                self.mps_bound(b" FR", label, column, INFINITY)
            else:
                if is_stated(lower) or upper < 0:
                    self.mps_bound(b" MI" if lower == -INFINITY else b" LO", label, column, lower)
                if upper < INFINITY or integer[column]:
                    self.mps_bound(b" PL" if upper == INFINITY else b" UP", label, column, upper)

    def mps_bound(self, kind: bytes, label: bytes, column: int, value: float) -> None:
        self.put(kind)
        self.put(label)
        if abs(value) == INFINITY:
            self.put_name(self.columns, column, 0)
            self.end_line()
        else:
            self.mps_pair(self.columns, column, value)

    # LP.

    def lp_objective(self, costs: Any, with_zeros: bool) -> None:
        first = True
        for column in range(len(costs)):
            if with_zeros or costs[column] != 0:
                self.lp_term(column, costs[column], first)
                first = False

    def lp_rows(
        self, starts: Any, columns: Any, values: Any, kinds: Any, sides: Any, conditions: Any, filler: bytes
    ) -> None:
        for row in range(len(kinds)):
            self.put(b" ")
            self.put_name(self.rows, row, 0)
            self.put(b":")
            if conditions[row] >= 0:
                self.put(b" ")
                self.put_name(self.columns, conditions[row] >> 1, 0)
                self.put(b" = 1 ->" if conditions[row] & 1 else b" = 0 ->")
            if starts[row] == starts[row + 1]:
                self.put(filler)
            self.columns.fetch(columns, starts[row], starts[row + 1])
            for entry in range(starts[row], starts[row + 1]):
                self.lp_term(columns[entry], values[entry], entry == starts[row])
            self.put(b" = " if kinds[row] == ord("E") else b" <= " if kinds[row] == ord("L") else b" >= ")
            self.put_number(sides[row])
            self.end_line()

    def lp_term(self, column: int, value: float, first: bool) -> None:
        if self.at - self.line_start > LP_WIDTH and not first:
            self.guard_name()
            self.end_line()
            self.put(b"  ")
        self.put(b" - " if math.copysign(1.0, value) < 0 else b" " if first else b" + ")
        if abs(value) != 1:
            self.put_number(abs(value))
            self.put(b" ")
        self.put_name(self.columns, column, 0)

    def lp_bounds(self, chosen: Any, lb: Any, ub: Any) -> None:
        for place in range(len(chosen)):
            column = chosen[place]
            lower = lb[column]
            upper = ub[column]
            fixed = is_same(lower, upper)
            self.put(b" ")
            if upper < INFINITY and not fixed:
                self.put_number(lower)
                self.put(b" <= ")
            self.put_name(self.columns, column, 0)
            if upper < INFINITY:
                self.put(b" = " if fixed else b" <= ")
                self.put_number(upper)
            elif lower > -INFINITY:
                self.put(b" >= ")
                self.put_number(lower)
            else:
                self.put(b" free")
            self.end_line()

    def lp_names(self, chosen: Any) -> None:
        for place in range(len(chosen)):
            self.put(b" ")
            self.put_name(self.columns, chosen[place], 0)
            if self.at - self.line_start > LP_WIDTH or place == len(chosen) - 1:
                self.guard_name()
                self.end_line()


def is_same(left: float, right: float) -> bool:
    """Equality that tells the two zeros apart."""
    return left == right and math.copysign(1.0, left) == math.copysign(1.0, right)


def is_stated(value: float) -> bool:
    return not is_same(value, 0.0)


def is_binary(lower: float, upper: float) -> bool:
    return is_same(lower, 0.0) and upper == 1
