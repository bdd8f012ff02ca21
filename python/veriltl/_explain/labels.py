"""Putting labels back where a call had numbers, so that an explanation shows what was written."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import cast

from .._call.labels import Codes
from .._formulas import Arithmetic, Formula, label, signal
from .._formulas.nodes import signal_under, with_parts


def with_labels(
    nodes: Sequence[Formula], spec: Formula, codes: Mapping[str, Codes]
) -> dict[Formula, Formula]:
    """Each of `nodes`, which list children first, with its labels spelt as they are in `spec`."""
    names, written = {*spec.signals()} - {*codes}, {*spec.nodes()}
    explicit = {side for node in written for side in node.operands if side.op is Arithmetic.LABEL}
    found: dict[Formula, Formula] = {}
    for node in nodes:
        found[node] = node
        if any(found[child] is not child for child in node.children):
            found[node] = cast(Formula, with_parts(node, tuple(map(found.get, node.children))))
        elif node.operands and node.operands[1].op is Arithmetic.CONSTANT:
            side, number = node.operands
            if signal_under(side) in codes:
                text = codes[signal_under(side)].labels[int(number.value)]
                other = (
                    signal(text) if text in names and label(text) not in explicit else label(text)
                )
                swapped = with_parts(node, (other, side))
                kept = swapped if swapped in written else with_parts(node, (side, other))
                found[node] = cast(Formula, kept)
    return found
