"""Windows in time: `dt`, `times`, and the errors and warnings about clocks."""

import datetime
import math
from fractions import Fraction

import numpy as np
import pytest
import torch

import veriltl as tl
from fronts import every_front

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

LOG = {"v": [0, 0, 130], "time": [0, 0.5, 1]}
SPEED = "G[0,1](v <= 120)"


def selected(front, window, steps, now=0, **clock):
    """The steps that F[window] sees from step `now`."""
    seen = front.holds(f"F{window} p", {"p": np.eye(steps)}, start=now, **clock)
    return np.flatnonzero(seen).tolist()


@every_front
def test_a_time_column_is_used_when_asked_for_and_warned_of_when_not(front):
    for clock in ({"dt": 0.5}, {"times": LOG["time"]}, {"times": "time"}):
        assert not front.holds(SPEED, LOG, **clock)
    with pytest.warns(UserWarning, match="count steps.*'time'.*times=.*dt=") as caught:
        assert front.holds(SPEED, LOG)
    assert "veriltl" not in caught[0].filename.split("/")[-3:]


@every_front
@pytest.mark.parametrize("name", ["t", "Time", "timestamp", "time_s", "Time (ms)", "seconds"])
def test_names_of_time_columns(front, name):
    with pytest.warns(UserWarning, match="count steps"):
        front.holds(SPEED, {"v": LOG["v"], name: np.array(LOG["time"])})


@every_front
@pytest.mark.parametrize(
    ("spec", "extra", "options"),
    [
        (SPEED, {"time": [5, 6, 7]}, {}),
        (SPEED, {"time": "noon", "temperature": [0, 0.5, 1]}, {}),
        (SPEED, {"time": [0, 0.5, 1]}, {"dt": 1}),
        ("F(v <= 120)", {"time": [0, 0.5, 1]}, {}),
        ("G[0,1](v <= 120 + time)", {"time": [0, 0.5, 1]}, {}),
    ],
)
def test_no_warning_without_cause(front, spec, extra, options):
    assert front.holds(spec, {"v": LOG["v"]} | extra, **options)


@every_front
@pytest.mark.parametrize(
    ("window", "dt", "steps"),
    [
        ("[0.0,4.0]", None, [0, 1, 2, 3, 4]),
        ("[0,10-8]", None, [0, 1, 2]),
        ("[5,inf]", None, [5, 6, 7]),
        ("[0,0.05]", 0.05, [0, 1]),
        ("[0:5100ms]", 1.7, [0, 1, 2, 3]),
        ("[0,0.3]", 0.1, [0, 1, 2, 3]),
        ("[0.001,0.1]", 0.05, [1, 2]),
        ("[0,0.2999]", 0.1, [0, 1, 2]),
        ("[0.1,0.2]", 1 / 30, [3, 4, 5, 6]),
        ("[0.1,0.2]", np.float32(1 / 30), [3, 4, 5, 6]),
        ("[0.1,0.2]", Fraction(1, 30), [3, 4, 5, 6]),
        ("[0.55,inf]", 0.1, [6, 7]),
        ("[1,1e15]", 1e-9, []),
        ("[20ms,40ms]", np.timedelta64(20, "ms"), [1, 2]),
        ("[2,4]", datetime.timedelta(seconds=2), [1, 2]),
    ],
)
def test_the_samples_in_a_window(front, window, dt, steps):
    assert selected(front, window, 8, dt=dt) == steps


@every_front
def test_rounding_does_not_lose_the_last_sample(front):
    assert not front.holds("G[0,0.3](x <= 1)", {"x": [0, 0, 0, 5]}, dt=0.1)


@every_front
def test_a_window_on_weak_until(front):
    assert front.holds("p W[1,2] q", {"p": [[1, 1, 1, 0], [1, 0, 1, 1]], "q": 0}).tolist() == [1, 0]


def even_stamps(dt, steps):
    seconds = np.arange(steps) * dt
    ticks = (np.arange(steps) * round(dt * 1e9)).astype("timedelta64[ns]")
    yield from (seconds, seconds.astype(np.float32), seconds.tolist(), 1.7e9 + seconds)
    yield np.arange(steps, dtype=np.float32) * np.float32(dt) + np.float32(100)
    yield np.full(steps, dt, np.float32).cumsum()
    yield from (ticks, np.datetime64("2026-01-01") + ticks)
    yield [datetime.datetime(2026, 1, 1) + datetime.timedelta(seconds=each) for each in seconds]


@every_front
@pytest.mark.parametrize(("window", "dt"), [("[0.1,0.3]", 0.1), ("[0.03,0.07]", 0.01)])
def test_even_stamps_select_what_dt_does(front, window, dt):
    p = np.arange(60) % 9 == np.arange(9)[:, None]
    for spec in (f"F{window} p", f"O{window} p"):
        wanted = front.holds(spec, {"p": p}, dt=dt, every_step=True).tolist()
        for times in even_stamps(dt, 60):
            assert front.holds(spec, {"p": p}, times=times, every_step=True).tolist() == wanted


@every_front
def test_coarse_or_huge_stamps_that_are_exact_stay_exact(front):
    assert selected(front, "[1,2]", 5, times=np.arange(5, dtype=np.float32) + 1e7) == [1, 2]
    assert selected(front, "[1,2]", 5, times=np.arange(5) + 1_700_000_000_000_000_000) == [1, 2]
    assert selected(front, "[1e-30,1]", 3, times=[0.0, 1.0, 2.0]) == [1]


@every_front
def test_stamps_for_each_trace_are_not_read_in_the_padding(front):
    times = np.array([[0, 1, 1.5, 9], [0, 3, math.nan, 0]])
    margin = front.robustness(
        "F[1,2](x >= 0)", {"x": np.arange(4.0)[None].repeat(2, 0)}, times=times, lengths=[4, 2]
    )
    assert margin.tolist() == [2, -math.inf]


@every_front
def test_pandas(front):
    pandas = pytest.importorskip("pandas")
    clock = pandas.date_range("2026-03-29 00:59:59.5", periods=3, freq="500ms", tz="Europe/London")
    for index in (
        clock,
        clock.tz_convert(None),
        clock - clock[0],
        pandas.Index(LOG["time"], name="t"),
    ):
        frame = pandas.DataFrame({"v": LOG["v"]}, index=index)
        assert not front.holds(SPEED, frame, times=frame.index)
        assert not front.holds(SPEED, frame, times=frame.index.to_series())
        with pytest.warns(UserWarning, match="the index looks like time"):
            assert front.holds(SPEED, frame)
    assert not front.holds(SPEED, pandas.DataFrame(LOG), dt=pandas.Timedelta("500ms"))


@every_front
@pytest.mark.parametrize(
    ("spec", "clock", "error", "message"),
    [
        ("F[0.001,0.1] v", {"dt": 1}, ValueError, r"F\[0.001,0.1\] holds no sample at dt=1"),
        ("F[0,0.05] v", {}, ValueError, r"F\[0,0.05\] counts time.*dt=0.05"),
        ("F[0,2s] v", {}, ValueError, "no clock.*dt="),
        (SPEED, {"dt": 0}, ValueError, "dt must be positive"),
        (SPEED, {"dt": math.nan}, ValueError, "dt must be positive"),
        (SPEED, {"dt": [0, 1, 2]}, TypeError, "dt must be a number.*times"),
        (SPEED, {"dt": True}, TypeError, "dt must be a number"),
        (SPEED, {"dt": 1, "times": [0, 1, 2]}, ValueError, "not both"),
        (
            SPEED,
            {"dt": 1, "time_unit": "hours"},
            ValueError,
            "time_unit must be one of .*'hours'",
        ),
        (SPEED, {"time_unit": "ms"}, ValueError, "unit of dt or times, but there is neither"),
        (SPEED, {"times": np.zeros(3, "M8[ms]"), "time_unit": "ms"}, ValueError, r"F\[0,5ms\]"),
        (SPEED, {"times": np.array([5, 7, 6], "M8[ms]")}, ValueError, "2 to 1 at.*of 0.001 s"),
        (SPEED, {"times": np.zeros(3, "m8[M]")}, ValueError, "no fixed length"),
        (SPEED, {"times": np.ma.masked_equal([0, 1, 2], 1)}, ValueError, "NaN at step 1"),
        (
            SPEED,
            {"times": [[0, 1, 2], [0, 2, 1]]},
            ValueError,
            "falls from 2 to 1 at step 2 of trace 1",
        ),
        (SPEED, {"times": np.array([2, 1, 3], np.uint8)}, ValueError, "falls.*step 1"),
        (SPEED, {"times": [0, math.nan, 2]}, ValueError, "times is NaN at step 1"),
        (SPEED, {"times": np.array([0, 1, "NaT"], "m8[s]")}, ValueError, "NaN at step 2"),
        (SPEED, {"times": np.float32(1.7e9 + np.arange(3))}, ValueError, "step 1.*too coarse"),
        (SPEED, {"times": [0, 1]}, ValueError, r"times of shape \(2,\).*\(2, 3\)"),
        (SPEED, {"times": 0.5}, ValueError, "pass dt"),
        (SPEED, {"times": ["a", "b", "c"]}, TypeError, "times must hold numbers"),
        (SPEED, {"times": "vv"}, ValueError, "times reads the signal 'vv'.*Did you mean 'v'"),
    ],
)
def test_bad_clocks(front, spec, clock, error, message):
    with pytest.raises(error, match=message):
        front.holds(spec, {"v": np.zeros((2, 3))}, **clock)


@pytest.mark.parametrize("clock", [{"dt": 0.5}, {"times": torch.arange(9) / 2}])
def test_smoothing_error_takes_a_clock(clock):
    below, above = tl.smoothing_error("G[0,1](x >= 0)", 9, 0.1, semantics="robustness", **clock)
    assert (below, above) == pytest.approx((0, 0.1 * math.log(3)))
