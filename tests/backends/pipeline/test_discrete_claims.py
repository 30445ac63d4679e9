"""A backend gets only the structure that it declares, and its claims are checked against all of it."""

import dataclasses

import numpy as np
import pytest

import linform as lf
from linform.backends import Answer, Capabilities, Status
from linform.backends.highs import backend as highs
from linform.transforms._discrete.structure import KINDS
from support.discrete import check


class Native:
    """Declares some kinds of structure, and answers for a problem that has any by `claim(lp, settings)`."""

    def __init__(self, claim, kinds=KINDS):
        self.claim, self.seen = claim, []
        self.capabilities = Capabilities(integer=True, start=True, discrete=kinds)

    def solve(self, lp, settings):
        self.seen.append(set() if lp._discrete is None else set(lp._discrete.counts()))
        return highs.solve(lp, settings) if lp._discrete is None else self.claim(lp, settings)


def ignoring(lp, settings):
    return highs.solve(lp._replaced(_discrete=None), settings)


def claiming(status, *x, **fields):
    return lambda lp, settings: Answer(status=Status(status), x=np.array(x, float) if x else None, **fields)


def model(ub=9):
    """The optimum is 5, at (5, 0)."""
    m = lf.Model()
    x, y = m.variable("x", 5, ub, "semicontinuous"), m.variable("y", 0, ub)
    m.add([x + y >= 1, lf.sos1([x, y])])
    m.minimize(x + 8 * y)
    return m


def test_an_honest_claim_stands_and_its_zeros_are_exact():
    backend = Native(claiming("optimal", 5, 1e-9))
    s = model().solve(backend)
    assert s[["x", "y"]] == [5, 0] and backend.seen == [{"semicontinuous", "sos1"}] and not s._result._faults


def test_what_is_not_declared_is_rewritten():
    backend = Native(ignoring, ("sos1", "indicator"))
    assert model().solve(backend).objective == 5 and backend.seen[0] == {"sos1"}


@pytest.mark.parametrize("ub", [9, None])
@pytest.mark.parametrize(
    "claim", [ignoring, claiming("optimal", 5, 1, bound=1), claiming("unbounded"), claiming("numerical_error")]
)
def test_a_false_claim_does_not_reach_the_user(claim, ub):
    s = model(ub).solve(Native(claim))
    assert s.status == "optimal" and s[["x", "y"]] == [5, 0]


@pytest.mark.parametrize("claim", [claiming("optimal", 0, 1), claiming("infeasible")])
def test_a_second_opinion_refutes_a_claim(claim):
    with pytest.warns(lf.LinformWarning, match="went on without that claim"):
        assert model().solve(Native(claim)).objective == 5


def test_a_point_at_a_limit_is_mended_or_dropped():
    mended = model().solve(Native(claiming("time_limit", 6, 1e-3, bound=1)))
    assert (mended.status, mended[["x", "y"]], mended.bound) == ("time_limit", [5, 0], 1)
    assert not model().solve(Native(claiming("time_limit", 1, 0))).feasible


def test_verify_sees_a_broken_set():
    s = model().solve()
    forged = lf.Result(**vars(s._result) | {"_x": np.array([5.0, 1.0]), "_objective": 13.0})
    assert not lf.Solution._checked(s._store, s._directory, s._compiled, forged).verify().ok


def test_branching_settles_what_a_backend_ignores():
    backend = Native(lambda lp, settings: dataclasses.replace(ignoring(lp, settings), ray=None))
    assert {check(seed, backend) for seed in range(0, 90, 3)} == {"optimal", "infeasible", "unbounded"}
