"""The steps that have been executed, which go in front of every rollout."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import torch
from torch import Tensor


class History:
    """Signals by name, each (steps, ...), after an axis for the problems if there are several.

    Attributes:
        steps: how many have been executed.
    """

    def __init__(self, signals: Mapping[str, Any], problems: tuple[int, ...]) -> None:
        if not isinstance(signals, Mapping):
            raise TypeError(
                f"history must hold the executed signals by name, not {type(signals).__name__}. "
                "If rollout gives those steps itself, pass their number as executed"
            )
        self._signals = {name: torch.as_tensor(x).detach() for name, x in signals.items()}
        self._problems, time = problems, len(problems)
        shapes = {name: tuple(x.shape) for name, x in self._signals.items()}
        leads = {shape[: time + 1] for shape in shapes.values()} or {(*problems, 0)}
        lead = leads.pop()
        if leads or len(lead) <= time or lead[:time] != problems:
            wanted = ", ".join([*map(str, problems), "steps", "..."])
            raise ValueError(
                f"each signal of history must have the shape ({wanted}), with the same number of "
                f"steps, but they have {shapes}"
            )
        self.steps = lead[time]

    def before(self, signals: Mapping[str, Any], planned: list[str]) -> Mapping[str, Any]:
        """The whole traces. `planned` are the signals that are read and differ between plans."""
        if not self.steps:
            return signals
        if missing := [name for name in planned if name not in self._signals]:
            raise ValueError(f"history lacks {missing[0]!r}, which rollout plans")
        if unknown := [name for name in self._signals if name not in signals]:
            raise ValueError(f"history holds {unknown[0]!r}, which rollout does not give")
        joined = {name: self._joined(name, signals[name]) for name in self._signals}
        return {**signals, **joined}

    def _joined(self, name: str, values: Any) -> Tensor:
        future = torch.as_tensor(values)
        past = self._signals[name].to(future.device)
        if future.is_floating_point():
            past = past.to(future.dtype)
        elements = past.shape[len(self._problems) + 1 :]
        time = -1 - len(elements)
        if future.ndim < -time or future.shape[time:][1:] != elements:
            raise ValueError(
                f"history gives {name!r} the shape {tuple(past.shape)}, and rollout "
                f"{tuple(future.shape)}: the axes after time must agree"
            )
        batch = np.broadcast_shapes(self._problems, future.shape[:time])
        return torch.cat([x.expand(*batch, *x.shape[time:]) for x in (past, future)], time)
