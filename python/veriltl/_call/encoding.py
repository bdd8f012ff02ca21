"""A formula that is written out, as the library's nodes and terms.

Nothing is simplified here, but arithmetic on numbers alone is done at once.
"""

from __future__ import annotations

import functools
import math
import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .._formulas import (
    SHIFTS,
    Arithmetic,
    Expression,
    Formula,
    Node,
    Operator,
    Relation,
    Span,
    abbreviate,
    children_first,
)
from . import checks, clock, native
from .arrays import MASKED
from .native import Function, Op
from .plan import facts

_LABEL_WIDTH = 60
_OPS = {"STRONG_NEXT": "NEXT", "STRONG_PREVIOUS": "PREVIOUS"}
_SWAPPED = {Relation.GT: Relation.LT, Relation.GE: Relation.LE}
_LEAVES = (Arithmetic.SIGNAL, Arithmetic.TENSOR, Arithmetic.ELEMENT)


class Input(NamedTuple):
    """One of a call's arrays.

    Attributes:
        elements: the sizes of its axes after time.
        constant: whether it has one value for all the steps.
        precision: "d" for float64, "f" for float32, "e" for float16 and "b" for bfloat16.
    """

    elements: tuple[int, ...]
    constant: bool
    precision: str


class Place(NamedTuple):
    """Where a leaf lies: in which array, and at which index of its last axis if it is a column."""

    array: int
    column: tuple[int, ...] = ()


class Encoding(NamedTuple):
    """The library's program, with what is needed to speak of it in the user's terms.

    Attributes:
        nodes, numbers: as the program has them.
        meanings: the expression that each of its signals and terms is, or is part of.
        rows: if windows were written out, the program's node for each of `nodes`.
    """

    program: native.Program
    nodes: list[tuple[int, ...]]
    numbers: list[float]
    meanings: list[Expression]
    rows: list[int] | None = None

    def blame(self, error: native.NotFiniteError, batch: Sequence[int]) -> ValueError:
        """Restate `error` with the user's names, and the index of its trace in a `batch`."""
        place = (*map(int, np.unravel_index(error.trace, tuple(batch))), error.step)
        value = "NaN" if math.isnan(error.value) else f"infinite ({error.value})"
        if np.float64(error.value).tobytes() == MASKED.tobytes():
            value = "masked"
        label, advice = (
            label_of(self.meanings[error.signal]),
            "".join(str(error).partition(";")[1:]),
        )
        return ValueError(f"{label} is {value} at {checks.place(place)}{advice}")


def label_of(value: Expression) -> str:
    """What an error calls a signal, a threshold or an expression."""
    if value.op is Arithmetic.TENSOR:
        return "a threshold"
    if value.op is Arithmetic.SIGNAL:
        return f"signal {value.name!r}"
    text = text_of(value)
    return value.label or (text if value.op is Arithmetic.ELEMENT else f"the expression {text}")


def text_of(value: Node) -> str:
    """Short text without the values of thresholds, which would go stale in a cache."""
    return re.sub(r"<(tensor|array)[^>]*>?", "<threshold>", abbreviate(value, _LABEL_WIDTH))


def encode(
    nodes: Sequence[Formula],
    places: Mapping[Expression, Place],
    inputs: Sequence[Input],
    given: Collection[str],
    timing: clock.Clock,
    more_facts: Collection[Formula] = (),
    roots: Sequence[Formula] = (),
) -> Encoding:
    """Encode `nodes`, which list each child before its parent. Without `roots`, the last is one."""
    numbers: list[float] = []
    terms = _Terms([side for node in nodes for side in node.operands], places, inputs, numbers)
    terms.calculate(timing)
    position, fixed = {node: index for index, node in enumerate(nodes)}, facts(nodes, given)
    fixed.update(more_facts)

    def entry(node: Formula) -> tuple[int, ...]:
        if node.relation is not None:
            a, b = terms.sides(*node.operands)
            op = Op["FACT_" * (node in fixed) + _SWAPPED.get(node.relation, node.relation).name]
            return (op, b, a) if node.relation in _SWAPPED else (op, a, b)
        if node.ends:
            raise ValueError(
                f"here the ends of a window must be numbers, but one of {node.op.symbol} is a "
                "tensor"
            )
        fields = _op(node.op), *[position[child] for child in node.children]
        if node.window is None:
            return fields
        text = f"{node.op.symbol}{Span(node.window, node.in_seconds)}"
        return *(*fields, 0)[:3], *clock.window(node.window, node.in_seconds, text, timing, numbers)

    entries = [entry(node) for node in nodes] + [(native.ROOT, position[root]) for root in roots]
    sizes = [(math.prod(each.elements), each.constant) for each in inputs]
    program = native.Program(entries, numbers, sizes, terms.terms, terms.signals)
    return Encoding(program, entries, numbers, terms.meanings)


@functools.cache
def _op(operator: Operator) -> Op:
    return Op[_OPS.get(operator.name, operator.name)]


class _Row(NamedTuple):
    """A signal or a term of the library's, and the precision of a number that it meets.

    It is `computed` unless it only picks values of the caller's.
    """

    number: int
    precision: str
    computed: bool


class _Terms:
    """The signals and the terms of some sides of comparisons."""

    def __init__(
        self,
        sides: Sequence[Expression],
        places: Mapping[Expression, Place],
        inputs: Sequence[Input],
        numbers: list[float],
    ) -> None:
        self._parts = children_first(sides, lambda e: () if e.op in _LEAVES else e.children)
        self._numbers = numbers
        self.meanings = [each for each in self._parts if each.op in _LEAVES]
        self.signals: list[tuple[int, int]] = []
        self.terms: list[list[int]] = []
        self._values: dict[int, _Row | float] = {}
        self._read: set[int] = set()
        self._sides: dict[int, int] = {}
        for number, leaf in enumerate(list(self.meanings)):
            array, column = places[leaf.children[0] if leaf.children else leaf]
            sizes, constant, precision = inputs[array]
            element = 0
            for size, index in zip(sizes, (*leaf.subscripts, *column), strict=True):
                element = element * size + int(index)
            self.signals.append((array, element))
            if constant:
                number = self._add(leaf, Function.AT_START, number)
            self._values[id(leaf)] = _Row(number, precision, False)

    def calculate(self, timing: clock.Clock) -> None:
        """Give each part of a side its term, or its value if it reads no signal."""
        for part in self._parts:
            if part.op in _LEAVES:
                continue
            operands = [self._values[id(child)] for child in part.children]
            rows = [each for each in operands if isinstance(each, _Row)]
            value: _Row | float
            if part.op is Arithmetic.CONSTANT:
                value = part.value
            elif not rows:
                value = operands[0] if part.op in SHIFTS else _folded(part, operands)  # type: ignore[arg-type]
            elif part.op in SHIFTS:
                function, amount = clock.shift(part, timing, self._numbers)
                value = rows[0]._replace(number=self._add(part, function, rows[0].number, amount))
            else:
                precision = "d" if any(row.precision == "d" for row in rows) else "f"
                found = [self._operand(each, precision) for each in operands]
                value = _Row(self._applied(part, found), precision, True)
            self._read.update([row.number for row in rows])
            self._values[id(part)] = value

    def sides(self, left: Expression, right: Expression) -> tuple[int, int]:
        """The operands of a comparison."""
        return self._side(left, right), self._side(right, left)

    def _side(self, side: Expression, other: Expression) -> int:
        """What is computed from float32 is rounded to that once, and so is a number beside it."""
        value, facing = self._values[id(side)], self._values[id(other)]
        if not isinstance(value, _Row):
            return self._operand(value, facing.precision if isinstance(facing, _Row) else "d")
        if not value.computed or value.precision == "d":
            return value.number
        if value.number not in self._sides:
            number = value.number
            if number in self._read or side.op in SHIFTS:
                number = self._add(side, Function.MUL, number, self._operand(1.0, "d"))
            self.terms[number - len(self.meanings)][3] = 1
            self._sides[value.number] = number
        return self._sides[value.number]

    def _operand(self, value: _Row | float, precision: str) -> int:
        if isinstance(value, _Row):
            return value.number
        self._numbers.append(_rounded(value, precision))
        return -len(self._numbers)

    def _applied(self, part: Expression, operands: list[int]) -> int:
        """A function of several operands is folded from the left."""
        function = Function["ADD" if part.op is Arithmetic.SUM else part.op.name]
        if len(operands) > 1:
            return functools.reduce(functools.partial(self._add, part, function), operands)
        if function is Function.NORM:
            return self._add(part, Function.ABS, *operands)
        if function >= Function.NEG:
            return self._add(part, function, *operands)
        return self._add(part, Function.MUL, operands[0], self._operand(1.0, "d"))

    def _add(self, meaning: Expression, function: int, x: int, y: int = 0) -> int:
        self.terms.append([function, x, y, 0])
        self.meanings.append(meaning)
        return len(self.meanings) - 1


def _folded(expression: Expression, numbers: Sequence[float]) -> float:
    """The value of an expression whose operands are `numbers`."""
    assert expression.op.function is not None
    function = getattr(np, expression.op.function.in_numpy)
    with np.errstate(all="ignore"):
        value = float(function.reduce(numbers) if function.nin == 2 else function(*numbers))
    if not math.isfinite(value):
        raise ValueError(f"the constant {abbreviate(expression, width=60)} is {value}, not finite")
    return abs(value) if expression.op is Arithmetic.NORM else value


@functools.lru_cache(maxsize=1024)
def _rounded(number: float, precision: str) -> float:
    """The number as torch compares it with a tensor, unless it would become 0 or infinite."""
    if precision == "d":
        return number
    with np.errstate(all="ignore"):
        single = np.float32(number)
        result = float(np.float16(single) if precision == "e" else single)
    if result == 0 or math.isinf(result):
        return number
    if precision == "b":
        fraction, exponent = math.frexp(result)
        return math.ldexp(round(fraction * 2**8), exponent - 8)
    return result
