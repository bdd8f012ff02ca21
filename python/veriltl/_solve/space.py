"""The user's parameters and their bounds, seen as points: rows of one matrix."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

import torch
from torch import Tensor

# A tensor, or tensors by name.
Parameters: TypeAlias = Any


class Space:
    """Converts between parameters and points, which are float64 and on the CPU.

    Attributes:
        guess: the initial guess as a point (size,), moved within the bounds.
        low, high: the bounds (size,), rounded inwards to the parameters' dtype.
    """

    def __init__(self, initial: Parameters, bounds: tuple[Any, Any] | None) -> None:
        self._named = isinstance(initial, Mapping)
        given = initial if self._named else {"": initial}
        self._parts = {name: _floats(values) for name, values in given.items()}
        if not sum(part.numel() for part in self._parts.values()):
            raise ValueError("initial holds no parameter")
        if bounds is not None and (not isinstance(bounds, tuple | list) or len(bounds) != 2):
            raise TypeError(f"bounds must be a pair (low, high), not {bounds!r}")
        low, high = bounds or (None, None)
        self.low, self.high = self._bound(low, -math.inf), self._bound(high, math.inf)
        if not ((self.low <= self.high) & (self.low < math.inf) & (self.high > -math.inf)).all():
            raise ValueError(
                "bounds must be (low, high), with a finite value of the parameters' dtype "
                "from low to high"
            )
        guess = torch.cat([part.flatten().cpu().double() for part in self._parts.values()])
        if not guess.isfinite().all():
            raise ValueError("initial must be finite")
        self.guess = self.clamp(guess)

    def clamp(self, points: Tensor) -> Tensor:
        """The nearest points within the bounds."""
        return points.clamp(self.low, self.high)

    def parameters(self, points: Tensor) -> Parameters:
        """Points (..., size) in the shape, dtype and device of the guess, after the same axes."""
        sizes = [part.numel() for part in self._parts.values()]
        pieces = torch.split(points, sizes, dim=-1) if self._named else [points]
        shaped = {
            name: piece.reshape((*points.shape[:-1], *part.shape)).to(part, copy=True)
            for (name, part), piece in zip(self._parts.items(), pieces, strict=True)
        }
        return shaped if self._named else shaped[""]

    def _bound(self, bound: Any, absent: float) -> Tensor:
        by_name = bound if isinstance(bound, Mapping) else dict.fromkeys(self._parts, bound)
        if unknown := [name for name in by_name if name not in self._parts]:
            raise ValueError(f"bounds name {unknown[0]!r}, which initial does not")
        pieces = []
        for name, part in self._parts.items():
            value = absent if by_name.get(name) is None else by_name[name]
            exact = torch.as_tensor(value, dtype=torch.float64).detach().cpu()
            try:
                exact = exact.broadcast_to(part.shape)
            except RuntimeError:
                raise ValueError(
                    f"a bound of shape {tuple(exact.shape)} does not broadcast to "
                    f"initial's {tuple(part.shape)}"
                ) from None
            rounded = exact.to(part.dtype)
            outside = rounded < exact if absent < 0 else rounded > exact
            inner = rounded.nextafter(torch.full_like(rounded, -absent))
            pieces.append(torch.where(outside, inner, rounded).flatten().double())
        return torch.cat(pieces)


def _floats(values: Any) -> Tensor:
    try:
        tensor = torch.as_tensor(values).detach()
    except (TypeError, ValueError, RuntimeError) as error:
        raise TypeError(f"initial must be a tensor, or tensors by name: {error}") from None
    if tensor.is_complex():
        raise TypeError("initial must be real")
    return tensor if tensor.is_floating_point() else tensor.to(torch.get_default_dtype())
