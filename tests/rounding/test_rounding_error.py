"""`rounding_error` against 60-digit arithmetic, on inputs that are chosen to be hard."""

import math

import numpy as np
import precise
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st
from precise import mp

import cases
import veriltl as tl

SEMANTICS = ("trainable", "paper", "robustness")
GAMMAS = (1e-100, 1e-17, 1e-9, 0.005, 1.0, 1e9, 1e100)
P, Q, R = ("<=", "x", "y"), ("<=", "z", "x"), ("<=", "y", "z")


def hard_trace(seed, steps, magnitude, gamma):
    """Signals on a few levels, which tie exactly or differ by about gamma or by one last digit."""
    random = np.random.default_rng(seed)
    shape = steps, len(cases.NAMES)
    trace = random.choice(random.uniform(-0.5, 0.5, size=3), size=shape) * magnitude
    nudge = random.choice([0.0, min(gamma, magnitude / 4), magnitude * 2**-53], size=shape)
    return trace + nudge * random.uniform(-1, 1, size=shape)


def check(f, trace, gamma, semantics, magnitude, *, gradient=False, times=None):
    """Compare one loss with the precise one.

    A gradient is held to the loss's bound over gamma, which is far less than the proved bound. That
    says something only if the magnitude is not too many times gamma.
    """
    spec, options = cases.build(f), {"semantics": semantics, "times": times}
    loss, slopes = cases.loss_and_gradient(spec, trace, gamma=gamma, **options)
    exact, exact_slopes = precise.loss_and_gradient(
        f, trace, cases.NAMES, gamma=gamma, semantics=semantics, stamps=times
    )
    assert np.isfinite(slopes).all()
    if mp.isinf(exact):
        assert loss == exact
        return
    bound = tl.rounding_error(spec, len(trace), gamma, magnitude, **options)
    if gradient:
        assert np.abs(slopes - exact_slopes).max() <= bound / gamma < 1e-4
    if semantics == "trainable" and abs(exact - 1e30) < 1e29:
        bound = tl.rounding_error(spec, len(trace), gamma, max(magnitude, float(loss)), **options)
    assert abs(mp.mpf(float(loss)) - exact) <= bound


@settings(max_examples=200)
@given(
    cases.formulas(everything=True),
    st.sampled_from((0.0, *GAMMAS)),
    st.sampled_from((1e-90, 1e-6, 1.0, 1e6, 1e50)),
    st.sampled_from(SEMANTICS),
    st.integers(1, 8),
    st.integers(0, 2**32),
)
def test_the_loss_is_within_the_bound(f, gamma, magnitude, semantics, steps, seed):
    check(f, hard_trace(seed, steps, magnitude, gamma), gamma, semantics, magnitude)


@settings(max_examples=100)
@given(
    cases.formulas(relations=("<=", "<"), everything=True),
    st.sampled_from(GAMMAS),
    st.sampled_from((1e-6, 1.0, 30.0, 1e3, 1e6)),
    st.sampled_from(("trainable", "robustness")),
    st.integers(1, 8),
    st.integers(0, 2**32),
)
def test_the_gradient_is_close(f, gamma, gammas, semantics, steps, seed):
    magnitude = min(gammas * gamma, 1e50)
    f, trace = cases.scaled(f, magnitude), hard_trace(seed, steps, magnitude, gamma)
    check(f, trace, gamma, semantics, magnitude, gradient=True)


@pytest.mark.parametrize("gamma", [1e-100, 0.005, 1e100])
@pytest.mark.parametrize("ops", ["G", "GF", "UR&|"])
def test_deep_nesting(ops, gamma):
    f = P
    for depth in range(60):
        op = ops[depth % len(ops)]
        f = (op, f) if op in "GF" else (op, (Q, R)[depth % 2], f)
    check(f, hard_trace(1, 6, 1.0, gamma), gamma, "robustness", 1.0)
    magnitude = min(200 * gamma, 1e50)
    check(f, hard_trace(1, 6, magnitude, gamma), gamma, "robustness", magnitude, gradient=True)


@pytest.mark.parametrize("semantics", SEMANTICS)
def test_a_long_until(semantics):
    check(("U", P, Q), hard_trace(2, 1000, 1.0, 0.1), 0.1, semantics, 1.0, gradient=True)


def test_a_window_of_time():
    times = np.cumsum(np.random.default_rng(3).integers(1, 4, size=30)) / 4
    f = ("G[]", 0, 8, ("F[]", 0.5, 3, P))
    check(f, hard_trace(3, 30, 1.0, 0.1), 0.1, "robustness", 1.0, gradient=True, times=times)


@pytest.mark.parametrize("gamma", [1e-100, 0.005, 1.0, 1e100])
@pytest.mark.parametrize("values", [[0.1], [-0.7, 0.1, 0.1 + 2**-56, 0.3]])
def test_a_million_steps(values, gamma):
    """Equal terms make the errors of a long sum lean one way."""
    steps, spec = 10**6, "G(x <= 0)"
    x = torch.tensor(values, dtype=torch.float64).repeat(steps // len(values)).requires_grad_()
    loss = tl.loss(spec, {"x": x}, gamma=gamma, semantics="robustness")
    loss.backward()
    masses = [precise.exp((mp.mpf(value) - max(values)) / gamma) for value in values]
    total = sum(masses) * (steps // len(values))
    bound = tl.rounding_error(spec, steps, gamma, 1.0, semantics="robustness")
    assert abs(loss.item() - (max(values) + gamma * mp.log(total))) <= bound
    slopes = np.array([float(mass / total) for mass in masses])
    assert (np.abs(x.grad.numpy().reshape(-1, len(values)) - slopes) <= 1e-9 * slopes).all()


@pytest.mark.parametrize("semantics", SEMANTICS)
@pytest.mark.parametrize(
    "spec",
    [
        "G(0.1 <= d)",
        "(0.1 <= d) U (y <= 0.4)",
        "F(d <= 0) & F(e <= 0)",
        "F(d <= 0 & X F(e <= 0))",
        "G(0.1 <= d) & F(e <= 0) & G(y <= 0.8)",
    ],
)
def test_the_bound_is_small_on_the_papers_formulas(spec, semantics):
    for gamma in (0.0, 1e-9, 0.005, 1.0, 1e100):
        for magnitude in (0.01, 1.0, 1e6, 1e50):
            bound = tl.rounding_error(spec, 1000, gamma, magnitude, semantics=semantics)
            assert 0 < bound < 1e-9 * (magnitude + gamma)


def test_the_bound_counts_the_formulas_numbers_but_not_those_of_facts():
    spec = "G(x <= 1 | y <= 1000000)"
    assert tl.rounding_error(spec, 9, 0.1, 1.0) == tl.rounding_error(spec, 9, 0.1, 1e6)
    assert tl.rounding_error(spec, 9, 0.1, 1.0, given="y") < tl.rounding_error(spec, 9, 0.1, 1e3)


@pytest.mark.parametrize("magnitude", [-1.0, 1e51, math.inf, math.nan])
def test_a_magnitude_out_of_range_is_refused(magnitude):
    with pytest.raises(ValueError, match="magnitude must be from 0 to 1e"):
        tl.rounding_error("G(x <= 0)", 10, 0.1, magnitude)


def test_other_bad_arguments_are_refused():
    with pytest.raises(TypeError, match="magnitude must be a real number"):
        tl.rounding_error("G(x <= 0)", 10, 0.1, "1")
    with pytest.raises(ValueError, match="compares with a number of size 1e"):
        tl.rounding_error("G(x <= 1e60)", 10, 0.1, 1.0)
    with pytest.raises(ValueError, match="too large"):
        tl.rounding_error("G(x <= 0)", 10**12, 0.1, 1.0)
