"""Reading formulas from text and from files. This layer knows only `_formulas`."""

from .dialects import SPELLINGS, Dialect
from .errors import FormulaSyntaxError
from .files import read
from .parsing import parse

__all__ = ["SPELLINGS", "Dialect", "FormulaSyntaxError", "parse", "read"]
