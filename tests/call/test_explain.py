"""`explain`: its rows, what it blames, what it prints and what it draws."""

import math
import pickle
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib import pyplot

import veriltl as tl
from cases import as_signals, build, formulas, traces

matplotlib.use("Agg")


@settings(max_examples=60)
@given(formulas(everything=True), traces(0, 5, [(), (2,)]), st.sampled_from([0, 0.1]))
def test_rows_are_each_parts_verdict_and_loss_at_each_step(f, trace, gamma):
    signals = as_signals(trace)
    explanation = tl.explain(build(f), signals, gamma=gamma)
    assert explanation.holds.tolist() == tl.holds(build(f), signals).tolist()
    for part in (*explanation.parts, ~build(f)):
        for step in range(len(trace)):
            truth = tl.holds(part, signals, start=step)
            loss = tl.loss(part, signals, gamma=gamma, start=step)
            assert explanation.truth(part)[..., step].tolist() == truth.tolist()
            np.testing.assert_allclose(explanation.loss(part)[..., step], loss, 1e-9, 1e-9)


@pytest.mark.slow
@settings(max_examples=800)
@given(
    formulas(everything=True),
    traces(),
    st.integers(0, 3),
    st.sampled_from([{}, {"semantics": "robustness"}, {"given": ["x"]}]),
    st.booleans(),
)
def test_what_is_blamed_fails_by_the_amount_given(f, trace, start, scoring, stamped):
    signals = as_signals(trace)
    clock = {"times": np.cumsum([1, 0.5, 2.5, 1, 1, 4, 0.5, 1][: len(trace)])} if stamped else {}
    explanation = tl.explain(build(f), signals, start=start, **scoring, **clock)
    assert bool(explanation.failures()) != explanation.holds
    assert ("fails at" in str(explanation)) != explanation.holds
    for failure in explanation.failures():
        at = {"start": failure.step, **clock}
        assert not tl.holds(failure.requirement, signals, start=start, **clock)
        assert not tl.holds(failure.part, signals, **at)
        assert failure.amount == tl.loss(failure.part, signals, gamma=0, **scoring, **at)


@pytest.mark.parametrize(
    ("spec", "x", "y", "cause"),
    [
        ("G(x <= 1)", [0, 2, 4, 3], 0, "x <= 1 fails at step 2 by 3, where x = 4"),
        ("F(x <= 1)", [5, 2, 4, 3], 0, "x <= 1 fails at step 1 by 1"),
        ("!F(x <= 1)", [5, 2, 0, 3], 0, "!(x <= 1) fails at step 2 by 1"),
        ("G(x < 1)", [0, 1], 0, "x < 1 fails at step 1 by 0, an exact tie"),
        ("G(x -> F[1,2] y)", [0, 1, 0, 0], [1, 1, 0, 0.25], "y fails at step 3 by 0.25"),
        ("x U y", [1, 0, 0, 1], [0, 0, 0, 1], "x fails at step 1"),
        ("x U y", [1, 1, 1], [0, 0.25, 0], "y fails at step 1"),
        ("x W y", [1, 1, 0], 0, "x fails at step 2"),
        ("x R y", [0, 0, 1], [1, 0, 0], "y fails at step 1"),
        ("x M y", [0, 0.25, 0], 1, "x fails at step 1"),
        ("!(x U y)", [1, 1, 0], [0, 0, 1], "!y fails at step 2"),
        ("G(X x)", [1, 1], 0, "X x fails at step 1\n    (it needs step 2, but the last step is 1)"),
        ("G(y -> O[0,1] x)", [1, 0.25, 0, 0], [0, 0, 1, 0], "x fails at step 1 by 0.25"),
        ("X X H x", [0, 0.25, 1], 0, "x fails at step 0 by 0.5"),
        ("X X X(x S y)", [0, 0, 0, 1], [1, 0, 0, 0], "x fails at step 2"),
        ("Y x", [1], 0, "Y x fails at step 0\n    (it needs step -1, but the first step is 0)"),
        ("X rise(x)", [1, 1], 0, "!x fails at step 0"),
        ("x W[1,2] y", [1, 1, 0, 0], [1, 0, 0, 1], "x fails at step 2"),
        ("G x", [], 0, "the trace has only 0 steps"),
    ],
)
def test_the_cause_that_is_printed(spec, x, y, cause):
    assert cause in str(tl.explain(spec, {"x": x, "y": y}))


def test_a_batch_prints_its_worst_trace_and_every_failing_requirement():
    x = torch.tensor([[0, 1, 1], [0, 0.5, 0], [-2, -1, math.nan]], requires_grad=True)
    explanation = tl.explain("G(x >= 0) & x <= 5 & F(x >= 1)", {"x": x}, lengths=[3, 3, 2])
    assert str(explanation).splitlines() == [
        "G(x >= 0) & x <= 5 & F(x >= 1) fails on trace 2. It is the worst: 2 of 3 fail.",
        "  in G(x >= 0):",
        "    x >= 0 fails at step 0 by 2, where x = -2",
        "      (the worst of 2 failing steps from step 0 on)",
        "  in F(x >= 1):",
        "    x >= 1 fails at step 1 by 2, where x = -1",
        "      (the nearest miss in steps 0 to 1)",
    ]
    assert explanation.failures(0) == []
    assert [(each.step, each.amount) for each in explanation.failures(1)] == [(1, 0.5)]
    with pytest.raises(ValueError, match="not the index"):
        explanation.failures(3)
    with pytest.raises(ValueError, match="not a part"):
        explanation.loss("x >= 7")


def test_nothing_to_blame():
    assert str(tl.explain("G x", {"x": torch.ones(2, 3)})) == "G x holds on all 2 traces."
    assert "no trace" in str(tl.explain("G x", {"x": torch.ones(0, 3)}))


def test_deep_nesting():
    explanation = tl.explain("G " * 3000 + "x", {"x": [1, 0]})
    assert "x fails at step 1" in str(explanation) and len(str(explanation)) < 1000


def test_plot_puts_the_signals_above_the_timelines(tmp_path):
    signals = {"x": [9, 0, 2, 0, math.nan], "y": [0, 0, 0, 1, math.nan]}
    figure = tl.explain("G(x <= 1) & F y", signals, start=1, lengths=4).plot()
    figure.savefig(tmp_path / "explanation.png")
    x, y, timelines = figure.axes
    assert x.lines[0].get_xydata().tolist() == [[1, 0], [2, 2], [3, 0]]
    assert y.get_position().y0 > timelines.get_position().y1
    labels = [label.get_text().strip() for label in timelines.get_yticklabels()]
    assert labels == ["G(x <= 1) & F y", "G(x <= 1)", "x <= 1", "F y", "y"]
    red, _, blue = timelines.images[0].get_array()[2].T
    assert (red > blue).tolist() == [False, True, False]
    assert timelines.lines[0].get_xydata().tolist() == [[2, 2]]
    pyplot.close(figure)


@pytest.mark.parametrize("explain", [tl.explain, tl.numpy.explain])
@pytest.mark.parametrize("clock", [{"dt": 0.1}, {"times": np.float32([0, 0.1, 0.2, 0.3, 0.9])}])
def test_with_a_clock_it_speaks_and_draws_in_time(explain, clock):
    explanation = explain("F[0.1,0.3](x >= 5)", {"x": [9, 0, 1, 2, 9]}, **clock)
    assert str(pickle.loads(pickle.dumps(explanation))).splitlines()[1:] == [
        "  x >= 5 fails at time 0.3 (step 3) by 3, where x = 2",
        "    (the nearest miss from time 0.1 to 0.3)",
    ]
    assert [(each.step, each.time) for each in explanation.failures()] == [(3, 0.3)]
    figure = explanation.plot()
    signal, timelines = figure.axes
    assert timelines.get_xlabel() == "time"
    np.testing.assert_allclose(signal.lines[0].get_xdata()[:4], [0, 0.1, 0.2, 0.3], atol=1e-7)
    np.testing.assert_allclose(timelines.lines[0].get_xydata(), [[0.3, 1]], atol=1e-7)
    pyplot.close(figure)


def test_a_window_between_two_stamps():
    explanation = tl.explain("F[1,2] x", {"x": [1, 1]}, times=[0, 3])
    assert "(its window holds no sample)" in str(explanation)


@pytest.mark.parametrize(("first", "shown"), [(0, "5.811"), (1_700_000_000, "1700000005.811")])
def test_a_stamp_is_printed_with_the_digits_that_its_neighbours_call_for(first, shown):
    times = first + np.array([0, 5.81147769961348, 6.3])
    explanation = tl.explain("G x", {"x": [1, 0, 1]}, times=times)
    assert f"at time {shown} (step 1)" in str(explanation)
    assert explanation.failures()[0].time == pytest.approx(times[1], rel=1e-14)


def test_an_explanation_stored_in_format_1_opens():
    stored, failures = pickle.loads(Path(__file__).with_name("explanation_1.pickle").read_bytes())
    fresh = tl.explain("G(r -> F[0,1] g)", {"r": [1, 0, 1, 0], "g": [0, 1, 0, 0]})
    assert str(stored) == str(fresh)
    assert failures == stored.failures() == fresh.failures()
    assert not stored.hopeless


@pytest.mark.parametrize(
    ("spec", "note"),
    [
        ("G(forall i < j: abs(p[i] - p[j]) >= 1)", "one of 15 parts that fail there, out of 21"),
        ("!F(exists i: p[i] <= 0)", "one of 6 parts that fail there, out of 7"),
        (
            "G(p[6] > 0 -> p[1] < 1 & p[2] > 0 & p[6] > 0)",
            "2 parts that fail at these steps, out of 3",
        ),
    ],
)
def test_the_failing_parts_that_are_not_listed_are_counted(spec, note):
    signals = {"p": [[0, 0, 0, 0, 0, 0, 9], [1, 2, 3, 4, 5, 6, 7]]}
    assert str(tl.explain(spec, signals)).count(note) == 1
    assert "one of" not in str(tl.explain("G(p[0] > 0 & p[6] > 0)", signals))
