"""The columns of one array as signals, which a call reads from that array as a whole."""

from __future__ import annotations

import functools
import sys
import weakref
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from . import checks
from .plan import Plan


def columns(array: Any, names: str | Iterable[str]) -> dict[str, Any]:
    """Signals by name from an array (..., time, signal), as a model gives it.

    Args:
        array: a tensor, or an array of NumPy or JAX. The signals are views of it, and gradients
            flow back to it. A call reads it in place, and writes one gradient for all of it.
        names: one for each column, as a list or as text such as ``"x y"`` or ``"x, y"``.

    Raises:
        ValueError: if the names repeat, or are not as many as the columns.
    """
    listed = names.replace(",", " ").split() if isinstance(names, str) else list(names)
    if not all([isinstance(name, str) for name in listed]):  # noqa: C419
        raise TypeError(f"the names of columns must be strings, not {listed!r}")
    if len(set(listed)) < len(listed):
        raise ValueError(f"names holds {Counter(listed).most_common(1)[0][0]!r} twice")
    if not hasattr(array, "shape") or hasattr(array, "keys"):
        array = np.asarray(array)
    if len(array.shape) < 2 or array.shape[-1] != len(listed):
        raise ValueError(
            f"with the names {listed} the array must have the shape (..., time, {len(listed)}), "
            f"not {tuple(array.shape)}"
        )
    if hasattr(array, "unbind"):
        torch = sys.modules["torch"]
        if torch.compiler.is_compiling():
            return dict(zip(listed, array.unbind(-1), strict=True))
        return Columns.of(array if torch.is_grad_enabled() else array.detach(), tuple(listed))
    views = {name: array[..., column] for column, name in enumerate(listed)}
    if not isinstance(array, np.ma.MaskedArray):
        _remember(array, views)
    return views


class _Source(NamedTuple):
    array: Any
    names: tuple[str, ...]


def _opening(method: Callable[..., Any]) -> Any:
    @functools.wraps(method)
    def opened(self: Columns, *arguments: Any, **keywords: Any) -> Any:
        for each in (self, *arguments):
            if isinstance(each, Columns):
                each.open()
        return method(self, *arguments, **keywords)

    return opened


class Columns(dict[str, Any]):
    """A dict of a tensor's columns, whose views are made only once one of them is asked for.

    Autograd tells a view from its tensor, so from then on a call must go through the views.
    """

    source: _Source | None = None

    @classmethod
    def of(cls, array: Any, names: tuple[str, ...]) -> Columns:
        """The columns of a tensor (..., len(names))."""
        _register_with_torch()
        made = cls(dict.fromkeys(names))
        made.source = _Source(array, names)
        return made

    def open(self) -> None:
        """Make the views. They are tracked as the tensor was, whatever the mode is by now."""
        if (source := self.source) is not None:
            with sys.modules["torch"].inference_mode(False):  # This also turns gradients on.
                dict.update(self, zip(source.names, source.array.unbind(-1), strict=True))
            self.source = None

    def __getitem__(self, name: str) -> Any:
        if self.source is not None and name in self.source.names:
            self.open()
        return dict.__getitem__(self, name)

    def __setitem__(self, name: str, value: Any) -> None:
        if name in self:
            self.open()
        dict.__setitem__(self, name, value)

    def __or__(self, other: Any) -> Any:
        if not isinstance(other, dict):
            return NotImplemented
        merged = Columns(dict.items(self))
        merged.source = self.source
        for name, value in other.items():
            merged[name] = value
        return merged

    def __iter__(self) -> Iterator[str]:
        """Defining this stops C code from copying the values behind the other methods' backs."""
        return dict.__iter__(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (list(self.items()),)

    get, pop, popitem = _opening(dict.get), _opening(dict.pop), _opening(dict.popitem)
    values, items, copy = _opening(dict.values), _opening(dict.items), _opening(dict.copy)
    update, clear = _opening(dict.update), _opening(dict.clear)
    setdefault, __delitem__ = _opening(dict.setdefault), _opening(dict.__delitem__)
    __eq__, __ne__ = _opening(dict.__eq__), _opening(dict.__ne__)
    __ror__, __ior__ = _opening(dict.__ror__), _opening(dict.__ior__)
    __repr__ = _opening(dict.__repr__)


@functools.cache
def _register_with_torch() -> None:
    """Let torch's transforms take the class apart as they do a dict."""
    tree = sys.modules["torch"].utils._pytree
    tree.register_pytree_node(
        Columns,
        lambda each: (list(each.values()), list(each)),
        lambda values, names: dict(zip(names, values, strict=True)),
        serialized_type_name="veriltl.Columns",
        flatten_with_keys_fn=lambda each: (
            [(tree.MappingKey(name), value) for name, value in each.items()],
            list(each),
        ),
    )


_views: dict[int, tuple[Any, _Source, list[int]]] = {}
"""For the id of each live column of NumPy or JAX: its array, and the ids of all its columns.

Their results are a plain dict, since JAX would tell any other from one.
"""


def _remember(array: Any, views: dict[str, Any]) -> None:
    source, ids = _Source(array, tuple(views)), [*map(id, views.values())]
    for view in views.values():
        # No Python runs in this callback, where it could swallow a Ctrl-C.
        watcher = weakref.ref(view, functools.partial(_views.pop, id(view)))
        _views[id(view)] = watcher, source, ids


def _source_of(signals: Any, name: str) -> _Source | None:
    """The array whose columns `signals` still holds under their own names, `name` among them."""
    if type(signals) is not dict or (found := _views.get(id(signals.get(name)))) is None:
        return None
    _, source, ids = found
    held = [*map(id, map(signals.get, source.names))]
    alive = _views.keys() >= set(ids) and _views[ids[-1]][1] is source
    return source if held == ids and alive else None


@functools.lru_cache(maxsize=4096)
def _layout(
    names: tuple[str, ...], axes: tuple[int, ...], offered: tuple[str, ...]
) -> tuple[str, tuple[str, ...], tuple[int, ...]] | None:
    column = {name: str(index) for index, name in enumerate(offered)}
    shared = {count for name, count in zip(names, axes, strict=False) if name in column}
    if len(shared) != 1:
        return None
    first = next(name for name in names if name in column)
    others = [name for name in names if name not in column]
    rest = [
        count for leaf, count in enumerate(axes) if leaf >= len(names) or names[leaf] not in column
    ]
    text = ",".join([column.get(name, "") for name in names])
    return text, (first, *others), (shared.pop() + 1, *rest)


def gather(
    signals: Any, plan: Plan, concrete: bool
) -> tuple[list[Any], str, Sequence[str], Sequence[int]]:
    """The arrays that hold the plan's signals, their layout, a name for each, and their axes.

    The layout is empty if each signal is an array. Otherwise the first array holds columns, and the
    layout lists each signal's, with nothing for a signal that has an array of its own. The axes go
    on with those of the thresholds. Unless the call is `concrete`, a compiler is following it.
    """
    source = None
    if isinstance(signals, Columns):
        source = signals.source
    elif concrete and _views and plan.names:
        source = _source_of(signals, plan.names[0])
    values, layout, names, axes = [], "", plan.names, plan.axes
    if source is not None:
        find = _layout if concrete else _layout.__wrapped__
        if (found := find(names, axes, source.names)) is not None:
            values, (layout, names, axes) = [source.array], found
    for name in names[len(values) :]:
        if name not in signals:
            raise checks.missing_signal(name, signals.keys())
        values.append(signals[name])
    return values, layout, names, axes
