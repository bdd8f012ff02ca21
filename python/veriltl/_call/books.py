"""Rule books: dicts of formulas, which one call scores together.

A book travels as the conjunction of its rules, with their count. The conjunction itself is never
computed: the library is given each rule as a root, and its results have an axis for them.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Concatenate, ParamSpec, Protocol, TypeAlias, TypeVar, cast, overload

from .._formulas import Expression, Formula, all_of, as_formula
from .._text import parse

Spec: TypeAlias = Formula | Expression | str
Book: TypeAlias = Mapping[Any, Spec]

_Name = TypeVar("_Name")
_Result = TypeVar("_Result")
_Rest = ParamSpec("_Rest")


def to_formula(spec: Spec) -> Formula:
    """Parse text, and read a bare signal as a proposition."""
    return parse(spec) if isinstance(spec, str) else as_formula(spec)


def formulas_of(book: Book) -> dict[Any, Formula]:
    """Each rule as a formula. An error names the rule."""
    if not book:
        raise ValueError("a dict of formulas needs at least one")
    rules = {}
    for name, spec in book.items():
        try:
            rules[name] = to_formula(spec)
        except (TypeError, ValueError) as error:
            error.args = (f"in the rule {name!r}: {error.args[0]}", *error.args[1:])
            raise
    return rules


def conjoined(book: Book) -> Formula:
    """The formula that `rules_of` takes apart again."""
    return all_of(formulas_of(book).values())


def rules_of(conjunction: Formula, count: int) -> list[Formula]:
    """The rules of a book, from its conjunction or any rewriting of that which keeps its shape."""
    rules: list[Formula] = []
    while len(rules) < count - 1:
        conjunction, last = conjunction.children
        rules.append(last)
    return [conjunction, *reversed(rules)]


def marked(layout: str, count: int) -> str:
    """The layout of a call on a book of so many rules."""
    return f"{count}#{layout}"


def count_in(layout: str) -> int:
    """How many rules a layout is marked with, or 0 for a single formula."""
    return int(layout.split("#")[0]) if "#" in layout else 0


def result_axes(layout: str, every_step: bool, steps: Any) -> tuple[Any, ...]:
    """The shape of one trace's results. Unless it is (), a gradient needs a weight for each."""
    count = count_in(layout)
    return (*([count] if count else []), *([steps] if every_step else []))


class _TakesBooks(Protocol[_Rest, _Result]):
    @overload
    def __call__(self, spec: Spec, *args: _Rest.args, **kwargs: _Rest.kwargs) -> _Result: ...
    @overload
    def __call__(
        self, spec: Mapping[_Name, Spec], *args: _Rest.args, **kwargs: _Rest.kwargs
    ) -> dict[_Name, _Result]: ...


def takes_books(
    function: Callable[Concatenate[Any, _Rest], _Result | Mapping[Any, _Result]],
) -> _TakesBooks[_Rest, _Result]:
    """Tell type checkers that the function returns a dict just if it is given one."""
    return cast(Any, function)  # type: ignore[no-any-return]
