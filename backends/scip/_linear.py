"""An LP goes straight to SCIP's LP solver, SoPlex.

SCIP's own duals are zero for the rows that presolve removes or turns into bounds, and it keeps no basis.
"""

import itertools
import time
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyscipopt
from pyscipopt import SCIP_LPPARAM

from linform.backends._adapter.arrays import INFINITY, Arrays
from linform.backends._adapter.stopping import slices
from linform.backends._adapter.vocabulary import TIGHT
from linform.backends._contract import Answer, Settings, Status
from linform.transforms._types import Codes, Floats

# SCIP swaps our codes for "basic" and "at the lower side", so this table serves both ways.
SWAPPED = np.array([1, 0, 2, 3])
WALL_CLOCK = 2
# SoPlex's default, 10⁻⁶, leaves our check of the answer no margin.
TOLERANCE = 1e-7
TOLERANCES = {"numerics/feastol": SCIP_LPPARAM.FEASTOL, "numerics/dualfeastol": SCIP_LPPARAM.DUALFEASTOL}
SWITCHES = {
    "lp/presolving": SCIP_LPPARAM.PRESOLVING,
    "lp/scaling": SCIP_LPPARAM.SCALING,
    "randomization/randomseedshift": SCIP_LPPARAM.RANDOMSEED,
}
# In the order of SCIP's numbers for the rules of pricing.
PRICING = "lafpsqd"


def load(arrays: Arrays, basis: tuple[Codes, Codes] | None) -> Any:
    lp, matrix = pyscipopt.LP(), arrays.A

    def listed(sides: Floats) -> Any:
        return np.where(np.abs(sides) < INFINITY, sides, np.sign(sides) * lp.infinity()).tolist()

    lp.addCols([()] * len(arrays.c), arrays.c.tolist(), listed(arrays.lb), listed(arrays.ub))
    entries = list(zip(matrix.indices.tolist(), matrix.data.tolist(), strict=True))
    rows = [entries[begin:end] for begin, end in itertools.pairwise(matrix.indptr.tolist())]
    lp.addRows(rows, listed(arrays.row_lb), listed(arrays.row_ub))
    if basis is not None:
        lp.setBase(*(SWAPPED[codes].tolist() for codes in basis))
    return lp


def solve(lp: Any, options: Mapping[str, Any], settings: Settings) -> Answer:
    _configure(lp, options, settings)
    answer, limit = Answer(status=Status.interrupted), options.get("lp/iterlim", -1)
    for seconds in slices(settings):
        lp.setRealParam(SCIP_LPPARAM.LPTILIM, max(seconds, TIGHT))
        if limit >= 0:
            lp.setIntParam(SCIP_LPPARAM.LPITLIM, min(limit - answer.iterations, np.iinfo(np.int32).max))
        began = time.monotonic()
        try:
            objective = lp.solve(dual=options.get("lp/initalgorithm") != "p")
        except Exception as error:  # PySCIPOpt has no class of its own for these.
            return Answer(status=Status.numerical_error, message=str(error).rstrip("!"))
        answer.iterations += lp.getNIterations()
        if settings.verbose:
            print(f"SoPlex: {answer.iterations} iterations, objective {objective:.10g} before its constant", flush=True)
        if lp.isOptimal():
            answer.status, answer.duals = Status.optimal, np.array(lp.getDual())
            answer.column_basis, answer.row_basis = (SWAPPED[np.array(part, int)] for part in lp.getBase())
        elif (farkas := lp.getDualRay()) is not None:
            answer.status, answer.farkas = Status.infeasible, np.array(farkas)
        elif (ray := lp.getPrimalRay()) is not None:
            answer.status, answer.ray = Status.unbounded, np.array(ray)
        elif 0 <= limit <= answer.iterations:
            answer.status = Status.iteration_limit
        elif time.monotonic() - began > seconds / 2:
            continue
        else:
            # It ended of its own accord, and PySCIPOpt does not say why. This means "unbounded or infeasible".
            answer.status = Status.unbounded
        break
    if lp.isPrimalFeasible():
        answer.x = np.array(lp.getPrimal())
    return answer


def _configure(lp: Any, options: Mapping[str, Any], settings: Settings) -> None:
    lp.setIntParam(SCIP_LPPARAM.TIMING, WALL_CLOCK)
    # A run that is cut short after presolve leaves no basis to resume from.
    lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
    for name, parameter in TOLERANCES.items():
        lp.setRealParam(parameter, TIGHT if settings.careful else options.get(name, TOLERANCE))
    for name in SWITCHES.keys() & options.keys():
        lp.setIntParam(SWITCHES[name], int(options[name]))
    if "lp/pricing" in options:
        lp.setIntParam(SCIP_LPPARAM.PRICING, PRICING.index(options["lp/pricing"]))
