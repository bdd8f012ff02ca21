"""The paper's second experiment: make random positions and velocities into one trajectory."""

import torch
from torch import Tensor

import veriltl as tl

from ..shared import drawing
from ..shared.points import STEPS, dynamical_loss, settle, state_signals
from ..shared.report import Report, Row
from ..shared.training import Settings

SETTINGS = Settings(epochs=3000, rate=0.1, decay=100)
TOP = 0.03
# The first step has no velocity.
BOUNDED = tl.parse(f"WX G(0 <= v <= {TOP} & 0 <= u <= {TOP})")


def _measure(label: str, state: Tensor) -> Row:
    return {
        "trained on": label,
        "dynamical loss": dynamical_loss(state).item(),
        "violation": tl.loss(BOUNDED, state_signals(state), gamma=0).item(),
        "verdict": bool(tl.holds(BOUNDED, state_signals(state))),
        "path length": state[:, :2].diff(dim=0).norm(dim=-1).sum().item(),
    }


def run(settings: Settings) -> Report:
    """Train one random state on the dynamical loss alone, and with the velocity bounds added."""
    start = torch.rand(STEPS, 4, generator=torch.Generator().manual_seed(settings.seed))

    def bounded(state: Tensor, gamma: float) -> Tensor:
        return dynamical_loss(state) + settings.penalty(BOUNDED, state_signals(state), gamma)

    objectives = {"dynamics alone": lambda state, _: dynamical_loss(state), "with bounds": bounded}
    states = {label: settle(start, each, settings, label) for label, each in objectives.items()}

    figure, (plane, *sides) = drawing.panels(1, 3, width=3.6)
    drawing.plane(plane, "path")
    plane.autoscale()
    plane.scatter(start[:, 0], start[:, 1], s=8, color=drawing.SHOWN, label="random start")
    for (label, state), colour in zip(states.items(), (drawing.BEFORE, drawing.AFTER), strict=True):
        drawing.path(plane, state[:, :2], colour, label)
        for axes, velocity in zip(sides, state[1:, 2:].T, strict=True):
            axes.plot(range(1, STEPS), velocity, color=colour)
    for axes, name in zip(sides, ("velocity along x", "velocity along y"), strict=True):
        axes.axhspan(0, TOP, color=drawing.TARGET, alpha=0.4, lw=0, label="allowed")
        axes.set_title(name, fontsize=10)
        axes.set_xlabel("step", fontsize=9)
    drawing.legend(figure)

    rows = [_measure(label, state) for label, state in ({"nothing": start} | states).items()]
    return Report(settings, {"velocities": rows}, {"velocities": figure})
