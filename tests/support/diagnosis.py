"""Models and backends that the tests of diagnosis share."""

import itertools

import numpy as np
import pytest

import linform as lf
from linform._model.reading import model_from
from linform.backends import Capabilities

BACKENDS = ["highs", "simplex", "cbc", "textbook"]
FORMS = ["general", "standard", "inequality"]

every_route = pytest.mark.parametrize(
    "route",
    [
        pytest.param(
            {"backend": backend, "form": form},
            id=f"{backend}-{form}",
            marks=pytest.mark.filterwarnings("ignore:The backend 'simplex' is running interpreted"),
        )
        for backend, form in itertools.product(BACKENDS, FORMS)
    ],
)


def model_of(lp):
    """The model of an LP.General, with the variables x0, x1, ... and the constraints r0, r1, ...."""
    rows, columns = lp.A.shape
    return model_from(lp, "model", [f"x{j}" for j in range(columns)], [f"r{i}" for i in range(rows)])


def edited(lp, **changes):
    fields = ("c", "A", "row_lb", "row_ub", "lb", "ub", "integer", "offset", "maximize")
    return lf.LP.General(**{name: getattr(lp, name) for name in fields} | changes)


def production():
    """Its optimum is 22 at (4, 2), with the duals (3, 1, 0)."""
    m = lf.Model("production")
    x, y = m.variable("x", lb=0), m.variable("y", lb=0)
    for name, constraint in {"hours": x + y <= 6, "wood": x <= 4, "paint": y <= 10}.items():
        m.add(constraint, name)
    m.maximize(4 * x + 3 * y)
    return m, x, y


class Claims:
    """A backend that gives one answer, whatever it is asked."""

    capabilities = Capabilities(integer=True)

    def __init__(self, status, **fields):
        self.fields = {"status": status, **fields}

    def solve(self, lp, settings):
        x = self.fields.get("x")
        return lf.backends.Answer(**self.fields | {"x": None if x is None else np.resize(x, len(lp.c))})
