"""What is decided once for a plan and the shapes of its arrays, and then serves every call."""

from __future__ import annotations

import itertools
import math
import operator
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._formulas import Arithmetic, Expansion, Expression, Formula, expand, number_labels
from .._formulas.cache import Cache
from . import books, checks
from .clock import Clock, Unit
from .encoding import Encoding, Input, Place, encode
from .ends import Ends
from .plan import CACHED_NODES, Outline, outline_of

Settings: TypeAlias = tuple[str, str, str, int, float, bool]
"""A plan's code, the layout that `columns.gather` gives and `books.marked` may add to, the arrays'
precisions or one for all, the start, dt or 0.0, and whether every step is scored."""

Geometry: TypeAlias = tuple[int, tuple[int, ...]]
"""The library's dtype of an array, and its strides in elements."""

EXECUTED = "+"
"""Ends a layout whose last array is no leaf, but each trace's executed steps, as floats (..., 1).

As one of the arrays, it passes through every transform and operator with no argument of its own."""

_shape_of = operator.attrgetter("shape")
_forms: Cache[tuple[Any, ...], Form] = Cache(CACHED_NODES)
_encodings: Cache[tuple[Any, ...], Encoding] = Cache(CACHED_NODES)


def form_for(settings: Settings, arrays: Sequence[Any]) -> Form:
    """The cached form of a call."""
    code, layout, precisions, _, dt, _ = settings
    key: tuple[Any, ...] = (code, layout, precisions, dt, *map(_shape_of, arrays))
    form = _forms.get(key)
    if form is None:
        form = Form(outline_of(code), layout, precisions, dt, key[4:], code)
        _forms.keep(key, form, 32 + len(code) // 16)
    return form


class Form:
    """A formula, and the shapes of the arrays that hold its leaves.

    Attributes:
        shape: (..., time), to which the arrays broadcast.
        batch: how many traces that is.
        places: where each leaf lies.
        axes: how many axes each array has after time.
        executed: whether the last array holds the executed steps.
        rules: how many a book has, or 0 for a single formula.
        has_ends: whether a window has a tensor end.
        notes: for others to keep what they have worked out about this form.
    """

    def __init__(
        self,
        outline: Outline,
        layout: str,
        precisions: str,
        dt: float,
        shapes: Sequence[Sequence[int]],
        code: str = "",
    ) -> None:
        self.outline, self._dt, self._shapes = outline, dt, [tuple(each) for each in shapes]
        self.executed = layout.endswith(EXECUTED)
        self.rules = books.count_in(layout)
        places = _places(len(outline.leaves), layout.split("#")[-1].removesuffix(EXECUTED))
        if len(shapes) != max(place.array for place in places) + 1 + self.executed:
            raise ValueError(f"{len(shapes)} arrays do not fit the code")
        self.places = {
            leaf: place
            for leaf, place in zip(outline.leaves, places, strict=True)
            if leaf is not None
        }
        self.shape = checks.common_shape(
            [self._leaf_shape(place) for place in places],
            list(outline.leaves.values()),
            [leaf.name for leaf in self.places if leaf.op is Arithmetic.SIGNAL] or [""],
        )
        *batch, steps = self.shape
        self.batch = math.prod(batch)

        axes = {
            p.array: n + len(p.column) for p, n in zip(places, outline.leaves.values(), strict=True)
        }
        axes.setdefault(len(shapes) - 1, 0)
        self.axes = [axes[array] for array in range(len(shapes))]
        letters = precisions * len(shapes) if len(precisions) == 1 else precisions
        self.inputs: list[Input] = []
        for array, shape in enumerate(self._shapes):
            lead = len(shape) - axes[array]
            constant = steps != 1 and (lead == 0 or shape[lead - 1] == 1)
            self.inputs.append(Input(shape[lead:], constant, letters[array]))
        self.code, self._key = code, (code, layout, dt, *self.inputs)
        self.notes: dict[Any, Any] = {}
        self.has_ends = outline.formula.has_tensors and any(n.ends for n in outline.formula.nodes())

    def _leaf_shape(self, place: Place) -> tuple[int, ...]:
        shape = self._shapes[place.array]
        return shape[:-1] if place.column else shape

    def expansion(self) -> Expansion:
        """The formula written out for these shapes."""
        shapes: dict[Expression, tuple[int, ...]]
        shapes = {leaf: self._leaf_shape(place) for leaf, place in self.places.items()}
        return expand(number_labels(self.outline.formula, {}).formula, shapes)

    def ends(self, stamped: bool) -> Ends:
        """The windows of the `expansion` that have tensor ends."""
        if (Ends, stamped) not in self.notes:
            nodes, timing = (
                self.expansion().formula.nodes(),
                Clock(stamped, self._dt, self.outline.unit),
            )
            self.notes[Ends, stamped] = Ends(
                nodes, self.places, self.inputs, self.outline.given, timing
            )
        found: Ends = self.notes[Ends, stamped]
        return found

    def encode(self, nodes: Sequence[Formula], stamped: bool = False, steps: int = 0) -> Encoding:
        """Parts of the `expansion` as a program. A window with a tensor end may hold `steps`."""
        roots = books.rules_of(nodes[-1], self.rules) if self.rules else ()
        if self.has_ends:
            return self.ends(stamped).encode(nodes, steps or self.shape[-1], roots)
        timing = Clock(stamped, self._dt, self.outline.unit)
        return encode(nodes, self.places, self.inputs, self.outline.given, timing, roots=roots)

    def encoding(self, stamped: bool = False, steps: int = 0) -> Encoding:
        """The whole formula's cached program, which serves batches of every size."""
        key = self._key, stamped, self.has_ends and (steps or self.shape[-1])
        encoding = _encodings.get(key)
        if encoding is None:
            encoding = self.encode(self.expansion().formula.nodes(), stamped, steps)
            _encodings.keep(key, encoding, 16 + encoding.program.size)
        return encoding

    def views(self, geometries: Sequence[Geometry]) -> tuple[list[tuple[int, ...]], list[Any]]:
        """The library's view of each array but for its address, and the tables that those need."""
        tables: list[Any] = []
        return [self._view(array, *each, tables) for array, each in enumerate(geometries)], tables

    def _view(
        self, array: int, code: int, strides: Sequence[int], tables: list[Any]
    ) -> tuple[int, ...]:
        shape, elements = self._shapes[array], self.inputs[array].elements
        strides = [0 if size == 1 else stride for size, stride in zip(shape, strides, strict=True)]
        strides = [0] * (len(self.shape) + len(elements) - len(shape)) + strides
        time = len(self.shape) - 1
        trace_stride = _stride(self.shape[:time], strides[:time])
        traces = (
            0 if trace_stride is not None else _table(self.shape[:time], strides[:time], tables)
        )
        dense = math.prod(elements) <= 1 or _stride(elements, strides[time + 1 :]) == 1
        offsets = 0 if dense else _table(elements, strides[time + 1 :], tables)
        return code, trace_stride or 0, strides[time], traces, offsets


class Call(NamedTuple):
    """The arguments of a `Job`, and where its result belongs.

    Attributes:
        arrays: in float32 or float64, on the CPU, and not broadcast.
        lengths, times: broadcast to the batch, and to its steps; or None.
        form: None if the shapes are being traced.
        device: None if it is the CPU.
        axes: how many axes each array has after time.
        unit: what `times` or `dt` count.
    """

    arrays: list[Any]
    lengths: Any
    times: Any
    settings: Settings
    form: Form | None
    dtype: Any
    device: Any
    axes: Sequence[int]
    unit: Unit


def _places(leaves: int, layout: str) -> list[Place]:
    columns = layout.split(",") if layout else []
    others = iter(range(bool(layout), leaves + 1))
    return [
        Place(0, (int(column),)) if column else Place(next(others))
        for column in [*columns, *[""] * (leaves - len(columns))]
    ]


def _stride(sizes: Sequence[int], strides: Sequence[int]) -> int | None:
    """The one stride that walks through these axes in order, if there is one."""
    moving = [(size, stride) for size, stride in zip(sizes, strides, strict=True) if size > 1]
    even = all(a[1] == b[0] * b[1] for a, b in itertools.pairwise(moving))
    return (moving[-1][1] if moving else 0) if even else None


def _table(sizes: Sequence[int], strides: Sequence[int], tables: list[Any]) -> int:
    """The address of the offsets of all the indices, which `tables` keeps alive."""
    grids = np.indices(sizes, np.int64, sparse=True)
    tables.append(np.ascontiguousarray(sum(g * s for g, s in zip(grids, strides, strict=True))))
    return int(tables[-1].ctypes.data)
