"""Windows: their exact ends, as Python gives them and as text writes them."""

from __future__ import annotations

import datetime
import decimal
import math
import numbers
import re
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

WINDOW_LIMIT = 2**60
"""The ends of a window lie below this, unless it is open."""

MAX_DIGITS = 400
"""The most digits above or below the line of an exact number. Every float fits."""

UNITS = {
    "d": Fraction(86_400),
    "h": Fraction(3_600),
    "min": Fraction(60),
    "s": Fraction(1),
    "ms": Fraction(1, 10**3),
    "us": Fraction(1, 10**6),
    "ns": Fraction(1, 10**9),
}
"""Each unit in seconds."""

End: TypeAlias = "float | Fraction | str | datetime.timedelta | np.timedelta64 | None"
Window: TypeAlias = tuple[Any, Any]
"""A window as the builders take it. Each end is an `End`, a tensor or an expression in tensors."""

Exact: TypeAlias = int | Fraction
Ends: TypeAlias = tuple[Exact, Exact | float]
"""A window as a formula holds it. A whole end is an int, and the only float is `math.inf`."""

_WRITTEN = re.compile(
    rf"([-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?|inf)(?:/([0-9]+))? ?({'|'.join(UNITS)})?"
)


class Span(NamedTuple):
    """A checked window."""

    ends: Ends
    in_seconds: bool

    def written(self) -> tuple[str, str]:
        """The two ends as text."""
        first, last = (write(end, "s" * self.in_seconds) for end in self.ends)
        return first, last

    def stored(self) -> tuple[Any, Any]:
        """Plain ints or strings from which `span` makes this again."""
        whole = all(isinstance(end, int) for end in self.ends)
        return self.ends if whole and not self.in_seconds else self.written()

    def __str__(self) -> str:
        return "[{},{}]".format(*self.written())


def exact(digits: str) -> Fraction:
    """The number that a decimal stands for, so that 0.3 is three times 0.1."""
    try:
        number = decimal.Decimal(digits)
    except decimal.InvalidOperation:
        raise ValueError(f"{digits[:30]!r} is not a number that a window can have") from None
    if number and number.adjusted() >= MAX_DIGITS:
        raise ValueError("a window's ends must be below 2**60")
    if number and (number.adjusted() < -MAX_DIGITS or len(number.as_tuple().digits) > 4000):
        raise _too_fine()
    return bounded(Fraction(number)) if number else Fraction(0)


def bounded(number: Fraction) -> Fraction:
    """Refuse a fraction with so many digits that arithmetic on it could run away."""
    if max(abs(number.numerator), number.denominator) >= 10**MAX_DIGITS:
        raise _too_fine()
    return number


def _too_fine() -> ValueError:
    return ValueError(f"a window's ends must have at most {MAX_DIGITS} digits")


def read_end(end: object) -> tuple[Fraction | float, str]:
    """An end as a number and its unit, which may be empty."""
    if isinstance(end, str):
        if (match := _WRITTEN.fullmatch(end.strip())) is None or (match[2] and not int(match[2])):
            raise ValueError(
                f"a window's end must be a number with one of the units {', '.join(UNITS)}, "
                f"such as '1.5s', not {end!r}"
            )
        number = math.inf if match[1] == "inf" else exact(match[1]) / int(match[2] or 1)
        return number, match[3] or ""
    if isinstance(end, datetime.timedelta):
        micro = Fraction(end // datetime.timedelta(microseconds=1))
        return (micro + Fraction(getattr(end, "nanoseconds", 0), 1000)) * UNITS["us"], "s"
    if isinstance(end, np.timedelta64):
        if np.isnat(end) or np.datetime_data(end.dtype)[0] in ("generic", "Y", "M"):
            raise ValueError(f"a window's end must be a fixed length of time, not {end!r}")
        unit, count = np.datetime_data(end.dtype)
        tick = exact(str(np.timedelta64(count, unit) / np.timedelta64(1, "s")))  # type: ignore[call-overload]
        return int(end.astype(np.int64)) * tick, "s"
    if isinstance(end, bool) or not isinstance(end, numbers.Real | decimal.Decimal):
        raise TypeError(
            f"a window's ends must be integers, fractions or times such as '1.5s', or tensors, "
            f"not {end!r}"
        )
    if isinstance(end, numbers.Rational):
        return Fraction(int(end.numerator), int(end.denominator)), ""
    if math.isnan(end):
        raise ValueError("a window's ends must not be NaN")
    return (float(end) if math.isinf(end) else exact(str(end))), ""


def span(window: object) -> Span:
    """Check a pair (first, last). An end without a unit takes the other's.

    Raises:
        TypeError, ValueError: unless 0 <= first <= last, and each is below 2**60 or last is open.
    """
    if isinstance(window, Span):
        return window
    return span_of(*map(read_end, pair(window)))


def pair(window: object) -> tuple[Any, Any]:
    """The two ends as they were given, but infinity for a last one of None."""
    if not isinstance(window, tuple | list) or len(window) != 2:
        raise TypeError(f"a window must be a pair (first, last), not {window!r}")
    return window[0], math.inf if window[1] is None else window[1]


def span_of(first: tuple[Fraction | float, str], last: tuple[Fraction | float, str]) -> Span:
    """Check two ends, each an exact number or infinity, with its unit."""
    a = first[0] * UNITS.get(first[1] or last[1], 1)
    b = last[0] * UNITS.get(last[1] or first[1], 1)
    if min(a, b) < 0:
        raise ValueError("a window's ends must not be negative")
    if a >= WINDOW_LIMIT or WINDOW_LIMIT <= b < math.inf:
        raise ValueError("a window's ends must be below 2**60")
    checked = Span((plain(a), b if b == math.inf else plain(b)), bool(first[1] or last[1]))
    if a > b:
        raise ValueError("the window ({}, {}) ends before it starts".format(*checked.written()))
    return checked


def check_window(window: object) -> Ends:
    """Return the exact ends of `window`, or raise as `span` does."""
    return span(window).ends


def plain(number: Fraction | float) -> Exact:
    """An int if the number is whole, and otherwise a Fraction."""
    fraction = bounded(Fraction(number))
    return fraction.numerator if fraction.denominator == 1 else fraction


def write(end: Exact | float, unit: str = "") -> str:
    """A number that is not negative: a decimal if one is exact, and otherwise a fraction."""
    if isinstance(end, float):
        return "inf"
    places = end.denominator.bit_length()
    scaled, rest = divmod(end.numerator * 10**places, end.denominator)
    if rest:
        return f"{end}{unit}"
    whole, part = divmod(scaled, 10**places)
    return f"{whole}.{part:0{places}}".rstrip("0").rstrip(".") + unit
