"""A probability under JAX's transforms and export."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from worlds import softmax, uniform

import veriltl as tl

jax = pytest.importorskip("jax")
front = pytest.importorskip("veriltl.jax")

TEXT = 'G(x > 0.5 -> F[0,2] seen == "w1") & F(p[1] & seen != "w2")'
LABELS = [f"w{k}" for k in range(40)]
RANDOM = {
    "seen": tl.categorical(logits=np.log(softmax(3, 5, 40)).astype("f"), labels=LABELS),
    "p": uniform(3, 5, 2).astype("f"),
}
INPUTS = RANDOM, uniform(3, 5, seed=1).astype("f"), np.array([5, 3, 4], np.int32)


def likelihood(random, x, lengths):
    return front.log_probability(TEXT, random | {"x": x}, lengths=lengths, given="x", start=-3)


def total(*inputs):
    return likelihood(*inputs).sum()


def assert_same(found, expected):
    for one, other in zip(jax.tree.leaves(found), jax.tree.leaves(expected), strict=True):
        assert np.isfinite(one).all()
        assert_allclose(one, other, 1e-5, 1e-6)


def test_jit_makes_no_call_to_python():
    compiled = jax.jit(jax.value_and_grad(total))
    assert_same(compiled(*INPUTS), jax.value_and_grad(total)(*INPUTS))
    assert "callback" not in compiled.lower(*INPUTS).as_text()


def test_vmap():
    assert_same(jax.vmap(likelihood)(*INPUTS), likelihood(*INPUTS))
    assert_same(jax.jit(jax.vmap(jax.grad(likelihood)))(*INPUTS), jax.grad(total)(*INPUTS))
    shared = jax.vmap(likelihood, (0, None, None))(RANDOM, INPUTS[1][0], 4)
    assert_same(shared, likelihood(RANDOM, INPUTS[1][0], 4))


def test_forward_mode():
    assert_same(jax.jacfwd(total)(*INPUTS), jax.grad(total)(*INPUTS))


def test_there_is_no_second_derivative():
    with pytest.raises(NotImplementedError, match="second derivative"):
        jax.hessian(lambda p: front.probability("F p", {"p": p}))(np.full(3, 0.5))


@pytest.mark.parametrize(
    ("signal", "message"),
    [
        (np.array([[0.5, 0.5], [0.5, 1.1]]), r"is 1.1 at step 1 of trace 1\. It must be from 0"),
        (tl.categorical(probs=np.full((2, 2), 0.25)), r"sum to 1.* 0.5 at step 0\..*logits="),
    ],
)
def test_a_bad_value_is_named_under_jit(signal, message):
    with pytest.raises((ValueError, jax.errors.JaxRuntimeError), match=message):
        jax.jit(lambda p: front.probability("F p", {"p": p}))(signal).block_until_ready()


def test_half_precision():
    p = jax.numpy.full(4, 0.5, "bfloat16")
    value, slope = jax.value_and_grad(lambda p: front.probability("G p", {"p": p}))(p)
    assert value.dtype == slope.dtype == p.dtype and value == 1 / 16 and (slope == 1 / 8).all()


def test_export():
    def of_logits(logits):
        return front.log_probability("F d == 1", {"d": tl.categorical(logits=logits)}, start=-2)

    shape = jax.ShapeDtypeStruct(jax.export.symbolic_shape("batch, steps, 40"), np.float32)
    program = jax.export.export(jax.jit(of_logits))(shape)
    assert_same(program.call(RANDOM["seen"].weights), of_logits(RANDOM["seen"].weights))


@pytest.mark.skipif(not hasattr(jax, "shard_map"), reason="needs a newer JAX")
def test_shard_map():
    split = jax.sharding.PartitionSpec("batch")
    mesh = jax.sharding.Mesh(jax.devices()[:1], ["batch"])
    shared = jax.shard_map(likelihood, mesh=mesh, in_specs=split, out_specs=split)
    found = jax.jit(jax.grad(lambda *inputs: shared(*inputs).sum()))(*INPUTS)
    assert_same(found, jax.grad(total)(*INPUTS))


def test_the_callback_of_other_platforms_gives_the_same():
    from jax.interpreters import mlir

    from veriltl._jax import probability

    mlir.register_lowering(probability._primitive, probability._by_callback, "cpu")
    try:
        compiled = jax.jit(jax.value_and_grad(lambda *inputs: total(*inputs)))
        assert "callback" in compiled.lower(*INPUTS).as_text()
        found = compiled(*INPUTS)
    finally:
        mlir.register_lowering(probability._primitive, probability._by_custom_call, "cpu")
    assert_same(found, jax.value_and_grad(total)(*INPUTS))
