"""Steps that have already happened are facts, on every front end and under every transform."""

import math

import numpy as np
import pytest
import torch

import veriltl as tl
import veriltl.numpy
from fronts import differentiable_fronts, every_front

CLEAR = "G(d >= 1)"
D = np.array([[1.25, 3, 2, 4], [1.5, 1.25, 5, 4], [0.5, 3, 2, 4]], np.float32)
EACH, MARGINS = np.array([1, 2, 1]), [1, 3, -math.inf]


@every_front
def test_the_history_no_longer_caps_the_margin(front):
    assert front.robustness(CLEAR, {"d": D}, executed=0).tolist() == [0.25, 0.25, -0.5]
    assert front.robustness(CLEAR, {"d": D}, executed=1).tolist() == [1, 0.25, -math.inf]
    assert front.robustness(CLEAR, {"d": D}, executed=EACH).tolist() == MARGINS
    assert front.robustness(CLEAR, {"d": D[0]}, executed=99) == math.inf
    assert front.holds(CLEAR, {"d": D}, executed=EACH).tolist() == [True, True, False]
    assert front.loss(CLEAR, {"d": D[2].astype(float)}, gamma=0, executed=1) == 1e30


@every_front
def test_beside_other_options(front):
    signals = tl.columns(front.array(np.stack([D, D], -1)), "d e") | {"low": np.float16(1)}
    options = {"start": -3, "lengths": [4, 4, 3], "times": np.arange(4) / 10, "executed": [3, 2, 0]}
    found = front.robustness("G[0,0.2](d >= low)", signals, **options)
    assert found.tolist() == [3, 3, -0.5]
    found = front.robustness("d >= 1", {"d": D[:, :1]}, executed=[0, 1, 1], every_step=True)
    assert found.tolist() == [[0.25], [math.inf], [-math.inf]]


@differentiable_fronts
@pytest.mark.parametrize("every_step", [False, True])
def test_executed_steps_get_no_gradient(front, every_step):
    options = {"gamma": 0.5, "executed": [1, 2], "every_step": every_step}
    found = front.gradient("robustness", CLEAR, {"d": D[:2]}, **options)["d"]
    assert (found > 0).tolist() == [[0, 1, 1, 1], [0, 0, 1, 1]]


@every_front
@pytest.mark.parametrize(
    ("executed", "error", "message"),
    [
        (-1, ValueError, "executed must not be negative"),
        (1.5, TypeError, "executed must hold integers"),
        (True, TypeError, "executed must hold integers"),
        ([1, 2], ValueError, r"executed of shape \(2,\).*\(3,\)"),
    ],
)
def test_bad_counts(front, executed, error, message):
    with pytest.raises(error, match=message):
        front.robustness(CLEAR, {"d": D}, executed=executed)


class Margin(torch.nn.Module):
    def forward(self, d, executed):
        return tl.robustness(CLEAR, {"d": d}, executed=executed)


def test_torch_transforms_and_the_module():
    d, each = torch.tensor(D), torch.tensor(EACH)
    for function in (
        torch.compile(Margin(), fullgraph=True, backend="aot_eager"),
        torch.export.export(Margin(), (d, 0 * each)).module(),
        torch.vmap(Margin()),
    ):
        assert function(d, each).tolist() == MARGINS
    assert torch.func.grad(Margin())(d[0], each[0]).tolist() == [0, 0, 1, 0]
    module = tl.ConstraintLoss(CLEAR, 0, semantics="robustness")
    assert module({"d": d[:2]}, executed=each[:2]) == -2


def test_a_growing_count_does_not_compile_again_and_again():
    margin = torch.compile(Margin(), fullgraph=True, backend="eager")
    assert [margin(torch.arange(1.0, 13), count).item() for count in range(11)] == [*range(11)]


def test_explain():
    found = veriltl.numpy.explain(CLEAR, {"d": D}, executed=EACH)
    assert found.hopeless.tolist() == [False, False, True]


def test_jax_transforms():
    jax, front = pytest.importorskip("jax"), pytest.importorskip("veriltl.jax")

    def margin(d, executed):
        return front.robustness(CLEAR, {"d": d}, executed=executed)

    assert jax.jit(margin)(D, EACH).tolist() == MARGINS
    table = jax.jit(jax.vmap(margin, (None, 0)))(D[:2], np.arange(3))
    assert table.tolist() == [[0.25, 0.25], [1, 0.25], [1, 3]]
    assert jax.jit(jax.grad(margin))(D[0], 1).tolist() == [0, 0, 1, 0]


@every_front
def test_on_a_log(front):
    log = tl.traces([{"d": D[0]}, {"d": D[1, :3]}])
    assert front.robustness(CLEAR, log, executed=2).tolist() == [1, 4]
    assert front.robustness(CLEAR, log, executed=[0, 2]).tolist() == [0.25, 4]
