"""The probability and its gradient are those of the sum over all traces, on each front end."""

import math

import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from worlds import every_trace, gradient, softmax, summed, uniform

import reference
import veriltl as tl
from call.fronts import differentiable_fronts, every_front
from cases import NAMES, build, formulas

pytestmark = pytest.mark.filterwarnings("ignore:.*(has no past|has one step)")

LEVELS = [-1.0, 0.3, 0.5]
ACTS = ["go", "stop", "wait"]


@every_front
@settings(max_examples=60)
@given(formulas(everything=True), st.integers(1, 3), st.integers(-3, 3), st.integers(0, 1000))
def test_random_formulas_give_the_sum_over_the_reference(front, f, steps, start, seed):
    random = {
        "x": tl.categorical(logits=np.log(softmax(steps, 3, seed=seed)), labels=LEVELS),
        "y": tl.bernoulli(probs=uniform(steps, seed=seed)),
    }
    z = np.random.default_rng(seed).choice([-1, 0, 0.5, 2], steps)
    traces, chances = every_trace(random)
    step = start + steps * (start < 0)
    verdicts = [
        step >= 0 and reference.evaluate(f, np.stack([x, y, z], 1), NAMES, step)
        for x, y in zip(traces["x"], traces["y"], strict=True)
    ]
    expected = chances.numpy() @ verdicts
    found = front.call("probability", build(f), random | {"z": z}, given="z", start=start)
    assert found == pytest.approx(expected, abs=1e-12)


def signals_of(p, q, d, e, act, fleet):
    return {
        "p": p,
        "q": tl.bernoulli(logits=q),
        "d": tl.categorical(logits=d),
        "e": tl.categorical(probs=e, labels=[2, 0.5, 1]),
        "act": tl.categorical(logits=act, labels=ACTS),
        "said": tl.categorical(logits=d, labels=["wait", "shout", "go"]),
        "fleet": fleet,
        "crew": tl.categorical(logits=act[:, None] * fleet[..., None], labels=ACTS),
        "x": np.array([0.5, 2.0, 1.0]),
        "order": np.array(["stop", "go", "fly"]),
        "valid": np.array([[1, 0], [1, 1], [0, 1]]),
    }


ARRAYS = {
    "p": uniform(3),
    "q": np.array([-1.0, 0.5, 2.0]),
    "d": np.log(softmax(3, 3, seed=1)) + 5,
    "e": softmax(3, 3, seed=2),
    "act": np.log(softmax(3, 3, seed=3)),
    "fleet": uniform(3, 2, seed=4),
}
CASES = [
    ("G(p -> F q)", {}),
    ("p U[1,2] q & G(q -> O p)", {}),
    ("G(p -> F[0,1s] q)", {"dt": 1.0}),
    ("F[400ms,600ms] p", {"dt": 500, "time_unit": "ms"}),
    ("F(d >= 1 & X d == 0)", {}),
    ("G(d != e)", {}),
    ("F(d + 2 * e <= 3)", {}),
    ("G(next(d) >= d)", {}),
    ("F(prev(d + q, 2) == next(prev(d)))", {}),
    ('G(act == "go" -> WX act != stop)', {}),
    ("F(act == said)", {}),
    ('F(prev(act) == "wait")', {}),
    ("G(act != order)", {}),
    ('G(order == "go" -> p)', {}),
    ("F(d == x)", {}),
    ("G(d + e >= x + 1)", {}),
    ("G(prev(d - x) <= q)", {}),
    ("G(abs(x - prev(x)) >= 1.2 -> F p)", {}),
    ("G(O[0,1](x > 1.5) -> p)", {"times": [0.0, 1.0, 2.5]}),
    ("forall i: G(valid[i] -> F fleet[i])", {}),
    ("G(exists i: fleet[i]) | fleet[-1]", {}),
    ("F fleet[1]", {}),
    ("forall i < j: G(crew[i] != crew[j])", {}),
    ("!(G p & F q)", {"start": 1}),
    ("p S q", {"start": -1}),
    ("H p -> X q", {"start": -2}),
]


def _used(text, arrays):
    signals = signals_of(**arrays)
    used = {name: signals[name] for name in tl.parse(text).signals() if name in signals}
    return used, [name for name in ("x", "order", "valid") if name in used]


@every_front
@pytest.mark.parametrize(("text", "options"), CASES, ids=[text for text, _ in CASES])
def test_each_kind_of_signal_and_comparison(front, text, options):
    signals, certain = _used(text, ARRAYS)
    expected = float(summed(text, signals, certain, **options))
    assert 0 < expected < 1
    options = options | {"given": certain}
    assert_allclose(front.call("probability", text, signals, **options), expected, 1e-12)
    assert_allclose(
        front.call("probability", f"!({text})", signals, **options), 1 - expected, 1e-11
    )
    found = front.call("log_probability", text, signals, **options)
    assert_allclose(found, math.log(expected), 1e-11)


@differentiable_fronts
@pytest.mark.parametrize(("text", "options"), CASES[::2], ids=[text for text, _ in CASES[::2]])
def test_the_gradient_is_that_of_the_sum(front, text, options):
    leaves = {name: torch.tensor(each, requires_grad=True) for name, each in ARRAYS.items()}
    signals, certain = _used(text, leaves)
    total = summed(text, signals, certain, **options)
    slopes = torch.autograd.grad(total, list(leaves.values()), materialize_grads=True)
    for function, scale in (("probability", 3), ("log_probability", 3 / total.item())):
        found = gradient(front, function, text, signals_of, ARRAYS, 3.0, given=certain, **options)
        for name, slope in zip(leaves, slopes, strict=True):
            assert_allclose(found[name], scale * slope.detach(), atol=1e-12)


@differentiable_fronts
def test_the_gradient_matches_finite_differences(front):
    text, lengths = "G(p -> F[0,4] d == 2) & F(d == 0 & Y p)", np.array([20, 13])
    arrays = {"p": uniform(2, 20), "d": np.log(softmax(20, 4))}

    def make(p, d):
        return {"p": p, "d": tl.categorical(logits=d)}

    found = gradient(front, "log_probability", text, make, arrays, lengths=lengths)
    for name, array in arrays.items():
        way = np.random.default_rng(1).normal(size=array.shape)
        ends = [make(**arrays | {name: array + h * way}) for h in (1e-6, -1e-6)]
        above, below = (front.call("log_probability", text, x, lengths=lengths).sum() for x in ends)
        assert_allclose((found[name] * way).sum(), (above - below) / 2e-6, 1e-6)


@pytest.mark.parametrize("law", ["logits", "probs"])
@pytest.mark.parametrize(
    "text",
    [
        "F(d == 7) & G(d != 90)",
        "(d < 40) U (d >= 70 | d == 3)",
        "d == x & X(d < 50 | d > x + 30) | d == 2",
        "F(sin(d) > 0.9) & X(prev(d) < 60)",
    ],
)
@differentiable_fronts
def test_merging_many_values_changes_nothing(front, text, law):
    weights = softmax(2, 100) if law == "probs" else np.log(softmax(2, 100))

    def make(d):
        return {"d": tl.categorical(**{law: d}), "x": np.array([12, 9])}

    leaf = torch.tensor(weights, requires_grad=True)
    expected = summed(text, make(leaf), ["x"])
    expected.backward()
    assert_allclose(front.call("probability", text, make(weights), given="x"), expected.item())
    found = gradient(front, "probability", text, make, {"d": weights}, given="x")
    assert_allclose(found["d"], leaf.grad, atol=1e-13)


@every_front
@pytest.mark.parametrize("start", [0, 2, -1, -3])
def test_each_trace_has_its_own_length_and_the_padding_is_not_read(front, start):
    text, lengths = "(p S d == 1) | F(x > 0.5 & p)", np.array([4, 0, 2, 3])
    p, d, x = uniform(4, 4), softmax(4, 4, 2), uniform(4, 4, seed=1)
    expected = [
        float(
            summed(
                text, {"p": a[:n], "d": tl.categorical(probs=b[:n]), "x": c[:n]}, "x", start=start
            )
        )
        if n
        else 0
        for a, b, c, n in zip(p, d, x, lengths, strict=True)
    ]
    padding = np.arange(4) >= lengths[:, None]
    p[padding] = d[padding] = x[padding] = np.nan
    signals = {"p": p, "d": tl.categorical(probs=d), "x": x}
    found = front.call("probability", text, signals, given="x", lengths=lengths, start=start)
    assert_allclose(found, expected, 1e-12)


@every_front
def test_certain_inputs_give_the_verdict(front):
    text, signals = (
        "G(p -> F[0,2] q)",
        {"p": uniform(50, 6) > 0.7, "q": uniform(50, 6, seed=1) > 0.6},
    )
    verdicts = front.holds(text, signals)
    assert 0 < verdicts.sum() < 50
    for certain in ([], ["p"], ["p", "q"]):
        assert (front.call("probability", text, signals, given=certain) == verdicts).all()


@every_front
def test_a_formula_that_reads_no_signal_depends_on_the_length(front):
    found = front.call("probability", "X X true", {"p": uniform(2, 3)}, lengths=[3, 2])
    assert found.tolist() == [1, 0]
    log = tl.traces([{"p": uniform(3)}, {"p": uniform(2)}])
    assert front.call("probability", "X X true", log).tolist() == [1, 0]


@differentiable_fronts
def test_signals_and_thresholds_broadcast(front):
    limits = np.array([0.2, 0.8]).reshape(2, 1, 1)
    spec = tl.parse("G(x <= limit -> F p) & F(d > limit) & G q", names={"limit": limits})
    arrays = {"p": uniform(3, 2), "d": softmax(1, 2), "q": np.array(0.9)}
    x = np.array([0.5, 0.1])

    def make(p, d, q):
        return {"p": p, "d": tl.categorical(probs=d, labels=[0.5, 1]), "q": q, "x": x}

    leaves = [torch.tensor(each, requires_grad=True) for each in arrays.values()]
    p, d, q = leaves
    expected = [
        summed(spec.map_tensors(lambda _, at=at: at), make(row, d.expand(2, 2), q.expand(2)), "x")
        for at in (0.2, 0.8)
        for row in p
    ]
    found = front.call("probability", spec, make(**arrays), given="x")
    assert_allclose(found, torch.stack(expected).detach().reshape(2, 3))
    slopes = gradient(front, "probability", spec, make, arrays, given="x")
    for name, slope in zip(arrays, torch.autograd.grad(sum(expected), leaves), strict=True):
        assert_allclose(slopes[name], slope, atol=1e-12)


@every_front
def test_a_log_gives_each_case_its_own_probability(front):
    text = 'G(order == "go" -> F[0,1s] act == order) & F p'
    cases = [
        {
            "p": uniform(steps, seed=steps),
            "act": tl.categorical(probs=softmax(steps, 3, seed=steps), labels=ACTS),
            "order": np.array(["go", "stop", "go"][:steps]),
        }
        for steps in (3, 1, 2)
    ]
    expected = [float(summed(text, case, ["order"], dt=1)) for case in cases]
    assert_allclose(front.call("probability", text, tl.traces(cases, dt=1)), expected)


def test_a_long_table_carries_a_categorical_and_its_gradient():
    logits = torch.tensor(np.log(softmax(5, 3)), requires_grad=True)
    table = {"case": list("babab"), "t": [2, 1, 0, 0, 1], "d": tl.categorical(logits=logits)}
    found = tl.probability("d == 1 U d == 2", tl.traces(table, by="case", times="t"))
    cases = [tl.categorical(logits=logits[rows]) for rows in ([3, 1], [2, 4, 0])]
    expected = torch.stack([summed("d == 1 U d == 2", {"d": each}) for each in cases])
    torch.testing.assert_close(found, expected)
    torch.testing.assert_close(*(torch.autograd.grad(x[1], logits) for x in (found, expected)))
