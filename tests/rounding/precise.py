"""The loss and its gradient in 60 digits, by the reference's recursion."""

import mpmath
import numpy as np

import reference

mp = mpmath.mp.clone()
mp.dps = 60


def exp(x):
    """Far below what 60 digits can show, the power is not worth computing."""
    return mp.exp(x) if x > -500 else mp.zero


def loss_and_gradient(f, trace, names, *, gamma, semantics, stamps=None):
    """The loss at step 0, and its gradient as an array shaped like the trace (time, signal)."""
    gamma, signed = mp.mpf(gamma), semantics == "robustness"
    tape = []

    def node(value, *inputs):
        tape.append(inputs)
        return value, len(tape) - 1

    def smooth_max(left, right):
        (a, i), (b, j) = (left, right) if left[0] >= right[0] else (right, left)
        if mp.isinf(a):
            return node(a)
        ratio = exp((b - a) / gamma) if gamma else mp.mpf(a == b)
        return node(a + gamma * mp.log1p(ratio), (i, 1 / (1 + ratio)), (j, ratio / (1 + ratio)))

    def minus(pair):
        return node(-pair[0], (pair[1], -1))

    def smooth_min(left, right):
        return minus(smooth_max(minus(left), minus(right)))

    cells = [[node(mp.mpf(float(value))) for value in step] for step in trace]
    true, false = node(-mp.inf if signed else mp.zero), node(mp.mpf(reference.PAST_END[semantics]))

    def atom(relation, a, b, t):
        if relation == "==":
            return smooth_max(atom("<=", a, b, t), atom("<=", b, a, t))
        (x, i), (y, j) = (
            cells[t][names.index(side)] if isinstance(side, str) else node(mp.mpf(side))
            for side in (a, b)
        )
        gap = node(x - y, (i, 1), (j, -1))
        if signed:
            return smooth_min(gap, minus(gap)) if relation == "!=" else gap
        if relation == "<=" or (relation == "<" and semantics == "trainable"):
            return smooth_max(gap, true)
        if relation == "<":
            return smooth_max(atom("<=", a, b, t), atom("!=", a, b, t))
        if not gamma:
            return node(mp.mpf(x == y))
        height = exp(-(((x - y) / gamma) ** 2) / 2)
        return node(height, (gap[1], (y - x) / gamma**2 * height))

    f = reference.expand(f, stamps)
    value, root = reference.recurse(
        f, len(trace), 0, atom, smooth_max, smooth_min, true, false, signed=signed
    )
    adjoints = [mp.zero] * len(tape)
    adjoints[root] = mp.one
    for position in range(root, -1, -1):
        for source, slope in tape[position] if adjoints[position] else ():
            adjoints[source] += adjoints[position] * slope
    return value, np.array([[float(adjoints[cell[1]]) for cell in step] for step in cells])
