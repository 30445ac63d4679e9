"""The public models read to their known sizes and optima, and survive a round trip through both formats."""

import highspy
import numpy as np
import pytest
import scipy.sparse

import linform as lf
from linform import formats
from support.data import expected
from support.files import bits, read_noting

pytestmark = pytest.mark.filterwarnings("ignore::linform.formats.FileFormatWarning")

# Where the table's size is another reader's view of the file.
OWN_SIZES = {
    # HiGHS drops twelve coefficients of about 1e-9.
    "highs_gas11.mps": (459, 862, 2166),
    # Gurobi adds a column for the range.
    "highs_comment.mps": (3, 2, 6),
    # HiGHS makes a new column each time that a name comes back.
    "moi_stacked_data.mps": (4, 3, 4),
    # No reader in the table takes it.
    "probe_ranged_row.lp": (1, 2, 2),
}
# What our documented rule gives where the readers differ, and the words of the warning.
OWN_ANSWERS = {
    "cuopt_good-mps-fixed-two-objectives-objname.mps": ("optimal", 0, "OBJNAME"),
    "highs_dD2e.mps": ("optimal", -3000, "Fortran"),
    "hsmip_test-lazy-constraints.lp": ("optimal", 122.5, "ordinary rows"),
    "lprs_missing_signs.lp": ("optimal", 6, "number times a variable"),
    "moi_duplicate_coefficient.mps": ("optimal", 1, "first is kept"),
    "probe_negative_up.mps": ("infeasible", None, "negative upper bound"),
    "probe_ranged_row.lp": ("optimal", -5, "range"),
    "qpsreader_milp.mps": ("infeasible", None, "negative upper bound"),
}
# The optimum of each file with more than a MIP, where the table has it only in a note. None means infeasible.
NOTED_OPTIMA = {
    "gurobi_workforce.lp": 6,
    "highs_semi-continuous.mps": 8.13333333,
    "hsmip_ind1.mps": -10,
    "hsmip_sos.mps": None,
    "hsmip_test-indicator.lp": 220,
    "hsmip_test-sos.lp": None,
}


def check_size_and_round_trip(case, folder):
    lp = formats.read(case["path"])
    size = OWN_SIZES.get(case["file"]) or tuple(int(case[key]) for key in ("rows", "cols", "nnz"))
    assert (*lp.A.shape, lp.A.nnz) == size
    for format in ("mps", "lp"):
        escaped = lp.write(folder / f"again.{format}")
        again, messages = read_noting(folder / f"again.{format}")
        assert (bits(again), messages) == (bits(lp), [])
        assert again.column_names == tuple(escaped.get(name, name) for name in lp.column_names)
        assert all(new == escaped.get(old, old) for old, new in zip(lp.row_names, again.row_names, strict=True) if old)
    return lp


@pytest.mark.parametrize("case", expected("formats") + expected("formats/disputed"))
def test_files_of_many_writers(case, tmp_path):
    check_size_and_round_trip(case, tmp_path)
    status, objective = case["status"], case["objective"]
    if status == "disputed":
        status, objective, words = OWN_ANSWERS[case["file"]]
        assert any(words in message for message in read_noting(case["path"])[1])
    solution = lf.read(case["path"]).solve()
    assert solution.status == status
    if status == "optimal":
        assert solution.objective == pytest.approx(float(objective), rel=2e-6, abs=1e-9)


def check_structure_survives(path, folder):
    """Through a model, so that its store is tested too."""
    lp, model = read_noting(path)[0], lf.read(path)
    for format in ("mps", "lp"):
        model.write(folder / f"again.{format}")
        again, messages = read_noting(folder / f"again.{format}")
        assert (bits(again), messages) == (bits(lp), [])
    return model


@pytest.mark.parametrize("case", expected("formats/refuse"))
def test_files_with_more_than_a_mip(case, tmp_path):
    if "quadratic" in case["note"]:
        with pytest.raises(formats.FileFormatError, match=r"line \d+: .*quadratic"):
            lf.read(case["path"])
        return
    # Its MAX and MIN would be written as helper columns and rows.
    model = lf.read(case["path"]) if "workforce" in case["file"] else check_structure_survives(case["path"], tmp_path)
    solution = model.solve()
    optimum = NOTED_OPTIMA[case["file"]] if case["file"] in NOTED_OPTIMA else float(case["objective"])
    assert solution.status == ("infeasible" if optimum is None else "optimal")
    assert optimum is None or solution.objective == pytest.approx(optimum)


@pytest.mark.compiled
@pytest.mark.parametrize("case", expected("discrete"))
def test_large_files_keep_their_structure(case, tmp_path):
    check_structure_survives(case["path"], tmp_path)


@pytest.mark.compiled
@pytest.mark.parametrize("case", expected("netlib") + expected("infeasible") + expected("miplib"))
def test_collections_read_as_in_highs(case, tmp_path):
    lp = check_size_and_round_trip(case, tmp_path)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(case["path"]))
    theirs = highs.getLp()
    matrix = theirs.a_matrix_
    assert (lp.A != scipy.sparse.csc_array((matrix.value_, matrix.index_, matrix.start_), lp.A.shape)).nnz == 0
    assert (lp.offset, lp.c.tolist()) == (theirs.offset_, list(theirs.col_cost_))
    assert (lp.row_lb.tolist(), lp.row_ub.tolist()) == (theirs.row_lower_, theirs.row_upper_)
    assert np.flatnonzero(lp.integer).tolist() == np.flatnonzero(list(map(int, theirs.integrality_))).tolist()
    # This file has two sets of bounds. The format says to take the first, and HiGHS merges them.
    if case["path"].parts[-2:] != ("infeasible", "greenbea.mps.gz"):
        assert (lp.lb.tolist(), lp.ub.tolist()) == (theirs.col_lower_, theirs.col_upper_)
