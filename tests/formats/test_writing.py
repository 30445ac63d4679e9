"""What is written reads back bit for bit, under any names, and a failed write changes nothing."""

import gzip
import os
import stat
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import linform as lf
from linform import formats
from linform.formats._write import writing
from support.files import AWKWARD_NAMES, bits, read_noting

seeded = settings(max_examples=200, derandomize=True, database=None, deadline=None)
both_formats = pytest.mark.parametrize("format", ["mps", "lp"])
SMALL = lf.LP.General([1, -2], [[3.4e-6, 1], [1, -1]], [-inf, 1], [1, 5], [0, -inf], [inf, -2], [True, False], 7, True)

NUMBERS = st.sampled_from([0.0, -0.0, 1.0, -1.0, 0.1, 1e20, -1e30]) | st.floats(allow_nan=False, allow_infinity=False)
UNEQUAL = st.tuples(st.just(-inf) | NUMBERS, st.just(inf) | NUMBERS).filter(lambda sides: sides[0] != sides[1])
SIDES = UNEQUAL | NUMBERS.map(lambda side: (side, side))
NAMES = st.none() | st.sampled_from(AWKWARD_NAMES) | st.text(max_size=6) | st.text("a_ [(2\n", max_size=3)


@st.composite
def forms(draw):
    def several(elements, count):
        return draw(st.lists(elements, min_size=count, max_size=count))

    height, width = draw(st.integers(0, 4)), draw(st.integers(0, 4))
    matrix = np.reshape(several(st.just(0.0) | NUMBERS, height * width), (height, width))
    row_lb, row_ub = np.reshape(several(SIDES, height), (height, 2)).T
    lb, ub = np.reshape(several(SIDES, width), (width, 2)).T
    integer = np.array(several(st.booleans(), width), dtype=bool)
    return lf.LP.General(
        several(NUMBERS, width), matrix, row_lb, row_ub, lb, ub, integer, draw(NUMBERS), draw(st.booleans())
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("writing")


def round_trip(lp, path, **arguments):
    escaped = lp.write(path, **arguments)
    again, messages = read_noting(path)
    assert (bits(again), messages) == (bits(lp), [])
    return again, escaped


@both_formats
@seeded
@given(lp=forms())
def test_any_form_reads_back_bit_for_bit(folder, format, lp):
    round_trip(lp, folder / f"form.{format}")


@both_formats
def test_ranges_whose_width_is_no_double(tmp_path, format):
    generator = np.random.default_rng(3)
    sides = np.sort(generator.normal(size=(2, 500)) * 10.0 ** generator.integers(-12, 12, (2, 500)), axis=0)
    round_trip(lf.LP.General([1], np.ones((500, 1)), *sides), tmp_path / f"ranges.{format}")


@both_formats
def test_a_model_of_many_blocks(tmp_path, format):
    generator = np.random.default_rng(4)
    matrix = generator.normal(size=(12, 1000))
    lp = lf.LP.General(matrix[0], matrix[1:], row_ub=1, lb=0, ub=3, integer=generator.random(1000) < 0.5)
    round_trip(lp, path := tmp_path / f"large.{format}")
    assert max(map(len, path.read_text().splitlines())) < 255


def test_an_edited_range_is_read_as_edited(tmp_path):
    lf.LP.General([1], [[1]], -0.1, 0.3, 0).write(tmp_path / "range.mps")
    lf.LP.General([1], [[1]], -0.1, 0.3, 0).write(tmp_path / "range.lp")
    for name, old, new, expected in (("range.mps", "-0.1", "-1", [-0.6]), ("range.lp", "x0 <=", "2 x0 <=", [inf, 0.3])):
        (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
        assert formats.read(tmp_path / name).row_ub.tolist() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("old", "new"), [("Constant = 1", "Constant <= 1"), ("x0 <= 6", "x0 + Constant <= 6"), ("linform:", "")]
)
def test_an_edited_constant_stays_a_column(tmp_path, old, new):
    lf.LP.General([1], [[1]], row_ub=6, lb=0, offset=2).write(path := tmp_path / "constant.lp")
    path.write_text(path.read_text().replace(old, new))
    lp = formats.read(path)
    assert (lp.column_names, lp.c.tolist(), lp.offset) == (("x0", "Constant"), [1, 2], 0)


@both_formats
@seeded
@given(columns=st.lists(NAMES, min_size=1, max_size=5), rows=st.lists(NAMES, max_size=4), title=NAMES)
def test_any_names_stay_in_their_fields(folder, format, columns, rows, title):
    numbers = np.arange(1.0, len(columns) + 1)
    lp = lf.LP.General(numbers, np.outer(np.arange(len(rows)), numbers), 1, 2, -1, numbers, numbers % 2 == 1)
    again, escaped = round_trip(lp, folder / f"names.{format}", name=title, column_names=columns, row_names=rows)
    assert len(set(escaped.values())) == len(escaped)
    for given_names, read_names in ((columns, again.column_names), (rows, again.row_names)):
        assert len(set(read_names)) == len(given_names)
        for name in filter(None, given_names):
            assert read_names[given_names.index(name)] == escaped.get(name, name)


@both_formats
def test_awkward_names_all_at_once(tmp_path, format):
    count = len(AWKWARD_NAMES)
    lp = lf.LP.General(np.ones(count), np.eye(count), 1, 2, 0, 5, True)
    again, escaped = round_trip(lp, tmp_path / f"names.{format}", column_names=AWKWARD_NAMES, row_names=AWKWARD_NAMES)
    assert again.column_names == again.row_names == tuple(escaped.get(name, name) for name in AWKWARD_NAMES)


@pytest.mark.parametrize(
    ("format", "expected"),
    [("mps", {"a b": "a_b_2"}), ("lp", {"a b": "a_b_2", "x[1,2]": "x(1,2)", "1st": "_1st", "end": "_end"})],
)
def test_only_the_names_that_need_it_change(tmp_path, format, expected):
    names = ["a b", "a_b", "x[1,2]", "1st", "end", "café", "energy"]
    assert lf.LP.General(np.ones(7), np.eye(7)).write(tmp_path / f"names.{format}", column_names=names) == expected


@both_formats
@pytest.mark.parametrize("kind", [lf.LP.Standard, lf.LP.Inequality])
def test_the_other_forms_keep_their_own_bounds(tmp_path, format, kind):
    kind([1, 2], [[1, 1]], [3], integer=[False, True], offset=4).write(tmp_path / f"form.{format}")
    row_lb, lb = (3, 0) if kind is lf.LP.Standard else (-inf, -inf)
    expected = lf.LP.General([1, 2], [[1, 1]], row_lb, 3, lb, inf, [False, True], 4)
    assert bits(formats.read(tmp_path / f"form.{format}")) == bits(expected)


@both_formats
@pytest.mark.parametrize("compression", ["gz", "GZ", "bz2", "xz"])
def test_compressed_output_is_deterministic(tmp_path, format, compression):
    paths = [tmp_path / f"{stem}.{format}.{compression}" for stem in ("one", "two")]
    for path in paths:
        round_trip(SMALL, path)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    if compression == "gz":
        SMALL.write(tmp_path / "plain", format=format)
        assert gzip.decompress(paths[0].read_bytes()) == (tmp_path / "plain").read_bytes()
        assert paths[0].read_bytes()[4:8] == bytes(4)


@pytest.mark.parametrize("failure", [OSError(28, "No space left"), KeyboardInterrupt()])
@pytest.mark.parametrize("name", ["plan.lp", "plan.lp.gz"])
def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch, failure, name):
    def fail_halfway(problem, sink):
        sink(bytearray(b"Minimize\n" * 100_000))
        raise failure

    (tmp_path / name).write_text("old")
    monkeypatch.setattr(writing, "print_lp", fail_halfway)
    with pytest.raises(type(failure)):
        SMALL.write(tmp_path / name)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "old"}


@pytest.mark.skipif(os.name != "posix", reason="needs links and file modes")
def test_replacing_keeps_the_link_and_the_mode(tmp_path):
    real, link = tmp_path / "real.mps", tmp_path / "link.mps"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real)
    round_trip(SMALL, link)
    assert link.is_symlink()
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


@pytest.mark.parametrize(
    ("name", "arguments", "kind", "words"),
    [
        ("plan.txt", {}, ValueError, r"\.mps or \.lp"),
        ("plan.mps", {"format": "nl"}, ValueError, "'mps' or 'lp'"),
        ("absent/plan.mps", {}, FileNotFoundError, "absent.plan.mps.*create its folder"),
        ("plan.mps", {"column_names": ["x"]}, ValueError, "1 names for 2 columns"),
        ("plan.mps", {"row_names": "ab"}, TypeError, "must be a list"),
        ("plan.mps", {"row_names": [1, 2]}, TypeError, "str or None"),
        ("plan.mps", {"portable": "no"}, TypeError, "portable"),
    ],
)
def test_bad_arguments_write_nothing(tmp_path, name, arguments, kind, words):
    with pytest.raises(kind, match=words) as caught:
        SMALL.write(tmp_path / name, **arguments)
    assert isinstance(caught.value, lf.LinformError)
    assert not list(tmp_path.iterdir())


def test_a_constant_may_follow_a_name_that_ends_beyond_ascii(tmp_path):
    lf.LP.General([2], [[1]], row_ub=3, lb=0, offset=7).write(tmp_path / "model.lp", column_names=["café"])
    assert read_noting(tmp_path / "model.lp")[0].offset == 7
