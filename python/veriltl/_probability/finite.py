"""A formula on random and given signals, as one on variables that each have a few values.

This is notation. A comparison stands for the disjunction of the choices of values that meet it,
and the library decides which those are.
"""

from __future__ import annotations

import difflib
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
import numpy.typing as npt

from .. import _formulas as tl
from .._call import checks, clock, native
from .._call.encoding import Encoding, Input, Place, encode
from .._call.labels import numbering_of
from .._formulas import Arithmetic, Expression, Formula, Operator, Relation, abbreviate
from .._formulas.nodes import with_parts
from . import atoms
from .atoms import Comparison, Values, name_of
from .distributions import Label, are_strings

FEW_VALUES = 32
"""Up to so many values cost the library less than it costs a framework to add some of them up."""

_MOST_CLASSES, _MOST_FACTS, _LONGEST_SHIFT = 256, 4096, 1000
_CONNECTIVES = (Operator.NOT, Operator.AND, Operator.OR, Operator.IMPLIES)

Integers: TypeAlias = npt.NDArray[np.intp]


class Kind(NamedTuple):
    """What a signal is. By default it is the probability of a proposition.

    Attributes:
        values: its labels, or how many values it has from 0 on, or None.
        given: whether it is certain.
    """

    values: tuple[Label, ...] | int | None = None
    given: bool = False


@dataclass(eq=False)
class Fact:
    """A certain formula, which the library decides at each step, and for each of the `choices`."""

    formula: Formula
    choices: dict[str, Values] = field(default_factory=dict)


@dataclass(eq=False)
class Random:
    """A variable for a random signal or element. Its values are classes of the signal's values.

    Attributes:
        classes: the class of each value. The first `single` classes have one value each.
        splits: facts with a choice for each value. Each splits class c in two, at each step: 2c
            where it fails, and 2c + 1 where it holds.
    """

    leaf: Expression
    classes: Integers
    single: int = 0
    splits: list[Fact] = field(default_factory=list)

    @property
    def size(self) -> int:
        return (int(self.classes.max()) + 1) << len(self.splits)


@dataclass(eq=False)
class Certain:
    """A variable that is 1 where a fact holds for one choice. With no fact, it marks the start."""

    fact: Fact | None
    choice: int = 0
    size: int = 2


class Finite(NamedTuple):
    """A formula on variables.

    Attributes:
        encoding: its nodes and numbers. Signal v is variable v, and has an array of its own.
        origins: for each node, the part of the formula that it stands for.
        numbering: the number that stands for each label in the facts.
    """

    encoding: Encoding
    variables: list[Random | Certain]
    origins: list[Formula]
    numbering: dict[str, int]


def translate(
    formula: Formula,
    kinds: Mapping[str, Kind],
    timing: clock.Clock,
    shapes: Mapping[Expression, Sequence[int]],
    *,
    marked: bool = False,
    symbolic: bool = False,
) -> Finite:
    """Write a formula out over variables, numbered in the order in which it first reads them.

    Args:
        kinds: those of the signals that there are. Any other name must be a label.
        shapes: those of the signals and thresholds that have subscripts.
        marked: the formula is to hold at the first step that a variable marks, and not at step 0.
        symbolic: this is for an automaton that people will read. Then the classes are as few as
            they can be, each fact is one comparison, and a name that has no kind is a proposition.
    """
    formula, values, numbering = _numbered(formula, kinds)
    for name in formula.signals():
        if name not in kinds and not symbolic:
            error = checks.missing_signal(name, kinds)
            unlabelled = any(isinstance(kind.values, int) for kind in kinds.values())
            raise ValueError(f"{error}" + ". For a label, pass labels= to categorical" * unlabelled)
        if name not in kinds or kinds[name] == Kind():
            values[name] = np.arange(2.0)
    writer = _Writer(tl.expand(formula, shapes).formula, kinds, values, timing, symbolic)
    root = writer.written(marked)
    names, nodes = root.signals(), root.nodes()
    variables = [writer.variables[int(name)] for name in names]
    places = {tl.signal(name): Place(array) for array, name in enumerate(names)}
    encoding = encode(nodes, places, [Input((), False, "d")] * len(names), (), timing)
    origins = {root: formula} | writer.origins
    for node in reversed(nodes):
        for child in node.children:
            origins.setdefault(child, origins[node])
    return Finite(encoding, variables, [origins[node] for node in nodes], numbering)


def _numbered(
    formula: Formula, kinds: Mapping[str, Kind]
) -> tuple[Formula, dict[str, Values], dict[str, int]]:
    """The formula without labels, the values of its distributions, and each label's number."""
    texts: dict[str, Any] = {
        name: kind.values
        for name, kind in kinds.items()
        if isinstance(kind.values, tuple) and are_strings(name, kind.values)
    }
    numbering = numbering_of(list(texts.values()))
    _, compared = tl.number_labels(formula, dict.fromkeys(texts, numbering), kinds)
    for name, wanted in compared.items():
        for text in wanted:
            if text not in texts[name]:
                nearest = difflib.get_close_matches(text, texts[name], n=1, cutoff=0)
                message = f"{name!r} has no label {text!r}"
                message += f". The nearest is {nearest[0]!r}" if nearest else ""
                if not kinds[name].given:
                    raise ValueError(message)
                checks.warn(message)
                numbering.setdefault(text, len(numbering))
    formula, _ = tl.number_labels(formula, dict.fromkeys(texts, numbering), kinds)
    values = {}
    for name, (listed, given) in kinds.items():
        if listed is not None and not given:
            numbers = [numbering[text] for text in texts[name]] if name in texts else listed
            values[name] = np.array(range(numbers) if isinstance(numbers, int) else numbers, float)
    return formula, values, numbering


class _Writer:
    """The state of one translation.

    Attributes:
        variables: the signal of each is called by its place in this list.
        origins: the part of the formula that a written one stands for.
    """

    def __init__(
        self,
        formula: Formula,
        kinds: Mapping[str, Kind],
        values: Mapping[str, Values],
        timing: clock.Clock,
        symbolic: bool,
    ) -> None:
        self._formula, self._timing, self._symbolic = formula, timing, symbolic
        self.variables: list[Random | Certain] = []
        self.origins: dict[Formula, Formula] = {}
        self._random: set[Formula] = set()
        self._certain: set[Formula] = set()
        self._comparisons: dict[Formula, Comparison] = {}
        self._tables: dict[Formula, npt.NDArray[Any]] = {}
        self._leaves: dict[int, tuple[Expression, Random]] = {}
        self._splits: dict[Formula, int] = {}
        for node in formula.nodes():
            self._sort(node, kinds, values)
        self._classify()

    def _sort(self, node: Formula, kinds: Mapping[str, Kind], values: Mapping[str, Values]) -> None:
        """Note whether a node reads what is random, and what is certain."""
        names = node.signals() if node.operands else ()
        if any(name in values for name in names) or not self._random.isdisjoint(node.children):
            self._random.add(node)
        given = node.has_tensors or any(name not in values for name in names)
        if given or not self._certain.isdisjoint(node.children):
            self._certain.add(node)
        if node.operands and (node in self._random or not given):
            for name in (each for each in names if each in values):
                _check_use(node, name, kinds.get(name, Kind()), len(values[name]), self._symbolic)
            found = self._comparisons[node] = atoms.comparison(node, values, kinds)
            if not given:
                self._tables[node] = found.table()

    def _classify(self) -> None:
        """Make a variable of each random leaf, with classes that its comparisons respect."""
        uses: dict[int, list[tuple[Comparison, int]]] = {}
        for found in self._comparisons.values():
            for axis, reading in enumerate(found.readings):
                uses.setdefault(id(reading.leaf), []).append((found, axis))
        for key, each in uses.items():
            first, axis = each[0]
            count, mixed = first.shape[axis], []
            classes = np.zeros(count, np.intp)
            for found, place in each:
                if found.atom in self._tables:
                    classes = _refined(classes, self._tables[found.atom], place)
                else:
                    mixed.append(found)
            variable = Random(first.readings[axis].leaf, classes)
            small = count <= FEW_VALUES and not self._symbolic
            alone = all(len(x.readings) == 1 and not x.readings[0].shifts for x in mixed)
            fits = variable.size << len(mixed) <= min(count // 2, _MOST_CLASSES)
            if mixed and alone and fits and not (small or self._symbolic):
                variable.splits = [Fact(found.formula, found.choices()) for found in mixed]
                self._splits |= {found.atom: bit for bit, found in enumerate(reversed(mixed))}
            elif mixed or small:
                variable.classes, variable.single = np.arange(count), count
            elif not self._symbolic:
                variable.classes, variable.single = _only_large(classes)
            self._leaves[key] = self._add(variable), variable

    def _add(self, variable: Random | Certain) -> Expression:
        self.variables.append(variable)
        return tl.signal(str(len(self.variables) - 1))

    def _holds(self, fact: Fact | None, choice: int = 0) -> Formula:
        return self._add(Certain(fact, choice)) == 1

    def _is_fact(self, node: Formula) -> bool:
        whole = not self._symbolic or bool(node.operands)
        return whole and node in self._certain and node not in self._random

    def written(self, marked: bool) -> Formula:
        """The formula on the variables. A call needs at least one, to tell the number of steps."""
        new: dict[Formula, Formula] = {}
        for node in tl.children_first([self._formula], self._parts):
            if self._is_fact(node):
                new[node] = self._holds(Fact(node))
            elif node.operands:
                new[node] = self._atom(self._comparisons[node])
            else:
                if node.ends:
                    raise ValueError(
                        f"{abbreviate(node)} spans random signals, so its window's ends must be "
                        "numbers. Make a call for each window, or mark its steps by a given signal"
                    )
                if node.window is not None:
                    self._refuse_stamps(node)
                children = tuple([new[child] for child in node.children])
                new[node] = cast(Formula, with_parts(node, children))
            self.origins.setdefault(new[node], node)
        root = new[self._formula]
        return self._at_mark(root) if marked or not (root.signals() or self._symbolic) else root

    def _parts(self, node: Formula) -> Sequence[Formula]:
        return () if self._is_fact(node) else node.children

    def _at_mark(self, root: Formula) -> Formula:
        """The connectives at the top stay there, since the library multiplies independent parts.

        Each part is written twice: to fail if no step is marked, and to hold then.
        """
        mark, new = self._holds(None), dict[tuple[Formula, bool], Formula]()
        for node in tl.children_first([root], lambda x: x.children * (x.op in _CONNECTIVES)):
            for weak in (False, True):
                if node.op in _CONNECTIVES:
                    negates = node.op in (Operator.NOT, Operator.IMPLIES), False
                    parts = [
                        new[x, weak != y] for x, y in zip(node.children, negates, strict=False)
                    ]
                    new[node, weak] = cast(Formula, with_parts(node, tuple(parts)))
                else:
                    new[node, weak] = (tl.weak_until if weak else tl.until)(~mark, mark & node)
                if node in self.origins:
                    self.origins.setdefault(new[node, weak], self.origins[node])
        return new[root, False]

    def _refuse_stamps(self, node: tl.Node) -> None:
        if self._timing.stamped:
            raise ValueError(
                f"{abbreviate(node)} counts time over random signals, which needs an even clock. "
                "Pass dt= in place of times=, or make one with tl.traces(..., dt=)"
            )

    def _atom(self, found: Comparison) -> Formula:
        leaves = [self._leaves[id(reading.leaf)] for reading in found.readings]
        if found.atom in self._splits:
            ((signal, variable),) = leaves
            return _among(signal, np.arange(variable.size) >> self._splits[found.atom] & 1 == 1)
        outcome: Callable[[int], Formula]
        if found.atom in self._tables:
            members = [np.unique(each.classes, return_index=True)[1] for _, each in leaves]
            table = self._tables[found.atom][np.ix_(*members)]
            for axis, (_, variable) in enumerate(leaves):
                table = np.repeat(table, 1 << len(variable.splits), axis)
            outcome = (tl.false, tl.true).__getitem__
        else:
            if math.prod(found.shape) > _MOST_FACTS:
                raise atoms.too_many(found.atom, "choices of values beside a given signal")
            fact = Fact(found.formula, found.choices())
            table = np.arange(math.prod(found.shape)).reshape(found.shape)

            def outcome(choice: int) -> Formula:
                return self._holds(fact, choice)

        known: dict[tuple[int, bytes], Formula] = {}

        def cases(rows: npt.NDArray[Any], axis: int) -> Formula:
            """The disjunction over the values of one reading, and then of those after it."""
            if axis == len(leaves):
                return outcome(int(rows))
            if (key := (axis, rows.tobytes())) in known:
                return known[key]
            groups, terms = _refined(np.zeros(len(rows), np.intp), rows, 0), []
            for group, row in enumerate(np.unique(groups, return_index=True)[1]):
                if (rest := cases(rows[row], axis + 1)) is not tl.false:
                    test = _among(leaves[axis][0], groups == group)
                    test = self._shifted(test, found.readings[axis].shifts)
                    terms.append(test if rest is tl.true else test & rest)
            return known.setdefault(key, _any(terms))

        written = cases(np.asarray(table), 0)
        # What no value meets still reads its signals, so that they get their zero gradient.
        return _any([signal < 0 for signal, _ in leaves]) if written is tl.false else written

    def _shifted(self, test: Formula, shifts: Sequence[Expression]) -> Formula:
        """Beyond its ends a trace keeps its first or last value."""
        for shift in reversed(shifts):
            if shift.op is Arithmetic.SHIFT:
                self._refuse_stamps(shift)
            function, steps = clock.shift(shift, self._timing, [])
            back = function == native.Function.STEPS_BACK
            if steps > _LONGEST_SHIFT:
                raise atoms.too_many(shift, "steps to remember")
            move = tl.strong_previous if back else tl.strong_next
            for _ in range(steps):
                test = move(test) | (~move(tl.true) & test)
        return test


def _check_use(atom: Formula, name: str, kind: Kind, count: int, symbolic: bool) -> None:
    """Only a signal of two values is a proposition, and a probability is nothing else."""
    left, right = atom.operands
    bare = atom.relation is Relation.GE and name_of(left) == name
    bare = bare and right.value == tl.PROPOSITION_THRESHOLD
    if kind.values is None and not bare and symbolic:
        raise ValueError(
            f"{abbreviate(atom)} compares {name!r}, which is taken as a proposition. Pass its "
            f"labels or their count, as in labels={{{name!r}: [...]}}, or for a real number "
            f"given=[{name!r}]"
        )
    if kind.values is None and not bare:
        raise ValueError(
            f"{abbreviate(atom)} takes {name!r} as a number, but a signal that is not given is the "
            f"probability of a proposition, which is written by its bare name. If {name!r} is "
            f"certain, pass given=[{name!r}]. If it is random, pass it as tl.categorical(...) or "
            "tl.bernoulli(...), or pass the probability that the comparison holds as a signal"
        )
    if bare and count > 2:
        raise ValueError(
            f"{abbreviate(left)} stands as a proposition, but {name!r} is a categorical of {count} "
            f"values. Say which is meant, as in {name} == 1"
        )


def _refined(classes: Integers, table: npt.NDArray[Any], axis: int) -> Integers:
    """Split the classes, so that the values of each have the same part of the table."""
    rows = np.ascontiguousarray(np.moveaxis(table, axis, 0).reshape(len(classes), -1))
    wide = rows.shape[1] > 1
    marks = np.unique(rows.view(f"V{rows[0].nbytes}") if wide else rows, return_inverse=True)[1]
    pairs = classes * len(classes) + marks.ravel()
    _, firsts, found = np.unique(pairs, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(firsts))[found]


def _only_large(classes: Integers) -> tuple[Integers, int]:
    """Keep the few classes that are worth a pass over all the values. The other values go first."""
    counts = np.bincount(classes)
    large = counts >= max(FEW_VALUES // 2, len(classes) // FEW_VALUES)
    merged = large[classes]
    single = len(classes) - int(merged.sum())
    return np.where(merged, single + large.cumsum()[classes], (~merged).cumsum()) - 1, single


def _among(signal: Expression, members: npt.NDArray[np.bool_]) -> Formula:
    """That a variable has one of these values."""
    edges = np.flatnonzero(np.diff(members, prepend=False, append=False)).reshape(-1, 2).tolist()
    return _any([signal == a if a + 1 == b else (signal >= a) & (signal < b) for a, b in edges])


def _any(terms: Sequence[Formula]) -> Formula:
    """Their disjunction, as a balanced tree."""
    half = len(terms) // 2
    return _any(terms[:half]) | _any(terms[half:]) if half else tl.any_of(terms)
