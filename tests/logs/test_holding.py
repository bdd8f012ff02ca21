"""Signals at different rates, and logs of changes on an even clock."""

import datetime
import warnings

import numpy as np
import pandas as pd
import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st

import veriltl as tl
from veriltl.numpy import holds

pytestmark = pytest.mark.filterwarnings("error")

samples = st.dictionaries(st.integers(0, 30), st.integers(0, 2), min_size=1).map(
    lambda x: [*x.items()]
)


def held(pairs, time):
    """The value of the last sample that is not after `time`."""
    earlier = [each for each in pairs if each[0] <= time]
    return max(earlier)[1] if earlier else np.nan


@given(st.lists(st.tuples(samples, samples), min_size=1, max_size=3), st.sampled_from([None, 1, 4]))
def test_each_signal_holds_its_last_sample(cases, dt):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "dt=4 drops")
        log = tl.traces([{"a": a, "b": b} for a, b in cases], dt=dt, trim=False)
    for (a, b), case in zip(cases, log, strict=True):
        times = sorted({time for time, _ in a + b})
        assert case.times.tolist() == ([*range(times[0], times[-1] + dt, dt)] if dt else times)
        np.testing.assert_array_equal(case["a"], [held(a, time) for time in case.times])
        np.testing.assert_array_equal(case["b"], [held(b, time) for time in case.times])


def test_the_three_spellings_and_labels():
    signals = {
        "series": pd.Series([1, 2], [0, 2]),
        "pair": (np.array([1, 0]), ["high", "low"]),
        "rtamt": [[0, 5], [3, 6]],
        "fixed": 7,
    }
    log = tl.traces(signals)
    assert [log[name].tolist() for name in signals] == [
        [1, 1, 2, 2],
        ["low", "high", "high", "high"],
        [5, 5, 5, 6],
        [7] * 4,
    ]


def test_series_with_default_indexes_are_columns():
    log = tl.traces({"x": pd.Series([1, 2]), "y": [3, 4]}, dt=0.1)
    assert log.times is None and holds("F[0.1,0.1](x + y == 6)", log)


def test_row_numbers_that_are_read_as_time():
    table = pd.DataFrame({"x": [3, 1, 2]}).sort_values("x")
    with pytest.warns(UserWarning, match="looks like the row numbers"):
        tl.traces({"x": table.x})
    assert tl.traces(table)["x"].tolist() == [1, 2, 3]


def test_dates_in_different_zones_and_units_meet():
    noon = pd.Timestamp("2026-07-01 12:00", tz="UTC")
    a = pd.Series([0, 1], pd.DatetimeIndex([noon, noon + pd.Timedelta(1, "ns")]))
    b = pd.Series([5], pd.DatetimeIndex([noon]).tz_convert("Asia/Tokyo").as_unit("s"))
    assert holds("F[1ns,1ns](a + b == 6)", tl.traces({"a": a, "b": b}))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_stamps_that_differ_by_rounding_are_one_instant(dtype):
    fast, slow = np.arange(30) * 0.1, (np.arange(10) * 0.3).astype(dtype)
    log = tl.traces({"a": (fast, np.arange(30) // 3), "b": (slow, np.arange(10))})
    assert log.lengths.tolist() == [30] and holds("G(a == b)", log)


def test_samples_with_one_stamp_all_stay():
    log = tl.traces({"a": [(0, 1), (1, 2), (1, 3)], "b": [(0, 7), (1, 8), (2, 9)]})
    assert log.times.tolist() == [0, 1, 1, 2]
    assert (log["a"].tolist(), log["b"].tolist()) == ([1, 2, 3, 3], [7, 8, 8, 9])


def test_a_signal_with_no_earlier_sample():
    signals = {"speed": [(0, 1), (1, 2), (3, 3)], "gear": [(2, "low")]}
    with pytest.warns(UserWarning, match="'gear' .* no earlier sample to hold.* trim=True"):
        log = tl.traces(signals)
    assert log["gear"].tolist() == [None, None, "low", "low"]
    with pytest.raises(ValueError, match=r"'gear' .* step ([01]) of case 0 \(time \1\)"):
        holds("G(gear == low)", log)
    trimmed = tl.traces(signals, trim=True)
    assert (trimmed.times.tolist(), trimmed["speed"].tolist()) == ([2, 3], [2, 3])


@pytest.mark.parametrize("array", [np.array, torch.tensor])
def test_gaps_leave_the_values_as_they_are(array):
    narrow, large = array(np.float32([0.8])), array([2**40 + 1])
    log = tl.traces({"first": [(0, 0)], "narrow": ([1], narrow), "large": ([1], large)}, trim=False)
    assert log["narrow"].dtype == narrow.dtype and log["large"].tolist()[1] == 2**40 + 1


def test_a_log_of_changes():
    log = tl.traces({"t": [0, 10], "v": [5, 0]}, times="t", dt=1)
    assert not holds("G[2,3](v < 1)", log) and holds("G(v < 1 <-> t >= 10)", log)


@pytest.mark.parametrize("origin", [0, 0.7, 1_700_000_000])
@pytest.mark.parametrize("dt", [0.1, 1 / 30])
def test_even_stamps_are_their_own_steps(origin, dt):
    log = tl.traces({"x": np.arange(500)}, times=origin + np.arange(500) * dt, dt=dt)
    assert log["x"].tolist() == [*range(500)]


@pytest.mark.parametrize(
    ("stamps", "options"),
    [
        (np.array([0, 3 * 10**8, 10**13 + 1], "M8[ns]"), {"dt": 0.1}),
        (np.array([0, 3 * 10**8, 10**13 + 1]), {"dt": 10**8, "time_unit": "ns"}),
        ([0, 3e8, 1e13 + 1], {"dt": datetime.timedelta(seconds=0.1), "time_unit": "ns"}),
    ],
)
def test_a_whole_stamp_just_after_a_step_waits_for_the_next(stamps, options):
    log = tl.traces({"x": [0, 1, 2]}, times=stamps, **options)
    assert np.bincount(log["x"]).tolist() == [3, 99_998, 1]
    assert holds("G[0,200ms](x == 0) & F[300ms,300ms](x == 1)", log)


def test_a_change_that_dt_drops():
    table = {"case": [*"aabbbb"], "t": [0, 1, 0, 0.2, 0.4, 2], "x": [0, 1, 0, 9, 0, 0]}
    with pytest.warns(UserWarning, match="drops 1 of .* 'x', the first at time 0.2 in case 'b'"):
        tl.traces(table, by="case", times="t", dt=1)
    tl.traces(table | {"x": [0, 1, 0, 9, 9, 0]}, by="case", times="t", dt=1)


@pytest.mark.parametrize(
    ("signals", "options", "message"),
    [
        ({"a": [(0, 1)], "b": [1, 2, 3]}, {}, "'b' does not"),
        ({"a": ([0, 1], [1, 2, 3])}, {}, "2 stamps for 3 values"),
        ({"a": [(0, 1), (np.nan, 1)]}, {}, "sample 1 of 'a' has no time"),
        ({"a": [(0, 1)], "b": [("2026-01-01", 1)]}, {}, "'a' are numbers, but .* 'b' are dates"),
        ({"a": [(0, 1), (10**12, 2)]}, {"dt": 0.01}, "too many"),
    ],
)
def test_what_is_refused(signals, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        tl.traces(signals, **options)
