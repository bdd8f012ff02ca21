"""Torch as a framework, and its tensors as memory for the library."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import array_api_compat.torch as xp
import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor
from torch._C import _are_functorch_transforms_active, _is_tracing, _len_torch_dispatch_stack
from torch.autograd import forward_ad
from torch.compiler import is_compiling

from .._call import kernel, native
from .._call.arrays import is_bfloat16
from .._call.form import Form, Geometry, Settings
from .._call.framework import Framework, real_array
from .._call.quota import QUOTA
from .._call.request import Memory
from .._call.stamps import Ticks

CPU = torch.device("cpu")
CODES = {torch.float32: native.FLOAT32, torch.float64: native.FLOAT64}

_DTYPES = {native.BOOL: torch.bool} | {code: dtype for dtype, code in CODES.items()}
_STRIDED = torch.strided
_PLAIN_TYPES = (Tensor, torch.nn.Parameter)


def is_eager(tensors: Sequence[Tensor]) -> bool:
    """Whether these tensors are their memory, and nothing is tracing or transforming the call."""
    if is_compiling():  # First, since the compiler cannot trace the other tests.
        return False
    for tensor in tensors:
        if type(tensor) not in _PLAIN_TYPES or tensor.is_neg():
            return False
    return not (
        _are_functorch_transforms_active()
        or _len_torch_dispatch_stack()
        or _is_tracing()
        or forward_ad._current_level >= 0
    )


def refuse_dtensor(tensor: Tensor, what: str) -> None:
    """Raise if the tensor is spread over processes. Importing its class would be slow."""
    if type(tensor).__name__ == "DTensor":
        raise TypeError(
            f"{what} is a DTensor. Traces are independent, so shard it along the batch and pass "
            "its to_local(), or else pass its full_tensor()"
        )


class _Torch(Framework):
    cpu = "cpu"

    def __reduce__(self) -> str:
        return "TORCH"

    def owns(self, value: object) -> bool:
        return isinstance(value, Tensor)

    def adopt(self, array: npt.NDArray[Any]) -> Tensor:
        if is_bfloat16(array.dtype):
            return self.adopt(array.view(np.int16)).view(torch.bfloat16)
        return torch.from_numpy(np.array(array, order="C"))

    def convert(self, value: Any, what: str) -> Tensor:
        if not isinstance(value, Tensor):
            if is_compiling():
                if type(value) is int:  # A sum does not tie the graph to one value.
                    return torch.zeros((), dtype=torch.int64, device="cpu") + value
                return torch.as_tensor(np.asarray(value))
            return self.adopt(real_array(value, what))
        if value.is_complex():
            raise TypeError(f"{what} must hold real numbers, not {value.dtype}")
        if value.layout is not torch.strided or value.is_nested or value.is_quantized:
            raise TypeError(f"{what} must be a dense tensor, not a sparse, nested or quantized one")
        if not is_compiling():
            refuse_dtensor(value, what)
        if value.is_meta:
            raise ValueError(f"{what} is on the meta device, so it has no values")
        return value

    def ticks(self, value: Any) -> Ticks:
        if is_compiling() and not isinstance(value, Ticks):
            value = self.convert(value, "times")
        return super().ticks(value)

    def convert_times(self, value: Any) -> Tensor:
        times: Tensor = super().convert_times(value)
        if times.dtype in (torch.bool, torch.bfloat16):
            raise TypeError(f"times must hold integers or floats wider than {times.dtype}")
        return times.detach().cpu()

    def widen(self, array: Tensor) -> Tensor:
        array = array.cpu()
        if array.dtype in CODES:
            return array
        return array.float() if array.dtype in self.precisions else array.double()

    def as_index(self, array: Tensor) -> Tensor:
        return array.to("cpu", torch.int64)

    def result_dtype(self, dtypes: Sequence[torch.dtype]) -> torch.dtype:
        widest = dtypes[0] if dtypes else torch.get_default_dtype()
        for each in dtypes:
            if each != widest:  # Torch 2.6 would export the call, and then fail to load it.
                widest = torch.promote_types(widest, each)
        return widest

    def result_device(self, arrays: Sequence[Tensor]) -> torch.device | None:
        devices = [each.device for each in arrays if not each.is_cpu]
        return devices[0] if devices else None

    def ready(self, values: Sequence[Any]) -> bool:
        for value in values:
            if not (
                type(value) in _PLAIN_TYPES
                and value.is_cpu
                and value.layout is _STRIDED
                and value.dtype is values[0].dtype
                and not value.is_nested
            ):
                return False
        return values[0].dtype in CODES

    has_shapes = staticmethod(is_eager)  # type: ignore[assignment]

    def peek(self, array: Tensor) -> npt.NDArray[Any] | None:
        if is_eager([array]) or (is_eager([]) and array.is_neg()):
            return real_array(array, "a tensor")
        return None

    def can_warn(self) -> bool:
        return not is_compiling()


class _Memory(Memory):
    def maker(self, shape: tuple[int, ...], code: int) -> Callable[[], Tensor]:
        # Sizes are parsed faster one by one than as a tuple.
        return functools.partial(torch.empty, *shape or [()], dtype=_DTYPES[code], device=CPU)

    pointer = staticmethod(Tensor.data_ptr)  # type: ignore[assignment]

    def geometry(self, array: Tensor) -> Geometry:
        return CODES[array.dtype], array.stride()

    def numpy(self, array: Tensor) -> npt.NDArray[Any]:
        return array.numpy(force=True)


_PRECISIONS = {torch.float32: "f", torch.float64: "d", torch.float16: "e", torch.bfloat16: "b"}

TORCH = _Torch(xp, _PRECISIONS)
MEMORY = _Memory()


def job_for(
    arrays: Sequence[Tensor],
    lengths: Tensor | None,
    times: Tensor | None,
    settings: Settings,
    form: Form | None = None,
) -> kernel.Job:
    """The job for these CPU tensors, on as many threads as torch has and the quota allows."""
    threads = min(torch.get_num_threads(), QUOTA)
    return kernel.Job(MEMORY, arrays, lengths, times, settings, form, threads)


def score(job: kernel.Job, style: int, gamma: float, dtype: torch.dtype) -> Tensor:
    """The job's scores in any floating dtype."""
    scores: Tensor = job.score(style, gamma, CODES.get(dtype, native.FLOAT64))
    return scores if dtype in CODES else kernel.narrow(xp, scores, dtype)
