"""What formulas and expressions have in common: immutable nodes, each stored once.

Building a node that already exists returns the existing object. Equal structure is therefore
identity, and hashing and comparing take constant time whatever the size.
"""

from __future__ import annotations

import os
import threading
import weakref
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NoReturn, TypeVar, cast

from . import freeing
from .operators import Arithmetic, Operator

MAX_NESTING = 100_000
"""How deep operators or brackets may nest. A flat chain such as ``a & b & c`` is one level."""

MAX_TEXT_LENGTH = 5_000_000
"""The most characters that ``parse`` reads and ``str`` writes."""

N = TypeVar("N", bound="Node")


class Node:
    """A node of a formula or of an expression.

    Attributes:
        op: what the node is.
        has_tensors: whether a tensor or array threshold occurs in it.
    """

    # Slots are emptied in alphabetical order, and `_release` must outlast `_parts`.
    __slots__ = (
        "__weakref__",
        "_data",
        "_height",
        "_nesting",
        "_parts",
        "_release",
        "has_tensors",
        "op",
    )

    op: Operator | Arithmetic
    _data: Any  # All else that tells it apart: a window, a relation, a name, a number or a tensor.
    _parts: tuple[Node, ...]
    _height: int
    _nesting: int
    has_tensors: bool

    # Makes NumPy hand `array <= node` to the node whole, and not element by element.
    __array_ufunc__ = None

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError(
            f"{type(self).__name__} cannot be called: start from signal(name) or parse(text)"
        )

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable")

    def __copy__(self: N) -> N:
        return self


_table: weakref.WeakValueDictionary[Hashable, Node] = weakref.WeakValueDictionary()
_lock = threading.RLock()


def _renew_lock() -> None:
    """Let a forked child go on although another thread of its parent held the lock."""
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


def intern(
    cls: type[N],
    label: Hashable,
    parts: tuple[Node, ...],
    fields: dict[str, Any],
    *,
    continues_chain: bool = False,
) -> N:
    """Return the one node with this label and these parts, made from `fields` if it is new.

    With `continues_chain`, the first part is on the same level of nesting as the node.
    """
    # A live node keeps its parts alive, so their ids cannot be reused while its entry counts.
    key = (label, *map(id, parts))
    existing = _table.get(key)
    if existing is not None:
        return cast(N, existing)
    nesting = 0
    has_tensors = fields.get("tensor") is not None
    for position, part in enumerate(parts):
        nesting = max(nesting, part._nesting + (position > 0 or not continues_chain))
        has_tensors = has_tensors or part.has_tensors
    if nesting > MAX_NESTING:
        raise ValueError(f"operators nest deeper than the limit of {MAX_NESTING:,} levels")
    node = object.__new__(cls)
    fields.update(_parts=parts, _nesting=nesting, has_tensors=has_tensors)
    if freeing.NEEDED:
        fields.update(_layer_fields(parts))
    for name, value in fields.items():
        object.__setattr__(node, name, value)
    with _lock:
        return cast(N, _table.setdefault(key, node))


def _layer_fields(parts: tuple[Node, ...]) -> dict[str, object]:
    """A node's height, and a hold on its parts if one lies in a lower layer but the lowest."""
    height = max((part._height + 1 for part in parts), default=0)
    layer = height // freeing.LAYER_HEIGHT
    crosses = any(0 < part._height // freeing.LAYER_HEIGHT < layer for part in parts)
    return {"_height": height, "_release": freeing.Hold(parts) if crosses else None}


def children_first(roots: Iterable[N], children: Callable[[N], Sequence[N]]) -> list[N]:
    """List the distinct nodes under `roots`, left to right and each after its children."""
    order: list[N] = []
    seen: set[int] = set()
    stack = [(root, False) for root in roots][::-1]
    while stack:
        node, children_done = stack.pop()
        if children_done:
            order.append(node)
        elif id(node) not in seen:
            seen.add(id(node))
            stack.append((node, True))
            stack.extend([(child, False) for child in reversed(children(node))])
    return order


def all_parts(root: Node) -> list[Node]:
    """List the distinct formulas and expressions in `root`, each after its parts."""
    return children_first([root], lambda node: node._parts)
