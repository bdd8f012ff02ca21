"""Every operator and option, on every front end, against the reference."""

import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
import veriltl as tl
from cases import NAMES, build, formulas, traces
from fronts import differentiable_fronts, every_front

pytestmark = pytest.mark.filterwarnings("ignore:the signals have the shape|.* is judged at step 0")

FORMULAS = formulas(everything=True)
SEMANTICS = st.sampled_from(["trainable", "paper", "robustness"])
GIVEN = st.sampled_from([(), (), ("x",), ("x", "z")])
GAMMAS = st.sampled_from([0.3, 0.02, 2.0])


@st.composite
def batches(draw):
    """Three padded traces (time, signal, 3), and options that say which steps count, and when."""
    trace = draw(traces(1, 7, [(3,)]))
    steps = len(trace)
    options = {"start": draw(st.sampled_from([0, 0, 1, 3])), "every_step": draw(st.booleans())}
    options["lengths"] = np.array([steps, *(draw(st.integers(0, steps)) for _ in range(2))])
    for index, length in enumerate(options["lengths"]):
        trace[length:, :, index] = math.nan
    if draw(st.booleans()):
        gaps = np.random.default_rng(draw(st.integers(0, 999))).choice([0.5, 1, 2.5], (3, steps))
        options["times"] = gaps.cumsum(-1)[draw(st.sampled_from([0, ...]))]
    return trace, options


def signals_of(trace):
    return {name: trace[:, column].T for column, name in enumerate(NAMES)}


def places(trace, options):
    """For each result that is computed: its index, and the reference's trace, step and stamps."""
    for index, length in enumerate(options["lengths"]):
        stamps = options.get("times")
        if stamps is not None:
            stamps = np.broadcast_to(stamps, (3, len(trace)))[index, :length]
        for step in (
            range(options["start"], length) if options["every_step"] else [options["start"]]
        ):
            at = (index, step) if options["every_step"] else (index,)
            yield at, trace[:length, :, index], step, stamps


def expected(f, trace, options, weights=None, **scoring):
    loss = np.zeros((3, len(trace)) if options["every_step"] else 3)
    gradient = np.zeros(trace.shape)
    for at, own, step, stamps in places(trace, options):
        loss[at], slope = reference.loss_and_gradient(f, own, NAMES, step, stamps=stamps, **scoring)
        gradient[: len(own), :, at[0]] += slope * (1 if weights is None else weights[at])
    return loss, gradient


def close(actual, wanted):
    assert np.shape(actual) == np.shape(wanted)
    np.testing.assert_allclose(actual, wanted, rtol=1e-9, atol=1e-9)


@every_front
@settings(max_examples=200)
@given(FORMULAS, batches())
def test_verdicts(front, f, batch):
    trace, options = batch
    truth = np.zeros((3, len(trace)) if options["every_step"] else 3, bool)
    for at, own, step, stamps in places(trace, options):
        truth[at] = reference.evaluate(f, own, NAMES, step, stamps)
    actual = front.holds(build(f), signals_of(trace), **options)
    np.testing.assert_array_equal(actual, truth, strict=True)


@every_front
@settings(max_examples=200)
@given(FORMULAS, batches(), GAMMAS | st.just(0), SEMANTICS, GIVEN)
def test_losses(front, f, batch, gamma, semantics, facts):
    trace, options = batch
    scoring = {"gamma": gamma, "semantics": semantics, "given": facts}
    actual = front.loss(build(f), signals_of(trace), **options, **scoring)
    close(actual, expected(f, trace, options, **scoring)[0])


@differentiable_fronts
@settings(max_examples=200)
@given(FORMULAS, batches(), GAMMAS, SEMANTICS, GIVEN)
def test_gradients_for_any_weights(front, f, batch, gamma, semantics, facts):
    trace, options = batch
    weights = np.random.default_rng(0).normal(size=(3, len(trace)) if options["every_step"] else 3)
    scoring = {"gamma": gamma, "semantics": semantics, "given": facts}
    actual = front.gradient("loss", build(f), signals_of(trace), weights, **options, **scoring)
    for name, wanted in signals_of(expected(f, trace, options, weights, **scoring)[1]).items():
        close(actual[name], wanted)


@differentiable_fronts
@settings(max_examples=100)
@given(FORMULAS, st.integers(0, 999), SEMANTICS)
def test_the_gradient_at_gamma_zero_is_the_slope(front, f, seed, semantics):
    trace, direction = np.random.default_rng(seed).normal(size=(2, 6, 3, 4))
    spec, options = build(f), {"gamma": 0, "semantics": semantics}
    gradient = front.gradient("loss", spec, signals_of(trace), **options)
    slope = sum((gradient[name] * each).sum(-1) for name, each in signals_of(direction).items())
    here, there = (
        front.loss(spec, signals_of(trace + h * direction), **options) for h in (0, 1e-7)
    )
    decided = np.abs(here) < 1e29
    np.testing.assert_allclose(slope[decided], (there[decided] - here[decided]) / 1e-7, atol=1e-6)
    assert not slope[~decided].any()


@every_front
@settings(max_examples=150)
@given(FORMULAS, traces(1, 8, [(4,)]), GAMMAS | st.just(0), GIVEN)
def test_robustness_is_minus_the_loss_and_negation_flips_it(front, f, trace, gamma, facts):
    spec, signals = build(f), signals_of(trace)
    options = {"gamma": gamma, "given": facts}
    margin = front.robustness(spec, signals, **options)
    assert (
        margin.tolist() == (-front.loss(spec, signals, semantics="robustness", **options)).tolist()
    )
    assert margin.tolist() == (-front.robustness(~spec, signals, **options)).tolist()
    below, above = tl.smoothing_error(spec, len(trace), gamma, semantics="robustness")
    verdict = front.holds(spec, signals)
    assert verdict[margin > below + 1e-9].all() and not verdict[margin < -above - 1e-9].any()


@every_front
@pytest.mark.parametrize(
    ("spec", "x", "margin"),
    [
        ("G(x >= 0)", [20.0], 20),
        ("G(x >= 0)", [30.0], 30),
        ("x < 3", [1.0], 2),
        ("x == 3", [1.0], -2),
        ("x != 3", [1.0], 2),
        ("F(x >= 3) & G(x <= 9)", [1.0, 5.0], 2),
        ("G[5,6] x", [0.0] * 3, math.inf),
        ("F[5,6] x", [1.0] * 3, -math.inf),
    ],
)
@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.float16])
def test_margins(front, spec, x, margin, dtype):
    actual = front.robustness(spec, {"x": np.array(x, dtype)})
    np.testing.assert_array_equal(actual, np.array(margin, dtype), strict=True)


@differentiable_fronts
@pytest.mark.parametrize("every_step", [False, True])
@pytest.mark.parametrize("gamma", [0, 0.1])
@pytest.mark.parametrize("weight", [1.0, math.inf, math.nan])
def test_an_infinite_margin_has_a_zero_gradient(front, weight, gamma, every_step):
    signals, options = {"x": np.ones((2, 3))}, {"gamma": gamma, "every_step": every_step}
    gradient = front.gradient("robustness", "G[5,6] x", signals, weight, **options)
    assert gradient["x"].tolist() == [[0] * 3] * 2


@differentiable_fronts
def test_a_tie_shares_the_gradient(front):
    gradient = front.gradient("robustness", "G(x >= 0)", {"x": np.array([1.0, 2, 1])})
    assert gradient["x"].tolist() == [0.5, 0, 0.5]


@every_front
@pytest.mark.parametrize(
    ("text", "compute"),
    [
        ("min(x, y, 0.2)", lambda x, y: np.minimum(np.minimum(x, y), 0.2)),
        ("max(0.2, x) / max(1, 2)", lambda x, y: np.maximum(0.2, x) / 2),
        ("exp(x) + log(abs(y)) - exp(1)", lambda x, y: np.exp(x) + np.log(abs(y)) - math.e),
        ("sin(x) * cos(y) + tanh(x)", lambda x, y: np.sin(x) * np.cos(y) + np.tanh(x)),
        (
            "norm(x, 2, y) - norm(y) + 2 ** -x",
            lambda x, y: np.hypot(np.hypot(x, 2), y) - abs(y) + 2**-x,
        ),
    ],
)
def test_functions_in_atoms(front, text, compute):
    x, y = np.random.default_rng(0).normal(size=(2, 9))
    close(front.robustness(f"{text} >= 0", {"x": x, "y": y}, every_step=True), compute(x, y))
    if hasattr(front, "gradient"):
        spec, signals = f"G({text} <= -3)", {"x": x, "y": y}
        gradient = front.gradient("loss", spec, signals, gamma=0.5, semantics="paper")
        wanted = tl.core.dL(spec, np.stack([x, y], 1), ["x", "y"], gamma=0.5)
        close(np.stack([gradient["x"], gradient["y"]], 1), wanted)


@every_front
@pytest.mark.parametrize("side", ["min(x, 1)", "exp(-x)", "tanh(x)", "max(-x, 0)"])
def test_a_function_of_an_infinite_signal_is_its_limit(front, side):
    far = front.robustness(f"{side} <= 2", {"x": np.array([[math.inf], [1e300]])})
    assert far[0] == far[1]


@every_front
def test_only_a_formula_that_looks_back_reads_before_the_start(front):
    signals = {"x": np.array([math.nan, 1, 1])}
    assert front.holds("G(2 * x >= 1)", signals, start=1)
    with pytest.raises(ValueError, match="'x' is NaN at step 0"):
        front.holds("H(2 * x >= 1)", signals, start=1)
    assert front.robustness("H(2 * x >= 1)", {"x": np.array([-3.0, 1, 1])}, start=2) == -7


def test_the_papers_derivative_reaches_before_the_start():
    assert tl.core.dL("Y(2 * x <= 0)", [[5.0], [0.0]], ["x"], t=1).tolist() == [[2], [0]]


@every_front
@pytest.mark.parametrize("function", ["holds", "loss", "robustness"])
@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"given": ["reqest"]}, ValueError, "given names 'reqest'.*Did you mean 'request'"),
        ({"given": [1]}, TypeError, "given must hold the names"),
        ({"given": 1}, TypeError, "given must be a list"),
        ({"every_step": "yes"}, TypeError, "every_step must be True or False"),
        ({"lengths": [1.5]}, TypeError, "lengths must hold integers"),
        ({"lengths": 3}, ValueError, "length"),
    ],
)
def test_bad_options(front, function, options, error, message):
    with pytest.raises(error, match=message):
        front.call(function, "G(request -> x)", {"request": [1, 0], "x": [1, 1]}, **options)


def test_the_numpy_front_end_does_not_load_torch():
    program = """
import sys
import numpy as np, veriltl as tl
signals = tl.columns(np.array([[1, 2], [3, 1]]), "x y")
assert not tl.numpy.holds("G(x <= y)", signals)
assert tl.numpy.robustness("G(x <= y)", signals) == -tl.numpy.loss("G(x <= y)", signals, gamma=0)
assert isinstance(tl.numpy.explain("G(x <= y)", signals), tl.Explanation)
print([name for name in ("torch", "jax", "pandas", "matplotlib") if name in sys.modules])
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout == "[]\n", run.stderr
