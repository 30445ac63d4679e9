"""The lines of an MPS file that state sets and indicators.

The members of a set are the entries of its row, with their weights as values.
"""

from linform.formats._read import draft, messages
from linform.formats._read.mps_data import MpsData


class MpsSets(MpsData):
    def __init__(self, text: bytes, path: str, fixed: bool) -> None:
        MpsData.__init__(self, text, path, fixed)
        # The row of each set that has a name, and how far the last member was indented.
        self.set_rows: dict[bytes, int] = {}
        self.member_indent = 0

    def take_set_line(self) -> None:
        kind = self.field(0).upper()
        indent = self.starts[0] - self.line
        # A column or a set may be called S1. Where such a line could be either, a set's own line stands further left.
        if kind in (b"S1", b"S2") and not (self.lists_members() and indent >= self.member_indent):
            self.open_set()
        elif self.set_row < 0:
            raise self.error_at("expected the type of a set, S1 or S2, but found {}.", 0)
        else:
            self.member_indent = indent
            self.take_members()

    def lists_members(self) -> bool:
        """Whether the line is a column, perhaps with a weight, or the name of a set and then such a pair."""
        if self.count >= 3:
            return self.field(0) in self.set_rows and self.find_column(1) >= 0
        return self.set_row >= 0 and self.find_column(0) >= 0 and (self.count == 1 or self.is_number(1))

    def open_set(self) -> None:
        """The type, perhaps the word SOS, perhaps a name, and perhaps a priority."""
        name = 2 if self.count > 2 and self.field(1) == b"SOS" else 1
        if self.count > name + 2 or (self.count == name + 2 and not self.is_number(name + 1)):
            raise self.line_error("expected the type of a set, its name and at most a priority but found {}.")
        if self.count == name + 2:
            self.note_priority(self.starts[name + 1], self.ends[name + 1])
        kind = self.text[self.starts[0] + 1]
        if self.count == 1:
            self.set_row = self.add_row(self.starts[0], self.starts[0], kind)
        else:
            self.set_row = self.add_row(self.starts[name], self.ends[name], kind)
            self.set_rows[self.field(name)] = self.set_row

    def take_members(self) -> None:
        if self.count == 2 and (self.is_number(1) or self.field(0) not in self.set_rows):
            self.take_member(self.set_row, 0, self.number(1))
        elif self.count == 1:
            self.take_lone_member()
        elif self.field(0) not in self.set_rows or self.count not in (2, 3, 5):
            raise self.line_error("expected a column and its weight, perhaps after the name of a set, but found {}.")
        else:
            for field in range(1, self.count, 2):
                weight = self.number(field + 1) if field + 1 < self.count else draft.NAN
                self.take_member(self.set_rows[self.field(0)], field, weight)

    def take_lone_member(self) -> None:
        """A column without a weight, or `x:1` as in an LP file."""
        colon = self.block.rfind(b":", self.starts[0], self.ends[0])
        if colon < 0 or self.find_column(0) >= 0:
            self.take_member(self.set_row, 0, draft.NAN)
        else:
            self.starts[1], self.ends[1] = colon + 1, self.ends[0]
            self.ends[0] = colon
            self.take_member(self.set_row, 0, self.number(1))

    def take_member(self, row: int, field: int, weight: float) -> None:
        self.add_member(row, self.known_column(field), weight, self.starts[field], self.ends[field])

    def known_column(self, field: int) -> int:
        column = self.find_column(field)
        if column < 0:
            raise self.error_at("the column {} is not in COLUMNS.", field)
        return column

    def take_indicator(self) -> None:
        kind = self.field(0).upper()
        if kind in (b"IFF", b"FI"):
            raise self.line_error(messages.refusal("an indicator that its row switches on"))
        if kind != b"IF" or self.count != 4:
            raise self.line_error("expected IF, a row, a column and 0 or 1 but found {}.")
        row = self.find_row(1)
        if row < 0 or self.kinds[row] not in b"ELG":
            raise self.error_at("the row {} is not declared in ROWS with the type E, L or G.", 1)
        value = self.number(3)
        if value != 0 and value != 1:
            raise self.error_at("an indicator acts at 0 or 1, not at {}.", 3)
        self.add_condition(row, self.known_column(2), value == 1)
        self.row_places[row] = self.starts[1]
