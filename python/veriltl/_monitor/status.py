"""What a step of a monitor returns."""

from __future__ import annotations

from typing import Any, NoReturn

import numpy as np
import numpy.typing as npt

from .._call import host, kernel

_FIELDS = "holds", "robustness", "lower", "upper", "decided"


class Output:
    """How a front end presents results.

    Attributes:
        precision: a letter of `encoding.Input`, or "" for the front end's default.
        device: where they are sent, or None to leave them on the CPU.
    """

    def __init__(self, precision: str, device: str | None = None) -> None:
        self.precision, self.device = precision, device

    def exact(self, array: npt.NDArray[Any]) -> Any:
        """Booleans or integers."""
        return array

    def scores(self, array: npt.NDArray[np.float64]) -> Any:
        """Doubles, in the precision of the signals. NumPy has no bfloat16, which gets float32."""
        if self.precision == "e":
            return np.asarray(kernel.narrow(host.NUMPY.xp, array, np.dtype(np.float16)))
        return array.astype(np.float32) if self.precision in ("f", "b") else array


class Status:
    """Where each trace stands after a step. Every field has the shape (...) of the batch."""

    __slots__ = ("_flags", "_numbers", "_output", "_root")

    def __init__(
        self, numbers: npt.NDArray[Any], flags: npt.NDArray[Any], root: int, output: Output
    ) -> None:
        self._numbers = numbers
        self._flags = flags
        self._root = root
        self._output = output

    @property
    def holds(self) -> Any:
        """Whether the steps so far, taken as a whole trace, satisfy the formula."""
        return self._output.exact(self._flags[0, self._root, ...])

    @property
    def robustness(self) -> Any:
        """The robustness of the steps so far, taken as a whole trace."""
        return self._output.scores(self._numbers[0, self._root, ...])

    @property
    def lower(self) -> Any:
        """No way to go on, nor stopping here, has a lower robustness."""
        return self._output.scores(self._numbers[1, self._root, ...])

    @property
    def upper(self) -> Any:
        """No way to go on, nor stopping here, has a higher robustness."""
        return self._output.scores(self._numbers[2, self._root, ...])

    @property
    def decided(self) -> Any:
        """If true, no way to go on changes `holds`."""
        return self._output.exact(self._flags[1, self._root, ...])

    def __bool__(self) -> NoReturn:
        raise TypeError("a monitor's status is neither true nor false: read its holds or decided")

    def __repr__(self) -> str:
        return f"Status({', '.join(f'{name}={getattr(self, name)}' for name in _FIELDS)})"
