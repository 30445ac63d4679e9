"""Each feature of the LP format, against values worked out by hand."""

from math import inf

import pytest

from linform import formats
from support.files import bounds, costs, integers, rows

FILE = "model.lp"
HEAD = "Minimize\n cost: x + y\nSubject To\n"


@pytest.mark.parametrize("word", ["Maximize", "MAXIMISE", "maximum", "max", "Max:", "Minimize", "minimise", "MIN"])
@pytest.mark.parametrize("start", ["Subject To", "subject  to:", "such that", "st", "S.T.", "st."])
def test_spellings_of_the_objective_and_the_rows(read, word, start):
    lp = read(f"{word}\n 2 x\n{start}\n - x >= -3\nend")
    assert (lp.maximize, costs(lp), rows(lp)) == (word.lower()[:3] == "max", {"x": 2}, [(-3, {"x": -1}, inf)])


@pytest.mark.parametrize(
    "words", ["Bounds Generals Binaries", "BOUND GENERAL BINARY", "bounds gen bin", "Bounds: Integers: Binaries:"]
)
def test_spellings_of_the_other_sections(read, words):
    lp = read(HEAD + "{}\n x <= 4\n{}\n x\n{}\n y\nEND\n".format(*words.split()), *[(4, "heading")] * (":" in words))
    assert (bounds(lp), integers(lp)) == ({"x": (0, 4), "y": (0, 1)}, ["x", "y"])


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        *((f"x {relation} 2", (-inf, {"x": 1}, 2)) for relation in ("<=", "<", "=<")),
        *((f"x {relation} 2", (2, {"x": 1}, inf)) for relation in (">=", ">", "=>")),
        *((f"x {relation} 2", (2, {"x": 1}, 2)) for relation in ("=", "==")),
        ("x+y>=-1", (-1, {"x": 1, "y": 1}, inf)),
        ("x<-1", (-inf, {"x": 1}, -1)),
        ("\n 2\n x\n +\n 3 y\n <=\n -\n 4", (-inf, {"x": 2, "y": 3}, -4)),
        ("x + 0 >= 10", (10, {"x": 1}, inf)),
        ("x <= 2;", (-inf, {"x": 1}, 2)),
        ("x + y + 2 x - y <= 1", (-inf, {"x": 3}, 1)),
        ("y + x + y + x + x <= 1", (-inf, {"x": 3, "y": 2}, 1)),
        ("x + -2 y - - x <= 1", (-inf, {"x": 2, "y": -2}, 1)),
        ("2 * x + .5 y <= 1.E+1", (-inf, {"x": 2, "y": 0.5}, 10)),
        ("0 x <= 1", (-inf, {}, 1)),
        (">= -1", (-1, {}, inf)),
        ("x >= -inf", (-inf, {"x": 1}, inf)),
        ("x <= 1e30", (-inf, {"x": 1}, inf)),
        ("x \\ + 5 y\n + y <= 1 \\ note", (-inf, {"x": 1, "y": 1}, 1)),
        ("x − y ≤ 1", (-inf, {"x": 1, "y": -1}, 1)),
    ],
)
@pytest.mark.parametrize("label", ["", "c1: "])
def test_rows(read, row, expected, label):
    lp = read(f"{HEAD} {label}{row}\n - y >= -9\nEnd\n")
    assert rows(lp) == [expected, (-9, {"y": -1}, inf)]
    assert lp.row_names == (label[:2] or None, None)


@pytest.mark.parametrize(
    ("objective", "expected", "offset"),
    [
        ("", {}, 0),
        ("obj:", {}, 0),
        ("obj: 5", {}, 5),
        ("- 2 - x + 3 + 2 y - 0.5", {"x": -1, "y": 2}, 0.5),
        ("obj: x + 2 x + 7", {"x": 3}, 7),
        ("obj: 2 e1 + 1e1 e2 + E", {"e1": 2, "e2": 10, "E": 1}, 0),
        (
            "obj: inflow + nancy + free + bin + st + 2 end",
            dict.fromkeys("inflow nancy free bin st".split(), 1) | {"end": 2},
            0,
        ),
    ],
)
def test_objectives(read, objective, expected, offset):
    lp = read(f"Minimize\n {objective}\nSubject To\n c: z >= 1\nEnd\n")
    assert (costs(lp), lp.offset, rows(lp)) == (expected, offset, [(1, {"z": 1}, inf)])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("x >= -2", (-2, inf)),
        ("x <= 4", (0, 4)),
        ("-2 <= x", (-2, inf)),
        ("4 >= x", (0, 4)),
        ("-2 <= x <= 4", (-2, 4)),
        ("4 >= x >= -2", (-2, 4)),
        ("x = 3", (3, 3)),
        ("3 = x", (3, 3)),
        ("x Free", (-inf, inf)),
        ("-infinity <= x <= +Inf", (-inf, inf)),
        ("-1e30 <= x <= 1e+100", (-inf, inf)),
        ("-inf <= x <= -2", (-inf, -2)),
        ("x <= -2 x >= -3", (-3, -2)),
        ("x >= 1\n -5 <= y", (1, inf)),
    ],
)
def test_bounds(read, lines, expected):
    assert bounds(read(f"{HEAD}Bounds\n {lines}\nEnd\n"))["x"] == expected


@pytest.mark.parametrize(("line", "expected"), [("x <= 0", (0, 0)), ("x = 1", (1, 1))])
def test_a_binary_keeps_its_bounds(read, line, expected):
    assert bounds(read(f"{HEAD}Bounds\n {line}\nBinaries\n x\nEnd\n"))["x"] == expected
    assert bounds(read(f"{HEAD}Binaries\n x\nBounds\n {line}\nEnd\n"))["x"] == expected


@pytest.mark.parametrize(
    "name",
    [
        *("x[1,2]", "assign[New York,a-b]", "x[1][2]", "x[('a',_1)]", "x[a:b]", "x(1,2)", "x(a-b)", "x{1}"),
        *("x#1$a", "_x.1", "~r_1", "o'neil", "km/h", "é", "販売", "e", "infinite", "Bounds_1", "x;", "a;b", "end;"),
    ],
)
def test_names(read, name):
    lp = read(f"Maximize\n 2 {name}\nSubject To\n {name}: {name}+y<=3\nBounds\n {name} <= 4\nGenerals\n {name}\nEnd\n")
    assert (costs(lp), lp.row_names, integers(lp), bounds(lp)[name]) == ({name: 2}, (name,), [name], (0, 4))
    assert rows(lp) == [(-inf, {name: 1, "y": 1}, 3)]


@pytest.mark.parametrize("label", ["1", "2nd", "a-b", "a:b", "end", "bounds", "st", "min", "general", "sos"])
def test_row_labels(read, label):
    lp = read(f"{HEAD} first: y >= 1\n {label}: x >= 2\n spaced : x <= 3 wrapped\n : y <= 4\nEnd\n")
    assert lp.row_names == ("first", label, "spaced", "wrapped")
    assert [row[1] for row in rows(lp)] == [{"y": 1}, {"x": 1}, {"x": 1}, {"y": 1}]


def test_a_row_may_start_with_its_constant(read):
    lp = read(f"{HEAD} 4 >= x\n 2 <= x\n + y\n c: 3 = y\nEnd\n")
    assert rows(lp) == [(-inf, {"x": 1}, 4), (2, {"x": 1, "y": 1}, inf), (3, {"y": 1}, 3)]


def test_everything_on_one_line(read):
    lp = read("Minimize a subject to a >= 1 bounds a <= 5 general a end")
    assert (costs(lp), rows(lp), bounds(lp), integers(lp)) == ({"a": 1}, [(1, {"a": 1}, inf)], {"a": (0, 5)}, ["a"])


def test_empty_sections_are_no_reason_to_refuse(read):
    assert read(f"{HEAD}bounds\nbin\ngen\nsemi-continuous\nsos\nend\n").A.shape == (0, 2)
    assert read("Minimize\nEnd\n").A.shape == (0, 0)


def test_columns_come_in_order_of_first_mention(read):
    assert read("Minimize\n b\nSubject To\n c + a + b >= 1\nBounds\n d <= 1\nEnd").column_names == ("b", "c", "a", "d")


@pytest.mark.parametrize(
    "comment",
    ["\\Problem name: plan", "\\ Model plan", "\\* Problem: plan *\\", "\\* plan *\\", "\\ Problem name : plan"],
)
def test_the_name_comes_from_a_comment(read, comment):
    assert read(f"{comment}\n{HEAD}End\n").name == "plan"


class TestDisputedRules:
    @pytest.mark.parametrize("row", ["-5 <= x - y <= 8", "8 >= x - y >= -5", "-4 <= x - y + 1 <= 9"])
    def test_range(self, read, row):
        assert rows(read(f"{HEAD} r: {row}\nEnd\n", (4, "range"))) == [(-5, {"x": 1, "y": -1}, 8)]

    def test_number_against_a_name_is_its_coefficient(self, read):
        lp = read(f"{HEAD} 3x1 + 2.5y + 1e1e2 >= 2\nEnd\n", (4, "'3x1' is read as a number times a variable"))
        assert rows(lp) == [(2, {"x1": 3, "y": 2.5, "e2": 10}, inf)]

    @pytest.mark.parametrize(
        ("row", "lower", "upper"),
        [
            ("x + 2 <= 5.5", -inf, 3.5),
            ("2 + x >= 5.5", 3.5, inf),
            ("1 + x - 3 = 10 + 2", 14, 14),
            ("x <= 5 + 2", -inf, 7),
        ],
    )
    def test_constants_are_gathered_on_the_right(self, read, row, lower, upper):
        assert rows(read(f"{HEAD} c: {row}\nEnd\n", (4, "constants"))) == [(lower, {"x": 1}, upper)]

    def test_semicolon_makes_another_name(self, read):
        lp = read(f"{HEAD} x + y; \\ note\n >= 1\nGenerals\n y;\nEnd\n", (4, "semicolon in 'y;'"))
        assert (rows(lp), integers(lp)) == ([(1, {"x": 1, "y;": 1}, inf)], ["y;"])

    def test_semicolon_after_a_keyword_is_skipped(self, read):
        lp = read(f"{HEAD}Bounds;\n x free;\n y <= inf;\nEnd;\n")
        assert bounds(lp) == {"x": (-inf, inf), "y": (0, inf)}

    @pytest.mark.parametrize("heading", ["Integers", "int"])
    def test_old_heading_leaves_an_integer_unbounded(self, read, heading):
        lp = read(f"{HEAD}Bounds\n x <= 4\n{heading}\n x y\nEnd\n", (2, "'y' is under 'Integers'"))
        assert (bounds(lp), integers(lp)) == ({"x": (0, 4), "y": (0, inf)}, ["x", "y"])

    def test_variables_on_the_right_move_to_the_left(self, read):
        assert rows(read(f"{HEAD} x + 1 <= 2 y + 5\nEnd\n", (4, "moved"))) == [(-inf, {"x": 1, "y": -2}, 4)]

    @pytest.mark.parametrize("heading", ["Lazy Constraints", "Lazy Constraints 2", "User Cuts"])
    def test_lazy_rows_are_ordinary(self, read, heading):
        assert rows(read(f"{HEAD}{heading}\n x <= 2\nEnd\n", (4, "ordinary rows"))) == [(-inf, {"x": 1}, 2)]

    def test_negative_upper_bound_leaves_the_lower_at_zero(self, read):
        assert bounds(read(f"{HEAD}Bounds\n x <= -2\nEnd\n", (5, "negative upper")))["x"] == (0, -2)

    @pytest.mark.parametrize("line", ["-3 <= x <= 7", "x free", "x <= +inf"])
    def test_wide_bounds_of_a_binary_are_cut(self, read, line):
        assert bounds(read(f"{HEAD}Bounds\n {line}\nBinary\n x\nEnd\n", (5, "cut")))["x"] == (0, 1)

    def test_integer_that_is_used_nowhere_is_a_column(self, read):
        assert bounds(read(f"{HEAD}Binary\n z\nEnd\n", (5, "'z'")))["z"] == (0, 1)

    def test_repeated_label_gets_a_number(self, read):
        lp = read(f"{HEAD} c: x >= 1\n c: x >= 2\n c_2: x >= 3\nEnd\n", (5, "also named 'c'"))
        assert lp.row_names == ("c", "c_3", "c_2")

    def test_label_like_a_heading_where_labels_stand_alone(self, read):
        lp = read("min\nobj:\n+1 x\ns.t.\nbounds:\n+1 x\n>= -2\nend\n", (5, "name of a row"))
        assert (rows(lp), bounds(lp)) == ([(-2, {"x": 1}, inf)], {"x": (0, inf)})

    def test_keyword_in_a_list_of_integers(self, read):
        lp = read("Minimize\n x + bin + y\nGenerals\n bin\n y\nEnd\n", (4, "read as a variable"))
        assert (integers(lp), bounds(lp)["y"]) == (["bin", "y"], (0, inf))

    @pytest.mark.parametrize(
        ("terms", "name", "words"),
        [("abs(x - y)", "y)", "parentheses"), ("x/2", "x/2", "division"), ("x–y", "x–y", "a minus is written")],
    )
    def test_arithmetic_that_is_legally_a_name(self, read, terms, name, words):
        assert name in read(f"{HEAD} {terms} <= 1\nEnd\n", (4, words)).column_names

    def test_constant_that_glpk_leaves_in_a_comment(self, read):
        assert read("Minimize\n x\n\\* constant term = 5 *\\\nEnd\n", (3, "GLPK")).offset == 0

    def test_text_after_the_end_is_ignored(self, read):
        assert costs(read(f"{HEAD}End\nWritten on Monday\n", (5, "after 'End'"))) == {"x": 1, "y": 1}


@pytest.mark.parametrize(
    ("ending", "line", "words"),
    [
        (" x + [ x ^ 2 ] <= 1\nEnd", 4, "quadratic"),
        (" [x*y] <= 1\nEnd", 4, "quadratic"),
        (" x * y <= 1\nEnd", 4, "quadratic"),
        (" x^2 <= 1\nEnd", 4, "quadratic"),
        ("General Constraints\n g: x = MAX ( y , 1 )\nEnd", 5, "general constraints"),
        ("PWLObj\n x: (0, 0) (1, 1)\nEnd", 4, "piecewise"),
        ("Maximize\n y\nEnd", 4, "multiple objectives"),
        (" x >= 1\n", 4, "cut short"),
        (" x +", 4, "cut short"),
        (" 1,5 x >= 1\nEnd", 4, "'1,5' has a decimal comma"),
        (" x >= 1,5\nEnd", 4, "decimal comma"),
        ("Bounds\n x <= 1.000,5\nEnd", 5, "decimal comma"),
        (" x y >= 1\nEnd", 4, "found 'y'"),
        (" x + y\n c: x >= 1\nEnd", 5, "expected +, -, <=, >= or ="),
        (" x >=\n c: x <= 1\nEnd", 5, "expected a number"),
        (" 2 (x + y) >= 1\nEnd", 4, "parentheses"),
        (" 1.2.3 x >= 1\nEnd", 4, "'1.2.3'"),
        (" nan x >= 1\nEnd", 4, "not a number"),
        (" inf x >= 1\nEnd", 4, "infinite"),
        (" x = inf\nEnd", 4, "infinite"),
        (" x + inf <= 1\nEnd", 4, "infinite"),
        (" 1 <= x >= 0\nEnd", 4, "does not make a range"),
        (" x <= y <= 1\nEnd", 4, "range"),
        (" x <> 1\nEnd", 4, "expected a number"),
        ("Bounds\n 2 x <= 1\nEnd", 5, "no coefficient"),
        ("Bounds\n x + y <= 1\nEnd", 5, "one variable"),
        ("Bounds\n x >= inf\nEnd", 5, "no number lies within"),
        ("Generals\n x, y\nEnd", 5, "commas"),
        ("End\nGenerals\n x", 5, "after 'End'"),
        ("/* never closed\nEnd", 4, "never closed"),
    ],
)
def test_refusals_and_mistakes(read, ending, line, words):
    with pytest.raises(formats.FileFormatError, match=rf"model\.lp, line {line}: ") as caught:
        read(HEAD + ending)
    assert words in caught.value.cause


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "no model"),
        ("\\ only a comment\n", 1, "no model"),
        ("Dear reader,\nthis is not the\nend\n", 1, "expected 'Minimize' or 'Maximize'"),
        ("End\n", 1, "expected 'Minimize' or 'Maximize'"),
        ("Minimize\n a: x + 3\n b: y\nSubject To\nEnd\n", 3, "multiple objectives"),
        ("Minimize\n x + [ 2 x ^ 2 ] / 2\nEnd\n", 2, "quadratic"),
        ("max: 3x + 2y;\nc1: x + y <= 4;\nint x;\n", 1, "lp_solve"),
        ("/* plan */\nmin: ;\nc1: x >= 1;\n", 2, "lp_solve"),
        ("NAME demo\nROWS\n N cost\nENDATA\n", 1, "looks like the mps format"),
    ],
)
def test_broken_starts(read, text, line, words):
    with pytest.raises(formats.FileFormatError) as caught:
        read(text)
    assert caught.value.line == line
    assert words in caught.value.cause
