"""The present values of windows' tensor ends, for stamps to be fitted to and for explanations."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt

from .._formulas import WINDOW_LIMIT, Expression, Formula
from . import checks, clock, native
from .ends import SLOTS, Ends

Floats: TypeAlias = npt.NDArray[np.float64]


class EndValues:
    """The ends in one call, given the library's views of its arrays and the signals' `shape`.

    `stamps` are (traces or 1, time), and they or `lengths` may be None.

    Attributes:
        views: with stamps, those of the two more arrays that `Ends` reads, which this keeps alive.
        steps: the most that a window can hold.
    """

    def __init__(
        self, ends: Ends, views: Sequence[Any], shape: Sequence[int], stamps: Any, lengths: Any
    ) -> None:
        self._ends, self._views, self._shape = ends, list(views), shape
        self._known: dict[Any, Floats] = {}
        self.views: list[Any] = []
        self.steps, self._batch = shape[-1], math.prod(shape[:-1])
        if stamps is None:
            return
        self._elapsed = np.zeros((self._batch, self.steps))
        self._slots = np.zeros((self._batch, len(ends.windows), SLOTS))
        self.views = [
            (self._elapsed.ctypes.data, native.FLOAT64, self.steps, 1, 0, 0),
            (self._slots.ctypes.data, native.FLOAT64, len(ends.windows) * SLOTS, 0, 0, 0),
        ]
        self._views += self.views
        if self._elapsed.size and ends.windows:
            lengths = np.full(self._batch, self.steps) if lengths is None else lengths.reshape(-1)
            self._fit(stamps, np.clip(lengths, 0, self.steps))

    def covered(self, node: Formula) -> tuple[bool, npt.NDArray[Any], npt.NDArray[Any]]:
        """Whether a node's window is in time or in steps, and its two ends (...) for each trace."""
        ends, steps = self._ends, self._shape[-1]
        found: list[Any] = []
        for side, end in enumerate(ends.windows[node].ends):
            if ends.timing.stamped:
                found.append(self._in_ticks(node, side))
            elif isinstance(end, Expression):
                marks = ends.marks(node, side, steps)
                found.append(
                    np.searchsorted(marks, self._values(end), ("left", "right")[side]) - side
                )
            else:
                step = ends.steps(node, *((0, end) if side else (end, math.inf)))[side]
                found.append(np.full(self._batch, step))
        first, last = (np.reshape(each, self._shape[:-1]) for each in found)
        return ends.timing.stamped, first, last

    def _values(self, end: Any) -> Floats:
        """An end's value in each trace, or 0 if it is a number."""
        if end in self._known:
            return self._known[end]
        out = np.zeros(self._batch)
        if isinstance(end, Expression) and self._batch and self._shape[-1]:
            encoding, extent = self._ends.reader(end), (self._batch, 1, 0, 0, False, 1)
            target = out.ctypes.data, native.FLOAT64, 1, 0
            try:
                native.loss(encoding.program, self._views, extent, checks.ROBUSTNESS, 1, 0, target)
            except native.NotFiniteError as error:
                raise encoding.blame(error, self._shape[:-1]) from None
        return self._known.setdefault(end, np.clip(out, -WINDOW_LIMIT, WINDOW_LIMIT))

    def _in_ticks(self, node: Formula, side: int) -> Floats:
        """An end in the clock's numbers. A tensor stands for its decimal, as a number does."""
        window = self._ends.windows[node]
        end, scale = window.ends[side], self._ends.scale(window)
        if not isinstance(end, Expression):
            return np.full(self._batch, float(end * scale))
        values, places = np.unique(self._values(end), return_inverse=True)
        written = values.astype(np.float32) if self._ends.is_single(end) else values
        return np.array([float(Fraction(str(each)) * scale) for each in written])[places]

    def _fit(self, stamps: npt.NDArray[Any], lengths: npt.NDArray[Any]) -> None:
        present = np.zeros((self._batch, len(self._ends.windows), 2))
        for number, (node, window) in enumerate(self._ends.windows.items()):
            slots, longest = self._slots[:, number], window.longest if any(window.learnt) else 0
            for side in range(2 - window.is_open):
                present[:, number, side] = self._values(window.ends[side])
                slots[:, side] = self._in_ticks(node, side)
            slots[:, 2] = np.maximum(slots.max(1), float((longest or 0) * self._ends.scale(window)))
        rows = np.arange(self._batch) * (len(stamps) > 1)
        keys = np.column_stack([rows, lengths, self._slots.reshape(self._batch, -1)])
        _, distinct, like = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        signs, most = np.array([-1.0, 1.0, 1.0]), 1
        moved = np.maximum(self._slots[..., :3], 0) * signs
        for trace in distinct[lengths[distinct] > 0]:
            most = max(most, self._move(trace, stamps[rows[trace], : lengths[trace]], moved[trace]))
        same, ends = distinct[like.reshape(-1)], self._slots[..., :3]
        ends[:] = np.where(ends > 0, moved[same] * signs, ends)
        self._elapsed[:], self._slots[..., 3:] = self._elapsed[same], present
        # Counts that recur let one program serve many batches.
        self.steps = min(self.steps, 1 << (most - 1).bit_length())

    def _move(self, trace: int, stamps: npt.NDArray[Any], ends: Floats) -> int:
        """Fit `ends` to one trace as stamps.h does, and give the most steps that they can reach."""
        elapsed, (timer, _kept) = self._elapsed[trace, : len(stamps)], clock.readable(stamps)
        try:
            moved = native.moved_ends(
                timer, len(stamps), ends.ravel().tolist(), elapsed.ctypes.data
            )
        except ValueError as error:
            index = tuple(map(int, np.unravel_index(trace, tuple(self._shape[:-1]))))
            place = checks.place((*index, 0)).removeprefix("step 0")
            raise ValueError(re.sub(r"step \d+", rf"\g<0>{place}", str(error))) from None
        ends[:] = np.reshape(moved, ends.shape)
        reach = max(moved) + 4 * math.ulp(max(*moved, elapsed[-1]))
        return int((elapsed.searchsorted(elapsed + reach, "right") - np.arange(len(stamps))).max())
