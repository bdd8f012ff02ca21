"""A probability under torch's transforms, compiler and export, and in each dtype."""

import io

import pytest
import torch
from torch import func
from torch.testing import assert_close

import veriltl as tl
from cases import noise

TEXT = 'G(x > 0 -> F[0,2] seen == "w1") & F(p[1] & d == y) & F(e == y | e == 3)'
LABELS = [f"w{k}" for k in range(40)]
INPUTS = (
    noise(3, 5, 40),
    noise(3, 5, 2, seed=1).sigmoid(),
    noise(3, 5, seed=2),
    torch.tensor([5, 3, 4]),
)


def likelihood(logits, p, x, lengths):
    signals = {
        "seen": tl.categorical(logits=logits, labels=LABELS),
        "e": tl.categorical(probs=logits.softmax(-1)),
        "d": tl.categorical(logits=logits[..., :4]),
        **{"p": p, "x": x, "y": (x > 0).long()},
    }
    return tl.log_probability(TEXT, signals, lengths=lengths, given=["x", "y"], start=-3)


def with_gradients(function, inputs=INPUTS):
    leaves = [each.clone().requires_grad_() for each in inputs[:2]]
    result = function(*leaves, *inputs[2:])
    assert result.isfinite().all()
    return result, torch.autograd.grad(result, leaves, noise(len(result), seed=3))


def test_vmap():
    assert_close(with_gradients(torch.vmap(likelihood)), with_gradients(likelihood))
    shared = torch.vmap(likelihood, (0, None, None, None))(INPUTS[0], *[x[0] for x in INPUTS[1:]])
    assert_close(shared, likelihood(INPUTS[0], *[x[0] for x in INPUTS[1:]]))


def test_a_distribution_is_a_pytree():
    signals = {"d": tl.categorical(logits=INPUTS[0])}
    mapped = torch.vmap(lambda each: tl.probability("F d == 1", each))(signals)
    assert_close(mapped, tl.probability("F d == 1", signals))


@pytest.mark.parametrize("jacobian", [func.jacrev, func.jacfwd])
def test_jacobians(jacobian):
    def of_trained(logits, p):
        return likelihood(logits, p, *INPUTS[2:])

    expected = torch.autograd.functional.jacobian(of_trained, INPUTS[:2])
    assert_close(jacobian(of_trained, (0, 1))(*INPUTS[:2]), expected)


def test_gradients_for_each_trace():
    expected = func.grad(lambda *inputs: likelihood(*inputs).sum())(*INPUTS)
    assert_close(torch.vmap(func.grad(likelihood))(*INPUTS), expected)


def test_there_is_no_second_derivative():
    p = INPUTS[1][..., 0].clone().requires_grad_()
    (slope,) = torch.autograd.grad(tl.probability("F p", {"p": p}).sum(), p, create_graph=True)
    with pytest.raises(NotImplementedError, match="second derivative"):
        slope.sum().backward()


@pytest.mark.parametrize("dynamic", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_compile(dynamic):
    torch.compiler.reset()
    compiled = torch.compile(likelihood, fullgraph=True, backend="aot_eager", dynamic=dynamic)
    assert_close(with_gradients(compiled), with_gradients(likelihood))
    bad = INPUTS[0], INPUTS[1] + 1, *INPUTS[2:]
    with pytest.raises(ValueError, match=r"p\[1\] is a probability"):
        with_gradients(compiled, bad)


def test_export():
    class Likelihood(torch.nn.Module):
        def forward(self, logits, p, x, lengths):
            return likelihood(logits, p, x, lengths)

    batch = {0: torch.export.Dim("batch")}
    stored = io.BytesIO()
    torch.export.save(torch.export.export(Likelihood(), INPUTS, dynamic_shapes=[batch] * 4), stored)
    stored.seek(0)
    fewer = [each[:2] for each in INPUTS]
    loaded = torch.export.load(stored).module()
    assert_close(with_gradients(loaded, fewer), with_gradients(likelihood, fewer))


@pytest.mark.parametrize("dtype", [torch.float16, torch.bfloat16, torch.float32], ids=str)
def test_each_dtype(dtype):
    narrow = [each.to(dtype) for each in INPUTS[:2]]
    result, slopes = with_gradients(likelihood, (*narrow, *INPUTS[2:]))
    wide, expected = with_gradients(likelihood, (*[x.double() for x in narrow], *INPUTS[2:]))
    tolerance = 8 * torch.finfo(dtype).eps
    assert_close(result, wide.to(dtype), rtol=tolerance, atol=0)
    assert_close(slopes, tuple(x.to(dtype) for x in expected), rtol=tolerance, atol=tolerance)


def test_half_precision_keeps_minus_infinity_for_the_impossible():
    logits = torch.full((100,), -1000.0, dtype=torch.float16, requires_grad=True)
    result = tl.log_probability("G p", {"p": tl.bernoulli(logits=logits)})
    result.backward()
    assert result == torch.finfo(torch.float16).min and (logits.grad == 1).all()
    assert tl.log_probability("G(p & !p)", {"p": logits.sigmoid()}) == -torch.inf


def test_any_strides_and_an_empty_batch():
    logits = noise(4, 6, 3, 2).permute(3, 2, 1, 0)
    found, expected = (
        tl.probability("F d == 1", {"d": tl.categorical(logits=x)})
        for x in (logits, logits.contiguous())
    )
    assert torch.equal(found, expected)
    assert tl.probability("F p", {"p": torch.zeros(0, 4)}).shape == (0,)
    assert tl.probability("G p", {"p": torch.zeros(2, 0)}).tolist() == [0, 0]
