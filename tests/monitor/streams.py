"""Random formulas as text, and a check of a monitor's every step against the offline calls."""

import numpy as np

import veriltl.numpy as tln

ATOMS = (
    *("x >= 0", "y < 0.5", "x <= y", "x == y", "y != 1", "z", "x + 2 * y > 0.3", "abs(x) <= 1"),
    *("x - prev(x) <= 0.5", "next(y, 2) > x", "shift(x, 2) >= y", "shift(y, -1) < 0"),
)
UNARY = "!", "X", "WX", "Y", "WY", "G", "F", "H", "O"
BINARY = "&", "|", "->", "<->", "U", "W", "R", "M", "S"


def formula(random, depth=3, atoms=ATOMS):
    """Any operator, with or without a window."""
    if depth == 0 or random.random() < 0.1:
        return random.choice([*atoms, *atoms, "true", "last()"])
    op = random.choice([*UNARY, *BINARY, "rise", "fall"])
    p, q = (formula(random, depth - 1, atoms) for _ in range(2))
    window = ""
    if op in set("GFHOUWRMS") and random.random() < 0.6:
        first, last = sorted(random.integers(0, 5, 2))
        window = f"[{first},{'inf' if random.random() < 0.2 else last}]"
    return f"(({p}) {op}{window} ({q}))" if op in BINARY else f"{op}{window}({p})"


def values(random, *shape):
    """Signals on a coarse grid, so that ties occur."""
    x, y = random.integers(-3, 4, (2, *shape)) / 2
    return {"x": x, "y": y, "z": random.random(shape) < 0.5}


def cut(signals, index):
    return {name: value[index] for name, value in signals.items()}


def offline(spec, signals, **options):
    return tln.holds(spec, signals, **options), tln.robustness(spec, signals, **options)


def follow(spec, signals, times=None, **options):
    """Check each step of signals (batch, time, ...), and return the statuses."""
    monitor, found = tln.Monitor(spec, **options), []
    for t in range(next(iter(signals.values())).shape[1]):
        time, so_far = (None, None) if times is None else (times[..., t], times[..., : t + 1])
        now = monitor.step(cut(signals, np.s_[:, t]), time)
        expected = offline(spec, cut(signals, np.s_[:, : t + 1]), times=so_far, **options)
        np.testing.assert_array_equal(now.holds, expected[0], f"{spec} at {t}", strict=True)
        np.testing.assert_array_equal(now.robustness, expected[1], f"{spec} at {t}", strict=True)
        found.append(now)
    return found
