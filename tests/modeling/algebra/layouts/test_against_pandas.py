"""A labelled array evaluated at a point equals the same operations in pandas."""

import itertools
import operator

import numpy as np
import pandas as pd
import pytest

import linform as lf
from support.points import Point

LEVELS = {"plant": ["Gouda", "Arnhem", "Delft"], "city": ["Rome", "Bern", "Oslo", "Lyon"], "week": [3, 1, 2]}
SUBSETS = [list(names) for count in (1, 2, 3) for names in itertools.permutations(LEVELS, count)]


@pytest.fixture(params=range(3))
def sparse(request):
    """Variables on a shuffled part of the product, and their values."""
    point = Point(request.param)
    whole = pd.MultiIndex.from_product(LEVELS.values(), names=list(LEVELS))
    index = whole[point.random.permutation(len(whole))[:24]]
    numbers = pd.Series(point.numbers(24) + 0.25, index)
    return point, point.labelled(numbers), numbers


def check(point, ours, expected):
    series = point[ours].to_pandas()
    assert series.index.names == expected.index.names
    assert series.to_dict() == pytest.approx(expected.to_dict())


def table_for(point, numbers, names):
    """Random data with the labels that `numbers` has on these levels, shuffled; and the same data, spread out."""
    frame = numbers.index.to_frame(index=False)
    distinct = frame[names].drop_duplicates().sample(frac=1, random_state=point.random)
    distinct["data"] = point.numbers(len(distinct)) + 0.125
    return distinct.set_index(names)["data"], frame.merge(distinct, how="left")["data"].to_numpy()


def test_group_reductions(sparse):
    point, ship, numbers = sparse
    for names, method in itertools.product(SUBSETS, ["sum", "mean", "max", "min"]):
        expected = getattr((2 * numbers + 1).groupby(level=names, sort=False), method)()
        ours = getattr(2 * ship + 1, method)(by=names)
        check(point, ours, expected)
        assert list(ours.keys()) == list(expected.index)
    check(point, point[ship].sum(by="city") + 0 * ship.sum(by=1), numbers.groupby("city").sum())
    assert point[sum(ship)] == point[lf.sum(ship)] == point[np.sum(ship)] == point[ship].sum() == numbers.sum()


def test_series_and_dicts_align_and_broadcast_on_either_side(sparse):
    point, ship, numbers = sparse
    for names in SUBSETS:
        series, spread = table_for(point, numbers, names)
        tables = [series, lf.LabelledValues(series.to_dict(), names)]
        if names == [name for name in LEVELS if name in names]:
            tables.append(series.to_dict())
        if names in (["plant"], ["city"], list(LEVELS)):
            tables.append(series.rename_axis([None] * len(names)))
        for table, combine in itertools.product(tables, [operator.add, operator.sub, operator.mul, operator.truediv]):
            check(point, combine(ship, table), combine(numbers, spread))
            check(point, combine(table, ship), combine(spread, numbers))


def test_arrays_align_with_each_other(sparse):
    point, ship, numbers = sparse
    for names in SUBSETS:
        series, spread = table_for(point, numbers, names)
        other = point.labelled(series)
        check(point, ship - other, numbers - spread)
        check(point, lf.max(ship, other), np.maximum(numbers, spread))
        check(point, other.reindex(ship.index), 0 * numbers + spread)
        if len(names) < 3:
            check(point, other * numbers, numbers * spread)


def test_tables_align_whichever_way_round_and_blank_cells_are_no_routes(sparse):
    point, ship, numbers = sparse
    series, spread = table_for(point, numbers, list(LEVELS))
    for level in LEVELS:
        frame = series.unstack(level)
        for table in (frame, frame.T, frame.rename_axis(index=[None, None], columns=None)):
            check(point, table * ship, numbers * spread)
            check(point, ship - table, numbers - spread)


def test_matrix_products_sum_over_the_shared_level(sparse):
    point, ship, numbers = sparse
    by_city, totals = ship.sum(by="city"), numbers.groupby("city").sum()
    W = pd.DataFrame(point.numbers((2, 4)), pd.Index(["fuel", "toll"], name="cost"), LEVELS["city"][::-1])
    check(point, W @ by_city, W @ totals)
    check(point, W.dot(by_city), W @ totals)
    check(point, by_city @ W.T, W @ totals)
    expected = numbers.unstack("city", fill_value=0) @ W.T
    check(point, ship @ W.T, expected.stack())
    check(point, W @ ship, expected.stack().reorder_levels([2, 0, 1]))
    check(point, W.loc["fuel"] @ ship, expected["fuel"])
    check(point, W.T.to_dict() @ by_city, (W @ totals).rename_axis(None))
    for price in (W.loc["fuel"], W.loc["fuel"].to_dict()):
        assert point[price @ by_city] == point[by_city @ price] == W.loc["fuel"] @ totals


def test_selection(sparse):
    point, ship, numbers = sparse
    plant, city, week = numbers.index[0]
    assert point[ship[plant, city, week]] == point[ship.sel(week=week, plant=plant, city=city)] == numbers.iloc[0]
    cities = numbers.index.get_level_values("city")
    for array in (ship, ship + 0, point[ship]):
        zero = 0 * ship[plant, city, week]
        check(point, zero + array[plant], numbers.xs(plant))
        check(point, zero + array[:, city], numbers.xs(city, level="city"))
        check(point, zero + array[plant, :, week], numbers.xs((plant, week), level=["plant", "week"]))
        check(point, zero + array.sel(week=week), numbers.xs(week, level="week"))
        check(point, zero + array.sel(city=["Rome", "Oslo"]), numbers[cities.isin(["Rome", "Oslo"])])
        check(point, zero + array[list(numbers.index[:5])], numbers.iloc[:5])
        check(point, zero + array[numbers.index[:5]], numbers.iloc[:5])
        check(point, zero + array[(numbers > 0).iloc[::-1]], numbers[numbers > 0])
        check(point, zero + array[point[ship] > 0], numbers[numbers > 0])


def test_reindex_and_shift(sparse):
    point, ship, numbers = sparse
    whole = lf.product(**LEVELS)
    check(point, ship.reindex(whole, fill=7), numbers.reindex(whole.to_pandas(), fill_value=7))
    check(point, ship.reindex(list(whole)[::2], fill=0), numbers.reindex(whole.to_pandas()[::2], fill_value=0))
    for steps in (1, -2):
        earlier = [numbers.get((plant, city, week - steps), 9) for plant, city, week in numbers.index]
        check(point, ship.shift(week=steps, fill=9), 0 * numbers + earlier)
    opening, spread = table_for(point, numbers, ["plant"])
    earlier = np.array([numbers.get((plant, city, week - 1), np.nan) for plant, city, week in numbers.index])
    check(point, ship.shift(week=1, fill=opening), 0 * numbers + np.where(np.isnan(earlier), spread, earlier))
    check(point, lf.concatenate([ship[numbers > 0], ship[numbers < 0]]), numbers)


def test_labels_far_sparser_than_their_product():
    point = Point()
    index = pd.MultiIndex.from_arrays(point.random.integers(10**6, size=(8, 400)), names=list("abcdefgh"))
    numbers = pd.Series(point.numbers(400), index)
    x = point.labelled(numbers)
    check(point, x * numbers.iloc[::-1], numbers**2)
    check(point, x.sum(by=["c", "a"]), numbers.groupby(["c", "a"]).sum())
