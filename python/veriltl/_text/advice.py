"""Advice for text that does not read. It is tried before it is given."""

from __future__ import annotations

import re
from collections.abc import Mapping

from .._formulas.names import may_take_window
from .dialects import LANGUAGES, Language
from .errors import Mistake, Unsupported
from .scope import Binding
from .statements import read_text

_LONGEST_TRIED = 50_000
"""Longer text gets no advice, since finding it reads the text several times."""

_MOST_QUOTED = 8

_BREACH = re.compile(r"\w\[\s*t\s*[-+\]]")
_NAME_START = re.compile(r"[^\s()<>=!&|,+*/~^;-]{0,100}$")
_NAME_REST = re.compile(r"(?:\[[\w,: -]*\]|[^\s()<>=!&|,+*/~^;\[\]\"'-])+")


def advise(text: str, language: Language, given: Mapping[str, Binding], mistake: Mistake) -> str:
    """Sentences to add to the reason: the dialects that read `text`, and quotes."""
    if len(text) > _LONGEST_TRIED:
        return ""
    if language.name != "breach" and _BREACH.search(text):
        outcome = _attempt(text, LANGUAGES["breach"], given)
        if outcome is None or isinstance(outcome, Unsupported):
            return '. Signals such as x[t] are read with dialect="breach"'
    others = [
        f'dialect="{name}"'
        for name, other in LANGUAGES.items()
        if other is not language and _attempt(text, other, given) is None
    ]
    advice = f". The text reads with {' or '.join(others)}" if others else ""
    return _quotes(text, language, given, mistake) + advice


def _attempt(text: str, language: Language, given: Mapping[str, Binding]) -> Mistake | None:
    try:
        read_text(text, language, given)
    except Mistake as mistake:
        return mistake
    return None


def _quotes(text: str, language: Language, given: Mapping[str, Binding], mistake: Mistake) -> str:
    """Advise quotes if quoting each suspect in turn makes the text read."""
    names: list[str] = []
    remaining: Mistake | None = mistake
    while remaining is not None and len(names) < _MOST_QUOTED:
        if remaining.suspect is None:
            return ""
        before = _NAME_START.search(text, max(0, remaining.suspect - 100), remaining.suspect)
        start = before.start() if before else remaining.suspect
        name = _NAME_REST.match(text, start)
        if name is None or not any(map(str.isidentifier, name[0])):
            return ""
        names.append(name[0])
        text = f'{text[:start]}"{name[0]}"{text[name.end() :]}'
        remaining = _attempt(text, language, given)
    if not names[0].isprintable():
        return ""
    advice = f'. If {names[0]} is a signal, write it in quotes: "{names[0]}"'
    array, bracket, subscripts = names[0].partition("[")
    if bracket and language.arrays and may_take_window(array):
        advice += f'. For an element of the signal {array}, write "{array}"[{subscripts}'
    return advice
