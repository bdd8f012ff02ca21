"""Writing formulas and expressions as text in the default dialect."""

from __future__ import annotations

import contextlib
import enum
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from ._dialects import is_plain_name
from ._node import MAX_TEXT_LENGTH, Node, all_parts
from .expression import Arithmetic, Expression
from .formula import PROPOSITION_THRESHOLD, Formula, Operator, Relation

Layout: TypeAlias = list[str | Node]
"""The text of one node, with its parts still to be written."""


class _Level(enum.IntEnum):
    """How tightly a node binds, loosest first.

    The binary temporal operators are put below their level in the grammar, so that they get
    brackets that a reader would want and the parser does not need.
    """

    TEMPORAL = 0
    IFF = 1
    IMPLIES = 2
    OR = 3
    AND = 4
    COMPARISON = 5
    PREFIX = 6
    SUM = 7
    PRODUCT = 8
    SIGNED = 9
    POWER = 10
    PRIMARY = 11


# The symbol, its level, and the loosest level that needs no brackets on its left and right.
_BINARY: dict[Operator | Arithmetic, tuple[str, _Level, _Level, _Level]] = {
    Operator.IFF: ("<->", _Level.IFF, _Level.IFF, _Level.IMPLIES),
    Operator.IMPLIES: ("->", _Level.IMPLIES, _Level.OR, _Level.IMPLIES),
    Operator.OR: ("|", _Level.OR, _Level.OR, _Level.AND),
    Operator.AND: ("&", _Level.AND, _Level.AND, _Level.COMPARISON),
    Operator.UNTIL: ("U", _Level.TEMPORAL, _Level.COMPARISON, _Level.COMPARISON),
    Operator.WEAK_UNTIL: ("W", _Level.TEMPORAL, _Level.COMPARISON, _Level.COMPARISON),
    Operator.RELEASE: ("R", _Level.TEMPORAL, _Level.COMPARISON, _Level.COMPARISON),
    Operator.STRONG_RELEASE: ("M", _Level.TEMPORAL, _Level.COMPARISON, _Level.COMPARISON),
    Arithmetic.ADD: ("+", _Level.SUM, _Level.SUM, _Level.PRODUCT),
    Arithmetic.SUB: ("-", _Level.SUM, _Level.SUM, _Level.PRODUCT),
    Arithmetic.MUL: ("*", _Level.PRODUCT, _Level.PRODUCT, _Level.SIGNED),
    Arithmetic.DIV: ("/", _Level.PRODUCT, _Level.PRODUCT, _Level.SIGNED),
    Arithmetic.POW: ("**", _Level.POWER, _Level.PRIMARY, _Level.SIGNED),
}

_PREFIX = {
    Operator.NOT: "!",
    Operator.STRONG_NEXT: "X",
    Operator.WEAK_NEXT: "WX",
    Operator.ALWAYS: "G",
    Operator.EVENTUALLY: "F",
}


def _is_proposition(node: Formula) -> bool:
    return (
        node.relation is Relation.GE
        and node.operands[0].op is Arithmetic.SIGNAL
        and node.operands[1].value == PROPOSITION_THRESHOLD
    )


def _level(node: Formula | Expression) -> _Level:
    if node.op in _BINARY:
        return _BINARY[node.op][1]
    if isinstance(node, Expression):
        return _Level.SIGNED if node.op is Arithmetic.NEG or node.value < 0 else _Level.PRIMARY
    if node.op is Operator.ATOM and not _is_proposition(node):
        return _Level.COMPARISON
    return _Level.PREFIX


def _at(level: _Level, node: Formula | Expression) -> Layout:
    return [node] if _level(node) >= level else ["(", node, ")"]


def _infix(node: Formula | Expression, window: str = "") -> Layout:
    symbol, _, left, right = _BINARY[node.op]
    return [*_at(left, node.children[0]), f" {symbol}{window} ", *_at(right, node.children[1])]


def _formula_layout(node: Formula) -> Layout:
    window = "" if node.window is None else "[{},{}]".format(*node.window)
    if node.op in _BINARY:
        return _infix(node, window)
    if node.op in _PREFIX:
        operand = _at(_Level.PREFIX, node.children[0])
        space = " " if len(operand) == 1 and node.op is not Operator.NOT else ""
        return [_PREFIX[node.op] + window + space, *operand]
    if node.relation is None:
        return [node.op.value]
    left, right = node.operands
    return [left] if _is_proposition(node) else [left, f" {node.relation.value} ", right]


def _expression_layout(node: Expression) -> Layout:
    if node.op in _BINARY:
        return _infix(node)
    if node.op is Arithmetic.SIGNAL:
        return [_name(node.name)]
    if node.op is Arithmetic.CONSTANT:
        return [repr(node.value).removesuffix(".0")]
    if node.op is Arithmetic.TENSOR:
        return [_threshold(node.tensor)]
    if node.op is Arithmetic.NEG:
        return ["-", *_at(_Level.POWER, node.children[0])]
    layout: Layout = [f"{node.op.value}(", node.children[0]]
    for argument in node.children[1:]:
        layout += [", ", argument]
    return [*layout, ")"]


def _layout(node: Node) -> Layout:
    if isinstance(node, Formula):
        return _formula_layout(node)
    assert isinstance(node, Expression)
    return _expression_layout(node)


def _name(name: str) -> str:
    if is_plain_name(name):
        return name
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _threshold(tensor: Any) -> str:
    kind = "tensor" if hasattr(tensor, "requires_grad") else "array"
    if tensor.ndim == 0:
        # A tensor on the meta device, or one under a transform, has no value to show.
        with contextlib.suppress(RuntimeError):
            return f"<{kind} {tensor.item():.6g}>"
    return f"<{kind} of shape {tuple(tensor.shape)}>"


def _pieces(root: Node, layout: Callable[[Node], Layout]) -> Iterator[str]:
    """The text from left to right."""
    stack = [iter(layout(root))]
    while stack:
        piece = next(stack[-1], None)
        if piece is None:
            stack.pop()
        elif isinstance(piece, str):
            yield piece
        else:
            stack.append(iter(layout(piece)))


def to_text(root: Node) -> str:
    """The whole text, which `parse` reads back as `root` unless that holds tensors.

    Raises:
        ValueError: if it would be longer than `parse` accepts. A shared part is written out each
            time that it occurs, so the length is worked out first.
    """
    layouts: dict[int, Layout] = {}
    lengths: dict[int, int] = {}
    for node in all_parts(root):
        layout = layouts[id(node)] = _layout(node)
        length = sum(len(p) if isinstance(p, str) else lengths[id(p)] for p in layout)
        if length > MAX_TEXT_LENGTH:
            raise ValueError(
                f"as text this would be over the limit of {MAX_TEXT_LENGTH:,} characters; "
                "repr gives a short form, and pickle stores it whole"
            )
        lengths[id(node)] = length
    return "".join(_pieces(root, lambda node: layouts[id(node)]))


def _leans_left(piece: str | Node, depth: int) -> bool:
    """Whether `depth` or more binary operators lie on the way to the leftmost operand."""
    for _ in range(depth):
        if not isinstance(piece, Formula | Expression) or piece.op not in _BINARY:
            return False
        piece = piece.children[0]
    return True


def abbreviate(root: Node, width: int = 80) -> str:
    """At most `width` (3 or more) characters of the text, with "..." where some is left out.

    The time that it takes depends on `width`, and not on the size of `root`.
    """

    def layout(node: Node) -> Layout:
        pieces = _layout(node)
        # The start of a long chain lies at its very bottom, so only its last link is shown.
        return ["...", *pieces[1:]] if _leans_left(pieces[0], width) else pieces

    text = ""
    for piece in _pieces(root, layout):
        text += piece
        if len(text) > width:
            return text[: width - 3] + "..."
    return text
