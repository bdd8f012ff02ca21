"""Reading formulas from text."""

from ._formulas import (  # noqa: F401
    MAX_NESTING,
    MAX_TEXT_LENGTH,
    Formula,
)
from ._text import SPELLINGS, Dialect, FormulaSyntaxError, parse, read  # noqa: F401

__all__ = ["FormulaSyntaxError", "parse", "read"]
