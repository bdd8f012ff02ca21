"""Masks, nullable columns and bfloat16 keep their meaning on the way to the library."""

import math

import numpy as np
import pandas as pd
import pytest
import torch

import veriltl as tl
from fronts import differentiable_fronts, every_front


def hidden(dtype):
    return np.ma.array(np.array([0, 9, 0], dtype), mask=[0, 1, 0])


@every_front
@pytest.mark.parametrize("dtype", [bool, np.int8, np.float16, np.float32, np.float64])
def test_a_list_of_masked_arrays_keeps_its_masks(front, dtype):
    rows = [np.zeros(3, dtype), hidden(dtype)]
    word = "(masked|NaN)" if dtype is np.float16 else "masked"  # Torch may widen to its own NaN.
    for x, trace in ((rows, "1"), ([rows, rows], r"\(0, 1\)")):
        with pytest.raises(ValueError, match=f"signal 'x' is {word} at step 1 of trace {trace}"):
            front.holds("G(x <= 0.5)", {"x": x})
    assert front.holds("G(x <= 0.5)", {"x": rows}, lengths=[3, 1]).all()


def test_a_compiled_program_says_masked_too():
    jax, front = pytest.importorskip("jax"), pytest.importorskip("veriltl.jax")
    with pytest.raises(Exception, match="signal 'x' is masked at step 1"):
        jax.jit(lambda y: front.holds("G(x <= y)", {"x": hidden(float), "y": y}))(1.0).item()


@every_front
@pytest.mark.parametrize("dtype", ["Float32", "float32[pyarrow]"])
def test_a_nullable_column_keeps_its_precision(front, dtype):
    x = pd.Series([0.5, 2, None], dtype=dtype).clip(upper=np.float32(0.8))
    assert front.holds("G(x <= 0.8)", {"x": x}, lengths=2)
    assert front.holds("G(x <= 0.8)", {"x": [x, x]}, lengths=2).all()
    assert front.holds("G(x <= 0.8)", {"x": pd.DataFrame([x, x], dtype=dtype)}, lengths=2).all()


@every_front
@pytest.mark.parametrize(
    "x",
    [
        [1, None],
        pd.Series([True, pd.NA], dtype="boolean"),
        pd.Series([1, pd.NA], dtype="Int64"),
        pd.Series([True, math.nan]),
    ],
)
def test_what_is_missing_is_a_gap(front, x):
    assert front.holds("G x", {"x": x}, lengths=1)
    with pytest.raises(ValueError, match="signal 'x' is NaN at step 1"):
        front.holds("G x", {"x": x})


@every_front
def test_a_masked_step_that_cannot_matter_is_no_error(front):
    assert front.holds("G(tested -> x < 9)", {"tested": [1, 0, 1], "x": [hidden(np.int8)]})


GUARDED = "G(valid -> sqrt(d) * w >= 1)"


@differentiable_fronts
@pytest.mark.parametrize("every_step", [False, True])
@pytest.mark.parametrize("gap", [math.nan, math.inf])
def test_no_nan_leaks_into_a_gradient(front, gap, every_step):
    signals = {"valid": np.array([1.0, 0, 1]), "d": np.array([4, gap, 9]), "w": np.ones(1)}
    options = {"given": ["valid"], "gamma": 0.5, "every_step": every_step}
    found = front.gradient("robustness", GUARDED, signals, **options)
    filled = front.gradient(
        "robustness", GUARDED, signals | {"d": np.array([4.0, 1, 9])}, **options
    )
    assert found["d"][1] == 0 and found["w"] > 0
    for name, gradient in found.items():
        np.testing.assert_allclose(gradient, filled[name])


def test_the_tangent_of_a_gap_is_not_read():
    def margin(d):
        return tl.robustness(GUARDED, {"valid": [1, 0, 1], "d": d * d, "w": 1}, given=["valid"])

    _, slope = torch.func.jvp(margin, (torch.tensor([2, math.nan, 3]),), (torch.ones(3),))
    assert slope == 1


@every_front
def test_bfloat16_in_numpy(front):
    bfloat16 = pytest.importorskip("ml_dtypes").bfloat16
    x = np.array([0.5, 0.8], bfloat16)
    assert float(x[1]) > 0.8 and front.holds("G(x <= 0.8)", {"x": x})
    with front.context():
        margin = front._raw("robustness", "G(x <= 1)", {"x": x})
        mixed = front._raw("robustness", "G(x <= y)", {"x": x, "y": np.ones(2, np.float16)})
    assert str(margin.dtype).endswith("bfloat16") and float(margin) == 1 - float(x[1])
    assert str(mixed.dtype).endswith("float32")
    assert tl.core.eval("G(x <= 0.8)", x[:, None], ["x"])


def test_a_distribution_is_no_signal():
    with pytest.raises(TypeError, match="signal 'p' is a distribution"):
        tl.holds("F p", {"p": tl.bernoulli(logits=torch.zeros(3))})


def test_gamma_cannot_be_a_parameter():
    gamma = torch.nn.Parameter(torch.tensor(0.5))
    with pytest.raises(ValueError, match="gamma cannot be learnt"):
        tl.ConstraintLoss("x <= 0", gamma)
    module = tl.ConstraintLoss("x <= 0")
    with pytest.raises(ValueError, match="gamma cannot be learnt"):
        module.gamma = gamma
    module.gamma = gamma.requires_grad_(False)
    assert module.gamma == 0.5 and not list(module.parameters())
