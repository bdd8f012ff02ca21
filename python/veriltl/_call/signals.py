"""The forms in which signals come."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

import numpy as np
import numpy.typing as npt

from . import tables
from .framework import Framework
from .plan import Plan

Values: TypeAlias = Any
"""An array of any framework, a pandas column, nested lists or a number."""


class ByName(Protocol):
    """Values of shape (..., time) by name, as in a dict or a DataFrame."""

    def keys(self) -> Any: ...
    def __contains__(self, name: Any, /) -> bool: ...
    def __getitem__(self, name: str, /) -> Values: ...


class Cases:
    """Traces that bring their own lengths and clock, and divide a call among themselves."""

    def run(
        self,
        again: Callable[..., Any],
        framework: Framework,
        plan: Plan,
        thresholds: Sequence[Any],
        **options: Any,
    ) -> Any:
        """The joined results of ``again(plan, thresholds, signals, **options)`` on plain arrays."""
        raise NotImplementedError

    def scored(self, start: int) -> int:
        """How many steps a call with `every_step` scores."""
        raise NotImplementedError


Signals: TypeAlias = ByName | Cases | npt.NDArray[np.void]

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
    if (table := tables.columns_of(signals)) is not None:
        return table
    shape = f" of shape {tuple(signals.shape)}" if hasattr(signals, "shape") else ""
    raise TypeError(
        "signals must map names to values of shape (..., time), as in {'x': x}, not be a "
        f"{type(signals).__name__}{shape}. "
        "For an array (..., time, signal), pass tl.columns(array, 'x y') with its columns' names"
    )


@functools.lru_cache(maxsize=1024)
def names_time(name: str) -> bool:
    """Whether a column of this name is likely to hold stamps."""
    return _TIME_NAME.fullmatch(name) is not None
