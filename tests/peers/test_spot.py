"""Truth values against Spot, and the cases that such tools are known to get wrong."""

import pytest
from hypothesis import given, settings

import veriltl as tl
from cases import BINARY, NAMES, UNARY, as_signals, formulas, traces

WINDOWS = ("G[]", "F[]", "U[]")


@pytest.mark.parametrize(
    ("spec", "a", "b", "truth"),
    [
        ("X a", [1], 0, False),
        ("WX a", [0], 0, True),
        ("!WX a", [0], 0, False),
        ("G(WX a)", [0, 1], 0, True),
        ("a U b", [1, 0], [0, 1], True),
        ("a U[1,1] b", [0, 1], [0, 1], False),
        ("a R b", [1, 0], [1, 0], True),
        ("a W b", [1, 1, 1], [0, 0, 0], True),
        ("G[0,3](a >= 0)", [0, 2], 0, True),
        ("a - 10 + 10 == a", [3], 0, True),
        ("a / b * 4 == 16", [8], [2], True),
    ],
)
def test_known_traps(spec, a, b, truth):
    signals = {"a": a, "b": b}
    for _ in range(2):
        assert tl.holds(spec, signals) == truth
        assert (tl.loss(spec, signals, gamma=0) == 0) == truth


def spot_text(f):
    """In Spot's syntax, with each atom replaced by a proposition."""
    op, *rest = f
    if op in UNARY:
        return {"X": "X[!]", "WX": "X"}.get(op, op) + f"({spot_text(rest[0])})"
    if op in BINARY:
        return f"({spot_text(rest[0])}) {op} ({spot_text(rest[1])})"
    return next((side for side in rest if side in NAMES), "x") if rest else op


@pytest.mark.slow
@settings(max_examples=200)
@given(formulas(without=WINDOWS), traces(1, 6, [(4,)]))
def test_truth_agrees_with_spot(f, trace):
    spot = pytest.importorskip("spot")
    text, trace = spot_text(f), trace > 0
    # Spot reads a finite trace as an infinite one on which `alive` holds for just that long.
    automaton = spot.translate(spot.from_ltlf(text), "low", "any")
    verdicts = tl.holds(tl.parse(text, dialect="spot"), as_signals(trace))
    for states, verdict in zip(trace.transpose(2, 0, 1), verdicts, strict=True):
        letters = [
            " & ".join(["alive", *("!" * (not v) + n for n, v in zip(NAMES, state, strict=True))])
            for state in states
        ]
        word = spot.parse_word("; ".join([*letters, "cycle{!alive & !x & !y & !z}"]))
        assert automaton.intersects(word.as_automaton()) == verdict
