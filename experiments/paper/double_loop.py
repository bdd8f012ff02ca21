"""The paper's double loop: nested against conjoined, with points and with the primitive."""

import statistics
import time
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

import torch
from torch import Tensor

import veriltl as tl

from ..shared import demonstrations, drawing, points
from ..shared.constraints import LOOP_POINTS, Slack, conjoined, nested, visit
from ..shared.dmp import Planner
from ..shared.imitation import full_loss, learn, share_true, squared_distance, violation
from ..shared.report import Report, Row, Share
from ..shared.training import Objective, Settings, descend

SETTINGS = Settings()
FORMULAS = {"nested": nested(), "conjoined": conjoined()}
NEAR = Slack(reach=0.05, strong=True)
IN_ORDER, MIRRORED = nested(NEAR), visit(LOOP_POINTS[2:] + LOOP_POINTS[:2], NEAR)
SLOW = tl.parse(f"WX G(norm(v, u) <= {points.SPEED_LIMIT})")
STARTS, SEEDS, TURNS = 20, 3, 300
# An epoch of the points is one step, and one of the network is four.
POINT_STEPS_AN_EPOCH = 4
# The model, the formula, and whether the imitation loss is used. The last two are the ablations.
CASES = [
    ("points", "nested", False),
    ("DMP", "nested", True),
    ("points", "conjoined", False),
    ("DMP", "conjoined", True),
    ("points", "conjoined", True),
    ("DMP", "conjoined", False),
]


def visiting_orders(paths: Tensor) -> list[str]:
    """For each path (count, time, 2), the targets 1 to 4 sorted by the step that comes closest."""
    distances = (paths[:, :, None] - torch.tensor(LOOP_POINTS)).norm(dim=-1)
    orders = distances.argmin(dim=1).argsort(dim=1, stable=True) + 1
    return ["".join(map(str, order)) for order in orders.tolist()]


def _straight_states(count: int, seed: int) -> Tensor:
    generator = torch.Generator().manual_seed(seed)
    lines = torch.stack([points.straight_line(generator) for _ in range(count)])
    return torch.cat([lines, lines.diff(dim=1, prepend=lines[:, :1])], dim=-1)


def _point_loss(
    spec: tl.Formula, shown: Tensor | None, settings: Settings
) -> Callable[[Tensor, float], Tensor]:
    limited = spec & SLOW

    def objective(state: Tensor, gamma: float) -> Tensor:
        loss = points.dynamical_loss(state).mean()
        loss = loss + settings.penalty(limited, points.state_signals(state), gamma)
        return loss if shown is None else loss + squared_distance(state[..., :2], shown)

    return objective


def _train_points(spec: tl.Formula, imitate: bool, settings: Settings, label: str) -> Tensor:
    """Independent runs side by side: Adam treats each number by itself."""
    shown = demonstrations.split(settings.seed)[0].paths[:STARTS, ::2] if imitate else None
    settings = replace(settings, epochs=POINT_STEPS_AN_EPOCH * settings.epochs, rate=0.03, decay=30)
    start = _straight_states(STARTS, settings.seed)
    return points.settle(start, _point_loss(spec, shown, settings), settings, label)[..., :2]


def _train_planners(spec: tl.Formula, imitate: bool, settings: Settings, label: str) -> Tensor:
    seeds = range(settings.seed, settings.seed + SEEDS)
    return torch.cat(
        [learn(spec, replace(settings, seed=s), f"{label}, seed {s}", imitate)[1] for s in seeds]
    )


def _iteration(model: str, spec: tl.Formula, settings: Settings) -> Callable[[], float]:
    """One whole training step of a fresh model: forward, backward and Adam."""
    parameters: Iterable[Tensor]
    objective: Objective
    if model == "points":
        state = _straight_states(1, settings.seed).requires_grad_()
        loss = _point_loss(spec, None, settings)
        parameters, objective = [state], lambda _, gamma: loss(state, gamma)
    else:
        shown = demonstrations.split(settings.seed)[0]
        planner = Planner(shown.knots, settings.seed)
        parameters, objective = planner.parameters(), full_loss(planner, shown, spec, settings)
    optimiser = torch.optim.Adam(parameters, fused=True)
    return partial(descend, optimiser, objective, torch.arange(32), settings.gamma)


def _timing(model: str, settings: Settings) -> Row:
    """Median times of a step. The formulas take turns, so that other load affects both alike."""
    steps = {name: _iteration(model, spec, settings) for name, spec in FORMULAS.items()}
    times: dict[str, list[float]] = {name: [] for name in steps}
    for _ in range(min(TURNS, settings.epochs)):
        for name, step in steps.items():
            began = time.perf_counter()
            step()
            times[name].append(1000 * (time.perf_counter() - began))
    medians = {f"{name}, ms": statistics.median(each) for name, each in times.items()}
    ratio = medians["nested, ms"] / medians["conjoined, ms"]
    return {"model": model, **medians, "ratio": ratio}


def run(settings: Settings) -> Report:
    """Train each case, find the order in which its paths visit the points, and time a step."""
    rows = []
    figure, grid = drawing.panels(2, 3)
    by_column = [grid[row * 3 + column] for column in range(3) for row in range(2)]
    for axes, (model, name, imitate) in zip(by_column, CASES, strict=True):
        label = f"{model}, {name}, {'with' if imitate else 'no'} imitation"
        train = _train_points if model == "points" else _train_planners
        paths = train(FORMULAS[name], imitate, settings, label)
        orders = visiting_orders(paths)
        common = Counter(orders).most_common(3)
        rows.append(
            {
                "model": model,
                "formula": name,
                "imitation": imitate,
                "violation": violation(FORMULAS[name], paths).mean().item(),
                "reaches 1234": Share(share_true(IN_ORDER, paths)),
                "reaches 3412": Share(share_true(MIRRORED, paths)),
                "commonest orders": ", ".join(f"{o} ({n / len(orders):.0%})" for o, n in common),
                "top speed": paths.diff(dim=1).norm(dim=-1).amax(dim=1).mean().item(),
            }
        )
        typical = common[0][0]
        drawing.plane(axes, f"{label}\nvisits {' → '.join(typical)}")
        drawing.path(axes, paths[orders.index(typical)], drawing.AFTER, "trained path")
        drawing.scene(axes, "Double loop")
    drawing.legend(figure)
    timings = [_timing(model, settings) for model in ("points", "DMP")]
    return Report(settings, {"orders": rows, "timing": timings}, {"double-loop": figure})
