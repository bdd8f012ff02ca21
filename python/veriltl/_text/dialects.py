"""What each dialect is: its spellings, its functions and how its binary operators group."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from .._formulas import SHIFTS, Arithmetic, Operator, Relation, calculate, log

Dialect: TypeAlias = Literal["default", "spot", "paper", "rtamt", "breach"]

Meaning: TypeAlias = Operator | Relation | Arithmetic | None


class Lexeme(NamedTuple):
    """The terminal of the grammar that a spelling is, and the operator that it stands for."""

    terminal: str
    meaning: Meaning = None


class Call(NamedTuple):
    """What is written ``name(...)``. With `more`, it takes any number beyond `arguments`."""

    meaning: Operator | Arithmetic | Callable[..., Any]
    arguments: int
    more: bool = False


@dataclasses.dataclass(frozen=True, eq=False)
class Language:
    """One dialect.

    Attributes:
        name: what `parse` calls it.
        spellings: its symbols, and the words that are never names.
        ladder: the terminals of its binary operators, loosest first, each level with the side to
            which it groups.
        calls: its functions.
        soft: words that are operators only where a name could not stand. Those in lower case
            are read in any case.
        bare: the comparison with 0 that makes a formula of a number. Without one, only a lone
            signal is a formula, as a proposition.
        arrays: whether it has subscripts and quantifiers.
    """

    name: str
    spellings: Mapping[str, Lexeme]
    ladder: tuple[tuple[str, Literal["left", "right"]], ...]
    calls: Mapping[str, Call]
    soft: Mapping[str, Lexeme] = dataclasses.field(default_factory=dict)
    bare: Relation | None = None
    arrays: bool = True

    def hard_word(self, spelling: str) -> Lexeme | None:
        """What a symbol or reserved word means. Only true and false may be in any case."""
        lowered = spelling.lower()
        return self.spellings.get(lowered if lowered in ("true", "false") else spelling)

    def soft_word(self, spelling: str) -> Lexeme | None:
        """What a word means where it cannot be a name."""
        return self.soft.get(spelling) or self.soft.get(spelling.lower())


def _spellings(*rows: tuple[str, str, Meaning]) -> dict[str, Lexeme]:
    return {
        spelling: Lexeme(terminal, meaning)
        for spellings, terminal, meaning in rows
        for spelling in spellings.split()
    }


def is_symbol(spelling: str) -> bool:
    """Whether a spelling ends the word before it, as ``&`` does and ``and`` does not."""
    return not spelling.replace("_", "").isalpha()


def _function(op: Arithmetic, arguments: int = 1, more: bool = False) -> Call:
    return Call(lambda *operands: calculate(op, *operands), arguments, more)


MINUS_SIGN = "\N{MINUS SIGN}"

# The least of one operand would pass for the least over time, but a norm of one is plain.
_CALLS = {
    op.value: _function(op, 1 + (row.variadic and op is not Arithmetic.NORM), row.variadic)
    for op in Arithmetic
    if (row := op.function) is not None and not row.symbol
} | {op.value: Call(op, op.arity) for op in Operator if op.symbol.endswith("()")}
_CALLS |= {op.value: Call(op, 1) for op in SHIFTS}

SOFT_CALLS = frozenset(op.value for op in (Arithmetic.SUM, *SHIFTS))
"""Functions that stay names before a bracket on the next line. Every new one belongs here."""

_BASICS = _spellings(
    ("true", "TRUTH", Operator.TRUE),
    ("false", "TRUTH", Operator.FALSE),
    ("not", "NOT", Operator.NOT),
    ("and", "AND", Operator.AND),
    ("or", "OR", Operator.OR),
    ("always", "PREFIX", Operator.ALWAYS),
    ("eventually", "PREFIX", Operator.EVENTUALLY),
    ("until", "INFIX", Operator.UNTIL),
    ("<", "RELATION", Relation.LT),
    ("<= ≤ ⩽", "RELATION", Relation.LE),
    (">", "RELATION", Relation.GT),
    (">= ≥ ⩾", "RELATION", Relation.GE),
    ("==", "RELATION", Relation.EQ),
    ("!= ≠", "RELATION", Relation.NE),
    ("+", "SIGN", Arithmetic.ADD),
    (f"- {MINUS_SIGN}", "SIGN", Arithmetic.SUB),
    ("*", "TIMES", Arithmetic.MUL),
    ("/", "TIMES", Arithmetic.DIV),
    ("(", "OPEN", None),
    (")", "_CLOSE", None),
    ("[", "OPEN_WINDOW", None),
    ("]", "_CLOSE_WINDOW", None),
    (",", "_COMMA", None),
)

_COMMON = _BASICS | _spellings(
    ("⊤", "TRUTH", Operator.TRUE),
    ("⊥", "TRUTH", Operator.FALSE),
    ("! ~ ¬", "NOT", Operator.NOT),
    ("& && /\\ ∧", "AND", Operator.AND),
    ("| || \\/ ∨", "OR", Operator.OR),
    ("xor ⊕", "XOR", None),
    ("-> => --> implies → ⇒ ⟶ ⟹", "IMPLIES", Operator.IMPLIES),
    ("<-> <=> <--> iff ↔ ⇔ ⟷ ⟺", "IFF", Operator.IFF),
    ("G □ ◻ ☐", "PREFIX", Operator.ALWAYS),
    ("F ◇ ◊ ⋄ ♢", "PREFIX", Operator.EVENTUALLY),
    ("=", "RELATION", Relation.EQ),
    ("· ⋅ ×", "TIMES", Arithmetic.MUL),
    ("** ^", "POWER", Arithmetic.POW),
    (": ..", "_TO", None),
    (":=", "DEFINE", None),
    ("∞", "INFINITY", None),
)

_USUAL = _COMMON | _spellings(
    ("[]", "PREFIX", Operator.ALWAYS),
    ("<>", "PREFIX", Operator.EVENTUALLY),
    ("U", "INFIX", Operator.UNTIL),
    ("W", "INFIX", Operator.WEAK_UNTIL),
    ("R", "INFIX", Operator.RELEASE),
    ("M", "INFIX", Operator.STRONG_RELEASE),
)

# A new word belongs in `soft`, where the letter of a new `Operator` goes by itself. Among the
# spellings it would stop being a signal's name.
_DEFAULT = Language(
    "default",
    _USUAL
    | _spellings(
        ("X ○ ◯", "PREFIX", Operator.STRONG_NEXT),
        ("WX", "PREFIX", Operator.WEAK_NEXT),
    ),
    (
        ("IFF", "left"),
        ("IMPLIES", "right"),
        ("OR", "left"),
        ("XOR", "left"),
        ("AND", "left"),
        ("INFIX", "right"),
    ),
    _CALLS,
    soft={word: lexeme for word, lexeme in _COMMON.items() if word.isalpha() and word.islower()}
    | {
        op.symbol: Lexeme("PREFIX" if op.arity == 1 else "INFIX", op)
        for op in Operator
        if op.arity and op.symbol.isupper()
    }
    | _spellings(
        ("historically", "PREFIX", Operator.HISTORICALLY),
        ("once", "PREFIX", Operator.ONCE),
        ("since", "INFIX", Operator.SINCE),
    ),
)

_SPOT = Language(
    "spot",
    _USUAL
    | _spellings(
        ("X ○ ◯ ()", "PREFIX", Operator.WEAK_NEXT),
        ("Ⓧ", "PREFIX", Operator.STRONG_NEXT),
        ("⬜", "PREFIX", Operator.ALWAYS),
        ("V", "INFIX", Operator.RELEASE),
        ("^", "XOR", None),
        ("∩", "AND", Operator.AND),
        ("∪", "OR", Operator.OR),
        ("$", "INFINITY", None),
    ),
    (("IMPLIES | IFF", "right"), *_DEFAULT.ladder[2:]),
    _CALLS,
)

_PAPER = Language(
    "paper",
    _COMMON
    | _spellings(
        ("N", "PREFIX", Operator.STRONG_NEXT),
        ("X", "PREFIX", Operator.WEAK_NEXT),
        ("U", "INFIX", Operator.WEAK_UNTIL),
        ("R", "INFIX", Operator.STRONG_RELEASE),
    ),
    _DEFAULT.ladder,
    _CALLS,
)

_RTAMT = Language(
    "rtamt",
    _BASICS
    | _spellings(
        ("!", "NOT", Operator.NOT),
        ("&", "AND", Operator.AND),
        ("|", "OR", Operator.OR),
        ("xor", "XOR", None),
        ("-> implies", "IMPLIES", Operator.IMPLIES),
        ("<-> iff", "IFF", Operator.IFF),
        ("G", "PREFIX", Operator.ALWAYS),
        ("F", "PREFIX", Operator.EVENTUALLY),
        ("X next", "PREFIX", Operator.WEAK_NEXT),
        ("sX s_next", "PREFIX", Operator.STRONG_NEXT),
        ("Y prev", "PREFIX", Operator.WEAK_PREVIOUS),
        ("sY s_prev", "PREFIX", Operator.STRONG_PREVIOUS),
        ("H historically", "PREFIX", Operator.HISTORICALLY),
        ("O once", "PREFIX", Operator.ONCE),
        ("U", "INFIX", Operator.UNTIL),
        ("W unless", "UNLESS", Operator.WEAK_UNTIL),
        ("S since", "SINCE", Operator.SINCE),
        ("!==", "RELATION", Relation.NE),
        (":", "_TO", None),
        ("=", "DEFINE", None),
        (";", "END", None),
        ("@", "ANNOTATION", None),
    ),
    tuple(
        (terminal, "left")
        for terminal in ("XOR", "IFF", "IMPLIES", "OR", "AND", "SINCE", "UNLESS", "INFIX")
    ),
    {name: _CALLS[name] for name in ("abs", "sqrt", "exp", "rise", "fall")}
    | {
        "pow": _function(Arithmetic.POW, 2),
        "ln": _CALLS["log"],
        "log": Call(lambda value, base: log(value) / log(base), 2),
    },
    bare=Relation.GE,
    arrays=False,
)

_BREACH = Language(
    "breach",
    _BASICS
    | _spellings(
        ("=>", "IMPLIES", Operator.IMPLIES),
        ("alw", "PREFIX", Operator.ALWAYS),
        ("ev", "PREFIX", Operator.EVENTUALLY),
        ("hist historically", "PREFIX", Operator.HISTORICALLY),
        ("once", "PREFIX", Operator.ONCE),
        ("until_", "UNTIL_IN", Operator.UNTIL),
        ("~=", "RELATION", Relation.NE),
        (".*", "TIMES", Arithmetic.MUL),
        ("./", "TIMES", Arithmetic.DIV),
        ("^ .^", "POWER", Arithmetic.POW),
        (":=", "DEFINE", None),
        ("=", "EQUALS", None),
        (";", "END", None),
    ),
    (
        ("OR", "left"),
        ("IMPLIES", "right"),
        ("AND", "left"),
        ("INFIX", "right"),
        ("UNTIL_IN", "right"),
    ),
    # MATLAB's norm, and its min and max of three arguments, mean something else.
    {name: _CALLS[name] for name in ("abs", "sqrt", "exp", "log", "sin", "cos", "tanh")}
    | {op.value: _function(op, 2) for op in (Arithmetic.MIN, Arithmetic.MAX)},
    bare=Relation.NE,
    arrays=False,
)

LANGUAGES = {each.name: each for each in (_DEFAULT, _SPOT, _PAPER, _RTAMT, _BREACH)}

SPELLINGS = {name: language.spellings for name, language in LANGUAGES.items()}
