"""All that a call sends the library but its addresses, made once for arrays that lie alike."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy.typing as npt

from .._formulas import Formula
from .._formulas.cache import Cache
from . import checks, native
from .encoding import Encoding
from .form import Form, Geometry
from .plan import CACHED_NODES

Output: TypeAlias = tuple[Callable[[], Any], tuple[int, ...]]
"""What makes a new array for the library to write, and its view of that but for the address."""

_FEW_TRACES = 4096

_requests: Cache[tuple[Any, ...], Request] = Cache(CACHED_NODES)


class Memory:
    """How to make a framework's arrays, and find their elements."""

    def maker(self, shape: tuple[int, ...], code: int) -> Callable[[], Any]:
        """A function that makes a new contiguous array of one of the library's dtypes."""
        raise NotImplementedError

    def pointer(self, array: Any) -> int:
        """The address of the first element."""
        raise NotImplementedError

    def geometry(self, array: Any) -> Geometry:
        """The dtype and the strides of a floating array."""
        raise NotImplementedError

    def numpy(self, array: Any) -> npt.NDArray[Any]:
        """The same memory as NumPy sees it."""
        raise NotImplementedError


class Request:
    """A form, for arrays of these dtypes and strides. Threads share it, so it never changes.

    With `nodes`, the program is of those parts of the form's expansion.

    Attributes:
        views: the library's view of each array, but for its address.
        tables: the offsets to which those point.
        results: for each of the library's dtypes, the scores or verdicts.
        gradients: for each array, the traces' gradients by it.
        encoding: None if a window has a tensor end, since the program then depends on its values.
    """

    __slots__ = ("encoding", "gradients", "results", "tables", "views")

    def __init__(
        self,
        memory: Memory,
        form: Form,
        stamped: bool,
        every_step: bool,
        geometries: Sequence[Geometry],
        nodes: Sequence[Formula] | None = None,
    ) -> None:
        self.views, self.tables = form.views(geometries)
        self.encoding = None if form.has_ends else encoding_for(form, nodes, stamped)
        *shape, steps = form.shape
        shape += [form.rules] * bool(form.rules) + [steps] * every_step
        strides = (steps, 1) if every_step else (1, 0)
        self.results: dict[int, Output] = {
            code: (memory.maker(tuple(shape), code), (code, *strides))
            for code in (native.FLOAT32, native.FLOAT64, native.BOOL)
        }
        self.gradients: list[Output] = []
        for (code, _), each in zip(geometries, form.inputs, strict=True):
            rows, width = 1 if each.constant else steps, math.prod(each.elements)
            make = memory.maker((*form.shape[:-1], rows, *each.elements), code)
            self.gradients.append((make, (code, rows * width, width)))


def request_for(
    memory: Memory,
    form: Form,
    stamped: bool,
    every_step: bool,
    geometries: Sequence[Geometry],
    nodes: Sequence[Formula] | None = None,
) -> Request:
    """The request, which is cached if it is for the whole formula."""
    key = memory, form, stamped, every_step, *geometries
    request = _requests.get(key) if nodes is None else None
    if request is None:
        request = Request(memory, form, stamped, every_step, geometries, nodes)
        # A table of the traces' offsets is as long as the batch, and is not worth keeping.
        if nodes is None and (form.batch <= _FEW_TRACES or not any(x[3] for x in request.views)):
            size = len(form.code) // 16 + sum(table.size for table in request.tables) // 16
            size += request.encoding.program.size if request.encoding else 0
            _requests.keep(key, request, 32 + size)
    return request


def encoding_for(
    form: Form, nodes: Sequence[Formula] | None, stamped: bool, reach: int = 0
) -> Encoding:
    """The program of the `nodes`, or with None of the whole formula, if it is not too large."""
    found = form.encoding(stamped, reach) if nodes is None else form.encode(nodes, stamped, reach)
    checks.size(found.program.size, form.shape[-1])
    return found
