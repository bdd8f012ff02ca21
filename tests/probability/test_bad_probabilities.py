"""Each bad input gets an error that says what to pass."""

import numpy as np
import pytest
import torch
from worlds import softmax, uniform

import veriltl as tl
from call.fronts import every_front

P, D = uniform(2, 3), tl.categorical(probs=softmax(2, 3, 4))
SEEN = tl.categorical(probs=softmax(3, 2), labels="stop go")
WIDE = tl.categorical(logits=np.zeros((3, 5000)))


def spoilt(array, value):
    array = array.copy()
    array[1, 2] = value
    return array


def probs(row):
    return {"d": tl.categorical(probs=spoilt(softmax(2, 3, len(row)), row))}


def logits(row):
    return {"d": tl.categorical(logits=spoilt(np.zeros((2, 3, len(row))), row))}


AT = "at step 2 of trace 1"
BAD = [
    (
        "F p",
        {"p": spoilt(P, 1.5)},
        {},
        rf"'p' is a probability, but is 1.5 {AT}.*bernoulli\(logits",
    ),
    ("F p", {"p": spoilt(P, -0.1)}, {}, f"is -0.1 {AT}"),
    ("F p", {"p": spoilt(P, np.nan)}, {}, f"is nan {AT}"),
    ("F p[1]", {"p": spoilt(uniform(2, 3, 2), 2)}, {}, rf"p\[1\] is a probability.*{AT}"),
    ("F p", {"p": tl.bernoulli(logits=spoilt(P, np.nan))}, {}, f"logit of signal 'p' is nan {AT}"),
    ("F d == 1", probs([0.5, 0.25]), {}, rf"sum to 1.* 0.75 {AT}.*categorical\(logits"),
    ("F d == 1", probs([1.5, -0.5]), {}, f"negative.*{AT}"),
    ("F d == 1", probs([0.0] * 98 + [1.5, -0.5]), {}, f"negative.*-0.5 {AT}"),
    ("F d == 1", probs([0.02] * 100), {}, f"sum to 1.*{AT}"),
    ("F d == 1", logits([-np.inf] * 2), {}, f"logits of signal 'd'.*{AT}"),
    ("F d == 1", logits([-np.inf] * 100), {}, f"logits of signal 'd'.*{AT}"),
    ("F d == 1", logits([0] * 99 + [np.nan]), {}, f"logits of signal 'd' hold nan {AT}"),
    ("F d == 1", logits([0] * 99 + [np.inf]), {}, f"logits of signal 'd' hold inf {AT}"),
    ("F(x > 1 & p)", {"x": spoilt(P, np.nan), "p": P}, {"given": "x"}, f"'x' is NaN {AT}"),
    ("G(x <= 0.8)", {"x": P}, {}, r"x <= 0.8 takes 'x' as a number.*given=\['x'\]"),
    ("G(d == x)", {"d": D, "x": P}, {}, r"given=\['x'\]"),
    ("F d", {"d": D}, {}, "categorical of 4 values.*d == 1"),
    ("F d == 1", {"d": D}, {"given": "d"}, "pass its values"),
    ('F d == "stop"', {"d": D}, {}, "'stop', which is missing.*labels="),
    ("F seen == stpo", {"seen": SEEN}, {}, "no label 'stpo'. The nearest is 'stop'"),
    ("F seen >= 1", {"seen": SEEN}, {}, "holds labels"),
    ("F d == 1", {"d": tl.categorical(probs=P, labels=[1, 2, 1])}, {}, "hold 1 twice"),
    ("F(p & qq)", {"p": P, "q": P}, {}, "Did you mean 'q'"),
    ("F qq", {"q": P}, {}, "Did you mean 'q'"),
    ("F p", {"p": P}, {"given": "night"}, "given names 'night'"),
    ("F(p & d == 1)", {"p": P.T, "d": D}, {}, "do not broadcast"),
    ("F d == 1", {"d": tl.categorical(probs=[0.5, 0.5])}, {}, "no time axis"),
    ("F p", {"p": P}, {"lengths": [3, 4]}, "length"),
    ("F[0,1] p", {"p": P}, {"times": [0, 1, 3]}, r"F\[0,1\] p.*even clock.*dt="),
    ("F[0,1s] p", {"p": P}, {}, "no clock"),
    ("F(log(d) > 1)", {"d": D}, {}, r"log\(d\) > 1 has no meaning for some values"),
    ("F(a == b)", {"a": WIDE, "b": WIDE}, {}, "too many choices.*pass that as a signal"),
    ("F(prev(a) == x)", {"a": WIDE, "x": P}, {"given": "x"}, "beside a given signal"),
    ("F q & G(p -> F[20,20] q)", {"p": P, "q": P}, {}, r"F\[20,20\] q\)? is too large"),
]


@every_front
@pytest.mark.parametrize(("text", "signals", "options", "message"), BAD)
def test_bad_calls(front, text, signals, options, message):
    with pytest.raises(ValueError, match=message):
        front.call("log_probability", text, signals, **options)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({}, TypeError, "either logits= or probs="),
        ({"logits": P, "probs": P}, TypeError, "either logits= or probs="),
        ({"logits": 1.0}, ValueError, r"\(..., time, K\)"),
        ({"logits": P, "labels": ["a", "b"]}, ValueError, r"\(..., time, 2\), not \(2, 3\)"),
        ({"logits": P, "labels": {"a": 2, "b": 1, "c": 0}}, TypeError, "order of the last axis"),
        ({"logits": [["a"]]}, TypeError, "real numbers"),
    ],
)
def test_bad_categoricals(arguments, error, message):
    with pytest.raises(error, match=message):
        tl.categorical(**arguments)


def test_labels_are_of_one_kind():
    with pytest.raises(TypeError, match="all strings, or all finite numbers"):
        tl.probability("F d == 1", {"d": tl.categorical(logits=P, labels=["a", 1, 2])})


def test_a_threshold_cannot_be_learnt():
    spec = tl.signal("d") >= torch.tensor(1.5, requires_grad=True)
    with pytest.raises(ValueError, match="detach it"):
        tl.probability(spec, {"d": D})


def test_a_tensor_may_end_only_a_window_over_given_signals():
    late = tl.eventually(tl.signal("late"), (0, torch.tensor([[0.0], [2.0]])))
    signals = {"late": [0, 0, 1], "p": P}
    found = tl.probability(late & tl.signal("p"), signals, given="late")
    assert found.tolist() == pytest.approx([0, P[1, 0]])
    with pytest.raises(ValueError, match="spans random signals, so its window's ends must be"):
        tl.probability(late, signals)


def test_likely_slips_are_warned_of():
    with pytest.warns(UserWarning, match="each trace has one step"):
        tl.probability("F p", {"p": uniform(2, 7, 1)})
    with pytest.warns(UserWarning, match="start=-1"):
        tl.probability("H likely", {"likely": P})
    with pytest.warns(UserWarning, match="no label 'rian'. The nearest is 'rain'"):
        tl.probability("G(sky == rian -> p)", {"sky": ["sun", "rain", "sun"], "p": P})
