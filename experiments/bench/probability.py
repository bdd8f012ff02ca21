"""The logarithm of a formula's probability, against loops over an automaton that is ready made.

The peers get the table of `tl.automaton` less the states that can never accept. If there are such,
they rescale at each step, or long traces would underflow. The fastest of three forms counts.
"""

import statistics
from collections.abc import Callable, Iterator
from functools import reduce
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import numpy.typing as npt
import torch

import veriltl as tl
import veriltl.jax
from experiments.bench.measure import fastest, on_cores, take_turns
from experiments.bench.peers import jax_step, results, torch_step

STAGES = reduce(lambda rest, k: f"F(d == {k} & X {rest})", range(10, -1, -1), "F(d == 11)")
FORMULAS = {
    "G(d == 0 -> X (d == 1 U d == 2)) & F(d == 0)": 3,
    STAGES: 12,
    "G(d == 0 -> F[0,98] d == 1)": 3,
}
SIZES = ((16, 30), (256, 100), (16, 1000))
MATRIX_NUMBERS = 20_000_000
"""Past this many numbers in all, a matrix for each trace and step is never the fastest form."""


class Table(NamedTuple):
    """The transitions between states that can still accept. The start is the first."""

    sources: npt.NDArray[np.int64]
    labels: npt.NDArray[np.int64]
    targets: npt.NDArray[np.int64]
    dense: npt.NDArray[np.float32]
    accepting: npt.NDArray[np.float32]
    leaks: bool


def table_of(machine: tl.Automaton) -> Table:
    """`dense` is (states, labels, states)."""
    alive = machine.allowed(np.arange(machine.states)).any(-1) | machine.accepting
    after, numbers = machine.transitions[alive], np.cumsum(alive) - 1
    sources, labels = np.nonzero(alive[after])
    targets = numbers[after[sources, labels]]
    dense = np.zeros((*after.shape, len(after)), np.float32)
    dense[sources, labels, targets] = 1
    accepting = machine.accepting[alive].astype(np.float32)
    return Table(sources, labels, targets, dense, accepting, not alive.all())


def _forms(table: Table, array: Any, xp: Any, scatter: Any, cells: int) -> Iterator[Any]:
    """How to prepare the steps from probabilities (time, batch, labels), and to take one."""
    sources, labels, targets, dense = map(array, table[:4])
    states = len(dense)
    flat = dense.reshape(-1, states)
    yield lambda p: p, lambda mass, p: (mass[:, :, None] * p[:, None]).reshape(len(p), -1) @ flat
    yield lambda p: p, lambda mass, p: scatter(mass, targets, mass[:, sources] * p[:, labels])
    if cells * states**2 <= MATRIX_NUMBERS:
        yield (
            lambda p: xp.einsum("tbk,ikj->tbij", p, dense),
            lambda mass, moves: (mass[:, :, None] * moves).sum(1),
        )


def in_torch(table: Table, cells: int) -> Iterator[Callable[[Any], Any]]:
    """Each form as a loop in Python."""
    accepting = torch.from_numpy(table.accepting)

    def scatter(mass: Any, targets: Any, flows: Any) -> Any:
        return torch.zeros_like(mass).index_add_(1, targets, flows)

    for prepare, move in _forms(table, torch.from_numpy, torch, scatter, cells):

        def loss(signals: Any, prepare: Any = prepare, move: Any = move) -> Any:
            mass, totals = torch.zeros(len(signals["d"]), len(accepting)), []
            mass[:, 0] = 1
            for step in prepare(signals["d"].softmax(-1).transpose(0, 1)).unbind():
                mass = move(mass, step)
                if table.leaks:
                    totals.append(mass.sum(1, keepdim=True))
                    mass = mass / totals[-1]
            return torch.cat([*totals, (mass @ accepting)[:, None]], 1).log().sum(1)

        yield loss


def in_jax(table: Table, cells: int) -> Iterator[Callable[[Any], Any]]:
    """Each form under `jax.lax.scan`."""

    def scatter(mass: Any, targets: Any, flows: Any) -> Any:
        return jnp.zeros_like(mass).at[:, targets].add(flows)

    for prepare, move in _forms(table, jnp.asarray, jnp, scatter, cells):

        def loss(signals: Any, prepare: Any = prepare, move: Any = move) -> Any:
            def advance(mass: Any, step: Any) -> Any:
                mass = move(mass, step)
                total = mass.sum(1, keepdims=True)
                return (mass / total, total[:, 0]) if table.leaks else (mass, None)

            start = jnp.zeros((len(signals["d"]), len(table.accepting))).at[:, 0].set(1)
            steps = prepare(jax.nn.softmax(signals["d"]).transpose(1, 0, 2))
            mass, totals = jax.lax.scan(advance, start, steps)
            return jnp.log(mass @ table.accepting) + (jnp.log(totals).sum(0) if table.leaks else 0)

        yield loss


def measure_cell(text: str, batch: int, steps: int, rounds: int) -> dict[str, float]:
    """Median seconds of each contender, whose values and gradients have been checked."""
    labels = FORMULAS[text]
    table = table_of(tl.automaton(text, labels={"d": labels}))
    signals = {"d": torch.randn(batch, steps, labels, generator=torch.Generator().manual_seed(0))}

    def ours(front: Any) -> Callable[[Any], Any]:
        return lambda x: front.log_probability(text, {"d": tl.categorical(logits=x["d"])})

    expected = results(ours(tl), signals)
    calls = {
        "veriltl": torch_step(ours(tl), signals, expected),
        "veriltl.jax": jax_step(ours(veriltl.jax), signals, expected),
        "PyTorch": fastest(
            torch_step(f, signals, expected) for f in in_torch(table, batch * steps)
        ),
        "JAX": fastest(jax_step(f, signals, expected) for f in in_jax(table, batch * steps)),
    }
    return take_turns(calls, rounds)


def table(rounds: int) -> tuple[list[str], list[list[str]]]:
    """The heading and the rows, with each peer's time as a multiple of veriltl's."""
    rows, ratios = [], []
    with on_cores(1):
        for text, labels in FORMULAS.items():
            states = tl.automaton(text, labels={"d": labels}).states
            for batch, steps in SIZES:
                times = measure_cell(text, batch, steps, rounds)
                ours, jitted = times["veriltl"], times["veriltl.jax"]
                ratios.append((times["PyTorch"] / ours, times["JAX"] / ours, times["JAX"] / jitted))
                spans = (f"{1e3 * seconds:,.2f} ms" for seconds in (ours, jitted))
                multiples = (f"{ratio:.2f}" for ratio in ratios[-1])
                rows.append([str(states), f"{steps:,}, {batch}", *spans, *multiples])
    means = (f"{statistics.geometric_mean(column):.2f}" for column in zip(*ratios, strict=True))
    heading = ["states", "steps, batch", "veriltl", "veriltl.jax", "PyTorch", "JAX"]
    return [*heading, "JAX, against veriltl.jax"], [*rows, ["geometric mean", "", "", "", *means]]
