"""A whole text: its declarations, its definitions, and where each formula ends."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from .._formulas import Arithmetic, Formula
from . import breach
from .context import tokens_of
from .dialects import Language
from .errors import Dropped, Mistake, Unsupported, show
from .reader import read_term
from .scope import Binding, Scope
from .tokens import ENDS_OPERAND, STARTS_OPERAND, Stream, Token

_RTAMT_TYPES = ("float", "int", "long", "complex", "real", "bool")
_NAMELESS_LAST = "a definition must come before the formula that has no name"


def read_statements(
    text: str, language: Language, given: Mapping[str, Binding], is_file: bool
) -> Scope:
    """All that `text` defines, which includes a formula. Raises `Mistake` if it is wrong."""
    stream, scope = tokens_of(text, language), Scope(given)
    if language.name == "rtamt":
        _read_rtamt(stream, language, scope)
    elif language.name == "breach":
        _read_breach(stream, language, scope)
    else:
        _read_definitions(stream, language, scope, is_file and language.name == "spot")
    if not scope.formulas:
        raise Mistake(len(text.rstrip()), "expected a formula, but the text ends")
    return scope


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
            raise Mistake(token.start, _NAMELESS_LAST)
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
    declared = False  # whether a declaration has just ended
    number: Token | None = None  # the start of the latest formula, if it is a nameless number
    nameless = False  # whether the formula called out has that name by default
    while stream:
        first, second = stream.peek(), stream.peek(1)
        keyword = first.text if first.type == "NAME" and not second.opens_line else ""
        is_tail, declared = declared and not first.opens_line, first.type != "END"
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
            declared, named = False, _at_definition(stream)
            name, sign = (stream.take().meaning, stream.take()) if named else ("out", None)
            if is_tail and not named and second.opens_line:
                raise _tail(first)
            term = read_term(_one_formula(stream, True), language, scope, sign)
            if number is not None and "out" not in scope.used:
                raise _stray(number)
            number = None
            if not named and not isinstance(term.node, Formula):
                if is_tail:
                    raise _tail(first)
                if scope.formulas and term.node.op is Arithmetic.CONSTANT:
                    raise _stray(first)
                number = first
            if name == "out":
                _doubt_if_dropped(scope, nameless or not named)
                nameless = not named
            scope.define_formula(name, term.start, term.node)


def _tail(token: Token) -> Mistake:
    return Mistake(
        token.start,
        f"expected the end of the declaration, but found {show(token.text)}. A constant is one "
        "decimal number, and its unit goes in the window, as in [0:T ms]",
    )


def _stray(token: Token) -> Mistake:
    reason = f"{show(token.text)} starts a number that belongs to none of the formulas"
    return Mistake(token.start, reason)


def _doubt_if_dropped(scope: Scope, nameless: bool) -> None:
    if nameless and "out" in scope.formulas and "out" not in scope.used:
        reason = (
            "as in rtamt, this formula is dropped, since a later one is called out too, as is any "
            "without a name. Join them with 'and', or give each a name of its own"
        )
        scope.doubts.append(Dropped(scope.formulas["out"], reason))


def _skip_annotation(stream: Stream) -> None:
    """Pass over ``@topic(x, robot/x)``, which tells ROS where a signal comes from."""
    token = _expect(stream, stream.take(), "topic(...)", "CALL")
    while token.type != "_CLOSE":
        if not stream:
            raise Mistake(token.end, "expected ')', but the text ends")
        token = stream.take()
        if token.type in ("DEFINE", "RELATION"):
            raise Mistake(
                token.start, f"expected ')' after the topic, but found {show(token.text)}"
            )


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
    if stream.peek().start == literal[-1].end and stream.peek().type != "END":
        raise _tail(stream.peek())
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
            if body and not head:
                raise Mistake(first.start, _NAMELESS_LAST)
            finish()
            head += [stream.take(), stream.take()]
        elif keyword == "param" and second.type == "NAME":
            for name, sign, *value in _parameters(stream):
                if (earlier := scope.defined.get(name.text)) is not None:
                    finish()
                try:
                    scope.define_constant(name.text, read_term(value, language, scope, sign).node)
                except Unsupported as mistake:
                    scope.define_constant(name.text, mistake)
                _doubt_if_changed(name, earlier, scope)
        elif keyword == "signal" or (keyword in ("input", "output") and second.text == "signal"):
            stream.take()
            _skip_signals(stream)
        else:
            body.append(stream.take())
    finish()


def _skip_signals(stream: Stream) -> None:
    """Pass over the rest of the line, unless a formula would go with it."""
    while not stream.peek().opens_line:
        token = stream.take()
        if token.type == "WRONG" and not stream:
            raise token.meaning
        if token.type == "DEFINE" or "\n" in token.text:
            raise Mistake(token.start, f"expected a signal's name, but found {show(token.text)}")


def _doubt_if_changed(name: Token, earlier: Binding | Unsupported | None, scope: Scope) -> None:
    if name.text in scope.given or name.text not in scope.used:
        return
    values = earlier, scope.defined[name.text]
    if len({each.number() if isinstance(each, Binding) else None for each in values}) > 1:
        reason = (
            f"{name.text} gets a second value, and the formulas above keep the first. Breach gives "
            "the second to the formula just above, and to the others where a later one uses them. "
            f"Rename one of the two, or pass names={{{name.text!r}: ...}}"
        )
        scope.doubts.append(Mistake(name.start, reason))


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
