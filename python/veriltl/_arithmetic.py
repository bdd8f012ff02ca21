"""The arithmetic inside atoms, which runs before the verified code, in torch or in NumPy."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from .expression import Expression
from .printing import abbreviate

Step: TypeAlias = tuple[str, tuple[int | float, ...]]
"""The value of an `Arithmetic`, and its operands: an int is a slot and a float is a number."""

Functions: TypeAlias = Mapping[str, Callable[..., Any]]

OPERATORS: Functions = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "pow": operator.pow,
    "neg": operator.neg,
    "abs": operator.abs,
}
"""The functions that torch and NumPy spell alike."""

NUMPY: Functions = {
    **OPERATORS,
    "div": operator.truediv,
    "sqrt": np.sqrt,
    "norm": lambda *parts: functools.reduce(np.hypot, parts, 0.0),
}


def run(steps: Sequence[Step], leaves: Sequence[Any], functions: Functions) -> list[Any]:
    """The value of every slot: the leaves, then the result of each step."""
    slots = list(leaves)
    for name, operands in steps:
        slots.append(functions[name](*[slots[x] if isinstance(x, int) else x for x in operands]))
    return slots


def fold(expression: Expression, numbers: Sequence[float]) -> float:
    """The value of an expression whose operands are `numbers`."""
    with np.errstate(all="ignore"):
        value = float(NUMPY[expression.op.value](*map(np.float64, numbers)))
    if not math.isfinite(value):
        raise ValueError(f"the constant {abbreviate(expression, width=60)} is {value}, not finite")
    return value


def can_hide(step: Step) -> tuple[int | float, ...]:
    """The operands that can be NaN or infinite though the result is finite, as x is in 1 / x."""
    name, operands = step
    if name == "div":
        return operands[1:]
    if name == "pow" and not (isinstance(operands[1], float) and operands[1] > 0):
        return operands
    return ()


def _quotient_or_zero(a: Any, b: Any) -> Any:
    return np.where(b == 0, 0.0, a / b)


# The partial derivatives of each function, given its result and its operands.
_PARTIALS: Functions = {
    "add": lambda _, a, b: (1.0, 1.0),
    "sub": lambda _, a, b: (1.0, -1.0),
    "mul": lambda _, a, b: (b, a),
    "div": lambda result, a, b: (1 / b, -result / b),
    "pow": lambda result, a, b: (
        np.where(b == 0, 0.0, b * a ** (b - 1)),
        np.where(a == 0, 0.0, result * np.log(a)),
    ),
    "neg": lambda _, a: (-1.0,),
    "abs": lambda _, a: (np.sign(a),),
    "sqrt": lambda result, a: (_quotient_or_zero(0.5, result),),
    "norm": lambda result, *parts: [_quotient_or_zero(part, result) for part in parts],
}


def pull_back(steps: Sequence[Step], slots: Sequence[Any], gradients: list[Any]) -> None:
    """Do for NumPy what autograd does for torch: add each step's gradient to its operands'."""
    for slot, (name, operands) in zip(reversed(range(len(slots))), reversed(steps), strict=False):
        values = [slots[x] if isinstance(x, int) else np.float64(x) for x in operands]
        for operand, partial in zip(operands, _PARTIALS[name](slots[slot], *values), strict=True):
            if isinstance(operand, int):
                gradients[operand] = gradients[operand] + gradients[slot] * partial
