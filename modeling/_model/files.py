"""Models to and from MPS and LP files. The readers and writers are imported on first use."""

from __future__ import annotations

import os

from linform import formats
from linform._model.loading import model_from, names_of
from linform._model.model import Model
from linform.formats._conventions import MAX_LINE_LENGTH, MAX_SIZE
from linform.transforms._errors import InvalidValueError


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    encoding: str | None = None,
    max_size: int = MAX_SIZE,
    max_line_length: int = MAX_LINE_LENGTH,
) -> Model:
    """Reads an MPS file (free or fixed) or a CPLEX LP file, perhaps compressed, as a model with the file's names.

    A broken file, or one that holds more than a linear model, raises an error that gives the line and the cause.
    Where readers differ, a warning gives the line and the rule that was followed.

    Args:
        path: The file. Compression by gzip, bzip2 or xz is recognised from its first bytes.
        format: "mps" or "lp". By default it comes from the file's name, or else from its text.
        encoding: Needed only for a code page other than Windows-1252.
        max_size: The most bytes of text, after decompression.
        max_line_length: The most bytes in one line.
    """
    from linform.formats._read.reading import read_form

    lp = read_form(path, format, encoding, max_size, max_line_length)
    return model_from(lp, lp.name, lp.column_names, lp.row_names)


def write(model: Model, path: str | os.PathLike[str], portable: bool, format: str | None) -> dict[str, str]:
    """The body of `Model.write`."""
    compiled = model._compile()
    if compiled.fraction is not None:
        raise InvalidValueError(
            f"Model {model.name!r} has a ratio as its objective, which MPS and LP files cannot state. Its linear "
            "equivalent has other variables: write that with lp = model.compile() and lp.write(path), and map a "
            "solution back with lp.recover(x)."
        )
    columns, rows = names_of(model._store, compiled)
    return formats.write(
        compiled.lp, path, name=model.name, column_names=columns, row_names=rows, portable=portable, format=format
    )
