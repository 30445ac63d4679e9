"""Model.write."""

from __future__ import annotations

import os

from linform import formats
from linform._results.compiled import Compiled
from linform._storage.store import Store
from linform.transforms._errors import InvalidValueError


def write(
    store: Store, compiled: Compiled, path: str | os.PathLike[str], portable: bool, format: str | None
) -> dict[str, str]:
    if compiled.fraction is not None:
        raise InvalidValueError(
            f"Model {store.name!r} has a ratio as its objective, which MPS and LP files cannot state. Its linear "
            "equivalent has other variables: write that with lp = model.compile() and lp.write(path), and map a "
            "solution back with lp.recover(x)."
        )
    height, width = compiled.lp.A.shape
    columns, rows = store.column_names.listed(compiled.columns, width), store.row_names.listed(compiled.rows, height)
    return formats.write(
        compiled.lp, path, name=store.name, column_names=columns, row_names=rows, portable=portable, format=format
    )
