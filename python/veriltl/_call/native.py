"""The raw layer over the verified library: addresses in, addresses out, one call a batch.

An `Array` is ``(address, dtype, batch_stride, time_stride)``, with strides counted in elements as
torch counts them. An input's strides may be negative, or 0 to broadcast. An `Extent` is
``(batch, steps, start, lengths)``, where ``lengths`` is 0 or the address of ``batch`` contiguous
int64 values. Only steps from ``start`` up to a trace's length are read. Outputs are written in
place and need no initialising. The caller keeps every buffer alive, and as large as it says.

Each function releases the GIL, may be called from any thread, and raises:

- `NotFiniteError` for NaN or infinity in a step that is read;
- `TooLargeError` if (instructions + signals) x steps of one trace exceeds `MAX_CELLS`;
- `ValueError` for any other bad argument, or a result too large for the output's dtype;
- `MemoryError` if memory runs out, after which the next call works.
"""

from __future__ import annotations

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
Extent = tuple[int, int, int, int]

FLOAT32: Final[int] = _lib.VERILTL_FLOAT32
FLOAT64: Final[int] = _lib.VERILTL_FLOAT64
BOOL: Final[int] = _lib.VERILTL_BOOL
"""One byte, 0 or 1. Only for the outputs of `evaluate` and `truth_rows`."""
SKIP: Final[Array] = (0, FLOAT64, 0, 0)
"""Stands for a gradient that is not wanted."""

MAX_NODES: Final[int] = _lib.VERILTL_MAX_NODES
MAX_CELLS: Final[int] = _lib.VERILTL_MAX_CELLS
MAX_WINDOW: Final[int] = (1 << _lib.VERILTL_WINDOW_BITS) - 1


class Op(IntEnum):
    """The first field of a node. The others are listed beside each group.

    ``p`` and ``q`` are positions of earlier nodes. An operand ``x`` or ``y`` is ``j`` for signal
    ``j``, or ``~i`` for ``numbers[i]``.
    """

    TRUE = _lib.VERILTL_TRUE
    FALSE = _lib.VERILTL_FALSE
    # x, y
    LT = _lib.VERILTL_LT
    LE = _lib.VERILTL_LE
    EQ = _lib.VERILTL_EQ
    NE = _lib.VERILTL_NE
    # p
    NOT = _lib.VERILTL_NOT
    NEXT = _lib.VERILTL_NEXT
    WEAK_NEXT = _lib.VERILTL_WEAK_NEXT
    ALWAYS = _lib.VERILTL_ALWAYS
    EVENTUALLY = _lib.VERILTL_EVENTUALLY
    # p, q
    AND = _lib.VERILTL_AND
    OR = _lib.VERILTL_OR
    IMPLIES = _lib.VERILTL_IMPLIES
    IFF = _lib.VERILTL_IFF
    UNTIL = _lib.VERILTL_UNTIL
    WEAK_UNTIL = _lib.VERILTL_WEAK_UNTIL
    RELEASE = _lib.VERILTL_RELEASE
    STRONG_RELEASE = _lib.VERILTL_STRONG_RELEASE
    # lo, hi, p
    ALWAYS_IN = _lib.VERILTL_ALWAYS_IN
    EVENTUALLY_IN = _lib.VERILTL_EVENTUALLY_IN
    # lo, hi, p, q
    UNTIL_IN = _lib.VERILTL_UNTIL_IN


class NotFiniteError(ValueError):
    """A step that is read holds NaN or infinity. ``step`` counts from 0, not from ``start``."""

    signal: int
    trace: int
    step: int


class TooLargeError(ValueError):
    """The formula, or its size times the steps, is past the library's limit."""


class Program:
    """An encoded formula: build it once and reuse it, from any thread. It does not pickle.

    Args:
        nodes: Tuples ``(Op, field, ...)``, each with just the fields of its `Op`. The last is
            the root. They are checked on first use.
        numbers: The finite constants that atoms refer to.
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
    """Write each trace's exact truth value at ``start`` to ``out``, of shape (batch,)."""
    _run(_lib.veriltl_eval, program, signals, extent, (out,))


def truth_rows(program: Program, signals: Arrays, extent: Extent, out: Array) -> None:
    """Write every node's truth at every step to ``out``, of shape (batch x nodes, steps).

    Steps that are not read get 0.
    """
    _run(_lib.veriltl_eval_rows, program, signals, extent, (out,))


def loss(
    program: Program,
    signals: Arrays,
    extent: Extent,
    bump: bool,
    past_end: float,
    gamma: float,
    out: Array,
) -> None:
    """Write each trace's loss at ``start`` to ``out``, of shape (batch,).

    ``bump`` gives ``a < b`` the paper's Gaussian, ``past_end`` > 0 is the loss after the last
    step, and ``gamma`` is 0 or from 1e-100 to 1e100.
    """
    _run(_lib.veriltl_loss, program, signals, extent, bump, past_end, gamma, (out,))


def loss_rows(
    program: Program,
    signals: Arrays,
    extent: Extent,
    bump: bool,
    past_end: float,
    gamma: float,
    out: Array,
) -> None:
    """Write every node's loss at every step to ``out``, of shape (batch x nodes, steps).

    Steps that are not read get 0.
    """
    _run(_lib.veriltl_loss_rows, program, signals, extent, bump, past_end, gamma, (out,))


def loss_and_gradient(
    program: Program,
    signals: Arrays,
    extent: Extent,
    bump: bool,
    past_end: float,
    gamma: float,
    out: Array,
    gradients: Arrays,
) -> None:
    """As `loss` for ``gamma`` > 0, and write each trace's derivative by each signal.

    ``gradients`` holds, for each signal, `SKIP` or an array of shape (batch, steps), which has
    that full shape even where the signal is broadcast. Steps that are not read get 0.
    """
    if len(gradients) != program.signal_count:
        raise ValueError(f"expected {program.signal_count} gradients, got {len(gradients)}")
    _run(_lib.veriltl_gradient, program, signals, extent, bump, past_end, gamma, (out,), gradients)


def bounds(program: Program, bump: bool, steps: int) -> tuple[float, float] | None:
    """Return (lower, upper), with -gamma x lower <= L(gamma) - L(0) <= gamma x upper.

    Return None if the formula reaches a Gaussian atom.
    """
    pair, detail = ffi.new("double[2]"), ffi.new(_ERROR)
    try:
        status = _lib.veriltl_bounds(program._formula, bump, steps, pair, detail)
    except OverflowError:
        raise ValueError(f"steps is out of range: {steps}") from None
    if status == _lib.VERILTL_UNBOUNDED:
        return None
    if status:
        raise _exception(status, detail)
    return pair[0], pair[1]


_ERROR = ffi.typeof("veriltl_error *")
_EXCEPTIONS: dict[int, type[Exception]] = {
    _lib.VERILTL_NOT_FINITE: NotFiniteError,
    _lib.VERILTL_TOO_LARGE: TooLargeError,
    _lib.VERILTL_NO_MEMORY: MemoryError,
    _lib.VERILTL_RUNTIME: RuntimeError,
}


def _run(entry: Any, program: Program, signals: Arrays, extent: Extent, *rest: object) -> None:
    if len(signals) != program.signal_count:
        raise ValueError(f"expected {program.signal_count} signals, got {len(signals)}")
    detail = ffi.new(_ERROR)
    try:
        status = entry(program._formula, signals, (extent,), *rest, detail)
    except OverflowError as error:
        raise ValueError(f"an argument is out of range: {error}") from None
    if status:
        raise _exception(status, detail)


def _exception(status: int, detail: Any) -> Exception:
    error = _EXCEPTIONS.get(status, ValueError)(ffi.string(detail.message).decode())
    if isinstance(error, NotFiniteError):
        error.signal, error.trace, error.step = detail.signal, detail.trace, detail.step
    return error
