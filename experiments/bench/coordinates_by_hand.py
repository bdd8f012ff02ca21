"""The requirements on coordinates in plain array code, with all objects of a kind in one array.

Margins are in units of gamma, and are negated, so that a conjunction is one logsumexp. Which way of
writing a distance or the pairs is fastest depends on the size, so there are several of each.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
import torch

from experiments.bench.by_hand import JAX, TORCH_WAYS, Array, Signals, Tools
from experiments.bench.coordinates import GAMMA, Points, Task

Distance = Callable[[Tools, Array, Array], Array]
Loss = Callable[[Signals], Array]


def _root(tools: Tools, dx: Array, dy: Array) -> Array:
    return tools.xp.sqrt(dx * dx + dy * dy)


def _hypot(tools: Tools, dx: Array, dy: Array) -> Array:
    return tools.xp.hypot(dx, dy)


def _all(tools: Tools, parts: list[Array]) -> Array:
    return -GAMMA * tools.logsumexp(tools.xp.stack(parts, -1))


def _whole(tools: Tools, z: Array) -> Array:
    return tools.logsumexp(z.reshape(len(z), -1))


def _columns(tools: Tools, path: Array) -> Array:
    return path.unbind(-1) if tools.xp is torch else tools.xp.moveaxis(path, -1, 0)


def _reach(tools: Tools, distance: Distance, signals: Signals) -> Array:
    x, y = _columns(tools, signals["path"])
    avoid = tools.logsumexp((0.1 - distance(tools, x - 0.4, y - 0.4)) / GAMMA)
    reach = -tools.logsumexp((0.02 - distance(tools, x - 0.7, y - 0.5)) / GAMMA)
    return _all(tools, [avoid, reach, tools.logsumexp((y - 0.8) / GAMMA)])


def _speed(tools: Tools, signals: Signals) -> Array:
    a, b, c, d = _columns(tools, signals["path"])
    first = tools.logsumexp((0.5 * a + b**2 / 8 - c + 0.1) / GAMMA)
    return _all(tools, [first, tools.logsumexp((abs(d - 0.5) - 0.4) / GAMMA)])


def _forest(trees: Array, tools: Tools, distance: Distance, signals: Signals) -> Array:
    x, y = _columns(tools, signals["path"])
    gaps = distance(tools, x[:, None] - trees[:, :1], y[:, None] - trees[:, 1:])
    reach = -tools.logsumexp((0.02 - distance(tools, x - 0.9, y - 0.9)) / GAMMA)
    return _all(tools, [_whole(tools, (0.05 - gaps) / GAMMA), reach])


def _swarm(
    goals: Array, pairs: Array, by_product: bool, tools: Tools, distance: Distance, signals: Signals
) -> Array:
    """The pairs' differences are gathered, or are a product with a matrix of 1, -1 and 0."""
    path = signals["path"]
    x, y = _columns(tools, path.reshape(*path.shape[:2], -1, 2).swapaxes(1, 2))
    dx, dy = (pairs @ z if by_product else z[:, pairs[0]] - z[:, pairs[1]] for z in (x, y))
    apart = _whole(tools, (0.05 - distance(tools, dx, dy)) / GAMMA)
    misses = -tools.logsumexp((0.02 - distance(tools, x - goals[:, :1], y - goals[:, 1:])) / GAMMA)
    return _all(tools, [apart, tools.logsumexp(misses)])


def _ways(task: Task, tools: Tools, convert: Callable[[Points], Array]) -> list[Loss]:
    if task.name == "Speed":
        return [partial(_speed, tools)]
    forms: list[Callable[..., Array]] = [_reach]
    if task.name == "Forest":
        forms = [partial(_forest, convert(task.points["tree"]))]
    elif task.name == "Swarm":
        goals = task.points["goal"]
        first, second = pairs = np.stack(np.triu_indices(len(goals), 1))
        unit = np.eye(len(goals), dtype=np.float32)
        forms = [
            partial(_swarm, convert(goals), convert(pairs), False),
            partial(_swarm, convert(goals), convert(unit[first] - unit[second]), True),
        ]
    return [partial(form, tools, distance) for form in forms for distance in (_root, _hypot)]


def in_torch(task: Task) -> list[Loss]:
    """The ways to write a task."""
    return [way for tools in TORCH_WAYS for way in _ways(task, tools, torch.from_numpy)]


def in_jax(task: Task) -> list[Loss]:
    """The ways to write a task."""
    return _ways(task, JAX, JAX.xp.asarray)
