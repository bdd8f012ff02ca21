"""The proved properties of the loss, tried on the running library and so on its floats."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import reference
import veriltl as tl
from cases import (
    BINARY,
    COMPOUND,
    NAMES,
    as_signals,
    build,
    formulas,
    loss_and_gradient,
    noise,
    traces,
)

pytestmark = pytest.mark.filterwarnings("ignore:the signals have the shape|.* is judged at step 0")

GAMMAS = st.sampled_from([0.3, 0.05, 1e-3, 1e-6, 2.0])
SEMANTICS = st.sampled_from(["trainable", "paper"])
NEGATING = ("!", "->", "<->")
ROUNDING = 1e-9


def loss(spec, trace, gamma, semantics="trainable"):
    return tl.loss(spec, as_signals(trace), gamma=gamma, semantics=semantics).numpy()


def at_most(a, b):
    return np.all(a <= b + ROUNDING * (1 + np.abs(b)))


@st.composite
def without_gaussians(draw):
    """A formula, and a semantics under which none of its atoms is scored by a Gaussian."""
    if draw(st.booleans()):
        return draw(formulas(("<", "<="))), "trainable"
    return draw(formulas(("<=", "=="), NEGATING)), draw(SEMANTICS)


@pytest.mark.slow
@settings(max_examples=300)
@given(without_gaussians(), traces(0, 20, [(8,)]), GAMMAS, st.sampled_from([1, 0.01, 0]))
def test_smoothing_stays_within_its_bounds(case, trace, gamma, scale):
    spec, semantics, trace = build(case[0]), case[1], scale * trace
    below, above = tl.smoothing_error(spec, len(trace), gamma, semantics=semantics)
    smooth, exact = (loss(spec, trace, each, semantics) for each in (gamma, 0))
    assert at_most(exact - below, smooth) and at_most(smooth, exact + above)


@settings(max_examples=300)
@given(
    formulas(("<", "<="), everything=True),
    traces(1, 20, [(8,)]),
    st.sampled_from(["trainable", "robustness"]),
    st.sampled_from([{}, {"start": 2}, {"given": True}, {"dt": 0.5}, {"stamped": True}]),
    st.sampled_from([1, 0.01, 0]),
)
def test_the_bounds_hold_with_every_operator_and_option(f, trace, semantics, options, scale):
    if "stamped" in options:
        options = {"times": np.abs(trace[:, 0, 0]).cumsum() + np.arange(len(trace)) / 8}
    spec, signals = build(f), as_signals(scale * trace)
    if "given" in options:
        options = {"given": spec.signals()[:1]}
    below, above = tl.smoothing_error(spec, len(trace), 0.1, semantics=semantics, **options)
    smooth, exact = (
        tl.loss(spec, signals, gamma=g, semantics=semantics, **options).numpy() for g in (0.1, 0)
    )
    finite = np.isfinite(exact)
    assert (smooth[~finite] == exact[~finite]).all()
    smooth, exact = smooth[finite], exact[finite]
    assert at_most(exact - below, smooth) and at_most(smooth, exact + above)


@pytest.mark.parametrize("steps", [1, 2, 100, 2000])
@pytest.mark.parametrize(
    ("spec", "lower", "upper"),
    [
        ("G(x <= 0)", lambda n: 0, lambda n: math.log(2 * n + 1)),
        ("F(x <= 0)", lambda n: math.log(n + 1), lambda n: math.log(2)),
        (COMPOUND, lambda n: math.log(n + 1), lambda n: math.log(4 * n + 4)),
    ],
    ids=["always", "eventually", "compound"],
)
def test_the_bounds_are_within_a_factor_of_two_of_what_a_trace_reaches(spec, lower, upper, steps):
    gamma = 0.01
    below, above = tl.smoothing_error(spec, steps, gamma)
    assert (below, above) == pytest.approx((gamma * lower(steps), gamma * upper(steps)))

    # A first step and a level for the rest, for each signal. 1 ties with the paper's past-the-end.
    levels = [(0, 0), (0.1, 0.1), (0.8, 0.8), (1, 1), (-5, -5), (5, 5), (0, 5)]
    choices = np.array(list(itertools.product(levels, repeat=3))).transpose(2, 1, 0)
    trace = choices[np.minimum(np.arange(steps), 1)]
    error = loss(spec, trace, gamma, "paper") - loss(spec, trace, 0, "paper")
    assert below / 2 - ROUNDING <= max(-error.min(), 0) <= below + ROUNDING
    assert above / 2 <= error.max() <= above + ROUNDING


@pytest.mark.parametrize(
    ("spec", "semantics"),
    [("G(x != 0)", "trainable"), ("!(x == 0)", "trainable"), ("!(x <= 0)", "paper")],
)
def test_a_gaussian_has_no_bound(spec, semantics):
    with pytest.raises(ValueError, match="Gaussian"):
        tl.smoothing_error(spec, 10, 0.1, semantics=semantics)


@settings(max_examples=400)
@given(formulas(), traces(), st.sampled_from([0, 0.25, 0.5, 0.75, 1, 2]), SEMANTICS)
def test_a_small_loss_means_that_the_relaxed_formula_holds(f, trace, slack, semantics):
    assume(slack < reference.PAST_END[semantics])

    def relaxed(relation, a, b, t):
        gap = reference.value(trace, NAMES, a, t) - reference.value(trace, NAMES, b, t)
        differ = gap != 0 or slack >= 1
        strict = gap <= slack and (differ or semantics == "trainable")
        return {"<=": gap <= slack, "==": abs(gap) <= slack, "!=": differ, "<": strict}[relation]

    small = loss(build(f), trace, 0, semantics) <= slack
    assert small == reference.truth(f, len(trace), 0, relaxed)


@pytest.mark.slow
@settings(max_examples=300)
@given(without_gaussians(), traces(1, 30, [(4,)]), GAMMAS)
def test_the_gradient_sums_to_at_most_two(case, trace, gamma):
    _, gradient = loss_and_gradient(build(case[0]), trace, gamma=gamma, semantics=case[1])
    assert at_most(np.abs(gradient).sum((0, 1)), 2)


def test_the_gradient_can_sum_to_two():
    trace = noise(1000, 3).numpy() + np.array([20, 0, 0])
    _, gradient = loss_and_gradient("G(x <= y)", trace, gamma=0.1)
    assert np.abs(gradient).sum() == pytest.approx(2)


@given(traces(1, 8, [(8,)]), st.sampled_from([0.05, 0.3, 5.0]))
def test_every_part_of_a_conjunction_gets_a_gradient(trace, gamma):
    _, gradient = loss_and_gradient("x <= 0 & y <= 0", trace, gamma=gamma)
    assert (gradient[0, :2] > 0).all()
    _, gradient = loss_and_gradient("G(x <= 0 & y <= 0)", trace, gamma=gamma)
    assert (gradient[:, :2] > 0).all()


@pytest.mark.slow
@settings(max_examples=200)
@given(
    formulas(("<=",), NEGATING),
    formulas(depth=2),
    traces(1, 8, [(4,)]),
    GAMMAS | st.just(0),
    SEMANTICS,
)
def test_the_loss_is_monotone_in_each_subformula(context, part, trace, gamma, semantics):
    def fill(f, hole):
        if f[0] == "<=":
            return hole if "x" in f else f
        return tuple(fill(each, hole) if isinstance(each, tuple) else each for each in f)

    other = ("<=", "y", "z")
    holes = [("|", part, other), part, ("&", part, other)]
    low, middle, high = (loss(build(fill(context, h)), trace, gamma, semantics) for h in holes)
    assert at_most(low, middle) and at_most(middle, high)


@pytest.mark.slow
@settings(max_examples=150)
@given(formulas(depth=2), formulas(depth=2), traces(1, 8, [(4,)]), GAMMAS | st.just(0), SEMANTICS)
def test_these_entailments_order_losses_at_any_gamma(p, q, trace, gamma, semantics):
    p, q = build(p), build(q)
    for stronger, weaker in [
        (p & q, p),
        (p, p | q),
        (tl.always(p), p),
        (p, tl.eventually(p)),
        (tl.until(p, q), tl.weak_until(p, q)),
        (tl.strong_release(p, q), tl.release(p, q)),
        (tl.strong_next(p), tl.weak_next(p)),
    ]:
        assert at_most(*(loss(each, trace, gamma, semantics) for each in (weaker, stronger)))


@pytest.mark.slow
@settings(max_examples=100)
@given(formulas(depth=2), formulas(depth=2), traces(1, 8, [(4,)]), SEMANTICS)
def test_entailment_whatever_the_atoms_orders_unsmoothed_losses(p, q, trace, semantics):
    p, q, G, F = build(p), build(q), tl.always, tl.eventually
    for stronger, weaker in [
        (p, p & p),
        (G(p) & F(q), F(p & q)),
        (G(p) | G(q), G(p | q)),
        (F(G(p)), G(F(p))),
        (tl.until(p, q), F(q)),
        (G(p), tl.weak_until(p, q)),
        (G(p, window=(0, 4)), G(p, window=(1, 2))),
        (tl.until(p, q, window=(1, 3)), tl.until(p, q)),
    ]:
        high, low = (loss(each, trace, 0, semantics) for each in (stronger, weaker))
        assert np.all((low <= high) | (high >= reference.PAST_END[semantics]))


def test_entailment_by_arithmetic_does_not_order_losses():
    signals = {"x": [2.0], "y": [1.0]}
    assert tl.loss("x <= y & y <= 0", signals, gamma=0) == 1
    assert tl.loss("x <= 0", signals, gamma=0) == 2


@given(formulas(depth=1), formulas(depth=1), formulas(depth=1), traces(1), GAMMAS)
def test_and_and_or_commute_and_associate(p, q, r, trace, gamma):
    p, q, r = map(build, (p, q, r))
    for join in (BINARY["&"], BINARY["|"]):
        one, other = join(join(p, q), r), join(q, join(r, p))
        assert loss(one, trace, gamma) == pytest.approx(loss(other, trace, gamma), abs=ROUNDING)
