"""Which names the default dialect reads without quotes."""

from __future__ import annotations

from .operators import Operator

RESERVED = frozenset(
    "G F X WX U W R M always eventually until not and or xor implies iff".split()  # noqa: SIM905
)
"""The words that are never names. It cannot grow, or old text would change its meaning."""

_LETTERS = RESERVED | {op.symbol for op in Operator if op.symbol.isupper()}
_WORDS = {word for word in RESERVED if word.islower()} | {"historically", "once", "since"}


def is_plain_name(name: str) -> bool:
    """Whether the default dialect reads `name`, without quotes, as the signal of that name."""
    return (
        name.replace(".", "_").isidentifier()
        and all(name.split("."))
        and "·" not in name  # Unicode allows it in a name, but here it multiplies.
        and name not in RESERVED
        and name.lower() not in ("true", "false")
    )


def may_take_window(name: str) -> bool:
    """Whether `name` could be an operator before a square bracket, as in ``H[0,1]`` or ``G_[``."""
    word = name.removesuffix("_")
    return not word or word in _LETTERS or word.lower() in _WORDS | {"true", "false"}


def quoted(name: str) -> str:
    """The name in quotes, in which any name can be written."""
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
