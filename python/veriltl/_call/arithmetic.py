"""The arithmetic inside atoms, over the Array API. It runs before the verified code."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np

from .._formulas import Arithmetic, Expression, abbreviate

Step: TypeAlias = tuple[str, tuple[int | float, ...]]
"""The value of an `Arithmetic`, and its operands: an int is a slot and a float is a number."""

Functions: TypeAlias = Mapping[str, Callable[..., Any]]

_TABLE = {op.value: op.function for op in Arithmetic if op.function is not None}
_OPERATORS = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "pow": operator.pow,
    "negative": operator.neg,
}


def functions(xp: Any, has_no_zero: Callable[[Any], bool], **own: Any) -> Functions:
    """Each function by name, for arrays of the namespace `xp` and numbers beside them.

    Roots are masked, so that a framework's autodiff gives them the gradient 0 where they are 0.

    Args:
        has_no_zero: whether a result is known to need no mask, which costs more than the root.
        own: standard functions that the framework does in a way of its own.
    """

    def sqrt(value: Any) -> Any:
        if has_no_zero(value):
            return xp.sqrt(value)
        zero = value == 0
        return xp.where(zero, 0.0, xp.sqrt(xp.where(zero, 1.0, value)))

    def hypot(a: Any, b: Any) -> Any:
        plain = xp.hypot(a, b)
        if has_no_zero(plain):
            return plain
        zero = plain == 0
        return xp.where(zero, 0.0, xp.hypot(xp.where(zero, 1.0, a), b))

    special = {**_OPERATORS, "sqrt": sqrt, "hypot": hypot, **own}

    def function(standard: str, variadic: bool) -> Callable[..., Any]:
        apply: Callable[..., Any] = special.get(standard) or getattr(xp, standard)

        def folded(*parts: Any) -> Any:
            like = [part for part in parts if not isinstance(part, float)][0]  # noqa: RUF015
            arrays = [xp.full_like(like, p) if isinstance(p, float) else p for p in parts]
            return functools.reduce(apply, arrays) if len(arrays) > 1 else xp.abs(like)

        return folded if variadic else apply

    return {name: function(row.standard, row.variadic) for name, row in _TABLE.items()}


def run(steps: Sequence[Step], leaves: Sequence[Any], functions: Functions) -> list[Any]:
    """The value of every slot: the leaves, then the result of each step."""
    slots = list(leaves)
    for name, operands in steps:
        slots.append(functions[name](*[slots[x] if isinstance(x, int) else x for x in operands]))
    return slots


def fold(expression: Expression, numbers: Sequence[float]) -> float:
    """The value of an expression whose operands are `numbers`."""
    row = _TABLE[expression.op.value]
    function = _OPERATORS.get(row.standard) or getattr(np, row.standard)
    namespace = SimpleNamespace(**{"abs": abs, row.standard: function})
    with np.errstate(all="ignore"):
        value = float(row.compute(namespace, *map(np.float64, numbers)))
    if not math.isfinite(value):
        raise ValueError(f"the constant {abbreviate(expression, width=60)} is {value}, not finite")
    return value


def can_hide(step: Step) -> tuple[int | float, ...]:
    """The operands that can be NaN or infinite though the result is finite, as x is in 1 / x."""
    name, operands = step
    if name == "div":
        return operands[1:]
    if name == "pow" and isinstance(operands[1], float) and operands[1] > 0:
        return ()
    return operands if _TABLE[name].hides else ()


def pull_back(steps: Sequence[Step], slots: Sequence[Any], gradients: list[Any]) -> None:
    """Do for NumPy what autodiff does elsewhere: add each step's gradient to its operands'."""
    for slot, (name, operands) in zip(reversed(range(len(slots))), reversed(steps), strict=False):
        values = [slots[x] if isinstance(x, int) else slots[slot].dtype.type(x) for x in operands]
        slopes = _TABLE[name].slopes(np, slots[slot], *values)
        for operand, slope in zip(operands, slopes, strict=True):
            if isinstance(operand, int):
                gradients[operand] = gradients[operand] + gradients[slot] * slope
