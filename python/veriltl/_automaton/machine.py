"""`automaton` and its result. All that is done here is to index the exported tables."""

from __future__ import annotations

import functools
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from .._call import clock, native
from .._call.plan import Spec, to_formula
from .._formulas import Formula, abbreviate, signal
from .._probability.distributions import Label
from .._probability.finite import Kind, translate
from . import drawing, tables
from .alphabet import Signal, kinds_of, signals_of
from .guards import Arrow, arrows
from .indexing import Home
from .tables import Integers

MOST_CELLS = 2**26
"""Of a table with a row for each state and a column for each symbol."""

_MOST_DRAWN = 64


def automaton(
    spec: Spec,
    *,
    labels: Mapping[str, int | Iterable[Label]] | None = None,
    given: str | Iterable[str] = (),
    shapes: Mapping[str, Sequence[int]] | None = None,
    dt: clock.Period = None,
    time_unit: str | None = None,
) -> Automaton:
    """The smallest deterministic automaton that accepts the traces on which a formula holds.

    Args:
        labels: for each categorical signal its labels, or their count K for the values 0 to K - 1.
            Any other signal is a proposition.
        given: signals that are real numbers. Each comparison of them becomes a proposition of its
            own, called by its text, so `allowed` does not know that ``x > 2`` implies ``x > 1``.
        shapes: the sizes of the subscripts of each signal that has some.
        dt: the time from one step to the next, if windows count time.
        time_unit: that of `dt`, if it is not seconds.

    Raises:
        ValueError: for a label that a signal does not have, or a comparison of a proposition. Also
            past 10,000 states or a cap on work, and then it names the part to blame.
    """
    timing = clock.Clock(False, clock.period(dt), clock.unit_of(time_unit, dt, False, 0))
    kinds = kinds_of({} if labels is None else labels, given)
    return Automaton(to_formula(spec), kinds, timing, dict(shapes or {}))


class Automaton:
    """What `automaton` returns. It reads one symbol at each step of a trace.

    A symbol gives each of `signals` a value, and is numbered as `numpy.ravel_multi_index` would. So
    with one categorical it is the position of a label. States, symbols and counts may be numbers,
    or arrays of NumPy, torch or JAX that broadcast together, and results are of the same kind.

    Attributes:
        signals: the values of each: first those in `labels`, and then the others by name.
        start: the state before the first symbol. No trace is empty, so ignore whether it accepts.
        accepting: (states,), whether the formula holds on a trace that ends in each state.
    """

    start = 0

    def __init__(
        self,
        formula: Formula,
        kinds: dict[str, Kind],
        timing: clock.Clock,
        shapes: dict[str, Sequence[int]],
    ) -> None:
        self.formula, self._arguments = formula, (formula, kinds, timing, shapes)
        if formula.has_subscripts and not shapes:
            raise ValueError(
                f"{abbreviate(formula)} has subscripts. Pass their sizes, as in shapes={{'p': [3]}}"
            )
        sizes = {signal(name): tuple(shape) for name, shape in shapes.items()}
        self._finite = translate(formula, kinds, timing, sizes, symbolic=True)
        self._signals = signals_of(self._finite, kinds)
        self._diagram = tables.diagram(self._finite)
        self._copies: dict[Any, Any] = {}
        self.signals = {each.name: each.labels or (False, True) for each in self._signals}
        self.accepting: npt.NDArray[np.bool_] = self._diagram.accepting.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        return Automaton, self._arguments

    def __repr__(self) -> str:
        return (
            f"<Automaton of {abbreviate(self.formula)}: {self.states} states, "
            f"{self.symbols} symbols>"
        )

    @property
    def states(self) -> int:
        """How many states there are."""
        return len(self._diagram.roots)

    @property
    def symbols(self) -> int:
        """How many symbols there are."""
        return math.prod(map(len, self.signals.values()))

    @functools.cached_property
    def transitions(self) -> Integers:
        """(states, symbols), the state after each. It is written out when it is first asked for."""
        self._check_cells(self.states * self.symbols)
        by_class, classes = self._by_class
        return by_class.take(classes, axis=1)

    def step(self, state: Any, symbol: Any) -> Any:
        """The state after one more symbol.

        Args:
            symbol: its number, or a dict with a value for each of `signals`. A value is a truth
                value, a string label, or the position of a label. With one signal it needs no dict.
        """
        if not isinstance(symbol, Mapping) and len(self._signals) == 1:
            symbol = {self._signals[0].name: symbol}
        parts = symbol.values() if isinstance(symbol, Mapping) else [symbol]
        home = Home(self._copies, state, *parts)
        if isinstance(symbol, Mapping):
            values = [_position(home, each, symbol) for each in self._signals]
        else:
            number, values = home.indices(symbol, "a symbol", self.symbols), []
            for each in reversed(self._signals):
                values.insert(0, number % len(each.classes))
                number = number // len(each.classes)
        classes = [
            home.take(x.classes, value) for x, value in zip(self._signals, values, strict=True)
        ]
        return self._follow(home, home.indices(state, "a state", self.states), classes)

    def allowed(self, state: Any, steps_left: Any = None) -> Any:
        """(..., symbols), whether the formula can still hold after each symbol.

        Args:
            steps_left: the trace ends after exactly so many symbols, of which this is the first.
                Without it, any length will do.
        """
        home = Home(self._copies, state, steps_left)
        (rows, loop), (by_class, classes) = self._outlook, self._by_class
        row, period = len(rows) - 1, len(rows) - 1 - loop
        if isinstance(steps_left, numbers.Integral) and int(steps_left) >= loop:
            row = loop + (int(steps_left) - loop) % period
        elif steps_left is not None:
            left = home.indices(steps_left, "steps_left")
            row = home.xp.where(left < loop, left, loop + (left - loop) % period)[..., None]
        after = home.take(by_class, home.indices(state, "a state", self.states))
        return home.table(rows)[row, after][..., home.table(classes)]

    def dot(self) -> str:
        """The automaton as text for Graphviz. A state that can never accept is left out."""
        return drawing.dot(*self._picture())

    def _repr_svg_(self) -> str | None:
        return drawing.svg(*self._picture()) if self.states <= _MOST_DRAWN else None

    def _picture(self) -> tuple[dict[int, bool], list[Arrow], str]:
        """Whether each state that is drawn accepts, their arrows, and a caption."""
        shown = dict(enumerate(self._diagram.accepting.tolist()))
        traps = [q for q in shown if q and not shown[q] and self._diagram.roots[q] == q]
        caption = ""
        for trap in traps:
            caption = f"Any other symbol leads to state {trap}, which never accepts."
            del shown[trap]
        return shown, arrows(self._diagram, self._signals, shown), caption

    def _follow(self, home: Home, state: Any, classes: Sequence[Any]) -> Any:
        """Go down the decisions, given each signal's class."""
        roots, _, tested, offsets, targets = self._diagram
        at = home.take(roots, state)
        for each, value in sorted(
            zip(self._signals, classes, strict=True), key=lambda x: x[0].variable
        ):
            here = home.take(tested, at) == each.variable
            at = home.xp.where(here, home.take(targets, home.take(offsets, at) + here * value), at)
        return at[()]

    @functools.cached_property
    def _by_class(self) -> tuple[Integers, Integers]:
        """The transitions with one column for all symbols that act alike, and each one's."""
        sizes = [int(each.classes.max()) + 1 for each in self._signals]
        self._check_cells(max(self.symbols, self.states * math.prod(sizes)))
        state, *classes = np.ix_(*map(np.arange, [self.states, *sizes]))
        columns = np.zeros(1, np.int64)
        for each, size in zip(self._signals, sizes, strict=True):
            columns = (columns[:, None] * size + each.classes).ravel()
        return self._follow(Home({}), state, classes).reshape(self.states, -1), columns

    @functools.cached_property
    def _outlook(self) -> tables.Outlook:
        return tables.outlook(self._finite, self.states)

    def _check_cells(self, cells: int) -> None:
        if cells > MOST_CELLS:
            raise native.TooLargeError(
                f"{self.states} states and {self.symbols} symbols make a table past the limit of "
                f"{MOST_CELLS} cells. step needs no table. If the propositions exclude each other, "
                "make them the labels of one signal"
            )


def _position(home: Home, of: Signal, symbol: Mapping[str, Any]) -> Any:
    """The position of a signal's value among those that it can have."""
    if of.name not in symbol:
        raise KeyError(f"the symbol has no value for {of.name!r}, only for {list(symbol)}")
    value = symbol[of.name]
    if isinstance(value, (str, list, tuple, np.ndarray)) and np.asarray(value).dtype.kind in "UO":
        value = np.vectorize(of.position, otypes=[np.int64])(value)
    return home.indices(value, f"the value of {of.name!r}", len(of.classes))
