"""Train a planner to imitate demonstrations under a constraint, and measure its paths."""

import torch
from torch import Tensor

import veriltl as tl

from .constraints import coordinates
from .demonstrations import Demonstrations, split
from .dmp import Planner
from .training import Objective, Settings, minimise


def squared_distance(paths: Tensor, shown: Tensor) -> Tensor:
    """The imitation loss as the paper writes it: the mean squared distance between points."""
    return 2 * torch.nn.functional.mse_loss(paths, shown)


def mean_distance(paths: Tensor, shown: Tensor) -> Tensor:
    """The mean distance between points, which is what the paper's Table 1 seems to list."""
    distances: Tensor = (paths - shown).norm(dim=-1)
    return distances.mean()


def violation(spec: tl.Formula, paths: Tensor) -> Tensor:
    """The unsmoothed loss (...) of paths (..., time, 2): how far each is from holding."""
    return tl.loss(spec, coordinates(paths), gamma=0)


def share_true(spec: tl.Formula, paths: Tensor) -> float:
    """The share of paths (..., time, 2) whose verified verdict is true."""
    return tl.holds(spec, coordinates(paths)).double().mean().item()


def full_loss(
    planner: Planner,
    shown: Demonstrations,
    spec: tl.Formula | None,
    settings: Settings,
    imitate: bool = True,
) -> Objective:
    """The imitation loss plus the weighted loss of `spec`. One of them may be left out."""

    def objective(batch: Tensor, gamma: float) -> Tensor:
        paths = planner(shown.knots[batch])
        if spec is None:
            return squared_distance(paths, shown.paths[batch])
        penalty = settings.penalty(spec, coordinates(paths), gamma)
        return squared_distance(paths, shown.paths[batch]) + penalty if imitate else penalty

    return objective


def learn(
    spec: tl.Formula | None, settings: Settings, label: str, imitate: bool = True
) -> tuple[Tensor, Tensor]:
    """Train on the seed's demonstrations. Gives the held-out ones, and the paths for them."""
    training, held_out = split(settings.seed)
    planner = Planner(training.knots, settings.seed)
    objective = full_loss(planner, training, spec, settings, imitate)
    minimise(objective, planner.parameters(), settings, label, len(training.paths))
    with torch.no_grad():
        return held_out.paths, planner(held_out.knots)
