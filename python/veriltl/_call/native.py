"""The raw layer over the verified library: addresses in, addresses out, one call a batch.

An `Array` is ``(address, dtype, batch_stride, time_stride)``, with strides counted in elements as
torch counts them. An input's strides may be negative, or 0 to broadcast. Outputs are written in
place and need no initialising. The caller keeps every buffer alive, and as large as it says. Two
more fields may give the addresses of tables of offsets, for the traces and for the elements, as
``veriltl.h`` describes.

An `Extent` is ``(batch, steps, start, lengths, every_step, threads, stamps)``, and the last three
may be left out.

- ``lengths`` is 0, or the address of ``batch`` contiguous int64 values. Steps from a trace's length
  on are not used, nor are those before ``start`` unless the formula has a past operator.
- With ``every_step``, ``out`` has the shape (batch, steps) in place of (batch,). It is 0 before
  ``start`` and from a trace's length on.
- At most ``threads`` threads share the batch. The results do not depend on how many.
- ``stamps`` is an `Array` of float64 that rise over each trace.

Each function releases the GIL, may be called from any thread, and raises:

- `NotFiniteError` for NaN or infinity in a step that is used, of a signal or a term;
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
    _lib = ffi.dlopen(LIBRARY, ffi.RTLD_NOW | ffi.RTLD_NODELETE)
except (ImportError, OSError) as error:
    raise ImportError(
        f"veriltl's compiled library did not load ({error}). "
        "Run `make build` or `pip install .` in the checkout."
    ) from error

Array = tuple[int, ...]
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
    ``j``, or ``~i`` for ``numbers[i]``. Terms are numbered after the signals.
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


class Function(IntEnum):
    """The first field of a term. The last is 1 if its value is rounded to float32."""

    # x, y
    ADD = _lib.VERILTL_ADD
    SUB = _lib.VERILTL_SUB
    MUL = _lib.VERILTL_MUL
    DIV = _lib.VERILTL_DIV
    POW = _lib.VERILTL_POW
    NORM = _lib.VERILTL_NORM
    MIN = _lib.VERILTL_MIN
    MAX = _lib.VERILTL_MAX
    # x
    NEG = _lib.VERILTL_NEG
    ABS = _lib.VERILTL_ABS
    SQRT = _lib.VERILTL_SQRT
    EXP = _lib.VERILTL_EXP
    LOG = _lib.VERILTL_LOG
    SIN = _lib.VERILTL_SIN
    COS = _lib.VERILTL_COS
    TANH = _lib.VERILTL_TANH
    # x, which is no number, and a count of steps
    STEPS_BACK = _lib.VERILTL_STEPS_BACK
    STEPS_ON = _lib.VERILTL_STEPS_ON
    # x, and the position of a time in ``numbers``
    SHIFT = _lib.VERILTL_SHIFT
    # x, a signal of a constant array, which nothing else may read
    AT_START = _lib.VERILTL_AT_START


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


TIMES: Final[dict[str, int]] = {
    "float16": _lib.VERILTL_HALVES,
    "float32": _lib.VERILTL_SINGLES,
    "float64": _lib.VERILTL_DOUBLES,
    "int32": _lib.VERILTL_INT32S,
    "uint32": _lib.VERILTL_UINT32S,
    "int64": _lib.VERILTL_INT64S,
}
"""The kinds of times that `stamps` reads, by their dtype. It takes float16 values as float32."""


class NotFiniteError(ValueError):
    """A step that is used holds NaN or infinity. ``step`` counts from 0, not from ``start``."""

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
            last is the root. They are checked on first use.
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
    _run(_lib.veriltl_eval, program, arrays, extent, ((out,),))


def truth_rows(program: Program, arrays: Arrays, extent: Extent, out: Array) -> None:
    """Write every node's truth at every step to ``out``, of shape (batch x nodes, steps)."""
    _run(_lib.veriltl_eval_rows, program, arrays, extent, ((out,),))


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
    _run(_lib.veriltl_loss, program, arrays, extent, (style, past_end, gamma, (out,)))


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
    _run(_lib.veriltl_loss_rows, program, arrays, extent, (style, past_end, gamma, (out,)))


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
    _run(_lib.veriltl_gradient, program, arrays, extent, rest)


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


def stamps(times: int, kind: int, shape: Sequence[int], lengths: int, elapsed: int) -> float:
    """Check contiguous times (..., time), write them counted from the first, and give the slack."""
    slack, detail = ffi.new("double *"), ffi.new(_ERROR)
    source = ffi.cast("void *", times), kind, list(shape), len(shape) - 1
    rest = ffi.cast("int64_t *", lengths), ffi.cast("double *", elapsed), slack, detail
    if status := _lib.veriltl_stamps(*source, *rest):
        raise _exception(status, detail)
    return float(slack[0])


first_end: Callable[[float, float], float] = _lib.veriltl_first_end
last_end: Callable[[float, float], float] = _lib.veriltl_last_end
shift_time: Callable[[float, float], float] = _lib.veriltl_shift_time
cores: Callable[[], int] = _lib.veriltl_cores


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
        raise _exception(status, detail)
    _spare_details.append(detail)


def _exception(status: int, detail: Any) -> Exception:
    error = _EXCEPTIONS.get(status, ValueError)(ffi.string(detail.message).decode())
    if isinstance(error, NotFiniteError):
        error.signal, error.trace, error.step = detail.signal, detail.trace, detail.step
        error.value = detail.value
    return error
