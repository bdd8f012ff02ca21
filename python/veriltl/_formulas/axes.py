"""The axes that subscripts stand for: how many each array has, and how long they are."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias, cast

from .graph import Node, all_parts
from .nodes import Expression
from .operators import Arithmetic
from .printing import abbreviate
from .subscripts import NOT_SPREAD, SPREAD, Subscript

Shapes: TypeAlias = Mapping[Expression, Sequence[int]]
"""The whole shape of each signal or tensor that has subscripts."""

Variable: TypeAlias = str | int
"""The name of an index, or for a ':' its place among those of its element: -1 for the last."""


class Axis(NamedTuple):
    """The size of an axis, and an element that shows it."""

    size: int
    element: Expression


def require_closed(root: Node) -> None:
    """Raise ValueError if `root` has an index that nothing binds, or a ':' that nothing spreads."""
    if SPREAD in root.free:
        raise ValueError(NOT_SPREAD)
    if root.free:
        name = min(root.free)
        while root.op is not Arithmetic.ELEMENT:
            root = next(part for part in root._parts if name in part.free)
        raise ValueError(
            f"the index {name} in {abbreviate(root)} is not bound: "
            f"put it under 'forall {name}:' or 'exists {name}:'"
        )


def axes_of(formula: Node) -> dict[Expression, int]:
    """The number of subscripts of each signal and tensor, in order of first appearance.

    Raises:
        ValueError: if one has different numbers of them, an index is not bound, or a ':' is not
            spread.
    """
    require_closed(formula)
    nodes = all_parts(formula)
    leaves = [cast(Expression, n) for n in nodes if n.op in (Arithmetic.SIGNAL, Arithmetic.TENSOR)]
    counts = dict.fromkeys(leaves, 0)
    if not formula.has_subscripts:
        return counts
    first_use: dict[Node, Node] = {}
    for node in nodes:
        is_element = node.op is Arithmetic.ELEMENT
        count, use = (len(node._data), node) if is_element else (0, None)
        for leaf in node._parts:
            if isinstance(leaf, Expression) and leaf in counts:
                if leaf not in first_use:
                    first_use[leaf], counts[leaf] = leaf if use is None else use, count
                elif counts[leaf] != count:
                    raise ValueError(
                        f"{abbreviate(leaf)} needs the same number of subscripts everywhere, but "
                        f"has {counts[leaf]} in {abbreviate(first_use[leaf])} "
                        f"and {count} in {abbreviate(node)}"
                    )
    return counts


def variables(subscripts: Sequence[Subscript]) -> list[Variable | None]:
    """The variable of each subscript, or None for a number."""
    places = iter(range(-subscripts.count(SPREAD), 0))
    return [
        None if isinstance(each, int) else next(places) if each == SPREAD else each
        for each in subscripts
    ]


def sizes_of(element: Expression, shapes: Shapes) -> Sequence[int]:
    """The sizes of the axes that an element subscripts."""
    shape, count = shapes[element.children[0]], len(element.subscripts)
    if len(shape) < count:
        raise ValueError(f"{abbreviate(element)} needs {count} axes, but {_shape(element, shapes)}")
    return shape[-count:]


def free_axes(nodes: Sequence[Node], shapes: Shapes) -> dict[Node, dict[Variable, Axis]]:
    """What the free variables of each node range over. Each node comes after its parts.

    Raises:
        ValueError: for a subscript out of range, or one variable on axes of unequal size.
    """
    found: dict[Node, dict[Variable, Axis]] = {}
    for node in nodes:
        if isinstance(node, Expression) and node.op is Arithmetic.ELEMENT:
            uses = _own_axes(node, shapes)
        else:
            uses = [
                (variable, axis)
                for part in node._parts
                for variable, axis in found[part].items()
                if (variable if isinstance(variable, str) else SPREAD) in node.free
            ]
        axes = found[node] = {}
        for variable, axis in uses:
            if axes.setdefault(variable, axis).size != axis.size:
                raise _unequal(variable, axes[variable], axis, shapes)
    return found


def _own_axes(element: Expression, shapes: Shapes) -> list[tuple[Variable, Axis]]:
    sizes = sizes_of(element, shapes)
    for subscript, size in zip(element.subscripts, sizes, strict=True):
        if isinstance(subscript, int) and not -size <= subscript < size:
            raise ValueError(
                f"the subscript {subscript} in {abbreviate(element)} is out of range for an axis "
                f"of size {size}: {_shape(element, shapes)}"
            )
    return [
        (variable, Axis(size, element))
        for variable, size in zip(variables(element.subscripts), sizes, strict=True)
        if variable is not None
    ]


def _shape(element: Expression, shapes: Shapes) -> str:
    (leaf,) = element.children
    return f"{abbreviate(leaf)} has shape {tuple(shapes[leaf])}"


def _unequal(variable: Variable, first: Axis, second: Axis, shapes: Shapes) -> ValueError:
    subject = f"the index {variable}" if isinstance(variable, str) else "':'"
    both = dict.fromkeys(_shape(axis.element, shapes) for axis in (first, second))
    return ValueError(
        f"{subject} ranges over axes of unequal size, {first.size} in {abbreviate(first.element)} "
        f"and {second.size} in {abbreviate(second.element)}: {' and '.join(both)}"
    )
