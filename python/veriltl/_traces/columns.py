"""The columns of a log, whose first axis is its rows. Each is converted only if it is read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

import array_api_compat as compat
import numpy as np
import numpy.typing as npt

from .._call import checks, labels, tables
from .._call.arrays import real_array
from .._call.labels import Labels
from .._probability import Distribution

Index: TypeAlias = npt.NDArray[np.int64]


class Column:
    """A function of some arguments, which may be columns, that is applied when it is needed.

    A tensor is worked out anew for each call. So it follows a parameter that is being trained, and
    each result has a graph of its own.
    """

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._recipe = function, arguments
        self._values: Any = None

    def values(self) -> Any:
        """A NumPy array of real numbers, `Labels`, a framework's array or a `Distribution`."""
        if self._values is not None:
            return self._values
        function, arguments = self._recipe
        values = function(*[x.values() if isinstance(x, Column) else x for x in arguments])
        if isinstance(values, (np.ndarray, Labels)):
            self._values = values
        return values


class Table(NamedTuple):
    """Columns with the same number of rows, and perhaps a stamp for each row."""

    columns: dict[str, Column]
    size: int
    stamps: npt.NDArray[Any] | None

    def at(self, index: Index) -> Table:
        """These rows."""
        columns = {name: Column(take, column, index) for name, column in self.columns.items()}
        return Table(columns, len(index), None if self.stamps is None else self.stamps[index])


def is_tensor(value: Any) -> bool:
    """Whether this is an array of torch or JAX, which may carry a gradient."""
    return bool(compat.is_torch_array(value) or compat.is_jax_array(value))


def read(value: Any, name: str) -> Any:
    """The values of what the user passed as a column."""
    if is_tensor(value) or isinstance(value, Distribution):
        return value
    rows = isinstance(value, (list, tuple)) and len(value) > 0
    if rows and np.ndim(value[0]) and len({np.shape(each) for each in value}) > 1:
        raise ValueError(
            f"the rows of signal {name!r} differ in shape. If each is a case, pass a list of "
            f"dicts, as in [{{{name!r}: each}} for each in cases]"
        )
    if rows and any(map(is_tensor, value)):
        xp, pieces = _alike(value)
        return xp.stack(pieces)
    if (found := labels.read(value)) is not None:
        return found
    if (series := tables.series_of(value)) is not None:
        value = series.to_numpy()
    try:
        return real_array(value, f"signal {name!r}")
    except TypeError as error:
        try:
            return _from_objects(value)
        except (TypeError, ValueError):
            raise error from None


def _from_objects(value: Any) -> npt.NDArray[Any]:
    """Python's numbers or flags with some missing, or a list or an array in each cell."""
    cells = np.asarray(value)
    if cells.dtype != object:
        raise TypeError
    if cells.ndim == 1 and cells.size and np.ndim(cells[0]):
        return real_array(cells.tolist(), "")
    places, values = tables.factorize(cells)
    return np.array([*map(float, values), np.nan]).take(places)


def repeated(value: Any, size: int) -> Any:
    """One value, with no axis of rows or one of length 1, in each of `size` rows."""
    return hold(value if value.shape else value[None], np.zeros(size, np.int64))


def take(values: Any, index: Index) -> Any:
    """The rows at `index`."""
    return values[index]


def hold(values: Any, index: Index) -> Any:
    """The rows at `index`, where one may stand for several steps."""
    if isinstance(values, Distribution) and (index[1:] == index[:-1]).any():
        raise ValueError(
            "a random signal cannot keep its value for several steps, since each step is drawn "
            "independently: give it a row for each step"
        )
    return values[index]


def after_gaps(name: str, values: Any, count: int) -> Any:
    """The rows, after `count` that are missing."""
    if isinstance(values, np.ndarray) or is_tensor(values):
        values = values if _is_float(values) else _cast(values, float)
    gaps = np.full((count, *values.shape[1:]), np.nan)
    if is_tensor(values):
        gaps = _alike([gaps, values])[1][0]
    return join(name, _cast(gaps, values.dtype) if hasattr(values, "dtype") else gaps, values)


def join(name: str, *pieces: Any) -> Any:
    """The rows of each piece in turn."""
    pieces = tuple(each for each in pieces if each.shape[0]) or pieces[:1]
    if len(shapes := {tuple(each.shape[1:]) for each in pieces}) > 1:
        one, other, *_ = sorted(shapes)
        raise ValueError(
            f"a step of signal {name!r} has the shape {one} in one case and {other} in another. "
            "Time is the first axis of each case's values"
        )
    if any(isinstance(each, Distribution) for each in pieces):
        if len({getattr(each, "form", None) for each in pieces}) > 1:
            raise TypeError(
                f"the random signal {name!r} must be there at every step, and of one kind in every "
                "case, with the same labels"
            )
        return Distribution(join(name, *[each.weights for each in pieces]), *pieces[0].form)
    if any(isinstance(each, Labels) for each in pieces):
        return _join_labels(name, pieces)
    pieces = _in_one_precision(name, pieces)
    if any(map(is_tensor, pieces)):
        xp, tensors = _alike(pieces)
        return xp.concat(tensors)
    return np.concatenate(pieces) if len(pieces) > 1 else pieces[0]


def _is_float(array: Any) -> bool:
    return "float" in str(array.dtype)


def _cast(array: Any, dtype: Any) -> Any:
    return array.to(dtype) if hasattr(array, "detach") else array.astype(dtype)


def _in_one_precision(name: str, pieces: Sequence[Any]) -> tuple[Any, ...]:
    """Integers as the floats beside them, or wider if they need it. Say so if the floats differ."""

    def precisions(arrays: Sequence[Any]) -> list[str]:
        return sorted({str(each.dtype).rpartition(".")[2] for each in arrays if _is_float(each)})

    def floating(array: Any) -> Any:
        fits = isinstance(array, np.ndarray) and abs(array).max(initial=0) <= 2**24
        return _cast(array, np.float32 if fits and found == ["float32"] else float)

    if not (found := precisions(pieces)):
        return tuple(pieces)
    pieces = [each if _is_float(each) else floating(each) for each in pieces]
    if len(found := precisions(pieces)) > 1:
        checks.warn(
            f"the signal {name!r} is {found[0]} in one case and {found[1]} in another, so all are "
            "compared in the wider, where a narrow 0.8 is not 0.8. Give them one dtype, as with "
            f"astype({found[0]!r})"
        )
    return tuple(pieces)


def _join_labels(name: str, pieces: Sequence[Any]) -> Labels:
    numbering = labels.numbering_of([each.names for each in pieces if isinstance(each, Labels)])
    places = []
    for each in pieces:
        if isinstance(each, Labels):
            places.append(each.numbers(numbering))
        elif isinstance(each, np.ndarray) and np.isnan(each).all():
            places.append(np.full(each.shape, -1))
        else:
            raise TypeError(f"signal {name!r} holds labels in one case and numbers in another")
    return Labels(np.concatenate(places), list(numbering))


def _alike(pieces: Sequence[Any]) -> tuple[Any, list[Any]]:
    """The namespace of the first tensor, and all the pieces as its arrays."""
    first = next(filter(is_tensor, pieces))
    xp, device = compat.array_namespace(first), getattr(first, "device", None)
    device = device if compat.is_torch_array(first) else None
    return xp, [x if is_tensor(x) else xp.asarray(x, device=device, copy=True) for x in pieces]
