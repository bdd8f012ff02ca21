"""Pickles of formulas name `restore` in this module, so it must stay importable from here."""

from ._formulas.nodes import restore

__all__ = ["restore"]
