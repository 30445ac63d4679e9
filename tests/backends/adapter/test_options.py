"""The optional solvers' own options, starts and output."""

import subprocess
import sys

import numpy as np
import pytest

from linform import LinformError
from linform.backends import Settings, solve
from linform.backends._registry import find_backend
from linform.backends.conformance._arguments import market_split
from linform.backends.conformance._integer import KNAPSACK
from linform.backends.conformance._linear import PRODUCTION
from linform.transforms import LP
from support.backends import OPTIONAL, every_optional, require

ITERATIONS = {
    "scip": "lp/iterlim",
    "gurobi": "IterationLimit",
    "cplex": "simplex.limits.iterations",
    "xpress": "lpiterlimit",
    "glpk": "it_lim",
}
NODES = {"scip": "limits/nodes", "gurobi": "NodeLimit", "cplex": "mip.limits.nodes", "xpress": "maxnode"}
TIMES = {"scip": "limits/time", "gurobi": "TimeLimit", "cplex": "timelimit", "xpress": "timelimit", "glpk": "tm_lim"}
CUTOFFS = {"gurobi": "Cutoff", "cplex": "mip.tolerances.uppercutoff", "xpress": "mipabscutoff"}
GAPS = {"scip": "limits/absgap", "gurobi": "MIPGapAbs", "cplex": "mip.tolerances.absmipgap", "xpress": "mipabsstop"}
TARGETS = {"scip": "limits/primal", "gurobi": "BestObjStop", "cplex": "mip.limits.lowerobjstop"}


def restated(lp, unit):
    """The objective unit · (cᵀx + 100), in the sense that keeps the optimum."""
    return lp._replaced(c=unit * lp.c, offset=unit * 100.0, maximize=(unit < 0) != lp.maximize)


@every_optional
def test_an_iteration_limit_in_any_case(backend):
    random = np.random.default_rng(0)
    lp = LP.General(np.ones(40), random.random((40, 40)), row_ub=1, lb=0, maximize=True)
    assert solve(lp, backend, method="primal", options={ITERATIONS[backend].upper(): 2}).status == "iteration_limit"


@pytest.mark.parametrize("backend", NODES)
def test_a_node_limit(backend):
    assert solve(market_split(4), require(backend), options={NODES[backend]: 2}).status == "node_limit"


@every_optional
def test_bad_options(backend):
    name = ITERATIONS[backend]
    for options, words in [
        ({name[:-1]: 1}, f"no option.*{name}"),
        ({name: "many"}, "refuses the value 'many'"),
        ({name: -(2**70)}, "refuses the value"),
        ({TIMES[backend]: 1}, "time_limit="),
    ]:
        with pytest.raises(LinformError, match=words):
            solve(PRODUCTION, backend, options=options)


@pytest.mark.parametrize("unit", [1, -1])
@pytest.mark.parametrize("backend", CUTOFFS)
def test_a_cutoff(backend, unit):
    lp, name = restated(KNAPSACK, unit), CUTOFFS[require(backend)]
    assert solve(lp, backend, options={name: unit * 120.5}).objective == unit * 121
    missed = solve(lp, backend, options={name: unit * 121.5})
    assert (missed.status, missed.bound) == ("interrupted", unit * 121.5) and name in missed.message


@pytest.mark.parametrize("backend", GAPS)
def test_an_absolute_gap(backend):
    result = solve(restated(market_split(), -1), require(backend), options={GAPS[backend]: 300}, time_limit=60)
    assert result.status == "optimal" and 0 < result.bound - result.objective <= 300.01


@pytest.mark.parametrize("backend", TARGETS)
def test_a_target(backend):
    result = solve(restated(market_split(), -1), require(backend), options={TARGETS[backend]: -400}, time_limit=60)
    assert result.status == "interrupted" and result.objective >= -400


@every_optional
@pytest.mark.parametrize("missing", [0, 3])
def test_the_solver_uses_a_start(backend, missing):
    """Equations with a planted point, which no search finds by itself."""
    random = np.random.default_rng(0)
    weights, point = random.integers(0, 100, (6, 50)), random.integers(0, 2, 50).astype(float)
    lp = LP.General(np.ones(50), weights, weights @ point, weights @ point, lb=0, ub=1, integer=True, offset=1000)
    start = np.where(np.arange(50) < missing, np.nan, point)
    result = solve(lp, backend, start=start, gap=0.5, time_limit=20, confirm=False)
    assert (result.status, result.objective) == ("optimal", 1000 + point.sum())


@every_optional
def test_the_largest_arguments(backend):
    can = find_backend(backend)[1].capabilities
    seed = 2**31 - 2 if can.seed else None
    assert solve(KNAPSACK, backend, seed=seed, gap=np.inf, time_limit=1e200).status == "optimal"
    assert find_backend(backend)[1].solve(PRODUCTION._replaced(maximize=False), Settings(seed=seed)).status == "optimal"


@every_optional
def test_the_log_goes_through_python(backend, capsys):
    for lp in (PRODUCTION, KNAPSACK):
        solve(lp, backend, verbose=True)
        assert capsys.readouterr().out


def test_nothing_is_printed_from_the_first_solve_on():
    program = """
import sys
from linform import BackendError, solve
from linform.backends.conformance._arguments import KNAPSACK, PRODUCTION
for backend, option in zip(sys.argv[1::2], sys.argv[2::2]):
    try:
        solve(PRODUCTION, backend, options={option: 100}, method="primal"), solve(KNAPSACK, backend, gap=0.01)
    except BackendError as error:
        assert "licence" in str(error) or "pip install" in str(error)
"""
    words = [word for backend in OPTIONAL for word in (backend, ITERATIONS[backend])]
    ended = subprocess.run([sys.executable, "-c", program, *words], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "", "")


def test_gurobi_writes_a_log_file_in_silence(tmp_path, capfd):
    solve(KNAPSACK, require("gurobi"), options={"LogFile": str(tmp_path / "log")})
    assert "Optimal solution found" in (tmp_path / "log").read_text() and capfd.readouterr() == ("", "")
