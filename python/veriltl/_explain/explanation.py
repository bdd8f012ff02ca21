"""Each subformula's truth and loss at each step, and the words that describe a failure."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import numpy.typing as npt

from .._call import checks, clock, host, kernel, labels
from .._call.arrays import real_array
from .._call.form import Form
from .._call.framework import Framework
from .._call.plan import Outline, Spec, facts, plan_for, thresholds_of, to_formula
from .._call.prepare import prepare
from .._call.signals import Signals, Values, by_name
from .._formulas import Expansion, Formula, Operator, abbreviate
from .._formulas.nodes import signal_under
from .failures import HUGE, Failure, Search
from .labels import with_labels
from .readings import leaves_of, readings, snapshots
from .timing import Timing, Window, windows_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TraceIndex: TypeAlias = int | tuple[int, ...] | None

_FAILURES_SHOWN, _NOTES_SHOWN = 10, 6


class Explanation:
    """What `explain` returns. Its arrays are NumPy's, and no gradient flows through them.

    A method that describes one trace takes its index in the batch. Without one, it describes
    the failing trace with the largest unsmoothed loss, or the first trace if none fails.

    Attributes:
        spec: the formula.
        parts: its distinct subformulas, each after its children, with any quantifier written out.
        holds: the verdicts, of shape (...).
        hopeless: of shape (...), true where the signals in `given`, the `executed` steps and the
            length of the trace make it fail whatever the rest is. It is all false without either.
    """

    _texts: Mapping[str, Sequence[str]] = {}
    """For each reading of labels, the label that each number stands for."""
    _dates: npt.NDArray[Any] | None = None
    _noun = "trace"

    def __init__(
        self,
        spec: Formula,
        signals: Signals,
        gamma: float,
        semantics: str,
        start: int,
        lengths: Values,
        given: checks.Names = None,
        dt: clock.Period = None,
        times: Values = None,
        time_unit: str | None = None,
        executed: Values = None,
        *,
        framework: Framework = host.NUMPY,
        thresholds: Sequence[Any] | None = None,
    ) -> None:
        style, gamma = checks.style(semantics), checks.gamma(gamma)
        self._start, given = checks.start(start), checks.given(given)
        self._past_end = math.inf if style == checks.SIGNED else checks.PAST_END[style]
        text = abbreviate(spec)
        self.spec, self._name = spec, "The formula" if "..." in text else text

        plan = plan_for(spec, given)
        signals = by_name(signals, plan.names)
        formula, codes = labels.numbered(spec, plan.names, signals) if plan.labelled else (spec, {})
        if codes:
            given, signals = (*given, *codes), labels.replaced(signals, codes)
            plan = plan_for(formula, given)
        known = frozenset(given)
        self._given = [name for name in plan.names if name in known]
        self._first = 0 if plan.looks_back else self._start
        thresholds = thresholds_of(formula, plan) if thresholds is None else thresholds
        rest = self._start, lengths, dt, times, False, time_unit, executed
        call = prepare(framework, plan, thresholds, signals, *rest)
        lengths, times = (x if x is None else real_array(x, "a clock") for x in call[1:3])
        arrays = [real_array(each, "a signal") for each in call.arrays]
        code, layout, precisions, _, period, _ = call.settings
        # A form of the user's own formula, where the cached one has lost the thresholds.
        outline = Outline.of(formula, known, call.unit)
        form = Form(outline, layout, precisions, period, [x.shape for x in arrays])
        expansion, shape = form.expansion(), form.shape
        nodes = self._name_parts(formula, expansion, known, codes)
        data, threads = (host.MEMORY, arrays, lengths, times), host.threads()
        # The rows pass over every gap, and the verdict refuses one that it could depend on.
        self.holds: npt.NDArray[np.bool_] = kernel.Job(*data, call.settings, None, threads).holds()
        settings = code, layout, precisions, self._first, period, False
        job = kernel.Job(*data, settings, form, threads, nodes)

        self._truths: npt.NDArray[np.bool_] = job.timelines(None)
        self._unsmoothed: npt.NDArray[np.float64] = job.timelines(style)
        self._losses = job.timelines(style, gamma) if gamma else self._unsmoothed
        self._lengths = np.full(shape[:-1], shape[-1] if lengths is None else lengths)
        self._signals = snapshots(expansion.formula, form, arrays)
        self._windows = windows_of(job.encoding.nodes, job.encoding.numbers)
        if job.ends is not None:
            covered = {row: job.ends.covered(node) for row, node in enumerate(nodes) if node.ends}
            self._windows |= {row: Window(*each) for row, each in covered.items()}
        self._elapsed = None if job.stamps is None else job.stamps.copy()
        self._times = np.broadcast_to(np.arange(shape[-1]) * period, shape) if period else None
        if times is not None:
            self._times = times / call.unit if isinstance(call.unit, int) else times.copy()
        self.hopeless: npt.NDArray[np.bool_] = np.zeros_like(self.holds)
        self._given += ["the executed steps"] * form.executed
        if (len(given) > len(codes) or form.executed) and not self.holds.all():
            signed = self._unsmoothed if style == checks.SIGNED else job.timelines(checks.SIGNED)
            self.hopeless = np.asarray(np.isposinf(self._at_start(signed, 0.0)))

    def _name_parts(
        self,
        formula: Formula,
        expansion: Expansion,
        known: frozenset[str],
        codes: Mapping[str, labels.Codes],
    ) -> list[Formula]:
        """Give each part and its negation a row, and list them as the library is to get them."""
        root, written, instances = expansion
        parts = root.nodes()
        nodes = list(dict.fromkeys([*parts, *(~part for part in parts)]))
        shown = with_labels([*nodes, *formula.nodes()], self.spec, codes) if codes else {}

        def show(part: Formula) -> Formula:
            return shown.get(part, part)

        self._root, self.parts = show(root), tuple(map(show, parts))
        self._written = {show(x): show(whole) for x, whole in written.items() if x is not whole}
        self._written[self.spec] = self._root
        self._labels = {show(x): label for each in instances.values() for label, x in each[::-1]}
        self._row = {show(node): row for row, node in enumerate(nodes)}
        self._facts = set(map(show, facts(parts, known)))
        leaves = leaves_of(root).items() if codes else ()
        self._texts = {
            x: codes[signal_under(e)].labels for x, e in leaves if signal_under(e) in codes
        }
        return nodes

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "_root" not in state:  # Stored before there were quantifiers.
            self._root, self._written, self._labels = self.spec, {}, {}
        if "_program" in state:
            program = vars(self).pop("_program")
            self._windows = windows_of(program.nodes, program.numbers)
        elif "_windows" not in state:  # Stored before there were facts and clocks.
            spans = {row: node.window for node, row in self._row.items() if node.window}
            self._windows = {row: Window(False, *ends) for row, ends in spans.items()}
            self._given, self._facts, self._first = [], set(), self._start
            self._elapsed = self._times = None
            self.hopeless = np.zeros_like(self.holds)

    def truth(self, part: Spec | None = None) -> npt.NDArray[np.bool_]:
        """A subformula's truth (..., time), false at steps that are not read.

        Where a gap leaves it undecided, it and its negation are both false, and its loss is NaN.
        `part` is one of `parts` or its negation, as a formula or text. The default is the whole.
        """
        return self._truths[..., self._find(part), :].copy()

    def loss(self, part: Spec | None = None) -> npt.NDArray[np.float64]:
        """A subformula's loss (..., time), 0 at steps that are not read. See `truth`."""
        return self._losses[..., self._find(part), :].copy()

    def failures(self, trace: TraceIndex = None) -> list[Failure]:
        """A cause for each part that fails, of those that ``&`` joins at the formula's top."""
        index = self._index(trace)
        length = int(self._lengths[index])
        start = self._start + length * (self._start < 0)
        if not 0 <= start < length:
            note = f"the trace has only {length} steps"
            return [Failure(self.spec, self.spec, self._start, self._past_end, (note,))]
        search = Search(
            self._row,
            self._truths[index],
            self._unsmoothed[index],
            self._timing(index),
            self._labels,
        )
        return list(search.failures(self._root, start))

    def plot(self, trace: TraceIndex = None) -> Figure:
        """Draw the signals above the subformulas' timelines, and return the figure.

        Raises:
            ImportError: without matplotlib, which the extra ``veriltl[plot]`` installs.
        """
        index = self._index(trace)
        return self._draw(index, self._headline(index))

    def _draw(self, index: tuple[int, ...], title: str) -> Figure:
        from .plotting import draw  # Only now, since it loads matplotlib.

        length = int(self._lengths[index])
        read = slice(max(self._first + length * (self._first < 0), 0), length)
        return draw(
            self._root,
            instances=self._labels,
            title=title,
            texts=self._texts,
            steps=range(read.start, read.stop),
            times=None if self._times is None else self._times[index][read],
            signals={name: values[index][read] for name, values in self._signals.items()},
            truth=lambda part: self._truths[index][self._row[part], read],
            loss=lambda part: self._losses[index][self._row[part], read],
            failures=self.failures(index),
        )

    def __str__(self) -> str:
        if not self.holds.size:
            return f"{self._name} has no {self._noun} to be checked on."
        index = self._index(None)
        if self.holds.all():
            everywhere = f" on all {self.holds.size} {self._noun}s" if self.holds.size > 1 else ""
            return f"{self._name} holds{everywhere}."
        lines = [f"{self._headline(index)}."]
        if self.holds.size > 1:
            lines[0] += f" It is the worst: {(~self.holds).sum()} of {self.holds.size} fail."
        if self.hopeless[index]:
            count = self.hopeless.sum()
            lines.append(
                f"  No output could help{f' here, or on {count - 1} more' if count > 1 else ''}: "
                f"with {', '.join(self._given) or 'nothing'} given, it fails whatever the other "
                "signals are."
            )
        return "\n".join([*lines, *self._causes(index)])

    __repr__ = __str__

    def _causes(self, index: tuple[int, ...]) -> list[str]:
        failures = self.failures(index)
        lines = [
            line for each in failures[:_FAILURES_SHOWN] for line in self._describe(each, index)
        ]
        if len(failures) > _FAILURES_SHOWN:
            lines.append(f"  and {len(failures) - _FAILURES_SHOWN} more")
        return lines

    def _at_start(self, timelines: npt.NDArray[Any], otherwise: float) -> npt.NDArray[Any]:
        """The whole formula at each trace's start, or `otherwise` if it has no such step."""
        starts = np.asarray(self._start + self._lengths * (self._start < 0))
        inside, values = (starts >= 0) & (starts < self._lengths), np.full(starts.shape, otherwise)
        rows = timelines[..., self._row[self._root], :][inside]
        values[inside] = rows[np.arange(len(rows)), starts[inside]]
        return values

    def _badness(self) -> npt.NDArray[np.float64]:
        """The order in which traces are described. A gap may leave the loss of a failure open."""
        losses = np.fmax(self._at_start(self._unsmoothed, self._past_end), 0)
        return np.where(self.holds, -1.0, np.where(self.hopeless, np.inf, losses))

    def _timing(self, index: tuple[int, ...]) -> Timing:
        times, elapsed = None if self._times is None else self._times[index], self._elapsed
        if elapsed is not None:
            elapsed = (
                elapsed[0] if len(elapsed) == 1 else elapsed.reshape(*self.holds.shape, -1)[index]
            )
        windows = {row: window.of(index) for row, window in self._windows.items()}
        return Timing(windows, int(self._lengths[index]), times, elapsed, self._dates)

    def _headline(self, index: tuple[int, ...]) -> str:
        where = f" on trace {index[0] if len(index) == 1 else index}" if index else ""
        return f"{self._name} {'holds' if self.holds[index] else 'fails'}{where}"

    def _describe(self, failure: Failure, index: tuple[int, ...]) -> list[str]:
        part, step = failure.part, failure.step
        cause = f"{abbreviate(part)} fails at {self._timing(index).name(step)}"
        atom = part.children[0] if len(part.children) == 1 and part is ~part.children[0] else part
        if atom.relation is not None and 0 <= step < self._lengths[index]:
            if atom not in self._facts and failure.amount < HUGE:
                cause += f" by {failure.amount:.4g}" if failure.amount else " by 0, an exact tie"
            names = [name for name in readings(part) if name in self._signals]
            values = [f"{x} = {self._value(x, self._signals[x][index][step])}" for x in names]
            cause += f", where {', '.join(values)}" if values else ""
        lines = [cause, *(f"  ({note})" for note in failure.notes[-_NOTES_SHOWN:])]
        if failure.indices:
            lines[0] = f"for {', '.join(f'{i} = {k}' for i, k in failure.indices)}: {cause}"
        elif failure.requirement not in (self.spec, self._root, part):
            lines = [f"in {abbreviate(failure.requirement)}:", *(f"  {line}" for line in lines)]
        return [f"  {line}" for line in lines]

    def _value(self, name: str, value: float) -> str:
        if name in self._texts and not math.isnan(value):
            return repr(self._texts[name][int(value)])
        return f"{value:.6g}"

    def _find(self, part: Spec | None) -> int:
        formula = self.spec if part is None else to_formula(part)
        if formula.op is Operator.NOT and formula.children[0] in self._written:
            formula = ~self._written[formula.children[0]]
        formula = self._written.get(formula, formula)
        if formula not in self._row:
            raise ValueError(f"{abbreviate(formula)} is not a part of {abbreviate(self.spec)}")
        return self._row[formula]

    def _index(self, trace: TraceIndex) -> tuple[int, ...]:
        shape = self.holds.shape
        if not self.holds.size:
            raise ValueError(f"the batch of shape {shape} holds no trace")
        if trace is None:
            return tuple(map(int, np.unravel_index(self._badness().argmax(), shape)))
        index = trace if isinstance(trace, tuple) else (trace,)
        if len(index) != len(shape) or any(
            not -size <= each < size for each, size in zip(index, shape, strict=True)
        ):
            raise ValueError(f"{trace} is not the index of a trace in a batch of shape {shape}")
        return index
