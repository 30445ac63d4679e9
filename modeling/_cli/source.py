"""The file that a command works on."""

import argparse
import sys
import tempfile
import warnings
from pathlib import Path

from linform import formats
from linform.formats._read.reading import read_form
from linform.formats._write.writing import complete
from linform.transforms._errors import InvalidValueError

STANDARD_INPUT = "-"
# What messages, and a model that has no name of its own, call standard input.
INPUT_NAME = "stdin"
CHUNK = 1 << 20


def read_source(options: argparse.Namespace) -> formats.NamedForm:
    if options.source != STANDARD_INPUT:
        return _read(options.source, options)
    if sys.stdin is None or sys.stdin.isatty():
        raise InvalidValueError("'-' reads standard input, but nothing is piped in. Try: linform info - < plan.mps")
    # The readers go back in a file, to measure compressed data and to find the line of a fault. A pipe cannot.
    with tempfile.TemporaryDirectory(prefix="linform-") as folder:
        path = Path(folder, INPUT_NAME)
        _copy_input(path, options.max_size)
        try:
            with warnings.catch_warnings(record=True) as caught:
                lp = _read(path, options)
        except formats.FileFormatError as error:
            raise formats.FileFormatError(INPUT_NAME, error.line, error.cause) from None
    for warning in caught:
        warnings.warn(str(warning.message).replace(str(path), INPUT_NAME), warning.category, stacklevel=1)
    return lp


def _copy_input(path: Path, max_size: int) -> None:
    with path.open("wb") as file:
        while chunk := sys.stdin.buffer.read(CHUNK):
            file.write(chunk)
            if file.tell() > max_size:
                cause = f"the input is larger than the limit of {max_size:,} bytes; if that is right, raise max_size."
                raise formats.FileFormatError(INPUT_NAME, None, cause)
        if not file.tell():
            raise formats.FileFormatError(INPUT_NAME, None, "it is empty. Check the command that feeds it.")


def _read(path: str | Path, options: argparse.Namespace) -> formats.NamedForm:
    return read_form(path, options.format, options.encoding, options.max_size, options.max_line_length)


def row_names(lp: formats.NamedForm) -> list[str]:
    """The rows' names; those that the file leaves unnamed are called as `convert` calls them."""
    return complete(lp.row_names, len(lp.row_names), "row", "r")
