"""JAX as a framework."""

from __future__ import annotations

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import numpy.typing as npt

from .._call import kernel
from .._call.framework import Framework, real_array

_PRECISIONS = {
    np.dtype(jnp.float16): "e",
    np.dtype(jnp.bfloat16): "b",
    np.dtype(jnp.float32): "f",
    np.dtype(jnp.float64): "d",
}


def is_traced(value: object) -> bool:
    """Whether `value` stands for an array under a transformation."""
    return isinstance(value, jax.core.Tracer)


def narrow(scores: jax.Array, dtype: Any) -> jax.Array:
    """Wide scores in half precision. One that is capped keeps its slope."""
    capped = jax.custom_jvp(lambda wide: kernel.narrow(jnp, wide, dtype))
    capped.defjvps(lambda slope, *_: slope.astype(dtype))
    result: jax.Array = capped(scores)
    return result


def _would_wrap(array: npt.NDArray[Any]) -> bool:
    if array.dtype.kind not in "iu":
        return False
    return bool((array.astype(jax.dtypes.canonicalize_dtype(array.dtype)) != array).any())


class _Jax(Framework):
    def __init__(self, wide: Any, index: Any) -> None:
        super().__init__(jnp, _PRECISIONS)
        self.wide, self.index = np.dtype(wide), np.dtype(index)

    def owns(self, value: object) -> bool:
        return isinstance(value, jax.Array)

    def adopt(self, array: npt.NDArray[Any]) -> Any:
        """Integers that JAX would wrap become floats."""
        return jnp.asarray(array.astype(self.wide) if _would_wrap(array) else array)

    def convert(self, value: Any, what: str) -> Any:
        if isinstance(value, (list, tuple)) and any(map(is_traced, jax.tree.leaves(value))):
            raise TypeError(f"{what} is a list of traced arrays: join them with jnp.stack")
        if what in ("lengths", "executed") and not self.owns(value):
            value = real_array(value, what)
            if _would_wrap(value):
                worst = max(value.min().item(), value.max().item(), key=abs)
                raise ValueError(f"{what} must be from 0 to the number of steps, got {worst}")
        return super().convert(value, what)

    def convert_times(self, value: Any) -> Any:
        """Stamps that are not traced stay in NumPy, since JAX might round them to 32 bits."""
        if not self.owns(value):
            return value
        if value.dtype in (jnp.bool, jnp.bfloat16):
            raise TypeError(f"times must hold integers or floats wider than {value.dtype}")
        times = self.convert(value, "times")
        return jax.lax.stop_gradient(times) if is_traced(times) else np.asarray(times)

    def broadcast_times(self, times: Any, shape: tuple[int, ...]) -> Any:
        """Only the rank is matched here. JAX would copy shared stamps for each trace."""
        return times.reshape((1,) * (len(shape) - times.ndim) + times.shape)

    def ready(self, values: Any) -> bool:
        alike = all(self.owns(each) and each.dtype == values[0].dtype for each in values)
        return alike and _PRECISIONS.get(values[0].dtype) in ("f", "d")

    def has_shapes(self, arrays: Any) -> bool:
        return all(isinstance(size, int) for each in arrays for size in each.shape)

    def peek(self, array: Any) -> npt.NDArray[Any] | None:
        return None if is_traced(array) else np.asarray(array)


_NARROW, _WIDE = _Jax(np.float32, np.int32), _Jax(np.float64, np.int64)


def current() -> Framework:
    """JAX with or without its 64-bit types, as it is configured now."""
    return _WIDE if jax.dtypes.canonicalize_dtype(np.float64) == np.float64 else _NARROW
