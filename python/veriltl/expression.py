"""Arithmetic on signals: the two sides of a comparison."""

from __future__ import annotations

import enum
import math
import numbers
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

import numpy as np

from ._node import Node, children_first, intern

if TYPE_CHECKING:
    import numpy.typing as npt
    import torch

    from .formula import Formula

__all__ = ["Expression", "abs", "constant", "norm", "signal", "sqrt"]

Threshold: TypeAlias = "torch.Tensor | npt.NDArray[Any]"
Operand: TypeAlias = "Expression | float | np.number[Any] | Threshold"

BRACKET_HINT = (
    "Python binds &, |, ^ and ~ tighter than comparisons, so put each comparison in brackets: "
    "(x <= 1) & (y <= 2)"
)


class Arithmetic(enum.Enum):
    """What an expression node is. The values are part of the pickle format."""

    SIGNAL = "signal"
    CONSTANT = "constant"
    TENSOR = "tensor"
    ADD = "add"
    SUB = "sub"
    MUL = "mul"
    DIV = "div"
    POW = "pow"
    NEG = "neg"
    ABS = "abs"
    SQRT = "sqrt"
    NORM = "norm"


_CHAINS = ((Arithmetic.ADD, Arithmetic.SUB), (Arithmetic.MUL, Arithmetic.DIV))


class Expression(Node):
    """A real number at each step, computed from signals, numbers and tensors.

    Start from `signal`, and combine with ``+ - * / **``, `abs`, `sqrt` and `norm`. A comparison
    gives a `Formula`, and so does ``==``; two expressions have the same structure exactly when
    ``a is b``. A bare signal ``p`` can stand for the formula ``p >= 0.5``.

    Attributes:
        op: what the node is.
        children: its operands; none for a signal, a constant or a tensor.
        name: the name of a signal, otherwise "".
        value: the value of a constant, otherwise 0.0.
        tensor: the tensor or NumPy array itself (never a copy), otherwise None.
    """

    __slots__ = ("children", "name", "op", "tensor", "value")

    op: Arithmetic
    children: tuple[Expression, ...]
    name: str
    value: float
    tensor: Any

    def nodes(self) -> list[Expression]:
        """List the distinct subexpressions, each after its operands and this one last."""
        return expression_nodes([self])

    def __add__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.ADD, self, other)

    def __radd__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.ADD, other, self)

    def __sub__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.SUB, self, other)

    def __rsub__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.SUB, other, self)

    def __mul__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.MUL, self, other)

    def __rmul__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.MUL, other, self)

    def __truediv__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.DIV, self, other)

    def __rtruediv__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.DIV, other, self)

    def __pow__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.POW, self, other)

    def __rpow__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.POW, other, self)

    def __xor__(self, other: Formula | Expression) -> Formula:
        if isinstance(other, numbers.Number):
            raise TypeError(f"in Python ^ is xor: write ** for a power. {BRACKET_HINT}")
        return super().__xor__(other)

    def __neg__(self) -> Expression:
        return calculate(Arithmetic.NEG, self)

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return calculate(Arithmetic.ABS, self)

    def _compare(self, symbol: str, other: object) -> Formula:
        from .formula import Relation, atom

        return atom(Relation(symbol), self, other)

    def __lt__(self, other: Operand) -> Formula:  # type: ignore[misc]
        return self._compare("<", other)

    def __le__(self, other: Operand) -> Formula:  # type: ignore[misc]
        return self._compare("<=", other)

    def __gt__(self, other: Operand) -> Formula:  # type: ignore[misc]
        return self._compare(">", other)

    def __ge__(self, other: Operand) -> Formula:  # type: ignore[misc]
        return self._compare(">=", other)

    def __eq__(self, other: Operand) -> Formula:  # type: ignore[override]
        return self._compare("==", other) if _comparable(other) else NotImplemented

    def __ne__(self, other: Operand) -> Formula:  # type: ignore[override]
        return self._compare("!=", other) if _comparable(other) else NotImplemented

    __hash__ = Node.__hash__

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "an expression has no truth value in Python: write p & q for `p and q`, "
            "p | q for `p or q`, and ~p for `not p`"
        )


def _comparable(value: object) -> bool:
    return isinstance(value, Node | numbers.Number | np.bool_) or _is_threshold(value)


def _is_threshold(value: object) -> bool:
    # No tensor can exist before torch is imported, so it is never imported here.
    torch = sys.modules.get("torch")
    return isinstance(value, np.ndarray) or (torch is not None and isinstance(value, torch.Tensor))


def _make(
    op: Arithmetic,
    children: tuple[Expression, ...] = (),
    *,
    name: str = "",
    value: float = 0.0,
    tensor: object = None,
) -> Expression:
    return intern(
        Expression,
        (op, name, value, id(tensor)),
        children,
        {"op": op, "children": children, "name": name, "value": value, "tensor": tensor},
        continues_chain=any(op in chain and children[0].op in chain for chain in _CHAINS),
    )


def as_expression(value: object) -> Expression:
    """Return an expression as it is, and a number, a tensor or an array as an expression."""
    if isinstance(value, Expression):
        return value
    if isinstance(value, Node):
        raise TypeError(f"a formula is not a number. {BRACKET_HINT}")
    if isinstance(value, numbers.Real | np.bool_):
        return _number(value)
    if not _is_threshold(value):
        raise TypeError(
            "expected an expression, a real number, a tensor or a NumPy array, "
            f"not {type(value).__name__}"
            + ("; write signal(name) for a signal" if isinstance(value, str) else "")
        )
    return _threshold(value)


def _number(value: Any) -> Expression:
    try:
        number = float(value)
    except OverflowError:
        raise ValueError("a constant must be finite, but this one overflows a float") from None
    if not math.isfinite(number):
        raise ValueError(f"a constant must be finite, not {number}")
    return _make(Arithmetic.CONSTANT, value=number + 0.0)  # The sum turns -0.0 into 0.0.


def _threshold(tensor: Any) -> Expression:
    real = (
        tensor.dtype.kind in "biuf" if isinstance(tensor, np.ndarray) else not tensor.is_complex()
    )
    if not real:
        raise TypeError(f"a threshold must hold real numbers, not {tensor.dtype}")
    return _make(Arithmetic.TENSOR, tensor=tensor)


def calculate(op: Arithmetic, *operands: object) -> Expression:
    """Apply an arithmetic operator. Nothing is simplified but the sign of a constant."""
    children = tuple(map(as_expression, operands))
    if op is Arithmetic.NEG and children[0].op is Arithmetic.CONSTANT:
        return _number(-children[0].value)
    return _make(op, children)


def expression_nodes(roots: Iterable[Expression]) -> list[Expression]:
    """List the distinct subexpressions of all `roots`, each after its operands."""
    return children_first(roots, lambda node: node.children)


def signal(name: str) -> Expression:
    """The signal called `name`, which may be any string but the empty one."""
    if not isinstance(name, str):
        raise TypeError(f"a signal's name must be a string, not {type(name).__name__}")
    if not name:
        raise ValueError("a signal's name must not be empty")
    return _make(Arithmetic.SIGNAL, name=str.__str__(name))


def constant(value: Operand) -> Expression:
    """A number, tensor or array as an expression. Operators do this by themselves.

    Raises:
        ValueError: for a number that is NaN or infinite.
        TypeError: for anything that is not real.
    """
    return as_expression(value)


def abs(operand: Operand) -> Expression:
    """The absolute value. Python's own ``abs`` does the same to an expression."""
    return calculate(Arithmetic.ABS, operand)


def sqrt(operand: Operand) -> Expression:
    """The square root. For a distance use `norm`, whose gradient is finite at zero."""
    return calculate(Arithmetic.SQRT, operand)


def norm(*components: Operand) -> Expression:
    """The Euclidean norm sqrt(a**2 + b**2 + ...), with gradient 0 where it is 0."""
    if not components:
        raise TypeError("norm needs at least one component")
    return calculate(Arithmetic.NORM, *components)
