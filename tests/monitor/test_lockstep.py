"""A large batch moves in lockstep, and each of its traces gets what it would get alone."""

import copy
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from streams import cut, formula, values

import veriltl as tl
import veriltl.numpy as tln

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
ATOMS = (
    *("x >= 0", "y < 0.5", "x == y", "y != 1", "z", "abs(x) + 2 * y > 0.3", "x / y <= 1"),
    *("x - prev(x) <= 0.5", "prev(x * prev(y), 3) < 0"),
)
FIELDS = "holds", "robustness", "lower", "upper", "decided"


def is_in_lockstep(monitor):
    """The byte after the title, the version, the fingerprint and the count says so."""
    return monitor.__getstate__()["traces"][48] == 1


def fields(now, index=()):
    return [getattr(now, name)[index].tolist() for name in FIELDS]


def step_or_none(monitor, signals):
    try:
        return monitor.step(signals)
    except ValueError as error:
        assert "NaN" in str(error)


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(s, marks=pytest.mark.slow) for s in (2, 3))])
def test_each_trace_is_judged_as_if_alone(seed):
    random, batch, together, refused = np.random.default_rng(seed), 9, 0, 0
    for _ in range(60):
        spec = formula(random, 3, ATOMS)
        options = {"start": random.choice([0, 0, -1, -1, 2, -3]), "given": ["z"][: seed % 2]}
        monitor, *alone = (tln.Monitor(spec, **options) for _ in range(batch + 1))
        for t in range(24):
            signals = values(random, batch)
            signals["y"][signals["y"] == 0] = 2
            if t and seed % 2:
                signals["x"][random.integers(batch)] = random.choice([np.nan, np.inf, -np.inf])
            twins = [*map(copy.copy, alone)]
            expected = [step_or_none(twin, cut(signals, i)) for i, twin in enumerate(twins)]
            done = np.array([each is None for each in expected])
            if done.any():
                with pytest.raises(ValueError, match=f"of trace {done.argmax()}"):
                    monitor.step(signals)
                refused += 1
            else:
                now, alone = monitor.step(signals), twins
                for i, each in enumerate(expected):
                    assert fields(now, i) == fields(each), (spec, options, t, i)
            if not is_in_lockstep(monitor):
                break
            done |= random.random(batch) < 0.08
            monitor.reset(done)
            for each, restarts in zip(alone, done, strict=True):
                each.reset(restarts)
            assert monitor.steps.tolist() == [each.steps for each in alone]
            if t % 5 == 0:
                monitor = pickle.loads(pickle.dumps(monitor))
        else:
            together += 1
    assert together >= 15 and (refused or not seed % 2)


def rules(batch):
    limit = np.linspace(-1, 1, batch)[:, None]
    return {
        "response": "G(x > 1 -> F[0,5] y > 0)",
        "calm": tl.eventually(tl.historically(tl.signal("x") < limit, (0, 3))),
        "constant": "true",
    }


def test_several_troops_against_the_offline_calls():
    random, batch, steps = np.random.default_rng(0), 601, 30
    monitor, signals = tln.Monitor(rules(batch)), values(random, batch, steps)
    began = np.zeros(batch, int)
    for t in range(steps):
        found = monitor.step(cut(signals, np.s_[:, t]))
        own = cut(signals, (np.arange(batch)[:, None], (began[:, None] + np.arange(steps)) % steps))
        for name, expected in tln.robustness(rules(batch), own, lengths=t + 1 - began).items():
            assert found[name].robustness.tolist() == expected.tolist(), (name, t)
        done = random.random(batch) < 0.05
        monitor.reset(done)
        began[done] = t + 1
    assert is_in_lockstep(monitor) and monitor.steps.tolist() == (steps - began).tolist()


def test_a_gap_in_a_later_troop_is_named_and_no_trace_takes_the_step():
    monitor, x = tln.Monitor("H[0,3](x > 0)", start=-1), np.ones(600)
    monitor.step({"x": x})
    monitor.reset(np.arange(600) == 555)
    twin, before = copy.copy(monitor), monitor.__getstate__()["traces"]
    with pytest.raises(ValueError, match=re.escape("'x' is NaN at step 0 of trace 555")):
        monitor.step({"x": np.where(np.arange(600) == 555, np.nan, -x)})
    twin.step({"x": -x})
    twin.reset()
    assert is_in_lockstep(monitor) and monitor.__getstate__()["traces"] == before


def test_a_window_too_wide_to_keep_whole_goes_trace_by_trace():
    monitor = tln.Monitor("H[0,1000000](x > 0)", start=-1)
    assert monitor.step({"x": np.ones(64)}).holds.all() and not is_in_lockstep(monitor)


def stored_monitor():
    """What monitor_in_lockstep.pickle holds, after a gap that has not mattered, and a reset."""
    spec = {"main": "H[0,3]((x > 0 | ok) & y > prev(y, 2))", "since": "(y > 0) S (x < 0 | ok)"}
    monitor = tln.Monitor(spec, start=-1, given="ok")
    for t in range(6):
        monitor.step({"x": np.where(np.arange(9) == t, np.nan, 1), "y": t * np.ones(9), "ok": True})
        monitor.reset(np.arange(9) == t + 3)
    return monitor


def test_a_stored_monitor_resumes():
    old = pickle.loads(Path(__file__).with_name("monitor_in_lockstep.pickle").read_bytes())
    new = stored_monitor()
    assert is_in_lockstep(old) and old.steps.tolist() == new.steps.tolist()
    for t in range(6):
        signals = {"x": np.arange(9.0) - 4, "y": np.arange(9.0) + t, "ok": False}
        found, expected = old.step(signals), new.step(signals)
        assert [*map(fields, found.values())] == [*map(fields, expected.values())]
