"""Errors and warnings that point at a line."""

import re
from dataclasses import dataclass

from linform.formats._errors import FileFormatError

DECIMAL_COMMA = "{} has a decimal comma; write numbers with a decimal point and no thousands separator."
# The general constraints that are read, and the words for the rest.
FUNCTIONS = ("MAX", "MIN", "ABS")
OTHER_FUNCTIONS = "general constraints other than MAX, MIN and ABS"


@dataclass
class Note:
    """The first place where a rule decided something, and how often it did."""

    place: int
    subject: str
    count: int = 1


class Notes:
    """The rules that decided how one text was read. In a rule or a cause, {} stands for the text in question."""

    def __init__(self, text: bytes, path: str) -> None:
        self.text = text
        self.path = path
        self.rules: dict[str, Note] = {}

    def line(self, place: int) -> int:
        return self.text.count(b"\n", 0, min(place, len(self.text) - 1)) + 1

    def excerpt(self, start: int, end: int) -> str:
        return self.text[start : min(end, start + 400)].decode(errors="replace")

    def add(self, rule: str, start: int, end: int) -> None:
        if rule in self.rules:
            self.rules[rule].count += 1
        else:
            self.rules[rule] = Note(start, self.excerpt(start, end))

    def add_many(self, rule: str, place: int, subject: str, count: int) -> None:
        self.rules[rule] = Note(place, subject, count)

    def error(self, cause: str, start: int, end: int) -> FileFormatError:
        return FileFormatError(self.path, self.line(start), cause.replace("{}", quote(self.excerpt(start, end))))

    def warnings(self) -> list[str]:
        """One message for each rule, in the order of the file."""
        return [
            f"{self.path}, line {self.line(note.place)}: {rule.replace('{}', quote(note.subject))}"
            + (f" The same goes for {note.count - 1:,} more." if note.count > 1 else "")
            for rule, note in sorted(self.rules.items(), key=lambda item: item[1].place)
        ]


def quote(subject: str) -> str:
    return repr(subject if len(subject) <= 60 else subject[:57] + "...")


def refusal(feature: str) -> str:
    return f"the file has {feature}, which linform cannot represent. Restate that part with linear rows and objectives."


def bad_number(field: bytes) -> str:
    """Why a field is not a number."""
    if re.fullmatch(rb"[+-]?[\d.]*,\d[\d,.]*([eEdD][+-]?\d+)?", field):
        return DECIMAL_COMMA
    if field.lstrip(b"+-").lower() == b"nan":
        return "found {} (not a number); give the missing value."
    return "expected a number but found {}."
