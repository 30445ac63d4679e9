"""The operators build the model that was written, or raise."""

import decimal
import fractions
import math
import random

import numpy as np
import pytest

import linform as lf


@pytest.fixture
def m():
    return lf.Model("plan")


def rows(m):
    lp = m.compile()
    return [(list(row), low, high) for row, low, high in zip(lp.A.toarray(), lp.row_lb, lp.row_ub, strict=True)]


def test_chained_comparison_raises_and_between_keeps_both_sides(m):
    x, y, z = m.variable("x"), m.variable("y"), m.variable("z")
    with pytest.raises(TypeError, match=r"lf\.between"):
        m.add(3 <= x <= 9)
    with pytest.raises(TypeError, match=r"lf\.between"):
        m.add(x == y == z)
    with pytest.raises(TypeError, match=r"lf\.between"):
        m.add((3 <= x) <= 9)
    m.add(lf.between(4, x + 1, 10))
    assert rows(m) == [([1, 0, 0], 3, 9)]


def test_not_equal_explains_the_disjunction(m):
    with pytest.raises(TypeError, match=r"disjunction.*binary"):
        m.add(m.variable("x") != 0)


def test_python_logic_on_constraints_raises(m):
    x, y = m.variable("x"), m.variable("y")
    for attempt in (
        lambda: (x >= 6) or (x <= 1),
        lambda: (x >= 6) and (x <= 1),
        lambda: (x >= 6) | (x <= 1),
        lambda: 1 if x else 0,
        lambda: max(x, y),
        lambda: min(x, 3),
        lambda: x in [y, x],
        lambda: float(x),
    ):
        with pytest.raises(lf.LinformError):
            attempt()


def test_variables_are_dict_keys_even_through_other_handles(m):
    variables = [m.variable() for _ in range(200)]
    table = {variable: number for number, variable in enumerate(variables)}
    assert [table[variable] for variable in m.list_variables()] == list(range(200))
    assert lf.Model().variable() not in table


@pytest.mark.parametrize("attempt", [lambda n: n > 2.5, lambda n: n < 2.5, lambda n: 2.5 < n + 1])
def test_strict_inequality_suggests_the_closed_form(m, attempt):
    with pytest.raises(TypeError, match=">="):
        attempt(m.variable("n", kind="integer"))


@pytest.mark.parametrize(
    "kind", [int, float, np.float64, np.float32, np.int64, np.uint8, np.array, fractions.Fraction, decimal.Decimal]
)
def test_every_kind_of_number_works_on_either_side(m, kind):
    x, y = m.variable("x"), m.variable("y")
    m.add(kind(7) <= x)
    m.add(x >= kind(7))
    m.add(x * kind(0) == y - kind(2))
    m.add(kind(5) - kind(2) * x + y / kind(4) <= kind(1))
    inf = math.inf
    assert rows(m) == [([1, 0], 7, inf), ([1, 0], 7, inf), ([0, -1], -2, -2), ([-2, 0.25], -inf, -4)]


def test_a_bare_expression_is_no_constraint_and_a_constraint_no_objective(m):
    x, y = m.variable("x"), m.variable("y")
    m.minimize(x)
    with pytest.raises(TypeError, match=r"x \+ y.*no constraint"):
        m.add(x + y)
    with pytest.raises(TypeError, match=r"m\.add"):
        m.minimize(x <= 3)
    with pytest.raises(TypeError, match=r"m\.add"):
        m += x + y
    assert list(m.compile().c) == [1, 0]


def test_expressions_that_share_terms_stay_as_they_were(m):
    x, y, z = m.variable("x"), m.variable("y"), m.variable("z")
    a = x + y + 1
    pending = a <= 4
    b = a
    b += z
    c = a - z
    b *= 2
    m.add(pending)
    assert [repr(e) for e in (a, b, c)] == ["x + y + 1", "2 x + 2 y + 2 z + 2", "x + y - z + 1"]
    assert rows(m) == [([1, 1, 0], -math.inf, 3)]


def test_repeated_variables_are_summed(m):
    x = m.variable("x")
    m.add(x + x >= 6)
    m.add(x - x >= 0)
    m.add(lf.sum([x] * 100) >= 1)
    m.minimize(x + x - 3 * x)
    assert [row for row, _, _ in rows(m)] == [[2], [0], [100]]
    assert m.compile().A.nnz == 2
    assert list(m.compile().c) == [-1]


@pytest.mark.parametrize("seed", range(20))
def test_random_arithmetic_matches_numpy(m, seed):
    generator = random.Random(seed)
    count = generator.choice([2, 30, 90])
    pool = [(m.variable(), row) for row in np.eye(count, count + 1)]
    for _ in range(600):
        (a, u), (b, v) = generator.choice(pool[-3:]), generator.choice(pool)
        k = generator.choice([-2, -1, 0.5, 1, 3])
        constant = k * np.eye(1, count + 1, count)[0]
        step = [(a + b, u + v), (b - a, v - u), (a * k, u * k), (a / k, u / k), (k - a, constant - u), (-a, -u)]
        expression, numbers = generator.choice(step)
        if np.abs(numbers).max() < 1e6:
            pool.append((expression, numbers))
    for expression, _ in pool:
        m.add(expression == 0)
    lp = m.compile()
    expected = np.array([numbers for _, numbers in pool])
    np.testing.assert_allclose(np.column_stack([lp.A.toarray(), -lp.row_ub]), expected, rtol=1e-9, atol=1e-7)


def test_long_recurrences_neither_recurse_nor_explode(m):
    variables = [m.variable() for _ in range(20_000)]
    alternating = doubled = 0
    for variable in variables:
        alternating = variable - alternating
    doubled = variables[0] + variables[1]
    for _ in range(200):
        doubled = doubled + doubled
    m.add(alternating == 0)
    m.add(doubled == 0)
    first, second = m.compile().A.toarray()
    assert list(first) == [-1, 1] * 10_000
    assert list(second[:3]) == [2.0**200, 2.0**200, 0]


def test_built_in_sum_and_plus_equals_take_many_terms(m):
    variables = [m.variable() for _ in range(50_000)]
    running = 0
    for number, variable in enumerate(variables):
        running += number * variable
    m.minimize(running + sum(variables))
    assert list(m.compile().c) == list(range(1, 50_001))


def test_division_is_exact(m):
    x, y = m.variable("x"), m.variable("y")
    m.minimize((49 * x + 98 * y) / 49)
    assert list(m.compile().c) == [1, 2]


def test_a_variable_of_another_model_is_named_with_both_models(m):
    x, other = m.variable("x"), lf.Model("other")
    v = other.variable("v")
    for attempt in (lambda: m.add(x + v >= 3), lambda: m.add(v >= 3), lambda: m.minimize(v), lambda: m.solve()[v]):
        with pytest.raises(ValueError, match="v") as caught:
            attempt()
        assert "'plan'" in str(caught.value) and "'other'" in str(caught.value)
    assert rows(m) == []


def test_empty_sums_keep_their_rows(m):
    m.variable("x", lb=0)
    m.add(lf.sum([]) <= 5, name="plant")
    m.add(sum([]) <= 5, name="harmless")
    assert m.solve().slack("plant") == 5
    with pytest.raises(ValueError, match=r"city.*lf\.sum"):
        m.add(sum([]) >= 2, name="city")
    m.add(lf.sum([]) >= 2, name="city")
    assert m.solve().status == "infeasible"
    assert len(rows(m)) == 3


def test_bounds_of_a_binary_are_intersected(m):
    b = m.variable("b", ub=0, kind="binary")
    wide = m.variable("wide", lb=-5, ub=5, kind="binary")
    wide.ub = 9
    m.maximize(b + wide)
    assert (b.lb, b.ub, wide.lb, wide.ub) == (0, 0, 0, 1)
    assert m.solve().objective == 1


def test_variables_are_free_by_default_and_print_so(m):
    x = m.variable("x")
    m.add(x >= -4)
    m.minimize(x)
    assert m.solve().objective == -4
    assert "x free" in str(m)


BAD = {
    "NaN coefficient": (lambda m, x, y: m.add(x + math.nan * y >= 2), "coefficient of y is NaN"),
    "infinite coefficient": (lambda m, x, y: m.add(x * math.inf >= 2), "coefficient of x is inf"),
    "huge integer": (lambda m, x, y: m.add(x * 10**400 >= 2), "coefficient of x is inf"),
    "NaN side": (lambda m, x, y: m.add(x >= math.nan), "x is compared with NaN"),
    "infinite side": (lambda m, x, y: m.add(x == math.inf), "x is compared with inf"),
    "NaN constant": (lambda m, x, y: m.minimize(x + math.nan), "constant added to x is NaN"),
    "NaN objective": (lambda m, x, y: m.minimize(math.nan), "NaN"),
    "NaN range": (lambda m, x, y: m.add(lf.between(math.nan, x, 1)), "lb of x is NaN"),
    "NaN bound": (lambda m, x, y: m.variable("z", ub=math.nan), "ub of z is NaN"),
    "NaN edit": (lambda m, x, y: setattr(x, "lb", math.nan), "lb of x is NaN"),
    "NaN rhs": (lambda m, x, y: setattr(m["cap"], "rhs", math.nan), "cap.*NaN"),
    "infinite lower bound": (lambda m, x, y: m.variable("z", lb=math.inf), "lb of z is inf"),
    "text bound": (lambda m, x, y: m.variable("z", lb="3"), "lb of z is '3'"),
    "variable as bound": (lambda m, x, y: m.variable("z", ub=x), "add a constraint"),
    "overflow": (lambda m, x, y: m.add(1e308 * x + 1e308 * x <= 1, name="z"), "largest float"),
    "division by zero": (lambda m, x, y: x / 0, "x is divided by zero"),
    "product": (lambda m, x, y: m.add(x * (y + 1) <= 1), r"\(x\) \* \(y \+ 1\) is not linear"),
    "power": (lambda m, x, y: x**2, "not linear"),
    "exponent": (lambda m, x, y: 2**x, "not linear"),
    "floor division": (lambda m, x, y: x // 2, "integer variable"),
    "remainder": (lambda m, x, y: x % 2, "integer variable"),
    "rounding": (lambda m, x, y: round(x), r"read s\[x\]"),
    "conversion": (lambda m, x, y: int(x), r"read s\[x\]"),
    "negation": (lambda m, x, y: ~x, "1 - b"),
    "equal to text": (lambda m, x, y: m.add(x == "3"), "text in place of a number"),
    "text": (lambda m, x, y: x + "3", "float"),
    "none": (lambda m, x, y: x <= None, "NoneType"),
    "complex": (lambda m, x, y: 1j * x, "complex"),
    "kind": (lambda m, x, y: m.variable("z", kind="int"), "kind of z is 'int'"),
    "name twice": (lambda m, x, y: m.variable("x"), "'x' is taken"),
    "row name twice": (lambda m, x, y: m.add(x <= 1, name="cap"), "'cap' is taken"),
    "name type": (lambda m, x, y: m.variable(3), "string"),
    "one bad among many": (lambda m, x, y: m.add([x <= 1, y <= 1, x + y], name="z"), r"z\[2\]"),
    "set": (lambda m, x, y: m.add({x <= 1, y <= 1}), "no order"),
    "backend": (lambda m, x, y: m.solve("hihgs"), "highs"),
    "argument": (lambda m, x, y: m.solve(timelimit=1), "time_limit"),
    "look-up": (lambda m, x, y: m["capp"], "Did you mean 'cap'"),
}


@pytest.mark.parametrize("case", BAD)
def test_bad_input_is_named_and_leaves_the_model_as_it_was(m, case):
    x, y = m.variable("x", lb=0), m.variable("y", ub=4)
    m.add(x + y <= 3, name="cap")
    m.maximize(x)
    before = str(m)
    attempt, pattern = BAD[case]
    with pytest.raises(lf.LinformError, match=pattern) as caught:
        attempt(m, x, y)
    assert isinstance(caught.value, ValueError | TypeError)
    assert str(m) == before
    assert "z" not in m


def test_models_print_as_algebra(m):
    x, n, b = m.variable("x", 0, 4), m.variable("n", lb=1, kind="integer"), m.variable(kind="binary")
    m.add(x + 2 * n <= 3 + b, name="cap")
    m.add(lf.between(1, -x / 2, 5))
    m.maximize(3 * x + 7)
    assert str(m).splitlines() == [
        "Model 'plan': 3 variables, 2 constraints",
        "maximize",
        "  3 x + 7",
        "subject to",
        "  cap: x + 2 n - _x2 <= 3",
        "  1 <= -0.5 x <= 5",
        "where",
        "  0 <= x <= 4",
        "  n >= 1, integer",
        "  _x2 binary",
    ]


def test_large_models_print_short(m):
    variables = [m.variable(f"x{number}") for number in range(5000)]
    m.add((variable <= 1 for variable in variables), name="cap")
    m.minimize(sum(variables))
    text = str(m)
    assert len(text) < 1500
    assert "4,990 more terms" in text and "cap[4999]: x4999 <= 1" in text
