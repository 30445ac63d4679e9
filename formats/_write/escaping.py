"""Names that a format can hold, one for each of the user's names.

The work is done on all the names joined into one string, because in an LP file every element of an array needs it.
"""

import itertools
import operator
import re
import string
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from linform.formats._conventions import LP_SECTIONS
from linform.transforms._names import unused

LP_CHARACTERS = frozenset(string.ascii_letters + string.digits + "_.,(){}#@!%&~?$'\"")
LP_WORDS = {word for word in LP_SECTIONS if " " not in word} | {"inf", "infinity", "nan", "free"}
# Sections of Xpress and Gurobi. And in a list of integers, two names could spell a heading such as User Cuts.
LP_WORDS |= {"range", "ranges", "cones", "cuts", "constraints", "rows"}
# HiGHS takes these for the start of a section even in the middle of COLUMNS, and CBC a lone sign for a number's.
# CPLEX refuses an integer column that is named like the markers around it.
MPS_WORDS = {"name", "objsense", "qsection", "qcmatrix", "csection", "marker", "+", "-"}
# Beside sets and indicators, SCIP and Xpress take S1 and S2 for the type of a set, and Gurobi skips a marker's word.
BESIDE_STRUCTURE = r"(?-i:S[12]|'INTORG'|'INTEND')\n"
# CPLEX joins `3 e8cats` into 3e8 times `cats`. SCIP and Xpress read `nan(1)` as NaN, and HiGHS before 1.16 `nancy` too.
LIKE_A_NUMBER = r"e[0-9.e\n]|nan"
# In bytes. CBC misreads a longer name in MPS, and Gurobi refuses a longer label in LP.
LONGEST_MPS = 159
LONGEST_LP = 254
# CPLEX reads UTF-8 as Latin-1 and stores two bytes for each, and crashes on a name of more than 255.
LONGEST_BEYOND_ASCII = 127
# Beyond this, CBC drops all the names of an LP file.
LONGEST_CBC_LP = 100
# Xpress refuses a longer name of a set in an LP file.
LONGEST_SET = 64
# The readers turn these into their ASCII look-alikes, or warn about them.
LOOK_ALIKES = "−≤≥–—"
# Room for the suffixes that make a name unique and that mark the upper side of a range.
SUFFIX_ROOM = 20


@dataclass(frozen=True)
class Spelling:
    """What a format allows in a name."""

    character: Callable[[str], str]
    # Matches the newline before each name that must not start as it does.
    bad_start: re.Pattern[str]
    longest: int

    def room(self, name: str) -> int:
        """The most bytes that a name of these characters may have."""
        return self.longest if name.isascii() else min(self.longest, LONGEST_BEYOND_ASCII)

    def fits(self, name: str) -> bool:
        return len(name.encode()) <= self.room(name)


def mps_character(character: str) -> str:
    return character if character.isprintable() and character not in " −≤≥" else "_"


def lp_character(character: str) -> str:
    if character.isascii():
        return character if character in LP_CHARACTERS else {"[": "(", "]": ")"}.get(character, "_")
    return character if character.isprintable() and character not in LOOK_ALIKES else "_"


def portable_lp_character(character: str) -> str:
    if character.isascii():
        return lp_character(character)
    letter = unicodedata.normalize("NFD", character)[0]
    return letter if letter.isascii() and letter.isalpha() else f"_u{ord(character):04x}"


def spelling_for(format: str, portable: bool, structured: bool = False) -> Spelling:
    more = f"|{BESIDE_STRUCTURE}" if structured else ""
    if format == "mps":
        # Gurobi takes any row that starts with 'MARKER' for a marker.
        return Spelling(mps_character, starts_with(rf"[$*]|'marker'{more}", MPS_WORDS), LONGEST_MPS)
    if portable:
        return Spelling(portable_lp_character, starts_with(rf"[^a-z_]|inf|{LIKE_A_NUMBER}", LP_WORDS), LONGEST_CBC_LP)
    return Spelling(lp_character, starts_with(rf"[0-9.,(){{}}]|{LIKE_A_NUMBER}{more}", LP_WORDS), LONGEST_LP)


def starts_with(prefix: str, words: Iterable[str]) -> re.Pattern[str]:
    # Grouped by first letter, most names are cleared after a few comparisons.
    groups = itertools.groupby(sorted(words), operator.itemgetter(0))
    endings = {re.escape(first): "|".join(re.escape(word[1:]) for word in group) for first, group in groups}
    choices = "|".join(f"{first}(?:{rest})" for first, rest in endings.items())
    return re.compile(rf"\n(?={prefix}|(?:{choices})\n)", re.IGNORECASE | re.ASCII)


def respell(names: list[str], spelling: Spelling) -> list[str]:
    """Each name as the format allows it, though two may now be equal. Returns `names` itself if none changes."""
    joined = text = "\n".join(["", *names, ""])
    if text.count("\n") != len(names) + 1:
        text = "\n".join(["", *(name.replace("\n", "_") for name in names), ""])
    present = map(chr, range(128)) if text.isascii() else set(text)
    text = text.translate({ord(character): spelling.character(character) for character in present} | {10: "\n"})
    text = spelling.bad_start.sub("\n_", text)
    written = names if text == joined else text.split("\n")[1:-1]
    if max(map(len, written if text.isascii() else map(str.encode, written)), default=0) > spelling.room(text):
        return [name if spelling.fits(name) else shorten(name, spelling) for name in written]
    return written


def shorten(name: str, spelling: Spelling) -> str:
    return name.encode()[: spelling.room(name) - SUFFIX_ROOM].decode(errors="ignore")


def escape(columns: list[str], rows: list[str], spelling: Spelling) -> tuple[list[str], list[str], dict[str, str]]:
    """The names to write for the columns and the rows, and the map from each changed name to its new spelling."""
    names = columns + rows
    written = respell(names, spelling)
    if len(set(written)) < len(names):
        return escape_clashing(names, written, len(columns), spelling)
    if written is names:
        return columns, rows, {}
    changed = dict(itertools.compress(zip(names, written, strict=True), map(operator.ne, names, written)))
    return written[: len(columns)], written[len(columns) :], changed


def escape_clashing(
    names: list[str], written: list[str], columns: int, spelling: Spelling
) -> tuple[list[str], list[str], dict[str, str]]:
    """A name that needs no change keeps its spelling, and the others step aside. A row may share a column's name."""
    taken = set(itertools.compress(names, map(operator.eq, names, written)))
    reserved = set(written)
    numbers: dict[str, int] = {}
    changed: dict[str, str] = {}

    def claim(wanted: str) -> str:
        name = wanted
        if name in taken:
            stem = shorten(wanted, spelling)
            while name in taken or name in reserved:
                numbers[stem] = numbers.get(stem, 1) + 1
                name = f"{stem}_{numbers[stem]}"
        taken.add(name)
        return name

    def settle(kind: str, start: int, stop: int) -> list[str]:
        settled: list[str] = []
        seen: set[str] = set()
        for index, (name, wanted) in enumerate(zip(names[start:stop], written[start:stop], strict=True)):
            key = f"{name} ({kind} {index})" if name in seen else name
            seen.add(name)
            if key != wanted and key not in changed:
                changed[key] = claim(wanted)
            settled.append(changed.get(key, name))
        return settled

    return settle("column", 0, columns), settle("row", columns, len(names)), changed


def respell_sets(given: list[str], columns: list[str], rows: list[str], sets: list[int]) -> dict[str, str]:
    """Changes the names of these rows where an LP file needs it, and returns the map of those changes.

    SCIP and Xpress take a set's name for one more member of the set before, if a column has that name.
    """
    changed = {}
    column_names = set(columns) if sets else set()
    taken = column_names.union(rows) if sets else column_names
    for row in sets:
        if rows[row] in column_names or len(rows[row].encode()) > LONGEST_SET:
            stem = rows[row].encode()[: LONGEST_SET - SUFFIX_ROOM].decode(errors="ignore")
            key = f"{given[row]} (row {row})"
            changed[key] = rows[row] = unused(f"{stem}_set{row}", taken)
            taken.add(rows[row])
    return changed
