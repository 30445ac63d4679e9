"""The statements of an LP file: the objective, rows, bounds and lists of integer columns."""

from linform.formats._read import draft, lp_mistakes
from linform.formats._read.codes import (
    BINARY,
    FINISHED,
    HAS_LOWER,
    HAS_UPPER,
    INTEGER,
    NAME,
    NUMBER,
    RELATION,
    SEMI,
    SIGN,
    TIMES,
)
from linform.formats._read.lp_headings import FIRST_WORDS, find_heading
from linform.formats._read.lp_tokens import LpTokens

# Where a sum of terms stands.
OBJECTIVE = 0
LEFT = 1
RIGHT = 2


class LpStatements(LpTokens):
    """Each `read_` method of a section stops at the next heading or at the end of the text."""

    def __init__(self, text: bytes, path: str) -> None:
        LpTokens.__init__(self, text, path)
        self.section = "start"
        # The section that `at_heading` last found, and where its heading ends.
        self.heading: tuple[str, int] | None = None
        self.heading_start = -1
        self.repeats_names = False
        # By column, the start of its range where that is not given as a bound, and the place of its name.
        self.thresholds: dict[int, tuple[float, int, int]] = {}
        self.row = -1
        self.row_start = 0
        # The constant of the sum that was read last, and how many variables and bare numbers it has.
        self.constant = 0.0
        self.terms = 0
        self.numbers = 0

    def at_heading(self) -> bool:
        if self.kind != NAME or self.end - self.start > 14:
            return False
        if self.heading_start != self.start:
            self.heading_start = self.start
            self.heading = None
            if self.text[self.start : self.end].lower() in FIRST_WORDS:
                is_column = self.columns.find(self.text, self.start, self.end) >= 0
                self.heading = find_heading(self.notes, self.start, self.section, self.starts_line, is_column)
        return self.heading is not None

    def in_section(self) -> bool:
        return self.kind != FINISHED and not self.at_heading()

    def unexpected(self, wanted: str) -> Exception:
        return lp_mistakes.explain(self.notes, self.start, self.end, wanted)

    def take_column(self) -> int:
        if self.kind != NAME:
            raise self.unexpected("a variable")
        column = self.columns.find(self.text, self.start, self.end)
        if column < 0:
            column = self.add_column(self.start, self.end)
        self.advance()
        return column

    def take_listed(self, role: str) -> int:
        """A column in a list, which should have been used before."""
        if self.kind == NAME and self.columns.find(self.text, self.start, self.end) < 0:
            if self.lists_with_commas():
                raise self.error("found {}; separate the names with blanks, not commas.", self.start, self.end)
            self.note(f"{{}} is listed as {role} but used nowhere; it is added as a column.", self.start, self.end)
        return self.take_column()

    def take_relation(self, wanted: str) -> float:
        if self.kind != RELATION:
            raise self.unexpected(wanted)
        relation = self.value
        self.advance()
        return relation

    def take_signs(self) -> float:
        sign = 1.0
        while self.kind == SIGN:
            sign *= self.value
            self.advance()
        return sign

    def take_number(self) -> float:
        sign = self.take_signs()
        if self.kind != NUMBER:
            raise self.unexpected("a number")
        value = sign * self.value
        self.advance()
        return value

    def start_row(self, kind: int, end: int) -> None:
        """`end` is where the row's label ends, or -1."""
        start = self.start
        self.row_start = self.entries
        self.highest = -1
        if end <= start:
            self.row = self.add_row(start, start, kind)
        else:
            known = self.rows.find(self.text, start, end) >= 0
            self.row = self.add_row(start, end, kind)
            if known:
                self.repeats_names = True
            elif kind != ord("N"):
                self.rows.index_last()
        if end >= 0:
            self.skip_label(end)

    def read_sum(self, side: int, scale: float) -> None:
        """Adds scale times each term to the row. A right side ends with its line: the next may start with a sign."""
        # Adding to minus zero changes no number, not even a zero's sign.
        self.constant = -0.0
        self.terms = 0
        self.numbers = 0
        if side != RIGHT and self.kind in (RELATION, FINISHED):
            return
        while True:
            sign = self.take_signs()
            start = self.start
            end = self.end
            if self.kind == NUMBER:
                value = sign * self.value
                self.advance()
                if self.kind == TIMES:
                    self.advance()
                    self.take_term(scale * value, start, end)
                elif self.kind == NAME and self.has_coefficient(side):
                    if self.start == end:
                        self.note("{} is read as a number times a variable, not as one name.", start, self.end)
                    self.take_term(scale * value, start, end)
                else:
                    self.constant += value
                    self.numbers += 1
            elif self.kind == NAME and (side != RIGHT or self.continues_right_side()):
                self.take_term(scale * sign, start, end)
            else:
                raise self.unexpected("a number" if side == RIGHT else "a number or a variable")
            if self.kind != SIGN or (side == RIGHT and self.starts_line and (scale < 0 or self.terms == 0)):
                return

    def has_coefficient(self, side: int) -> bool:
        """Whether the name after a number is a variable, rather than the start of what follows the sum."""
        if side == RIGHT:
            return not self.starts_line and self.continues_right_side()
        if side == OBJECTIVE and self.at_heading():
            assert self.heading is not None
            # Within a line, only a heading of two words cannot be a variable.
            return not self.starts_line and self.heading[1] <= self.end
        return not self.starts_line or self.label_end() < 0

    def continues_right_side(self) -> bool:
        return self.label_end() < 0 and not self.at_heading()

    def take_term(self, value: float, start: int, end: int) -> None:
        column = self.take_column()
        entry = self.latest[column] - 1 if column <= self.highest else -1
        if entry >= self.row_start:
            self.values[entry] += value
        else:
            entry = self.entries
            self.add_entry(self.row, column, value)
            self.latest[column] = self.entries
            self.highest = max(self.highest, column)
        if abs(self.values[entry]) == draft.INFINITY:
            raise self.error("the coefficient {} is infinite; only a bound can be.", start, end)
        self.terms += 1

    def read_objective(self) -> None:
        self.offset = 0.0
        if self.kind != NAME or self.has_coefficient(OBJECTIVE):
            self.read_sum(OBJECTIVE, 1.0)
            self.offset = self.constant

    def take_set_type(self) -> bool:
        """Xpress states a set as a row that equals S1 or S2, with the weights as coefficients."""
        if self.end - self.start != 2 or self.text[self.start : self.end] not in (b"S1", b"S2"):
            return False
        if self.columns.find(self.text, self.start, self.end) >= 0:
            return False
        if self.constant or self.terms != self.entries - self.row_start:
            raise self.error("a set of type {} lists each member once, and has no constant.", self.start, self.end)
        self.kinds[self.row] = self.text[self.start + 1]
        self.advance()
        return True

    def read_row(self) -> None:
        self.row_lb[self.row] = -draft.INFINITY
        self.row_ub[self.row] = draft.INFINITY
        self.read_sum(LEFT, 1.0)
        left = self.constant
        variables_left = self.terms > 0
        start = self.start
        end = self.end
        relation = self.take_relation("+, -, <=, >= or =")
        if relation == 0 and self.take_set_type():
            return
        self.read_sum(RIGHT, -1.0 if variables_left else 1.0)
        right = self.constant
        if variables_left or (self.terms == 0 and self.kind != RELATION):
            if self.terms:
                self.note("there are variables to the right of {}; they are moved to the left.", start, end)
            elif left or self.numbers > 1:
                self.note("the constants around {} are gathered on the right; other readers drop some.", start, end)
            if abs(left) == draft.INFINITY and variables_left:
                raise self.error("the constant beside the variables before {} is infinite.", start, end)
            self.set_side(relation, right - left if left else right)
        else:
            self.set_side(-relation, left - right if right else left)
            if self.kind == RELATION:
                self.read_far_side(relation, right)
        if self.kind == RELATION:
            raise self.unexpected("the next row (a range is written 1 <= x + y <= 5)")

    def read_far_side(self, relation: float, middle: float) -> None:
        if relation == 0 or self.value != relation:
            raise self.error("{} does not make a range; use <= twice or >= twice.", self.start, self.end)
        self.note("a second {} makes this row a range, which many readers reject.", self.start, self.end)
        self.advance()
        start = self.start
        self.read_sum(RIGHT, -1.0)
        if self.terms:
            raise self.error("a range has its variables in the middle, as in 1 <= x + y <= 5.", start, start)
        self.set_side(relation, self.constant - middle if middle else self.constant)

    def set_side(self, relation: float, value: float) -> None:
        if relation >= 0:
            self.row_lb[self.row] = value
        if relation <= 0:
            self.row_ub[self.row] = value

    def read_bounds(self) -> None:
        while self.in_section():
            value = relation = 0.0
            number_first = self.kind != NAME
            if number_first:
                value = self.take_number()
                relation = self.take_relation("<=, >= or = (a bound has no coefficient)")
            start = self.start
            end = self.end
            column = self.take_column()
            if number_first:
                self.set_bound(column, -relation, value, start, end)
                if self.kind != RELATION:
                    continue
                if relation == 0 or self.value != relation:
                    raise self.error("{} does not make a range; use <= twice or >= twice.", self.start, self.end)
            elif self.kind == NAME and draft.is_word(self.text, self.start, self.end, b"free"):
                self.set_bounds(column, HAS_LOWER | HAS_UPPER, -draft.INFINITY, draft.INFINITY, start, end)
                self.advance()
                continue
            relation = self.take_relation("<=, >=, = or 'free' (a bound is on one variable)")
            self.set_bound(column, relation, self.take_number(), start, end)

    def set_bound(self, column: int, relation: float, value: float, start: int, end: int) -> None:
        sides = (HAS_LOWER if relation >= 0 else 0) | (HAS_UPPER if relation <= 0 else 0)
        self.set_bounds(column, sides, value, value, start, end)

    def read_integers(self, binary: bool) -> None:
        while self.in_section():
            start = self.start
            end = self.end
            column = self.take_listed("integer")
            if self.flags[column] & SEMI:
                self.note("{} is read as semi-integer; Gurobi and Xpress keep only the later listing.", start, end)
            self.flags[column] |= BINARY if binary else INTEGER

    def lists_with_commas(self) -> bool:
        """Whether this unknown name is a known one followed by a comma."""
        comma = self.block.find(b",", self.start, self.end)
        return comma > 0 and self.columns.find(self.text, self.start, comma) >= 0
