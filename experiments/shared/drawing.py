"""One look for every figure: paths in the plane, and the disks, limits and targets around them."""

import io
from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from PIL import Image
from torch import Tensor

from . import constraints
from .constraints import Point

SHOWN, BEFORE, AFTER = "#b9bdc4", "#3b78c2", "#0b8a62"
FORBIDDEN, TARGET, INK = "#d1493f", "#f5b324", "#2b2f36"
# Of a batch of paths, the first is drawn in full and this many more faintly.
FAINT_PATHS = 15


def panels(
    rows: int, columns: int, width: float = 3.3, height: float = 3.5
) -> tuple[Figure, list[Axes]]:
    """A figure, and its panels row by row. The size is that of one panel, in inches."""
    figure = Figure(figsize=(columns * width, rows * height + 0.4), layout="constrained")
    grid: list[Axes] = list(figure.subplots(rows, columns, squeeze=False).flat)
    for axes in grid:
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set_color(SHOWN)
        axes.tick_params(labelsize=8, color=SHOWN, labelcolor=INK)
    return figure, grid


def plane(axes: Axes, title: str) -> None:
    """Frame the unit square."""
    ticks, limits = [0, 0.5, 1], (-0.1, 1.1)
    axes.set(xlim=limits, ylim=limits, xticks=ticks, yticks=ticks, aspect="equal")
    axes.set_title(title, fontsize=10, color=INK)


def path(axes: Axes, points: Tensor, colour: str, label: str, dots: bool = True) -> None:
    """Draw a path (time, 2), with a dot at each step: the constraint sees only those."""
    axes.plot(*points.T, color=colour, lw=1.4, marker="o" if dots else "", ms=2.4, label=label)


def comparison(axes: Axes, shown: Tensor, before: Tensor | None, after: Tensor | None) -> None:
    """Draw demonstrations, and the paths without and with a constraint, each (count, time, 2)."""
    few = slice(FAINT_PATHS + 1)
    lines = axes.plot(*shown[few].permute(2, 1, 0), color=SHOWN, lw=0.7, alpha=0.7, zorder=1)
    lines[0].set_label("demonstrations")
    if before is not None:
        path(axes, before[0], BEFORE, "without the constraint", dots=False)
    x, y = shown[0, 0].tolist()
    axes.scatter(x, y, s=22, marker="s", c=INK, zorder=3, label="start")
    if after is not None:
        axes.plot(*after[few].permute(2, 1, 0), color=AFTER, lw=0.6, alpha=0.25)
        path(axes, after[0], AFTER, "with the constraint")


def disk(axes: Axes, centre: Point, radius: float = constraints.RADIUS) -> None:
    """Mark a disk as forbidden."""
    axes.add_patch(
        Circle(centre, radius, fc=(FORBIDDEN, 0.18), ec=FORBIDDEN, zorder=1.5, label="forbidden")
    )


def _above(axes: Axes, height: float, right: float, label: str) -> None:
    corner, width = (-1, height), right + 1
    axes.add_patch(
        Rectangle(corner, width, 2, fc=(FORBIDDEN, 0.18), ec=FORBIDDEN, zorder=1.5, label=label)
    )


def targets(axes: Axes, points: Sequence[Point], numbered: bool = False) -> None:
    """Mark points to reach, with their order if it matters."""
    xs, ys = zip(*points, strict=True)
    label = "target"
    axes.scatter(xs, ys, s=110, color=TARGET, edgecolors=INK, lw=0.6, zorder=1.8, label=label)
    for number, point in enumerate(points if numbered else (), start=1):
        side = 1 if point[0] > point[1] else -1
        axes.text(
            point[0] + 0.05 * side,
            point[1] - 0.08 * side,
            str(number),
            color=INK,
            weight="bold",
            ha="center",
            va="center",
        )


def scene(axes: Axes, name: str) -> None:
    """Draw what the constraint of this name asks for."""
    match name:
        case "Avoid":
            disk(axes, constraints.AVOID_CENTRE)
        case "Patrol":
            targets(axes, constraints.PATROL_POINTS)
        case "Until":
            right, top = constraints.UNTIL_CORNER
            _above(axes, top, right, "forbidden")
            axes.axvline(right, color=FORBIDDEN, lw=0.8, ls=":")
            axes.text(
                right / 2 - 0.05,
                0.9,
                "closed until x\nfirst reaches 0.6",
                color=FORBIDDEN,
                ha="center",
            )
        case "Compound":
            disk(axes, constraints.COMPOUND_CENTRE)
            _above(axes, constraints.COMPOUND_CEILING, 2, "forbidden")
            targets(axes, [constraints.COMPOUND_POINT])
        case "Loop":
            targets(axes, constraints.LOOP_POINTS[:2], numbered=True)
        case "Double loop":
            targets(axes, constraints.LOOP_POINTS, numbered=True)
        case _:
            raise ValueError(f"there is no scene called {name!r}")


def legend(figure: Figure) -> None:
    """Put one legend under the figure, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(
        entries.values(),
        entries,
        loc="outside lower center",
        ncols=6,
        frameon=False,
        fontsize=9,
        columnspacing=1.2,
        handlelength=1.5,
    )


def save(figure: Figure, file: Path) -> None:
    """Write a PNG of 256 colours, which is about a third of the size of a full one."""
    full = io.BytesIO()
    figure.savefig(full, format="png", dpi=120, bbox_inches="tight")
    file.parent.mkdir(parents=True, exist_ok=True)
    Image.open(full).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(file)
