"""Scores in ordinary eager code: one call gives the score and its gradient, with no copies."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor

from .._call import checks, kernel, native
from .._call.prepare import Call
from . import framework, operators
from .framework import CODES, TORCH, is_eager, job_for

_FLOAT64 = native.FLOAT64
_graph_is_kept = torch._C._autograd._get_current_graph_task_keep_graph
_is_legacy_batchedtensor = torch._C._functorch.is_legacy_batchedtensor


def score(call: Call, style: int, gamma: float) -> Tensor:
    """The scores, differentiable if that is wanted."""
    arrays, lengths, times, settings, form, dtype, _, _ = call
    job = job_for(arrays, lengths, times, settings, form)
    trained = operators.marks(arrays) if torch.is_grad_enabled() else ""
    if not trained:
        return framework.score(job, style, gamma, dtype)
    if settings[5]:
        return _every_step((job, dtype, style, gamma, trained, settings), lengths, times, *arrays)
    wide, gradients = job.gradient(style, gamma, CODES.get(dtype, _FLOAT64), trained)
    scores = wide if dtype in CODES else kernel.narrow(TORCH.xp, wide, dtype)
    if "0" in trained:
        gradients = [*itertools.compress(gradients, map(int, trained))]
        arrays = [*itertools.compress(arrays, map(int, trained))]
    return _at_start((scores, gradients, style), *arrays)


class _AtStart(torch.autograd.Function):
    """One score a trace, so the gradient is known but for a factor, and comes with the score.

    Autograd sums the traces' gradients over the axes along which an array was broadcast.
    """

    @staticmethod
    def forward(ctx: Any, found: tuple[Tensor, list[Tensor], int], *arrays: Tensor) -> Tensor:
        scores, gradients, ctx.style = found
        ctx.save_for_backward(*gradients, *arrays)
        return scores

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        saved = ctx.saved_tensors
        gradients = saved[: len(saved) // 2]
        # On its last use a saved gradient may be given away, which saves a copy as large as it.
        if not (torch.is_grad_enabled() or _graph_is_kept()) and _is_plain(weight):
            if weight.item() == 1 if weight.numel() == 1 else _is_a_broadcast_one(weight):
                return None, *gradients
            if ctx.style < checks.SIGNED or math.isfinite(weight.sum()):
                return None, *[each.mul_(operators.aligned(weight, each)) for each in gradients]
        if torch.is_grad_enabled():
            arrays = saved[len(gradients) :]
            gradients = [operators.FirstOrderOnly.apply(each, *arrays) for each in gradients]
        return None, *[operators.weighted(each, weight, ctx.style) for each in gradients]


class _EveryStep(torch.autograd.Function):
    """A score at each step, so the gradient is found going backward, when the weights are known."""

    @staticmethod
    def forward(
        ctx: Any, call: Any, lengths: Tensor | None, times: Tensor | None, *arrays: Tensor
    ) -> Tensor:
        job, dtype, style, gamma, trained, settings = call
        ctx.save_for_backward(*map(operators.savable, (lengths, times, *arrays)))
        ctx.notes = style, gamma, settings, trained, job.form
        return framework.score(job, style, gamma, dtype)

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        lengths, times, *arrays = ctx.saved_tensors
        style, gamma, settings, trained, form = ctx.notes
        if torch.is_grad_enabled() or not _is_plain(weight):
            inputs = lengths, times, operators.gamma_tensor(gamma), *arrays
            options = operators.Options._make((form.axes, *settings, style, trained))
            gradients = operators.derivatives(inputs, options, weight)
        else:
            job = job_for(arrays, lengths, times, settings, form)
            _, gradients = job.gradient(style, gamma, _FLOAT64, trained, TORCH.widen(weight))
        wanted = zip(gradients, trained, strict=True)
        return None, None, None, *[each if mark == "1" else None for each, mark in wanted]


def _is_plain(weight: Tensor) -> bool:
    return is_eager((weight,)) and not _is_legacy_batchedtensor(weight)


def _is_a_broadcast_one(weight: Tensor) -> bool:
    """Whether this is the weight that the backward pass of a sum sends."""
    return weight.numel() > 0 and not any(weight.stride()) and weight.as_strided((), ()).item() == 1


_at_start: Callable[..., Tensor] = _AtStart.apply
_every_step: Callable[..., Tensor] = _EveryStep.apply
