"""What the call asks of an array framework beyond the Array API standard."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from . import clock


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
        """Stamps as an array of floats or integers, which must keep all of their precision."""
        return (
            self.convert(value, "times")
            if self.owns(value)
            else self.adopt(clock.as_numbers(value))
        )

    def broadcast_times(self, times: Any, shape: tuple[int, ...]) -> Any:
        """What `convert_times` gave, as a view of the signals' shape."""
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


def real_array(value: Any, what: str) -> npt.NDArray[Any]:
    """`value` as a NumPy array of real numbers in native form, with NaN where it is masked."""
    if hasattr(value, "detach"):
        value = value.detach().cpu()
        value = (value.float() if str(value.dtype).endswith("bfloat16") else value).numpy(
            force=True
        )
    if hasattr(getattr(value, "dtype", None), "numpy_dtype") and value.dtype.kind in "biuf":
        # A nullable column of pandas would become an array of objects.
        missing = value.isna().any()
        value = (
            value.to_numpy(float, na_value=np.nan)
            if missing
            else value.to_numpy(value.dtype.numpy_dtype)
        )
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{what} is ragged: pad it, and pass lengths") from error
    except (RuntimeError, TypeError) as error:
        raise TypeError(f"{what} is a list of tensors: join them with torch.stack") from error
    kind = array.dtype.kind
    if kind not in "biuf":
        found = array.dtype if array.ndim else type(value).__name__
        raise TypeError(f"{what} must hold real numbers, not {found}")
    if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        array, kind = np.where(np.ma.getmaskarray(value), np.nan, array), "f"
    return np.require(array, f"{kind}{min(array.itemsize, 8)}", "A")
