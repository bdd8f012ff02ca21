"""The functions of `_arithmetic` on tensors, with a gradient of 0 where a root is 0."""

from __future__ import annotations

import functools

import torch
from torch import Tensor

from .. import _arithmetic
from . import eager as _eager


def _sqrt(value: Tensor) -> Tensor:
    zero = value == 0
    return torch.where(zero, 0.0, torch.where(zero, 1.0, value).sqrt())


def _hypot(a: Tensor, b: Tensor) -> Tensor:
    plain = torch.hypot(a, b)
    # The masks cost more than the function, so eager code looks whether it needs them.
    if _eager.applies([plain], None) and plain.all():
        return plain
    zero = plain == 0
    return torch.where(zero, 0.0, torch.hypot(torch.where(zero, 1.0, a), b))


def _norm(*parts: Tensor | float) -> Tensor:
    like = next(part for part in parts if isinstance(part, Tensor))
    tensors = [part if isinstance(part, Tensor) else torch.full_like(like, part) for part in parts]
    return functools.reduce(_hypot, tensors) if len(tensors) > 1 else like.abs()


# `number / tensor` would multiply by a reciprocal, and so round twice.
FUNCTIONS: _arithmetic.Functions = {
    **_arithmetic.OPERATORS,
    "div": torch.div,
    "sqrt": _sqrt,
    "norm": _norm,
}
