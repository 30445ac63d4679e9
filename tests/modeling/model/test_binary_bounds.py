"""A binary's bounds are cut to [0, 1] only for as long as it is binary."""

import math
import pickle
import random

import numpy as np
import pytest

import linform as lf

MAKERS = {
    "scalar": lambda m, **given: m.variable("x", **given),
    "by shape": lambda m, **given: m.variables("x", (2, 2), **given),
    "by label": lambda m, **given: m.variables("x", index=["a", "b"], **given),
}
makers = pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)


def bounds(m):
    lp = m.compile()
    (pair,) = set(zip(lp.lb.tolist(), lp.ub.tolist(), strict=True))
    return pair


@makers
@pytest.mark.parametrize(
    ("given", "edits", "as_binary", "afterwards"),
    [
        ({"lb": 0, "ub": 10}, {"kind": "binary"}, (0, 1), (0, 10)),
        ({}, {"kind": "binary"}, (0, 1), (-math.inf, math.inf)),
        ({"lb": -2, "ub": 10, "kind": "binary"}, {}, (0, 1), (-2, 10)),
        ({"kind": "binary"}, {}, (0, 1), (0, 1)),
        ({"ub": math.inf, "kind": "binary"}, {}, (0, 1), (0, 1)),
        ({"kind": "binary"}, {"ub": 7}, (0, 1), (0, 7)),
        ({"ub": 10, "kind": "binary"}, {"lb": 1}, (1, 1), (1, 10)),
        ({"ub": 10, "kind": "binary"}, {"ub": 1}, (0, 1), (0, 1)),
        ({"lb": -2, "ub": 10, "kind": "binary"}, {"lb": None, "ub": None}, (0, 1), (0, 1)),
    ],
)
def test_bounds_come_back_in_the_model_and_its_copies(make, given, edits, as_binary, afterwards):
    m = lf.Model()
    x = make(m, **given)
    for attribute, value in edits.items():
        setattr(x, attribute, value)
    for model in (m.copy(), pickle.loads(pickle.dumps(m)), m):
        assert bounds(model) == as_binary
        model["x"].kind = "continuous"
        assert bounds(model) == afterwards


def test_edits_of_elements_and_of_parts_agree_with_a_plain_record():
    choose = random.Random(1).choice
    m = lf.Model()
    x = m.variables("x", 4, lb=-3, ub=[5, None, 0.5, 2], kind=["binary", "binary", "integer", "continuous"])
    record = {"lb": [-3] * 4, "ub": [5, 1, 0.5, 2], "kind": ["binary", "binary", "integer", "continuous"]}
    options = {"lb": [-4, 0, 0.5], "ub": [0.5, 1, 6], "kind": ["binary", "integer", "continuous"]}
    for _ in range(300):
        attribute, key = choose(list(options)), choose([0, 1, 2, 3, [0, 2], [1, 1, 3]])
        value = choose(options[attribute])
        setattr(x[key], attribute, value)
        for place in np.atleast_1d(key):
            record[attribute][place] = value
        binary = np.array(record["kind"]) == "binary"
        assert x.lb.tolist() == np.maximum(record["lb"], np.where(binary, 0, -np.inf)).tolist()
        assert x.ub.tolist() == np.minimum(record["ub"], np.where(binary, 1, np.inf)).tolist()
