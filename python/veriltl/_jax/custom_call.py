"""The library as a custom call of XLA on the CPU. bindings/xla.c reads what is written here."""

from __future__ import annotations

import ctypes
import importlib
import struct
import sys
from collections.abc import Sequence
from typing import Any

import jax
from jax.interpreters import mlir

from .._call import checks, host, native
from .._call.encoding import label_of
from .._call.form import EXECUTED
from . import callback
from .task import Operands, Task

TARGET = "veriltl"
VERSION = 1

_WITH_EXECUTED = 2
_NONE = -1
_ffi: Any = getattr(jax, "ffi", None) or importlib.import_module("jax.extend.ffi")
_library = ctypes.CDLL(native.LIBRARY)


def register() -> bool:
    """Make the handler known to XLA, and tell whether XLA takes it."""
    _library.veriltl_xla_set_threads(host.threads())
    try:
        _ffi.register_ffi_target(TARGET, _ffi.pycapsule(_library.veriltl_xla_call), platform="cpu")
    except RuntimeError:
        return False
    # `jax.export` refuses a target unless it is promised to stay compatible, as this one is.
    # There is no public way to say so once for all.
    importlib.import_module("jax.export")  # Older releases load it only on request.
    exporter = sys.modules.get("jax._src.export._export")
    getattr(exporter, "_CUSTOM_CALL_TARGETS_GUARANTEED_STABLE", set[str]()).add(TARGET)
    return True


def program(task: Task, operands: Operands) -> bytes:
    """The call's attribute. Only the shapes of the operands are read."""
    encoding = task.encoding(operands.arrays)
    header = struct.pack(
        "=8q2d",
        _WITH_EXECUTED if task.settings[1].endswith(EXECUTED) else VERSION,
        _NONE if task.style is None else task.style,
        task.settings[3],
        task.every_step,
        operands.lengths is not None,
        native.TIMES.get(task.times, _NONE),
        operands.gamma is not None,
        operands.weights is not None,
        0.0 if task.style is None else checks.PAST_END[task.style],
        task.gamma,
    )
    trained = struct.pack(f"={len(task.trained)}q", *map(int, task.trained))
    labels = "".join([label_of(each).replace("\0", "") + "\0" for each in encoding.meanings])
    return header + encoding.program.to_bytes() + trained + labels.encode(errors="replace")


def lower(ctx: Any, *values: Any, task: Task, structure: Any) -> Sequence[Any]:
    """The custom call for a task."""
    operands = jax.tree.unflatten(structure, ctx.avals_in)
    if task.times and task.encoding(operands.arrays).rows is not None:
        # Tensor ends are fitted to stamps in Python.
        return callback.lower(ctx, *values, task=task, structure=structure)
    return emit(ctx, values, program(task, operands))


def emit(ctx: Any, values: Sequence[Any], encoded: bytes) -> Sequence[Any]:
    """The custom call that runs an encoded program on these operands."""
    _library.veriltl_xla_set_threads(host.threads())
    attribute = mlir.ir.StringAttr.get(encoded)
    rule = _ffi.ffi_lowering(TARGET, backend_config={"program": attribute})
    results: Sequence[Any] = rule(ctx, *values)
    return results
