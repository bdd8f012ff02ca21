"""The kernel as PyTorch operators, for `vmap`, `torch.func`, `torch.compile` and other tracing.

Each takes the rows stacked into one tensor (rows, ..., time), then the lengths and the times, and
later the fields of `kernel.Settings`. Gamma is a tensor, so that a compiled graph does not depend
on its value. Whether a gradient will be wanted cannot be seen from inside `vmap`, so it is computed
only in the backward pass.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

import torch
from torch import Tensor

from .._call import checks, kernel, native
from . import framework


def _job(rows: Tensor, lengths: Tensor | None, times: Tensor | None, *settings: Any) -> kernel.Job:
    """Anyone can call an operator, so what the library will read is checked here."""
    if rows.dtype not in framework.CODES or rows.ndim < 2 or not len(rows):
        raise ValueError(f"rows of {rows.dtype} and shape {tuple(rows.shape)} do not fit the code")
    if lengths is not None and (lengths.dtype, lengths.shape) != (torch.int64, rows.shape[1:-1]):
        raise ValueError("lengths must be int64, and have the batch's shape")
    if times is not None and times.shape != rows.shape[1:]:
        raise ValueError("times must have the shape of a row")
    job = framework.job_for(rows.unbind(), lengths, times, settings)
    if len(rows) != len(job.program.labels):
        raise ValueError(f"{len(rows)} rows do not fit the code")
    return job


@torch.library.custom_op("veriltl::holds", mutates_args=(), device_types="cpu")
def holds(
    rows: Tensor,
    lengths: Tensor | None,
    times: Tensor | None,
    code: str,
    precisions: str,
    start: int,
    dt: float,
    every_step: bool,
) -> Tensor:
    """The verdicts."""
    verdicts: Tensor = _job(rows, lengths, times, code, precisions, start, dt, every_step).holds()
    return verdicts


@torch.library.custom_op("veriltl::score", mutates_args=(), device_types="cpu")
def _score(
    rows: Tensor,
    lengths: Tensor | None,
    times: Tensor | None,
    gamma: Tensor,
    code: str,
    precisions: str,
    start: int,
    dt: float,
    every_step: bool,
    style: int,
    trained: str,
    dtype: torch.dtype,
) -> Tensor:
    job = _job(rows, lengths, times, code, precisions, start, dt, every_step)
    return framework.score(job, style, checks.gamma(gamma), dtype)


@torch.library.custom_op("veriltl::gradient", mutates_args=(), device_types="cpu")
def _gradient(
    rows: Tensor,
    lengths: Tensor | None,
    times: Tensor | None,
    gamma: Tensor,
    code: str,
    precisions: str,
    start: int,
    dt: float,
    every_step: bool,
    style: int,
    trained: str,
    weight: Tensor,
) -> Tensor:
    """The gradient, in the shape of `rows`.

    `weight` is read only if every step is scored. Otherwise depending on it just stops a compiler
    moving this to the forward pass. `trained` serves only the warning, since a traced graph may
    later be asked for any gradient.
    """
    job = _job(rows, lengths, times, code, precisions, start, dt, every_step)
    weights = framework.TORCH.widen(weight).expand(rows.shape[1:]) if every_step else None
    codes = native.FLOAT64, framework.CODES[rows.dtype]
    gradients: Tensor
    _, gradients = job.gradient(
        style, checks.gamma(gamma), *codes, trained, weights, every_row=True
    )
    if len(gradients) < len(rows):
        gradients = torch.cat([gradients, torch.zeros_like(rows[len(gradients) :])])
    return gradients


def _result(rows: Tensor, every_step: bool, dtype: torch.dtype) -> Tensor:
    return rows.new_empty(rows.shape[1:] if every_step else rows.shape[1:-1], dtype=dtype)


holds.register_fake(lambda rows, *rest: _result(rows, rest[-1], torch.bool))
_score.register_fake(lambda rows, *rest: _result(rows, rest[-4], rest[-1]))
_gradient.register_fake(lambda rows, *_: rows.new_empty(rows.shape))


def _vmap_rule(operator: Callable[..., Tensor], out_axis: int) -> Callable[..., Any]:
    """The mapped axis becomes the first axis of the batch."""

    def rule(info: Any, axes: Sequence[int | None], *arguments: Any) -> tuple[Tensor, int | None]:
        if axes[3] is not None:
            raise ValueError("gamma is one number for a whole call, so vmap cannot map over it")
        batched = [0, 1, 2, *([-1] if operator is _gradient and arguments[-4] else [])]
        if all(axes[index] is None for index in batched):
            return operator(*arguments), None
        changed = list(arguments)
        for index in batched:
            tensor, axis = arguments[index], axes[index]
            if axis is not None:
                changed[index] = tensor.movedim(axis, 0)
            elif tensor is not None:
                changed[index] = tensor.expand(info.batch_size, *tensor.shape)
        return operator(changed[0].transpose(0, 1), *changed[1:]), out_axis

    return rule


holds.register_vmap(_vmap_rule(holds, 0))
_score.register_vmap(_vmap_rule(_score, 0))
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


def derivative(inputs: Sequence[Any], options: Sequence[Any], weight: Tensor) -> Tensor:
    """The operator ``veriltl::gradient``, made to refuse a second derivative."""
    rows, every_step = inputs[0], options[-3]
    # The older vmap, which `is_grads_batched` uses, cannot detach.
    plain = weight if torch._C._functorch.is_legacy_batchedtensor(weight) else weight.detach()
    gradients = _gradient(rows.detach(), *inputs[1:], *options, plain)
    guarded: Tensor = FirstOrderOnly.apply(gradients, rows, *([weight] if every_step else []))
    return guarded


def weighted(gradients: Tensor, weight: Tensor, style: int) -> Tensor:
    """The gradients (..., time), each trace's times its weight."""
    product = (gradients * weight.unsqueeze(-1)).to(gradients.dtype)
    # An infinite score has a zero gradient, although what is computed from it may send back NaN.
    return torch.where(gradients == 0, 0.0, product) if style >= checks.SIGNED else product


class _Score(torch.autograd.Function):
    """An operator's own autograd formula does not work under `torch.func`. This does."""

    generate_vmap_rule = True

    @staticmethod
    def forward(rows: Tensor, *rest: Any) -> Tensor:
        result: Tensor = _score(rows, *rest)
        return result

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: Tensor) -> None:
        ctx.save_for_backward(*inputs[:4])
        ctx.save_for_forward(*inputs[:4])
        ctx.options, ctx.dtype = inputs[4:-1], inputs[-1]

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        every_step, style, _ = ctx.options[-3:]
        gradients = derivative(ctx.saved_tensors, ctx.options, weight)
        return gradients if every_step else weighted(gradients, weight, style), *[None] * 11

    @staticmethod
    def jvp(ctx: Any, tangent: Tensor, *_: Any) -> Tensor:
        inputs, options = ctx.saved_tensors, (*ctx.options[:-1], "")
        if not options[-3]:
            return (derivative(inputs, options, tangent) * tangent).sum((0, -1)).to(ctx.dtype)
        # The library differentiates backwards only, so each step takes a sweep of its own.
        shape = inputs[0].shape[1:]
        units = torch.eye(shape[-1], dtype=torch.float64, device="cpu")
        slopes = [
            (derivative(inputs, options, unit.expand(shape)) * tangent).sum((0, -1))
            for unit in units
        ]
        return (torch.stack(slopes, -1) if slopes else tangent.sum(0)).to(ctx.dtype)


_score.register_autograd(_Score.backward, setup_context=_Score.setup_context)


def score(rows: Tensor, *rest: Any) -> Tensor:
    """The scores, from the arguments of the operator ``veriltl::score``."""
    result: Tensor = _Score.apply(rows, *rest)
    return result


def gamma_tensor(gamma: float | Tensor) -> Tensor:
    """Gamma as an operator's argument. The operator checks its value when it runs."""
    if isinstance(gamma, Tensor) and gamma.ndim == 0 and not gamma.requires_grad:
        return gamma.cpu()
    if not torch.compiler.is_compiling() or isinstance(gamma, Tensor):
        gamma = checks.gamma(gamma)
    # A product, unlike `torch.tensor(gamma)`, does not tie a compiled graph to one value.
    return torch.ones((), dtype=torch.float64, device="cpu") * gamma
