"""Gaps and infinite values, as each front end shows them."""

import math

import numpy as np
import pytest
import torch

import veriltl as tl
from fronts import NumPy, differentiable_fronts, every_front

NAN, INF = math.nan, math.inf
GUARDED = "G(valid -> d >= 1)"
VALID = np.array([1.0, 0, 1, 0, 1])
D = np.array([1.5, NAN, 1.25, NAN, 3])


def arrays(**signals):
    return {name: np.array(values, float) for name, values in signals.items()}


@every_front
def test_a_gap_that_cannot_matter_leaves_the_verdict(front):
    rule = "G(tested -> level < 9)"
    assert front.holds(rule, arrays(tested=[0, 1], level=[NAN, 4]))
    assert not front.holds(rule, arrays(tested=[1, 1], level=[NAN, 12]))
    with pytest.raises(Exception, match=r"signal 'level' is NaN at step 1"):
        front.holds(rule, arrays(tested=[0, 1], level=[NAN, NAN]))


@every_front
@pytest.mark.parametrize("gamma", [0, 0.1])
def test_robustness_is_that_of_the_valid_steps(front, gamma):
    found = front.robustness(GUARDED, {"valid": VALID, "d": D}, given=["valid"], gamma=gamma)
    assert found == pytest.approx(front.robustness("G(d >= 1)", {"d": D[::2]}, gamma=gamma), 1e-14)


@differentiable_fronts
@pytest.mark.parametrize("gamma", [0, 0.1])
@pytest.mark.parametrize("side", ["d", "log(d - e) / d", "norm(d, e) ** 1.5", "exp(min(d, 2) * e)"])
def test_a_gap_gets_no_gradient_and_passes_none_on(front, gamma, side):
    e = np.array([0.3, 2, 0.1, 2, 0.2])
    signals = {"valid": VALID, "d": D, "e": e}
    rule = f"G(valid -> {side} + e >= 1)"
    found = front.gradient("robustness", rule, signals, given=["valid"], gamma=gamma)
    kept = {"d": D[::2], "e": e[::2]}
    expected = front.gradient("robustness", f"G({side} + e >= 1)", kept, gamma=gamma)
    for name in kept:
        assert (found[name][1::2] == 0).all()
        np.testing.assert_allclose(found[name][::2], expected[name], rtol=1e-12, atol=1e-15)


def test_a_masked_rule_trains():
    offset = torch.zeros((), requires_grad=True)
    optimizer = torch.optim.SGD([offset], lr=0.1)
    rule, valid, d = "G(valid -> d >= 2)", torch.tensor(VALID), torch.tensor(D)
    for _ in range(10):
        optimizer.zero_grad()
        signals = {"valid": valid, "d": d + offset}
        (-tl.robustness(rule, signals, given=["valid"], gamma=0.05)).backward()
        optimizer.step()
    assert tl.holds(rule, {"valid": valid, "d": d + offset})


@every_front
@pytest.mark.parametrize("semantics", ["trainable", "paper"])
@pytest.mark.parametrize("rule", ["G[0,1](x <= 0)", "X(x == 1) | x != 0", "F[0,1](prev(x) < 0)"])
def test_a_smooth_loss_takes_a_gap_that_no_window_reaches(front, semantics, rule):
    options = {"gamma": 0.3, "semantics": semantics}
    found = front.loss(rule, arrays(x=[0.2, 0.7, NAN, 1]), **options)
    assert found == front.loss(rule, arrays(x=[0.2, 0.7, 5, 1]), **options)


@every_front
def test_a_loss_knows_that_a_gap_may_cost_more_than_falsehood(front):
    signals = arrays(x=[7, NAN])
    assert not front.holds("G(x <= 0)", signals)
    with pytest.raises(Exception, match="signal 'x' is NaN at step 1"):
        front.loss("G(x <= 0)", signals, gamma=0, semantics="paper")


@every_front
def test_a_score_that_depends_on_a_gap_says_what_to_do(front):
    signals = {"valid": VALID, "d": D}
    assert front.loss(GUARDED, signals, given=["valid"], gamma=0) == 0
    with pytest.raises(Exception, match=r"'d' is NaN at step 1; a smooth loss.*robustness.*given="):
        front.loss(GUARDED, signals, given=["valid"], gamma=0.1)
    with pytest.raises(Exception, match=r"'d' is NaN at step 1; .*given="):
        front.robustness(GUARDED, signals, gamma=0.1)


@pytest.mark.parametrize(
    ("rule", "signals", "blamed"),
    [
        ("G(ok -> x >= 1)", {"ok": [0, 1, 1, 1], "x": [NAN, 2, NAN, NAN]}, "'x' is NaN at step 2"),
        ("F[1,3](x >= 1)", {"x": [NAN, 0, NAN, NAN]}, "'x' is NaN at step 2"),
        ("(x > 0 | true) & X(y > 0)", {"x": [NAN, NAN], "y": [NAN, NAN]}, "'y' is NaN at step 1"),
        ("next(x, 2) > 0", {"x": [NAN, NAN, NAN]}, "'x' is NaN at step 2"),
        ("X G(sqrt(x - 3) > 1)", {"x": [NAN, 9, NAN, NAN]}, "'x' is NaN at step 2"),
        ("G(x - y > 0)", {"x": [INF, INF], "y": [0, INF]}, r"is infinite \(inf\) at step 1"),
        ("G(x > 0 | y > 0)", {"x": [INF, -INF], "y": [NAN, NAN]}, "'y' is NaN at step 1"),
    ],
)
def test_the_error_names_a_gap_that_matters(rule, signals, blamed):
    with pytest.raises(ValueError, match=blamed):
        NumPy().holds(rule, arrays(**signals))


@every_front
def test_arithmetic_on_numbers_still_fails_beside_a_gap(front):
    signals = arrays(valid=[0, 1, 1], x=[NAN, 4, -1])
    with pytest.raises(Exception, match=r"sqrt\(x\) is NaN at step 2"):
        front.holds("G(valid -> sqrt(x) + 1 >= 0)", signals)


@every_front
def test_a_score_still_overflows_beside_a_gap(front):
    x = np.array([NAN, 3e38], np.float32)
    with pytest.raises(Exception, match="overflows float32"):
        front.robustness("X(x >= y)", {"x": x, "y": -x})


@every_front
def test_an_infinite_value_settles_its_comparison(front):
    d = np.array([[INF, 3], [2.5, INF], [INF, INF]])
    assert front.robustness("G(min(d[:]) >= 1)", {"d": d}) == 1.5
    signals = arrays(d=[INF, 3, INF], r=[1, 1, 2])
    for rule in ["d - r >= 0", "norm(d, 0) >= r", "abs(-d) / r >= 1", "d * r >= 1"]:
        assert front.robustness(f"G[0,1]({rule})", signals) == 2
        assert front.robustness(rule, signals, gamma=0.1) == INF
    assert front.robustness("X(next(d) >= r & prev(d) >= r)", signals) == INF
    assert front.robustness("d <= 1", signals, gamma=0.1) == -INF
    assert front.holds("d != 1 & !(d == 1)", signals)
    assert front.loss("d >= 1", signals, gamma=0.1) == 0
    assert front.loss("d <= 1", signals, gamma=0.1) == front.loss("false & d > 0", signals, gamma=0)


@every_front
def test_the_library_accepts_its_own_output(front):
    signals = arrays(x=[0.5, -2, 1, 3])
    inner = front.robustness("X(x >= 0)", signals, every_step=True, gamma=0.2)
    assert inner[-1] == -INF
    outer = front.robustness("F(inner >= 0)", {"inner": inner}, gamma=0.2)
    assert outer == pytest.approx(front.robustness("F X(x >= 0)", signals, gamma=0.2), 1e-14)


@every_front
def test_every_step_needs_each_step_decided(front):
    signals = arrays(x=[NAN, 1, -1])
    assert front.holds("WX(x > 0)", signals, every_step=True).tolist() == [True, False, True]
    assert front.holds("F(x > 0)", signals, every_step=True).tolist() == [True, True, False]
    with pytest.raises(Exception, match="'x' is NaN at step 0"):
        front.holds("x > 0", signals, every_step=True)


@every_front
def test_an_array_without_time_may_be_padded_with_gaps(front):
    scenes = {
        "ego": np.zeros((2, 4, 2)),
        "car": np.array([[[[3, 0], [NAN, NAN]]], [[[3, 0], [0, 1]]]]),
        "valid": np.array([[[True, False]], [[True, True]]]),
    }
    clear = "forall k: G(valid[k] -> norm(ego[:] - car[k,:]) >= 2)"
    assert front.robustness(clear, scenes, given=["valid"]).tolist() == [1, -1]


@differentiable_fronts
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_trace_gets_the_same_bits_in_any_batch(front, dtype):
    random = np.random.default_rng(0)
    d, valid = random.normal(size=(2, 37, 9)).astype(dtype)
    valid = (valid > 0).astype(dtype)
    d[(valid == 0) & (random.random((37, 1)) < 0.4)] = NAN
    lengths = random.integers(1, 10, 37)
    rule, options = "G(valid -> F[0,0](d * d >= 1))", {"given": ["valid"], "gamma": 0.3}

    def results(rows):
        signals, sizes = {"valid": valid[rows], "d": d[rows]}, lengths[rows]
        found = front.gradient("robustness", rule, signals, lengths=sizes, **options)
        return front.robustness(rule, signals, lengths=sizes, **options), found["d"]

    together = results(slice(None))
    for trace in range(0, 37, 3):
        for alone, among in zip(results([trace]), together, strict=True):
            np.testing.assert_array_equal(alone[0], among[trace])


def test_gaps_work_under_jit():
    jax = pytest.importorskip("jax")
    front = pytest.importorskip("veriltl.jax")

    def margin(d):
        return front.robustness(GUARDED, {"valid": VALID, "d": d}, given=["valid"])

    value, gradient = jax.jit(jax.value_and_grad(margin))(D)
    assert (value, gradient.tolist()) == (0.25, [0, 0, 1, 0, 0])


def test_gaps_work_under_torch_compile():
    spec, valid = tl.parse(GUARDED), torch.tensor(VALID)

    @torch.compile(backend="aot_eager", fullgraph=True)
    def margin(d):
        return tl.robustness(spec, {"valid": valid, "d": d}, given=["valid"])

    d = torch.tensor(D, requires_grad=True)
    value = margin(d)
    value.backward()
    assert (value.item(), d.grad.tolist()) == (0.25, [0, 0, 1, 0, 0])
