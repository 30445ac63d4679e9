"""An argument is honoured or refused, never ignored."""

from math import inf, nan

import numpy as np
import pytest

from linform.backends import Capabilities, solve
from linform.backends.conformance._arguments import market_split
from linform.backends.conformance._linear import planted
from linform.transforms import LP
from linform.transforms._errors import LinformError
from support.backends import SOLVERS, Scripted

PAIRS = LP.General([1, 1], [[2, 2]], row_ub=7, lb=0, integer=True, maximize=True)


@pytest.mark.parametrize(
    ("arguments", "kind", "words"),
    [
        ({"backend": "HIGS"}, ValueError, "Did you mean 'highs'"),
        ({"backend": None}, TypeError, "Choose from"),
        ({"form": "canonical"}, ValueError, "'general', 'standard', 'inequality'"),
        ({"timeLimit": 3}, TypeError, "Did you mean 'time_limit'"),
        ({"msg": False}, TypeError, "Did you mean 'verbose'"),
        ({"time_limit": -1}, ValueError, "at least 0"),
        ({"time_limit": "10"}, TypeError, "number of seconds"),
        ({"gap": nan}, ValueError, "gap must be"),
        ({"threads": 0}, ValueError, "between 1 and"),
        ({"threads": 1.5}, TypeError, "whole number"),
        ({"seed": -1}, ValueError, "seed must lie"),
        ({"method": "interior_point"}, ValueError, "Did you mean 'interior-point'"),
        ({"backend": "simplex", "method": "ellipsoid"}, ValueError, "'ellipsoid'"),
        ({"verbose": "yes"}, TypeError, "True or False"),
        ({"start": [1]}, ValueError, "there are 2 columns"),
        ({"start": {2: 1}}, IndexError, "column 2"),
        ({"start": [inf, 0]}, ValueError, "finite"),
        ({"options": ["presolve"]}, TypeError, "must be a dict"),
        ({"options": {"presolv": "off"}}, ValueError, "Did you mean 'presolve'"),
        ({"options": {"presolve": False}}, ValueError, "takes a value of type str"),
        ({"options": {"solve_relaxation": True}}, ValueError, "drop integrality"),
        ({"backend": "cbc", "options": {"gap": 0.1}}, ValueError, "Pass it to solve directly"),
        ({"backend": "cbc", "options": {"maxNode": 5}}, ValueError, "Did you mean 'maxNodes'"),
        ({"backend": "cbc", "options": {"cuts": "sometimes"}}, ValueError, "CBC refuses the options"),
        ({"backend": "cbc", "options": {"maxNodes": "5 -max"}}, ValueError, "one word"),
    ],
)
def test_bad_arguments(arguments, kind, words):
    with pytest.raises(kind, match=words) as caught:
        solve(PAIRS, **arguments)
    assert isinstance(caught.value, LinformError)


@pytest.mark.parametrize("backend", SOLVERS)
def test_an_unknown_option_raises_even_if_no_solver_is_needed(backend):
    with pytest.raises(ValueError, match="no option 'foo'"):
        solve(LP.General([1], [], lb=2, ub=1), backend, options={"foo": 1})


def test_only_forms_are_solved():
    with pytest.raises(TypeError, match=r"not a list. Build one"):
        solve([1, 2])


@pytest.mark.parametrize("arguments", [{}, {"threads": 2}, {"seed": 1}, {"start": [0, 0]}, {"method": "dual"}])
def test_beyond_the_capabilities(arguments):
    backend = Scripted()
    backend.capabilities = Capabilities(integer=bool(arguments))
    with pytest.raises(ValueError, match="'Scripted' does not support"):
        solve(PAIRS, backend, **arguments)


@pytest.mark.parametrize("backend", SOLVERS)
def test_numpy_numbers_and_infinite_limits(backend):
    assert solve(PAIRS, backend, time_limit=inf, gap=np.float32(0), seed=np.int64(3), threads=np.int8(1)).objective == 3


@pytest.mark.parametrize(
    ("backend", "options"),
    [
        ("highs", {"mip_max_nodes": 5}),
        ("cbc", {"maxNodes": 5, "multipleRootPasses": 0}),
        ("simplex", {"node_limit": 5}),
    ],
)
def test_node_limit(backend, options):
    result = solve(market_split(3), backend, options=options, time_limit=60)
    assert result.status == "node_limit" and result.bound <= 1e-6


@pytest.mark.parametrize(
    ("backend", "options"),
    [
        ("highs", {"simplex_iteration_limit": 1, "presolve": "off"}),
        ("cbc", {"maxIterations": 1, "presolve": False}),
        ("simplex", {"iteration_limit": 1, "presolve": False}),
    ],
)
def test_iteration_limit(backend, options):
    assert solve(planted(1, 30, 30)[0], backend, options=options).status == "iteration_limit"
