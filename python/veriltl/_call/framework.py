"""What the call asks of an array framework beyond the Array API standard."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy.typing as npt

from .arrays import real_array as real_array
from .stamps import Ticks, ticks


class Framework:
    """A front end overrides what differs for its arrays.

    Attributes:
        xp: the Array API namespace.
        precisions: the letter of each floating dtype, as `encoding.Input` has it.
        wide: the dtype that integers and booleans become.
        index: the dtype of lengths.
        cpu: the `device` argument that makes an array where the library can read it.
    """

    cpu: Any = None

    def __init__(self, xp: Any, precisions: dict[Any, str]) -> None:
        self.xp, self.precisions = xp, precisions
        self.wide, self.index = xp.float64, xp.int64

    def owns(self, value: object) -> bool:
        """Whether `value` is an array of this framework, to be used as it is."""
        raise NotImplementedError

    def adopt(self, array: npt.NDArray[Any]) -> Any:
        """A NumPy array of real numbers as this framework's."""
        return self.xp.asarray(array)

    def convert(self, value: Any, what: str) -> Any:
        """Anything that holds real numbers as this framework's array. `what` names it in errors."""
        if not self.owns(value):
            return self.adopt(real_array(value, what))
        if self.xp.isdtype(value.dtype, "complex floating"):
            raise TypeError(f"{what} must hold real numbers, not {value.dtype}")
        return value

    def convert_times(self, value: Any) -> Any:
        """This framework's stamps or the counts of `Ticks`, with all of their precision."""
        return self.convert(value, "times") if self.owns(value) else self.adopt(value)

    def ticks(self, value: Any) -> Ticks:
        """Stamps in any form, as floats or integers that a call can take."""
        if isinstance(value, Ticks):
            return Ticks(self.ticks(value.counts).counts, value.per_second)
        counts, per_second = (value, 0) if self.owns(value) else ticks(value)
        return Ticks(self.convert_times(counts), per_second)

    def broadcast_times(self, times: Any, shape: tuple[int, ...]) -> Any:
        """The counts that `ticks` gave, as a view of the signals' shape."""
        return self.xp.broadcast_to(times, shape)

    def widen(self, array: Any) -> Any:
        """Half precision as float32, and integers and booleans as `wide`."""
        letter = self.precisions.get(array.dtype)
        if letter in ("f", "d"):
            return array
        return self.xp.astype(array, self.xp.float32 if letter else self.wide)

    def as_index(self, array: Any) -> Any:
        """Integers as `index`, where the library can read them."""
        return self.xp.astype(array, self.index, copy=False)

    def result_dtype(self, dtypes: Sequence[Any]) -> Any:
        """The dtype of a score, given the signals' floating dtypes, of which there may be none."""
        return self.xp.result_type(*dtypes) if dtypes else self.wide

    def result_device(self, arrays: Sequence[Any]) -> Any:
        """Where a result must be sent back to, or None."""
        return None

    def ready(self, values: Sequence[Any]) -> bool:
        """Whether these need no converting: they are all float32 or all float64, on the CPU."""
        return False

    def has_shapes(self, arrays: Sequence[Any]) -> bool:
        """Whether their shapes are plain numbers, which are not being traced."""
        return True

    def peek(self, array: Any) -> npt.NDArray[Any] | None:
        """The values of one of this framework's arrays, or None if it is being traced."""
        return None

    def can_warn(self) -> bool:
        """Whether Python's warnings may be used now."""
        return True
