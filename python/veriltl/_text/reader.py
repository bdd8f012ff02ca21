"""Running the parser over the tokens of one formula, and saying what it expected if it stops."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import Any

from lark import Lark, UnexpectedToken

from .._formulas import MAX_NESTING
from .._formulas.windows import UNITS
from .builder import Builder, Term, glued_operators_hint
from .dialects import Language
from .doubts import watch
from .errors import Mistake, show
from .grammar import grammar
from .scope import Scope
from .tokens import ARITHMETIC, ENDS_OPERAND, STARTS_OPERAND, Token

# A level of nesting leaves at most four entries on the parser's stack, as `p U [1,2] (` does.
_MAX_STACK = 4 * MAX_NESTING + 20


@functools.cache
def _parser(language: Language) -> Lark:
    return Lark(grammar(language), parser="lalr", lexer="basic", transformer=Builder(language))


def read_term(
    tokens: Iterable[Token], language: Language, scope: Scope, after: Token | None = None
) -> Term:
    """The formula or expression that `tokens` are. They follow the token `after`, if any."""
    parser: Any = _parser(language).parse_interactive("").parser_state
    brackets: list[Token] = []
    previous, token = after, None
    separated = False  # whether the latest window has had its comma
    scope.begin()
    try:
        for token in watch(tokens, language, scope.doubts):
            if token.type == "WRONG":
                raise token.meaning
            scope.bind(token)
            parser.feed_token(token)
            previous = token
            separated = token.type in ("_COMMA", "_TO") or (
                separated and token.type != "OPEN_WINDOW"
            )
            if token.type in ("OPEN", "OPEN_WINDOW"):
                brackets.append(token)
            elif token.type in ("_CLOSE", "_CLOSE_WINDOW"):
                brackets.pop()
            deep = token.type == "OPEN" and len(brackets) > MAX_NESTING
            if deep or len(parser.state_stack) > _MAX_STACK:
                raise Mistake(
                    token.start, f"this nests deeper than the limit of {MAX_NESTING:,} levels"
                )
        token = None
        term: Term = parser.feed_token(Token("$END", "", 0), is_end=True)
    except UnexpectedToken as error:
        expected = f"expected {_expectation(error.expected, previous, brackets, separated)}, but "
        if token is None:
            ending = "the formula ends" if language.name == "breach" else "the text ends"
            raise Mistake(previous.end if previous else 0, expected + ending) from None
        mistake = _unexpected(expected, token, previous)
        if brackets and brackets[-1].type == "OPEN_WINDOW":
            mistake.suspect = brackets[-1].start  # as in H[0] <= 1
            if token.type == "NAME" and previous is not None and previous.type == "NUMBER":
                mistake.reason += f". An end may have one of the units {', '.join(UNITS)}"
        elif not brackets and token.opens_line and token.type in STARTS_OPERAND:
            mistake.reason += (
                ". If a second formula starts here, join the two with 'and', or give each a name, "
                "as in 'safe := ...', and read them all with read(path, name=...)"
            )
        raise mistake from None
    return term


def _expectation(
    allowed: set[str], previous: Token | None, brackets: list[Token], separated: bool
) -> str:
    """What could have come next, in words."""
    if any(bracket.type == "OPEN_WINDOW" for bracket in brackets):
        if "NUMBER" in allowed:
            return "a number"
        return "')'" if brackets[-1].type == "OPEN" else "']'" if separated else "','"
    if previous is None:
        return "a formula"
    if previous.type in ENDS_OPERAND:
        return "an operator or " + ("')'" if brackets else "the end of the text")
    if previous.type in ARITHMETIC:
        return f"a number, a signal or '(' after {show(previous.text)}"
    if previous.type in ("OPEN", "_COMMA"):
        return f"a formula, a number or a signal after {show(previous.text)}"
    return f"a formula after {show(previous.text)}"


def _unexpected(expected: str, token: Token, previous: Token | None) -> Mistake:
    """The mistake, with its likely cause where two neighbouring tokens show it."""
    reason, suspect = f"{expected}found {show(token.text)}", None
    if previous is not None and previous.type == "NAME":
        reason += glued_operators_hint(previous.text)
        if previous.text.lower() == "last":
            reason += ". The final step is last(), and names= can give this word that meaning"
        if token.type == "OPEN_WINDOW":
            suspect = previous.start
    elif previous is None or previous.type not in ENDS_OPERAND:
        words = [each for each in (token, previous) if each is not None and each.text.isalpha()]
        suspect = words[0].start if words else None
    return Mistake(token.start, reason, suspect)
