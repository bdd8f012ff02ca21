"""Random formulas and traces in the reference's notation, and their translation to veriltl's."""

import math
import operator
from functools import cache

import numpy as np
import torch
from hypothesis import strategies as st

import veriltl as tl

NAMES = ["x", "y", "z"]
COMPOUND = "G(0.1 <= x) & F(y <= 0) & G(z <= 0.8)"

COMPARE = {"<": operator.lt, "<=": operator.le, "==": operator.eq, "!=": operator.ne}
UNARY = {
    "!": operator.invert,
    "X": tl.strong_next,
    "WX": tl.weak_next,
    "G": tl.always,
    "F": tl.eventually,
}
BINARY = {
    "&": operator.and_,
    "|": operator.or_,
    "->": tl.implies,
    "<->": tl.iff,
    "U": tl.until,
    "W": tl.weak_until,
    "R": tl.release,
    "M": tl.strong_release,
}
PAST = {
    "Y": tl.strong_previous,
    "WY": tl.weak_previous,
    "H": tl.historically,
    "O": tl.once,
    "S": tl.since,
    "rise": tl.rise,
    "fall": tl.fall,
}
CONNECT = UNARY | BINARY | PAST
FUTURE_OPS = (*UNARY, *BINARY, "G[]", "F[]", "U[]", "true", "false")
ALL_OPS = (*FUTURE_OPS, *PAST, "last", "W[]", "R[]", "M[]", "H[]", "O[]", "S[]")


def build(f):
    op, *rest = f
    if op in COMPARE:
        return COMPARE[op](*(tl.signal(a) if isinstance(a, str) else tl.constant(a) for a in rest))
    if op.endswith("[]"):
        return CONNECT[op[0]](*map(build, rest[2:]), window=tuple(rest[:2]))
    if op == "last":
        return tl.last()
    return CONNECT[op](*map(build, rest)) if rest else getattr(tl, op)


def scaled(f, factor):
    """The formula with each number that it compares with multiplied by `factor`."""
    if f[0] in COMPARE:
        return tuple(part if isinstance(part, str) else part * factor for part in f)
    return tuple(scaled(part, factor) if isinstance(part, tuple) else part for part in f)


def atoms(relations=tuple(COMPARE)):
    name = st.sampled_from(NAMES)
    side = name | st.sampled_from([0.0, 0.5, -1.0, 0.3])
    relation = st.sampled_from(relations)
    return st.tuples(relation, name, side) | st.tuples(relation, side, side)


@cache
def formulas(relations=tuple(COMPARE), without=(), depth=3, *, everything=False):
    """Formulas up to `depth` operators deep that use none of the operators in `without`.

    The past, `last`, open windows and windows on W, R and M come only with `everything`.
    """
    ops = [op for op in (ALL_OPS if everything else FUTURE_OPS) if op not in without]

    @st.composite
    def formula(draw, depth):
        if depth == 0 or draw(st.integers(0, 7)) == 7:
            return draw(atoms(relations))
        op = draw(st.sampled_from(ops))
        arity = (
            2 if op.removesuffix("[]") in (*BINARY, "S") else op not in ("true", "false", "last")
        )
        window = sorted(draw(st.integers(0, 6)) for _ in range(2)) if "[]" in op else ()
        if window and everything and draw(st.integers(0, 3)) == 3:
            window = (max(window[0], 1), math.inf)
        return (op, *window, *(draw(formula(depth - 1)) for _ in range(arity)))

    return st.integers(1, depth).flatmap(formula)


@st.composite
def traces(draw, shortest=0, longest=8, batches=((),)):
    """Arrays (time, signal, *batch). Half are on a coarse grid, so that ties occur."""
    steps = draw(st.sampled_from([longest // 2, *range(longest, shortest - 1, -1)]))
    shape = (steps, len(NAMES), *draw(st.sampled_from(batches)))
    trace = np.random.default_rng(draw(st.integers(0, 2**32))).normal(size=shape)
    return np.round(2 * trace) / 2 if draw(st.booleans()) else trace


def as_signals(trace):
    trace = torch.as_tensor(trace)
    return {name: trace[:, column].movedim(0, -1) for column, name in enumerate(NAMES)}


def loss_and_gradient(spec, trace, **options):
    """`tl.loss` and its gradient on an array (time, signal, *batch), as arrays."""
    trace = torch.tensor(trace, requires_grad=True)
    loss = tl.loss(spec, as_signals(trace), **options)
    loss.sum().backward()
    return loss.detach().numpy(), trace.grad.numpy()


def noise(*shape, seed=0, dtype=torch.float64):
    return torch.randn(shape, generator=torch.Generator().manual_seed(seed)).to(dtype)
