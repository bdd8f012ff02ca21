"""A probability across torch's autograd, and as operators. Exported programs store their names."""

from __future__ import annotations

import functools
from collections.abc import Callable

# torch 2.6 infers a schema only from these spellings.
from typing import Any, List, Sequence  # noqa: UP035

import torch
from torch import Tensor
from torch.utils import _pytree

from .._call import checks
from .._call.quota import QUOTA
from .._probability import Distribution
from .._probability.call import Front
from .._probability.native import Law, Program, program_of
from . import eager, functional, operators
from .framework import TORCH, is_eager


class _Torch(Front):
    def run(
        self, program: Program, arrays: list[Any], lengths: Any, logarithm: bool, double: bool
    ) -> Any:
        if not is_eager(arrays if lengths is None else [lengths, *arrays]):
            return _Probability.apply(program.code, logarithm, double, lengths, *arrays)
        trained = [each.requires_grad for each in arrays] if torch.is_grad_enabled() else []
        result, *gradients = _run(program, arrays, lengths, logarithm, double, trained)
        if not gradients:
            return result
        sources = [each for each in arrays if each.requires_grad]
        return eager.at_start((result, gradients, checks.ROBUSTNESS), *sources)

    def detached(self, array: Tensor) -> Tensor:
        return array.detach()

    def moved(self, array: Tensor, device: Any) -> Tensor:
        return array if device is None else array.to(device)


FRONT = _Torch(TORCH, functools.partial(functional.run, None, 0.0))
_pytree.register_pytree_node(
    Distribution,
    lambda each: ([each.weights], each.form),
    lambda weights, form: Distribution(*weights, *form),
    serialized_type_name="veriltl.Distribution",
)


def _run(
    program: Program,
    arrays: Sequence[Tensor],
    lengths: Tensor | None,
    logarithm: bool,
    double: bool,
    trained: Sequence[bool] = (),
) -> list[Tensor]:
    inputs = [each.numpy(force=True) for each in arrays]
    counts = None if lengths is None else lengths.numpy(force=True)
    threads = min(torch.get_num_threads(), QUOTA)
    found = program.run(inputs, counts, logarithm, double, trained, threads)
    return [torch.from_numpy(each) for each in found]


@torch.library.custom_op("veriltl::probabilities", mutates_args=(), device_types="cpu")
def probabilities(
    arrays: Sequence[Tensor], lengths: Tensor | None, code: str, logarithm: bool, double: bool
) -> Tensor:
    """Each trace's probability or its logarithm. The arguments are those of `Program.run`."""
    return _run(program_of(code), arrays, lengths, logarithm, double)[0]


@torch.library.custom_op("veriltl::probability_gradients", mutates_args=(), device_types="cpu")
def gradients(
    arrays: Sequence[Tensor], lengths: Tensor | None, code: str, logarithm: bool
) -> List[Tensor]:  # noqa: UP006
    """Each trace's gradient by each array whose variable is random."""
    program = program_of(code)
    return _run(program, arrays, lengths, logarithm, True, _random(code))[1:]


def _random(code: str) -> list[bool]:
    return [each.law != Law.CERTAIN for each in program_of(code).variables]


@probabilities.register_fake
def _(arrays: Sequence[Tensor], lengths: Any, code: str, logarithm: bool, double: bool) -> Tensor:
    dtype = torch.float64 if double else torch.float32
    return arrays[0].new_empty(program_of(code).shape(arrays)[:-1], dtype=dtype)


@gradients.register_fake
def _(arrays: Sequence[Tensor], lengths: Any, code: str, logarithm: bool) -> list[Tensor]:
    return [x.new_empty(x.shape) for x, kept in zip(arrays, _random(code), strict=True) if kept]


def _vmap_rule(operator: Callable[..., Any]) -> Callable[..., Any]:
    """The mapped axis becomes the first axis of the batch."""

    def rule(info: Any, mapped: Sequence[Any], arrays: Any, lengths: Any, *rest: Any) -> Any:
        def leading(x: Tensor, axis: int | None) -> Tensor:
            return x.expand(info.batch_size, *x.shape) if axis is None else x.movedim(axis, 0)

        lengths = None if lengths is None else leading(lengths, mapped[1])
        result = operator([*map(leading, arrays, mapped[0])], lengths, *rest)
        return result, [0] * len(result) if operator is gradients else 0

    return rule


probabilities.register_vmap(_vmap_rule(probabilities))
gradients.register_vmap(_vmap_rule(gradients))


def _derivatives(ctx: Any) -> list[Tensor | None]:
    """The traces' gradients by each array, which refuse a second derivative, or None."""
    (lengths, *arrays), (code, logarithm) = ctx.saved_tensors, ctx.options
    found = iter(gradients([each.detach() for each in arrays], lengths, code, logarithm))
    first_order = operators.FirstOrderOnly.apply
    return [first_order(next(found), *arrays) if kept else None for kept in _random(code)]


def _pull_back(ctx: Any, weight: Tensor) -> list[Tensor | None]:
    found = _derivatives(ctx)
    return [x if x is None else operators.weighted(x, weight, checks.ROBUSTNESS) for x in found]


class _Probability(torch.autograd.Function):
    """An operator's own autograd formula does not work under `torch.func`. This does."""

    generate_vmap_rule = True

    @staticmethod
    def forward(code: str, logarithm: bool, double: bool, lengths: Any, *arrays: Tensor) -> Any:
        return probabilities(list(arrays), lengths, code, logarithm, double)

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: Tensor) -> None:
        ctx.save_for_backward(*map(operators.savable, inputs[3:]))
        ctx.save_for_forward(*inputs[3:])
        ctx.options, ctx.dtype, ctx.rank = inputs[:2], output.dtype, output.ndim

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        return None, None, None, None, *_pull_back(ctx, weight)

    @staticmethod
    def jvp(ctx: Any, *tangents: Any) -> Any:
        parts = [
            torch.where(each == 0, 0.0, each * tangent).sum([*range(ctx.rank, each.ndim)])
            for each, tangent in zip(_derivatives(ctx), tangents[4:], strict=True)
            if each is not None and tangent is not None
        ]
        return sum(parts[1:], parts[0]).to(ctx.dtype)


def _save(ctx: Any, inputs: tuple[Any, ...], output: Tensor) -> None:
    ctx.save_for_backward(*map(operators.savable, (inputs[1], *inputs[0])))
    ctx.options = inputs[2:4]


probabilities.register_autograd(
    lambda ctx, weight: (_pull_back(ctx, weight), *[None] * 4), setup_context=_save
)
