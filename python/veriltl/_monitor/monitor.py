"""The monitor: its arguments, its steps, and its copies."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
import numpy.typing as npt

from .._call import checks, clock
from .._call.arrays import real_array
from .._call.native import NotFiniteError
from .._call.plan import Spec, to_formula
from .._call.signals import ByName, Cases, by_name
from . import slips, stamps
from .feeds import Feed, Numbering
from .native import Handle, Parts
from .recipe import Brief, Recipe, read_threshold, set_up, threshold_leaves
from .status import Output, Status

Self = TypeVar("Self", bound="Monitor")

VERSION = 1
"""That of a pickle, which holds the fields of `Brief`, `Recipe`, `Feed` and `Clocks` in order."""

_EARLIEST = -1000
"""A start before -1 is written out as that many `Y`."""


class Monitor:
    """Judges traces that grow by a step at a time, at a cost that does not grow with them.

    The first step fixes the shape of the batch, each signal's shape and precision, and whether
    there are stamps. `copy.copy` branches a monitor, and a pickle resumes it. It has no gradient.

    Args:
        spec: a formula or its text, or a dict of them. Its thresholds are read now, once.
        start: the step that is judged. -1 is the newest, and -2 the one before.
        given: the signals whose comparisons are facts, with no margin.
        dt: the time between steps. Without it, each step may bring a stamp.
        time_unit: the unit of `dt` or of the stamps, if they are plain numbers.
    """

    __module__ = "veriltl.numpy"  # Pickles name the class by its public path.

    def __init__(
        self,
        spec: Spec | Mapping[Any, Spec],
        *,
        start: int = 0,
        given: checks.Names = None,
        dt: clock.Period = None,
        time_unit: str | None = None,
    ) -> None:
        keys = list(spec) if isinstance(spec, Mapping) else None
        formulas = [*map(to_formula, spec.values() if isinstance(spec, Mapping) else [spec])]
        if not formulas:
            raise ValueError("the dict of formulas is empty")
        start, period = checks.start(start), clock.period(dt)
        if start < _EARLIEST:
            raise ValueError(f"a monitor's start must be at least {_EARLIEST}, not {start}")
        clock.unit_of(time_unit, dt, True, 0)
        time_unit = "s" if isinstance(dt, clock.DURATIONS) else time_unit
        limits = [read_threshold(*each) for each in threshold_leaves(formulas).items()]
        self._brief = Brief(keys, formulas, limits, start, checks.given(given), period, time_unit)
        self._run: _Run | None = None
        if start == 0:
            slips.without_past(formulas)
        if period and time_unit is None:
            slips.in_unit(formulas, period)

    def step(self, signals: ByName, time: Any = None) -> Any:
        """Add a step to every trace, and return its `Status`, or a dict of them for a dict.

        Args:
            signals: by name, each of shape (...) and then an axis for each subscript.
            time: the stamp of this step, one for all traces or of shape (...), or a signal's name.

        Raises:
            ValueError, TypeError: for a missing signal, another shape than at the first step, a
                stamp that falls, or a NaN that the result depends on. The step is then not taken.
        """
        if type(signals) is not dict:
            signals = _by_name(signals)
        if time is not None:
            if self._brief.dt:
                raise ValueError("pass dt for an even clock or a time at each step, but not both")
            if isinstance(time, str) and time not in signals:
                raise checks.missing_signal(time, signals.keys(), "time")
            time = stamps.read(signals[time] if isinstance(time, str) else time)
        run = self._run or self._begin(signals, time)
        run.step(signals, time)
        self._run = run
        if run.doubts_unit and run.clocks and (gap := run.clocks.least_elapsed()):
            run.doubts_unit = False
            slips.in_unit(self._brief.formulas, gap)
        numbers, flags, keys = run.handle.numbers.copy(), run.handle.flags.copy(), self._brief.keys
        if keys is None:
            return Status(numbers, flags, 0, run.output)
        return {key: Status(numbers, flags, root, run.output) for root, key in enumerate(keys)}

    def reset(self, mask: Any = None) -> None:
        """Take the traces where a Boolean `mask` (...) is true, or all, back to no steps."""
        chosen = np.array(True) if mask is None else real_array(mask, "the mask")
        if chosen.dtype != np.bool_:
            raise TypeError(f"the mask must hold a boolean for each trace, not {chosen.dtype}")
        if (run := self._run) is None:
            return
        shape = run.handle.rows.shape[1:]
        if chosen.shape not in ((), shape):
            raise ValueError(f"the mask has the shape {chosen.shape}, but the batch has {shape}")
        run.handle.reset(np.full(shape, chosen))
        if run.clocks is not None:
            run.clocks = run.clocks._replace(fresh=np.asarray(run.clocks.fresh | chosen))

    @property
    def steps(self) -> Any:
        """How many steps each trace has had since its reset: (...), or () before the first."""
        if self._run is None:
            return self._output("", []).exact(np.zeros((), np.int64))
        return self._run.output.exact(self._run.handle.ages())

    def _output(self, precision: str, values: list[Any]) -> Output:
        """How to present the results for signals with these `values`."""
        return Output(precision)

    def _begin(self, signals: Any, time: npt.NDArray[Any] | None) -> _Run:
        recipe, rows, numbering, clocks = set_up(self._brief, signals, time)
        handle = Handle.new(recipe.parts, recipe.roots, max(self._brief.start, -1), rows)
        output = self._output(recipe.precision, [signals[feed.name] for feed in recipe.feeds])
        run = _Run(recipe, handle, numbering, clocks, output)
        if time is not None and clocks is not None and self._brief.time_unit is None:
            run.doubts_unit = bool(clocks.scale) and time.dtype.kind in "if"
        return run

    def __copy__(self: Self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        if run := self._run:
            numbering = Numbering(*run.numbering.arguments())
            twin._run = _Run(run.recipe, run.handle.copy(), numbering, run.clocks, run.output)
        return twin

    def __deepcopy__(self: Self, memo: dict[int, Any]) -> Self:
        return self.__copy__()  # What the two share never changes.

    def __getstate__(self) -> dict[str, Any]:
        state: dict[str, Any] = {"version": VERSION, "brief": tuple(self._brief)}
        if run := self._run:
            parts, roots, feeds, *rest = run.recipe
            state["recipe"] = tuple(parts), roots, [*map(tuple, feeds)], *rest
            state["rows"], state["traces"] = run.handle.rows, run.handle.save()
            state["labels"] = run.numbering.arguments()
            state["clocks"] = run.clocks and tuple(run.clocks)
            state["device"] = run.output.device
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > VERSION:
            raise ValueError(
                f"this monitor was stored in version {state['version']} of the format, but this "
                f"veriltl reads up to {VERSION}: upgrade it"
            )
        self._brief, self._run = Brief(*state["brief"]), None
        if "recipe" in state:
            parts, roots, feeds, *rest = state["recipe"]
            recipe = Recipe(Parts(*parts), roots, [Feed(*each) for each in feeds], *rest)
            rows = np.array(state["rows"], np.float64, order="C")
            handle = Handle.new(recipe.parts, roots, max(self._brief.start, -1), rows)
            handle.load(state["traces"])
            clocks = state["clocks"] and stamps.Clocks(*state["clocks"])
            output = self._output(recipe.precision, [])
            output.device = state["device"]
            self._run = _Run(recipe, handle, Numbering(*state["labels"]), clocks, output)


class _Run:
    """A monitor from its first step on. It `doubts_unit` until its stamps have first risen."""

    def __init__(
        self,
        recipe: Recipe,
        handle: Handle,
        numbering: Numbering,
        clocks: stamps.Clocks | None,
        output: Output,
    ) -> None:
        self.recipe, self.handle, self.numbering = recipe, handle, numbering
        self.clocks, self.output, self.doubts_unit = clocks, output, False
        alone = handle.rows.ndim == 1
        self._feeds = [
            (feed.name, feed.plain_types() if alone else (), feed.rows, feed)
            for feed in recipe.feeds
        ]

    def step(self, signals: Any, time: npt.NDArray[Any] | None) -> None:
        handle, clocks = self.handle, self.clocks
        for name, plain, rows, feed in self._feeds:
            if name not in signals:
                raise checks.missing_signal(name, signals.keys())
            value = signals[name]
            if type(value) in plain:
                handle.cells[rows[0]] = value
            else:
                feed.write(feed.read(value, self.numbering), handle.rows)
        try:
            if clocks is None and time is None:
                handle.step(None)
            elif clocks is None or time is None:
                raise ValueError(
                    f"the monitor's first step had {'no' if clocks is None else 'a'} time, and "
                    "either every step has one or none does"
                )
            else:
                clocks = clocks.advanced(time)
                handle.step(clocks.ticks)
                self.clocks = clocks
        except stamps.Fault as fault:
            text, trace = fault.args
            raise ValueError(f"time {text} at {self._place(trace)}") from None
        except NotFiniteError as error:
            place = self._place(np.unravel_index(error.trace, handle.rows.shape[1:]))
            if error.signal < 0:
                raise ValueError(
                    f"the result at {place} depends on a NaN, from an earlier step or from "
                    "arithmetic. If no step can get past it, reset the trace"
                ) from None
            what = self.recipe.meanings[error.signal]
            raise ValueError(f"{what} is NaN at {place}, and the result depends on a NaN") from None

    def _place(self, trace: tuple[Any, ...]) -> str:
        ages = self.handle.ages()
        index = (0,) * (ages.ndim - len(trace)) + trace
        return checks.place((*index, ages[index])) if ages.size else "this step"


def _by_name(signals: Any) -> ByName:
    if isinstance(signals, Cases):
        raise TypeError("a monitor takes one step at a time: pass a log to holds or robustness")
    if isinstance(signals, np.void):
        signals = np.asarray(signals)
    try:
        return by_name(signals)
    except TypeError:
        raise TypeError(
            "a step must map names to values of shape (...), as in {'x': x}, not be a "
            f"{type(signals).__name__}"
        ) from None
