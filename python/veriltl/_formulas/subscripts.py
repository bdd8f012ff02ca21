"""Subscripts, and the indices that a quantifier binds."""

from __future__ import annotations

import dataclasses
import numbers
from collections.abc import Sequence
from typing import Literal, NamedTuple, NoReturn, TypeAlias

from .names import is_plain_name
from .windows import WINDOW_LIMIT

Subscript: TypeAlias = int | str
"""A position, which counts from the end if it is negative, the name of an index, or `SPREAD`."""

SPREAD = ":"

NOT_SPREAD = (
    "':' spreads an axis over the arguments of norm, min, max or sum, but none of them encloses "
    "it. To say something of each element, use an index and forall or exists"
)


class Binder(NamedTuple):
    """The indices of a quantifier, and the condition between them if they are a pair."""

    names: tuple[str, ...]
    condition: Literal["<", "!="] | None = None

    def __str__(self) -> str:
        return (f" {self.condition} " if self.condition else ", ").join(self.names)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a condition on indices has no truth value in Python. A quantifier takes one "
            "condition on two indices, as in forall(i < j, body)"
        )


@dataclasses.dataclass(frozen=True)
class Index:
    """A subscript that a quantifier binds. ``i < j`` and ``i != j`` are conditions for one."""

    name: str

    def __post_init__(self) -> None:
        _check_name(self.name)

    def __lt__(self, other: Index) -> Binder:
        return Binder((self.name, other.name), "<") if isinstance(other, Index) else NotImplemented

    def __ne__(self, other: object) -> Binder:  # type: ignore[override]
        return Binder((self.name, other.name), "!=") if isinstance(other, Index) else NotImplemented


def indices(names: str) -> tuple[Index, ...]:
    """Indices for subscripts and quantifiers: ``i, j = indices("i j")``, ``(k,) = indices("k")``.

    Raises:
        ValueError: unless the names, between spaces or commas, are identifiers and not reserved.
    """
    if not isinstance(names, str):
        raise TypeError(f'indices takes a string such as "i j", not {type(names).__name__}')
    if not (words := names.replace(",", " ").split()):
        raise ValueError('indices needs at least one name, as in indices("i j")')
    return tuple(map(Index, words))


def _check_name(name: str) -> str:
    if not (name.isidentifier() and is_plain_name(name)):
        raise ValueError(f"an index needs an identifier that is not a reserved word, not {name!r}")
    return name


def binder_of(over: object) -> Binder:
    """Check what a quantifier ranges over: an index, several, or a condition on two."""
    if isinstance(over, Index):
        over = (over,)
    if not isinstance(over, Binder):
        if not (isinstance(over, tuple | list) and all(isinstance(i, Index) for i in over)):
            raise TypeError(
                "a quantifier ranges over i, (i, k), i < j or i != j, "
                f'where i, j, k = indices("i j k"), not over {over!r}'
            )
        over = Binder(tuple(index.name for index in over))
    if not over.names:
        raise ValueError("a quantifier needs at least one index")
    if len({*map(_check_name, over.names)}) < len(over.names):
        raise ValueError(f"the indices of a quantifier must differ, but they are {over}")
    return over


def subscripts_of(key: object) -> list[Subscript]:
    """What Python passes for the square brackets in ``pos[i, :]``."""
    return [*map(_subscript, key if isinstance(key, tuple) else (key,))]


def _subscript(item: object) -> Subscript:
    if isinstance(item, Index):
        return item.name
    if isinstance(item, slice) and item.start is item.stop is item.step is None:
        return SPREAD
    if isinstance(item, numbers.Integral) and not isinstance(item, bool):
        return int(item)
    raise TypeError(
        f'a subscript is a whole number, an index from indices("i j"), or a lone :, not {item!r}'
    )


def check_subscripts(subscripts: Sequence[Subscript]) -> tuple[Subscript, ...]:
    """Return them as a tuple, or raise ValueError if text could not say them."""
    if not subscripts:
        raise ValueError("expected at least one subscript")
    for each in subscripts:
        if isinstance(each, int):
            if abs(each) >= WINDOW_LIMIT:
                raise ValueError("a subscript must be below 2**60")
        elif each != SPREAD:
            _check_name(each)
    return tuple(subscripts)
