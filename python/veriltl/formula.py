"""Formulas of linear temporal logic on finite traces, and the functions that build them."""

from __future__ import annotations

import enum
import numbers
from collections.abc import Callable
from typing import Any, NoReturn, TypeAlias

from ._node import Node, all_parts, children_first, intern
from .expression import BRACKET_HINT, Arithmetic, Expression, as_expression

__all__ = [
    "Formula",
    "always",
    "eventually",
    "false",
    "iff",
    "implies",
    "release",
    "strong_next",
    "strong_release",
    "true",
    "until",
    "weak_next",
    "weak_until",
    "xor",
]

Window: TypeAlias = tuple[int, int]

WINDOW_LIMIT = 2**60
"""Both ends of a window lie below this."""

PROPOSITION_THRESHOLD = 0.5
"""A bare signal ``p`` is the formula ``p >= PROPOSITION_THRESHOLD``."""


class Operator(enum.Enum):
    """What a formula node is. The values are part of the pickle format."""

    TRUE = "true"
    FALSE = "false"
    ATOM = "atom"
    NOT = "not"
    AND = "and"
    OR = "or"
    IMPLIES = "implies"
    IFF = "iff"
    STRONG_NEXT = "strong_next"
    WEAK_NEXT = "weak_next"
    ALWAYS = "always"
    EVENTUALLY = "eventually"
    UNTIL = "until"
    WEAK_UNTIL = "weak_until"
    RELEASE = "release"
    STRONG_RELEASE = "strong_release"


class Relation(enum.Enum):
    """How an atom compares its two sides. The values are part of the pickle format."""

    LT = "<"
    LE = "<="
    GT = ">"
    GE = ">="
    EQ = "=="
    NE = "!="


_MIRROR = {
    Relation.LT: Relation.GT,
    Relation.LE: Relation.GE,
    Relation.GT: Relation.LT,
    Relation.GE: Relation.LE,
}
_FIXED = (Arithmetic.CONSTANT, Arithmetic.TENSOR)
_CHAINS = (Operator.AND, Operator.OR, Operator.IFF)


class Formula(Node):
    """An immutable formula. Combine formulas with ``&``, ``|``, ``^``, ``~`` and the functions.

    Formulas with the same structure are one object, so ``==`` and ``hash`` take constant time.
    A tensor threshold counts by its identity, not by its values.

    Attributes:
        op: the outermost operator.
        children: the formulas that it applies to; none for an atom, true or false.
        window: (first, last) step of a bounded always, eventually or until, otherwise None.
        relation: the comparison of an atom, otherwise None.
        operands: the (left, right) expressions of an atom, otherwise ().
    """

    __slots__ = ("children", "op", "operands", "relation", "window")

    op: Operator
    children: tuple[Formula, ...]
    window: Window | None
    relation: Relation | None
    operands: tuple[Expression, ...]

    def nodes(self) -> list[Formula]:
        """List the distinct subformulas, each after its children and this one last."""
        return children_first([self], lambda node: node.children)

    def _leaves(self, op: Arithmetic) -> list[Expression]:
        return [part for part in all_parts(self) if isinstance(part, Expression) and part.op is op]

    def signals(self) -> tuple[str, ...]:
        """The names of the signals that the formula reads, in order of first appearance."""
        return tuple(leaf.name for leaf in self._leaves(Arithmetic.SIGNAL))

    def tensors(self) -> tuple[Any, ...]:
        """The distinct tensor and array thresholds, in order of first appearance."""
        return tuple(leaf.tensor for leaf in self._leaves(Arithmetic.TENSOR))

    def map_tensors(self, replace: Callable[[Any], Any]) -> Formula:
        """This formula with ``replace(t)``, a tensor, array or number, for each threshold t.

        `replace` is called once for each of `tensors()`, in that order.
        """
        from ._records import map_tensors

        return map_tensors(self, replace)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a formula has no truth value in Python: write a & b for `a and b`, a | b for "
            "`a or b`, ~a for `not a`, and (0 <= x) & (x <= 1) for `0 <= x <= 1`. "
            "To check it on a trace, call holds(formula, signals)"
        )

    def _refuse_comparison(self, other: object) -> NoReturn:
        raise TypeError(f"a formula cannot be compared with < or >. {BRACKET_HINT}")

    __lt__ = __le__ = __gt__ = __ge__ = _refuse_comparison


def _make(
    op: Operator,
    children: tuple[Formula, ...] = (),
    *,
    window: Window | None = None,
    relation: Relation | None = None,
    operands: tuple[Expression, ...] = (),
) -> Formula:
    return intern(
        Formula,
        (op, window, relation),
        children or operands,
        {
            "op": op,
            "children": children,
            "window": window,
            "relation": relation,
            "operands": operands,
        },
        continues_chain=op in _CHAINS and children[0].op is op,
    )


def atom(relation: Relation, left: object, right: object) -> Formula:
    """Compare two expressions.

    A lone number or tensor goes on the right, since Python turns ``0 <= x`` into ``x >= 0`` and
    text must give the same formula.
    """
    a, b = as_expression(left), as_expression(right)
    if a.op in _FIXED and b.op not in _FIXED:
        relation, a, b = _MIRROR.get(relation, relation), b, a
    return _make(Operator.ATOM, relation=relation, operands=(a, b))


def as_formula(value: object) -> Formula:
    """Return a formula as it is, and a bare signal ``p`` as ``p >= 0.5``.

    Raises:
        TypeError: for anything else.
    """
    if isinstance(value, Formula):
        return value
    if isinstance(value, Expression):
        if value.op is Arithmetic.SIGNAL:
            return atom(Relation.GE, value, PROPOSITION_THRESHOLD)
        raise TypeError(
            f"arithmetic is not a formula until it is compared with something. {BRACKET_HINT}"
        )
    if isinstance(value, str):
        hint = "Write parse(text) for text, or signal(name) for a proposition"
    elif isinstance(value, bool):
        hint = f"The constant formulas are veriltl.true and veriltl.false. {BRACKET_HINT}"
    else:
        hint = BRACKET_HINT
    raise TypeError(f"expected a formula, not {type(value).__name__}. {hint}")


def check_window(window: object) -> Window:
    """Return `window` as a pair of ints with 0 <= first <= last < 2**60, or raise."""
    if not isinstance(window, tuple | list) or len(window) != 2:
        raise TypeError(f"a window must be a pair (first, last) of steps, not {window!r}")
    if any(isinstance(end, bool) or not isinstance(end, numbers.Integral) for end in window):
        raise TypeError(f"a window counts steps, so its ends must be integers, not {window!r}")
    first, last = map(int, window)
    if min(first, last) < 0:
        raise ValueError("a window's ends must not be negative")
    if max(first, last) >= WINDOW_LIMIT:
        raise ValueError("a window's ends must be below 2**60")
    if first > last:
        raise ValueError(f"the window ({first}, {last}) ends before it starts")
    return first, last


def connect(op: Operator, *children: object, window: object = None) -> Formula:
    """Apply a logical or temporal operator."""
    checked = None if window is None else check_window(window)
    return _make(op, tuple(map(as_formula, children)), window=checked)


true = connect(Operator.TRUE)
"""Holds at every step."""

false = connect(Operator.FALSE)
"""Holds at no step."""


def implies(p: Formula | Expression, q: Formula | Expression) -> Formula:
    """``p -> q``: q holds, or p does not."""
    return connect(Operator.IMPLIES, p, q)


def iff(p: Formula | Expression, q: Formula | Expression) -> Formula:
    """``p <-> q``: both hold, or neither does."""
    return connect(Operator.IFF, p, q)


def xor(p: Formula | Expression, q: Formula | Expression) -> Formula:
    """``p xor q``: exactly one holds. It is the formula ``!(p <-> q)``."""
    return connect(Operator.NOT, iff(p, q))


def strong_next(p: Formula | Expression) -> Formula:
    """``X p``: there is a next step, and p holds at it."""
    return connect(Operator.STRONG_NEXT, p)


def weak_next(p: Formula | Expression) -> Formula:
    """``WX p``: if there is a next step, p holds at it."""
    return connect(Operator.WEAK_NEXT, p)


def always(p: Formula | Expression, window: Window | None = None) -> Formula:
    """``G p``: p holds at every step from now on.

    With ``window=(a, b)``, at every step from a to b steps ahead that the trace has.

    Raises:
        TypeError, ValueError: unless the window is two integers with 0 <= a <= b < 2**60.
    """
    return connect(Operator.ALWAYS, p, window=window)


def eventually(p: Formula | Expression, window: Window | None = None) -> Formula:
    """``F p``: p holds now or at a later step.

    With ``window=(a, b)``, at a step of the trace from a to b steps ahead. Raises as `always`.
    """
    return connect(Operator.EVENTUALLY, p, window=window)


def until(
    p: Formula | Expression, q: Formula | Expression, window: Window | None = None
) -> Formula:
    """``p U q``: q holds at some step, and p from now up to, but not including, that step.

    With ``window=(a, b)``, that step is from a to b steps ahead. Raises as `always`.
    """
    return connect(Operator.UNTIL, p, q, window=window)


def weak_until(p: Formula | Expression, q: Formula | Expression) -> Formula:
    """``p W q``: ``p U q``, or p holds to the end. The paper writes this as U."""
    return connect(Operator.WEAK_UNTIL, p, q)


def release(p: Formula | Expression, q: Formula | Expression) -> Formula:
    """``p R q``: q holds up to and including the first step at which p does, or to the end."""
    return connect(Operator.RELEASE, p, q)


def strong_release(p: Formula | Expression, q: Formula | Expression) -> Formula:
    """``p M q``: ``p R q``, and p does hold at some step. The paper writes this as R."""
    return connect(Operator.STRONG_RELEASE, p, q)
