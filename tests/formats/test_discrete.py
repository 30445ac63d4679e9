"""Sets, indicators and semicontinuous columns: each dialect is read, and a file comes back with the same structure."""

import copy
import gzip
import pickle
import warnings
from math import inf

import numpy as np
import pytest

import linform as lf
from linform import formats
from support.exports import NEGATIVE_RANGES, RANGES, SIDES, random_problem, with_random_structure
from support.files import AWKWARD_NAMES, DISCRETE_SAMPLES, bits, integers, read_noting, saved, structure
from support.readers import gurobi_environment

both_formats = pytest.mark.parametrize("format", ["mps", "lp"])
MPS = "ROWS\n N obj\n L c\n G d\nCOLUMNS\n x c 1 d 3\n y c 1 d 1\n z c 1 d 2\n"
LP = "Minimize\n x + y + z\nSubject To\n"
BINARY = "Binaries\n z\n"
ORDERED = 2, [("y", 1), ("z", 2), ("x", 3)]


def file_of(folder, text):
    """What starts with a heading in capitals, or with a marker, continues an MPS file."""
    if text.split()[0].isupper() and "::" not in text:
        return saved(folder, f"{MPS}{text}\nENDATA\n", "model.mps")
    return saved(folder, f"{LP}{text}\nEnd\n", "model.lp")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SOS\n S2 s\n    x 3\n    y 1\n    z 2", {"s": ORDERED}),
        ("SOS\n S2\n y\n z\n x", {2: ORDERED}),
        ("SOS\nS2 SOS s\nx:3\ny:1\nz:2", {"s": ORDERED}),
        ("SETS\n S2 s\n S1 t\n t x -1\n s x 3 y 1\n s z 2", {"s": ORDERED, "t": (1, [("x", -1)])}),
        ("SOS\n S2 S1\n    S1 x 3 y 1\n    S1 z 2 $ note\n S1 x", {"S1": ORDERED, "x": (1, [])}),
        ("SOS\n s: S2 :: x : 3 y : 1\n z : 2", {"s": ORDERED}),
        ("SOS\nS2::\n y: 1\n z: 2\n x: 3\nS1:: x:-1e0", {0: ORDERED, 1: (1, [("x", -1)])}),
        ("SOS\n SOS2:S2:: y z x\n x: s1:: x:1", {"SOS2": ORDERED, "x": (1, [("x", 1)])}),
        (" s: S2:: x:3 y:1\n z:2\n x: 3 y >= 1", {"s": ORDERED}),
        (" s: 3 x + y + 2 z = S2", {"s": ORDERED}),
        (" s1:: x + y <= 1", {}),
        ("BOUNDS\n BV B z\nINDICATORS\n IF d z 0", {"d": ("z", 0, 0, {"x": 3, "y": 1, "z": 2}, inf)}),
        (
            f" i: z=0->-x+z=2\n z = 1 ->\n y => 1\n{BINARY}",
            {"i": ("z", 0, 2, {"x": -1, "z": 1}, 2), 1: ("z", 1, 1, {"y": 1}, inf)},
        ),
        ("BOUNDS\n SC B x 1e30\n LO B x 2\n LO B y 5\n SI B y 3", {"x": (2, inf), "y": (5, 3)}),
        ("Bounds\n 2 <= x <= 9\n y >= 1\nSemis\n x\n y", {"x": (2, 9), "y": (1, inf)}),
        ("Bounds\n x <= 9\nSemi Continuous\n x > 2\nSemi Integer\n y >= 1", {"x": (2, 9), "y": (1, inf)}),
    ],
)
def test_dialects(tmp_path, text, expected):
    lp, messages = read_noting(file_of(tmp_path, text))
    assert (structure(lp), messages, lp.column_names) == (expected, [], ("x", "y", "z"))
    assert ("y" in integers(lp)) == (" SI " in text or "Integer" in text)


@pytest.mark.parametrize(("reference", "members"), [("", [("x", 1), ("y", 2), ("z", 3)]), ("REFROW\n d\n", ORDERED[1])])
def test_a_set_between_markers(tmp_path, reference, members):
    text = MPS.replace(" x c", " S2 s 'MARKER' 'SOSORG'\n x c") + " e 'MARKER' 'SOSEND'\n w c 1\nENDATA\n"
    lp, (message,) = read_noting(saved(tmp_path, reference + text, "model.mps"))
    assert structure(lp) == {"s": (2, members)}
    assert "HiGHS and SCIP drop" in message


def test_names_with_spaces_in_the_fixed_layout(tmp_path):
    text = DISCRETE_SAMPLES["mps"].replace(" N  waste     1 -1 0 0\n", "").replace("    2 1 0 0", "")
    text = (
        text.replace("waste ", "profit")
        .replace(" x   ", " x 1 ")
        .replace("need\n", "ne ed\n")
        .replace("need ", "ne ed")
        .replace("one", "o e")
    )
    found = structure(read_noting(saved(tmp_path, text, "model.mps"))[0])
    assert (found["o e"], found["ne ed"]) == ((1, [("x 1", 1), ("y", 2)]), ("z", 1, -inf, {"x 1": 1}, 6))


@pytest.mark.parametrize(
    ("text", "expected", "words"),
    [
        ("BOUNDS\n SC B x 9", {"x": (0, 9)}, "no lower bound"),
        ("Semi-Continuous\n x", {"x": (0, inf)}, "no lower bound"),
        ("BOUNDS\n LO B x 2\n SC B x 0", {"x": (2, 0)}, "upper bound 0"),
        ("BOUNDS\n LO B x 2\n UP B x 20\n SC B x 9", {"x": (2, 9)}, "set twice"),
        ("BOUNDS\n LI B x 2\n SC B x 9", {"x": (2, 9)}, "semi-integer"),
        ("Bounds\n x >= 2\nSemis\n x\nGenerals\n x", {"x": (2, inf)}, "semi-integer"),
        ("SOS\n S2 SOS s 7\n s x 3\n s y 1\n s z 2", {"s": ORDERED}, "priority '7'"),
        ("SOS\n S1 s\n y 0\n x 0", {"s": (1, [("y", 1), ("x", 2)])}, "equal weights"),
        ("SOS\n S1 c\n x 1", {"c_2": (1, [("x", 1)])}, "also named 'c'"),
        ("SOS\n s: S1:: w:1", {"s": (1, [("w", 1)])}, "used nowhere"),
        (
            "RANGES\n R c 2\nBOUNDS\n BV B z\nINDICATORS\n IF c z 1",
            {"c": ("z", 1, -2, dict.fromkeys("xyz", 1), 0)},
            "range",
        ),
    ],
)
def test_where_readers_disagree(tmp_path, text, expected, words):
    lp, (message,) = read_noting(file_of(tmp_path, text))
    assert structure(lp) == expected
    assert words in message


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("SOS\n S2 s\n x 1\n y 1", 10, "'x' and 'y' have the same weight"),
        ("SOS\n s: S2:: x:1 y:2 x:3", 5, "holds 'x' twice"),
        ("SOS\n s: S2:: x:1 y", 5, "only one of 'x' and 'y' has a weight"),
        ("SOS\n s: S2:: x:1e999", 5, "weight of 'x' is infinite"),
        ("SOS\n s: S3:: x:1", 5, "S1:: or S2::"),
        ("SOS\n S3 s\n x 1", 10, "S1 or S2"),
        ("SOS\n S1 s\n w 1", 11, "'w' is not in COLUMNS"),
        ("SOS\n S1 s\n t x 1", 11, "name of a set"),
        (" S1 s 'MARKER' 'SOSORG'", 10, "'SOSEND'"),
        (" s: x + x = S1", 4, "each member once"),
        ("ENDATA\nSOS\n S1 s\n x 1", 10, "after ENDATA"),
        ("BOUNDS\n SC B x", 10, "expected a number"),
        ("Bounds\n x >= 1\nSemis\n x >= 2", 7, "one finite start"),
        ("INDICATORS\n IF c z 1", 10, "'z' is not binary"),
        ("INDICATORS\n IF obj z 1", 10, "type E, L or G"),
        ("INDICATORS\n IF c z 2", 10, "0 or 1"),
        ("INDICATORS\n IF c z 1\n IF c z 0", 11, "two indicators"),
        (" z = 1 -> x <= 1\nGenerals\n z", 4, "'z' is not binary"),
        (f" z >= 1 -> x <= 1\n{BINARY}", 4, "the condition before"),
        (f" z + y = 1 -> x <= 1\n{BINARY}", 4, "the condition before"),
        (f" z = 1 <-> x <= 1\n{BINARY}", 4, "indicator that its row switches on"),
        (f" z = 1 <- x <= 1\n{BINARY}", 4, "indicator that its row switches on"),
        ("General Constraints\n g: x = OR ( y , z )", 5, "other than MAX, MIN and ABS"),
        ("General Constraints\n x = MAX ( y , w )", 5, "'w' in this MAX is no column"),
        ("GENCONS\n ABS g\n    x", 10, "too few"),
        (f" z = 1 -> [ x ^ 2 ] <= 1\n{BINARY}", 4, "quadratic"),
    ],
)
def test_mistakes(tmp_path, text, line, words):
    with pytest.raises(formats.FileFormatError) as caught:
        lf.read(file_of(tmp_path, text))
    assert (caught.value.line, words in caught.value.cause) == (line, True), caught.value


@both_formats
def test_gurobis_max_min_and_abs(tmp_path, format):
    gurobipy, path = pytest.importorskip("gurobipy"), tmp_path / f"model.{format}"
    with gurobipy.Model(env=gurobi_environment()) as model:
        x = model.addVars(12, lb=-9, ub=[-7, 4, *[9] * 10], name="a_long_name")
        model.addGenConstrMax(x[2], [x[0], x[1]], 4.5, name="a_long_name[2]")
        model.addGenConstrMin(x[3], [x[1], *list(x.values())[5:]])
        model.addGenConstrAbs(x[4], x[0])
        model.setObjective(x[2] + 10 * x[3] + 100 * x[4], -1)
        model.write(str(path))
    assert lf.read(path).solve().objective == pytest.approx(944.5)
    with pytest.raises(formats.FileFormatError, match=r"general constraints.*linform\.read"):
        formats.read(path)


def test_the_samples_are_one_model(tmp_path):
    paths = [saved(tmp_path, text, f"model.{format}") for format, text in DISCRETE_SAMPLES.items()]
    assert bits(read_noting(paths[0])[0]) == bits(read_noting(paths[1])[0])
    assert list(lf.read(paths[0]).solve().objectives) == pytest.approx([19, 1])


@both_formats
def test_the_limits_on_size_hold_within_a_set(tmp_path, format):
    head, tail = DISCRETE_SAMPLES[format].split("    x         2\n    n" if format == "mps" else " x:2\n")
    members = ("    x 2\n" if format == "mps" else " x:2") * 100_000
    path = saved(
        tmp_path, gzip.compress((head + members + "    n" * (format == "mps") + tail).encode()), f"model.{format}.gz"
    )
    with pytest.raises(formats.FileFormatError, match="max_size"):
        lf.read(path, max_size=100_000)
    with pytest.raises(formats.FileFormatError, match="max_line_length" if format == "lp" else "twice"):
        lf.read(path, max_line_length=100_000)


@both_formats
def test_random_problems_come_back_bit_for_bit(tmp_path, format):
    generator, path = np.random.default_rng(14), tmp_path / f"model.{format}"
    for _ in range(60):
        lp = random_problem(generator, sides=[*SIDES, (3, 1)])
        lp = with_random_structure(generator, lp, ranges=[*RANGES, *NEGATIVE_RANGES, (2, 1e25)])
        columns, rows = (generator.choice([*AWKWARD_NAMES, "S2", "IF", "SOS"], n).tolist() for n in lp.A.shape[::-1])
        with warnings.catch_warnings(action="ignore", category=formats.FileFormatWarning):
            lp.write(path, column_names=columns, row_names=rows)
        again, messages = read_noting(path)
        assert (bits(again), messages) == (bits(lp), [])


@both_formats
def test_edited_bounds_overrule_the_comment_on_a_range(tmp_path, format):
    m, path = lf.Model(), tmp_path / f"model.{format}"
    m.maximize(m.variable("x", lb=0, ub=77, kind="semicontinuous"))
    m.write(path)
    assert structure(read_noting(path)[0]) == {"x": (0, 77)}
    path.write_text(path.read_text().replace("77\n", "88\n"))
    assert lf.read(path).solve().objective == 88


def test_a_negative_range_is_written_with_a_warning(tmp_path):
    m, path = lf.Model(), tmp_path / "model.lp"
    m.maximize(m.variable("x", lb=-5, ub=-2, kind="semicontinuous"))
    with pytest.warns(formats.FileFormatWarning, match="SCIP and CBC misread") as caught:
        m.write(path)
    assert (caught[0].filename, lf.read(path).solve().objective) == (__file__, 0)


def ordered_by_weight(m):
    a, b, c = (m.variable(name, lb=0, ub=1) for name in "abc")
    m.add(lf.sos2([a, b, c], weights=[30, 10, 20]))
    m.maximize(4 * a + b + 3 * c)
    return 7


def member_after_a_gap(m):
    gone, x, y = m.variable("gone"), m.variable("x", lb=0, ub=4), m.variable("y", lb=0, ub=9)
    m.add(lf.sos1([x, y, m.variable("unused", lb=0, ub=1)]))
    m.add(x + y >= 6)
    m.minimize(2 * y)
    m.remove(gone)
    return 12


def crossed_range(m):
    m.maximize(m.variable("x", lb=5, ub=3, kind="semicontinuous") + 1)
    return 1


def endless_range(m):
    x = m.variable("x", lb=5, kind="semi-integer")
    m.add(x <= 300000.5)
    m.maximize(x)
    return 300000


def equality_at_zero(m):
    x, z = m.variable("x"), m.variable("z", kind="binary")
    m.add(x <= 8)
    m.add(lf.implies(1 - z, x == 0))
    m.maximize(x - 3 * z)
    return 5


@both_formats
@pytest.mark.parametrize(
    "build", [ordered_by_weight, member_after_a_gap, crossed_range, endless_range, equality_at_zero]
)
def test_a_model_keeps_its_optimum(tmp_path, format, build):
    optimum, path = build(m := lf.Model()), tmp_path / f"model.{format}"
    m.write(path)
    assert read_noting(path)[0]._discrete is not None
    assert lf.read(path).solve("simplex").objective == pytest.approx(optimum)
    if build is equality_at_zero:
        for attempt in (lambda: m.write(path, portable=True), lambda: formats.read(path)):
            with pytest.raises(ValueError, match="x has no lower bound"):
                attempt()
        return
    assert lf.solve(formats.read(path)).objective == pytest.approx(optimum)
    for source in (m, read_noting(path)[0]):
        source.write(plain := tmp_path / "portable.lp", portable=True)
        assert read_noting(plain)[0]._discrete is None
        assert lf.read(plain).solve().objective == pytest.approx(optimum)


def test_implies_alone_is_written_as_rows_but_a_files_indicator_stays_one(tmp_path):
    m, path = lf.Model(), tmp_path / "again.mps"
    m.add(lf.implies(m.variable("z", kind="binary"), m.variable("x", lb=0, ub=4) <= 1))
    m.write(path)
    assert "INDICATORS" not in path.read_text()
    m = lf.read(file_of(tmp_path, f" z = 1 -> x <= 1\nBounds\n x <= 4\n{BINARY}"))
    for model in (m, copy.copy(m), pickle.loads(pickle.dumps(m))):
        model.write(path)
        assert "INDICATORS" in path.read_text()
