"""The same losses in plain PyTorch, each written for its one formula and as fast as we can.

All work in units of gamma. There, the smooth maximum of hinges softplus(z) is ln(sum(1 + exp z)),
so an Always needs no softplus at all. The trainable loss past the end is too large to matter.
"""

import math
from collections.abc import Callable
from functools import partial

import torch
from torch import Tensor
from torch.nn.functional import pad, softplus

from experiments.bench.workloads import GAMMA, Loss, Signals

LogSumExp = Callable[[Tensor], Tensor]


def _library(z: Tensor) -> Tensor:
    return z.logsumexp(-1)


def _clamped(z: Tensor) -> Tensor:
    """logsumexp that never underflows, for an exp that underflows is many times slower."""
    top = z.detach().amax(-1, keepdim=True)
    return (z - top).clamp_min(-60).exp().sum(-1).log() + top.squeeze(-1)


def _by_softmax(z: Tensor) -> Tensor:
    """logsumexp through the fused kernel of log_softmax."""
    return z[..., 0] - z.log_softmax(-1)[..., 0]


def _compound(logsumexp: LogSumExp, signals: Signals) -> Tensor:
    a, b, y = signals["a"], signals["b"], signals["y"]
    reach = -logsumexp(-softplus(b / GAMMA))
    parts = [logsumexp((0.1 - a) / GAMMA), logsumexp((y - 0.8) / GAMMA), reach]
    ones = torch.full_like(reach, math.log(2 * y.shape[-1] + 2))
    return GAMMA * torch.stack([*parts, ones], -1).logsumexp(-1)


def _double_loop(logsumexp: LogSumExp, signals: Signals) -> Tensor:
    # Time runs backwards here, so that a cumulative sum covers the future.
    *outer, row = (softplus(signals[name].flip(-1) / GAMMA) for name in "abcd")
    for here in reversed(outer):
        later = -(-row[..., :-1]).logcumsumexp(-1)
        row = torch.logaddexp(here, pad(later, (1, 0)))
    return -GAMMA * logsumexp(-row)


def _until(signals: Signals) -> Tensor:
    """One step of until maps exp(loss) by a Moebius map, so a tree of 2 x 2 products does all."""
    p, q = softplus((signals["y"] - 0.4) / GAMMA), softplus((0.6 - signals["x"]) / GAMMA)
    maps = torch.stack([torch.zeros_like(p), p, -q, softplus(p - q)]).view(2, 2, *p.shape)
    while (steps := maps.shape[-1]) > 1:
        first, second = maps[..., : steps - 1 : 2], maps[..., 1::2]
        pairs = torch.logaddexp(first[:, :1] + second[:1], first[:, 1:] + second[1:])
        pairs = pairs - pairs[1, 1].detach()
        maps = torch.cat([pairs, maps[..., -1:]], -1) if steps % 2 else pairs
    fraction = maps[..., 0].logsumexp(1)
    return GAMMA * (fraction[0] - fraction[1])


_WAYS = (_library, _clamped, _by_softmax)
# Which way is fastest depends on the size, so all are timed and the best one counts.
VARIANTS: dict[str, list[Loss]] = {
    "Compound": [partial(_compound, way) for way in _WAYS],
    "Until": [_until],
    "Double loop": [partial(_double_loop, way) for way in _WAYS],
}
