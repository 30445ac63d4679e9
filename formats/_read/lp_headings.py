"""Whether a keyword in an LP file starts a section, or is a variable or a label of that name."""

import re

from linform.formats._conventions import LP_SECTIONS
from linform.formats._read.messages import Notes

FIRST_WORDS = frozenset(spelling.split()[0].encode() for spelling in LP_SECTIONS)
SPELLINGS = "|".join(
    re.escape(spelling).replace(r"\ ", r"(?:[ \t]+|-)") for spelling in sorted(LP_SECTIONS, key=len, reverse=True)
)
HEADING = re.compile(rf"(?i)({SPELLINGS})(?![^\s:;\\+\-<=>*^])[ \t]*(:?)[ \t]*(free\b|.?)".encode())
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
            notes.add("{} is read as the heading of a section, not as the name of a row.", start, found.end(2))
            return heading
        return heading if opens_rows else None
    if after in (b"<", b"=", b">", b"*", b"^") or (after == b"free" and current == "bounds"):
        return None
    if after in (b"+", b"-"):
        return heading if opens_rows or (section == "bounds" and not is_column) else None
    if is_column and current in ("integers", "binaries"):
        # Writers indent the names in a list, or else they capitalise the headings.
        indented = notes.text[start - 1] != ord("\n")
        if indented or section in ("end", "rows", "minimize", "maximize"):
            notes.add("{} is read as a variable, though it is also a keyword; rename it.", *found.span(1))
            return None
        notes.add("{} is read as a heading, though a variable has that name; rename it.", *found.span(1))
    return heading
