"""Windows with an end that is a tensor, and so is learnt or differs by trace."""

from __future__ import annotations

import functools
import math
import numbers
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .graph import Node, all_parts
from .operators import Arithmetic
from .windows import UNITS, WINDOW_LIMIT, Exact, Span, plain, read_end, span_of, write

Given: TypeAlias = tuple[Any, str]
"""An end, as an exact number, infinity or an expression, and its unit, which may be empty."""


class TensorWindow(NamedTuple):
    """A checked window, of which at least one end is an expression in tensors.

    A node keeps such an end among its parts, and None in its place here.

    Attributes:
        ends: each is an expression, an exact number, or for an open window `math.inf`.
        unit: that of the ends and of `longest`, or "" for steps or the clock's own.
        longest: what no end may exceed, or None.
        weight: the margin that one unit of time counts as, or None for the default.
        learnt: for each end, whether it can have a gradient.
    """

    ends: tuple[Any, Any]
    unit: str
    longest: Exact | None
    weight: float | None
    learnt: tuple[bool, ...]

    @property
    def is_open(self) -> bool:
        """Whether it has no last end."""
        return isinstance(self.ends[1], float)

    def split(self) -> tuple[TensorWindow, tuple[Any, ...]]:
        """The window without its expressions, and those."""
        first, last = (None if isinstance(end, Node) else end for end in self.ends)
        return self._replace(ends=(first, last)), tuple(e for e in self.ends if isinstance(e, Node))

    def joined(self, expressions: Sequence[Any]) -> TensorWindow:
        """Undo `split`."""
        rest = iter(expressions)
        first, last = (next(rest) if end is None else end for end in self.ends)
        return self._replace(ends=(first, last))

    def stored(self) -> tuple[Any, ...]:
        """Plain values, from which `restored` makes a window that was split."""
        numbers = [each if each is None else write(each) for each in (*self.ends, self.longest)]
        return *numbers, self.unit, self.weight, *self.learnt

    def layout(self) -> list[str | Node]:
        """Its text, with the expressions still to be written."""
        first, last = (
            [end, f" {self.unit}".rstrip()] if isinstance(end, Node) else [write(end, self.unit)]
            for end in self.ends
        )
        options = "" if self.longest is None else f"; longest={write(self.longest, self.unit)}"
        options += "" if self.weight is None else f"; weight={self.weight:g}"
        return ["[", *first, ",", *last, f"{options}]"]

    def limited(self, longest: object, weight: object) -> Span | TensorWindow:
        """The window with these options where it has none of its own."""
        return window_of(
            (self.ends[0], self.unit),
            (self.ends[1], self.unit),
            longest if self.longest is None else write(self.longest, self.unit),
            weight if self.weight is None else self.weight,
            self.learnt,
        )


def starts_now(window: Span | TensorWindow) -> bool:
    """Whether the first end is the number 0."""
    return not isinstance(window.ends[0], Node) and not window.ends[0]


def restored(stored: Sequence[Any], expressions: Sequence[Node]) -> Span | TensorWindow:
    """The window of a record. Its tensors may have been replaced, even by numbers."""
    first, last, longest = (each if each is None else read_end(each)[0] for each in stored[:3])
    unit, weight, *learnt = stored[3:]
    longest = None if longest is None else plain(longest)
    window = TensorWindow((first, last), unit, longest, weight, tuple(learnt))
    return window.joined(expressions).limited(None, None)


def window_of(
    first: Given,
    last: Given,
    longest: object = None,
    weight: object = None,
    was_learnt: Sequence[bool] = (False, False),
) -> Span | TensorWindow:
    """Check a window. If no end reads a tensor, it is an ordinary one."""
    given = [(_checked(first[0]), first[1]), (_checked(last[0]), last[1]), _longest(longest)]
    factor, unit = _weight(weight), _unit(given)
    most: Any
    a, b, most = (
        x if isinstance(x, Node) else x * UNITS.get(own or unit, 1) / UNITS.get(unit, 1)
        for x, own in given
    )
    for end in (a, b):
        if not isinstance(end, Node) and most < end < math.inf:
            raise ValueError(f"the end {write(end, unit)} exceeds longest={write(most, unit)}")
    if not (isinstance(a, Node) or isinstance(b, Node)):
        return span_of((a, unit), (b, unit))
    if not isinstance(a, Node):
        a = span_of((a, ""), (math.inf, "")).ends[0]
    if not isinstance(b, Node):
        b = span_of((Fraction(0), ""), (b, "")).ends[1]
    learnt = [
        isinstance(end, Node) and (factor < math.inf if factor else _is_learnt(end, before))
        for end, before in zip((a, b), was_learnt, strict=True)
    ]
    limit = None if most == math.inf else plain(most)
    return TensorWindow((a, b), unit, limit, factor, tuple(learnt))


def _longest(longest: object) -> Given:
    if isinstance(longest, Node) or hasattr(longest, "__setitem__"):
        raise TypeError(f"longest must be a number or a time, not {type(longest).__name__}")
    number, unit = read_end(math.inf if longest is None else longest)
    if not (0 < number < WINDOW_LIMIT or number == math.inf):
        raise ValueError(f"longest must be positive and below 2**60, not {longest}")
    return number, unit


def _weight(weight: object) -> float | None:
    if weight is None:
        return None
    if isinstance(weight, bool) or not isinstance(weight, numbers.Real):
        raise TypeError(f"weight must be a plain number, not {type(weight).__name__}")
    # Outside this range, a distance times the weight could leave the range of float32.
    if not (1e-18 <= float(weight) <= 1e18 or weight == math.inf):
        raise ValueError(f"weight must be positive, from 1e-18 to 1e18 or infinite, not {weight}")
    return float(weight)


def _unit(given: Sequence[Given]) -> str:
    """What those of the ends and `longest` count that have no unit, and all the tensors do."""
    units = {unit for value, unit in given if unit and isinstance(value, Node)}
    units = units or {unit for _, unit in given if unit}
    if len(units) > 1 and not all(unit and not isinstance(x, Node) for x, unit in given[:2]):
        raise ValueError(
            f"the window could count {' or '.join(sorted(units))}: give its parts one unit"
        )
    return min(units, default="")


def _checked(end: Any) -> Any:
    """An end, which is a number unless it reads a tensor."""
    if not isinstance(end, Node):
        return end
    parts = all_parts(end)
    if not all(p.op.function or p.op in _LEAVES for p in parts if isinstance(p.op, Arithmetic)):
        raise TypeError(
            "a window's end must be made of numbers and tensors, and cannot read a signal or shift"
        )
    if not end.has_tensors:
        return read_end(max(_value(parts), 0.0))[0]
    uses = [
        (leaf, len(p._data) if p.op is Arithmetic.ELEMENT else 0)
        for p in parts
        for leaf in p._parts
    ]
    for leaf, subscripts in [*uses, (end, 0)]:
        if leaf.op is Arithmetic.TENSOR and not _is_placeholder(leaf._data):
            shape = tuple(leaf._data.shape)
            if len(shape) > subscripts and shape[-1 - subscripts] != 1:
                raise ValueError(
                    f"a window's end is the same at every step, but this has the shape {shape}. "
                    f"One for each trace has the shape (batch, 1{', ...' * (subscripts > 0)}), "
                    "like a threshold: write end[:, None]"
                )
    return end


_LEAVES = (Arithmetic.CONSTANT, Arithmetic.TENSOR, Arithmetic.ELEMENT)


def _value(parts: Sequence[Any]) -> float:
    """The value of an expression in numbers alone, given as its parts."""
    values: dict[int, float] = {}
    for part in parts:
        value = part._data
        if part.op.function:
            function = getattr(np, part.op.function.in_numpy)
            operands = [values[id(each)] for each in part._parts]
            value = (
                functools.reduce(function, operands) if function.nin == 2 else function(*operands)
            )
        values[id(part)] = abs(value) if part.op is Arithmetic.NORM else float(value)
    return values[id(parts[-1])]


def _is_placeholder(tensor: Any) -> bool:
    """Whether it only keeps a tensor's place, as in a plan or a module."""
    return isinstance(tensor, np.ndarray) and tensor.shape == (0,)


def _is_learnt(end: Node, before: bool) -> bool:
    tensors = [part._data for part in all_parts(end) if part.op is Arithmetic.TENSOR]
    return any(before if _is_placeholder(each) else _may_train(each) for each in tensors)


def _may_train(tensor: Any) -> bool:
    if isinstance(tensor, np.ndarray):
        return False
    if "float" not in str(tensor.dtype):
        return False
    # Nothing tells whether JAX will differentiate by an array, and a parameter may be thawed.
    torch = sys.modules.get("torch")
    frozen = not getattr(tensor, "requires_grad", True)
    return not frozen or (torch is not None and isinstance(tensor, torch.nn.Parameter))
