"""Reading formulas from files, however they were saved."""

from __future__ import annotations

import codecs
import os
import re
import warnings
from collections.abc import Mapping
from types import EllipsisType
from typing import Any, overload

from .._formulas import MAX_TEXT_LENGTH, Formula, all_of
from .._formulas.nodes import limited
from .._formulas.windows import End
from .dialects import Dialect
from .errors import Mistake
from .parsing import interpret, language_of, warn_of_doubt
from .scope import given_names

_MOST_BYTES = 4 * (MAX_TEXT_LENGTH + 1)

# UTF-32's marks come first, since one of them starts with one of UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@overload
def read(
    path: str | os.PathLike[str],
    dialect: Dialect = "default",
    name: str | None = None,
    *,
    names: Mapping[str, Any] | None = None,
    encoding: str | None = None,
    longest: End = None,
    weight: float | None = None,
) -> Formula: ...
@overload
def read(
    path: str | os.PathLike[str],
    dialect: Dialect = "default",
    *,
    name: EllipsisType,
    names: Mapping[str, Any] | None = None,
    encoding: str | None = None,
    longest: End = None,
    weight: float | None = None,
) -> dict[str, Formula]: ...
def read(
    path: str | os.PathLike[str],
    dialect: Dialect = "default",
    name: str | EllipsisType | None = None,
    *,
    names: Mapping[str, Any] | None = None,
    encoding: str | None = None,
    longest: End = None,
    weight: float | None = None,
) -> Formula | dict[str, Formula]:
    """Read the last formula of a file, or the one called `name`. Nothing in the file is run.

    Args:
        path: the file.
        dialect: as for `parse`.
        name: the name that the file gives to the formula. With Python's ellipsis, ``name=...``, the
            result is a dict of every named formula, in the file's order.
        names: as for `parse`. They win over the file's own constants and parameters.
        encoding: needed only for a signal's name in a code page other than Windows-1252.
        longest, weight: as for `parse`.

    Raises:
        FormulaSyntaxError: a ValueError with the file, the line and the column.
        ValueError: if the file has no formula called `name`, or is too long.
        OSError: if it cannot be read.
    """
    language, given = language_of(dialect), given_names({} if names is None else names)
    if not isinstance(name, str | EllipsisType | None):
        raise TypeError(
            f"name must be a string or ..., not {type(name).__name__}; did you mean names=?"
        )
    path = os.fsdecode(path)
    with open(path, "rb") as file:
        data = file.read(_MOST_BYTES + 1)
    if len(data) > _MOST_BYTES:
        raise ValueError(f"{path} is over the limit of {MAX_TEXT_LENGTH:,} characters")
    text, guessed = _decode(data, encoding, path)
    reading = interpret(text, language, given, name, path)
    signals = all_of(reading.formulas.values()).signals() if guessed else ()
    if doubtful := [each for each in signals if not each.isascii()]:
        warnings.warn(
            f"{path} is not Unicode, so it was read as Windows-1252, which gives the signal "
            f"{doubtful[0]!r}. Pass encoding= to confirm that, or to name another code page",
            stacklevel=2,
        )
    if reading.doubts:
        warn_of_doubt(reading, text, path)
    if name is ...:
        return {key: limited(each, longest, weight) for key, each in reading.formulas.items()}
    return limited(reading.only(), longest, weight)


def _decode(data: bytes, encoding: str | None, path: str) -> tuple[str, bool]:
    """The text, and whether its encoding is a guess."""
    encoding = encoding or _evident_encoding(data)
    try:
        return _tidy(data.decode(encoding or "utf-8")), False
    except UnicodeDecodeError as error:
        if encoding is not None:
            text = _tidy(data[: error.start].decode(encoding, "replace"))
            reason = f"the file is not {encoding} from here on: pass the right encoding="
            raise Mistake(len(text), reason).in_text(text, path) from None
    # Every code page agrees on ASCII, and the rest is mostly in comments.
    return _tidy(data.decode("cp1252", "replace")), True


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    # Without a mark, UTF-16 shows by the zero in each character of ASCII.
    even, odd = data[::2].count(0), data[1::2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > len(data) // 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _tidy(text: str) -> str:
    """Drop a byte-order mark and DOS's end-of-file mark, and make all line ends alike."""
    return re.sub("\r\r?\n|\r", "\n", text.removeprefix("\ufeff").removesuffix("\x1a"))
