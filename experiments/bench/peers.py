"""veriltl against hand-written PyTorch and JAX, two libraries, and the limit."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import torch

import veriltl.jax
from experiments.bench import by_hand, libraries, limit
from experiments.bench.measure import Call, fastest, finishes, take_turns
from experiments.bench.workloads import (
    COMPOUND,
    DOUBLE_LOOP,
    DRIVING,
    GAMMA,
    RESPONSE,
    UNTIL,
    Loss,
    Signals,
    Workload,
    training_step,
    verified,
)

SIZES = ((100, 1), (100, 32), (1000, 256), (25, 50_000))
CELLS = [
    *((workload, *size) for workload in (COMPOUND, UNTIL, DOUBLE_LOOP) for size in SIZES),
    (DRIVING, 20, 24_576),
    (RESPONSE, 1000, 256),
]
PEERS = ("PyTorch", "compiled", "JAX", "STLCG++", "stljax")
CAP_SECONDS, CAP_MASK_BYTES = 2, 300e6


@dataclass(frozen=True)
class Cell:
    """Median seconds of each contender, forward and backward, or why it has none."""

    formula: str
    steps: int
    batch: int
    times: dict[str, float]
    excuses: dict[str, str]


def results(loss: Loss, signals: Signals) -> list[Any]:
    """The values, and then the gradient of their sum by each signal."""
    leaves = {name: signal.detach().requires_grad_() for name, signal in signals.items()}
    values = loss(leaves)
    return [values.detach(), *torch.autograd.grad(values.sum(), [*leaves.values()])]


def _check(found: list[Any], expected: list[Any] | None, tolerance: float = 1e-3) -> None:
    for theirs, ours in zip(found, expected or [], strict=False):
        np.testing.assert_allclose(theirs, ours, rtol=0, atol=tolerance)


def torch_step(loss: Loss, signals: Signals, expected: list[Any] | None) -> Call:
    """A training step, whose values and gradients have been checked if any are expected."""
    _check(results(loss, signals), expected)
    return training_step(loss, signals)


def jax_step(loss: Callable[[Any], Any], signals: Signals, expected: list[Any] | None) -> Call:
    """The same under `jax.jit`."""
    arrays = {name: jnp.array(signal.numpy()) for name, signal in signals.items()}

    def total(arrays: Any) -> Any:
        values = loss(arrays)
        return values.sum(), values

    step = jax.jit(jax.grad(total, has_aux=True))
    gradients, values = jax.block_until_ready(step(arrays))
    _check([values, *(gradients[name] for name in signals)], expected)
    return lambda: jax.block_until_ready(step(arrays))


def _library_steps(
    workload: Workload, signals: Signals, peers: list[str]
) -> Iterator[tuple[str, Call | str]]:
    name, columns, formula = workload.name, [*signals], libraries.meaning(workload)
    expected = None
    if formula is not None:
        expected = results(verified(formula, semantics="robustness"), signals)
    batch, steps = signals[columns[0]].shape
    masks_fit = libraries.mask_bytes(name, steps, batch) <= CAP_MASK_BYTES
    if "STLCG++" in peers:
        calls = []
        for recurrent in (False, True) if masks_fit else (True,):
            loss = libraries.in_stlcgpp(name, columns, recurrent)
            if finishes(partial(torch_step, loss, signals, expected), CAP_SECONDS):
                calls.append(training_step(loss, signals))
        yield "STLCG++", fastest(calls) if calls else f"over {CAP_SECONDS} s"
    if "stljax" in peers:
        loss = libraries.in_stljax(name, columns)
        # Only its values are checked: some of its gradients of Double loop are NaN.
        expected = expected and expected[:1]
        yield "stljax", jax_step(loss, signals, expected) if masks_fit else "too large"


def measure_cell(workload: Workload, steps: int, batch: int, rounds: int, peers: list[str]) -> Cell:
    """Time the fastest form of each contender in turns, having checked them all."""
    name, signals, ours = workload.name, workload.signals(steps, batch), verified(workload.formula)
    expected = results(ours, signals)
    doubles = {key: signal[:64].double() for key, signal in signals.items()}
    for loss in by_hand.in_torch(name):
        _check(results(loss, doubles), results(ours, doubles), 1e-7)

    in_jax = partial(veriltl.jax.loss, workload.formula, gamma=GAMMA)
    calls = {
        "veriltl": training_step(ours, signals),
        "veriltl.jax": jax_step(in_jax, signals, expected),
        "limit": training_step(limit.loss, signals),
    }
    if "PyTorch" in peers:
        losses = by_hand.in_torch(name)
        calls["PyTorch"] = fastest(torch_step(loss, signals, expected) for loss in losses)
    if "compiled" in peers:
        torch.compiler.reset()
        losses = [
            torch.compile(loss, dynamic=False, fullgraph=True)
            for loss in by_hand.in_torch(name, compiled=True)
        ]
        calls["compiled"] = fastest(torch_step(loss, signals, expected) for loss in losses)
    if "JAX" in peers:
        calls["JAX"] = fastest(jax_step(loss, signals, expected) for loss in by_hand.in_jax(name))
    excuses = dict.fromkeys(PEERS, "not run")
    for peer, step in _library_steps(workload, signals, peers):
        if isinstance(step, str):
            excuses[peer] = step
        else:
            calls[peer] = step
    return Cell(name, steps, batch, take_turns(calls, rounds), excuses)
