"""Noisy demonstrations: cubic curves from near (0, 0) to near (1, 1)."""

from dataclasses import dataclass

import torch
from torch import Tensor

from .dmp import STEPS

# The mean curve crosses both disks, passes the Until corner on the wrong side, ends above the
# ceiling and misses every target.
MEAN_KNOTS = torch.tensor([[0.0, 0.0], [0.34, 0.3], [0.66, 0.68], [1.0, 1.0]])
KNOT_SPREAD, NOISE = 0.05, 0.005
TRAINING, HELD_OUT = 128, 200


@dataclass(frozen=True)
class Demonstrations:
    """The knots (count, knots, 2) that a network sees, and paths (count, time, 2) to imitate."""

    knots: Tensor
    paths: Tensor


def draw(count: int, generator: torch.Generator) -> Demonstrations:
    """Move each knot uniformly, pass a cubic through the four, and add Gaussian noise.

    The demonstrator slows evenly to a stop at the goal.
    """
    knots = MEAN_KNOTS + KNOT_SPREAD * (2 * torch.rand(count, 4, 2, generator=generator) - 1)
    covered = 1 - torch.linspace(1, 0, STEPS) ** 2
    cubics = torch.linalg.solve(torch.vander(torch.linspace(0, 1, 4)), knots)
    noise = NOISE * torch.randn(count, STEPS, 2, generator=generator)
    return Demonstrations(knots, torch.vander(covered, 4) @ cubics + noise)


def split(seed: int) -> tuple[Demonstrations, Demonstrations]:
    """The training and the held-out demonstrations of a seed."""
    generator = torch.Generator().manual_seed(seed)
    return draw(TRAINING, generator), draw(HELD_OUT, generator)
