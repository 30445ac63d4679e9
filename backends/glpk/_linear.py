"""GLPK's simplex method, and the certificates that its final tableau holds."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import swiglpk as glpk

from linform.backends._adapter.arrays import Arrays
from linform.backends._adapter.stopping import slices
from linform.backends._contract import Answer, Settings, Status
from linform.backends.glpk._library import LONGEST, C, milliseconds
from linform.transforms._types import Codes, Floats

# The basis is not square, is singular, or nearly so.
BAD_BASIS = (glpk.GLP_EBADB, glpk.GLP_ESING, glpk.GLP_ECOND)


def configured(parameters: Any, options: Mapping[str, Any], settings: Settings) -> Any:
    parameters.msg_lev = glpk.GLP_MSG_ALL if settings.verbose else glpk.GLP_MSG_OFF
    for name, value in options.items():
        if hasattr(parameters, name):
            setattr(parameters, name, value)
    return parameters


def read(getter: Any, problem: Any, count: int) -> Floats:
    return np.array([getter(problem, place) for place in range(1, count + 1)], dtype=np.float64)


def solve(
    problem: Any, arrays: Arrays, basis: tuple[Codes, Codes] | None, options: Mapping[str, Any], settings: Settings
) -> Answer:
    """Solves the LP, or the relaxation."""
    rows, columns = arrays.A.shape
    code = glpk.GLP_EBADB
    if basis is not None:
        # GLPK's codes are ours plus 1. It has one more, for a fixed variable, which it puts in by itself.
        for setter, codes in zip((glpk.glp_set_col_stat, glpk.glp_set_row_stat), basis, strict=True):
            for place, each in enumerate(codes.tolist(), 1):
                setter(problem, place, each + 1)
        code = _iterate(problem, options, settings)
    if code in BAD_BASIS:
        glpk.glp_adv_basis(problem, 0)
        code = _iterate(problem, options, settings)
    answer = Answer(status=_status(problem, code), iterations=glpk.glp_get_it_cnt(problem))
    if answer.status is Status.numerical_error:
        answer.message = f"its simplex method ended with code {code}"
    if not arrays.linear:
        answer.bound = glpk.glp_get_obj_val(problem) if answer.status is Status.optimal else None
        return answer
    if glpk.glp_get_prim_stat(problem) == glpk.GLP_FEAS:
        answer.x = read(glpk.glp_get_col_prim, problem, columns)
    if answer.status is Status.optimal:
        answer.duals = read(glpk.glp_get_row_dual, problem, rows)
        answer.column_basis = read(glpk.glp_get_col_stat, problem, columns) - 1
        answer.row_basis = read(glpk.glp_get_row_stat, problem, rows) - 1
    elif answer.status in (Status.infeasible, Status.unbounded):
        _certify(problem, arrays, answer)
    return answer


def _iterate(problem: Any, options: Mapping[str, Any], settings: Settings) -> int:
    parameters = glpk.glp_smcp()
    glpk.glp_init_smcp(parameters)
    configured(parameters, options, settings)
    for seconds in slices(settings):
        parameters.tm_lim = milliseconds(seconds)
        parameters.it_lim = max(options.get("it_lim", LONGEST) - glpk.glp_get_it_cnt(problem), 0)
        if (code := C.glp_simplex(int(problem), int(parameters.this))) != glpk.GLP_ETMLIM:
            break
    return int(code)


def _status(problem: Any, code: int) -> Status:
    if code:
        limits = {glpk.GLP_ETMLIM: Status.interrupted, glpk.GLP_EITLIM: Status.iteration_limit}
        return Status.infeasible if code == glpk.GLP_EBOUND else limits.get(code, Status.numerical_error)
    if glpk.glp_get_status(problem) == glpk.GLP_OPT:
        return Status.optimal
    if glpk.glp_get_prim_stat(problem) == glpk.GLP_NOFEAS:
        return Status.infeasible
    return Status.unbounded if glpk.glp_get_dual_stat(problem) == glpk.GLP_NOFEAS else Status.numerical_error


def _certify(problem: Any, arrays: Arrays, answer: Answer) -> None:
    """GLPK names the variable that cannot reach its bounds, or that nothing blocks. Rows come before columns there."""
    rows, columns = arrays.A.shape
    if not (culprit := glpk.glp_get_unbnd_ray(problem)) or not rows or glpk.glp_factorize(problem):
        return
    kind, place = ("row", culprit) if culprit <= rows else ("col", culprit - rows)
    basic = getattr(glpk, f"glp_get_{kind}_stat")(problem, place) == glpk.GLP_BS
    places, values = np.zeros(rows + columns + 1, np.intc), np.zeros(rows + columns + 1)
    evaluate = C.glp_eval_tab_row if basic else C.glp_eval_tab_col
    entries = slice(1, 1 + evaluate(int(problem), culprit, places.ctypes.data, values.ctypes.data))
    vector = np.zeros(rows + columns)
    vector[places[entries] - 1], vector[culprit - 1] = -values[entries] if basic else values[entries], 1.0
    if basic and answer.status is Status.infeasible:
        # The row of the tableau is a sum of the equations "activity = aᵀx", with the factors that the activities have.
        lower = (arrays.row_lb if kind == "row" else arrays.lb)[place - 1]
        answer.farkas = vector[:rows] * (1 if getattr(glpk, f"glp_get_{kind}_prim")(problem, place) < lower else -1)
    elif not basic and answer.status is Status.unbounded:
        answer.ray = vector[rows:] * -np.sign(arrays.c @ vector[rows:])
