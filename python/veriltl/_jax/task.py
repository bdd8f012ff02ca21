"""What one call of the library computes, and on which arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import numpy.typing as npt

from .._call import books, checks, native
from .._call.encoding import Encoding
from .._call.form import Settings, form_for
from .._formulas import WINDOW_LIMIT


class Operands(NamedTuple):
    """The arrays of a call. All but the first may be None.

    Each starts with the axes of the batch, of size 1 where it is broadcast, and `vmap` puts one
    more in front. All but `lengths` and `gamma` go on with time.

    Attributes:
        weights: with several scores a trace, the gradients are those of sum(weights * scores).
        tangents: one for each trained array. With them the result is the slope of the scores.
    """

    arrays: tuple[Any, ...]
    lengths: Any = None
    times: Any = None
    gamma: Any = None
    weights: Any = None
    tangents: Any = None


@dataclass(frozen=True)
class Task:
    """What a call computes. Equal tasks share their compiled code.

    Attributes:
        axes: how many axes each array has after time.
        style: the library's, or None for the verdicts.
        gamma: used unless it is among the operands.
        dtype: that of the scores, as the user gets them.
        trained: for each array, "1" if its gradient is wanted and "0" if not.
        times: the dtype that the stamps had before `stamp_operand`, or "" if there are none.
    """

    settings: Settings
    axes: tuple[int, ...]
    style: int | None
    gamma: float
    dtype: Any
    trained: str
    times: str

    def __repr__(self) -> str:
        """A jaxpr shows this, where a large formula's code would fill pages."""
        kind = "VERDICTS" if self.style is None else native.Style(self.style).name
        return f"Task({kind}, trained={self.trained!r})"

    @property
    def every_step(self) -> bool:
        return self.settings[-1]

    @property
    def rules(self) -> int:
        """How many a book has, or 0 for a single formula."""
        return books.count_in(self.settings[1])

    @property
    def wide(self) -> np.dtype[Any]:
        """The dtype of the scores as the library writes them."""
        return np.dtype(np.float64 if self.dtype == np.float64 else np.float32)

    def rank(self, arrays: Sequence[Any]) -> int:
        """How many axes the batch has."""
        return len(arrays[0].shape) - self.axes[0] - 1

    def batch(self, operands: Operands) -> tuple[int, ...]:
        """The shape (...) to which the operands broadcast."""
        rank = self.rank(operands.arrays)
        return jnp.broadcast_shapes(*[each.shape[:rank] for each in jax.tree.leaves(operands)])

    def of_trained(self, items: Sequence[Any]) -> list[Any]:
        """Of one item for each array, those of the trained arrays."""
        return [each for each, mark in zip(items, self.trained, strict=True) if mark == "1"]

    def encoding(self, arrays: Sequence[Any]) -> Encoding:
        """The program, which serves any batch."""
        rank = self.rank(arrays)
        traces, steps = [], 1
        for array in arrays:
            time, *elements = array.shape[rank:]
            if not all(isinstance(size, int) for size in elements):
                raise ValueError(
                    f"only the batch and time may be symbolic, but not the axes after time, as in "
                    f"the shape {array.shape}"
                )
            steps = max(steps, time) if isinstance(time, int) else steps
            traces.append(jax.ShapeDtypeStruct((1 if time == 1 else 2, *elements), array.dtype))
        known = all(isinstance(array.shape[rank], int) for array in arrays)
        # With stamps, only the call itself can tell how many steps a window holds.
        reach = 1 if self.times else steps if known else WINDOW_LIMIT
        encoding = form_for(self.settings, traces).encoding(bool(self.times), reach)
        checks.size(encoding.program.size, steps)
        return encoding


def stamp_operand(times: Any) -> tuple[Any, str]:
    """Stamps of NumPy or JAX in 32 bits, as the library reads them, and their dtype's name."""
    name = times.dtype.name
    if name not in native.TIMES:
        name = "int64" if times.dtype.itemsize == 8 else "int32"
    return to_words(times.astype("float32" if name == "float16" else name)), name


def to_words(array: Any) -> Any:
    """64-bit values (...) as words (..., 2), which JAX does not round. Others stay as they are."""
    if array.dtype.itemsize != 8:
        return array
    if isinstance(array, jax.Array):
        return jax.lax.bitcast_convert_type(array, np.uint32)
    return np.require(array[..., None], None, "C").view(np.uint32)


def from_words(array: npt.NDArray[Any], dtype: Any) -> npt.NDArray[Any]:
    """The values of `dtype` that `array` stands for, as `to_words` or `stamp_operand` made it."""
    if np.dtype(dtype).itemsize != 8:
        return array.astype(dtype, copy=False)
    joined: npt.NDArray[Any] = np.ascontiguousarray(array).view(dtype)
    return joined[..., 0]
