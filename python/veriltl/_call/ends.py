"""Windows with tensor ends on a call's clock: the comparisons that say which steps lie in them.

On an even clock an end is compared with numbers. With stamps it is compared with two more arrays,
which `EndValues` fills: the time that has elapsed, and each end as the stamps' rounding moves it.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import cast

import numpy as np

from .. import _formulas as tl
from .._formulas import Arithmetic, Expression, Formula, false, true
from .._formulas.nodes import twin, with_parts
from .._formulas.tensor_windows import TensorWindow
from .._formulas.unrolling import BACKWARD, Gate, unrolled
from .._formulas.windows import UNITS, plain
from . import clock, native
from .encoding import Encoding, Input, Place, encode, text_of

SLOTS = 5
"""The numbers that each window has for each trace with stamps: its two ends and its furthest
reach as they are moved, in the clock's numbers, and then the present values of its two ends."""

_WEIGHT_OF_A_STEP = 0.05
"""The default weight where there is no `longest`."""

_SIZE_OF_A_STEP = 6
"""No fewer nodes and terms are written out for each step of a window."""

_ELAPSED = tl.signal("\0elapsed")


class Ends:
    """The windows with tensor ends among a formula's nodes, which are written out.

    Attributes:
        windows: that of each node which has one.
        inputs: the call's, and with stamps the two more.
    """

    def __init__(
        self,
        nodes: Sequence[Formula],
        places: Mapping[Expression, Place],
        inputs: Sequence[Input],
        given: Collection[str],
        timing: clock.Clock,
    ) -> None:
        self.windows = {node: window for node in nodes if (window := node.tensor_window)}
        self.timing, self._given = timing, given
        self._places, self.inputs = dict(places), list(inputs)
        self._slots: dict[Formula, list[Expression]] = {}
        self._readers: dict[Expression, Encoding] = {}
        if timing.stamped:
            self._places[_ELAPSED] = Place(len(inputs))
            self.inputs += [Input((), False, "d"), Input((SLOTS * len(self.windows),), True, "d")]
        for number, (node, window) in enumerate(self.windows.items()):
            if window.unit and not (timing.stamped or timing.dt):
                raise clock.no_clock(f"the window {_name(node)}")
            if timing.stamped and any(window.learnt) and window.longest is None:
                raise ValueError(f"with stamps, the learnt window {_name(node)} needs longest=")
            columns = range(SLOTS * number, SLOTS * (number + 1)) if timing.stamped else ()
            self._slots[node] = [tl.signal(f"\0{column}") for column in columns]
            for slot, column in zip(self._slots[node], columns, strict=True):
                self._places[slot] = Place(len(inputs) + 1, (column,))

    def encode(
        self, nodes: Sequence[Formula], steps: int, roots: Sequence[Formula] = ()
    ) -> Encoding:
        """The program of `nodes` and its `roots`, if no window can hold more than so many steps."""
        new: dict[Formula, Formula] = {}
        facts: set[Formula] = set()
        for node in nodes:
            children = tuple([new[child] for child in node.children])
            new[node] = cast(Formula, with_parts(node, children)) if children else node
            if node.ends:
                new[node] = self._written(node, new[node], steps, facts)
        written = tl.children_first(new.values(), lambda node: node.children)
        encoding = self._encode(written, facts, [new[root] for root in roots])
        position = {node: row for row, node in enumerate(written)}
        rows = [position[new[node]] for node in nodes]
        return encoding._replace(nodes=[encoding.nodes[row] for row in rows], rows=rows)

    def reader(self, end: Expression) -> Encoding:
        """A program whose robustness is the value of an end, until that is put in its slot."""
        if end not in self._readers:
            # Beside a double, what is computed from float32 is not rounded, as in a gate.
            zero = next(iter(self._slots.values()))[-1] if self.timing.stamped else None
            self._readers[end] = self._encode([(end if zero is None else end - zero) >= 0], set())
        return self._readers[end]

    def scale(self, window: TensorWindow) -> Fraction:
        """One unit of a window in the clock's numbers."""
        return self.timing.in_ticks(UNITS.get(window.unit, 1), bool(window.unit))

    def is_single(self, end: Expression) -> bool:
        """Whether an end comes from no double."""
        leaves = [part for part in end.nodes() if part.op is Arithmetic.TENSOR]
        return all(self.inputs[self._places[leaf].array].precision != "d" for leaf in leaves)

    def steps(self, node: Formula, first: object, last: object) -> tuple[int, int]:
        """On an even clock, the first and last steps of a window with these numbers as its ends."""
        factor = UNITS.get((window := self.windows[node]).unit, 1)
        a, b = (x if x == math.inf else plain(cast(Fraction, x) * factor) for x in (first, last))
        _, lowest, highest = clock.window(
            (cast(int, a), cast(int, b)), bool(window.unit), _name(node), self.timing, []
        )
        return lowest, tl.WINDOW_LIMIT if b == math.inf else highest

    def marks(self, node: Formula, side: int, count: int) -> list[float]:
        """On an even clock, where an end (0 or 1) must be to take each of the first steps.

        An end in float32 is compared in float32. A double gets the leeway of a plain number.
        """
        window, dt = self.windows[node], self.timing.dt
        times = np.arange(count) * (dt or 1.0)
        scale = self.scale(window) if dt else 1
        if self.is_single(window.ends[side]):
            return cast(list[float], (times / float(scale)).astype(np.float32).tolist())
        leeway = np.minimum(times * float(clock.SNAP), 0.5 if dt % 1 == 0 else math.inf) * bool(dt)
        return cast(list[float], ((times + (-leeway if side else leeway)) / float(scale)).tolist())

    def _encode(
        self, nodes: Sequence[Formula], facts: set[Formula], roots: Sequence[Formula] = ()
    ) -> Encoding:
        encoding = encode(nodes, self._places, self.inputs, self._given, self.timing, facts, roots)
        labels: dict[int, Expression] = {}
        for node, window in self.windows.items():
            for end in node.ends:
                name = f"an end of the window {_name(node)}"
                labels |= dict.fromkeys(map(id, end.nodes()), tl.label(name))
                if window.longest is not None:
                    labels[id(_room(window, end))] = tl.label(f"{name} is beyond longest, so it")
        return encoding._replace(meanings=[labels.get(id(x), x) for x in encoding.meanings])

    def _written(self, node: Formula, inner: Formula, steps: int, facts: set[Formula]) -> Formula:
        """What `inner` stands for, which is `node` with its children written out."""
        window = self.windows[node]

        def fact(comparison: Formula) -> Formula:
            if comparison.operands:
                facts.add(comparison := twin(comparison))
            return comparison

        gates = (self._stamped_gates if self.timing.stamped else self._even_gates)(node, steps)
        certain = [Gate(*map(fact, gate)) for gate in gates]
        kinds = [*window.learnt, False]
        mixed = [
            Gate(*(x if learnt else y for learnt, x, y in zip(kinds, soft, hard, strict=True)))
            for soft, hard in zip(gates, certain, strict=True)
        ]
        invalid = tl.any_of(
            fact(tl.min(end, 0) > 0 if window.longest is None else _room(window, end) < 0)
            for end in node.ends
        )
        return unrolled(inner, mixed, certain, window.is_open, invalid)

    def _even_gates(self, node: Formula, steps: int) -> list[Gate]:
        window, dt = self.windows[node], self.timing.dt
        first, last = window.ends
        lowest = 0 if isinstance(first, Expression) else self.steps(node, first, math.inf)[0]
        if not isinstance(last, Expression) and not window.is_open:
            steps = min(steps, self.steps(node, 0, last)[1] + 1)
        elif window.longest is not None:
            most = window.longest if dt else math.floor(window.longest)
            steps = min(steps, self.steps(node, 0, most)[1] + 1)
        _check_size(node, steps)
        default = _WEIGHT_OF_A_STEP * (float(self.scale(window)) / dt if dt else 1)
        weight = _weight(window, default)
        opened = [true if step >= lowest else false for step in range(steps)]
        unexpired = [true] * steps
        if isinstance(first, Expression):
            opened = [(mark - first) * weight >= 0 for mark in self.marks(node, 0, steps)]
        if isinstance(last, Expression):
            unexpired = [(last - mark) * weight >= 0 for mark in self.marks(node, 1, steps)]
        return [Gate(a, b, true) for a, b in zip(opened, unexpired, strict=True)]

    def _stamped_gates(self, node: Formula, steps: int) -> list[Gate]:
        _check_size(node, steps)
        window, (*moved, longest, first, last) = self.windows[node], self._slots[node]
        weight, gates = _weight(window, 1.0), []
        per_tick = weight / float(self.scale(window))

        def gate(side: int, room: Expression) -> Formula:
            end = window.ends[side]
            if not isinstance(end, Expression) and end == (0, math.inf)[side]:
                return true
            if not window.learnt[side]:
                return room >= 0
            # The end less its present value is 0, and carries the gradient.
            zero: Expression = end - last if side else first - end
            return room * per_tick + zero * weight >= 0

        for step in range(steps + 1):
            away = tl.constant(0)
            if step and node.op in BACKWARD:
                away = tl.next(_ELAPSED, step) - _ELAPSED
            elif step:
                away = _ELAPSED - tl.prev(_ELAPSED, step)
            gates.append(Gate(gate(0, away - moved[0]), gate(1, moved[1] - away), away <= longest))
        return gates


def _name(node: Formula) -> str:
    pieces = cast(TensorWindow, node.tensor_window).layout()
    return node.op.symbol + "".join(x if isinstance(x, str) else text_of(x) for x in pieces)


def _room(window: TensorWindow, end: Expression) -> Expression:
    """This has no value if the end is beyond `longest`, and the library refuses such a term."""
    return tl.sqrt(window.longest - end)


def _weight(window: TensorWindow, default: float) -> float:
    if not any(window.learnt):
        return 1.0
    return window.weight or (default if window.longest is None else float(1 / window.longest))


def _check_size(node: Formula, steps: int) -> None:
    if steps > tl.MAX_NESTING // 4 or steps * steps * _SIZE_OF_A_STEP > native.MAX_CELLS:
        raise ValueError(
            f"the window {_name(node)} has a tensor end, so it is written out for each step that "
            "it could hold, and those are too many: pass a smaller longest="
        )
