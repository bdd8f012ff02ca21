"""A comparison of random signals as a table: its truth for each choice of their values."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
import numpy.typing as npt

from .._call import host, kernel, native
from .._call.plan import plan_for
from .._call.prepare import prepare
from .._formulas import SHIFTS, Arithmetic, Expression, Formula, abbreviate, children_first, signal
from .._formulas.nodes import with_parts

MOST_CHOICES, MOST_READINGS = 2**22, 22
"""How many choices of values one comparison may have, and from how many random signals."""

Values: TypeAlias = npt.NDArray[np.float64]
_Path: TypeAlias = tuple[Expression, ...]


class Reading(NamedTuple):
    """A random signal or element where a comparison reads it.

    Attributes:
        shifts: those that it stands in, from the outermost.
        name: of the signal that stands for its value.
    """

    leaf: Expression
    shifts: _Path
    name: str


class Comparison(NamedTuple):
    """An atom that reads random signals.

    Attributes:
        formula: the atom, with a signal that is constant in time in the place of each reading.
        values: those that each reading can have.
    """

    atom: Formula
    formula: Formula
    readings: list[Reading]
    values: list[Values]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.values))

    def choices(self) -> dict[str, Values]:
        """The value of each reading in each choice. The last reading changes fastest."""
        grids = np.meshgrid(*self.values, indexing="ij")
        return {each.name: grid.ravel() for each, grid in zip(self.readings, grids, strict=True)}

    def table(self) -> npt.NDArray[np.bool_]:
        """The verdict on each choice, with an axis for each reading. It reads no other signal."""
        signals = self.choices() or {"": np.zeros(1)}
        try:
            call = prepare(host.NUMPY, plan_for(self.formula), [], signals, every_step=True)
            verdicts: npt.NDArray[np.bool_] = kernel.Job(host.MEMORY, *call[:5]).holds()
        except ValueError as error:
            if " at step " not in str(error):
                raise
            raise ValueError(
                f"{abbreviate(self.atom)} has no meaning for some values of its random signals: "
                f"{str(error).partition(' at step ')[0]}"
            ) from None
        return verdicts.reshape(self.shape)


def too_many(part: Formula | Expression, what: str) -> native.TooLargeError:
    """The error for a comparison that cannot be written out."""
    return native.TooLargeError(
        f"{abbreviate(part)} has too many {what}. Compute the probability that it holds at each "
        "step, and pass that as a signal in its place"
    )


def comparison(atom: Formula, values: Mapping[str, Values], taken: Any) -> Comparison:
    """Find an atom's readings of the random signals that have `values`. No name is in `taken`."""

    def operands(part: Expression) -> tuple[Expression, ...]:
        return () if part.op is Arithmetic.ELEMENT else part.children

    parts, random = children_first(atom.operands, operands), set[int]()
    for part in parts:
        if name_of(part) in values or not random.isdisjoint(map(id, operands(part))):
            random.add(id(part))

    # Paths are told apart by the ids of their shifts, since == on expressions makes a formula.
    paths: dict[int, dict[tuple[int, ...], _Path]] = {id(side): {(): ()} for side in atom.operands}
    for part in reversed(parts):
        inner = paths[id(part)] if id(part) in random else {}
        if part.op in SHIFTS:
            inner = {(*key, id(part)): (*path, part) for key, path in inner.items()}
        if len(inner) > MOST_READINGS:
            raise too_many(atom, "shifts of random signals")
        for child in operands(part):
            paths.setdefault(id(child), {}).update(inner)

    readings: dict[Any, Reading] = {}
    made: dict[tuple[int, tuple[int, ...]], Expression] = {}
    for part in (each for each in parts if id(each) in random):
        for key, path in paths[id(part)].items():
            below = (*key, id(part)) if part.op in SHIFTS else key
            children = [made.get((id(child), below), child) for child in operands(part)]
            if part.op in SHIFTS and not _reads_more(part, values):
                new = children[0]
            elif children:
                new = cast(Expression, with_parts(part, tuple(children)))
            else:
                place = id(part), tuple([(each.op, each.shift) for each in path])
                if place not in readings:
                    name = abbreviate(part)
                    while name in taken or any(name == each.name for each in readings.values()):
                        name += "'"
                    readings[place] = Reading(part, path, name)
                new = signal(readings[place].name)
            made[id(part), key] = new

    sides = tuple([made.get((id(side), ()), side) for side in atom.operands])
    found = list(readings.values())
    each = [values[name_of(reading.leaf)] for reading in found]
    if len(found) > MOST_READINGS or math.prod(map(len, each)) > MOST_CHOICES:
        raise too_many(atom, f"choices of values: the limit is {MOST_CHOICES:,}")
    return Comparison(atom, cast(Formula, with_parts(atom, sides)), found, each)


def _reads_more(part: Expression, random: Mapping[str, Values]) -> bool:
    """Whether it reads a threshold or a signal that is not random, so that a shift matters."""
    return part.has_tensors or any(each.name and each.name not in random for each in part.nodes())


def name_of(part: Expression) -> str:
    """The name of a signal, or of the signal that this is an element of. Otherwise ""."""
    return (part.children[0] if part.op is Arithmetic.ELEMENT else part).name
