"""The calls into the library, on arrays that lie in the CPU's memory."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
import numpy.typing as npt

from .._formulas import Formula
from . import checks, clock, native, stalls
from .end_values import EndValues
from .form import Form, Settings, form_for
from .request import Memory, encoding_for, request_for

Array = TypeVar("Array")

_LARGEST_BFLOAT16 = float.fromhex("0x1.fep127")


class Job:
    """A formula and a batch of traces, ready to be run. Each method is one call of the library.

    `arrays` are in float32 or float64, with any strides, and are read in place. `lengths` are
    integers (...), and `times` are floats or integers (..., time); either may be None. Results
    have the shape (...), then an axis for the rules of a book, and then time if every step is
    scored. A `code` is a dtype of the library. With `nodes`, the program is of those parts of the
    form's expansion.

    Attributes:
        stamps: the times in NumPy, (traces or 1, time), or None.
        ends: the values of the windows' tensor ends, or None if there are none.
    """

    __slots__ = (
        "_arrays",
        "_clock",
        "_extent",
        "_held",
        "_memory",
        "_request",
        "encoding",
        "ends",
        "form",
        "stamps",
    )

    def __init__(
        self,
        memory: Memory,
        arrays: Sequence[Any],
        lengths: Any,
        times: Any,
        settings: Settings,
        form: Form | None = None,
        threads: int = 1,
        nodes: Sequence[Formula] | None = None,
    ) -> None:
        self._memory = memory
        self.form = form = form or form_for(settings, arrays)
        steps, address = form.shape[-1], 0
        if lengths is not None:
            lengths = np.require(memory.numpy(lengths), np.int64, "C")
            address = lengths.ctypes.data
        self._extent: tuple[Any, ...]
        self._extent = form.batch, steps, settings[3], address, settings[5], threads
        executed = None
        if form.executed:
            counts = np.broadcast_to(memory.numpy(arrays[-1]), (*form.shape[:-1], 1))
            executed = np.minimum(counts, steps).astype(np.int64, order="C")
            self._extent += (native.SKIP, 0, executed.ctypes.data)
        self.stamps = kept = None
        self._clock = native.NO_CLOCK if settings[3] < 0 else None
        if stamped := times is not None:
            times = clock.rows(memory.numpy(times))
            self._clock, kept = clock.readable(times)
            self.stamps = times.reshape(form.batch if times.ndim > 1 else 1, steps)
        geometries = [*map(memory.geometry, arrays)]
        self._request = request = request_for(memory, form, stamped, settings[5], geometries, nodes)
        self._arrays: list[native.Array] = []
        for index, view in enumerate(request.views):
            self._arrays.append((memory.pointer(arrays[index]), *view))
        self._held = arrays, lengths, kept, executed
        self.ends, encoding = None, request.encoding
        if encoding is None:
            self.ends = EndValues(
                form.ends(stamped), self._arrays, form.shape, self.stamps, lengths
            )
            self._arrays += self.ends.views
            encoding = encoding_for(form, nodes, stamped, self.ends.steps)
        self.encoding = encoding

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
        trained: str = "",
        weights: Any = None,
        every_array: bool = False,
    ) -> tuple[Any, list[Any]]:
        """`score`, and each trace's gradient of it by each array, which is not summed.

        A gradient has the shape (..., time, elements), with one step if its array has no more.

        Args:
            trained: for each array, "1" if its gradient is wanted and "0" if it may be None. With
                it comes the warning about a formula that cannot train.
            weights: floats that multiply the scores before they are summed, if a trace has
                several.
            every_array: also give the gradients that `trained` does not want.
        """
        memory, form = self._memory, self.form
        out, target = self._result(code)
        suspects = stalls.suspects(form, trained) if "0" in trained else None
        wanted = "" if every_array else trained if suspects is None else suspects.wanted
        gradients: list[Any] = [None] * len(self._request.gradients)
        targets = [native.SKIP] * len(self._arrays)
        for array, (make, view) in enumerate(self._request.gradients):
            if not wanted or wanted[array] == "1":
                gradients[array] = gradient = make()
                targets[array] = memory.pointer(gradient), *view
        arguments: tuple[Any, ...] = style, checks.PAST_END[style], gamma, target, targets
        if weights is not None:
            weights = self._weights(weights, style)
            strides = (stride // weights.itemsize for stride in weights.strides)
            weight_code = native.FLOAT32 if weights.itemsize == 4 else native.FLOAT64
            arguments += ((weights.ctypes.data, weight_code, *strides),)
        self._run(native.loss_and_gradient, arguments)
        if suspects is not None and form.batch:
            values = memory.numpy(out).reshape(form.batch, -1)
            shares = [each if each is None else memory.numpy(each) for each in gradients]
            stalls.look(suspects, style, values, shares, self._verdicts)
        return out, gradients

    def timelines(self, style: int | None, gamma: float = 0.0) -> npt.NDArray[Any]:
        """Each node's score, or with no style its truth, as a NumPy array (..., nodes, time)."""
        *batch, steps = self.form.shape
        size = (*batch, self.encoding.program.node_count, steps)
        out: npt.NDArray[Any] = np.empty(size, np.bool_ if style is None else np.float64)
        if style is None:
            self._run(native.truth_rows, ((out.ctypes.data, native.BOOL, steps, 1),))
        else:
            target = (out.ctypes.data, native.FLOAT64, steps, 1)
            self._run(native.loss_rows, (style, checks.PAST_END[style], gamma, target))
        return out if self.encoding.rows is None else out[..., self.encoding.rows, :]

    def _weights(self, weights: Any, style: int) -> npt.NDArray[Any]:
        array = self._memory.numpy(weights)
        if style >= checks.SIGNED and not np.isfinite(array).all():
            # What is computed from an infinite score may send back NaN, which must go no further.
            scores = self._memory.numpy(self.score(style, 0.0, native.FLOAT64))
            array = np.where(np.isinf(scores), 0, array)
        steps = self._extent[1] if self._extent[4] else 1
        return array.reshape(self.form.batch * (self.form.rules or 1), steps)

    def _verdicts(self) -> npt.NDArray[np.bool_]:
        out = np.empty((self._extent[0], self.form.rules or 1), np.bool_)
        extent = (*self._extent[:4], False, *self._extent[5:])
        self._run(native.evaluate, ((out.ctypes.data, native.BOOL, 1, 0),), extent)
        return np.asarray(out.all(1))

    def _result(self, code: int) -> tuple[Any, native.Array]:
        make, view = self._request.results[code]
        out = make()
        return out, (self._memory.pointer(out), *view)

    def _run(
        self, entry: Callable[..., None], arguments: tuple[Any, ...], extent: native.Extent = ()
    ) -> None:
        program, extent = self.encoding.program, extent or self._extent
        try:
            if self._clock is None:
                entry(program, self._arrays, extent, *arguments)
            else:
                native.in_groups(entry, program, self._arrays, extent, self._clock, *arguments)
        except native.NotFiniteError as error:
            raise self.encoding.blame(error, self.form.shape[:-1]) from None
        except ValueError as error:
            if isinstance(unit := self.form.outline.unit, int) and " falls from " in str(error):
                error.args = (f"{error}, in units of {1 / unit:g} s since the trace's first stamp",)
            raise


def narrow(xp: Any, scores: Array, dtype: Any) -> Array:
    """Wide scores in half precision, where those that are finite stop at its largest value."""
    largest = _LARGEST_BFLOAT16 if str(dtype).endswith("bfloat16") else float(xp.finfo(dtype).max)
    capped = xp.where(xp.isinf(scores), scores, xp.clip(scores, -largest, largest))
    result: Array = xp.astype(capped, dtype)
    return result
