"""Cutting text into tokens, without regard to what stands beside them."""

from __future__ import annotations

import collections
import dataclasses
import functools
import re
from collections.abc import Iterable, Iterator
from typing import Any

from .dialects import MINUS_SIGN, Language, is_symbol
from .errors import Mistake, show

_OPERANDS = frozenset({"NAME", "QUOTED", "LABEL", "NUMBER", "TRUTH"})
ENDS_OPERAND = _OPERANDS | {"SIGNAL", "BOUND", "BAR", "_CLOSE", "SUBSCRIPTS"}
STARTS_OPERAND = _OPERANDS | {"CALL", "OPEN", "NOT", "PREFIX", "QUANTIFIER", "SHIFT"}
ARITHMETIC = frozenset({"RELATION", "SIGN", "TIMES", "POWER"})

BARS = "\N{COMBINING OVERLINE}\N{COMBINING MACRON}"
"""What Spot puts over a proposition to negate it."""


@dataclasses.dataclass(slots=True)
class Token:
    """A piece of the text.

    Attributes:
        type: its terminal in the grammar. What is wrong wherever it stands is "WRONG".
        meaning: its operator, function or binding, the name in quotes, or the `Mistake`.
        opens_line: whether it is the first on its line.
    """

    type: str
    text: str
    start: int
    meaning: Any = None
    opens_line: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def refuse(self, mistake: Mistake) -> None:
        """Make this token an error, which is raised if and when the parser comes to it."""
        self.type, self.meaning = "WRONG", mistake


class Stream:
    """Tokens that are made as they are needed, with a view of those ahead."""

    def __init__(self, tokens: Iterable[Token]) -> None:
        self._rest = iter(tokens)
        self._ahead: collections.deque[Token] = collections.deque()

    def peek(self, distance: int = 0) -> Token:
        """A token that is still to come, which is of the type "$END" past the last."""
        while len(self._ahead) <= distance:
            self._ahead.append(next(self._rest, None) or Token("$END", "", 0, opens_line=True))
        return self._ahead[distance]

    def take(self) -> Token:
        """Remove the next token and return it."""
        self.peek()
        return self._ahead.popleft()

    def __bool__(self) -> bool:
        return self.peek().type != "$END"


@functools.cache
def _pattern(language: Language) -> re.Pattern[str]:
    symbols = sorted(filter(is_symbol, language.spellings), key=len, reverse=True)
    wide_symbols = "".join(symbol for symbol in symbols if not symbol.isascii())
    digits = "[0-9]+(?:_[0-9]+)*"
    # Any other character outside ASCII joins a word, which is then checked as a whole.
    letter = rf"[^\x00-\x2f:-@\[-\^`{{-\x7f\s\ufeff“”„‘’{wide_symbols}]"
    line_comment = "(?:#|//)" if language.name == "rtamt" else "#"
    kinds = {
        "SPACE": rf"[\s\ufeff]+|{line_comment}[^\n\r]*|/\*[\s\S]*?\*/",
        "UNCLOSED": r"/\*",
        "NUMBER": rf"(?:{digits}(?:\.(?!\.)(?:{digits})?)?|\.{digits})"
        rf"(?:[eE][-+{MINUS_SIGN}]?[0-9]+)?",
        "QUOTED": r""""[^"\\]*(?:\\[\s\S][^"\\]*)*"|'[^'\\]*(?:\\[\s\S][^'\\]*)*'"""
        "|[“„][^“”]*[”“]|‘[^‘’]*’",
        "SYMBOL": "|".join(map(re.escape, symbols)),
        "NAME": rf"{letter}+(?:\.{letter}+)*",
        "STRAY": ".",
    }
    return re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in kinds.items()))


def cut(text: str, language: Language) -> Iterator[Token]:
    """The tokens of `text`. Every word that is not reserved is a name so far."""
    opens_line = True
    for match in _pattern(language).finditer(text):
        kind, spelling = str(match.lastgroup), match[0]
        if kind == "SPACE":
            opens_line = opens_line or "\n" in spelling or "\r" in spelling
            continue
        token = Token(kind, spelling, match.start(), None, opens_line)
        opens_line = False
        if kind in ("NAME", "SYMBOL"):
            look_up(token, language)
        elif kind == "QUOTED":
            token.meaning = re.sub(r"""\\(["'\\])""", r"\1", spelling[1:-1])
        elif kind == "UNCLOSED":
            token.refuse(Mistake(token.start, "this comment never ends: expected '*/'"))
            yield token
            return
        elif kind == "STRAY" and spelling in "\"'“„‘":
            token.refuse(Mistake(token.start, "this name never ends: expected a closing quote"))
            yield token
            return
        elif kind == "STRAY":
            token.refuse(_stray(token, 0))
        yield token


def look_up(token: Token, language: Language) -> Token:
    """Give a word or symbol its terminal and its meaning."""
    if (lexeme := language.hard_word(token.text)) is not None:
        token.type, token.meaning = lexeme
        return token
    word = token.text.replace(".", "_")
    token.type, token.meaning = "NAME", token.text
    if not word.isidentifier() and word.strip(BARS):
        offset = next(i for i, c in enumerate(word) if not (f"x{c}" if i else c).isidentifier())
        token.refuse(_stray(token, offset))
    elif not word.isidentifier():
        token.type = "BAR"
    return token


def _stray(token: Token, offset: int) -> Mistake:
    reason = f"expected a name, a number or an operator, but found {show(token.text[offset])}"
    return Mistake(token.start + offset, reason, suspect=token.start + offset)
