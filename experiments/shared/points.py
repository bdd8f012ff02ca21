"""Paths held as plain lists of points, which are optimised directly."""

from collections.abc import Callable

import torch
from torch import Tensor

import veriltl as tl

from .constraints import AVOID_CENTRE, RADIUS, coordinates, distance, x, y
from .training import Settings, minimise

STEPS = 50
SPEED_LIMIT, ACCELERATION_LIMIT = 0.15, 0.02
ENDS = torch.tensor([[0.0, 0.0], [1.0, 1.0]])

SPEED = tl.norm(x - tl.prev(x), y - tl.prev(y))
ACCELERATION = tl.norm(*(z - 2 * tl.prev(z) + tl.prev(z, 2) for z in (x, y)))
# The first two steps have no acceleration, so the path need not start from rest.
LIMITED_AVOID = tl.always((RADIUS <= distance(AVOID_CENTRE)) & (SPEED <= SPEED_LIMIT)) & tl.always(
    ACCELERATION <= ACCELERATION_LIMIT, window=(2, None)
)


def straight_line(generator: torch.Generator, steps: int = STEPS) -> Tensor:
    """A path (time, 2) from (0, 0) to (1, 1), with a little noise to break its symmetry."""
    line = torch.linspace(0, 1, steps)[:, None].repeat(1, 2)
    line[1:-1] += 0.001 * torch.randn(steps - 2, 2, generator=generator)
    return line


def between_steps(paths: Tensor) -> Tensor:
    """Paths (count, time, 2) with nine more points on the straight line between each two."""
    size = 10 * (paths.shape[1] - 1) + 1
    finer: Tensor = torch.nn.functional.interpolate(
        paths.mT, size, mode="linear", align_corners=True
    )
    return finer.mT


def bend(path: Tensor, spec: tl.Formula, settings: Settings, label: str) -> Tensor:
    """Move all but the ends of a path (time, 2) to minimise the loss of `spec`."""
    inner = path[1:-1].clone().requires_grad_()

    def whole() -> Tensor:
        return torch.cat([path[:1], inner, path[-1:]])

    minimise(
        lambda _, gamma: settings.penalty(spec, coordinates(whole()), gamma),
        [inner],
        settings,
        label,
    )
    return whole().detach()


def state_signals(state: Tensor) -> dict[str, Tensor]:
    """The signals x, y, v and u of a state (..., time, 4): a position and a velocity a step."""
    return tl.columns(state, "x y v u")


def dynamical_loss(state: Tensor) -> Tensor:
    """The paper's D for each state (..., time, 4), as the Euclidean norm of its residuals.

    It is 0 when the path runs from (0, 0) to (1, 1) and each velocity is the step that led to it.
    """
    path, velocity = state[..., :2], state[..., 1:, 2:]
    residuals = torch.cat([path.diff(dim=-2) - velocity, path[..., [0, -1], :] - ENDS], dim=-2)
    norms: Tensor = residuals.flatten(-2).norm(dim=-1)
    return norms


def settle(
    state: Tensor, objective: Callable[[Tensor, float], Tensor], settings: Settings, label: str
) -> Tensor:
    """Minimise `objective(state, gamma)` over the whole of a state (..., time, 4)."""
    moving = state.clone().requires_grad_()
    minimise(lambda _, gamma: objective(moving, gamma), [moving], settings, label)
    return moving.detach()
