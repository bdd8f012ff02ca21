"""A plain training call takes a short cut, which must not show. An OrderedDict never takes it."""

import warnings
from collections import OrderedDict

import pytest
import torch

import veriltl as tl
from veriltl._torch import functional


def trained(*shape, dtype=torch.float32):
    generator = torch.Generator().manual_seed(0)
    return {
        name: torch.rand(shape, generator=generator, dtype=dtype).requires_grad_() for name in "xy"
    }


def changed(signals, change):
    return {name: change(row.detach()).requires_grad_() for name, row in signals.items()}


def outcome(score, text, signals, gamma):
    """The scores with their gradients, or the error; and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            scores = score(text, signals, gamma=gamma)
            gradients = torch.autograd.grad((2 * scores).sum(), [signals["x"], signals["y"]])
            found = [(each.dtype, each.shape, each.tolist()) for each in (scores, *gradients)]
        except ValueError as error:
            found = type(error), str(error)
    return found, [str(each.message) for each in caught]


TEXT = "G(0.1 <= y) & F[0,3] (x <= 0.2 | y <= x)"
SHORT = {
    "one trace": trained(9),
    "a batch": trained(21, 9),
    "doubles": trained(3, 9, dtype=torch.float64),
    "time first": changed(trained(9, 5), torch.t),
    "expanded": changed(trained(9), lambda row: row.expand(4, 9)),
    "no traces": trained(0, 9),
    "no steps": trained(3, 0),
}
LONG = {
    "two batch axes": trained(2, 3, 9),
    "one step": trained(5, 1),
    "an unused clock": trained(2, 9) | {"time": torch.arange(9) / 10},
    "two dtypes": trained(2, 9) | {"y": trained(2, 9, dtype=torch.float64)["y"]},
    "negated lazily": changed(trained(2, 9), torch._neg_view),
    "NaN": changed(trained(2, 9), lambda row: row.index_fill(1, torch.tensor(4), torch.nan)),
    "too long": changed(trained(1), lambda row: row.expand(10**12)),
    "missing": {"x": trained(9)["x"]},
}


@pytest.mark.parametrize("score", [tl.loss, tl.robustness])
@pytest.mark.parametrize("gamma", [0.0, 0.05, -1.0])
@pytest.mark.parametrize("case", [*SHORT, *LONG])
def test_both_ways_give_the_same(case, gamma, score):
    signals = (SHORT | LONG)[case]
    assert outcome(score, TEXT, signals, gamma) == outcome(score, TEXT, OrderedDict(signals), gamma)


@pytest.mark.parametrize("case", SHORT)
def test_the_short_cut_is_taken(case, monkeypatch):
    monkeypatch.delattr(functional, "prepare")
    assert tl.loss(TEXT, SHORT[case]).requires_grad


def test_a_window_in_seconds_still_asks_for_a_clock():
    with pytest.raises(ValueError, match="dt"):
        tl.loss("F[0s,1s] x <= y", trained(9))
