"""Past the paper: anneal gamma and train with a margin, until the verdicts are true."""

import statistics
from dataclasses import replace

import torch
from matplotlib.figure import Figure
from torch import Tensor

from ..shared import drawing
from ..shared.constraints import FIVE, Slack, nested
from ..shared.imitation import learn, share_true, squared_distance
from ..shared.points import between_steps
from ..shared.report import Report, Share
from ..shared.training import Settings

SETTINGS = Settings(epochs=300, gamma=0.002, anneal=5, rate=3e-3, decay=30, semantics="trainable")
CONSTRAINTS = FIVE | {"Double loop": nested}
TRAINED = Slack(margin=0.015, strong=True)
CHECKED = Slack(reach=0.02, strong=True)
SEEDS = 3
OVERVIEW = {
    "Avoid": "G(outside the disk)",
    "Patrol": "F(one target) & F(the other)",
    "Compound": "G outside & F target & G(y ≤ 0.8)",
    "Double loop": "F(1 & X F(2 & X F(3 & X F 4)))",
}


def _draw(
    names: list[str], rows: int, shown: Tensor, free: Tensor, trained: dict[str, Tensor]
) -> Figure:
    figure, grid = drawing.panels(rows, len(names) // rows)
    for axes, name in zip(grid, names, strict=True):
        drawing.plane(axes, name)
        drawing.comparison(axes, shown, free, trained[name])
        drawing.scene(axes, name)
    drawing.legend(figure)
    return figure


def _overview(shown: Tensor, free: Tensor, trained: dict[str, Tensor]) -> Figure:
    """One wide row of panels, with formulas in place of scales."""
    figure = _draw(list(OVERVIEW), 1, shown, free, trained)
    for axes, (name, formula) in zip(figure.axes, OVERVIEW.items(), strict=True):
        axes.set(xticks=[], yticks=[], facecolor="#f6f7f9")
        axes.spines[:].set_visible(False)
        axes.set_title(name, fontsize=13, weight="bold", color=drawing.INK)
        axes.set_xlabel(formula, fontsize=10, family="monospace", color=drawing.INK)
    return figure


def run(settings: Settings) -> Report:
    """Train each constraint from consecutive seeds, each with demonstrations of its own."""
    rows, trained = [], {}
    for name, constraint in CONSTRAINTS.items():
        runs = [
            learn(constraint(TRAINED), replace(settings, seed=seed), f"{name}, seed {seed}")
            for seed in range(settings.seed, settings.seed + SEEDS)
        ]
        shown, paths = (torch.cat(each) for each in zip(*runs, strict=True))
        shares = [share_true(constraint(CHECKED), each) for _, each in runs]
        trained[name] = runs[0][1]
        rows.append(
            {
                "constraint": name,
                "true: mean": Share(statistics.mean(shares)),
                "true: worst seed": Share(min(shares)),
                "true between steps": Share(share_true(constraint(CHECKED), between_steps(paths))),
                "L_d": squared_distance(paths, shown).item(),
            }
        )
    shown, free = learn(None, settings, "Unconstrained")
    figures = {
        "annealed": _draw(list(CONSTRAINTS), 2, shown, free, trained),
        "overview": _overview(shown, free, trained),
    }
    return Report(settings, {"annealed": rows}, figures)
