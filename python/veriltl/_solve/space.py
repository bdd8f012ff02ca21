"""The user's parameters and their bounds, seen as points: rows of a matrix for each problem."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import torch
from torch import Tensor

# A tensor, or tensors by name.
Parameters: TypeAlias = Any


class Space:
    """Converts between parameters and points, which are float64 and on the CPU.

    Points have the shape (problems, count, size), where a lone problem is one of one.

    Attributes:
        problems: () for a lone problem, or else how many there are, as a shape.
        guess: the initial guess as points, one for each problem, moved within the bounds.
        low, high: the bounds, in the shape of the guess, rounded inwards to the parameters' dtype.
    """

    def __init__(self, initial: Parameters, bounds: tuple[Any, Any] | None, batched: bool) -> None:
        self._named = isinstance(initial, Mapping)
        self._parts = _parts(initial)
        if not sum(part.numel() for part in self._parts.values()):
            raise ValueError("initial holds no parameter")
        leads = {tuple(part.shape[: int(batched)]) for part in self._parts.values()}
        self.problems = leads.pop()
        if leads or (batched and not self.problems):
            shapes = [tuple(part.shape) for part in self._parts.values()]
            raise ValueError(
                "with batched=True the first axis of initial counts the problems, and is the same "
                f"in each of its tensors, but their shapes are {shapes}"
            )
        if bounds is not None and (not isinstance(bounds, tuple | list) or len(bounds) != 2):
            raise TypeError(f"bounds must be a pair (low, high), not {bounds!r}")
        low, high = bounds or (None, None)
        self.low, self.high = self._bound(low, -math.inf), self._bound(high, math.inf)
        if not ((self.low <= self.high) & (self.low < math.inf) & (self.high > -math.inf)).all():
            raise ValueError(
                "bounds must be (low, high), with a finite value of the parameters' dtype "
                "from low to high"
            )
        guess = self._joined(self._parts.values())
        if not guess.isfinite().all():
            raise ValueError("initial must be finite")
        self.guess = self.clamp(guess)

    def clamp(self, points: Tensor) -> Tensor:
        """The nearest points within the bounds."""
        return points.clamp(self.low, self.high)

    def parameters(self, points: Tensor) -> Parameters:
        """Points in the shape, dtype and device of the guess, after an axis for their count."""
        rows = points.transpose(0, 1) if self.problems else points[0]
        sizes = [part.numel() // len(points) for part in self._parts.values()]
        pieces = torch.split(rows, sizes, dim=-1) if self._named else [rows]
        shaped = {
            name: piece.reshape((len(rows), *part.shape)).to(
                part, copy=True, memory_format=torch.contiguous_format
            )
            for (name, part), piece in zip(self._parts.items(), pieces, strict=True)
        }
        return shaped if self._named else shaped[""]

    def resume(self, problem: int, earlier: Parameters, steps: int) -> None:
        """Begin a problem's guess with what is left of earlier parameters after so many steps."""
        old, pieces = _parts(earlier), []
        if old.keys() != self._parts.keys():
            raise ValueError("previous has parameters of other names than initial")
        for name, part in self._parts.items():
            new, left = (part[problem] if self.problems else part).clone(), old[name]
            if left.ndim != new.ndim or left.shape[1:] != new.shape[1:]:
                raise ValueError(
                    f"previous has parameters of shape {tuple(left.shape)}, and initial "
                    f"{tuple(new.shape)}: they may differ only in their first axis, which is time"
                )
            if new.ndim:
                left = left[steps : steps + len(new)]
                new[: len(left)] = left
            pieces.append((new if new.ndim else left).flatten().cpu().double())
        self.guess[problem] = torch.cat(pieces).clamp(self.low[problem], self.high[problem])

    def _joined(self, parts: Iterable[Tensor]) -> Tensor:
        count = math.prod(self.problems)
        return torch.cat([p.reshape(count, 1, p.numel() // count).cpu().double() for p in parts], 2)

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
            pieces.append(torch.where(outside, inner, rounded))
        return self._joined(pieces)


def _parts(parameters: Parameters) -> dict[str, Tensor]:
    given = parameters if isinstance(parameters, Mapping) else {"": parameters}
    return {name: _floats(values) for name, values in given.items()}


def _floats(values: Any) -> Tensor:
    try:
        tensor = torch.as_tensor(values).detach()
    except (TypeError, ValueError, RuntimeError) as error:
        raise TypeError(f"initial must be a tensor, or tensors by name: {error}") from None
    if tensor.is_complex():
        raise TypeError("initial must be real")
    return tensor if tensor.is_floating_point() else tensor.to(torch.get_default_dtype())
