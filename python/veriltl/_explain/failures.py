"""Following a false verdict down to a comparison and a step. It only reads the verified rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from .._formulas import children_first
from ..formula import Formula, Operator

_UNTILS = (Operator.UNTIL, Operator.WEAK_UNTIL)
_RELEASES = (Operator.RELEASE, Operator.STRONG_RELEASE)


@dataclass(frozen=True)
class Failure:
    """Why one requirement fails on one trace.

    Attributes:
        requirement: the formula, or one of the parts that ``&`` joins at its top.
        part: what had to hold and does not: a comparison or a negated one, or else the operator
            that ran past the end of the trace.
        step: where `part` had to hold.
        amount: the unsmoothed loss of `part` at that step.
        notes: how each temporal operator on the way chose its step, outermost first.
    """

    requirement: Formula
    part: Formula
    step: int
    amount: float
    notes: tuple[str, ...]


class _Goal(NamedTuple):
    """That `formula` has the value `truth` at `step`."""

    formula: Formula
    truth: bool
    step: int

    @property
    def claim(self) -> Formula:
        return self.formula if self.truth else ~self.formula


@dataclass
class Search:
    """One trace's truths and unsmoothed losses (part, time), for each part and its negation."""

    row: Mapping[Formula, int]
    truths: npt.NDArray[np.bool_]
    losses: npt.NDArray[np.float64]
    length: int

    def failures(self, formula: Formula, start: int) -> Iterator[Failure]:
        """One failure for each requirement that is false at `start`."""
        joined = children_first([formula], lambda f: f.children if f.op is Operator.AND else ())
        for requirement in joined:
            goal = _Goal(requirement, True, start)
            if requirement.op is Operator.AND or self._met(goal):
                continue
            notes: list[str] = []
            while (cause := self._cause(goal, notes)) is not None:
                goal = cause
            yield Failure(requirement, goal.claim, goal.step, self._loss(goal), tuple(notes))

    def _met(self, goal: _Goal) -> bool:
        return bool(self.truths[self.row[goal.claim], goal.step])

    def _loss(self, goal: _Goal) -> float:
        return float(self.losses[self.row[goal.claim], goal.step])

    def _cause(self, goal: _Goal, notes: list[str]) -> _Goal | None:
        """An unmet goal on a child that explains this unmet goal, if there is one."""
        formula, truth, step = goal
        op, children = formula.op, formula.children
        if not children:
            return None
        if op is Operator.NOT:
            return _Goal(children[0], not truth, step)
        if op is Operator.IFF:
            flips = [_Goal(child, value, step) for child in children for value in (True, False)]
            return min((each for each in flips if not self._met(each)), key=self._loss)
        if op in (Operator.AND, Operator.OR, Operator.IMPLIES):
            left = _Goal(children[0], truth != (op is Operator.IMPLIES), step)
            unmet = [g for g in (_Goal(children[1], truth, step), left) if not self._met(g)]
            if op is Operator.IMPLIES and truth:
                notes.append(f"the premise holds at step {step}")
                return unmet[0]
            return (max if (op is Operator.AND) == truth else min)(unmet[::-1], key=self._loss)
        return self._temporal_cause(goal, notes)

    def _temporal_cause(self, goal: _Goal, notes: list[str]) -> _Goal | None:
        formula, truth, now = goal
        op, p, q = formula.op, formula.children[0], formula.children[-1]
        is_next = op in (Operator.STRONG_NEXT, Operator.WEAK_NEXT)
        first, last = (1, 1) if is_next else formula.window or (0, self.length)
        span = range(now + first, min(now + last + 1, self.length))
        if not span:
            notes.append(f"it needs step {span.start}, but the last step is {self.length - 1}")
            return None
        if is_next:
            return _Goal(p, truth, now + 1)

        p_fails = self._unmet(p, truth, range(now, span.stop))
        q_fails = self._unmet(q, truth, span)
        if op in (Operator.ALWAYS, Operator.EVENTUALLY):
            if (op is Operator.ALWAYS) != truth:
                return self._nearest(q, truth, span, notes)
            if len(q_fails) > 1:
                notes.append(f"the worst of {len(q_fails)} failing steps from step {q_fails[0]} on")
            return _Goal(q, truth, self._pick(q, truth, q_fails, worst=True))

        # Negation turns an until into a release and back, and a strong one into a weak one.
        if op in (_RELEASES if truth else _UNTILS):
            if not q_fails:
                return self._nearest(p, truth, span, notes)
            notes.append("the first step at which it fails, with nothing to release it")
            return _Goal(q, truth, q_fails[0])
        strong = op in (Operator.UNTIL, Operator.RELEASE)
        if strong and len(q_fails) == len(span):
            return self._nearest(q, truth, span, notes)
        notes.append("the first step at which it fails, before the wait is over")
        return _Goal(p, truth, p_fails[0])

    def _unmet(self, formula: Formula, truth: bool, span: range) -> list[int]:
        row = self.truths[self.row[formula], span.start : span.stop]
        return [span[offset] for offset in np.flatnonzero(row != truth)]

    def _pick(self, formula: Formula, truth: bool, steps: list[int], *, worst: bool) -> int:
        losses = self.losses[self.row[formula if truth else ~formula], steps]
        return steps[int(losses.argmax() if worst else losses.argmin())]

    def _nearest(self, formula: Formula, truth: bool, span: range, notes: list[str]) -> _Goal:
        if len(span) > 1:
            notes.append(f"the nearest miss in steps {span[0]} to {span[-1]}")
        return _Goal(formula, truth, self._pick(formula, truth, list(span), worst=False))
