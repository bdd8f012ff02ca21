"""Gaps, infinite values and executed steps of random formulas, against the reference."""

import functools
import math

import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
import veriltl as tl
from cases import NAMES, as_signals, build, formulas, traces

pytestmark = pytest.mark.filterwarnings("ignore")

SPECS = formulas(everything=True)
SEEDS = st.integers(0, 2**32)
GAMMAS = st.sampled_from([0, 0, 0.3, 0.05])
GIVEN = st.sampled_from([(), ("x",), ("x", "y")])


def spoilt(trace, random, values):
    hit = random.random(trace.shape) < random.choice([0.1, 0.3])
    return np.where(hit, random.choice(values, trace.shape), trace)


def tried(f, trace, hope):
    """The formula with a truth value for each literal at each step where it has no margin."""

    def at(literal, t):
        a, b = (reference.value(trace, NAMES, side, t) for side in literal[1:])
        if math.isfinite(a - b):
            return literal
        truth = hope if math.isnan(a - b) else reference.compare(trace, NAMES, *literal, t)
        return ("true" if truth else "false",)

    known = {}

    def replaced(f):
        if f[0] in reference.RELATIONS:
            return ("at", *(at(f, t) for t in range(len(trace))))
        if id(f) not in known:
            known[id(f)] = (f[0], *map(replaced, f[1:]))
        return known[id(f)]

    return replaced(reference.expand(f))


def read_by(f, names):
    return [name for name in names if name in build(f).signals()]


def scored(function, f, trace, **options):
    """The value and the gradient, or None if the call refuses a gap."""
    leaf, spec = torch.tensor(trace, requires_grad=True), build(f)
    try:
        value = function(spec, as_signals(leaf), **options)
    except ValueError as error:
        if " is NaN at " not in str(error) and " is infinite " not in str(error):
            raise
        return None
    (gradient,) = torch.autograd.grad(value, leaf, materialize_grads=True)
    assert (gradient.numpy()[~np.isfinite(trace)] == 0).all()
    return value.item(), gradient.numpy()


@settings(max_examples=150)
@given(SPECS, traces(shortest=1), SEEDS, GAMMAS, GIVEN, st.integers(0, 2))
def test_robustness_is_returned_just_if_the_tries_agree(f, trace, seed, gamma, given, start):
    trace = spoilt(trace, np.random.default_rng(seed), [np.nan, np.nan, np.inf, -np.inf])
    given = read_by(f, given)
    score = functools.partial(
        reference.loss_and_gradient, gamma=gamma, semantics="robustness", given=given, expanded=True
    )
    best, worst = (score(tried(f, trace, hope), trace, NAMES, start) for hope in (True, False))
    found = scored(tl.robustness, f, trace, gamma=gamma, given=given, start=start)
    if found is None:
        assert best[0] != worst[0] or (
            gamma and math.isfinite(best[0]) and differ_in_reals(f, trace, given, start)
        )
        return
    np.testing.assert_allclose([-best[0], -worst[0]], found[0], rtol=1e-9, atol=1e-9)
    if gamma:
        np.testing.assert_allclose(found[1], -worst[1], atol=1e-9)


def differ_in_reals(f, trace, given, start):
    """At a large gamma, no part of a score is lost to rounding."""
    options = {"gamma": 100, "semantics": "robustness", "given": given, "expanded": True}
    best, worst = (
        reference.loss_and_gradient(tried(f, trace, hope), trace, NAMES, start, **options)[0]
        for hope in (True, False)
    )
    return best != worst


@settings(max_examples=150)
@given(SPECS, traces(shortest=1), SEEDS)
def test_a_verdict_is_returned_just_if_the_tries_agree(f, trace, seed):
    trace = spoilt(trace, np.random.default_rng(seed), [np.nan, np.nan, np.inf, -np.inf])
    compare = functools.partial(reference.compare, trace, NAMES)
    best, worst = (
        reference.recurse(tried(f, trace, hope), len(trace), 0, compare, min, max, True, False)
        for hope in (True, False)
    )
    if best == worst:
        assert tl.holds(build(f), as_signals(trace)) == best
    else:
        with pytest.raises(ValueError, match=r" is (NaN|infinite)"):
            tl.holds(build(f), as_signals(trace))


@settings(max_examples=200)
@given(
    SPECS,
    traces(shortest=1),
    SEEDS,
    GAMMAS,
    GIVEN,
    st.sampled_from(list(reference.PAST_END)),
    st.booleans(),
)
def test_a_loss_is_that_of_every_filling(f, trace, seed, gamma, given, semantics, stamped):
    random = np.random.default_rng(seed)
    trace = spoilt(trace, random, [np.nan])
    stamps = np.cumsum(random.integers(1, 4, len(trace))) if stamped else None
    options = {"gamma": gamma, "given": read_by(f, given), "semantics": semantics}
    found = scored(tl.loss, f, trace, times=stamps, **options)
    for scale in [] if found is None else [0, 1, 1, 1e3, 1e35]:
        filled = np.where(np.isnan(trace), scale * random.normal(size=trace.shape), trace)
        value, gradient = reference.loss_and_gradient(f, filled, NAMES, stamps=stamps, **options)
        np.testing.assert_allclose(found[0], value, rtol=1e-9, atol=1e-9)
        if gamma and abs(value) < 1e20:
            np.testing.assert_allclose(found[1], gradient, atol=1e-9)
