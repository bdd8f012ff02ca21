"""Settling what each token is by its neighbours."""

from __future__ import annotations

from collections.abc import Iterator

from .._formulas import SHIFTS, Operator
from .._formulas.windows import UNITS
from . import arrays, breach, rtamt, spot
from .dialects import SOFT_CALLS, Language, Lexeme
from .errors import Mistake
from .tokens import ENDS_OPERAND, STARTS_OPERAND, Stream, Token, cut

_UNITS = {unit: unit for unit in UNITS} | {"\N{MICRO SIGN}s": "us", "μs": "us"}
_PREFIXES = ("PREFIX", "NOT")
_BEFORE_SUBSCRIPTS = ("NAME", "QUOTED", "_CLOSE", "SUBSCRIPTS")


def tokens_of(text: str, language: Language) -> Stream:
    """The tokens of `text` as the grammar takes them, but with no name bound yet."""
    tokens = cut(text, language)
    if language.name == "spot":
        tokens = spot.respell(Stream(tokens), language)
    if language.name == "breach":
        tokens = breach.respell(Stream(tokens), language)
    if language.name == "rtamt":
        tokens = rtamt.respell(tokens)
    return Stream(_settle(Stream(tokens), language, text))


def _settle(stream: Stream, language: Language, text: str) -> Iterator[Token]:
    previous, in_window = "", False
    while stream:
        token = stream.take()
        if in_window:
            _settle_in_window(token, previous)
            yield from _unwritten_end(previous, token, stream.peek())
        elif token.type == "NAME":
            if (
                token.text == "_"
                and previous in ("PREFIX", "INFIX")
                and stream.peek().type == "OPEN_WINDOW"
            ):
                continue
            if language.arrays and (op := arrays.quantifier_at(token, stream, language)):
                arrays.take_head(token, op, stream, text)
            elif language.arrays and token.text == "label" and _opens_call(stream.peek()):
                _take_label(token, stream, text)
            else:
                _settle_word(token, previous in ENDS_OPERAND, stream, language)
        elif (
            token.type == "OPEN_WINDOW"
            and language.arrays
            and previous in _BEFORE_SUBSCRIPTS
            and not token.opens_line
        ):
            arrays.take_subscripts(token, stream, text)
        if token.type in ("OPEN_WINDOW", "_CLOSE_WINDOW"):
            in_window = token.type == "OPEN_WINDOW"
        previous = token.type
        yield token


def _opens_call(token: Token) -> bool:
    return token.type == "OPEN" and not token.opens_line


def _take_label(word: Token, stream: Stream, text: str) -> None:
    """Make one token of ``label("ship")``."""
    if (stream.peek(1).type, stream.peek(2).type) != ("QUOTED", "_CLOSE"):
        word.refuse(Mistake(word.start, 'label takes one text in quotes, as in label("ship")'))
        return
    _, quoted, closing = stream.take(), stream.take(), stream.take()
    word.type, word.meaning, word.text = "LABEL", quoted.meaning, text[word.start : closing.end]


def _settle_in_window(token: Token, previous: str) -> None:
    if token.type == "_CLOSE" and previous == "INFINITY":
        token.type = "_CLOSE_WINDOW"
    elif token.text == "*" and previous in ("_COMMA", "_TO"):
        token.type = "INFINITY"
    elif token.type != "NAME":
        return
    elif token.text.lower() in ("inf", "infinity"):
        token.type = "INFINITY"
    elif token.text in _UNITS and (previous in ENDS_OPERAND or previous == "INFINITY"):
        token.type, token.meaning = "UNIT", _UNITS[token.text]


def _unwritten_end(previous: str, token: Token, following: Token) -> Iterator[Token]:
    """The end that ``[:4]`` or ``[4:]`` leaves out before `token`. A lone ``[:]`` is no window."""
    if (previous, token.type) == ("OPEN_WINDOW", "_TO") and following.text not in ("]", ""):
        yield Token("NUMBER", "0", token.start)
    elif (previous, token.type) == ("_TO", "_CLOSE_WINDOW"):
        yield Token("INFINITY", "", token.start)


def _settle_word(token: Token, after_operand: bool, stream: Stream, language: Language) -> None:
    """Make a name an operator or a function, but only where a name could not stand."""
    following = stream.peek()
    lexeme = _subscripted(token, following, language) or _soft(
        token, after_operand, stream, language
    )
    if lexeme is not None:
        token.type, token.meaning = lexeme
    elif following.type == "OPEN":
        word = token.text.lower() if language.soft else token.text
        call = language.calls.get(word)
        if following.opens_line and (call is None or word in SOFT_CALLS):
            return
        is_shift = call is not None and call.meaning in SHIFTS
        token.type, token.meaning = "SHIFT" if is_shift else "CALL", call


def _subscripted(token: Token, following: Token, language: Language) -> Lexeme | None:
    """The operator in ``G_[0,5]``."""
    if following.type != "OPEN_WINDOW" or not token.text.endswith("_"):
        return None
    lexeme = language.hard_word(token.text[:-1]) or language.soft_word(token.text[:-1])
    return lexeme if lexeme and isinstance(lexeme.meaning, Operator) else None


def _soft(token: Token, after_operand: bool, stream: Stream, language: Language) -> Lexeme | None:
    lexeme = language.soft_word(token.text)
    if lexeme is None or stream.peek().type == "DEFINE":
        return None
    if lexeme.terminal not in _PREFIXES:
        return lexeme if after_operand else None
    following, next_but_one = stream.peek(), stream.peek(1).type
    if following.type == "NAME":
        # In `H S x` the H is a signal, and so it is before the name of the next definition.
        other = _subscripted(following, stream.peek(1), language)
        other = other or language.soft_word(following.text)
        joins = other is not None and other.terminal not in _PREFIXES
        goes_on = next_but_one in STARTS_OPERAND or next_but_one in ("SIGN", "OPEN_WINDOW")
        if (joins and goes_on) or next_but_one == "DEFINE":
            return None
    return lexeme if following.type in STARTS_OPERAND or following.type == "OPEN_WINDOW" else None
