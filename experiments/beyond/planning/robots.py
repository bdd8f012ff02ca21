"""Two tasks that no linear program states: a unicycle among disks, and agents that swap places."""

import cmath
import itertools
from typing import Any

import torch
from torch import Tensor

import veriltl as tl

from .scenes import x, y

# A disk is (x, y, radius).
DISKS = ((3, 2.5, 1.3), (5.5, 5.5, 1.5), (2, 6, 1.2), (7.5, 2.5, 1.2), (8.5, 6.3, 0.9), (5, 9, 1))
GOALS = ((9, 9, 0.5), (1, 9, 0.5))
UNICYCLE_STEPS, TOP_SPEED, TOP_TURN = 50, 0.6, 0.4
_CLEAR = tl.all_of(tl.norm(x - a, y - b) >= radius for a, b, radius in DISKS)
_VISITS = tl.all_of(tl.eventually(tl.norm(x - a, y - b) <= radius) for a, b, radius in GOALS)
UNICYCLE = tl.always(_CLEAR) & _VISITS
FIELD = tl.parse("G(0 <= x <= 10 & 0 <= y <= 10)")

AGENTS, SWAP_STEPS, RING, AGENT_RADIUS, ARRIVED, TOP_PUSH = 9, 200, 5.0, 0.5, 0.25, 0.01
HOMES = [cmath.rect(RING, 2 * cmath.pi * agent / AGENTS) for agent in range(AGENTS)]
_AT = [(tl.signal(f"x{agent}"), tl.signal(f"y{agent}")) for agent in range(AGENTS)]
_APART = tl.all_of(
    tl.norm(a - c, b - d) >= 2 * AGENT_RADIUS for (a, b), (c, d) in itertools.combinations(_AT, 2)
)
_ACROSS = tl.all_of(
    tl.norm(a + home.real, b + home.imag) <= ARRIVED
    for (a, b), home in zip(_AT, HOMES, strict=True)
)
SWAP = tl.always(_APART) & tl.always(_ACROSS, window=(SWAP_STEPS - 10, SWAP_STEPS))


def drive(controls: Tensor) -> dict[str, Tensor]:
    """The path from (1, 1), facing along x, under speeds and turns (..., 2, time)."""
    speed, turn = torch.nn.functional.pad(controls, (1, 0)).unbind(-2)
    heading = turn.cumsum(-1)
    return {
        "x": 1 + (speed * heading.cos()).cumsum(-1),
        "y": 1 + (speed * heading.sin()).cumsum(-1),
    }


def unicycle(**options: Any) -> tl.Plan:
    """Reach both goals, from rest and without reversing."""
    bounds = torch.tensor([[0], [-TOP_TURN]]), torch.tensor([[TOP_SPEED], [TOP_TURN]])
    rest = torch.zeros(2, UNICYCLE_STEPS)
    return tl.solve(
        UNICYCLE, drive, rest, bounds=bounds, subject_to=FIELD, batched=False, **options
    )


def fly(controls: Tensor) -> dict[str, Tensor]:
    """The paths of double integrators from their homes, under controls (..., 2 × agent, time)."""
    velocity = torch.nn.functional.pad(controls, (1, 0)).cumsum(-1)
    homes = controls.new_tensor([[side] for home in HOMES for side in (home.real, home.imag)])
    rows = (homes + velocity.cumsum(-1) - velocity).unbind(-2)
    return dict(zip((signal.name for pair in _AT for signal in pair), rows, strict=True))


def swap(**options: Any) -> tl.Plan:
    """Take each agent to the far side of the ring. Their straight paths all meet at its centre."""
    rest = torch.zeros(2 * AGENTS, SWAP_STEPS)
    return tl.solve(SWAP, fly, rest, bounds=(-TOP_PUSH, TOP_PUSH), batched=False, **options)
