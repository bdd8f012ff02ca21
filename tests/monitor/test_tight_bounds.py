"""The bounds are those of taking each future comparison as unknown."""

import functools
import math

import numpy as np
import pytest

import veriltl.numpy as tln

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SEEDS = [*range(3), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 10))]
INF = math.inf
LEAVES = "x > 0", "y > 0", "z > 0", "x > 0", "y > 0", "true", "false"
PAST, FUTURE = ["Y", "WY", "H", "O", "S"], ["X", "WX", "G", "F", "U", "W"]


def tree(random, depth, operators=FUTURE):
    """A formula as (operator, window, parts...), mostly with the past under the future."""
    if depth == 0:
        return (random.choice(LEAVES), None)
    op, window = random.choice(operators), None
    if op in set("GFHOUS") and random.random() < 0.6:
        first, last = sorted(random.integers(0, 4, 2).tolist())
        window = first * (random.random() < 0.5), INF if random.random() < 0.15 else last
    inner, count = [*PAST, *PAST, *FUTURE, "!", "&", "|", "|"], 1 + (op in set("&|UWS"))
    return (op, window, *(tree(random, depth - 1, inner) for _ in range(count)))


def text(formula):
    op, window, *parts = formula
    op += f"[{window[0]},{window[1]}]" if window else ""
    parts = [f"({text(part)})" for part in parts]
    return f"{parts[0]} {op} {parts[1]}" if len(parts) == 2 else op + "".join(parts)


def bounds(formula, signals, n, start):
    """Interval arithmetic over n steps and then unknown ones, which may not exist."""
    sure, unknown, never = (INF, INF), (-INF, INF), (-INF, -INF)

    def both(*parts):
        return tuple(map(min, zip(sure, sure, *parts, strict=True)))

    def either(*parts):
        return tuple(map(max, zip(never, never, *parts, strict=True)))

    def negated(part):
        return -part[1], -part[0]

    def exists(u, t):
        return never if u < 0 else sure if u < n or u <= t else unknown

    @functools.cache
    def value(formula, t):
        op, window, *parts = formula
        if not parts:
            if op in ("true", "false"):
                return sure if op == "true" else never
            return (signals[op[0]][t],) * 2 if t < n else unknown
        p, q, way = parts[0], parts[-1], -1 if op in PAST else 1
        if op == "!":
            return negated(value(p, t))
        if op in "&|":
            return (both if op == "&" else either)(value(p, t), value(q, t))
        if op in ("WX", "WY", "G", "H"):
            dual = {"WX": "X", "WY": "Y", "G": "F", "H": "O"}[op]
            return negated(value((dual, window, ("!", None, p)), t))
        if op == "W":
            neither = "!", None, ("|", None, p, q)
            return negated(value(("U", None, ("!", None, q), neither), t))
        first, last = (1, 1) if op in "XY" else window or (0, INF)
        # No formula here tells one step from the next once they are 12 beyond those seen.
        last = min(last, t if way < 0 else max(n + 12 - t, first))
        found, so_far = never, sure
        for d in range(last + 1):
            u = t + way * d
            if u >= 0 and d >= first:
                found = either(found, both(exists(u, t), so_far, value(q, u)))
            if op in "US":
                so_far = both(so_far, value(p, u))
        return found

    return value(formula, start)


@pytest.mark.parametrize("seed", SEEDS)
def test_random_formulas_against_interval_arithmetic(seed):
    random, batch, steps = np.random.default_rng(seed), 2, 6
    for _ in range(60):
        formula, start = tree(random, random.integers(2, 4)), int(random.choice([0, 0, 1, -1]))
        signals = dict(zip("xyz", random.normal(size=(3, batch, steps)), strict=True))
        monitor = tln.Monitor(text(formula), start=start)
        for t in range(steps):
            now = monitor.step({name: rows[:, t] for name, rows in signals.items()})
            for i in range(batch if t >= start else 0):
                trace = {name: rows[i] for name, rows in signals.items()}
                lower, upper = bounds(formula, trace, t + 1, t if start < 0 else start)
                assert (now.lower[i], now.upper[i]) == (lower, upper), (text(formula), start, t)
                assert now.decided[i] == (lower > 0 or upper < 0)


@pytest.mark.parametrize(
    ("spec", "p", "verdict"),
    [
        ("G true", [0], True),
        ("G(q -> O p)", [0, 0, 1], True),
        ("F(q & H p)", [1, 1, 0], False),
        ("WX Y p", [1], True),
        ("X Y p", [0], False),
        ("G[0,5] O[0,30] p", [1], True),
        ("G[0,1000](q -> O[0,300] p)", [0] * 699 + [1, 1], True),
        ("G[0,1000000000](q -> O[0,1000000000] p)", [0, 1], True),
        ("G(!q -> F[0,3] rise(p))", [1, 1, 1, 1], False),
    ],
)
def test_the_past_decides_at_once(spec, p, verdict):
    monitor = tln.Monitor(spec)
    found = [monitor.step({"p": each, "q": 0}) for each in p]
    assert [bool(now.decided) for now in found] == [False] * (len(p) - 1) + [True]
    assert found[-1].holds == verdict


@pytest.mark.parametrize("window", ["[0,10]", "[1,10]", "[5,10]", "[5,inf]"])
def test_the_past_decides_a_window_of_time(window):
    monitor = tln.Monitor(f"G{window}(q -> O p)")
    found = [monitor.step({"p": p, "q": 0}, time) for p, time in ((0, 0), (0, 1.5), (1, 2.5))]
    assert [bool(now.decided) for now in found] == [False, False, True]


@pytest.mark.parametrize(
    "spec",
    [
        "G[0,1000000](p -> O[500000,1000000] q)",
        "G(p -> F[0,1000000] rise(q))",
        "WX(Y q S " * 20 + "O p" + ")" * 20,
        "WX Y " * 100 + "p",
    ],
    ids=["wide", "nested", "deep", "long"],
)
def test_what_is_too_costly_to_tighten_is_still_monitored(spec):
    monitor, (p, q) = tln.Monitor(spec), np.random.default_rng(0).random((2, 4))
    for t in range(4):
        now = monitor.step({"p": p[t], "q": q[t]})
    assert now.lower <= now.robustness <= now.upper
    assert now.robustness == tln.robustness(spec, {"p": p, "q": q})
