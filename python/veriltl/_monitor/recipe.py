"""What a monitor is asked to judge, and the program that its first step makes of that."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .._call import checks, clock, host, labels
from .._call.encoding import label_of, text_of
from .._call.end_values import EndValues
from .._call.form import Form
from .._call.plan import Outline
from .._formulas import (
    MAX_NESTING,
    Arithmetic,
    Expression,
    Formula,
    all_of,
    children_first,
    expand,
    number_labels,
    strong_previous,
)
from . import stamps
from .feeds import LABELS, Feed, Numbering, is_blank, numbers_of
from .native import Parts


class Brief(NamedTuple):
    """The arguments of a monitor, checked.

    Attributes:
        keys: the names of the `formulas`, or None if there is one and it came alone.
        thresholds: the value and the precision of each, in the order of `threshold_leaves`.
        dt: 0.0 if there is none.
    """

    keys: list[Any] | None
    formulas: list[Formula]
    thresholds: list[tuple[npt.NDArray[Any], str]]
    start: int
    given: tuple[str, ...]
    dt: float
    time_unit: str | None


class Recipe(NamedTuple):
    """A program, and how steps reach it. A pickle holds this, so it never needs encoding again.

    Attributes:
        meanings: what an error calls each of the program's signals.
        precision: that of the results, or "" for the front end's default.
    """

    parts: Parts
    roots: list[int]
    feeds: list[Feed]
    meanings: list[str]
    precision: str


class Setup(NamedTuple):
    """A recipe, the library's rows with the thresholds in place, and what steps will update."""

    recipe: Recipe
    rows: npt.NDArray[np.float64]
    numbering: Numbering
    clocks: stamps.Clocks | None


def threshold_leaves(formulas: Sequence[Formula]) -> dict[Expression, int]:
    """The thresholds, each with the number of its subscripts."""
    leaves = Outline.of(all_of(formulas), ()).leaves.items()
    return {leaf: n for leaf, n in leaves if leaf is not None and leaf.op is Arithmetic.TENSOR}


def read_threshold(leaf: Expression, axes: int) -> tuple[npt.NDArray[Any], str]:
    """A copy of a threshold without its time axis, and its precision."""
    array, precision = numbers_of(leaf.tensor, "a threshold")
    if array.ndim > axes:
        if array.shape[-1 - axes] != 1:
            raise ValueError(
                f"a threshold of shape {array.shape} has a value for each of "
                f"{array.shape[-1 - axes]} steps. In a monitor, make that a signal. One value for "
                f"each trace has the shape (batch, 1{', ...' * bool(axes)})"
            )
        array = array.squeeze(-1 - axes)
    return array.astype(np.float64), precision or "d"


def set_up(brief: Brief, signals: Any, time: npt.NDArray[Any] | None) -> Setup:
    """Encode the formulas for signals and stamps like these."""
    formulas, numbering, labelled = _without_labels(brief.formulas, signals)
    per_second = stamps.PER_SECOND if time is not None and time.dtype.kind in "mM" else 0
    unit = clock.unit_of(brief.time_unit, brief.dt or None, time is not None, per_second)
    outline = Outline.of(all_of(formulas), (*brief.given, *labelled), unit)
    checks.known_given(brief.given, list(outline.formula.signals()), signals)
    thresholds = dict(zip(threshold_leaves(brief.formulas), brief.thresholds, strict=True))

    feeds, arrays, typed = [], [], []
    for leaf, axes in outline.leaves.items():
        name = "" if leaf is None else leaf.name
        if leaf is None:
            shapes = [np.shape(signals[each]) for each in signals.keys()]  # noqa: SIM118
            array, precision = np.zeros(np.broadcast_shapes(*shapes)), "d"
        elif leaf in thresholds:
            array, precision = thresholds[leaf]
        elif name not in signals:
            raise checks.missing_signal(name, signals.keys())
        elif name in labelled:
            array, precision = numbering.encode(signals[name], name), LABELS
        else:
            array, precision = numbers_of(signals[name], f"signal {name!r}")
            typed += [precision] * hasattr(signals[name], "dtype")
        feeds.append(Feed(name, array.shape, axes, precision or "d", [], []))
        arrays.append(array)
    shape = _batch_shape(feeds)

    timed = [np.expand_dims(a, -1 - feed.axes) for a, feed in zip(arrays, feeds, strict=True)]
    precisions = "".join([feed.precision for feed in feeds]).replace(LABELS, "d")
    form = Form(outline, "", precisions, brief.dt, [each.shape for each in timed])
    shapes_of = {leaf: timed[place.array].shape for leaf, place in form.places.items()}
    roots = [expand(formula, shapes_of).formula for formula in formulas]
    for _ in range(-1 - brief.start):
        roots = [*map(strong_previous, roots)]
    nodes = children_first(roots, lambda node: node.children)
    reach = _reach(form, timed, time is not None) if form.has_ends else 0
    encoding = form.encode(nodes, time is not None, reach)
    position = dict(zip(nodes, encoding.rows or range(len(nodes)), strict=True))

    parts = Parts.of(encoding.program)
    rows = np.zeros((len(parts.signals), *shape))
    for row, (source, element) in enumerate(parts.signals):
        feeds[source].rows.append(row)
        feeds[source].elements.append(element)
    for feed, array in zip(feeds, arrays, strict=True):
        feed.write(array, rows)
    floats = set(typed or "d") - {""}
    recipe = Recipe(
        parts,
        [position[root] for root in roots],
        [feed for feed in feeds if feed.name],
        [label_of(each) for each in encoding.meanings[: len(rows)]],
        "".join(floats) if len(floats) < 2 else "d" if "d" in floats else "f",
    )
    clocks = None if time is None else stamps.Clocks.new(stamps.fit_ends(parts), time, shape)
    return Setup(recipe, rows, numbering, clocks)


def _without_labels(
    formulas: Sequence[Formula], signals: Mapping[str, Any]
) -> tuple[list[Formula], Numbering, list[str]]:
    """The formulas with numbers for labels, that numbering, and the signals that hold labels."""
    whole = all_of(formulas)
    present = [name for name in whole.signals() if name in signals]
    labelled = {name for name in present if labels.read(signals[name]) is not None}
    pairs = [(a, b) for a, b in labels.equated(whole) if a in present]
    labelled |= {
        a for a, b in pairs if (b in labelled or b not in present) and is_blank(signals[a])
    }
    _, compared = number_labels(whole, {name: {} for name in labelled}, present)
    texts = sorted({text for each in compared.values() for text in each})
    numbering = Numbering(texts, len(texts), any({a, b} <= labelled for a, b in pairs))
    numbers = dict.fromkeys(labelled, numbering.numbers)
    return [number_labels(f, numbers, present).formula for f in formulas], numbering, [*labelled]


def _batch_shape(feeds: Sequence[Feed]) -> tuple[int, ...]:
    def describe(feed: Feed) -> str:
        if not feed.name:
            return f"a threshold, of shape {feed.shape} without its time axis,"
        return f"signal {feed.name!r} of shape {feed.shape}"

    leads = [feed.shape[: len(feed.shape) - feed.axes] for feed in feeds]
    for index, feed in enumerate(feeds):
        if len(feed.shape) < feed.axes:
            raise ValueError(f"{describe(feed)} has too few axes for {feed.axes} subscripts")
        for other, lead in zip(feeds[:index], leads, strict=False):
            sizes = zip(lead[::-1], leads[index][::-1], strict=False)
            if any(1 != a != b != 1 for a, b in sizes):
                raise ValueError(
                    f"{describe(other)} and {describe(feed)} do not broadcast. A step has no time "
                    "axis: its shape is the batch's, and then an axis for each subscript"
                )
    return np.broadcast_shapes(*leads)


def _reach(form: Form, arrays: Sequence[npt.NDArray[Any]], stamped: bool) -> int:
    """For how many steps the windows with tensor ends must be written out."""
    ends = form.ends(False) if not stamped else None
    if ends is None:
        node = next(node for node in form.outline.formula.nodes() if node.ends)
        raise ValueError(
            f"{text_of(node)} has a window with a tensor end, which a monitor writes out step by "
            "step. So it needs dt, or no clock, in place of stamps"
        )
    if any(any(window.learnt) for window in ends.windows.values()):
        return MAX_NESTING  # Every step up to `longest` has a margin.
    wide = [np.array(each, np.float64) for each in arrays]
    views, _tables = form.views(tuple(map(host.MEMORY.geometry, wide)))
    found = [(each.ctypes.data, *view) for each, view in zip(wide, views, strict=True)]
    values = EndValues(ends, found, (*form.shape[:-1], MAX_NESTING), None, None)
    steps = [
        values.covered(node)[1 if window.is_open else 2] for node, window in ends.windows.items()
    ]
    return 1 + max([int(np.max(each, initial=0)) for each in steps], default=0)
