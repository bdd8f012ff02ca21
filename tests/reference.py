"""The paper's equations for eval, L and dL, transcribed for one trace with no thought for speed.

Nothing here uses veriltl. A formula is a nested tuple:

    ("true",)  ("false",)  (relation, a, b)    relation in < <= == !=; a, b names or numbers
    (op, p)                                    op in ! X WX G F
    (op, p, q)                                 op in & | -> <-> U W R M
    ("G[]", lo, hi, p)  ("F[]", lo, hi, p)  ("U[]", lo, hi, p, q)

X is strong next, U strong until, W the paper's weak until, M the paper's strong release and R
weak release. A trace is an array (time, signal) whose columns are called `names`.
"""

import math
from functools import cache

import numpy as np

PAST_END = {"paper": 1.0, "trainable": 1e30}
RELATIONS = ("<", "<=", "==", "!=")
DUALS = [("true", "false"), ("&", "|"), ("X", "WX"), ("G", "F"), ("U", "R"), ("W", "M")]
DUAL = dict(DUALS) | {b: a for a, b in DUALS}


def negate(f):
    """The paper's Not, on a formula that `expand` returned."""
    op = f[0]
    if op in RELATIONS:
        _, a, b = f
        return {"<": ("<=", b, a), "<=": ("<", b, a), "==": ("!=", a, b), "!=": ("==", a, b)}[op]
    return (DUAL[op], *map(negate, f[1:]))


def window(join, step, lo, hi, p):
    f = p
    for _ in range(hi - lo):
        f = (join, p, (step, f))
    return delay(step, lo, f)


def delay(step, count, f):
    for _ in range(count):
        f = (step, f)
    return f


def expand(f):
    """Rewrite negation, implication, equivalence and windows into the other operators."""
    match f:
        case ("!", p):
            return negate(expand(p))
        case ("->", p, q):
            return expand(("|", ("!", p), q))
        case ("<->", p, q):
            return expand(("&", ("->", p, q), ("->", q, p)))
        case ("G[]", lo, hi, p):
            return window("&", "WX", lo, hi, expand(p))
        case ("F[]", lo, hi, p):
            return window("|", "X", lo, hi, expand(p))
        case ("U[]", 0, hi, p, q):
            return expand(("&", ("F[]", 0, hi, q), ("U", p, q)))
        case ("U[]", lo, hi, p, q):
            return expand(("&", ("G[]", 0, lo - 1, p), delay("X", lo, ("U[]", 0, hi - lo, p, q))))
    return f if f[0] in RELATIONS else (f[0], *map(expand, f[1:]))


def recurse(f, steps, start, atom, both, either, true, false):
    """The recursion that eval, L and dL share, on a formula without derived operators."""
    known = {}

    def at(f, t):
        if t >= steps:
            return false
        if (id(f), t) not in known:
            known[id(f), t] = equation(f, t)
        return known[id(f), t]

    def weak_next(f, t):
        return true if t == steps - 1 else at(f, t + 1)

    def equation(f, t):
        match f:
            case ("true",):
                return true
            case ("false",):
                return false
            case ("&", p, q):
                return both(at(p, t), at(q, t))
            case ("|", p, q):
                return either(at(p, t), at(q, t))
            case ("X", p):
                return at(p, t + 1)
            case ("WX", p):
                return weak_next(p, t)
            case ("G", p):
                return both(at(p, t), weak_next(f, t))
            case ("F", p):
                return either(at(p, t), at(f, t + 1))
            case ("W", p, q):
                return either(at(q, t), both(at(p, t), weak_next(f, t)))
            case ("U", p, q):
                return either(at(q, t), both(at(p, t), at(f, t + 1)))
            case ("M", p, q):
                return either(both(at(p, t), at(q, t)), both(at(q, t), at(f, t + 1)))
            case ("R", p, q):
                return either(both(at(p, t), at(q, t)), both(at(q, t), weak_next(f, t)))
        return atom(*f, t)

    for t in reversed(range(start, steps)):  # From the end, so that the recursion stays shallow.
        at(f, t)
    return at(f, start)


def value(trace, names, operand, t):
    return float(trace[t, names.index(operand)] if isinstance(operand, str) else operand)


def truth(f, steps, start, atom):
    """Eval, with the truth of each atom after expansion given by `atom(relation, a, b, t)`."""
    return recurse(expand(f), steps, start, atom, min, max, True, False)


def evaluate(f, trace, names, t=0):
    def atom(relation, a, b, t):
        a, b = value(trace, names, a, t), value(trace, names, b, t)
        return {"<": a < b, "<=": a <= b, "==": a == b, "!=": a != b}[relation]

    return truth(f, len(trace), t, atom)


def loss_and_gradient(f, trace, names, t=0, *, gamma, semantics="paper", expanded=False):
    """L and dL together: each value carries its derivative tensor, as in the paper.

    The derivative means nothing at gamma = 0. `expanded` skips `expand`, which would unshare the
    parts of a formula that has no derived operator.
    """
    zero = np.zeros(trace.shape)

    def smooth_max(left, right):
        (a, da), (b, db) = (left, right) if left[0] >= right[0] else (right, left)
        if gamma == 0:
            return a, da
        ratio = math.exp((b - a) / gamma)
        return a + gamma * math.log1p(ratio), (da + ratio * db) / (1 + ratio)

    def minus(pair):
        return -pair[0], -pair[1]

    def smooth_min(left, right):
        return minus(smooth_max(minus(left), minus(right)))

    def difference(a, b, t):
        derivative = zero.copy()
        for operand, sign in ((a, 1), (b, -1)):
            if isinstance(operand, str):
                derivative[t, names.index(operand)] += sign
        return value(trace, names, a, t) - value(trace, names, b, t), derivative

    def gaussian(a, da):
        if gamma == 0:
            return float(a == 0), zero
        height = math.exp(-(a / gamma) * (a / gamma) / 2)
        return height, -(a / gamma) * height / gamma * da

    @cache
    def atom(relation, a, b, t):
        if relation == "<=" or (relation == "<" and semantics == "trainable"):
            return smooth_max(difference(a, b, t), (0.0, zero))
        if relation == "<":
            return smooth_max(atom("<=", a, b, t), atom("!=", a, b, t))
        if relation == "==":
            return smooth_max(atom("<=", a, b, t), atom("<=", b, a, t))
        return gaussian(*difference(a, b, t))

    f = f if expanded else expand(f)
    true, false = (0.0, zero), (PAST_END[semantics], zero)
    return recurse(f, len(trace), t, atom, smooth_max, smooth_min, true, false)
