"""The online monitor, on NumPy arrays. The library holds its state and does all of its logic."""

from .monitor import Monitor
from .status import Status

__all__ = ["Monitor", "Status"]
