"""The lines of an MPS file, split into fields, with their comments dropped."""

from linform.formats import _decimal
from linform.formats._read import draft, messages
from linform.formats._read.codes import BOUNDS, COLUMNS, INDICATORS, OBJNAME, PREAMBLE, RANGES, REFROW, ROWS, SETS
from linform.formats._read.draft import Draft

# Further fields can only be part of a comment or of a mistake.
MOST_FIELDS = 16


class MpsLines(Draft):
    """Fields are separated by blanks. In the fixed format, those that lie within one name's columns are one name."""

    def __init__(self, text: bytes, path: str, fixed: bool) -> None:
        Draft.__init__(self, text, path)
        self.fixed = fixed
        self.section = PREAMBLE
        self.line = 0
        self.following = 0
        self.count = 0
        self.starts, self.ends = draft.zeros("q", MOST_FIELDS), draft.zeros("q", MOST_FIELDS)

    def next_line(self) -> bool:
        """Moves to the next line that has fields, if there is one."""
        text = self.text
        while self.following < self.size:
            at = self.following
            self.line = at
            count = 0
            commented = False
            if text[at] != ord("*"):
                while count < MOST_FIELDS:
                    while text[at] <= ord(" ") and text[at] != ord("\n"):
                        at += 1
                    if text[at] == ord("\n"):
                        break
                    commented |= text[at] == ord("$") or text[at] == ord("*")
                    self.starts[count] = at
                    while text[at] > ord(" "):
                        at += 1
                    self.ends[count] = at
                    count += 1
            self.following = draft.line_end(text, at) + 1
            self.count = count
            positional = self.fixed and count > 1 and ROWS <= self.section <= INDICATORS and self.is_indented()
            if positional:
                self.join_names()
            if commented:
                self.drop_comment()
            if positional:
                self.check_positions()
            if self.count:
                return True
        return False

    def is_indented(self) -> bool:
        return self.starts[0] > self.line  # type: ignore[no-any-return]

    def position(self, at: int) -> int:
        """How many characters of the line come before this byte."""
        characters = 0
        for place in range(self.line, at):
            characters += self.text[place] & 192 != 128
        return characters

    def join_names(self) -> None:
        kept = 0
        previous = -1
        for field in range(self.count):
            first = self.position(self.starts[field])
            if first >= 72:
                # A punched card's sequence number.
                break
            area = name_area(first, self.position(self.ends[field]))
            if area < 0 or area != previous:
                self.starts[kept] = self.starts[field]
                kept += 1
            self.ends[kept - 1] = self.ends[field]
            previous = area
        self.count = kept

    def check_positions(self) -> None:
        """Keeps a broken free file from passing for a fixed one. A number may overflow its columns."""
        for field in range(self.count):
            first = self.position(self.starts[field])
            last = self.position(self.ends[field])
            if not (last <= 3 or name_area(first, last) >= 0 or 23 <= first < 36 or 48 <= first < 61):
                raise self.error_at("{} lies outside the columns of fixed MPS.", field)
        if self.count and self.position(self.starts[0]) >= 23:
            raise self.error_at("{} lies outside the columns of fixed MPS.", 0)

    def drop_comment(self) -> None:
        """A field that starts with $ or * starts a comment, unless it is a name, such as Xpress's *OBJ*."""
        for field in range(self.count):
            byte = self.text[self.starts[field]]
            if (byte == ord("$") or byte == ord("*")) and not self.is_name(field):
                self.count = field
                return

    def is_name(self, field: int) -> bool:
        if COLUMNS <= self.section <= RANGES:
            if self.find_row(field) >= 0:
                return True
            return field == 0 and self.count >= 3 and self.find_row(1) >= 0 and self.is_number(2)
        if self.section == BOUNDS:
            return field == 1 or (field > 1 and self.find_column(field) >= 0)
        if self.section == SETS:
            if self.find_column(field) >= 0 or (field == 0 and self.count >= 3 and self.is_number(2)):
                return True
            return field == 1 and self.find_column(0) < 0
        if self.section == INDICATORS:
            return field == 1 or field == 2
        return field == 1 or ((self.section == OBJNAME or self.section == REFROW) and self.count == 1)

    def field(self, field: int) -> bytes:
        return self.text[self.starts[field] : self.ends[field]]

    def find_row(self, field: int) -> int:
        return self.rows.find(self.text, self.starts[field], self.ends[field])

    def find_column(self, field: int) -> int:
        return self.columns.find(self.text, self.starts[field], self.ends[field])

    def unsigned_start(self, field: int) -> int:
        start: int = self.starts[field]
        return start + (self.text[start] == ord("-") or self.text[start] == ord("+"))

    def is_number(self, field: int) -> bool:
        start = self.unsigned_start(field)
        end: int = self.ends[field]
        return start < end == _decimal.number_end(self.text, start, True) or draft.is_infinity(self.text, start, end)

    def number(self, field: int) -> float:
        text = self.text
        start = self.unsigned_start(field)
        end = self.ends[field]
        if start < end == _decimal.number_end(text, start, True):
            value = _decimal.number_value(text, start, end)
            for at in range(start, end):
                if text[at] | 32 == ord("d"):
                    self.note_at("{} is read with a Fortran exponent, which some readers ignore.", field)
        elif draft.is_infinity(text, start, end):
            value = draft.INFINITY
        else:
            raise self.error_at(messages.bad_number(self.field(field)), field)
        return -value if text[self.starts[field]] == ord("-") else value

    def error_at(self, cause: str, field: int) -> Exception:
        return self.error(cause, self.starts[field], self.ends[field])

    def note_at(self, rule: str, field: int) -> None:
        self.note(rule, self.starts[field], self.ends[field])

    def line_error(self, cause: str) -> Exception:
        return self.error(cause, self.starts[0], self.ends[self.count - 1])


def name_area(first: int, last: int) -> int:
    """Which of the fixed format's three names holds these positions, or -1."""
    if 4 <= first and last <= 12:
        return 0
    if 14 <= first and last <= 22:
        return 1
    return 2 if 39 <= first and last <= 47 else -1
