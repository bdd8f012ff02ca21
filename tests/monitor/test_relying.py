"""Bad steps, copies and pickles."""

import copy
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import veriltl as tl
import veriltl.numpy as tln

SPEC = 'G(x > 0 -> F[0,2] mode == "run") & G(y <= 3)'


def good(t):
    return {"x": np.array([1.0, -t]), "y": np.array([t / 2, 1]), "mode": ["idle", "run"]}


def fields(now):
    return [x.tolist() for x in (now.holds, now.robustness, now.lower, now.upper, now.decided)]


@pytest.mark.parametrize(
    ("change", "time", "error", "message"),
    [
        ({"y": [1, np.nan]}, 5, ValueError, "signal 'y' is NaN at step 2 of trace 1"),
        ({"y": np.ma.array([1, 2], mask=[0, 1])}, 5, ValueError, "'y' is NaN"),
        ({"y": ...}, 5, ValueError, "reads the signal 'y', which is missing"),
        ({"y": np.ones((2, 1))}, 5, ValueError, r"shape \(2, 1\), but had \(2,\)"),
        ({"y": 1.0}, 5, ValueError, r"shape \(\), but had \(2,\)"),
        ({"y": ["a", "b"]}, 5, TypeError, "must hold real numbers"),
        ({"mode": [1, 2]}, 5, TypeError, "held labels"),
        ({}, [5, 0.5], ValueError, "falls from 1.0 to 0.5 at step 2 of trace 1"),
        ({}, [5, np.nan], ValueError, "missing or infinite at step 2 of trace 1"),
        ({}, [5, 5, 5], ValueError, "does not broadcast"),
        ({}, None, ValueError, "first step had a time"),
        ({}, "t", ValueError, "time reads the signal 't'"),
        ({}, np.datetime64("2026-01-01"), TypeError, "holds dates, but has held numbers"),
    ],
)
def test_a_bad_step_is_not_taken(change, time, error, message):
    monitor, control = tln.Monitor(SPEC), tln.Monitor(SPEC)
    for t in range(5):
        if t == 2:
            with pytest.raises(error, match=message):
                monitor.step({k: v for k, v in (good(t) | change).items() if v is not ...}, time)
        assert fields(monitor.step(good(t), t)) == fields(control.step(good(t), t))


def test_a_bad_first_step_fixes_nothing():
    monitor = tln.Monitor("G(x < y)")
    with pytest.raises(ValueError, match="'x' is NaN at step 0 of trace 1"):
        monitor.step({"x": [0, np.nan], "y": 1}, time=3)
    with pytest.raises(ValueError, match=r"\(2,\) and signal 'y' of shape \(3,\) do not broadcast"):
        monitor.step({"x": [0, 0], "y": [1, 1, 1]})
    assert monitor.steps == 0
    assert monitor.step({"x": 0, "y": 2}).robustness == 2


def test_a_nan_may_matter_only_later():
    monitor = tln.Monitor("Y(x > 0)", start=-1)
    monitor.step({"x": np.nan})
    with pytest.raises(ValueError, match="at step 1 depends on a NaN, from an earlier step"):
        monitor.step({"x": 1.0})


@pytest.mark.parametrize(
    ("spec", "options", "time", "message"),
    [
        ({}, {}, None, "empty"),
        ("G[0,1s] x", {}, None, "there is no clock"),
        ("G x", {"dt": 0.1}, 0, "not both"),
        ("G x", {"dt": -1}, None, "positive"),
        ("G x", {"time_unit": "ms"}, None, "there is neither"),
        ("G x", {"time_unit": "ms"}, np.datetime64("2026"), "plain numbers"),
        ("G x", {"given": "y"}, None, "no signal of the formula"),
        ("G x", {"start": -5000}, None, "at least -1000"),
        ("G(x[0] > 0)", {}, None, "too few axes"),
        ('G(x == label("on"))', {}, None, "compares with a label"),
        (tl.signal("x") > np.ones(4), {}, None, r"has the shape \(batch, 1\)"),
        (tl.eventually(tl.signal("x"), (0, np.ones((1, 1)))), {}, 0, "in place of stamps"),
    ],
)
def test_bad_arguments(spec, options, time, message):
    with pytest.raises(ValueError, match=message):
        tln.Monitor(spec, **options).step({"x": 1.0}, time)


def test_bad_masks_and_steps():
    monitor = tln.Monitor("G x")
    now = monitor.step({"x": [1, 1]})
    with pytest.raises(TypeError, match="a boolean for each trace"):
        monitor.reset([0, 1])
    with pytest.raises(ValueError, match=r"shape \(1,\), but the batch has \(2,\)"):
        monitor.reset([True])
    with pytest.raises(TypeError, match="must map names"):
        monitor.step(np.ones(2))
    with pytest.raises(TypeError, match="neither true nor false"):
        bool(now)
    assert monitor.steps.tolist() == [1, 1]


def test_stamps_too_coarse_to_tell_apart():
    monitor = tln.Monitor("G[0,5] x")
    monitor.step({"x": 1}, np.float32(1.7e9))
    with pytest.raises(ValueError, match="float32 is too coarse"):
        monitor.step({"x": 1}, np.float32(1.7e9 + 1))


def test_likely_slips_get_a_warning():
    with pytest.warns(UserWarning, match="start=-1"):
        tln.Monitor("H ok")
    with pytest.warns(UserWarning, match="'Run ', which is not the label 'run'"):
        tln.Monitor('G(mode == "run")').step({"mode": "Run "})
    with pytest.warns(UserWarning, match="comes after 50.* time_unit"):
        tln.Monitor("G[0,1s] ok", dt=50)
    unsure, sure = tln.Monitor("G[0,1s] ok"), tln.Monitor("G[0,1s] ok", time_unit="s")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for monitor, time in (unsure, 0), (unsure, 0), (sure, 0), (sure, 100_000):
            monitor.step({"ok": True}, time)
    with pytest.warns(UserWarning, match="comes after 100000.* time_unit"):
        unsure.step({"ok": True}, 100_000)


def test_a_reset_trace_may_start_its_clock_again():
    monitor = tln.Monitor("H[0,1](x > 0)", start=-1)
    monitor.step({"x": [-1, -1]}, 7.5)
    monitor.reset([True, False])
    assert monitor.step({"x": [1, 1]}, [0, 8]).holds.tolist() == [True, False]
    monitor.reset()
    assert monitor.step({"x": [1, 1]}, 0).holds.all()


def test_rows_of_tables_and_empty_batches():
    table = pd.DataFrame({"x": [3.0, 2.0], "mode": ["run", "run"]})
    for rows in [row for _, row in table.iterrows()], table.to_records():
        monitor = tln.Monitor('G(x > 0 & mode == "run")')
        assert [monitor.step(row).robustness for row in rows] == [3, 2]
    assert tln.Monitor("G[0,1] x").step({"x": np.zeros(0)}, 0.5).holds.shape == (0,)


def test_results_and_thresholds_are_the_monitors_own():
    limit = np.array([[1.0], [2.0]])
    monitor = tln.Monitor(tl.always(tl.signal("x") < limit))
    first = monitor.step({"x": 0.0})
    limit += 10
    assert monitor.step({"x": 0.5}).robustness.tolist() == [0.5, 1.5]
    assert first.robustness.tolist() == [1, 2]


@pytest.mark.parametrize("before", [0, 2])
@pytest.mark.parametrize(
    "branch", [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))]
)
def test_a_branch_goes_its_own_way(branch, before):
    spec = tl.parse(SPEC) & tl.always(tl.signal("y") < np.array([[2.5], [9.0]]))
    monitor, left, right = (tln.Monitor(spec) for _ in range(3))
    for t in range(before):
        for each in monitor, left, right:
            each.step(good(t), t)
    twin = branch(monitor)
    for t in range(before, 6):
        other = good(t) | {"mode": ["run", "off"], "x": [1, 1]}
        assert fields(twin.step(other, 2 * t)) == fields(right.step(other, 2 * t))
        assert fields(monitor.step(good(t), t)) == fields(left.step(good(t), t))
    assert fields(twin.step(good(6), 12)) != fields(monitor.step(good(6), 12))


def stored_monitors():
    """What monitor_1.pickle holds: one before its first step, and one after three."""
    rules = {"main": SPEC, "low": tl.always(tl.signal("y") < np.array([[2.5], [9.0]]), (0, 1.5))}
    fresh, running = tln.Monitor(rules), tln.Monitor(rules)
    for t in range(3):
        running.step(good(t), t / 2)
    return fresh, running


def test_the_first_version_of_a_pickle_resumes():
    stored = pickle.loads(Path(__file__).with_name("monitor_1.pickle").read_bytes())
    for old, new in zip(stored, stored_monitors(), strict=True):
        for t in range(3, 9):
            found, expected = old.step(good(t), t / 2), new.step(good(t), t / 2)
            assert [*map(fields, found.values())] == [*map(fields, expected.values())]
    assert found["low"].robustness.tolist() == [1, 8] and found["main"].decided[0]


def test_a_later_or_damaged_pickle_is_refused():
    state = stored_monitors()[1].__getstate__()
    with pytest.raises(ValueError, match=r"version 2 .* upgrade"):
        tln.Monitor("x").__setstate__(state | {"version": 2})
    with pytest.raises(ValueError, match="damaged"):
        tln.Monitor("x").__setstate__(state | {"traces": state["traces"][:-1]})


@pytest.mark.parametrize(
    "spec", ["G(p -> F[0,30] q)", "G(p -> F q)", "F(p & F q) & G p", "p U q", "G(H[0,9] p | q)"]
)
def test_the_state_does_not_grow(spec):
    monitor, sizes = tln.Monitor(spec), []
    for p, q in np.random.default_rng(0).random((3000, 2, 8)):
        monitor.step({"p": p, "q": q})
        if monitor.steps[0] in (300, 3000):
            sizes.append(len(monitor.__getstate__()["traces"]))
    assert sizes[1] < 1.5 * sizes[0]


def test_it_loads_no_framework():
    code = (
        "import sys, veriltl.numpy as tl; assert tl.Monitor('G x').step({'x': 1}).holds; "
        "assert not {'torch', 'jax'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
