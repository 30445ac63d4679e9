import io
import itertools
import subprocess
import sys

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.path import Path

import linform as lf
from support.diagnosis import model_of, production
from support.exact import random_problem

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    pyplot.close("all")


def corners(ax):
    return {tuple(corner) for patch in ax.patches for corner in np.round(patch.get_xy(), 6).tolist()}


def arrows(ax):
    return [(text.xyann, text.xy) for text in ax.texts if getattr(text, "arrow_patch", None)]


def test_the_region_and_the_path():
    m, x, _ = production()
    s = m.solve("textbook")
    x.ub = 1
    ax = lf.plot.feasible_region(s)
    assert corners(ax) == {(0, 0), (4, 0), (4, 2), (0, 6)}
    assert arrows(ax) == [((0, 0), (4, 0)), ((4, 0), (4, 2))]
    assert {"hours: x + y <= 6", "maximize 4 x + 3 y", "2 pivots", "optimum (4, 2)"} < {
        text.get_text() for text in ax.get_legend().get_texts()
    }
    assert corners(lf.plot.feasible_region(m)) == {(0, 0), (1, 0), (1, 5), (0, 6)}


def test_the_ellipses_shrink_around_the_optimum():
    ax = lf.plot.feasible_region(production()[0].solve("textbook", method="ellipsoid"))
    outlines = [line.get_xydata() for line in ax.lines if line.get_gid() == "ellipse"]
    areas = [abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) for x, y in map(np.transpose, outlines)]
    assert len(areas) > 5 and areas == sorted(areas, reverse=True)
    assert all(Path(outline).contains_point((4, 2)) for outline in outlines[:5])
    assert ax.get_xlim()[0] < outlines[0][:, 0].min() and outlines[0][:, 1].max() < ax.get_ylim()[1]


def test_the_path_through_the_interior():
    s = production()[0].solve("textbook", method="interior-point")
    (path,) = (line for line in lf.plot.feasible_region(s).lines if line.get_label().endswith("in phase 2"))
    assert path.get_xydata().tolist() == [list(step.point) for step in s.trace if step.phase == 2]
    assert path.get_xydata()[-1] == pytest.approx([4, 2], abs=0.05)


@pytest.mark.parametrize("route", [{}, {"backend": "textbook", "form": "standard"}])
def test_no_path_is_drawn_unless_the_pivots_are_in_these_variables(route):
    assert arrows(lf.plot.feasible_region(production()[0].solve(**route))) == []


@pytest.mark.filterwarnings("error")
def test_any_model_in_two_variables_can_be_drawn():
    problems = [lp for seed in range(90) if len((lp := random_problem(seed, integer=seed % 3 == 0)).c) == 2]
    ax = pyplot.figure().add_subplot()
    for lp, method in zip(problems, itertools.cycle(["primal", "ellipsoid", "interior-point"]), strict=False):
        ax.clear()
        s = model_of(lp).solve("highs") if lp.integer.any() else model_of(lp).solve("textbook", method=method)
        assert lf.plot.feasible_region(s, ax=ax) is ax
        points = np.reshape(list(corners(ax)), (-1, 2))
        assert lp.integer.any() or bool(len(points)) == s.feasible
        assert (points @ lp.A.T <= lp.row_ub + 1e-4).all() and (points @ lp.A.T >= lp.row_lb - 1e-4).all()
    assert len(problems) > 15


def test_names_are_not_mathematics():
    m = lf.Model(r"$\oops$")
    x, y = m.variable(r"$\bad$", 0, 1), m.variable(lb=0)
    m.add(y <= 2)
    m.maximize(x + y)
    for ax in (lf.plot.feasible_region(m.solve()), lf.plot.flow_network({(r"$\a$", r"$\b$"): 1})):
        ax.figure.savefig(io.BytesIO(), format="svg")
        assert not ax.get_legend() or "_x1 <= 2" in ax.get_legend().get_texts()[0].get_text()


def test_a_flow_network():
    ax = lf.plot.flow_network({("a", "hub"): 30, ("b", "hub"): 0, ("hub", "c"): 10, ("hub", "d"): 20})
    routes = [line for line in ax.lines if len(line.get_xdata()) == 2]
    assert [list(line.get_xdata()) for line in routes] == [[0, 1], [0, 1], [1, 2], [1, 2]]
    assert [line.get_linestyle() for line in routes] == ["-", ":", "-", "-"]
    assert routes[0].get_linewidth() > routes[3].get_linewidth() > routes[2].get_linewidth()
    assert "hub\n30" in [text.get_text() for text in ax.texts]
    assert "2 to a" in [text.get_text() for text in lf.plot.flow_network({("a", "b"): 1, ("b", "a"): 2}).texts]


@pytest.mark.filterwarnings("ignore:The backend 'simplex' is running interpreted")
def test_klee_minty():
    pivots, _ = lf.plot.klee_minty(range(2, 6)).axes
    counts = {line.get_label(): list(line.get_ydata()) for line in pivots.lines}
    assert counts["textbook, Dantzig's rule"] == [3, 7, 15, 31]
    assert counts["textbook, Karmarkar"][-1] < 31 < counts["textbook, ellipsoid"][0]
    assert len(counts["HiGHS, interior point"]) == 4 and all(min(each) > 0 for each in counts.values())


def test_what_cannot_be_drawn_is_refused():
    m, x, y = production()
    m.minimize(abs(x - y))
    for draw, words in [
        (lambda: lf.plot.feasible_region(m), "has functions"),
        (lambda: lf.plot.feasible_region(lf.Model()), "has 0 variables"),
        (lambda: lf.plot.feasible_region(x), "a model or a solution"),
        (lambda: lf.plot.flow_network({("a", "b"): x}), r"such as s\[ship\]"),
        (lambda: lf.plot.flow_network([1]), r"such as s\[ship\]"),
        (lambda: lf.plot.klee_minty(5), "as in range"),
    ]:
        with pytest.raises(lf.LinformError, match=words):
            draw()


def test_without_matplotlib():
    code = "import sys; sys.modules['matplotlib'] = None; import linform.plot"
    assert "linform[plot]" in subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
