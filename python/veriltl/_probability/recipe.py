"""What is decided once for a formula and the kinds of its signals, and then serves every call."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .._call import clock, native
from .._call.encoding import label_of
from .._call.plan import Plan, outline_of, plan_for, thresholds_of
from .._formulas import Arithmetic, abbreviate
from .atoms import name_of
from .finite import Certain, Fact, Kind, Random, translate
from .native import Law, TooManyStatesError, Variable, code_of, program_of


class Recipe:
    """A formula as the library's program, and where each of its variables comes from.

    `shapes` are those of the signals in `laws`, and then of the thresholds.

    Attributes:
        facts: the plan of each fact, and the places of its thresholds among the formula's.
        elements: for each random signal that has subscripts, the elements that are read.
    """

    def __init__(
        self,
        plan: Plan,
        kinds: Mapping[str, Kind],
        laws: Mapping[str, Law],
        shapes: Sequence[Sequence[int]],
        timing: clock.Clock,
        marked: bool,
    ) -> None:
        outline = outline_of(plan.code)
        limits = [x for x in outline.leaves if x is not None and x.op is Arithmetic.TENSOR]
        named = dict(zip(laws, shapes, strict=False))
        sizes = {x: named[x.name] for x in outline.leaves if x is not None and x.name in named}
        sizes |= zip(limits, shapes[len(laws) :], strict=True)
        finite = translate(outline.formula, kinds, timing, sizes, marked=marked)
        self.variables, self.numbering = finite.variables, finite.numbering

        described = [_described(each, laws) for each in self.variables]
        self.program = program_of(
            code_of(finite.encoding.nodes, finite.encoding.numbers, described)
        )
        try:
            self.program.build()
        except TooManyStatesError as error:
            raise native.TooLargeError(
                f"{abbreviate(finite.origins[error.node])} is too large for an exact probability: "
                f"{error}. Parts over different signals are cheap if they stand at the top, as in "
                "'forall i: G(...)'. Otherwise narrow its windows, or train on tl.robustness"
            ) from None

        place = {id(leaf.tensor): index for index, leaf in enumerate(limits)}
        self.facts: dict[Fact, tuple[Plan, list[int]]] = {}
        self.elements: dict[str, list[tuple[Any, ...]]] = {}
        for variable in self.variables:
            if isinstance(variable, Random) and variable.leaf.subscripts:
                self.elements.setdefault(name_of(variable.leaf), []).append(
                    variable.leaf.subscripts
                )
            for fact in variable.splits if isinstance(variable, Random) else [variable.fact]:
                if fact is not None and fact not in self.facts:
                    own = plan_for(fact.formula, fact.formula.signals())
                    self.facts[fact] = own, [place[id(x)] for x in thresholds_of(fact.formula, own)]
        self.weight = 16 + self.program.formula.size + sum(map(_values, kinds.values())) // 8


def _described(variable: Random | Certain, laws: Mapping[str, Law]) -> Variable:
    if isinstance(variable, Certain):
        return Variable(2, Law.CERTAIN, "a fact")
    return Variable(variable.size, laws[name_of(variable.leaf)], label_of(variable.leaf))


def _values(kind: Kind) -> int:
    return len(kind.values) if isinstance(kind.values, tuple) else kind.values or 0
