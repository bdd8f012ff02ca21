"""NumPy arrays as the raw layer takes them."""

import numpy as np

from veriltl._call import native
from veriltl._call.native import Function, Op, Program, Style

DTYPES = {"float32": native.FLOAT32, "float64": native.FLOAT64, "bool": native.BOOL}
_NO_ROOT = Program([(Op.LE, 0, ~0), (Op.ALWAYS, 0)], [-1], 0, [(Function.SQRT, ~0, 0, 0)])


def describe(array):
    strides = [stride // array.itemsize for stride in array.strides]
    return (array.ctypes.data, DTYPES[array.dtype.name], *strides, 0)[:4]


def scattered(array, random):
    """A copy of an array (batch, steps, elements) in a random layout, and what must stay alive.

    Its axes lie in any order, and its traces may be shuffled.
    """
    axes = random.permutation(3)
    order = random.permutation(len(array)) if random.integers(3) == 0 else None
    copy = np.empty(np.take(array.shape, axes), array.dtype).transpose(np.argsort(axes))
    copy[slice(None) if order is None else order] = array
    by_trace, _, by_element = (stride // copy.itemsize for stride in copy.strides)
    tables = [
        None if order is None else order * by_trace,
        None if by_element == 1 else np.arange(array.shape[2]) * by_element,
    ]
    addresses = (0 if table is None else table.ctypes.data for table in tables)
    return (*describe(copy), *addresses), (copy, tables)


def spoil_memory():
    """Leave NaN in the cells that the next call will reuse, by computing a long row of it."""
    out = np.empty(1)
    try:
        native.loss(_NO_ROOT, [], (1, 100_000, 0, 0), Style.HINGE, 1, 0, describe(out))
    except native.NotFiniteError:
        return
    raise AssertionError("the row was not computed")
