"""Logs: from tables, cases of different lengths and signals at different rates to a call."""

from .log import Traces
from .reading import traces

__all__ = ["Traces", "traces"]
