"""Choosing among the formulas of a text: the last, one by its name, or every named one."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from types import EllipsisType
from typing import NamedTuple

from .._formulas import Arithmetic, Formula
from .._formulas.axes import require_closed
from .builder import Term, formula_of
from .dialects import Language
from .errors import Dropped, Mistake
from .scope import Binding, Scope
from .statements import read_statements


class NoSuchFormula(Exception):
    """The formula that was asked for is not in the text. The message lacks only its subject."""


class Reading(NamedTuple):
    """The formulas that were asked for, by name, and the warnings that go with them."""

    formulas: dict[str, Formula]
    doubts: list[Mistake]

    def only(self) -> Formula:
        """The formula, if one was asked for."""
        (formula,) = self.formulas.values()
        return formula


def read_text(
    text: str,
    language: Language,
    given: Mapping[str, Binding],
    name: str | EllipsisType | None = None,
    is_file: bool = False,
) -> Reading:
    """The last formula of `text`, the one called `name`, or for an ellipsis every named one.

    Raises:
        Mistake: if the text is wrong.
        NoSuchFormula: if it defines no such formula.
    """
    scope = read_statements(text, language, given, is_file)
    if isinstance(name, EllipsisType):
        return _every_named(scope, language)
    if name is None:
        name = next(reversed(scope.formulas))
    elif name not in scope.formulas:
        known = [each for each in scope.formulas if each]
        nearest = difflib.get_close_matches(name, known, n=8, cutoff=0)
        has = (
            f"it has {', '.join(nearest)}{', ...' * (len(known) > 8)}" if known else "it names none"
        )
        raise NoSuchFormula(f"has no formula named {name!r}: {has}")
    return Reading({name: _formula(name, scope, language)}, scope.doubts)


def _formula(name: str, scope: Scope, language: Language) -> Formula:
    term = Term(scope[name].node, scope.formulas[name])
    try:
        formula = formula_of(term, language)
        require_closed(formula)
    except ValueError as error:
        place = scope.unbound.get(min(term.node.free, default=""), term.start)
        raise Mistake(place, str(error)) from None
    return formula


def _every_named(scope: Scope, language: Language) -> Reading:
    names = [name for name in scope.formulas if name and _is_rule(name, scope, language)]
    if not names:
        raise NoSuchFormula("names no formula: write each as 'name := formula', or leave name= out")
    doubts = [*scope.doubts]
    if "" in scope.formulas:
        reason = "this formula has no name, so name=... leaves it out: write 'name := ' before it"
        doubts.append(Dropped(scope.formulas[""], reason))
    for name, start in scope.replaced:
        if name:
            reason = f"this formula is left out, since a later one is called {name!r} too"
            doubts.append(Dropped(start, reason))
    return Reading({name: _formula(name, scope, language) for name in names}, doubts)


def _is_rule(name: str, scope: Scope, language: Language) -> bool:
    """Whether a definition says something by itself, as a number or a part with an index cannot."""
    node = scope[name].node
    if isinstance(node, Formula):
        return not (node.free and name in scope.used)
    if name in scope.used or node.op in (Arithmetic.CONSTANT, Arithmetic.TENSOR):
        return False
    return language.bare is not None or node.op in (Arithmetic.SIGNAL, Arithmetic.ELEMENT)
