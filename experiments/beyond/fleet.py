"""Sixteen agents swap places among obstacles, from a requirement of three lines."""

import torch
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from torch import Tensor

import veriltl as tl

from ..shared import drawing
from ..shared.points import between_steps
from ..shared.report import Report, Row
from ..shared.training import Settings

SETTINGS = Settings(epochs=2500)
AGENTS, STEPS, RING, TOP_PUSH = 16, 100, 5.0, 0.008
AGENT_RADIUS, ROCK_RADIUS = 0.25, 0.75

SPEC = tl.parse("""
    (forall i < j: G(norm(pos[i,:] - pos[j,:]) >= 0.5))
    & (forall i, k: G(norm(pos[i,:] - rock[k,:]) >= 1))
    & (forall i: G[95,100](norm(pos[i,:] - goal[i,:]) <= 0.25))
""")

_ANGLES = torch.arange(AGENTS) * (2 * torch.pi / AGENTS)
HOMES = RING * torch.stack([_ANGLES.cos(), _ANGLES.sin()], -1)
ROCKS = torch.tensor([[2.2, 0.6], [-0.8, 2.3], [-2.3, -0.7], [0.7, -2.2]])
DATA = {"rock": ROCKS, "goal": -HOMES}


def fly(pushes: Tensor) -> dict[str, Tensor]:
    """Double integrators that start at rest, under pushes (batch, time, agent, xy)."""
    velocity = torch.nn.functional.pad(pushes, (0, 0, 0, 0, 1, 0)).cumsum(1)
    return {"pos": HOMES + velocity.cumsum(1), **DATA}


def _row(label: str, pos: Tensor) -> Row:
    finer = between_steps(pos.transpose(0, 1)).transpose(0, 1)
    bodies_apart = (
        "G((forall i < j: norm(pos[i,:] - pos[j,:]) >= 0.5)"
        " & forall i, k: norm(pos[i,:] - rock[k,:]) >= 1)"
    )
    return {
        "paths": label,
        "verdict": bool(tl.holds(SPEC, {"pos": pos, **DATA})),
        "robustness": tl.robustness(SPEC, {"pos": pos, **DATA}).item(),
        "clearance between steps": tl.robustness(bodies_apart, {"pos": finer, **DATA}).item(),
    }


def _draw(pos: Tensor) -> Figure:
    """The paths so far, and the agents at their true size, at three steps."""
    figure, panels = drawing.panels(1, 3, width=3.8, height=3.8)
    for axes, step in zip(panels, (STEPS // 3, STEPS // 2, STEPS), strict=True):
        axes.set(xlim=(-6, 6), ylim=(-6, 6), aspect="equal")
        axes.set_title(f"step {step}", fontsize=10, color=drawing.INK)
        for x, y in ROCKS.tolist():
            drawing.disk(axes, (x, y), ROCK_RADIUS)
        for agent, path in enumerate(pos.unbind(1)):
            colour = colormaps["hsv"](agent / AGENTS)
            axes.plot(*path[: step + 1].T, color=colour, lw=1)
            x, y = path[step].tolist()
            axes.add_patch(Circle((x, y), AGENT_RADIUS, fc=colour, ec=drawing.INK, zorder=3))
    return figure


def run(settings: Settings) -> Report:
    """Plan from rest, and compare with the straight paths, which all meet at the centre."""
    plan = tl.solve(
        SPEC,
        fly,
        torch.zeros(STEPS, AGENTS, 2),
        bounds=(-TOP_PUSH, TOP_PUSH),
        seed=settings.seed,
        iterations=settings.epochs,
    )
    straight = HOMES * (1 - 2 * torch.arange(STEPS + 1) / 95).clamp(min=-1)[:, None, None]
    rows = [_row("straight", straight), _row("planned", plan.signals["pos"])]
    return Report(settings, {"fleet": rows}, {"fleet": _draw(plan.signals["pos"])})
