"""`probability` and `log_probability`, as a primitive of JAX.

On the CPU it compiles to a custom call. bindings/xla.c reads what is written here.
"""

from __future__ import annotations

import functools
import struct
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

from .._call import checks, host
from .._call.checks import Names
from .._call.clock import Period
from .._call.plan import Spec, plan_for, thresholds_of
from .._call.signals import Signals, Values
from .._probability import Distribution
from .._probability.call import Front, evaluate
from .._probability.native import Law, Program, program_of
from . import custom_call, framework, primitive
from .call import run

_STYLES = -2, -3
"""What the custom call takes for a probability, and for its logarithm."""


def probability(
    spec: Spec,
    signals: Signals,
    *,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
) -> jax.Array:
    """The exact probability (...) that each random trace satisfies the formula."""
    options = {"start": start, "lengths": lengths, "dt": dt, "times": times, "time_unit": time_unit}
    return _call(False, spec, signals, given, options)


def log_probability(
    spec: Spec,
    signals: Signals,
    *,
    start: int = 0,
    lengths: Values = None,
    given: Names = None,
    dt: Period = None,
    times: Values = None,
    time_unit: str | None = None,
) -> jax.Array:
    """The logarithm of `probability`, which stays accurate where that rounds to 0 or to 1."""
    options = {"start": start, "lengths": lengths, "dt": dt, "times": times, "time_unit": time_unit}
    return _call(True, spec, signals, given, options)


def _call(
    logarithm: bool, spec: Spec, signals: Signals, given: Names, options: dict[str, Any]
) -> jax.Array:
    for name in ("start", "dt"):
        if framework.is_traced(options[name]):
            raise TypeError(
                f"{name} cannot be traced: close over it, or name it in static_argnames"
            )
    plan = plan_for(spec, checks.given(given))
    front = _Jax(framework.current(), functools.partial(run, None, 0.0))
    thresholds = thresholds_of(spec, plan)
    result: jax.Array = evaluate(front, logarithm, plan, thresholds, signals, **options)
    return result


class _Task(NamedTuple):
    """A call's program and options. Its operands are the arrays, and the lengths if it has any."""

    code: str
    logarithm: bool
    double: bool
    trained: tuple[bool, ...]

    def __repr__(self) -> str:
        return f"Task(logarithm={self.logarithm}, trained={self.trained})"

    def of_trained(self, items: Sequence[Any]) -> list[Any]:
        return [each for each, wanted in zip(items, self.trained, strict=False) if wanted]


class _Jax(Front):
    def run(
        self, program: Program, arrays: list[Any], lengths: Any, logarithm: bool, double: bool
    ) -> Any:
        task = _Task(program.code, logarithm, double, (False,) * len(arrays))
        return _primitive.bind(*arrays, *[lengths] * (lengths is not None), task=task)[0]

    def detached(self, array: Any) -> Any:
        return jax.lax.stop_gradient(array)


def _placeholders(*operands: Any, task: _Task) -> list[jax.Array]:
    """Arrays like the results, also in how they are sharded and vary under `shard_map`."""
    traces = primitive.ones(operands, len(program_of(task.code).shape(operands)) - 1)
    gradients = [primitive.for_each(traces, each) for each in task.of_trained(operands)]
    return [traces.astype(np.float64 if task.double else np.float32), *gradients]


def _types(*types: Any, task: _Task) -> list[Any]:
    found = jax.make_jaxpr(functools.partial(_placeholders, task=task))(*types).out_avals
    return [each.update(weak_type=False) for each in found]


def _compute(*operands: Any, task: _Task) -> list[Any]:
    arrays, count = [*map(np.asarray, operands), None], len(task.trained)
    return program_of(task.code).run(arrays[:count], arrays[count], *task[1:], host.threads())  # type: ignore[arg-type]


def _evaluate(*operands: Any, task: _Task) -> Any:
    if any(isinstance(each, jax.Array) and len(each.devices()) > 1 for each in operands):
        with jax.disable_jit(False):
            return _compiled(*operands, task=task)
    return [jnp.asarray(each) for each in _compute(*operands, task=task)]


def _map(operands: Sequence[Any], mapped: Sequence[Any], *, task: _Task) -> Any:
    """The mapped axis becomes the first axis of the batch."""
    pairs = list(zip(operands, mapped, strict=True))
    size = next(x.shape[axis] for x, axis in pairs if axis is not None)
    moved = [
        jnp.broadcast_to(x, (size, *x.shape)) if axis is None else jnp.moveaxis(x, axis, 0)
        for x, axis in pairs
    ]
    results = _primitive.bind(*moved, task=task)
    return results, [0] * len(results)


def _differentiate(operands: Sequence[Any], moves: Sequence[Any], *, task: _Task) -> Any:
    """The result and its slope, which is linear in the tangents. JAX transposes it for `grad`."""
    if any(task.trained):
        raise NotImplementedError(
            "veriltl's probability has no second derivative: only its first derivative is verified"
        )
    pairs = zip(program_of(task.code).variables, moves, strict=False)
    trained = [each.law != Law.CERTAIN and not isinstance(move, ad.Zero) for each, move in pairs]
    task = task._replace(trained=tuple(trained))
    result, *gradients = _primitive.bind(*operands, task=task)
    return [result], [primitive.slope(result, gradients, task.of_trained(moves))]


def _by_callback(ctx: Any, *values: Any, task: _Task) -> Any:
    shapes = [jax.ShapeDtypeStruct(each.shape, each.dtype) for each in ctx.avals_out]
    call: Callable[..., Any] = functools.partial(
        jax.pure_callback, functools.partial(_compute, task=task), shapes
    )
    return mlir.lower_fun(call)(ctx, *values)


def _by_custom_call(ctx: Any, *values: Any, task: _Task) -> Any:
    program, has_lengths = program_of(task.code), len(values) > len(task.trained)
    head = custom_call.VERSION, _STYLES[task.logarithm], 0, 0, has_lengths, -1, 0, 0, 0.0, 0.0
    words = [*task.trained, *(word for x in program.variables for word in x[:2])]
    texts = [text for x in program.variables for flag in (False, True) for text in x.wording(flag)]
    parts = [
        struct.pack("=8q2d", *head),
        program.formula.to_bytes(),
        struct.pack(f"={len(words)}q", *words),
        "".join([text.replace("\0", "") + "\0" for text in texts]).encode(errors="replace"),
    ]
    return custom_call.emit(ctx, values, b"".join(parts))


jax.tree_util.register_pytree_node(
    Distribution,
    lambda each: ([each.weights], each.form),
    lambda form, weights: Distribution(*weights, *form),
)
_primitive = Primitive("veriltl_probability")
_primitive.multiple_results = True
_compiled = jax.jit(_primitive.bind, static_argnames="task")
_primitive.def_abstract_eval(_types)
_primitive.def_impl(_evaluate)
batching.primitive_batchers[_primitive] = _map
ad.primitive_jvps[_primitive] = _differentiate
mlir.register_lowering(_primitive, _by_callback)
if primitive.HAS_CUSTOM_CALL:
    mlir.register_lowering(_primitive, _by_custom_call, "cpu")
