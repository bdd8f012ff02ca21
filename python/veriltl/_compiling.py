"""What `torch.compile` must not look into. Importing this loads the compiler, which is slow."""

from __future__ import annotations

import torch

from . import _operators, _plan


@torch.compiler.assume_constant_result
def plan_fields(spec: _plan.Spec) -> tuple[object, ...]:
    """The fields of the plan, worked out while compiling."""
    return tuple(_plan.plan_for(spec))


loss = torch.compiler.allow_in_graph(_operators.loss)
