"""Scores in ordinary eager code: one call gives the score and its gradient, with no copies."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor

from .._call import checks, kernel, native, program
from .._call.plan import Plan
from . import framework, operators, recycling
from .framework import CODES, CPU, MEMORY, TORCH, is_eager, job_for

_FLOAT32, _FLOAT64 = native.FLOAT32, native.FLOAT64
_graph_is_kept = torch._C._autograd._get_current_graph_task_keep_graph
_is_legacy_batchedtensor = torch._C._functorch.is_legacy_batchedtensor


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
    job = kernel.Job(MEMORY, rows, lengths, times, settings, torch.get_num_threads())
    if torch.is_grad_enabled():
        read, trained = rows[: job.signal_count], ""
        for row in read:
            trained += "1" if row.requires_grad else "0"
        if "1" in trained:
            code = _FLOAT64 if "d" in settings[1] else _FLOAT32
            if settings[4]:
                call = job, dtype, style, gamma, code, trained, settings
                return _every_step(call, lengths, times, *rows)
            wide, gradients = job.gradient(style, gamma, CODES.get(dtype, _FLOAT64), code, trained)
            scores = wide if dtype in CODES else kernel.narrow(TORCH.xp, wide, dtype)
            return _at_start((scores, gradients, style, trained), *read)
    return framework.score(job, style, gamma, dtype)


def bare_score(plan: Plan, signals: dict[str, Any], style: int, gamma: float) -> Tensor | None:
    """A short cut past `prepare` and `score`, for a bare plan, with no option and autograd on.

    It gives None unless the signals are alike and all trained. So does a call that fails, and
    only the long way has errors and warnings to explain.
    """
    rows: list[Any] = [*map(signals.get, plan.bare)]
    if not (is_eager(rows) and TORCH.ready(rows)):
        return None
    for row in rows:
        if not row.requires_grad:
            return None
    count, dtype, shape = len(rows), row.dtype, row.shape
    batch, steps = shape[0] if len(shape) == 2 else 1, shape[-1]
    may_warn = steps == 1 or (plan.windowed and len(signals) > count)
    if len(shape) > 2 or may_warn or plan.size * steps > native.MAX_CELLS:
        return None
    code = CODES[dtype]
    scores = torch.empty(batch if len(shape) == 2 else (), dtype=dtype, device=CPU)
    gradients = recycling.empty((count, *shape), dtype)
    try:
        native.loss_and_gradient(
            program.load(plan.code, TORCH.precisions[dtype], 0.0, None).native,
            MEMORY.matrices(rows),
            (batch, steps, 0, 0, False, torch.get_num_threads()),
            style,
            checks.PAST_END[style],
            gamma,
            (scores.data_ptr(), code, 1, 0),
            kernel.stacked(gradients.data_ptr(), code, count, batch, steps),
        )
    except ValueError:
        return None
    return _at_start((scores, gradients, style, "1" * count), *rows)


class _AtStart(torch.autograd.Function):
    """One score a trace, so the gradient is known but for a factor, and comes with the score."""

    @staticmethod
    def forward(ctx: Any, found: tuple[Tensor, Tensor, int, str], *read: Tensor) -> Tensor:
        scores, gradients, style, trained = found
        ctx.save_for_backward(gradients, *read)
        ctx.notes = style, trained
        return scores

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        saved = ctx.saved_tensors
        gradients, (style, trained) = saved[0], ctx.notes
        wanted = gradients.unbind()
        if "0" in trained:
            wanted = _only_trained(wanted, trained)
        # On its last use the saved gradient may be given away, which saves a copy as large as it.
        if not (torch.is_grad_enabled() or _graph_is_kept()) and _is_plain(weight):
            one_value = weight.numel() == 1
            if weight.item() == 1 if one_value else _is_a_broadcast_one(weight):
                return None, *wanted
            if style < checks.SIGNED or math.isfinite(weight.sum()):
                weight = weight if one_value else weight.unsqueeze(-1)
                for part in wanted if "0" in trained else [gradients]:
                    if part is not None:
                        part.mul_(weight)
                return None, *wanted

        def scaled(row: Tensor) -> Tensor:
            guarded = (
                operators.FirstOrderOnly.apply(row, *saved[1:]) if torch.is_grad_enabled() else row
            )
            return operators.weighted(guarded, weight, style)

        return None, *[None if row is None else scaled(row) for row in wanted]


class _EveryStep(torch.autograd.Function):
    """A score at each step, so the gradient is found going backward, when the weights are known."""

    @staticmethod
    def forward(
        ctx: Any, call: Any, lengths: Tensor | None, times: Tensor | None, *rows: Tensor
    ) -> Tensor:
        job, dtype, style, gamma, code, trained, settings = call
        ctx.save_for_backward(lengths, times, *rows)
        ctx.notes = style, gamma, settings, code, trained
        return framework.score(job, style, gamma, dtype)

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        lengths, times, *rows = ctx.saved_tensors
        style, gamma, settings, code, trained = ctx.notes
        if torch.is_grad_enabled() or not _is_plain(weight):
            inputs = torch.stack(rows), lengths, times, operators.gamma_tensor(gamma)
            gradients = operators.derivative(inputs, (*settings, style, trained), weight)
        else:
            job, weight = job_for(rows, lengths, times, settings), TORCH.widen(weight)
            _, gradients = job.gradient(style, gamma, _FLOAT64, code, trained, weight)
        found = _only_trained(gradients.unbind(), trained)
        return None, None, None, *found, *[None] * (len(rows) - len(found))


def _only_trained(rows: tuple[Tensor, ...], trained: str) -> list[Tensor | None]:
    return [row if wanted == "1" else None for row, wanted in zip(rows, trained, strict=False)]


def _is_plain(weight: Tensor) -> bool:
    return is_eager((weight,)) and not _is_legacy_batchedtensor(weight)


def _is_a_broadcast_one(weight: Tensor) -> bool:
    """Whether this is the weight that the backward pass of a sum sends."""
    return weight.numel() > 0 and not any(weight.stride()) and weight.as_strided((), ()).item() == 1


_at_start: Callable[..., Tensor] = _AtStart.apply
_every_step: Callable[..., Tensor] = _EveryStep.apply
