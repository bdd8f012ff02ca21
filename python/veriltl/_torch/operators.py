"""The library as PyTorch operators, for `vmap`, `torch.func`, `torch.compile` and other tracing.

Each takes the arrays as the user has them, the lengths and the times, and later how many axes each
array has after time and the fields of `Settings`. Gamma is a tensor, so that a compiled graph does
not depend on its value. Whether a gradient will be wanted cannot be seen from inside `vmap`, so it
is computed only in the backward pass. Exported programs store these names and arguments.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Callable

# torch 2.6 infers a schema only from these spellings.
from typing import Any, List, NamedTuple, NoReturn, Sequence  # noqa: UP035

import torch
from torch import Tensor

from .._call import books, checks, kernel, native
from .._call.form import form_for
from . import framework


class Options(NamedTuple):
    """The arguments of ``veriltl::gradients`` that are not tensors."""

    axes: list[int]
    code: str
    layout: str
    precisions: str
    start: int
    dt: float
    every_step: bool
    style: int
    trained: str

    @property
    def several(self) -> bool:
        """Whether a trace has several scores, so that the library needs their weights."""
        return bool(books.result_axes(self.layout, self.every_step, 0))


def _job(
    arrays: Sequence[Tensor], lengths: Tensor | None, times: Tensor | None, *settings: Any
) -> kernel.Job:
    """Anyone can call an operator, so what the library will read is checked here."""
    if any(each.dtype not in framework.CODES for each in arrays):
        raise ValueError("the arrays must be float32 or float64")
    form = form_for(settings, arrays)
    if lengths is not None and (lengths.dtype, lengths.shape) != (torch.int64, form.shape[:-1]):
        raise ValueError("lengths must be int64, and have the batch's shape")
    if times is not None and times.shape != form.shape:
        raise ValueError("times must have the shape of the batch and its steps")
    return framework.job_for(arrays, lengths, times, settings, form)


@torch.library.custom_op("veriltl::verdicts", mutates_args=(), device_types="cpu")
def verdicts(
    arrays: Sequence[Tensor],
    lengths: Tensor | None,
    times: Tensor | None,
    axes: Sequence[int],
    code: str,
    layout: str,
    precisions: str,
    start: int,
    dt: float,
    every_step: bool,
) -> Tensor:
    """Whether each trace satisfies the formula."""
    job = _job(arrays, lengths, times, code, layout, precisions, start, dt, every_step)
    result: Tensor = job.holds()
    return result


@torch.library.custom_op("veriltl::scores", mutates_args=(), device_types="cpu")
def scores(
    arrays: Sequence[Tensor],
    lengths: Tensor | None,
    times: Tensor | None,
    gamma: Tensor,
    axes: Sequence[int],
    code: str,
    layout: str,
    precisions: str,
    start: int,
    dt: float,
    every_step: bool,
    style: int,
    trained: str,
    dtype: torch.dtype,
) -> Tensor:
    """The losses, or the robustness."""
    job = _job(arrays, lengths, times, code, layout, precisions, start, dt, every_step)
    return framework.score(job, style, checks.gamma(gamma), dtype)


@torch.library.custom_op("veriltl::gradients", mutates_args=(), device_types="cpu")
def gradients(
    arrays: Sequence[Tensor],
    lengths: Tensor | None,
    times: Tensor | None,
    gamma: Tensor,
    axes: Sequence[int],
    code: str,
    layout: str,
    precisions: str,
    start: int,
    dt: float,
    every_step: bool,
    style: int,
    trained: str,
    weight: Tensor,
) -> List[Tensor]:  # noqa: UP006
    """Each trace's gradient by each array, with one step for an array that has no more.

    `weight` is read only if a trace has several scores. Otherwise depending on it just stops a
    compiler moving this to the forward pass. `trained` serves only the warning, since a traced
    graph may later be asked for any gradient.
    """
    job = _job(arrays, lengths, times, code, layout, precisions, start, dt, every_step)
    if len(trained) not in (0, len(arrays)):
        raise ValueError("trained must have a mark for each array, or none")
    own = books.result_axes(layout, every_step, job.form.shape[-1])
    weights = framework.TORCH.widen(weight).expand(*job.form.shape[:-1], *own) if own else None
    return job.gradient(style, checks.gamma(gamma), native.FLOAT64, trained, weights, True)[1]


def _shape(arrays: Sequence[Tensor], axes: Sequence[int]) -> Sequence[int]:
    """(..., time)."""
    leads = [each.shape[: each.ndim - count] for each, count in zip(arrays, axes, strict=True)]
    return torch.broadcast_shapes(*leads)  # type: ignore[no-untyped-call, no-any-return]


def _fake_result(
    arrays: Sequence[Tensor], axes: Sequence[int], settings: Sequence[Any], dtype: torch.dtype
) -> Tensor:
    shape = _shape(arrays, axes)
    own = books.result_axes(settings[1], settings[5], shape[-1])
    return arrays[0].new_empty((*shape[:-1], *own), dtype=dtype)


def _fake_gradients(arrays: Sequence[Tensor], *rest: Any) -> list[Tensor]:
    batch = _shape(arrays, rest[3])[:-1]
    return [
        each.new_empty((*batch, *(1, *each.shape)[each.ndim - count :]))
        for each, count in zip(arrays, rest[3], strict=True)
    ]


verdicts.register_fake(lambda arrays, *rest: _fake_result(arrays, rest[2], rest[3:], torch.bool))
scores.register_fake(lambda arrays, *rest: _fake_result(arrays, rest[3], rest[4:], rest[-1]))
gradients.register_fake(_fake_gradients)


def _vmap_rule(operator: Callable[..., Any]) -> Callable[..., Any]:
    """The mapped axis becomes the first axis of the batch."""

    def rule(info: Any, mapped: Sequence[Any], *arguments: Any) -> tuple[Any, Any]:
        if operator is not verdicts and mapped[3] is not None:
            raise ValueError("gamma is one number for a whole call, so vmap cannot map over it")
        weighs = operator is gradients and Options(*arguments[4:-1]).several
        others = [1, 2, *([-1] if weighs else [])]
        if all(axis is None for axis in [*mapped[0], *(mapped[index] for index in others)]):
            result = operator(*arguments)
            return result, [None] * len(result) if operator is gradients else None

        def leading(tensor: Tensor, axis: int | None) -> Tensor:
            if axis is None:
                return tensor.expand(info.batch_size, *tensor.shape)
            return tensor.movedim(axis, 0)

        changed = list(arguments)
        for index in others:
            if arguments[index] is not None:
                changed[index] = leading(arguments[index], mapped[index])
        arrays = [*map(leading, arguments[0], mapped[0])]
        axes = arguments[3 if operator is verdicts else 4]
        leads = [each.ndim - count for each, count in zip(arrays, axes, strict=True)]
        changed[0] = [
            each[(slice(None), *[None] * (max(leads) - lead))]
            for each, lead in zip(arrays, leads, strict=True)
        ]
        result = operator(*changed)
        return result, [0] * len(result) if operator is gradients else 0

    return rule


for _operator in (verdicts, scores, gradients):
    _operator.register_vmap(_vmap_rule(_operator))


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


def derivatives(inputs: Sequence[Any], options: Options, weight: Tensor) -> list[Tensor]:
    """``veriltl::gradients`` of (lengths, times, gamma, *arrays), refusing a second derivative."""
    arrays = inputs[3:]

    def sweep(weight: Tensor) -> list[Tensor]:
        detached = [each.detach() for each in arrays]
        found: list[Tensor] = gradients(detached, *inputs[:3], *options, weight.detach())
        return found

    older = torch._C._functorch.is_legacy_batchedtensor(weight)
    found = _row_by_row(sweep, weight) if older else sweep(weight)
    sources = *arrays, *([weight] if options.several else [])
    return [FirstOrderOnly.apply(each, *sources) for each in found]


def _row_by_row(function: Callable[[Tensor], list[Tensor]], weight: Tensor) -> list[Tensor]:
    """The older vmap, which `is_grads_batched` uses, cannot map an operator that takes lists."""
    level = torch._C._vmapmode_increment_nesting() - 1
    torch._C._vmapmode_decrement_nesting()
    found = zip(*map(function, torch._remove_batch_dim(weight, level, 1, 0)), strict=True)
    return [torch._add_batch_dim(torch.stack(each), 0, level) for each in found]


def aligned(weight: Tensor, gradient: Tensor) -> Tensor:
    """The traces' weights, with an axis for each that their gradient has beyond the batch."""
    return weight.reshape(*weight.shape, *[1] * (gradient.ndim - weight.ndim))


def weighted(gradient: Tensor, weight: Tensor, style: int) -> Tensor:
    """The traces' gradients, each times its weight."""
    product = (gradient * aligned(weight, gradient)).to(gradient.dtype)
    # An infinite score has a zero gradient, although what is computed from it may send back NaN.
    return torch.where(gradient == 0, 0.0, product) if style >= checks.SIGNED else product


def savable(tensor: Any) -> Any:
    """A tensor or None, or a copy if it was made in inference mode, which autograd refuses."""
    inner = tensor
    while inner is not None and torch._C._functorch.is_functorch_wrapped_tensor(inner):
        inner = torch._C._functorch.get_unwrapped(inner)
    return tensor.clone() if inner is not None and inner.is_inference() else tensor


def _pull_back(ctx: Any, weight: Tensor) -> list[Tensor]:
    inputs, options = ctx.saved_tensors, ctx.options
    found = derivatives(inputs, options, weight)
    if not options.several:
        found = [weighted(each, weight, options.style) for each in found]
    return [each.sum_to_size(x.shape) for each, x in zip(found, inputs[3:], strict=True)]


@dataclasses.dataclass(frozen=True)
class _Constants:
    """What `torch.func` must pass on whole, where it would take a tuple apart."""

    options: Options
    dtype: torch.dtype


class _Score(torch.autograd.Function):
    """An operator's own autograd formula does not work under `torch.func`. This does."""

    generate_vmap_rule = True

    @staticmethod
    def forward(rest: _Constants, *inputs: Any) -> Tensor:
        result: Tensor = scores(list(inputs[3:]), *inputs[:3], *rest.options, rest.dtype)
        return result

    @staticmethod
    def setup_context(ctx: Any, inputs: tuple[Any, ...], output: Tensor) -> None:
        ctx.save_for_backward(*map(savable, inputs[1:]))
        ctx.save_for_forward(*inputs[1:])
        ctx.options, ctx.dtype = inputs[0].options, inputs[0].dtype

    @staticmethod
    def backward(ctx: Any, weight: Tensor) -> tuple[Tensor | None, ...]:
        return None, None, None, None, *_pull_back(ctx, weight)

    @staticmethod
    def jvp(ctx: Any, *tangents: Any) -> Tensor:
        inputs, options = ctx.saved_tensors, ctx.options._replace(trained="")
        shape = _shape(inputs[3:], options.axes)

        def slope(weight: Tensor) -> Tensor:
            pairs = zip(derivatives(inputs, options, weight), tangents[4:], strict=True)
            # A gap, or padding, may have NaN for its tangent.
            products = [g * torch.where(g == 0, 0, t) for g, t in pairs if t is not None]
            parts = [each.sum([*range(len(shape) - 1, each.ndim)]) for each in products]
            total: Tensor = sum(parts[1:], parts[0])
            return total.to(ctx.dtype)

        if not options.several:
            return slope(inputs[2])
        # The library differentiates backwards only, so each score takes a sweep of its own.
        own = books.result_axes(options.layout, options.every_step, shape[-1])
        units = torch.eye(math.prod(own), dtype=torch.float64, device="cpu")
        whole = *shape[:-1], *own
        slopes = [slope(unit.reshape(own).expand(whole)) for unit in units]
        if not slopes:
            return units.new_zeros(whole, dtype=ctx.dtype)
        return torch.stack(slopes, -1).reshape(whole)


def _save(ctx: Any, inputs: tuple[Any, ...], output: Tensor) -> None:
    ctx.save_for_backward(*map(savable, (*inputs[1:4], *inputs[0])))
    ctx.options = Options(*inputs[4:-1])


scores.register_autograd(
    lambda ctx, weight: (_pull_back(ctx, weight), *[None] * 13), setup_context=_save
)


def score(arrays: list[Tensor], *rest: Any) -> Tensor:
    """The scores, from the arguments of the operator ``veriltl::scores``."""
    result: Tensor = _Score.apply(_Constants(Options(*rest[3:-1]), rest[-1]), *rest[:3], *arrays)
    return result


def marks(arrays: Sequence[Tensor]) -> str:
    """Which arrays need a gradient, as `Job.gradient` takes it, or nothing if none does."""
    trained = ""
    for each in arrays:
        trained += "1" if each.requires_grad else "0"
    return trained if "1" in trained else ""


def gamma_tensor(gamma: float | Tensor) -> Tensor:
    """Gamma as an operator's argument. The operator checks its value when it runs."""
    if isinstance(gamma, Tensor) and gamma.ndim == 0 and not gamma.requires_grad:
        return gamma.cpu()
    if not torch.compiler.is_compiling() or isinstance(gamma, Tensor):
        gamma = checks.gamma(gamma)
    # A product, unlike `torch.tensor(gamma)`, does not tie a compiled graph to one value.
    return torch.ones((), dtype=torch.float64, device="cpu") * gamma
