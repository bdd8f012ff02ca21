"""What `traces` makes of long tables and of lists of cases, and what it refuses."""

import datetime
import decimal
import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import veriltl as tl
from veriltl.numpy import holds, robustness

pytestmark = pytest.mark.filterwarnings("error")

ROWS = {
    "case": ["b", "a", "b", "a", "c", "b"],
    "t": [5, 2, 1, 0, 7, 5],
    "x": [1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
    "act": ["u", "v", "w", "u", "v", "w"],
}
KINDS = {
    "dict": dict,
    "pandas": pd.DataFrame,
    "nullable": lambda rows: pd.DataFrame(rows).convert_dtypes(),
    "arrow-backed": lambda rows: pd.DataFrame(rows).convert_dtypes(dtype_backend="pyarrow"),
    "polars": pl.DataFrame,
    "arrow": pa.table,
    "batch": pa.RecordBatch.from_pydict,
    "records": lambda rows: [
        dict(zip(rows, x, strict=True)) for x in zip(*rows.values(), strict=True)
    ],
    "record array": lambda rows: pd.DataFrame(rows).to_records(index=False),
}
every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)


@every_kind
def test_a_long_table_is_sorted_by_case_and_stably_by_time(kind):
    log = tl.traces(kind(ROWS), by="case", times="t")
    for each in (log, pickle.loads(pickle.dumps(log))):
        assert (each.ids.tolist(), each.lengths.tolist()) == (["a", "b", "c"], [2, 3, 1])
        assert each.times.tolist() == [0, 2, 1, 5, 5, 7]
        assert each["x"].tolist() == [4, 2, 3, 1, 6, 5]
        assert each["act"].tolist() == list("uvwuwv")
        assert each.rows.tolist() == [3, 1, 2, 0, 5, 4]
        assert robustness("F[1,4](x >= 0)", each).tolist() == [2, 6, -np.inf]


@every_kind
def test_a_missing_value_is_a_gap_that_names_its_case(kind):
    gaps = {"ok": [True, None, True, False, True, True], "n": [1, None, 1, 1, 1, 1]}
    gaps |= {"act": ["u", None, "u", "v", "u", "u"]}
    log = tl.traces(kind(ROWS | gaps), by="case", times="t")
    for name, spec in {"ok": "F ok", "n": "G(n >= 1)", "act": "F(act == u)"}.items():
        with pytest.raises(ValueError, match=rf"'{name}' .* step 1 of case 'a' \(time 2\)"):
            holds(spec, log)


@every_kind
def test_dates_with_a_zone_are_elapsed_time(kind):
    summer = pd.to_datetime(["2026-03-29 03:10", "2026-03-29 01:50"]).tz_localize("Europe/Berlin")
    log = tl.traces(kind({"t": list(summer.to_pydatetime()), "x": [1, 0]}), times="t")
    assert log.times[0] == np.datetime64("2026-03-29T00:50")
    assert holds("F[1200s,1200s] x", log).tolist() == [True]


@pytest.mark.parametrize(
    "stamps",
    [
        np.datetime64("2026-01-01T00:00:00", "ns") + np.array([801, 0, 400]),
        [
            "2026-01-01T01:00:00.000000801+01:00",
            "2026-01-01 00:00Z",
            "2026-01-01 00:00:00.0000004Z",
        ],
        pd.to_timedelta([801, 0, 400], "ns"),
        2**62 + np.array([801, 0, 400]),
    ],
)
def test_dates_and_whole_stamps_are_exact(stamps):
    unit = "ns" if np.asarray(stamps).dtype.kind == "i" else None
    log = tl.traces({"x": [2, 0, 0]}, times=stamps, time_unit=unit)
    assert not holds("F[0,800ns](x >= 1)", log)
    assert holds("F[0,801ns](x >= 1)", log)


@pytest.mark.parametrize(
    "stamps",
    [
        pd.period_range("2026-01", periods=2, freq="M"),
        np.array(["2026-01", "2026-02"], "M8[M]"),
        [datetime.date(2026, 1, 1), datetime.date(2026, 2, 1)],
        pl.Series([datetime.date(2026, 1, 1), datetime.date(2026, 2, 1)]),
        ["2026-01-01", "2026-02-01"],
    ],
)
def test_days_and_months(stamps):
    assert holds("F[31d,31d] x", tl.traces({"x": [0, 1]}, times=stamps))


def test_the_index_gives_cases_and_dates():
    table = pd.DataFrame(ROWS).assign(t=lambda x: pd.to_datetime(x.t, unit="s"))
    expected = tl.traces(table, by="case", times="t")
    levels = table.set_index(["case", "t"])
    for log in (
        tl.traces(levels, by="case", times="t"),
        tl.traces(levels.rename_axis([None, None]), by=0),
        tl.traces(table.set_index("t"), by=table["case"].to_numpy()),
        tl.traces(table.set_index("t").groupby("case")),
        tl.traces({"x": levels["x"]}, by="case"),
    ):
        assert log.ids.tolist() == expected.ids.tolist()
        assert (log["x"] == expected["x"]).all() and (log.times == expected.times).all()


def test_several_columns_tell_cases_apart_and_unused_categories_are_no_cases():
    table = pd.DataFrame(ROWS).astype({"case": pd.CategoricalDtype(list("zcba"))})
    assert tl.traces(table, by="case", times="t").ids.tolist() == ["a", "b", "c"]
    log = tl.traces(table, by=["case", "act"], times="t")
    assert log.ids.tolist() == [("a", "u"), ("a", "v"), ("b", "u"), ("b", "w"), ("c", "v")]
    assert log.select(("b", "w"))["x"].tolist() == [3, 6]


def test_a_list_may_mix_kinds_and_hold_single_values_and_empty_cases():
    cases = [
        {"x": [1, 5], "top": 4, "kind": "van"},
        pl.DataFrame({"x": [2.5], "top": [3], "kind": ["car"]}),
        {"x": []},
        pd.DataFrame({"x": [0, 1, 9], "top": 10, "kind": "van"}),
    ]
    log = tl.traces(cases)
    assert (log.ids.tolist(), log.lengths.tolist()) == ([0, 1, 2, 3], [2, 1, 0, 3])
    assert robustness("G(kind == van -> x <= top)", log).tolist() == [-1, np.inf, -np.inf, 1]


def test_float32_stamps_beside_wider_ones_keep_their_meaning():
    narrow = {"t": np.float32([0, 0.1, 0.2, 0.3]), "x": [0, 0, 0, 1]}
    log = tl.traces([narrow, {"t": [0.0, 1.0], "x": [0, 1]}], times="t")
    assert holds("F[0,0.3] x", log).tolist() == [True, False]


def test_cases_of_different_precisions():
    narrow = {"x": np.float32([0.8])}
    assert holds("G(x <= 0.8)", tl.traces([narrow, {"x": [0, 0]}])).all()
    with pytest.warns(UserWarning, match="float32 in one case and float64 in another"):
        holds("G(x <= 0.8)", tl.traces([narrow, {"x": [0.5]}]))
    with pytest.raises(ValueError, match="pass a list of dicts"):
        holds("G x", tl.traces({"x": [np.ones(3), np.ones(1)]}))


def test_columns_that_are_not_read_may_hold_anything():
    table = pd.DataFrame({"x": [1, 2], "notes": [{"a": 1}, object()], 7: [0, 0]})
    table = pd.concat([table, pd.DataFrame([[1, 2], [3, 4]], columns=["y", "y"])], axis=1)
    assert holds("G(x >= 1)", tl.traces(table))
    with pytest.raises(TypeError, match="'notes' must hold real numbers"):
        holds("G notes", tl.traces(table))
    with pytest.raises(ValueError, match="more than one column called 'y'"):
        holds("G y", tl.traces(table))


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame, pa.table])
def test_decimals_and_lists_in_cells(kind):
    table = kind({"p": [[3.0, 4.0], [0.0, 1.0]], "cost": [decimal.Decimal("5.5")] * 2})
    assert robustness("G(norm(p[:]) <= cost)", tl.traces(table)).tolist() == [0.5]


def test_an_empty_table_has_no_cases():
    log = tl.traces(pd.DataFrame(ROWS).iloc[:0], by="case", times="t", dt=1)
    assert holds("G(x >= 1)", log).shape == holds("x >= 1", log, every_step=True).shape == (0,)


def test_a_column_of_time_that_is_left_out_gets_a_warning():
    with pytest.warns(UserWarning, match="not in its order.*times='t'"):
        tl.traces(ROWS, by="case")
    log = tl.traces({"time": [0, 0.5, 3], "x": [1, 1, 0]})
    assert not holds("G x", log) and holds("G[0,1] x", log, dt=1)
    with pytest.warns(UserWarning, match="windows count steps.*times='time'"):
        holds("G[0,1] x", log)


def test_stamps_that_count_days_get_a_warning():
    table = {"t": [46083.25, 46083.5], "x": [0, 1]}
    with pytest.warns(UserWarning, match='no case lasts more than 0.25 s.*time_unit="d"'):
        assert holds("F[0,2h] x", tl.traces(table, times="t"))
    assert not holds("F[0,2h] x", tl.traces(table, times="t", time_unit="d"))


def test_ids_that_differ_by_spaces_get_a_warning():
    with pytest.warns(UserWarning, match="'a ' and 'a' are different cases"):
        tl.traces({"case": ["a", "a "], "x": [1, 2]}, by="case")


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ("log.csv", {}, "not a path"),
        (np.zeros((2, 3)), {}, "Give each signal its name"),
        ([[1, 2], [3]], {}, "case 0 must be a table"),
        ([], {}, "no case"),
        (pl.LazyFrame(ROWS), {}, "collect it"),
        ([ROWS, ROWS], {"by": "case"}, "from one table"),
        (ROWS, {"by": "cases"}, "Did you mean 'case'"),
        (ROWS, {"by": "case", "times": "T"}, "Did you mean 't'"),
        (ROWS, {"times": [1, 2]}, "2 stamps for 6 rows"),
        (ROWS, {"times": "t", "time_unit": "weeks"}, "time_unit must be"),
        (ROWS, {"times": "t", "dt": 0}, "positive"),
        (ROWS | {"case": [*"ab", None, *"abc"]}, {"by": "case"}, "row 2 has no case"),
        (ROWS | {"case": [*"ab", "", *"abc"]}, {"by": "case"}, "row 2 has no case"),
        (ROWS | {"t": [0, None, 1, 2, 3, 4]}, {"by": "case", "times": "t"}, "row 1, of case 'a'"),
        ({"t": ["01/02/2026"]}, {"times": "t"}, "'01/02/2026', which is not a date"),
        ({"t": ["2026-02-30"]}, {"times": "t"}, "does not exist"),
        ({"t": ["2026-02-01 10:00", "2026-02-01 10:00Z"]}, {"times": "t"}, "has a time zone"),
        ({"t": ["2026-02-01"]}, {"times": "t", "time_unit": "h"}, "of plain numbers"),
        ({"t": np.array([2**63 + 5, 0], np.uint64)}, {"times": "t"}, "count from the first"),
        ({"t": [True]}, {"times": "t"}, "must hold numbers"),
        ([{"x": [1]}, {"x": [1, 2], "y": [1]}], {}, "in case 1, 'x' has 2 rows, but 'y' has 1"),
        ([{"t": [1]}, {"t": ["2026-02-01"]}], {"times": "t"}, "cannot be compared"),
        ([{"t": [2**60 + 1]}, {"t": [0.5]}], {"times": "t"}, "would be changed"),
        ({"t": pd.Series([0, 1]), "x": pd.Series([0, 1], [1, 0])}, {"times": "t"}, "different ind"),
        (
            pd.DataFrame(ROWS),
            {"times": pd.DataFrame(ROWS).t.sort_values()},
            "not that of the table",
        ),
        ({"a": {"x": [1]}}, {"times": {"b": [0]}}, "the stamps of each case"),
        (pd.DataFrame(ROWS).set_index(["case", "t"]), {}, "by='case'"),
    ],
)
def test_what_is_refused(data, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        tl.traces(data, **options)


def test_a_log_needs_no_library_of_tables_and_no_torch():
    program = (
        "import sys, veriltl as tl\n"
        f"log = tl.traces({ROWS}, by='case', times='t')\n"
        "assert tl.numpy.holds('F(act == v)', log).sum() == 2\n"
        "assert not {'pandas', 'polars', 'pyarrow', 'torch', 'jax'} & {*sys.modules}"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
