"""Formulas and expressions as flat lists of records, for pickling and for replacing tensors.

A record is ``(operator, payload, positions)``: the value of an `Operator` or `Arithmetic`, the
node's own data, and where its parts stand earlier in the list. The last record is the root.
Pickles name `restore` in this module, so neither may move.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, cast

from ._node import N, Node, all_parts
from .expression import Arithmetic, Expression, as_expression, calculate, signal
from .formula import Formula, Operator, Relation, atom, connect

FORMAT_VERSION = 1

Record: TypeAlias = tuple[str, Any, tuple[int, ...]]

_OPERATORS = {op.value: op for op in (*Operator, *Arithmetic)}


def _payload(node: Formula | Expression) -> object:
    if isinstance(node, Formula):
        return node.window if node.relation is None else node.relation.value
    if node.op is Arithmetic.SIGNAL:
        return node.name
    return node.value if node.op is Arithmetic.CONSTANT else node.tensor


def _build(op: Operator | Arithmetic, payload: Any, parts: list[Node]) -> Node:
    if op is Operator.ATOM:
        return atom(Relation(payload), *parts)
    if isinstance(op, Operator):
        return connect(op, *parts, window=payload)
    if op is Arithmetic.SIGNAL:
        return signal(payload)
    return calculate(op, *parts) if parts else as_expression(payload)


def flatten(root: Node) -> list[Record]:
    """One record for each distinct node."""
    nodes = cast("list[Formula | Expression]", all_parts(root))
    position = {id(node): index for index, node in enumerate(nodes)}
    return [
        (node.op.value, _payload(node), tuple(position[id(part)] for part in node._parts))
        for node in nodes
    ]


def restore(version: int, records: Sequence[Record]) -> Node:
    """Undo `flatten`.

    Raises:
        ValueError: if the records are in a format that this release does not know.
    """
    if version != FORMAT_VERSION:
        raise ValueError(
            f"this formula was pickled in format {version}, but this release of veriltl reads "
            f"only format {FORMAT_VERSION}: upgrade veriltl"
        )
    nodes: list[Node] = []
    for name, payload, positions in records:
        nodes.append(_build(_OPERATORS[name], payload, [nodes[index] for index in positions]))
    return nodes[-1]


def map_tensors(root: N, replace: Callable[[Any], Any]) -> N:
    """Rebuild `root` with ``replace(t)`` for each distinct tensor or array t."""
    if not root.has_tensors:
        return root
    records = [
        (name, replace(payload) if name == Arithmetic.TENSOR.value else payload, positions)
        for name, payload, positions in flatten(root)
    ]
    return cast(N, restore(FORMAT_VERSION, records))
