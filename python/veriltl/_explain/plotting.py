"""The picture of an explanation: one trace's signals above its subformulas' timelines."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt

from .._formulas import Arithmetic, Formula, abbreviate
from .failures import HUGE, Failure
from .readings import readings

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from matplotlib.colors import to_rgb
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch
    from matplotlib.ticker import MaxNLocator
except ImportError as error:
    raise ImportError("plot() needs matplotlib: pip install 'veriltl[plot]'") from error

Timeline: TypeAlias = Callable[[Formula], npt.NDArray[Any]]

_MOST_PARTS, _MOST_SIGNALS, _MOST_LABELS = 30, 8, 12
_LABEL_WIDTH = 44
_HOLDS, _BARELY_FAILS, _FAILS, _OPEN = "#a8cfe8", "#fdd9b0", "#d9480f", "#d0d0d0"
_CAUSE: dict[str, Any] = {"marker": "x", "color": "black", "linestyle": "", "markeredgewidth": 2}
_LEVEL: dict[str, Any] = {"color": "grey", "size": 8, "va": "center"}


def draw(
    spec: Formula,
    *,
    instances: Collection[Formula],
    title: str,
    texts: Mapping[str, Sequence[str]],
    steps: range,
    times: npt.NDArray[Any] | None,
    signals: Mapping[str, npt.NDArray[Any]],
    truth: Timeline,
    loss: Timeline,
    failures: Sequence[Failure],
) -> Figure:
    """Draw the `steps` that are read, which are all that the arrays and the timelines hold.

    With `times`, the axis is in time. Of the `instances` of quantifiers, and of the signals, those
    that have to do with a failure are the last to be left out. The signals in `texts` are the
    numbers of those labels.
    """
    if not steps:
        raise ValueError("there is nothing to plot: the trace ends at or before the start")
    failures = [failure for failure in failures if failure.step in steps]
    places = np.array(steps if times is None else times, np.float64)
    if not np.diff(places).all():  # Steps with one stamp would hide each other.
        times, places = None, np.array(steps, np.float64)
    outline = _outline(spec)
    parts, names = list(outline), list(signals)
    if len(parts) > _MOST_PARTS and instances and failures:
        parts = list(_outline(spec, _bystanders(spec, instances, failures)))
    if len(names) > _MOST_SIGNALS:
        blamed = [name for failure in failures for name in readings(failure.part)]
        blamed = [name for name in blamed if name in signals]
        names = list(dict.fromkeys([*blamed, *names]))
    parts, names = parts[:_MOST_PARTS], names[:_MOST_SIGNALS]
    heights = [1.1] * len(names) + [0.3 * len(parts) + 0.1]
    figure, grid = pyplot.subplots(
        len(heights),
        sharex=True,
        squeeze=False,
        height_ratios=heights,
        figsize=(10, sum(heights) + 1.3),
        layout="constrained",
    )
    if len(parts) < len(outline) or len(names) < len(signals):
        title += (
            f"\n(showing {len(parts)} of {len(outline)} parts "
            f"and {len(names)} of {len(signals)} signals)"
        )
    figure.suptitle(title, parse_math=False)
    for axes, name in zip(grid[:, 0], names, strict=False):
        _draw_signal(axes, name, steps, places, signals[name], list(outline), failures)
        if name in texts:
            axes.lines[0].set_drawstyle("steps-post")
            seen = np.unique(signals[name][~np.isnan(signals[name])]).astype(int)[:_MOST_LABELS]
            axes.set_yticks(seen, [texts[name][each] for each in seen], size=8, parse_math=False)

    axes = grid[-1, 0]
    colours = np.stack([_colours(truth(part), loss(part)) for part in parts])
    edges = _edges(places)
    if times is None:
        extent = (edges[0], edges[-1], len(parts) - 0.5, -0.5)
        axes.imshow(colours, aspect="auto", interpolation="nearest", extent=extent)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    else:
        axes.pcolormesh(edges, np.arange(len(parts) + 1) - 0.5, colours)
        axes.set(xlim=(edges[0], edges[-1]), ylim=(len(parts) - 0.5, -0.5))
    axes.hlines(np.arange(1, len(parts)) - 0.5, edges[0], edges[-1], color="white", linewidth=3)
    for failure in failures:
        part = failure.part if failure.part in outline else failure.part.children[0]
        if part in parts:
            axes.plot(places[failure.step - steps.start], parts.index(part), **_CAUSE)
    indents = ["  " * min(outline[part], 8) for part in parts]
    labels = [
        indent + abbreviate(part, _LABEL_WIDTH - len(indent))
        for indent, part in zip(indents, parts, strict=True)
    ]
    padded = [label.ljust(max(map(len, labels))) for label in labels]
    axes.set_yticks(range(len(parts)), padded, family="monospace", size=9, parse_math=False)
    axes.tick_params(axis="y", length=0)
    scale = axes.secondary_yaxis("right")
    worst = [loss(part)[~truth(part) & ~np.isnan(loss(part))] for part in parts]
    scale.set_yticks(range(len(parts)), [f"{row.max():.2g}" if row.size else "" for row in worst])
    scale.tick_params(length=0, labelsize=9)
    scale.set_ylabel("largest loss")
    axes.set_xlabel("step" if times is None else "time")
    key = {
        "holds": Patch(color=_HOLDS),
        "fails": Patch(color=_BARELY_FAILS),
        "fails by the most in its row": Patch(color=_FAILS),
        "cause of the failure": Line2D([], [], **_CAUSE),
    }
    if any((np.isnan(loss(part)) & ~truth(part)).any() for part in parts):
        key["left open by a gap"] = Patch(color=_OPEN)
    figure.legend(list(key.values()), list(key), loc="outside lower right", ncols=5, frameon=False)
    return figure


def _edges(places: npt.NDArray[np.float64]) -> npt.NDArray[np.float64]:
    """The borders of the cells around these places on the axis."""
    halves = np.diff(places) / 2 if len(places) > 1 else np.array([0.5])
    inner = places[:-1] + halves[: len(places) - 1]
    return np.concatenate([[places[0] - halves[0]], inner, [places[-1] + halves[-1]]])


def _bystanders(
    spec: Formula, instances: Collection[Formula], failures: Sequence[Failure]
) -> set[Formula]:
    """The instances in which no failure lies."""
    blamed = {each for failure in failures for each in (failure.part, *failure.part.children)}
    for part in spec.nodes():
        if not blamed.isdisjoint(part.children):
            blamed.add(part)
    return set(instances) - blamed


def _outline(spec: Formula, without: Collection[Formula] = ()) -> dict[Formula, int]:
    """Each part, before its children, with its depth. A chain of & or of | is one part."""
    depths: dict[Formula, int] = {}
    links: set[Formula] = set()
    stack: list[tuple[Formula, Formula | None, int]] = [(spec, None, 0)]
    while stack:
        part, parent, depth = stack.pop()
        is_link = parent is not None and part.op is parent.op and part.op.value in ("and", "or")
        if part in depths or part in without or (is_link and part in links):
            continue
        if is_link:
            links.add(part)
        else:
            depths[part] = depth
        stack += [(child, part, depth + (not is_link)) for child in reversed(part.children)]
    return depths


def _draw_signal(
    axes: Axes,
    name: str,
    steps: range,
    places: npt.NDArray[np.float64],
    values: npt.NDArray[Any],
    parts: Sequence[Formula],
    failures: Sequence[Failure],
) -> None:
    axes.plot(places, values, color="#1f4e79", marker="." if len(steps) <= 60 else "")
    axes.set_ylabel(name, rotation=0, ha="right", va="center", parse_math=False)
    axes.spines[["top", "right"]].set_visible(False)
    sides = [part.operands for part in parts if part.operands]
    for level in {b.value for a, b in sides if a.name == name and b.op is Arithmetic.CONSTANT}:
        axes.axhline(level, color="grey", linestyle=":", linewidth=1)
        axes.text(1.005, level, f"{level:g}", transform=axes.get_yaxis_transform(), **_LEVEL)
    for failure in failures:
        if name in readings(failure.part):
            at = failure.step - steps.start
            axes.plot(places[at], values[at], clip_on=False, **_CAUSE)


def _colours(truth: npt.NDArray[Any], loss: npt.NDArray[Any]) -> npt.NDArray[Any]:
    largest = loss[~truth & (loss < HUGE)].max(initial=0.0)
    share = (np.clip(loss, 0, largest) / largest if largest else loss >= HUGE)[:, None]
    failing = (1 - share) * np.array(to_rgb(_BARELY_FAILS)) + share * np.array(to_rgb(_FAILS))
    failing[np.isnan(loss)] = to_rgb(_OPEN)
    return np.where(truth[:, None], to_rgb(_HOLDS), failing)
