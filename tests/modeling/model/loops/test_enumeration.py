"""A slice of benchmarks/loops.py."""

import pytest

from support.backends import FORMS, SOLVERS
from support.loops import FEATURES, CallsBack, Tiny

every_feature = pytest.mark.parametrize("feature", FEATURES)


@every_feature
@pytest.mark.parametrize("backend", SOLVERS)
def test_tiny_models_agree_with_enumeration(backend, feature):
    for seed in range({"simplex": 12, "highs": 4, "cbc": 1}[backend]):
        Tiny(seed, feature).check(backend, form=FORMS[seed % 3])


@every_feature
def test_they_agree_in_rational_arithmetic(feature):
    for seed in range(30, 36):
        Tiny(seed, feature).check("simplex", exact=True)


@pytest.mark.parametrize("feature", ["lazy", "all"])
def test_they_agree_on_a_backend_that_calls_for_lazy_rows(feature):
    backend = CallsBack()
    for seed in range(40, 47):
        Tiny(seed, feature).check(backend)
    assert backend.rejections
