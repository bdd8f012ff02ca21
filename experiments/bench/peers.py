"""`tl.loss` against STLCG++, hand-written PyTorch and the limit."""

from collections.abc import Iterator
from dataclasses import dataclass

import torch

from experiments.bench import by_hand, limit
from experiments.bench.measure import Call, past_caps, take_turns
from experiments.bench.workloads import (
    WORKLOADS,
    Loss,
    Signals,
    Workload,
    paths,
    training_step,
    verified,
)

SIZES = ((100, 1), (100, 32), (1000, 256))
CAP_SECONDS, CAP_GIGABYTES = 20, 8


@dataclass(frozen=True)
class Cell:
    """Median seconds, forward and backward. `stlcg` is text where it did not run."""

    formula: str
    steps: int
    batch: int
    ours: float
    by_hand: float
    limit: float
    stlcg: float | str
    ours_on_path: float
    by_hand_on_path: float


def check_same(ours: Loss, theirs: Loss, signals: Signals) -> None:
    """Raise unless the values and gradients agree: closely in float64, roughly in float32."""
    for dtype, tolerance in ((torch.float64, 1e-7), (torch.float32, 1e-3)):
        cast = {name: signal.to(dtype) for name, signal in signals.items()}
        torch.testing.assert_close(
            (theirs(cast), training_step(theirs, cast)()),
            (ours(cast), training_step(ours, cast)()),
            rtol=0,
            atol=tolerance,
        )


def _from_path(workload: Workload, loss: Loss) -> Loss:
    return lambda path: loss(workload.measure(path))


def measure_cell(workload: Workload, steps: int, batch: int, rounds: int, stlcg: bool) -> Cell:
    """Time every contender in turns, having checked that the hand-written ones are right."""
    path = paths(steps, batch)
    signals = workload.measure(path)
    ours, ours_on_path = verified(workload.formula), verified(workload.on_path)
    calls: dict[str, Call] = {
        "ours": training_step(ours, signals),
        "ours on path": training_step(ours_on_path, path),
        "limit": limit.step(workload.atoms, signals),
    }
    variants = by_hand.VARIANTS[workload.name]
    for index, variant in enumerate(variants):
        check_same(ours, variant, signals)
        check_same(ours_on_path, _from_path(workload, variant), path)
        calls[f"hand {index}"] = training_step(variant, signals)
        calls[f"hand on path {index}"] = training_step(_from_path(workload, variant), path)

    absent: str | None = "not run"
    if stlcg:
        from experiments.bench.stlcg import loss

        peer = training_step(loss(workload.name), signals)
        if not (absent := past_caps(peer, CAP_SECONDS, CAP_GIGABYTES)):
            calls["stlcg"] = peer

    times = take_turns(calls, rounds)
    return Cell(
        workload.name,
        steps,
        batch,
        ours=times["ours"],
        by_hand=min(times[f"hand {index}"] for index in range(len(variants))),
        limit=times["limit"],
        stlcg=absent or times["stlcg"],
        ours_on_path=times["ours on path"],
        by_hand_on_path=min(times[f"hand on path {index}"] for index in range(len(variants))),
    )


def cells(rounds: int, stlcg: bool) -> Iterator[Cell]:
    """Each formula at each size."""
    for workload in WORKLOADS:
        for steps, batch in SIZES:
            yield measure_cell(workload, steps, batch, rounds, stlcg)
