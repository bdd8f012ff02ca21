"""The requirements on coordinates in plain array code, with all objects of a kind in one array.

Margins are in units of gamma, and are negated, so that a conjunction is one logsumexp. Which way of
writing a distance or the pairs is fastest depends on the size, so there are several of each.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import product, starmap

import jax.numpy as jnp
import numpy as np
import torch

from experiments.bench.by_hand import JAX, TORCH_WAYS, Array, Signals, Tools
from experiments.bench.coordinates import GAMMA, Task

Loss = Callable[[Signals], Array]


@dataclass(frozen=True)
class Way:
    """A framework's functions, the length of a vector, and how to take the last axis apart."""

    tools: Tools
    length: Callable[[Array, Array], Array]
    split: Callable[[Array], Array]


def _all(tools: Tools, parts: list[Array]) -> Array:
    return -GAMMA * tools.logsumexp(tools.xp.stack(parts, -1))


def _whole(tools: Tools, z: Array) -> Array:
    return tools.logsumexp(z.reshape(len(z), -1))


def _reach(way: Way, signals: Signals) -> Array:
    tools = way.tools
    x, y = way.split(signals["path"])
    avoid = tools.logsumexp((0.1 - way.length(x - 0.4, y - 0.4)) / GAMMA)
    reach = -tools.logsumexp((0.02 - way.length(x - 0.7, y - 0.5)) / GAMMA)
    return _all(tools, [avoid, reach, tools.logsumexp((y - 0.8) / GAMMA)])


def _speed(way: Way, signals: Signals) -> Array:
    tools = way.tools
    a, b, c, d = way.split(signals["path"])
    first = tools.logsumexp((0.5 * a + b**2 / 8 - c + 0.1) / GAMMA)
    return _all(tools, [first, tools.logsumexp((abs(d - 0.5) - 0.4) / GAMMA)])


def _forest(trees: Array, way: Way, signals: Signals) -> Array:
    tools = way.tools
    x, y = way.split(signals["path"])
    gaps = way.length(x[:, None] - trees[:, :1], y[:, None] - trees[:, 1:])
    reach = -tools.logsumexp((0.02 - way.length(x - 0.9, y - 0.9)) / GAMMA)
    return _all(tools, [_whole(tools, (0.05 - gaps) / GAMMA), reach])


def _swarm(goals: Array, pairs: Array, by_product: bool, way: Way, signals: Signals) -> Array:
    """The pairs' differences are gathered, or are a product with a matrix of 1, -1 and 0."""
    path = signals["path"]
    tools = way.tools
    x, y = way.split(path.reshape(*path.shape[:2], -1, 2).swapaxes(1, 2))
    dx, dy = (pairs @ z if by_product else z[:, pairs[0]] - z[:, pairs[1]] for z in (x, y))
    apart = _whole(tools, (0.05 - way.length(dx, dy)) / GAMMA)
    misses = -tools.logsumexp((0.02 - way.length(x - goals[:, :1], y - goals[:, 1:])) / GAMMA)
    return _all(tools, [apart, tools.logsumexp(misses)])


def _forms(task: Task, convert: Callable[[Array], Array]) -> list[Callable[..., Array]]:
    if task.name == "Forest":
        return [partial(_forest, convert(task.points["tree"]))]
    if task.name != "Swarm":
        return [{"Reach": _reach, "Speed": _speed}[task.name]]
    goals = task.points["goal"]
    first, second = pairs = np.stack(np.triu_indices(len(goals), 1))
    unit = np.eye(len(goals), dtype=np.float32)
    return [
        partial(_swarm, convert(goals), convert(pairs), False),
        partial(_swarm, convert(goals), convert(unit[first] - unit[second]), True),
    ]


def in_torch(task: Task) -> list[Loss]:
    """The ways to write a task."""
    lengths = torch.hypot, lambda dx, dy: (dx * dx + dy * dy).sqrt()
    splits = lambda z: z.unbind(-1), lambda z: z.movedim(-1, 0).contiguous().unbind()
    ways = list(starmap(Way, product(TORCH_WAYS, lengths, splits)))
    return [partial(form, way) for form in _forms(task, torch.from_numpy) for way in ways]


def in_jax(task: Task) -> list[Loss]:
    """The ways to write a task. JAX's hypot is several times slower than a root, so none has it."""
    splits = lambda z: [z[..., k] for k in range(z.shape[-1])], lambda z: jnp.moveaxis(z, -1, 0)
    ways = [Way(JAX, lambda dx, dy: jnp.sqrt(dx * dx + dy * dy), split) for split in splits]
    return [partial(form, way) for form in _forms(task, jnp.asarray) for way in ways]
