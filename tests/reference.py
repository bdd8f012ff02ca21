"""The equations for eval, L and dL, transcribed for one trace with no thought for speed.

Nothing here uses veriltl. A formula is a nested tuple:

    ("true",)  ("false",)  ("last",)
    (relation, a, b)                           relation in < <= == !=; a, b names or numbers
    (op, p)                                    op in ! X WX G F Y WY H O rise fall
    (op, p, q)                                 op in & | -> <-> U W R M S
    (op + "[]", lo, hi, p, ...)                op in G F H O U W R M S; hi may be math.inf

X is strong next, U strong until, W the paper's weak until, M the paper's strong release and R
weak release. Y, WY, H, O and S are X, WX, G, F and U with time running backwards. Windows count
steps, or time if there are `stamps`. A trace is an array (time, signal) whose columns are called
`names`.
"""

import math
from functools import cache

import numpy as np

PAST_END = {"paper": 1.0, "trainable": 1e30, "robustness": math.inf}
RELATIONS = ("<", "<=", "==", "!=")
# T is the dual of S. ("at", f0, f1, ...) is f0 at step 0, f1 at step 1, and so on.
DUALS = [("true", "false"), ("&", "|"), ("X", "WX"), ("G", "F"), ("U", "R"), ("W", "M")]
DUALS += [("Y", "WY"), ("H", "O"), ("S", "T"), ("at", "at")]
DUAL = dict(DUALS) | {b: a for a, b in DUALS}
MIRROR = {"Y": "X", "WY": "WX", "H": "G", "O": "F", "S": "U", "T": "R"}


def negate(f):
    """The paper's Not, on a formula that `expand` returned."""
    known = {}

    def dual(f):
        if f[0] in RELATIONS:
            op, a, b = f
            flipped = {"<": ("<=", b, a), "<=": ("<", b, a), "==": ("!=", a, b)}
            return flipped.get(op, ("==", a, b))
        if id(f) not in known:
            known[id(f)] = (DUAL[f[0]], *map(dual, f[1:]))
        return known[id(f)]

    return dual(f)


def delay(step, count, f):
    for _ in range(count):
        f = (step, f)
    return f


def in_steps(op, lo, hi, p, q=None):
    """A window of steps on expanded operands, in operators without windows."""
    if op in "RM":
        return negate(in_steps(DUAL[op], lo, hi, negate(p), negate(q)))
    strong, weak, every, some = ("Y", "WY", "H", "O") if op in MIRROR else ("X", "WX", "G", "F")
    step = weak if op in (every, "W") else strong
    if q is None:
        f = (op, p) if hi == math.inf else p
        for _ in range(0 if hi == math.inf else hi - lo):
            f = ("&" if op == every else "|", p, (step, f))
        return delay(step, lo, f)
    if op == "W" and hi < math.inf:
        return ("|", in_steps("U", lo, hi, p, q), in_steps("G", 0, hi, p))
    f = (op, p, q) if hi == math.inf else ("&", in_steps(some, 0, hi - lo, q), (op, p, q))
    return ("&", in_steps(every, 0, lo - 1, p), delay(step, lo, f)) if lo else f


def in_time(stamps, op, lo, hi, p, q=None):
    """A window of time on expanded operands, in operators without windows."""
    if op in "RM":
        return negate(in_time(stamps, DUAL[op], lo, hi, negate(p), negate(q)))
    every, some = ("H", "O") if op in MIRROR else ("G", "F")
    line = stamps[::-1] if op in MIRROR else stamps

    def over(op, takes, f):
        """Join f over the samples that it `takes`, of which one is imagined past the end."""

        def at(t):
            away = [
                *(abs(line[t:] - line[t])),
                abs(line[-1] - line[t]) + abs(line[-1] - line[-2:][0]),
            ]
            steps = takes(away)
            return (
                in_steps(op, steps[0], steps[-1], f)
                if steps
                else ("true" if op == every else "false",)
            )

        each = [at(t) for t in range(len(line))]
        return ("at", *(each[::-1] if op in MIRROR else each))

    def between(lo, hi):
        return lambda away: [
            d for d, e in enumerate(away) if e <= hi and (lo <= e or d == len(away) - 1)
        ]

    def before(away):
        return [d for d, e in enumerate(away) if e < lo]

    def opening(away):
        return [d for d, e in enumerate(away) if lo <= e][:1]

    if q is None:
        return over(op, opening, (op, p)) if hi == math.inf else over(op, between(lo, hi), p)
    if op == "W" and hi < math.inf:
        return ("|", in_time(stamps, "U", lo, hi, p, q), over(every, between(0, hi), p))
    f = (op, p, q)
    if lo:
        f = ("&", over(every, before, p), over(every if op == "W" else some, opening, f))
    return f if hi == math.inf else ("&", over(some, between(lo, hi), q), f)


def expand(f, stamps=None):
    """Rewrite negation, implication, equivalence, edges and windows into the other operators."""
    op, *rest = f
    if op in RELATIONS:
        return f
    window, rest = (rest[:2], rest[2:]) if op.endswith("[]") else ((), rest)
    parts = [expand(part, stamps) for part in rest]
    if window and stamps is not None:
        return in_time(np.asarray(stamps), op[0], *window, *parts)
    if window:
        return in_steps(op[0], *window, *parts)
    match op, *parts:
        case ("!", p):
            return negate(p)
        case ("->", p, q):
            return ("|", negate(p), q)
        case ("<->", p, q):
            return ("&", ("|", negate(p), q), ("|", negate(q), p))
        case ("rise", p):
            return ("&", p, ("WY", negate(p)))
        case ("fall", p):
            return ("&", negate(p), ("WY", p))
        case ("last",):
            return ("WX", ("false",))
    return (op, *parts)


def recurse(f, steps, start, atom, both, either, true, false, *, signed=False):
    """The recursion that eval, L and dL share, on a formula without derived operators."""
    known = {}

    def at(f, t):
        if t >= steps:
            return false
        if (id(f), t) not in known:
            known[id(f), t] = equation(f, t)
        return known[id(f), t]

    def equation(f, t):
        after = t - 1 if f[0] in MIRROR else t + 1

        def strong(f):
            return at(f, after) if 0 <= after < steps else false

        def weak(f):
            return at(f, after) if 0 <= after < steps else true

        match MIRROR.get(f[0], f[0]), *f[1:]:
            case ("true",):
                return true
            case ("false",):
                return false
            case ("at", *each):
                return at(each[t], t)
            case ("&", p, q):
                return both(at(p, t), at(q, t))
            case ("|", p, q):
                return either(at(p, t), at(q, t))
            case ("X", p):
                return strong(p)
            case ("WX", p):
                return weak(p)
            case ("G", p):
                return both(at(p, t), weak(f))
            case ("F", p):
                return either(at(p, t), strong(f))
            case ("W" | "U" as op, p, q):
                return either(at(q, t), both(at(p, t), weak(f) if op == "W" else strong(f)))
            case ("R" | "M" as op, p, q):
                later = weak(f) if op == "R" else strong(f)
                if signed:
                    return both(at(q, t), either(at(p, t), later))
                return either(both(at(p, t), at(q, t)), both(at(q, t), later))
        return atom(*f, t)

    for t in reversed(range(start, steps)):  # From the end, so that the recursion stays shallow.
        at(f, t)
    return at(f, start)


def value(trace, names, operand, t):
    return float(trace[t, names.index(operand)] if isinstance(operand, str) else operand)


def compare(trace, names, relation, a, b, t):
    a, b = value(trace, names, a, t), value(trace, names, b, t)
    return {"<": a < b, "<=": a <= b, "==": a == b, "!=": a != b}[relation]


def truth(f, steps, start, atom, stamps=None):
    """Eval, with the truth of each atom after expansion given by `atom(relation, a, b, t)`."""
    return recurse(expand(f, stamps), steps, start, atom, min, max, True, False)


def evaluate(f, trace, names, t=0, stamps=None):
    return truth(f, len(trace), t, lambda *atom: compare(trace, names, *atom), stamps)


def loss_and_gradient(
    f, trace, names, t=0, *, gamma, semantics="paper", given=(), stamps=None, expanded=False
):
    """L and dL together: each value carries its derivative tensor, as in the paper.

    The semantics "robustness" gives minus the robustness. At gamma = 0 each tie halves the
    derivative. `expanded` skips `expand`, which would unshare the parts of a formula that has no
    derived operator.
    """
    zero, signed = np.zeros(trace.shape), semantics == "robustness"
    true, false = (-math.inf if signed else 0.0, zero), (PAST_END[semantics], zero)

    def smooth_max(left, right):
        (a, da), (b, db) = (left, right) if left[0] >= right[0] else (right, left)
        if math.isinf(a):
            return a, zero
        ratio = math.exp((b - a) / gamma) if gamma else float(a == b)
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
        if given and all(side in given for side in (a, b) if isinstance(side, str)):
            return true if compare(trace, names, relation, a, b, t) else false
        if relation == "==":
            return smooth_max(atom("<=", a, b, t), atom("<=", b, a, t))
        gap = difference(a, b, t)
        if signed:
            return smooth_min(gap, minus(gap)) if relation == "!=" else gap
        if relation == "<=" or (relation == "<" and semantics == "trainable"):
            return smooth_max(gap, true)
        if relation == "<":
            return smooth_max(atom("<=", a, b, t), atom("!=", a, b, t))
        return gaussian(*gap)

    f = f if expanded else expand(f, stamps)
    return recurse(f, len(trace), t, atom, smooth_max, smooth_min, true, false, signed=signed)
