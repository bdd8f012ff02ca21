"""The tables of operators, relations and functions. Their values are part of the pickle format."""

from __future__ import annotations

import enum
import functools
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

PROPOSITION_THRESHOLD = 0.5
"""A bare signal ``p`` is the formula ``p >= PROPOSITION_THRESHOLD``."""


class _Table(enum.Enum):
    # Every node's key is hashed, and an enum's own hash is a call of Python.
    __hash__ = object.__hash__


class Operator(_Table):
    """What a formula node is.

    Attributes:
        symbol: how the default dialect writes it. A symbol that ends in "()" is called.
        arity: the number of formulas that it applies to.
        takes_window: whether a window may stand on it.
    """

    symbol: str
    arity: int
    takes_window: bool

    def __new__(
        cls, value: str, symbol: str = "", arity: int = 0, takes_window: bool = False
    ) -> Operator:
        member = object.__new__(cls)
        member._value_ = value
        member.symbol, member.arity, member.takes_window = symbol, arity, takes_window
        return member

    TRUE = "true", "true"
    FALSE = "false", "false"
    ATOM = "atom"
    NOT = "not", "!", 1
    AND = "and", "&", 2
    OR = "or", "|", 2
    IMPLIES = "implies", "->", 2
    IFF = "iff", "<->", 2
    STRONG_NEXT = "strong_next", "X", 1
    WEAK_NEXT = "weak_next", "WX", 1
    ALWAYS = "always", "G", 1, True
    EVENTUALLY = "eventually", "F", 1, True
    UNTIL = "until", "U", 2, True
    WEAK_UNTIL = "weak_until", "W", 2, True
    RELEASE = "release", "R", 2, True
    STRONG_RELEASE = "strong_release", "M", 2, True
    STRONG_PREVIOUS = "strong_previous", "Y", 1
    WEAK_PREVIOUS = "weak_previous", "WY", 1
    HISTORICALLY = "historically", "H", 1, True
    ONCE = "once", "O", 1, True
    SINCE = "since", "S", 2, True
    RISE = "rise", "rise()", 1
    FALL = "fall", "fall()", 1
    LAST = "last", "last()"
    FORALL = "forall", "forall", 1
    EXISTS = "exists", "exists", 1


QUANTIFIERS = (Operator.FORALL, Operator.EXISTS)


class Relation(_Table):
    """How an atom compares its two sides."""

    LT = "<"
    LE = "<="
    GT = ">"
    GE = ">="
    EQ = "=="
    NE = "!="


class Function(NamedTuple):
    """All that is needed to write, read, evaluate and differentiate a piece of arithmetic.

    Attributes:
        standard: the function of the Array API standard that computes it.
        slopes: ``slopes(xp, result, *operands)`` gives the partial derivative in each operand,
            where xp is the namespace of the arrays.
        symbol: its operator in text. Without one, text calls it by the value of its `Arithmetic`.
        variadic: it takes a list of operands, and folds `standard` over it from the left.
        hides: its result can be finite although an operand is not.
    """

    standard: str
    slopes: Callable[..., Sequence[Any]]
    symbol: str = ""
    variadic: bool = False
    hides: bool = False

    def compute(self, xp: Any, *operands: Any) -> Any:
        """Its value, given a namespace that has `standard` and takes these operands."""
        function = getattr(xp, self.standard)
        if not self.variadic:
            return function(*operands)
        # Only a norm can have a single operand.
        return functools.reduce(function, operands) if operands[1:] else xp.abs(*operands)


def _over(xp: Any, a: Any, b: Any) -> Any:
    return xp.where(b == 0, 0.0, a / b)


def _power_slopes(xp: Any, y: Any, a: Any, b: Any) -> Sequence[Any]:
    return xp.where(b == 0, 0.0, b * a ** (b - 1)), xp.where(a == 0, 0.0, y * xp.log(a))


def _norm_slopes(xp: Any, y: Any, *parts: Any) -> Sequence[Any]:
    return [_over(xp, part, y) for part in parts]


def _choice_slopes(xp: Any, y: Any, *parts: Any) -> Sequence[Any]:
    """The operand that was chosen takes the gradient, and each tie of the fold halves it."""
    slopes, left = [], 1.0
    for index in range(len(parts) - 1, 0, -1):
        earlier = functools.reduce(xp.logical_or, [part == y for part in parts[:index]])
        slopes.append(left * xp.where(parts[index] == y, xp.where(earlier, 0.5, 1.0), 0.0))
        left = left - slopes[-1]
    return [left, *reversed(slopes)]


class Arithmetic(_Table):
    """What an expression node is.

    Attributes:
        function: how it is computed; None for a leaf, an element or a shift.
    """

    function: Function | None

    def __new__(cls, value: str, function: Function | None = None) -> Arithmetic:
        member = object.__new__(cls)
        member._value_, member.function = value, function
        return member

    SIGNAL = "signal"
    CONSTANT = "constant"
    TENSOR = "tensor"
    ADD = "add", Function("add", lambda xp, y, a, b: (1.0, 1.0), "+")
    SUB = "sub", Function("subtract", lambda xp, y, a, b: (1.0, -1.0), "-")
    MUL = "mul", Function("multiply", lambda xp, y, a, b: (b, a), "*")
    DIV = "div", Function("divide", lambda xp, y, a, b: (1 / b, -y / b), "/", hides=True)
    POW = "pow", Function("pow", _power_slopes, "**", hides=True)
    NEG = "neg", Function("negative", lambda xp, y, a: (-1.0,), "-")
    ABS = "abs", Function("abs", lambda xp, y, a: (xp.sign(a),))
    SQRT = "sqrt", Function("sqrt", lambda xp, y, a: (_over(xp, 0.5, y),))
    NORM = "norm", Function("hypot", _norm_slopes, variadic=True)
    MIN = "min", Function("minimum", _choice_slopes, variadic=True, hides=True)
    MAX = "max", Function("maximum", _choice_slopes, variadic=True, hides=True)
    EXP = "exp", Function("exp", lambda xp, y, a: (y,), hides=True)
    LOG = "log", Function("log", lambda xp, y, a: (1 / a,))
    SIN = "sin", Function("sin", lambda xp, y, a: (xp.cos(a),))
    COS = "cos", Function("cos", lambda xp, y, a: (-xp.sin(a),))
    TANH = "tanh", Function("tanh", lambda xp, y, a: (1 - y * y,), hides=True)
    SUM = "sum", Function("add", lambda xp, y, *parts: [1.0] * len(parts), variadic=True)
    ELEMENT = "element"
    PREV = "prev"
    NEXT = "next"
    SHIFT = "shift"


SPREADING = tuple(op for op in Arithmetic if op.function and op.function.variadic)
"""The functions over whose arguments a ':' spreads an axis."""
