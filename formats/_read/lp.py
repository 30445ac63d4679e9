"""The sections of a CPLEX LP file."""

import re
from collections.abc import Iterator

import numpy as np

from linform.formats._errors import FileFormatError
from linform.formats._read import lp_mistakes, lp_sections, messages
from linform.formats._read.assembly import Parts
from linform.formats._read.codes import HAS_LOWER, INTEGER
from linform.formats._read.discrete import Scanned
from linform.formats._read.lp_headings import HEADING, NOTHING_MORE
from linform.formats._read.lp_statements import LpStatements

# How CPLEX, SCIP, Gurobi, GLPK, Pyomo and PuLP state the problem's name, in a comment.
TITLE = re.compile(
    rb"(?m)^\\[ \t]*Problem name[ \t]*:(.*)|^\\ Model (.*)"
    rb"|\A\\\* (?:Problem: |Source Pyomo model name=)?([^\n*]*) \*\\"
)
# Gurobi puts blanks around each part of `name: y = MAX ( a , b , 3 )`.
DEFINITION = re.compile(rb"(?:([^\n:]++):\s++)?([^\n=]+?) =\s++(\w++)\s++\((\s[^\\]*?)\s\)")
GLPK_CONSTANT = b"\n\\* constant term = "


def read_lp(text: bytes, path: str) -> Parts:
    parser = LpStatements(text, path)
    definitions: list[Scanned] = []
    try:
        listed = read_sections(parser, definitions)
    except FileFormatError as error:
        raise lp_mistakes.refuse_lp_solve(parser.notes) or error from None
    if title := TITLE.search(text, 0, 2000):
        parser.name = title[title.lastindex or 0].decode(errors="ignore").strip()
    if (start := text.find(GLPK_CONSTANT)) >= 0:
        rule = "GLPK left the objective's constant in the comment {}; like every comment, it is ignored."
        parser.notes.add(rule, start + 1, text.index(b"\n", start + 1))
    parts = Parts(parser)
    parts.definitions = definitions
    take_thresholds(parts, parser.thresholds)
    parts.limit_binaries()
    note_unbounded_integers(parts, listed)
    if b";" in text:
        note_semicolons(parts)
    if parser.repeats_names:
        parts.rename_repeats()
    if not text.isascii():
        dashed = np.array(["–" in name or "—" in name for name in parts.columns], dtype=bool)
        parts.note_columns("the dash in {} is read as part of the name; a minus is written '-'.", dashed)
    return parts


def read_sections(parser: LpStatements, definitions: list[Scanned]) -> list[int]:
    """Returns the columns that are integer by the old heading 'Integers'."""
    text, notes = parser.block, parser.notes
    parser.advance()
    if parser.start == len(text):
        raise notes.error("the file holds no model; an LP file starts with 'Minimize' or 'Maximize'.", 0, 0)
    has_objective = False
    listed: list[int] = []
    while True:
        if not parser.at_heading():
            raise parser.unexpected("'Minimize' or 'Maximize'")
        assert parser.heading is not None
        start, (section, end) = parser.start, parser.heading
        if parser.section == "start" and section not in ("minimize", "maximize", "rows"):
            raise parser.unexpected("'Minimize' or 'Maximize'")
        if section == "end":
            check_remainder(parser, end)
            return listed
        if section == "lazy":
            notes.add("the rows under {} are read as ordinary rows.", start, end)
            # Gurobi adds the level of laziness.
            end = level.end() if (level := re.compile(rb"[ \t]+-?\d[ \t]*\n").match(text, end)) else end
        parser.section, parser.end = section, end
        parser.advance()
        if section in ("minimize", "maximize"):
            if has_objective:
                cause = "found a second objective; multiple objectives go under one 'Minimize multi-objectives'."
                raise notes.error(cause, start, end)
            parser.maximize, has_objective = section == "maximize", True
            lp_sections.read_objectives(parser)
        elif section in ("rows", "lazy"):
            lp_sections.read_rows(parser)
        elif section == "definitions":
            definitions += read_definitions(parser)
        elif section == "sets":
            lp_sections.read_sets(parser)
        elif section in ("semis", "semi-integers"):
            lp_sections.read_semis(parser, section == "semi-integers")
        elif section == "bounds":
            parser.read_bounds()
        elif section == "integers" and text[start : start + 3].lower() == b"int":
            before = np.flatnonzero(np.asarray(parser.flags) & INTEGER)
            parser.read_integers(False)
            listed += np.setdiff1d(np.flatnonzero(np.asarray(parser.flags) & INTEGER), before).tolist()
        elif section in ("integers", "binaries"):
            parser.read_integers(section == "binaries")
        elif parser.start < len(text) and not parser.at_heading():
            # Some writers give every heading, with nothing under it.
            raise lp_mistakes.refuse(notes, start, section.removeprefix("!"))


def read_definitions(parser: LpStatements) -> Iterator[Scanned]:
    while parser.start < len(parser.block) and not parser.at_heading():
        found = DEFINITION.match(parser.block, parser.start)
        if not found or found[3].decode() not in messages.FUNCTIONS:
            raise lp_mistakes.refuse(parser.notes, parser.start, messages.OTHER_FUNCTIONS)
        words = [word.decode().strip() for word in (found[2], *re.split(rb"\s,\s", found[4]))]
        yield parser.start, (found[1] or b"").decode(), found[3].decode(), words
        parser.end = found.end()
        parser.advance()


def check_remainder(parser: LpStatements, end: int) -> None:
    text = parser.block
    if NOTHING_MORE.match(text, end):
        return
    rest = re.compile(rb"(?:[\s;]|\\.*)*+(.*)").match(text, end)
    assert rest is not None
    start = rest.start(1)
    # LINDO declares integers and bounds after END.
    if HEADING.match(text, start) or re.search(rb"(?i)[<=>]|^(?:gin|free|sub|slb)\b", rest[1]):
        raise parser.notes.error("found {} after 'End', which must come last; move or remove it.", *rest.span(1))
    parser.notes.add("the text after 'End', from {} on, is ignored.", *rest.span(1))


def take_thresholds(parts: Parts, thresholds: dict[int, tuple[float, int, int]]) -> None:
    for column, (value, start, end) in thresholds.items():
        if parts.lb[column] or not np.isfinite(value):
            cause = "the range of {} needs one finite start, either here or as its lower bound."
            raise parts.notes.error(cause, start, end)
        parts.lb[column] = value
        parts.flags[column] |= HAS_LOWER


def note_unbounded_integers(parts: Parts, listed: list[int]) -> None:
    chosen = np.zeros(len(parts.columns), dtype=bool)
    chosen[listed] = parts.flags[listed] == INTEGER
    rule = "{} is under 'Integers' with no bound and is read as [0, inf), where some read a binary; write 'Generals'."
    parts.note_columns(rule, chosen)


def note_semicolons(parts: Parts) -> None:
    names = set(parts.columns)
    twins = np.array([name.endswith(";") and name[:-1] in names for name in parts.columns], dtype=bool)
    parts.note_columns("the semicolon in {} is part of the name, so this is a second column; remove it.", twins)
