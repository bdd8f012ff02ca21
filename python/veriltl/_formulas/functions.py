"""The functions that build the arithmetic inside atoms."""

from __future__ import annotations

from .nodes import Expression, Operand, as_expression, calculate
from .operators import Arithmetic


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


def min(first: Operand, second: Operand, *others: Operand) -> Expression:
    """The least of the operands at each step."""
    return calculate(Arithmetic.MIN, first, second, *others)


def max(first: Operand, second: Operand, *others: Operand) -> Expression:
    """The greatest of the operands at each step."""
    return calculate(Arithmetic.MAX, first, second, *others)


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
