"""The body of `read`."""

import numbers
import re
import unicodedata
import warnings
from pathlib import Path

import numpy as np

from linform.formats._conventions import COMPRESSIONS, as_path, format_of
from linform.formats._errors import FileFormatError, FileFormatWarning
from linform.formats._named import NamedForm
from linform.formats._read import decoding
from linform.formats._read.assembly import Parts
from linform.formats._read.loading import load
from linform.formats._read.lp import read_lp
from linform.formats._read.mps import read_mps
from linform.transforms._discrete.lowering import lower_discrete
from linform.transforms._errors import InvalidValueError, MissingBoundError
from linform.transforms._names import filled_in

OPENINGS = {
    "mps": re.compile(rb"(?i)(?:\s|\*.*)*+(?:name|rows|objsense|objname)\s"),
    "lp": re.compile(rb"(?i)(?:\s|\\.*)*+(?:m(?:ax|in)(?:imi[sz]e|imum)?\b|subject\b|/\*)"),
}


def read_form(
    path: object, format: str | None, encoding: str | None, max_size: int, max_line_length: int, for_model: bool = False
) -> NamedForm:
    """With its discrete structure and later objectives. Warnings go to the caller of the function that calls this."""
    source = as_path(path)
    format = format_of(source, format)
    if encoding is not None:
        decoding.check_encoding(encoding)
    data = load(source, check_limit("max_size", max_size), check_limit("max_line_length", max_line_length))
    text, guessed = decoding.decode(data, str(source), encoding)
    del data
    parts = scan(text, str(source), format)
    for place, *_ in [] if for_model else parts.definitions[:1]:
        cause = "the file has general constraints, which only a model can state. Read it with linform.read."
        raise parts.notes.error(cause, place, place)
    if guessed:
        note_guessed_names(parts)
    if not text.isascii():
        note_look_alikes(parts)
    form = parts.build(stem(source))
    for message in parts.notes.warnings():
        warnings.warn(message, FileFormatWarning, stacklevel=3)
    return form


def as_plain(form: NamedForm, path: object) -> NamedForm:
    """The form as users may hold it: discrete structure becomes binary columns and rows after the file's own."""
    if form._later:
        cause = "the file has multiple objectives, and a form has one. Read it as a model, with linform.read."
        raise FileFormatError(str(as_path(path)), None, cause)
    if form._discrete is None:
        return form
    try:
        lp = lower_discrete(form)
    except MissingBoundError as error:
        cause = f"{error} Or read the file as a model, with linform.read, which needs no big-M."
        raise FileFormatError(str(as_path(path)), None, cause) from None
    height, width = lp.A.shape
    columns = filled_in([*form.column_names, *[None] * (width - len(form.c))], "x")
    rows = [*form.row_names, *[None] * (height - len(form.row_lb))]
    fields = {name: getattr(lp, name) for name in ("c", "row_lb", "row_ub", "lb", "ub", "integer")}
    return NamedForm._assemble(form.name, columns, rows, lp.A, offset=lp.offset, maximize=lp.maximize, **fields)


def check_limit(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not float(value) >= 1:
        raise InvalidValueError(f"{name} must be a positive number of bytes, not {value!r}.")
    return int(min(float(value), 2.0**62))


def scan(text: bytes, path: str, format: str | None) -> Parts:
    apparent = next((name for name, opening in OPENINGS.items() if opening.match(text)), None)
    format = format or apparent
    if format is None:
        cause = "this is neither MPS, which starts with NAME or ROWS, nor LP, which starts with Minimize or Maximize."
        raise FileFormatError(path, 1, cause)
    try:
        return (read_mps if format == "mps" else read_lp)(text, path)
    except FileFormatError as error:
        if apparent in (None, format):
            raise
        cause = f"{error.cause} The text looks like the {apparent} format; rename the file or pass format={apparent!r}."
        raise FileFormatError(path, error.line, cause) from None


def note_guessed_names(parts: Parts) -> None:
    """A guessed code page matters only where it spells a name."""
    name = next((name for names in (parts.rows, parts.columns) for name in names if not name.isascii()), None)
    if name is not None:
        rule = "the file is not UTF-8, and {} is read as Windows-1252; if that looks wrong, give the file's encoding."
        parts.notes.add_many(rule, parts.text.find(name.encode()), name, 1)


def note_look_alikes(parts: Parts) -> None:
    """An accented letter is one character or two, by the program that typed it. Every solver tells the two apart."""
    if unicodedata.is_normalized("NFC", joined := "\n".join(parts.columns)):
        return
    composed = unicodedata.normalize("NFC", joined).split("\n")
    first: dict[str, int] = {}
    repeated = np.array([first.setdefault(name, column) != column for column, name in enumerate(composed)])
    parts.note_columns(
        "{} looks like an earlier column but is spelled differently in Unicode; they stay two.", repeated
    )


def stem(path: Path) -> str:
    return Path(path.stem).stem if path.suffix.lower() in COMPRESSIONS else path.stem
