"""Times match by instant, whatever their type, and an aware one never matches a naive one."""

import pickle
from datetime import UTC, date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

import linform as lf

PARIS = ZoneInfo("Europe/Paris")
IN_UTC = [datetime(2025, 10, 25, 23, tzinfo=UTC) + timedelta(hours=hour) for hour in range(4)]
# The second and the third both read 02:00.
LOCAL = [each.astimezone(PARIS) for each in IN_UTC]
AWARE = {
    "datetime": LOCAL,
    "UTC": IN_UTC,
    "offsets": [each.astimezone(timezone(each.utcoffset())) for each in LOCAL],
    "Timestamp": list(pd.DatetimeIndex(LOCAL)),
    "index": pd.DatetimeIndex(LOCAL),
    "index in ns": pd.DatetimeIndex(IN_UTC).as_unit("ns").tz_convert("Asia/Kolkata"),
    "index of objects": pd.Index(LOCAL, dtype=object),
}
DAYS = [datetime(2026, 1, day) for day in range(1, 5)]
NAIVE = {
    "datetime": DAYS,
    "date": [each.date() for each in DAYS],
    "index": pd.DatetimeIndex(DAYS).as_unit("s"),
    **{unit: np.array(DAYS, dtype=f"M8[{unit}]") for unit in ("D", "ns")},
    "scalars": list(np.array(DAYS, dtype="M8[m]")),
}
PAIRS = [
    pytest.param(kinds[own], kinds[other], id=f"{own}-{other}")
    for kinds in (AWARE, NAIVE)
    for own in kinds
    for other in kinds
]


@pytest.mark.parametrize("index", AWARE.values(), ids=AWARE)
def test_the_repeated_hour_has_two_variables(index):
    m = lf.Model()
    x = m.variables("x", index=index, lb=0)
    for least, hour in enumerate(LOCAL, 1):
        m.add(x[hour] >= least)
    m.minimize(x.sum())
    s = m.solve()
    assert s.objective == 10
    assert len({each.name for each in x}) == 4
    assert [s[each.name] for each in x] == [1, 2, 3, 4]
    for values in (s[x], pickle.loads(pickle.dumps(s[x]))):
        assert [values[hour] for hour in LOCAL] == list(values.to_dict().values()) == [1, 2, 3, 4]
        assert [pd.Timestamp(each).value for each in values.to_pandas().index] == [
            each.value for each in AWARE["index"]
        ]


def test_a_plain_dict_of_results_finds_each_of_the_two():
    values = lf.LabelledValues(dict(zip(IN_UTC, [1, 2, 3, 4], strict=True))).reindex(LOCAL)
    assert [dict(values)[hour] for hour in LOCAL] == [1, 2, 3, 4]


@pytest.mark.parametrize(("own", "other"), PAIRS)
def test_every_type_matches_every_other(own, other):
    m = lf.Model()
    x = m.variables("x", index=own, names="time")
    y = m.variables("y", index=[(site, time) for site in "ab" for time in own], names=("site", "time"))
    z = m.variables("z", index=[(site, time) for site in "ab" for time in own], names="pair")
    names = [each.name for each in x]
    for _ in range(2):
        assert [x[time].name for time in other] == [x.sel(time=time).name for time in other] == names
        assert [y["b", time].name for time in other] == [each.name for each in y["b", :]]
        assert [z["b", time].name for time in other] == [each.name for each in z][4:]
    assert x.index == list(other)
    assert [each.name for each in x.reindex(other[::-1])] == [each.name for each in x[list(other)[::-1]]] == names[::-1]
    x.lb = pd.Series([4, 3, 2, 1], other[::-1])
    y.lb = x.lb
    assert list(y.lb.values()) == [1, 2, 3, 4] * 2
    assert repr((x.reindex(other[1:2]) + x.reindex(own[1:2])).sum()) == f"2 {names[1]}"
    with pytest.raises(KeyError, match="do not match"):
        x.reindex(own[1:2]) + x.reindex(other[2:3])


@pytest.mark.parametrize("hours", [LOCAL, AWARE["index"]])
@pytest.mark.parametrize(
    "use",
    [
        "x[naive[0]]",
        "x[naive]",
        "y['a', naive[0]]",
        "x.sel(time=naive[0])",
        "x.sel(time=slice(naive[0], None))",
        "x * dict.fromkeys(naive, 1)",
        "y * dict.fromkeys(naive, 1)",
        "y * pd.Series(1, pd.Index(naive, name='hour'))",
        "x.reindex(naive, fill=0)",
        "x.groupby(time=dict.fromkeys(naive, 1))",
        "x.resample(time='D').sum() <= {date(2025, 10, 26): 1}",
        "m.variables(index=naive) + x",
        "m.variables(index=[*naive, *hours], names='time').shift(time=1, fill=0)",
    ],
)
def test_aware_never_matches_naive(use, hours):
    m = lf.Model()
    x = m.variables("x", index=hours, names="time")
    y = m.variables("y", index=lf.product(site="a b".split(), time=hours))
    naive = [each.replace(tzinfo=None) for each in IN_UTC]
    with pytest.raises(lf.LinformError, match="aware time never matches a naive"):
        eval(use, {"m": m, "x": x, "y": y, "naive": naive, "hours": hours, "pd": pd, "date": date})


def test_one_instant_twice_is_a_duplicate():
    # 02:00 does not exist on this day, so it stands for 03:00.
    hours = [datetime(2025, 3, 30, hour, tzinfo=PARIS) for hour in range(5)]
    for index in (hours, dict.fromkeys(hours), [LOCAL[2], IN_UTC[2]]):
        with pytest.raises(ValueError, match="duplicate labels"):
            lf.Model().variables(index=index)
    with pytest.raises(ValueError, match="duplicate labels"):
        lf.LabelledValues({LOCAL[2]: 1, IN_UTC[2]: 2})


def test_nanoseconds_tell_times_apart():
    times = np.datetime64("2026-01-01", "ns") + np.arange(3)
    for index in (times, pd.DatetimeIndex(times)):
        x = lf.Model().variables("x", index=index)
        assert [x[time].name for time in times] == [x[pd.Timestamp(time)].name for time in times] == [v.name for v in x]
        assert len(set(x)) == 3
    aware = pd.DatetimeIndex(times).tz_localize(PARIS)
    assert list(lf.LabelledValues(pd.Series([1, 2, 3], aware)).reindex(aware.tz_convert("UTC")).values()) == [1, 2, 3]


def test_a_period_matches_only_periods():
    months = pd.period_range("2026-01", periods=4, freq="M", name="month")
    values = lf.LabelledValues(pd.Series([1, 2, 3, 4], months))
    assert values[months[1]] == values.cumsum().diff()[months[1]] == 2
    assert values.sel(month=slice("2026-02", "2026-03")).sum() == 5
    with pytest.raises(KeyError, match="A period is no instant"):
        values.reindex(months.to_timestamp(), fill=0)


def test_blank_times_and_numbers_for_times_are_refused():
    for index in (np.array(["2026-01-01", "NaT"], "M8[D]"), pd.DatetimeIndex(["2026-01-01", None]), [DAYS[0], pd.NaT]):
        with pytest.raises(ValueError, match="blank label"):
            lf.Model().variables(index=index)
    with pytest.raises(KeyError, match="Convert the labels to one type"):
        lf.Model().variables(index=DAYS).reindex(NAIVE["ns"].astype(int), fill=0)
