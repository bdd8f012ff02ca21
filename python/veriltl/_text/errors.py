"""Syntax errors, and how they show their place in the text."""

from __future__ import annotations

import unicodedata

_CONTEXT = 50
"""Characters of a long line that are shown on each side of the caret."""


class FormulaSyntaxError(ValueError):
    """Text that is not a formula. The message shows the place with a caret.

    Attributes:
        position: the index of the place in the text.
        line: its line, counted from 1.
        column: its column, counted from 1.
    """

    position: int = 0
    line: int = 1
    column: int = 1


class Mistake(Exception):
    """A syntax error, as raised by the parts of the parser that do not hold the text."""

    def __init__(self, position: int, reason: str) -> None:
        super().__init__(position, reason)
        self.position = position
        self.reason = reason

    def in_text(self, text: str) -> FormulaSyntaxError:
        """The error for the user: the reason, the line and a caret."""
        start = text.rfind("\n", 0, self.position) + 1
        before = text[start : self.position]
        after = text[self.position : self.position + _CONTEXT + 1].partition("\n")[0]
        line, column = text.count("\n", 0, start) + 1, len(before) + 1
        if len(before) > _CONTEXT:
            before = "..." + before[-_CONTEXT:]
        if len(after) > _CONTEXT:
            after = after[:_CONTEXT] + "..."
        excerpt = _printable(before + after).rstrip()
        indent = " " * sum(map(_columns, _printable(before)))
        error = FormulaSyntaxError(
            f"line {line}, column {column}: {self.reason}\n    {excerpt}\n    {indent}^"
        )
        error.position, error.line, error.column = self.position, line, column
        return error


def show(spelling: str) -> str:
    """A piece of the text, quoted and cut short for a message."""
    return repr(spelling[:30] + "..." * (len(spelling) > 30))


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _columns(character: str) -> int:
    """How many columns of a terminal a character takes."""
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1
