"""The calls into the library, on rows that lie in the CPU's memory."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np
import numpy.typing as npt

from . import checks, clock, native, program, stalls

Settings: TypeAlias = tuple[str, str, int, float, bool]
"""A plan's code, the rows' precisions, the start, dt or 0.0, and whether every step is scored."""

Array = TypeVar("Array")

_SIZES = {native.FLOAT32: 4, native.FLOAT64: 8}


class Memory:
    """How to make a framework's arrays, and find their elements."""

    def empty(self, shape: tuple[int, ...], code: int) -> Any:
        """A new contiguous array of one of the library's dtypes."""
        raise NotImplementedError

    def for_gradients(self, shape: tuple[int, ...], code: int) -> Any:
        """The same, for an array that each training step needs anew."""
        return self.empty(shape, code)

    def pointer(self, array: Any) -> int:
        """The address of the first element."""
        raise NotImplementedError

    def matrices(self, arrays: Sequence[Any]) -> list[native.Array]:
        """The library's view of floating arrays, which are all (time,) or all (batch, time)."""
        raise NotImplementedError

    def numpy(self, array: Any) -> npt.NDArray[Any]:
        """The same memory as NumPy sees it."""
        raise NotImplementedError


class Job:
    """A formula and a batch of traces, ready to be run. Each method is one call of the library.

    `rows` are float32 or float64 arrays of one shape (..., time), with any strides. `lengths` are
    integers (...), and `times` are floats or integers (..., time); either may be None. Results
    have the shape (...), or (..., time) if every step is scored. A `code` is a dtype of the
    library.
    """

    __slots__ = (
        "_arrays",
        "_code",
        "_extent",
        "_held",
        "_memory",
        "_rows",
        "program",
        "shape",
        "signal_count",
        "stamps",
    )

    def __init__(
        self,
        memory: Memory,
        rows: Sequence[Any],
        lengths: Any,
        times: Any,
        settings: Settings,
        threads: int = 1,
    ) -> None:
        code, precisions, start, dt, every_step = settings
        self._memory, self._rows, self._code = memory, rows, code
        self.shape = shape = tuple(rows[0].shape)
        steps = shape[-1]
        batch = shape[0] if len(shape) == 2 else math.prod(shape[:-1])
        address = 0
        if lengths is not None:
            lengths = np.require(memory.numpy(lengths), np.int64, "C")
            address = lengths.ctypes.data
        self._extent: tuple[Any, ...] = batch, steps, start, address, every_step, threads
        self.stamps = slack = None
        if times is not None:
            self.stamps, slack = clock.stamps(memory.numpy(times), lengths)
            stride = steps if len(self.stamps) > 1 else 0
            self._extent += ((self.stamps.ctypes.data, native.FLOAT64, stride, 1),)
        self.program = program.load(code, precisions, dt, slack)
        self.signal_count = count = self.program.native.signal_count
        read = rows[:count]
        if len(shape) > 2:
            read = [row.reshape(batch, steps) for row in read]
        self._arrays, self._held = memory.matrices(read), (read, lengths)

    def holds(self) -> Any:
        """The verdicts."""
        out, target = self._result(native.BOOL)
        self._run(native.evaluate, (target,))
        return out

    def score(self, style: int, gamma: float, code: int) -> Any:
        """The losses, or the robustness."""
        out, target = self._result(code)
        self._run(native.loss, (style, checks.PAST_END[style], gamma, target))
        return out

    def gradient(
        self,
        style: int,
        gamma: float,
        code: int,
        gradient_code: int,
        trained: str = "",
        weights: Any = None,
        every_row: bool = False,
    ) -> tuple[Any, Any]:
        """`score`, and each trace's gradient of it, of shape (rows read, ..., time).

        Args:
            trained: for each row that is read, "1" if its gradient is wanted and "0" if it may be
                left unwritten. With it comes the warning about a formula that cannot train.
            weights: floats that multiply the scores before they are summed, if every step is
                scored.
            every_row: write the rows that `trained` does not want too.
        """
        count, memory = self.signal_count, self._memory
        batch, steps = self._extent[0], self._extent[1]
        out, target = self._result(code)
        gradients = memory.for_gradients((count, *self.shape), gradient_code)
        targets = stacked(memory.pointer(gradients), gradient_code, count, batch, steps)
        suspects = None
        if "0" in trained:
            suspects = stalls.suspects(self._code, self.program, trained)
            if suspects is None and not every_row:
                targets = [
                    t if w == "1" else native.SKIP for t, w in zip(targets, trained, strict=True)
                ]
        arguments = style, checks.PAST_END[style], gamma, target, targets
        if weights is None:
            self._run(native.loss_and_gradient, arguments)
        else:
            weights = self._weights(weights, style)
            strides = (stride // weights.itemsize for stride in weights.strides)
            weight_code = native.FLOAT32 if weights.itemsize == 4 else native.FLOAT64
            weighting = (weights.ctypes.data, weight_code, *strides)
            self._run(native.loss_and_gradient, (*arguments, weighting))
        if suspects is not None:
            values = self._memory.numpy(out).reshape(batch, steps if weights is not None else 1)
            shares = self._memory.numpy(gradients).reshape(count, batch, steps)
            stalls.look(suspects, style, values, shares, self._verdicts)
        return out, gradients

    def timelines(self, style: int | None, gamma: float = 0.0) -> npt.NDArray[Any]:
        """Each node's score, or with no style its truth, as a NumPy array (..., nodes, time)."""
        steps = self.shape[-1]
        size = (*self.shape[:-1], self.program.native.node_count, steps)
        out = np.empty(size, np.bool_ if style is None else np.float64)
        if style is None:
            self._run(native.truth_rows, ((out.ctypes.data, native.BOOL, steps, 1),))
        else:
            target = (out.ctypes.data, native.FLOAT64, steps, 1)
            self._run(native.loss_rows, (style, checks.PAST_END[style], gamma, target))
        return out

    def _weights(self, weights: Any, style: int) -> npt.NDArray[Any]:
        array = self._memory.numpy(weights)
        if style >= checks.SIGNED and not np.isfinite(array).all():
            # What is computed from an infinite score may send back NaN, which must go no further.
            scores = self._memory.numpy(self.score(style, 0.0, native.FLOAT64))
            array = np.where(np.isinf(scores), 0, array)
        return array.reshape(self._extent[:2])

    def _verdicts(self) -> npt.NDArray[np.bool_]:
        out = np.empty(self._extent[0], np.bool_)
        extent = (*self._extent[:4], False, *self._extent[5:])
        native.evaluate(
            self.program.native, self._arrays, extent, (out.ctypes.data, native.BOOL, 1, 0)
        )
        return out

    def _result(self, code: int) -> tuple[Any, native.Array]:
        memory, shape = self._memory, self.shape
        if self._extent[4]:
            out = memory.empty(shape, code)
            return out, (memory.pointer(out), code, shape[-1], 1)
        out = memory.empty(shape[:-1], code)
        return out, (memory.pointer(out), code, 1, 0)

    def _run(self, entry: Callable[..., None], arguments: tuple[Any, ...]) -> None:
        try:
            entry(self.program.native, self._arrays, self._extent, *arguments)
        except native.NotFiniteError as error:
            raise self.program.blame(error, self._rows, self.shape) from None


def stacked(address: int, code: int, count: int, batch: int, steps: int) -> list[native.Array]:
    """The library's view of each matrix in a contiguous array (count, batch, steps)."""
    matrices, gap = [], batch * steps * _SIZES[code]
    for _ in range(count):
        matrices.append((address, code, steps, 1))
        address += gap
    return matrices


def narrow(xp: Any, scores: Array, dtype: Any) -> Array:
    """Wide scores in half precision, where those that are finite stop at its largest value."""
    largest = float(xp.finfo(dtype).max)
    capped = xp.where(xp.isinf(scores), scores, xp.clip(scores, -largest, largest))
    result: Array = xp.astype(capped, dtype)
    return result
