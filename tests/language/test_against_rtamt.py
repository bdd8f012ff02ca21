"""The same text gives the same robustness at every step here and in rtamt."""

import random

import numpy as np
import pytest

import veriltl as tl

rtamt = pytest.importorskip("rtamt")

SHIFTS = ["not", "!", "next", "X", "s_next", "sX", "prev", "Y", "s_prev", "sY"]
EXTREMES = ["always", "G", "eventually", "F", "historically", "H", "once", "O"]
# The robustness of iff and xor differs by design, so only their grouping is compared.
BOOLEAN = ["and", "&", "or", "|", "implies", "->"]
TEMPORAL = ["until", "U", "since", "S", "unless", "W"]
SIDES = ["a", "b", "c", "abs(a)", "a + 2 * b", "b * c - a", "exp(c)", "pow(a, 2)"]
RELATIONS = ["<", "<=", ">", ">=", "==", "!=="]


def random_text(source, period, unit, infixes=BOOLEAN + TEMPORAL, depth=2):
    def window(chance):
        first, last = sorted(source.choices(range(5), k=2))
        return f"[{first * period}{unit}:{last * period}{unit}]" * (source.random() < chance)

    def operand():
        words = source.choices(SHIFTS + EXTREMES, k=source.choice([0, 0, 1, 1, 2]))
        prefixes = "".join(f"{word}{window(0.6 * (word in EXTREMES))} " for word in words)
        if depth and source.random() < 0.2:
            inner = random_text(source, period, unit, infixes, depth - 1)
            return f"{prefixes}{source.choice(['', '', 'rise', 'fall'])}({inner})"
        if source.random() < 0.3:
            return prefixes + source.choice("abc")
        right = source.choice(["0.5", "-0.25", "b"])
        return f"{prefixes}{source.choice(SIDES)} {source.choice(RELATIONS)} {right}"

    def link(word):
        # rtamt 0.4.10 fails on an unless that has no window.
        chance = 1 if word in ("unless", "W") else 0.5 * (word in TEMPORAL)
        return f" {word}{window(chance)} {operand()}"

    return operand() + "".join(map(link, source.choices(infixes, k=source.randrange(4))))


def monitor_for(text):
    """None if rtamt's parser gives up, as it does on some text that it finds ambiguous."""
    monitor = rtamt.StlDiscreteTimeOfflineSpecification()
    for name in "abc":
        monitor.declare_var(name, "float")
    monitor.spec = text
    try:
        monitor.parse()
    except rtamt.RTAMTException:
        return None
    return monitor


@pytest.mark.parametrize(("period", "unit", "dt"), [(1, "", None), (50, "ms", 0.05)])
def test_robustness_at_every_step(period, unit, dt):
    source, compared = random.Random(period), 0
    for seed in range(300):
        text = random_text(source, period, unit)
        formula = tl.parse(text, dialect="rtamt")
        if (monitor := monitor_for(text)) is None:
            continue
        # rtamt pads a signal in place if a window is longer than it, which spoils its other uses.
        steps = source.randrange(5, 14)
        signals = dict(zip("abc", np.random.default_rng(seed).normal(size=(3, steps)), strict=True))
        monitor.set_sampling_period(period, unit or "s")
        data = {name: values.tolist() for name, values in signals.items()}
        theirs = np.array(monitor.evaluate({"time": [t * (dt or 1) for t in range(steps)], **data}))
        ours = tl.robustness(formula, signals, every_step=True, dt=dt)
        np.testing.assert_allclose(ours, theirs[:, 1], rtol=0, atol=1e-12, err_msg=text)
        compared += 1
    assert compared > 200


def test_grouping():
    source, compared = random.Random(0), 0
    for _ in range(300):
        text = random_text(source, 1, "", ["iff", "<->", "xor", *BOOLEAN, "until", "since"])
        if (monitor := monitor_for(text)) is not None:
            bracketed = monitor.ast.specs[-1].name.replace("previous", "prev")
            assert tl.parse(text, dialect="rtamt") == tl.parse(bracketed, dialect="rtamt"), text
            compared += 1
    assert compared > 200
