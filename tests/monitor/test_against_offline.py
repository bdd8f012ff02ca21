"""Each step of a monitor gives what the offline calls give on the steps so far."""

import datetime

import numpy as np
import pytest
from streams import ATOMS, cut, follow, formula, offline, values

import veriltl as tl
import veriltl.numpy as tln

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SEEDS = [*range(3), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 8))]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("stamped", [False, True])
def test_random_formulas_with_resets(seed, stamped):
    random, batch, steps = np.random.default_rng(seed), 4, 14
    for _ in range(25):
        spec = formula(random)
        options = {"start": random.choice([0, 0, -1, -1, 2, -3]), "given": ["z"][: seed % 2]}
        monitor, signals = tln.Monitor(spec, **options), values(random, batch, steps)
        times = random.integers(0, 4, (batch, steps)).cumsum(1) / (1 + seed % 2)
        began = np.zeros(batch, int)
        for t in range(steps):
            now = monitor.step(cut(signals, np.s_[:, t]), times[:, t] if stamped else None)
            own = np.arange(batch)[:, None], np.minimum(began[:, None] + np.arange(steps), t)
            clock = {"lengths": t + 1 - began, "times": times[own] if stamped else None}
            holds, robustness = offline(spec, cut(signals, own), **clock, **options)
            assert now.holds.tolist() == holds.tolist(), (spec, options, t)
            assert now.robustness.tolist() == robustness.tolist(), (spec, options, t)
            assert monitor.steps.tolist() == (t + 1 - began).tolist()
            done = random.random(batch) < 0.1
            monitor.reset(done)
            began[done] = t + 1


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("stamped", [False, True])
def test_bounds_hold_every_continuation_and_only_narrow(seed, stamped):
    random, batch, steps = np.random.default_rng(seed), 12, 10
    for _ in range(15):
        spec, signals, shared = formula(random), values(random, batch, steps), random.integers(1, 7)
        gaps = random.integers(0, 3, (batch, steps))
        for each in (*signals.values(), gaps):
            each[:, :shared] = each[0, :shared]
        found = follow(spec, signals, gaps.cumsum(1) if stamped else None)
        for t, now in enumerate(found):
            assert (now.lower <= now.robustness).all() and (now.robustness <= now.upper).all()
            traces = slice(0, 1) if t < shared else slice(None)
            for later in found[t:]:
                assert (now.lower[traces] <= later.lower).all(), spec
                assert (later.upper <= now.upper[traces]).all(), spec
                kept = later.decided & (later.holds == now.holds[traces])
                assert (kept | ~now.decided[traces]).all(), spec


def test_a_pending_request_differs_from_an_expired_one():
    monitor = tln.Monitor("G(p -> F[0,2] q)")
    found = [monitor.step({"p": p, "q": 0}) for p in (1, 0, 0)]
    assert [(bool(now.holds), float(now.robustness)) for now in found] == [(False, -0.5)] * 3
    assert [bool(now.decided) for now in found] == [False, False, True]
    assert [float(now.upper) for now in found] == [np.inf, np.inf, -0.5]


def test_the_bounds_meet_at_the_horizon():
    found = follow("G[0,2] F[1,3](x > 0)", values(np.random.default_rng(0), 8, 7))
    assert (found[4].lower < found[4].upper).any()
    assert (found[5].lower == found[5].upper).all() and found[5].decided.all()


@pytest.mark.parametrize("seed", SEEDS)
def test_a_gap_is_refused_exactly_when_it_is_offline(seed):
    random, refused, passed = np.random.default_rng(seed), 0, 0
    for _ in range(40):
        spec, signals = formula(random, 2, ATOMS[:10]), values(random, 8)
        signals["x"][random.integers(8)], signals["y"][random.integers(8)] = np.nan, np.inf
        monitor = tln.Monitor(spec)
        for t in range(8):
            try:
                expected = offline(spec, cut(signals, np.s_[: t + 1]))
            except ValueError:
                with pytest.raises(ValueError, match="NaN"):
                    monitor.step(cut(signals, t))
                refused += 1
                break
            now = monitor.step(cut(signals, t))
            assert (now.holds, now.robustness) == expected, (spec, t)
        else:
            passed += 1
    assert refused and passed


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64, np.int32])
@pytest.mark.parametrize(
    "spec", ["G(x <= 0.8)", "F(x * y - 0.1 == 0.3)", "G(norm(x, y) < 0.7 | x / 3 >= prev(y))"]
)
def test_precisions(spec, dtype):
    x, y = np.random.default_rng(0).choice([0.1, 0.5, 0.8, -1.3], (2, 16, 5)).astype(dtype)
    follow(spec, {"x": x, "y": y})


def test_a_signal_keeps_the_precision_of_its_first_step():
    monitor = tln.Monitor("G(x >= 0.8)")
    monitor.step({"x": np.float32(1)})
    now = monitor.step({"x": 0.8})
    assert now.holds and now.robustness == 0 and now.robustness.dtype == np.float32


def test_arrays_quantifiers_and_thresholds():
    random = np.random.default_rng(0)
    names = {"goal": random.random((2, 2)), "room": random.random((5, 1)) / 4}
    text = (
        "(forall i < j: G(norm(pos[i,:] - pos[j,:]) >= room)) & "
        "(forall g: exists i: F[0,3](valid[i] & norm(pos[i,:] - goal[g,:]) <= 0.4))"
    )
    signals = {"pos": random.random((5, 6, 3, 2)), "valid": random.random((1, 6, 3)) < 0.8}
    follow(tl.parse(text, names=names), signals, given="valid")
    follow("forall i: G(d[i] > 0)", {"d": np.zeros((2, 3, 0))})


@pytest.mark.parametrize("dt", [None, 0.5])
@pytest.mark.parametrize("first", [False, True])
def test_a_window_with_an_end_for_each_trace(first, dt):
    end, p = np.array([[0.0], [1.0], [3.0]]), tl.signal("x") > 0.5
    inner = tl.eventually(p, (end, np.inf) if first else (0, end))
    signals = values(np.random.default_rng(1), 3, 10)
    follow(tl.always(tl.implies(tl.signal("z"), inner)), signals, dt=dt)


@pytest.mark.parametrize(
    "spec", ['G(a == "order" -> F[0,2] a == ship)', "H(a != prev(a) | x > 0)", "O(a == b & x > 0)"]
)
def test_labels(spec):
    random = np.random.default_rng(0)
    a, b = random.choice(["order", "ship", "pay", "call"], (2, 6, 8))
    follow(spec, {"a": a, "b": b, "x": random.normal(size=(6, 8))}, start=-(spec[0] != "G"))


def test_a_missing_label_is_a_gap_from_the_first_step():
    monitor = tln.Monitor('G(on -> mode == "run")', given="on")
    assert monitor.step({"on": False, "mode": None}).holds
    assert monitor.step({"on": True, "mode": "run"}).holds
    with pytest.raises(ValueError, match="'mode' is NaN at step 2"):
        monitor.step({"on": True, "mode": None})
    assert not monitor.step({"on": True, "mode": "stop"}).holds


def test_a_dict_of_formulas():
    random = np.random.default_rng(0)
    rules = {f"rule {n}": formula(random) for n in range(6)} | {"a": "G(x > 0)", "b": "G(x > 0)"}
    monitor, signals = tln.Monitor(rules, dt=0.5), values(random, 2, 3, 8)
    for t in range(8):
        now = monitor.step(cut(signals, np.s_[..., t]))
        assert list(now) == list(rules)
        for name, spec in rules.items():
            holds, robustness = offline(spec, cut(signals, np.s_[..., : t + 1]), dt=0.5)
            assert (now[name].holds == holds).all() and (now[name].robustness == robustness).all()


@pytest.mark.parametrize("rate", [8, 10, 30, 100])
@pytest.mark.parametrize(
    ("first", "dtype"), [(0, "f8"), (0, "f4"), (500.1, "f4"), (1.7e9 + 0.123, "f8")]
)
def test_even_stamps_select_the_samples_of_dt(rate, first, dtype):
    spec, x = "H[0.5,1](x > 0) | O[0,0.5](x > shift(x, -0.5) + 1)", np.sin(np.arange(150.0) ** 2)
    even, stamped = tln.Monitor(spec, start=-1, dt=1 / rate), tln.Monitor(spec, start=-1)
    for value, time in zip(x, (first + np.arange(150) / rate).astype(dtype), strict=True):
        assert stamped.step({"x": value}, time).robustness == even.step({"x": value}).robustness


GAPS = np.array([[0, 100, 200, 0, 301, 99, 300, 100], [0, 300, 1, 299, 100, 100, 100, 5]]).cumsum(1)


@pytest.mark.parametrize(
    ("times", "unit"),
    [
        (GAPS / 1000, None),
        (GAPS[0] / 1000 + 1.7e9, None),
        (np.float32(GAPS / 1000), None),
        (np.cumsum(np.full(8, 0.1)), None),
        (GAPS * 10**6 + 1_800_000_000 * 10**9, "ns"),
        (GAPS * 1000 + 1.8e15, "us"),
        (GAPS.astype("m8[ms]"), None),
        (GAPS.astype("m8[ms]") + np.datetime64("2026-05-01"), None),
    ],
)
def test_kinds_of_stamps(times, unit):
    signals = {"x": np.arange(16.0).reshape(2, 8)}
    for spec in "H[0,300ms](x > 0)", "O[300ms,1s](x > 0)":
        follow(spec, signals, times, start=-1, time_unit=unit)


def test_stamps_may_change_their_type():
    noon, zone = datetime.datetime(2026, 5, 1, 12), datetime.timezone(datetime.timedelta(hours=2))
    later = (noon + datetime.timedelta(hours=2, milliseconds=300)).replace(tzinfo=zone)
    for times in (0, 0.1 * 3, 1), (np.datetime64(noon, "s"), later, noon.replace(second=1)):
        monitor = tln.Monitor("H[0,0.3](x > 0)", start=-1)
        found = [monitor.step({"x": x, "t": t}, "t").robustness for x, t in enumerate(times)]
        assert found == [0, 0, 2]


@pytest.mark.parametrize("first", [0, 0.3, 1.7e9 + 0.123])
def test_one_trace_keeps_the_time_that_a_batch_does(first):
    random = np.random.default_rng(0)
    gaps = [0, 1, 2] if first == 0 else [0, 0.1, 0.2, 1 / 30, 0.123456789]
    spec = "H[0.1,0.3](x > 0) | O[0,2](x > 1)"
    alone, batch = tln.Monitor(spec, start=-1), tln.Monitor(spec, start=-1)
    for t, time in enumerate((first + random.choice(gaps, 300).cumsum()).tolist()):
        x = random.normal()
        assert alone.step({"x": x}, time).robustness == batch.step({"x": [x]}, time).robustness[0]
        assert alone.__getstate__()["traces"] == batch.__getstate__()["traces"]
        if t % 100 == 50:
            for bad in time - 1, np.inf, np.nan:
                with pytest.raises(ValueError, match=r"time .* at step \d+$"):
                    alone.step({"x": x}, bad)
            alone.reset()
            batch.reset()


@pytest.mark.parametrize("function", ["exp", "log", "sqrt", "sin", "cos", "tanh", "1.5 **"])
def test_functions_agree_but_for_rounding(function):
    spec, x = f"G({function}(x) > 0)", np.random.default_rng(0).uniform(0.1, 3, 200)
    found = tln.Monitor(spec).step({"x": x}).robustness
    np.testing.assert_allclose(found, tln.robustness(spec, {"x": x[:, None]}), 1e-15, 1e-15)
