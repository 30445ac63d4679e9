"""The sections of an MPS file, in the free format or the fixed one."""

import re

import numpy as np

from linform.formats._conventions import EXACT_HINT
from linform.formats._errors import FileFormatError
from linform.formats._read import messages
from linform.formats._read.assembly import Parts
from linform.formats._read.codes import (
    COLUMNS,
    ENDATA,
    EXTRA_ROWS,
    GENCONS,
    INDICATORS,
    OBJNAME,
    OBJSENSE,
    RANGES,
    REFROW,
    REFUSALS,
    REFUSED,
    ROWS,
    SECTIONS,
    SETS,
)
from linform.formats._read.discrete import Scanned
from linform.formats._read.mps_sets import MpsSets

SENSE = rb"(?i)(max|min)(?:imi[sz]e|imum)?"
UNFINISHED = "the file ends before ENDATA, so it may be cut short."
# The share of a range's reach by which two roundings can move its far side.
RANGE_ROUND_OFF = 5e-16


def read_mps(text: bytes, path: str) -> Parts:
    """Tries the free format first. It takes every fixed file too, except one with spaces in its names."""
    free: Parts | FileFormatError
    try:
        free = (reader := MpsReader(text, path, fixed=False)).read()
        if not reader.scanner.doubtful:
            return free
    except FileFormatError as error:
        free = FileFormatError(*error.args)
    try:
        return MpsReader(text, path, fixed=True).read()
    except FileFormatError as error:
        if isinstance(free, Parts):
            return free
        # The reading that got further is the one that fits the file.
        raise error if (error.line or 0) > (free.line or 0) else free from None


class MpsReader:
    def __init__(self, text: bytes, path: str, fixed: bool) -> None:
        self.scanner = MpsSets(text, path, fixed)
        self.notes = self.scanner.notes
        self.seen: set[int] = set()
        self.heading = ""
        self.heading_place = 0
        self.has_sense = False
        self.objective_name: str | None = None
        self.objective_place = 0
        self.definitions: list[Scanned] = []
        # The name of the row that has the weights of the sets between markers, and its place.
        self.reference: tuple[str, int] | None = None

    def read(self) -> Parts:
        scanner = self.scanner
        try:
            while scanner.section != ENDATA:
                if not scanner.scan_data():
                    cause = UNFINISHED if self.seen else "the file holds no model; an MPS file has ROWS and COLUMNS."
                    raise self.notes.error(cause, scanner.line, scanner.line)
                self.take_line()
        except FileFormatError as error:
            cut_short = scanner.following == len(scanner.block) and b"ENDATA" not in scanner.block[scanner.line :]
            if self.seen and cut_short and error.cause != UNFINISHED:
                raise FileFormatError(error.path, error.line, f"{error.cause} Also, {UNFINISHED}") from None
            raise
        self.check_remainder()
        self.read_sense_comment()
        return self.assemble()

    def take_line(self) -> None:
        scanner = self.scanner
        word = scanner.field(0).decode().upper()
        if word in SECTIONS and not self.is_data(word):
            self.start_section(word)
        elif scanner.section == OBJSENSE:
            self.take_sense(0)
        elif scanner.section == OBJNAME and self.objective_name is None:
            self.take_objective_name(0)
        elif scanner.section == REFROW and self.reference is None:
            self.reference = self.fields_from(0), scanner.line
        elif scanner.section == SETS:
            scanner.take_set_line()
        elif scanner.section == INDICATORS:
            scanner.take_indicator()
        elif scanner.section == GENCONS:
            self.take_definition(word)
        elif scanner.section == REFUSED:
            raise self.refusal(self.heading, self.heading_place)
        elif scanner.section < ROWS:
            raise scanner.line_error("expected a section of an MPS file, such as NAME or ROWS, but found {}.")
        elif scanner.count == 1 and not scanner.is_indented():
            raise scanner.line_error("{} is not a section of an MPS file; check its spelling.")
        else:
            scanner.take_line()

    def is_data(self, word: str) -> bool:
        """Whether a line that starts with a keyword holds a column, a set or an objective of that name."""
        scanner = self.scanner
        if scanner.section == OBJNAME and self.objective_name is None:
            return scanner.is_indented()
        if scanner.section == SETS:
            return scanner.lists_members() and (scanner.is_indented() or scanner.count > 1)
        if scanner.section == GENCONS:
            return scanner.is_indented()
        if scanner.section == REFUSED:
            return scanner.is_indented() and scanner.count > 1
        if COLUMNS <= scanner.section <= RANGES and scanner.count >= 3 and word != "CSECTION":
            return scanner.find_row(1) >= 0 or scanner.is_number(2)
        return False

    def start_section(self, word: str) -> None:
        scanner = self.scanner
        section = SECTIONS[word]
        if scanner.section == OBJSENSE and not self.has_sense:
            raise scanner.line_error("expected MAX or MIN after OBJSENSE but found {}.")
        if COLUMNS <= section <= INDICATORS and ROWS not in self.seen:
            raise scanner.line_error("expected the ROWS section before {}.")
        if section == ENDATA and not self.seen:
            raise scanner.line_error("found {} before any other section; the start of the file is missing.")
        if section == ROWS and COLUMNS in self.seen:
            raise scanner.line_error("found {} after COLUMNS; declare every row first, and keep one model in a file.")
        scanner.leave_section()
        scanner.section, scanner.in_first_set = section, True
        self.seen.add(section)
        self.heading, self.heading_place = word, scanner.line
        has_argument = scanner.count > 1 and not re.fullmatch(rb"\d{5,}", scanner.field(1))
        if word == "NAME":
            line = scanner.block[scanner.line : scanner.following].decode().strip()
            scanner.name = re.split(r"\s{2,}|\t|(?:^| )FREE$", line[4:].strip())[0]
        elif section == OBJSENSE and has_argument and not scanner.field(1).startswith((b"$", b"*")):
            self.take_sense(1)
        elif section == OBJNAME and scanner.count > 1:
            self.take_objective_name(1)
        elif section == REFROW and scanner.count > 1:
            self.reference = self.fields_from(1), scanner.line
        elif section == EXTRA_ROWS:
            scanner.note_at("the rows under {} are read as ordinary rows.", 0)

    def take_definition(self, word: str) -> None:
        """A line with the function and a name, and then one for the column and for each argument, further in."""
        scanner = self.scanner
        if scanner.count == 1 and self.definitions and scanner.block.startswith(b"  ", scanner.line):
            self.definitions[-1][3].append(scanner.field(0).decode())
        elif word in messages.FUNCTIONS:
            self.definitions.append((scanner.line, self.fields_from(1), word, []))
        else:
            raise scanner.line_error(messages.refusal(messages.OTHER_FUNCTIONS))

    def take_sense(self, field: int) -> None:
        scanner = self.scanner
        sense = re.fullmatch(SENSE, scanner.field(field))
        if not sense:
            raise scanner.error_at("expected MAX or MIN, or the next section, but found {}.", field)
        maximize = sense[1].lower() == b"max"
        if self.has_sense and maximize != scanner.maximize:
            raise scanner.error_at("the sense {} contradicts the one before it; keep one.", field)
        scanner.maximize, self.has_sense = maximize, True

    def take_objective_name(self, field: int) -> None:
        self.objective_name, self.objective_place = self.fields_from(field), self.scanner.line

    def fields_from(self, field: int) -> str:
        return " ".join(self.scanner.field(index).decode() for index in range(field, self.scanner.count))

    def refusal(self, heading: str, place: int) -> FileFormatError:
        return self.notes.error(messages.refusal(f"{REFUSALS[heading]} in its {heading} section"), place, place)

    def check_remainder(self) -> None:
        """Old files append notes, or the quadratic part of the model, after ENDATA."""
        text, start = self.scanner.block, self.scanner.following
        if found := re.compile(rf"(?im)^({'|'.join(REFUSALS)})\b".encode()).search(text, start):
            raise self.refusal(found[1].decode().upper(), found.start())
        if found := re.compile(rb"(?im)^(SOS|SETS|REFROW|INDICATORS|GENCONS)\b").search(text, start):
            raise self.notes.error("found {} after ENDATA, which must come last; move or remove it.", *found.span())
        if found := re.compile(rb"(?m)^[ \t]*[^\s*$].*").search(text, start):
            self.notes.add("the text after ENDATA, from {} on, is ignored.", *found.span())

    def read_sense_comment(self) -> None:
        """PuLP states the sense only in a comment at the top."""
        found = re.compile(rb"(?im)^[ \t]*\*[ \t]*SENSE[ \t]*:[ \t]*max\w*").search(self.scanner.block, 0, 4096)
        if found and not self.has_sense:
            self.scanner.maximize = True
            self.notes.add("the comment {} makes this a maximisation; most readers ignore it.", *found.span())

    def assemble(self) -> Parts:
        parts = Parts(self.scanner)
        parts.definitions = self.definitions
        free = np.flatnonzero(parts.kinds == ord("N"))
        objective = int(free[0]) if free.size else -1
        if parts.ranks:
            objective = next(iter(parts.ranks))
        elif self.objective_name is not None:
            named = [row for row in free.tolist() if parts.rows[row].split() == self.objective_name.split()]
            if not named:
                cause = f"OBJNAME gives {messages.quote(self.objective_name)}, which is not a row of type N."
                raise FileFormatError(self.notes.path, self.notes.line(self.objective_place), cause)
            if named[0] != objective:
                rule = "OBJNAME makes {} the objective, where some readers take the first row of type N."
                self.notes.add_many(rule, self.objective_place, self.objective_name, 1)
            objective = named[0]
        dropped = parts.kinds == ord("N")
        dropped[objective:][:1] &= objective < 0
        dropped[list(parts.ranks)] = False
        dropped[self.take_reference_weights(parts)] = False
        parts.note_rows("the row {} has type N but is not the objective; it is dropped.", dropped)

        sides, widths = np.where(np.isnan(parts.row_lb), 0.0, parts.row_lb), parts.row_ub
        parts.objective, parts.offset = objective, 0.0 - float(sides[objective]) if objective >= 0 else 0.0
        for row, attributes in parts.ranks.items():
            attributes["constant"] = 0.0 - float(sides[row])
        ranged = np.zeros(len(sides), dtype=bool)
        ranged[parts.conditions[:, 0]] = True
        rule = "the indicator's row {} keeps its range, where Gurobi drops the condition and CPLEX refuses the file."
        parts.note_rows(rule, ranged & ~np.isnan(widths))
        # A range widens a G row upwards, an L row downwards, and an E row in the direction of its sign.
        equal = parts.kinds == ord("E")
        upwards = (parts.kinds == ord("G")) | (equal & (widths > 0))
        downwards = (parts.kinds == ord("L")) | (equal & (widths < 0))
        reach = np.where(np.isnan(widths), np.inf, np.abs(widths))
        with np.errstate(over="ignore", invalid="ignore"):
            parts.row_lb = np.where(downwards, np.where(reach == np.inf, -np.inf, sides - reach), sides)
            parts.row_ub = np.where(upwards, np.where(reach == np.inf, np.inf, sides + reach), sides)
        self.restore_exact_sides(parts, upwards, reach)
        parts.make_unbounded_integers_binary()
        if parts.is_set.any():
            parts.rename_repeats()
        return parts

    def take_reference_weights(self, parts: Parts) -> list[int]:
        """The weights of a set between markers are its members' entries in the REFROW. Returns that row, if any."""
        if self.reference is None:
            return []
        name, place = self.reference
        if name not in parts.rows:
            raise self.notes.error(f"REFROW gives {messages.quote(name)}, which is not declared in ROWS.", place, place)
        row, entries = parts.rows.index(name), np.zeros(len(parts.columns))
        entries[parts.entry_columns[parts.entry_rows == row]] = parts.values[parts.entry_rows == row]
        owners, members, weights = parts.members
        marked = np.isin(owners, self.scanner.marked_sets)
        weights[marked] = entries[members[marked]]
        return [row]

    def restore_exact_sides(self, parts: Parts, upwards: np.ndarray, reach: np.ndarray) -> None:
        """Takes the writer's word for a range's far side, unless the file has been edited since."""
        exact = dict(hint.partition(" ")[::2] for hint in parts.hints(EXACT_HINT))
        for row in np.flatnonzero(reach < np.inf).tolist() if exact else ():
            try:
                value = float(exact[parts.rows[row]])
            except (KeyError, ValueError):
                continue
            far = parts.row_ub if upwards[row] else parts.row_lb
            if abs(value - float(far[row])) <= RANGE_ROUND_OFF * float(reach[row]):
                far[row] = value
