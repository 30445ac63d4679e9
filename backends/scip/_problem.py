"""Puts a problem into a PySCIPOpt model through SCIP's C library. Python's objects would double the time."""

import ctypes
import itertools
from ctypes import byref, c_char_p, c_double, c_int, c_void_p
from typing import Any

import numpy as np
import pyscipopt
from numpy.typing import ArrayLike, NDArray

from linform.backends._adapter.arrays import AT_LEAST, AT_MOST, BINARY, INTEGER, Arrays, finite
from linform.backends._adapter.stopping import library_behind
from linform.transforms._types import Floats

C = library_behind(pyscipopt.scip, "scip")
# After the SCIP itself: where to put the constraint, and its name. Then a count, the variables and their numbers.
NEW, TERMS = (c_void_p, c_char_p), (c_int, c_void_p, c_void_p)
for _name, _arguments in {
    "SCIPcreateVarBasic": (*NEW, c_double, c_double, c_double, c_int),
    "SCIPcreateConsBasicLinear": (*NEW, *TERMS, c_double, c_double),
    "SCIPcreateConsBasicSOS1": (*NEW, *TERMS),
    "SCIPcreateConsBasicSOS2": (*NEW, *TERMS),
    "SCIPcreateConsBasicIndicator": (*NEW, c_void_p, *TERMS, c_double),
    **dict.fromkeys(("SCIPaddVar", "SCIPreleaseVar", "SCIPaddCons", "SCIPreleaseCons"), (c_void_p,)),
    **dict.fromkeys(("SCIPgetNegatedVar", "SCIPcreateOrigSol", "SCIPcreatePartialSol"), (c_void_p, c_void_p)),
    **dict.fromkeys(("SCIPsetSolVals", "SCIPgetSolVals"), (c_void_p, *TERMS)),
    "SCIPaddSolFree": (c_void_p, c_void_p),
    "SCIPinterruptLP": (c_int,),
    "SCIPgetBestSol": (),
}.items():
    getattr(C, _name).argtypes = (c_void_p, *_arguments)
C.SCIPgetBestSol.restype = c_void_p
POINTER_IN = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))
# Every code for an error is smaller.
OKAY, NO_MEMORY = 1, -1
BINARY_TYPE, INTEGER_TYPE, CONTINUOUS_TYPE = 0, 1, 3


def _require(code: int) -> None:
    if code != OKAY:
        raise (MemoryError if code == NO_MEMORY else RuntimeError)(f"SCIP returned the error code {code}")


class Problem:
    """The variables of a loaded model, which must outlive this."""

    def __init__(self, model: Any, arrays: Arrays) -> None:
        self.scip, self.names = POINTER_IN(model.to_ptr(False), b"scip"), itertools.count()
        model.addObjoffset(arrays.offset)
        self.variables = self._add_variables(arrays)
        matrix = arrays.A
        variables, values = self.variables[matrix.indices], np.ascontiguousarray(matrix.data)
        starts = (
            each.ctypes.data + each.itemsize * matrix.indptr[:-1].astype(np.uintp) for each in (variables, values)
        )
        rows = np.diff(matrix.indptr), *starts, finite(arrays.row_lb), finite(arrays.row_ub)
        for row in zip(*(part.tolist() for part in rows), strict=True):
            self._add(C.SCIPcreateConsBasicLinear, *row)
        for order, members in arrays.sets:
            create = C.SCIPcreateConsBasicSOS1 if order == 1 else C.SCIPcreateConsBasicSOS2
            self._add(create, *self._terms(members, range(1, len(members) + 1)))
        for column, value, columns, coefficients, sense, side in arrays.conditions:
            switch = c_void_p(self.variables.item(column))
            if not value:
                _require(C.SCIPgetNegatedVar(self.scip, switch.value, byref(switch)))
            # SCIP takes only "at most".
            for sign in {AT_MOST: (1,), AT_LEAST: (-1,)}.get(sense, (1, -1)):
                terms = self._terms(columns, sign * np.array(coefficients))
                self._add(C.SCIPcreateConsBasicIndicator, switch, *terms, sign * side)

    def _add_variables(self, arrays: Arrays) -> NDArray[np.uintp]:
        variables, scip = np.zeros(len(arrays.c), np.uintp), itertools.repeat(c_void_p(self.scip))
        kinds = [arrays.kinds == BINARY, arrays.kinds == INTEGER]
        types = np.select(kinds, [BINARY_TYPE, INTEGER_TYPE], CONTINUOUS_TYPE)
        columns = (part.tolist() for part in (finite(arrays.lb), finite(arrays.ub), arrays.c, types))
        places = range(variables.ctypes.data, variables.ctypes.data + variables.nbytes, variables.itemsize)
        _require(min(map(C.SCIPcreateVarBasic, scip, places, itertools.repeat(None), *columns)))
        added = variables.copy()
        _require(min(map(C.SCIPaddVar, scip, added.tolist())))
        # This clears each pointer. The problem holds the variables from here on.
        _require(min(map(C.SCIPreleaseVar, scip, places)))
        return added

    def _terms(self, columns: ArrayLike, numbers: ArrayLike) -> tuple[int, bytes, bytes]:
        variables = self.variables[np.asarray(columns, dtype=np.intp)]
        return len(variables), variables.tobytes(), np.asarray(numbers, dtype=np.float64).tobytes()

    def _add(self, create: Any, *arguments: object) -> None:
        constraint = c_void_p()
        _require(create(self.scip, byref(constraint), b"c%d" % next(self.names), *arguments))
        _require(C.SCIPaddCons(self.scip, constraint))
        C.SCIPreleaseCons(self.scip, byref(constraint))

    def suggest(self, start: Floats, whole: bool) -> None:
        """Offers a point. SCIP tries to complete one that is not `whole`."""
        point, given = c_void_p(), np.flatnonzero(~np.isnan(start))
        _require((C.SCIPcreateOrigSol if whole else C.SCIPcreatePartialSol)(self.scip, byref(point), None))
        _require(C.SCIPsetSolVals(self.scip, point, *self._terms(given, start[given])))
        _require(C.SCIPaddSolFree(self.scip, byref(point), byref(c_int())))

    def best_point(self) -> Floats | None:
        if not (point := C.SCIPgetBestSol(self.scip)):
            return None
        x = np.empty(len(self.variables))
        _require(C.SCIPgetSolVals(self.scip, point, len(x), self.variables.ctypes.data, x.ctypes.data))
        return x

    def interrupt_relaxation(self) -> None:
        C.SCIPinterruptLP(self.scip, True)
