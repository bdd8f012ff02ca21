"""The raw layer over the verified library: addresses in, addresses out, one call a batch.

An `Array` is ``(address, dtype, batch_stride, time_stride)``, with strides counted in elements as
torch counts them. An input's strides may be negative, or 0 to broadcast. Outputs are written in
place and need no initialising. The caller keeps every buffer alive, and as large as it says.

An `Extent` is ``(batch, steps, start, lengths, every_step, threads, stamps)``, and the last three
may be left out.

- ``lengths`` is 0, or the address of ``batch`` contiguous int64 values. Steps from a trace's length
  on are not used, nor are those before ``start`` unless the formula has a past operator.
- With ``every_step``, ``out`` has the shape (batch, steps) in place of (batch,). It is 0 before
  ``start`` and from a trace's length on.
- At most ``threads`` threads share the batch. The results do not depend on how many.
- ``stamps`` is an `Array` of float64, which the caller has checked to rise over each trace.

Each function releases the GIL, may be called from any thread, and raises:

- `NotFiniteError` for NaN or infinity in a step that is used;
- `TooLargeError` if (the formula's size + signals) x steps of one trace exceeds `MAX_CELLS`;
- `ValueError` for any other bad argument, or a result too large for the output's dtype;
- `MemoryError` if memory runs out, after which the next call works.
"""

from __future__ import annotations

import itertools
import os
from collections.abc import Sequence
from enum import IntEnum
from pathlib import Path
from typing import Any, Final

try:
    from veriltl._ffi import ffi

    _lib = ffi.dlopen(str(Path(__file__).parents[1] / "libveriltl.so"))
except (ImportError, OSError) as error:
    raise ImportError(
        f"veriltl's compiled library did not load ({error}). "
        "Run `make build` or `pip install .` in the checkout."
    ) from error

Array = tuple[int, int, int, int]
Arrays = list[Array] | tuple[Array, ...]
Extent = tuple[int | Array, ...]

FLOAT32: Final[int] = _lib.VERILTL_FLOAT32
FLOAT64: Final[int] = _lib.VERILTL_FLOAT64
BOOL: Final[int] = _lib.VERILTL_BOOL
"""One byte, 0 or 1. Only for the outputs of `evaluate` and `truth_rows`."""
SKIP: Final[Array] = (0, FLOAT64, 0, 0)
"""Stands for a gradient that is not wanted, for weights that are all 1, or for no stamps."""

MAX_NODES: Final[int] = _lib.VERILTL_MAX_NODES
MAX_CELLS: Final[int] = _lib.VERILTL_MAX_CELLS
MAX_WINDOW: Final[int] = (1 << _lib.VERILTL_WINDOW_BITS) - 1

INSTRUCTION_SETS: Final[tuple[str, ...]] = tuple(
    ffi.string(name).decode()
    for name in itertools.takewhile(bool, map(_lib.veriltl_instruction_set, itertools.count()))
)
"""Those that this processor can run, the fastest first."""


class Op(IntEnum):
    """The first field of a node. The next two are listed beside each group.

    ``p`` and ``q`` are positions of earlier nodes. An operand ``x`` or ``y`` is ``j`` for signal
    ``j``, or ``~i`` for ``numbers[i]``.
    """

    TRUE = _lib.VERILTL_TRUE
    FALSE = _lib.VERILTL_FALSE
    LAST = _lib.VERILTL_LAST
    # x, y
    LT = _lib.VERILTL_LT
    LE = _lib.VERILTL_LE
    EQ = _lib.VERILTL_EQ
    NE = _lib.VERILTL_NE
    # x, y: these score as true or false, and get no gradient
    FACT_LT = _lib.VERILTL_FACT_LT
    FACT_LE = _lib.VERILTL_FACT_LE
    FACT_EQ = _lib.VERILTL_FACT_EQ
    FACT_NE = _lib.VERILTL_FACT_NE
    # p
    NOT = _lib.VERILTL_NOT
    NEXT = _lib.VERILTL_NEXT
    WEAK_NEXT = _lib.VERILTL_WEAK_NEXT
    PREVIOUS = _lib.VERILTL_PREVIOUS
    WEAK_PREVIOUS = _lib.VERILTL_WEAK_PREVIOUS
    RISE = _lib.VERILTL_RISE
    FALL = _lib.VERILTL_FALL
    # p, and perhaps a window
    ALWAYS = _lib.VERILTL_ALWAYS
    EVENTUALLY = _lib.VERILTL_EVENTUALLY
    HISTORICALLY = _lib.VERILTL_HISTORICALLY
    ONCE = _lib.VERILTL_ONCE
    # p, q
    AND = _lib.VERILTL_AND
    OR = _lib.VERILTL_OR
    IMPLIES = _lib.VERILTL_IMPLIES
    IFF = _lib.VERILTL_IFF
    # p, q, and perhaps a window
    UNTIL = _lib.VERILTL_UNTIL
    WEAK_UNTIL = _lib.VERILTL_WEAK_UNTIL
    RELEASE = _lib.VERILTL_RELEASE
    STRONG_RELEASE = _lib.VERILTL_STRONG_RELEASE
    SINCE = _lib.VERILTL_SINCE


class Window(IntEnum):
    """The fourth field of a node. Its ends are the last two, and an open window has only a first.

    They are steps, or the positions of times in ``numbers``. A time is compared exactly with the
    difference of two stamps.
    """

    WHOLE = _lib.VERILTL_WHOLE
    STEPS = _lib.VERILTL_STEPS
    STEPS_FROM = _lib.VERILTL_STEPS_FROM
    TIMES = _lib.VERILTL_TIMES
    TIMES_FROM = _lib.VERILTL_TIMES_FROM


class Style(IntEnum):
    """The default loss, the paper's loss, minus the robustness, or the robustness."""

    HINGE = _lib.VERILTL_HINGE
    BUMP = _lib.VERILTL_BUMP
    SIGNED = _lib.VERILTL_SIGNED
    ROBUSTNESS = _lib.VERILTL_ROBUSTNESS


class NotFiniteError(ValueError):
    """A step that is used holds NaN or infinity. ``step`` counts from 0, not from ``start``."""

    signal: int
    trace: int
    step: int


class TooLargeError(ValueError):
    """The formula, or its size times the steps, is past the library's limit."""


class Program:
    """An encoded formula: build it once and reuse it, from any thread. It does not pickle.

    Args:
        nodes: Tuples ``(Op, a, b, Window, first, last)``, where trailing zeros may be left out. The
            last is the root. They are checked on first use.
        numbers: The finite constants that atoms and windows refer to.
        signal_count: How many signals each call passes. All of them are read.
    """

    __slots__ = ("_buffers", "_formula", "node_count", "signal_count")

    def __init__(
        self, nodes: Sequence[tuple[int, ...]], numbers: Sequence[float], signal_count: int
    ) -> None:
        self.node_count = len(nodes)
        self.signal_count = signal_count
        try:
            node_buffer = ffi.new("veriltl_node[]", list(nodes))
            number_buffer = ffi.new("double[]", list(numbers))
            self._formula = ffi.new(
                "veriltl_formula *",
                (node_buffer, len(nodes), number_buffer, len(numbers), signal_count),
            )
        except OverflowError as error:
            raise ValueError(f"a field of the formula is out of range: {error}") from None
        self._buffers = node_buffer, number_buffer


def evaluate(program: Program, signals: Arrays, extent: Extent, out: Array) -> None:
    """Write each trace's exact truth value to ``out``."""
    _run(_lib.veriltl_eval, program, signals, extent, ((out,),))


def truth_rows(program: Program, signals: Arrays, extent: Extent, out: Array) -> None:
    """Write every node's truth at every step to ``out``, of shape (batch x nodes, steps)."""
    _run(_lib.veriltl_eval_rows, program, signals, extent, ((out,),))


def loss(
    program: Program,
    signals: Arrays,
    extent: Extent,
    style: int,
    past_end: float,
    gamma: float,
    out: Array,
) -> None:
    """Write each trace's score to ``out``. Only a signed one may be infinite.

    ``past_end`` > 0 is the loss after the last step, and is ignored by the signed styles. ``gamma``
    is 0 or from 1e-100 to 1e100.
    """
    _run(_lib.veriltl_loss, program, signals, extent, (style, past_end, gamma, (out,)))


def loss_rows(
    program: Program,
    signals: Arrays,
    extent: Extent,
    style: int,
    past_end: float,
    gamma: float,
    out: Array,
) -> None:
    """Write every node's score at every step to ``out``, of shape (batch x nodes, steps)."""
    _run(_lib.veriltl_loss_rows, program, signals, extent, (style, past_end, gamma, (out,)))


def loss_and_gradient(
    program: Program,
    signals: Arrays,
    extent: Extent,
    style: int,
    past_end: float,
    gamma: float,
    out: Array,
    gradients: Arrays,
    weights: Array = SKIP,
) -> None:
    """As `loss`, and write each trace's derivative of sum(weights * out) by each signal.

    ``gradients`` holds, for each signal, `SKIP` or an array of shape (batch, steps), which has
    that full shape even where the signal is broadcast. Steps that are not used get 0, and so does
    all that lies behind an infinite score. At ``gamma`` = 0, comparisons that tie share.

    ``weights`` has the shape of ``out``. If it is given, a gradient that is not finite is no error.
    """
    if len(gradients) != program.signal_count:
        raise ValueError(f"expected {program.signal_count} gradients, got {len(gradients)}")
    rest = style, past_end, gamma, (out,), gradients, ffi.NULL if weights is SKIP else (weights,)
    _run(_lib.veriltl_gradient, program, signals, extent, rest)


def bounds(
    program: Program, style: int, steps: int, start: int = 0, stamps: Array = SKIP
) -> tuple[float, float] | None:
    """Return (lower, upper), with -gamma x lower <= score(gamma) - score(0) <= gamma x upper.

    Return None if the formula reaches a Gaussian atom.
    """
    pair, detail = ffi.new("double[2]"), ffi.new(_ERROR)
    extent = 1, steps, start, 0, False, 1, stamps
    try:
        status = _lib.veriltl_bounds(program._formula, (extent,), style, pair, detail)
    except OverflowError as error:
        raise ValueError(f"an argument is out of range: {error}") from None
    if status == _lib.VERILTL_UNBOUNDED:
        return None
    if status:
        raise _exception(status, detail)
    return pair[0], pair[1]


def rounding(
    program: Program, style: int, steps: int, gamma: float, magnitude: float, stamps: Array = SKIP
) -> float:
    """Return the most by which rounding can move a score, if no operand exceeds `magnitude`."""
    bound, detail = ffi.new("double *"), ffi.new(_ERROR)
    extent = 1, steps, 0, 0, False, 1, stamps
    status = _lib.veriltl_rounding(
        program._formula, (extent,), style, gamma, magnitude, bound, detail
    )
    if status:
        raise _exception(status, detail)
    return float(bound[0])


def use_instruction_set(name: str) -> str:
    """Make later calls use one of `INSTRUCTION_SETS`, and return the one that was in use."""
    if name not in INSTRUCTION_SETS:
        raise ValueError(
            f"VERILTL_INSTRUCTIONS must be one of {', '.join(INSTRUCTION_SETS)} on this processor, "
            f"not {name!r}"
        )
    previous: int = _lib.veriltl_choose_instruction_set(INSTRUCTION_SETS.index(name))
    return INSTRUCTION_SETS[previous]


use_instruction_set(os.environ.get("VERILTL_INSTRUCTIONS") or INSTRUCTION_SETS[0])

_ERROR = ffi.typeof("veriltl_error *")
_EXCEPTIONS: dict[int, type[Exception]] = {
    _lib.VERILTL_NOT_FINITE: NotFiniteError,
    _lib.VERILTL_TOO_LARGE: TooLargeError,
    _lib.VERILTL_NO_MEMORY: MemoryError,
    _lib.VERILTL_RUNTIME: RuntimeError,
}
_spare_details: list[Any] = []


def _run(
    entry: Any, program: Program, signals: Arrays, extent: Extent, rest: tuple[object, ...]
) -> None:
    if len(signals) != program.signal_count:
        raise ValueError(f"expected {program.signal_count} signals, got {len(signals)}")
    try:
        detail = _spare_details.pop()
    except IndexError:
        detail = ffi.new(_ERROR)
    try:
        status = entry(program._formula, signals, (extent,), *rest, detail)
    except OverflowError as error:
        raise ValueError(f"an argument is out of range: {error}") from None
    if status:
        raise _exception(status, detail)
    _spare_details.append(detail)


def _exception(status: int, detail: Any) -> Exception:
    error = _EXCEPTIONS.get(status, ValueError)(ffi.string(detail.message).decode())
    if isinstance(error, NotFiniteError):
        error.signal, error.trace, error.step = detail.signal, detail.trace, detail.step
    return error
