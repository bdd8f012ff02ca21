"""Checks of the arguments that are not arrays, and the wording of errors about names and shapes."""

from __future__ import annotations

import contextlib
import contextvars
import difflib
import numbers
import operator
import sys
import warnings
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np

from . import native

Semantics: TypeAlias = Literal["trainable", "paper", "robustness"]
Names: TypeAlias = Iterable[str] | None

SMALLEST_GAMMA, LARGEST_GAMMA = 1e-100, 1e100

# Plain ints, which a compiler's tracer and an operator's schema both take.
HINGE, BUMP = int(native.Style.HINGE), int(native.Style.BUMP)
SIGNED, ROBUSTNESS = int(native.Style.SIGNED), int(native.Style.ROBUSTNESS)
PAST_END = {HINGE: 1e30, BUMP: 1.0, SIGNED: 1e30, ROBUSTNESS: 1e30}
"""The loss past the end of a trace. The signed styles have infinity there, whatever is passed."""

_STYLES = {"trainable": HINGE, "paper": BUMP, "robustness": SIGNED}
_PAST_EVERY_TRACE = 2**62
_NAMES_SHOWN = 10
_NOT_THE_CALLER = ("veriltl", "torch", "jax")
_TOPICS_KEPT = 1024

_quiet = contextvars.ContextVar("quiet", default=False)
_warned: dict[Hashable, object] = {}
"""The list of filters that was in force when each topic had its warning."""


def style(semantics: object) -> int:
    """The library's style for the name of a semantics."""
    if isinstance(semantics, str) and semantics in _STYLES:
        return _STYLES[semantics]
    raise ValueError(f"semantics must be 'trainable', 'paper' or 'robustness', not {semantics!r}")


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
    number = _integer(value, name)
    if number < 0:
        raise ValueError(f"{name} must not be negative, but is {value}")
    return number


def start(value: Any) -> int:
    """Return the argument `start` as an int that fits the library's. It may be negative."""
    return _integer(value, "start")


def _integer(value: Any, name: str) -> int:
    if type(value) is not int:
        if isinstance(value, bool):
            raise TypeError(f"{name} must be an integer, not bool")
        try:
            value = operator.index(value)
        except TypeError:
            raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if value < -_PAST_EVERY_TRACE:
        return -_PAST_EVERY_TRACE
    return value if value < _PAST_EVERY_TRACE else _PAST_EVERY_TRACE


def flag(value: Any, name: str) -> bool:
    """Return True or False, and refuse what is merely truthy."""
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, not {type(value).__name__}")
    return bool(value)


def given(names: Any) -> tuple[str, ...]:
    """Return the argument `given`, which is None, a name or some names, as a tuple."""
    if names is None:
        return ()
    if isinstance(names, str):
        return (names,)
    if not isinstance(names, Iterable):
        raise TypeError(f"given must be a list of the names of signals, not {type(names).__name__}")
    listed = tuple(names.tolist() if isinstance(names, np.ndarray) else names)
    for name in listed:
        if not isinstance(name, str):
            raise TypeError(f"given must hold the names of signals, not a {type(name).__name__}")
    return listed


def known_given(names: Iterable[str], read: Sequence[str], signals: Any = ()) -> None:
    """Refuse a name in `given` that is neither read by the formula nor among the signals."""
    known = set(read)
    for name in names:
        if name not in known and name not in signals:
            raise ValueError(
                f"given names {name!r}, which is no signal of the formula. {_nearest(name, read)}"
                f"The formula reads: {_listed(read)}"
            )


def size(nodes: int, steps: int) -> None:
    """Refuse work past the library's limit, before anything is allocated for it."""
    if nodes * steps > native.MAX_CELLS:
        raise native.TooLargeError(
            f"a formula of size {nodes:,} on {steps:,} steps is too large: the limit on "
            f"size x steps is {native.MAX_CELLS:,}"
        )


def missing_signal(name: str, offered: Iterable[object], reader: str = "the formula") -> ValueError:
    """The error for a signal that is read and that the caller left out."""
    names = [each for each in offered if isinstance(each, str)]
    hint = "For the final step write last(). " * (name.lower() == "last")
    quoted = next((each for each in names if each.startswith(f"{name}[")), None)
    hint += f'A name with brackets needs quotes, as in "{quoted}". ' * (quoted is not None)
    hint += "A parameter is bound by parse(text, names=...). " * (reader == "the formula")
    return ValueError(
        f"{reader} reads the signal {name!r}, which is missing. {_nearest(name, names)}"
        f"{hint}The signals given are: {_listed(names)}"
    )


def _nearest(name: str, names: Sequence[str]) -> str:
    by_lowercase = {each.lower(): each for each in names}
    nearest = difflib.get_close_matches(name.lower(), by_lowercase, n=1, cutoff=0.5)
    return f"Did you mean {by_lowercase[nearest[0]]!r}? " if nearest else ""


def _listed(names: Sequence[str]) -> str:
    shown = ", ".join(map(repr, names[:_NAMES_SHOWN]))
    return shown + ", ..." * (len(names) > _NAMES_SHOWN) or "none"


def common_shape(
    shapes: Sequence[Sequence[int]], axes: Sequence[int], names: Sequence[str]
) -> tuple[int, ...]:
    """The shape (..., time) of the signals called `names` and of the thresholds after them.

    The last `axes` of each are subscripted, and what comes before those broadcasts.
    """

    def describe(index: int) -> str:
        what = f"signal {names[index]!r}" if index < len(names) else "a threshold"
        subscripts = f" with {axes[index]} subscript{'s' * (axes[index] > 1)}" * (axes[index] > 0)
        return f"{what} of shape {tuple(shapes[index])}{subscripts}"

    for index, shape in enumerate(shapes):
        if len(shape) < axes[index]:
            raise ValueError(f"{describe(index)} has too few axes")
    leads = [shape[: len(shape) - axes[index]] for index, shape in enumerate(shapes)]
    if all(len(lead) == 0 for lead in leads[: len(names)]):
        form = "(..., time, then an axis for each subscript)" if axes[0] else "(..., time)"
        raise ValueError(f"signals have the shape {form}, but {describe(0)} has no time axis")
    sizes = [1] * max([len(lead) for lead in leads])
    owners = [0] * len(sizes)
    for index, lead in enumerate(leads):
        for axis in range(-len(lead), 0):
            if sizes[axis] == 1:
                sizes[axis], owners[axis] = lead[axis], index
            elif lead[axis] != 1 and lead[axis] != sizes[axis]:
                hint = "The last axis is time, so one value for each trace has the shape (batch, 1)"
                if axes[index] or axes[owners[axis]]:
                    hint = (
                        "Time is the last axis before the subscripts, so values that differ only "
                        "by trace have the shape (batch, 1, ...)"
                    )
                raise ValueError(
                    f"{describe(owners[axis])} and {describe(index)} do not broadcast. {hint}"
                )
    return tuple(sizes)


def fits(shape: Sequence[int], target: Sequence[int]) -> bool:
    """Whether an array of `shape` broadcasts to `target`."""
    if len(shape) > len(target):
        return False
    for axis in range(-len(shape), 0):
        if shape[axis] != 1 and shape[axis] != target[axis]:
            return False
    return True


def place(index: Sequence[int]) -> str:
    """The index (..., step) of an element in words."""
    *trace, step = map(int, index)
    where = f" of trace {trace[0] if len(trace) == 1 else tuple(trace)}" if trace else ""
    return f"step {step}{where}"


@contextlib.contextmanager
def quiet() -> Iterator[None]:
    """Give no warnings about the calls that are made inside."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)


def is_quiet() -> bool:
    """Whether this is inside `quiet`."""
    return _quiet.get()


def warn(message: str, topic: Hashable = None) -> None:
    """Warn once of a topic, or a message, at the first line outside veriltl and the frameworks.

    Each `warnings.catch_warnings` starts afresh.
    """
    topic = message if topic is None else topic
    if _warned.get(topic) is warnings.filters or is_quiet():
        return
    frame, level = sys._getframe(), 1
    while frame.f_back is not None:
        if str(frame.f_globals.get("__name__")).partition(".")[0] not in _NOT_THE_CALLER:
            break
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)
    if len(_warned) >= _TOPICS_KEPT:
        _warned.clear()
    _warned[topic] = warnings.filters
