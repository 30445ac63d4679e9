"""Each feature of MPS, against values worked out by hand."""

from math import inf

import pytest

from linform import formats
from support.files import bounds, costs, integers, rows

FILE = "model.mps"
HEAD = "NAME demo\nROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 2\n"


def test_a_whole_model(read):
    lp = read(
        "NAME          PLAN\nROWS\n N  COST\n L  LIM\n G  NEED\n E  MIX\nCOLUMNS\n"
        "    X         COST         1.5   LIM          1.0\n    X         NEED         2.\n"
        "    Y         COST        -.25   MIX         -1e-3\n"
        "RHS\n    RHS       LIM          4   NEED        +5\nENDATA\n"
    )
    assert (lp.name, lp.column_names, lp.row_names) == ("PLAN", ("X", "Y"), ("LIM", "NEED", "MIX"))
    assert costs(lp) == {"X": 1.5, "Y": -0.25}
    assert rows(lp) == [(-inf, {"X": 1}, 4), (5, {"X": 2}, inf), (0, {"Y": -0.001}, 0)]
    assert bounds(lp) == {"X": (0, inf), "Y": (0, inf)}
    assert not lp.maximize


@pytest.mark.parametrize(
    ("lines", "lower", "upper", "integer"),
    [
        ("UP B x 4", 0, 4, False),
        ("UP B x 0", 0, 0, False),
        ("LO B x -3", -3, inf, False),
        ("FX B x 2.5", 2.5, 2.5, False),
        ("FR B x", -inf, inf, False),
        ("FR B x 0", -inf, inf, False),
        ("MI B x", -inf, inf, False),
        ("PL B x", 0, inf, False),
        ("BV B x", 0, 1, True),
        ("BV B x 1.0", 0, 1, True),
        ("LI B x -2", -2, inf, True),
        ("UI B x 9", 0, 9, True),
        ("MI B x\n UP B x -2", -inf, -2, False),
        ("UP B x -2\n LO B x -5", -5, -2, False),
        ("UP B x 1e30\n LO B x -1e+20", -inf, inf, False),
        ("UI B x 10E20", 0, inf, True),
        ("UP B x Infinity\n LO B x -inf", -inf, inf, False),
        ("UP x 4", 0, 4, False),
        ("FR x", -inf, inf, False),
        ("BV x 1", 0, 1, True),
        ("up B x 4", 0, 4, False),
    ],
)
def test_bound_types(read, lines, lower, upper, integer):
    lp = read(f"{HEAD}BOUNDS\n {lines}\nENDATA\n")
    assert bounds(lp) == {"x": (lower, upper)}
    assert lp.integer.tolist() == [integer]


@pytest.mark.parametrize(
    ("kind", "width", "sides"),
    [
        ("G", 4, (10, 14)),
        ("G", -4, (10, 14)),
        ("L", 4, (6, 10)),
        ("L", -4, (6, 10)),
        ("E", 4, (10, 14)),
        ("E", -4, (6, 10)),
        ("E", 0, (10, 10)),
        ("L", 0, (10, 10)),
        ("E", 1e30, (10, inf)),
        ("L", 1e30, (-inf, 10)),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_ranges(read, kind, width, sides, order):
    sections = ["RHS\n R need 10\n", f"RANGES\n W need {width}\n"][::order]
    lp = read(HEAD.replace(" G ", f" {kind} ") + "".join(sections) + "ENDATA\n")
    assert rows(lp) == [(sides[0], {"x": 2}, sides[1])]


@pytest.mark.parametrize(
    "marker", ["M1 'MARKER' 'INT{}'", "MARKER MARKER INT{}", "m 'marker' 'int{}'", "'MARKER' 'INT{}'"]
)
def test_markers(read, marker):
    opening, closing = marker.format("ORG"), marker.format("END")
    lp = read(
        f"{HEAD} {opening}\n n cost 1\n k cost 1\n {closing}\n y cost 1\n {opening}\n z cost 1\n"
        "BOUNDS\n LO B n 2\n PL B k\n MI B z\nENDATA\n"
    )
    assert integers(lp) == ["n", "k", "z"]
    assert bounds(lp) == {"x": (0, inf), "n": (2, inf), "k": (0, inf), "y": (0, inf), "z": (-inf, inf)}


@pytest.mark.parametrize("word", ["MAX", "MAXIMIZE", "maximise", "Max", "MIN", "MINIMIZE"])
@pytest.mark.parametrize("layout", ["OBJSENSE {}\n", "OBJSENSE\n    {}\n", "OBJSENSE\n{}\n", "objsens\n\t{}\n"])
@pytest.mark.parametrize("before", ["NAME", "ROWS", "COLUMNS", "ENDATA"])
def test_objective_sense(read, word, layout, before):
    lp = read(f"{HEAD}ENDATA\n".replace(before, layout.format(word) + before))
    assert lp.maximize == (word.lower()[:3] == "max")
    assert costs(lp) == {"x": 1}


def test_sense_comment_of_pulp(read):
    assert read(f"*SENSE:Maximize\n{HEAD}ENDATA\n", (1, "maximisation")).maximize
    assert not read(f"*SENSE:Minimize\n{HEAD}ENDATA\n").maximize
    assert not read(f"*SENSE:Maximize\nOBJSENSE\n MIN\n{HEAD}ENDATA\n").maximize


@pytest.mark.parametrize("sense", ["MIN", "MAX"])
def test_objective_constant_is_minus_the_right_hand_side(read, sense):
    assert read(f"OBJSENSE {sense}\n{HEAD}RHS\n R cost -7 need 3\nENDATA\n").offset == 7


TWO_OBJECTIVES = "ROWS\n N first\n L cap\n N second\nCOLUMNS\n x first 1 second 2\n x cap 3\nRHS\n R second 5\nENDATA\n"


def test_further_free_rows_are_dropped(read):
    lp = read(TWO_OBJECTIVES, (9, "'second' has type N but is not the objective"))
    assert (costs(lp), lp.offset, lp.row_names) == ({"x": 1}, 0, ("cap",))


@pytest.mark.parametrize("section", ["OBJNAME second\n\n", "OBJNAME\n    second\n"])
def test_objname_chooses_the_objective(read, section):
    lp = read(section + TWO_OBJECTIVES, (section.strip().count("\n") + 1, "OBJNAME"), (4, "'first' has type N"))
    assert (costs(lp), lp.offset, lp.row_names) == ({"x": 2}, -5, ("cap",))


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ("ROWS\n G need\nCOLUMNS\n x need 1\nENDATA\n", (1, 1)),
        ("NAME\nROWS\n N cost\nCOLUMNS\n x cost 0\nENDATA\n", (0, 1)),
        ("NAME\nROWS\n N cost\n E empty\nENDATA\n", (1, 0)),
        ("NAME\nROWS\nCOLUMNS\nRHS\nRANGES\nBOUNDS\nQUADOBJ\nSOS\nENDATA\n", (0, 0)),
    ],
)
def test_missing_and_empty_sections(read, text, shape):
    lp = read(text)
    assert (lp.A.shape, costs(lp), lp.name) == (shape, {}, "model")


FIXED = """\
NAME          MY PLAN                                                   00000001
ROWS
 N  THE COST
 L  LIM  1
 G  NEED
COLUMNS
    MARK 1    'MARKER'                 'INTORG'
    X  1      THE COST            1.   LIM  1              2.           00000002
              NEED                3.
    MARK 2    'MARKER'                 'INTEND'
    X 1       LIM  1              4.
RHS
    RHS 1     LIM  1              5.
              NEED                6.
RANGES
              NEED                1.
BOUNDS
 UP BND 1     X  1                7.
 MI           X 1
ENDATA
"""


def test_fixed_format_with_spaces_in_names_and_blank_fields(read):
    lp = read(FIXED)
    assert (lp.name, lp.row_names, costs(lp), integers(lp)) == ("MY PLAN", ("LIM  1", "NEED"), {"X  1": 1}, ["X  1"])
    assert rows(lp) == [(-inf, {"X  1": 2, "X 1": 4}, 5), (6, {"X  1": 3}, 7)]
    assert bounds(lp) == {"X  1": (0, 7), "X 1": (-inf, inf)}


@pytest.mark.parametrize("name", ["R 2", "A 1 2"])
def test_fixed_name_that_would_pass_for_free_fields(read, name):
    lp = read(f"ROWS\n N  C\n L  R\nCOLUMNS\n    X         C         1\n    {name:10}C         5\nENDATA\n")
    assert costs(lp) == {"X": 1, name: 5}
    assert lp.A.nnz == 0


def test_blank_name_continues_in_the_free_format(read):
    lp = read("ROWS\n N c\n L r\n L s\nCOLUMNS\n long_name c 1\n    r 2 s 3\nRHS\n B r 4\n  s 5\nENDATA\n")
    assert rows(lp) == [(-inf, {"long_name": 2}, 4), (-inf, {"long_name": 3}, 5)]


def test_comments(read):
    lp = read(
        "* top\nNAME demo\nROWS\n N cost $ why\n* whole line\n G need * why\n  * indented\nCOLUMNS\n"
        " x cost 1 $ need 9\n x need 2 *need 9\nRHS\n R need 3 $\nBOUNDS\n UP B x 4 $ 5\n MI B x $no\nENDATA\n* end\n"
    )
    assert (rows(lp), bounds(lp)) == ([(3, {"x": 2}, inf)], {"x": (-inf, 4)})


def test_names_that_look_like_comments_or_markers(read):
    lp = read(
        "ROWS\n N *OBJ*\n E 'EGROUP'\n L $cap\nCOLUMNS\n $x *OBJ* 1 $cap 2\n MARKER 'EGROUP' 1\n"
        "RHS\n *RHS* $cap 3\nBOUNDS\n UP *BND* $x 4\nENDATA\n"
    )
    assert (costs(lp), bounds(lp)["$x"]) == ({"$x": 1}, (0, 4))
    assert rows(lp) == [(0, {"MARKER": 1}, 0), (-inf, {"$x": 2}, 3)]


@pytest.mark.parametrize("indent", ["", "    "])
def test_columns_rows_and_sets_named_like_keywords(read, indent):
    names = ["RHS", "RANGES", "BOUNDS", "OBJSENSE", "NAME", "ENDATA", "ROWS", "SOS", "MAX", "1", "inf"]
    columns = "".join(f"{indent}{name} cost {number + 1} RHS 1\n" for number, name in enumerate(names))
    lp = read(
        f"ROWS\n{indent}N cost\n{indent}L RHS\nCOLUMNS\n{columns}RHS\n{indent}RHS RHS 5\n"
        f"BOUNDS\n{indent}UP BOUNDS ENDATA 3\n{indent}FR BOUNDS 1\nENDATA\n"
    )
    assert costs(lp) == {name: number + 1 for number, name in enumerate(names)}
    assert rows(lp) == [(-inf, dict.fromkeys(names, 1), 5)]
    assert (bounds(lp)["ENDATA"], bounds(lp)["1"]) == ((0, 3), (-inf, inf))


def test_names_differ_by_case_and_at_any_length(read):
    names = ["x", "X", "abcdefgh", "abcdefgi", "abcdefghi", "bbcdefghi", "é", *(f"{'n' * 40}{k}" for k in range(200))]
    columns = "".join(f" {name} c 1\n" for name in names)
    limits = "".join(f" UP B {name} {number}\n" for number, name in reversed(list(enumerate(names))))
    lp = read(f"ROWS\n N c\nCOLUMNS\n{columns}BOUNDS\n{limits}ENDATA\n")
    assert bounds(lp) == {name: (0, number) for number, name in enumerate(names)}


class TestDisputedRules:
    def test_fortran_exponent(self, read):
        lp = read(f"{HEAD} y cost 1.0D3 need -2d-1\nENDATA\n", (7, "Fortran"))
        assert (costs(lp)["y"], rows(lp)[0][1]["y"]) == (1000, -0.2)

    def test_marked_integer_without_bounds_is_binary(self, read):
        lp = read(f"{HEAD} M 'MARKER' 'INTORG'\n n cost 1\n k cost 1\nENDATA\n", (8, "'n' has no bound"))
        assert bounds(lp) == {"x": (0, inf), "n": (0, 1), "k": (0, 1)}

    def test_negative_upper_bound_leaves_the_lower_at_zero(self, read):
        assert bounds(read(f"{HEAD}BOUNDS\n UP B x -2\nENDATA\n", (8, "negative upper"))) == {"x": (0, -2)}

    def test_first_of_two_entries_is_kept(self, read):
        assert rows(read(f"{HEAD} x need 5\nENDATA\n", (7, "first is kept")))[0][1] == {"x": 2}

    def test_scattered_column_is_one_column(self, read):
        text = "ROWS\n N c\n G r\nCOLUMNS\n x r 2\n y r 3\n x c 4 r 5\nENDATA\n"
        lp = read(text, (5, "first is kept"), (7, "appears again"))
        assert (costs(lp), rows(lp)) == ({"x": 4}, [(0, {"x": 2, "y": 3}, inf)])

    def test_first_right_hand_side_is_kept(self, read):
        assert read(f"{HEAD}RHS\n R need 1\n R need 2\nENDATA\n", (9, "first is kept")).row_lb.tolist() == [1]

    def test_last_bound_is_kept(self, read):
        assert bounds(read(f"{HEAD}BOUNDS\n UP B x 1\n UP B x 2\nENDATA\n", (9, "last value"))) == {"x": (0, 2)}

    def test_only_the_first_set_is_used(self, read):
        text = f"{HEAD}RHS\n A need 1\n B cost 2\nBOUNDS\n UP A x 3\n LO B x 1\nENDATA\n"
        lp = read(text, (9, "only the first set in each section is used. The same goes for 1 more."))
        assert (lp.offset, rows(lp)[0][0], bounds(lp)) == (0, 1, {"x": (0, 3)})

    def test_undeclared_names(self, read):
        lp = read(f"{HEAD} x other 5\nBOUNDS\n UP B y 3\nENDATA\n", (7, "'other'"), (9, "'y'"))
        assert (lp.A.nnz, bounds(lp)["y"]) == (1, (0, 3))

    def test_range_on_the_objective_is_ignored(self, read):
        assert read(f"{HEAD}RANGES\n W cost 5\nENDATA\n", (8, "ignored")).row_names == ("need",)

    def test_lazy_rows_are_ordinary(self, read):
        text = "ROWS\n N c\nLAZYCONS\n L r 1\nCOLUMNS\n x r 2\nRHS\n R r 3\nENDATA\n"
        assert rows(read(text, (3, "ordinary rows"))) == [(-inf, {"x": 2}, 3)]

    def test_text_after_the_end_is_ignored(self, read):
        assert costs(read(f"{HEAD}ENDATA\nIMPORTANCES\nx 2\n", (8, "after ENDATA"))) == {"x": 1}


@pytest.mark.parametrize(
    ("ending", "line", "words"),
    [
        ("QUADOBJ\n x x 1\nENDATA", 7, "quadratic"),
        ("QMATRIX\n x x 1\nENDATA", 7, "quadratic"),
        ("QCMATRIX need\n x x 1\nENDATA", 7, "quadratic"),
        ("QSECTION cost\n x x 1\nENDATA", 7, "quadratic"),
        ("ENDATA\nNAME demo\nQUADOBJ\n x x 1\nENDATA", 9, "quadratic"),
        ("CSECTION cone 0.0 QUAD\n x\nENDATA", 7, "conic"),
        ("GENCONS\n AND g\n x\nENDATA", 8, "general constraints"),
        ("", 6, "cut short"),
        ("RHS\n R need", 8, "cut short"),
        (" y cost 1,5\nENDATA", 7, "'1,5' has a decimal comma"),
        ("RHS\n R need 1.000,5\nENDATA", 8, "decimal comma"),
        ("BOUNDS\n UP B x 2,5\nENDATA", 8, "decimal comma"),
        (" y cost nan\nENDATA", 7, "not a number"),
        (" y cost 1e999\nENDATA", 7, "infinite"),
        (" y cost 1.2.3\nENDATA", 7, "expected a number but found '1.2.3'"),
        (" y cost 1_0\nENDATA", 7, "expected a number"),
        (" y cost\nENDATA", 7, "a field is missing"),
        (" y cost 1 need\nENDATA", 7, "a field is missing"),
        (" y cost 1 need 1 need 1\nENDATA", 7, "one or two pairs"),
        (" M 'MARKER' 'OTHER'\nENDATA", 7, "INTORG"),
        ("RHS\n R need inf\nENDATA", 8, "infinite"),
        ("RHS\n R cost inf\nENDATA", 8, "constant is infinite"),
        ("BOUNDS\n XX B x 1\nENDATA", 8, "bound's type"),
        ("BOUNDS\n UP B x\nENDATA", 8, "expected a number"),
        ("BOUNDS\n LO B x inf\nENDATA", 8, "no number lies within"),
        ("BOUND\n UP B x 1\nENDATA", 7, "'BOUND' is not a section"),
        ("ROWS\n L late\nENDATA", 7, "after COLUMNS"),
        ("OBJSENSE\n UP\nENDATA", 8, "MAX or MIN"),
        ("OBJSENSE MAX\nOBJSENSE MIN\nENDATA", 8, "contradicts"),
        ("OBJNAME need\nENDATA", 7, "not a row of type N"),
    ],
)
def test_refusals_and_mistakes(read, ending, line, words):
    with pytest.raises(formats.FileFormatError, match=rf"model\.mps, line {line}: ") as caught:
        read(HEAD + ending)
    assert words in caught.value.cause


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "no model"),
        ("Dear reader,\nthis is no model.\n", 1, "expected a section"),
        ("ROWS\n N a\n L a\nENDATA\n", 3, "declared twice"),
        ("ROWS\n X a\nENDATA\n", 2, "row's type"),
        ("COLUMNS\n x a 1\nENDATA\n", 1, "ROWS"),
        ("ENDATA\n", 1, "start of the file is missing"),
        ("Minimize\n x\nEnd\n", 1, "looks like the lp format"),
        (FIXED.replace("7.\n", "7,5\n"), 18, "decimal comma"),
    ],
)
def test_broken_starts(read, text, line, words):
    with pytest.raises(formats.FileFormatError) as caught:
        read(text)
    assert caught.value.line == line
    assert words in caught.value.cause
