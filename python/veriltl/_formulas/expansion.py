"""Writing out quantifiers and ':', once the shapes are known.

A node stands for one instance for each row of values of its free variables. A pass from the root
down lists the rows that are needed, and counts them. A pass from the leaves up builds them.
"""

from __future__ import annotations

import contextlib
import gc
import itertools
import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

from .axes import Axis, Shapes, Variable, free_axes, require_closed, sizes_of, variables
from .graph import Node, all_parts
from .logic import all_of, any_of
from .nodes import Expression, Formula, as_expression, element, with_parts
from .operators import QUANTIFIERS, SPREADING, Arithmetic, Operator
from .printing import abbreviate
from .subscripts import SPREAD

MAX_EXPANSION = 2_000_000
"""About the most nodes that a formula may have when it is written out."""

Row: TypeAlias = tuple[int, ...]


class Expansion(NamedTuple):
    """A formula written out.

    Attributes:
        formula: it has no quantifier, and each subscript is a number that is not negative.
        written: ``written[f]`` is the expansion of f, a subformula without a free index.
        instances: for the expansion of each quantifier, those of its body, with labels such as
            "i = 3, j = 7". That of a quantifier with one instance is the instance itself. If this
            is a quantifier's too, the entry has the inner instances with the labels of both.
    """

    formula: Formula
    written: dict[Formula, Formula]
    instances: dict[Formula, list[tuple[str, Formula]]]


class _Unchanged(dict[Formula, Formula]):
    """Maps each formula to itself, without the time that it would take to list them."""

    def __missing__(self, formula: Formula) -> Formula:
        return formula


def expand(formula: Formula, shapes: Shapes) -> Expansion:
    """Write out `formula`. The subscripts of an array stand for the last axes of its shape.

    Raises:
        ValueError: for a free index, a subscript out of range, axes of unequal size, the min or
            max of nothing, or a result of more than about `MAX_EXPANSION` nodes.
    """
    if not formula.has_subscripts:
        return Expansion(formula, _Unchanged(), {})
    require_closed(formula)
    nodes = all_parts(formula)
    writer = _Writer(nodes, shapes)
    with _collector_paused():
        for node in reversed(nodes):
            writer.demand(node)
        for node in nodes:
            writer.build(node)
    written = {n: writer.rows[n][()] for n in nodes if isinstance(n, Formula) and not n.free}
    return Expansion(written[formula], written, writer.instances)


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Nodes form no cycles, and searching the new ones for some takes as long as making them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Range(NamedTuple):
    """The variables that a node binds in one of its parts."""

    variables: Sequence[Variable]
    sizes: list[int]
    condition: str | None

    def size(self) -> int:
        if self.condition is None:
            return math.prod(self.sizes)
        first, second = self.sizes
        both = min(first, second)
        return (
            both * second - both * (both + 1) // 2
            if self.condition == "<"
            else first * second - both
        )

    def rows(self) -> list[Row]:
        """Their values, in lexicographic order."""
        if not self.size():
            return []
        if self.condition == "<":
            return [(i, j) for i in range(min(self.sizes)) for j in range(i + 1, self.sizes[1])]
        rows = itertools.product(*map(range, self.sizes))
        return [row for row in rows if self.condition is None or row[0] != row[1]]


def _picker(places: Sequence[int]) -> Callable[[Row], Row]:
    if len(places) > 1:
        return operator.itemgetter(*places)
    return operator.itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


class _Writer:
    """The state of one expansion.

    Attributes:
        axes: the free variables of each node, in the order in which a row gives their values.
        rows: the instance of each node for each row that is needed; None until it is built.
    """

    def __init__(self, nodes: list[Node], shapes: Shapes) -> None:
        self.shapes = shapes
        self.axes: dict[Node, dict[Variable, Axis]] = free_axes(nodes, shapes)
        self.rows: dict[Node, dict[Row, Any]] = {n: {} if n.free else {(): None} for n in nodes}
        self.instances: dict[Formula, list[tuple[str, Formula]]] = {}
        self._nodes = 0
        self._spread_operands = 0

    def _range(self, node: Node, part: Node) -> _Range:
        axes = self.axes[part]
        bound: Sequence[Variable] = ()
        condition = None
        if node.op in QUANTIFIERS:
            bound, condition = node._data
        elif node.op in SPREADING:
            bound = sorted(variable for variable in axes if isinstance(variable, int))
        return _Range(bound, [axes[variable].size for variable in bound], condition)

    def _part_rows(self, node: Node, part: Node, bound: _Range) -> Iterable[Row]:
        """The rows of `part`: for each row of `node`, one for each value of what that binds."""
        places = {v: place for place, v in enumerate([*self.axes[node], *bound.variables])}
        pick = _picker([places[variable] for variable in self.axes[part]])
        if not bound.variables:
            return map(pick, self.rows[node])
        inner = bound.rows()
        return (pick(row + values) for row in self.rows[node] for values in inner)

    def demand(self, node: Node) -> None:
        """List the rows that `node` needs of its parts. Its own must be complete."""
        if not (node.has_subscripts and self.rows[node]):
            return
        for part in node._parts:
            bound, rows = self._range(node, part), self.rows[part]
            uses = len(self.rows[node]) * bound.size()
            if node.op in QUANTIFIERS:
                self._nodes += uses
            elif bound.variables:
                self._spread_operands += uses
            self._check_size(node)
            self._nodes -= len(rows)
            rows.update(dict.fromkeys(self._part_rows(node, part, bound)))
            self._nodes += len(rows)
            self._check_size(node)

    def _check_size(self, node: Node) -> None:
        if max(self._nodes, self._spread_operands) > MAX_EXPANSION:
            shapes = [f"{abbreviate(leaf)} {tuple(shape)}" for leaf, shape in self.shapes.items()]
            raise ValueError(
                f"written out, the formula would be over the limit of {MAX_EXPANSION:,} nodes, "
                f"which it reaches in {abbreviate(node)}. The shapes are {', '.join(shapes[:8])}"
            )

    def build(self, node: Node) -> None:
        """Make the instances of `node`. Those of its parts must be made."""
        rows = self.rows[node]
        if not rows:
            return
        made: Sequence[Node]
        if not node.has_subscripts:
            made = [node]
        elif isinstance(node, Expression) and node.op is Arithmetic.ELEMENT:
            made = self._elements(node)
        elif node.op in QUANTIFIERS:
            made = self._chains(node)
        elif node.op in SPREADING:
            groups = zip(*(self._groups(node, part) for part in node._parts), strict=True)
            made = [self._spread(node, tuple(itertools.chain(*group))) for group in groups]
        else:
            columns = (self._column(node, part) for part in node._parts)
            made = [with_parts(node, parts) for parts in zip(*columns, strict=True)]
        self.rows[node] = dict(zip(rows, made, strict=True))

    def _column(self, node: Node, part: Node) -> list[Any]:
        made = self.rows[part]
        return [made[row] for row in self._part_rows(node, part, self._range(node, part))]

    def _groups(self, node: Node, part: Node) -> list[list[Any]]:
        """For each row of `node`, the instances of `part` that it takes."""
        column, size = self._column(node, part), self._range(node, part).size()
        return [column[row * size : (row + 1) * size] for row in range(len(self.rows[node]))]

    def _elements(self, node: Expression) -> list[Expression]:
        places = {variable: place for place, variable in enumerate(self.axes[node])}
        sizes, rows = sizes_of(node, self.shapes), self.rows[node]
        columns = [
            [int(subscript) % size] * len(rows)
            if variable is None
            else [row[places[variable]] for row in rows]
            for subscript, variable, size in zip(
                node.subscripts, variables(node.subscripts), sizes, strict=True
            )
        ]
        return [element(node.children[0], each) for each in zip(*columns, strict=True)]

    def _chains(self, node: Node) -> list[Formula]:
        (body,) = node._parts
        label = ", ".join(f"{name} = {{}}" for name in node._data.names)
        labels = [label.format(*row) for row in self._range(node, body).rows()]
        chains = []
        for group in self._groups(node, body):
            chain = (all_of if node.op is Operator.FORALL else any_of)(group)
            if len(group) == 1 and body.op in QUANTIFIERS:
                listed = [(f"{labels[0]}, {inner}", each) for inner, each in self.instances[chain]]
            else:
                listed = list(zip(labels, group, strict=True))
            self.instances[chain] = listed
            chains.append(chain)
        return chains

    def _spread(self, node: Node, operands: tuple[Node, ...]) -> Node:
        if operands:
            return with_parts(node, operands)
        if node.op in (Arithmetic.SUM, Arithmetic.NORM):
            return as_expression(0)
        empty = next(
            axis.element
            for variable, axis in self.axes[node._parts[0]].items()
            if isinstance(variable, int) and not axis.size
        )
        (leaf,) = empty.children
        raise ValueError(
            f"{abbreviate(node)} is the {node.op.value} of nothing, since '{SPREAD}' spreads an "
            f"empty axis: {abbreviate(leaf)} has shape {tuple(self.shapes[leaf])}"
        )
