"""The forms in which signals come, and warnings about those that are likely to be misread."""

from __future__ import annotations

import functools
import re
from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
import numpy.typing as npt

from . import checks, clock
from .framework import Framework

Values: TypeAlias = Any
"""An array of any framework, a pandas column, nested lists or a number."""


class ByName(Protocol):
    """Values of shape (..., time) by name, as in a dict or a DataFrame."""

    def keys(self) -> Any: ...
    def __contains__(self, name: Any, /) -> bool: ...
    def __getitem__(self, name: str, /) -> Values: ...


Signals: TypeAlias = ByName | npt.NDArray[np.void]

_TIME_NAME = re.compile(
    r"\W*(t|ts|times?|(date|sim|elapsed)[ _]?time|(time[ _]?)?stamps?|sec(ond)?s|elapsed)"
    r"([ _]*[(\[]?(s|sec|seconds|ms|us|ns)[)\]]?)?",
    re.IGNORECASE,
)


def by_name(signals: Any, read: Sequence[str] = ()) -> ByName:
    """The signals as a mapping, of which those in `read` will be used."""
    if hasattr(signals, "keys"):
        # A DataFrame gives all the columns of one name together, which would pass for a batch.
        for name in read if hasattr(signals, "iloc") else ():
            if name in signals and np.ndim(signals[name]) > 1:
                raise ValueError(f"the DataFrame has more than one column called {name!r}")
        mapping: ByName = signals
        return mapping
    if isinstance(signals, np.ndarray) and signals.dtype.names:
        return {name: signals[name] for name in signals.dtype.names}
    shape = f" of shape {tuple(signals.shape)}" if hasattr(signals, "shape") else ""
    raise TypeError(
        "signals must map names to values of shape (..., time), as in {'x': x}, not be a "
        f"{type(signals).__name__}{shape}. "
        "For an array (..., time, signal), pass tl.columns(array, 'x y') with its columns' names"
    )


def refuse_masked(
    value: Any, name: str, shape: Sequence[int], first: int, lengths: npt.NDArray[Any] | None
) -> None:
    """Raise if the masked array `value` hides a step from `first` up to a trace's length."""
    step = np.arange(shape[-1])
    hidden = np.broadcast_to(np.ma.getmaskarray(value), shape) & (step >= first)
    if lengths is not None:
        hidden &= step < lengths[..., None]
    if hidden.any():
        where = checks.place(np.argwhere(hidden)[0].tolist())
        raise ValueError(
            f"signal {name!r} is masked at {where}, which is read. Fill it in, or pass lengths "
            "if it is padding"
        )


def warn_of_one_step(shape: Sequence[int]) -> None:
    """Say that signals (..., n, 1) are taken as traces of one step."""
    checks.warn(
        f"the signals have the shape {tuple(shape)} and the last axis is time, so each trace has "
        "one step. If the shape is (..., time, signal), pass tl.columns(array, names)"
    )


def warn_of_unused_clock(framework: Framework, signals: Any, read: Sequence[str]) -> None:
    """Say that windows count steps, if the signals come with times that do not."""
    for name in signals.keys():  # noqa: SIM118
        timed = isinstance(name, str) and _names_time(name) and name not in read
        if timed and _has_stamps(framework, signals[name]):
            _warn_of_clock(f"the signal {name!r}", f"signals[{name!r}]")
            return
    index = getattr(signals, "index", None)
    if hasattr(index, "dtype"):
        timed = index.dtype.kind in "mM" or _names_time(str(index.name))  # type: ignore[union-attr]
        if timed and _has_stamps(framework, index):
            _warn_of_clock("the index", "signals.index")


def _warn_of_clock(what: str, argument: str) -> None:
    checks.warn(
        f"the formula's windows count steps, but {what} looks like time, and is not read. For "
        f"windows in time pass times={argument} or dt=; for windows in steps, dt=1"
    )


@functools.lru_cache(maxsize=1024)
def _names_time(name: str) -> bool:
    return _TIME_NAME.fullmatch(name) is not None


def _has_stamps(framework: Framework, values: Any) -> bool:
    """Whether the first trace of `values` rises, and otherwise than by one a step."""
    try:
        stamps = clock.as_numbers(framework.peek(values) if framework.owns(values) else values)
    except (TypeError, ValueError, RuntimeError):
        return False
    if not stamps.ndim or not stamps.size:
        return False
    with np.errstate(all="ignore"):
        gaps = np.diff(stamps[(0,) * (stamps.ndim - 1)])
        return bool(((gaps > 0) & (gaps != 1)).any())
