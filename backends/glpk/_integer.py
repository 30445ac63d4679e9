"""GLPK's branch and cut. Only its callback can stop it, give it a start, or learn its bound."""

import ctypes
import time
from collections.abc import Callable, Mapping
from ctypes import c_double, c_int, c_void_p
from dataclasses import replace
from typing import Any

import numpy as np
import swiglpk as glpk

from linform.backends._adapter.arrays import CONTINUOUS, Arrays
from linform.backends._adapter.vocabulary import ABSOLUTE_GAP
from linform.backends._contract import Answer, Settings, Status
from linform.backends.glpk._library import C, milliseconds
from linform.backends.glpk._linear import configured, read
from linform.transforms._types import Floats

CALLBACK = ctypes.CFUNCTYPE(None, c_void_p, c_void_p)
# The most of the time left, and the most seconds, that go on completing a start.
START_SHARE, START_SECONDS = 0.5, 10.0


class Parameters(ctypes.Structure):
    """The first fields of glp_iocp, up to the one that swiglpk cannot set."""

    _fields_ = (("choices", c_int * 3), ("tolerances", c_double * 2), ("times", c_int * 3), ("cb_func", CALLBACK))


def completed(
    arrays: Arrays, start: Floats, solve: Callable[[Arrays, None], Answer], settings: Settings
) -> Floats | None:
    """A feasible point with the start's integer values, if a short search finds one. GLPK would take any on trust."""
    fixed = (arrays.kinds != CONTINUOUS) & (arrays.lb <= start) & (start <= arrays.ub)
    if not fixed.any():
        return None
    lb, ub = np.where(fixed, np.rint(start), arrays.lb), np.where(fixed, np.rint(start), arrays.ub)
    deadline = settings.deadline
    settings.deadline = time.monotonic() + min(START_SHARE * settings.remaining(), START_SECONDS)
    try:
        return solve(replace(arrays, lb=lb, ub=ub), None).x
    finally:
        settings.deadline = deadline


def solve(problem: Any, root: Answer, start: Floats | None, options: Mapping[str, Any], settings: Settings) -> Answer:
    """Goes on from the answer to the relaxation."""
    answer = Answer(status=root.status, x=start, bound=root.bound, iterations=root.iterations, message=root.message)
    if root.status is not Status.optimal:
        return answer
    answer.status, unused = Status.interrupted, [] if start is None else [np.append(0.0, start)]

    def callback(tree: int, _: object) -> None:
        reason = C.glp_ios_reason(tree)
        if reason == glpk.GLP_IHEUR and unused:
            point = unused.pop()
            C.glp_ios_heur_sol(tree, point.ctypes.data)
        elif reason == glpk.GLP_ISELECT:
            answer.nodes += 1
            answer.bound = bound = C.glp_ios_node_bound(tree, C.glp_ios_best_node(tree))
            best = glpk.glp_mip_obj_val(problem)
            found = glpk.glp_mip_status(problem) == glpk.GLP_FEAS
            if found and best - bound <= max(settings.gap * abs(best), ABSOLUTE_GAP):
                answer.status = Status.optimal
        if answer.status is Status.optimal or settings.stop():
            C.glp_ios_terminate(tree)

    parameters, hook = glpk.glp_iocp(), CALLBACK(callback)
    glpk.glp_init_iocp(parameters)
    configured(parameters, options, settings).tm_lim = milliseconds(settings.remaining())
    Parameters.from_address(int(parameters.this)).cb_func = hook
    code, outcome = C.glp_intopt(int(problem), int(parameters.this)), glpk.glp_mip_status(problem)
    answer.iterations = glpk.glp_get_it_cnt(problem)
    if outcome in (glpk.GLP_OPT, glpk.GLP_FEAS):
        answer.x = read(glpk.glp_mip_col_val, problem, glpk.glp_get_num_cols(problem))
    if outcome == glpk.GLP_OPT:
        answer.status, answer.bound = Status.optimal, glpk.glp_mip_obj_val(problem)
    elif outcome == glpk.GLP_NOFEAS:
        answer.status = Status.infeasible
    elif code == glpk.GLP_ETMLIM:
        answer.status = Status.time_limit
    elif code != glpk.GLP_ESTOP:
        answer.status, answer.message = Status.numerical_error, f"its branch and cut ended with code {code}"
    return answer
