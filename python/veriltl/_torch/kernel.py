"""The calls from CPU tensors into the library. Both autograd paths go through these.

`rows` are float32 or float64 tensors of one shape (..., time), with any strides, and `lengths` is
None or an int64 tensor of shape (...).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import torch
from torch import Tensor

from .._call import checks as _checks
from .._call import native as _native
from .._call.program import Program

CPU = torch.device("cpu")
NATIVE_DTYPES = {torch.float32: _native.FLOAT32, torch.float64: _native.FLOAT64}

Scoring = tuple[bool, float, float]
"""Whether a < b includes the Gaussian, the loss past the end, and gamma."""


def holds(program: Program, rows: Sequence[Tensor], start: int, lengths: Tensor | None) -> Tensor:
    """The verdicts, of shape (...)."""
    shape = rows[0].shape
    out = torch.empty((*shape[:-1],), dtype=torch.bool, device=CPU)
    target = (out.data_ptr(), _native.BOOL, 1, 0)
    _run(_native.evaluate, program, rows, shape, start, lengths, target)
    return out


def loss(
    program: Program,
    rows: Sequence[Tensor],
    start: int,
    lengths: Tensor | None,
    scoring: Scoring,
    dtype: torch.dtype,
    gradients: Tensor | None = None,
) -> Tensor:
    """The losses, of shape (...). In half precision they stop at the largest finite value.

    If given, the contiguous `gradients`, of shape (rows read, ..., time), get the derivatives.
    """
    shape = rows[0].shape
    code = NATIVE_DTYPES.get(dtype)
    if code is None:
        wide = loss(program, rows, start, lengths, scoring, torch.float64, gradients)
        limits = torch.finfo(dtype)
        return wide.clamp_(limits.min, limits.max).to(dtype)
    out = torch.empty((*shape[:-1],), dtype=dtype, device=CPU)  # A Size is slower to parse.
    target = (out.data_ptr(), code, 1, 0)
    if gradients is None:
        _run(_native.loss, program, rows, shape, start, lengths, *scoring, target)
        return out
    if scoring[2] == 0:
        raise ValueError(_checks.NO_GRADIENT_AT_ZERO)
    first, gap = gradients.data_ptr(), shape.numel() * gradients.itemsize
    code, steps = NATIVE_DTYPES[gradients.dtype], shape[-1]
    targets = [(first + row * gap, code, steps, 1) for row in range(program.native.signal_count)]
    _run(_native.loss_and_gradient, program, rows, shape, start, lengths, *scoring, target, targets)
    return out


def timelines(
    program: Program,
    rows: Sequence[Tensor],
    start: int,
    lengths: Tensor | None,
    scoring: Scoring | None,
) -> Tensor:
    """Each node's loss, or without `scoring` its truth, of shape (..., nodes, time)."""
    shape = rows[0].shape
    size = (*shape[:-1], program.native.node_count, shape[-1])
    if scoring is None:
        out = torch.empty(size, dtype=torch.bool, device=CPU)
        target = (out.data_ptr(), _native.BOOL, shape[-1], 1)
        _run(_native.truth_rows, program, rows, shape, start, lengths, target)
    else:
        out = torch.empty(size, dtype=torch.float64, device=CPU)
        target = (out.data_ptr(), _native.FLOAT64, shape[-1], 1)
        _run(_native.loss_rows, program, rows, shape, start, lengths, *scoring, target)
    return out


def _run(
    entry: Callable[..., None],
    program: Program,
    rows: Sequence[Tensor],
    shape: torch.Size,
    start: int,
    lengths: Tensor | None,
    *arguments: object,
) -> None:
    read = rows[: program.native.signal_count]
    if len(shape) == 1:
        batch = 1
        arrays = [(row.data_ptr(), NATIVE_DTYPES[row.dtype], 0, *row.stride()) for row in read]
    else:
        batch = math.prod(shape[:-1])
        if len(shape) > 2:
            read = [row.reshape(batch, shape[-1]) for row in read]
        arrays = [(row.data_ptr(), NATIVE_DTYPES[row.dtype], *row.stride()) for row in read]
    if lengths is not None:
        lengths = lengths.contiguous()
    extent = (batch, shape[-1], start, 0 if lengths is None else lengths.data_ptr())
    try:
        entry(program.native, arrays, extent, *arguments)
    except _native.NotFiniteError as error:
        raise program.blame(error, rows, shape) from None
