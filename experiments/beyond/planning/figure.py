"""The six scenes, each with a plan."""

import torch
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

import veriltl as tl

from ...shared import drawing
from .scenes import TASKS, Box, Scene


def _box(axes: Axes, box: Box, colour: str, label: str, text: str = "") -> None:
    width, height = box.right - box.left, box.top - box.bottom
    corner = box.left, box.bottom
    axes.add_patch(Rectangle(corner, width, height, fc=(colour, 0.25), ec=colour, label=label))
    axes.annotate(text, (box.left, box.top), (1, 2), textcoords="offset points", fontsize=8)


def _scene(axes: Axes, scene: Scene) -> None:
    for boxes, colour, label in (
        (scene.obstacles, drawing.FORBIDDEN, "forbidden"),
        (scene.stones, drawing.SHOWN, "stone"),
        (scene.stops, drawing.BEFORE, "stop, key or door"),
    ):
        for box in boxes:
            _box(axes, box, colour, label)
    for number, pair in enumerate(scene.doors, start=1):
        for box in pair:
            _box(axes, box, drawing.BEFORE, "stop, key or door", str(number))
    for number, group in enumerate(scene.targets, start=1):
        for box in group:
            _box(axes, box, drawing.TARGET, "target", str(number) if scene.targets[1:] else "")
    axes.scatter(*scene.start, s=22, marker="s", c=drawing.INK, zorder=3, label="start")
    left, right, bottom, top = scene.field
    axes.set(xlim=(left - 0.2, right + 0.6), ylim=(bottom - 0.2, top + 0.2), aspect="equal")


def draw(plans: dict[str, tl.Plan]) -> Figure:
    """Draw the plan of each task, by the task's name."""
    figure, grid = drawing.panels(2, 3, width=3.5)
    for axes, (name, plan) in zip(grid, plans.items(), strict=False):
        _scene(axes, TASKS[name])
        path = torch.stack([plan.signals["x"], plan.signals["y"]], dim=-1)
        drawing.path(axes, path, drawing.AFTER, "plan")
        axes.set_title(f"{name}, robustness {plan.robustness:.3f}", fontsize=10, color=drawing.INK)
    drawing.legend(figure)
    return figure
