"""Memory for gradients, which one training step hands on to the next.

glibc often gives a block of a few megabytes back to the system when torch frees it, and fresh
pages can cost a quarter of a call. So one spare block is kept for each power of two.
"""

from __future__ import annotations

import math
import weakref

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor

_FEWEST_BYTES, _MOST_BYTES, _ALIGNMENT = 256 << 10, 32 << 20, 64
_CPU = torch.device("cpu")

_spare: dict[int, npt.NDArray[np.uint8]] = {}


def empty(shape: tuple[int, ...], dtype: torch.dtype) -> Tensor:
    """An unwritten float32 or float64 tensor. Its block is spare once nothing can reach it."""
    size = math.prod(shape) * dtype.itemsize
    if not _FEWEST_BYTES <= size <= _MOST_BYTES:
        return torch.empty(*shape, dtype=dtype, device=_CPU)
    room = 1 << (size - 1).bit_length()
    block = _spare.pop(room, None)
    if block is None:
        block = np.empty(room + _ALIGNMENT, np.uint8)
        block = block[-block.ctypes.data % _ALIGNMENT :]
    lent = np.ndarray(shape, f"f{dtype.itemsize}", block)
    weakref.finalize(lent, _spare.__setitem__, room, block).atexit = False
    return torch.from_numpy(lent)
