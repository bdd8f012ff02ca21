"""`explain` on a log, and on labels, gaps, repeated stamps and a start from the end."""

import pickle

import matplotlib
import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import pyplot

import veriltl as tl
from cases import as_signals, build, formulas, traces
from veriltl._traces import groups

matplotlib.use("Agg")

either = pytest.mark.parametrize("explain", [tl.explain, tl.numpy.explain])
RULE = 'G(act == "order" -> F[0,1h](act == "ship" & x <= 1))'
TABLE = {
    "case": [30, 10, 20, 10, 20, 20, 20, 20, 20, 30],
    "t": np.datetime64("2026-03-02T08:00") + np.array([0, 0, 0, 5, 5, 5, 9, 9, 70, 61]),
    "act": ["order", "order", "order", "ship", "pay", "ship", "pay", "pay", "ship", "pay"],
    "x": [0, 0, 0, 1, 0, 4, 0, 0, 0, 0],
}


@either
def test_a_log_names_its_cases(explain, monkeypatch):
    monkeypatch.setattr(groups, "_FREE_CELLS", 0)
    log = tl.traces(TABLE, by="case", times="t")
    explanation = pickle.loads(pickle.dumps(explain(RULE, log)))
    assert isinstance(explanation, tl.Explanation)
    assert explanation.holds.tolist() == [True, False, False]
    assert "fails on case 30. It is the worst: 2 of 3 fail." in str(explanation)
    assert str(explain(RULE, log.select(20))).splitlines() == [
        "G(act == order -> F[0s,3600s](act == ship & x <= 1)) fails on case 20.",
        "  x <= 1 fails at time 2026-03-02 08:05 (step 2) by 3, where x = 4",
        "    (the premise holds at time 2026-03-02 08:00 (step 0))",
        "    (the nearest miss from time 2026-03-02 08:00 to 2026-03-02 08:09)",
    ]
    assert explanation.failures(case=20) == explanation.failures(1)
    assert [(each.step, each.time) for each in explanation.failures(case=20)] == [(2, 300)]
    assert explanation.truth("act == ship").tolist() == (log["act"] == "ship").tolist()
    assert explanation.loss("x <= 1").tolist() == (log["x"] - 1).clip(0).tolist()
    figure = explanation.plot(case=20)
    assert figure.get_suptitle().endswith("fails on case 20")
    assert [x.get_text() for x in figure.axes[0].get_yticklabels()] == ["order", "pay", "ship"]
    pyplot.close(figure)
    with pytest.raises(KeyError, match="no case 1"):
        explanation.failures(case=1)


def test_an_even_clock_keeps_the_times_of_the_log():
    log = tl.traces({"t": [500, 900], "v": [0, 5]}, times="t", dt=100, time_unit="ms")
    assert "at time 900 (step 4)" in str(tl.explain("G[0,1s](v < 1)", log))
    assert str(tl.explain("G[0,300ms](v < 1)", log)).endswith("holds.")


def test_a_history_that_has_broken_the_formula():
    log = tl.traces([{"x": [0, 9, 0]}, {"x": [2, 0]}])
    explanation = tl.explain("G(x <= 1)", log, executed=[1, 1])
    assert explanation.hopeless.tolist() == [False, True]
    assert "with the executed steps given" in str(explanation)
    assert str(explanation).endswith("x <= 1 fails at step 0, where x = 2")


def test_training_does_not_change_an_explanation():
    x, top = torch.tensor([0.0, 3, 2], requires_grad=True), torch.tensor([[9.0], [1.0]])
    explanation = tl.explain(tl.always(tl.signal("x") <= top), tl.traces({"x": x}, by=[0, 1, 1]))
    with torch.no_grad():
        x.zero_(), top.add_(5)
    assert [(each.step, each.amount) for each in explanation.failures()] == [(0, 2)]


@either
@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("G(ship == a)", "ship == a fails at step 1, where a = 'pay'"),
        (
            tl.always(tl.signal("a") != "pay"),
            "a != label(\"pay\") fails at step 1, where a = 'pay'",
        ),
        ("G(a == b)", "a == b fails at step 0, where a = 'ship', b = 'pay'"),
        ("F(a == b & a == ship)", "(it fails at every step in steps 0 to 1)"),
        (
            "forall i: G(c[i] == ship)",
            "for i = 1: c[1] == ship fails at step 0, where c[1] = 'pay'",
        ),
    ],
)
def test_labels_are_shown_as_they_were_written(explain, spec, cause):
    signals = {"a": ["ship", "pay"], "b": ["pay"] * 2, "c": [["ship", "pay"], ["ship"] * 2]}
    explanation = explain(spec, signals)
    assert cause in str(explanation) and not explanation.hopeless
    assert explanation.truth(spec).tolist() == tl.holds(spec, signals, every_step=True).tolist()


@either
def test_a_start_from_each_traces_end(explain):
    signals = {"ok": [[1, 1, 0, 1], [1, 1, 0, 0], [1, 0, 0, 0]]}
    explanation = explain("H ok", signals, start=-2, lengths=[4, 2, 1])
    assert explanation.holds.tolist() == [False, True, False]
    assert [each.step for each in explanation.failures(0)] == [2]
    assert explanation.failures(2)[0].notes == ("the trace has only 1 steps",)
    figure = explain("G ok", signals, start=-2, lengths=[4, 2, 1]).plot(0)
    assert figure.axes[0].lines[0].get_xdata().tolist() == [2, 3]
    pyplot.close(figure)


@either
def test_a_unit_and_stamps_that_repeat(explain):
    signals = {"v": [0, 0, 0, 2, 3], "t": [0.5, 0.5, 0.5, 0.5, 1001]}
    explanation = explain("G[0,1s](v < 1)", signals, times="t", time_unit="ms")
    assert "v < 1 fails at time 0.5 (step 3) by 1" in str(explanation)


@either
def test_a_gap_is_not_blamed_and_is_an_error_if_it_matters(explain):
    signals = {"x": [np.nan, 3, 0], "y": [0, np.nan, 0]}
    explanation = explain("G(y <= 1 & x <= 1)", signals)
    assert str(explanation).splitlines()[1:] == ["  x <= 1 fails at step 1 by 2, where x = 3"]
    pyplot.close(explanation.plot())
    with pytest.raises(ValueError, match=r"'y' is NaN at step 1 of case 'only'"):
        explain("G(y <= 1)", tl.traces({"only": signals}))


@settings(max_examples=150)
@given(formulas(everything=True), traces(2, 6), st.integers(-2, 1), st.randoms())
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_what_is_blamed_fails_whatever_is_in_the_gaps(f, trace, start, random):
    signals = {name: x.numpy() for name, x in as_signals(trace).items()}
    times = np.cumsum([random.choice([0, 0.5, 1]) for _ in trace])
    gaps = {k: np.where([random.random() < 0.15 for _ in x], np.nan, x) for k, x in signals.items()}
    try:
        verdict = tl.holds(build(f), gaps, start=start, times=times)
    except ValueError:
        with pytest.raises(ValueError, match="NaN"):
            tl.explain(build(f), gaps, start=start, times=times)
        return
    explanation = tl.explain(build(f), gaps, start=start, times=times)
    assert ("fails at" not in str(explanation)) == explanation.holds == bool(verdict)
    for failure in explanation.failures():
        assert not tl.holds(failure.part, signals, start=failure.step, times=times)
