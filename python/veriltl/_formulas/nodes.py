"""Formulas and expressions, and the constructors through which every one of them is made.

The two classes share a module because each makes the other: a comparison of expressions is a
formula, and a bare signal in a formula is a comparison.
"""

from __future__ import annotations

import copy
import math
import numbers
import sys
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NoReturn, TypeAlias, cast

import numpy as np

from .graph import N, Node, all_parts, children_first, intern
from .operators import (
    EQUALITIES,
    PROPOSITION_THRESHOLD,
    QUANTIFIERS,
    SPREADING,
    Arithmetic,
    Operator,
    Relation,
)
from .printing import abbreviate, to_text
from .records import FORMAT_VERSION, Record, flatten, operator_named, require_format
from .shifts import FOR_FORMULAS, SHIFTS, check_shift
from .subscripts import (
    NOT_SPREAD,
    SPREAD,
    Binder,
    Index,
    Subscript,
    binder_of,
    check_subscripts,
    subscripts_of,
)
from .tensor_windows import TensorWindow, restored, window_of
from .windows import Ends, Exact, Span, pair, read_end, span

Threshold: TypeAlias = Any
"""A tensor or an array. This layer imports no framework, so it cannot name the type."""

Operand: TypeAlias = "Expression | float | Threshold"

BRACKET_HINT = (
    "Python binds &, |, ^ and ~ tighter than comparisons, so put each comparison in brackets: "
    "(x <= 1) & (y <= 2)"
)

LABEL_HINT = "A label can stand only on one side of == or !=, with a signal on the other"

_MIRROR = {
    Relation.LT: Relation.GT,
    Relation.LE: Relation.GE,
    Relation.GT: Relation.LT,
    Relation.GE: Relation.LE,
}
_FIXED = (Arithmetic.CONSTANT, Arithmetic.TENSOR)
_CHAINS = (Operator.AND, Operator.OR, Operator.IFF)
_SUMS_AND_PRODUCTS = ((Arithmetic.ADD, Arithmetic.SUB), (Arithmetic.MUL, Arithmetic.DIV))
_CHAIN_OF = {op: chain for chain in _SUMS_AND_PRODUCTS for op in chain}


class _Combinable(Node):
    """What Python can do with a formula and with an expression alike."""

    __slots__ = ()

    def __str__(self) -> str:
        return to_text(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {abbreviate(self, 500)}>"

    def __deepcopy__(self: N, memo: dict[int, Any]) -> N:
        # Going through the memo keeps a module's copied parameter and its copied formula tied.
        return map_tensors(self, lambda tensor: copy.deepcopy(tensor, memo))

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (FORMAT_VERSION, flatten(self))

    def __and__(self, other: Formula | Expression) -> Formula:
        return connect(Operator.AND, self, other)

    def __rand__(self, other: Formula | Expression) -> Formula:
        return connect(Operator.AND, other, self)

    def __or__(self, other: Formula | Expression) -> Formula:
        return connect(Operator.OR, self, other)

    def __ror__(self, other: Formula | Expression) -> Formula:
        return connect(Operator.OR, other, self)

    def __xor__(self, other: Formula | Expression) -> Formula:
        return ~connect(Operator.IFF, self, other)

    def __rxor__(self, other: Formula | Expression) -> Formula:
        return ~connect(Operator.IFF, other, self)

    def __invert__(self) -> Formula:
        return connect(Operator.NOT, self)


class Formula(_Combinable):
    """An immutable formula. Combine formulas with ``&``, ``|``, ``^``, ``~`` and the functions.

    Formulas with the same structure are one object, so ``==`` and ``hash`` take constant time.
    A tensor threshold counts by its identity, not by its values.

    Attributes:
        op: the outermost operator.
        children: the formulas that it applies to; none for an atom, true or false.
        window: the (first, last) of a window of numbers, otherwise None. An end is an int if it is
            whole and a Fraction if not, and the last end of an open window is ``math.inf``.
        ends: the ends of its window that are tensors, as expressions. See `tensor_window`.
        in_seconds: whether the window had a unit, so that its ends are seconds and never steps.
        relation: the comparison of an atom, otherwise None.
        operands: the (left, right) expressions of an atom, otherwise ().
    """

    __slots__ = ("children", "ends", "in_seconds", "operands", "relation", "window")

    op: Operator
    children: tuple[Formula, ...]
    window: Ends | None
    ends: tuple[Expression, ...]
    in_seconds: bool
    relation: Relation | None
    operands: tuple[Expression, ...]

    @property
    def binder(self) -> Binder | None:
        """The indices of a quantifier and their condition, otherwise None."""
        return self._data if self.op in QUANTIFIERS else None

    @property
    def tensor_window(self) -> TensorWindow | None:
        """Its window, if an end of that is a tensor."""
        return self._data.joined(self.ends) if self.ends else None

    def nodes(self) -> list[Formula]:
        """List the distinct subformulas, each after its children and this one last."""
        return children_first([self], lambda node: node.children)

    def _leaves(self, op: Arithmetic) -> list[Expression]:
        return [part for part in all_parts(self) if isinstance(part, Expression) and part.op is op]

    def signals(self) -> tuple[str, ...]:
        """The names of the signals that the formula reads, in order of first appearance."""
        return tuple(leaf.name for leaf in self._leaves(Arithmetic.SIGNAL))

    def tensors(self) -> tuple[Any, ...]:
        """The distinct tensors and arrays in order of appearance, a window's after its body's."""
        return tuple(leaf.tensor for leaf in self._leaves(Arithmetic.TENSOR))

    def map_tensors(self, replace: Callable[[Any], Any]) -> Formula:
        """This formula with ``replace(t)``, a tensor, array or number, for each threshold t.

        `replace` is called once for each of `tensors()`, in that order.
        """
        return map_tensors(self, replace)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a formula has no truth value in Python: write a & b for `a and b`, a | b for "
            "`a or b`, ~a for `not a`, and (0 <= x) & (x <= 1) for `0 <= x <= 1`. "
            "To check it on a trace, call holds(formula, signals)"
        )

    def _refuse_comparison(self, other: object) -> NoReturn:
        raise TypeError(f"a formula cannot be compared with < or >. {BRACKET_HINT}")

    __lt__ = __le__ = __gt__ = __ge__ = _refuse_comparison


class Expression(_Combinable):
    """A real number at each step, computed from signals, numbers and tensors.

    Start from `signal`, and combine with ``+ - * / **`` and the functions. A comparison
    gives a `Formula`, and so does ``==``; two expressions have the same structure exactly when
    ``a is b``. A bare signal ``p`` can stand for the formula ``p >= 0.5``. In
    ``activity == "ship"`` and with ``!=``, the string is a `label`.

    Attributes:
        op: what the node is.
        children: its operands; none for a signal, a constant, a tensor or a label.
        name: the name of a signal, otherwise "".
        value: the value of a constant, otherwise 0.0.
        tensor: the tensor or NumPy array itself (never a copy), otherwise None.
    """

    __slots__ = ("children", "name", "tensor", "value")

    op: Arithmetic
    children: tuple[Expression, ...]
    name: str
    value: float
    tensor: Any

    @property
    def subscripts(self) -> tuple[Subscript, ...]:
        """Those of an element, each an int, the name of an index or ":". Otherwise ()."""
        return self._data if self.op is Arithmetic.ELEMENT else ()

    @property
    def shift(self) -> Exact:
        """The steps of prev or next, or the signed amount of a shift. Otherwise 0."""
        return self._data if self.op in SHIFTS else 0

    @property
    def label(self) -> str:
        """The text of a label, otherwise ""."""
        return self._data if self.op is Arithmetic.LABEL else ""

    def nodes(self) -> list[Expression]:
        """List the distinct subexpressions, each after its operands and this one last."""
        return expression_nodes([self])

    def __getitem__(self, key: int | Index | slice | tuple[int | Index | slice, ...]) -> Expression:
        return element(self, subscripts_of(key))

    # Python would otherwise iterate by subscripts, without end.
    __iter__ = None

    def __add__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.ADD, self, other)

    def __radd__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.ADD, other, self)

    def __sub__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.SUB, self, other)

    def __rsub__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.SUB, other, self)

    def __mul__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.MUL, self, other)

    def __rmul__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.MUL, other, self)

    def __truediv__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.DIV, self, other)

    def __rtruediv__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.DIV, other, self)

    def __pow__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.POW, self, other)

    def __rpow__(self, other: Operand) -> Expression:
        return calculate(Arithmetic.POW, other, self)

    def __xor__(self, other: Formula | Expression) -> Formula:
        if isinstance(other, numbers.Number):
            raise TypeError(f"in Python ^ is xor: write ** for a power. {BRACKET_HINT}")
        return super().__xor__(other)

    def __neg__(self) -> Expression:
        return calculate(Arithmetic.NEG, self)

    def __pos__(self) -> Expression:
        return self

    def __abs__(self) -> Expression:
        return calculate(Arithmetic.ABS, self)

    def __lt__(self, other: Operand) -> Formula:
        return atom(Relation.LT, self, other)

    def __le__(self, other: Operand) -> Formula:
        return atom(Relation.LE, self, other)

    def __gt__(self, other: Operand) -> Formula:
        return atom(Relation.GT, self, other)

    def __ge__(self, other: Operand) -> Formula:
        return atom(Relation.GE, self, other)

    def __eq__(self, other: Operand | str) -> Formula:  # type: ignore[override]
        return _equality(Relation.EQ, self, other) if _comparable(other) else NotImplemented

    def __ne__(self, other: Operand | str) -> Formula:  # type: ignore[override]
        return _equality(Relation.NE, self, other) if _comparable(other) else NotImplemented

    __hash__ = Node.__hash__

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "an expression has no truth value in Python: write p & q for `p and q`, "
            "p | q for `p or q`, and ~p for `not p`"
        )


def _comparable(value: object) -> bool:
    return isinstance(value, Node | numbers.Number | np.bool_ | str) or _is_threshold(value)


def _equality(relation: Relation, left: Expression, right: object) -> Formula:
    return atom(relation, left, label(right) if isinstance(right, str) else right)


def _is_threshold(value: object) -> bool:
    # No array of a framework can exist before that is imported, so none is imported here.
    torch, jax = sys.modules.get("torch"), sys.modules.get("jax")
    return (
        isinstance(value, np.ndarray)
        or (torch is not None and isinstance(value, torch.Tensor))
        or (jax is not None and isinstance(value, jax.Array))
    )


def _expression(
    op: Arithmetic, children: tuple[Expression, ...] = (), data: Any = None
) -> Expression:
    for child in children:
        if child.op is Arithmetic.LABEL:
            raise ValueError(f"{abbreviate(child)} is not a number. {LABEL_HINT}")
    fields = {
        "op": op,
        "_data": data,
        "children": children,
        "name": data if op is Arithmetic.SIGNAL else "",
        "value": data if op is Arithmetic.CONSTANT else 0.0,
        "tensor": data if op is Arithmetic.TENSOR else None,
    }
    if op is Arithmetic.ELEMENT:
        fields["free"] = frozenset(each for each in data if isinstance(each, str))
    return intern(
        Expression,
        (op, id(data) if op is Arithmetic.TENSOR else data),
        children,
        fields,
        continues_chain=op in _CHAIN_OF and children[0].op in _CHAIN_OF[op],
        binds=(SPREAD,) if op in SPREADING else (),
    )


def as_expression(value: object) -> Expression:
    """Return an expression as it is, and a number, a tensor or an array as an expression."""
    if isinstance(value, Expression):
        return value
    if isinstance(value, Node):
        raise TypeError(f"a formula is not a number. {BRACKET_HINT}")
    if isinstance(value, numbers.Real | np.bool_):
        return _number(value)
    if isinstance(value, Index):
        raise TypeError(f"the index {value.name} is not a number: it can only be a subscript")
    if not _is_threshold(value):
        raise TypeError(
            "expected an expression, a real number, a tensor or an array, "
            f"not {type(value).__name__}"
            + (f"; write signal(name) for a signal. {LABEL_HINT}" if isinstance(value, str) else "")
        )
    return _threshold(value)


def _number(value: Any) -> Expression:
    try:
        number = float(value)
    except OverflowError:
        raise ValueError("a constant must be finite, but this one overflows a float") from None
    if not math.isfinite(number):
        raise ValueError(f"a constant must be finite, not {number}")
    return _expression(Arithmetic.CONSTANT, data=number + 0.0)  # The sum turns -0.0 into 0.0.


def _threshold(tensor: Any) -> Expression:
    is_numpy = isinstance(tensor, np.ndarray)
    real = tensor.dtype.kind in "biuf" if is_numpy else "complex" not in str(tensor.dtype)
    if not real:
        raise TypeError(f"a threshold must hold real numbers, not {tensor.dtype}")
    return _expression(Arithmetic.TENSOR, data=tensor)


def calculate(op: Arithmetic, *operands: object) -> Expression:
    """Apply an arithmetic operator. Nothing is simplified but the sign of a constant."""
    children = tuple(map(as_expression, operands))
    if op is Arithmetic.NEG and children[0].op is Arithmetic.CONSTANT:
        return _number(-children[0].value)
    return _expression(op, children)


def element(array: Expression, subscripts: Sequence[Subscript]) -> Expression:
    """Subscript a signal or a tensor."""
    if array.op not in (Arithmetic.SIGNAL, Arithmetic.TENSOR):
        hint = ": put all its subscripts in one bracket" * (array.op is Arithmetic.ELEMENT)
        raise TypeError(
            f"only a signal or a tensor can be subscripted, not {abbreviate(array)}{hint}"
        )
    return _expression(Arithmetic.ELEMENT, (array,), check_subscripts(subscripts))


def shifted(op: Arithmetic, operand: object, amount: object) -> Expression:
    """Apply prev, next or shift."""
    if isinstance(operand, Formula):
        raise TypeError(FOR_FORMULAS[op])
    return _expression(op, (as_expression(operand),), check_shift(op, amount))


def expression_nodes(roots: Iterable[Expression]) -> list[Expression]:
    """List the distinct subexpressions of all `roots`, each after its operands."""
    return children_first(roots, lambda node: node.children)


def signal(name: str) -> Expression:
    """The signal called `name`, which may be any string but the empty one."""
    if not isinstance(name, str):
        raise TypeError(f"a signal's name must be a string, not {type(name).__name__}")
    if not name:
        raise ValueError("a signal's name must not be empty")
    return _expression(Arithmetic.SIGNAL, data=str.__str__(name))


def label(text: str) -> Expression:
    """A value of a signal that holds strings or is categorical, for one side of ``==`` or ``!=``.

    Those two operators make one of a string by themselves. It is never taken for a signal.
    """
    if not isinstance(text, str):
        raise TypeError(f"a label must be a string, not {type(text).__name__}")
    return _expression(Arithmetic.LABEL, data=str.__str__(text))


def signal_under(side: Expression) -> str:
    """The name of the signal that `side` is, but for subscripts and shifts. Otherwise ""."""
    while side.op in SHIFTS or side.op is Arithmetic.ELEMENT:
        (side,) = side.children
    return side.name


def _formula(
    op: Operator,
    parts: tuple[Node, ...],
    data: Span | TensorWindow | Relation | Binder | None,
    kind: str = "",
) -> Formula:
    is_atom = op is Operator.ATOM
    fields = {
        "op": op,
        "_data": data,
        "children": parts[: op.arity],
        "ends": () if is_atom else parts[op.arity :],
        "operands": parts if is_atom else (),
        "relation": data if is_atom else None,
        "window": data.ends if isinstance(data, Span) else None,
        "in_seconds": isinstance(data, Span) and data.in_seconds,
    }
    continues_chain = op in _CHAINS and parts[0].op is op
    binds = data.names if isinstance(data, Binder) else ()
    key = op, data, kind
    return intern(Formula, key, parts, fields, continues_chain=continues_chain, binds=binds)


def twin(comparison: Formula) -> Formula:
    """An atom like this one that no user's formula holds, so that it alone can be made a fact."""
    return _formula(Operator.ATOM, comparison.operands, comparison.relation, "twin")


def atom(relation: Relation, left: object, right: object) -> Formula:
    """Compare two expressions.

    A lone number, tensor or label goes on the right, since Python turns ``0 <= x`` into ``x >= 0``
    and text must give the same formula.
    """
    a, b = as_expression(left), as_expression(right)
    if SPREAD in a.free or SPREAD in b.free:
        raise ValueError(f"in {abbreviate(a if SPREAD in a.free else b)}, {NOT_SPREAD}")
    if a.op is Arithmetic.LABEL or b.op is Arithmetic.LABEL:
        if relation not in EQUALITIES or not (signal_under(a) or signal_under(b)):
            written = f"{abbreviate(a)} {relation.value} {abbreviate(b)}"
            raise ValueError(f"{written} has no meaning. {LABEL_HINT}")
        if a.op is Arithmetic.LABEL:
            a, b = b, a
    elif a.op in _FIXED and b.op not in _FIXED:
        relation, a, b = _MIRROR.get(relation, relation), b, a
    return _formula(Operator.ATOM, (a, b), relation)


def as_formula(value: object) -> Formula:
    """Return a formula as it is, and a bare signal or element ``p`` as ``p >= 0.5``.

    Raises:
        TypeError: for anything else.
    """
    if isinstance(value, Formula):
        return value
    if isinstance(value, Expression):
        if value.op in (Arithmetic.SIGNAL, Arithmetic.ELEMENT):
            return atom(Relation.GE, value, PROPOSITION_THRESHOLD)
        if value.op in SHIFTS:
            raise TypeError(FOR_FORMULAS[value.op])
        if value.op is Arithmetic.LABEL:
            raise TypeError(f"{abbreviate(value)} is not a formula. {LABEL_HINT}")
        raise TypeError(
            f"arithmetic is not a formula until it is compared with something. {BRACKET_HINT}"
        )
    if isinstance(value, str):
        hint = "Write parse(text) for text, or signal(name) for a proposition. "
        hint += 'A comparison with a label needs brackets: (a == "x") & (b == "y")'
    elif isinstance(value, dict):
        hint = "This call takes one formula: join several with all_of"
    elif isinstance(value, bool):
        hint = f"The constant formulas are veriltl.true and veriltl.false. {BRACKET_HINT}"
    else:
        hint = BRACKET_HINT
    raise TypeError(f"expected a formula, not {type(value).__name__}. {hint}")


def connect(
    op: Operator,
    *children: object,
    window: object = None,
    longest: object = None,
    weight: object = None,
) -> Formula:
    """Apply a logical or temporal operator. The window from 0 to infinity is no window."""
    checked = _window(window, longest, weight)
    parts = tuple(map(as_formula, children))
    if isinstance(checked, TensorWindow):
        data, ends = checked.split()
        if any(SPREAD in end.free for end in ends):
            raise ValueError(f"in a window's end, {NOT_SPREAD}")
        return _formula(op, parts + ends, data)
    return _formula(
        op, parts, None if checked is None or checked.ends == (0, math.inf) else checked
    )


def _window(window: object, longest: object, weight: object) -> Span | TensorWindow | None:
    plain = longest is None and weight is None
    if window is None and not plain:
        raise TypeError("longest and weight belong to a window, but there is none")
    if window is None or isinstance(window, Span | TensorWindow):
        return window
    ends = pair(window)
    tensors = [isinstance(end, Node) or _is_threshold(end) for end in ends]
    if plain and not any(tensors):
        return span(window)
    first, last = (
        (as_expression(end), "") if is_tensor else read_end(end)
        for end, is_tensor in zip(ends, tensors, strict=True)
    )
    return window_of(first, last, longest, weight)


def limited(formula: Formula, longest: object, weight: object) -> Formula:
    """The formula with these options on each window with a tensor end that lacks its own."""
    if longest is None and weight is None:
        return formula
    new: dict[Formula, Formula] = {}
    for node in formula.nodes():
        children = tuple(new[child] for child in node.children)
        if (window := node.tensor_window) is not None:
            new[node] = connect(node.op, *children, window=window.limited(longest, weight))
        else:
            new[node] = cast(Formula, with_parts(node, children)) if children else node
    return new[formula]


def quantify(op: Operator, over: object, body: object) -> Formula:
    """Apply forall or exists."""
    binder, formula = binder_of(over), as_formula(body)
    for name in binder.names:
        if name not in formula.free:
            raise ValueError(
                f"the index {name} subscripts nothing in {abbreviate(formula)}, so it has no range"
            )
    return _formula(op, (formula,), binder)


def with_parts(node: Node, parts: tuple[Any, ...]) -> Node:
    """The node that is like `node`, but has these parts. A window's ends may be left out."""
    op = node.op
    if isinstance(node._data, TensorWindow):
        parts += node._parts[len(parts) :]
    if isinstance(op, Operator):
        return atom(node._data, *parts) if op is Operator.ATOM else _formula(op, parts, node._data)
    return calculate(op, *parts) if op is Arithmetic.NEG else _expression(op, parts, node._data)


def _rebuild(op: Operator | Arithmetic, payload: Any, parts: list[Any]) -> Node:
    if op is Operator.ATOM:
        return atom(Relation(payload), *parts)
    if op in QUANTIFIERS:
        return quantify(op, Binder(tuple(payload[1:]), payload[0] or None), *parts)
    if isinstance(op, Operator):
        ends = parts[op.arity :]
        return connect(op, *parts[: op.arity], window=restored(payload, ends) if ends else payload)
    if op is Arithmetic.SIGNAL:
        return signal(payload)
    if op is Arithmetic.LABEL:
        return label(payload)
    if op is Arithmetic.ELEMENT:
        return element(parts[0], payload)
    if op in SHIFTS:
        return shifted(op, parts[0], Fraction(payload))
    return calculate(op, *parts) if parts else as_expression(payload)


def restore(version: int, records: Sequence[Record]) -> Node:
    """Undo `flatten`.

    Raises:
        ValueError: if the records are in a format that this release does not know.
    """
    require_format(version)
    nodes: list[Node] = []
    for name, payload, positions in records:
        nodes.append(_rebuild(operator_named(name), payload, [nodes[index] for index in positions]))
    return nodes[-1]


# Pickles name this one place, wherever the function lives.
restore.__module__ = "veriltl._records"


def map_tensors(root: N, replace: Callable[[Any], Any]) -> N:
    """Rebuild `root` with ``replace(t)`` for each distinct tensor or array t."""
    if not root.has_tensors:
        return root
    records = [
        (name, replace(payload) if name == Arithmetic.TENSOR.value else payload, positions)
        for name, payload, positions in flatten(root)
    ]
    return cast(N, restore(FORMAT_VERSION, records))
