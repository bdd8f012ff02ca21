"""Writing out a window with tensor ends: a step counts if comparisons say that it lies in it.

``p U[a,b] q`` is ``in(0) & q | p & X(in(1) & q | p & X(...))``, and the other operators are made of
that. isabelle/windows/Unrolling.thy proves that each formula here means what its window does.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from .logic import eventually, false, once, since, strong_next, strong_previous, true, until
from .nodes import Formula
from .operators import Operator

BACKWARD = (Operator.HISTORICALLY, Operator.ONCE, Operator.SINCE)
_DUALS = (Operator.ALWAYS, Operator.HISTORICALLY, Operator.RELEASE, Operator.STRONG_RELEASE)


class Gate(NamedTuple):
    """What is asked of a step that lies some number of steps from now. It is asked at that step.

    Attributes:
        opened, unexpired: whether it is not before the first end, and not after the last.
        near: a fact, which is false only if the step lies beyond both ends, or a sole first one.
    """

    opened: Formula
    unexpired: Formula
    near: Formula


def unrolled(
    node: Formula, gates: Sequence[Gate], facts: Sequence[Gate], is_open: bool, invalid: Formula
) -> Formula:
    """What the windowed operator at the top of `node` stands for.

    Args:
        gates: one for each number of steps from 0 to as many as the ends can reach.
        facts: the same comparisons as facts, so that they have no margin.
        is_open: whether the window has no last end, and so takes all the steps after those.
        invalid: a fact that is false, but that has no value if an end has none that is allowed.
    """
    backward, dual = node.op in BACKWARD, node.op in _DUALS
    *left, q = (~child if dual else child for child in node.children)
    p = left[0] if left else true

    def chain(p: Formula, q: Formula, counts: Sequence[Formula]) -> Formula:
        wait, some = (since, once) if backward else (until, eventually)
        rest = tail = false if not is_open else some(q) if p is true else wait(p, q)
        for count, (_, _, near) in zip(counts[::-1], gates[::-1], strict=True):
            rest = _both(p, (strong_previous if backward else strong_next)(rest))
            rest = rest if count is false else _both(count, q) | rest
            if near is not true:
                # With both facts, not even a smoothed loss can tell how many far gates follow.
                rest = near & (~near | rest)
                rest = rest | (~near & tail) if is_open else rest
        return rest

    def reached(p: Formula, q: Formula, counts: Callable[[Gate], Formula]) -> Formula:
        each, certain = [*map(counts, gates)], [*map(counts, facts)]
        if each == certain:
            return chain(p, q, each)
        # The margin of a learnt end caps that of q. It is lifted where no move of the ends short of
        # emptying the window could matter: if q holds at a fixed first step, or at every step.
        first = next(k for k, count in enumerate(certain) if count is not false)
        if counts(gates[first]._replace(unexpired=true)) is true:
            return chain(p, q, [*certain[: first + 1], *each[first + 1 :]])
        return chain(p, q, each) | (chain(p, true, certain) & ~chain(true, ~q, [true] * len(each)))

    whole = reached(p, q, lambda gate: _both(gate.opened, gate.unexpired))
    if node.op in (Operator.WEAK_UNTIL, Operator.STRONG_RELEASE):
        whole |= ~reached(true, ~p, lambda gate: gate.unexpired)
    whole = (whole & ~invalid) | invalid
    return ~whole if dual else whole


def _both(p: Formula, q: Formula) -> Formula:
    if p is false or q is false:
        return false
    return q if p is true else p if q is true else p & q
