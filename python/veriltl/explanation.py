"""Why a trace fails: each subformula's truth and loss at each step, from the verified code."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import numpy.typing as npt
import torch

from ._call import checks as _checks
from ._call import program as _program
from ._call.plan import Spec, encode, thresholds_of, to_formula
from ._explain.failures import Failure, Search
from ._torch import kernel as _kernel
from ._torch.inputs import Signals, Values, as_tensor, prepare
from .formula import Formula
from .printing import abbreviate

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Explanation", "explain"]

TraceIndex: TypeAlias = int | tuple[int, ...] | None

_FAILURES_SHOWN, _NOTES_SHOWN = 10, 6


def explain(
    spec: Spec,
    signals: Signals,
    *,
    gamma: float = 0.0,
    semantics: _checks.Semantics = "trainable",
    start: int = 0,
    lengths: Values | None = None,
) -> Explanation:
    """Evaluate every subformula at every step. Print the result, or call its `plot`.

    The arguments and errors are those of `loss`, but gamma is 0 unless given.
    """
    return Explanation(to_formula(spec), signals, gamma, semantics, start, lengths)


class Explanation:
    """What `explain` returns. Its arrays are NumPy's, and no gradient flows through them.

    A method that describes one trace takes its index in the batch. Without one, it describes
    the failing trace with the largest unsmoothed loss, or the first trace if none fails.

    Attributes:
        spec: the formula.
        parts: its distinct subformulas, each after its children.
        holds: the verdicts, of shape (...).
    """

    def __init__(
        self,
        spec: Formula,
        signals: Signals,
        gamma: float,
        semantics: str,
        start: int,
        lengths: Values | None,
    ) -> None:
        bump, self._past_end = _checks.semantics(semantics)
        self._gamma, self._start = _checks.gamma(gamma), _checks.step(start, "start")
        self.spec, self.parts = spec, tuple(spec.nodes())
        text = abbreviate(spec)
        self._name = "The formula" if "..." in text else text
        nodes = list(dict.fromkeys([*self.parts, *(~part for part in self.parts)]))
        self._row = {node: row for row, node in enumerate(nodes)}
        plan = encode(spec, nodes)
        with torch.no_grad():
            rows, precisions, lengths, _, _ = prepare(
                plan, thresholds_of(spec, plan), signals, self._start, lengths
            )
        shape = tuple(rows[0].shape)
        rows = [row.resolve_neg() for row in rows]
        call = _program.load(plan.code, precisions), rows, self._start, lengths

        def losses(gamma: float) -> npt.NDArray[np.float64]:
            return _kernel.timelines(*call, (bump, self._past_end, gamma)).numpy()

        self._truths: npt.NDArray[np.bool_] = _kernel.timelines(*call, None).numpy()
        self._unsmoothed = losses(0.0)
        self._losses = losses(self._gamma) if self._gamma else self._unsmoothed
        self._lengths = np.full(shape[:-1], shape[-1] if lengths is None else lengths.numpy())
        self._signals = {name: _snapshot(signals[name], shape) for name in plan.names}
        self.holds: npt.NDArray[np.bool_] = np.asarray(
            self.truth()[..., self._start : self._start + 1].any(-1)
        )

    def truth(self, part: Spec | None = None) -> npt.NDArray[np.bool_]:
        """A subformula's truth (..., time), false at steps that are not read.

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
        if length <= self._start:
            note = f"the trace has only {length} steps"
            return [Failure(self.spec, self.spec, self._start, self._past_end, (note,))]
        search = Search(self._row, self._truths[index], self._unsmoothed[index], length)
        return list(search.failures(self.spec, self._start))

    def plot(self, trace: TraceIndex = None) -> Figure:
        """Draw the signals above the subformulas' timelines, and return the figure.

        Raises:
            ImportError: without matplotlib, which the extra ``veriltl[plot]`` installs.
        """
        from ._explain.plotting import draw

        index = self._index(trace)
        read = slice(self._start, int(self._lengths[index]))
        return draw(
            self.spec,
            title=self._headline(index),
            steps=range(read.start, read.stop),
            signals={name: values[index][read] for name, values in self._signals.items()},
            truth=lambda part: self._truths[index][self._row[part], read],
            loss=lambda part: self._losses[index][self._row[part], read],
            failures=self.failures(index),
        )

    def __str__(self) -> str:
        if not self.holds.size:
            return f"{self._name} has no trace to be checked on."
        index = self._index(None)
        if self.holds.all():
            everywhere = f" on all {self.holds.size} traces" if self.holds.size > 1 else ""
            return f"{self._name} holds{everywhere}."
        lines = [f"{self._headline(index)}."]
        if self.holds.size > 1:
            lines[0] += f" It is the worst: {(~self.holds).sum()} of {self.holds.size} fail."
        failures = self.failures(index)
        for failure in failures[:_FAILURES_SHOWN]:
            lines += self._describe(failure, index)
        if len(failures) > _FAILURES_SHOWN:
            lines.append(f"  and {len(failures) - _FAILURES_SHOWN} more")
        return "\n".join(lines)

    __repr__ = __str__

    def _headline(self, index: tuple[int, ...]) -> str:
        where = f" on trace {index[0] if len(index) == 1 else index}" if index else ""
        return f"{self._name} {'holds' if self.holds[index] else 'fails'}{where}"

    def _describe(self, failure: Failure, index: tuple[int, ...]) -> list[str]:
        part, step = failure.part, failure.step
        cause = f"{abbreviate(part)} fails at step {step}"
        atom = part.children[0] if len(part.children) == 1 and part is ~part.children[0] else part
        if atom.relation is not None and step < self._lengths[index]:
            cause += f" by {failure.amount:.4g}" if failure.amount else " by 0, an exact tie"
            values = [f"{name} = {self._signals[name][index][step]:.6g}" for name in part.signals()]
            cause += f", where {', '.join(values)}" if values else ""
        lines = [cause, *(f"  ({note})" for note in failure.notes[-_NOTES_SHOWN:])]
        if failure.requirement not in (self.spec, part):
            lines = [f"in {abbreviate(failure.requirement)}:", *(f"  {line}" for line in lines)]
        return [f"  {line}" for line in lines]

    def _find(self, part: Spec | None) -> int:
        formula = self.spec if part is None else to_formula(part)
        if formula not in self._row:
            raise ValueError(f"{abbreviate(formula)} is not a part of {abbreviate(self.spec)}")
        return self._row[formula]

    def _index(self, trace: TraceIndex) -> tuple[int, ...]:
        shape = self.holds.shape
        if not self.holds.size:
            raise ValueError(f"the batch of shape {shape} holds no trace")
        if trace is None:
            first = self._unsmoothed[..., self._row[self.spec], self._start : self._start + 1]
            badness = np.where(self._lengths > self._start, first.sum(-1), self._past_end)
            worst = np.where(self.holds, -1.0, badness).argmax()
            return tuple(map(int, np.unravel_index(worst, shape)))
        index = trace if isinstance(trace, tuple) else (trace,)
        if len(index) != len(shape) or any(
            not -size <= each < size for each, size in zip(index, shape, strict=True)
        ):
            raise ValueError(f"{trace} is not the index of a trace in a batch of shape {shape}")
        return index


def _snapshot(values: Any, shape: tuple[int, ...]) -> npt.NDArray[np.float64]:
    copy = as_tensor(values, "a signal").detach().cpu().to(torch.float64, copy=True)
    return np.broadcast_to(copy.numpy(), shape)
