"""What both scanners fill: growing arrays of rows, columns and entries, with their names and places in the text."""

import os
from typing import Any

import numpy as np

from linform.formats._read import messages
from linform.formats._read.codes import HAS_LOWER, HAS_UPPER

INFINITY = float("inf")
NAN = float("nan")
WORD = 2**64 - 1
# A secret odd multiplier keeps a crafted file from piling its names into one slot.
SCATTER = int.from_bytes(os.urandom(8)) | 1


def zeros(code: str, size: int) -> Any:
    """An array that gives plain Python numbers when this module runs interpreted."""
    return np.zeros(size, code).data


def doubled(view: Any) -> Any:
    old = np.asarray(view)
    new = np.zeros(2 * len(old), old.dtype)
    new[: len(old)] = old
    return new.data


def scatter(key: int) -> int:
    """Mixes a word so that each of its bits reaches all the others. No two words give the same result."""
    key = (key ^ key >> 32) * SCATTER & WORD
    key = (key ^ key >> 29) * SCATTER & WORD
    return key ^ key >> 32


class NameTable:
    """Names in order of arrival, in one pool with a newline after each, and an open-addressing index to them.

    A look-up costs little but its visits to memory. A name of up to eight bytes is its own key, and takes one visit.
    A longer one has a hash that ends in a zero byte, which no text holds, and is then compared with the pool.
    """

    def __init__(self) -> None:
        self.count = 0
        self.pool = zeros("B", 256)
        self.starts = zeros("q", 16)
        # A slot is two words: a name's key, and its number plus one.
        self.slots = zeros("Q", 64)
        self.key = 0

    def find(self, text: bytes, start: int, end: int) -> int:
        """The number of the name text[start:end], or -1."""
        key = 0
        for at in range(start, end):
            if at > start and (at - start) & 7 == 0:
                key = scatter(key)
            key = (key << 8 & WORD | key >> 56) ^ text[at]
        if end - start > 8:
            key = scatter(key) >> 8 << 8
        self.key = key
        mask = len(self.slots) - 2
        slot = scatter(key) & mask
        while self.slots[slot + 1]:
            index: int = self.slots[slot + 1] - 1
            if self.slots[slot] == key and (key & 255 or self.matches(index, text, start, end)):
                return index
            slot = (slot + 2) & mask
        return -1

    def matches(self, index: int, text: bytes, start: int, end: int) -> bool:
        shift = self.starts[index] - start
        if self.starts[index + 1] - 1 != end + shift:
            return False
        for at in range(start, end):
            if self.pool[at + shift] != text[at]:
                return False
        return True

    def append(self, text: bytes, start: int, end: int) -> int:
        """Gives a name the next number, without making it findable."""
        shift = self.starts[self.count] - start
        while end + shift >= len(self.pool):
            self.pool = doubled(self.pool)
        if self.count + 2 > len(self.starts):
            self.starts = doubled(self.starts)
        for at in range(start, end):
            self.pool[at + shift] = text[at]
        self.pool[end + shift] = ord("\n")
        self.count += 1
        self.starts[self.count] = end + shift + 1
        return self.count - 1

    def index_last(self) -> None:
        """Makes the last name findable. It must be the one that `find` has just missed."""
        if 3 * self.count > len(self.slots):
            old = self.slots
            self.slots = zeros("Q", 2 * len(old))
            for slot in range(0, len(old), 2):
                if old[slot + 1]:
                    self.place(old[slot], old[slot + 1])
        self.place(self.key, self.count)

    def place(self, key: int, number: int) -> None:
        mask = len(self.slots) - 2
        slot = scatter(key) & mask
        while self.slots[slot + 1]:
            slot = (slot + 2) & mask
        self.slots[slot] = key
        self.slots[slot + 1] = number

    def names(self) -> list[str]:
        return bytes(np.asarray(self.pool)[: self.starts[self.count]].data).decode().split("\n")[: self.count]


class Draft:
    """A model as far as it has been scanned. The text ends with a newline, which stops every loop over a line.

    An objective is a row of kind N, and a set is one of kind 1 or 2. Places are positions in the text, and become line
    numbers only in messages.
    """

    def __init__(self, text: bytes, path: str) -> None:
        if not text.endswith(b"\n"):
            raise ValueError("The text to scan must end with a newline.")
        self.block = text
        self.text = self.block
        self.size = len(text)
        self.path = path
        self.notes = messages.Notes(text, path)
        self.name = ""
        self.maximize = False
        self.offset = 0.0
        # The number of the objective's row, or -1.
        self.objective = -1
        # By row, the priority, weight and tolerances of each of several objectives, and its constant.
        self.ranks: dict[int, dict[str, float]] = {}
        # Each indicator's row, column and value, one after the other.
        self.conditions: list[int] = []

        self.columns = NameTable()
        self.lb, self.ub, self.flags = zeros("d", 16), zeros("d", 16), zeros("B", 16)
        self.column_places = zeros("q", 16)
        self.rows = NameTable()
        self.row_lb, self.row_ub, self.kinds = zeros("d", 16), zeros("d", 16), zeros("B", 16)
        self.row_places = zeros("q", 16)
        self.entries = 0
        self.entry_rows, self.entry_columns, self.values = zeros("i", 64), zeros("i", 64), zeros("d", 64)
        # One more than the number of the latest entry in each row (MPS) or column (LP), to find repeats.
        self.latest = zeros("q", 16)
        # The greatest row in this column (MPS) or column in this row (LP). Beyond it, `latest` need not be fetched.
        self.highest = -1
        # Whether the same row and column may still have several entries.
        self.scattered = False

    def add_column(self, start: int, end: int) -> int:
        """Adds the column that `find` has just missed, with the default bounds."""
        column = self.columns.append(self.text, start, end)
        self.columns.index_last()
        if column == len(self.lb):
            self.lb, self.ub, self.flags = doubled(self.lb), doubled(self.ub), doubled(self.flags)
            self.column_places = doubled(self.column_places)
        if column == len(self.latest):
            self.latest = doubled(self.latest)
        self.ub[column] = INFINITY
        self.column_places[column] = start
        return column

    def add_row(self, start: int, end: int, kind: int) -> int:
        row = self.rows.append(self.text, start, end)
        if row == len(self.kinds):
            self.row_lb, self.row_ub, self.kinds = doubled(self.row_lb), doubled(self.row_ub), doubled(self.kinds)
            self.row_places = doubled(self.row_places)
        if row == len(self.latest):
            self.latest = doubled(self.latest)
        self.kinds[row] = kind
        self.row_places[row] = start
        return row

    def add_entry(self, row: int, column: int, value: float) -> None:
        entry = self.entries
        if entry == len(self.values):
            if entry >= 1 << 30:
                raise self.error("the model has more than 2**30 entries, which is too many.", 0, 0)
            self.entry_rows, self.entry_columns = doubled(self.entry_rows), doubled(self.entry_columns)
            self.values = doubled(self.values)
        self.entry_rows[entry] = row
        self.entry_columns[entry] = column
        self.values[entry] = value
        self.entries = entry + 1

    def add_member(self, row: int, column: int, weight: float, start: int, end: int) -> None:
        """The weight is NaN if the file gives none. The column is named at text[start:end]."""
        if abs(weight) == INFINITY:
            raise self.error("the weight of {} is infinite; make it finite.", start, end)
        self.add_entry(row, column, weight)

    def add_condition(self, row: int, column: int, value: bool) -> None:
        self.conditions += row, column, value

    def note_priority(self, start: int, end: int) -> None:
        self.note("the set's priority {} is only advice on branching, and is not kept.", start, end)

    def set_bounds(self, column: int, sides: int, lower: float, upper: float, start: int, end: int) -> None:
        """Sets the sides that are flagged. The column is named at text[start:end]."""
        stated = self.flags[column] & sides
        if (stated & HAS_LOWER and self.lb[column] != lower) or (stated & HAS_UPPER and self.ub[column] != upper):
            self.note("{} has the same bound set twice; the last value is kept.", start, end)
        if sides & HAS_LOWER:
            self.lb[column] = lower
        if sides & HAS_UPPER:
            self.ub[column] = upper
        if self.lb[column] == INFINITY or self.ub[column] == -INFINITY:
            raise self.error("no number lies within this bound on {}; check the sign of the infinity.", start, end)
        self.flags[column] |= sides
        self.column_places[column] = start

    def error(self, cause: str, start: int, end: int) -> Exception:
        """An error at text[start:end], which takes the place of {} in the cause."""
        return self.notes.error(cause, start, end)

    def note(self, rule: str, start: int, end: int) -> None:
        self.notes.add(rule, start, end)


def is_word(text: bytes, start: int, end: int, word: bytes) -> bool:
    """Whether text[start:end] is the lower-case word, in any case."""
    if end - start != len(word):
        return False
    for letter in word:
        if text[start] | 32 != letter:
            return False
        start += 1
    return True


def is_infinity(text: bytes, start: int, end: int) -> bool:
    return text[start] | 32 == ord("i") and (
        is_word(text, start, end, b"inf") or is_word(text, start, end, b"infinity")
    )


def skip_blanks(text: bytes, at: int) -> int:
    """The next position on this line that is not a blank."""
    while text[at] <= ord(" ") and text[at] != ord("\n"):
        at += 1
    return at


def line_end(text: bytes, at: int) -> int:
    while text[at] != ord("\n"):
        at += 1
    return at
