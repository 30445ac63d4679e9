"""A portable file gives the same optimal point in the readers of HiGHS, CBC, GLPK and SCIP."""

import itertools
import shutil
import subprocess
from math import inf

import highspy
import numpy as np
import pytest

import linform as lf
from support.files import AWKWARD_NAMES, read_noting
from support.readers import run_cbc


def by_highs(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True))
    assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
    return None


def by_scip(path):
    model = pytest.importorskip("pyscipopt").Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    assert model.getStatus() in ("optimal", "infeasible")
    return {column.name: model.getVal(column) for column in model.getVars()} if model.getNSols() else None


def by_cbc(path):
    answer = path.with_name("cbc.txt")
    words = [path.name, "-preprocess", "off", "-solve", "-printingOptions", "all", "-solution", answer.name]
    run_cbc(path.parent, *words).check_returncode()
    status, *lines = answer.read_text().splitlines()
    if "nfeasible" in status:
        return None
    assert status.startswith("Optimal")
    # The columns follow the rows, and so replace any row of the same name.
    return {fields[1]: float(fields[2]) for fields in map(str.split, lines)}


def by_glpk(path):
    if not shutil.which("glpsol"):
        pytest.skip("glpsol is absent; install glpk-utils")
    answer, problem = path.with_name("glpk.txt"), path.with_name("glpk.glp")
    option = "--lp" if path.suffix == ".lp" else "--freemps"
    command = ["glpsol", option, path, "--nopresol", "--write", answer, "--wglp", problem]
    log = subprocess.run(command, check=True, capture_output=True, timeout=60).stdout.decode(errors="replace")
    if "HAS NO" in log:
        return None
    assert "OPTIMAL" in log
    names = {
        fields[2]: fields[3] for fields in map(str.split, problem.read_text().splitlines()) if fields[:2] == ["n", "j"]
    }
    lines = [fields for fields in map(str.split, answer.read_text().splitlines()) if fields[0] == "j"]
    return {names[fields[1]]: float(fields[2 if len(fields) == 3 else 3]) for fields in lines}


# HiGHS must read the exact files as well.
READERS = [(by_highs, False), (by_highs, True), (by_cbc, True), (by_glpk, True), (by_scip, True)]
General = lf.LP.General
# Each problem with its one optimal point.
CASES = {
    "maximum with a constant": (General([2], [[1]], row_ub=3, lb=0, offset=7, maximize=True), [3]),
    "ranges": (General([1, -1, 1], np.eye(3), [-4, 1, 0.1], [-1, 6, 0.3]), [-4, 6, 0.1]),
    "free and empty rows": (General([1], [[1], [0], [1]], [-inf, -inf, -4], [inf, 1, inf]), [-4]),
    "no rows": (General([1, -1], np.zeros((0, 2)), lb=[2, -inf], ub=[5, -2]), [2, -2]),
    "no objective and an unused column": (General([0, 0], [[1, 0]], 3, 3, [0, 2], [inf, 2]), [3, 2]),
    "integers without bounds": (General([-1, 1, -1], np.eye(3), -7.5, 7.5, [0, -inf, 2], inf, True), [7, -7, 7]),
    "fractional bounds of integers": (General([1, -1], [[1, 1]], -9, inf, 0.5, 3.5, True), [1, 3]),
    "binaries": (General([1, 1, -1], [[1, 1, 1]], -inf, 9, [0, 0, 1], [1, 0, 1], True, 0, True), [1, 0, 1]),
    "small coefficient": (General([1], [[3.4e-6]], row_ub=1, lb=0, maximize=True), [1 / 3.4e-6]),
    "crossed bounds": (General([1], [[1]], row_ub=9, lb=0, ub=-2), None),
    "crossed sides": (General([1], [[1]], 2, 1, lb=0), None),
    "no whole number within the bounds": (General([1], [[1]], row_ub=9, lb=0.2, ub=0.8, integer=True), None),
}


@pytest.fixture(params=itertools.product(READERS, ["mps", "lp"]), ids=lambda p: f"{p[0][0].__name__}-{p[0][1]}-{p[1]}")
def solved(request, tmp_path):
    """Writes a problem, and gives the optimal point that another solver finds from the file; None if infeasible."""
    (solve, portable), format = request.param
    path = tmp_path / f"model.{format}"

    def solver(lp, names=None):
        escaped = lp.write(path, portable=portable, column_names=names, row_names=names)
        assert read_noting(path)[1] == []
        point = solve(path)
        return point and [point[escaped.get(name, name)] for name in names or (f"x{j}" for j in range(len(lp.c)))]

    return solver


@pytest.mark.parametrize("case", CASES)
def test_constructs(solved, case):
    lp, point = CASES[case]
    assert solved(lp) == pytest.approx(point)


def test_names(solved):
    count = len(AWKWARD_NAMES)
    numbers = np.arange(1.0, count + 1)
    lp = General(np.ones(count), np.eye(count), 0.5, numbers + 0.5, -5, 500, numbers % 2 == 0, 3, True)
    point = solved(lp, AWKWARD_NAMES)
    assert point == pytest.approx(numbers + 0.5 * (numbers % 2))


def test_random_problems(solved):
    generator = np.random.default_rng(8)
    for _ in range(8):
        inside, matrix = generator.integers(-3, 4, 6), generator.normal(size=(4, 6)) * (generator.random((4, 6)) < 0.7)
        below, above = generator.choice([0.5, 2.5, inf], (2, 4))
        sides, limits = (matrix @ inside - below, matrix @ inside + above), (inside - 2.5, inside + 3.25)
        lp = General(generator.normal(size=6), matrix, *sides, *limits, generator.random(6) < 0.4, 5, inside[0] > 0)
        assert solved(lp) == pytest.approx(lf.solve(lp, gap=0).x, abs=1e-4)


@pytest.mark.parametrize("ending", ["é", "n" * 101])
def test_cbc_solves_a_default_lp_file_under_names_of_its_own(tmp_path, ending):
    """Lines of the objective, of a row and of the integers all end in such a name."""
    numbers = np.arange(1.0, 41)
    lp = General(-numbers, np.tril(np.ones((40, 40))), -inf, 1.25 * numbers**2, 0, 3 * numbers, numbers % 3 == 1)
    lp.write(tmp_path / "model.lp", column_names=[f"x{column}{ending}" for column in range(40)])
    point = by_cbc(tmp_path / "model.lp")
    assert lp.c @ [point[f"x{column}"] for column in range(40)] == pytest.approx(lf.solve(lp, gap=0).objective)


def test_cbc_maximises_a_default_mps_file_when_told_to(tmp_path):
    General([2], [[1]], row_ub=3, lb=0, maximize=True).write(tmp_path / "model.mps")
    assert b"Optimal objective 6" in run_cbc(tmp_path, "model.mps", "-max", "-solve").stdout
