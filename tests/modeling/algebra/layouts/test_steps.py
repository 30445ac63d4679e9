"""Operations along a level, against pandas on plain numbers: for values, and for expressions at a random point."""

import random
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

import linform as lf

PARIS = ZoneInfo("Europe/Paris")
YEAR = pd.date_range("2025-01-01", "2026-01-01", freq="h", tz=PARIS, inclusive="left", name="time")
ORDERED = {
    "numbers": list(range(-20, 400, 3)),
    "hours": list(YEAR[7100:7240]),
    "datetimes": [each.to_pydatetime() for each in YEAR[7100:7240]],
    "dates": [date(2026, 1, 1) + timedelta(days=day) for day in range(140)],
}


def sparse_table(seed, holes=False):
    """Shuffled rows of several series, which begin and end at different steps. `step` is each one's rank."""
    draw = random.Random(seed)
    times = list(ORDERED.values())[seed % len(ORDERED)]
    rows = [("a", 0, step) for step in range(len(times))]
    for site, unit in draw.sample([(site, unit) for site in "bcd" for unit in range(3)], 4):
        first = draw.randrange(60)
        steps = range(first, first + draw.randint(50, 80))
        rows += [(site, unit, step) for step in steps if not (holes and draw.random() < 0.3)]
    draw.shuffle(rows)
    table = pd.DataFrame(rows, columns=["site", "unit", "step"])
    table["value"] = [draw.uniform(-5, 5) for _ in rows]
    return table, [(site, times[step], unit) for site, unit, step in rows]


def results(labels, numbers, operation, names=("site", "time", "unit")):
    """The operation on values; and on variables and on expressions, read at a point where they have those values."""
    m = lf.Model()
    x, y = m.variables("x", index=labels, names=names), m.variables("y", index=labels, names=names)
    values = x.index._shaped(np.array(numbers, dtype=float))
    x.lb = x.ub = values
    y.lb = y.ub = (values - 1 + values) / 4
    s = m.solve()
    return operation(values), s[operation(x)], s[operation(4 * y + 1 - x)]


def check(seed, operation, expected, holes=False):
    table, labels = sparse_table(seed, holes)
    wanted = table.sort_values("step").groupby(["site", "unit"]).value.transform(expected).sort_index().dropna()
    for result in results(labels, table.value, operation):
        assert result.names == ("site", "time", "unit")
        assert result.index == [labels[row] for row in wanted.index]
        np.testing.assert_allclose(result.to_numpy(), wanted, atol=1e-9)


@pytest.mark.parametrize("seed", range(4))
def test_roll_shift_diff_and_cumsum(seed):
    count = [1, -1, 7, -200][seed]
    check(seed, lambda x: x.roll(time=count), lambda series: np.roll(series, count))
    check(seed, lambda x: x.shift(time=count, fill=5), lambda series: series.shift(count, fill_value=5))
    check(seed, lambda x: x.diff("time"), lambda series: series.diff())
    check(seed, lambda x: x.cumsum("time"), lambda series: series.cumsum(), holes=True)


@pytest.mark.parametrize("seed", range(4))
def test_shift_fills_a_hole(seed):
    table, labels = sparse_table(seed, holes=True)
    known = {(row.site, row.unit, row.step): row.value for row in table.itertuples()}
    for count in (2, -3):
        wanted = [known.get((site, unit, step - count), 9) for site, unit, step in known]
        for result in results(labels, table.value, lambda x, count=count: x.shift(time=count, fill=9)):
            np.testing.assert_allclose(result.to_numpy(), wanted, atol=1e-9)


@pytest.mark.parametrize("edge", ["whole", "cut", "wrap"])
@pytest.mark.parametrize(("seed", "size"), list(enumerate([1, 3, 24, 33, 47, 48, 50])))
def test_rolling(seed, size, edge):
    how = ["sum", "mean"][seed % 2]

    def expected(series):
        if edge == "wrap":
            return getattr(pd.concat([series, series]).rolling(size), how)().to_numpy()[len(series) :]
        return getattr(series.rolling(size, min_periods=1 if edge == "cut" else size), how)()

    check(seed, lambda x: getattr(x.rolling(time=size, edge=edge), how)(), expected)


@pytest.mark.parametrize("window", ["90min", "5h", "3D", timedelta(hours=100)])
def test_a_window_of_a_duration_counts_time(window):
    generator = np.random.default_rng(0)
    times = YEAR[2000:2400][generator.random(400) < 0.7]
    series = pd.Series(generator.normal(size=len(times)), times)
    for result in results(times, series, lambda x: x.rolling(time=window, edge="cut").mean(), "time"):
        pd.testing.assert_series_equal(result.to_pandas(), series.rolling(window).mean(), check_names=False)


def test_whole_windows_of_a_duration_are_those_of_its_steps():
    values = lf.LabelledValues(pd.Series(np.arange(100.0), YEAR[7100:7200]))
    assert values.rolling("24h").sum().to_dict() == values.rolling(24).sum().to_dict()


RULES = ["h", "2h", "5h", "90min", "D", "3D", "W", "2W", "W-WED", "MS", "2MS", "ME", "2ME", "QS", "QE", "YS", "YE"]


@pytest.mark.parametrize(("seed", "rule"), list(enumerate(RULES)))
def test_resample(seed, rule):
    generator = np.random.default_rng(seed)
    for zone in (None, "Europe/Paris", "Asia/Kolkata", "America/New_York"):
        times = pd.date_range("2025-02-12 05:00", periods=2000, freq="290min", tz=zone, name="time")
        times = times[np.sort(generator.choice(len(times), 150, replace=False))]
        series = pd.Series(generator.normal(size=len(times)), times)
        how = generator.choice(["sum", "mean", "max", "min"])
        wanted = series.resample(rule).agg(how)[series.resample(rule).count() > 0]
        index = times if seed % 2 else [each.to_pydatetime() for each in times]
        for result in results(index, series, lambda x, how=how: getattr(x.resample(time=rule), how)(), "time"):
            assert result.index == list(wanted.index)
            np.testing.assert_allclose(result.to_numpy(), wanted, atol=1e-9)


@pytest.mark.parametrize("how", ["sum", "mean", "max", "min"])
def test_groups_within_other_levels(how):
    table, labels = sparse_table(1, holes=True)
    table["time"] = [time for _, time, _ in labels]
    region = {"a": "north", "b": "south", "c": "north", "d": "south", "unused": "east"}
    cases = [(lambda x: x.resample(time="D"), [table.site, table.time.dt.normalize(), table.unit])]
    cases += [
        (lambda x: x.groupby(time=lambda time: time.hour, unit=bool), [table.site, table.time.dt.hour, table.unit > 0])
    ]
    for given in (region, pd.Series(region), region.get):
        cases += [(lambda x, given=given: x.groupby(site=given), [table.site.map(region), table.time, table.unit])]
    for grouping, keys in cases:
        wanted = table.value.groupby(keys, sort=False).agg(how)
        for result in results(labels, table.value, lambda x, grouping=grouping: getattr(grouping(x), how)()):
            assert result.names == ("site", "time", "unit")
            assert result.index == list(wanted.index)
            np.testing.assert_allclose(result.to_numpy(), wanted, atol=1e-9)


@pytest.mark.parametrize("form", ["index", "datetimes", "offsets"])
def test_local_days_have_23_24_or_25_hours(form):
    index = {
        "index": lambda: YEAR,
        "datetimes": lambda: list(YEAR.to_pydatetime()),
        "offsets": lambda: [datetime.fromisoformat(str(each)) for each in YEAR],
    }[form]()
    ones = lf.Model().variables(index=index, names="time", lb=1).lb
    hours = ones.resample(time="D").sum()
    assert hours.index == list(pd.date_range("2025-01-01", periods=365, tz=PARIS))
    assert {str(day.date()): count for day, count in hours.items() if count != 24} == {
        "2025-03-30": 23,
        "2025-10-26": 25,
    }
    assert set(ones.resample(time="D").mean().values()) == {1}
    assert len(ones.sel(time="2025-10-26")) == len(ones.sel(time=date(2025, 10, 26))) == 25


def test_a_day_whose_midnight_is_skipped_or_repeated():
    for zone, first in (("America/Santiago", "2025-09-06"), ("America/Havana", "2025-11-01")):
        series = pd.Series(1.0, pd.date_range(first, periods=70, freq="h", tz=zone))
        days = series.index.to_series().groupby(series.index.date)
        assert lf.LabelledValues(series).resample("D").sum().to_dict() == dict(
            zip(days.min(), days.size(), strict=True)
        )


@pytest.mark.parametrize(
    "choice",
    [
        "2025",
        "2025-03",
        "2025-10-26",
        slice("2025-03", "2025-04-02"),
        slice(None, "2025-01-02 05:00"),
        slice("2025-12-30 07", None),
        slice(YEAR[7152], YEAR[7153]),
        slice(YEAR[5] + timedelta(minutes=1), YEAR[30]),
        slice("2030", "2031"),
    ],
    ids=str,
)
def test_sel_on_times(choice):
    series = pd.Series(np.arange(8760.0), YEAR)
    pd.testing.assert_series_equal(
        lf.LabelledValues(series).sel(time=choice).to_pandas(), series.loc[choice], check_freq=False
    )


def test_sel_on_other_levels():
    m = lf.Model()
    x = m.variables("x", index=lf.product(month=["Jan", "Feb", "Mar"], week=[5, 1, 9, 3]))
    assert x.sel(month=slice("Feb", None), week=slice(2, 5)).index == [("Feb", 5), ("Feb", 3), ("Mar", 5), ("Mar", 3)]
    y = m.variables("y", index=lf.product(site=["a"], time=YEAR))
    assert y.sel(time="2025-01-01 03:00").names == ("site",)
    assert y.sel(site="a", time="2025-10-26 02:00+01:00").name == "y[a,2025-10-26 02:00:00+01:00]"
    assert len(y.sel(time=["2025-02", YEAR[0]])) == 28 * 24 + 1


def test_the_ends_of_a_horizon():
    m = lf.Model()
    x = m.variables("x", index=lf.product(site=["A", "B"], time=[1, 2]))
    assert x.roll(time=1)["B", 1].name == "x[B,2]"
    y = m.variables("y", index=range(1, 5), names="time")
    assert [repr(each) for each in y.rolling(time=3).sum()] == ["y[1] + y[2] + y[3]", "y[2] + y[3] + y[4]"]
    assert [repr(each) for each in (y + 2).shift(time=1, fill=5)] == ["5", "y[1] + 2", "y[2] + 2", "y[3] + 2"]
    with pytest.warns(lf.LinformWarning, match="too short for any whole window"):
        assert len(y.rolling(time=5).sum()) == 0


@pytest.mark.parametrize("use", ["x.shift(time=1, fill=100)", "x.diff('time')", "x.rolling(time=3)"])
def test_a_level_within_another_warns(use):
    x = lf.Model().variables("x", index=[(each.date(), each) for each in YEAR[:72]], names=("day", "time"))
    with pytest.warns(lf.LinformWarning, match=r"belongs to one 'day'.*sum\(by=\['time'\]\)"):
        eval(use)
    assert len(x.sum(by=["time"]).diff()) == 71


@pytest.mark.filterwarnings("error")
def test_a_window_over_uneven_steps_warns():
    for frequency in ("h", "D", "B", "W", "MS", "ME", "QS"):
        times = pd.date_range("2025-03-29", periods=30, freq=frequency, tz=PARIS)
        assert len(lf.LabelledValues(pd.Series(1, times)).rolling(3).sum()) == 28
    with pytest.warns(lf.LinformWarning, match=r"from 2025-01-01 03:00:00\+01:00 to 2025-01-01 05:00"):
        lf.LabelledValues(pd.Series(1, YEAR[:9].delete(4))).rolling(3)


def test_a_blank_or_a_huge_number_stays_in_its_own_windows():
    series = pd.Series(np.ones(400))
    series[100], series[200] = np.nan, 1e30
    sums = lf.LabelledValues(series).rolling(50).sum().to_pandas()
    assert (sums.drop([*range(100, 150), *range(200, 250)]) == 50).all()


def test_no_labels():
    x = lf.Model().variables("x", index=lf.product(site=["a"], time=YEAR[:5])).sel(time=slice("2030", None))
    for each in (x, x.lb):
        along = [each.roll(time=1), each.shift(time=1), each.diff("time"), each.cumsum("time")]
        grouped = [each.rolling(time=2).mean(), each.resample(time="D").sum(), each.groupby(site={}).sum()]
        assert [len(result) for result in [*along, *grouped, each.sel(time=slice("2031", None))]] == [0] * 8


MISTAKES = {
    "holed.roll(time=1)": r"no element for \('b', 2\).*reindex",
    "holed.diff('time')": r"no element for \('b', 2\)",
    "holed.rolling(time=2)": r"no element for \('b', 2\)",
    "x.rolling(time=4, edge='wrap')": "count some twice",
    "x.rolling(time=2, edge='fill')": '"cut" or "wrap"',
    "x.rolling(time=0)": "positive whole number",
    "x.rolling(time=2.0)": "positive whole number",
    "x.rolling(time='2h')": "needs dates or times",
    "x.rolling(2)": "needs a level's name",
    "x.rolling(time=2, site=2)": "one level",
    "x.rolling(time=2, min_periods=1)": 'edge="cut"',
    "x.rolling(time=2).max()": r"only \.sum",
    "x.rolling(time=2) <= 1": r"waiting for \.sum",
    "x.groupby(site=len) == 1": r"waiting for \.sum",
    "x.groupby('site')": r"sum\(by='site'\)",
    "x.diff('time') <= x": r"longer\[shorter.index\]",
    "x.cumsum()": "Name it",
    "x.diff('hour')": "no level 'hour'",
    "x.roll(time=0.5)": "whole numbers",
    "x.resample(time='D')": "needs dates or times",
    "y.resample(time='M')": '"MS"',
    "y.sel(time='2024')": "run from 2025-01-01",
    "y.sel(time='2025-13')": "is no date",
    "y.sel(time='01/02/2025')": "is no date",
    "y.sel(time='2025-10-26 02:00')": "twice",
    "y.sel(time=slice(0, 24))": "cannot be compared",
    "y['2025-01']": r"\.sel\(time='2025-01'\)",
    "x.sel(time=slice(3, 1))": "backwards",
    "x.sel(time=slice(1, 3, 2))": "no step",
    "x.sel(time=slice('a', None))": "cannot be compared",
    "x.sel(site=slice('a', 'z'))": "no label 'z'",
    "x.groupby(site={'a': 1})": "no group for 'b'",
    "x.groupby(site={'a': 1}.get)": "blank .* for 'b'",
    "x.groupby(site=pd.Series(['n', 's']))": "set_index",
    "x.groupby(site=pd.Series([1, 2, 3], list('aab')))": "duplicate",
    "x.groupby(site=['n', 's'])": "a dict, a Series or a function",
    "x.rename({'a': 'A'})": "groupby",
    "x.rename(time=str)": r"groupby\(time=",
    "x.sum(by=pd.Series({'a': 1, 'b': 1}))": "groupby",
    "x.lb.mean(by=len)": "groupby",
    "f['s', :].sum() - f[:, 's'].sum()": r"reindex\(labels, fill=0\)",
}


@pytest.mark.parametrize(("mistake", "message"), MISTAKES.items())
def test_mistakes(mistake, message):
    m = lf.Model()
    x = m.variables("x", index=lf.product(site=["a", "b"], time=[1, 2, 3]))
    names = {"x": x, "holed": x[[label for label in x.index if label != ("b", 2)]], "pd": pd}
    names |= {"y": m.variables("y", index=YEAR), "f": m.variables("f", index=[("s", "a"), ("a", "t")])}
    with pytest.raises(lf.LinformError, match=message):
        eval(mistake, names)
