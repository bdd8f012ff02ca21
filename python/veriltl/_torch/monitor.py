"""The monitor, with tensors for results."""

from __future__ import annotations

from typing import Any

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor

from .. import _monitor
from .._call import kernel
from .._monitor.status import Output
from .framework import TORCH

_DTYPES = {letter: dtype for dtype, letter in TORCH.precisions.items()}


class _Tensors(Output):
    def exact(self, array: npt.NDArray[Any]) -> Tensor:
        tensor = torch.from_numpy(array)
        return tensor if self.device is None else tensor.to(self.device)

    def scores(self, array: npt.NDArray[np.float64]) -> Tensor:
        scores, dtype = torch.from_numpy(array), _DTYPES.get(self.precision)
        if self.precision in ("e", "b"):
            scores = kernel.narrow(TORCH.xp, scores, dtype)
        elif self.precision != "d":
            scores = scores.to(dtype or torch.get_default_dtype())
        return scores if self.device is None else scores.to(self.device)


class Monitor(_monitor.Monitor):
    __doc__ = _monitor.Monitor.__doc__
    __module__ = "veriltl"

    def _output(self, precision: str, values: list[Any]) -> Output:
        device = TORCH.result_device([each for each in values if isinstance(each, Tensor)])
        return _Tensors(precision, None if device is None else str(device))
