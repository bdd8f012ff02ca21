"""Formulas and expressions as flat lists of records, for pickling and for replacing tensors.

A record is ``(operator, payload, positions)``: the value of an `Operator` or `Arithmetic`, the
node's own data, and where its parts stand earlier in the list. The last record is the root.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, TypeAlias

from .graph import Node, all_parts
from .operators import Arithmetic, Operator, Relation
from .subscripts import Binder
from .tensor_windows import TensorWindow
from .windows import Span

FORMAT_VERSION = 1

Record: TypeAlias = tuple[str, Any, tuple[int, ...]]

_OPERATORS: dict[str, Operator | Arithmetic] = {
    **{op.value: op for op in Operator},
    **{op.value: op for op in Arithmetic},
}


def _payload(data: object) -> object:
    if isinstance(data, Span | TensorWindow):
        return data.stored()
    if isinstance(data, Binder):
        return (data.condition or "", *data.names)
    if isinstance(data, Fraction):
        return str(data)
    return data.value if isinstance(data, Relation) else data


def flatten(root: Node) -> list[Record]:
    """One record for each distinct node."""
    nodes = all_parts(root)
    position = {id(node): index for index, node in enumerate(nodes)}
    return [
        (node.op.value, _payload(node._data), tuple(position[id(part)] for part in node._parts))
        for node in nodes
    ]


def require_format(version: int) -> None:
    """Refuse records in a format that this release does not know."""
    if version != FORMAT_VERSION:
        raise ValueError(
            f"this formula was pickled in format {version}, but this release of veriltl reads "
            f"only format {FORMAT_VERSION}: upgrade veriltl"
        )


def operator_named(name: str) -> Operator | Arithmetic:
    """The operator of a record, which a later release may have added."""
    if name not in _OPERATORS:
        raise ValueError(
            f"this formula uses {name!r}, which this release of veriltl lacks: upgrade veriltl"
        )
    return _OPERATORS[name]
