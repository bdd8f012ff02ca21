"""What the names in a text stand for."""

from __future__ import annotations

import collections
import contextlib
import numbers
import operator
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from .._formulas import MAX_TEXT_LENGTH, SPREAD, Arithmetic, Expression, Formula, as_expression
from .._formulas.windows import MAX_DIGITS, bounded, exact
from .arrays import Written
from .errors import Mistake, Unsupported, show
from .tokens import Token


class Binding(NamedTuple):
    """What a name stands for.

    Attributes:
        node: its formula or expression.
        given: the caller's number, which the float in `node` may only come near.
        length: the characters that its definition would have with every name in it written out.
    """

    node: Formula | Expression
    given: Fraction | None = None
    length: int = 0

    def number(self) -> Fraction | None:
        """Its exact value, if it is a number and so can stand in a window."""
        return _number(self.node) if self.given is None else self.given


def given_names(names: object) -> dict[str, Binding]:
    """Check the caller's ``names=``."""
    if not isinstance(names, Mapping):
        raise TypeError(f"names must be a dict of names and values, not {type(names).__name__}")
    return {name: _given(name, value) for name, value in names.items()}


def _given(name: object, value: Any) -> Binding:
    if not isinstance(name, str):
        raise TypeError(f"the keys of names must be strings, not {name!r}")
    if isinstance(value, str):
        raise TypeError(
            f"names[{name!r}] is a string: write parse(text), signal(name) or label(text)"
        )
    try:
        node = value if isinstance(value, Formula) else as_expression(value)
    except (TypeError, ValueError) as error:
        raise type(error)(f"names[{name!r}]: {error}") from None
    if isinstance(value, numbers.Rational):
        return Binding(node, Fraction(int(value.numerator), int(value.denominator)))
    # A float32 0.3 is meant as 0.3, which its own text says and its value as a double does not.
    return Binding(node, exact(str(value)) if isinstance(value, numbers.Real) else None)


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator != 1 or abs(exponent) > MAX_DIGITS:
        raise ValueError(
            f"a power in a window or a shift must be a whole number up to {MAX_DIGITS}"
        )
    return base**exponent.numerator


_EXACT: dict[Arithmetic, Any] = {
    Arithmetic.ADD: operator.add,
    Arithmetic.SUB: operator.sub,
    Arithmetic.MUL: operator.mul,
    Arithmetic.DIV: operator.truediv,
    Arithmetic.NEG: operator.neg,
    Arithmetic.POW: _power,
}


def exactly(op: Arithmetic, *operands: Fraction) -> Fraction:
    """Arithmetic without rounding, for the ends of windows."""
    try:
        return bounded(_EXACT[op](*operands))
    except ZeroDivisionError:
        raise ValueError("this divides by zero") from None


def _number(node: Formula | Expression) -> Fraction | None:
    if isinstance(node, Formula):
        return None
    values: dict[int, Fraction] = {}
    with contextlib.suppress(ValueError):
        for part in node.nodes():
            if part.op is Arithmetic.CONSTANT:
                values[id(part)] = exact(repr(part.value))
            elif part.op in _EXACT:
                values[id(part)] = exactly(part.op, *(values[id(each)] for each in part.children))
            else:
                break
    return values.get(id(node))


class Scope:
    """The names of one text. What the caller gives wins over what the text defines.

    Attributes:
        defined: each definition so far, or why it cannot be read.
        formulas: the names of those that are not constants, with the latest last.
        used: the names that a formula or a constant has referred to.
        replaced: each name and place of a formula that a later one of that name has replaced.
        doubts: warnings, as mistakes that are not raised.
        unbound: where each index first stood outside a quantifier of it, in the latest formula
            that has one.
    """

    def __init__(self, given: Mapping[str, Binding]) -> None:
        self.given = given
        self.defined: dict[str, Binding | Unsupported] = {}
        self.formulas: dict[str, int] = {}
        self.used: set[str] = set()
        self.replaced: list[tuple[str, int]] = []
        self.doubts: list[Mistake] = []
        self.unbound: collections.ChainMap[str, int] = collections.ChainMap({}, {})
        self._length = 0
        self._indices: collections.Counter[str] = collections.Counter()
        self._bound_in: list[list[str]] = [[]]  # the indices that end with each open bracket

    def __contains__(self, name: str) -> bool:
        return name in self.given or name in self.defined

    def __getitem__(self, name: str) -> Binding:
        found = self.given[name] if name in self.given else self.defined[name]
        if isinstance(found, Unsupported):
            raise found.with_traceback(None)
        return found

    def begin(self) -> None:
        """Start a formula."""
        self._length = 0
        self._indices.clear()
        self._bound_in = [[]]
        latest, earlier = self.unbound.maps
        earlier.update(latest)
        latest.clear()

    def bind(self, token: Token) -> None:
        """Count a token of the formula, and give it its binding if it is a name that has one."""
        length = len(token.text)
        self._follow_indices(token)
        if token.type in ("NAME", "QUOTED", "SIGNAL"):
            # Breach's x[t] is a signal even if the text also defines an x.
            known = self.given if token.type == "SIGNAL" else self
            if token.meaning in known:
                self.used.add(token.meaning)
                token.type, token.meaning = "BOUND", self[token.meaning]
                length = token.meaning.length or length
        self._length += length
        if self._length > MAX_TEXT_LENGTH:
            raise Mistake(
                token.start,
                "with its names written out, this formula would be over the limit of "
                f"{MAX_TEXT_LENGTH:,} characters",
            )

    def _follow_indices(self, token: Token) -> None:
        if token.type == "OPEN":
            self._bound_in.append([])
        elif token.type == "_CLOSE" and len(self._bound_in) > 1:
            for name in self._bound_in.pop():
                self._indices[name] -= 1
        elif token.type == "QUANTIFIER":
            self._bound_in[-1] += token.meaning.binder.names
            self._indices.update(token.meaning.binder.names)
        elif token.type == "SUBSCRIPTS":
            token.meaning = [*map(self._subscript, token.meaning)]
        elif token.type == "NAME" and self._indices.get(token.text):
            raise Mistake(
                token.start,
                f"{show(token.text)} is an index, so it can only be a subscript. A condition goes "
                "before the colon, as in 'forall i != j:'. A signal named like an index or an "
                'operator needs quotes, as in "i" and "F"[i]',
            )

    def _subscript(self, written: Written) -> int | str:
        token, name = written.token, written.token.text
        number = None
        if token.type == "NUMBER":
            with contextlib.suppress(ValueError):
                number = exact(name)
        elif name in self and not self._indices.get(name):
            number = self[name].number()
        elif not written.negative:
            if name != SPREAD and not self._indices.get(name):
                self.unbound.maps[0].setdefault(name, token.start)
            return name
        if number is None or number.denominator != 1:
            what = "a whole number" + (" after '-'" if written.negative else ", an index or ':'")
            raise Mistake(token.start, f"a subscript must be {what}, which {show(name)} is not")
        return -int(number) if written.negative else int(number)

    def define_constant(self, name: str, node: Formula | Expression | Unsupported) -> None:
        """Name the number that was just read."""
        self.defined[name] = (
            node if isinstance(node, Unsupported) else Binding(node, length=self._length)
        )

    def define_formula(
        self, name: str, start: int, node: Formula | Expression | Unsupported
    ) -> None:
        """Name the formula or expression that was just read, which begins at `start`."""
        self.define_constant(name, node)
        earlier = self.formulas.pop(name, None)
        if earlier is not None and name not in self.used:
            self.replaced.append((name, earlier))
        self.used.discard(name)
        self.formulas[name] = start
