"""The functions that build formulas."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from .nodes import Expression, Formula, as_formula, connect, quantify
from .operators import Operator
from .subscripts import Binder, Index
from .windows import End, Window

Part: TypeAlias = Formula | Expression

true = connect(Operator.TRUE)
"""Holds at every step."""

false = connect(Operator.FALSE)
"""Holds at no step."""


def implies(p: Part, q: Part) -> Formula:
    """``p -> q``: q holds, or p does not."""
    return connect(Operator.IMPLIES, p, q)


def iff(p: Part, q: Part) -> Formula:
    """``p <-> q``: both hold, or neither does."""
    return connect(Operator.IFF, p, q)


def xor(p: Part, q: Part) -> Formula:
    """``p xor q``: exactly one holds. It is the formula ``!(p <-> q)``."""
    return connect(Operator.NOT, iff(p, q))


def strong_next(p: Part) -> Formula:
    """``X p``: there is a next step, and p holds at it."""
    return connect(Operator.STRONG_NEXT, p)


def weak_next(p: Part) -> Formula:
    """``WX p``: if there is a next step, p holds at it."""
    return connect(Operator.WEAK_NEXT, p)


def always(
    p: Part, window: Window | None = None, *, longest: End = None, weight: float | None = None
) -> Formula:
    """``G p``: p holds at every step from now on.

    With ``window=(a, b)``, at every step from a to b ahead that the trace has. The ends count
    steps, or time if the call has a clock. Then they may be fractions, timedeltas or strings such
    as "500ms". A last end of None or infinity leaves the window open.

    An end may also be a tensor: one number, or one for each trace in the shape (batch, 1).

    Args:
        longest: the most that such an end may be. The cost of a call grows with it.
        weight: the margin that a step's distance from a learnt end counts as, for each unit of
            time. The default is ``1 / longest``. With infinity, the ends have no margin.

    Raises:
        TypeError, ValueError: unless 0 <= a <= b, and each is below 2**60 or b is open.
    """
    return connect(Operator.ALWAYS, p, window=window, longest=longest, weight=weight)


def eventually(
    p: Part, window: Window | None = None, *, longest: End = None, weight: float | None = None
) -> Formula:
    """``F p``: p holds now or at a later step.

    With ``window=(a, b)``, at a step of the trace from a to b ahead. See `always`.
    """
    return connect(Operator.EVENTUALLY, p, window=window, longest=longest, weight=weight)


def until(
    p: Part,
    q: Part,
    window: Window | None = None,
    *,
    longest: End = None,
    weight: float | None = None,
) -> Formula:
    """``p U q``: q holds at some step, and p from now up to, but not including, that step.

    With ``window=(a, b)``, that step is from a to b ahead. See `always`.
    """
    return connect(Operator.UNTIL, p, q, window=window, longest=longest, weight=weight)


def weak_until(
    p: Part,
    q: Part,
    window: Window | None = None,
    *,
    longest: End = None,
    weight: float | None = None,
) -> Formula:
    """``p W q``: ``p U q``, or p holds to the end. The paper writes this as U.

    With ``window=(a, b)``, ``p U[a,b] q | G[0,b] p``. See `always`.
    """
    return connect(Operator.WEAK_UNTIL, p, q, window=window, longest=longest, weight=weight)


def release(
    p: Part,
    q: Part,
    window: Window | None = None,
    *,
    longest: End = None,
    weight: float | None = None,
) -> Formula:
    """``p R q``: q holds up to and including the first step at which p does, or to the end.

    With ``window=(a, b)``, ``!(!p U[a,b] !q)``. See `always`.
    """
    return connect(Operator.RELEASE, p, q, window=window, longest=longest, weight=weight)


def strong_release(
    p: Part,
    q: Part,
    window: Window | None = None,
    *,
    longest: End = None,
    weight: float | None = None,
) -> Formula:
    """``p M q``: ``p R q``, and p does hold at some step. The paper writes this as R.

    With ``window=(a, b)``, ``!(!p W[a,b] !q)``. See `always`.
    """
    return connect(Operator.STRONG_RELEASE, p, q, window=window, longest=longest, weight=weight)


def strong_previous(p: Part) -> Formula:
    """``Y p``: there is a step before, and p held at it."""
    return connect(Operator.STRONG_PREVIOUS, p)


def weak_previous(p: Part) -> Formula:
    """``WY p``: if there is a step before, p held at it."""
    return connect(Operator.WEAK_PREVIOUS, p)


def historically(
    p: Part, window: Window | None = None, *, longest: End = None, weight: float | None = None
) -> Formula:
    """``H p``: p has held at every step so far, this one included.

    With ``window=(a, b)``, at every step from a to b back that the trace has. See `always`.
    """
    return connect(Operator.HISTORICALLY, p, window=window, longest=longest, weight=weight)


def once(
    p: Part, window: Window | None = None, *, longest: End = None, weight: float | None = None
) -> Formula:
    """``O p``: p holds now or held at an earlier step.

    With ``window=(a, b)``, at a step of the trace from a to b back. See `always`.
    """
    return connect(Operator.ONCE, p, window=window, longest=longest, weight=weight)


def since(
    p: Part,
    q: Part,
    window: Window | None = None,
    *,
    longest: End = None,
    weight: float | None = None,
) -> Formula:
    """``p S q``: q has held at some step, and p at each step after it up to now.

    With ``window=(a, b)``, that step is from a to b back. See `always`.
    """
    return connect(Operator.SINCE, p, q, window=window, longest=longest, weight=weight)


def rise(p: Part) -> Formula:
    """``rise(p)``: p holds, and did not at the step before, if there is one."""
    return connect(Operator.RISE, p)


def fall(p: Part) -> Formula:
    """``fall(p)``: p does not hold, and did at the step before, if there is one."""
    return connect(Operator.FALL, p)


def last() -> Formula:
    """``last()``: this is the final step of the trace."""
    return connect(Operator.LAST)


def forall(over: Index | Sequence[Index] | Binder, body: Part) -> Formula:
    """``forall i: body``: `all_of` the body for each value of the indices, or true for none.

    `over` is ``i``, ``(i, k)``, ``i < j`` or ``i != j``, made from `indices`. An index ranges over
    the axes that it subscripts in the body, which must be of one size.

    Raises:
        ValueError: if an index subscripts nothing.
    """
    return quantify(Operator.FORALL, over, body)


def exists(over: Index | Sequence[Index] | Binder, body: Part) -> Formula:
    """``exists i: body``: `any_of` the body for each value of the indices. See `forall`."""
    return quantify(Operator.EXISTS, over, body)


def all_of(formulas: Iterable[Part]) -> Formula:
    """``p & q & ...`` of all the formulas, or true if there are none."""
    return _join(Operator.AND, formulas, true)


def any_of(formulas: Iterable[Part]) -> Formula:
    """``p | q | ...`` of all the formulas, or false if there are none."""
    return _join(Operator.OR, formulas, false)


def _join(op: Operator, formulas: Iterable[Part], empty: Formula) -> Formula:
    if isinstance(formulas, str) or not isinstance(formulas, Iterable):
        raise TypeError(f"expected a list of formulas, not {type(formulas).__name__}")
    return functools.reduce(functools.partial(connect, op), [*map(as_formula, formulas)] or [empty])
