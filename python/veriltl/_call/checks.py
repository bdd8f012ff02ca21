"""Checks of the arguments that the NumPy and the PyTorch interfaces share."""

from __future__ import annotations

import difflib
import numbers
import operator
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeAlias

from . import native as _native

Semantics: TypeAlias = Literal["trainable", "paper"]

SMALLEST_GAMMA, LARGEST_GAMMA = 1e-100, 1e100
NO_GRADIENT_AT_ZERO = "the loss has no gradient at gamma = 0: differentiate it with gamma > 0"

_SEMANTICS = {"trainable": (False, 1e30), "paper": (True, 1.0)}
_PAST_EVERY_TRACE = 2**62
_NAMES_SHOWN = 10


def semantics(name: object) -> tuple[bool, float]:
    """Return whether a < b includes the Gaussian, and the loss past the end of a trace."""
    if isinstance(name, str) and name in _SEMANTICS:
        return _SEMANTICS[name]
    raise ValueError(f"semantics must be 'trainable' or 'paper', not {name!r}")


def gamma(value: Any) -> float:
    """Return a supported gamma, given as a number or an array with no axes, as a float."""
    if type(value) is not float:
        if getattr(value, "requires_grad", False):
            raise ValueError("gamma cannot be learnt, so it must not require a gradient")
        value = value.item() if getattr(value, "ndim", None) == 0 else value
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise TypeError(f"gamma must be a real number, not {type(value).__name__}")
    if not (SMALLEST_GAMMA <= value <= LARGEST_GAMMA or value == 0):
        raise ValueError(
            f"gamma must be 0, or from {SMALLEST_GAMMA} to {LARGEST_GAMMA}, not {value}"
        )
    return float(value)


def step(value: Any, name: str) -> int:
    """Return a step or a number of steps as an int that fits the library's."""
    if type(value) is not int:
        if isinstance(value, bool):
            raise TypeError(f"{name} must be an integer, not bool")
        try:
            value = operator.index(value)
        except TypeError:
            raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if value < 0:
        raise ValueError(f"{name} must not be negative, but is {value}")
    return value if value < _PAST_EVERY_TRACE else _PAST_EVERY_TRACE


def size(nodes: int, steps: int) -> None:
    """Refuse work past the library's limit, before anything is allocated for it."""
    if nodes * steps > _native.MAX_CELLS:
        raise _native.TooLargeError(
            f"a formula of size {nodes:,} on {steps:,} steps is too large: the limit on "
            f"size x steps is {_native.MAX_CELLS:,}"
        )


def missing_signal(name: str, given: Iterable[object]) -> ValueError:
    """The error for a signal that the formula reads and the caller left out."""
    names = [each for each in given if isinstance(each, str)]
    by_lowercase = {each.lower(): each for each in names}
    nearest = difflib.get_close_matches(name.lower(), by_lowercase, n=1, cutoff=0.5)
    listed = ", ".join(map(repr, names[:_NAMES_SHOWN])) + ", ..." * (len(names) > _NAMES_SHOWN)
    return ValueError(
        f"the formula reads the signal {name!r}, which is missing. "
        + (f"Did you mean {by_lowercase[nearest[0]]!r}? " if nearest else "")
        + f"The signals given are: {listed or 'none'}"
    )


def common_shape(shapes: Sequence[Sequence[int]], names: Sequence[str]) -> tuple[int, ...]:
    """Broadcast the shapes of the signals called `names` and of the thresholds after them."""

    def describe(index: int) -> str:
        what = f"signal {names[index]!r}" if index < len(names) else "a threshold"
        return f"{what} of shape {tuple(shapes[index])}"

    if all(len(shape) == 0 for shape in shapes[: len(names)]):
        raise ValueError(f"signals have the shape (..., time), but {describe(0)} has no time axis")
    sizes = [1] * max([len(shape) for shape in shapes])
    owners = [0] * len(sizes)
    for index, shape in enumerate(shapes):
        for axis in range(-len(shape), 0):
            if sizes[axis] == 1:
                sizes[axis], owners[axis] = shape[axis], index
            elif shape[axis] != 1 and shape[axis] != sizes[axis]:
                raise ValueError(
                    f"{describe(owners[axis])} and {describe(index)} do not broadcast. The last "
                    "axis is time, so one value for each trace has the shape (batch, 1)"
                )
    return tuple(sizes)
