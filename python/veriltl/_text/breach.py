"""What is peculiar to Breach's formulas: signals written ``x[t]``, and MATLAB around them."""

from __future__ import annotations

from collections.abc import Iterator

from .dialects import Language
from .errors import Unsupported, show
from .tokens import ENDS_OPERAND, Stream, Token


def respell(stream: Stream, language: Language) -> Iterator[Token]:
    """Make one token of each signal, and put the comma into a window such as ``[0 5]``."""
    previous, in_window = "", False
    while stream:
        token, following = stream.take(), stream.peek()
        if token.type in ("OPEN_WINDOW", "_CLOSE_WINDOW"):
            in_window = token.type == "OPEN_WINDOW"
        elif in_window and previous in ENDS_OPERAND and token.type in ("NUMBER", "NAME"):
            yield Token("_COMMA", "", token.start)
        elif token.type in ("NAME", "QUOTED") and following.type == "OPEN_WINDOW":
            if token.text == "av_ev_":
                token.refuse(Unsupported(token.start, "the averaging operator av_ev is not read"))
            elif not (token.text.endswith("_") and language.hard_word(token.text[:-1])):
                _take_index(token, stream)
        elif token.type == "NAME" and following.type == "OPEN" and token.text not in language.calls:
            reason = (
                f"{show(token.text)} is a call of MATLAB, which is not run. Compute it beforehand "
                f"and pass it as a signal. The functions that are read: {', '.join(language.calls)}"
            )
            token.refuse(Unsupported(token.start, reason))
        previous = token.type
        yield token


def _take_index(name: Token, stream: Stream) -> None:
    index = stream.take().text
    pieces: list[str] = []
    while not stream.peek().opens_line and pieces[-1:] != ["]"]:
        pieces.append(stream.take().text)
    index += "".join(pieces)
    if index == "[t]":
        name.type = "SIGNAL"
        name.text += index
    elif "t" not in pieces:
        reason = f"{show(name.text + index)} is not read: a signal is written {name.text}[t]"
        name.refuse(Unsupported(name.start, reason))
    else:
        reason = (
            f"{show(name.text + index)} is a shifted signal, which is not read: only "
            f"{name.text}[t] is. Shift it beforehand and pass it as a signal of its own"
        )
        name.refuse(Unsupported(name.start, reason))
