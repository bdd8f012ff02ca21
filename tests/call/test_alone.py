"""A trace's result depends on that trace alone, and a negative start counts from its own end."""

import datetime
import math
import pickle

import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st

import veriltl as tl
from cases import NAMES, build, formulas
from fronts import NumPy, Torch, differentiable_fronts, every_front

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

STEPS = 7


def stamps(random, batch, kind):
    """Distances at whole numbers and just beside them, from origins of every size."""
    gaps = random.choice([0, 0.5, 1, 1, 1.002, 0.997, 1.02, 1 + 1e-6, 2], (batch, STEPS))
    times = random.choice([0, 0, 0.1, -3.3, 1000.7, 20000.3], (batch, 1)) + gaps.cumsum(-1)
    if kind == "dates":
        return np.round(times * 1e9).astype(np.int64).astype("M8[ns]")
    return (times + 1.7e12 * (kind == "epoch") * random.integers(0, 2, (batch, 1))).astype(
        {"single": np.float32, "whole": np.int64}.get(kind, float)
    )


@st.composite
def calls(draw):
    """A formula, a batch of signals, the options that it shares, and those of each trace."""
    spec = build(draw(formulas(everything=True)))
    if draw(st.booleans()):
        spec &= tl.always(
            tl.shift(tl.signal("x"), draw(st.sampled_from([-1, 2]))) <= tl.signal("y")
        )
    random, batch = (
        np.random.default_rng(draw(st.integers(0, 2**32))),
        draw(st.sampled_from([2, 5, 19])),
    )
    dtype = draw(st.sampled_from([np.float32, np.float64]))
    signals = {name: random.normal(size=(batch, STEPS)).astype(dtype) for name in NAMES}
    if draw(st.booleans()):
        spec &= tl.always(tl.signal("far") >= 1)
        far = np.where(random.random((batch, STEPS)) < 0.1, np.inf, 2 + signals["x"])
        signals["far"] = far.astype(dtype)
    shared = {
        "start": draw(st.sampled_from([0, 0, 2, -1, -3])),
        "every_step": draw(st.booleans()),
        "given": draw(st.sampled_from([None, ["z"]])),
    }
    own = {"lengths": random.integers(0, STEPS + 1, batch)} if draw(st.booleans()) else {}
    if draw(st.integers(0, 3)) == 0:
        own["executed"] = random.integers(0, STEPS, batch)
    kind = draw(st.sampled_from(["single", "single", "epoch", "whole", "dates", "dt", ""]))
    if kind == "dt":
        shared["dt"] = 0.5
    elif kind and draw(st.integers(0, 3)):
        own["times"] = stamps(random, batch, kind)
    elif kind:
        shared["times"] = stamps(random, 1, kind)[0]
    if kind not in ("dates", "") and draw(st.booleans()):
        shared["time_unit"] = "ms"
    return spec, signals, shared, own


SCORES = st.tuples(st.sampled_from([0, 0.3]), st.sampled_from(["trainable", "paper", "robustness"]))


def results(front, spec, signals, weights, score, **options):
    found = [front.holds(spec, signals, **options)]
    options |= {"gamma": score[0], "semantics": score[1]}
    found.append(front.loss(spec, signals, **options))
    if hasattr(front, "gradient"):
        weights = weights if options["every_step"] else weights[..., 0]
        found += front.gradient("loss", spec, signals, weights, **options).values()
    return found


def check_alone(front, call, score):
    spec, signals, shared, own = call
    weights = np.random.default_rng(0).uniform(size=signals["x"].shape)
    together = results(front, spec, signals, weights, score, **shared, **own)
    for trace in range(min(len(weights), 5)):
        one, options = ({k: v[trace] for k, v in each.items()} for each in (signals, own))
        alone = results(front, spec, one, weights[trace], score, **shared, **options)
        for whole, part in zip(together, alone, strict=True):
            np.testing.assert_array_equal(whole[trace], part)


@pytest.mark.parametrize("front", [NumPy(), Torch()], ids=repr)
@settings(max_examples=120)
@given(calls(), SCORES)
def test_alone_or_in_any_batch(front, call, score):
    check_alone(front, call, score)


@settings(max_examples=12)
@given(calls(), SCORES)
def test_compiled_jax_agrees(call, score):
    jax, front = pytest.importorskip("jax"), pytest.importorskip("veriltl.jax")
    spec, signals, shared, own = call
    signals = {name: each.astype(np.float32) for name, each in signals.items()}
    options = shared | own | {"gamma": score[0], "semantics": score[1]}

    def both(signals):
        losses, pull_back = jax.vjp(lambda each: front.loss(spec, each, **options), signals)
        return losses, *pull_back(jax.numpy.ones_like(losses))

    losses, gradients = jax.jit(both)(signals)
    np.testing.assert_array_equal(losses, Torch().loss(spec, signals, **options))
    for name, wanted in Torch().gradient("loss", spec, signals, **options).items():
        np.testing.assert_array_equal(gradients[name], wanted)


@settings(max_examples=60)
@given(calls(), SCORES)
def test_a_negative_start_is_that_step_of_each_trace(call, score):
    spec, signals, shared, own = call
    back, weights = abs(shared.pop("start")) or 1, np.ones(signals["x"].shape)
    together = results(Torch(), spec, signals, weights, score, start=-back, **shared, **own)
    for trace in range(2):
        one, options = ({k: v[trace] for k, v in each.items()} for each in (signals, own))
        start = int(options.get("lengths", STEPS)) - back
        start = start if start >= 0 else 0 if shared["every_step"] else STEPS
        alone = results(Torch(), spec, one, weights[trace], score, start=start, **shared, **options)
        for whole, part in zip(together, alone, strict=True):
            np.testing.assert_array_equal(whole[trace], part)


@every_front
def test_judging_at_the_last_step(front):
    ok = {"ok": np.array([[[1, 1, 0, 1]], [[1, 1, 1, 1]]]).repeat(3, 1)}
    seen = front.holds("H ok", ok, start=-1, lengths=[4, 2, 0])
    assert seen.tolist() == [[False, True, False], [True, True, False]]
    assert not front.holds("true", ok, start=-(10**30)).any()
    assert front.holds("H ok", {"ok": np.ones((0, 4))}, start=-1, times=np.arange(4)).shape == (0,)


@differentiable_fronts
def test_a_shared_signal_gets_the_gradients_of_all_groups(front):
    signals = {"x": np.arange(12.0).reshape(3, 4), "limit": np.zeros(4)}
    found = front.gradient("robustness", "x >= limit", signals, start=-1, lengths=[4, 2, 4])
    assert found["limit"].tolist() == [0, -1, 0, -2]


@every_front
def test_an_error_counts_traces_in_the_whole_batch(front):
    x = np.zeros((3, 4), np.float32)
    x[2, 1] = math.nan
    with pytest.raises(ValueError, match="'x' is NaN at step 1 of trace 2"):
        front.robustness("x >= 0", {"x": x}, start=-1, lengths=[4, 3, 2])
    x[2, 1] = 3e38
    with pytest.raises(ValueError, match="trace 2 overflows"):
        front.robustness("x >= y", {"x": x, "y": -x}, start=-1, lengths=[4, 3, 2])
    with pytest.raises(ValueError, match="got 5 for trace 1"):
        front.holds("x >= 0", {"x": x}, start=-1, lengths=[4, 5, 2])


class Last(torch.nn.Module):
    def forward(self, x, lengths, times):
        options = {"lengths": lengths, "times": times, "time_unit": "ms"}
        return tl.robustness("H[0,1s](x >= 0)", {"x": x}, start=-1, **options)


def test_the_new_options_under_transforms():
    inputs = torch.arange(12.0).reshape(3, 4), torch.tensor([4, 2, 3]), torch.arange(4) * 600
    sizes = [{1: (steps := torch.export.Dim("steps"))}, None, {0: steps}]
    for function in (
        torch.compile(Last(), fullgraph=True, backend="aot_eager"),
        torch.export.export(Last(), inputs, dynamic_shapes=sizes).module(),
        torch.vmap(Last(), (0, 0, None)),
    ):
        assert function(*inputs).tolist() == [2, 4, 9]


def test_a_module_keeps_its_unit_and_its_dates():
    spec, x = "G[0,1s](x <= 0)", {"x": [0.0, 1, 2]}
    dates = np.array([0, 10**9, 10**9 + 1], "M8[ns]")
    for clock in ({"times": dates}, {"dt": 600, "time_unit": "ms"}):
        module = pickle.loads(pickle.dumps(tl.ConstraintLoss(spec, 0, **clock)))
        assert module(x) == 1 and module.__getstate__()["format"] == 3
        assert torch.compile(module, fullgraph=True, backend="eager")({"x": torch.arange(3.0)}) == 1
    assert tl.ConstraintLoss(spec, 0, time_unit="ms")(x, times=[0, 500, 1000]) == 2
    assert tl.ConstraintLoss(spec, 0)(x, times=[0, 500, 1000], time_unit="ms") == 2
    with pytest.raises(ValueError, match="the module's clock is in 's'"):
        tl.ConstraintLoss(spec, dt=datetime.timedelta(seconds=1))(x, time_unit="ms")


def test_the_mean_over_the_last_steps():
    module = tl.ConstraintLoss("x <= 0", 0, every_step=True)
    assert module({"x": [[9.0, 1, 2], [6, 9, 9], [9, 9, 9]]}, start=-2, lengths=[3, 1, 0]) == 3
