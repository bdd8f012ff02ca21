"""A request is made once, and serves only the calls that it fits."""

import gc
import weakref

import numpy as np
import pytest
import torch
from torch.testing import assert_close

import veriltl as tl
from veriltl._call import request

SPEC = "G(F[0,2](x >= 0.5))"
X = torch.rand(4, 4, dtype=torch.float64, generator=torch.Generator().manual_seed(0))


@pytest.fixture
def made(monkeypatch):
    """The requests that are made from now on, with none left from before."""
    found, make = [], request.Request
    monkeypatch.setattr(request, "_requests", request.Cache(request.CACHED_NODES))
    monkeypatch.setattr(
        request, "Request", lambda *given: (found.append(make(*given)), found[-1])[1]
    )
    return found


def test_one_serves_other_values_gammas_starts_and_lengths(made):
    tl.loss(SPEC, {"x": X})
    tl.holds(SPEC, {"x": X + 1}, start=1)
    tl.robustness(SPEC, {"x": X.clone().requires_grad_()}, gamma=0.3, lengths=3).sum().backward()
    assert len(made) == 1


def test_calls_of_one_shape_that_differ_otherwise_can_take_turns(made):
    calls = [
        lambda: tl.robustness(SPEC, {"x": X}),
        lambda: tl.robustness(SPEC, {"x": X.T}),
        lambda: tl.robustness(SPEC, {"x": X[:1].expand(4, 4)}),
        lambda: tl.robustness(SPEC, {"x": X.float()}),
        lambda: tl.robustness(SPEC, {"x": X}, every_step=True),
        lambda: tl.robustness(SPEC, {"x": X}, times=[0, 2, 4, 6]),
        lambda: tl.numpy.robustness(SPEC, {"x": X.numpy()}),
    ]
    alone = []
    for call in calls:
        request._requests.clear()
        alone.append(call())
    for call, expected in 2 * [*zip(calls, alone, strict=True)]:
        assert_close(call(), expected, rtol=0, atol=0)
    assert len(made) == 2 * len(calls) - 1


def test_none_is_kept_with_an_offset_for_each_of_many_traces(made):
    x = np.random.default_rng(0).random((100, 50, 3)).transpose(1, 0, 2)
    found = tl.numpy.robustness(SPEC, {"x": x})
    assert made[0].tables and not request._requests
    np.testing.assert_array_equal(found, tl.numpy.robustness(SPEC, {"x": x.copy()}))


def test_none_keeps_a_threshold_alive():
    limit = torch.tensor(0.5)
    watcher, spec = weakref.ref(limit), tl.always(tl.signal("x") >= limit)
    tl.loss(spec, {"x": X})
    tl.explain(spec, {"x": X})
    del limit, spec
    gc.collect()
    assert watcher() is None
