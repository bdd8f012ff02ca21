"""Warnings for text that reads, but perhaps not as the tool that it came from reads it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .._formulas import Arithmetic
from .dialects import Language
from .errors import Mistake
from .rtamt import SHIFT_OF
from .tokens import ENDS_OPERAND, Token

_INVERSE = {Arithmetic.ADD: Arithmetic.SUB, Arithmetic.MUL: Arithmetic.DIV}


def watch(tokens: Iterable[Token], language: Language, doubts: list[Mistake]) -> Iterable[Token]:
    """Pass the tokens of one formula on, and add to `doubts` what is doubtful in them."""
    if language.name == "default":
        return _both_kinds_of_next(tokens, doubts)
    if language.name == "rtamt":
        return _far_reaching_shifts(_regrouped_arithmetic(tokens, doubts), doubts)
    return tokens


def _both_kinds_of_next(tokens: Iterable[Token], doubts: list[Mistake]) -> Iterator[Token]:
    latest: dict[bool, int] = {}
    previous = None
    for token in tokens:
        if previous is not None and previous.text == "X":
            latest.setdefault(token.type == "OPEN_WINDOW", previous.start)
        previous = token
        yield token
    if len(latest) == 2:
        reason = (
            "X and X[!] are both the strong next here, but in Spot a plain X is the weak one. "
            'Pass dialect="spot", or write WX for the weak next'
        )
        doubts.append(Mistake(latest[False], reason))


def _far_reaching_shifts(tokens: Iterable[Token], doubts: list[Mistake]) -> Iterator[Token]:
    before: list[Token | None] = []  # for each open bracket, the prev or next that it follows
    shift = closed = None
    for token in tokens:
        if closed is not None and token.type in ("SIGN", "TIMES"):
            reason = (
                f"as in rtamt, {closed.text}(a) {token.text} b is read as "
                f"{closed.text}(a {token.text} b). To shift a alone, write ({closed.text}(a))"
            )
            doubts.append(Mistake(closed.start, reason))
        if token.type == "OPEN":
            before.append(shift)
        closed = before.pop() if token.type == "_CLOSE" and before else None
        shift = token if token.meaning in SHIFT_OF else None
        yield token


def _regrouped_arithmetic(tokens: Iterable[Token], doubts: list[Mistake]) -> Iterator[Token]:
    latest: list[dict[str, Arithmetic]] = [{}]  # for each open bracket, by terminal
    previous = ""
    for token in tokens:
        if token.type == "OPEN":
            latest.append({})
        elif token.type == "_CLOSE":
            del latest[max(1, len(latest) - 1) :]
        elif token.type in ("SIGN", "TIMES") and previous in ENDS_OPERAND:
            if token.meaning in _INVERSE and latest[-1].get(token.type) is _INVERSE[token.meaning]:
                reason = (
                    "this is read from left to right, as newer versions of rtamt do. rtamt 0.4.10 "
                    "reads a - b + c as a - (b + c), and a / b * c as a / (b * c): add brackets"
                )
                doubts.append(Mistake(token.start, reason))
            latest[-1].pop("TIMES", None)
            latest[-1][token.type] = token.meaning
        elif token.type not in ENDS_OPERAND and token.type not in ("SIGN", "CALL"):
            latest[-1].clear()
        previous = token.type
        yield token
