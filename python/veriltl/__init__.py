"""Temporal-logic constraints as PyTorch losses, computed by code proved in Isabelle/HOL.

Formulas and `veriltl.core` need no torch. It is imported when a name that needs it is first used.
"""

import importlib as _importlib
import typing as _typing

from .expression import Expression, abs, constant, norm, signal, sqrt
from .formula import (
    Formula,
    always,
    eventually,
    false,
    iff,
    implies,
    release,
    strong_next,
    strong_release,
    true,
    until,
    weak_next,
    weak_until,
    xor,
)
from .parser import FormulaSyntaxError, parse

__all__ = [
    "ConstraintLoss",
    "Explanation",
    "Expression",
    "Failure",
    "Formula",
    "FormulaSyntaxError",
    "abs",
    "always",
    "constant",
    "core",
    "eventually",
    "explain",
    "false",
    "holds",
    "iff",
    "implies",
    "loss",
    "norm",
    "parse",
    "release",
    "signal",
    "smoothing_error",
    "sqrt",
    "strong_next",
    "strong_release",
    "true",
    "until",
    "weak_next",
    "weak_until",
    "xor",
]

if _typing.TYPE_CHECKING:
    from . import core
    from ._call.bounds import smoothing_error
    from ._explain.failures import Failure
    from ._torch.functional import holds, loss
    from .explanation import Explanation, explain
    from .module import ConstraintLoss
else:
    _HOMES = {
        "ConstraintLoss": ".module",
        "Explanation": ".explanation",
        "Failure": "._explain.failures",
        "core": ".core",
        "explain": ".explanation",
        "holds": "._torch.functional",
        "loss": "._torch.functional",
        "smoothing_error": "._call.bounds",
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = _importlib.import_module(_HOMES[name], __name__)
        # Stored as a global, so that this function runs once for each name.
        value = globals()[name] = home if name == "core" else getattr(home, name)
        return value

    def __dir__():
        return sorted({*globals(), *__all__})
