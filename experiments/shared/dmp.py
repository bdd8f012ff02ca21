"""A Dynamic Movement Primitive, and a network that outputs its weights.

The primitive is the spring y'' = STIFFNESS (goal - y) - DAMPING y' + f, started at rest. The force
f is the phase s = exp(-PHASE_DECAY t) times a weighted mean of Gaussians in s.
"""

import torch
from torch import Tensor

STEPS, TIME_STEP, BASES = 100, 0.01, 30
STIFFNESS, DAMPING, PHASE_DECAY = 156.25, 25.0, 5.0
HIDDEN, INPUT_GAIN = 64, 3.0


def basis_forces() -> Tensor:
    """The force (time, BASES) of each basis function at weight 1. They peak evenly in time."""
    phase = torch.exp(-PHASE_DECAY * TIME_STEP * torch.arange(STEPS, dtype=torch.float64))[:, None]
    centres = torch.exp(-PHASE_DECAY * torch.linspace(0, 1, BASES, dtype=torch.float64))
    widths = centres * PHASE_DECAY / (BASES - 1)
    return phase * torch.softmax(-(((phase - centres) / widths) ** 2), dim=1)


def integrate(start: Tensor, goal: Tensor, force: Tensor) -> Tensor:
    """The spring's positions (time, n) by Euler steps, from (n), (n) and (time, n)."""
    positions, velocity = [start], torch.zeros_like(start)
    for push in force[:-1]:
        acceleration = STIFFNESS * (goal - positions[-1]) - DAMPING * velocity + push
        velocity = velocity + TIME_STEP * acceleration
        positions.append(positions[-1] + TIME_STEP * velocity)
    return torch.stack(positions)


def rollout_matrix() -> Tensor:
    """The matrix (time, 2 + BASES) that takes the start, the goal and the weights to the path.

    The spring is linear in all three, so each column is its response to one of them.
    """
    start, goal, *weights = torch.eye(2 + BASES, dtype=torch.float64)
    return integrate(start, goal, basis_forces() @ torch.stack(weights))


class Planner(torch.nn.Module):
    """A network with two hidden ReLU layers, from a demonstration's knots to a primitive's path.

    The phase makes late weights a hundred times weaker than early ones. So each output is scaled
    to a weight whose force, if it lasted, would shift the path by `size`: the extent of the scene.
    Inputs are centred on the mean of the training `knots` (count, knots, 2).
    """

    def __init__(self, knots: Tensor, seed: int, size: float = 1.0) -> None:
        super().__init__()
        with torch.random.fork_rng(devices=[]):
            torch.manual_seed(seed)
            self.layers = torch.nn.Sequential(
                torch.nn.Linear(knots[0].numel(), HIDDEN),
                torch.nn.ReLU(),
                torch.nn.Linear(HIDDEN, HIDDEN),
                torch.nn.ReLU(),
                torch.nn.Linear(HIDDEN, 2 * BASES),
            )
        self.centre, self.size = knots.mean(dim=0), size
        self.units = (size * STIFFNESS / basis_forces().amax(dim=0)).float()
        self.rollout = rollout_matrix().float().T

    def forward(self, knots: Tensor) -> Tensor:
        """Paths (batch, time, 2) from the first of the knots (batch, knots, 2) to the last."""
        inputs = (knots - self.centre).flatten(1) * (INPUT_GAIN / self.size)
        weights = self.layers(inputs).view(-1, 2, BASES) * self.units
        start, goal = knots[:, 0, :, None], knots[:, -1, :, None]
        return (torch.cat([start, goal, weights], dim=-1) @ self.rollout).mT
