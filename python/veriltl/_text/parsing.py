"""Reading formulas from text."""

from __future__ import annotations

import functools

from lark import Lark, Token, UnexpectedToken

from .._formulas import MAX_NESTING, MAX_TEXT_LENGTH, Formula
from .builder import Builder, glued_operators_hint
from .dialects import SPELLINGS, Dialect
from .errors import Mistake, show
from .grammar import ENDS_OPERAND, Classifier, grammar, position

# A level of nesting leaves at most four entries on the parser's stack, as `p U [1,2] (` does.
_MAX_STACK = 4 * MAX_NESTING + 20

_LONG_TEXT = 10_000
"""Fewer results are kept for text longer than this, as they are large."""


def parse(text: str, dialect: Dialect = "default") -> Formula:
    """Read a formula such as ``G(y <= 0.8) & (y <= 0.4 W x >= 0.6)``.

    Recent results are kept, so passing the same text again costs next to nothing.

    Args:
        text: the formula, of at most 5,000,000 characters and 100,000 levels of nesting.
        dialect: "default"; "spot", where X is the weak next; or "paper", where N is the strong
            next, X the weak next, U the weak until and R the strong release.

    Raises:
        FormulaSyntaxError: a ValueError that shows the place and says what was expected.
        ValueError: for an unknown dialect, or text that is too long.
        TypeError: if `text` is not a string.
    """
    if not isinstance(text, str):
        raise TypeError(f"parse takes a string, not {type(text).__name__}")
    if not isinstance(dialect, str) or dialect not in SPELLINGS:
        raise ValueError(
            f"dialect must be one of {', '.join(map(repr, SPELLINGS))}, not {dialect!r}"
        )
    if len(text) > MAX_TEXT_LENGTH:
        raise ValueError(
            f"the text has {len(text):,} characters, over the limit of {MAX_TEXT_LENGTH:,}"
        )
    return (_read_long if len(text) > _LONG_TEXT else _read_short)(text, dialect)


def _read(text: str, dialect: str) -> Formula:
    try:
        return _run_parser(text, dialect)
    except Mistake as mistake:
        error = mistake.in_text(text)
    # Raised out here, so that it does not keep the parser's stack alive as its context.
    raise error


_read_short = functools.lru_cache(maxsize=256)(_read)
_read_long = functools.lru_cache(maxsize=4)(_read)


@functools.cache
def _parser(dialect: str) -> Lark:
    return Lark(
        grammar(dialect),
        parser="lalr",
        lexer="basic",
        postlex=Classifier(dialect),
        transformer=Builder(dialect),
    )


def _run_parser(text: str, dialect: str) -> Formula:
    parser = _parser(dialect).parse_interactive(text)
    stack = parser.parser_state.state_stack
    brackets: list[Token] = []
    previous = None
    try:
        for token in parser.lexer_thread.lex(parser.parser_state):  # type: ignore[no-untyped-call]
            parser.feed_token(token)
            previous = token
            if token.type in ("OPEN", "OPEN_WINDOW"):
                brackets.append(token)
            elif token.type in ("_CLOSE", "_CLOSE_WINDOW"):
                brackets.pop()
            if len(stack) > _MAX_STACK or (token.type == "OPEN" and len(brackets) > MAX_NESTING):
                raise Mistake(
                    position(token), f"this nests deeper than the limit of {MAX_NESTING:,} levels"
                )
        formula: Formula = parser.feed_token(Token("$END", ""))
    except UnexpectedToken as error:
        raise _unexpected(error, previous, brackets) from None
    return formula


_IN_WINDOW = {"NUMBER": "a whole number of steps", "_COMMA": "','", "_CLOSE_WINDOW": "']'"}
_ARITHMETIC = ("RELATION", "SIGN", "TIMES", "POWER")


def _expectation(allowed: set[str], previous: Token | None, brackets: list[Token]) -> str:
    """What could have come next, in words."""
    if brackets and brackets[-1].type == "OPEN_WINDOW":
        return " or ".join(words for terminal, words in _IN_WINDOW.items() if terminal in allowed)
    if previous is None:
        return "a formula"
    if previous.type in ENDS_OPERAND:
        return "an operator or " + ("')'" if brackets else "the end of the text")
    if previous.type in _ARITHMETIC:
        return f"a number, a signal or '(' after {show(previous)}"
    if previous.type in ("OPEN", "_COMMA"):
        return f"a formula, a number or a signal after {show(previous)}"
    return f"a formula after {show(previous)}"


def _unexpected(error: UnexpectedToken, previous: Token | None, brackets: list[Token]) -> Mistake:
    token = error.token
    reason = f"expected {_expectation(error.expected, previous, brackets)}, but "
    if token.type == "$END":
        reason += "the text ends"
        place = 0 if previous is None else position(previous) + len(previous)
    else:
        reason += f"found {show(token)}"
        place = position(token)
    return Mistake(place, reason + _advice(token, previous))


def _advice(token: Token, previous: Token | None) -> str:
    """The likely cause, where two neighbouring tokens show it."""
    if previous is not None and previous.type in ENDS_OPERAND:
        if previous.type != "NAME":
            return ""
        indexed = '. Put a name such as "x[0]" in quotes' if token.type == "OPEN_WINDOW" else ""
        return glued_operators_hint(previous) or indexed
    suspect = previous if token.type in _ARITHMETIC else token
    if suspect is not None and suspect.isalpha() and suspect.type != "NAME":
        return f'. If {suspect} is a signal, write it in quotes: "{suspect}"'
    return ""
