"""Arithmetic inside comparisons: its values, gradients, rounding and errors."""

import numpy as np
import pytest
import torch
from hypothesis import assume, given
from hypothesis import strategies as st

import veriltl as tl
from fronts import differentiable_fronts, every_front, values_of

FUNCTIONS = {
    name: getattr(torch, name) for name in ["abs", "sqrt", "exp", "log", "sin", "cos", "tanh"]
} | {
    "min": torch.minimum,
    "max": torch.maximum,
    "norm": torch.hypot,
    "sum": torch.add,
}
SHAPES = [
    *(f"({{}} {sign} {{}})" for sign in "+-*"),
    *("({} / (1 + abs({})))", "(-{})", "({} ** 2)", "({} ** 3)", "((1 + abs({})) ** tanh({}))"),
    *("(2.5 * {})", "(0.5 - {})", "sqrt(1 + abs({}))", "log(2 + cos({}))", "exp(sin({}))"),
    *("min({}, {})", "max({}, {})", "norm(1 + abs({}), {})", "sum({}, {})", "norm({} - 3, {} - 4)"),
]
expressions = st.recursive(
    st.sampled_from("xyz"),
    lambda parts: st.builds(str.format, st.sampled_from(SHAPES), parts, parts),
    max_leaves=8,
)


def random_signals(shape, dtype=np.float64):
    generator = np.random.default_rng(0)
    return {name: generator.uniform(0.1, 2, shape).astype(dtype) for name in "xyz"}


@given(expressions, st.sampled_from([(7,), (3, 5), (37, 6)]))
def test_values_and_gradients_are_those_of_torch(text, shape):
    leaves = {k: torch.tensor(v, requires_grad=True) for k, v in random_signals(shape).items()}
    expected = eval(text, FUNCTIONS | leaves)
    assume(expected.abs().max() < 1e6)
    found = tl.robustness(f"{text} >= 0", leaves, every_step=True)
    weights = torch.linspace(-1, 2, found.numel(), dtype=torch.float64).reshape(shape)
    gradients = [
        torch.autograd.grad(each, [*leaves.values()], weights, materialize_grads=True)
        for each in (found, expected)
    ]
    torch.testing.assert_close(found, expected, rtol=1e-10, atol=1e-10)
    torch.testing.assert_close(*gradients, rtol=1e-9, atol=1e-9)


@differentiable_fronts
@pytest.mark.parametrize(
    ("text", "x", "y", "slopes"),
    [
        ("abs(x) + y", 0, 1, (0, 1)),
        ("sqrt(x) + y", 0, 1, (0, 1)),
        ("x ** 0.5 + y", 0, 1, (0, 1)),
        ("x ** 0.25 + y", 0, 1, (0, 1)),
        ("x ** 0.5 + y", 4, 1, (0.25, 1)),
        ("x ** y", 0, 2, (0, 0)),
        ("norm(x, y)", 0, 0, (0, 0)),
        ("norm(x - 1, y - 2)", 1, 2, (0, 0)),
        ("min(x, y)", 1, 1, (0.5, 0.5)),
        ("max(x, y, 1)", 1, 1, (0.25, 0.25)),
    ],
)
def test_the_gradient_at_a_kink(front, text, x, y, slopes):
    signals = {"x": np.array([x], float), "y": np.array([y], float)}
    found = front.gradient("robustness", f"{text} >= 0", signals)
    assert (found["x"].item(), found["y"].item()) == slopes


@every_front
@pytest.mark.parametrize("text", ["x + y", "x - 0.1", "0.3 * y", "x / y", "sqrt(x)", "max(x, 0.7)"])
def test_a_side_of_one_operation_has_the_bits_of_float32(front, text):
    signals = random_signals((9, 50), np.float32)
    side = eval(text, {"sqrt": np.sqrt, "max": np.maximum} | signals)
    assert side.dtype == np.float32
    assert front.holds(f"G({text} == z)", signals | {"z": side}).all()


@every_front
def test_a_longer_side_is_rounded_once(front):
    signals = random_signals((9, 50), np.float32)
    x, y, z = (each.astype(float) for each in signals.values())
    once = (x * y / z + x).astype(np.float32)
    assert (once != signals["x"] * signals["y"] / signals["z"] + signals["x"]).any()
    assert front.holds("G(x * y / z + x == w)", signals | {"w": once}).all()


@every_front
@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_a_norm_neither_overflows_nor_underflows(front, scale):
    signals = {"x": np.array([3 * scale]), "y": np.array([4 * scale])}
    assert values_of(front, "norm(x, y)", signals) == pytest.approx(5 * scale, rel=1e-15, abs=0)


@every_front
@pytest.mark.parametrize(
    ("text", "bad", "word"),
    [
        ("log(x)", -1, "NaN"),
        ("sqrt(x)", -1, "NaN"),
        ("1 / x", 0, "infinite"),
        ("exp(x)", 1e3, "infinite"),
        ("min(log(x), 1)", -1, "NaN"),
        ("tanh(1 / x)", 0, "infinite"),
    ],
)
def test_a_value_that_is_not_finite_is_an_error_only_where_it_is_read(front, text, bad, word):
    spec, signals = f"G({text} <= 9)", {"x": np.array([[1.0, 1, 1], [1, bad, 1]])}
    with pytest.raises(ValueError, match=rf"is {word}.* at step 1 of trace 1"):
        front.loss(spec, signals)
    assert front.holds(spec, signals, start=2).all()
    assert front.holds(spec, signals, lengths=[3, 1]).all()


@differentiable_fronts
def test_padding_outside_a_domain_gets_no_gradient(front):
    signals = {"x": np.array([[1.0, 2, 3], [1, -1, 0]] * 5)}
    found = front.gradient("loss", "G(log(x) / x >= 1)", signals, lengths=[3, 1] * 5, gamma=0.1)
    assert (found["x"][1::2, 1:] == 0).all() and (found["x"][1::2, 0] < 0).all()


@pytest.mark.parametrize("shape", [(), (1,), (6,), (3, 1), (2, 1, 1), (2, 3, 6)])
def test_a_threshold_gets_its_gradient_summed_over_what_it_is_broadcast_along(shape):
    x = torch.rand(2, 3, 6, dtype=torch.float64, generator=torch.Generator().manual_seed(0))
    limit = torch.full(shape, 0.4, dtype=torch.float64, requires_grad=True)
    spread = limit.detach().expand_as(x).clone().requires_grad_()
    for bound in (limit, spread):
        bound = tl.constant(bound)
        spec = tl.always(tl.signal("x") * bound <= 0.3) & tl.eventually(tl.signal("x") >= bound)
        tl.loss(spec, {"x": x}, gamma=0.1, lengths=torch.tensor([6, 2, 4])).sum().backward()
    assert limit.grad.abs().sum() > 0
    torch.testing.assert_close(limit.grad, spread.grad.sum_to_size(shape))
