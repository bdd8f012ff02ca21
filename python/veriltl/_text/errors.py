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
        path: the file that it is in, if the text came from one.
    """

    position: int = 0
    line: int = 1
    column: int = 1
    path: str | None = None


class Mistake(Exception):
    """A syntax error, as raised by the parts of the parser that do not hold the text.

    `suspect` is the place of something that may be a signal's name in need of quotes.
    """

    def __init__(self, position: int, reason: str, suspect: int | None = None) -> None:
        super().__init__(position, reason)
        self.position = position
        self.reason = reason
        self.suspect = suspect

    def in_text(self, text: str, path: str | None = None, advice: str = "") -> FormulaSyntaxError:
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
        place = f"line {line}, column {column}"
        if path is not None:
            place = f"{path}, {place}"
        error = FormulaSyntaxError(f"{place}: {self.reason}{advice}\n    {excerpt}\n    {indent}^")
        error.position, error.line, error.column = self.position, line, column
        error.path = path
        return error


class Unsupported(Mistake):
    """Well-formed text that has no meaning here. It spoils only the definitions that use it."""


class Dropped(Mistake):
    """A doubt about a formula that is in the text, but not in what is returned."""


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
