"""Signals that hold strings or are categorical. A call gets a number for each label."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

from .._formulas import Arithmetic, Formula, abbreviate, label, number_labels, signal
from .._formulas.names import quoted
from .._formulas.nodes import signal_under
from .._formulas.operators import EQUALITIES
from . import checks, tables
from .plan import Plan, outline_of, plan_for

_SHOWN = 6


@dataclass(frozen=True)
class Labels:
    """An array of labels, as places among `names`. A missing one has the place -1."""

    places: npt.NDArray[Any]
    names: Sequence[str]

    @property
    def shape(self) -> tuple[int, ...]:
        return self.places.shape

    def __getitem__(self, index: Any) -> Labels:
        return Labels(self.places[index], self.names)

    def numbers(self, numbering: Mapping[str, int]) -> npt.NDArray[Any]:
        """The number of each label, and -1 where it is missing."""
        return np.array([*map(numbering.__getitem__, self.names), -1], np.int32).take(self.places)

    def strings(self) -> npt.NDArray[np.object_]:
        """The labels themselves, and None where one is missing."""
        return np.array([*self.names, None], object).take(self.places)


@dataclass(frozen=True)
class Codes:
    """The numbers of labels, as a signal. It is no array, so it has no say in a result's dtype."""

    numbers: npt.NDArray[Any]
    labels: Sequence[str]

    @property
    def shape(self) -> tuple[int, ...]:
        return self.numbers.shape

    def __getitem__(self, index: Any) -> Codes:
        return Codes(self.numbers[index], self.labels)

    def __array__(self, dtype: Any = None, copy: Any = None) -> npt.NDArray[Any]:
        missing = self.numbers < 0
        return np.asarray(
            np.where(missing, np.nan, self.numbers) if missing.any() else self.numbers
        )


def read(value: Any) -> Labels | None:
    """The labels that a signal holds, or None if it holds no string."""
    if isinstance(value, Labels):
        return value
    if not _may_hold_text(value):
        return None
    try:
        places, values = tables.factorize(value)
    except TypeError:  # It holds lists, or the like.
        return None
    if not any(isinstance(each, (str, bytes)) for each in values):
        return None
    return Labels(places, [_text(each) for each in values])


def _text(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    return str.__str__(value) if isinstance(value, str) else str(value)


def _may_hold_text(value: Any) -> bool:
    if hasattr(value, "detach") or isinstance(value, Codes):
        return False
    if isinstance(value, (list, tuple)):
        for each in value:
            if each is not None and not isinstance(each, float):
                return _may_hold_text(each) or type(each).__name__ == "NAType"
        return False
    if hasattr(getattr(value, "dtype", None), "kind"):
        return value.dtype.kind in "OSTU"
    if isinstance(value, (str, bytes, Labels)):
        return True
    series = tables.series_of(value)
    return series is not None and str(series.dtype).startswith(("String", "Categorical", "Enum"))


def numbered(
    formula: Formula, names: Sequence[str], signals: Any
) -> tuple[Formula, dict[str, Codes]]:
    """The formula with numbers for labels, and the signals among `names` that held labels.

    They share one numbering. Their comparisons must be made facts, since it has no distances.
    """
    present = [name for name in names if name in signals]
    found = {name: held for name in present if (held := read(signals[name])) is not None}
    if not found:
        return formula, {}
    numbering = numbering_of([each.names for each in found.values()])
    try:
        _, compared = number_labels(formula, dict.fromkeys(found, numbering), present)
    except ValueError as error:
        blamed = [name for name in found if f"signal {name!r} holds" in str(error)]
        raise ValueError(f"{error}{''.join(_sample(found[name]) for name in blamed)}") from None
    for a, b in equated(formula) if len(found) > 1 else ():
        if a in found and b in found and a != b and b in found[a].names:
            checks.warn(
                f"{a!r} is compared with the signal {b!r}, but it has a label {b!r} too. For the "
                f"label write {abbreviate(label(b))}; for the signal, give that another name"
            )
    for name, texts in compared.items():
        for text in texts:
            _check(name, text, found[name].names)
            numbering.setdefault(text, len(numbering))
    formula, _ = number_labels(formula, dict.fromkeys(found, numbering), present)
    texts = tuple(numbering)
    return formula, {name: Codes(each.numbers(numbering), texts) for name, each in found.items()}


def equated(formula: Formula) -> Iterator[tuple[str, str]]:
    """Both ways round, the signals that each == or != compares, with "" for a label."""
    for node in formula.nodes():
        sides = node.operands if node.relation in EQUALITIES else ()
        if sides and all(signal_under(x) or x.op is Arithmetic.LABEL for x in sides):
            a, b = map(signal_under, sides)
            yield from ((a, b), (b, a))


def numbering_of(lists: Sequence[Sequence[str]]) -> dict[str, int]:
    """A number for each label in these lists. It does not depend on their order."""
    return {text: number for number, text in enumerate(sorted(set().union(*lists)))}


def coded(plan: Plan, signals: Any) -> tuple[Plan, Any]:
    """The plan and the signals of a call, with numbers for labels, whose comparisons are facts."""
    if not any(_may_hold_text(signals[name]) for name in plan.names if name in signals):
        return plan, signals
    outline = outline_of(plan.code)
    formula, codes = numbered(outline.formula, plan.names, signals)
    if not codes:
        return plan, signals
    return plan_for(formula, (*sorted(outline.given), *codes)), replaced(signals, codes)


def replaced(signals: Any, codes: Mapping[str, Codes]) -> Any:
    """The signals, with `codes` in the place of some."""
    return {**signals, **codes} if isinstance(signals, dict) else _Overlay(signals, codes)


class _Overlay:
    """A table with some columns replaced. It keeps its index, which a call may warn about."""

    def __init__(self, table: Any, columns: Mapping[str, Any]) -> None:
        self._table, self._columns = table, columns

    def __getattr__(self, name: str) -> Any:
        return getattr(self._table, name)

    def __contains__(self, name: str) -> bool:
        return name in self._table

    def __getitem__(self, name: str) -> Any:
        return self._columns[name] if name in self._columns else self._table[name]


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _check(name: str, text: str, names: Sequence[str]) -> None:
    wanted = _folded(text)
    if text not in names:
        by_folded = {_folded(each): each for each in names}
        nearest = difflib.get_close_matches(wanted, by_folded, n=1, cutoff=0)
        hint = "".join(
            f" The nearest is {by_folded[each]!r}, as in {abbreviate(signal(name))} == "
            f"{quoted(by_folded[each])}."
            for each in nearest
        )
        checks.warn(
            f"the label {text!r} never occurs in the signal {name!r}.{hint} If it is meant, make "
            f"the signal categorical, with {text!r} among its categories"
        )
    elif twins := [each for each in names if each != text and _folded(each) == wanted]:
        checks.warn(
            f"the signal {name!r} holds {twins[0]!r} as well as {text!r}, and these are different "
            f"labels. If they are one, write table[{name!r}].replace({twins[0]!r}, {text!r})"
        )


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def _sample(labels: Labels) -> str:
    """Some labels, first those that may have kept a column from being read as numbers."""
    shown = sorted(labels.names, key=_is_number)[:_SHOWN]
    return f". Its labels include {', '.join(map(repr, shown))}"
