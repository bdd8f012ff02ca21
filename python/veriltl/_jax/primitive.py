"""One call of the library as a primitive of JAX, with its rule for each transformation."""

from __future__ import annotations

import dataclasses
import functools
import importlib
import inspect
import math
from collections.abc import Callable, Sequence
from typing import Any

import jax
import jax.numpy as jnp
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

from . import callback, custom_call
from .task import Operands, Task

_primitive = Primitive("veriltl")
_primitive.multiple_results = True


def run(task: Task, operands: Operands) -> list[jax.Array]:
    """The verdicts or scores and each trace's gradients, or with tangents just the slopes.

    Outside `jit`, the library's errors and warnings reach the caller as they are.
    """
    batch = task.batch(operands)

    def spread(array: Any) -> Any:
        whole = array.shape[: len(batch)] == batch
        return array if whole else jnp.broadcast_to(array, batch + array.shape[len(batch) :])

    arrays, lengths, times, gamma, weights, tangents = operands
    lengths, weights = jax.tree.map(spread, (lengths, weights))
    if tangents is not None:
        # The transpose of this sums over the traces, and the devices, that share an array.
        traces = ones(jax.tree.leaves(operands), len(batch))
        tangents = tuple(for_each(traces, each) for each in tangents)
    if times is not None and any(size != 1 for size in times.shape[: len(batch)]):
        times = spread(times)
    leaves, structure = jax.tree.flatten(Operands(arrays, lengths, times, gamma, weights, tangents))
    results: list[jax.Array] = _primitive.bind(*leaves, task=task, structure=structure)
    return results


def ones(arrays: Sequence[Any], axes: int) -> jax.Array:
    """True over the first `axes` of the arrays, sharded and varying as their product would be."""
    found = [jnp.ones_like(each.sum(tuple(range(axes, each.ndim))), bool) for each in arrays]
    return functools.reduce(jnp.logical_and, found)


def for_each(traces: jax.Array, array: Any) -> jax.Array:
    """The array, spread over the batch that `ones` gave."""
    product: jax.Array = array * jnp.expand_dims(traces, range(traces.ndim, array.ndim))
    return product


def slope(scores: jax.Array, gradients: Sequence[jax.Array], tangents: Sequence[Any]) -> jax.Array:
    """For each trace, the product of its gradients with the tangents. `scores` gives the type."""
    total = jnp.zeros_like(scores)
    for gradient, tangent in zip(gradients, tangents, strict=True):
        # Padding may hold NaN, and what is computed from an infinite score may send it back.
        product = gradient * jnp.where(gradient == 0, 0, tangent)
        total += product.sum(tuple(range(scores.ndim, product.ndim))).astype(total.dtype)
    return total


def _slopes(*leaves: Any, task: Task, structure: Any) -> list[jax.Array]:
    """The library differentiates backwards only, so each score takes a sweep of its own."""
    operands = jax.tree.unflatten(structure, leaves)
    (like,) = _placeholders(*leaves, task=task, structure=structure)
    rank = task.rank(operands.arrays)
    places = jnp.arange(math.prod(like.shape[rank:]))

    def at(place: jax.Array) -> jax.Array:
        weights = jnp.ones_like(like) * (places == place).reshape(like.shape[rank:])
        scores, *gradients = run(task, operands._replace(weights=weights, tangents=None))
        return slope(scores.sum(tuple(range(rank, like.ndim))), gradients, operands.tangents)

    return [jnp.moveaxis(jax.lax.map(at, places), 0, -1).reshape(like.shape)]


def _placeholders(*leaves: Any, task: Task, structure: Any) -> list[jax.Array]:
    """Arrays like the results, also in how they are sharded and vary under `shard_map`."""
    operands = jax.tree.unflatten(structure, leaves)
    rank = task.rank(operands.arrays)
    traces = ones(leaves, rank)
    scores = for_each(traces, ones(operands.arrays, rank + 1)) if task.every_step else traces
    if task.rules:
        rules = jnp.ones((task.rules, *[1] * task.every_step), bool)
        scores = jnp.expand_dims(scores, rank) & rules
    if task.style is None:
        return [scores]
    trained = task.of_trained(operands.arrays) if operands.tangents is None else []
    return [scores.astype(task.wide), *[for_each(traces, each) for each in trained]]


def _types(*types: Any, **options: Any) -> list[Any]:
    found = jax.make_jaxpr(functools.partial(_placeholders, **options))(*types).out_avals
    return [each.update(weak_type=False) for each in found]


def _evaluate(*leaves: Any, task: Task, structure: Any) -> Any:
    operands = jax.tree.unflatten(structure, leaves)
    if operands.tangents is not None:
        return _slopes(*leaves, task=task, structure=structure)
    if any(isinstance(each, jax.Array) and len(each.devices()) > 1 for each in leaves):
        with jax.disable_jit(False):
            return _compiled(task, operands)
    return [jnp.asarray(each) for each in callback.compute(task, operands)]


_compiled = jax.jit(run, static_argnums=0)


def _map(leaves: Sequence[Any], mapped: Sequence[Any], *, task: Task, structure: Any) -> Any:
    """The mapped axis becomes the first axis of the batch."""
    pairs = zip(leaves, mapped, strict=True)
    moved = [x[None] if axis is None else jnp.moveaxis(x, axis, 0) for x, axis in pairs]
    operands = jax.tree.unflatten(structure, moved)
    if operands.gamma is not None and operands.gamma.size != 1:
        raise ValueError("gamma is one number for a whole call, so vmap cannot map over it")
    results = run(task, operands)
    return results, [0] * len(results)


def _transpose(cotangents: Sequence[Any], *leaves: Any, task: Task, structure: Any) -> list[Any]:
    """The slopes are linear in the tangents, which are the last leaves."""
    (weights,), operands = cotangents, jax.tree.unflatten(structure, leaves)
    if isinstance(weights, ad.Zero):
        return [None] * len(leaves)
    _, *gradients = run(task, operands._replace(weights=weights, tangents=None))
    pairs = zip(gradients, operands.tangents, strict=True)
    pulled = [each if ad.is_undefined_primal(tangent) else None for each, tangent in pairs]
    return [None] * (len(leaves) - len(pulled)) + pulled


def _differentiate(leaves: Any, moves: Any, *, task: Task, structure: Any) -> tuple[Any, Any]:
    """The scores and their slope, which is linear in the tangents. JAX transposes it for `grad`."""
    if "1" in task.trained:
        raise NotImplementedError(
            "veriltl's loss has no second derivative: only its first derivative is verified"
        )
    operands, moved = jax.tree.unflatten(structure, leaves), jax.tree.unflatten(structure, moves)
    if not isinstance(moved.gamma, ad.Zero | None):
        raise ValueError("gamma cannot be learnt: pass it through jax.lax.stop_gradient")
    marks = ["0" if isinstance(each, ad.Zero) else "1" for each in moved.arrays]
    training = dataclasses.replace(task, trained="".join(marks))
    tangents = training.of_trained(moved.arrays)
    if not (task.every_step or task.rules) or not tangents:
        scores, *gradients = run(training, operands)
        return [scores], [slope(scores, gradients, tangents)]
    # With several scores a trace, the library needs the weights before it can sweep backwards.
    (scores,) = run(task, operands)
    (slopes,) = run(training, operands._replace(tangents=tuple(tangents)))
    # What is computed from an infinite score may send back NaN, which must go no further.
    return [scores], [jnp.where(jnp.isinf(scores), 0, slopes)]


def lower_with(rule: Callable[..., Any], platform: str | None) -> None:
    """Compile calls for a platform, or for all others, by a rule that need not know of tangents."""

    def lower(ctx: Any, *values: Any, task: Task, structure: Any) -> Any:
        plain = jax.tree.unflatten(structure, values).tangents is None
        chosen = rule if plain else mlir.lower_fun(_slopes)
        return chosen(ctx, *values, task=task, structure=structure)

    # Each callback needs a channel of its own on a TPU.
    caches = "cacheable" in inspect.signature(mlir.register_lowering).parameters
    mlir.register_lowering(_primitive, lower, platform, **({"cacheable": False} if caches else {}))


_primitive.def_abstract_eval(_types)
_primitive.def_impl(_evaluate)
batching.primitive_batchers[_primitive] = _map
ad.primitive_transposes[_primitive] = _transpose
ad.primitive_jvps[_primitive] = _differentiate
lower_with(callback.lower, None)
lower_with(callback.lower_for_tpu, "tpu")
HAS_CUSTOM_CALL = custom_call.register()
if HAS_CUSTOM_CALL:
    lower_with(custom_call.lower, "cpu")
if not hasattr(jax, "shard_map"):
    _older = importlib.import_module("jax.experimental.shard_map")
    _older.register_standard_check(_primitive)
    _older.register_standard_rewrite(_primitive)
