"""The same losses in plain array code, each written for its one formula and as fast as we can.

All work in units of gamma. There, the smooth maximum of hinges softplus(z) is ln(sum(1 + exp z)),
so an Always needs no softplus at all. The trainable loss past the end is too large to matter.
Which way of writing a sum or a scan is fastest depends on the size, so there are several of each.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any

import jax
import jax.numpy as jnp
import torch

from experiments.bench.workloads import GAMMA, GAPS

Array = Any
Signals = dict[str, Array]
Function = Callable[[Array], Array]
FAR = 1e30


@dataclass(frozen=True)
class Tools:
    """One framework's functions. Sums and scans run over the last axis, and scans from its end."""

    xp: Any
    softplus: Function
    constant: Function
    logsumexp: Function
    log_tail_sums: Function


def _clamped(z: Array) -> Array:
    """logsumexp that never underflows, for an exp that underflows is many times slower."""
    top = z.detach().amax(-1, keepdim=True)
    return (z - top).clamp_min(-60).exp().sum(-1).log() + top.squeeze(-1)


def _by_softmax(z: Array) -> Array:
    """logsumexp through the fused kernel of log_softmax."""
    return z[..., 0] - z.log_softmax(-1)[..., 0]


def _scanned(z: Array) -> Array:
    def step(later: Array, here: Array) -> tuple[Array, Array]:
        total = jnp.logaddexp(later, here)
        return total, total

    return jax.lax.scan(step, jnp.full_like(z[:, 0], -FAR), z.T, reverse=True)[1].T


TORCH = Tools(
    torch,
    torch.nn.functional.softplus,
    torch.detach,
    lambda z: z.logsumexp(-1),
    lambda z: z.flip(-1).logcumsumexp(-1).flip(-1),
)
TORCH_WAYS = TORCH, replace(TORCH, logsumexp=_clamped), replace(TORCH, logsumexp=_by_softmax)
JAX = Tools(
    jnp,
    jax.nn.softplus,
    jax.lax.stop_gradient,
    partial(jax.nn.logsumexp, axis=-1),
    lambda z: jax.lax.associative_scan(jnp.logaddexp, z, reverse=True, axis=1),
)


def _total(tools: Tools, parts: list[Array], ones: int) -> Array:
    constant = tools.xp.full_like(parts[0], math.log(ones))
    return GAMMA * tools.logsumexp(tools.xp.stack([*parts, constant], -1))


def _shifted(tools: Tools, row: Array, steps: int, beyond: float) -> Array:
    filler = tools.xp.full_like(row[:, :steps], beyond)
    return tools.xp.concatenate([row[:, steps:], filler], -1)


def _compound(tools: Tools, signals: Signals) -> Array:
    a, b, y = signals["a"], signals["b"], signals["y"]
    reach = -tools.logsumexp(-tools.softplus(b / GAMMA))
    parts = [tools.logsumexp((0.1 - a) / GAMMA), tools.logsumexp((y - 0.8) / GAMMA), reach]
    return _total(tools, parts, 2 * y.shape[-1] + 2)


def _double_loop(tools: Tools, signals: Signals) -> Array:
    *outer, row = (tools.softplus(signals[name] / GAMMA) for name in "abcd")
    for here in reversed(outer):
        row = tools.xp.logaddexp(here, _shifted(tools, -tools.log_tail_sums(-row), 1, 0))
    return -GAMMA * tools.logsumexp(-row)


def _double_loop_in_one_scan(signals: Signals) -> Array:
    def step(later: list[Array], margins: list[Array]) -> tuple[list[Array], None]:
        *outer, last = (jax.nn.softplus(margin / GAMMA) for margin in margins)
        # Weak next is true past the end, where Eventually is false.
        nexts = [jnp.where(rest < FAR / 2, rest, 0) for rest in later[1:]]
        heres = [*map(jnp.logaddexp, outer, nexts), last]
        return [-jnp.logaddexp(-a, -b) for a, b in zip(heres, later, strict=True)], None

    rows = [signals[name].T for name in "abcd"]
    return (
        GAMMA * jax.lax.scan(step, [jnp.full_like(rows[0][0], FAR)] * 4, rows, reverse=True)[0][0]
    )


def _until_hinges(tools: Tools, signals: Signals) -> tuple[Array, Array]:
    return tools.softplus((signals["y"] - 0.4) / GAMMA), tools.softplus(
        (0.6 - signals["x"]) / GAMMA
    )


def _until(tools: Tools, signals: Signals) -> Array:
    """One step of until maps exp(loss) by a Moebius map, so a tree of 2 x 2 products does all."""
    xp, (p, q) = tools.xp, _until_hinges(tools, signals)
    maps = xp.stack([xp.zeros_like(p), p, -q, tools.softplus(p - q)]).reshape(2, 2, *p.shape)
    while (steps := maps.shape[-1]) > 1:
        first, second = maps[..., : steps - 1 : 2], maps[..., 1::2]
        pairs = xp.logaddexp(first[:, :1] + second[:1], first[:, 1:] + second[1:])
        pairs = pairs - tools.constant(pairs[1, 1])
        maps = xp.concatenate([pairs, maps[..., -1:]], -1) if steps % 2 else pairs
    fraction = xp.logaddexp(maps[:, 0, :, 0], maps[:, 1, :, 0])
    return GAMMA * (fraction[0] - fraction[1])


def _until_in_one_scan(signals: Signals) -> Array:
    def step(later: Array, hinges: tuple[Array, Array]) -> tuple[Array, None]:
        return -jnp.logaddexp(-hinges[1], -jnp.logaddexp(hinges[0], later)), None

    p, q = _until_hinges(JAX, signals)
    return GAMMA * jax.lax.scan(step, jnp.zeros_like(p[:, 0]), (p.T, q.T), reverse=True)[0]


def _driving(tools: Tools, signals: Signals) -> Array:
    xp, v = tools.xp, signals["v"]
    steps = v.shape[-1]
    parts = [tools.logsumexp((0.1 - signals[gap]) / GAMMA) for gap in GAPS]
    both = xp.logaddexp((signals["lane"] - 0.5) / GAMMA, (signals["heading"] - 0.6) / GAMMA)
    head = xp.concatenate([both[:, :10], tools.logsumexp(both[:, 10:])[:, None]], -1)
    ones = xp.asarray([math.log(2 * (steps - t) + 1) for t in range(11)], dtype=v.dtype)
    settle = -tools.logsumexp(-xp.logaddexp(tools.log_tail_sums(head), ones))
    return _total(tools, [*parts, tools.logsumexp((v - 0.9) / GAMMA), settle], 9 * steps + 2)


def _response(tools: Tools, signals: Signals) -> Array:
    """The window's 21 steps are blocks of 16, 4 and 1, which are found by doubling."""
    xp, blocks = tools.xp, {1: -tools.softplus((0.8 - signals["q"]) / GAMMA)}
    for size in (1, 2, 4, 8):
        blocks[2 * size] = xp.logaddexp(blocks[size], _shifted(tools, blocks[size], size, -FAR))
    rest = [_shifted(tools, blocks[4], 16, -FAR), _shifted(tools, blocks[1], 20, -FAR)]
    idle = -tools.softplus((signals["p"] - 0.8) / GAMMA)
    return _total(tools, [tools.logsumexp(-reduce(xp.logaddexp, [idle, blocks[16], *rest]))], 1)


_LOSSES = {
    "Compound": _compound,
    "Until": _until,
    "Double loop": _double_loop,
    "Driving": _driving,
    "Response": _response,
}


def in_torch(name: str, compiled: bool = False) -> list[Callable[[Signals], Array]]:
    """The ways to write a workload. A compiler would take log_softmax apart, so it has none."""
    count = 1 if name == "Until" else 2 if compiled else 3
    return [partial(_LOSSES[name], tools) for tools in TORCH_WAYS[:count]]


def in_jax(name: str) -> list[Callable[[Signals], Array]]:
    """The ways to write a workload."""
    scanning = partial(_LOSSES[name], replace(JAX, log_tail_sums=_scanned))
    others: dict[str, list[Callable[[Signals], Array]]] = {
        "Until": [_until_in_one_scan],
        "Double loop": [scanning, _double_loop_in_one_scan],
        "Driving": [scanning],
    }
    return [partial(_LOSSES[name], JAX), *others.get(name, [])]
