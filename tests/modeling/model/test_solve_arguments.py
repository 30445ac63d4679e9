"""`Model.solve` passes on the arguments that ARGUMENTS lists, so one that is not listed would be ignored."""

import inspect

import pytest

import linform as lf
from linform.backends._support.options import ARGUMENTS


@pytest.mark.parametrize("solve", [lf.Model.solve, lf.solve])
def test_each_argument_is_listed_and_documented(solve):
    _, *names, unknown = inspect.signature(solve).parameters
    assert (*names, unknown) == (*ARGUMENTS, "unknown")
    assert all(f" {name}: " in solve.__doc__ for name in names)
