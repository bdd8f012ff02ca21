"""Long traces, huge logits, sure and impossible formulas, and large alphabets, against mpmath."""

import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from worlds import gradient, softmax, uniform

import veriltl as tl
from call.fronts import differentiable_fronts, every_front


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(60):
        yield


def precise_softmax(logits):
    masses = [mpmath.exp(mpmath.mpf(float(each))) for each in logits]
    total = mpmath.fsum(masses)
    return [mass / total for mass in masses]


def from_logits(d):
    return {"d": tl.categorical(logits=d)}


def never_twice(steps, row):
    """The probability of G(d == 0 -> WX d != 0), if d is 0 with the probability row[0]."""
    move = mpmath.matrix([[mpmath.fsum(row[1:]), row[0]], [mpmath.fsum(row[1:]), 0]]) ** steps
    return move[0, 0] + move[0, 1]


@every_front
@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float64, 1e-10), (np.float32, 1e-6)])
@pytest.mark.parametrize("row", [[0.3, -1.2, 2.0], [1000, -1000, 0], [-20, 0, 1]])
def test_a_hundred_thousand_steps(front, dtype, tolerance, row):
    logits = np.tile(np.array(row, dtype), (100_000, 1))
    found = front.call("log_probability", "G(d == 0 -> WX d != 0)", from_logits(logits))
    expected = mpmath.log(never_twice(len(logits), precise_softmax(logits[0])))
    assert_allclose(found, float(expected), tolerance)


@differentiable_fronts
@pytest.mark.parametrize("values", [3, 40])
@pytest.mark.parametrize("logit", [-1000, -200, -30, 30, 200, 1000])
def test_a_formula_and_its_negation_at_any_odds(front, values, logit):
    logits = np.log(softmax(4, values)) + 500
    logits[:, 1] += logit
    with mpmath.workdps(500):
        rows = [precise_softmax(row) for row in logits]
        never = mpmath.fprod(1 - row[1] for row in rows)
        slopes = [
            [never * (p - (k == 1)) * row[1] / (1 - row[1]) for k, p in enumerate(row)]
            for row in rows
        ]
        cases = [("G(d != 1)", never, 1), ("F(d == 1)", 1 - never, -1)]
        expected = [
            (text, float(mpmath.log(x)), [[float(sign * s / x) for s in row] for row in slopes])
            for text, x, sign in cases
        ]
    for text, value, slope in expected:
        assert_allclose(front.call("log_probability", text, from_logits(logits)), value, 1e-10)
        found = gradient(front, "log_probability", text, from_logits, {"d": logits})["d"]
        assert_allclose(found, slope, 1e-9, 1e-12 * np.abs(slope).max())


@every_front
def test_one_logit_far_from_zero(front):
    signals = {"p": tl.bernoulli(logits=np.array([[-1000.0] * 3, [100.0] * 3], np.float64))}
    assert_allclose(front.call("log_probability", "G p", signals), [-3000, -3 * math.exp(-100)])
    assert_allclose(front.call("log_probability", "!G p", signals), [0, math.log(3) - 100])


@differentiable_fronts
@pytest.mark.parametrize("values", [3, 200])
@pytest.mark.parametrize(
    "text", ["F(d == 1)", "F(d >= 1) & F p", "F(d > 900)", "G(p & !p) & d == 0"]
)
def test_what_is_impossible_has_a_zero_gradient_whatever_is_sent_back(front, values, text):
    arrays = {"d": np.full((2, 3, values), -np.inf), "p": uniform(2, 3)}
    arrays["d"][..., 0] = 1.0

    def make(d, p):
        return from_logits(d) | {"p": p}

    assert (front.call("log_probability", text, make(**arrays)) == -np.inf).all()
    assert (front.call("probability", text, make(**arrays)) == 0).all()
    for weight in (1.0, np.inf, np.nan):
        found = gradient(front, "log_probability", text, make, arrays, weight)
        assert all((each == 0).all() for each in found.values())


@differentiable_fronts
@pytest.mark.parametrize("law", ["logits", "probs"])
def test_merged_padding_gets_a_zero_gradient(front, law):
    weights = softmax(2, 3, 200)
    weights[1, 1:] = [[np.nan], [np.inf]]
    options = {"lengths": np.array([3, 1])}

    def make(d):
        return {"d": tl.categorical(**{law: d})}

    found = gradient(front, "log_probability", "F(d == 4)", make, {"d": weights}, **options)["d"]
    assert (found[1, 1:] == 0).all() and (found[:, 0] != 0).all() and np.isfinite(found).all()


@differentiable_fronts
def test_probabilities_of_exactly_zero_and_one_keep_their_slopes(front):
    zeros, ends = {"p": np.zeros(3)}, {"p": np.array([0.0, 0.5, 0.0]), "q": np.ones(3)}
    assert front.gradient("probability", "F p", zeros)["p"].tolist() == [1, 1, 1]
    found = front.gradient("log_probability", "F p & G q", ends)
    assert_allclose([found["p"], found["q"]], [[1, 2, 1], [1, 1, 1]])


@every_front
def test_fifty_thousand_labels_make_a_variable_of_three_values(front, monkeypatch):
    from veriltl._probability.native import Program

    sizes, run = set(), Program.run

    def watched(program, *arguments, **options):
        sizes.update(each.size for each in program.variables)
        return run(program, *arguments, **options)

    monkeypatch.setattr(Program, "run", watched)
    probs, words = softmax(2, 50_000), [f"w{k}" for k in range(50_000)]
    signals = {
        "word": tl.categorical(logits=np.log(probs), labels=words),
        "next word": ["w5", "w9"],
    }
    found = front.call("probability", 'word == "w123" & X word != "w40000"', signals)
    assert_allclose(found, probs[0, 123] * (1 - probs[1, 40_000]))
    found = front.call("probability", 'G(word == "next word")', signals)
    assert_allclose(found, probs[0, 5] * probs[1, 9])
    assert sizes == {2, 3}


@pytest.mark.parametrize("start", [0, 1])
def test_independent_parts_multiply(start):
    signals = {"p": uniform(8, 40), "q": uniform(8, 40, seed=1)}
    parts = [
        tl.probability(f"G(p[{i}] -> F[0,5] q[{i}])", signals, start=start).item()
        for i in range(40)
    ]
    text = "forall i: G(p[i] -> F[0,5] q[i])"
    assert_allclose(tl.probability(text, signals, start=start), math.prod(parts))
    found = tl.log_probability(f"!({text})", signals, start=start)
    assert_allclose(found, math.log1p(-math.prod(parts)))


def test_a_window_over_given_signals_costs_no_state():
    signals = {"alarm": np.arange(40) == 3, "p": uniform(40)}
    found = tl.probability("G(O[30,31] alarm -> p)", signals, given="alarm")
    assert_allclose(found, signals["p"][33:35].prod())
