"""Model.write."""

from __future__ import annotations

import os

from linform import formats
from linform._results.compiled import Compiled
from linform._storage.naming import Naming
from linform._storage.store import Store
from linform.transforms._errors import InvalidValueError
from linform.transforms._types import Integers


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
    columns, rows = _shown(store.column_names, compiled.columns, width), _shown(store.row_names, compiled.rows, height)
    return formats.write(
        compiled.lp, path, name=store.name, column_names=columns, row_names=rows, portable=portable, format=format
    )


def _shown(naming: Naming, numbers: Integers, length: int) -> list[str | None]:
    names, prefix = naming.listed(numbers, length), naming.prefix
    if not all(names):
        names[: len(numbers)] = [
            name or f"{prefix}{number}" for name, number in zip(names, numbers.tolist(), strict=False)
        ]
    return names
