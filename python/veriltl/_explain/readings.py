"""The single values that a formula reads: each plain signal, and each element of an array."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from .._call.form import Form
from .._formulas import Arithmetic, Expression, Formula, children_first


def leaves_of(formula: Formula) -> dict[str, Expression]:
    """Each signal or element, by its name."""
    sides = [side for node in formula.nodes() for side in node.operands]
    parts = children_first(sides, lambda each: () if each.subscripts else each.children)
    return {
        str(each) if each.subscripts else each.name: each
        for each in parts
        if (each.children[0] if each.subscripts else each).op is Arithmetic.SIGNAL
    }


def readings(formula: Formula) -> list[str]:
    """Their names, such as "speed" and "pos[3,0]", in a formula that is written out."""
    return list(leaves_of(formula))


def snapshots(
    formula: Formula, form: Form, arrays: Sequence[npt.NDArray[Any]]
) -> dict[str, npt.NDArray[np.float64]]:
    """A copy (..., time) of each, by its name."""
    found = {}
    for name, leaf in leaves_of(formula).items():
        array, column = form.places[leaf.children[0] if leaf.subscripts else leaf]
        index: tuple[Any, ...] = (..., *map(int, leaf.subscripts), *column)
        values = arrays[array][index]
        found[name] = np.broadcast_to(values.astype(np.float64), form.shape)
    return found
