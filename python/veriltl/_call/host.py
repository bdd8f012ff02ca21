"""NumPy as a framework, and its arrays as memory for the library."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable, Sequence
from typing import Any

import array_api_compat.numpy as xp
import numpy as np
import numpy.typing as npt

from . import native
from .arrays import is_bfloat16
from .framework import Framework
from .quota import QUOTA
from .request import Memory

_CODES = {"f": native.FLOAT32, "d": native.FLOAT64, "?": native.BOOL}
_DTYPES = {code: np.dtype(letter) for letter, code in _CODES.items()}


class _NumPy(Framework):
    def __reduce__(self) -> str:
        return "NUMPY"

    def owns(self, value: object) -> bool:
        return False  # Even an array may need its bytes swapped or aligned.

    def adopt(self, array: npt.NDArray[Any]) -> npt.NDArray[Any]:
        if is_bfloat16(array.dtype):
            self.precisions[array.dtype] = "b"  # NumPy knows this dtype only once it is in use.
        return array

    def result_dtype(self, dtypes: Sequence[Any]) -> Any:
        if len(set(dtypes)) > 1:
            dtypes = [np.float32 if is_bfloat16(each) else each for each in dtypes]
        return super().result_dtype(dtypes)

    def peek(self, array: Any) -> npt.NDArray[Any]:
        return np.asarray(array)


class _Memory(Memory):
    def maker(self, shape: tuple[int, ...], code: int) -> Callable[[], Any]:
        return functools.partial(np.empty, shape, _DTYPES[code])

    def pointer(self, array: Any) -> int:
        address: int = array.ctypes.data
        return address

    def geometry(self, array: Any) -> tuple[int, tuple[int, ...]]:
        strides = [stride // array.itemsize for stride in array.strides]
        return _CODES[array.dtype.char], tuple(strides)

    def numpy(self, array: Any) -> npt.NDArray[Any]:
        return np.asarray(array)


NUMPY = _NumPy(xp, {np.dtype(letter): letter for letter in "efd"})
MEMORY = _Memory()


def threads() -> int:
    """How many threads share a batch: one for each usable core, up to OMP_NUM_THREADS."""
    wanted = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    cores = min(native.cores(), QUOTA)
    return min(int(wanted), cores) if wanted.isdecimal() and int(wanted) else cores
