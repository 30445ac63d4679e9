"""MPS and LP text, to and from LP.General plus names."""

import os
from collections.abc import Iterable

from linform.transforms._forms import Form

__all__ = ["write"]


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

    The path ends in `.mps` or `.lp`, perhaps followed by `.gz`, unless `format` says which to write. Columns and rows
    without names are called x0, x1, ... and r0, r1, .... Reading the file gives the same numbers, bit for bit.
    With `portable=True` it gives instead the same optimal points in HiGHS, CBC, GLPK and SCIP, which can take an
    extra column and a negated objective. If the write fails, the old file is left as it was.
    """
    from linform.formats._write.writing import write_form

    return write_form(lp, path, name, column_names, row_names, portable, format)
