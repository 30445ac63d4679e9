"""Whether a keyword in an LP file starts a section, or is a variable or a label of that name."""

import re

from linform.formats._conventions import LP_SECTIONS
from linform.formats._read.messages import Notes

FIRST_WORDS = frozenset(spelling.split()[0].encode() for spelling in LP_SECTIONS)
SPELLINGS = "|".join(
    re.escape(spelling).replace(r"\ ", r"(?:[ \t]+|-)") for spelling in sorted(LP_SECTIONS, key=len, reverse=True)
)
HEADING = re.compile(rf"(?i)({SPELLINGS})(?![^\s:;\\+\-<=>*^])[ \t]*(:?)[ \t]*(free\b|.?)".encode())
LONE_LABEL = re.compile(rb"[ \t]*([^\s:]+):[ \t]*\n")
# Blanks and comments up to the end of the text.
NOTHING_MORE = re.compile(rb"(?:[\s;]|\\.*)*+\Z")


def find_heading(notes: Notes, start: int, current: str, starts_line: bool, is_column: bool) -> tuple[str, int] | None:
    """The section that starts here and where its heading ends, or None. `is_column`: a variable has this name."""
    found = HEADING.match(notes.text, start)
    if not found:
        return None
    words = found[1].decode().lower().replace("-", " ").split()
    section, colon, after = LP_SECTIONS[" ".join(words)], found[2], found[3].lower()
    heading = section, found.end(2 if colon else 1)
    if current == "start":
        return heading
    if is_column and not starts_line:
        return None
    if len(words) > 1 or (section == "end" and NOTHING_MORE.match(notes.text, found.end(1))):
        return heading
    opens_rows = section == "rows" and current in ("minimize", "maximize")
    if colon:
        if after in (b"", b"\\") and section in ("bounds", "integers", "binaries"):
            if current == "rows" and labels_stand_alone(notes.text, start):
                notes.add("{} is read as the name of a row, not as the heading of a section.", start, found.end(2))
                return None
            notes.add("{} is read as the heading of a section, not as the name of a row.", start, found.end(2))
            return heading
        return heading if opens_rows else None
    if after in (b"<", b"=", b">", b"*", b"^") or (after == b"free" and current == "bounds"):
        return None
    if after in (b"+", b"-"):
        return heading if opens_rows or (section == "bounds" and not is_column) else None
    if is_column and current in ("integers", "binaries", "semis", "semi-integers"):
        # Writers indent the names in a list, or else they capitalise the headings.
        indented = notes.text[start - 1] != ord("\n")
        if indented or section in ("end", "rows", "minimize", "maximize"):
            notes.add("{} is read as a variable, though it is also a keyword; rename it.", *found.span(1))
            return None
        notes.add("{} is read as a heading, though a variable has that name; rename it.", *found.span(1))
    return heading


def labels_stand_alone(text: bytes, start: int) -> bool:
    """Whether the last label before this place has a line to itself, as in the files of Pyomo and linopy."""
    colon = text.rfind(b":", 0, start)
    label = LONE_LABEL.match(text, text.rfind(b"\n", 0, max(colon, 0)) + 1)
    return label is not None and label[1].lower() not in FIRST_WORDS
