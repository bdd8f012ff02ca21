"""The kernel as PyTorch operators, for `vmap`, `torch.func`, `torch.compile` and other tracing.

Each takes the rows stacked into one tensor (rows, ..., time). Gamma is a tensor, so that a
compiled graph does not depend on its value. Whether a gradient will be wanted cannot be seen from
inside `vmap`, so it is computed only in the backward pass.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

import torch
from torch import Tensor

from .._call import checks as _checks
from .._call import program as _program
from . import kernel as _kernel


def _unpack(
    rows: Tensor, lengths: Tensor | None, code: str, precisions: str, start: int
) -> tuple[_program.Program, tuple[Tensor, ...], int, Tensor | None]:
    """The kernel's first arguments. Anyone can call an operator, so memory is checked here."""
    program = _program.load(code, precisions)
    if rows.dtype not in _kernel.NATIVE_DTYPES or rows.ndim < 2 or len(rows) != len(program.labels):
        raise ValueError(f"rows of {rows.dtype} and shape {tuple(rows.shape)} do not fit the code")
    if lengths is not None and (lengths.dtype, lengths.shape) != (torch.int64, rows.shape[1:-1]):
        raise ValueError("lengths must be int64, and have the batch's shape")
    return program, rows.unbind(), start, lengths


def _scoring(semantics: str, gamma: Tensor) -> _kernel.Scoring:
    return *_checks.semantics(semantics), _checks.gamma(gamma)


@torch.library.custom_op("veriltl::holds", mutates_args=(), device_types="cpu")
def holds(rows: Tensor, lengths: Tensor | None, code: str, precisions: str, start: int) -> Tensor:
    """The verdicts, of shape (...)."""
    return _kernel.holds(*_unpack(rows, lengths, code, precisions, start))


@torch.library.custom_op("veriltl::loss", mutates_args=(), device_types="cpu")
def _loss(
    rows: Tensor,
    lengths: Tensor | None,
    gamma: Tensor,
    code: str,
    precisions: str,
    start: int,
    semantics: str,
    dtype: torch.dtype,
) -> Tensor:
    call = _unpack(rows, lengths, code, precisions, start)
    return _kernel.loss(*call, _scoring(semantics, gamma), dtype)


@torch.library.custom_op("veriltl::gradient", mutates_args=(), device_types="cpu")
def _gradient(
    rows: Tensor,
    lengths: Tensor | None,
    gamma: Tensor,
    code: str,
    precisions: str,
    start: int,
    semantics: str,
    after: Tensor,
) -> Tensor:
    """`after` is not read. Depending on it stops a compiler moving this to the forward pass."""
    call = _unpack(rows, lengths, code, precisions, start)
    gradients = rows.new_zeros(rows.shape)
    _kernel.loss(*call, _scoring(semantics, gamma), torch.float64, gradients)
    return gradients


holds.register_fake(lambda rows, *_: rows.new_empty(rows.shape[1:-1], dtype=torch.bool))
_loss.register_fake(lambda rows, *rest: rows.new_empty(rows.shape[1:-1], dtype=rest[-1]))
_gradient.register_fake(lambda rows, *_: rows.new_empty(rows.shape))


def _vmap_rule(operator: Callable[..., Tensor], out_axis: int) -> Callable[..., Any]:
    """The mapped axis becomes the first axis of the batch."""

    def rule(
        info: Any, axes: tuple[int | None, ...], rows: Tensor, lengths: Tensor | None, *rest: Any
    ) -> tuple[Tensor, int | None]:
        def leading(tensor: Tensor, axis: int | None) -> Tensor:
            if axis is None:
                return tensor.expand(info.batch_size, *tensor.shape)
            return tensor.movedim(axis, 0)

        if axes[2] is not None:
            raise ValueError("gamma is one number for a whole call, so vmap cannot map over it")
        if axes[0] is None and axes[1] is None:
            return operator(rows, lengths, *rest), None
        lengths = None if lengths is None else leading(lengths, axes[1])
        return operator(leading(rows, axes[0]).transpose(0, 1), lengths, *rest), out_axis

    return rule


holds.register_vmap(_vmap_rule(holds, 0))
_loss.register_vmap(_vmap_rule(_loss, 0))
_gradient.register_vmap(_vmap_rule(_gradient, 1))


class FirstOrderOnly(torch.autograd.Function):
    """``apply(gradient, *sources)`` is the gradient, but raises if it is differentiated."""

    generate_vmap_rule = True

    @staticmethod
    def forward(gradient: Tensor, *sources: Tensor) -> Tensor:
        return gradient.clone()

    @staticmethod
    def setup_context(ctx: Any, inputs: Any, output: Any) -> None:
        """Nothing is needed in order to refuse."""

    @staticmethod
    def backward(ctx: Any, *_: Any) -> NoReturn:
        raise NotImplementedError(
            "veriltl's loss has no second derivative: only its first derivative is verified"
        )

    jvp = backward


class _Loss(torch.autograd.Function):
    """An operator's own autograd formula does not work under `torch.func`. This does."""

    generate_vmap_rule = True

    @staticmethod
    def forward(rows: Tensor, *rest: Any) -> Tensor:
        result: Tensor = _loss(rows, *rest)
        return result

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: Tensor) -> None:
        ctx.save_for_backward(*inputs[:3])
        ctx.save_for_forward(*inputs[:3])
        ctx.settings, ctx.dtype = inputs[3:-1], inputs[-1]

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        gradients = _derivative(ctx, weight)
        return (gradients * weight.unsqueeze(-1)).to(gradients.dtype), *[None] * 7

    @staticmethod
    def jvp(ctx: Any, tangent: Tensor, *_: Any) -> Tensor:
        return (_derivative(ctx, tangent) * tangent).sum((0, -1)).to(ctx.dtype)


def _derivative(ctx: Any, after: Tensor) -> Tensor:
    rows, lengths, gamma = ctx.saved_tensors
    gradients: Tensor = FirstOrderOnly.apply(
        _gradient(rows.detach(), lengths, gamma, *ctx.settings, after.detach()), rows
    )
    return gradients


_loss.register_autograd(_Loss.backward, setup_context=_Loss.setup_context)


def loss(rows: Tensor, *rest: Any) -> Tensor:
    """The losses, of shape (...), from the arguments of the operator ``veriltl::loss``."""
    result: Tensor = _Loss.apply(rows, *rest)
    return result
