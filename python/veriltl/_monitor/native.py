"""The raw layer over ``veriltl_monitor.h``."""

from __future__ import annotations

import weakref
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .._call.native import Program, exception, lib
from .._ffi import ffi


class Parts(NamedTuple):
    """The arguments of a `Program`, as plain data."""

    nodes: list[list[int]]
    numbers: list[float]
    inputs: list[Any]
    terms: list[list[int]]
    signals: list[Any]

    @classmethod
    def of(cls, program: Program) -> Parts:
        """Read a program back."""

        def fields(structs: Any) -> list[list[int]]:
            names = [name for name, _ in ffi.typeof(structs).item.fields]
            return [[getattr(each, name) for name in names] for each in structs]

        nodes, terms, numbers, signals, inputs = program._buffers
        return cls(fields(nodes), list(numbers), fields(inputs), fields(terms), fields(signals))


class Handle:
    """One of the library's monitors, with the arrays that its steps read and write.

    Attributes:
        rows: the signals of the next step, (signals, ...).
        cells: the same memory, flat, which is the quicker way to set one number.
        numbers: robustness, lower and upper after the last step, (3, roots, ...).
        flags: holds and decided, (2, roots, ...).
    """

    def __init__(self, number: int, rows: npt.NDArray[np.float64], roots: int) -> None:
        self._number, self._error = number, ffi.new("veriltl_error *")
        weakref.finalize(self, lib.veriltl_monitor_free, number).atexit = False
        self.rows, self.cells = rows, ffi.from_buffer("double[]", rows)
        self.numbers = np.empty((3, roots, *rows.shape[1:]))
        self.flags = np.empty((2, roots, *rows.shape[1:]), np.bool_)
        self._numbers = ffi.from_buffer("double[]", self.numbers)
        self._flags = ffi.from_buffer("uint8_t[]", self.flags)

    @classmethod
    def new(
        cls, parts: Parts, roots: Sequence[int], start: int, rows: npt.NDArray[np.float64]
    ) -> Handle:
        """A monitor of traces that have no steps."""
        program, made = Program(*parts), ffi.new("int64_t *")
        batch = int(np.prod(rows.shape[1:]))
        _ask(lib.veriltl_monitor_new, program._formula, roots, len(roots), start, batch, made)
        return cls(made[0], rows, len(roots))

    def step(self, stamps: npt.NDArray[np.float64] | float | None) -> None:
        """Add `rows` to the traces, or raise and leave them as they were."""
        if stamps is None:
            times = ffi.NULL
        else:
            times = [stamps] if isinstance(stamps, float) else ffi.from_buffer("double[]", stamps)
        if status := lib.veriltl_monitor_step(
            self._number, self.cells, times, self._numbers, self._flags, self._error
        ):
            raise exception(status, self._error)

    def reset(self, mask: npt.NDArray[np.bool_]) -> None:
        """Take the traces that a contiguous mask marks back to no steps."""
        _ask(lib.veriltl_monitor_reset, self._number, ffi.from_buffer("uint8_t[]", mask))

    def ages(self) -> npt.NDArray[np.int64]:
        """How many steps each trace has."""
        ages = np.empty(self.rows.shape[1:], np.int64)
        _ask(lib.veriltl_monitor_ages, self._number, ffi.from_buffer("int64_t[]", ages))
        return ages

    def copy(self) -> Handle:
        """An independent monitor in the same state."""
        made = ffi.new("int64_t *")
        _ask(lib.veriltl_monitor_copy, self._number, made)
        return Handle(made[0], self.rows.copy(), self.flags.shape[1])

    def save(self) -> bytes:
        """The state of the traces."""
        size = ffi.new("int64_t *")
        _ask(lib.veriltl_monitor_save, self._number, ffi.NULL, 0, size)
        saved = ffi.new("uint8_t[]", size[0])
        _ask(lib.veriltl_monitor_save, self._number, saved, len(saved), size)
        return bytes(ffi.buffer(saved))

    def load(self, saved: bytes) -> None:
        """Go on from what `save` gave."""
        _ask(lib.veriltl_monitor_load, self._number, saved, len(saved))


def _ask(entry: Any, *arguments: Any) -> None:
    error = ffi.new("veriltl_error *")
    if status := entry(*arguments, error):
        raise exception(status, error)
