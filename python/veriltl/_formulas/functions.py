"""The functions that build the arithmetic inside atoms."""

from __future__ import annotations

from fractions import Fraction

from .nodes import Expression, Operand, as_expression, calculate, shifted
from .operators import Arithmetic
from .subscripts import SPREAD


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
    """The square root, with gradient 0 where it is 0."""
    return calculate(Arithmetic.SQRT, operand)


def norm(*components: Operand) -> Expression:
    """The Euclidean norm sqrt(a**2 + b**2 + ...), with gradient 0 where it is 0."""
    if not components:
        raise TypeError("norm needs at least one component")
    return calculate(Arithmetic.NORM, *components)


def min(first: Operand, *others: Operand) -> Expression:
    """The least of the operands at each step. One is enough if it has a ``:``, as ``d[:]`` has."""
    return fold(Arithmetic.MIN, first, *others)


def max(first: Operand, *others: Operand) -> Expression:
    """The greatest of the operands at each step. One is enough if it has a ``:``."""
    return fold(Arithmetic.MAX, first, *others)


def sum(first: Operand, *others: Operand) -> Expression:
    """The sum of the operands at each step. One is enough if it has a ``:``."""
    return fold(Arithmetic.SUM, first, *others)


def fold(op: Arithmetic, first: Operand, *others: Operand) -> Expression:
    """Apply min, max or sum. Of one plain operand, it would pass for that over time."""
    if not others and SPREAD not in as_expression(first).free:
        raise TypeError(
            f"{op.value} takes two or more arguments, or one with a ':' such as {op.value}(d[:])"
        )
    return calculate(op, first, *others)


def prev(operand: Operand, steps: int = 1) -> Expression:
    """The value `steps` steps earlier, or the first value if the trace starts later than that."""
    return shifted(Arithmetic.PREV, operand, steps)


def next(operand: Operand, steps: int = 1) -> Expression:
    """The value `steps` steps later, or the last value if the trace ends before that."""
    return shifted(Arithmetic.NEXT, operand, steps)


def shift(operand: Operand, by: float | Fraction) -> Expression:
    """The value `by` later, or earlier if that is negative.

    It counts as a window's end does: steps, or time if the call has a clock. It reads the last
    sample at or before that time. Beyond its ends a trace keeps its first or last value.
    """
    return shifted(Arithmetic.SHIFT, operand, by)


def exp(operand: Operand) -> Expression:
    """The exponential."""
    return calculate(Arithmetic.EXP, operand)


def log(operand: Operand) -> Expression:
    """The natural logarithm."""
    return calculate(Arithmetic.LOG, operand)


def sin(operand: Operand) -> Expression:
    """The sine of an angle in radians."""
    return calculate(Arithmetic.SIN, operand)


def cos(operand: Operand) -> Expression:
    """The cosine of an angle in radians."""
    return calculate(Arithmetic.COS, operand)


def tanh(operand: Operand) -> Expression:
    """The hyperbolic tangent."""
    return calculate(Arithmetic.TANH, operand)
