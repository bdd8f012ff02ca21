"""What `torch.compile` must not look into. Importing this loads the compiler, which is slow."""

from __future__ import annotations

from typing import Any

import torch

from .._call import plan as _plan
from . import operators as _operators

_compiler: Any = torch.compiler  # Its decorators have no annotations.


def _plan_fields(spec: _plan.Spec) -> tuple[object, ...]:
    return tuple(_plan.plan_for(spec))


plan_fields = _compiler.assume_constant_result(_plan_fields)
loss = _compiler.allow_in_graph(_operators.loss)
