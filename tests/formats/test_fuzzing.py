"""Whatever a file holds, reading it gives a sound model or an error with a line. Interpreted, indices are checked."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linform as lf
from linform import formats
from linform._model.reading import model_from
from support.files import DISCRETE_SAMPLES, SAMPLES, bits, read_noting, saved

seeded = settings(max_examples=400 if lf.compiled else 250, derandomize=True, database=None, deadline=None)
both_formats = pytest.mark.parametrize("format", SAMPLES)
samples = st.sampled_from([SAMPLES, DISCRETE_SAMPLES])

COMMON = "x y n cap é 0 1 -1 2.5 . 1e 1e400 1e30 -1e30 1e308 inf -inf nan 1,5 + - * $ ' \t \r \n"
WORDS = {
    "mps": "NAME ROWS COLUMNS RHS RANGES BOUNDS ENDATA OBJSENSE OBJNAME MAX LAZYCONS QUADOBJ SOS N E L G UP LO FX FR "
    "MI PL BV LI UI SC 'MARKER' 'INTORG' 'INTEND' profit need mix BND 1D3 "
    "SI SETS REFROW INDICATORS IF S1 S2 'SOSORG' 'SOSEND' one z x:1",
    "lp": "Minimize max st Subject To Bounds Generals bin semi sos Lazy Constraints End free <= >= = < => -> : :: ; , "
    "[ ] ( ) ^ / \\ /* */ // 3x c: S1 S2:: x:1 z <-> Semi-Integer multi-objectives Priority=1 Weight= RelTol=",
}


def words(format):
    return st.sampled_from([*f"{COMMON} {WORDS[format]}".split(" "), " ", " " * 9])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzing")


def check(folder, content, format):
    path = saved(folder, content, f"fuzzed.{format}")
    try:
        lp, _ = read_noting(path)
    except formats.FileFormatError as error:
        assert re.fullmatch(rf"{re.escape(str(path))}, line \d+: .+", str(error))
        assert 1 <= error.line <= 1 + len(re.findall(rb"[\r\n]", path.read_bytes()))
        return
    # The public constructor checks every rule of a form, and puts the matrix in order.
    checked = lf.LP.General(lp.c, lp.A, lp.row_lb, lp.row_ub, lp.lb, lp.ub, lp.integer, lp.offset, lp.maximize)
    assert bits(checked) == bits(lp._replaced(_discrete=None, _later=()))
    model_from(lp, lp.name, lp.column_names, lp.row_names, lp._later)
    assert np.all(lp.A.data != 0)
    named = list(filter(None, lp.row_names))
    assert (len(set(lp.column_names)), len(set(named)), len(lp.row_names)) == (len(lp.c), len(named), lp.A.shape[0])
    for target in SAMPLES:
        lp.write(folder / f"again.{target}")
        assert bits(read_noting(folder / f"again.{target}")[0]) == bits(lp)


@both_formats
@seeded
@given(data=st.data())
def test_samples_with_edited_words(folder, format, data):
    pieces = re.split(r"(\s+)", data.draw(samples)[format])
    edits = st.tuples(st.integers(0, len(pieces) - 1), st.integers(0, 2), st.lists(words(format), max_size=3))
    for place, removed, inserted in data.draw(st.lists(edits, min_size=1, max_size=3)):
        pieces[place : place + removed] = inserted
    check(folder, "".join(pieces), format)


@both_formats
@seeded
@given(data=st.data())
def test_samples_with_moved_lines(folder, format, data):
    lines = data.draw(samples)[format].splitlines(keepends=True)
    places = st.integers(0, len(lines) - 1)
    for source, target, keep in data.draw(st.lists(st.tuples(places, places, st.booleans()), min_size=1, max_size=4)):
        lines.insert(target, lines[source] if keep else lines.pop(source))
    check(folder, "".join(lines), format)


@both_formats
@seeded
@given(data=st.data())
def test_lines_of_words(folder, format, data):
    start = {"mps": "ROWS\n N profit\n L cap\nCOLUMNS\n x cap 1\n", "lp": "Minimize\n x\nSubject To\n"}[format]
    start += data.draw(st.sampled_from(["", "SOS\n", "SOS\n S1 one\n" if format == "mps" else "SOS\n S1::\n"]))
    lines = data.draw(st.lists(st.lists(words(format), max_size=6).map(" ".join), max_size=5))
    ending = data.draw(st.sampled_from(["", "\nENDATA" if format == "mps" else "\nEnd"]))
    check(folder, start + "\n".join(lines) + ending, format)


@both_formats
@seeded
@given(
    sample=samples, place=st.integers(0, 800), removed=st.sampled_from([0, 1, 5, 1000]), noise=st.binary(max_size=12)
)
def test_samples_with_random_bytes(folder, format, sample, place, removed, noise):
    text = sample[format].encode()
    place %= len(text)
    check(folder, text[:place] + noise + text[place + removed :], format)
