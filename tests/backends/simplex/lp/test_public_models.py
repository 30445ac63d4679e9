"""Netlib's LPs and Chinneck's infeasible ones, as given and in disguise."""

import functools

import numpy as np
import pytest

from linform import formats
from linform.backends import solve
from support.data import expected
from support.proofs import answer_to, assert_proved, changed, rescaled, selected

pytestmark = [pytest.mark.compiled, pytest.mark.filterwarnings("ignore::linform.formats.FileFormatWarning")]
# Models with more rows and columns times nonzeros than this are solved once only.
LARGE = 1.5e7


@functools.cache
def load(path):
    return changed(formats.read(path))


def disguises(lp):
    """Pairs of an equivalent problem and the arguments to solve it with."""
    yield lp, {}
    if sum(lp.A.shape) * lp.A.nnz < LARGE:
        random = np.random.default_rng(0)
        yield selected(lp, *map(random.permutation, lp.A.shape)), {"seed": 1}
        yield rescaled(lp, random, 1), {"seed": 2, "presolve": False}
        yield lp, {"method": "primal"}


@pytest.mark.parametrize("model", expected("netlib"))
def test_netlib(model):
    if "hard" in model["note"]:
        result = solve(load(model["path"]), "simplex", method="dual", time_limit=0.3)
        assert result.status == "time_limit"
        assert result.seconds < 3
        return
    for lp, arguments in disguises(load(model["path"])):
        answer = answer_to(lp, **arguments)
        assert_proved(lp, answer)
        assert lp.c @ answer.x + lp.offset == pytest.approx(float(model["objective"]), rel=1e-8)


@pytest.mark.parametrize("model", expected("infeasible"))
def test_infeasible(model):
    for lp, arguments in disguises(load(model["path"])):
        answer = answer_to(lp, **arguments)
        assert answer.status == "infeasible"
        assert_proved(lp, answer)
