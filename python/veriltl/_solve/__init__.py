"""From a requirement to a verified plan: a search over the torch front end's results."""

from .entry import solve
from .plan import Plan

__all__ = ["Plan", "solve"]
