"""The scores as functions that JAX can differentiate, by the library's gradient."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

import jax
import jax.numpy as jnp
from jax.custom_derivatives import SymbolicZero

from .._call import kernel
from .callback import Operands, Task, run


def score(task: Task, operands: Operands) -> jax.Array:
    """The scores of a task whose `trained` has a "0" for each array."""
    result: jax.Array = (_at_every_step if task.every_step else _at_start)(task, operands)
    return result


def _scores(task: Task, operands: Operands) -> jax.Array:
    return _narrowed(task, run(task, operands)[0])


def _narrowed(task: Task, scores: jax.Array) -> jax.Array:
    return scores if scores.dtype == task.dtype else kernel.narrow(jnp, scores, task.dtype)


def _training(task: Task, arrays_move: Sequence[bool], gamma_moves: bool) -> Task:
    """The task that also gives the gradients of the arrays that are being differentiated."""
    if gamma_moves:
        raise ValueError("gamma cannot be learnt: pass it through jax.lax.stop_gradient")
    marks = ["1" if moves else "0" for moves in arrays_move]
    return dataclasses.replace(task, trained="".join(marks))


def _trained_arrays(task: Task) -> list[int]:
    return [array for array, mark in enumerate(task.trained) if mark == "1"]


_first_order_only = jax.custom_jvp(run, nondiff_argnums=(0,))


@_first_order_only.defjvp
def _refuse(*_: Any) -> NoReturn:
    raise NotImplementedError(
        "veriltl's loss has no second derivative: only its first derivative is verified"
    )


_at_start = jax.custom_jvp(_scores, nondiff_argnums=(0,))


@partial(_at_start.defjvp, symbolic_zeros=True)
def _slope(task: Task, primals: tuple[Operands], tangents: tuple[Operands]) -> tuple[Any, Any]:
    """One call gives the scores and their gradients. JAX transposes the sum for `grad`."""
    (operands,), (moved,) = primals, tangents
    arrays_move = [not isinstance(each, SymbolicZero) for each in moved.arrays]
    task = _training(task, arrays_move, not isinstance(moved.gamma, SymbolicZero | None))
    scores, *gradients = _first_order_only(task, operands)
    slope = jnp.zeros_like(scores)
    for array, gradient in zip(_trained_arrays(task), gradients, strict=True):
        # Padding may hold NaN, and what is computed from an infinite score may send it back.
        product = gradient * jnp.where(gradient == 0, 0, moved.arrays[array])
        slope += product.sum(tuple(range(scores.ndim, product.ndim)))
    return _narrowed(task, scores), slope.astype(task.dtype)


# With a score at every step, the library needs the weights before it can sweep backwards.
_at_every_step = jax.custom_vjp(_scores, nondiff_argnums=(0,))


def _forward(task: Task, marked: Operands) -> tuple[jax.Array, Any]:
    operands = jax.custom_derivatives.custom_vjp_primal_tree_values(marked)
    gamma_moves = marked.gamma is not None and marked.gamma.perturbed
    task = _training(task, [array.perturbed for array in marked.arrays], gamma_moves)
    plain = dataclasses.replace(task, trained="")
    scores = _narrowed(task, _first_order_only(plain, operands)[0])
    # A dict's keys are part of its structure, so they reach the backward pass untraced.
    return scores, {task.trained: operands}


def _backward(task: Task, saved: dict[str, Operands], weights: Any) -> tuple[Operands]:
    ((trained, operands),) = saved.items()
    task = dataclasses.replace(task, trained=trained)
    pulled: list[Any] = [None] * len(operands.arrays)
    if not isinstance(weights, SymbolicZero):
        weights = weights.astype(jnp.promote_types(weights.dtype, jnp.float32))
        _, *gradients = _first_order_only(task, operands._replace(weights=weights))
        for array, gradient in zip(_trained_arrays(task), gradients, strict=True):
            shared = [k for k, size in enumerate(operands.arrays[array].shape) if size == 1]
            pulled[array] = gradient.sum(shared, keepdims=True)
    return (Operands(tuple(pulled)),)


_at_every_step.defvjp(_forward, _backward, symbolic_zeros=True)
