"""The way from JAX's arrays to the library: directly if they have values, else by a callback."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import numpy.typing as npt
from jax.lax import bitcast_convert_type

from .._call import checks, host, kernel, native
from .._call.form import Settings
from .framework import is_traced

_CODES = {np.dtype(np.float32): native.FLOAT32, np.dtype(np.float64): native.FLOAT64}


class Operands(NamedTuple):
    """The arrays of a call. All but the first may be None.

    Each has all the axes (..., time), but for `lengths`, which has no time. `vmap` puts one more in
    front of each, of size 1 where it is not mapped.
    """

    arrays: tuple[Any, ...]
    lengths: Any = None
    times: Any = None
    gamma: Any = None
    weights: Any = None


@dataclass(frozen=True)
class Task:
    """What a call computes. Equal tasks share their compiled code.

    Attributes:
        axes: how many axes each array has after time.
        style: the library's, or None for the verdicts.
        gamma: used unless it is among the operands.
        dtype: that of the scores, as the user gets them.
        trained: for each array, "1" if its gradient is wanted and "0" if not.
        times_dtype: that of the stamps, if they have been through `to_words`.
    """

    settings: Settings
    axes: tuple[int, ...]
    style: int | None = None
    gamma: float = 0.0
    dtype: Any = None
    trained: str = ""
    times_dtype: Any = None

    @property
    def every_step(self) -> bool:
        return self.settings[-1]

    def shape(self, arrays: Sequence[Any]) -> tuple[int, ...]:
        """The shape (..., time) to which the arrays broadcast."""
        leads = [each.shape[: each.ndim - n] for each, n in zip(arrays, self.axes, strict=True)]
        return jnp.broadcast_shapes(*leads)

    def results(self, arrays: Sequence[Any]) -> list[Any]:
        """The shapes and dtypes of the verdicts or scores, and of the gradients that are wanted."""
        shape = self.shape(arrays)
        dtype = np.bool_ if self.style is None else self._score_dtype
        return [
            jax.ShapeDtypeStruct(shape if self.every_step else shape[:-1], dtype),
            *(
                jax.ShapeDtypeStruct((*shape[:-1], *each.shape[len(shape) - 1 :]), each.dtype)
                for each, mark in zip(arrays, self.trained, strict=False)
                if mark == "1"
            ),
        ]

    def __call__(self, operands: Operands) -> list[Any]:
        """The results as NumPy arrays, from one call of the library."""
        arrays, lengths, times, gamma, weights = jax.tree.map(np.asarray, operands)
        if self.times_dtype is not None:
            times = _from_words(times, self.times_dtype)
        if gamma is not None and gamma.size != 1:
            raise ValueError("gamma is one number for a whole call, so vmap cannot map over it")
        gamma = self.gamma if gamma is None else checks.gamma(gamma.item())

        others = [each.shape for each in (times, weights) if each is not None]
        others += [] if lengths is None else [(*lengths.shape, 1)]
        shape = np.broadcast_shapes(self.shape(arrays), *others)
        arrays = [_spread(x, (*shape[:-1], *x.shape[len(shape) - 1 :])) for x in arrays]
        times, weights = _spread(times, shape), _spread(weights, shape)
        lengths = _spread(lengths, shape[:-1])
        job = kernel.Job(host.MEMORY, arrays, lengths, times, self.settings, None, host.threads())
        if self.style is None:
            return [job.holds()]
        code = _CODES[self._score_dtype]
        if "1" not in self.trained:
            return [job.score(self.style, gamma, code)]
        scores, gradients = job.gradient(self.style, gamma, code, self.trained, weights)
        return [scores, *(gradients[k] for k, mark in enumerate(self.trained) if mark == "1")]

    @property
    def _score_dtype(self) -> np.dtype[Any]:
        return np.dtype(np.float64 if self.dtype == np.float64 else np.float32)


def run(task: Task, operands: Operands) -> list[jax.Array]:
    """The task's results. Outside a trace, the library's errors reach the caller as they are."""
    if not any(map(is_traced, jax.tree.leaves(operands))):
        return [jnp.asarray(each) for each in task(operands)]
    leaves, structure = jax.tree.flatten(operands)
    wanted = task.results(operands.arrays)
    results = jax.pure_callback(
        _InWords(task, structure, tuple(leaf.dtype for leaf in leaves)),
        [
            jax.ShapeDtypeStruct((*each.shape, 2), np.uint32) if _is_wide(each) else each
            for each in wanted
        ],
        *[bitcast_convert_type(leaf, np.uint32) if _is_wide(leaf) else leaf for leaf in leaves],
        vmap_method="expand_dims",
    )
    return [
        bitcast_convert_type(result, each.dtype) if _is_wide(each) else result
        for result, each in zip(results, wanted, strict=True)
    ]


@dataclass(frozen=True)
class _InWords:
    """A task whose 64-bit values come and go as pairs of 32-bit words.

    JAX may run a callback on a thread for which 64-bit types are off, and would round them there.
    """

    task: Task
    structure: Any
    dtypes: tuple[Any, ...]

    def __call__(self, *leaves: Any) -> list[Any]:
        joined = map(_from_words, map(np.asarray, leaves), self.dtypes)
        return list(map(to_words, self.task(jax.tree.unflatten(self.structure, joined))))


def to_words(array: npt.NDArray[Any]) -> npt.NDArray[Any]:
    """64-bit values (...) as words (..., 2), which JAX does not round. Others stay as they are."""
    return np.require(array[..., None], None, "C").view(np.uint32) if _is_wide(array) else array


def _from_words(array: Any, dtype: np.dtype[Any]) -> Any:
    return np.ascontiguousarray(array).view(dtype)[..., 0] if dtype.itemsize == 8 else array


def _is_wide(array: Any) -> bool:
    return bool(array.dtype.itemsize == 8)


def _spread(array: Any, shape: tuple[int, ...]) -> Any:
    return array if array is None or array.shape == shape else np.broadcast_to(array, shape)
