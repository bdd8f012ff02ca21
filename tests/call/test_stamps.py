"""What is exact about stamps, and how much rounding is forgiven."""

import datetime
import zoneinfo

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
import veriltl as tl
import veriltl.numpy
from cases import NAMES, build, formulas
from fronts import every_front

pytestmark = [
    pytest.mark.filterwarnings("ignore:the window .* (holds no|never reaches)"),
    pytest.mark.filterwarnings("ignore:.* is judged at step 0"),
]

LATE = {"x": [0, 0, 2]}


def reaches(front, window, times, **options):
    """Whether the window takes the last of three steps."""
    return front.holds(f"F{window}(x >= 1)", LATE, times=times, **options).tolist()


@every_front
@pytest.mark.parametrize(
    "origin", [1.8e15, np.float32(1.6e7), 2**62, np.uint64(2**63 + 5), np.float16(1000)]
)
def test_whole_stamps_are_exact(front, origin):
    times = origin + np.array([0, 400, 801]).astype(np.asarray(origin).dtype)
    assert not reaches(front, "[0,800]", times) and not reaches(front, "[802,900]", times)
    assert reaches(front, "[801,801]", times)


@every_front
@pytest.mark.parametrize("kind", ["M8[ns]", "m8[ns]"])
def test_a_nanosecond_counts_after_a_year(front, kind):
    year = 365 * 86400 * 10**9
    times = np.array([[0, year + 1, year + 10**9 + late] for late in (1, 2)]).astype(kind)
    signals = {"p": [[0, 1, 0]] * 2, "q": [0, 0, 1]}
    assert front.holds("G(p -> F[0,1s] q)", signals, times=times).tolist() == [True, False]


@every_front
@pytest.mark.parametrize(
    "times",
    [
        np.float32([0, 0.5, 1.02]),
        np.float32([0, 0.5, 1.000001]),
        np.float32(86400 + np.array([0, 0.5, 1.016])),
        1.7e9 + np.array([0, 0.4, 1.0000005]),
        [0, 0.5, 1 + 1e-14],
    ],
)
def test_a_miss_beyond_rounding_is_a_miss(front, times):
    assert not reaches(front, "[0,1]", times)


@every_front
def test_coarse_stamps_lend_no_tolerance_to_fine_ones(front):
    times = np.float32([[0, 0.5, 1.002, 86400.3], [86400.1, 86400.6, 86401.104, 86402]])
    seen = front.holds("F[0,1](x >= 1)", {"x": [[0, 0, 2, 0]] * 2}, times=times)
    assert seen.tolist() == [False, True]


def in_hundredths(f):
    if not isinstance(f, tuple):
        return f
    ends = [end / 100 for end in f[1:3]] if f[0].endswith("[]") else []
    return (f[0], *ends, *map(in_hundredths, f[1 + len(ends) :]))


@settings(max_examples=150)
@given(
    formulas(everything=True),
    st.lists(st.integers(0, 3), min_size=1, max_size=9),
    st.sampled_from([(np.float32, 0), (np.float32, -7), (np.float32, 51237), (float, 17 * 10**10)]),
)
def test_rounded_stamps_that_may_repeat_act_as_the_numbers_they_stand_for(f, gaps, clock):
    dtype, origin = clock
    counts = origin + np.cumsum(gaps)
    trace = np.random.default_rng(len(gaps)).normal(size=(len(gaps), len(NAMES)))
    signals = dict(zip(NAMES, trace.T, strict=True))
    steps = range(len(gaps))
    truths = [reference.evaluate(f, trace, NAMES, t, counts) for t in steps]
    losses = [
        reference.loss_and_gradient(f, trace, NAMES, t, gamma=0.3, stamps=counts)[0] for t in steps
    ]
    for spec, times in ((f, counts), (in_hundredths(f), (counts / 100).astype(dtype))):
        options = {"times": times, "every_step": True}
        assert veriltl.numpy.holds(build(spec), signals, **options).tolist() == truths
        found = veriltl.numpy.loss(build(spec), signals, gamma=0.3, semantics="paper", **options)
        np.testing.assert_allclose(found, losses, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("dt", [0.1, 0.01, 1 / 30, 0.003])
@pytest.mark.parametrize("count", [1, 3, 40])
def test_long_even_clocks_select_what_dt_does(dt, count):
    k, x = np.arange(3000), np.random.default_rng(0).normal(size=3000)
    end = float(f"{count * dt:.15g}") if dt != 1 / 30 else f"{count}/30"
    spec = tl.eventually(tl.signal("x") >= tl.shift(tl.signal("x"), -0.3), (end, end))
    wanted = veriltl.numpy.robustness(spec, {"x": x}, dt=dt, every_step=True)
    for times in (
        k * dt,
        np.float32(k * dt),
        np.float32(k) * np.float32(dt) - np.float32(2),
        np.float32(200 + k * dt),
        1.7e9 + k * dt,
        np.full(6000, dt).cumsum()[3000:],
    ):
        found = veriltl.numpy.robustness(spec, {"x": x}, times=times, every_step=True)
        np.testing.assert_array_equal(found, wanted)


@every_front
def test_repeated_stamps_keep_their_order(front):
    signals = {"order": [0, 1, 0, 0], "ship": [1, 0, 0, 1], "pack": [0, 0, 1, 0]}
    for times in ([5, 5, 5, 6], np.float32([0.1, 0.1, 0.1, 0.7])):
        assert front.holds("G(order -> F[0,0] pack)", signals, times=times)
        assert not front.holds("G(order -> F[0,0] ship)", signals, times=times)
        assert front.holds("G(order -> O[0,0] ship)", signals, times=times)


@every_front
def test_stamps_that_float32_has_run_together_are_refused(front):
    with pytest.raises(ValueError, match="float32 is too coarse"):
        front.holds("F[0,1] x", {"x": np.ones(20)}, times=np.float32(86400 + np.arange(20) / 500))


@every_front
def test_time_unit(front):
    spec, log = "G[0,1s](v < 1)", {"v": [0, 2, 2]}
    times = 20_000_000 + np.array([0, 100_000, 200_000])
    assert not front.holds(spec, log, times=times, time_unit="us")
    assert not front.holds(spec, log, dt=100_000, time_unit="us")
    assert front.holds("G[0,99999](v < 1)", log, times=times, time_unit="us")
    for window, wanted in (("[0,3h]", True), ("[0,179min]", False), ("[0,3]", True)):
        assert reaches(front, window, [0, 1.5, 3], time_unit="h") == wanted
        assert front.holds(f"F{window}(x >= 1)", LATE, dt=1.5, time_unit="h") == wanted


def test_the_bounds_take_a_unit_dates_and_a_negative_start():
    spec, wanted = "H[0,1s](x >= 0)", pytest.approx((0, 0.1 * np.log(3)))
    for clock in (
        {"dt": 500, "time_unit": "ms"},
        {"times": np.arange(9) * 500, "time_unit": "ms"},
        {"times": np.arange(9).astype("M8[500ms]")},
    ):
        assert tl.smoothing_error(spec, 9, 0.1, semantics="robustness", start=-1, **clock) == wanted
        assert 0 < tl.rounding_error(spec, 9, 0.1, 1, **clock) < 1e-10


@every_front
def test_dates_with_a_zone_count_the_time_that_elapsed(front):
    zone = zoneinfo.ZoneInfo("Europe/London")
    times = [datetime.datetime(2026, 3, 29, *at, tzinfo=zone) for at in ((0, 30), (0, 45), (2, 30))]
    assert reaches(front, "[1h,1h]", times)
    with pytest.raises(ValueError, match="time zone"):
        reaches(front, "[1h,1h]", [times[0].replace(tzinfo=None), *times[1:]])


def three_months():
    pandas, polars = pytest.importorskip("pandas"), pytest.importorskip("polars")
    months = np.array(["2026-01", "2026-02", "2026-03"], "M8[M]")
    days, periods = months.astype("M8[D]"), pandas.period_range("2026-01", periods=3, freq="M")
    dates = pandas.DatetimeIndex(days)
    yield from (months, days.tolist(), periods, periods.to_series(), list(periods), list(dates))
    for dtype in ("timestamp[ms][pyarrow]", "timestamp[us, UTC][pyarrow]", "date32[pyarrow]"):
        yield dates.tz_localize("UTC" if "UTC" in dtype else None).astype(dtype)
    yield (dates - dates[0]).astype("duration[s][pyarrow]")
    yield from (polars.Series(days), polars.Series(dates).dt.replace_time_zone("Asia/Tokyo"))


@every_front
def test_calendars(front):
    for times in three_months():
        assert reaches(front, "[59d,59d]", times), times
    assert reaches(front, "[731d,731d]", np.array(["2023", "2024", "2025"], "M8[Y]"))


@every_front
def test_missing_stamps_in_the_padding_leave_the_others_exact(front):
    pandas = pytest.importorskip("pandas")
    stamps = [2**60, 2**60 + 400, 2**60 + 801]
    signals = {"x": [0, 0, 2, 0]}
    for times in (
        [*stamps, None],
        np.ma.masked_equal([*stamps, 0], 0),
        pandas.array([*stamps, None], "Int64"),
    ):
        assert front.holds("F[801,801](x >= 1)", signals, times=times, lengths=3)
        with pytest.raises(ValueError, match="times is NaN at step 3"):
            front.holds("F[801,801](x >= 1)", signals, times=times)
