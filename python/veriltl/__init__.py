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
    "ConstraintLoss",
    "Explanation",
    "Expression",
    "Failure",
    "Formula",
    "FormulaSyntaxError",
    "Plan",
    "abs",
    "all_of",
    "always",
    "any_of",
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
    "last",
    "log",
    "loss",
    "norm",
    "once",
    "parse",
    "prev",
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
    from ._call.bounds import rounding_error, smoothing_error
    from ._columns import columns
    from ._explain.failures import Failure
    from ._solve import Plan, solve
    from ._torch.functional import holds, loss, robustness
    from .explanation import Explanation, explain
    from .module import ConstraintLoss
else:
    _HOMES = {
        "ConstraintLoss": ".module",
        "Explanation": "._explain.explanation",
        "Failure": "._explain.failures",
        "Plan": "._solve",
        "columns": "._columns",
        "core": ".core",
        "explain": ".explanation",
        "holds": "._torch.functional",
        "jax": ".jax",
        "loss": "._torch.functional",
        "numpy": ".numpy",
        "robustness": "._torch.functional",
        "rounding_error": "._call.bounds",
        "smoothing_error": "._call.bounds",
        "solve": "._solve",
        "torch": ".torch",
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
