"""The library through Python: for arrays that have values, and where no custom call can serve."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import jax
import numpy as np
from jax.interpreters import mlir

from .._call import checks, host, kernel, native
from .task import Operands, Task, from_words, to_words


def compute(task: Task, operands: Operands) -> list[Any]:
    """The results as NumPy arrays, from one call of the library."""
    arrays, lengths, times, gamma, weights, _ = jax.tree.map(np.asarray, operands)
    batch = task.batch(operands)

    def spread(array: Any) -> Any:
        whole = array.shape[: len(batch)] == batch
        return array if whole else np.broadcast_to(array, batch + array.shape[len(batch) :])

    times = None if times is None else spread(from_words(times, task.times))
    arguments = [*map(spread, arrays)], lengths, times, task.settings
    job = kernel.Job(host.MEMORY, *arguments, threads=host.threads())
    if task.style is None:
        return [job.holds()]
    gamma = task.gamma if gamma is None else checks.gamma(gamma.item())
    code = native.FLOAT64 if task.wide == np.float64 else native.FLOAT32
    if "1" not in task.trained:
        return [job.score(task.style, gamma, code)]
    scores, gradients = job.gradient(task.style, gamma, code, task.trained, weights)
    return [scores, *task.of_trained(gradients)]


def lower(ctx: Any, *values: Any, task: Task, structure: Any) -> Sequence[Any]:
    """A callback that gets NumPy's arrays.

    `jax.pure_callback` would first make them JAX's, on the very threads that run the callback, so
    with one CPU it can wait for ever. The results come back as words, since the callback may run on
    a thread for which 64-bit types are off.
    """
    wanted = ctx.avals_out

    def callback(*leaves: Any) -> list[Any]:
        return [*map(to_words, compute(task, jax.tree.unflatten(structure, leaves)))]

    def join(*words: Any) -> list[Any]:
        pairs = zip(words, wanted, strict=True)
        return [
            x if x.dtype == y.dtype else jax.lax.bitcast_convert_type(x, y.dtype) for x, y in pairs
        ]

    words = jax.make_jaxpr(lambda *results: [*map(to_words, results)])(*wanted).out_avals
    signature = list(values), ctx.avals_in, words
    results, *_ = mlir.emit_python_callback(
        ctx.replace(avals_out=words), callback, None, *signature, has_side_effect=False
    )
    joined: Sequence[Any] = mlir.lower_fun(join)(ctx.replace(avals_in=words), *results)
    return joined


def lower_for_tpu(ctx: Any, *values: Any, task: Task, structure: Any) -> Sequence[Any]:
    """Transfers from a TPU must be assigned to one device, which `jax.pure_callback` does."""

    def call(*leaves: Any) -> Any:
        shapes = [jax.ShapeDtypeStruct(each.shape, each.dtype) for each in ctx.avals_out]
        operands = jax.tree.unflatten(structure, leaves)
        return jax.pure_callback(lambda each: compute(task, each), shapes, operands)

    results: Sequence[Any] = mlir.lower_fun(call)(ctx, *values)
    return results
