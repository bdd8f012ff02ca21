"""The scores as a function that JAX can differentiate, by the library's gradient."""

from __future__ import annotations

import dataclasses
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
from jax.custom_derivatives import SymbolicZero

from .._call import kernel
from .primitive import run, slope
from .task import Operands, Task


def score(task: Task, operands: Operands) -> jax.Array:
    """The scores of a task whose `trained` has a "0" for each array."""
    result: jax.Array = _differentiable(task, operands)
    return result


def _narrowed(task: Task, scores: jax.Array) -> jax.Array:
    return scores if scores.dtype == task.dtype else kernel.narrow(jnp, scores, task.dtype)


@partial(jax.custom_jvp, nondiff_argnums=(0,))
def _differentiable(task: Task, operands: Operands) -> jax.Array:
    return _narrowed(task, run(task, operands)[0])


@partial(_differentiable.defjvp, symbolic_zeros=True)
def _with_slope(task: Task, primals: tuple[Operands], moves: tuple[Operands]) -> tuple[Any, Any]:
    """The slope is linear in the tangents, and JAX transposes it for `grad`."""
    (operands,), (moved,) = primals, moves
    if not isinstance(moved.gamma, SymbolicZero | None):
        raise ValueError("gamma cannot be learnt: pass it through jax.lax.stop_gradient")
    marks = ["0" if isinstance(each, SymbolicZero) else "1" for each in moved.arrays]
    training = dataclasses.replace(task, trained="".join(marks))
    tangents = training.of_trained(moved.arrays)
    if not task.every_step or not tangents:
        scores, *gradients = run(training, operands)
        return _narrowed(task, scores), slope(scores, gradients, tangents).astype(task.dtype)

    # With a score at every step, the library needs the weights before it can sweep backwards.
    (scores,) = run(task, operands)
    (slopes,) = run(training, operands._replace(tangents=tuple(tangents)))
    # What is computed from an infinite score may send back NaN, which must go no further.
    return _narrowed(task, scores), jnp.where(jnp.isinf(scores), 0, slopes).astype(task.dtype)
