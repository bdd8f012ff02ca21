"""Signals that are the columns of one array, which a call then reads as a whole.

They come in a plain dict, since the frameworks' transforms would tell any other kind from one. So
they are known by their identity.
"""

from __future__ import annotations

import functools
import weakref
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from . import checks
from .plan import Plan

_Layout: TypeAlias = tuple[str, tuple[str, ...], tuple[int, ...]]

Whole: TypeAlias = Callable[[Any, list[Any]], Any]
"""From an array and its columns, what a call may read in their place, or None."""

_sources: dict[int, tuple[Any, tuple[str, ...], list[Any], Any, Whole]] = {}
"""While a first column lives: its weak reference, all the names, the others, and their array."""


def remember(views: dict[str, Any], array: Any, whole: Whole) -> None:
    """Note that these are the columns of an array."""
    if views:
        first, *others = views.values()
        # No Python runs in this callback, where it could swallow a Ctrl-C.
        watcher = weakref.ref(first, functools.partial(_sources.pop, id(first)))
        _sources[id(first)] = watcher, tuple(views), others, array, whole


def _read_whole(signals: dict[str, Any], plan: Plan) -> tuple[Any, _Layout] | None:
    """An array that is read, and all of whose columns `signals` holds under their own names."""
    for first in signals.values():
        if id(first) in _sources:
            _, names, others, array, whole = _sources[id(first)]
            views = [first, *others]
            for index, name in enumerate(names):
                if signals.get(name) is not views[index]:
                    break
            else:
                layout = _layout(plan.names, plan.axes, names)
                if layout is not None and (array := whole(array, views)) is not None:
                    return array, layout
    return None


@functools.lru_cache(maxsize=4096)
def _layout(
    names: tuple[str, ...], axes: tuple[int, ...], offered: tuple[str, ...]
) -> _Layout | None:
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
    values, layout, names, axes = [], "", plan.names, plan.axes
    if concrete and _sources and type(signals) is dict and (found := _read_whole(signals, plan)):
        values, (layout, names, axes) = [found[0]], found[1]
    for name in names[len(values) :]:
        if name not in signals:
            raise checks.missing_signal(name, signals.keys())
        values.append(signals[name])
    return values, layout, names, axes
