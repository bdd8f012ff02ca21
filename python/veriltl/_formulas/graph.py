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

MAX_FREE = 100
"""The most indices that may be free in one node."""

N = TypeVar("N", bound="Node")


class Node:
    """A node of a formula or of an expression.

    Attributes:
        op: what the node is.
        has_tensors: whether a tensor or array threshold occurs in it.
        has_subscripts: whether a subscript occurs in it.
        free: the names of its indices that no quantifier in it binds, and ":" if it has one that
            no function in it spreads.
    """

    # Slots are emptied in alphabetical order, and `_release` must outlast `_parts`.
    __slots__ = (
        "__weakref__",
        "_data",
        "_height",
        "_nesting",
        "_parts",
        "_release",
        "free",
        "has_subscripts",
        "has_tensors",
        "op",
    )

    op: Operator | Arithmetic
    _data: Any  # All else that tells it apart, such as a window, a name or subscripts.
    _parts: tuple[Node, ...]
    _height: int
    _nesting: int
    has_tensors: bool
    has_subscripts: bool
    free: frozenset[str]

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
_CLOSED: frozenset[str] = frozenset()
_set = object.__setattr__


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
    binds: Iterable[str] = (),
) -> N:
    """Return the one node with this label and these parts, made from `fields` if it is new.

    With `continues_chain`, the first part is on the same level of nesting as the node. What it
    `binds` is free in its parts but not in itself. Only an element has "free" among its `fields`.
    """
    # A live node keeps its parts alive, so their ids cannot be reused while its entry counts.
    key = (label, *map(id, parts))
    existing = _table.get(key)
    if existing is not None:
        return cast(N, existing)
    nesting, free = 0, fields.get("free") or _CLOSED
    has_tensors, has_subscripts = fields.get("tensor") is not None, "free" in fields
    step = not continues_chain
    for part in parts:
        if part._nesting + step > nesting:
            nesting = part._nesting + step
        step = True
        has_tensors = has_tensors or part.has_tensors
        has_subscripts = has_subscripts or part.has_subscripts
        if part.free:
            free = part.free if free <= part.free else free | part.free
    if binds and free:
        free = free.difference(binds)
    if len(free) > MAX_FREE:
        raise ValueError(f"more indices are free at once than the limit of {MAX_FREE}")
    if nesting > MAX_NESTING:
        raise ValueError(f"operators nest deeper than the limit of {MAX_NESTING:,} levels")
    node = object.__new__(cls)
    fields.update(
        _parts=parts,
        _nesting=nesting,
        free=free,
        has_tensors=has_tensors,
        has_subscripts=has_subscripts,
    )
    if freeing.NEEDED:
        fields.update(_layer_fields(parts))
    for name, value in fields.items():
        _set(node, name, value)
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
