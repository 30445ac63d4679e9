"""Several objectives in a file become ranked ones, which mean what they mean in Gurobi."""

import pytest

import linform as lf
from linform import formats
from support.files import DISCRETE_SAMPLES, bits, read_noting, saved
from support.readers import READERS, RefusedError, gurobi_environment, quiet_cplex, xpress_module

both_formats = pytest.mark.parametrize("format", ["mps", "lp"])
LAST = " last: Priority=-1 Weight=1 AbsTol=0 RelTol=0\n  y\n"


def file_of(folder, objectives, integer=True):
    generals = "Generals\n x\n" if integer else ""
    text = f"Maximize multi-objectives\n{objectives}Subject To\n x + y <= 10\n{generals}End\n"
    return saved(folder, text, "model.lp")


def objective(name, priority, weight, absolute, relative, terms="x"):
    return f" {name}: Priority={priority} Weight={weight} AbsTol={absolute} RelTol={relative}\n  {terms}\n"


# Each with the value of x at the end, and whether readers differ.
CASES = [
    (LAST + objective("a", 2, 1, 0, 0), 10, False),
    (objective("a", 2, 1, 0, 0.25) + LAST, 8, False),
    (objective("a", 2, -1, 3, 0, "- x") + LAST, 7, False),
    (objective("a", 2, 4, 9, 0) + LAST, 8, True),
    (objective("a", 2, 1, 2, 0.1) + LAST, 8, True),
    (objective("a", 2, 0, 0, 0) + LAST, 0, False),
    (objective("a", 2, 1, 0, 0) + objective("b", 2, 2, 0, 0, "y"), 0, False),
    (objective("a", 2, 0.5, 1, 0) + objective("b", 2, 0.5, 3, 0) + LAST, 7, True),
]


@pytest.mark.filterwarnings("ignore::linform.formats.FileFormatWarning")
@pytest.mark.parametrize(("objectives", "x", "warns"), CASES)
def test_priorities_weights_and_tolerances(tmp_path, objectives, x, warns):
    lp, messages = read_noting(file_of(tmp_path, objectives))
    assert len(messages) == warns
    for format in ("mps", "lp"):
        lp.write(path := tmp_path / f"again.{format}")
        assert bits(read_noting(path)[0]) == bits(lp)
    assert lf.read(tmp_path / "model.lp").solve()["x"] == x


def x_by_gurobi(path):
    with pytest.importorskip("gurobipy").read(str(path), gurobi_environment()) as model:
        model.params.MIPGap = 0
        model.optimize()
        return model.getVarByName("x").X


def x_by_cplex(path):
    with quiet_cplex() as model:
        model.read(str(path))
        model.solve()
        return model.solution.get_values("x")


def x_by_xpress(path):
    model = xpress_module().problem()
    model.controls.outputlog = 0
    model.readProb(str(path))
    model.optimize()
    return model.getSolution("x")


@pytest.mark.parametrize(("objectives", "x"), [case[:2] for case in CASES])
def test_gurobi_agrees(tmp_path, objectives, x):
    assert x_by_gurobi(file_of(tmp_path, objectives)) == pytest.approx(x, abs=1e-5)


@both_formats
@pytest.mark.parametrize("solve", [x_by_gurobi, x_by_cplex, x_by_xpress])
def test_others_solve_a_ranked_lp_to_the_same_point(tmp_path, format, solve):
    m, path = lf.Model(), tmp_path / f"model.{format}"
    x, y = m.variable("x", lb=0), m.variable("y", lb=0)
    m.add(x + y <= 10, name="obj2")
    m.maximize(x + 10)
    m.then_minimize(3 - y, tolerance=0.1)
    m.then_maximize(0)
    m.write(path)
    again = lf.read(path)
    assert read_noting(path)[0].column_names == ("x", "y")
    assert list(again.solve().objectives) == pytest.approx([18, 1, 0])
    assert solve(path) == pytest.approx(8, abs=1e-3)


@both_formats
@pytest.mark.parametrize("reader", ["scip", "highs", "cbc", "glpk"])
def test_the_other_readers_refuse_ranked_objectives_or_keep_the_first(tmp_path, format, reader):
    m, path = lf.Model(), tmp_path / f"model.{format}"
    x, y = m.variable("x", lb=0), m.variable("y", lb=0)
    m.add(x + y >= 10)
    m.minimize(x + y)
    m.then_minimize(y)
    m.write(path)
    if (reader, format) == ("scip", "mps"):
        assert [cost for cost, *_ in READERS[reader](path).columns.values()] == [1, 1]
        return
    with pytest.raises(RefusedError):
        READERS[reader](path)


def test_a_tolerance_without_integers_is_noted(tmp_path):
    (message,) = read_noting(file_of(tmp_path, objective("a", 2, 1, 0, 0.25) + LAST, integer=False))[1]
    assert "reduced costs" in message


def test_the_dialects_of_cplex_and_xpress(tmp_path):
    text = "Minimize\na:Priority=2\n x + 3\nb: weight = -1\n - 0\nc:\n y\nSubject To\nEnd\n"
    lp, _ = read_noting(saved(tmp_path, text, "model.lp"))
    assert (lp.c.tolist(), lp.offset, [later.columns.tolist() for later in lp._later]) == ([1, 0], 3, [[1]])


@pytest.mark.parametrize("numbers", [(1, 1, -1, 0), (1, "inf", 0, 0), (1, 1e-300, 1e300, 0)])
def test_numbers_that_mean_nothing_are_refused(tmp_path, numbers):
    with pytest.raises(formats.FileFormatError, match="line 2: "):
        lf.read(file_of(tmp_path, objective("a", *numbers) + LAST))


@both_formats
def test_a_form_or_a_portable_file_cannot_drop_an_objective(tmp_path, format):
    path = saved(tmp_path, DISCRETE_SAMPLES[format], f"model.{format}")
    with pytest.raises(formats.FileFormatError, match=r"multiple objectives.*linform\.read"):
        formats.read(path)
    with pytest.raises(ValueError, match="one objective"):
        lf.read(path).write(path, portable=True)
