"""The limit of scalar code: one libm `exp` an atom and step, and autograd's own work."""

import ctypes
import os
import subprocess
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import torch
from torch import Tensor

from experiments.bench.workloads import Signals, training_step

# NumPy and torch have vectorised exps of their own, so a loop in C has to call libm's.
_SOURCE = """
#include <math.h>
double exps(long n) {
  double sum = 0;
  for (long i = 0; i < n; i++) sum += exp(0.01 * (i & 1023) - 5.12);
  return sum;
}
"""


@cache
def _exps() -> Callable[[int], float]:
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder) / "exps.so"
        command = [os.environ.get("CC", "cc"), "-O2", "-shared", "-fPIC", "-xc", "-", "-lm"]
        subprocess.run([*command, "-o", library], input=_SOURCE, text=True, check=True)
        exps = ctypes.CDLL(str(library)).exps
    exps.argtypes, exps.restype = [ctypes.c_long], ctypes.c_double
    return exps


class _Empty(torch.autograd.Function):
    """Does no arithmetic: each signal stands in for its own gradient."""

    @staticmethod
    def forward(ctx: Any, *signals: Tensor) -> Tensor:
        ctx.gradients = signals
        return torch.zeros(len(signals[0]))

    @staticmethod
    def backward(ctx: Any, *_: Tensor) -> Any:
        return ctx.gradients


def step(atoms: int, signals: Signals) -> Callable[[], object]:
    """A call that takes as long as the limit."""
    count, exps = atoms * next(iter(signals.values())).numel(), _exps()
    apply: Callable[..., Tensor] = _Empty.apply
    empty = training_step(lambda leaves: apply(*leaves.values()), signals)
    return lambda: (exps(count), empty())
