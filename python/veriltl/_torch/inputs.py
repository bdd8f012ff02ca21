"""From what the user passes to the rows that the kernel reads, by differentiable torch calls."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor

from .. import _arithmetic
from .._call import checks as _checks
from .._call.plan import Plan
from .arithmetic import FUNCTIONS
from .eager import PLAIN_TYPES

Values: TypeAlias = Tensor | npt.ArrayLike


class Signals(Protocol):
    """Values of shape (..., time) by name, as in a dict."""

    def keys(self) -> Any: ...
    def __contains__(self, name: Any, /) -> bool: ...
    def __getitem__(self, name: str, /) -> Values: ...


Prepared: TypeAlias = tuple[list[Tensor], str, Tensor | None, torch.dtype, torch.device | None]
"""The rows, their precisions and the lengths; the result's dtype, and its device unless CPU."""

_WIDE = {torch.float32: "f", torch.float64: "d"}
_PRECISIONS = {**_WIDE, torch.float16: "e", torch.bfloat16: "b"}


def prepare(
    plan: Plan, thresholds: Sequence[Any], signals: Signals, start: int, lengths: Values | None
) -> Prepared:
    """Check, convert and broadcast the signals and thresholds, and do the plan's arithmetic."""
    if type(signals) is not dict and not hasattr(signals, "keys"):
        raise TypeError(
            "signals must map names to values of shape (..., time), as in {'x': x}, "
            f"not be a {type(signals).__name__}"
        )
    given = []
    for name in plan.names:
        if name not in signals:
            raise _checks.missing_signal(name, signals.keys())
        given.append(signals[name])

    leaves: list[Any]
    ready = not thresholds and _ready(given)
    if ready:
        leaves, device = given, None
        dtype = leaves[0].dtype
        precisions = _WIDE[dtype]
        _checks.size(plan.size, leaves[0].shape[-1])
    else:
        leaves, precisions, dtype, device = _convert(plan, given, thresholds, signals)
    if lengths is not None:
        lengths = _lengths(lengths, leaves[0].shape[:-1])
    slots = leaves
    if plan.steps:
        if start or lengths is not None:
            leaves = _blank_unread(leaves, start, lengths)
        slots = _arithmetic.run(plan.steps, leaves, FUNCTIONS)
    rows = [slots[slot] for slot in plan.rows]
    if not ready:
        precisions += "".join([_WIDE[value.dtype] for value in slots[len(leaves) :]])
        precisions = "".join([precisions[slot] for slot in plan.rows[: plan.read]])
    return rows, precisions, lengths, dtype, device


def _ready(values: list[Any]) -> bool:
    """Whether the kernel can read these as they are."""
    if not values or type(values[0]) not in PLAIN_TYPES or values[0].is_nested:
        return False
    dtype, shape = values[0].dtype, values[0].shape
    for value in values:
        if not (
            type(value) in PLAIN_TYPES
            and value.dtype is dtype
            and value.is_cpu
            and value.layout is torch.strided
            and value.shape == shape
        ):
            return False
    return dtype in _WIDE and len(shape) > 0


def _convert(
    plan: Plan, given: list[Any], thresholds: Sequence[Any], signals: Signals
) -> tuple[list[Tensor], str, torch.dtype, torch.device | None]:
    """The leaves, wide, broadcast and on the CPU; the precision that each had; dtype; device."""
    names = plan.names or list(signals.keys())
    if not names:
        raise ValueError("the formula reads no signal, but needs one to tell the number of steps")
    given = given or [signals[name] for name in names]
    tensors = [as_tensor(value, f"signal {names[i]!r}") for i, value in enumerate(given)]
    limits = [as_tensor(value, "a threshold") for value in thresholds]
    shape = _checks.common_shape([each.shape for each in tensors + limits], names)
    _checks.size(plan.size, shape[-1])

    # Lists and numbers have no dtype of their own, so they count only if nothing else does.
    typed = [tensors[i] for i, value in enumerate(given) if isinstance(value, (Tensor, np.ndarray))]
    dtypes = [each.dtype for each in typed or tensors if each.dtype in _PRECISIONS]
    dtype = functools.reduce(torch.promote_types, dtypes) if dtypes else torch.get_default_dtype()
    devices = [each.device for each in tensors if not each.is_cpu]

    if not plan.names:
        never = torch.zeros((), dtype=torch.bool, device="cpu")
        tensors = [torch.where(never, _widen(tensors[0]), 0.0)]
    precisions = "".join([_PRECISIONS.get(each.dtype, "d") for each in tensors + limits])
    leaves = [_widen(each) for each in tensors + limits]
    leaves = [each if each.shape == shape else each.expand(shape) for each in leaves]
    return leaves, precisions, dtype, devices[0] if devices else None


def as_tensor(value: Any, what: str) -> Tensor:
    """A dense tensor of real numbers as it is, or an array, list or number copied into one."""
    if not isinstance(value, Tensor):
        value = _copy_to_tensor(value, what)
    if value.is_complex():
        raise TypeError(f"{what} must hold real numbers, not {value.dtype}")
    if value.layout is not torch.strided or value.is_nested or value.is_quantized:
        raise TypeError(f"{what} must be a dense tensor, not a sparse, nested or quantized one")
    if value.is_meta:
        raise ValueError(f"{what} is on the meta device, so it has no values")
    tensor: Tensor = value
    return tensor


def _copy_to_tensor(value: Any, what: str) -> Tensor:
    if torch.compiler.is_compiling():
        return torch.as_tensor(np.asarray(value))
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{what} is ragged: pad it, and pass lengths") from error
    except (RuntimeError, TypeError) as error:
        raise TypeError(f"{what} is a list of tensors: join them with torch.stack") from error
    if array.dtype.kind not in "biuf":
        found = array.dtype if array.ndim else type(value).__name__
        raise TypeError(f"{what} must hold real numbers, not {found}")
    dtype = np.dtype(f"{array.dtype.kind}{min(array.itemsize, 8)}")
    return torch.from_numpy(np.array(array, dtype, order="C"))


def _widen(tensor: Tensor) -> Tensor:
    """Move to the CPU, with half precision as float32, and integers and booleans as float64."""
    tensor = tensor.cpu()
    if tensor.dtype in _WIDE:
        return tensor
    return tensor.float() if tensor.dtype in _PRECISIONS else tensor.double()


def _lengths(value: Values, batch: torch.Size) -> Tensor:
    lengths = as_tensor(value, "lengths")
    if (lengths.is_floating_point() or lengths.dtype is torch.bool) and lengths.numel():
        raise TypeError(f"lengths must hold integers, not {lengths.dtype}")
    pairs = zip(reversed(lengths.shape), reversed(batch), strict=False)
    if lengths.ndim > len(batch) or any([own != 1 and own != size for own, size in pairs]):  # noqa: C419
        raise ValueError(
            f"lengths of shape {tuple(lengths.shape)} does not broadcast to the batch's shape, "
            f"{tuple(batch)}"
        )
    return lengths.to("cpu", torch.int64).expand(batch)


def _blank_unread(leaves: list[Tensor], start: int, lengths: Tensor | None) -> list[Tensor]:
    """Cut the steps that are not read out of the graph, where 0 x NaN would reach a gradient."""
    step = torch.arange(leaves[0].shape[-1], device="cpu")
    read = step >= start
    if lengths is not None:
        read = read & (step < lengths.unsqueeze(-1))
    return [torch.where(read, leaf, 1.0) for leaf in leaves]
