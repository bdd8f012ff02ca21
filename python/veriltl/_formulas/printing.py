"""Writing formulas and expressions as text in the default dialect."""

from __future__ import annotations

import contextlib
import enum
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

from .graph import MAX_TEXT_LENGTH, Node, all_parts
from .names import RESERVED, is_plain_name, may_take_window, quoted
from .operators import PROPOSITION_THRESHOLD, QUANTIFIERS, Arithmetic, Operator, Relation
from .shifts import SHIFTS, write_shift
from .tensor_windows import TensorWindow

Layout: TypeAlias = list[str | Node]
"""The text of one node, with its parts still to be written."""


class _Level(enum.IntEnum):
    """How tightly a node binds, loosest first.

    The binary temporal operators are put below their level in the grammar, so that they get
    brackets that a reader would want and the parser does not need.
    """

    QUANTIFIER = -1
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


# A binary operator's level, and the loosest level that needs no brackets on its left and right.
_BINARY: dict[Operator | Arithmetic, tuple[_Level, _Level, _Level]] = {
    **{
        op: (_Level.TEMPORAL, _Level.COMPARISON, _Level.COMPARISON)
        for op in Operator
        if op.arity == 2
    },
    Operator.IFF: (_Level.IFF, _Level.IFF, _Level.IMPLIES),
    Operator.IMPLIES: (_Level.IMPLIES, _Level.OR, _Level.IMPLIES),
    Operator.OR: (_Level.OR, _Level.OR, _Level.AND),
    Operator.AND: (_Level.AND, _Level.AND, _Level.COMPARISON),
    Arithmetic.ADD: (_Level.SUM, _Level.SUM, _Level.PRODUCT),
    Arithmetic.SUB: (_Level.SUM, _Level.SUM, _Level.PRODUCT),
    Arithmetic.MUL: (_Level.PRODUCT, _Level.PRODUCT, _Level.SIGNED),
    Arithmetic.DIV: (_Level.PRODUCT, _Level.PRODUCT, _Level.SIGNED),
    Arithmetic.POW: (_Level.POWER, _Level.PRIMARY, _Level.SIGNED),
}

_INFIX_WORDS = {"xor"} | {
    word.lower() for op in Operator if op.arity == 2 for word in (op.symbol, op.value)
}


def _is_proposition(node: Node) -> bool:
    return (
        node._data is Relation.GE
        and node._parts[0].op in (Arithmetic.SIGNAL, Arithmetic.ELEMENT)
        and node._parts[1].op is Arithmetic.CONSTANT
        and node._parts[1]._data == PROPOSITION_THRESHOLD
    )


def _level(node: Node) -> _Level:
    if node.op in _BINARY:
        return _BINARY[node.op][0]
    if isinstance(node.op, Arithmetic):
        signed = node.op is Arithmetic.NEG or (node.op is Arithmetic.CONSTANT and node._data < 0)
        return _Level.SIGNED if signed else _Level.PRIMARY
    if node.op is Operator.ATOM and not _is_proposition(node):
        return _Level.COMPARISON
    return _Level.QUANTIFIER if node.op in QUANTIFIERS else _Level.PREFIX


def _at(level: _Level, node: Node) -> Layout:
    return [node] if _level(node) >= level else ["(", node, ")"]


def _infix(node: Node, *symbol: str | Node) -> Layout:
    _, left, right = _BINARY[node.op]
    return [*_at(left, node._parts[0]), " ", *symbol, " ", *_at(right, node._parts[1])]


def _call(name: str, arguments: tuple[Node, ...]) -> Layout:
    listed: Layout = []
    for argument in arguments:
        listed += [", ", argument]
    return [f"{name}(", *listed[1:], ")"]


def _formula_layout(node: Node, op: Operator) -> Layout:
    if op is Operator.ATOM:
        left, right = node._parts
        return [left] if _is_proposition(node) else [left, f" {node._data.value} ", right]
    if op in QUANTIFIERS:
        return [f"{op.symbol} {node._data}: ", *node._parts]
    if op.symbol.endswith("()"):
        return _call(op.symbol[:-2], node._parts)
    symbol: Layout = [op.symbol]
    if isinstance(node._data, TensorWindow):
        symbol += node._data.joined(node._parts[op.arity :]).layout()
    elif node._data is not None:
        symbol.append(str(node._data))
    if op.arity != 1:
        return _infix(node, *symbol) if op.arity else symbol
    operand = node._parts[0]
    if _level(operand) < _Level.PREFIX or _could_be_misread(op, operand):
        return [*symbol, "(", operand, ")"]
    return [*symbol, "" if op is Operator.NOT else " ", operand]


def _could_be_misread(op: Operator, operand: Node) -> bool:
    """Whether the operator could pass for a signal and its operand for an operator, as in H S."""
    return (
        op.symbol.isalpha()
        and op.symbol not in RESERVED
        and _is_proposition(operand)
        and operand._parts[0].op is Arithmetic.SIGNAL
        and operand._parts[0]._data.lower() in _INFIX_WORDS
    )


def _expression_layout(node: Node, op: Arithmetic) -> Layout:
    if op is Arithmetic.SIGNAL:
        return [node._data if is_plain_name(node._data) else quoted(node._data)]
    if op is Arithmetic.CONSTANT:
        return [repr(node._data).removesuffix(".0")]
    if op is Arithmetic.LABEL:
        return [f"{op.value}({quoted(node._data)})"]
    if op is Arithmetic.ELEMENT:
        (array,) = node._parts
        misread = array.op is Arithmetic.SIGNAL and may_take_window(array._data)
        return [quoted(array._data) if misread else array, f"[{','.join(map(str, node._data))}]"]
    if op in SHIFTS:
        implied = node._data == 1 and op is not Arithmetic.SHIFT
        return [f"{op.value}(", *node._parts, ")" if implied else f", {write_shift(node._data)})"]
    if op.function is None:
        return [_threshold(node._data)]
    if op is Arithmetic.NEG:
        return ["-", *_at(_Level.POWER, node._parts[0])]
    return _infix(node, op.function.symbol) if op in _BINARY else _call(op.value, node._parts)


def _layout(node: Node) -> Layout:
    if isinstance(node.op, Operator):
        return _formula_layout(node, node.op)
    return _expression_layout(node, node.op)


def _threshold(tensor: Any) -> str:
    kind = "tensor" if hasattr(tensor, "requires_grad") else "array"
    if tensor.ndim == 0:
        # A tensor on the meta device, or one under a transform, has no value to show.
        with contextlib.suppress(RuntimeError, TypeError):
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
    nodes = all_parts(root)
    indices = {name for node in nodes if node.op in QUANTIFIERS for name in node._data.names}
    for node in nodes:
        like_an_index = node.op is Arithmetic.SIGNAL and node._data in indices
        layout = layouts[id(node)] = [quoted(node._data)] if like_an_index else _layout(node)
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
        if isinstance(piece, str) or piece.op not in _BINARY:
            return False
        piece = piece._parts[0]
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
