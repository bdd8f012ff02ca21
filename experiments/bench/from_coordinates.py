"""veriltl against hand-written array code, from raw coordinates to their gradient."""

import itertools
from functools import partial

import jax.numpy as jnp
import torch

import veriltl as tl
import veriltl.jax
from experiments.bench import coordinates, coordinates_by_hand
from experiments.bench.coordinates import Task
from experiments.bench.measure import Call, fastest, first_call, take_turns
from experiments.bench.peers import jax_step, results, torch_step
from experiments.bench.workloads import training_step

SPELLINGS = ("columns", "subscripts")
FLEETS, FLEET_STEPS, FLEET_BATCH = (24, 128), 80, 32


def measure_cell(task: Task, steps: int, batch: int, rounds: int) -> dict[str, float]:
    """Median seconds of the fastest form of each contender, having checked them all."""
    signals, ours = task.signals(steps, batch), task.spellings(tl.robustness, torch.from_numpy)
    expected = results(ours["columns"], signals)
    calls = {name: torch_step(loss, signals, expected) for name, loss in ours.items()}
    for name, loss in task.spellings(veriltl.jax.robustness, jnp.asarray).items():
        calls[f"veriltl.jax, {name}"] = jax_step(loss, signals, expected)
    in_torch, in_jax = coordinates_by_hand.in_torch(task), coordinates_by_hand.in_jax(task)
    calls["PyTorch"] = fastest(torch_step(loss, signals, expected) for loss in in_torch)
    calls["JAX"] = fastest(jax_step(loss, signals, expected) for loss in in_jax)
    return take_turns(calls, rounds)


def _fleet(agents: int, spelling: str) -> Call:
    task = coordinates.swarm(agents)
    loss = task.spellings(tl.robustness, torch.from_numpy)[spelling]
    return training_step(loss, task.signals(FLEET_STEPS, FLEET_BATCH))


def fleets(rounds: int) -> dict[tuple[int, str], tuple[float, float, int]]:
    """For Swarm in each size and spelling: the first call, a later call, and the peak bytes."""
    keys = list(itertools.product(FLEETS, SPELLINGS))
    firsts = {key: first_call(partial(_fleet, 2, key[1]), partial(_fleet, *key)) for key in keys}
    later = take_turns({str(key): _fleet(*key) for key in keys}, rounds)
    return {key: (firsts[key].seconds, later[str(key)], firsts[key].memory) for key in keys}
