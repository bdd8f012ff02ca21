"""Warnings about calls that are far more likely a slip than meant. None changes a result."""

from __future__ import annotations

import functools
import itertools
import numbers
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .._formulas import (
    QUANTIFIERS,
    Arithmetic,
    Formula,
    Operator,
    Relation,
    Span,
    abbreviate,
    expression_nodes,
)
from .._formulas.nodes import signal_under
from . import checks, clock
from .form import Call
from .framework import Framework
from .plan import Plan, outline_of
from .signals import names_time
from .stamps import ticks

_CONNECTIVES = (
    Operator.NOT,
    Operator.AND,
    Operator.OR,
    Operator.IMPLIES,
    Operator.IFF,
    *QUANTIFIERS,
)
_LOOKING_BACK = (
    *(Operator.HISTORICALLY, Operator.ONCE, Operator.SINCE),
    *(Operator.STRONG_PREVIOUS, Operator.WEAK_PREVIOUS),
)
_FEW_TRACES = 8


class _Window(NamedTuple):
    """A closed window in the clock's numbers. An `outer` one looks ahead from the start alone."""

    text: str
    first: float
    last: float
    in_seconds: bool
    outer: bool


class Doubts(NamedTuple):
    """The parts of a formula that some call could make pointless.

    Attributes:
        pastless: an operator that looks back from the start alone, or nothing.
        signs: the signals that are compared as ``name >= 0``.
        lone_norm: a norm of one number and the signals in it, or nothing.
    """

    pastless: str
    signs: frozenset[str]
    lone_norm: tuple[str, ...]
    windows: tuple[_Window, ...]


@functools.lru_cache(maxsize=256)
def doubts_of(code: str) -> Doubts:
    """The doubts about a plan's code."""
    outline = outline_of(code)
    nodes, timing = outline.formula.nodes(), clock.Clock(unit=outline.unit)
    outer: dict[Formula, None] = {outline.formula: None}
    for node in reversed(nodes):
        if node in outer and node.op in _CONNECTIVES:
            outer.update(dict.fromkeys(node.children))
    signs = [
        signal_under(node.operands[0]) or ""
        for node in nodes
        if node.relation is Relation.GE
        and node.operands[1].op is Arithmetic.CONSTANT
        and node.operands[1].value == 0
    ]
    lone_norm: tuple[str, ...] = ()
    for each in expression_nodes([side for node in nodes for side in node.operands]):
        if each.op is Arithmetic.NORM and len(each.children) == 1 and not lone_norm:
            parts = expression_nodes(each.children)
            names = [part.name for part in parts if part.op is Arithmetic.SIGNAL]
            if names and all(part.op is not Arithmetic.ELEMENT for part in parts):
                lone_norm = tuple(names)
    windows = [
        _Window(
            f"{node.op.symbol}{Span(node.window, node.in_seconds)}",
            float(timing.in_ticks(node.window[0], node.in_seconds)),
            float(timing.in_ticks(node.window[1], node.in_seconds)),
            node.in_seconds,
            node in outer and node.op not in _LOOKING_BACK,
        )
        for node in nodes
        if node.window and node.window[1] and not isinstance(node.window[1], float)
    ]
    pastless = next((abbreviate(node, 60) for node in outer if node.op in _LOOKING_BACK), "")
    return Doubts(pastless, frozenset(signs), lone_norm, tuple(dict.fromkeys(windows)))


def in_values(plan: Plan, signals: Any) -> None:
    """Look at signals that are yet to be converted, for structure that this would lose."""
    if hasattr(signals, "iloc"):
        return _in_index(plan, signals.index)
    indexed: tuple[str, Any] | None = None
    for name, count in zip(plan.names, plan.axes, strict=False):
        value = signals[name]
        if isinstance(value, (list, tuple)):
            if not count and _holds_samples(value):
                checks.warn(
                    f"signal {name!r} looks like (time, value) pairs, but is read as a batch of "
                    "two-step traces. For samples pass tl.traces(signals); for a batch, an array"
                )
        elif hasattr(value, "iloc") and value.ndim == 1:
            index = value.index
            indexed = indexed or (name, index)
            _in_index(plan, index)
            if index is not indexed[1] and not index.equals(indexed[1]):
                checks.warn(
                    f"signals {indexed[0]!r} and {name!r} have different indexes, but are paired "
                    "by position. To pair them by time pass tl.traces(signals), or else arrays"
                )


def _in_index(plan: Plan, index: Any) -> None:
    if index.nlevels > 1 and plan.temporal:
        checks.warn(
            f"the index has {index.nlevels} levels, but all the rows are read as one trace. For a "
            f"trace of each case pass tl.traces(signals, by={index.names[0] or 0!r}); for one "
            "trace, signals.reset_index()"
        )


def _holds_samples(value: Sequence[Any]) -> bool:
    """Whether these are pairs of numbers, of which the first ones rise."""
    if len(value) < 2 or (len(value) == 2 and not isinstance(value[0], tuple)):
        return False
    head = value[:100]
    if not all(isinstance(each, (list, tuple)) and len(each) == 2 for each in head):
        return False
    stamps = [each[0] for each in head if isinstance(each[0], numbers.Real)]
    return len(stamps) == len(head) and all(a < b for a, b in itertools.pairwise(stamps))


def in_boolean(plan: Plan, name: str) -> None:
    """Look at how a signal of truth values is read."""
    if name in doubts_of(plan.code).signs:
        checks.warn(
            f"signal {name!r} is Boolean, so {name} >= 0 always holds, and in rtamt's dialect a "
            f"bare {name} means that. Write {name} >= 0.5"
        )


def in_call(
    framework: Framework, plan: Plan, call: Call, shape: Sequence[int], plain: bool
) -> None:
    """Look at the first call of each form. A `plain` clock is of numbers that have no unit."""
    code, _, _, start, dt, every_step = call.settings
    notes = {} if call.form is None else call.form.notes
    key = Doubts, start == 0, every_step, call.times is None, plain
    if notes.get(key) is warnings.filters or checks.is_quiet():
        return
    doubts, steps = doubts_of(code), shape[-1]
    if plan.temporal and len(shape) > 1 and steps == 1 and shape[-2] > 1:
        checks.warn(
            f"the signals have the shape {tuple(shape)} and the last axis is time, so each trace "
            "has one step. If the shape is (..., time, signal), pass tl.columns(array, names)"
        )
    if doubts.pastless and start == 0 and not every_step and steps != 1:
        checks.warn(
            f"{doubts.pastless} is judged at step 0, which has no past. To judge each trace at its "
            "last step pass start=-1; for all the steps, write G(...) around the formula"
        )
    if doubts.lone_norm and len(shape) > 1 and (steps == 2 or steps == 3):
        spread = " and ".join(f"{name}[:]" for name in doubts.lone_norm)
        checks.warn(
            f"the last axis of the shape {tuple(shape)} is read as time, so the norm is of one "
            f"number. If that axis holds coordinates, write {spread} in the norm; if not, write abs"
        )
    if plain and dt:
        for window in doubts.windows:
            if window.in_seconds and not window.first and window.last < dt * (1 - 1e-6):
                _warn_of_unit(window, dt)
    if doubts.windows and call.times is not None and steps > 1:
        _in_stamps(framework, doubts.windows, call, plain)
    notes[key] = warnings.filters


def _in_stamps(framework: Framework, windows: Sequence[_Window], call: Call, plain: bool) -> None:
    times = framework.peek(call.times)
    lengths = None if call.lengths is None else framework.peek(call.lengths)
    if times is None or not times.size or (lengths is None) != (call.lengths is None):
        return
    steps = times.shape[-1]
    times = clock.rows(times).reshape(-1, steps)
    ends = np.full(len(times), steps) if lengths is None else lengths.reshape(-1)
    ends = ends if len(ends) == len(times) else ends.max(keepdims=True, initial=0)
    start = -1 if call.settings[5] else call.settings[3]
    with np.errstate(all="ignore"):
        few = _Stamps(times[:_FEW_TRACES], ends[:_FEW_TRACES], start)
        windows = [
            each for each in windows if (each.first or plain) and few.miss(each) is not False
        ]
        every = _Stamps(times, ends, start) if windows and len(times) > _FEW_TRACES else few
        window = next(filter(every.miss, windows), None)
    if window is not None and window.first:
        checks.warn(
            f"the window {window.text} holds no sample, as it falls between the stamps. If the log "
            "lists changes, so that a value lasts until the next, pass tl.traces(signals, "
            "times=times, dt=...)"
            + ". If the stamps are not in seconds, pass time_unit="
            * (plain and window.in_seconds)
        )
    elif window is not None:
        _warn_of_unit(window, every.shortest)


class _Stamps:
    """Stamps (traces, time) up to their lengths. A negative `start` is no single step."""

    def __init__(self, times: npt.NDArray[Any], lengths: npt.NDArray[Any], start: int) -> None:
        read = np.arange(times.shape[1]) < lengths[:, None]
        self._elapsed = np.where(read, times - times[:, :1], np.nan).astype(np.float64)
        gaps, self._start = np.diff(self._elapsed), start
        self.shortest = float(gaps[gaps > 0].min(initial=np.inf))
        self._repeat, self._fall = (gaps == 0).any(), (gaps < 0).any()
        rounded = times.dtype.kind == "f" and (times[read] % 1 > 0).any()
        self._rounding = 4 * float(np.spacing(np.abs(times[read]).max())) if rounded else 0.0

    def miss(self, window: _Window) -> bool | None:
        """Whether the window takes no sample but its own step's, or None if no trace can tell."""
        if self._fall or self.shortest == np.inf:
            return None
        first, last = window.first - self._rounding, window.last + self._rounding
        if not (window.first and window.outer and 0 <= self._start < self._elapsed.shape[1]):
            return self.shortest > last * (100 if self._repeat and not window.first else 1)
        away = self._elapsed[:, self._start :] - self._elapsed[:, self._start, None]
        if ((first <= away) & (away <= last)).any():
            return False
        return True if (away > last).any() else None


def _warn_of_unit(window: _Window, gap: float) -> None:
    seconds = gap / window.last if window.in_seconds else gap
    unit = "ms" if seconds <= 1e3 else "us" if seconds <= 1e6 else "ns"
    checks.warn(
        f"the window {window.text} never reaches a second sample, since they are at least {gap:g} "
        f'apart. If the clock does not count seconds, pass its unit, as in time_unit="{unit}"'
        + (
            ", and write one in the window"
            if not window.in_seconds
            else '; if it does, time_unit="s"'
        ),
        (_warn_of_unit, window.text),
    )


def in_unread(framework: Framework, signals: Any, read: Sequence[str]) -> None:
    """Say that windows count steps, if the signals come with times that do not."""
    for name in signals.keys():  # noqa: SIM118
        timed = isinstance(name, str) and names_time(name) and name not in read
        if timed and _has_stamps(framework, signals[name]):
            _warn_of_clock(f"the signal {name!r}", f"signals[{name!r}]")
            return
    index = getattr(signals, "index", None)
    if index is not None and hasattr(index, "dtype"):
        dated = index.dtype.kind in "mM" or hasattr(index, "to_timestamp")
        if (dated or names_time(str(index.name))) and _has_stamps(framework, index):
            _warn_of_clock("the index", "signals.index")


def _warn_of_clock(what: str, argument: str) -> None:
    checks.warn(
        f"the formula's windows count steps, but {what} looks like time, and is not read. For "
        f"windows in time pass times={argument} or dt=; for windows in steps, dt=1"
    )


def _has_stamps(framework: Framework, values: Any) -> bool:
    """Whether the first trace of `values` rises, and otherwise than by one a step."""
    try:
        stamps, per_second = ticks(framework.peek(values) if framework.owns(values) else values)
    except (TypeError, ValueError, RuntimeError):
        return False
    if not stamps.ndim or not stamps.size:
        return False
    with np.errstate(all="ignore"):
        gaps = np.diff(stamps[(0,) * (stamps.ndim - 1)])
        return bool(((gaps > 0) & (gaps != (per_second or 1))).any())
