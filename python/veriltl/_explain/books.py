"""The explanations of a dict of formulas."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping
from typing import Any

from .._call.books import Book, Spec, formulas_of, to_formula
from .cases import explanation_of
from .explanation import Explanation

_RULES_SHOWN = 10


class Explanations(dict[Any, Explanation]):
    """An `Explanation` for each rule. Printed, it describes those that fail."""

    def __str__(self) -> str:
        failing = [name for name, each in self.items() if not each.holds.all()]
        lines = [f"Rules that fail: {len(failing)} of {len(self)}."]
        for name in failing[:_RULES_SHOWN]:
            lines += [f"{name}:", textwrap.indent(str(self[name]), "  ")]
        if others := failing[_RULES_SHOWN:]:
            lines.append(f"and {len(others)} more: {', '.join(map(str, others))}")
        return "\n".join(lines)

    __repr__ = __str__


def explained(spec: Spec | Book, *rest: Any, **named: Any) -> Explanation | Explanations:
    """`explanation_of` a formula, or of each rule of a book in turn."""
    if not isinstance(spec, Mapping):
        return explanation_of(to_formula(spec), *rest, **named)
    rules = formulas_of(spec)
    return Explanations({name: explanation_of(x, *rest, **named) for name, x in rules.items()})
