"""The tables that the exported code makes for a formula, as `veriltl_automaton.h` lays them out."""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt

from .._call import native
from .._ffi import ffi
from .._formulas import abbreviate
from .._probability.finite import Finite

Integers: TypeAlias = npt.NDArray[np.int64]


class Diagram(NamedTuple):
    """The decisions that the states share. Position q is state q, and the others test a variable.

    Attributes:
        roots: the position of each state's first decision.
        tested: the variable of each position, or -1.
        targets: where each value of that variable leads, from the position's offset on.
    """

    roots: Integers
    accepting: npt.NDArray[np.bool_]
    tested: Integers
    offsets: Integers
    targets: Integers


class Outlook(NamedTuple):
    """From which states the formula can still hold.

    Attributes:
        rows: row k is for a trace that ends after k - 1 more symbols, and the last for any length.
        loop: the row from which those before the last repeat.
    """

    rows: npt.NDArray[np.bool_]
    loop: int


def diagram(finite: Finite) -> Diagram:
    """Build the automaton."""
    words = _ask(native.lib.veriltl_automaton, finite)
    count = int(words[0])
    roots, accepting = words[1 : 1 + 2 * count].reshape(-1, 2).T
    positions, variables, ends, targets = words[1 + 2 * count :].reshape(-1, 4).T
    first = np.diff(positions, prepend=-1) != 0
    widths = np.where(first, ends, np.diff(ends, prepend=0))
    return Diagram(
        roots=roots.copy(),
        accepting=accepting == 1,
        tested=np.concatenate([np.full(count, -1), variables[first]]),
        offsets=np.concatenate([np.arange(count), count + (widths.cumsum() - widths)[first]]),
        targets=np.concatenate([np.arange(count), targets.repeat(widths)]),
    )


def outlook(finite: Finite, states: int) -> Outlook:
    """Find from which of the automaton's states it can accept, and when."""
    words = _ask(native.lib.veriltl_outlook, finite)
    rows = words[1:].reshape(-1, states) == 1
    return Outlook(np.vstack([np.zeros(states, bool), rows[1:], rows[0]]), int(words[0]) + 1)


def _ask(entry: Any, finite: Finite) -> Integers:
    out, detail = ffi.new("veriltl_words *"), ffi.new("veriltl_error *")
    sizes = [variable.size for variable in finite.variables]
    if status := entry(finite.encoding.program._formula, sizes, out, detail):
        error = native.exception(status, detail)
        if isinstance(error, native.TooLargeError):
            part = abbreviate(finite.origins[detail.signal])
            raise native.TooLargeError(
                f"{part} is too large: {error}. Narrow its windows, or give independent parts an "
                "automaton each"
            )
        raise error
    try:
        return np.frombuffer(ffi.buffer(out.words, 4 * out.count), np.int32).astype(np.int64)
    finally:
        native.lib.veriltl_free_words(out.words)
