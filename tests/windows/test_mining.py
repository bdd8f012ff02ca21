"""Ends train with the default weight, whatever the clock and its unit."""

import pytest
import torch

import veriltl as tl

pytestmark = pytest.mark.filterwarnings("ignore:a trace fails")


@pytest.mark.parametrize(("unit", "stamped", "start"), [(1e-3, False, 15), (1e4, True, 1)])
def test_a_deadline_is_mined(unit, stamped, start):
    steps, delays = torch.arange(24), torch.arange(16)[:, None]
    signals = {"req": steps == 2, "grant": steps == 2 + delays}
    clock = {"times": steps * unit} if stamped else {"dt": unit}
    d = torch.nn.Parameter(torch.tensor(float(start * unit)))
    spec = tl.parse("G(req -> F[0,d] grant)", names={"d": d}, longest=20 * unit)
    labels, optimiser = delays[:, 0] <= 7, torch.optim.Adam([d], lr=0.2 * unit)
    for _ in range(80):
        margin = tl.robustness(spec, signals, gamma=0.02, **clock)
        optimiser.zero_grad()
        torch.nn.functional.softplus(torch.where(labels, -margin, margin) / 0.02).mean().backward()
        optimiser.step()
    assert torch.equal(tl.holds(spec, signals, **clock), labels)
