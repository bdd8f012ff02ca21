"""The library's call for a probability, on NumPy's arrays."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .._call import checks, native
from .._call.native import lib
from .._call.plan import CACHED_NODES
from .._ffi import ffi
from .._formulas.cache import Cache

_FORMAT = 1
_CODES = {np.dtype(np.float32): native.FLOAT32, np.dtype(np.float64): native.FLOAT64}


class Law(IntEnum):
    """How a variable's distribution is given. The last two have a number for each value."""

    CERTAIN = lib.VERILTL_CERTAIN
    PROBABILITY = lib.VERILTL_PROBABILITY
    LOGIT = lib.VERILTL_LOGIT
    PROBABILITIES = lib.VERILTL_PROBABILITIES
    LOGITS = lib.VERILTL_LOGITS


_FAULTS = {
    Law.CERTAIN: ("{} is", "It must be 0 or 1"),
    Law.PROBABILITY: (
        "{} is a probability, but is",
        "It must be from 0 to 1. For logits pass tl.bernoulli(logits=...), and for a signal that "
        "is certain, given=[...]",
    ),
    Law.LOGIT: ("the logit of {} is", "If that is padding, pass lengths"),
    Law.PROBABILITIES: (
        "the probs of {} must sum to 1 and not be negative, but give",
        "Their last axis lists the values. For scores or log-probabilities pass "
        "tl.categorical(logits=...)",
    ),
    Law.LOGITS: (
        "the logits of {} hold",
        "Each must be finite or -inf, and at least one finite. If that is padding, pass lengths",
    ),
}
_OVERFLOW = (
    "the gradient by {} is too large for its dtype, where it is",
    "Pass logits= in place of such small probabilities",
)


class Variable(NamedTuple):
    """How many values a variable has, its `Law`, and what an error calls it."""

    size: int
    law: int
    label: str

    @property
    def elements(self) -> tuple[int, ...]:
        """The axes that its array has after time."""
        return (self.size,) if self.law >= Law.PROBABILITIES else ()

    def wording(self, overflow: bool) -> tuple[str, str]:
        """What an error says before a number and its place, and after them."""
        before, after = _OVERFLOW if overflow else _FAULTS[Law(self.law)]
        return before.format(self.label), after


class TooManyStatesError(native.TooLargeError):
    """The automaton is past the limits, and `node` is to blame, unless that is -1."""

    node: int


def code_of(
    nodes: Sequence[Sequence[int]], numbers: Sequence[float], variables: Sequence[Variable]
) -> str:
    """A program as text, which `program_of` reads. Exported programs store it."""
    return json.dumps([_FORMAT, nodes, numbers, variables], separators=(",", ":"))


_programs: Cache[str, Program] = Cache(CACHED_NODES)


def program_of(code: str) -> Program:
    """The cached program."""
    return _programs.get(code) or _programs.keep(code, Program(code), 16 + len(code) // 16)


class Program:
    """A formula on variables, each of which has an array of its own.

    Attributes:
        elements: the axes that each array has after time.
    """

    def __init__(self, code: str) -> None:
        version, *parts = json.loads(code)
        if version != _FORMAT:
            raise ValueError(f"this program has format {version}, which needs a newer veriltl")
        nodes, numbers, variables = parts
        self.code, self.variables = code, [Variable(*each) for each in variables]
        self.elements = [each.elements for each in self.variables]
        self.formula = native.Program(
            nodes, numbers, [(math.prod(x), False) for x in self.elements]
        )
        self._variables = ffi.new("veriltl_variable[]", [each[:2] for each in self.variables])

    def shape(self, arrays: Sequence[Any]) -> tuple[int, ...]:
        """(..., time)."""
        return tuple(arrays[0].shape[: arrays[0].ndim - len(self.elements[0])])

    def build(self) -> None:
        """Make the automata now, and raise if they are too large."""
        self.run([np.empty((0, 1, *each)) for each in self.elements], None, False, False)

    def run(
        self,
        arrays: Sequence[npt.NDArray[Any]],
        lengths: npt.NDArray[Any] | None,
        logarithm: bool,
        double: bool,
        trained: Sequence[bool] = (),
        threads: int = 1,
    ) -> list[npt.NDArray[Any]]:
        """Each trace's probability or its logarithm, and then the gradients that are wanted.

        Args:
            arrays: float32 or float64, with any strides. They have one shape up to time.
            lengths: integers in the shape of the batch.
            double: whether the probability is in float64, and not float32.
            trained: for each array, whether its gradient is wanted.
        """
        shape = self.shape(arrays)
        batch, steps = math.prod(shape[:-1]), shape[-1]
        out = np.empty(shape[:-1], np.float64 if double else np.float32)
        results, rows, views, targets = [out], [], [], []
        for array, elements in zip(arrays, self.elements, strict=True):
            if array.shape != shape + elements or array.dtype not in _CODES:
                raise ValueError("the arrays must be float32 or float64, and fit the program")
            row = array.reshape(batch, steps, *elements)
            size, strides = row.itemsize, row.strides
            if elements and strides[2] != size:
                row = row.copy()
                strides = row.strides
            rows.append(row)
            views.append(
                (row.ctypes.data, _CODES[row.dtype], strides[0] // size, strides[1] // size)
            )
        for row, view, wanted in zip(rows, views, trained, strict=False):
            width = row.shape[2] if row.ndim > 2 else 1
            if wanted:
                results.append(np.empty(shape + row.shape[2:], row.dtype))
            target = results[-1].ctypes.data, view[1], steps * width, width
            targets.append(target if wanted else native.SKIP)
        if lengths is not None:
            if lengths.shape != shape[:-1]:
                raise ValueError("lengths must have the batch's shape")
            lengths = np.require(lengths, np.int64, "C")
        extent = batch, steps, 0, 0 if lengths is None else lengths.ctypes.data, False, threads
        detail = ffi.new("veriltl_error *")
        status = lib.veriltl_probability(
            *(self.formula._formula, self._variables, views, (extent,), logarithm),
            ((out.ctypes.data, _CODES[out.dtype], 1, 0),),
            targets if len(results) > 1 else ffi.NULL,
            detail,
        )
        if status:
            raise self._exception(status, detail, rows, shape[:-1])
        return results

    def _exception(
        self, status: int, detail: Any, rows: Sequence[npt.NDArray[Any]], batch: Sequence[int]
    ) -> Exception:
        error = native.exception(status, detail)
        if status == lib.VERILTL_TOO_LARGE:
            error = TooManyStatesError(*error.args)
            error.node = detail.signal
        elif status in (lib.VERILTL_NOT_FINITE, lib.VERILTL_OVERFLOW) and detail.signal >= 0:
            before, after = self.variables[detail.signal].wording(status == lib.VERILTL_OVERFLOW)
            place = checks.place([*np.unravel_index(detail.trace, tuple(batch)), detail.step])
            value = rows[detail.signal].dtype.type(detail.value)
            error = ValueError(f"{before} {value!s} at {place}. {after}")
        return error
