"""The grammar of formulas, and the step that gives each word and symbol its terminal."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lark import Token
from lark.lark import PostLex

from .dialects import MINUS_SIGN, SPELLINGS, is_symbol, look_up
from .errors import Mistake, show

# Formulas and arithmetic share one ladder, because a bracket can open either. The builder tells
# them apart.
_RULES = r"""
start: formula

?disjunction: exclusion   | disjunction OR exclusion       -> binary
?exclusion:   conjunction | exclusion XOR conjunction      -> exclusive
?conjunction: temporal    | conjunction AND temporal       -> binary
?temporal:    unary       | unary INFIX [window] temporal  -> infix
?unary:       comparison  | (NOT | PREFIX) [window] unary  -> prefix
?comparison:  sum (RELATION sum)*
?sum:         product     | sum SIGN product               -> arithmetic
?product:     factor      | product TIMES factor           -> arithmetic
?factor:      primary     | primary POWER factor           -> arithmetic
                          | SIGN factor                    -> signed

primary: NAME                                              -> name
       | QUOTED                                            -> quoted
       | NUMBER                                            -> number
       | TRUTH                                             -> truth
       | OPEN formula _CLOSE                               -> bracketed
       | NAME OPEN formula (_COMMA formula)* _CLOSE        -> call

window: OPEN_WINDOW NUMBER (_COMMA | _TO) NUMBER {strong} _CLOSE_WINDOW
      | OPEN_WINDOW NOT _CLOSE_WINDOW
"""

_USUAL_RULES = r"""
?formula:     implication | formula IFF implication         -> binary
?implication: disjunction | disjunction IMPLIES implication -> binary
"""

_SPOT_RULES = r"""
?formula: disjunction | disjunction (IMPLIES | IFF) formula -> binary

%extend window: OPEN_WINDOW NUMBER NOT? _CLOSE_WINDOW
"""

_TERMINALS = r"""
COMMENT.5: /#[^\n\r]*/ | /\/\*[\s\S]*?\*\//
SPACE.5:   /[\s\ufeff]+/
UNCLOSED_COMMENT.4: "/*"
NUMBER.3:  /({digits}(\.(?!\.)({digits})?)?|\.{digits})([eE][-+{minus}]?[0-9]+)?/
QUOTED.3:  /"[^"\\]*(\\[\s\S][^"\\]*)*"/ | /'[^'\\]*(\\[\s\S][^'\\]*)*'/
SYMBOL.2:  {symbols}
WORD.1:    /{letter}+(\.{letter}+)*/
STRAY:     /./

%ignore COMMENT
%ignore SPACE
%declare NAME {declared}
"""


def grammar(dialect: str) -> str:
    """The grammar of a dialect, in lark's notation."""
    spellings = SPELLINGS[dialect]
    symbols = sorted(filter(is_symbol, spellings), key=len, reverse=True)
    wide_symbols = "".join(symbol for symbol in symbols if not symbol.isascii())
    terminals = _TERMINALS.format(
        digits="[0-9]+(_[0-9]+)*",
        minus=MINUS_SIGN,
        symbols=" | ".join('"' + symbol.replace("\\", "\\\\") + '"' for symbol in symbols),
        # Any other character outside ASCII joins a word, which is then checked as a whole.
        letter=rf"[^\x00-\x2f:-@\[-\^`{{-\x7f\s\ufeff{wide_symbols}]",
        declared=" ".join(sorted({lexeme.terminal for lexeme in spellings.values()})),
    )
    if dialect == "spot":
        return _RULES.format(strong="NOT?") + _SPOT_RULES + terminals
    return _RULES.format(strong="") + _USUAL_RULES + terminals


ENDS_OPERAND = frozenset({"NAME", "QUOTED", "NUMBER", "TRUTH", "_CLOSE"})

_SPOT_INFIX = re.compile(r"[UWRMV]([01]$|(?![0-9]))")
_SPOT_PREFIXES = re.compile(r"(?:(?!(?i:false))[FGX](?![0-9]))*")


def position(token: Token) -> int:
    """Where a token starts in the text."""
    return token.start_pos or 0


class Classifier(PostLex):
    """Turns the lexer's words and symbols into the terminals that they are in one dialect."""

    always_accept = ("WORD", "SYMBOL", "STRAY", "UNCLOSED_COMMENT")

    def __init__(self, dialect: str) -> None:
        self.dialect = dialect

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        tokens = self._classify(stream)
        return _refuse_spot_powers(tokens) if self.dialect == "spot" else tokens

    def _classify(self, stream: Iterator[Token]) -> Iterator[Token]:
        previous = ""
        for token in stream:
            _check(token)
            glued = self.dialect == "spot" and token.type == "WORD"
            for piece in _unglue(token, previous in ENDS_OPERAND) if glued else (token,):
                if piece.type in ("WORD", "SYMBOL"):
                    lexeme = look_up(piece, self.dialect)
                    piece.type = "NAME" if lexeme is None else lexeme.terminal
                previous = piece.type
                yield piece


def _check(token: Token) -> None:
    """Refuse a token that is wrong wherever it stands."""
    if token.type == "UNCLOSED_COMMENT":
        raise Mistake(position(token), "this comment never ends: expected '*/'")
    if token.type == "STRAY":
        if token in ('"', "'"):
            raise Mistake(position(token), f"this name never ends: expected a closing {token}")
        raise _stray(token, 0)
    if token.type == "WORD" and not token.replace(".", "_").isidentifier():
        for offset, character in enumerate(token.replace(".", "_")):
            if not (f"x{character}" if offset else character).isidentifier():
                raise _stray(token, offset)


def _stray(token: Token, offset: int) -> Mistake:
    return Mistake(
        position(token) + offset,
        f"expected a name, a number or an operator, but found {show(token[offset])}. "
        'If it is part of a signal\'s name, put the name in "quotes"',
    )


def _unglue(word: Token, after_operand: bool) -> Iterator[Token]:
    """Split operators off the front of a word as Spot does: GFp is G F p, and a Ub is a U b."""
    infixes = int(after_operand and _SPOT_INFIX.match(word) is not None)
    prefixes = _SPOT_PREFIXES.match(word, infixes)
    letters = prefixes.end() if prefixes else infixes
    for offset in range(letters):
        yield Token("WORD", word[offset], position(word) + offset)
    if rest := word[letters:]:
        yield Token("NUMBER" if rest in ("0", "1") else "WORD", rest, position(word) + letters)


def _refuse_spot_powers(tokens: Iterator[Token]) -> Iterator[Token]:
    """Refuse ``x^2 <= 1``, which would quietly be ``x xor (2 <= 1)``."""
    caret = None
    for token in tokens:
        if caret is not None and token.type in ("NUMBER", "SIGN"):
            raise Mistake(
                position(caret),
                "in Spot's dialect '^' is xor: before a number, write '**' for a power, or 'xor'",
            )
        caret = token if token == "^" else None
        yield token
