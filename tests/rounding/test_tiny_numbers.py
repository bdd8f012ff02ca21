"""The verdict stays exact when the caller's thread flushes subnormal numbers to zero."""

import pytest
import torch

import veriltl as tl


@pytest.mark.parametrize("threads_share", [False, True])
@pytest.mark.parametrize("dtype", [torch.float64, torch.float32])
def test_the_verdict_sees_subnormal_numbers(dtype, threads_share):
    info = torch.finfo(dtype)
    least = info.smallest_normal * info.eps
    low = torch.tensor([0.0, -least, least, info.smallest_normal], dtype=dtype)[:, None]
    low = low.repeat(*((64, 2000) if threads_share else (1, 2)))
    signals = {"x": low, "y": torch.nextafter(low, torch.ones_like(low))}
    if not torch.set_flush_denormal(True):
        pytest.skip("this processor cannot flush")
    try:
        flushed_before = signals["x"][0, 0] == signals["y"][0, 0]
        below, above = tl.holds("G(x < y)", signals), tl.holds("F(y <= x | x == y)", signals)
        margin = tl.robustness("G(x < y)", signals)
        flushed_after = signals["x"][0, 0] == signals["y"][0, 0]
    finally:
        torch.set_flush_denormal(False)
    assert flushed_before
    assert flushed_after
    assert below.all()
    assert not above.any()
    assert (margin == least).all()
