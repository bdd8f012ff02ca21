"""The tables of operators, relations and functions. Their values are part of the pickle format."""

from __future__ import annotations

import enum
from typing import NamedTuple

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


EQUALITIES = (Relation.EQ, Relation.NE)
"""The relations that labels have."""


class Function(NamedTuple):
    """How a piece of arithmetic is written.

    Attributes:
        in_numpy: the ufunc that gives its value where all its operands are plain numbers.
        symbol: its operator in text. Without one, text calls it by the value of its `Arithmetic`.
        variadic: it takes a list of operands, over which it is folded from the left.
    """

    in_numpy: str
    symbol: str = ""
    variadic: bool = False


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
    ADD = "add", Function("add", "+")
    SUB = "sub", Function("subtract", "-")
    MUL = "mul", Function("multiply", "*")
    DIV = "div", Function("divide", "/")
    POW = "pow", Function("power", "**")
    NEG = "neg", Function("negative", "-")
    ABS = "abs", Function("absolute")
    SQRT = "sqrt", Function("sqrt")
    NORM = "norm", Function("hypot", variadic=True)
    MIN = "min", Function("minimum", variadic=True)
    MAX = "max", Function("maximum", variadic=True)
    EXP = "exp", Function("exp")
    LOG = "log", Function("log")
    SIN = "sin", Function("sin")
    COS = "cos", Function("cos")
    TANH = "tanh", Function("tanh")
    SUM = "sum", Function("add", variadic=True)
    ELEMENT = "element"
    PREV = "prev"
    NEXT = "next"
    SHIFT = "shift"
    LABEL = "label"


SPREADING = tuple(op for op in Arithmetic if op.function and op.function.variadic)
"""The functions over whose arguments a ':' spreads an axis."""
