"""What `torch.compile` must not look into. Importing this loads the compiler, which is slow."""

from __future__ import annotations

import ctypes
from typing import Any

import torch

from .._call import plan
from . import operators

_compiler: Any = torch.compiler  # Its decorators have no annotations.


def _plan_fields(text_or_id: str | int, *given: str) -> tuple[object, ...]:
    """The plan of a text, or of the formula with this `id`, which the caller keeps alive.

    Before torch 2.12, the arguments of such a function can only be constants.
    """
    is_text = isinstance(text_or_id, str)
    spec: Any = text_or_id if is_text else ctypes.cast(text_or_id, ctypes.py_object).value  # type: ignore[arg-type]
    return tuple(plan.plan_for(spec, given))


plan_fields = _compiler.assume_constant_result(_plan_fields)
score = _compiler.allow_in_graph(operators.score)
