"""polars, Arrow, xarray and long pandas frames, against pandas Series of the same data and against plain arithmetic."""

import copy
import datetime
import decimal
import itertools
import operator
import pickle
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import linform as lf

pd, pl, pa, xr = map(pytest.importorskip, ("pandas", "polars", "pyarrow", "xarray"))

# Two of these read 02:00 in Paris.
HOURS = pd.date_range("2025-10-25 23:00", periods=4, freq="h", tz="UTC").tz_convert("Europe/Paris")
LEVELS = {
    "plant": ["Gouda", "Arnhem", "é"],
    "week": [3, 0, 1, 2],
    "day": [datetime.date(2026, 1, day) for day in (9, 2, 30)],
    "hour": list(HOURS),
}
LONG = {
    "polars": pl.from_pandas,
    "lazy": lambda frame: pl.from_pandas(frame).lazy(),
    "arrow": lambda frame: pa.concat_tables([arrow(frame)[:1], arrow(frame)[1:]]),
    "batch": lambda frame: pa.RecordBatch.from_pandas(frame, preserve_index=False),
    "pandas": lambda frame: frame,
}
every_long = pytest.mark.parametrize("long", LONG.values(), ids=LONG)


def arrow(frame):
    return pa.Table.from_pandas(frame, preserve_index=False)


def data_array(frame):
    return frame.set_index(list(frame.columns.drop("v")))["v"].to_xarray()


def array(index, names=None):
    return lf.Model().variables("x", index=index, names=names)


def algebra(result):
    return (list(result.index), result.names, list(map(repr, result))) if hasattr(result, "names") else repr(result)


def random_frame(random):
    names = list(random.permutation(list(LEVELS))[: random.integers(1, 4)].tolist())
    frame = pd.DataFrame(itertools.product(*(LEVELS[name] for name in names)), columns=names)
    return frame.sample(frac=0.7, random_state=random).reset_index(drop=True)


@pytest.mark.parametrize("convert", [*LONG.values(), data_array], ids=[*LONG, "xarray"])
@pytest.mark.parametrize("seed", range(3, 8))
def test_every_use_matches_a_series(convert, seed):
    random = np.random.default_rng(seed)
    keys = random_frame(random)
    m = lf.Model()
    x = m.variables("x", index=keys)
    levels = random.permutation(keys.columns)[: random.integers(1, keys.shape[1] + 1)].tolist()
    frame = keys[levels].drop_duplicates().sample(frac=1, random_state=random)
    frame.insert(int(random.integers(len(levels) + 1)), "v", random.integers(1, 99, len(frame)) / 4)
    series, table = frame.set_index(levels)["v"], convert(frame)
    expected = keys.merge(frame, how="left")["v"].tolist()
    for use in (operator.mul, operator.sub, operator.truediv, operator.le, operator.eq, lf.max):
        assert algebra(use(x, table)) == algebra(use(x, series))
    assert algebra(lf.between(table, x, 99)) == algebra(lf.between(series, x, 99))
    if convert is not data_array or not table.isnull().any():
        assert algebra(x @ table) == algebra(x @ series)
    assert list(m.variables(index=keys, lb=table).lb.values()) == expected
    x.ub = table
    row = m.add(x >= 0)
    row.rhs = table
    assert list(x.ub.values()) == list(row.rhs.values()) == expected
    assert list((x.ub * table).values()) == [number**2 for number in expected]
    assert x._aligned(table, "The start").tolist() == expected
    if convert is not data_array:
        assert algebra(array(convert(keys))) == algebra(x)
        assert algebra(x.reindex(convert(keys[::-1]))) == algebra(x.reindex(keys[::-1]))
        assert lf.LabelledValues(table, names=levels) == lf.LabelledValues(series)


@pytest.mark.parametrize("seed", range(8))
def test_results_come_back_as_they_went_in(seed):
    random = np.random.default_rng(seed)
    keys = random_frame(random)
    table = pl.from_pandas(keys)
    least = table.with_columns(x=random.random(len(table)))
    m = lf.Model()
    x = m.variables("x", index=table, lb=least)
    m.minimize(x.sum())
    s = m.solve(start={x: least})
    assert s[x].to_polars().schema == least.schema and s[x].to_polars().equals(least)
    dense = s[x].to_xarray()
    assert (dense.name, dense.dims, int(dense.count())) == ("x", x.names, len(x))
    assert [dense.sel(row).item() for row in keys.to_dict("records")] == least["x"].to_list()
    assert (s[x] - dense).max() == 0


@pytest.mark.parametrize(
    "keys",
    [
        pl.Series("k", ["b", "a"], dtype=pl.Categorical),
        pl.Series("k", ["b", "a"], dtype=pl.Enum(["z", "a", "b"])),
        pl.Series("k", [2, 1], dtype=pl.UInt8),
        pl.Series("k", HOURS[1:3]).dt.cast_time_unit("ns"),
    ],
)
def test_results_have_the_types_of_their_table(keys):
    table = pl.DataFrame({"k": keys, "value": [1.0, 2]})
    values = lf.LabelledValues(table, names="k")
    for result, rows in ((values, table), (values[values > 1], table[1:])):
        assert (result.to_polars().schema, result.to_polars().rows()) == (rows.schema, rows.rows())


def test_results_without_names_or_with_odd_labels():
    values = lf.LabelledValues({(1, "a"): 2, (2.5, 3): 4})
    assert values.to_polars().to_dict(as_series=False) == {"level_0": [1, 2.5], "level_1": ["a", 3], "value": [2, 4]}
    assert values.to_xarray().dims == ("dim_0", "dim_1")
    assert lf.LabelledValues({"a": 1}, names="value").to_polars().columns == ["value", "value_"]
    assert lf.LabelledValues({(1, 2): 3}, names="arc").to_polars().rows() == [((1, 2), 3)]
    assert lf.LabelledValues({}).to_polars().shape == (0, 2)


@every_long
@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"food": ["a", "a", "b"], "cost": [1, 2, None]}, "duplicate labels: 'a'"),
        ({"food": ["a", "b"], "cost": [1, None]}, "NaN at 'b'"),
        ({"food": ["a", "b"], "cost": [None, None]}, "NaN at 'a', 'b'"),
        ({"food": ["a", "b"], "cost": [True, None]}, "NaN at 'b'"),
        ({"food": ["a", None, "b"], "cost": [1, 2, 3]}, "blank label .* row 1"),
        ({"food": ["a"], "cost": [1]}, "missing from the Table: 'b'"),
        ({"food": ["a", "b", "c"], "cost": [1, 2, 3]}, "missing from x: 'c'"),
        ({"food": ["a", "b"], "cost": ["1", "n/a"]}, "'n/a' at 'b'"),
        ({"food": ["a", "b"], "cost": [1, 2], "mass": [3, 4]}, r"table\[\['food', name\]\]"),
        ({"food": ["a", "a", "b"], "note": ["p", "q", "r"], "cost": [1, 2, 3]}, "just one must be left"),
        ({"food": ["a", "b"]}, "none is left"),
    ],
)
def test_bad_data_is_named(long, columns, words):
    x, table = array(["a", "b"], "food"), long(pd.DataFrame(columns))
    if long is LONG["pandas"]:
        # In pandas the null is NaN. None means "no bound", as it does in a Series or a dict.
        table = table.where(table.notna(), np.nan)
    for use in (operator.mul, operator.le, lambda x, table: setattr(x, "ub", table)):
        with pytest.raises(lf.LinformError, match=words):
            use(x, table)


@every_long
def test_levels_without_names_take_text_but_never_numbers(long):
    if long is not LONG["pandas"]:
        assert repr(array(["a", "b"]) @ long(pd.DataFrame({"n": [1, 2], "f": ["b", "a"]}))) == "2 x[a] + x[b]"
    with pytest.raises(lf.LinformError):
        array([1, 2]) * long(pd.DataFrame({"week": [1, 2], "cost": [1.5, 2]}))


@pytest.mark.parametrize("convert", [*LONG.values(), data_array], ids=[*LONG, "xarray"])
def test_products_keep_the_other_levels_of_both(convert):
    wide = pd.DataFrame([[1.0, 2], [3, 4], [5, 0]], pd.Index(["p", "q", "r"], name="n"), pd.Index(["a", "b"], name="f"))
    table = convert(wide.stack().reset_index(name="v"))
    for x in (array(["b", "a"], "f"), array([("b", 1), ("a", 1), ("a", 2)], ("f", "week"))):
        assert algebra(x @ table) == algebra(x @ wide.T)


@every_long
def test_masks_kinds_fills_and_groups(long):
    x = array(["a", "b", "c"], "food")

    def by_food(*entries):
        return long(pd.DataFrame({"food": ["c", "b", "a"], "entry": entries}))

    assert list(x[by_food(True, True, False)].index) == ["b", "c"]
    assert algebra(np.where(by_food(True, True, False), x, 0))[2] == ["0", "x[b]", "x[c]"]
    x.kind = by_food("binary", "integer", "continuous")
    assert list(x.kind.values()) == ["continuous", "integer", "binary"]
    assert repr(x[["a"]].reindex(["a", "c"], fill=long(pd.DataFrame({"food": ["c"], "v": [7]})))["c"]) == "7"
    assert algebra(x.groupby(food=by_food("p", "q", "p")).sum()) == (["p", "q"], ("food",), ["x[a] + x[c]", "x[b]"])
    with pytest.raises(lf.LinformError, match="'b'"):
        x.groupby(food=by_food("p", None, "p"))


def test_columns_are_labels_as_an_index_and_go_by_position_as_data():
    X = lf.Model().variables("X", 2)
    assert array(pl.Series("week", [3, 1])).names == ("week",)
    for column in (pl.Series, pa.array, lambda entries: pa.chunked_array([entries[:1], entries[1:]])):
        assert list(array(column([3, 1])).index) == [3, 1]
        assert list(array([1, 2, 3], "t").sel(t=column([3, 1])).index) == [1, 3]
        assert list(array([1, 2, 3])[column([3, 1])].index) == [3, 1]
        assert repr(X @ column([3, 1])) == "3 X[0] + X[1]"
        with pytest.raises(ValueError, match=r"NaN at \[1\]"):
            X.ub = column([3, None])
        with pytest.raises(ValueError, match="duplicate labels: 3"):
            array(column([3, 3]))
        with pytest.raises(TypeError, match="has no labels"):
            array(["a", "b"]) * column([3, 1])
        with pytest.raises(TypeError, match="has no labels"):
            array(["a", "b"], "food").groupby(food=column([3, 1]))
    routes = pl.DataFrame({"plant": ["a"], "city": ["b"], "cost": [1.5]})
    assert list(array(routes, ("city", "plant")).index) == [("b", "a")]
    with pytest.raises(TypeError, match=r"table\[\['plant', 'city'\]\]"):
        array(routes)
    with pytest.raises(ValueError, match="to_numpy"):
        X * pl.DataFrame({"a": [1, 2], "b": [3, 4]})


def test_categories_and_decimals_keep_their_meaning():
    x = array(["a", "b"], "food")
    numbers = [decimal.Decimal("1234567.123456789012345"), decimal.Decimal("0.300000000000000")]
    chunks = [pa.array([label]).dictionary_encode() for label in "ba"]
    for table in (
        pl.DataFrame({"food": pl.Series(["b", "a"], dtype=pl.Categorical), "v": numbers}),
        pl.DataFrame({"food": pl.Series(["b", "a"], dtype=pl.Enum(["z", "a", "b"])), "v": numbers}),
        pa.table({"food": pa.chunked_array(chunks), "v": numbers}),
        pd.DataFrame({"food": pd.Categorical(["b", "a"], ["z", "a", "b"]), "v": numbers}),
    ):
        x.ub = table
        assert x.ub == {"a": 0.3, "b": float(numbers[0])}


@pytest.mark.parametrize("convert", [*LONG.values(), data_array], ids=[*LONG, "xarray"])
def test_times_match_by_instant_and_aware_never_matches_naive(convert):
    x = array(list(HOURS.to_pydatetime()), "hour")
    for zone in ("Europe/Paris", "UTC", "Asia/Kolkata"):
        x.ub = convert(pd.DataFrame({"hour": HOURS.tz_convert(zone), "v": [1, 2, 3, 4]})[::-1])
        assert list(x.ub.values()) == [1, 2, 3, 4]
    with pytest.raises(lf.LinformError):
        x * convert(pd.DataFrame({"hour": HOURS.tz_convert(None), "v": [1, 2, 3, 4]}))


def test_a_fixed_offset_in_arrow():
    hours = pa.array(HOURS).cast(pa.timestamp("s", "+05:30"))
    assert array(hours).index[0].isoformat() == "2025-10-26T04:30:00+05:30"


def test_xarray_goes_by_name_and_coordinate():
    x = array([0, 1], "t")
    data = xr.DataArray([1, 5], {"t": [1, 0]})
    assert repr((x * data).sum()) == repr(x @ data) == "5 x[0] + x[1]"
    assert repr((x + data)[0]) == "x[0] + 5"
    assert repr((x * data.sel(t=0))[1]) == "5 x[1]"
    assert algebra(array(data.t)) == algebra(array(data)) == algebra(array([1, 0], "t"))
    square = xr.DataArray([[1, 2], [3, 4]], {"j": [0, 1], "i": [0, 1]})
    y = lf.Model().variables(index=lf.product(i=[0, 1], j=[0, 1]), ub=square)
    assert (y.names, y.ub[0, 1]) == (("i", "j"), 3)
    assert list(array(square).index) == list(y.index)
    X = lf.Model().variables("X", 2)
    assert repr(X @ xr.DataArray([1, 5])) == "X[0] + 5 X[1]"
    for use, words in (
        (lambda: x * data[:1], "missing from the Table: 0"),
        (lambda: x * data.rename(t="u"), "level 'u'"),
        (lambda: x * data.where(data > 1), "NaN at 1"),
        (lambda: x * xr.DataArray([1, 5], {"t": [1, 1]}), "duplicate labels: 1"),
        (lambda: x * data.to_dataset(name="cost"), r"Dataset of \['cost'\]"),
        (lambda: X * data, "has labels"),
    ):
        with pytest.raises(lf.LinformError, match=words):
            use()


def test_a_frame_that_reads_as_a_grid_stays_one():
    frame = pd.DataFrame({"week": [0, 1], "cost": [5, 6], "mass": [7, 8]})
    x = array([0, 1], "week")
    assert repr((x @ frame)["mass"]) == "7 x[0] + 8 x[1]"
    assert repr((x @ frame[["week", "cost"]].set_index("week", drop=False))["cost"]) == "5 x[0] + 6 x[1]"
    assert repr((frame[["week", "cost"]] @ array(["week", "cost"], "week"))[1]) == "x[week] + 6 x[cost]"
    assert repr(frame[["week", "cost"]] @ x) == "5 x[0] + 6 x[1]"
    partly = pd.DataFrame({"city": ["p", "q"], "cost": [1, 2]}, pd.Index(["a", "a"], name="plant"))
    assert repr(array([("a", "q"), ("a", "p")], ("plant", "city")) @ partly) == "2 x[a,q] + x[a,p]"


def test_a_large_table_costs_no_object_a_cell():
    count = 100_000
    rows = np.arange(count)
    table = pl.DataFrame({"a": rows // 250 + 1000, "b": rows % 250, "v": rows}).cast({"b": pl.String})
    for each in (table, table.to_arrow()):
        lf.LabelledValues(each[:9], names=("a", "b"))
        tracemalloc.start()
        lf.LabelledValues(each, names=("a", "b"))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        # A Python string for each row would take this much alone.
        assert peak < 55 * count


@pytest.mark.parametrize("use", [operator.mul, operator.add, operator.sub, operator.truediv, operator.le, operator.eq])
def test_operators_from_the_left_work_or_say_what_to_write(use):
    m = lf.Model()
    x, frame = m.variables("x", index=[0, 1], names="t"), pd.DataFrame({"t": [1, 0], "v": [1.0, 5]})
    for ours in (x, m.variables("X", 2), m.variable("y"), x.ub):
        for data in (pl.from_pandas(frame), pl.Series([1.0, 5]), data_array(frame)):
            with pytest.raises(lf.errors.InvalidTypeError, match=r"x \* data"):
                use(data, ours)
    for data in (frame, arrow(frame), lf.LabelledValues(pl.from_pandas(frame), names="t")):
        assert algebra(use(data, x)) == algebra(use(frame.set_index("t").v, x))


@pytest.mark.parametrize("use", [operator.iadd, operator.imul])
def test_pandas_in_place_says_what_to_write(use):
    x, series = array([0, 1]), pd.Series([1.0, 5])
    for ours in (x, x[0], x.ub):
        with pytest.raises(lf.errors.InvalidTypeError, match=r"a = a \+ x"):
            use(series, ours)
    assert series.tolist() == [1, 5]


def test_numpy_functions_of_a_scalar():
    y = lf.Model().variable("y")
    assert (repr(np.abs(y - 1)), repr(np.negative(y))) == (repr(abs(y - 1)), "-y")
    assert isinstance(np.array([1.0, 2]) * y, lf.ExpressionArray)
    assert isinstance(np.array([1.0, 2]) <= y, lf.ConstraintArray)
    with pytest.raises(TypeError, match=r"lf\.max"):
        np.maximum(y, 0)


def test_objects_of_a_copied_model_lead_with_the_repair():
    m = lf.Model()
    x = m.variable("x", lb=1)
    s = pickle.loads(pickle.dumps(m.solve()))
    with pytest.raises(ValueError, match=r"^Look it up by name, as in s\['x'\].*another process"):
        s[x]
    assert s["x"] == 1
    with pytest.raises(ValueError, match=r"^Use this model's own object.*deepcopy"):
        m.add(copy.deepcopy(x <= 3))
    with pytest.raises(ValueError, match=r"^Look the variables up in one model"):
        x + copy.deepcopy(x)


def test_no_library_is_imported_unasked():
    program = (
        "import sys, polars, linform as lf\n"
        "t = polars.DataFrame({'k': ['a'], 'v': [2]}); m = lf.Model(); x = m.variables(index=t['k'], lb=t)\n"
        "m.minimize(x @ t); assert m.solve()[x].to_polars().rows() == [('a', 2)]\n"
        "assert not {'pandas', 'pyarrow', 'xarray'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
