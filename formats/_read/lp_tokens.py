"""The tokens of an LP file."""

from linform.formats import _decimal
from linform.formats._read import draft
from linform.formats._read.codes import FINISHED, NAME, NUMBER, OTHER, RELATION, SIGN, TIMES
from linform.formats._read.draft import Draft
from linform.formats._read.lp_headings import FIRST_WORDS

# How far to look for the bracket that closes one in a name.
BRACKET_REACH = 512


class LpTokens(Draft):
    """The current token is text[start:end]. What makes no sense is OTHER, for the parser to explain.

    A sign's value is 1 or -1, and a relation's is -1 for <=, 0 for = and 1 for >=.
    """

    def __init__(self, text: bytes, path: str) -> None:
        Draft.__init__(self, text, path)
        self.kind = OTHER
        self.start = 0
        self.end = 0
        self.value = 0.0
        self.starts_line = True
        # Whether an earlier name on this line left a parenthesis open.
        self.unclosed = False

    def advance(self) -> None:
        text = self.text
        at = self.skip_to_token(self.end)
        self.start = at
        self.end = at + 1
        if at == self.size:
            self.kind = FINISHED
            self.end = at
            return
        byte = text[at]
        self.kind = OTHER
        if byte == ord("-") and text[at + 1] == ord(">"):
            self.end += 1
        elif byte == ord("+") or byte == ord("-"):
            self.kind = SIGN
            self.value = 1.0 if byte == ord("+") else -1.0
        elif ord("<") <= byte <= ord(">"):
            self.scan_relation()
        elif byte == ord("*"):
            self.kind = TIMES
        elif ord("0") <= byte <= ord("9") or (byte == ord(".") and _decimal.is_digit(text[at + 1])):
            self.scan_number()
        elif byte not in b":^[]/,":
            self.scan_name()

    def skip_to_token(self, at: int) -> int:
        text = self.text
        self.starts_line = at == 0
        while at < self.size:
            byte = text[at]
            if byte == ord("\n"):
                self.starts_line = True
                self.unclosed = False
                at += 1
            elif byte <= ord(" ") or (byte == ord(";") and self.ends_line(at + 1)):
                at += 1
            elif byte == ord("\\") or (byte == ord("/") and text[at + 1] == ord("/")):
                at = draft.line_end(text, at)
            elif byte == ord("/") and text[at + 1] == ord("*"):
                close = self.block.find(b"*/", at + 2)
                if close < 0:
                    raise self.error("the comment that {} opens is never closed.", at, at + 2)
                self.starts_line |= self.block.find(b"\n", at, close) >= 0
                at = close + 2
            else:
                break
        return at

    def ends_line(self, at: int) -> bool:
        return self.text[draft.skip_blanks(self.text, at)] in b"\n\\"

    def scan_relation(self) -> None:
        first = self.text[self.start]
        second = self.text[self.end]
        if first == ord("<") and second == ord("-") and self.text[self.end + 1] == ord(">"):
            self.end += 2
            return
        self.kind = RELATION
        self.value = first - ord("=")
        if second == ord("=") or (first == ord("=") and (second == ord("<") or second == ord(">"))):
            self.value += second - ord("=")
            self.end += 1

    def scan_number(self) -> None:
        end = _decimal.number_end(self.text, self.start, False)
        self.end = end
        if self.text[end] != ord(",") and self.text[end] != ord("."):
            self.kind = NUMBER
            self.value = _decimal.number_value(self.text, self.start, end)

    def scan_name(self) -> None:
        """A name ends at a blank or an operator, except inside brackets: gurobipy writes x[a-b,New York]."""
        text = self.text
        at = self.start
        depth = 0
        while True:
            byte = text[at]
            if byte >= ord("_") or ord("?") <= byte <= ord("Z") or ord("0") <= byte <= ord("9"):
                at += 1
                continue
            if byte <= ord(" ") or byte == ord("\\"):
                break
            if byte == ord("["):
                at = self.closing(at + 1, ord("["), ord("]"), at)
            elif byte in b"+-<=>:*^":
                close = self.closing(at, ord("("), ord(")"), -1) if depth > 0 else -1
                if close < 0 or text[self.start] == ord("("):
                    break
                at = close
                depth -= 1
            elif byte == ord("/") and depth == 0 and _decimal.is_digit(text[at + 1]):
                self.note("{} is read as part of a name, not as a division.", self.start, at + 2)
            else:
                depth += (byte == ord("(")) - (byte == ord(")"))
            at += 1
        if text[at - 1] == ord(";") and self.is_closed_keyword(at):
            at -= 1
        self.end = at
        if draft.is_infinity(text, self.start, at):
            self.kind = NUMBER
            self.value = draft.INFINITY
        elif not (depth > 0 and text[self.start] == ord("(")) and not draft.is_word(text, self.start, at, b"nan"):
            self.kind = NAME
        if depth < 0 and self.unclosed and self.columns.find(text, self.start, at - 1) >= 0:
            self.note("{} is read as a name; parentheses do not group terms in an LP file.", self.start, at)
        self.unclosed |= depth > 0

    def is_closed_keyword(self, end: int) -> bool:
        """A semicolon is part of a name. But `End;` or `x free;`, typed in the style of lp_solve, hold no name."""
        if not self.ends_line(end) or self.columns.find(self.text, self.start, end) >= 0:
            return False
        word = self.block[self.start : end - 1].lower()
        return word in (b"free", b"inf", b"infinity") or (self.starts_line and word in FIRST_WORDS)

    def closing(self, start: int, opener: int, closer: int, otherwise: int) -> int:
        """Where the bracket that is open at `start` closes. Only square brackets may hold blanks."""
        depth = 1
        for at in range(start, start + BRACKET_REACH):
            byte = self.text[at]
            if byte == ord("\n") or (byte <= ord(" ") and opener != ord("[")):
                break
            depth += (byte == opener) - (byte == closer)
            if depth == 0:
                return at
        return otherwise

    def label_end(self) -> int:
        """Where the label that starts with this token ends, before its colon, or -1. It may hold any character."""
        if self.kind == FINISHED or self.kind == RELATION:
            return -1
        text = self.text
        at = self.end if self.kind == NAME else self.start
        limit = at + BRACKET_REACH
        while text[at] > ord(" ") and text[at] not in b":\\<=>" and at < limit:
            at += 1
        colon = self.skip_to_colon(at)
        if text[colon] != ord(":"):
            return -1
        # A label with colons inside it runs to the colon that a blank follows.
        while colon < limit and text[colon + 1] > ord(" "):
            colon += 1
        return colon if text[colon] == ord(":") and text[colon - 1] > ord(" ") and text[colon - 1] != ord(":") else at

    def skip_to_colon(self, at: int) -> int:
        """A writer that wraps its lines may break one between a long label and its colon."""
        at = draft.skip_blanks(self.text, at)
        return draft.skip_blanks(self.text, at + 1) if self.text[at] == ord("\n") and at + 1 < self.size else at

    def skip_label(self, end: int) -> None:
        """Mosek marks a ranged row with two colons."""
        self.end = self.skip_to_colon(end) + 1
        self.end += self.text[self.end] == ord(":")
        self.advance()
