"""What is peculiar to Breach's formulas: ``x[t]``, MATLAB, and what its future operators mean."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Iterable, Iterator
from fractions import Fraction

from .._formulas import Arithmetic, Formula, Operator, Span, connect, implies, last
from .._formulas.tensor_windows import TensorWindow, starts_now, window_of
from .dialects import Call, Language
from .errors import Unsupported, show
from .tokens import ENDS_OPERAND, Stream, Token

_IN_OFFSET = ("NUMBER", "NAME", "SIGN", "TIMES", "POWER", "OPEN", "_CLOSE")


def until(p: Formula, q: Formula, window: Span | TensorWindow | None) -> Formula:
    """Breach's until needs p at the instant of q too. Past the end it is as in `windowed`."""
    within = connect(Operator.UNTIL, p, p & q, window=window)
    if window is None or starts_now(window):
        return within
    return within | connect(Operator.UNTIL, p, last() & (p & q), window=_before(window))


def windowed(op: Operator, p: Formula, window: Span | TensorWindow) -> Formula:
    """Breach holds the last sample, so a window that starts past the trace's end reads that."""
    within = connect(op, p, window=window)
    if starts_now(window):
        return within
    if op is Operator.ALWAYS:
        return within & connect(op, implies(last(), p), window=_before(window))
    return within | connect(op, last() & p, window=_before(window))


def _before(window: Span | TensorWindow) -> Span | TensorWindow:
    if isinstance(window, TensorWindow):
        return window_of((Fraction(0), ""), (window.ends[0], window.unit))
    return Span((0, window.ends[0]), window.in_seconds)


def respell(stream: Stream, language: Language) -> Iterator[Token]:
    """Make one token of each signal, and put the comma into a window such as ``[0 5]``."""
    previous, in_window, separated = Token("", "", 0), False, False
    while stream:
        token, following = stream.take(), stream.peek()
        if token.type in ("OPEN_WINDOW", "_CLOSE_WINDOW"):
            in_window, separated = token.type == "OPEN_WINDOW", False
        elif in_window and token.type == "_COMMA":
            separated = True
        elif in_window and previous.type in ENDS_OPERAND and token.type in ("NUMBER", "NAME"):
            if not separated and previous.end < token.start:
                separated = True
                yield Token("_COMMA", "", token.start)
        elif token.type in ("NAME", "QUOTED") and following.type == "OPEN_WINDOW":
            if token.text == "av_ev_":
                token.refuse(Unsupported(token.start, "the averaging operator av_ev is not read"))
            elif not (token.text.endswith("_") and language.hard_word(token.text[:-1])):
                *pieces, token = _take_index(token, stream)
                yield from pieces
        elif token.type == "NAME" and following.type == "OPEN" and token.text not in language.calls:
            reason = (
                f"{show(token.text)} is a call of MATLAB, which is not run. Compute it beforehand "
                f"and pass it as a signal. The functions that are read: {', '.join(language.calls)}"
            )
            token.refuse(Unsupported(token.start, reason))
        previous = token
        yield token


def _take_index(name: Token, stream: Stream) -> list[Token]:
    """The tokens of ``x[t]``, or for ``x[t - d]`` those of ``shift(x[t], 0 - d)``."""
    index = [stream.take()]
    while not stream.peek().opens_line and index[-1].text != "]":
        index.append(stream.take())
    written = "".join(token.text for token in index)
    if written != "[t]" and not _is_offset(index):
        reason = (
            f"{show(name.text + written)} is not read: a signal is written {name.text}[t], "
            f"{name.text}[t+d] or {name.text}[t-d], where d is arithmetic on numbers and parameters"
        )
        name.refuse(Unsupported(name.start, reason))
        return [name]
    name.type = "SIGNAL"
    if written == "[t]":
        name.text += written
        return [name]
    bracket, now, *offset, closing = index
    return [
        Token("SHIFT", name.text, name.start, Call(Arithmetic.SHIFT, 1), name.opens_line),
        Token("OPEN", "[", bracket.start, range(name.start, closing.end)),
        dataclasses.replace(name, opens_line=False),
        Token("_COMMA", "", now.start),
        Token("NUMBER", "0", now.start),
        *offset,
        Token("_CLOSE", "]", closing.start),
    ]


def _is_offset(index: list[Token]) -> bool:
    """Whether these are ``[t``, a sign, arithmetic without t, and ``]``."""
    offset = index[2:-1]
    depths = [0, *itertools.accumulate((t.type == "OPEN") - (t.type == "_CLOSE") for t in offset)]
    return (
        len(offset) > 1
        and (index[1].text, offset[0].type, index[-1].text) == ("t", "SIGN", "]")
        and all(token.type in _IN_OFFSET and token.text != "t" for token in offset)
        and not any((a.type, b.type) == ("NAME", "OPEN") for a, b in itertools.pairwise(offset))
        and min(depths) == depths[-1] == 0
    )


def is_in_shift(position: int, tokens: Iterable[Token]) -> bool:
    """Whether a place in the text lies in one of the shifted signals among `tokens`."""
    return any(isinstance(token.meaning, range) and position in token.meaning for token in tokens)
