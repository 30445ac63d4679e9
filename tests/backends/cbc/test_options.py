"""CBC takes each of its parameters, and says what basis it ended on."""

import numpy as np
import pytest

from linform.backends import Settings, solve
from linform.backends._contract import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from linform.backends.cbc import _finding, backend
from linform.backends.cbc._options import PARAMETERS
from linform.transforms import LP

KNAPSACK = LP.General([8, 11, 6, 4], [[5, 7, 4, 3]], row_ub=14, lb=0, ub=1, integer=True, maximize=True)
NUMBERS = {
    **dict.fromkeys(("allowableGap", "increment", "integerTolerance", "dualTolerance", "primalTolerance"), 1e-8),
    **dict.fromkeys(("maxNodes", "maxSolutions", "maxIterations", "dualBound", "primalWeight", "cutLength"), 10**6),
    **dict.fromkeys(("passPresolve", "tunePreProcess", "idiotCrash", "strongBranching", "cutoff"), 2),
    **dict.fromkeys(("trustPseudoCosts", "depthMiniBab", "cutDepth", "passCuts", "passTreeCuts"), 2),
    **dict.fromkeys(("passFeasibilityPump", "multipleRootPasses"), 2),
}
WORDS = {"dualPivot": "dantzig", "primalPivot": "exact", "scaling": "geo", "nodeStrategy": "depth"}
# With a strategy of 2, CBC crashes in the search of so small a problem.
WORDS |= {"costStrategy": "priorities", "strategy": "1"}


@pytest.fixture(params=["default", "pulp"])
def program(request):
    if request.param == "default":
        return {}
    return {"path": _finding._inside_pulp() or pytest.skip("PuLP 4 has no CBC")}


@pytest.mark.parametrize("part", range(4))
def test_no_acknowledgement_is_taken_for_an_error(program, part):
    options = {name: (NUMBERS | WORDS).get(name, True) for name in PARAMETERS[part::4]}
    assert solve(KNAPSACK, "cbc", options=options | program).objective == 21


@pytest.mark.parametrize("options", [{"maxNodes": 1.5}, {"maxNodes": -7}, {"Rins": 1}, {"cutoff": "high"}])
def test_a_bad_value(program, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        solve(KNAPSACK, "cbc", options=options | program)


@pytest.mark.parametrize("presolve", [True, False])
def test_the_basis_gives_the_point_and_the_duals(program, presolve):
    random = np.random.default_rng(0)
    for _ in range(4):
        matrix = random.integers(-3, 9, (5, 8)) * (random.random((5, 8)) < 0.6)
        lb, row_lb = [-np.inf, *[-1] * 7], [-np.inf, -np.inf, -4, -4, 0]
        lp = LP.General([-1, *random.normal(size=7)], matrix, row_lb, [9, 9, 9, np.inf, 0], lb, 3)
        answer = backend.solve(lp, Settings(presolve=presolve, options=program))
        codes = np.concatenate([answer.column_basis, answer.row_basis])
        sides = {AT_LOWER: np.append(lp.lb, lp.row_lb), AT_UPPER: np.append(lp.ub, lp.row_ub), AT_ZERO: np.zeros(13)}
        values = [sides[code][place] for place, code in enumerate(codes) if code != BASIC]
        normals = np.vstack([np.eye(8), matrix])
        assert np.linalg.solve(normals[codes != BASIC], values) == pytest.approx(answer.x, abs=1e-7)
        assert np.append(lp.c - matrix.T @ answer.duals, answer.duals)[codes == BASIC] == pytest.approx(0, abs=1e-7)
