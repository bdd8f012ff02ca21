"""rtamt's online monitor, which judges formulas about the past at the newest step."""

import numpy as np
import pytest

import veriltl as tl
import veriltl.numpy as tln

rtamt = pytest.importorskip("rtamt")


def past(random, depth):
    if depth == 0:
        return random.choice(["(x >= 0.2)", "(y < x)", "(abs(x + y) <= 1)"])
    p, q = past(random, depth - 1), past(random, depth - 1)
    window = random.choice(["", "[{}:{}]".format(*sorted(random.integers(0, 6, 2)))])
    unary = [f"({op}{p})" for op in ("not", f"once{window}", f"historically{window}")]
    binary = [f"({p} {op} {q})" for op in ("and", "or", "implies", f"since{window}")]
    return random.choice(unary + binary)


def theirs(text):
    monitor = rtamt.StlDiscreteTimeSpecification()
    for name in "xy":
        monitor.declare_var(name, "float")
    monitor.spec = text
    monitor.parse()
    return monitor


def test_the_past():
    random = np.random.default_rng(0)
    for _ in range(30):
        text = past(random, 3)
        peer, ours = theirs(text), tln.Monitor(tl.parse(text, dialect="rtamt"), start=-1)
        for t, (x, y) in enumerate(random.normal(size=(25, 2)).tolist()):
            expected = peer.update(t, [("x", x), ("y", y)])
            assert ours.step({"x": x, "y": y}).robustness == expected, (text, t)


def test_a_bounded_future_is_its_delayed_verdict():
    text = "eventually[1:4] (y >= x)"
    peer, ours = theirs(text), tln.Monitor(tl.parse(text, dialect="rtamt"), start=-5)
    peer.pastify()
    for t, (x, y) in enumerate(np.random.default_rng(0).normal(size=(40, 2)).tolist()):
        expected, now = peer.update(t, [("x", x), ("y", y)]), ours.step({"x": x, "y": y})
        assert t < 4 or now.lower == now.robustness == now.upper == expected
