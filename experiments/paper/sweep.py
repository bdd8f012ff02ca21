"""The paper's sweep of gamma on Compound, continued to 1e-5."""

from dataclasses import replace

import veriltl as tl

from ..shared import drawing
from ..shared.constraints import compound, coordinates
from ..shared.imitation import learn, squared_distance, violation
from ..shared.report import Report
from ..shared.training import Settings

SETTINGS = Settings(gamma=1e-5)
GAMMAS = (0.5, 0.1, 0.05, 0.01, 0.005, 0.001, 1e-4)


def run(settings: Settings) -> Report:
    """Train at each of `GAMMAS` above the settings' gamma, and then at that one."""
    spec, rows, trained = compound(), [], {}
    for gamma in [*(each for each in GAMMAS if each > settings.gamma), settings.gamma]:
        shown, paths = learn(spec, replace(settings, gamma=gamma), f"gamma {gamma:g}")
        loss = tl.loss(spec, coordinates(paths), gamma=gamma, semantics=settings.semantics)
        violations = violation(spec, paths)
        trained[gamma] = paths
        rows.append(
            {
                "gamma": gamma,
                "L_d": squared_distance(paths, shown).item(),
                "L": loss.mean().item(),
                "mean violation": violations.mean().item(),
                "worst violation": violations.max().item(),
            }
        )
    figure, grid = drawing.panels(2, 4, width=2.7, height=2.8)
    for axes, (gamma, paths) in zip(grid, trained.items(), strict=False):
        drawing.plane(axes, f"gamma = {gamma:g}")
        drawing.comparison(axes, shown, None, paths)
        drawing.scene(axes, "Compound")
    for axes in grid[len(trained) :]:
        axes.remove()
    drawing.legend(figure)
    return Report(settings, {"sweep": rows}, {"sweep": figure})
