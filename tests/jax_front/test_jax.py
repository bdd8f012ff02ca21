"""What is JAX's own: its transformations and its 32-bit default. tests/call has the meanings."""

import logging
import math
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
import torch

import veriltl as tl

jax = pytest.importorskip("jax")
jnp = jax.numpy

TEXT = "G(y <= 0.8) & F[0,3](norm(x - 0.3, y) <= 0.1) & (y <= 0.4 W x >= 0.6)"
PATHS = np.random.default_rng(0).normal(size=(3, 6, 2)).astype(np.float32)
STAMPS = np.random.default_rng(1).choice([0.5, 1, 2.5], (3, 6)).cumsum(-1)

close = partial(np.testing.assert_allclose, rtol=1e-5, atol=1e-6)


def loss(path, spec=TEXT, gamma=0.1, **options):
    return tl.jax.loss(spec, tl.columns(path, "x y"), gamma=gamma, **options)


def in_torch(path, **options):
    """The loss and the gradient of its sum, by the torch front end."""
    leaf = torch.tensor(path, requires_grad=True)
    result = tl.loss(TEXT, tl.columns(leaf, "x y"), gamma=0.1, **options)
    result.sum().backward()
    return result.detach().numpy(), leaf.grad.numpy()


def with_gradient(function):
    def both(path, *rest):
        result, pull_back = jax.vjp(lambda each: function(each, *rest), path)
        return result, *pull_back(jnp.ones_like(result))

    return both


def all_close(actual, expected):
    for each, wanted in zip(actual, expected, strict=True):
        close(each, wanted)


@pytest.mark.parametrize("every_step", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"semantics": "robustness", "given": ["x"], "start": 1},
        {"lengths": np.array([6, 2, 4])},
        {"dt": 0.5},
        {"times": STAMPS[0] + 1.7e9},
        {"times": (2 * STAMPS).astype(np.int64) + 2**60},
    ],
    ids=lambda options: "-".join(options),
)
def test_jit_agrees_with_torch(options, every_step):
    options = {**options, "every_step": every_step}
    all_close(jax.jit(with_gradient(partial(loss, **options)))(PATHS), in_torch(PATHS, **options))
    plain = {key: value for key, value in options.items() if key != "semantics"}
    verdicts = jax.jit(lambda path: tl.jax.holds(TEXT, tl.columns(path, "x y"), **plain))
    expected = tl.numpy.holds(TEXT, tl.columns(PATHS, "x y"), **plain)
    np.testing.assert_array_equal(verdicts(PATHS), expected)


@pytest.mark.parametrize("every_step", [False, True])
def test_vmap_and_grad_in_either_order(every_step):
    paths, lengths, times = PATHS.copy(), np.array([6, 2, 4]), STAMPS.astype(np.float32)
    paths[1, 2:] = math.nan

    def one(path, length, stamps):
        return loss(path, lengths=length, times=stamps, every_step=every_step)

    expected = in_torch(paths, lengths=lengths, times=times, every_step=every_step)
    for function in (jax.vmap(with_gradient(one)), with_gradient(jax.vmap(one))):
        all_close(function(paths, lengths, times), expected)
        all_close(jax.jit(function)(paths, lengths, times), expected)


def test_vmap_over_the_lengths_or_the_stamps_alone():
    path = jnp.asarray(PATHS[0])
    by_length = jax.vmap(lambda length: loss(path, lengths=length))(jnp.arange(1, 7))
    close(by_length, [loss(path[:length]) for length in range(1, 7)])
    by_clock = jax.vmap(lambda times: loss(path, times=times))(STAMPS)
    close(by_clock, [loss(path, times=times) for times in STAMPS])


def test_nested_vmaps_make_one_custom_call():
    paths = np.stack([PATHS, -PATHS], 1)
    function = jax.jit(jax.vmap(jax.vmap(jax.value_and_grad(loss)), in_axes=1))
    text = function.lower(paths).as_text()
    assert text.count("custom_call @veriltl") == 1 and "callback" not in text
    all_close(function(paths), in_torch(paths.swapaxes(0, 1)))


def test_a_traced_gamma_compiles_once():
    traces = []

    @jax.jit
    def step(path, gamma):
        traces.append(gamma)
        return with_gradient(partial(loss, gamma=gamma))(path)

    for gamma in (0.5, 0.125, 0.0):
        all_close(step(PATHS, gamma), with_gradient(partial(loss, gamma=gamma))(PATHS))
    assert len(traces) == 1


def test_jacobians():
    path = PATHS[0]
    close(jax.jacfwd(loss)(path), in_torch(path)[1])
    by_start = [jax.grad(partial(loss, start=start))(path) for start in range(6)]
    for jacobian in (jax.jacrev, jax.jacfwd):
        close(jacobian(partial(loss, every_step=True))(path), by_start)
        close(jax.jit(jacobian(partial(loss, every_step=True)))(path), by_start)


@pytest.mark.parametrize("every_step", [False, True])
def test_shared_arrays_get_the_sum_of_their_gradients(every_step):
    """One array varies along each axis of the batch, and one along none."""
    spec = "forall k: G(norm(p[:] - goal[k,:]) >= radius + x)"
    shapes = {"p": (3, 1, 6, 2), "goal": (4, 1, 5, 2), "radius": (), "x": (6,)}
    draw = np.random.default_rng(2).normal
    signals = {name: np.float32(draw(size=shape)) for name, shape in shapes.items()}
    leaves = {name: torch.tensor(each, requires_grad=True) for name, each in signals.items()}
    tl.loss(spec, leaves, gamma=0.1, every_step=every_step).square().sum().backward()

    def total(signals):
        return (tl.jax.loss(spec, signals, gamma=0.1, every_step=every_step) ** 2).sum()

    for name, gradient in jax.jit(jax.grad(total))(signals).items():
        close(gradient, leaves[name].grad, rtol=1e-4)
    slope = jax.jit(lambda each: jax.jvp(total, (each,), (each,))[1])(signals)
    close(slope, sum((each * each.grad).sum().item() for each in leaves.values()), rtol=1e-4)


@pytest.mark.parametrize("dtype", ["float16", "float32", "int8", "int32", "uint32"])
def test_traced_stamps_select_the_samples_that_known_ones_do(dtype):
    unit = 0.1 if "float" in dtype else 1
    first = 2**31 - 3 if dtype == "uint32" else 7
    times = (first + unit * np.arange(6)).astype(dtype)
    spec = f"F[{2 * unit:g},{3 * unit:g}](x >= shift(y, {unit})) & G[{4 * unit:g},inf](y <= 0)"
    traced = jax.jit(lambda stamps: loss(PATHS, spec, times=stamps, every_step=True))
    close(traced(times), loss(PATHS, spec, dt=unit, every_step=True))
    coarse = (2 * times - times[0]).astype(dtype)
    close(traced(coarse), loss(PATHS, spec, times=coarse, every_step=True))


@pytest.mark.parametrize("every_step", [False, True])
def test_an_infinite_margin_sends_no_nan_back(every_step):
    def total(x):
        margins = tl.jax.robustness("F[2,3](x >= 0)", {"x": x}, every_step=every_step)
        return jnp.where(jnp.isinf(margins), 0, margins * margins).sum()

    assert jax.jit(jax.grad(total))(jnp.ones(2)).tolist() == [0, 0]


@pytest.mark.parametrize("as_threshold", [False, True])
def test_a_limit_can_be_learnt(as_threshold):
    def margin(limit):
        spec = tl.parse("G(x <= 2 * limit)", names={"limit": limit} if as_threshold else {})
        return tl.jax.robustness(spec, {"x": [1.0, 5.0, 2.0], "limit": limit})

    assert jax.jit(jax.value_and_grad(margin))(3.0) == (1, 2)
    assert jax.vmap(margin)(jnp.arange(3.0)).tolist() == [-5, -3, -1]


def test_a_controller_trains_inside_scan_with_an_annealed_gamma():
    spec = "F G(abs(x - 1) <= 0.1) & G(abs(v) <= 0.2)"

    def signals(speeds):
        return {"x": jnp.cumsum(speeds), "v": speeds}

    def step(speeds, gamma):
        margin = jax.checkpoint(lambda each: tl.jax.robustness(spec, signals(each), gamma=gamma))
        return speeds + 0.1 * gamma * jax.grad(margin)(speeds), None

    speeds, _ = jax.lax.scan(step, jnp.zeros(12), jnp.geomspace(0.1, 0.01, 200))
    assert not tl.jax.holds(spec, signals(jnp.zeros(12)))
    assert tl.jax.holds(spec, signals(speeds))


def test_a_verdict_can_gate_what_is_differentiated():
    def gated(x):
        return jnp.where(tl.jax.holds("G(x >= 0)", {"x": x}), x.sum(), 0)

    assert jax.jit(jax.grad(gated))(jnp.ones(2)).tolist() == [1, 1]


@pytest.mark.parametrize("every_step", [False, True])
@pytest.mark.parametrize("dtype", ["float32", "float16", "bfloat16"])
def test_dtypes(dtype, every_step):
    path = jnp.asarray(PATHS, dtype)
    result, gradient = jax.jit(with_gradient(partial(loss, every_step=every_step)))(path)
    assert result.dtype == gradient.dtype == dtype
    expected = in_torch(np.asarray(path, np.float32), every_step=every_step)
    for each, wanted in zip((result, gradient), expected, strict=True):
        close(np.asarray(each, np.float32), wanted, rtol=0.02, atol=0.02)


def test_integers_and_doubles_become_float32_without_x64():
    margin = tl.jax.robustness("G(x <= y)", {"x": np.arange(3), "y": np.full(3, 2.5)})
    assert (margin.dtype, margin) == (np.float32, 0.5)


def test_large_integers_do_not_wrap():
    for values in ([0, 3_000_000_000], np.array([0, 2**40], np.uint64)):
        assert not tl.jax.holds("G(n <= 1e9)", {"n": values})
    assert tl.jax.holds(tl.always(tl.signal("n") <= np.array([2**31, 2**32])), {"n": [1, 2]})
    with pytest.raises(ValueError, match=r"lengths must be from 0 .* 4294967297"):
        tl.jax.holds("G(n <= 1)", {"n": [1, 2]}, lengths=2**32 + 1)


def test_doubles_survive_when_only_this_thread_has_them():
    enable_x64 = (jax if hasattr(jax, "enable_x64") else jax.experimental).enable_x64

    @jax.jit
    def results(x):
        signals = {"x": jnp.maximum(x, x @ jnp.eye(300))}  # Enough work to leave this thread.
        return tl.jax.holds("G(x > 1)", signals), tl.jax.robustness("G(x > 1)", signals)

    with enable_x64(True):
        verdicts, margins = map(np.asarray, results(jnp.full((300, 300), 1 + 2**-40)))
    assert verdicts.all() and (margins == 2**-40).all()


@pytest.mark.parametrize("side", ["abs(x)", "norm(x)", "norm(x, x)", "sqrt(x)"])
def test_a_kink_in_an_atom_has_slope_zero(side):
    assert jax.grad(lambda x: tl.jax.loss(f"{side} <= -1", {"x": x}))(jnp.zeros(1)) == 0


@pytest.mark.parametrize("every_step", [False, True])
def test_a_rule_that_cannot_train_is_warned_of(every_step):
    spec = f"G(request -> speed >= {77 + every_step})"

    def total(speed, **options):
        signals = {"request": jnp.ones(4), "speed": speed}
        return tl.jax.loss(spec, signals, every_step=every_step, **options).sum()

    with pytest.warns(UserWarning, match=r"given=\['request'\]"):
        jax.vmap(jax.grad(total))(jnp.zeros((2, 4)))
    assert (jax.grad(total)(jnp.zeros(4), given=["request"]) < 0).all()


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda p: loss(p.at[1, 2, 0].set(math.nan)), "signal 'x' is NaN at step 2 of trace 1"),
        (lambda p: loss(jnp.stack([p, p.at[2, 4].set(math.nan)])), r"NaN.* 4 of trace \(1, 2\)"),
        (lambda p: loss(0 * p, "G(1 / x <= y)"), "the expression 1 / x is infinite"),
        (lambda p: loss(p, times=jnp.eye(3, 6)), "from 1.0 to 0.0 at step 1 of trace 0"),
        (lambda p: jax.vmap(loss)(p.at[1, 2, 1].set(math.nan)), "'y' is NaN.* step 2 of trace 1"),
        (lambda p: loss(p, gamma=-abs(p.sum())), "gamma must be 0, or from"),
        (lambda p: loss(p, lengths=jnp.full(3, 7)), "length.*7"),
        (lambda p: loss(p, times=-jnp.arange(6)), "times must rise"),
        (lambda p: jax.vmap(lambda g: loss(p, gamma=g))(jnp.ones(2)), "vmap cannot map over it"),
    ],
)
def test_bad_values_are_named_under_jit(function, message, caplog):
    caplog.set_level(logging.CRITICAL, "jax")
    # Which of the two it is depends on JAX's version, and on whether the call was cached.
    with pytest.raises((RuntimeError, ValueError), match=message):
        jax.jit(function)(PATHS).block_until_ready()
    close(jax.jit(loss)(PATHS), in_torch(PATHS)[0])


@pytest.mark.parametrize(
    ("function", "error", "message"),
    [
        (lambda p: loss(p, start=p.argmax()), TypeError, "start cannot be traced"),
        (lambda p: loss(p, dt=p.max()), TypeError, "dt cannot be traced"),
        (lambda p: loss(p, gamma=p[0]), TypeError, "gamma must be one number"),
        (lambda p: loss(p, "F[0,0.5] x"), ValueError, "there is no clock"),
        (lambda p: loss(p * 1j), TypeError, "must hold real numbers"),
        (lambda p: tl.jax.loss("x", {"x": list(p[0])}), TypeError, r"jnp\.stack"),
        (lambda p: jax.grad(partial(loss, p, TEXT))(0.1), ValueError, "gamma cannot be learnt"),
        (jax.hessian(loss), NotImplementedError, "no second derivative"),
        (
            jax.jacrev(jax.jacrev(partial(loss, every_step=True))),
            NotImplementedError,
            "no second derivative",
        ),
    ],
)
def test_misuse_is_refused_while_tracing(function, error, message):
    with pytest.raises(error, match=message):
        jax.eval_shape(function, PATHS[0])


@pytest.mark.parametrize("shape", [(0, 6, 2), (3, 0, 2)])
def test_no_traces_and_no_steps(shape):
    path = np.zeros(shape, np.float32)
    all_close(jax.jit(with_gradient(loss))(path), in_torch(path))


def test_torch_is_not_loaded():
    program = """
import sys
import jax, veriltl.jax
gradient = jax.jit(jax.grad(lambda x: veriltl.jax.robustness("G(x >= 0)", {"x": x})))
print(gradient(jax.numpy.arange(2.0)).tolist(), "torch" in sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout == "[1.0, 0.0] False\n", run.stderr
