"""What each rule of the grammar builds. It runs as the parser reduces, so no tree is walked."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from lark import Transformer, v_args

from .._formulas import (
    WINDOW_LIMIT,
    Arithmetic,
    Expression,
    Formula,
    Operator,
    Span,
    all_of,
    always,
    as_formula,
    atom,
    calculate,
    connect,
    constant,
    eventually,
    false,
    signal,
    true,
    xor,
)
from .._formulas.windows import exact, span_of
from . import spot
from .dialects import MINUS_SIGN, Language
from .errors import Mistake, Unsupported, show
from .scope import exactly
from .tokens import Token

_EXTREMES = (Operator.ALWAYS, Operator.EVENTUALLY, Operator.HISTORICALLY, Operator.ONCE)


class Term(NamedTuple):
    """A formula or expression, and where its text starts."""

    node: Formula | Expression
    start: int


class Time(NamedTuple):
    """An end of a window, or a part of one."""

    value: Any
    start: int
    unit: str = ""


class Bounds(NamedTuple):
    """What stands in square brackets: up to two ends, and Spot's mark of a strong next."""

    ends: tuple[Time, ...]
    strong: bool
    start: int

    def span(self) -> Span:
        """The window that they give."""
        if len(self.ends) != 2:
            raise _needs_two_ends(self)
        try:
            return span_of(*((end.value, end.unit) for end in self.ends))
        except ValueError as error:
            raise Mistake(self.start, str(error)) from None


def glued_operators_hint(name: str) -> str:
    """Advice for a name such as GF, which is several operators only in Spot's dialect."""
    if re.fullmatch("[FGX]{2,8}", name):
        return f". For operators write {' '.join(name)!r}, or pass dialect='spot'"
    return ""


def formula_of(term: Term, language: Language) -> Formula:
    """A term where a formula must stand."""
    node = term.node
    if isinstance(node, Expression) and language.bare is not None:
        return atom(language.bare, node, 0)
    if isinstance(node, Formula) or node.op is Arithmetic.SIGNAL:
        return as_formula(node)
    if language.name == "spot" and node.op is Arithmetic.CONSTANT and node.value in (0, 1):
        return true if node.value else false
    raise Mistake(
        term.start,
        "expected a formula, but this is a number: compare it with something, as in x + y <= 1",
    )


def _expression(term: Term) -> Expression:
    if isinstance(term.node, Formula):
        raise Mistake(term.start, "expected a number or a signal, but this is a formula")
    return term.node


def _located(method: Callable[..., Any], _: str, children: list[Any], __: object) -> Any:
    """Call a rule's method, and place a constructor's complaint at the rule's first token."""
    try:
        return method(*children)
    except ValueError as error:
        token = next(child for child in children if isinstance(child, Token))
        raise Mistake(token.start, str(error)) from None


@v_args(wrapper=_located)
class Builder(Transformer[Token, Term]):
    """One method for each rule. It keeps no state between calls, so threads can share it."""

    def __init__(self, language: Language) -> None:
        super().__init__()
        self.language = language

    def _formula(self, term: Term) -> Formula:
        return formula_of(term, self.language)

    def start(self, term: Term) -> Term:
        return term

    def binary(self, left: Term, operator: Token, bounds: Bounds | None, right: Term) -> Term:
        window = None if bounds is None else _window(operator, bounds)
        p, q = self._formula(left), self._formula(right)
        node = (
            xor(p, q) if operator.type == "XOR" else connect(operator.meaning, p, q, window=window)
        )
        return Term(node, left.start)

    def prefix(self, operator: Token, bounds: Bounds | None, operand: Term) -> Term:
        op, p = operator.meaning, self._formula(operand)
        # rtamt compares with `once c`, the greatest value of c so far, which is c for a constant.
        if (
            self.language.name == "rtamt"
            and op in _EXTREMES
            and operand.node.op is Arithmetic.CONSTANT
            and (bounds is None or bounds.span().ends[0] == 0)
        ):
            return Term(operand.node, operator.start)
        node = connect(op, p) if bounds is None else self._bounded(operator, bounds, p)
        return Term(node, operator.start)

    def _bounded(self, operator: Token, bounds: Bounds, p: Formula) -> Formula:
        op, dialect = operator.meaning, self.language.name
        if dialect == "spot":
            for end in bounds.ends:
                if end.unit or (end.value != math.inf and end.value.denominator != 1):
                    raise Mistake(end.start, "expected a whole number of steps in Spot's dialect")
            if op.takes_window:
                return spot.windowed(op, bounds.span(), bounds.strong, p)
        if operator.text == "X" and dialect in ("default", "spot") and len(bounds.ends) < 2:
            if not bounds.ends:
                return connect(Operator.STRONG_NEXT, p)
            steps = bounds.ends[0].value
            return (eventually if bounds.strong else always)(p, (steps, steps))
        return connect(op, p, window=_window(operator, bounds))

    def comparison(self, first: Term, *rest: Any) -> Term:
        sides = [_expression(term) for term in (first, *rest[1::2])]
        relations = [token.meaning for token in rest[::2]]
        return Term(all_of(map(atom, relations, sides, sides[1:])), first.start)

    def arithmetic(self, left: Term, operator: Token, right: Term) -> Term:
        return Term(calculate(operator.meaning, _expression(left), _expression(right)), left.start)

    def signed(self, sign: Token, operand: Term) -> Term:
        value = _expression(operand)
        return Term(value if sign.text == "+" else -value, sign.start)

    def call(self, name: Token, _: Token, *arguments: Term) -> Term:
        if name.meaning is None:
            raise ValueError(
                f"expected an operator or one of the functions {', '.join(self.language.calls)} "
                f"before the bracket, but found {show(name.text)}{glued_operators_hint(name.text)}"
            )
        meaning, count, more = name.meaning
        takes = f"{name.text} takes {('no', 'one', 'two')[count]}{' or more' * more} argument"
        takes += "s" * (more or count != 1)
        if len(arguments) < count:
            raise ValueError(takes)
        if len(arguments) > count and not more:
            raise Mistake(arguments[count].start, f"expected ')': {takes}")
        if isinstance(meaning, Operator):
            return Term(connect(meaning, *map(self._formula, arguments)), name.start)
        return Term(meaning(*map(_expression, arguments)), name.start)

    def bracketed(self, bracket: Token, inside: Term) -> Term:
        return Term(inside.node, bracket.start)

    def name(self, token: Token) -> Term:
        if token.type == "BOUND":
            return Term(token.meaning.node, token.start)
        if self.language.name == "breach" and token.type != "SIGNAL":
            if token.text == "pi":
                return Term(constant(math.pi), token.start)
            if token.text.lower() == "inf":
                raise Unsupported(token.start, "inf is read only where it is written in a window")
            raise _has_no_value(token, f". If it is a signal, write {token.text}[t]")
        return Term(signal(token.meaning), token.start)

    def barred(self, token: Token, _: Token) -> Term:
        return Term(~self._formula(self.name(token)), token.start)

    def number(self, token: Token) -> Term:
        return Term(constant(float(token.text.replace(MINUS_SIGN, "-"))), token.start)

    def truth(self, token: Token) -> Term:
        return Term(connect(token.meaning), token.start)

    def window(self, bracket: Token, *inside: Time | Token) -> Bounds:
        ends = tuple(each for each in inside if isinstance(each, Time))
        return Bounds(ends, len(ends) < len(inside), bracket.start)

    def end(self, time: Time | Token, unit: Token | None = None) -> Time:
        if isinstance(time, Time) and unit is None and time.value >= WINDOW_LIMIT:
            raise Mistake(time.start, "expected a number below 2**60, or inf")
        value = time.value if isinstance(time, Time) else math.inf
        return Time(value, time.start, "" if unit is None else unit.meaning)

    def exact_arithmetic(self, left: Time, operator: Token, right: Time) -> Time:
        return Time(exactly(operator.meaning, left.value, right.value), left.start)

    def exact_signed(self, sign: Token, operand: Time) -> Time:
        return Time(exactly(sign.meaning, Fraction(0), operand.value), sign.start)

    def exact_bracketed(self, bracket: Token, inside: Time) -> Time:
        return Time(inside.value, bracket.start)

    def exact_number(self, token: Token) -> Time:
        return Time(exact(token.text.replace(MINUS_SIGN, "-")), token.start)

    def exact_name(self, token: Token) -> Time:
        if token.type != "BOUND":
            raise _has_no_value(token, "")
        if (number := token.meaning.number()) is None:
            raise ValueError(
                f"{show(token.text)} stands in a window, so it must be a plain number, and "
                "cannot be a tensor, a signal or a formula"
            )
        return Time(number, token.start)


def _window(operator: Token, bounds: Bounds) -> Span:
    if operator.meaning is None or not operator.meaning.takes_window:
        raise Mistake(
            bounds.start,
            f"expected a formula after {show(operator.text)}, which does not take a window",
        )
    if bounds.strong:
        raise _needs_two_ends(bounds)
    return bounds.span()


def _needs_two_ends(bounds: Bounds) -> Mistake:
    return Mistake(bounds.start, "expected a window of a first and a last step, such as [2,5]")


def _has_no_value(name: Token, advice: str) -> Mistake:
    return Unsupported(
        name.start, f"{show(name.text)} has no value: pass names={{{name.meaning!r}: ...}}{advice}"
    )
