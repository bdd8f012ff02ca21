"""A call on a log, as calls on padded batches of its cases."""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._call import checks, clock, labels
from .._call.plan import Plan, outline_of
from .._formulas import abbreviate
from .._probability import Distribution
from . import groups
from .columns import Index
from .stamps import written

if TYPE_CHECKING:
    from .log import Traces

_FAR = 100
"""A window that is this many times as long as every case is taken for a slip."""

_PLACE = re.compile(r"step (\d+) of trace (?:(\d+)|\((?:\d+, )+(\d+)\))")


class Batch(NamedTuple):
    """The arguments of a call on some cases, and their `times`, even if the call gets `dt`."""

    plan: Plan
    thresholds: list[Any]
    signals: dict[str, Any]
    options: dict[str, Any]
    times: Any


class Batches:
    """The arguments of a call on a log, checked once, from which those of any cases can be cut.

    Attributes:
        columns: the rows of each signal that is read, with numbers for labels.
        labelled: those that hold labels, as they were.
        thresholds: each one, and the axis along which it differs by case, or None.
    """

    def __init__(
        self, log: Traces, plan: Plan, thresholds: Sequence[Any], options: Mapping[str, Any]
    ) -> None:
        self.ids, self.lengths, self._times = log.ids, log.lengths, log.times
        self._starts, self._size = groups.starts_of(log.lengths), int(log.lengths.sum())
        self._options = {**options, **_clock(log, options)}
        executed: Any = options.get("executed")
        executed = executed if hasattr(executed, "shape") else np.asarray(executed)
        if tuple(executed.shape) not in ((), (len(log),)):
            raise ValueError(
                f"executed has the shape {tuple(executed.shape)}, but must be a number, or one for "
                f"each of the {len(log)} cases"
            )
        self._executed = executed if executed.shape else None
        self._even = log.dt is not None
        self.columns = _read(log, plan)
        self.labelled = {k: x for k, x in self.columns.items() if isinstance(x, labels.Labels)}
        self._plan = plan
        # A probability numbers the labels itself.
        if not any(isinstance(each, Distribution) for each in self.columns.values()):
            if plan.labelled or self.labelled:
                self._plan, self.columns = labels.coded(plan, self.columns)
            if absent := [name for name in self._plan.names if name not in log]:
                raise checks.missing_signal(absent[0], log.names)
        self._plan = self._plan._replace(unread_given=())
        if plan.windowed:
            _look_at_windows(log, plan, self._options)
        for name, axes in zip(self._plan.names, self._plan.axes, strict=False):
            if name in self.columns and len(shape := tuple(self.columns[name].shape)[1:]) != axes:
                raise ValueError(
                    f"a step of signal {name!r} has the shape {shape}, but the formula gives it "
                    f"{axes} subscript{'s' * (axes != 1)}. In a log, time is the first axis"
                )
        axes_of_each = plan.axes[len(plan.axes) - len(thresholds) :]
        self.thresholds = [
            (each, _case_axis(each.shape, axes, len(log)))
            for each, axes in zip(thresholds, axes_of_each, strict=True)
        ]

    def of(self, cases: Index) -> Batch:
        """The signals (cases, steps, ...) of these cases, and all that goes with them."""
        lengths = self.lengths[cases]
        rows = groups.padded(self._starts[cases], lengths, self._size)
        # A formula that reads no signal still needs one, to tell the number of steps.
        signals = {name: x[rows] for name, x in self.columns.items()} or {"": rows}
        thresholds = [
            each if axis is None else each[(*[slice(None)] * axis, cases)]
            for each, axis in self.thresholds
        ]
        times = None if self._times is None else self._times[rows]
        options = self._options | {"lengths": lengths, "times": None if self._even else times}
        if self._executed is not None:
            options["executed"] = self._executed[cases]
        return Batch(self._plan, thresholds, signals, options, times)

    @contextlib.contextmanager
    def naming(self, cases: Index) -> Iterator[None]:
        """Restate an error about a trace of the batch of `cases` with that case's id."""

        def place(match: re.Match[str]) -> str:
            step, case = int(match[1]), cases[int(match[2] or match[3])]
            words = f"step {step} of case {self.ids.item(case)!r}"
            if self._times is None or step >= self.lengths[case]:
                return words
            return f"{words} (time {written(self._times[self._starts[case] + step])})"

        try:
            yield
        except ValueError as error:
            error.args = (_PLACE.sub(place, str(error)),)
            raise

    def each(self, function: Callable[[Batch], Any]) -> tuple[list[Any], list[Index]]:
        """The results of a function of a `Batch` for each group, and the groups' cases.

        Only the group with the most rows may warn: the others would repeat it, or be too short to
        judge by.
        """
        found, results = groups.grouped(self.lengths), []
        largest = max(found, key=lambda cases: self.lengths[cases].sum())
        for cases in found:
            with (
                self.naming(cases),
                contextlib.nullcontext() if cases is largest else checks.quiet(),
            ):
                results.append(function(self.of(cases)))
        return results, found


def _read(log: Traces, plan: Plan) -> dict[str, Any]:
    """The columns that a plan reads. A name that is no column may be a label."""
    checks.known_given(plan.unread_given, plan.names, log)
    columns = {name: log.stored(name) for name in plan.names if name in log}
    for name, other in labels.equated(outline_of(plan.code).formula) if plan.labelled else ():
        # A column in which nothing is filled in does not show that it is one of labels.
        column = columns.get(name)
        if other not in log and isinstance(column, np.ndarray) and np.isnan(column).all():
            columns[name] = labels.Labels(np.full(column.shape, -1), ())
    return columns


def _case_axis(shape: Sequence[int], subscripts: int, cases: int) -> int | None:
    """The axis along which a threshold differs by case, if it does."""
    lead = tuple(shape[: max(len(shape) - subscripts, 0)])
    if lead[-1:] not in ((), (1,)) or lead[-2:-1] not in ((), (1,), (cases,)):
        raise ValueError(
            f"a threshold of shape {tuple(shape)} does not fit a log of {cases} cases. A value for "
            f"each case has the shape ({cases}, 1{', ...' * (subscripts > 0)}), and one for each "
            "row is a signal: add it with log.assign"
        )
    return len(lead) - 2 if len(lead) > 1 and lead[-2] != 1 else None


def _clock(log: Traces, options: Mapping[str, Any]) -> dict[str, Any]:
    """The `dt` and `time_unit` of a call, which may repeat the log's, or add what it lacks."""
    dt, times, unit = (options.get(name) for name in ("dt", "times", "time_unit"))
    if options.get("lengths") is not None:
        raise ValueError("a log brings its own lengths: leave out lengths=")
    same = isinstance(times, str) and times == log.clock_name and log.times is not None
    if times is not None and not same:
        raise ValueError("a log brings its own stamps: pass times= to tl.traces, not to the call")
    if dt is not None and (log.dt or log.times is not None) and clock.period(dt) != log.dt:
        raise ValueError("the log has a clock already: pass dt= to tl.traces, not to the call")
    if unit is not None and log.time_unit not in (None, unit):
        raise ValueError(f"time_unit is {unit!r}, but that of the log is {log.time_unit!r}")
    clock.unit_of(unit, None, True, log.times is not None and log.times.dtype.kind in "mM")
    return {"dt": log.dt or dt, "time_unit": log.time_unit or unit}


def _look_at_windows(log: Traces, plan: Plan, options: Mapping[str, Any]) -> None:
    """Warn if the log seems to have a clock that is not used, or does not count seconds."""
    if log.times is None:
        if log.clock_name and not options["dt"]:
            checks.warn(
                f"the formula's windows count steps, but {log.clock_name!r} looks like time. For "
                f"windows in time pass times={log.clock_name!r} to tl.traces; for steps, dt=1"
            )
    elif log.times.dtype.kind in "if" and not options["time_unit"]:
        lengths = log.lengths[log.lengths > 0]
        starts = groups.starts_of(lengths)
        longest = (log.times[starts + lengths - 1] - log.times[starts]).max(initial=0)
        for node in outline_of(plan.code).formula.nodes():
            if (
                node.window
                and node.in_seconds
                and 0 < _FAR * float(longest) < node.window[1] < math.inf
            ):
                checks.warn(
                    f"the stamps are read as seconds, so no case lasts more than {longest:.3g} s, "
                    f"far less than the window of {abbreviate(node, 60)}. Pass their unit to "
                    'tl.traces, as in time_unit="d" for the dates of a spreadsheet'
                )
