"""Indices in NumPy, torch or JAX, and tables on the device where they are."""

from __future__ import annotations

import numbers
import sys
from typing import Any

import numpy as np
import numpy.typing as npt


class Home:
    """The framework and the device of the first of some values that is torch's or JAX's.

    Args:
        copies: holds each table that has been sent to a device. The tables must outlive it.
    """

    def __init__(self, copies: dict[Any, Any], *values: Any) -> None:
        first = next((value for value in values if _library(value) != "numpy"), None)
        self._name, self._copies = _library(first), copies
        self.xp: Any = sys.modules[self._name]
        self._where = (
            {"device": first.device} if first is not None and self._name == "torch" else {}
        )

    def take(self, table: npt.NDArray[Any], index: Any) -> Any:
        """The rows of a table at these indices."""
        # A torch index without axes would be fetched from its device.
        return self.table(table)[index[None]][0]

    def table(self, table: npt.NDArray[Any]) -> Any:
        """A table as this framework's array."""
        if self._name == "numpy":
            return table
        key = id(table), self._name, self._where.get("device")
        if key in self._copies:
            return self._copies[key]
        copy = self.xp.asarray(table, **self._where)
        return copy if _is_traced(copy) else self._copies.setdefault(key, copy)

    def indices(self, value: Any, what: str, count: int | None = None) -> Any:
        """Whole numbers from 0 on, and below `count`. Traced ones and a GPU's are not read."""
        if isinstance(value, numbers.Integral):
            _check(int(value), int(value), what, count)
        else:
            value = np.array(value) if _library(value) == "numpy" else value
            if not any(kind in str(value.dtype) for kind in ("int", "bool")):
                raise TypeError(f"{what} must hold whole numbers, not {value.dtype}")
            if not _is_traced(value) and getattr(value, "is_cpu", True) and 0 not in value.shape:
                plain = np.asarray(value)
                _check(int(plain.min()), int(plain.max()), what, count)
        # Without x64, JAX's integers are narrower.
        whole = int if self._name == "jax.numpy" else self.xp.int64
        return self.xp.asarray(value, dtype=whole, **self._where)


def _check(least: int, most: int, what: str, count: int | None) -> None:
    if least < 0 or (count is not None and most >= count):
        bounds = "at least 0" if count is None else f"from 0 to {count - 1}"
        raise ValueError(f"{what} must be {bounds}, not {least if least < 0 else most}")


def _library(value: Any) -> str:
    if "torch" in sys.modules and isinstance(value, sys.modules["torch"].Tensor):
        return "torch"
    if "jax" in sys.modules and isinstance(value, sys.modules["jax"].Array):
        return "jax.numpy"
    return "numpy"


def _is_traced(value: Any) -> bool:
    if _library(value) == "torch":
        torch = sys.modules["torch"]
        return bool(torch.compiler.is_compiling() or torch._C._are_functorch_transforms_active())
    return _library(value) != "numpy" and isinstance(value, sys.modules["jax"].core.Tracer)
