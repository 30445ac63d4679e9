"""Model.write."""

from __future__ import annotations

import contextlib
import os

import numpy as np

from linform._model.objective import later_in_columns
from linform._results.compiled import Compiled
from linform._storage.store import Store
from linform.transforms._errors import InvalidValueError, MissingBoundError
from linform.transforms._forms import General
from linform.transforms._inputs import flag


def write(
    store: Store,
    compiled: Compiled,
    path: str | os.PathLike[str],
    portable: bool,
    format: str | None,
    had_indicators: bool,
) -> dict[str, str]:
    from linform.formats._write.writing import write_form

    if compiled.fraction is not None:
        raise InvalidValueError(
            f"Model {store.name!r} has a ratio as its objective, which MPS and LP files cannot state. Its linear "
            "equivalent has other variables: write that with lp = model.compile() and lp.write(path), and map a "
            "solution back with lp.recover(x)."
        )
    later = later_in_columns(store, compiled) if store.later_objectives else ()
    lp = _for_a_file(compiled, flag("portable", portable), had_indicators)
    height, width = lp.A.shape
    columns, rows = store.column_names.listed(compiled.columns, width), store.row_names.listed(compiled.rows, height)
    return write_form(lp, path, store.name, columns, rows, portable, format, later)


def _for_a_file(compiled: Compiled, portable: bool, had_indicators: bool) -> General:
    """The structure stays, with two exceptions.

    A model with only `implies` has big-M rows where it can, since more readers take those. And an indicator on the
    helper of a function has one, as no file holds the range from which it comes.
    """
    lp, discrete = compiled.lp, compiled.lp._discrete
    if discrete is None:
        return lp
    from linform.transforms._discrete.lowering import lower_chosen, lower_discrete

    if portable:
        return lower_discrete(lp)
    if not (had_indicators or len(discrete.semis.columns) or len(discrete.sets.rows)):
        with contextlib.suppress(MissingBoundError):
            return lower_discrete(lp)
    on_helpers = np.diff(lp.A[discrete.indicators.rows][:, len(compiled.columns) :].indptr) > 0
    no_semis, no_sets = (np.zeros(len(part[0]), dtype=np.bool_) for part in (discrete.semis, discrete.sets))
    return lower_chosen(lp, (no_semis, no_sets, on_helpers), partial=True) if on_helpers.any() else lp
