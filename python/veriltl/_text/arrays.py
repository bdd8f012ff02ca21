"""Subscripts and the heads of quantifiers, each of which becomes one token."""

from __future__ import annotations

from typing import NamedTuple

from .._formulas import QUANTIFIERS, SPREAD, Arithmetic, Binder, Operator, Relation
from .dialects import Language
from .errors import Mistake, show
from .tokens import Stream, Token

_QUANTIFIERS = {op.symbol: op for op in QUANTIFIERS}
_CONDITIONS = (Relation.LT, Relation.NE)
_SUBSCRIPT = "a subscript is a whole number, an index or a lone ':'"
_HEAD = "a quantifier takes i, or i, k, or i < j, or i != j, and then ':'"


class Head(NamedTuple):
    """What stands before the body of a quantifier."""

    op: Operator
    binder: Binder


class Written(NamedTuple):
    """A subscript whose name, if it is one, is not yet looked up."""

    token: Token
    negative: bool


def _expected(what: str, found: Token, after: Token, rule: str) -> Mistake:
    if found.type == "$END":
        return Mistake(after.end, f"expected {what}, but the text ends")
    return Mistake(found.start, f"expected {what}, but found {show(found.text)}: {rule}")


def take_subscripts(bracket: Token, stream: Stream, text: str) -> None:
    """Make an opening bracket the token of all that follows up to its closing one."""
    written, last = [], bracket
    while last.type != "_CLOSE_WINDOW":
        negative = stream.peek().meaning is Arithmetic.SUB
        if negative:
            last = stream.take()
        item = stream.take()
        if item.type not in ("NAME", "NUMBER") and (negative or item.text != SPREAD):
            bracket.refuse(_expected("a subscript", item, last, _SUBSCRIPT))
            return
        written.append(Written(item, negative))
        if stream.peek().type == "INFINITY" and not stream.peek().text:
            stream.take()  # Spot's dialect took the ':' for that of an open window.
        last = stream.take()
        if last.type not in ("_COMMA", "_CLOSE_WINDOW"):
            bracket.refuse(_expected("',' or ']'", last, item, _SUBSCRIPT))
            return
    bracket.type, bracket.meaning = "SUBSCRIPTS", written
    bracket.text = text[bracket.start : last.end]


def quantifier_at(word: Token, stream: Stream, language: Language) -> Operator | None:
    """The quantifier that `word` is, unless a signal of that name could stand there."""
    op = _QUANTIFIERS.get(word.text.lower() if language.soft else word.text)
    if op is None or stream.peek().type != "NAME":
        return None
    index, following = stream.peek(), stream.peek(1)
    if following.text in (":", ",") or (
        following.type == "RELATION" and stream.peek(3).text == ":"
    ):
        return op
    is_signal = (
        index.opens_line
        or language.soft_word(index.text)
        or following.type in ("DEFINE", "OPEN_WINDOW")
    )
    return None if is_signal else op


def take_head(word: Token, op: Operator, stream: Stream, text: str) -> None:
    """Make the word of a quantifier the token of all that follows up to its colon."""
    names: list[str] = []
    condition, last = None, word
    while last.text != ":":
        index = stream.take()
        if index.type != "NAME":
            word.refuse(_expected("an index", index, last, _HEAD))
            return
        names.append(index.text)
        last = stream.take()
        if len(names) == 1 and last.meaning in _CONDITIONS:
            condition = last.meaning.value
        elif last.text != ":" and (condition or last.type != "_COMMA"):
            word.refuse(_expected("':'", last, index, _HEAD))
            return
    word.type, word.meaning = "QUANTIFIER", Head(op, Binder(tuple(names), condition))
    word.text = text[word.start : last.end]
