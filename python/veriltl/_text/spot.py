"""What is peculiar to Spot's dialect: glued operators, bars, and windows that step weakly."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from .._formulas import Formula, Operator, Span, always, connect, eventually, false, true
from .dialects import Language
from .errors import Mistake
from .tokens import ARITHMETIC, BARS, ENDS_OPERAND, Stream, Token, look_up

_INFIX = re.compile(r"[UWRMV]([01]$|(?![0-9]))")
_PREFIXES = re.compile(r"(?:(?!(?i:false))[FGX](?![0-9]))*")


def respell(stream: Stream, language: Language) -> Iterator[Token]:
    """Cut words as Spot does, and write out what it lets a window leave unsaid."""
    previous, in_window = "", False
    while stream:
        token, following = stream.take(), stream.peek()
        pieces = [token]
        if token.type in ("OPEN_WINDOW", "_CLOSE_WINDOW"):
            in_window = token.type == "OPEN_WINDOW"
        elif in_window:
            pieces = _in_window(token, following)
        elif token.text == "last" and following.text == "()":
            start = stream.take().start
            pieces += [Token("OPEN", "(", start), Token("_CLOSE", ")", start + 1)]
        elif token.type == "NAME":
            after_operand = previous in ENDS_OPERAND
            pieces = _unglue(token, after_operand, language)
            if not {previous, following.type} & ARITHMETIC:
                pieces += _take_bar(pieces[-1])
        elif token.text == "^" and following.type in ("NUMBER", "SIGN"):
            # x^2 <= 1 would quietly be x xor (2 <= 1).
            reason = (
                "in Spot's dialect '^' is xor: before a number, write '**' for a power, or 'xor'"
            )
            token.refuse(Mistake(token.start, reason))
        previous = pieces[-1].type
        yield from pieces


def _in_window(token: Token, following: Token) -> list[Token]:
    if token.type == "NAME" and re.fullmatch("to[0-9]*", token.text):
        number = [Token("NUMBER", token.text[2:], token.start + 2)] if token.text[2:] else []
        token.type, token.text = "_TO", "to"
        if number:
            return [token, *number]
    if token.type in ("_TO", "_COMMA") and following.type in ("NOT", "_CLOSE_WINDOW"):
        return [token, Token("INFINITY", "", token.end)]
    return [token]


def _unglue(word: Token, after_operand: bool, language: Language) -> list[Token]:
    """Split operators off the front of a word: GFp is G F p, and a Ub is a U b."""
    infixes = int(after_operand and _INFIX.match(word.text) is not None)
    prefixes = _PREFIXES.match(word.text, infixes)
    letters = prefixes.end() if prefixes else infixes
    pieces = []
    for offset, text in enumerate([*word.text[:letters], word.text[letters:]]):
        piece = Token("NUMBER", text, word.start + offset, None, word.opens_line and not offset)
        if text:
            pieces.append(piece if text in ("0", "1") else look_up(piece, language))
    return pieces


def _take_bar(name: Token) -> list[Token]:
    if name.type != "NAME" or name.text[-1] not in BARS:
        return []
    bar = name.text[-1]
    name.text = name.meaning = name.text[:-1]
    return [Token("BAR", bar, name.end)]


def windowed(op: Operator, span: Span, strong: bool, p: Formula) -> Formula:
    """Spot's windows step by weak next unless marked with '!', for G and F alike."""
    bounded = connect(op, p, window=span)
    first, last = span.ends
    steps = first if last == math.inf else last
    if steps == 0 or strong == (op is Operator.EVENTUALLY):
        return bounded
    if strong:
        return bounded & eventually(true, (steps, steps))
    return bounded | always(false, (steps, steps))
