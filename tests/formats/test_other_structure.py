"""Other solvers find our sets, indicators and semicontinuous columns entry by entry, and we find theirs."""

from math import inf

import numpy as np
import pytest

import linform as lf
from linform.transforms._discrete.structure import Sets, with_discrete
from support.exports import KINDS, compared, differences, random_problem, undo_rewrites, with_random_structure
from support.files import AWKWARD_NAMES, read_noting
from support.readers import READERS, WRITERS, RefusedError, of_form, run_cbc

pytestmark = pytest.mark.parametrize("format", ["mps", "lp"])
FULL_READERS = ["gurobi", "cplex", "scip", "xpress"]
# The manual's table: what each reader refuses.
REFUSED = {
    ("cplex", "mps"): {"semi-integer"},
    ("cbc", "mps"): {"indicators", "semi-integer"},
    ("cbc", "lp"): {"indicators"},
    **{("highs", format): {"sets", "indicators"} for format in ("mps", "lp")},
    **{("glpk", format): set(KINDS) for format in ("mps", "lp")},
}
MISREAD = {("xpress", "lp"): {"semi-integer"}}
PLAIN_BOUNDS = [(0, inf), (-inf, inf), (0, 1), (1, 1), (-3, 7), (2, inf), (-inf, 4)]


def taken_by(reader, format):
    return set(KINDS) - REFUSED.get((reader, format), set()) - MISREAD.get((reader, format), set())


def small_problem(generator, kind):
    """Bounded and feasible at zero, and the structure is likely to matter."""
    matrix, costs = generator.integers(1, 5, (3, 4)), -generator.integers(1, 9, 4)
    lp = lf.LP.General(costs, matrix, -inf, generator.integers(9, 20, 3), 0, 6, kind == "semi-integer")
    return with_random_structure(generator, lp, [kind], [(2, 6), (3, 4)])


@pytest.mark.parametrize("reader", [*FULL_READERS, "highs"])
def test_random_problems(tmp_path, reader, format):
    generator = np.random.default_rng(9)
    for _ in range(12):
        lp = with_random_structure(generator, random_problem(generator, PLAIN_BOUNDS), taken_by(reader, format))
        assert differences(reader, lp, tmp_path / f"model.{format}") == []


@pytest.mark.parametrize("reader", FULL_READERS)
def test_names(tmp_path, reader, format):
    """Each name is a semicontinuous column, a member, an indicator's column and row, and a set."""
    names = [*AWKWARD_NAMES, *"S2 s1 s2 S3 SOS SETS IF INDICATORS SC Semi-Continuous s.c. Priority".split()]
    count, numbers = len(names), np.arange(len(names))
    others, matrix = [f"other{k}" for k in numbers], np.eye(2 * count, count)
    sides = np.repeat([[1, -inf], [1, inf]], count, axis=1)
    sets = Sets.of((count + k, 1 + k % 2, [k, (k + 1) % count], [1, 2]) for k in numbers)
    semis = with_discrete(lf.LP.General(np.ones(count), matrix, *sides, 2, 9), numbers, sets)
    assert differences(reader, semis, tmp_path / f"model.{format}", names, others + names) == []
    binaries = lf.LP.General(np.ones(count), np.eye(count, k=1), -inf, 0.5, 0, 1, True)
    indicators = with_discrete(binaries, indicators=(numbers, numbers, numbers % 2))
    assert differences(reader, indicators, tmp_path / f"model.{format}", names, names) == []


@pytest.mark.parametrize("reader", ["cplex", "highs", "glpk", "cbc"])
def test_a_reader_that_lacks_a_section_refuses_the_file(tmp_path, reader, format):
    for kind in sorted(REFUSED.get((reader, format), ())):
        lp = small_problem(np.random.default_rng(1), kind)
        assert lp._discrete is not None
        lp.write(path := tmp_path / f"model.{format}")
        with pytest.raises(RefusedError):
            READERS[reader](path)


def test_cbc_finds_the_same_optimum(tmp_path, format):
    """It cannot show the structure that it read."""
    generator = np.random.default_rng(4)
    for kind in sorted(taken_by("cbc", format)) * 4:
        small_problem(generator, kind).write(path := tmp_path / f"model.{format}")
        run_cbc(tmp_path, path.name, "-preprocess", "off", "-solve", "-solution", "cbc.txt")
        optimum = float((tmp_path / "cbc.txt").read_text().splitlines()[0].split()[-1])
        assert optimum == pytest.approx(lf.read(path).solve().objective)


@pytest.mark.parametrize("writer", WRITERS)
def test_their_files(tmp_path, writer, format):
    """SCIP writes no semicontinuous column, splits an indicator's equation, and drops one that has no terms.

    Xpress writes a fixed binary as FX and then BV, which is the manual's bound that is set twice.
    """
    generator, ours, theirs = np.random.default_rng(10), tmp_path / "ours.mps", tmp_path / f"theirs.{format}"
    kinds = {"sets", "indicators"} if writer == "scip" else taken_by(writer, "mps")
    sides = [(-inf, 4), (-2.5, inf), *[(3, 3)] * (writer != "scip")]
    for _ in range(10):
        lp = random_problem(generator, [bounds for bounds in PLAIN_BOUNDS if bounds != (1, 1)], sides)
        lp = with_random_structure(generator, lp, kinds, [(2, 9), (3, inf), (4, 4)])
        lp.write(ours)
        WRITERS[writer](ours, theirs)
        read = read_noting(theirs)[0]
        found = of_form(read, read.column_names, [name.removeprefix("ind_") for name in read.row_names])
        # A writer may round, so its own reader is the measure. But SCIP cannot read all that it writes.
        meant = READERS[writer](ours if writer == "scip" else theirs)
        undo_rewrites(found, meant)
        assert compared(meant, found, writer) == []
        assert writer == "scip" or read._discrete.counts() == lp._discrete.counts()
