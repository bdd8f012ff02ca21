"""What is peculiar to rtamt's formulas: prev and next apply to numbers as they do to formulas."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .._formulas import Arithmetic, Expression, Formula, Operator, Relation, shifted
from .tokens import Token

SHIFT_OF = {Operator.WEAK_PREVIOUS: Arithmetic.PREV, Operator.WEAK_NEXT: Arithmetic.NEXT}


def respell(tokens: Iterable[Token]) -> Iterator[Token]:
    """Mark each prev and next that is an operand of arithmetic."""
    previous = ""
    for token in tokens:
        if previous in ("SIGN", "TIMES") and token.meaning in SHIFT_OF:
            token.type = "INNER_PREFIX"
        previous = token.type
        yield token


def as_number(formula: Formula) -> Expression | None:
    """The shifted number, for what was read as prev or next of the formula ``e >= 0``."""
    shifts = []
    while formula.op in SHIFT_OF:
        shifts.append(SHIFT_OF[formula.op])
        (formula,) = formula.children
    if not shifts or formula.relation is not Relation.GE:
        return None
    number, bound = formula.operands
    if bound.op is not Arithmetic.CONSTANT or bound.value != 0:
        return None
    for op in reversed(shifts):
        number = shifted(op, number, 1)
    return number
