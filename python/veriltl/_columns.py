"""`columns`, for the arrays of any framework."""

from __future__ import annotations

import functools
import sys
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ._call.columns import remember


def columns(array: Any, names: str | Iterable[str]) -> dict[str, Any]:
    """Signals by name from an array (..., time, signal), as a model gives it.

    Args:
        array: a tensor, or an array of NumPy or JAX. The signals are views of it, and gradients
            flow back to it. A call reads it in place, and writes one gradient for all of it.
        names: one for each column, as a list or as text such as ``"x y"`` or ``"x, y"``.

    Raises:
        ValueError: if the names repeat, or are not as many as the columns.
    """
    listed = names.replace(",", " ").split() if isinstance(names, str) else list(names)
    for name in listed:
        if not isinstance(name, str):
            raise TypeError(f"the names of columns must be strings, not {listed!r}")
    if len(set(listed)) < len(listed):
        raise ValueError(f"names holds {Counter(listed).most_common(1)[0][0]!r} twice")
    torch: Any = sys.modules.get("torch")
    is_tensor = torch is not None and isinstance(array, torch.Tensor)
    if not is_tensor and (not hasattr(array, "shape") or hasattr(array, "keys")):
        array = np.asarray(array)
    shape = array.shape
    if len(shape) < 2 or shape[-1] != len(listed):
        raise ValueError(
            f"with the names {listed} the array must have the shape (..., time, {len(listed)}), "
            f"not {tuple(shape)}"
        )
    if is_tensor:
        if torch.compiler.is_compiling():
            return dict(zip(listed, array.unbind(-1), strict=True))
        return _torch_split()(array, listed)
    views = {name: array[..., column] for column, name in enumerate(listed)}
    if not isinstance(array, np.ma.MaskedArray):
        remember(views, array, lambda whole, _: whole)
    return views


@functools.cache
def _torch_split() -> Callable[[Any, list[str]], dict[str, Any]]:
    """Imported once, since even a repeated `import` takes as long as the views."""
    from ._torch.columns import split

    return split
