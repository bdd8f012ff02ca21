"""A whole text: its declarations, its definitions, and where each formula ends."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .._formulas import Formula
from .._formulas.axes import require_closed
from . import breach
from .builder import Term, formula_of
from .context import tokens_of
from .dialects import Language
from .errors import Mistake, Unsupported, show
from .reader import read_term
from .scope import Binding, Scope
from .tokens import ENDS_OPERAND, STARTS_OPERAND, Stream, Token

_RTAMT_TYPES = ("float", "int", "long", "complex", "real", "bool")


class NoSuchFormula(Exception):
    """The formula that was asked for is not in the text. The message lacks only its subject."""


class Reading(NamedTuple):
    """A formula, and the warnings that go with it."""

    formula: Formula
    doubts: list[Mistake]


def read_text(
    text: str,
    language: Language,
    given: Mapping[str, Binding],
    name: str | None = None,
    is_file: bool = False,
) -> Reading:
    """The last formula of `text`, or the one called `name`.

    Raises:
        Mistake: if the text is wrong.
        NoSuchFormula: if it defines no such formula.
    """
    stream, scope = tokens_of(text, language), Scope(given)
    if language.name == "rtamt":
        _read_rtamt(stream, language, scope)
    elif language.name == "breach":
        _read_breach(stream, language, scope)
    else:
        _read_definitions(stream, language, scope, is_file and language.name == "spot")
    if not scope.formulas:
        raise Mistake(len(text.rstrip()), "expected a formula, but the text ends")
    if name is None:
        name = next(reversed(scope.formulas))
    elif name not in scope.formulas:
        known = [each for each in scope.formulas if each]
        nearest = difflib.get_close_matches(name, known, n=8, cutoff=0)
        has = (
            f"it has {', '.join(nearest)}{', ...' * (len(known) > 8)}" if known else "it names none"
        )
        raise NoSuchFormula(f"has no formula named {name!r}: {has}")
    term = Term(scope[name].node, scope.formulas[name])
    try:
        formula = formula_of(term, language)
        require_closed(formula)
    except ValueError as error:
        place = scope.unbound.get(min(term.node.free, default=""), term.start)
        raise Mistake(place, str(error)) from None
    return Reading(formula, scope.doubts)


def _at_definition(stream: Stream) -> bool:
    return stream.peek().type in ("NAME", "QUOTED") and stream.peek(1).type == "DEFINE"


def _one_formula(stream: Stream, line_may_end_it: bool) -> Iterator[Token]:
    """Take tokens until they are a whole formula and what follows cannot go on with it."""
    depth, complete = 0, False
    while stream:
        token = stream.peek()
        if complete and (
            token.type in ("END", "ANNOTATION")
            or _at_definition(stream)
            or (line_may_end_it and token.opens_line and token.type in STARTS_OPERAND)
        ):
            return
        depth += token.type in ("OPEN", "OPEN_WINDOW")
        depth -= token.type in ("_CLOSE", "_CLOSE_WINDOW")
        complete = depth == 0 and token.type in ENDS_OPERAND
        yield stream.take()


def _read_definitions(stream: Stream, language: Language, scope: Scope, a_list: bool) -> None:
    """Any number of ``name := formula``. One without a name comes last, unless this is `a_list`."""
    while stream:
        if "" in scope.formulas and not a_list:
            token = stream.peek()
            raise Mistake(token.start, "a definition must come before the formula that has no name")
        name, sign = (
            (stream.take().meaning, stream.take()) if _at_definition(stream) else ("", None)
        )
        term = read_term(_one_formula(stream, bool(name) or a_list), language, scope, sign)
        scope.define_formula(name, term.start, term.node)


def _expect(stream: Stream, after: Token, what: str, *types: str) -> Token:
    token = stream.take()
    if token.type == "WRONG":
        raise token.meaning
    if token.type == "$END":
        raise Mistake(after.end, f"expected {what} after {show(after.text)}")
    if token.type not in types:
        raise Mistake(token.start, f"expected {what}, but found {show(token.text)}")
    return token


def _read_rtamt(stream: Stream, language: Language, scope: Scope) -> None:
    types = set(_RTAMT_TYPES)
    while stream:
        first, second = stream.peek(), stream.peek(1)
        keyword = first.text if first.type == "NAME" and not second.opens_line else ""
        if first.type == "END":
            stream.take()
        elif first.type == "ANNOTATION":
            _skip_annotation(stream)
        elif keyword == "specification" and second.text.isidentifier():
            stream.take(), stream.take()
        elif keyword == "from" and second.type == "NAME" and stream.peek(2).text == "import":
            # Only the type's name is noted. Its fields are signals such as `pose.x`.
            *_, word = stream.take(), stream.take(), stream.take()
            types.add(_expect(stream, word, "the name of a type", "NAME").text)
        elif keyword in ("const", "input", "output") and second.type == "NAME":
            kind, word = stream.take().text, stream.take()
            _read_declaration(stream, word, language, scope, kind == "const")
        elif keyword in types and second.type in ("NAME", "QUOTED"):
            _read_declaration(stream, stream.take(), language, scope, False)
        else:
            named = _at_definition(stream)
            name, sign = (stream.take().meaning, stream.take()) if named else ("out", None)
            term = read_term(_one_formula(stream, True), language, scope, sign)
            scope.define_formula(name, term.start, term.node)


def _skip_annotation(stream: Stream) -> None:
    """Pass over ``@topic(x, robot/x)``, which tells ROS where a signal comes from."""
    token = _expect(stream, stream.take(), "topic(...)", "CALL")
    while token.type != "_CLOSE":
        if not stream:
            raise Mistake(token.end, "expected ')', but the text ends")
        token = stream.take()


def _read_declaration(
    stream: Stream, type_name: Token, language: Language, scope: Scope, is_constant: bool
) -> None:
    """Read what follows a type. Only a constant's value counts, as in rtamt."""
    name = _expect(stream, type_name, "a name", "NAME", "QUOTED", "CALL")
    if not is_constant and stream.peek().type != "DEFINE":
        return
    sign = _expect(stream, name, "'='", "DEFINE")
    if not is_constant:
        read_term(_one_formula(stream, True), language, scope, sign)
        return
    literal = [stream.take()] if stream.peek().type == "SIGN" else []
    literal.append(_expect(stream, sign, "a number", "NUMBER"))
    if stream.peek().type in ("SIGN", "TIMES") and not stream.peek().opens_line:
        raise Mistake(stream.peek().start, "a constant of rtamt is one number, without arithmetic")
    scope.define_constant(name.meaning, read_term(literal, language, scope).node)


def _read_breach(stream: Stream, language: Language, scope: Scope) -> None:
    """A formula runs on until the next one starts, and can use parameters declared up to there."""
    head: list[Token] = []
    body: list[Token] = []

    def finish() -> None:
        if body and body[-1].type == "END":
            body.pop()
        if head or body:
            name, sign = (head[0].meaning, head[1]) if head else ("", None)
            start = (body or head)[0].start
            try:
                scope.define_formula(name, start, read_term(body, language, scope, sign).node)
            except Unsupported as mistake:
                scope.define_formula(name, start, mistake)
            except Mistake as mistake:
                if not breach.is_in_shift(mistake.position, body):
                    raise
                scope.define_formula(name, start, Unsupported(mistake.position, mistake.reason))
        head.clear()
        body.clear()

    while stream:
        first, second = stream.peek(), stream.peek(1)
        keyword = first.text if first.opens_line and not second.opens_line else ""
        if _at_definition(stream):
            finish()
            head += [stream.take(), stream.take()]
        elif keyword == "param" and second.type == "NAME":
            for name, sign, *value in _parameters(stream):
                if name.text in scope.defined:
                    finish()
                try:
                    scope.define_constant(name.text, read_term(value, language, scope, sign).node)
                except Unsupported as mistake:
                    scope.define_constant(name.text, mistake)
        elif keyword == "signal" or (keyword in ("input", "output") and second.text == "signal"):
            stream.take()
            while not stream.peek().opens_line:
                stream.take()
        else:
            body.append(stream.take())
    finish()


def _parameters(stream: Stream) -> Iterator[list[Token]]:
    """The tokens of each ``name = value`` on a line that starts with ``param``."""
    separator = stream.take()
    while not stream.peek().opens_line:
        name = _expect(stream, separator, "the name of a parameter", "NAME")
        tokens, depth = [name, _expect(stream, name, "'='", "EQUALS")], 0
        while not stream.peek().opens_line:
            separator = stream.take()
            depth += (separator.text in "([") - (separator.text in ")]")
            if depth == 0 and separator.type in ("_COMMA", "END"):
                break
            tokens.append(separator)
        yield tokens
