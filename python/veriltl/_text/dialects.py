"""How each dialect spells the operators, and which words are therefore not names."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

from .._formulas import Arithmetic, Operator, Relation

Dialect: TypeAlias = Literal["default", "spot", "paper"]


class Lexeme(NamedTuple):
    """The terminal of the grammar that a spelling is, and the operator that it stands for."""

    terminal: str
    meaning: Operator | Relation | Arithmetic | None = None


def _spellings(
    *rows: tuple[str, str, Operator | Relation | Arithmetic | None],
) -> dict[str, Lexeme]:
    return {
        spelling: Lexeme(terminal, meaning)
        for spellings, terminal, meaning in rows
        for spelling in spellings.split()
    }


MINUS_SIGN = "\N{MINUS SIGN}"

_COMMON = _spellings(
    ("true ⊤", "TRUTH", Operator.TRUE),
    ("false ⊥", "TRUTH", Operator.FALSE),
    ("! ~ not ¬", "NOT", Operator.NOT),
    ("& && /\\ and ∧", "AND", Operator.AND),
    ("| || \\/ or ∨", "OR", Operator.OR),
    ("xor ⊕", "XOR", None),
    ("-> => --> implies → ⇒ ⟶ ⟹", "IMPLIES", Operator.IMPLIES),
    ("<-> <=> <--> iff ↔ ⇔ ⟷ ⟺", "IFF", Operator.IFF),
    ("G always □ ◻ ☐", "PREFIX", Operator.ALWAYS),
    ("F eventually ◇ ◊ ⋄ ♢", "PREFIX", Operator.EVENTUALLY),
    ("until", "INFIX", Operator.UNTIL),
    ("<", "RELATION", Relation.LT),
    ("<= ≤ ⩽", "RELATION", Relation.LE),
    (">", "RELATION", Relation.GT),
    (">= ≥ ⩾", "RELATION", Relation.GE),
    ("== =", "RELATION", Relation.EQ),
    ("!= ≠", "RELATION", Relation.NE),
    ("+", "SIGN", Arithmetic.ADD),
    (f"- {MINUS_SIGN}", "SIGN", Arithmetic.SUB),
    ("* · ⋅ ×", "TIMES", Arithmetic.MUL),
    ("/", "TIMES", Arithmetic.DIV),
    ("** ^", "POWER", Arithmetic.POW),
    ("(", "OPEN", None),
    (")", "_CLOSE", None),
    ("[", "OPEN_WINDOW", None),
    ("]", "_CLOSE_WINDOW", None),
    (",", "_COMMA", None),
    (": ..", "_TO", None),
)

_USUAL_INFIXES = _spellings(
    ("U", "INFIX", Operator.UNTIL),
    ("W", "INFIX", Operator.WEAK_UNTIL),
    ("R", "INFIX", Operator.RELEASE),
    ("M", "INFIX", Operator.STRONG_RELEASE),
)

SPELLINGS: Mapping[str, Mapping[str, Lexeme]] = {
    "default": _COMMON
    | _USUAL_INFIXES
    | _spellings(
        ("X ○ ◯", "PREFIX", Operator.STRONG_NEXT),
        ("WX", "PREFIX", Operator.WEAK_NEXT),
    ),
    "spot": _COMMON
    | _USUAL_INFIXES
    | _spellings(
        ("X ○ ◯ ()", "PREFIX", Operator.WEAK_NEXT),
        ("[]", "PREFIX", Operator.ALWAYS),
        ("<>", "PREFIX", Operator.EVENTUALLY),
        ("V", "INFIX", Operator.RELEASE),
        ("^", "XOR", None),
    ),
    "paper": _COMMON
    | _spellings(
        ("N", "PREFIX", Operator.STRONG_NEXT),
        ("X", "PREFIX", Operator.WEAK_NEXT),
        ("U", "INFIX", Operator.WEAK_UNTIL),
        ("R", "INFIX", Operator.STRONG_RELEASE),
    ),
}

FUNCTIONS = {"abs": Arithmetic.ABS, "sqrt": Arithmetic.SQRT, "norm": Arithmetic.NORM}


def look_up(spelling: str, dialect: str) -> Lexeme | None:
    """What a word or symbol means in a dialect. Only true and false may be in any case."""
    lowered = spelling.lower()
    return SPELLINGS[dialect].get(lowered if lowered in ("true", "false") else spelling)


def is_symbol(spelling: str) -> bool:
    """Whether a spelling ends the word before it, as ``&`` does and ``and`` does not."""
    return not spelling.isalpha()
