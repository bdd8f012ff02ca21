"""The paper's first experiment: bend a list of points around a disk, with and without limits."""

import torch
from matplotlib.figure import Figure
from torch import Tensor

import veriltl as tl

from ..shared import drawing
from ..shared.constraints import avoid, coordinates
from ..shared.points import (
    ACCELERATION_LIMIT,
    LIMITED_AVOID,
    SPEED_LIMIT,
    bend,
    between_steps,
    straight_line,
)
from ..shared.report import Report, Row
from ..shared.training import Settings

SETTINGS = Settings(epochs=4000, rate=0.003)


def motion(path: Tensor) -> dict[str, Tensor]:
    """The speeds and the accelerations of a path (time, 2), with 0 at steps that have none."""
    velocity = path.diff(dim=0)
    return {
        "speed": torch.nn.functional.pad(velocity.norm(dim=-1), (1, 0)),
        "acceleration": torch.nn.functional.pad(velocity.diff(dim=0).norm(dim=-1), (2, 0)),
    }


def measure(label: str, path: Tensor, spec: tl.Formula, settings: Settings) -> Row:
    """The loss and the verdict of `spec` on a path (time, 2), and its extremes."""
    signals, measured = coordinates(path), motion(path)
    return {
        "path": label,
        "loss": tl.loss(spec, signals, gamma=settings.gamma, semantics=settings.semantics).item(),
        "violation": tl.loss(spec, signals, gamma=0).item(),
        "verdict": bool(tl.holds(spec, signals)),
        "clear between steps": bool(tl.holds(avoid(), coordinates(between_steps(path[None])))),
        "top speed": measured["speed"].max().item(),
        "top acceleration": measured["acceleration"].max().item(),
    }


def draw(paths: dict[str, tuple[Tensor, str]]) -> Figure:
    """Draw each labelled path in its colour, beside its speed and its acceleration."""
    figure, (plane, *sides) = drawing.panels(1, 3, width=3.6)
    drawing.plane(plane, "path")
    drawing.scene(plane, "Avoid")
    for label, (path, colour) in paths.items():
        drawing.path(plane, path, colour, label)
    limits = {"speed": SPEED_LIMIT, "acceleration": ACCELERATION_LIMIT}
    for axes, (name, limit) in zip(sides, limits.items(), strict=True):
        for path, colour in paths.values():
            axes.plot(motion(path)[name], color=colour)
        axes.axhline(limit, color=drawing.FORBIDDEN, ls="--", lw=1, label="limit")
        axes.set_title(name, fontsize=10)
        axes.set_xlabel("step", fontsize=9)
    drawing.legend(figure)
    return figure


def run(settings: Settings) -> Report:
    """Train from one straight line with the disk alone, and with the limits too."""
    line = straight_line(torch.Generator().manual_seed(settings.seed))
    free = bend(line, avoid(), settings, "disk alone")
    limited = bend(line, LIMITED_AVOID, settings, "disk and limits")
    rows = [
        measure("start", line, LIMITED_AVOID, settings),
        measure("disk alone", free, avoid(), settings),
        measure("disk and limits", limited, LIMITED_AVOID, settings),
    ]
    figure = draw(
        {
            "start": (line, drawing.SHOWN),
            "disk alone": (free, drawing.BEFORE),
            "disk and limits": (limited, drawing.AFTER),
        }
    )
    return Report(settings, {"avoid": rows}, {"avoid": figure})
