"""A formula as a plan: the arithmetic to do first, and the node list for the verified code.

Nothing is expanded or simplified here, but arithmetic on numbers alone is done at once. A plan
holds only strings and numbers, so a compiler can treat it as a constant and a cached plan keeps
no tensor alive.
"""

from __future__ import annotations

import functools
import math
import re
import weakref
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from .._formulas import (
    Arithmetic,
    Expression,
    Formula,
    Node,
    Operator,
    Relation,
    Span,
    abbreviate,
    as_formula,
    expression_nodes,
)
from .._text import parse
from . import program
from .arithmetic import Step, can_hide, fold
from .native import Op

Spec: TypeAlias = Formula | Expression | str
Route: TypeAlias = tuple[tuple[int, bool, int], ...]

_CACHED_PLANS = 256
_LABEL_WIDTH = 60
_RENAMED = {"STRONG_NEXT": "NEXT", "STRONG_PREVIOUS": "PREVIOUS"}
_OPS: dict[Operator, Op] = {
    op: Op[_RENAMED.get(op.name, op.name)] for op in Operator if op is not Operator.ATOM
}
_SWAPPED = {Relation.GT: Relation.LT, Relation.GE: Relation.LE}


class Plan(NamedTuple):
    """How to run a formula. Values live in slots: signals, then thresholds, then `steps`.

    Attributes:
        code: the node list, as `program.load` reads it.
        names: the signals. If there are none, slot 0 holds zeros in the shape of the traces.
        steps: the arithmetic, in order.
        rows: the slots that the kernel gets. It reads the first `read`, and looks at the others
            only to find where a NaN came from.
        size: the number of nodes and steps.
        route: steps (earlier stop, whether that is an atom, index of a part), leading from the
            formula, which is stop 0, to its thresholds.
        thresholds: the stops that are thresholds.
        unread_given: the names in `given` that the formula does not read.
        temporal: whether any part looks at another step.
        windowed: whether any part has a window.
        looks_back: whether the steps before the start are read.
        bare: the signal that each row is, if the formula needs nothing but those. Otherwise empty.
    """

    code: str
    names: tuple[str, ...]
    steps: tuple[Step, ...]
    rows: tuple[int, ...]
    read: int
    size: int
    route: Route
    thresholds: tuple[int, ...]
    unread_given: tuple[str, ...]
    temporal: bool
    windowed: bool
    looks_back: bool
    bare: tuple[str, ...]


def to_formula(spec: Spec) -> Formula:
    """Parse text, and read a bare signal as a proposition."""
    return parse(spec) if isinstance(spec, str) else as_formula(spec)


def plan_for(spec: Spec, given: tuple[str, ...] = ()) -> Plan:
    """The cached plan of a formula or its text, in which comparisons of `given` are facts."""
    if isinstance(spec, str):
        return _recent_plan(spec, given)
    formula = as_formula(spec)
    if not formula.has_tensors:
        return _recent_plan(formula, given)
    plans = _plans_of_live_formulas.setdefault(formula, {})
    if given not in plans:
        plans[given] = encode(formula, formula.nodes(), given)
    return plans[given]


@functools.lru_cache(maxsize=_CACHED_PLANS)
def _recent_plan(spec: Formula | str, given: tuple[str, ...]) -> Plan:
    formula = to_formula(spec)
    return encode(formula, formula.nodes(), given)


_plans_of_live_formulas: weakref.WeakKeyDictionary[Formula, dict[tuple[str, ...], Plan]]
_plans_of_live_formulas = weakref.WeakKeyDictionary()


def thresholds_of(spec: Spec, plan: Plan) -> list[Any]:
    """`spec.tensors()`, fetched by plain indexing so that a compiler can follow it."""
    if not plan.thresholds:
        return []
    stops: list[Any] = [spec]
    for stop, is_atom, index in plan.route:
        # Not `_parts`: torch 2.6 cannot follow a slot that is inherited.
        stops.append((stops[stop].operands if is_atom else stops[stop].children)[index])
    return [stops[stop].tensor for stop in plan.thresholds]


def encode(formula: Formula, nodes: Sequence[Formula], given: tuple[str, ...] = ()) -> Plan:
    """Plan `nodes`, which list each child before its parent and have the atoms of `formula`."""
    sides = [side for node in nodes for side in node.operands]
    expressions = expression_nodes(sides)
    signals = [each for each in expressions if each.op is Arithmetic.SIGNAL]
    tensors = [each for each in expressions if each.op is Arithmetic.TENSOR]
    slots: list[Expression | None] = [*signals, *tensors] if signals else [None, *tensors]
    leaves = len(slots)

    # An int is a slot and a float is a number.
    place: dict[int, int | float] = {id(leaf): slot for slot, leaf in enumerate(slots)}
    steps: list[Step] = []
    watched: list[int | float] = [] if signals else [0]
    for each in expressions:
        operands = tuple(place[id(child)] for child in each.children)
        if each.op is Arithmetic.CONSTANT:
            place[id(each)] = each.value
        elif any(isinstance(operand, int) for operand in operands):
            place[id(each)] = len(slots)
            slots.append(each)
            steps.append((each.op.value, operands))
            watched += can_hide(steps[-1])
        elif operands:
            place[id(each)] = fold(each, operands)

    wanted = [*(place[id(side)] for side in sides), *watched]
    read = dict.fromkeys(slot for slot in wanted if isinstance(slot, int))
    rows = tuple(read | dict.fromkeys(range(leaves)))
    row_of = {slot: row for row, slot in enumerate(rows)}
    operand_of = {
        key: row_of.get(at, -1) if isinstance(at, int) else at for key, at in place.items()
    }
    names = tuple(each.name for each in signals)
    entries = _node_list(nodes, operand_of, facts(nodes, given))
    code = program.dump(
        entries,
        read=len(read),
        labels=[_label(slots[slot]) for slot in rows],
        leaves=[row_of[slot] for slot in range(leaves)],
        sources=program.Sources(names, leaves, [operands for _, operands in steps], rows),
    )
    route, stop_of = _route_to_tensors(formula)
    ops = {entry[0] for entry in entries}
    return Plan(
        code=code,
        names=names,
        steps=tuple(steps),
        rows=rows,
        read=len(read),
        size=len(nodes) + len(steps),
        route=route,
        thresholds=tuple(stop_of[id(each)] for each in tensors),
        unread_given=tuple(name for name in given if name not in names),
        temporal=not ops <= program.TIMELESS,
        windowed=any(node.window is not None for node in nodes),
        looks_back=not ops.isdisjoint(program.PAST),
        bare=tuple(names[slot] for slot in rows) if len(slots) == len(names) and not given else (),
    )


def facts(nodes: Sequence[Formula], given: Sequence[str]) -> set[Formula]:
    """The atoms among `nodes` that read only numbers and the signals in `given`, if it has any."""
    if not given:
        return set()
    free: set[int] = set()
    for each in expression_nodes([side for node in nodes for side in node.operands]):
        if (
            each.op is Arithmetic.TENSOR
            or (each.op is Arithmetic.SIGNAL and each.name not in given)
            or not free.isdisjoint(map(id, each.children))
        ):
            free.add(id(each))
    return {node for node in nodes if node.operands and free.isdisjoint(map(id, node.operands))}


def _node_list(
    nodes: Sequence[Formula], operand_of: dict[int, int | float], fixed: set[Formula]
) -> list[tuple[Any, ...]]:
    position = {node: index for index, node in enumerate(nodes)}

    def entry(node: Formula) -> tuple[Any, ...]:
        if node.relation is not None:
            a, b = (operand_of[id(side)] for side in node.operands)
            op = Op["FACT_" * (node in fixed) + _SWAPPED.get(node.relation, node.relation).name]
            return (op, b, a) if node.relation in _SWAPPED else (op, a, b)
        children = [position[child] for child in node.children]
        if node.window is None:
            return _OPS[node.op], *children
        first, last = node.window
        text = f"{node.op.symbol}{Span(node.window, node.in_seconds)}"
        window = str(first), None if last == math.inf else str(last), node.in_seconds, text
        return _OPS[node.op], *[*children, 0][:2], window

    return [entry(node) for node in nodes]


def _label(value: Expression | None) -> str:
    if value is None or value.op is Arithmetic.TENSOR:
        return "a threshold"
    if value.op is Arithmetic.SIGNAL:
        return f"signal {value.name!r}"
    # A threshold's printed value would go stale in the cache.
    text = re.sub(r"<(tensor|array)[^>]*>?", "<threshold>", abbreviate(value, _LABEL_WIDTH))
    return f"the expression {text}"


def _route_to_tensors(formula: Formula) -> tuple[Route, dict[int, int]]:
    stops: list[Node] = [formula]
    stop_of = {id(formula): 0}
    route = []
    for stop, node in enumerate(stops):
        for index, part in enumerate(node._parts):
            if part.has_tensors and id(part) not in stop_of:
                stop_of[id(part)] = len(stops)
                stops.append(part)
                route.append((stop, isinstance(node, Formula) and bool(node.operands), index))
    return tuple(route), stop_of
