"""What each rule of the grammar builds. It runs as the parser reduces, so no tree is walked."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, cast

from lark import Transformer, v_args

from .._formulas import (
    SHIFTS,
    SPREAD,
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
    element,
    eventually,
    false,
    label,
    quantify,
    shifted,
    signal,
    true,
    xor,
)
from .._formulas.nodes import LABEL_HINT
from .._formulas.shifts import FOR_FORMULAS
from .._formulas.subscripts import NOT_SPREAD
from .._formulas.tensor_windows import TensorWindow, starts_now, window_of
from .._formulas.windows import exact, span_of
from . import breach, rtamt, spot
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
    """An end of a window, or a part of one: an exact number, or an expression in tensors."""

    value: Any
    start: int
    unit: str = ""


def _is_tensor(time: Time) -> bool:
    return isinstance(time.value, Expression)


class Bounds(NamedTuple):
    """What stands in square brackets: up to two ends, and Spot's mark of a strong next."""

    ends: tuple[Time, ...]
    strong: bool
    start: int

    def span(self) -> Span | TensorWindow:
        """The window that they give."""
        if len(self.ends) != 2:
            raise _needs_two_ends(self)
        try:
            first, last = ((end.value, end.unit) for end in self.ends)
            return (window_of if any(map(_is_tensor, self.ends)) else span_of)(first, last)
        except (TypeError, ValueError) as error:
            raise Mistake(self.start, str(error)) from None


def glued_operators_hint(name: str) -> str:
    """Advice for a name such as GF, which is several operators only in Spot's dialect."""
    if re.fullmatch("[FGX]{2,8}", name):
        return f". For operators write {' '.join(name)!r}, or pass dialect='spot'"
    return ""


def formula_of(term: Term, language: Language) -> Formula:
    """A term where a formula must stand."""
    node = term.node
    if node.op is Arithmetic.LABEL:
        raise Mistake(term.start, f"expected a formula, but this is a label. {LABEL_HINT}")
    if isinstance(node, Expression) and language.bare is not None:
        return atom(language.bare, node, 0)
    if isinstance(node, Formula) or node.op in (Arithmetic.SIGNAL, Arithmetic.ELEMENT):
        _require_spread(term)
        return as_formula(node)
    if node.op in SHIFTS:
        raise Mistake(term.start, f"expected a formula, but {FOR_FORMULAS[node.op]}")
    if language.name == "spot" and node.op is Arithmetic.CONSTANT and node.value in (0, 1):
        return true if node.value else false
    raise Mistake(
        term.start,
        "expected a formula, but this is a number: compare it with something, as in x + y <= 1",
    )


def _require_spread(term: Term) -> None:
    if SPREAD in term.node.free:
        raise Mistake(term.start, NOT_SPREAD)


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

    def _expression(self, term: Term) -> Expression:
        if isinstance(term.node, Expression):
            return term.node
        reason = "expected a number or a signal, but this is a formula"
        if self.language.name == "rtamt" and term.node.op in rtamt.SHIFT_OF:
            if (number := rtamt.as_number(term.node)) is not None:
                return number
            reason += (
                ". In rtamt, prev and next take in a comparison that follows them: "
                "add brackets, as in (x - prev(x)) <= 1"
            )
        raise Mistake(term.start, reason)

    def start(self, term: Term) -> Term:
        return term

    def binary(self, left: Term, operator: Token, bounds: Bounds | None, right: Term) -> Term:
        window = None if bounds is None else _window(operator, bounds)
        p, q = self._formula(left), self._formula(right)
        if self.language.name == "breach" and operator.meaning is Operator.UNTIL:
            return Term(breach.until(p, q, window), left.start)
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
            and (bounds is None or starts_now(bounds.span()))
        ):
            return Term(operand.node, operator.start)
        node = connect(op, p) if bounds is None else self._bounded(operator, bounds, p)
        return Term(node, operator.start)

    def _bounded(self, operator: Token, bounds: Bounds, p: Formula) -> Formula:
        op, dialect = operator.meaning, self.language.name
        if dialect == "breach" and op in (Operator.ALWAYS, Operator.EVENTUALLY):
            return breach.windowed(op, p, _window(operator, bounds))
        if dialect == "spot":
            for end in bounds.ends:
                if end.unit or _is_tensor(end) or (end.value != math.inf and end.value % 1):
                    raise Mistake(end.start, "expected a whole number of steps in Spot's dialect")
            if op.takes_window:
                return spot.windowed(op, cast(Span, bounds.span()), bounds.strong, p)
        if operator.text == "X" and dialect in ("default", "spot") and len(bounds.ends) < 2:
            if not bounds.ends:
                return connect(Operator.STRONG_NEXT, p)
            steps = bounds.ends[0].value
            return (eventually if bounds.strong else always)(p, (steps, steps))
        return connect(op, p, window=_window(operator, bounds))

    def quantifier(self, head: Token, body: Term) -> Term:
        return Term(quantify(head.meaning.op, head.meaning.binder, self._formula(body)), head.start)

    def comparison(self, first: Term, *rest: Any) -> Term:
        terms = (first, *rest[1::2])
        for term in terms:
            _require_spread(term)
        sides = [*map(self._expression, terms)]
        relations = [token.meaning for token in rest[::2]]
        return Term(all_of(map(atom, relations, sides, sides[1:])), first.start)

    def arithmetic(self, left: Term, operator: Token, right: Term) -> Term:
        return Term(
            calculate(operator.meaning, self._expression(left), self._expression(right)), left.start
        )

    def signed(self, sign: Token, operand: Term) -> Term:
        value = self._expression(operand)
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
        if len(arguments) < count and not (more and any(SPREAD in a.node.free for a in arguments)):
            hint = f", or one with a ':' such as {name.text}(d[:])"
            raise ValueError(takes + hint * (more and count > 1))
        if len(arguments) > count and not more:
            raise Mistake(arguments[count].start, f"expected ')': {takes}")
        if isinstance(meaning, Operator):
            return Term(connect(meaning, *map(self._formula, arguments)), name.start)
        return Term(meaning(*map(self._expression, arguments)), name.start)

    def shift(self, name: Token, _: Token, operand: Term, amount: Time | None = None) -> Term:
        op = name.meaning.meaning
        if isinstance(operand.node, Formula):
            raise ValueError(FOR_FORMULAS[op])
        if amount is None and op is Arithmetic.SHIFT:
            raise ValueError(f"{name.text} takes two arguments, as in shift(x, -0.5)")
        if amount is not None and _is_tensor(amount):
            raise Mistake(
                amount.start, "the amount of a shift must be a plain number, not a tensor"
            )
        return Term(shifted(op, operand.node, 1 if amount is None else amount.value), name.start)

    def element(self, array: Term, subscripts: Token) -> Term:
        try:
            return Term(element(self._expression(array), subscripts.meaning), array.start)
        except TypeError as error:
            raise Mistake(subscripts.start, str(error)) from None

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
        # No signal has the empty name.
        return Term(signal(token.meaning) if token.meaning else label(""), token.start)

    def label(self, token: Token) -> Term:
        return Term(label(token.meaning), token.start)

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
        is_number = isinstance(time, Time) and not _is_tensor(time)
        if is_number and unit is None and cast(Time, time).value >= WINDOW_LIMIT:
            raise Mistake(time.start, "expected a number below 2**60, or inf")
        value = time.value if isinstance(time, Time) else math.inf
        return Time(value, time.start, "" if unit is None else unit.meaning)

    def exact_arithmetic(self, left: Time, operator: Token, right: Time) -> Time:
        compute = calculate if _is_tensor(left) or _is_tensor(right) else exactly
        return Time(compute(operator.meaning, left.value, right.value), left.start)

    def exact_signed(self, sign: Token, operand: Time) -> Time:
        return self.exact_arithmetic(Time(Fraction(0), sign.start), sign, operand)

    def exact_bracketed(self, bracket: Token, inside: Time) -> Time:
        return Time(inside.value, bracket.start)

    def exact_number(self, token: Token) -> Time:
        return Time(exact(token.text.replace(MINUS_SIGN, "-")), token.start)

    def exact_name(self, token: Token) -> Time:
        if token.type != "BOUND":
            raise _has_no_value(token, "")
        node = token.meaning.node
        if isinstance(node, Expression) and node.has_tensors:
            return Time(node, token.start)
        if (number := token.meaning.number()) is None:
            raise ValueError(
                f"{show(token.text)} stands in a window or a shift, so it must be a plain number, "
                "or in a window a tensor, and cannot be a signal or a formula"
            )
        return Time(number, token.start)


def _window(operator: Token, bounds: Bounds) -> Span | TensorWindow:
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
