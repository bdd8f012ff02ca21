"""A batch of planning problems, against solving them in turn."""

import statistics
import time
from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor

import veriltl as tl
from experiments.bench.measure import on_cores

SPEC = tl.parse("G(norm(x - cx, y - cy) >= 1.2) & F G(norm(x - gx, y - gy) <= 0.5)")
LIMITS = tl.parse("G(abs(vx) <= 1 & abs(vy) <= 1)")
STEPS = 20


def _rollout(scenes: Tensor) -> Callable[[Tensor], dict[str, Tensor]]:
    points = dict(zip(["cx", "cy", "gx", "gy"], scenes.unbind(-1), strict=True))

    def rollout(pushes: Tensor) -> dict[str, Tensor]:
        velocity = pushes.cumsum(-2)
        return tl.columns(velocity.cumsum(-2), "x y") | tl.columns(velocity, "vx vy") | points

    return rollout


def table(problems: int = 64, **options: Any) -> tuple[list[str], list[list[str]]]:
    """Each scene has its own obstacle and goal. Both ways get `solve`'s defaults, or `options`."""
    offsets = torch.rand(problems, 1, 4, generator=torch.Generator().manual_seed(0))
    scenes = torch.tensor([2.5, 2.5, 5.0, 5.0]) + offsets * torch.tensor([1, 1, 2, 2])
    options = {"bounds": (-0.5, 0.5), "subject_to": LIMITS, "progress": False} | options
    guess = torch.zeros(problems, STEPS, 2)
    ways: dict[str, Callable[[], list[tl.Plan]]] = {
        "in turn": lambda: [tl.solve(SPEC, _rollout(each), guess[0], **options) for each in scenes],
        "as a batch": lambda: tl.solve(SPEC, _rollout(scenes), guess, batched=True, **options),
    }
    rows, times = [], []
    for name, way in ways.items():
        start = time.process_time()
        with on_cores(1):
            plans = way()
        times.append(time.process_time() - start)
        margins = [plan.robustness for plan in plans]
        rows.append(
            [
                f"{problems} scenes, {name}",
                f"{times[-1]:.1f} s",
                f"{times[-1] / times[0]:.2f}",
                str(sum(plan.holds for plan in plans)),
                f"{statistics.median(margins):.3f}, {min(margins):.3f}",
            ]
        )
    return ["way", "time", "share", "plans that hold", "median and least robustness"], rows
