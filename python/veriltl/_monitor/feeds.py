"""From the value of a signal at one step to the rows that the library reads."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .._call import checks, labels
from .._call.arrays import any_array, is_missing, real_array

LABELS = "l"
"""Stands in the place of a precision for a signal that holds labels."""

_PRECISIONS = {"float32": "f", "float16": "e", "bfloat16": "b"}
_NAMES = {letter: name for name, letter in _PRECISIONS.items()}


def numbers_of(value: Any, what: str) -> tuple[npt.NDArray[Any], str]:
    """Real numbers as an array, and their precision, which is "" for integers and booleans."""
    array = real_array(math.nan if is_missing(value) else value, what)
    if array.dtype.kind in "biu":
        return array, ""
    if array.dtype.kind == "V" or str(getattr(value, "dtype", "")) == "torch.bfloat16":
        return array.astype(np.float32, copy=False), "b"
    return array, {4: "f", 2: "e"}.get(array.itemsize, "d")


def is_blank(value: Any) -> bool:
    """Whether every element is missing, so that it could be labels as well as numbers."""
    array = any_array(value, "a signal")
    return all(is_missing(each) or each != each for each in array.ravel().tolist())


class Numbering:
    """A number for each label. Those that the formula mentions come first.

    Attributes:
        mentioned: how many those are.
        is_open: whether two signals are compared, so that all other labels must differ too.
    """

    def __init__(self, texts: list[str], mentioned: int, is_open: bool) -> None:
        self.numbers = {text: number for number, text in enumerate(texts)}
        self.mentioned, self.is_open = mentioned, is_open
        self._folded = {text.strip().casefold(): text for text in texts[:mentioned]}

    def arguments(self) -> tuple[list[str], int, bool]:
        """What makes another like this one."""
        return list(self.numbers), self.mentioned, self.is_open

    def encode(self, value: Any, name: str) -> npt.NDArray[Any]:
        """The number of each label, and NaN where one is missing."""
        if isinstance(value, str):
            return np.array(self._number(str.__str__(value), name))
        found = labels.read(value)
        if found is not None:
            numbers = [self._number(text, name) for text in found.names]
            return np.asarray(np.array([*numbers, np.nan])[found.places])
        if is_blank(value):
            return np.full(np.shape(value), np.nan)
        raise TypeError(f"signal {name!r} held labels at the first step, but now holds numbers")

    def _number(self, text: str, name: str) -> int:
        if text in self.numbers:
            return self.numbers[text]
        if (twin := self._folded.get(text.strip().casefold())) is not None:
            checks.warn(f"the signal {name!r} holds {text!r}, which is not the label {twin!r}")
        return self.numbers.setdefault(text, len(self.numbers)) if self.is_open else self.mentioned


class Feed(NamedTuple):
    """A signal or a threshold as the first step had it.

    Attributes:
        axes: how many of the last axes of its `shape` are subscripted.
        precision: a letter of `encoding.Input`, or `LABELS`.
        rows, elements: the library's signals that read it, and the flat subscript of each.
    """

    name: str
    shape: tuple[int, ...]
    axes: int
    precision: str
    rows: list[int]
    elements: list[int]

    def plain_types(self) -> tuple[type, ...]:
        """The types of a value that is the one number of its row as it stands."""
        if self.axes or len(self.rows) != 1:
            return ()
        return {"d": (float, np.float64, bool, int), "f": (np.float32,)}.get(self.precision, ())

    def read(self, value: Any, numbering: Numbering) -> npt.NDArray[Any]:
        """A later value as numbers, in the first one's precision and shape."""
        if self.precision == LABELS:
            array = numbering.encode(value, self.name)
        elif type(value) is np.ndarray and value.dtype.char == self.precision:
            array = value
        else:
            array, precision = numbers_of(value, f"signal {self.name!r}")
            if self.precision == "f":
                array = array.astype(np.float32, copy=False)
            elif self.precision not in ("d", precision) and not is_blank(array):
                raise TypeError(
                    f"signal {self.name!r} was {_NAMES[self.precision]} at the first step, and "
                    "must stay so"
                )
        if array.shape != self.shape:
            raise ValueError(
                f"signal {self.name!r} has the shape {array.shape}, but had {self.shape} at the "
                "monitor's first step. A step has no time axis, and each signal keeps its shape"
            )
        return array

    def write(self, array: npt.NDArray[Any], rows: npt.NDArray[np.float64]) -> None:
        """Broadcast its elements to their `rows`, which are (signals, ...)."""
        if not self.axes:
            for row in self.rows:
                rows[row] = array
        elif self.rows:
            lead = array.ndim - self.axes
            flat = array.reshape(*array.shape[:lead], math.prod(array.shape[lead:]))
            np.moveaxis(rows, 0, -1)[..., self.rows] = flat[..., self.elements]
