"""The workloads in STLCG++ and stljax, with logsumexp, under vmap.

Both compute robustness, and have neither next nor weak until. `WX F p` becomes an Eventually from
step 1, and the until is their strong one. Neither change adds to their work.
"""

import math
import operator
from functools import reduce
from types import ModuleType
from typing import Any

import jax
import jax.numpy as jnp
import stlcgpp.formula
import stljax.formula
import torch

import veriltl as tl
from experiments.bench.workloads import GAMMA, GAPS, Workload

_SMOOTH = {"approx_method": "logsumexp", "temperature": 1 / GAMMA}


def meaning(workload: Workload) -> tl.Formula | None:
    """The formula whose robustness they compute. Their until has no like: it needs p at q too."""
    if workload.name == "Until":
        return None
    return tl.parse(str(workload.formula).replace("WX", "X"))


def mask_bytes(name: str, steps: int, batch: int) -> int:
    """The size of the masked copies of its operands that one temporal operator makes."""
    return 4 * batch * 2 * steps**2 * (2 * steps if name == "Until" else 1)


def _formula(library: ModuleType, suffix: str, name: str, columns: list[str]) -> Any:
    always, eventually, until = (
        getattr(library, each + suffix) for each in ("Always", "Eventually", "Until")
    )
    s = {
        column: library.Predicate(column, operator.itemgetter((slice(None), index)))
        for index, column in enumerate(columns)
    }
    if name == "Compound":
        return always(s["a"] >= 0.1) & eventually(s["b"] <= 0.0) & always(s["y"] <= 0.8)
    if name == "Until":
        return until(s["y"] <= 0.4, s["x"] >= 0.6)
    if name == "Response":
        return always((s["p"] <= 0.8) | eventually(s["q"] >= 0.8, interval=[0, 20]))
    if name == "Driving":
        apart = always(reduce(operator.and_, (s[gap] >= 0.1 for gap in GAPS)))
        settled = always((s["lane"] <= 0.5) & (s["heading"] <= 0.6))
        return apart & always(s["v"] <= 0.9) & eventually(settled, interval=[0, 10])
    rest = s["d"] <= 0.0
    for column in "cba":
        rest = (s[column] <= 0.0) & eventually(rest, interval=[1, math.inf])
    return eventually(rest)


def in_stlcgpp(name: str, columns: list[str], recurrent: bool) -> Any:
    """Minus the robustness. The recurrent form takes its traces backwards."""
    formula = _formula(stlcgpp.formula, "Recurrent" if recurrent else "", name, columns)
    first = torch.vmap(lambda trace: formula(trace, **_SMOOTH)[-1 if recurrent else 0])

    def loss(signals: dict[str, Any]) -> Any:
        traces = torch.stack([signals[column] for column in columns], -1)
        return -first(traces.flip(1) if recurrent else traces)

    return loss


def in_stljax(name: str, columns: list[str]) -> Any:
    """Minus the robustness, in the masked form."""
    formula = _formula(stljax.formula, "", name, columns)
    first: Any = jax.vmap(lambda trace: formula.robustness(trace, **_SMOOTH))
    return lambda signals: -first(jnp.stack([signals[column] for column in columns], -1))
