"""Reading formulas from text."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from types import EllipsisType
from typing import Any

from .._formulas import MAX_TEXT_LENGTH, Formula
from .._formulas.cache import Cache
from .._formulas.nodes import limited
from .._formulas.windows import End
from .advice import advise
from .choice import NoSuchFormula, Reading, read_text
from .dialects import LANGUAGES, Dialect, Language
from .errors import Dropped, Mistake
from .scope import Binding, given_names

_readings: Cache[tuple[str, Language], Reading] = Cache(2_000_000)
"""Each weighs as many characters as its text has, and a few more."""


def parse(
    text: str,
    dialect: Dialect = "default",
    names: Mapping[str, Any] | None = None,
    *,
    longest: End = None,
    weight: float | None = None,
) -> Formula:
    """Read a formula such as ``G(y <= 0.8) & (y <= 0.4 W x >= 0.6)``.

    Recent results are kept, so passing the same text again without `names` costs next to nothing.

    Args:
        text: the formula, of at most 5,000,000 characters and 100,000 levels of nesting. If the
            text defines several, the last is returned.
        dialect: "default"; "rtamt", "breach" or "spot" for the text of those tools; or "paper",
            where N is the strong next, X the weak next, U the weak until and R the strong release.
        names: what names in the text stand for: numbers, tensors, labels, expressions or formulas.
            These win over the text's own constants and definitions. Any other name is a signal.
        longest, weight: as in `always`, for each window with an end that `names` makes a tensor.

    Raises:
        FormulaSyntaxError: a ValueError that shows the place and says what was expected.
        ValueError: for an unknown dialect, or text that is too long.
        TypeError: if `text` is not a string, or a name is bound to something else.
    """
    if not isinstance(text, str):
        raise TypeError(f"parse takes a string, not {type(text).__name__}")
    language = language_of(dialect)
    if names is None:
        key = text, language
        reading = _readings.get(key) or _readings.keep(key, interpret(*key), 64 + len(text))
    else:
        reading = interpret(text, language, given_names(names))
    if reading.doubts:
        warn_of_doubt(reading, text)
    return limited(reading.only(), longest, weight)


def language_of(dialect: object) -> Language:
    """Check the caller's ``dialect=``."""
    if not isinstance(dialect, str) or dialect not in LANGUAGES:
        raise ValueError(
            f"dialect must be one of {', '.join(map(repr, LANGUAGES))}, not {dialect!r}"
        )
    return LANGUAGES[dialect]


def interpret(
    text: str,
    language: Language,
    given: Mapping[str, Binding] | None = None,
    name: str | EllipsisType | None = None,
    path: str | None = None,
) -> Reading:
    """Read `text`, which is from the file `path` if there is one, and raise the user's errors."""
    if len(text) > MAX_TEXT_LENGTH:
        raise ValueError(
            f"{path or 'the text'} has {len(text):,} characters, "
            f"over the limit of {MAX_TEXT_LENGTH:,}"
        )
    error: ValueError
    try:
        return read_text(text, language, given or {}, name, is_file=path is not None)
    except Mistake as mistake:
        error = mistake.in_text(text, path, advise(text, language, given or {}, mistake))
    except NoSuchFormula as missing:
        error = ValueError(f"{path} {missing}")
    # Raised out here, so that it does not keep the parser's stack alive as its context.
    raise error


def warn_of_doubt(reading: Reading, text: str, path: str | None = None) -> None:
    """Warn the caller's caller of the first formula that is dropped, or else of the first doubt."""
    doubt = max(reading.doubts, key=lambda each: isinstance(each, Dropped))
    warnings.warn(str(doubt.in_text(text, path)), stacklevel=3)
