"""Signals that are the columns of one array, which a call then reads as a whole.

They come in a plain dict, since the frameworks' transforms would tell any other kind from one. So
they are known by their identity.
"""

from __future__ import annotations

import functools
import operator
import weakref
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from . import checks
from .plan import Plan


class _Source(NamedTuple):
    """What is known of an array's columns, for as long as the first of them lives."""

    watcher: Any
    names: tuple[str, ...]
    others: list[Any]
    whole: Callable[[list[Any]], Any]


_sources: dict[int, _Source] = {}


def remember(views: dict[str, Any], whole: Callable[[list[Any]], Any]) -> None:
    """Note the columns of an array. From them `whole` gives it, or None if it cannot stand in."""
    if views:
        first, *others = views.values()
        # No Python runs in this callback, where it could swallow a Ctrl-C.
        watcher = weakref.ref(first, functools.partial(_sources.pop, id(first)))
        _sources[id(first)] = _Source(watcher, tuple(views), others, whole)


def _source_of(signals: dict[str, Any], read: Sequence[str]) -> tuple[_Source, list[Any]] | None:
    """An array that is read, and all of whose columns `signals` holds under their own names."""
    for key in filter(_sources.__contains__, map(id, signals.values())):
        source = _sources[key]
        views = [*map(signals.get, source.names)]
        intact = id(views[0]) == key and all(map(operator.is_, views[1:], source.others))
        if intact and any(map(source.names.__contains__, read)):
            return source, views
    return None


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
    values, layout, names, axes = [], "", plan.names, plan.axes
    if concrete and _sources and type(signals) is dict and (held := _source_of(signals, names)):
        source, views = held
        found = _layout(names, axes, source.names)
        if found is not None and (array := source.whole(views)) is not None:
            values, (layout, names, axes) = [array], found
    for name in names[len(values) :]:
        if name not in signals:
            raise checks.missing_signal(name, signals.keys())
        values.append(signals[name])
    return values, layout, names, axes
