"""The monitor on tensors."""

import pickle

import pytest
import torch

import veriltl as tl

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize(
    "dtype", [torch.float64, torch.float32, torch.float16, torch.bfloat16, torch.int64]
)
def test_results_are_those_of_the_calls_without_a_gradient(dtype):
    limit = torch.nn.Parameter(torch.tensor([[0.3], [0.9], [2.0]]))
    spec = tl.parse("G(x <= 0.8 | F[0,0.2](x * y < limit))", names={"limit": limit})
    xy = (2 * torch.rand(3, 6, 2, generator=torch.Generator().manual_seed(0))).to(dtype)
    xy.requires_grad_(dtype.is_floating_point)
    monitor, times = tl.Monitor(spec), torch.arange(6) / 10
    for t in range(6):
        now = monitor.step(tl.columns(xy[:, t], "x y"), times[t])
        so_far, clock = tl.columns(xy[:, : t + 1], "x y"), times[: t + 1]
        expected = tl.robustness(spec, so_far, times=clock)
        torch.testing.assert_close(now.robustness, expected, rtol=0, atol=0)
        assert torch.equal(now.holds, tl.holds(spec, so_far, times=clock))
        assert not now.robustness.requires_grad and now.lower.dtype == expected.dtype
        monitor = pickle.loads(pickle.dumps(monitor))
    monitor.reset(torch.tensor([True, False, False]))
    assert torch.equal(monitor.steps, torch.tensor([0, 6, 6]))


def test_a_learnt_window_has_its_present_margin():
    end = torch.nn.Parameter(torch.tensor(2.5, dtype=torch.float64))
    spec = tl.eventually(tl.signal("x") > 0, (0, end), longest=5)
    x, monitor = torch.tensor([-1.0, -2, -0.5, 3, 1, 1, 1], dtype=torch.float64), tl.Monitor(spec)
    for t in range(7):
        assert monitor.step({"x": x[t]}).robustness == tl.robustness(spec, {"x": x[: t + 1]})
