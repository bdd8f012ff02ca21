"""Exact robustness at every step against rtamt, on formulas that are built and not parsed.

An operator that rtamt lacks is spelt by its textbook definition. tests/language compares the text
that both tools read.
"""

import math

import numpy as np
import pytest
from hypothesis import given, settings

import veriltl as tl
from cases import COMPARE, NAMES, as_signals, build, formulas, traces

rtamt = pytest.importorskip("rtamt")

WORDS = {
    "!": "not",
    "&": "and",
    "|": "or",
    "->": "implies",
    "X": "s_next",
    "WX": "next",
    "Y": "s_prev",
    "WY": "prev",
    "G": "always",
    "F": "eventually",
    "H": "historically",
    "O": "once",
    "U": "until",
    "S": "since",
    "rise": "rise",
    "fall": "fall",
}
DUALS = {"R": "U", "M": "W"}


def in_rtamt(f, steps):
    op, *rest = f
    if op in COMPARE:
        a, b = (side if side in NAMES or side >= 0 else f"(0 - {-side})" for side in rest)
        return f"({a} {op.replace('!=', '!==')} {b})"
    letter, window = op.removesuffix("[]"), rest[:2] if "[]" in op else []
    parts = rest[len(window) :]
    if letter in DUALS:
        dual = op.replace(letter, DUALS[letter])
        return in_rtamt(("!", (dual, *window, *[("!", part) for part in parts])), steps)
    if letter == "W":
        forever = ("G[]", 0, window[1], parts[0]) if window else ("G", parts[0])
        return in_rtamt(("|", (op.replace("W", "U"), *rest), forever), steps)
    if op == "<->":
        return in_rtamt(("&", ("->", *parts), ("->", *parts[::-1])), steps)
    ends = f"[{window[0]}:{min(window[1], steps - 1)}]" if window else ""
    *left, right = (in_rtamt(part, steps) for part in parts)
    return f"({' '.join([*left, WORDS[letter] + ends, right])})"


def their_robustness(text, trace):
    monitor = rtamt.StlDiscreteTimeOfflineSpecification()
    for name in NAMES:
        monitor.declare_var(name, "float")
    monitor.spec = text
    monitor.parse()
    data = {"time": list(range(len(trace))), **dict(zip(NAMES, trace.T.tolist(), strict=True))}
    return np.array(monitor.evaluate(data))[:, 1]


@pytest.mark.slow
# rtamt pads a signal in place if a window is longer than it, so no trace is that short.
@settings(max_examples=300)
@given(formulas(without=("true", "false", "last"), everything=True), traces(8, 16))
def test_robustness_and_verdicts_at_every_step(f, trace):
    theirs = their_robustness(in_rtamt(f, len(trace)), trace)
    spec, signals = build(f), as_signals(trace)
    assert tl.robustness(spec, signals, every_step=True).tolist() == theirs.tolist()
    decided = theirs != 0
    verdicts = tl.holds(spec, signals, every_step=True).numpy()
    assert verdicts[decided].tolist() == (theirs > 0)[decided].tolist()


def test_iff_differs_as_documented():
    trace = np.array([[3.0, 1, 0], [3, 1, 0]])
    assert their_robustness("(x >= 0) iff (y >= 0)", trace)[0] == -2
    assert tl.robustness("x >= 0 <-> y >= 0", as_signals(trace)) == 1


def test_a_window_past_the_end_is_infinite_in_both():
    trace = np.zeros((8, 3))
    theirs = their_robustness("always[2:3](x >= 1)", trace)
    ours = tl.robustness("G[2,3](x >= 1)", as_signals(trace), every_step=True)
    assert ours.tolist() == theirs.tolist() == [-1] * 6 + [math.inf] * 2


@pytest.mark.parametrize(
    "text",
    [
        "abs(x - prev(x)) <= 1",
        "x <= prev x + y",
        "(x * next next y - z) >= 0.5",
        "(prev(x)) - x <= 1 and y <= next z",
    ],
)
def test_shifted_numbers_agree_away_from_the_ends(text):
    trace = np.random.default_rng(0).normal(size=(10, 3))
    ours = tl.robustness(tl.parse(text, "rtamt"), as_signals(trace), every_step=True)
    np.testing.assert_allclose(ours[1:-2], their_robustness(text, trace)[1:-2], rtol=0, atol=1e-12)


def test_a_shift_keeps_the_first_value_where_rtamt_has_infinity():
    trace, text = np.array([[0, 0.5, 3, 3.5]] * 3).T.copy(), "always(abs(x - prev(x)) <= 1)"
    assert their_robustness(text, trace)[0] == -math.inf
    assert their_robustness(f"next({text})", trace)[0] == -1.5
    for each in (text, f"next({text})"):
        assert tl.robustness(tl.parse(each, "rtamt"), as_signals(trace)) == -1.5
