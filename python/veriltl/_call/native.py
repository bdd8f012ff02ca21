"""The raw layer over the verified library: addresses in, addresses out, one call a batch.

An `Array` is ``(address, dtype, batch_stride, time_stride)``, with strides counted in elements as
torch counts them. An input's strides may be negative, or 0 to broadcast. Outputs are written in
place and need no initialising. The caller keeps every buffer alive, and as large as it says. Two
more fields may give the addresses of tables of offsets, for the traces and for the elements, as
``veriltl.h`` describes.

An `Extent` is ``(batch, steps, start, lengths, every_step, threads, stamps, executed,
executed_each)``, and the last five may be left out.

- ``lengths`` is 0, or the address of ``batch`` contiguous int64 values. Steps from a trace's length
  on are not used, nor are those before ``start`` unless the formula has a past operator.
- With ``every_step``, ``out`` has the shape (batch, steps) in place of (batch,). It is 0 before
  ``start`` and from a trace's length on.
- At most ``threads`` threads share the batch. The results do not depend on how many.
- ``stamps`` is an `Array` of float64 that never fall over a trace.

Each function releases the GIL, may be called from any thread, and raises:

- `NotFiniteError` for a gap that the result could depend on, or a term that is not finite;
- `TooLargeError` if (formula's size + terms + signals) x steps of one trace exceeds `MAX_CELLS`;
- `ValueError` for any other bad argument, or a result too large for the output's dtype;
- `MemoryError` if memory runs out, after which the next call works.
"""

from __future__ import annotations

import hashlib
import itertools
import os
import struct
from collections.abc import Callable, Sequence
from enum import IntEnum
from pathlib import Path
from typing import Any, Final

LIBRARY: Final = str(Path(__file__).parents[1] / "libveriltl.so")

try:
    from veriltl._ffi import ffi

    # Its threads sleep inside it, and macOS has no linker option that keeps it loaded.
    lib = ffi.dlopen(LIBRARY, ffi.RTLD_NOW | ffi.RTLD_NODELETE)
except (ImportError, OSError) as error:
    raise ImportError(
        f"veriltl's compiled library did not load ({error}). "
        "Run `make build` or `pip install .` in the checkout."
    ) from error

Array = tuple[int, ...]
Arrays = list[Array] | tuple[Array, ...]
Extent = tuple[int | Array, ...]
Clock = tuple[Any, ...]

FLOAT32: Final[int] = lib.VERILTL_FLOAT32
FLOAT64: Final[int] = lib.VERILTL_FLOAT64
BOOL: Final[int] = lib.VERILTL_BOOL
"""One byte, 0 or 1. Only for the outputs of `evaluate` and `truth_rows`."""
SKIP: Final[Array] = (0, FLOAT64, 0, 0)
"""Stands for a gradient that is not wanted, for weights that are all 1, or for no stamps."""
NO_CLOCK: Final[Clock] = (0,)

MAX_NODES: Final[int] = lib.VERILTL_MAX_NODES
MAX_CELLS: Final[int] = lib.VERILTL_MAX_CELLS
MAX_WINDOW: Final[int] = (1 << lib.VERILTL_WINDOW_BITS) - 1

INSTRUCTION_SETS: Final[tuple[str, ...]] = tuple(
    ffi.string(name).decode()
    for name in itertools.takewhile(bool, map(lib.veriltl_instruction_set, itertools.count()))
)
"""Those that this processor can run, the fastest first."""


class Op(IntEnum):
    """The first field of a node. The next two are listed beside each group.

    ``p`` and ``q`` are positions of earlier nodes. An operand ``x`` or ``y`` is ``j`` for signal
    ``j``, or ``~i`` for ``numbers[i]``. Terms are numbered after the signals.
    """

    TRUE = lib.VERILTL_TRUE
    FALSE = lib.VERILTL_FALSE
    LAST = lib.VERILTL_LAST
    # x, y
    LT = lib.VERILTL_LT
    LE = lib.VERILTL_LE
    EQ = lib.VERILTL_EQ
    NE = lib.VERILTL_NE
    # x, y: these score as true or false, and get no gradient
    FACT_LT = lib.VERILTL_FACT_LT
    FACT_LE = lib.VERILTL_FACT_LE
    FACT_EQ = lib.VERILTL_FACT_EQ
    FACT_NE = lib.VERILTL_FACT_NE
    # p
    NOT = lib.VERILTL_NOT
    NEXT = lib.VERILTL_NEXT
    WEAK_NEXT = lib.VERILTL_WEAK_NEXT
    PREVIOUS = lib.VERILTL_PREVIOUS
    WEAK_PREVIOUS = lib.VERILTL_WEAK_PREVIOUS
    RISE = lib.VERILTL_RISE
    FALL = lib.VERILTL_FALL
    # p, and perhaps a window
    ALWAYS = lib.VERILTL_ALWAYS
    EVENTUALLY = lib.VERILTL_EVENTUALLY
    HISTORICALLY = lib.VERILTL_HISTORICALLY
    ONCE = lib.VERILTL_ONCE
    # p, q
    AND = lib.VERILTL_AND
    OR = lib.VERILTL_OR
    IMPLIES = lib.VERILTL_IMPLIES
    IFF = lib.VERILTL_IFF
    # p, q, and perhaps a window
    UNTIL = lib.VERILTL_UNTIL
    WEAK_UNTIL = lib.VERILTL_WEAK_UNTIL
    RELEASE = lib.VERILTL_RELEASE
    STRONG_RELEASE = lib.VERILTL_STRONG_RELEASE
    SINCE = lib.VERILTL_SINCE


ROOT: Final[int] = lib.VERILTL_ROOT
"""Nodes ``(ROOT, p)`` may come last. `out` and `weights` then have batch x roots rows."""


class Function(IntEnum):
    """The first field of a term. The last is 1 if its value is rounded to float32."""

    # x, y
    ADD = lib.VERILTL_ADD
    SUB = lib.VERILTL_SUB
    MUL = lib.VERILTL_MUL
    DIV = lib.VERILTL_DIV
    POW = lib.VERILTL_POW
    NORM = lib.VERILTL_NORM
    MIN = lib.VERILTL_MIN
    MAX = lib.VERILTL_MAX
    # x
    NEG = lib.VERILTL_NEG
    ABS = lib.VERILTL_ABS
    SQRT = lib.VERILTL_SQRT
    EXP = lib.VERILTL_EXP
    LOG = lib.VERILTL_LOG
    SIN = lib.VERILTL_SIN
    COS = lib.VERILTL_COS
    TANH = lib.VERILTL_TANH
    # x, which is no number, and a count of steps
    STEPS_BACK = lib.VERILTL_STEPS_BACK
    STEPS_ON = lib.VERILTL_STEPS_ON
    # x, and the position of a time in ``numbers``
    SHIFT = lib.VERILTL_SHIFT
    # x, a signal of a constant array, which nothing else may read
    AT_START = lib.VERILTL_AT_START


class Window(IntEnum):
    """The fourth field of a node. Its ends are the last two, and an open window has only a first.

    They are steps, or the positions of times in ``numbers``. A time is compared exactly with the
    difference of two stamps.
    """

    WHOLE = lib.VERILTL_WHOLE
    STEPS = lib.VERILTL_STEPS
    STEPS_FROM = lib.VERILTL_STEPS_FROM
    TIMES = lib.VERILTL_TIMES
    TIMES_FROM = lib.VERILTL_TIMES_FROM


class Style(IntEnum):
    """The default loss, the paper's loss, minus the robustness, or the robustness."""

    HINGE = lib.VERILTL_HINGE
    BUMP = lib.VERILTL_BUMP
    SIGNED = lib.VERILTL_SIGNED
    ROBUSTNESS = lib.VERILTL_ROBUSTNESS


TIMES: Final[dict[str, int]] = {
    "float16": lib.VERILTL_HALVES,
    "float32": lib.VERILTL_SINGLES,
    "float64": lib.VERILTL_DOUBLES,
    "int32": lib.VERILTL_INT32S,
    "uint32": lib.VERILTL_UINT32S,
    "int64": lib.VERILTL_INT64S,
}
"""The kinds of times that a `Clock` holds, by their dtype. It takes float16 values as float32."""


class NotFiniteError(ValueError):
    """A value that is needed is NaN or infinite. ``step`` counts from 0, not from ``start``."""

    signal: int
    trace: int
    step: int
    value: float


class TooLargeError(ValueError):
    """The formula, or its size times the steps, is past the library's limit."""


class Program:
    """An encoded formula: build it once and reuse it, from any thread. It does not pickle.

    Args:
        nodes: Tuples ``(Op, a, b, Window, first, last)``, where trailing zeros may be left out. The
            last is the root, unless some name the roots. They are checked on first use.
        numbers: The finite constants that atoms, terms and windows refer to.
        inputs: For each array of a call, how many elements it has at a step, and whether it is
            constant in time. A count stands for that many plain signals.
        terms: Tuples ``(Function, x, y, single)``.
        signals: The array and the element of each signal. By default there is one for each array.
    """

    __slots__ = ("_buffers", "_formula", "array_count", "node_count", "size")

    def __init__(
        self,
        nodes: Sequence[Sequence[int]],
        numbers: Sequence[float],
        inputs: int | Sequence[tuple[int, bool]],
        terms: Sequence[Sequence[int]] = (),
        signals: Sequence[tuple[int, int]] | None = None,
    ) -> None:
        inputs = [(1, False)] * inputs if isinstance(inputs, int) else inputs
        signals = [(array, 0) for array in range(len(inputs))] if signals is None else signals
        self.node_count, self.array_count = len(nodes), len(inputs)
        self.size = len(nodes) + len(terms) + len(signals)
        parts = {"veriltl_node": nodes, "veriltl_term": terms, "double": numbers}
        parts |= {"veriltl_signal": signals, "veriltl_input": inputs}
        try:
            self._buffers = [ffi.new(f"{kind}[]", list(part)) for kind, part in parts.items()]
        except OverflowError as error:
            raise ValueError(f"a field of the formula is out of range: {error}") from None
        digest = hashlib.blake2b(b"".join(map(ffi.buffer, self._buffers)), digest_size=16).digest()
        counts, words = map(len, self._buffers), memoryview(digest).cast("Q").tolist()
        self._formula = ffi.new("veriltl_formula *", (*self._buffers, *counts, words))

    def to_bytes(self) -> bytes:
        """The counts and the digest, as ``veriltl_formula`` orders them, and then the parts."""
        head = struct.pack("=5q2Q", *map(len, self._buffers), *self._formula.digest)
        return b"".join([head, *map(ffi.buffer, self._buffers)])


def evaluate(program: Program, arrays: Arrays, extent: Extent, out: Array) -> None:
    """Write each trace's exact truth value to ``out``."""
    _run(lib.veriltl_eval, program, arrays, extent, ((out,),))


def truth_rows(program: Program, arrays: Arrays, extent: Extent, out: Array) -> None:
    """Write every node's truth at every step to ``out``, of shape (batch x nodes, steps)."""
    _run(lib.veriltl_eval_rows, program, arrays, extent, ((out,),))


def loss(
    program: Program,
    arrays: Arrays,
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
    _run(lib.veriltl_loss, program, arrays, extent, (style, past_end, gamma, (out,)))


def loss_rows(
    program: Program,
    arrays: Arrays,
    extent: Extent,
    style: int,
    past_end: float,
    gamma: float,
    out: Array,
) -> None:
    """Write every node's score at every step to ``out``, of shape (batch x nodes, steps)."""
    _run(lib.veriltl_loss_rows, program, arrays, extent, (style, past_end, gamma, (out,)))


def loss_and_gradient(
    program: Program,
    arrays: Arrays,
    extent: Extent,
    style: int,
    past_end: float,
    gamma: float,
    out: Array,
    gradients: Arrays,
    weights: Array = SKIP,
) -> None:
    """As `loss`, and write each trace's derivative of sum(weights * out) by each array.

    ``gradients`` holds, for each array, `SKIP` or a contiguous one (batch, steps, elements), with
    one step if the array is constant. Steps and elements that are not used get 0, and so does all
    that lies behind an infinite score. At ``gamma`` = 0, comparisons that tie share.

    ``weights`` has the shape of ``out``. If it is given, a gradient that is not finite is no error.
    """
    if len(gradients) != program.array_count:
        raise ValueError(f"expected {program.array_count} gradients, got {len(gradients)}")
    rest = style, past_end, gamma, (out,), gradients, ffi.NULL if weights is SKIP else (weights,)
    _run(lib.veriltl_gradient, program, arrays, extent, rest)


def bounds(
    program: Program,
    style: int,
    steps: int,
    start: int = 0,
    stamps: Array = SKIP,
    clock: Clock = NO_CLOCK,
) -> tuple[float, float] | None:
    """Return (lower, upper), with -gamma x lower <= score(gamma) - score(0) <= gamma x upper.

    Return None if the formula reaches a Gaussian atom. With a `clock` it is as in `in_groups`.
    """
    found = _bound(
        lib.VERILTL_BOUNDS, program, style, (1, steps, start, 0, False, 1, stamps), clock
    )
    return None if found is None else (found[0], found[1])


def rounding(
    program: Program,
    style: int,
    steps: int,
    gamma: float,
    magnitude: float,
    clock: Clock = NO_CLOCK,
) -> float:
    """Return the most by which rounding can move a score, if no operand exceeds `magnitude`."""
    return float(
        _bound(lib.VERILTL_ROUNDING, program, style, (1, steps, 0), clock, gamma, magnitude)[0]
    )


def _bound(
    entry: int,
    program: Program,
    style: int,
    extent: Extent,
    clock: Clock,
    gamma: float = 0.0,
    magnitude: float = 0.0,
) -> Any:
    pair, detail = ffi.new("double[2]"), ffi.new(_ERROR)
    out = int(ffi.cast("uintptr_t", pair)), FLOAT64
    task = entry, style, 1.0, gamma, out, ffi.NULL, SKIP, magnitude
    try:
        arguments = ffi.NULL, (extent,), (clock,), (task,), detail
        status = lib.veriltl_in_groups(program._formula, *arguments)
    except OverflowError as error:
        raise ValueError(f"an argument is out of range: {error}") from None
    if status and status != lib.VERILTL_UNBOUNDED:
        raise exception(status, detail)
    return None if status else pair


def in_groups(
    function: Callable[..., None],
    program: Program,
    arrays: Arrays,
    extent: Extent,
    clock: Clock,
    *rest: Any,
) -> None:
    """One of the five functions that write results, as ``veriltl_groups.h`` extends them.

    The `rest` are its arguments after the extent, whose start may now be negative.
    """
    task: tuple[Any, ...] = (0, 1.0, 0.0, *rest) if len(rest) == 1 else rest
    if function is loss_and_gradient:
        gradients = ffi.new("veriltl_array[]", list(task[4]))
        task = (*task[:4], gradients, *task[5:])
    _run(lib.veriltl_in_groups, program, arrays, extent, ((clock,), ((_ENTRIES[function], *task),)))


def clock_of(address: int, kind: int, shape: Sequence[int]) -> Clock:
    """Contiguous times (..., time) of one of the kinds in `TIMES`."""
    return address, kind, len(shape) - 1, ffi.new("int64_t[]", list(shape))


def moved_ends(clock: Clock, steps: int, ends: Sequence[float], elapsed: int) -> list[float]:
    """Write one trace's elapsed times, and give the ends as ``stamps.h`` moves them."""
    found, detail = ffi.new("veriltl_leeway[]", len(ends)), ffi.new(_ERROR)
    row, reach = ffi.cast("double *", elapsed), max(map(abs, ends))
    if status := lib.veriltl_elapsed((clock,), ffi.NULL, reach, row, detail):
        raise exception(status, detail)
    lib.veriltl_find_leeway((clock,), row, 0, steps, list(ends), len(ends), found)
    return [each.least for each in found]


cores: Callable[[], int] = lib.veriltl_cores


def use_instruction_set(name: str) -> str:
    """Make later calls use one of `INSTRUCTION_SETS`, and return the one that was in use."""
    if name not in INSTRUCTION_SETS:
        raise ValueError(
            f"VERILTL_INSTRUCTIONS must be one of {', '.join(INSTRUCTION_SETS)} on this processor, "
            f"not {name!r}"
        )
    previous: int = lib.veriltl_choose_instruction_set(INSTRUCTION_SETS.index(name))
    return INSTRUCTION_SETS[previous]


use_instruction_set(os.environ.get("VERILTL_INSTRUCTIONS") or INSTRUCTION_SETS[0])

_ERROR = ffi.typeof("veriltl_error *")
_EXCEPTIONS: dict[int, type[Exception]] = {
    lib.VERILTL_NOT_FINITE: NotFiniteError,
    lib.VERILTL_TOO_LARGE: TooLargeError,
    lib.VERILTL_NO_MEMORY: MemoryError,
    lib.VERILTL_RUNTIME: RuntimeError,
}
_ENTRIES: dict[Callable[..., None], int] = {
    evaluate: lib.VERILTL_EVAL,
    truth_rows: lib.VERILTL_EVAL_ROWS,
    loss: lib.VERILTL_LOSS,
    loss_rows: lib.VERILTL_LOSS_ROWS,
    loss_and_gradient: lib.VERILTL_GRADIENT,
}
_spare_details: list[Any] = []


def _run(
    entry: Any, program: Program, arrays: Arrays, extent: Extent, rest: tuple[object, ...]
) -> None:
    if len(arrays) != program.array_count:
        raise ValueError(f"expected {program.array_count} arrays, got {len(arrays)}")
    try:
        detail = _spare_details.pop()
    except IndexError:
        detail = ffi.new(_ERROR)
    try:
        status = entry(program._formula, arrays, (extent,), *rest, detail)
    except OverflowError as error:
        raise ValueError(f"an argument is out of range: {error}") from None
    if status:
        raise exception(status, detail)
    _spare_details.append(detail)


def exception(status: int, detail: Any) -> Exception:
    """The error for a status that is not 0, and the ``veriltl_error`` that came with it."""
    error = _EXCEPTIONS.get(status, ValueError)(ffi.string(detail.message).decode())
    if isinstance(error, NotFiniteError):
        error.signal, error.trace, error.step = detail.signal, detail.trace, detail.step
        error.value = detail.value
    return error
