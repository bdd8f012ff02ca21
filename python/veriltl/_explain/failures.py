"""Following a false verdict down to a comparison and a step. It only reads the verified rows."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from .._formulas import Formula, Operator
from .timing import Timing

HUGE = 1e29
"""A loss above this is no distance: it comes from a fact, or from the trace's end."""

_UNTILS = (Operator.UNTIL, Operator.WEAK_UNTIL)
_RELEASES = (Operator.RELEASE, Operator.STRONG_RELEASE)
_MIRRORED = {
    Operator.STRONG_PREVIOUS: Operator.STRONG_NEXT,
    Operator.WEAK_PREVIOUS: Operator.WEAK_NEXT,
    Operator.HISTORICALLY: Operator.ALWAYS,
    Operator.ONCE: Operator.EVENTUALLY,
    Operator.SINCE: Operator.UNTIL,
}


@dataclass(frozen=True)
class Failure:
    """Why one requirement fails on one trace.

    Attributes:
        requirement: the formula, or one of the parts that ``&`` or ``forall`` joins at its top.
        part: what had to hold and does not: a comparison or a negated one, or else the operator
            that ran past the end of the trace.
        step: where `part` had to hold.
        amount: the unsmoothed loss of `part` at that step.
        notes: how each temporal operator on the way chose its step, outermost first.
        time: the time of `step`, if there is a clock. With dates or durations for stamps, it is in
            seconds from the first.
        indices: the name and the value of each quantifier's index on the way, outermost first.
    """

    requirement: Formula
    part: Formula
    step: int
    amount: float
    notes: tuple[str, ...]
    time: float | None = None
    indices: tuple[tuple[str, int], ...] = ()


class _Goal(NamedTuple):
    """That `formula` has the value `truth` at `step`."""

    formula: Formula
    truth: bool
    step: int

    @property
    def claim(self) -> Formula:
        return self.formula if self.truth else ~self.formula

    @property
    def needs_all(self) -> bool:
        """Whether it is met only if the same goal is met by each child."""
        return self.formula.op is (Operator.AND if self.truth else Operator.OR)


@dataclass
class Search:
    """One trace's truths and unsmoothed losses (part, time), for each part and its negation.

    `labels` gives the indices of each instance of a quantifier, as in "i = 3, j = 7". Where a gap
    leaves a part undecided, neither it nor its negation is true, and it is never blamed.
    """

    row: Mapping[Formula, int]
    truths: npt.NDArray[np.bool_]
    losses: npt.NDArray[np.float64]
    timing: Timing
    labels: Mapping[Formula, str]

    def failures(self, formula: Formula, start: int) -> Iterator[Failure]:
        """One failure for each requirement that is false at `start`."""
        seen: set[Formula] = set()
        stack: list[tuple[Formula, dict[str, int]]] = [(formula, {})]
        while stack:
            requirement, indices = stack.pop()
            goal = _Goal(requirement, True, start)
            if requirement in seen or self._met(goal):
                continue
            seen.add(requirement)
            indices = indices | self._indices(requirement)
            if requirement.op is Operator.AND:
                stack += [(child, indices) for child in reversed(requirement.children)]
                continue
            notes: list[str] = []
            steps, counted = [start], False
            while (cause := self._cause(goal, notes)) is not None:
                if goal.needs_all and not counted:
                    notes += self._others(goal, steps)
                counted = goal.needs_all
                steps = self._failing_steps(goal, cause, steps)
                goal = cause
                indices |= self._indices(goal.formula)
            amount, time = self._loss(goal), self.timing.time(goal.step)
            where = tuple(indices.items())
            yield Failure(requirement, goal.claim, goal.step, amount, tuple(notes), time, where)

    def _indices(self, formula: Formula) -> dict[str, int]:
        pairs = (each.split(" = ") for each in self.labels.get(formula, "").split(", ") if each)
        return {name: int(value) for name, value in pairs}

    def _met(self, goal: _Goal) -> bool:
        """Whether a goal is met, or for some filling of the gaps might be."""
        return not self._failing(goal.formula, goal.truth)[goal.step]

    def _failing(self, formula: Formula, truth: bool) -> npt.NDArray[np.bool_]:
        row: npt.NDArray[np.bool_] = self.truths[self.row[~formula if truth else formula]]
        return row

    def _failing_steps(self, goal: _Goal, cause: _Goal, steps: list[int]) -> list[int]:
        """The steps at which `cause` accounts for a failure of `goal` at one of `steps`."""
        op, (formula, truth, now) = _MIRRORED.get(goal.formula.op, goal.formula.op), goal
        if op is (Operator.ALWAYS if truth else Operator.EVENTUALLY):
            way = -1 if formula.op in _MIRRORED else 1
            first, last = self.timing.reach(self.row[formula], now, way)
            span = range(self.timing.length)[now::way][first : last + 1]
            return self._unmet(cause.formula, truth, span)
        if goal.needs_all or op is Operator.NOT or (op is Operator.IMPLIES and truth):
            return list(itertools.compress(steps, self._failing(cause.formula, cause.truth)[steps]))
        return [cause.step]

    def _others(self, goal: _Goal, steps: list[int]) -> list[str]:
        """A note on how many parts of a conjunction fail at these steps, if several do."""
        parts, stack = {goal.formula}, [goal.formula]
        while stack:
            chain = stack.pop()
            stack += [x for x in {*chain.children} - parts if x.op is goal.formula.op]
            parts.update(chain.children)
        leaves = [each for each in parts if each.op is not goal.formula.op]
        count = sum(bool(self._failing(each, goal.truth)[steps].any()) for each in leaves)
        when = "at these steps" if len(steps) > 1 else "there"
        return [f"one of {count} parts that fail {when}, out of {len(leaves)}"] * (count > 1)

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
                notes.append(f"the premise holds at {self.timing.name(step)}")
                return unmet[0]
            return (max if (op is Operator.AND) == truth else min)(unmet[::-1], key=self._loss)
        if op in (Operator.RISE, Operator.FALL):
            after = _Goal(children[0], (op is Operator.RISE) == truth, step)
            if not self._met(after):
                return after
            notes.append(f"it had to change at {self.timing.name(step)}")
            return _Goal(after.formula, not after.truth, step - 1)
        return self._temporal_cause(goal, notes)

    def _temporal_cause(self, goal: _Goal, notes: list[str]) -> _Goal | None:
        formula, truth, now = goal
        op, p, q = _MIRRORED.get(formula.op, formula.op), formula.children[0], formula.children[-1]
        way, name = -1 if formula.op in _MIRRORED else 1, self.timing.name
        is_next = op in (Operator.STRONG_NEXT, Operator.WEAK_NEXT)
        first, last = (1, 1) if is_next else self.timing.reach(self.row[formula], now, way)
        onward = range(self.timing.length)[now::way]
        passed, span = onward[: last + 1], onward[first : last + 1]
        # Negation turns an until into a release and back, and a strong one into a weak one.
        releases = op in (_RELEASES if truth else _UNTILS)
        waits = op in (Operator.WEAK_UNTIL, Operator.STRONG_RELEASE)
        if not span and not (waits and passed):
            notes.append(self._no_step(now, first, onward))
            return None
        if is_next:
            return _Goal(p, truth, span[0])

        q_fails = self._unmet(q, truth, span)
        if op in (Operator.ALWAYS, Operator.EVENTUALLY):
            if (op is Operator.ALWAYS) != truth:
                return self._nearest(q, truth, span, notes)
            if len(q_fails) > 1:
                notes.append(
                    f"the worst of {len(q_fails)} failing steps from {name(min(q_fails))} on"
                )
            return _Goal(q, truth, self._worst(q, truth, q_fails))
        if releases:
            if not q_fails:
                return self._nearest(p, truth, passed, notes)
            notes.append(
                "the first step at which it fails, with nothing to release it"
                if way > 0
                else "the latest step at which it fails, with nothing after it to cancel that"
            )
            return _Goal(q, truth, q_fails[0])
        if not waits and len(q_fails) == len(span):
            return self._nearest(q, truth, span, notes)
        notes.append(
            "the first step at which it fails, before the wait is over"
            if way > 0
            else "the latest step at which it fails, since it has had to hold"
        )
        return _Goal(p, truth, self._unmet(p, truth, passed)[0])

    def _no_step(self, now: int, first: int, onward: range) -> str:
        if first < len(onward):
            return "its window holds no sample"
        edge = f"the {'last' if onward.step > 0 else 'first'} step is"
        if self.timing.times is not None:
            return f"it looks beyond the trace: {edge} at {self.timing.name(onward[-1])}"
        return f"it needs step {now + onward.step * first}, but {edge} {onward[-1]}"

    def _unmet(self, formula: Formula, truth: bool, span: range) -> list[int]:
        row = self._failing(formula, truth)[np.arange(span.start, span.stop, span.step)]
        return [span[offset] for offset in np.flatnonzero(row)]

    def _losses(self, formula: Formula, truth: bool, steps: list[int]) -> npt.NDArray[np.float64]:
        return self.losses[self.row[formula if truth else ~formula], steps]

    def _worst(self, formula: Formula, truth: bool, steps: list[int]) -> int:
        # A rule's loss is capped by the cost of falsifying its premise, which is not what failed.
        while truth and formula.op is Operator.IMPLIES:
            formula = formula.children[1]
        return steps[int(np.fmax(self._losses(formula, truth, steps), -np.inf).argmax())]

    def _nearest(self, formula: Formula, truth: bool, span: range, notes: list[str]) -> _Goal:
        losses = np.fmin(self._losses(formula, truth, list(span)), np.inf)
        if len(span) > 1:
            which = "the nearest miss" if losses.min() < HUGE else "it fails at every step"
            notes.append(f"{which} {self.timing.between(span[0], span[-1])}")
        return _Goal(formula, truth, span[int(losses.argmin())])
