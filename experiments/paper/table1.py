"""The paper's Table 1: a network and a movement primitive under each of five constraints."""

from torch import Tensor

import veriltl as tl

from ..shared import drawing
from ..shared.constraints import FIVE, PAPER, coordinates
from ..shared.imitation import learn, mean_distance, share_true, squared_distance, violation
from ..shared.report import Report, Row, Share
from ..shared.training import Settings

SETTINGS = Settings()
# The imitation, constraint and total losses that the paper prints.
PUBLISHED: dict[str, tuple[float, float | None, float]] = {
    "Unconstrained": (0.0587, None, 0.0587),
    "Avoid": (0.0681, 0.0263, 0.0944),
    "Patrol": (0.0694, 0.0448, 0.1142),
    "Until": (0.0688, 0.0193, 0.0881),
    "Compound": (0.0807, 0.0284, 0.1092),
    "Loop": (0.0800, 0.0486, 0.1286),
}


def _losses(name: str, paths: Tensor, shown: Tensor, loss: float | None, weight: float) -> Row:
    imitation = squared_distance(paths, shown).item()
    their_imitation, their_loss, their_total = PUBLISHED[name]
    return {
        "test": name,
        "L_d": imitation,
        "mean distance": mean_distance(paths, shown).item(),
        "paper's L_d": their_imitation,
        "L": loss,
        "paper's L": their_loss,
        "L_full": imitation + weight * (loss or 0.0),
        "paper's L_full": their_total,
    }


def _violations(name: str, spec: tl.Formula, free: Tensor, paths: Tensor) -> Row:
    before, after = violation(spec, free), violation(spec, paths)
    return {
        "test": name,
        "unconstrained: mean violation": before.mean().item(),
        "unconstrained: least": before.min().item(),
        "constrained: mean violation": after.mean().item(),
        "constrained: worst": after.max().item(),
        "verdict true": Share(share_true(spec, paths)),
    }


def run(settings: Settings) -> Report:
    """Train without a constraint and with each, and measure on the held-out demonstrations."""
    shown, free = learn(None, settings, "Unconstrained")
    losses, violations = [_losses("Unconstrained", free, shown, None, settings.weight)], []
    figure, (first, *others) = drawing.panels(2, 3)
    drawing.plane(first, "Unconstrained")
    drawing.comparison(first, shown, free, None)
    for axes, (name, constraint) in zip(others, FIVE.items(), strict=True):
        spec = constraint(PAPER)
        _, paths = learn(spec, settings, name)
        loss = tl.loss(spec, coordinates(paths), gamma=settings.gamma, semantics=settings.semantics)
        losses.append(_losses(name, paths, shown, loss.mean().item(), settings.weight))
        violations.append(_violations(name, spec, free, paths))
        drawing.plane(axes, name)
        drawing.comparison(axes, shown, free, paths)
        drawing.scene(axes, name)
    drawing.legend(figure)
    return Report(settings, {"losses": losses, "violations": violations}, {"table1": figure})
