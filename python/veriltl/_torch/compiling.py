"""What `torch.compile` must not look into. Importing this loads the compiler, which is slow."""

from __future__ import annotations

import ctypes
from typing import Any

import torch

from .._call import plan
from . import operators

_compiler: Any = torch.compiler  # Its decorators have no annotations.


def _spec(text_or_id: str | int) -> Any:
    """A text, or the formula with this `id`, which the caller keeps alive."""
    if isinstance(text_or_id, str):
        return text_or_id
    return ctypes.cast(text_or_id, ctypes.py_object).value


def _plan_fields(rules: int | None, *parts: Any) -> tuple[object, ...]:
    """The plan of one formula, or of so many rules. The `parts` are those, and the given names.

    Before torch 2.12, the arguments of such a function can only be constants.
    """
    if rules is None:
        return tuple(plan.plan_for(_spec(parts[0]), parts[1:]))
    return tuple(plan.book_plan(dict(enumerate(map(_spec, parts[:rules]))), parts[rules:]))


plan_fields = _compiler.assume_constant_result(_plan_fields)
score = _compiler.allow_in_graph(operators.score)
