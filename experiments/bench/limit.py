"""The limit: one vectorised `exp` a cell, which reads the input and writes the gradient."""

from typing import Any

import torch
from torch import Tensor

from experiments.bench.workloads import Signals


class _Exp(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, *signals: Tensor) -> Tensor:
        ctx.gradients = tuple(map(torch.exp, signals))
        return torch.zeros(len(signals[0]))

    @staticmethod
    def backward(ctx: Any, *_: Tensor) -> Any:
        return vars(ctx).pop("gradients")


_apply: Any = _Exp.apply


def loss(signals: Signals) -> Tensor:
    """No loss at all, but it takes as long as the limit."""
    result: Tensor = _apply(*signals.values())
    return result
