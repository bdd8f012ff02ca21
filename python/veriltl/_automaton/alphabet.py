"""The signals whose values make up a symbol, and how they bear on the library's variables."""

from __future__ import annotations

import difflib
import functools
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._formulas import abbreviate
from .._probability.atoms import name_of
from .._probability.distributions import Label, listed_labels
from .._probability.finite import Finite, Kind, Random
from .tables import Integers


@dataclass(frozen=True, eq=False)
class Signal:
    """A categorical, a proposition, or a comparison of given signals.

    Attributes:
        labels: those of a categorical, or None.
        variable: the library's, or -1 if the formula does not read this signal.
        classes: that variable's value for each of the signal's.
    """

    name: str
    labels: Sequence[Label] | None
    variable: int
    classes: Integers

    def position(self, label: Any) -> int:
        """Where a label stands among the signal's."""
        if label not in self._positions:
            nearest = difflib.get_close_matches(str(label), list(map(str, self._positions)), n=1)
            advice = f". The nearest is {nearest[0]!r}" if nearest else ""
            raise ValueError(f"{self.name!r} has no label {str(label)!r}{advice}")
        return self._positions[label]

    @functools.cached_property
    def _positions(self) -> dict[Label, int]:
        return {label: k for k, label in enumerate(self.labels or ())}


def kinds_of(labels: Any, given: Any) -> dict[str, Kind]:
    """What the arguments of `automaton` say that each signal is."""
    if not isinstance(labels, Mapping):
        raise TypeError(
            'labels must map a signal to its labels or their count, as in {"act": ["stop", "go"]}, '
            f"not be a {type(labels).__name__}"
        )
    kinds = dict.fromkeys([given] if isinstance(given, str) else given, Kind(given=True))
    for name, listed in labels.items():
        values = int(listed) if isinstance(listed, numbers.Integral) else listed_labels(listed)
        if (values if isinstance(values, int) else len(values)) < 1:
            raise ValueError(f"{name!r} must have at least one value")
        kinds.pop(name, None)
        kinds[name] = Kind(values)
    return kinds


def signals_of(finite: Finite, kinds: Mapping[str, Kind]) -> list[Signal]:
    """The categoricals in the order of their kinds, and then the others by name."""
    labels: dict[str, Sequence[Label]] = {
        name: range(kind.values) if isinstance(kind.values, int) else kind.values
        for name, kind in kinds.items()
        if kind.values is not None
    }
    found: list[tuple[str, Signal]] = []
    for number, variable in enumerate(finite.variables):
        if isinstance(variable, Random):
            name, classes = name_of(variable.leaf), variable.classes.astype(np.int64)
            found.append((name, Signal(str(variable.leaf), labels.get(name), number, classes)))
        elif variable.fact is not None:
            if variable.fact.choices:
                raise ValueError(
                    f"{abbreviate(variable.fact.formula)} compares a categorical with a given "
                    "signal or a tensor. In an automaton, list the values of both in labels"
                )
            found.append(("", Signal(str(variable.fact.formula), None, number, np.arange(2))))
    for name in labels.keys() - dict(found).keys():
        found.append((name, Signal(name, labels[name], -1, np.zeros(len(labels[name]), np.int64))))
    ranks = {name: rank for rank, name in enumerate(labels)}
    found.sort(key=lambda each: (ranks.get(each[0], len(ranks)), each[1].name))
    return [signal for _, signal in found]
