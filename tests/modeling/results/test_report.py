import sys
from math import inf

import pytest

import linform as lf
from support.diagnosis import every_route, production

TEXT = """\
Sensitivity of model 'production': maximum 22

variable  value  reduced cost  cost  cost low  cost high
x             4             0     4         3        inf
y             2             0     3         0          4

constraint  activity  slack  dual  rhs  rhs low  rhs high
hours              6      0     3    6        4        14
wood               4      0     1    4        0         6
paint              2      8     0   10        2       inf"""


@every_route
def test_the_text(route):
    report = production()[0].solve(**route).report()
    assert str(report) == repr(report) == TEXT


def test_the_dataframes():
    variables, constraints = production()[0].solve().report().to_pandas()
    assert variables.loc["x"].to_dict() == {"value": 4, "reduced_cost": 0, "cost": 4, "cost_low": 3, "cost_high": inf}
    assert constraints["dual"].to_dict() == {"hours": 3, "wood": 1, "paint": 0}
    assert constraints.loc["paint", ["activity", "slack", "rhs", "rhs_low", "rhs_high"]].tolist() == [2, 8, 10, 2, inf]


def test_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    report = production()[0].solve().report()
    assert str(report) == TEXT
    with pytest.raises(ImportError, match="needs pandas"):
        report.to_pandas()


def test_names_are_escaped_in_html():
    m = lf.Model("<b>")
    m.minimize(m.variable("<script>$x$ & y", lb=1))
    html = m.solve().report()._repr_html_()
    assert "<script>" not in html and "<b>" not in html and "$x$" not in html
    assert "&lt;script&gt;" in html and html.count("<table>") == 1


def test_a_prompt_shows_the_first_rows_and_print_all():
    m = lf.Model()
    m.minimize(lf.sum(m.variable(f"v{j}", lb=j) for j in range(100)))
    report = m.solve().report()
    assert "v99" in str(report) and len(report.variables) == 100
    assert "v99" not in repr(report) and "40 more" in repr(report) and "40 more" in report._repr_html_()


def test_degeneracy_and_ties_are_pointed_out():
    m, x, y = production()
    m["paint"].rhs = 2
    assert "degenerate" in str(m.solve().report())
    m["paint"].rhs = 10
    m.maximize(x + y)
    assert str(m.solve().report()).endswith("Other points may be optimal too.")


def test_helpers_never_show_and_ratios_have_no_range():
    m, x, y = production()
    m.add(abs(x - y) <= 5, "close")
    m.add(x / (x + y) <= 0.5, "share")
    s = m.solve()
    variables, constraints = s.report().to_pandas()
    assert list(variables.index) == ["x", "y"] and list(constraints.index)[3:] == ["close", "share"]
    assert constraints.loc["close"].tolist() == pytest.approx([0, 5, 0, 5, 0, inf])
    assert constraints.loc["share"].tolist()[:4] == pytest.approx([0.5, 0, s.dual("share"), 0.5])
    assert constraints.loc["share"].isna().tolist()[4:] == [True, True]
    m.maximize(x / (y + 1))
    assert m.solve().report().variables[["cost", "cost_low"]].isna().all(axis=None)


def test_only_an_optimum_has_one():
    m, x, _ = production()
    m.add(x >= 5)
    with pytest.raises(lf.NoValueError, match="the status is 'infeasible'"):
        m.solve().report()
