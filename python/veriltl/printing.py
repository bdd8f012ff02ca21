"""Writing formulas and expressions as text in the default dialect."""

from ._formulas import (  # noqa: F401
    MAX_TEXT_LENGTH,
    PROPOSITION_THRESHOLD,
    Arithmetic,
    Expression,
    Formula,
    Layout,
    Node,
    Operator,
    Relation,
    abbreviate,
    all_parts,
    is_plain_name,
    to_text,
)

__all__ = ["abbreviate", "to_text"]
