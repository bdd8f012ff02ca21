"""Turning comparisons with labels into comparisons with numbers, once the signals are known."""

from __future__ import annotations

import weakref
from collections.abc import Container, Hashable, Mapping, Sequence
from typing import NamedTuple, TypeAlias, cast

from .cache import Cache
from .logic import any_of
from .nodes import Expression, Formula, atom, expression_nodes, label, signal_under, with_parts
from .operators import EQUALITIES, Arithmetic, Relation
from .printing import abbreviate

Numbering: TypeAlias = Mapping[str, int]
"""A different number for each label of one signal, none of them negative."""

_Matches: TypeAlias = tuple[tuple[int, int], ...] | None
"""The two numbers of each label that two signals share, or None if they have one numbering."""

_UNKNOWN = -1
"""The number of a label that its signal lacks."""


class Numbered(NamedTuple):
    """A formula on numbers alone.

    Attributes:
        formula: it has a number in place of each label.
        compared: for each signal of labels that it reads, the labels that it is compared with.
            The distance between two such numbers means nothing, so these signals are facts.
    """

    formula: Formula
    compared: Mapping[str, tuple[str, ...]]


class _Uses(NamedTuple):
    """The atoms that read labels, by their places among the formula's nodes.

    Attributes:
        with_label: the signal and the label that each compares.
        with_signal: the two signals that each compares.
    """

    with_label: dict[int, tuple[str, str]]
    with_signal: dict[int, tuple[str, str]]
    compared: dict[str, tuple[str, ...]]


class _Memory:
    """What is known of one formula. It holds no reference to the formula, which is its weak key."""

    def __init__(self, formula: Formula) -> None:
        self.names = formula.signals()
        self.uses: Cache[Hashable, _Uses] = Cache(8)
        self.results: Cache[Hashable, Formula | None] = Cache(64)


_memories: weakref.WeakKeyDictionary[Formula, _Memory] = weakref.WeakKeyDictionary()


def number_labels(
    formula: Formula, labels: Mapping[str, Numbering], signals: Container[str] = ()
) -> Numbered:
    """Put a number in place of each label. The result is cached.

    In ``a == b`` and ``a != b``, if `a` holds labels and there is no signal `b`, `b` is a label.

    Args:
        formula: any formula.
        labels: the signals that hold labels, each with its numbering.
        signals: the names of the other signals that there are.

    Raises:
        ValueError: if a signal of labels is used as a number, or one of numbers meets a label.
    """
    memory = _memories.get(formula) or _memories.setdefault(formula, _Memory(formula))
    kinds = tuple([(name in labels, name in signals) for name in memory.names])
    uses = memory.uses.get(kinds) or memory.uses.keep(kinds, _uses(formula, labels, signals), 1)
    if not uses.compared:
        return Numbered(formula, uses.compared)
    numbers = tuple([labels[name].get(text, _UNKNOWN) for name, text in uses.with_label.values()])
    matches = tuple([_matches(labels[a], labels[b]) for a, b in uses.with_signal.values()])
    key = kinds, numbers, matches
    try:
        result = memory.results[key]
    except KeyError:
        rewritten = _rewrite(formula, uses, numbers, matches)
        result = memory.results.keep(key, None if rewritten is formula else rewritten, 1)
    return Numbered(formula if result is None else result, uses.compared)


def _matches(first: Numbering, second: Numbering) -> _Matches:
    if first is second or first == second:
        return None
    return tuple((number, second[text]) for text, number in first.items() if text in second)


def _uses(formula: Formula, labels: Container[str], signals: Container[str]) -> _Uses:
    def holder(side: Expression) -> str:
        name = signal_under(side)
        return name if name and name in labels else ""

    uses = _Uses({}, {}, {})
    compared: dict[str, dict[str, None]] = {}
    for place, node in enumerate(formula.nodes()):
        if not node.operands:
            continue
        side, other = node.operands if holder(node.operands[0]) else node.operands[::-1]
        name = holder(side)
        if not name or node.relation not in EQUALITIES:
            _require_numbers(node, labels)
        elif second := holder(other):
            uses.with_signal[place] = name, second
            compared.setdefault(name, {})
            compared.setdefault(second, {})
        elif other.op is Arithmetic.LABEL or (other.name and other.name not in signals):
            text = other.name or other.label
            uses.with_label[place] = name, text
            compared.setdefault(name, {})[text] = None
        else:
            raise _not_a_label(node, name, other)
    uses.compared.update((name, tuple(texts)) for name, texts in compared.items())
    return uses


def _require_numbers(node: Formula, labels: Container[str]) -> None:
    left, right = node.operands
    if right.op is Arithmetic.LABEL:
        raise ValueError(
            f"{abbreviate(node)} compares with a label, but there is no signal "
            f"{signal_under(left)!r} that holds strings or is categorical"
        )
    for part in expression_nodes(node.operands) if labels else ():
        if part.name and part.name in labels:
            raise ValueError(
                f"the signal {part.name!r} holds labels, which are not numbers and have no order, "
                f"but {abbreviate(node)} needs a number. Compare it with == or !=, as in "
                f'{abbreviate(part)} == "a label"'
            )


def _not_a_label(node: Formula, name: str, other: Expression) -> ValueError:
    hint = ""
    if other.name:
        hint = f", since there is a signal {other.name!r}. For the label, write "
        hint += abbreviate(label(other.name))
    elif other.op is Arithmetic.CONSTANT:
        hint = f'. For the label, write "{abbreviate(other)}" in quotes'
    return ValueError(
        f"the signal {name!r} holds labels, but {abbreviate(node)} compares it with a number{hint}"
    )


def _rewrite(
    formula: Formula, uses: _Uses, numbers: Sequence[int], matches: Sequence[_Matches]
) -> Formula:
    nodes = formula.nodes()
    new: dict[Formula, Formula] = {}
    for (place, (name, _)), number in zip(uses.with_label.items(), numbers, strict=True):
        node = nodes[place]
        side = next(each for each in node.operands if signal_under(each) == name)
        new[node] = atom(cast(Relation, node.relation), side, number)
    for place, pairs in zip(uses.with_signal, matches, strict=True):
        if pairs is not None:
            node = nodes[place]
            a, b = node.operands
            same = any_of((a == m) & (b == n) for m, n in pairs or [(_UNKNOWN, _UNKNOWN)])
            new[node] = same if node.relation is Relation.EQ else ~same
    for node in nodes:
        if any(child in new for child in node.children):
            children = tuple(new.get(child, child) for child in node.children)
            new[node] = cast(Formula, with_parts(node, children))
    return new.get(formula, formula)
