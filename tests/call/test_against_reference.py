"""The running library against the paper's equations."""

import math

import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
import veriltl as tl
from cases import (
    BINARY,
    NAMES,
    as_signals,
    build,
    formulas,
    loss_and_gradient,
    noise,
    scaled,
    traces,
)

pytestmark = pytest.mark.filterwarnings("ignore:the signals have the shape|.* is judged at step 0")

BATCHES = ((), (2,), (2, 1, 2), (0,))
GAMMAS = st.sampled_from([0.3, 0.05, 0.005, 1e-3, 1.0, 20.0])
SEMANTICS = st.sampled_from(["trainable", "paper"])
STARTS = st.sampled_from([0, 0, 0, 1, 2, 5, 9])
WIDE, LANES = 67, [0, 13, 38, 66]
"""A batch that fills several blocks of any instruction set and overflows, and some places in it."""
BIT = np.log(2)
A, B = ("<=", "x", 0.0), ("<=", "y", "z")


def close(actual, expected):
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=1e-9, atol=1e-9)


def expected(f, trace, start=0, **options):
    loss, gradient = np.empty(trace.shape[2:]), np.empty(trace.shape)
    for index in np.ndindex(loss.shape):
        one = (..., *index)
        loss[index], gradient[one] = reference.loss_and_gradient(
            f, trace[one], NAMES, start, **options
        )
    return loss, gradient


def in_lanes(array, axes=0):
    """The results or traces of a batch, which follows `axes` other axes, repeated for `LANES`."""
    flat = array.reshape(*array.shape[:axes], math.prod(array.shape[axes:]))
    return flat[..., np.arange(len(LANES)) % flat.shape[-1]]


def among_others(trace):
    """A wide batch of noise, with the traces at `LANES`."""
    wide = noise(*trace.shape[:2], WIDE).numpy()
    wide[..., LANES] = in_lanes(trace, 2)
    return wide


def check(f, trace, spec=None, *, expanded=False, start=0, **options):
    spec = build(f) if spec is None else spec
    loss, gradient = expected(f, trace, start, expanded=expanded, **options)
    actual = loss_and_gradient(spec, trace, start=start, **options)
    close(actual[0], loss)
    close(actual[1], gradient)
    close(tl.loss(spec, as_signals(trace), start=start, **options).numpy(), loss)
    if loss.size:
        actual = loss_and_gradient(spec, among_others(trace), start=start, **options)
        close(actual[0][LANES], in_lanes(loss))
        close(actual[1][..., LANES], in_lanes(gradient, 2))


@settings(max_examples=400)
@given(formulas(), traces(batches=BATCHES), STARTS)
def test_verdicts(f, trace, start):
    truth = np.empty(trace.shape[2:], bool)
    for index in np.ndindex(truth.shape):
        truth[index] = reference.evaluate(f, trace[(..., *index)], NAMES, start)
    for actual in (
        tl.core.eval(build(f), trace, NAMES, start),
        tl.holds(build(f), as_signals(trace), start=start).numpy(),
    ):
        np.testing.assert_array_equal(actual, truth, strict=True)
    if truth.size:
        actual = tl.core.eval(build(f), among_others(trace), NAMES, start)
        np.testing.assert_array_equal(actual[LANES], in_lanes(truth))


@settings(max_examples=300)
@given(formulas(), traces(batches=BATCHES), STARTS, GAMMAS)
def test_core_is_the_papers_L_and_dL(f, trace, start, gamma):
    loss, gradient = expected(f, trace, start, gamma=gamma)
    close(tl.core.L(build(f), trace, NAMES, start, gamma), loss)
    close(tl.core.dL(build(f), trace, NAMES, start, gamma), gradient)


@settings(max_examples=500)
@given(formulas(), traces(batches=BATCHES), STARTS, GAMMAS, SEMANTICS)
def test_loss_and_gradient(f, trace, start, gamma, semantics):
    check(f, trace, start=start, gamma=gamma, semantics=semantics)


@settings(max_examples=300)
@given(formulas(), traces(), STARTS, SEMANTICS)
def test_unsmoothed_loss(f, trace, start, semantics):
    loss = tl.loss(build(f), as_signals(trace), gamma=0, start=start, semantics=semantics)
    close(loss.numpy(), expected(f, trace, start, gamma=0, semantics=semantics)[0])
    if semantics == "paper":
        assert (loss == 0) == reference.evaluate(f, trace, NAMES, start)


@settings(max_examples=60)
@given(st.sampled_from("GFU"), st.integers(0, 20), st.integers(0, 35), traces(1, 40), SEMANTICS)
def test_wide_windows(op, first, width, trace, semantics):
    f = (f"{op}[]", first, first + width, *([A, B] if op == "U" else [A]))
    check(("G", ("|", f, B)), trace, gamma=0.2, semantics=semantics)


@settings(max_examples=40)
@given(formulas(), traces(1, 4), SEMANTICS)
def test_gradcheck(f, trace, semantics):
    def loss(trace):
        return tl.loss(build(f), as_signals(trace), gamma=0.3, semantics=semantics)

    assert torch.autograd.gradcheck(loss, torch.tensor(trace, requires_grad=True))


@settings(max_examples=300)
@given(formulas(), traces(1), st.integers(-9, 3), st.integers(-3, 6), SEMANTICS)
def test_nothing_overflows(f, trace, gamma_exponent, signal_exponent, semantics):
    trace = np.clip(trace, -1, 1) * 10.0**signal_exponent
    options = {"gamma": 10.0**gamma_exponent, "semantics": semantics}
    for dtype in (np.float32, np.float64):
        loss, gradient = loss_and_gradient(build(f), trace.astype(dtype), **options)
        assert np.isfinite(loss) and np.isfinite(gradient).all()
    close(loss, expected(f, trace, **options)[0])


@settings(max_examples=60)
@given(formulas(("<=", "<")), traces(1), st.sampled_from([1e-100, 1e-9, 1e3, 1e20]))
def test_signals_on_the_scale_of_an_extreme_gamma(f, trace, gamma):
    f, trace = scaled(f, gamma), trace * gamma
    loss, gradient = expected(f, trace, gamma=gamma, semantics="trainable")
    actual = loss_and_gradient(build(f), trace, gamma=gamma)
    close(actual[0] / gamma, loss / gamma)
    close(actual[1], gradient)


# The library holds a loss as gamma ln(m 2^k), with a whole k. Beside another, such a term is
# rounded away at a gap of 53 in k, is subnormal from 1,022, and is 0 from 1,075.
@settings(max_examples=200)
@given(formulas(), traces(1, 12), st.sampled_from([1e-3, 0.25]), st.randoms(), SEMANTICS)
def test_gaps_at_which_a_term_is_rounded_away_or_underflows(f, trace, gamma, random, semantics):
    levels = random.sample([1, 52, 53, 54, 1021, 1022, 1023, 1024, 1074, 1075, -53, -1023], 3)
    offsets = np.reshape(random.choices([0, *levels], k=trace.size), trace.shape)
    check(f, gamma * BIT * (offsets + trace), gamma=gamma, semantics=semantics)


@pytest.mark.parametrize("op", ["G", "F", "U", "W", "R", "M"])
@pytest.mark.parametrize("slope", [-1023, -30, -1, 1, 30, 1023])
def test_a_ramp_that_changes_the_exponent_at_each_step(op, slope):
    trace = noise(40, 3).numpy()
    trace[:, :2] += BIT * slope * np.arange(-20, 20)[:, None]
    f = (op, A, B) if op in BINARY else (op, A)
    for outer in ("G", "F"):
        check((outer, f), trace * 0.01, gamma=0.01, semantics="trainable")


@pytest.mark.parametrize("ops", ["G", "F", "GF", "U", "W", "R", "M", "GUFRWM"])
@pytest.mark.parametrize("level", [0, 1020 * BIT])
def test_many_nested_scans(ops, level):
    f = A
    for depth in range(120):
        op = ops[depth % len(ops)]
        f = (op, f, B) if op in "UW" else (op, B, f) if op in "RM" else (op, f)
    trace = 0.01 * (3 * noise(12, 3).numpy() + [level, level, 0])
    check(f, trace, gamma=0.01, semantics="trainable")


@pytest.mark.parametrize("op", ["&", "|"])
@pytest.mark.parametrize("level", [0, 1020 * BIT])
def test_a_formula_joined_with_itself_again_and_again(op, level):
    gamma, doublings = 0.01, 1500  # 2 ** 1500 overflows a float.
    trace = gamma * (noise(5, 3).numpy() + level)
    f = ("G", A)
    spec = build(f)
    loss, gradient = expected(f, trace, gamma=gamma, semantics="trainable")
    for done in range(1, doublings + 1):
        f, spec = (op, f, f), BINARY[op](spec, spec)
        if done == 200:
            check(f, trace, spec, expanded=True, gamma=gamma, semantics="trainable")
    actual = loss_and_gradient(spec, trace, gamma=gamma)
    close(actual[0], loss + (1 if op == "&" else -1) * doublings * gamma * np.log(2))
    close(actual[1], gradient)


def descend(spec, first, semantics):
    x = torch.full((10,), first, dtype=torch.float64, requires_grad=True)
    optimiser = torch.optim.Adam([x], lr=0.01 if first > 1 else 0.002)
    for _ in range(300):
        optimiser.zero_grad()
        tl.loss(spec, {"x": x}, semantics=semantics).backward()
        optimiser.step()
    return x.detach()


@pytest.mark.parametrize(("spec", "first"), [("F(x <= 0)", 1.5), ("G(x < 0.8)", 1.0)])
def test_training_escapes_the_traps_of_the_papers_semantics(spec, first):
    assert not tl.holds(spec, {"x": descend(spec, first, "paper")})
    assert tl.holds(spec, {"x": descend(spec, first, "trainable")})
