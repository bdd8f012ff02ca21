"""A formula as a plan: all that a call needs to know of it before it has seen any array.

A plan holds only strings and numbers, so a compiler can treat it as a constant and a cached plan
keeps no tensor alive.
"""

from __future__ import annotations

import json
import weakref
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._formulas import (
    QUANTIFIERS,
    SHIFTS,
    Arithmetic,
    Expression,
    Formula,
    Node,
    Operator,
    as_formula,
    axes_of,
    expression_nodes,
)
from .._formulas.cache import Cache
from .._formulas.nodes import restore, signal_under
from .._formulas.operators import EQUALITIES
from .._formulas.records import FORMAT_VERSION, flatten
from .books import Book, conjoined, formulas_of
from .books import Spec as Spec
from .books import to_formula as to_formula
from .clock import Unit

Route: TypeAlias = tuple[tuple[int, str, int], ...]

CACHED_NODES = 500_000
"""About how many nodes each cache of the call keeps in all."""

_TIMELESS = {Operator[name] for name in "TRUE FALSE ATOM NOT AND OR IMPLIES IFF".split()}  # noqa: SIM905
_PAST = {
    *(Operator.STRONG_PREVIOUS, Operator.WEAK_PREVIOUS, Operator.HISTORICALLY, Operator.ONCE),
    *(Operator.SINCE, Operator.RISE, Operator.FALL, Arithmetic.PREV),
}


class Plan(NamedTuple):
    """How to call a formula. Its leaves are its signals, and then its thresholds.

    Attributes:
        code: the formula and its given signals as text, which `outline_of` reads. Exported programs
            store it.
        names: the signals. If there are none, the first leaf is zeros in the shape of the traces.
        axes: how many subscripts each leaf takes.
        size: the number of nodes and terms, before any quantifier is written out.
        route: steps (earlier stop, its attribute, index of a part there), leading from the
            formula or the book, which is stop 0, to its thresholds.
        thresholds: the stops that are thresholds.
        unread_given: the names in `given` that the formula does not read.
        temporal: whether any part looks at another step.
        windowed: whether any part has a window, or a shift that counts as a window does.
        looks_back: whether the steps before the start are read.
        labelled: whether some equality could be one of labels.
        doubtful: whether it has a part that `slips` may warn of in a call without a clock.
    """

    code: str
    names: tuple[str, ...]
    axes: tuple[int, ...]
    size: int
    route: Route
    thresholds: tuple[int, ...]
    unread_given: tuple[str, ...]
    temporal: bool
    windowed: bool
    looks_back: bool
    labelled: bool
    doubtful: bool


class Outline(NamedTuple):
    """A formula, its leaves as its plan orders them with None for zeros, and the given names.

    The `unit` is that of the call's clock.
    """

    formula: Formula
    leaves: dict[Expression | None, int]
    given: frozenset[str]
    unit: Unit = "s"

    @classmethod
    def of(cls, formula: Formula, given: Collection[str], unit: Unit = "s") -> Outline:
        """The outline of a formula. Each leaf maps to the number of its subscripts."""
        axes = axes_of(formula)
        signals: dict[Expression | None, int]
        signals = {leaf: count for leaf, count in axes.items() if leaf.op is Arithmetic.SIGNAL}
        return cls(formula, (signals or {None: 0}) | axes, frozenset(given), unit)


class _Rules(NamedTuple):
    """Where the route to the thresholds of a book starts."""

    children: tuple[Any, ...]


_plans: Cache[tuple[Any, tuple[str, ...]], Plan] = Cache(CACHED_NODES)
_outlines: Cache[str, Outline] = Cache(CACHED_NODES)
_plans_with_tensors: weakref.WeakKeyDictionary[Formula, dict[tuple[str, ...], Plan]]
_plans_with_tensors = weakref.WeakKeyDictionary()


def plan_for(spec: Spec, given: tuple[str, ...] = ()) -> Plan:
    """The cached plan of a formula or its text, in which comparisons of `given` are facts."""
    if not isinstance(spec, str):
        spec = spec if isinstance(spec, Formula) else as_formula(spec)
        if spec.has_tensors:
            plans = _plans_with_tensors.setdefault(spec, {})
            return plans.get(given) or plans.setdefault(given, _plan(spec, given))
    plan = _plans.get((spec, given))
    if plan is None:
        plan = _plan(to_formula(spec), given)
        _plans.keep((spec, given), plan, 16 + plan.size + len(given))
    return plan


def book_plan(book: Book, given: tuple[str, ...]) -> Plan:
    """The cached plan of the conjunction. Its key holds rules weakly, so their tensors can go."""
    try:
        key = tuple([x if isinstance(x, str) else _key_of(x) for x in book.values()]), given
    except TypeError:
        formulas_of(book)
        raise
    plan = _plans.get(key)
    if plan is None:
        rules = formulas_of(book)
        plan = _plan(conjoined(rules), given, _Rules(tuple(rules.values())))
        _plans.keep(key, plan, 16 + plan.size + len(given))
    return plan


def _key_of(spec: Spec) -> object:
    formula = as_formula(spec)
    return weakref.ref(formula) if formula.has_tensors else formula


def with_unit(code: str, unit: Unit) -> str:
    """A plan's code for a clock that counts this unit."""
    if unit == "s":
        return code
    return code[:-1] + (f',"{unit}"]' if isinstance(unit, str) else f",{unit}]")


def outline_of(code: str) -> Outline:
    """Read a plan's code. Its thresholds are empty arrays."""
    outline = _outlines.get(code)
    if outline is None:
        version, records, given, *unit = json.loads(code)
        records = [
            (name, np.empty(0) if name == Arithmetic.TENSOR.value else payload, positions)
            for name, payload, positions in records
        ]
        outline = Outline.of(as_formula(restore(version, records)), given, *unit)
        _outlines.keep(code, outline, 16 + len(records))
    return outline


def thresholds_of(spec: Spec | Book, plan: Plan) -> list[Any]:
    """`spec.tensors()`, fetched by plain indexing so that a compiler can follow it."""
    if not plan.thresholds:
        return []
    stops: list[Any] = [_Rules(tuple(spec.values())) if isinstance(spec, Mapping) else spec]
    for stop, attribute, index in plan.route:
        # Not `_parts`: torch 2.6 cannot follow a slot that is inherited.
        stops.append(getattr(stops[stop], attribute)[index])
    return [stops[stop].tensor for stop in plan.thresholds]


def facts(nodes: Sequence[Formula], given: Collection[str]) -> set[Formula]:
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


def _plan(formula: Formula, given: tuple[str, ...], rules: _Rules | None = None) -> Plan:
    outline, records = Outline.of(formula, given), flatten(formula)
    code = json.dumps(
        [
            FORMAT_VERSION,
            [(op, None if op == Arithmetic.TENSOR.value else x, at) for op, x, at in records],
            sorted(outline.given),
        ],
        separators=(",", ":"),
    )
    if not formula.has_tensors:
        _outlines.keep(code, outline, 16 + len(records))
    leaves = [leaf for leaf in outline.leaves if leaf is not None]
    names = dict.fromkeys(leaf.name for leaf in leaves if leaf.op is Arithmetic.SIGNAL)
    nodes = formula.nodes()
    terms = [
        each
        for each in expression_nodes([side for node in nodes for side in node.operands])
        if each.children and each.op is not Arithmetic.ELEMENT
    ]
    ops = {each.op for each in (*nodes, *terms)}
    shifts = [each.shift for each in terms if each.op is Arithmetic.SHIFT]
    route, stop_of = _route_to_tensors(rules or formula)
    return Plan(
        code=code,
        names=tuple(names),
        axes=tuple(outline.leaves.values()),
        size=len(nodes) + len(terms),
        route=route,
        thresholds=tuple(stop_of[id(leaf)] for leaf in leaves if leaf.op is Arithmetic.TENSOR),
        unread_given=tuple(name for name in given if name not in names),
        temporal=not ops.isdisjoint({*Operator, *SHIFTS} - {*_TIMELESS, *QUANTIFIERS}),
        windowed=bool(shifts) or any(node.window or node.ends for node in nodes),
        looks_back=not ops.isdisjoint(_PAST) or any(shift < 0 for shift in shifts),
        doubtful=not ops.isdisjoint(_PAST)
        or any(each.op is Arithmetic.NORM and len(each.children) == 1 for each in terms),
        labelled=any(
            all(map(signal_under, node.operands))
            or any(side.op is Arithmetic.LABEL for side in node.operands)
            for node in nodes
            if node.relation in EQUALITIES
        ),
    )


def _route_to_tensors(formula: Formula | _Rules) -> tuple[Route, dict[int, int]]:
    stops: list[Node | _Rules] = [formula]
    stop_of = {id(formula): 0}
    route = []
    for stop, node in enumerate(stops):
        for attribute in ("children", "operands", "ends"):
            for index, part in enumerate(getattr(node, attribute, ())):
                if part.has_tensors and id(part) not in stop_of:
                    stop_of[id(part)] = len(stops)
                    stops.append(part)
                    route.append((stop, attribute, index))
    return tuple(route), stop_of
