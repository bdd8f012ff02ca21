"""Whatever holds numbers, as a NumPy array."""

from __future__ import annotations

import numbers
from typing import Any

import numpy as np
import numpy.typing as npt

MASKED = np.array(0x7FFC << 48, np.uint64).view(np.float64)
"""The NaN that stands for a masked value. Its bits survive in every float, so errors can tell."""


def is_bfloat16(dtype: Any) -> bool:
    """Whether this is the bfloat16 that ml_dtypes adds to NumPy."""
    return bool(dtype.kind == "V" and dtype.name == "bfloat16")


def is_missing(item: object) -> bool:
    """Whether this is None, or what pandas has for a missing value."""
    return item is None or type(item).__name__ in ("NAType", "NaTType")


def any_array(value: Any, what: str) -> npt.NDArray[Any]:
    """`value` as an array of any dtype, which is a masked one if `value` or its rows are."""
    if hasattr(value, "are_logits"):
        raise TypeError(
            f"{what} is a distribution, which only probability and log_probability take. For a "
            "verdict or a margin, pass its values"
        )
    if hasattr(value, "detach"):
        value = value.detach().cpu()
        wide = value.float() if str(value.dtype).endswith("bfloat16") else value
        value = wide.numpy(force=True)
    elif hasattr(value, "columns") and any(
        hasattr(each, "numpy_dtype") for each in getattr(value, "dtypes", ())
    ):
        return np.ma.stack([any_array(column, what) for _, column in value.items()], -1)
    elif _is_nullable(value):
        dtype, missing = value.dtype.numpy_dtype, np.asarray(value.isna())
        if dtype.kind == "f":
            value = value.to_numpy(dtype, na_value=np.nan)
        elif missing.any():
            value = np.ma.array(value.to_numpy(dtype, na_value=dtype.type(0)), mask=missing)
        else:
            value = value.to_numpy(dtype)
    if isinstance(value, np.ma.MaskedArray):
        return value
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{what} is ragged: pad it, and pass lengths") from error
    except (RuntimeError, TypeError) as error:
        raise TypeError(f"{what} is a list of tensors: join them with torch.stack") from error
    if isinstance(value, (list, tuple)) and _hides_gaps(value, array.ndim):
        array = np.ma.stack([any_array(row, what) for row in value])
    return array


def _is_nullable(value: Any) -> bool:
    """Whether this is a column of pandas that NumPy would make an array of objects."""
    return hasattr(getattr(value, "dtype", None), "numpy_dtype") and value.dtype.kind in "biuf"


def _hides_gaps(value: Any, axes: int) -> bool:
    if isinstance(value, (list, tuple)):
        return axes > 1 and any(_hides_gaps(row, axes - 1) for row in value)
    return isinstance(value, np.ma.MaskedArray) or _is_nullable(value)


def real_array(value: Any, what: str) -> npt.NDArray[Any]:
    """`value` as a NumPy array of real numbers in native form, with NaN for each gap."""
    found = value if type(value) is np.ndarray else any_array(value, what)
    array = np.asarray(found)
    if array.dtype.kind == "O" and array.ndim:
        items = [np.nan if is_missing(each) else each for each in array.flat]
        if all(isinstance(each, (numbers.Real, np.bool_)) for each in items):
            array = np.array(items, np.float64).reshape(array.shape)
    floating = array.dtype.kind == "f" or is_bfloat16(array.dtype)
    if not floating and array.dtype.kind not in "biu":
        kind = array.dtype if array.ndim else type(value).__name__
        raise TypeError(f"{what} must hold real numbers, not {kind}")
    if found is not array and np.ma.is_masked(found):
        gap = np.array(np.nan) if _is_nullable(value) else MASKED
        array = np.where(
            np.ma.getmaskarray(found), gap.astype(array.dtype) if floating else gap, array
        )
    kind = array.dtype.kind
    return np.require(array, None if kind == "V" else f"{kind}{min(array.itemsize, 8)}", "A")
