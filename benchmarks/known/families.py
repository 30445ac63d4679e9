"""Each family turns a source of random numbers into a minimisation and its exact optimum."""

import math
from math import inf

from gmpy2 import mpq

from known.answers import optimum
from linform import LP


def _solved(c, rows, bounds, integer=False):
    """`rows` holds the coefficients and the two sides of each row."""
    lp = LP.General(c, *map(list, zip(*rows, strict=True)), *map(list, zip(*bounds, strict=True)), integer)
    return lp, optimum(lp)


def _dot(row, point):
    return sum(a * value for a, value in zip(row, point, strict=True))


def _sides(random, side, below=0, above=0):
    return random.choice([(-inf, side + above), (side - below, inf)] * 2 + [(side, side), (side - below, side + above)])


def _kinds(random, width, share):
    """Which columns are integer. A mixed model has few, since each of their points takes an LP."""
    if random.random() >= share:
        return [False] * width
    count = random.choice([1, 2, width])
    return [j < count for j in range(width)]


def ordinary(random):
    """Numbers with two decimals, and sides near a point."""
    width = random.randint(2, 5)
    integer, point = _kinds(random, width, 0.3), [random.randint(0, 2) for _ in range(width)]
    rows = []
    for _ in range(random.randint(1, 5)):
        row = [random.randint(-999, 999) * (random.random() < 0.8) for _ in range(width)]
        sides = _sides(random, _dot(row, point), random.randint(-100, 500), random.randint(100, 500))
        rows.append(([a / 100 for a in row], sides[0] / 100, sides[1] / 100))
    choices = [(0, inf), (0, inf), (0, 7.5), (-inf, 4), (-inf, inf)]
    bounds = [(0, 2) if whole else random.choice(choices) for whole in integer]
    return _solved([random.randint(-999, 999) / 100 for _ in range(width)], rows, bounds, integer)


def degenerate(random):
    """Many rows through one point, some of them multiples of others, and costs that tie."""
    width = random.randint(2, 4)
    integer, point = _kinds(random, width, 0.3), [random.randint(0, 4) / 2 for _ in range(width)]
    matrix = [[random.randint(-3, 3) for _ in range(width)] for _ in range(random.randint(2, 5))]
    matrix.append([random.choice([-1, 2, 3]) * a for a in matrix[0]] if random.random() < 0.5 else matrix[0])
    rows = [(row, *_sides(random, _dot(row, point) + (random.random() < 0.05))) for row in matrix]
    bounds = [(0, 2) if whole else random.choice([(0, inf), (0, 2), (-inf, inf)]) for whole in integer]
    return _solved(random.choice([matrix[1], [random.randint(-2, 2) for _ in range(width)]]), rows, bounds, integer)


def spread(random):
    """Each number is a digit times its own power of ten within 1e±8."""

    def number(zeros=0.0):
        return 0.0 if random.random() < zeros else float(f"{random.choice('+-')}{random.randint(1, 9)}e{power()}")

    def power():
        return random.randint(-reach, reach)

    width, reach = random.randint(2, 4), random.choice([3, 5, 8, 8, 8])
    integer = _kinds(random, width, 0.2)
    rows = [([number(0.2) for _ in range(width)], *_sides(random, number(0.1))) for _ in range(random.randint(2, 4))]
    choices = [(0, inf), (0, inf), (0, inf), (-inf, inf)]
    bounds = [(0, 2) if whole else random.choice([*choices, (0, abs(number()))]) for whole in integer]
    return _solved([number(0.1) for _ in range(width)], rows, bounds, integer)


def large(random):
    """Whole rows on integers up to 1e13. Every side is a whole float, though a product may lie beyond 2^53."""
    top = 10 ** random.randint(6, 13)
    return random.choice([_two_equations, _one_equation, _far_box])(random, top)


def _two_equations(random, top):
    (a, b), (c, d) = matrix = [[random.randint(2, 99) for _ in range(2)] for _ in range(2)]
    if a * d == b * c:
        return _two_equations(random, top)
    point = [random.randint(top // 10, top) for _ in range(2)]
    p, q = sides = [_dot(row, point) + random.choice([0, 0, 0, 1]) for row in matrix]
    x, y = mpq(p * d - b * q, a * d - b * c), mpq(a * q - p * c, a * d - b * c)
    costs = [random.randint(0, 3), random.randint(0, 3)]
    whole = x.denominator == y.denominator == 1 and min(x, y) >= 0
    return LP.General(costs, matrix, sides, sides, 0, inf, True), _dot(costs, (x, y)) if whole else inf


def _one_equation(random, top):
    """The least x in ax + by = c comes from a modular inverse."""
    a, b, side = random.randint(2, 999), random.randint(2, 999), random.randint(top, 10 * top)
    common = math.gcd(a, b)
    least = inf if side % common else mpq(side // common * pow(a // common, -1, b // common) % (b // common))
    return LP.General([1, 0], [[a, b]], side, side, 0, inf, True), least


def _far_box(random, top):
    """A small problem moved far out along the diagonal, where its rows cancel."""
    width, far, size = random.randint(2, 3), random.randint(top // 10, top), random.choice([9, 99, 9999])
    point = [far + random.randint(0, 3) for _ in range(width)]

    def balanced(size):
        row = [random.randint(-size, size) for _ in range(width - 1)]
        return [*row, random.randint(-1, 1) - sum(row)]

    matrix = [balanced(size) for _ in range(random.randint(1, 3))]
    rows = [(row, *_sides(random, _dot(row, point) + random.choice([0, 0, 1, -1]), size, size)) for row in matrix]
    return _solved(balanced(9), rows, [(far, far + 3)] * width, True)


def big_m(random):
    """Binaries that open a column, or lift a row, by a coefficient of up to 1e12."""
    width, switches = random.randint(2, 3), random.randint(1, 3)
    rows = [([random.randint(1, 9) for _ in range(width)] + [0] * switches, random.randint(1, 200) / 10, inf)]
    charges = []
    for k in range(switches):
        big, side = random.choice([1, 1, 2, 5]) * 10 ** random.randint(5, 11), random.randint(-9, 20)
        big = random.choice([big, big, 10**12])
        mark = [big * (j == k) for j in range(switches)]
        row = [random.randint(-5, 9) for _ in range(width)]
        kind = random.choice(["opens", "opens", "lifts", "either"])
        if kind == "opens":
            rows.append(([int(j == k % width) for j in range(width)] + [-a for a in mark], -inf, 0))
        else:
            rows.append((row + mark, -inf, side + big))
        if kind == "either":
            rows.append((row + mark, side + random.randint(1, 9), inf))
        charges.append(random.randint(1, 99) * (1 if kind == "opens" else -1))
    if random.random() < 0.4:
        rows.append(([0] * width + [1] * switches, *_sides(random, 1)))
    bounds = [(0, random.choice([inf, inf, 50])) for _ in range(width)] + [(0, 1)] * switches
    costs = [random.randint(-2, 19) for _ in range(width)] + charges
    return _solved(costs, rows, bounds, [False] * width + [True] * switches)


# A seed picks its family from this cycle.
CYCLE = (ordinary, spread, degenerate, spread, large, ordinary, spread, degenerate, spread, big_m)
FAMILIES = {family.__name__: family for family in CYCLE}
