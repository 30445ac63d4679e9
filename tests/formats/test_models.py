"""`linform.read` and `Model.write`."""

import os
import subprocess
import sys
from math import inf

import pytest

import linform as lf
from linform import formats
from support.files import SAMPLES, bits, bounds, integers, saved

both_formats = pytest.mark.parametrize("format", ["mps", "lp"])


def again(model, path):
    escaped = model.write(path)
    copy = lf.read(path)
    assert bits(copy.compile()) == bits(model.compile())
    return copy, escaped


@both_formats
@pytest.mark.filterwarnings("ignore:.*makes this row a range")
def test_a_file_gives_a_model_with_its_names(tmp_path, format):
    m = lf.read(saved(tmp_path, SAMPLES[format], f"sample.{format}"))
    s = m.solve()
    assert (m.name, s.objective, s["café"], s[m["n"]], s.slack("need")) == pytest.approx(("plan", 23.5, 3.5, 3, 6.25))
    assert [(v.name, v.kind) for v in m.list_variables()] == [
        ("café", "continuous"),
        ("n", "integer"),
        ("y", "continuous"),
    ]
    m["cap"].rhs = 7
    m.add(m["y"] + m.variable("extra", lb=0, ub=0) >= 1, name="more")
    assert again(m, tmp_path / f"edited.{format}")[0].solve().objective == pytest.approx(23)


def test_warnings_point_at_the_caller(tmp_path):
    with pytest.warns(lf.LinformWarning, match="line 2") as caught:
        lf.read(saved(tmp_path, "Minimize\n 3x\nEnd\n", "plan.lp"))
    assert caught[0].filename == __file__


def test_a_row_may_share_a_column_s_name(tmp_path):
    s = lf.read(saved(tmp_path, "Minimize\n 2 a\nSubject To\n a: a >= 3\n a <= 5\nEnd\n", "plan.lp")).solve()
    assert (s["a"], s.dual("a")) == (3, 2)


@both_formats
def test_bounds_that_readers_would_assume_differently(tmp_path, format):
    m = lf.Model("my plan")
    m.variable("off", ub=0, kind="binary")
    m.variable("unused", lb=2, ub=20)
    m.variable("negative", ub=-2)
    m.add(m.variable("open") + m.variable("count", lb=0, kind="integer") >= -4)
    assert again(m, tmp_path / f"plan.{format}")[1] == {}
    lp = formats.read(tmp_path / f"plan.{format}")
    assert list(bounds(lp).values()) == [(0, 0), (2, 20), (-inf, -2), (-inf, inf), (0, inf)]
    assert integers(lp) == ["off", "count"]


@both_formats
def test_sense_constant_and_small_coefficient(tmp_path, format):
    m = lf.Model()
    x = m.variable("x")
    m.add(0.0000034 * x + 1 <= 2)
    m.maximize(2 * x + 7)
    assert again(m, tmp_path / f"plan.{format}.gz")[0].solve().objective == pytest.approx(2 / 0.0000034 + 7, rel=1e-12)


@both_formats
def test_the_map_leads_from_every_name_to_the_file_s(tmp_path, format):
    m = lf.Model()
    gone, *kept = [m.variable(name, lb=0) for name in ("gone", "a b", "a_b", None, "x[1]")]
    m.remove([gone, m.add(gone <= 1)])
    names = ("end", "a\nb", None, "r0")
    constraints = [m.add(x >= number, name=name) for number, (x, name) in enumerate(zip(kept, names, strict=True))]
    m.minimize(sum(kept))
    copy, escaped = again(m, tmp_path / f"plan.{format}")
    s = copy.solve()
    assert [s[escaped.get(x.name, x.name)] for x in kept] == [0, 1, 2, 3]
    assert [copy[escaped.get(c.name, c.name)].rhs for c in constraints] == [0, 1, 2, 3]
    assert m["a b"] is kept[0]


@both_formats
def test_an_empty_model(tmp_path, format):
    assert again(lf.Model(), tmp_path / f"empty.{format}")[0].list_variables() == []


@both_formats
def test_functions_are_written_with_their_helpers(tmp_path, format):
    m = lf.Model()
    x, y = m.variable("x0", lb=-5, ub=5), m.variable("x2", lb=-5, ub=5)
    m.add(abs(x - y) >= 3, name="apart")
    m.minimize(abs(x - 1) + 2 * lf.max(y, -y))
    s = again(m, tmp_path / f"plan.{format}")[0].solve()
    assert (s.objective, s["x0"], s["x2"]) == pytest.approx((2, 3, 0))


@both_formats
def test_a_ratio_objective_is_written_only_through_its_form(tmp_path, format):
    m, path = lf.Model(), tmp_path / f"plan.{format}"
    x = m.variable("x", lb=0, ub=4)
    m.maximize((3 * x + 1) / (x + 2))
    with pytest.raises(ValueError, match=r"ratio.*model\.compile\(\)"):
        m.write(path)
    assert not path.exists()
    lp = m.compile()
    lp.write(path)
    result = lf.solve(formats.read(path))
    assert (result.objective, *lp.recover(result.x)) == pytest.approx((13 / 6, 4))


SCRIPT = """
import sys
import linform as lf
assert not {"linform.formats._read", "linform.formats._write", "linform._cli"} & set(sys.modules)
m = lf.Model()
m.add(lf.between(1, sum(m.variable(name, lb=0) for name in ("p q", "p_q", "p-q", "é", "end")), 2), name="end_")
for ending in ("mps", "lp.gz"):
    m.write(f"{sys.argv[1]}.{ending}")
"""


def test_files_do_not_depend_on_hashing_and_the_writers_load_late(tmp_path):
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed}
        subprocess.run([sys.executable, "-c", SCRIPT, seed], cwd=tmp_path, env=environment, check=True)
    for ending in ("mps", "lp.gz"):
        assert (tmp_path / f"1.{ending}").read_bytes() == (tmp_path / f"2.{ending}").read_bytes()


@pytest.mark.parametrize(("format", "spelling"), [("mps", "ship[Gouda,New_York]"), ("lp", "ship(Gouda,New_York)")])
def test_labelled_arrays(tmp_path, format, spelling):
    cost = {("Gouda", "London"): 2, ("Gouda", "New York"): 3, ("Arnhem", "London"): 1, ("Arnhem", "New York"): 9}
    m = lf.Model()
    ship = m.variables("ship", index=cost, names=("plant", "city"), lb=0)
    m.add(ship.sum(by="city") == {"London": 5, "New York": 7}, name="demand")
    m.minimize(lf.sum(cost * ship))
    copy, escaped = again(m, tmp_path / f"plan.{format}")
    s = copy.solve()
    assert escaped["ship[Gouda,New York]"] == spelling
    assert (s.objective, s[spelling], s.dual(escaped["demand[New York]"])) == (26, 7, 3)


@both_formats
def test_elements_that_print_alike_stay_apart(tmp_path, format):
    m = lf.Model()
    x = m.variables("x", index=[("a,b", "c"), ("a", "b,c"), (1, 23), (12, 3)], lb=2.5)
    grid = m.variables(None, (2, 2), lb=5)
    m.add(grid.sum(axis=0) >= 11)
    m.remove(grid[0, 1])
    m.minimize(x.sum() + grid[1, 1])
    copy, escaped = again(m, tmp_path / f"plan.{format}")
    assert len({variable.name for variable in copy.list_variables()}) == 7
    assert len(set(escaped.values())) == len(escaped)
    assert copy.solve().objective == 21
