"""Advice for text that does not read. It is tried before it is given."""

from __future__ import annotations

import re
from collections.abc import Mapping

from .._formulas import Operator
from .._formulas.names import may_take_window
from .choice import read_text
from .dialects import LANGUAGES, Language
from .errors import Dropped, Mistake, Unsupported, show
from .scope import Binding

_LONGEST_TRIED = 50_000
"""Longer text gets no advice, since finding it reads the text several times."""

_MOST_QUOTED = 8

_BREACH = re.compile(r"\w\[\s*t\s*[-+\]]")
_ONE_END = re.compile(r"(\b\w+|[^\w\s])\s*\[([^][,:!\n]{1,20})\]")
_GLUED = re.compile(r"\b(\w+)([UWRMSFG]\[[^][]*\])(?=\s*(\w+?(?=[UWRMS]\[|\b)|))")
_NAME_START = re.compile(r"[^\s()<>=!&|,+*/~^;-]{0,100}$")
_NAME_REST = re.compile(r"(?:\[[\w,: -]*\]|[^\s()<>=!&|,+*/~^;\[\]\"'-])+")


def advise(text: str, language: Language, given: Mapping[str, Binding], mistake: Mistake) -> str:
    """Sentences to add to the reason: a spelling or dialects that read, and quotes."""
    if len(text) > _LONGEST_TRIED:
        return ""
    if language.name != "breach" and _BREACH.search(text):
        outcome = _attempt(text, LANGUAGES["breach"], given)
        if outcome is None or isinstance(outcome, Unsupported):
            return '. Signals such as x[t] are read with dialect="breach"'
    if advice := _spaces(text, language, given) or _two_ends(text, language, given):
        return advice
    others = [
        f'dialect="{name}"'
        for name, other in LANGUAGES.items()
        if other is not language and _attempt(text, other, given) is None
    ]
    advice = f". The text reads with {' or '.join(others)}" if others else ""
    return _quotes(text, language, given, mistake) + advice


def _attempt(text: str, language: Language, given: Mapping[str, Binding]) -> Mistake | None:
    """Why the text does not read, or not the whole of it."""
    try:
        doubts = read_text(text, language, given).doubts
    except Mistake as mistake:
        return mistake
    return next((each for each in doubts if isinstance(each, Dropped)), None)


def _spaces(text: str, language: Language, given: Mapping[str, Binding]) -> str:
    """Advice for ``p0U[0,3]p1``, where the operator passes for the end of a name."""
    glued = _GLUED.search(text)
    if glued is None or _attempt(_GLUED.sub(r"\1 \2", text), language, given):
        return ""
    return f". An operator needs a space before it: write {show(' '.join(glued.groups()).strip())}"


def _two_ends(text: str, language: Language, given: Mapping[str, Binding]) -> str:
    """Advice for ``G[3] p``, which tools read in different ways."""
    found = []

    def doubled(match: re.Match[str]) -> str:
        word, end = match.groups()
        lexeme = language.hard_word(word.rstrip("_")) or language.soft_word(word.rstrip("_"))
        op = lexeme.meaning if lexeme else None
        if ".." in end or not (isinstance(op, Operator) and op.takes_window):
            return match[0]
        found.append((word, end.strip()))
        return f"{word}[{end},{end}]"

    mended = _ONE_END.sub(doubled, text)
    if not found or _attempt(mended, language, given):
        return ""
    word, end = found[0]
    return (
        f". A window has two ends: write {word}[0,{end}] for all up to {end}, "
        f"or {word}[{end},{end}] for {end} alone"
    )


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
