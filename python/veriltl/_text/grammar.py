"""The grammar of one formula, in lark's notation."""

from __future__ import annotations

import re

from .dialects import Language

# Formulas and arithmetic share one ladder, because a bracket can open either. The builder tells
# them apart. The ends of a window have a ladder of their own, since they are exact.
_RULES = r"""
start: level0

?unary:   comparison | (NOT | PREFIX) [window] unary -> prefix
?sum:     product    | sum SIGN product              -> arithmetic
?product: factor     | product TIMES factor          -> arithmetic

primary: (NAME | QUOTED | SIGNAL | BOUND)            -> name
       | NUMBER                                      -> number
       | LABEL                                       -> label
       | TRUTH                                       -> truth
       | OPEN level0 _CLOSE                          -> bracketed
       | CALL OPEN (level0 (_COMMA level0)*)? _CLOSE -> call
       | SHIFT OPEN level0 (_COMMA time)? _CLOSE     -> shift

window: OPEN_WINDOW end (_COMMA | _TO) end _CLOSE_WINDOW
      | OPEN_WINDOW NOT _CLOSE_WINDOW

end: (time | INFINITY) UNIT?

?time:         time_product | time SIGN time_product         -> exact_arithmetic
?time_product: time_factor  | time_product TIMES time_factor -> exact_arithmetic
?time_factor:  time_primary | time_primary POWER time_factor -> exact_arithmetic
                            | SIGN time_factor               -> exact_signed
time_primary: NUMBER                                         -> exact_number
            | (NAME | QUOTED | BOUND)                        -> exact_name
            | OPEN time _CLOSE                               -> exact_bracketed
"""

_CHAINS = "?comparison: sum (RELATION sum)*\n"

_POWERS = r"""
?factor: primary | primary POWER factor -> arithmetic
                 | SIGN factor          -> signed
"""

_MATLAB_POWERS = r"""
?factor:   power   | SIGN factor          -> signed
?power:    primary | power POWER exponent -> arithmetic
?exponent: primary | SIGN exponent        -> signed
"""

_SPOT = r"""
%extend primary: (NAME | QUOTED | BOUND) BAR -> barred
%extend window: OPEN_WINDOW end NOT? _CLOSE_WINDOW
              | OPEN_WINDOW end (_COMMA | _TO) end NOT _CLOSE_WINDOW
"""

# Where a formula could end or go on, the parser goes on. So a quantifier reaches as far right as it
# can, and rtamt's prev takes all the arithmetic after it.
_ARRAYS = r"""
%extend unary: QUANTIFIER level0    -> quantifier
%extend primary: primary SUBSCRIPTS -> element
"""

_RTAMT = r"""
?comparison: sum (RELATION unary)?
%extend factor: INNER_PREFIX [window] unary -> prefix
"""

_OWN_RULES = {
    "spot": _CHAINS + _POWERS + _SPOT,
    "rtamt": _POWERS + _RTAMT,
    "breach": "?comparison: sum (RELATION sum)?\n" + _MATLAB_POWERS,
}


def grammar(language: Language) -> str:
    """The rules of a dialect. Its terminals are only declared, since `tokens` finds them."""
    levels = [*(f"level{index}" for index in range(len(language.ladder))), "unary"]
    rules = _RULES + _OWN_RULES.get(language.name, _CHAINS + _POWERS) + _ARRAYS * language.arrays
    for this, tighter, (terminals, side) in zip(levels, levels[1:], language.ladder, strict=False):
        left, right = (this, tighter) if side == "left" else (tighter, this)
        rules += f"?{this}: {tighter} | {left} ({terminals}) [window] {right} -> binary\n"
    return rules + f"%declare {' '.join(sorted(set(re.findall('[A-Z_]{2,}', rules))))}\n"
