"""A formula as a plan: the arithmetic to do first, and the node list for the verified code.

Nothing is expanded or simplified here, but arithmetic on numbers alone is done at once. A plan
holds only strings and numbers, so `torch.compile` can treat it as a constant and a cached plan
keeps no tensor alive.
"""

from __future__ import annotations

import functools
import re
import weakref
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

from .._arithmetic import Step, can_hide, fold
from .._formulas import Node
from ..expression import Arithmetic, Expression, expression_nodes
from ..formula import Formula, Operator, Relation, as_formula
from ..parser import parse
from ..printing import abbreviate
from . import program as _program
from .native import Op

Spec: TypeAlias = Formula | Expression | str

_CACHED_PLANS = 256
_LABEL_WIDTH = 60
_NAMES = {
    op: op.name.replace("STRONG_NEXT", "NEXT").replace("STRONG_PREV", "PREV") for op in Operator
}
_PLAIN = {op: Op[name] for op, name in _NAMES.items() if name in Op.__members__}
_WINDOWED = {
    Operator.ALWAYS: Op.ALWAYS_IN,
    Operator.EVENTUALLY: Op.EVENTUALLY_IN,
    Operator.UNTIL: Op.UNTIL_IN,
}
_COMPARISONS = {Relation.LT: Op.LT, Relation.LE: Op.LE, Relation.EQ: Op.EQ, Relation.NE: Op.NE}
_SWAPPED = {Relation.GT: Op.LT, Relation.GE: Op.LE}


class Plan(NamedTuple):
    """How to run a formula. Values live in slots: signals, then thresholds, then `steps`.

    Attributes:
        code: the node list, as `_program.load` reads it.
        names: the signals. If there are none, slot 0 holds zeros in the shape of the traces.
        steps: the arithmetic, in order.
        rows: the slots that the kernel gets. It reads the first `read`, and looks at the others
            only to find where a NaN came from.
        size: the number of nodes and steps.
        route: pairs (earlier stop, index of a part), leading from the formula, which is stop 0,
            to its thresholds.
        thresholds: the stops that are thresholds.
    """

    code: str
    names: tuple[str, ...]
    steps: tuple[Step, ...]
    rows: tuple[int, ...]
    read: int
    size: int
    route: tuple[tuple[int, int], ...]
    thresholds: tuple[int, ...]


def to_formula(spec: Spec) -> Formula:
    """Parse text, and read a bare signal as a proposition."""
    return parse(spec) if isinstance(spec, str) else as_formula(spec)


def plan_for(spec: Spec) -> Plan:
    """The cached plan of a formula or its text."""
    if isinstance(spec, str):
        return _recent_plan(spec)
    formula = as_formula(spec)
    if not formula.has_tensors:
        return _recent_plan(formula)
    plan = _plans_of_live_formulas.get(formula)
    if plan is None:
        plan = _plans_of_live_formulas[formula] = encode(formula, formula.nodes())
    return plan


@functools.lru_cache(maxsize=_CACHED_PLANS)
def _recent_plan(spec: Formula | str) -> Plan:
    formula = to_formula(spec)
    return encode(formula, formula.nodes())


_plans_of_live_formulas: weakref.WeakKeyDictionary[Formula, Plan] = weakref.WeakKeyDictionary()


def thresholds_of(spec: Spec, plan: Plan) -> list[Any]:
    """`spec.tensors()`, fetched by plain indexing so that `torch.compile` can follow it."""
    if not plan.thresholds:
        return []
    stops: list[Any] = [spec]
    for stop, index in plan.route:
        stops.append(stops[stop]._parts[index])
    return [stops[stop].tensor for stop in plan.thresholds]


def encode(formula: Formula, nodes: Sequence[Formula]) -> Plan:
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
    code = _program.dump(
        _node_list(nodes, operand_of),
        read=len(read),
        labels=[_label(slots[slot]) for slot in rows],
        leaves=[row_of[slot] for slot in range(leaves)],
    )
    route, stop_of = _route_to_tensors(formula)
    return Plan(
        code=code,
        names=tuple(each.name for each in signals),
        steps=tuple(steps),
        rows=rows,
        read=len(read),
        size=len(nodes) + len(steps),
        route=route,
        thresholds=tuple(stop_of[id(each)] for each in tensors),
    )


def _node_list(
    nodes: Sequence[Formula], operand_of: dict[int, int | float]
) -> list[tuple[int | float, ...]]:
    position = {node: index for index, node in enumerate(nodes)}

    def entry(node: Formula) -> tuple[int | float, ...]:
        if node.relation is not None:
            a, b = (operand_of[id(side)] for side in node.operands)
            if node.relation in _SWAPPED:
                return _SWAPPED[node.relation], b, a
            return _COMPARISONS[node.relation], a, b
        children = [position[child] for child in node.children]
        if node.window is not None:
            return _WINDOWED[node.op], *node.window, *children
        return _PLAIN[node.op], *children

    return [entry(node) for node in nodes]


def _label(value: Expression | None) -> str:
    if value is None or value.op is Arithmetic.TENSOR:
        return "a threshold"
    if value.op is Arithmetic.SIGNAL:
        return f"signal {value.name!r}"
    # A threshold's printed value would go stale in the cache.
    text = re.sub(r"<(tensor|array)[^>]*>?", "<threshold>", abbreviate(value, _LABEL_WIDTH))
    return f"the expression {text}"


def _route_to_tensors(formula: Formula) -> tuple[tuple[tuple[int, int], ...], dict[int, int]]:
    stops: list[Node] = [formula]
    stop_of = {id(formula): 0}
    route = []
    for stop, node in enumerate(stops):
        for index, part in enumerate(node._parts):
            if part.has_tensors and id(part) not in stop_of:
                stop_of[id(part)] = len(stops)
                stops.append(part)
                route.append((stop, index))
    return tuple(route), stop_of
