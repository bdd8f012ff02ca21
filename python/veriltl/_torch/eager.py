"""Scores in ordinary eager code: one call gives the score and its gradient, with no copies."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor

from .._call import checks, kernel
from .._call import interim as native
from . import framework, operators
from .framework import CODES, is_eager, job_for


def score(
    rows: list[Tensor],
    lengths: Tensor | None,
    times: Tensor | None,
    settings: kernel.Settings,
    style: int,
    gamma: float,
    dtype: torch.dtype,
) -> Tensor:
    """The scores, differentiable if that is wanted."""
    job = job_for(rows, lengths, times, settings)
    if torch.is_grad_enabled():
        read = rows[: job.program.native.signal_count]
        for row in read:
            if row.requires_grad:
                if settings[4]:
                    return _every_step((job, style, gamma, dtype, settings), lengths, times, *rows)
                return _at_start((job, style, gamma, dtype), *read)
    return framework.score(job, style, gamma, dtype)


def _wanted(read: tuple[Tensor, ...]) -> tuple[int, str]:
    """The dtype of the gradients, and which of them are needed, as `Job.gradient` takes them."""
    code, trained = native.FLOAT32, ""
    for row in read:
        if row.dtype is torch.float64:
            code = native.FLOAT64
        trained += "1" if row.requires_grad else "0"
    return code, trained


class _AtStart(torch.autograd.Function):
    """One score a trace, so the gradient is known but for a factor, and is found going forward."""

    @staticmethod
    def forward(ctx: Any, call: Any, *read: Tensor) -> Tensor:
        job, style, gamma, dtype = call
        code, trained = _wanted(read)
        scores: Tensor
        scores, gradients = job.gradient(
            style, gamma, CODES.get(dtype, native.FLOAT64), code, trained
        )
        ctx.save_for_backward(gradients, *read)
        ctx.notes = style, trained
        return scores if dtype in CODES else kernel.narrow(framework.TORCH.xp, scores, dtype)

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        gradients, *read = ctx.saved_tensors
        style, trained = ctx.notes
        rows = gradients.unbind()
        wanted = _only_trained(rows, trained) if "0" in trained else rows
        if not torch.is_grad_enabled() and _is_last_use(weight):
            if _is_all_ones(weight):
                return None, *wanted
            if style < checks.SIGNED or math.isfinite(weight.sum()):
                weight = weight if weight.numel() == 1 else weight.unsqueeze(-1)
                for part in wanted if "0" in trained else [gradients]:
                    if part is not None:
                        part.mul_(weight)
                return None, *wanted

        def scaled(row: Tensor) -> Tensor:
            guarded = operators.FirstOrderOnly.apply(row, *read) if torch.is_grad_enabled() else row
            return operators.weighted(guarded, weight, style)

        return None, *[None if row is None else scaled(row) for row in wanted]


class _EveryStep(torch.autograd.Function):
    """A score at each step, so the gradient is found going backward, when the weights are known."""

    @staticmethod
    def forward(
        ctx: Any, call: Any, lengths: Tensor | None, times: Tensor | None, *rows: Tensor
    ) -> Tensor:
        job, style, gamma, dtype, settings = call
        ctx.save_for_backward(lengths, times, *rows)
        ctx.notes = style, gamma, settings, *_wanted(rows[: job.program.native.signal_count])
        return framework.score(job, style, gamma, dtype)

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        lengths, times, *rows = ctx.saved_tensors
        style, gamma, settings, code, trained = ctx.notes
        if torch.is_grad_enabled() or not _is_plain(weight):
            inputs = torch.stack(rows), lengths, times, operators.gamma_tensor(gamma)
            gradients = operators.derivative(inputs, (*settings, style, trained), weight)
        else:
            job, weight = job_for(rows, lengths, times, settings), framework.TORCH.widen(weight)
            _, gradients = job.gradient(style, gamma, native.FLOAT64, code, trained, weight)
        found = _only_trained(gradients.unbind(), trained)
        return None, None, None, *found, *[None] * (len(rows) - len(found))


def _only_trained(rows: tuple[Tensor, ...], trained: str) -> list[Tensor | None]:
    return [row if wanted == "1" else None for row, wanted in zip(rows, trained, strict=False)]


def _is_plain(weight: Tensor) -> bool:
    return is_eager([weight]) and not torch._C._functorch.is_legacy_batchedtensor(weight)


def _is_last_use(weight: Tensor) -> bool:
    """Whether the saved gradient may be given away, which saves a copy as large as it."""
    return _is_plain(weight) and not torch._C._autograd._get_current_graph_task_keep_graph()


def _is_all_ones(weight: Tensor) -> bool:
    """Whether this is the weight that the backward pass of a sum sends: one 1, broadcast."""
    count = weight.numel()
    if count > 1 and not any(weight.stride()):
        weight, count = weight.as_strided((), ()), 1
    return count == 1 and weight.item() == 1


_at_start: Callable[..., Tensor] = _AtStart.apply
_every_step: Callable[..., Tensor] = _EveryStep.apply
