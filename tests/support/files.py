"""Model files from text, and forms as plain values that a test can spell out."""

import warnings

import numpy as np

from linform import formats

FIELDS = ("c", "row_lb", "row_ub", "lb", "ub", "integer")


def saved(folder, content, name):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read_noting(path, **arguments):
    """The form, and the message of each warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        lp = formats.read(path, **arguments)
    assert all(warning.category is formats.FileFormatWarning for warning in caught), [str(w) for w in caught]
    return lp, [str(warning.message) for warning in caught]


def costs(lp):
    return {name: cost for name, cost in zip(lp.column_names, lp.c.tolist(), strict=True) if cost}


def bounds(lp):
    return dict(zip(lp.column_names, zip(lp.lb.tolist(), lp.ub.tolist(), strict=True), strict=True))


def integers(lp):
    return [name for name, integer in zip(lp.column_names, lp.integer, strict=True) if integer]


def rows(lp):
    """Each row as its lower side, its terms by name, and its upper side."""
    terms = [{name: value for name, value in zip(lp.column_names, row, strict=True) if value} for row in lp.A.toarray()]
    return list(zip(lp.row_lb.tolist(), terms, lp.row_ub.tolist(), strict=True))


def bits(lp):
    """Everything numeric in a form, such that equal results mean equal bits."""
    vectors = {name: np.asarray(getattr(lp, name)).tobytes() for name in FIELDS}
    matrix = (lp.A.shape, lp.A.indptr.tolist(), lp.A.indices.tolist(), lp.A.data.tobytes())
    return vectors | {"A": matrix, "offset": float(lp.offset + 0.0).hex(), "maximize": lp.maximize}
