"""Writes a problem, and compares it entry by entry with what another reader finds in the file."""

import math
import re
from math import inf

import numpy as np

import linform as lf
from linform.transforms._discrete.structure import Sets, with_discrete
from support.readers import READERS, negated, of_form

# CBC's reader is out by two units in the last place, and GLPK shows 15 digits. CPLEX cuts off a constant at 1e-22.
TOLERANCE = 1e-13


def differences(reader, lp, path, columns=None, rows=None, portable=False):
    """What the reader gets wrong, as (entry, written, read). Raises RefusedError if it reports an error."""
    columns = columns or [f"x{column}" for column in range(len(lp.c))]
    rows = rows or [f"r{row}" for row in range(len(lp.row_lb))]
    escaped = lp.write(path, column_names=columns, row_names=rows, portable=portable)
    columns, rows = ([escaped.get(name, name) for name in names] for names in (columns, rows))
    written, read = of_form(lp, columns, rows), READERS[reader](path)
    undo_rewrites(read, written)
    if reader == "cbc" and path.suffix == ".mps" and not portable:
        # It ignores OBJSENSE, and says so. Its user passes -max.
        read.maximize = written.maximize
    return compared(written, read, reader)


def compared(written, read, reader):
    if reader == "cbc":
        # It reads a column that has no cost and no entry, but does not save it.
        read.columns = {name: written.columns[name] for name in unused_columns(written)} | read.columns
    expected, found = flattened(written, reader), flattened(read, reader)
    return [
        (key, expected.get(key), found.get(key))
        for key in expected | found
        if not math.isclose(expected.get(key, math.nan), found.get(key, math.nan), rel_tol=TOLERANCE, abs_tol=1e-21)
    ]


def unused_columns(model):
    used = {name for lower, terms, upper in model.rows.values() if (lower, upper) != (-inf, inf) for name in terms}
    return [name for name, (cost, *_) in model.columns.items() if not cost and name not in used]


def undo_rewrites(read, written):
    """Takes back the extra rows and columns that the manual describes, and Gurobi's column for a range."""
    for name in [name for name in read.columns if name not in written.columns]:
        cost, lower, upper, _ = read.columns[name]
        holders = [row for row, (_, terms, _) in read.rows.items() if name in terms]
        if name.lower().startswith("constant") and lower == upper == 1 and not holders:
            read.offset += read.columns.pop(name)[0]
        elif name.startswith("MPS_Rg") and len(holders) == 1 and cost == 0:
            side, terms, _ = read.rows[holders[0]]
            factor = terms.pop(name)
            low, high = sorted((side - factor * lower, side - factor * upper))
            read.rows[holders[0]] = low, terms, high
            del read.columns[name]
    order = list(read.rows)
    for before, name in zip([None, *order], order, strict=False):
        lower, terms, upper = read.rows[name]
        if name in written.rows or lower > -inf:
            continue
        if before in read.indicators and before in read.rows and read.rows[before][0] == -inf and "_upper" in name:
            read.rows[before] = negated(read.rows[before])
        if re.search(r"_upper\d*$", name) and before in read.rows and read.rows[before][1:] == (terms, inf):
            assert read.indicators.get(name) == read.indicators.get(before)
            read.rows[before] = read.rows[before][0], terms, read.rows.pop(name)[2]
        elif name.startswith("bound") and list(terms.values()) == [1]:
            cost, lower, old, integer = read.columns[column := next(iter(terms))]
            read.columns[column] = cost, lower, min(old, read.rows.pop(name)[2]), integer


def flattened(model, reader):
    """The numbers by key, as a minimisation, with whole bounds on integers and without the rows that always hold."""
    sign = -1 if model.maximize else 1
    numbers = {"constant": sign * model.offset}
    for name, (cost, lower, upper, integer) in model.columns.items():
        if integer:
            lower, upper = float(np.ceil(lower)), float(np.floor(upper))
        # A range that is empty or holds zero says no more than bounds do. Nor do the integers from 1.
        if name in model.semis and (lower > upper or lower <= integer <= upper or lower <= 0 <= upper):
            lower, upper = (0.0, 0.0) if lower > upper else (min(lower, 0.0), upper)
        elif name in model.semis:
            numbers["semicontinuous", name] = True
        # Being integer means nothing to a column that is fixed at a whole number.
        integer = integer or (lower == upper and lower.is_integer())
        numbers |= {("cost", name): sign * cost, ("lb", name): lower, ("ub", name): upper, ("integer", name): integer}
    for name, (lower, terms, upper) in model.rows.items():
        if (lower, upper) != (-inf, inf) and (terms or not lower <= 0 <= upper):
            if name in model.indicators:
                column, value = model.indicators[name]
                numbers["indicator", name, column] = value
                # SCIP turns some of these rows round.
                if not terms:
                    lower = upper = 1
                elif terms[min(terms)] < 0:
                    lower, terms, upper = negated((lower, terms, upper))
            numbers |= {("row_lb", name): lower, ("row_ub", name): upper}
            numbers |= {("A", name, column): value for column, value in terms.items()}
    for order, weights in model.sets:
        members = tuple(sorted(weights, key=weights.get))
        numbers |= {("set", order, members, name): 0 if reader == "scip" else weights[name] for name in members}
    return numbers


BOUNDS = [
    *((0, inf), (-inf, inf), (0, 1), (0, 0), (1, 1), (-3, -3), (2, inf), (-2, inf), (-inf, 0), (-inf, 4), (-inf, -2)),
    *(
        (0, 7),
        (-5, -1),
        (-1, 1),
        (-1, 0),
        (0.5, 3.5),
        (-0.0, 1),
        (-2.5, inf),
        (0, 1.5),
        (-inf, 1),
        (1, inf),
        (-0.0, inf),
    ),
    *((0, 1e15), (-1e15, 3e9), (0, 1e19), (-1e19, inf), (3e9, 4e9)),
]
SIDES = [
    (-inf, 4),
    (-inf, -0.1),
    (0, inf),
    (-2.5, inf),
    (0, 0),
    (1e15, 1e15),
    (-inf, inf),
    (1, 5),
    (-7, -2),
    (-0.125, 0.25),
]
CROSSED = [(0, -2), (3, 1), (1, 0), (0.25, 0.75), (-1, -4)]
HUGE = [(0, 1e25), (-1e20, 1e20), (-1e300, 5)]


def random_problem(generator, bounds=BOUNDS, sides=SIDES):
    """Any mix of senses, constants, bounds and sides, often with empty rows, unused columns or no objective."""
    height, width = generator.choice([0, 1, 3, 8]), generator.choice([0, 1, 2, 6, 40], p=[0.04, 0.16, 0.2, 0.4, 0.2])

    def numbers(*shape):
        any_size = generator.uniform(0.1, 1, shape) * 10.0 ** generator.integers(-6, 12, shape)
        values = np.where(generator.random(shape) < 0.5, generator.integers(1, 4, shape), any_size)
        return (
            values * generator.choice([-1, 1], shape) * (generator.random(shape) < generator.choice([0, 0.5, 0.9, 1]))
        )

    return lf.LP.General(
        numbers(width),
        numbers(height, width),
        *generator.choice(sides, height).T,
        *generator.choice(bounds, width).T,
        integer=generator.random(width) < generator.choice([0, 0.5, 1]),
        offset=float(numbers()),
        maximize=generator.random() < 0.5,
    )


RANGES = [(2, 9), (0.1, 1 / 3), (4, 4), (1, 1), (3, inf), (1e-7, 1e15), (0, 5), (0, inf), (-2, 3), (5, 3), (-inf, inf)]
NEGATIVE_RANGES = [(-5, -2), (-inf, -0.5)]
KINDS = ("sets", "indicators", "semicontinuous", "semi-integer")


def with_random_structure(generator, lp, kinds=KINDS, ranges=RANGES):
    """The problem with a binary column more, some of these kinds of structure on it, and its sets as the last rows."""
    (height, width), count = lp.A.shape, generator.integers(1, 4) * ("sets" in kinds)
    place = generator.integers(width + 1)
    matrix = np.insert(lp.A.toarray(), place, generator.random(height) < 0.2, axis=1)
    c, lb, ub, integer = map(np.insert, (lp.c, lp.lb, lp.ub, lp.integer), [place] * 4, (0, 0, 1, True))
    wanted = np.where(integer, "semi-integer" in kinds, "semicontinuous" in kinds)
    semis = np.setdiff1d(np.flatnonzero(wanted & (generator.random(width + 1) < 0.6)), place)
    lb[semis], ub[semis] = generator.choice(ranges, len(semis)).T
    rows = np.flatnonzero(generator.random(height) < 0.6 * ("indicators" in kinds))
    switches = generator.choice(np.setdiff1d(np.flatnonzero(integer & (lb >= 0) & (ub <= 1)), semis), len(rows))
    sets = []
    for row in range(height, height + count):
        members = generator.permutation(width + 1)[: generator.integers(1, width + 2)]
        weights = (generator.permutation(len(members)) - 1) * generator.choice([1, -1 / 3, 1e-3, 1e12]) + 0.0
        sets.append((row, generator.integers(1, 3), members, weights))
    sides = np.append(lp.row_lb, [-inf] * count), np.append(lp.row_ub, [inf] * count)
    matrix = np.vstack([matrix, np.zeros((count, width + 1))])
    plain = lf.LP.General(c, matrix, *sides, lb, ub, integer, lp.offset, lp.maximize)
    return with_discrete(plain, semis, Sets.of(sets), (rows, switches, generator.integers(0, 2, len(rows))))


def problem_for_names(count, variant):
    """Over the four variants, each name comes first and later in every kind of line, with and without a number."""
    place = (np.arange(count) + variant) % 4
    matrix = np.diag(np.array([1.0, 3, -1, 2.5])[place]) + 2 * np.eye(count, k=1)
    lower, upper = np.array([(0, 1), (-inf, inf), (2, inf), (-4, 6)])[place].T
    row_lb, row_ub = np.array([(1, 5), (-inf, 2), (3, 3), (-1, inf)])[place].T
    costs = np.array([3.0, 1, 0, -2])[place]
    return lf.LP.General(costs, matrix, row_lb, row_ub, lower, upper, place % 2 == 0, offset=variant % 2 * 2.5)
