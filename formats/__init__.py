"""MPS and LP text, to and from LP.General plus names.

Start with `read` and `write` below, whose bodies are `_read/reading.py` and `_write/writing.py` and load on first use.
`_conventions.py` holds what the two agree on.
"""

import os
from collections.abc import Iterable

from linform.formats._conventions import MAX_LINE_LENGTH, MAX_SIZE
from linform.formats._errors import FileFormatError, FileFormatWarning
from linform.formats._named import NamedForm
from linform.transforms._forms import METHODS as _METHODS
from linform.transforms._forms import Form

__all__ = ["FileFormatError", "FileFormatWarning", "NamedForm", "read", "write"]


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    max_size: int = MAX_SIZE,
    max_line_length: int = MAX_LINE_LENGTH,
) -> NamedForm:
    """Reads an MPS file (free or fixed) or a CPLEX LP file, perhaps compressed, as an LP.General with its names.

    The arguments are those of `lf.read`. A broken file, or one that holds more than a linear model, raises
    FileFormatError. Where readers differ, a FileFormatWarning gives the line and the rule that was followed.

    Sets, indicators and semicontinuous columns become binary columns and rows, after the file's own. A file with
    several objectives is refused. `linform.read` keeps all of these.
    """
    from linform.formats._read.reading import as_plain, read_form

    return as_plain(read_form(path, format, encoding, max_size, max_line_length), path)


def write(
    lp: Form,
    path: str | os.PathLike[str],
    *,
    name: str | None = None,
    column_names: Iterable[str | None] | None = None,
    row_names: Iterable[str | None] | None = None,
    portable: bool = False,
    format: str | None = None,
) -> dict[str, str]:
    """Writes a form as free MPS or as CPLEX LP, and returns the map from each name that was escaped to its spelling.

    Reading the file gives the same numbers, bit for bit. If the write fails, the old file is left as it was.

    Args:
        lp: The form.
        path: Ends in `.mps` or `.lp`, perhaps followed by `.gz`, `.bz2` or `.xz`.
        name: The problem's name.
        column_names: A name or None for each column. Those without one are called x0, x1 and so on.
        row_names: Likewise for the rows, with r0, r1 and so on.
        portable: Write instead what gives the same optimal points in every tested reader. That can take an extra column
            and a negated objective.
        format: "mps" or "lp", for a path that does not tell.
    """
    from linform.formats._write.writing import write_form

    return write_form(lp, path, name, column_names, row_names, portable, format)


_METHODS["write"] = write
