"""Model.write."""

from __future__ import annotations

import os

import numpy as np

from linform import formats
from linform._model.objective import refuse_ranking
from linform._results.compiled import Compiled
from linform._storage.store import Store
from linform.transforms._errors import InvalidValueError
from linform.transforms._forms import General
from linform.transforms._inputs import flag

FORMATS_HOLD_STRUCTURE = False


def write(
    store: Store, compiled: Compiled, path: str | os.PathLike[str], portable: bool, format: str | None
) -> dict[str, str]:
    refuse_ranking(store, "the file would state")
    if compiled.fraction is not None:
        raise InvalidValueError(
            f"Model {store.name!r} has a ratio as its objective, which MPS and LP files cannot state. Its linear "
            "equivalent has other variables: write that with lp = model.compile() and lp.write(path), and map a "
            "solution back with lp.recover(x)."
        )
    lp = compiled.lp if compiled.lp._discrete is None else _for_a_file(compiled, flag("portable", portable))
    height, width = lp.A.shape
    columns, rows = store.column_names.listed(compiled.columns, width), store.row_names.listed(compiled.rows, height)
    return formats.write(
        lp, path, name=store.name, column_names=columns, row_names=rows, portable=portable, format=format
    )


def _for_a_file(compiled: Compiled, portable: bool) -> General:
    """The structure stays. An indicator on the helper of a function is the exception, as no file holds its big-M."""
    from linform.transforms._discrete.lowering import lower_chosen, lower_discrete

    lp, discrete = compiled.lp, compiled.lp._discrete
    if portable or discrete is None or not FORMATS_HOLD_STRUCTURE:
        return lower_discrete(lp)
    on_helpers = np.diff(lp.A[discrete.indicators.rows][:, len(compiled.columns) :].indptr) > 0
    no_semis, no_sets = (np.zeros(len(part[0]), dtype=np.bool_) for part in (discrete.semis, discrete.sets))
    return lower_chosen(lp, (no_semis, no_sets, on_helpers), partial=True) if on_helpers.any() else lp
