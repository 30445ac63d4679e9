"""The checks of an answer reject no right one on real models, through any form."""

import pytest

import linform as lf
from linform.formats import read
from support.backends import FORMS
from support.data import DATA, expected, needs_data

pytestmark = [needs_data, pytest.mark.filterwarnings("ignore::linform.LinformWarning")]
# Small models with free, fixed and ranged parts, poor scaling, and integer columns of each kind.
CHOSEN = {"netlib": "afiro boeing2 etamacro", "infeasible": "galenet forest6 refinery", "miplib": "egout flugpl p0033"}
MODELS = [
    row
    for folder, names in CHOSEN.items()
    if (DATA / folder).is_dir()
    for row in expected(folder)
    if row.id.removesuffix(".mps.gz") in names.split()
]


@pytest.mark.parametrize("backend", ["highs", "cbc"])
@pytest.mark.parametrize("row", MODELS)
def test_public_model(row, backend):
    lp = read(row["path"])
    for form in FORMS:
        result = lf.solve(lp, backend, form=form, time_limit=60)
        assert result.status == row["status"], (form, result.message)
        if row["objective"]:
            assert result.objective == pytest.approx(float(row["objective"]), rel=1e-6 if lp.integer.any() else 1e-8)
