"""Stored pickles name `Failure` in this module, so it must stay importable from here."""

from ._explain.failures import Failure

__all__ = ["Failure"]
