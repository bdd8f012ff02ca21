"""Scores in ordinary eager code: one call gives the score and its gradient, with no copies."""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable, Sequence
from typing import Any

import torch
from torch import Tensor

from .._call import checks, kernel, native
from .._call.prepare import Call
from . import framework, operators
from .framework import CODES, TORCH, is_eager, job_for

_FLOAT64 = native.FLOAT64
_C_TYPES: dict[torch.dtype, Any] = {torch.float32: ctypes.c_float, torch.float64: ctypes.c_double}
_graph_is_kept = torch._C._autograd._get_current_graph_task_keep_graph
_is_legacy_batchedtensor = torch._C._functorch.is_legacy_batchedtensor


def score(call: Call, style: int, gamma: float, factors: Sequence[float] = ()) -> Tensor:
    """The scores, differentiable if that is wanted. `factors` guess the weights of the rules."""
    arrays, lengths, times, settings, form, dtype = call[:6]
    job = job_for(arrays, lengths, times, settings, form)
    trained = operators.marks(arrays) if torch.is_grad_enabled() else ""
    if not trained:
        return framework.score(job, style, gamma, dtype)
    if settings[5] or job.form.rules:
        guess = None
        if any(factors) and not settings[5]:
            guess = torch.tensor(factors, dtype=torch.float64, device="cpu") / max(factors)
        notes = job, dtype, style, gamma, trained, settings, guess
        return _several(notes, lengths, times, *arrays)
    wide, gradients = job.gradient(style, gamma, CODES.get(dtype, _FLOAT64), trained)
    scores = wide if dtype in CODES else kernel.narrow(TORCH.xp, wide, dtype)
    if "0" in trained:
        gradients = [gradients[index] for index, mark in enumerate(trained) if mark == "1"]
        arrays = [each for each in arrays if each.requires_grad]
    return at_start((scores, gradients, style), *arrays)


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
            if _is_one(weight):
                return None, *gradients
            if ctx.style < checks.SIGNED or math.isfinite(weight.sum()):
                return None, *[each.mul_(operators.aligned(weight, each)) for each in gradients]
        if torch.is_grad_enabled():
            arrays = saved[len(gradients) :]
            gradients = [operators.FirstOrderOnly.apply(each, *arrays) for each in gradients]
        return None, *[operators.weighted(each, weight, ctx.style) for each in gradients]


class _Several(torch.autograd.Function):
    """A score for each step or rule, so the gradient is found when the weights are known.

    With a guess of the rules' weights it comes with the scores, and is used if the guess was right.
    """

    @staticmethod
    def forward(
        ctx: Any, call: Any, lengths: Tensor | None, times: Tensor | None, *arrays: Tensor
    ) -> Tensor:
        job, dtype, style, gamma, trained, settings, guess = call
        inputs = [*map(operators.savable, (lengths, times, *arrays))]
        ctx.notes = style, gamma, settings, trained, job.form, guess
        if guess is None:
            ctx.save_for_backward(*inputs)
            return framework.score(job, style, gamma, dtype)
        weights = guess.expand(*job.form.shape[:-1], len(guess))
        wide, gradients = job.gradient(style, gamma, CODES.get(dtype, _FLOAT64), trained, weights)
        ctx.save_for_backward(*inputs, *gradients)
        scores: Tensor = wide if dtype in CODES else kernel.narrow(TORCH.xp, wide, dtype)
        return scores

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        style, gamma, settings, trained, form, guess = ctx.notes
        lengths, times, *saved = ctx.saved_tensors
        arrays, guessed = saved[: len(trained)], saved[len(trained) :]
        gradients: list[Any]
        if torch.is_grad_enabled() or not _is_plain(weight):
            inputs = lengths, times, operators.gamma_tensor(gamma), *arrays
            options = operators.Options._make((form.axes, *settings, style, trained))
            gradients = operators.derivatives(inputs, options, weight)
        elif guess is not None and (scale := _multiple_of(guess, weight)) is not None:
            gradients = [x if x is None else x * operators.aligned(scale, x) for x in guessed]
        else:
            job = job_for(arrays, lengths, times, settings, form)
            _, gradients = job.gradient(style, gamma, _FLOAT64, trained, TORCH.widen(weight))
        wanted = zip(gradients, trained, strict=True)
        return None, None, None, *[each if mark == "1" else None for each, mark in wanted]


def _multiple_of(guess: Tensor, weight: Tensor) -> Tensor | None:
    """Each trace's finite factor from the guess, whose largest is 1, to its weights; or None."""
    weight = TORCH.widen(weight)
    scale, rounding = weight[..., int(guess.argmax())], 4 * torch.finfo(weight.dtype).eps
    expected = scale[..., None] * guess.to(weight.dtype)
    return scale if ((weight - expected).abs_() <= rounding * expected.abs()).all() else None


def _is_plain(weight: Tensor) -> bool:
    return is_eager((weight,)) and not _is_legacy_batchedtensor(weight)


def _is_one(weight: Tensor) -> bool:
    """Whether this is the 1 that starts a backward pass, or that a sum broadcasts."""
    if any(weight.stride()) and weight.numel() != 1:
        return False
    # Taking the element out with torch would add a twentieth to a small call.
    kind, address = _C_TYPES.get(weight.dtype), weight.data_ptr()
    return bool(kind and address and weight.is_cpu and kind.from_address(address).value == 1)


at_start: Callable[..., Tensor] = _AtStart.apply
_several: Callable[..., Tensor] = _Several.apply
