"""Likely slips get one warning that shows what to write, and the result that they always had."""

import warnings

import numpy as np
import pandas as pd
import pytest

import veriltl as tl
from fronts import every_front

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

FLIGHT = {"times": 20_000_000 + np.array([0, 100_000, 200_000])}
SPEEDS = {"v": [0, 2, 2]}
CASES = pd.MultiIndex.from_product([["a", "b"], [0, 1]], names=["case", "step"])
POINTS = {"p": np.array([[0.0, 0], [1, 1], [3, 4]]), "q": [3, 4]}
TWO_RATES = {"a": pd.Series([1, 2], [0.0, 1.0]), "b": pd.Series([1, 2], [0.5, 1.5])}
DAYS = pd.date_range("2026-01-01", periods=3)

SLIPS = [
    ("G[0,1s](v < 1)", SPEEDS, FLIGHT, True, 'never reaches a second sample.*time_unit="us"'),
    ("G[0,1s](v < 1)", SPEEDS, {"dt": 100}, True, 'time_unit="ms"'),
    ("G[0,1](v < 1)", SPEEDS, FLIGHT, True, "time_unit=.*write one in the window"),
    ("historically(ok)", {"ok": [1, 1, 0, 1]}, {}, True, r"start=-1.*G\("),
    ("F(ok) & !O(!ok)", {"ok": [1, 1, 0, 1]}, {}, True, "start=-1"),
    ("G(a <= b)", TWO_RATES, {}, True, r"'a' and 'b' have different indexes.*tl.traces\("),
    ("G(v < 3)", {"v": [(0, 1), (0.5, 4)]}, {}, [True, False], r"pairs.*tl.traces\("),
    ("v < 1", {"v": [[0, 1], [1, 4], [2, 0]]}, {}, [True, False, False], "pairs"),
    ("F v", pd.DataFrame({"v": [0, 0, 0, 1]}, CASES), {}, True, r"tl.traces\(.*by='case'"),
    ('F(v == "b")', pd.DataFrame({"v": [*"aaab"]}, CASES), {}, True, "by='case'"),
    ("G[2,3](v < 1)", {"v": [5, 0]}, {"times": [0, 10]}, True, r"tl.traces\(.*dt="),
    ("G[2,3](v < 1)", {"v": [5, 0, 5]}, {"times": [0, 10, 12]}, True, "holds no sample"),
    ("G(F[2,3] v -> v)", {"v": [0, 1]}, {"times": [0, 10]}, True, "holds no sample"),
    ("G[0,1](v < 1)", pd.DataFrame(SPEEDS, DAYS.to_period()), {}, False, "signals.index"),
    (
        "G[0,1](v < 1)",
        pd.DataFrame(SPEEDS, DAYS.astype("timestamp[s][pyarrow]")),
        {},
        False,
        "signals.index",
    ),
    (tl.parse("always(ok)", "rtamt"), {"ok": np.array([True, False])}, {}, True, "ok >= 0.5"),
    ("G(norm(p - q) <= 4.5)", POINTS, {}, [True] * 3, r"p\[:\] and q\[:\]"),
]


@every_front
@pytest.mark.parametrize(("spec", "signals", "options", "result", "advice"), SLIPS)
def test_a_slip_gets_one_warning(front, spec, signals, options, result, advice):
    with pytest.warns(UserWarning, match=advice) as caught:
        for _ in range(3):
            assert front.holds(spec, signals, **options).tolist() == result
    assert len(caught) == 1 and caught[0].filename.endswith("fronts.py")


@every_front
@pytest.mark.parametrize(
    ("spec", "signals", "options"),
    [
        ("G[0,1s](v < 1)", SPEEDS, FLIGHT | {"time_unit": "s"}),
        ("G[0,1s](v < 1)", SPEEDS, {"times": DAYS}),
        ("G[0,1s](v < 1)", {"v": np.zeros((20, 3))}, {"times": [[0, 5, 9]] * 19 + [[0, 5, 6]]}),
        ("G[0,1](v < 1)", SPEEDS, {"times": [0, 0, 5]}),
        ("G[0,0](v < 1)", SPEEDS, FLIGHT),
        ("G[20,30](v < 1)", SPEEDS, {"times": [0, 1, 2]}),
        ("G[0.3,0.3](v < 1)", SPEEDS, {"times": np.float32([100.1, 100.4, 101])}),
        ("H v", SPEEDS, {"start": -1}),
        ("H v", SPEEDS, {"every_step": True}),
        ("G(H v)", SPEEDS, {}),
        ("G(a <= b)", {"a": TWO_RATES["a"], "b": TWO_RATES["a"].copy(deep=True)}, {}),
        ("G(v < 3)", {"v": [[0, 1], [1, 4]]}, {}),
        ("G(v < 3)", {"v": np.array([(0, 1), (1, 4), (2, 0)])}, {}),
        ("G(v >= 0)", {"v": np.array([1, 0])}, {}),
        ("G(v)", {"v": np.array([True, False])}, {}),
        ("G(norm(p[:] - q[:]) <= 4.5)", POINTS, {}),
        ("G(norm(v) <= 4.5)", SPEEDS, {}),
    ],
)
def test_no_warning_for_what_is_meant(front, spec, signals, options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        front.holds(spec, signals, **options)
    assert not [each for each in caught if each.category is UserWarning]


def test_a_warning_that_is_an_error_is_one_every_time():
    for _ in range(2):
        with pytest.raises(UserWarning, match="start=-1"):
            tl.ConstraintLoss("H v")(SPEEDS)


def test_stamps_that_jit_closes_over_get_their_warning():
    jax, front = pytest.importorskip("jax"), pytest.importorskip("veriltl.jax")
    with pytest.warns(UserWarning, match="time_unit"):
        assert jax.jit(lambda v: front.holds("G[0,1s](v < 1)", {"v": v}, **FLIGHT))(np.arange(3.0))


@every_front
def test_the_advice_works(front):
    changes = tl.traces({"v": [5, 0]}, times=[0, 10], dt=1)
    assert not front.holds("G[2,3](v < 1)", changes).any()
    cases = tl.traces(pd.DataFrame({"v": [0, 0, 0, 1]}, CASES), by="case")
    assert front.holds("F v", cases).tolist() == [False, True]
    assert not front.holds("G(v < 3)", tl.traces({"v": [(0, 1), (0.5, 4)]})).any()
    assert not front.holds("G(norm(p[:] - q[:]) <= 4.5)", POINTS)
