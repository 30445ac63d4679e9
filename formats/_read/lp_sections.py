"""The sections of an LP file that may hold more than a plain model: objectives, rows, sets, semicontinuous columns.

The members of a set are the entries of its row, with their weights as values.
"""

import re

from linform.formats._read import draft
from linform.formats._read.codes import NAME, NUMBER, OTHER, RELATION, SEMI, SEMI_INTEGER
from linform.formats._read.lp_statements import LpStatements

SEVERAL = re.compile(rb"(?i)multi-objectives?\b")
ATTRIBUTE = re.compile(rb"(?i)(priority|weight|abstol|reltol)[ \t]*=")
SET_TYPE = re.compile(rb"(?i)S[12][ \t]*::")
# Among the rows, `s1::` may also be Mosek's label of a range. A set goes on with a member and its colon.
SET_AMONG_ROWS = re.compile(rb"(?i)S[12][ \t]*::\s*+[^\s:<=>]{1,512}+[ \t]*:")
LINE_OF_A_ROW = re.compile(rb"[^\n\\<=>]*+[<=>]")


def read_objectives(parser: LpStatements) -> None:
    """One objective, or several, each with a label and attributes. Xpress leaves out the word 'multi-objectives'."""
    several = SEVERAL.match(parser.block, parser.start)
    if several:
        parser.end = several.end()
        parser.advance()
    if parser.at_heading() and parser.label_end() < 0:
        return
    while True:
        parser.start_row(ord("N"), parser.label_end())
        parser.objective = parser.row
        attributes = {}
        while found := ATTRIBUTE.match(parser.block, parser.start):
            parser.end = found.end()
            parser.advance()
            attributes[found[1].decode().lower()] = parser.take_number()
        parser.read_objective()
        if several or attributes or parser.ranks:
            parser.ranks[parser.row] = attributes | {"constant": parser.offset}
        if not parser.in_section():
            return
        if not parser.ranks or parser.label_end() < 0:
            raise parser.unexpected("+, - or 'Subject To'")


def read_rows(parser: LpStatements) -> None:
    """Ordinary rows and indicators. SCIP takes sets here too."""
    while parser.in_section():
        parser.start_row(ord("R"), -1 if at_set(parser, SET_AMONG_ROWS) else parser.label_end())
        if at_set(parser, SET_AMONG_ROWS):
            read_set(parser, True)
            continue
        parser.read_row()
        if parser.kind == OTHER and parser.text[parser.start : parser.end] == b"->":
            take_condition(parser)
            parser.read_row()


def take_condition(parser: LpStatements) -> None:
    """What was read as the row `z = 1` is the condition of the row that follows the arrow."""
    row = parser.row
    value = parser.row_lb[row]
    entry = parser.row_start
    if parser.entries != entry + 1 or parser.values[entry] != 1 or value != parser.row_ub[row] or value not in (0, 1):
        raise parser.error("the condition before {} must be one variable, =, and 0 or 1.", parser.start, parser.end)
    column = parser.entry_columns[entry]
    parser.add_condition(row, column, value == 1)
    parser.entries = entry
    parser.latest[column] = 0
    parser.advance()


def at_set(parser: LpStatements, opening: re.Pattern[bytes]) -> bool:
    if parser.end - parser.start != 2 or parser.text[parser.start] | 32 != ord("s"):
        return False
    return opening.match(parser.block, parser.start) is not None


def read_sets(parser: LpStatements) -> None:
    while parser.in_section():
        parser.start_row(ord("R"), -1 if at_set(parser, SET_TYPE) else parser.label_end())
        if not at_set(parser, SET_TYPE):
            raise parser.unexpected("the type of a set, S1:: or S2::,")
        read_set(parser, False)


def read_set(parser: LpStatements, among_rows: bool) -> None:
    parser.kinds[parser.row] = parser.text[parser.start + 1]
    parser.skip_label(parser.end)
    if parser.kind == NUMBER and not parser.starts_line:
        parser.note_priority(parser.start, parser.end)
        parser.advance()
    while at_member(parser, among_rows):
        start = parser.start
        end = parser.end
        column = parser.take_listed("a set's member")
        weight = draft.NAN
        if parser.text[parser.start : parser.end] == b":":
            parser.advance()
            weight = parser.take_number()
        parser.add_member(parser.row, column, weight, start, end)


def at_member(parser: LpStatements, among_rows: bool) -> bool:
    """Whether the set goes on. A label and a member both have a colon, but only a weight follows a member's."""
    if parser.kind != NAME or parser.at_heading() or at_set(parser, SET_TYPE):
        return False
    if among_rows and parser.starts_line:
        if parser.columns.find(parser.text, parser.start, parser.end) < 0:
            return False
        if LINE_OF_A_ROW.match(parser.block, parser.start):
            return False
    colon = draft.skip_blanks(parser.text, parser.end)
    if parser.text[colon] != ord(":"):
        return parser.label_end() < 0
    after = parser.skip_to_colon(colon + 1)
    return parser.text[after] in b"+-.0123456789"


def read_semis(parser: LpStatements, integer: bool) -> None:
    """A list of names. Xpress gives the start of the range here, as in `x >= 2`."""
    while parser.in_section():
        start = parser.start
        end = parser.end
        column = parser.take_listed("semicontinuous")
        parser.flags[column] |= SEMI_INTEGER if integer else SEMI
        if parser.kind == RELATION:
            if parser.value <= 0:
                raise parser.unexpected(">= before the start of the range, or the next name,")
            parser.advance()
            parser.thresholds[column] = parser.take_number(), start, end
