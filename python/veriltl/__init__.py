"""Temporal-logic constraints as PyTorch losses, computed by code proved in Isabelle/HOL.

Formulas, `veriltl.numpy` and `veriltl.core` need no torch. It is imported when a name that needs it
is first used.
"""

import importlib as _importlib
import typing as _typing

# These four stay out of `__all__`, where a star import would hide Python's own.
from ._formulas import max as max
from ._formulas import min as min
from ._formulas import next as next
from ._formulas import sum as sum
from .expression import (
    Expression,
    abs,
    constant,
    cos,
    exp,
    label,
    log,
    norm,
    prev,
    shift,
    signal,
    sin,
    sqrt,
    tanh,
)
from .formula import (
    Formula,
    all_of,
    always,
    any_of,
    eventually,
    exists,
    fall,
    false,
    forall,
    historically,
    iff,
    implies,
    indices,
    last,
    once,
    release,
    rise,
    since,
    strong_next,
    strong_previous,
    strong_release,
    true,
    until,
    weak_next,
    weak_previous,
    weak_until,
    xor,
)
from .parser import FormulaSyntaxError, parse, read

__all__ = [
    "Automaton",
    "ConstraintLoss",
    "Explanation",
    "Expression",
    "Failure",
    "Formula",
    "FormulaSyntaxError",
    "Monitor",
    "Plan",
    "Traces",
    "abs",
    "all_of",
    "always",
    "any_of",
    "automaton",
    "bernoulli",
    "categorical",
    "columns",
    "constant",
    "core",
    "cos",
    "eventually",
    "exists",
    "exp",
    "explain",
    "fall",
    "false",
    "forall",
    "historically",
    "holds",
    "iff",
    "implies",
    "indices",
    "label",
    "last",
    "log",
    "log_probability",
    "loss",
    "norm",
    "once",
    "parse",
    "prev",
    "probability",
    "read",
    "release",
    "rise",
    "robustness",
    "rounding_error",
    "shift",
    "signal",
    "sin",
    "since",
    "smoothing_error",
    "solve",
    "sqrt",
    "strong_next",
    "strong_previous",
    "strong_release",
    "tanh",
    "traces",
    "true",
    "until",
    "weak_next",
    "weak_previous",
    "weak_until",
    "xor",
]

if _typing.TYPE_CHECKING:
    from . import core
    from . import jax as jax
    from . import numpy as numpy
    from . import torch as torch
    from ._automaton import Automaton, automaton
    from ._call.bounds import rounding_error, smoothing_error
    from ._columns import columns
    from ._explain.failures import Failure
    from ._probability import bernoulli, categorical
    from ._solve import Plan, solve
    from ._torch.functional import holds, loss, robustness
    from ._torch.monitor import Monitor
    from ._torch.probability import log_probability, probability
    from ._traces import Traces, traces
    from .explanation import Explanation, explain
    from .module import ConstraintLoss
else:
    _HOMES = {
        "Automaton": "._automaton",
        "ConstraintLoss": ".module",
        "Explanation": "._explain.explanation",
        "Failure": "._explain.failures",
        "Monitor": "._torch.monitor",
        "Plan": "._solve",
        "Traces": "._traces",
        "automaton": "._automaton",
        "bernoulli": "._probability",
        "categorical": "._probability",
        "columns": "._columns",
        "core": ".core",
        "explain": ".explanation",
        "holds": "._torch.functional",
        "jax": ".jax",
        "log_probability": "._torch.probability",
        "loss": "._torch.functional",
        "numpy": ".numpy",
        "probability": "._torch.probability",
        "robustness": "._torch.functional",
        "rounding_error": "._call.bounds",
        "smoothing_error": "._call.bounds",
        "solve": "._solve",
        "torch": ".torch",
        "traces": "._traces",
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = _importlib.import_module(_HOMES[name], __name__)
        # Stored as a global, so that this function runs once for each name.
        value = globals()[name] = home if _HOMES[name] == f".{name}" else getattr(home, name)
        return value

    def __dir__():
        return sorted({*globals(), *__all__})
