"""What each rule of the grammar builds. It runs as the parser reduces, so no tree is walked."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from lark import Token, Transformer, v_args

from .._formulas import (
    WINDOW_LIMIT,
    Arithmetic,
    Expression,
    Formula,
    Operator,
    Window,
    always,
    as_formula,
    atom,
    calculate,
    check_window,
    connect,
    constant,
    eventually,
    false,
    signal,
    true,
    xor,
)
from .dialects import FUNCTIONS, MINUS_SIGN, look_up
from .errors import Mistake, show
from .grammar import position


class Term(NamedTuple):
    """A formula or expression, and where its text starts."""

    node: Formula | Expression
    start: int


class Bounds(NamedTuple):
    """What stands in square brackets: up to two steps, and Spot's mark of a strong next."""

    steps: tuple[int, ...]
    strong: bool
    start: int


def glued_operators_hint(name: str) -> str:
    """Advice for a name such as GF, which is several operators only in Spot's dialect."""
    if re.fullmatch("[FGX]{2,8}", name):
        return f". For operators write {' '.join(name)!r}, or pass dialect='spot'"
    return ""


def _located(method: Callable[..., Any], _: str, children: list[Any], __: object) -> Any:
    """Call a rule's method, and place a constructor's complaint at the rule's first token."""
    try:
        return method(*children)
    except ValueError as error:
        token = next(child for child in children if isinstance(child, Token))
        raise Mistake(position(token), str(error)) from None


@v_args(wrapper=_located)
class Builder(Transformer[Token, Formula]):
    """One method for each rule. It keeps no state between calls, so threads can share it."""

    def __init__(self, dialect: str) -> None:
        super().__init__()
        self.dialect = dialect

    def _meaning(self, token: Token) -> Any:
        lexeme = look_up(token, self.dialect)
        assert lexeme is not None
        return lexeme.meaning

    def _formula(self, term: Term) -> Formula:
        node = term.node
        if isinstance(node, Formula) or node.op is Arithmetic.SIGNAL:
            return as_formula(node)
        if self.dialect == "spot" and node.op is Arithmetic.CONSTANT and node.value in (0, 1):
            return true if node.value else false
        raise Mistake(
            term.start,
            "expected a formula, but this is a number: compare it with something, as in x + y <= 1",
        )

    def _expression(self, term: Term) -> Expression:
        if isinstance(term.node, Formula):
            raise Mistake(term.start, "expected a number or a signal, but this is a formula")
        return term.node

    def start(self, term: Term) -> Formula:
        return self._formula(term)

    def binary(self, left: Term, operator: Token, right: Term) -> Term:
        return self._infix(left, operator, right, None)

    def exclusive(self, left: Term, _: Token, right: Term) -> Term:
        return Term(xor(self._formula(left), self._formula(right)), left.start)

    def infix(self, left: Term, operator: Token, bounds: Bounds | None, right: Term) -> Term:
        if bounds is None:
            return self._infix(left, operator, right, None)
        if self._meaning(operator) is not Operator.UNTIL:
            raise _takes_no_window(operator, bounds)
        if bounds.strong:
            raise _needs_two_steps(bounds)
        return self._infix(left, operator, right, _window(bounds))

    def _infix(self, left: Term, operator: Token, right: Term, window: Window | None) -> Term:
        children = self._formula(left), self._formula(right)
        return Term(connect(self._meaning(operator), *children, window=window), left.start)

    def prefix(self, operator: Token, bounds: Bounds | None, operand: Term) -> Term:
        op, p = self._meaning(operator), self._formula(operand)
        if bounds is None:
            return Term(connect(op, p), position(operator))
        return Term(self._bounded(operator, bounds, p), position(operator))

    def _bounded(self, operator: Token, bounds: Bounds, p: Formula) -> Formula:
        op = self._meaning(operator)
        if op in (Operator.ALWAYS, Operator.EVENTUALLY):
            if self.dialect == "spot":
                return _spot_window(op, _window(bounds), bounds.strong, p)
            return connect(op, p, window=_window(bounds))
        if operator == "X" and self.dialect != "paper" and len(bounds.steps) < 2:
            if not bounds.steps:
                return connect(Operator.STRONG_NEXT, p)
            return (eventually if bounds.strong else always)(p, (bounds.steps[0], bounds.steps[0]))
        raise _takes_no_window(operator, bounds)

    def window(self, bracket: Token, *inside: Token) -> Bounds:
        steps = tuple(_step(token) for token in inside if token.type == "NUMBER")
        return Bounds(steps, len(steps) < len(inside), position(bracket))

    def comparison(self, first: Term, *rest: Any) -> Term:
        sides = [self._expression(term) for term in (first, *rest[1::2])]
        chain, *links = map(atom, map(self._meaning, rest[::2]), sides, sides[1:])
        for link in links:
            chain &= link
        return Term(chain, first.start)

    def arithmetic(self, left: Term, operator: Token, right: Term) -> Term:
        operands = self._expression(left), self._expression(right)
        return Term(calculate(self._meaning(operator), *operands), left.start)

    def signed(self, sign: Token, operand: Term) -> Term:
        value = self._expression(operand)
        return Term(value if sign == "+" else -value, position(sign))

    def call(self, name: Token, _: Token, *arguments: Term) -> Term:
        op = FUNCTIONS.get(name)
        if op is None:
            raise ValueError(
                f"expected an operator or one of the functions {', '.join(FUNCTIONS)} before the "
                f"bracket, but found {show(name)}{glued_operators_hint(name)}"
            )
        if op is not Arithmetic.NORM and len(arguments) > 1:
            raise Mistake(arguments[1].start, f"expected ')': {name} takes one argument")
        return Term(calculate(op, *map(self._expression, arguments)), position(name))

    def bracketed(self, bracket: Token, inside: Term) -> Term:
        return Term(inside.node, position(bracket))

    def name(self, token: Token) -> Term:
        return Term(signal(token), position(token))

    def quoted(self, token: Token) -> Term:
        return Term(signal(re.sub(r"""\\(["'\\])""", r"\1", token[1:-1])), position(token))

    def number(self, token: Token) -> Term:
        return Term(constant(float(token.replace(MINUS_SIGN, "-"))), position(token))

    def truth(self, token: Token) -> Term:
        return Term(connect(self._meaning(token)), position(token))


def _step(token: Token) -> int:
    digits = token.replace("_", "").lstrip("0") or "0"
    if not token.replace("_", "").isdigit():
        raise Mistake(position(token), f"expected a whole number of steps, but found {show(token)}")
    if len(digits) > len(str(WINDOW_LIMIT)) or int(digits) >= WINDOW_LIMIT:
        raise Mistake(position(token), "expected a number of steps below 2**60")
    return int(digits)


def _window(bounds: Bounds) -> Window:
    if len(bounds.steps) != 2:
        raise _needs_two_steps(bounds)
    try:
        return check_window(bounds.steps)
    except ValueError as error:
        raise Mistake(bounds.start, str(error)) from None


def _spot_window(op: Operator, window: Window, strong: bool, p: Formula) -> Formula:
    """Spot's windows step by weak next unless marked with '!', for G and F alike."""
    bounded = connect(op, p, window=window)
    last = window[1]
    if last == 0 or strong == (op is Operator.EVENTUALLY):
        return bounded
    if strong:
        return bounded & eventually(true, (last, last))
    return bounded | always(false, (last, last))


def _needs_two_steps(bounds: Bounds) -> Mistake:
    return Mistake(bounds.start, "expected a window of a first and a last step, such as [2,5]")


def _takes_no_window(operator: Token, bounds: Bounds) -> Mistake:
    return Mistake(
        bounds.start,
        f"expected a formula after {show(operator)}: "
        "only always, eventually and strong until take a window",
    )
