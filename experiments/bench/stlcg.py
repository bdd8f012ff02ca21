"""The three formulas in STLCG++, with logsumexp, under `torch.vmap`.

It computes robustness, so its values are not ours. It has no next and no weak until: `WX F p`
becomes an Eventually from step 1, and the until is its strong one. Neither adds to its work.
"""

from typing import Any

import torch
from stlcgpp.formula import Always, Eventually, Predicate, Until
from torch import Tensor

from experiments.bench.workloads import GAMMA, Loss, Signals


def _column(index: int) -> Any:
    return Predicate(str(index), lambda trace: trace[:, index])


def _formula(name: str) -> tuple[str, Any]:
    """The order of the trace's columns, and the formula over them."""
    a, b, c, d = map(_column, range(4))
    if name == "Compound":
        return "aby", Always(a >= 0.1) & Eventually(b <= 0.0) & Always(c <= 0.8)
    if name == "Until":
        return "xy", Until(b <= 0.4, a >= 0.6)
    rest = d <= 0.0
    for here in (c, b, a):
        rest = (here <= 0.0) & Eventually(rest, interval=[1, torch.inf])
    return "abcd", Eventually(rest)


def loss(name: str) -> Loss:
    """The negated smooth robustness of the workload `name`."""
    columns, formula = _formula(name)
    robustness = torch.vmap(
        lambda trace: formula.robustness(trace, approx_method="logsumexp", temperature=1 / GAMMA)
    )

    def negated(signals: Signals) -> Tensor:
        result: Tensor = -robustness(torch.stack([signals[column] for column in columns], -1))
        return result

    return negated
