"""Holds the signatures of `solve` to the one list of arguments, so that a new one cannot be left out or dropped."""

import inspect

import pytest

import linform as lf
from linform.backends._support.options import ARGUMENTS


@pytest.mark.parametrize("solve", [lf.Model.solve, lf.solve])
def test_each_argument_is_listed_and_documented(solve):
    _, *names, unknown = inspect.signature(solve).parameters
    # Lazy rows are written with variables, which a form does not have.
    expected = [name for name in ARGUMENTS if name != "lazy" or solve is lf.Model.solve]
    assert (*names, unknown) == (*expected, "unknown")
    assert all(f" {name}: " in solve.__doc__ for name in names)


@pytest.mark.parametrize("name", ARGUMENTS)
def test_each_argument_reaches_its_check(name):
    m = lf.Model()
    m.minimize(m.variable(lb=0))
    with pytest.raises(lf.LinformError, match=name):
        m.solve(**{name: object()})
    with pytest.raises(lf.LinformError, match=name):
        lf.solve(m.compile(), **{name: object()})
