"""How far a shift reaches, as Python gives it and as text writes it."""

from __future__ import annotations

import decimal
import math
import numbers
from fractions import Fraction

from .operators import Arithmetic
from .windows import MAX_DIGITS, WINDOW_LIMIT, Exact, exact, plain, write

SHIFTS = (Arithmetic.PREV, Arithmetic.NEXT, Arithmetic.SHIFT)

FOR_FORMULAS = {
    Arithmetic.PREV: "prev shifts a number. For a formula p at the step before, write Y p, "
    "which is strong_previous(p) in Python",
    Arithmetic.NEXT: "next shifts a number. For a formula p at the next step, write X p, "
    "which is strong_next(p) in Python",
    Arithmetic.SHIFT: "shift moves a number. For a formula p at another step, write X p, Y p, "
    "or a window such as F[2,2] p",
}
"""What to say to someone who takes a shift for a temporal operator."""


def check_shift(op: Arithmetic, amount: object) -> Exact:
    """The exact amount. That of prev and next is whole and not negative."""
    if isinstance(amount, bool) or not isinstance(amount, numbers.Real | decimal.Decimal):
        raise TypeError(f"{op.value} shifts by a plain number, not by {type(amount).__name__}")
    if isinstance(amount, numbers.Rational):
        number = Fraction(int(amount.numerator), int(amount.denominator))
    elif math.isfinite(amount):
        number = exact(str(amount))
    else:
        raise ValueError(f"a shift must be finite, not {amount}")
    if abs(number) >= WINDOW_LIMIT or number.denominator >= 10**MAX_DIGITS:
        raise ValueError(f"a shift must be below 2**60, and have at most {MAX_DIGITS} digits")
    if op is not Arithmetic.SHIFT and (number < 0 or number.denominator != 1):
        raise ValueError(
            f"{op.value} takes a whole number of steps that is not negative, not "
            f"{write_shift(number)}. shift(e, d) moves either way, and by time if there is a clock"
        )
    return plain(number)


def write_shift(amount: Exact) -> str:
    """A decimal if one is exact, and otherwise a fraction."""
    return f"-{write(-amount)}" if amount < 0 else write(amount)
