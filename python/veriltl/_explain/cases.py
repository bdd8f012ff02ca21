"""The explanation of a log. It keeps the verdicts, and explains a case when it is asked to."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt

from .._call import checks, clock, host
from .._call.framework import Framework
from .._call.plan import Spec, plan_for, thresholds_of
from .._call.signals import Signals, Values
from .._formulas import Formula
from .._traces import Traces, groups
from .._traces.batches import Batch, Batches
from .._traces.ids import places_of
from .explanation import Explanation, TraceIndex
from .failures import Failure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def explanation_of(
    spec: Formula,
    signals: Signals,
    gamma: float,
    semantics: str,
    start: int,
    lengths: Values,
    given: checks.Names,
    dt: clock.Period,
    times: Values,
    time_unit: str | None,
    executed: Values = None,
    framework: Framework = host.NUMPY,
) -> Explanation:
    """What `explain` returns, on either front end."""
    options = {"start": start, "lengths": lengths, "dt": dt, "times": times, "time_unit": time_unit}
    options["executed"] = executed
    if isinstance(signals, Traces):
        return LogExplanation(spec, signals, gamma, semantics, given, options, framework)
    return Explanation(spec, signals, gamma, semantics, given=given, framework=framework, **options)


class LogExplanation(Explanation):
    """An `Explanation` whose traces are the cases of a log. Timelines have the shape (rows,).

    A method that describes one case takes its id as `case`, or its place among `ids` as `trace`.
    """

    _noun = "case"

    def __init__(
        self,
        spec: Formula,
        log: Traces,
        gamma: float,
        semantics: str,
        given: checks.Names,
        options: dict[str, Any],
        framework: Framework,
    ) -> None:
        given = checks.given(given)
        plan = plan_for(spec, given)
        self._batches = batches = Batches(log, plan, thresholds_of(spec, plan), options)
        batches.columns = {
            name: _snapshot(x) for name, x in batches.columns.items()
        } | batches.labelled
        batches.thresholds = [(_snapshot(each), axis) for each, axis in batches.thresholds]
        given = tuple(name for name in given if name in plan.names)
        self._arguments = {"gamma": gamma, "semantics": semantics, "given": given}
        self.spec, self.ids, self._framework = spec, log.ids, framework

        def summary(each: Explanation) -> npt.NDArray[np.float64]:
            if each.holds.ndim > 1:
                raise ValueError("to explain a log, a threshold may differ by case and by no more")
            self.parts, self._name, self._given = each.parts, each._name, each._given
            return np.stack([each.holds, each.hopeless, each._badness()])

        holds, hopeless, self._order = self._gathered(summary, None)
        self.holds, self.hopeless = holds.astype(bool), hopeless.astype(bool)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)

    def truth(self, part: Spec | None = None) -> npt.NDArray[np.bool_]:
        return np.asarray(self._gathered(lambda each: each.truth(part), self._batches.lengths))

    def loss(self, part: Spec | None = None) -> npt.NDArray[np.float64]:
        return np.asarray(self._gathered(lambda each: each.loss(part), self._batches.lengths))

    def failures(self, trace: TraceIndex = None, *, case: Any = None) -> list[Failure]:
        return self._alone(self._chosen(trace, case)).failures(0)

    def plot(self, trace: TraceIndex = None, *, case: Any = None) -> Figure:
        index = self._chosen(trace, case)
        return self._alone(index)._draw((0,), self._headline(index))

    def _chosen(self, trace: TraceIndex, case: Any) -> tuple[int, ...]:
        if isinstance(trace, str) or (trace is not None and case is not None):
            raise TypeError("pass a case's id as case=, or else its place among the ids")
        return self._index(trace if case is None else places_of([case], self.ids).item())

    def _badness(self) -> npt.NDArray[np.float64]:
        return np.asarray(self._order)

    def _headline(self, index: tuple[int, ...]) -> str:
        verdict = "holds" if self.holds[index] else "fails"
        return f"{self._name} {verdict} on case {self.ids.item(index)!r}"

    def _causes(self, index: tuple[int, ...]) -> list[str]:
        return self._alone(index)._causes((0,))

    def _gathered(self, view: Callable[[Explanation], Any], lengths: Any) -> Any:
        results, cases = self._batches.each(lambda batch: view(self._explained(batch)))
        return groups.joined(host.NUMPY.xp, results, cases, lengths)

    def _alone(self, index: tuple[int, ...]) -> Explanation:
        batch = self._batches.of(np.array(index))
        with checks.quiet():
            found = self._explained(batch)
        if batch.times is not None and batch.times.dtype.kind in "mM":
            found._dates = batch.times[0]
        elif batch.times is not None:
            found._times = batch.times
        return found

    def _explained(self, batch: Batch) -> Explanation:
        options = {**self._arguments, **batch.options, "thresholds": batch.thresholds}
        return Explanation(self.spec, batch.signals, framework=self._framework, **options)


def _snapshot(values: Any) -> Any:
    """Values that later training does not change."""
    if hasattr(values, "detach"):
        return values.detach().clone()
    return values.copy() if isinstance(values, np.ndarray) else values
