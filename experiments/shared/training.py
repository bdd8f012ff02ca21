"""The settings of a run, and the one optimisation loop that every experiment uses."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import torch
from torch import Tensor
from tqdm import tqdm

import veriltl as tl

# Takes a batch and the present gamma, and gives the loss to minimise.
Objective = Callable[[Tensor, float], Tensor]


@dataclass(frozen=True)
class Settings:
    """How to train. The defaults are the paper's.

    Attributes:
        weight: multiplies the constraint's loss.
        gamma: the smoothing in the last epoch.
        anneal: the first epoch's gamma is this many times the last's.
        rate: Adam's learning rate in the first epoch.
        decay: the first epoch's rate is this many times the last's.
        trials: how many seeds each planning task gets.

    Raises:
        ValueError: for a seed, a number of epochs or trials, a gamma or a weight out of range.
    """

    seed: int = 0
    epochs: int = 500
    gamma: float = 0.005
    weight: float = 1.0
    semantics: Literal["paper", "trainable"] = "paper"
    anneal: float = 1.0
    rate: float = 1e-3
    decay: float = 1.0
    trials: int = 10

    def __post_init__(self) -> None:
        if not 0 <= self.seed < 2**31:
            raise ValueError(f"seed must be from 0 to 2**31 - 1, not {self.seed}")
        if self.epochs < 1:
            raise ValueError(f"epochs must be at least 1, not {self.epochs}")
        if self.trials < 1:
            raise ValueError(f"trials must be at least 1, not {self.trials}")
        if not 1e-12 <= self.gamma <= 1e6:
            raise ValueError(f"gamma must be from 1e-12 to 1e6, not {self.gamma}")
        if not 0 <= self.weight <= 1e6:
            raise ValueError(f"weight must be from 0 to 1e6, not {self.weight}")

    def penalty(
        self, spec: tl.Formula, signals: dict[str, Tensor], gamma: float, given: Sequence[str] = ()
    ) -> Tensor:
        """The weighted verified loss, averaged over the batch."""
        losses = tl.loss(spec, signals, gamma=gamma, semantics=self.semantics, given=given)
        return self.weight * losses.mean()


def minimise(
    objective: Objective,
    parameters: Iterable[Tensor],
    settings: Settings,
    label: str,
    examples: int = 1,
    batch_size: int = 32,
) -> None:
    """Run Adam on `objective`, which is given shuffled batches of indices below `examples`.

    Gamma and the learning rate fall geometrically from epoch to epoch.

    Raises:
        FloatingPointError: if a loss is NaN or infinite.
    """
    optimiser = torch.optim.Adam(parameters, fused=True)
    order = torch.Generator().manual_seed(settings.seed)
    for epoch in tqdm(range(settings.epochs), desc=label, unit="epoch", mininterval=0.5):
        progress = epoch / (settings.epochs - 1) if settings.epochs > 1 else 1.0
        gamma = settings.gamma * settings.anneal ** (1 - progress)
        optimiser.param_groups[0]["lr"] = settings.rate / settings.decay**progress
        for batch in torch.split(torch.randperm(examples, generator=order), batch_size):
            loss = descend(optimiser, objective, batch, gamma)
            if not math.isfinite(loss):
                raise FloatingPointError(f"{label}: the loss is {loss} in epoch {epoch}")


def descend(
    optimiser: torch.optim.Optimizer, objective: Objective, batch: Tensor, gamma: float
) -> float:
    """Take one step, and give the loss before it."""
    optimiser.zero_grad()
    loss = objective(batch, gamma)
    torch.autograd.backward(loss)
    optimiser.step()
    return loss.item()
