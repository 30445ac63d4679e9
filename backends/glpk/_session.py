"""One problem in GLPK, which numbers its rows and columns from 1."""

import contextlib
import itertools
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import swiglpk as glpk
from numpy.typing import NDArray

from linform.backends._adapter.arrays import CONTINUOUS, INFINITY, Arrays
from linform.backends._adapter.session import Session
from linform.backends._contract import Answer, Settings
from linform.backends.glpk import _integer, _linear
from linform.backends.glpk._library import LONGEST, C, guarded
from linform.transforms._types import Floats

SWITCH, SHARE = range(2), None
# The values of each option. GLPK takes any other for an error of the program. A share lies between 0 and 1.
OPTIONS = {
    "meth": range(1, 4),
    "pricing": (glpk.GLP_PT_STD, glpk.GLP_PT_PSE),
    "r_test": (glpk.GLP_RT_STD, glpk.GLP_RT_HAR, glpk.GLP_RT_FLIP),
    "it_lim": range(LONGEST + 1),
    "br_tech": range(1, 6),
    "bt_tech": range(1, 5),
    "pp_tech": range(3),
    **dict.fromkeys(("tol_bnd", "tol_dj", "tol_piv", "tol_int", "tol_obj"), SHARE),
    **dict.fromkeys(("gmi_cuts", "mir_cuts", "cov_cuts", "clq_cuts", "sr_heur", "fp_heur"), SWITCH),
}


class GlpkSession(Session):
    """Each run loads the problem anew, so that all of GLPK's work happens under the guard."""

    def __init__(self, cleanup: contextlib.ExitStack, settings: Settings) -> None:
        super().__init__(cleanup, settings)
        self.options: dict[str, Any] = {}

    def defaults(self) -> Mapping[str, Any]:
        return {name: 0.0 if values is SHARE else 0 for name, values in OPTIONS.items()}

    def set(self, name: str, value: Any) -> None:
        self.options[name] = value

    def check(self, name: str, value: Any) -> None:
        if (values := OPTIONS[name]) is None:
            if not 0 < value < 1:
                raise ValueError("it takes values between 0 and 1")
        elif value not in values:
            raise ValueError(f"it takes {values[0]} to {values[-1]}" if type(values) is range else f"it takes {values}")

    def load(self, arrays: Arrays) -> None:
        self.arrays = arrays

    def run(self) -> Answer:
        return guarded(self._solve, self.settings)

    def _solve(self) -> Answer:
        arrays, settings = self.arrays, self.settings
        start = _integer.completed(arrays, self.start, self._solved, settings) if self.start is not None else None
        return self._solved(arrays, start)

    def _solved(self, arrays: Arrays, start: Floats | None) -> Answer:
        problem = glpk.glp_create_prob()
        try:
            _load(problem, arrays)
            answer = _linear.solve(problem, arrays, self.basis, self.options, self.settings)
            return answer if arrays.linear else _integer.solve(problem, answer, start, self.options, self.settings)
        finally:
            glpk.glp_delete_prob(problem)


def _load(problem: Any, arrays: Arrays) -> None:
    def for_each(setter: Callable[..., None], places: NDArray[Any], *vectors: NDArray[Any]) -> None:
        columns = (vector[places].tolist() for vector in vectors)
        deque(map(setter, itertools.repeat(problem), (places + 1).tolist(), *columns), maxlen=0)

    for add, setter, lower, upper in (
        (glpk.glp_add_cols, glpk.glp_set_col_bnds, arrays.lb, arrays.ub),
        (glpk.glp_add_rows, glpk.glp_set_row_bnds, arrays.row_lb, arrays.row_ub),
    ):
        if len(lower):
            add(problem, len(lower))
        below, above = lower > -INFINITY, upper < INFINITY
        cases, types = (
            [lower == upper, below & above, below, above],
            [glpk.GLP_FX, glpk.GLP_DB, glpk.GLP_LO, glpk.GLP_UP],
        )
        for_each(setter, np.arange(len(lower)), np.select(cases, types, glpk.GLP_FR), lower, upper)
    glpk.glp_set_obj_coef(problem, 0, arrays.offset)
    for_each(glpk.glp_set_obj_coef, np.flatnonzero(arrays.c), arrays.c)
    for_each(glpk.glp_set_col_kind, np.flatnonzero(arrays.kinds != CONTINUOUS), np.full(len(arrays.c), glpk.GLP_IV))
    entries = arrays.A.tocoo()
    rows, columns = (np.append(0, places + 1).astype(np.intc) for places in (entries.row, entries.col))
    values = np.append(0.0, entries.data)
    C.glp_load_matrix(int(problem), entries.nnz, rows.ctypes.data, columns.ctypes.data, values.ctypes.data)
    glpk.glp_scale_prob(problem, glpk.GLP_SF_GM | glpk.GLP_SF_EQ | glpk.GLP_SF_2N | glpk.GLP_SF_SKIP)
