"""The lines of an MPS file's ROWS, COLUMNS, RHS, RANGES and BOUNDS sections.

Until the file is complete, a row's right-hand side waits in `row_lb` and its range in `row_ub`; NaN means none yet.
"""

from linform.formats._read import draft
from linform.formats._read.codes import (
    BOUNDS,
    COLUMNS,
    EXTRA_ROWS,
    HAS_LOWER,
    HAS_UPPER,
    HEADINGS,
    INTEGER,
    RHS,
    ROWS,
    SEMI,
)
from linform.formats._read.mps_lines import MpsLines

NAN = float("nan")
RANK_FIELDS = ("priority", "weight", "abstol", "reltol")


class MpsData(MpsLines):
    def __init__(self, text: bytes, path: str, fixed: bool) -> None:
        MpsLines.__init__(self, text, path, fixed)
        self.column = -1
        self.marked = False
        # The row of the set that takes the next members, or -1, and the rows of all sets that markers opened.
        self.set_row = -1
        self.marked_sets: list[int] = []
        # The first set's name in each section, and whether the lines now belong to it.
        self.first_sets: dict[int, bytes] = {}
        self.in_first_set = True
        # Whether a line may instead start with one name of the fixed format that holds a space.
        self.doubtful = False

    def scan_data(self) -> bool:
        """Takes lines of data, and stops at the next line that may be something else. False at the end of the text."""
        while self.next_line():
            if self.count == 1 or not ROWS <= self.section <= BOUNDS:
                return True
            if not self.is_indented() and self.field(0).upper() in HEADINGS:
                return True
            self.take_line()
        return False

    def take_line(self) -> None:
        if self.section == COLUMNS:
            self.take_entries()
        elif self.section == BOUNDS:
            self.take_bound()
        elif self.section >= RHS:
            self.take_sides()
        else:
            self.take_row()

    def leave_section(self) -> None:
        if self.section == COLUMNS and self.set_row >= 0:
            raise self.line_error("expected the marker 'SOSEND' before {}.")
        self.set_row = -1

    def take_row(self) -> None:
        kind = self.text[self.starts[0]] & 223
        if self.ends[0] - self.starts[0] != 1 or kind not in b"NELG":
            raise self.error_at("expected a row's type (N, E, L or G) or the COLUMNS section but found {}.", 0)
        has_rank = kind == ord("N") and self.count == 6 and self.is_number(2) and self.is_number(5)
        has_laziness = self.section == EXTRA_ROWS and self.count == 3 and self.is_number(2)
        if self.count != 2 and not has_laziness and not has_rank:
            raise self.line_error("expected a row's type and its name but found {}.")
        if self.find_row(1) >= 0:
            raise self.error_at("the row {} is declared twice; give each row its own name.", 1)
        row = self.add_row(self.starts[1], self.ends[1], kind)
        self.rows.index_last()
        self.row_lb[row] = NAN
        self.row_ub[row] = NAN
        if has_rank:
            self.ranks[row] = {name: self.number(field) for field, name in enumerate(RANK_FIELDS, 2)}

    def take_entries(self) -> None:
        last = self.text[self.ends[self.count - 1] - 1]
        if not ord(".") <= last <= ord("9") and self.take_marker():
            return
        first = self.first_pair("a column")
        if first:
            self.choose_column()
        elif self.column < 0:
            raise self.line_error("expected a column, a row and a number but found {}.")
        for field in range(first, self.count, 2):
            row = self.pair_row(field, first)
            value = self.number(field + 1)
            if abs(value) == draft.INFINITY:
                raise self.error_at("the coefficient {} is infinite; only a bound can be.", field + 1)
            if row < 0:
                continue
            if row <= self.highest and self.latest[row] == self.column + 1:
                self.note_at("the column has a second entry in the row {}; the first is kept.", field)
            else:
                self.latest[row] = self.column + 1
                self.highest = max(self.highest, row)
                self.add_entry(row, self.column, value)

    def choose_column(self) -> None:
        if self.column >= 0 and self.columns.matches(self.column, self.text, self.starts[0], self.ends[0]):
            return
        self.column = self.find_column(0)
        self.highest = -1
        if self.column < 0:
            self.column = self.add_column(self.starts[0], self.ends[0])
        else:
            self.scattered = True
            self.note_at("the column {} appears again after other columns; all its entries go to one column.", 0)
        if self.marked:
            self.flags[self.column] |= INTEGER
        if self.set_row >= 0:
            self.add_entry(self.set_row, self.column, NAN)

    def take_marker(self) -> bool:
        if self.count < 2 or self.field(self.count - 2).strip(b"'\"").upper() != b"MARKER":
            return False
        kind = self.field(self.count - 1).strip(b"'\"").upper()
        if kind in (b"SOSORG", b"SOSEND"):
            self.take_set_marker(kind == b"SOSORG")
            return True
        if kind != b"INTORG" and kind != b"INTEND":
            raise self.error_at("expected the marker 'INTORG' or 'INTEND' but found {}.", self.count - 1)
        self.marked = kind == b"INTORG"
        return True

    def take_set_marker(self, opening: bool) -> None:
        """The columns between two markers make a set. The first marker gives its type, or else that is 1."""
        if opening == (self.set_row >= 0):
            raise self.line_error("the markers 'SOSORG' and 'SOSEND' must alternate, but found {}.")
        self.column = self.set_row = -1
        if not opening:
            return
        if self.count not in (3, 4) or (self.count == 4 and self.field(0).upper() not in (b"S1", b"S2")):
            raise self.line_error("expected S1 or S2, the name of a set, 'MARKER' and 'SOSORG' but found {}.")
        second = self.field(0).upper() == b"S2"
        self.set_row = self.add_row(self.starts[self.count - 3], self.ends[self.count - 3], ord("1") + second)
        self.marked_sets.append(self.set_row)
        self.note_at("the markers from {} on make a set, which HiGHS and SCIP drop.", self.count - 3)

    def first_pair(self, owner: str) -> int:
        """The field where the pairs of a row and a number start: 0 if the line leaves its own name blank."""
        if self.count < 2 or self.count > 5:
            raise self.line_error(f"expected {owner}, then one or two pairs of a row and a number, but found {{}}.")
        self.doubtful |= self.count > 3 and self.starts[0] - self.line >= 4 and self.ends[1] - self.line <= 12
        return self.count & 1

    def pair_row(self, field: int, first: int) -> int:
        row = self.find_row(field)
        if row < 0:
            # Without a name in front, or in columns, an unknown row more likely means that the fields are misread.
            if first == 0 and not self.is_number(field + 1):
                raise self.line_error("expected pairs of a row and a number but found {}; a field is missing.")
            if first == 0 or self.fixed:
                raise self.error_at("the row {} is not declared in ROWS.", field)
            self.note_at("the row {} is not declared in ROWS; its entry is ignored.", field)
        return row

    def take_sides(self) -> None:
        first = self.first_pair("a set's name")
        if first:
            self.choose_set(0)
        for field in range(first, self.count, 2):
            row = self.pair_row(field, first)
            value = self.number(field + 1)
            if row < 0 or not self.in_first_set:
                continue
            old = self.row_lb[row] if self.section == RHS else self.row_ub[row]
            if old == old:
                if old != value:
                    self.note_at("the row {} has a second value in this section; the first is kept.", field)
            elif self.section == RHS:
                self.row_lb[row] = value
                self.row_places[row] = self.starts[field]
            elif self.kinds[row] == ord("N"):
                self.note_at("the range on {} is ignored, because the row has type N.", field)
            else:
                self.row_ub[row] = value

    def choose_set(self, field: int) -> None:
        name = self.field(field)
        self.in_first_set = self.first_sets.setdefault(self.section, name) == name
        if not self.in_first_set:
            self.note_at("{} is a further set of values; only the first set in each section is used.", field)

    def take_bound(self) -> None:
        kind = self.field(0).upper()
        if kind not in BOUND_TYPES:
            raise self.error_at("expected a bound's type (UP LO FX FR MI PL BV LI UI SC SI) but found {}.", 0)
        sides, lower, upper = BOUND_TYPES[kind]
        needs_value = lower != lower or upper != upper
        field = self.bound_column_field(needs_value)
        if field + 1 < self.count:
            value = self.number(field + 1)
            lower = value if lower != lower else lower
            upper = value if upper != upper else upper
        if field == 2:
            self.choose_set(1)
        if not self.in_first_set:
            return
        column = self.find_column(field)
        if column < 0:
            if field == 1 or self.fixed:
                raise self.error_at("the column {} is not in COLUMNS, or a field of the line is missing.", field)
            self.note_at("the column {} is not in COLUMNS; it is added with no entries.", field)
            column = self.add_column(self.starts[field], self.ends[field])
        if kind == b"SC" and self.flags[column] & INTEGER:
            self.note_at("the integer column {} has an SC bound and is semi-integer, though not in HiGHS.", field)
        self.set_bounds(column, sides, lower, upper, self.starts[field], self.ends[field])

    def bound_column_field(self, needs_value: bool) -> int:
        """Which field names the column. The set's name may be blank, and a value may follow that means nothing."""
        if not 2 + needs_value <= self.count <= 4:
            raise self.line_error("expected a bound's type, a set's name, a column and a number but found {}.")
        if self.count != 3:
            return 1 if self.count == 2 else 2
        if needs_value:
            return 1
        blank_set = self.find_column(2) < 0 or self.starts[1] - self.line >= 14
        return 1 if blank_set and self.is_number(2) and self.find_column(1) >= 0 else 2


# The flags that each type sets, and its lower and upper bound. NaN stands for the value on the line.
BOUND_TYPES = {
    b"UP": (HAS_UPPER, 0.0, NAN),
    b"LO": (HAS_LOWER, NAN, 0.0),
    b"FX": (HAS_LOWER | HAS_UPPER, NAN, NAN),
    b"FR": (HAS_LOWER | HAS_UPPER, -draft.INFINITY, draft.INFINITY),
    b"MI": (HAS_LOWER, -draft.INFINITY, 0.0),
    b"PL": (HAS_UPPER, 0.0, draft.INFINITY),
    b"BV": (HAS_LOWER | HAS_UPPER | INTEGER, 0.0, 1.0),
    b"LI": (HAS_LOWER | INTEGER, NAN, 0.0),
    b"UI": (HAS_UPPER | INTEGER, 0.0, NAN),
    b"SC": (HAS_UPPER | SEMI, 0.0, NAN),
    b"SI": (HAS_UPPER | SEMI | INTEGER, 0.0, NAN),
}
