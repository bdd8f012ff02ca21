"""The loss in ordinary eager code: one call gives the loss and its gradient, with no copies."""

from __future__ import annotations

from typing import Any

import torch
from torch import Tensor
from torch.autograd import forward_ad

from .._call import checks as _checks
from .._call.program import Program
from . import kernel as _kernel
from .operators import FirstOrderOnly

PLAIN_TYPES = (Tensor, torch.nn.Parameter)


def applies(rows: list[Tensor], lengths: Tensor | None) -> bool:
    """Whether these tensors are their memory, and nothing is tracing or transforming the call."""
    if torch.compiler.is_compiling():  # First, since the compiler cannot trace the other tests.
        return False
    for row in rows:
        if type(row) not in PLAIN_TYPES or row.is_neg():
            return False
    return not (
        torch._C._are_functorch_transforms_active()
        or torch._C._len_torch_dispatch_stack()
        or torch.jit.is_tracing()  # type: ignore[attr-defined, no-untyped-call]
        or forward_ad._current_level >= 0
        or (lengths is not None and type(lengths) is not Tensor)
    )


def loss(
    program: Program,
    rows: list[Tensor],
    start: int,
    lengths: Tensor | None,
    scoring: _kernel.Scoring,
    dtype: torch.dtype,
) -> Tensor:
    """`_kernel.loss`, differentiable if that is wanted."""
    if torch.is_grad_enabled():
        read = rows[: program.native.signal_count]
        for row in read:
            if row.requires_grad:
                result: Tensor = _apply((program, rows, start, lengths, scoring, dtype), *read)
                return result
    return _kernel.loss(program, rows, start, lengths, scoring, dtype)


class _Loss(torch.autograd.Function):
    @staticmethod
    def forward(ctx: Any, call: Any, *read: Tensor) -> Tensor:
        program, rows, start, lengths, scoring, dtype = call
        gradients, gamma = None, scoring[2]
        if gamma:
            widest = torch.float32
            for row in read:
                if row.dtype is torch.float64:
                    widest = torch.float64
            gradients = torch.empty((len(read), *read[0].shape), dtype=widest, device=_kernel.CPU)
        ctx.save_for_backward(gradients, *read)
        return _kernel.loss(program, rows, start, lengths, scoring, dtype, gradients)

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        gradients, *read = ctx.saved_tensors
        if gradients is None:
            raise ValueError(_checks.NO_GRADIENT_AT_ZERO)
        if weight.numel() != 1:
            weight = weight.unsqueeze(-1)
        if torch.is_grad_enabled():
            gradients = FirstOrderOnly.apply(gradients, *read)
        elif _is_last_use(weight):
            return None, *gradients.mul_(weight).unbind()
        return None, *(gradients * weight).unbind()


def _is_last_use(weight: Tensor) -> bool:
    """Whether the saved gradient may be scaled in place, which saves a copy as large as it."""
    return applies([weight], None) and not (
        torch._C._autograd._get_current_graph_task_keep_graph()
        or torch._C._functorch.is_legacy_batchedtensor(weight)
    )


_apply: Any = _Loss.apply
