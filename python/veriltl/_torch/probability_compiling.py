"""A probability inside `torch.compile`. Importing this loads the compiler, which is slow."""

from __future__ import annotations

from typing import Any

import torch

from .._call.plan import outline_of, plan_for
from .._probability import Distribution
from .._probability.call import evaluate
from .probability_operators import FRONT

_compiler: Any = torch.compiler  # Its decorators have no annotations.


def _evaluate_parts(
    logarithm: bool,
    code: str,
    thresholds: list[Any],
    tensors: dict[str, torch.Tensor],
    forms: dict[str, Any],
    options: dict[str, Any],
) -> Any:
    """`evaluate`, from a plan's code, and from the weights and the forms of the distributions."""
    outline = outline_of(code)
    plan = plan_for(outline.formula, tuple(sorted(outline.given)))._replace(unread_given=())
    signals = tensors | {name: Distribution(tensors[name], *form) for name, form in forms.items()}
    return evaluate(FRONT, logarithm, plan, thresholds, signals, **options)


evaluate_parts = _compiler.allow_in_graph(_evaluate_parts)
