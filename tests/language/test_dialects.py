"""The text of rtamt, Breach and Spot, against the same formula in the default dialect."""

import warnings

import numpy as np
import pytest
import torch

import veriltl as tl
from veriltl.numpy import robustness

RTAMT_FILE = """specification Arbiter
from messages import Pose  // never imported
input float req
output float gnt
input Pose pose
float spare = 0
const float level = 3
const int T = 5
@topic(req, robot/req)
/* named parts */
margin = gnt - level
response = eventually[0:T s](margin >= 0);
out = always((req >= level)
             implies response) and pose.x <= 1
"""

BREACH_FILE = """# Limits
param T=12, top=0.5
input signal x, y
param half = top/2
low := x[t] < top   # a comment
jump := x[t+dt] - x[t] > top
calm := alw (not jump)
x := x[t] > half
stays := alw_[0,T-1] (low)
both := stays and
   ev_[0, 7.5*half] (x)
"""


@pytest.mark.parametrize(
    ("text", "default"),
    [
        ("out = a >= b;", "a >= b"),
        ("out = a >= b", "a >= b"),
        ("F(a or b)", "F(a >= 0 | b >= 0)"),
        ("a + b", "a + b >= 0"),
        ("G(r >= 3 -> X(g >= 3))", "G(r >= 3 -> WX(g >= 3))"),
        ("a>1 -> b>1 -> c>1", "(a>1 -> b>1) -> c>1"),
        ("a>1 xor b>1 iff c>1 or d>1", "a>1 xor (b>1 <-> (c>1 | d>1))"),
        ("a>1 since b>1 until c>1 until d>1", "a>1 S ((b>1 U c>1) U d>1)"),
        ("next(p) & s_next sX p", "WX p >= 0 & X X p >= 0"),
        ("prev Y s_prev sY p", "WY WY Y Y p >= 0"),
        ("p unless[1,2] q", "p >= 0 W[1,2] q >= 0"),
        ("a !== b", "a != b"),
        ("once[1,2] p", "O[1,2] p >= 0"),
        ("rise(p) or fall(p)", "rise(p >= 0) | fall(p >= 0)"),
        ("H[0:100ms] a >= - 2", "H[0,0.1s] a >= -2"),
        ("pow(a, 2) <= ln(b) + log(a, 10)", "a ** 2 <= log(b) + log(a) / log(10)"),
        ("const float c = -5.2 a >= once[0, 2 s] c;", "a >= -5.2"),
        ("c = a + b; d = c >= -2;", "a + b >= -2"),
        ("float a\nconst float c = 5\n(a <= c)", "a <= 5"),
        ("const float c = 1 out = x > c", "x > 1"),
        ("a - b\nsafe = always out", "G a - b >= 0"),
        (RTAMT_FILE, "G(req >= 3 -> F[0,5s] gnt - 3 >= 0) & pose.x <= 1"),
    ],
)
def test_rtamt(text, default):
    assert tl.parse(text, dialect="rtamt") == tl.parse(default)


@pytest.mark.parametrize(
    ("text", "signals", "truth"),
    [
        ("F(a or b)", {"a": [0.25], "b": [-1]}, True),
        ("G(r >= 3 -> X(g >= 3))", {"r": [0, 5], "g": [0, 0]}, True),
        ("a -> b -> c", {"a": [-1], "b": [-1], "c": [-1]}, False),
    ],
)
def test_rtamt_and_the_default_dialect_give_opposite_verdicts(text, signals, truth):
    assert tl.holds(tl.parse(text, dialect="rtamt"), signals) == truth
    assert tl.holds(text, signals) != truth


def test_arithmetic_that_rtamts_versions_group_differently_warns():
    for text in ("a - b + c >= 0", "a / abs(b) * c >= 0", "a - 2 * b + c >= 0"):
        with pytest.warns(UserWarning, match=r"rtamt 0\.4\.10"):
            assert tl.parse(text, dialect="rtamt") == tl.parse(text)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        tl.parse("(a - b) + c - d >= -a + b / c + d * a", dialect="rtamt")


@pytest.mark.parametrize(
    ("text", "default"),
    [
        ("param T=12, top=0.5\nphi := alw_[0,T-1] (x[t] < top)", "G[0,11] x < 0.5"),
        ("alw (a[t] > 1 => ev_[0 inf] b[t] == 2)", "G(a > 1 -> F b == 2)"),
        ("ev_[.5 1] b[t] > 2", "F[0.5,1] b > 2 | F[0,0.5](last() & b > 2)"),
        ("param h=2\np := alw_[0 h] alw_[0 500 ms] b[t] > 2", "G[0,2] G[0,0.5s] b > 2"),
        ("a[t]>1 => b[t]>1 or c[t]>1", "(a>1 -> b>1) | c>1"),
        ("a[t]>1 and b[t]>1 => c[t]>1", "a>1 & b>1 -> c>1"),
        (
            "a[t]>1 until_[0,2] b[t]>1 until not c[t]>1",
            "first := a>1 U[0,2] (a>1 & b>1)\nfirst U (first & !c>1)",
        ),
        ("hist_[0,1] once always_[0,2] on[t]", "H[0,1] O G[0,2] on != 0"),
        ("2.*x[t].^2^3 < max(y[t], pi)", "2 * (x^2)^3 < max(y, 3.141592653589793)"),
        ("p := x[t] < c\nparam c=1\nparam c=2/2\nq := p and y[t] < c", "x < 1 & y < 2 / 2"),
        ("param c=1\nparam c=2\np := x[t] < c", "x < 2"),
        (BREACH_FILE, "G[0,11] x < 0.5 & F[0,1.875] x > 0.5 / 2"),
    ],
)
def test_breach(text, default):
    assert tl.parse(text, dialect="breach") == tl.parse(default)


@pytest.mark.parametrize("window", [(0, None), (0, 2), (1, 3), (2, None), (4, 4), (6, 7)])
def test_breach_holds_the_last_sample_and_needs_both_sides_of_until(window):
    a, b = np.random.default_rng(0).normal(0.5, size=(2, 200, 5))
    long_a, long_b = (np.pad(each, [(0, 0), (0, 12)], "edge") for each in (a, b))
    first, last = window
    steps = [range(now + first, now + (12 if last is None else last) + 1) for now in range(5)]
    written = f"_[{first},{'inf' if last is None else last}]"
    references = {
        f"alw{written} a[t] > 0": lambda now: long_a[:, steps[now]].min(1),
        f"ev{written} a[t] > 0": lambda now: long_a[:, steps[now]].max(1),
        f"a[t] > 0 until{written} b[t] > 0": lambda now: np.max(
            [np.minimum(long_b[:, k], long_a[:, now : k + 1].min(1)) for k in steps[now]], 0
        ),
    }
    for text, reference in references.items():
        ours = robustness(tl.parse(text, "breach"), {"a": a, "b": b}, every_step=True)
        np.testing.assert_array_equal(ours.T, [*map(reference, range(5))], text)


def test_breachs_until_fails_where_its_left_side_never_holds():
    formula = tl.parse("(a[t] > 0) until (b[t] > 0)", "breach")
    assert robustness(formula, {"a": [-1, -1], "b": [1, 1]}) == -1


def test_a_parameter_that_changes_under_a_formula_warns():
    text = "param c=1\np := x[t] < c\nparam c=2\nq := p and y[t] < c"
    with pytest.warns(UserWarning, match="line 3, column 7: c gets a second value"):
        assert tl.parse(text, "breach") == tl.parse("x < 1 & y < 2")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert tl.parse(text, "breach", {"c": 2}) == tl.parse("x < 2 & y < 2")


@pytest.mark.parametrize("text", ["a >= 1\nb >= 2", "out = a >= 1; b >= 2", "a >= 1 out = b >= 2"])
def test_a_formula_that_rtamt_drops_warns(text):
    with pytest.warns(UserWarning, match="line 1.*this formula is dropped"):
        assert tl.parse(text, "rtamt") == tl.parse("b >= 2")


@pytest.mark.parametrize("value", ["500ms", "1 000", "2 pi", "0x1F", "1,5", "1e", "1.5.2"])
@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        *((dialect, "c := {}\nx < c") for dialect in ("default", "spot", "paper")),
        ("rtamt", "const float c = {}\nx < c"),
        ("rtamt", "c = {}\nx < c"),
        ("breach", "param c = {}\np := x[t] < c"),
    ],
)
def test_no_number_loses_its_tail(dialect, text, value):
    with pytest.raises(tl.FormulaSyntaxError, match="line 1") as caught:
        tl.parse(text.format(value), dialect)
    assert "reads with" not in str(caught.value)


def test_a_bare_name_of_rtamt_on_booleans_warns():
    formula = tl.parse("always door_shut", "rtamt")
    with pytest.warns(UserWarning, match=r"door_shut >= 0\.5"):
        assert tl.holds(formula, {"door_shut": np.array([True, False])})


def test_rtamt_shifts_under_next():
    formula = tl.parse("next(always(abs(x - prev(x)) <= 1))", "rtamt")
    assert robustness(formula, {"x": [0, 0.5, 3, 3.5]}) == -1.5


@pytest.mark.parametrize(
    ("dialect", "text", "name"),
    [("rtamt", RTAMT_FILE, "level"), ("breach", BREACH_FILE, "top")],
    ids=["rtamt", "breach"],
)
def test_names_win_over_the_texts_constants(dialect, text, name):
    learnt = torch.nn.Parameter(torch.ones(()))
    text = text.replace("7.5*half", "1")
    (threshold,) = tl.parse(text, dialect, names={name: learnt}).tensors()
    assert threshold is learnt


@pytest.mark.parametrize(
    ("text", "default"),
    [
        ("□a̅", "G !a"),
        ("Ⓧa", "X a"),
        ("a ∩ b", "a & b"),
        ("F[1 to 2] a", "F[1,2] a | G[2,2] false"),
        ("F[2:!] a", "F[2,inf] a"),
        ("a=1", "a == 1"),
        ("x̅ <= 1", "x̅ <= 1"),
        ("last() V z", "last() R z"),
    ],
)
def test_spot(text, default):
    assert tl.parse(text, dialect="spot") == tl.parse(default)


# A ¦ marks where the caret belongs.
@pytest.mark.parametrize(
    ("dialect", "marked", "reason"),
    [
        ("rtamt", "a >= 1 ¦AND b >= 2", "expected an operator"),
        ("rtamt", "a < ¦b < c", "this is a formula"),
        ("rtamt", "a >= ¦once[0,2] b", "this is a formula"),
        ("rtamt", "a >= ¦once[1,2] 3", "this is a formula"),
        ("rtamt", "out = ¦;", "expected a formula after '='"),
        ("rtamt", "float a¦\n", "expected a formula, but the text ends"),
        ("rtamt", "const float c = ¦x\nc > 1", "expected a number"),
        ("rtamt", "const float c = 1 ¦- 2\nc > 1", "one number"),
        ("rtamt", "@topic(a, b¦", "expected ')'"),
        ("rtamt", "@topic(a, b\nout ¦= always(a > 1)\nb > 1", "expected ')'"),
        ("rtamt", "const int T = 500¦ms\nx < T", "the end of the declaration"),
        ("rtamt", "const int T = 500 ¦ms;\nx < T", "the end of the declaration"),
        ("rtamt", "const float top = 1 ¦000\nx < top", "the end of the declaration"),
        ("rtamt", "const float c = 2 ¦pi\n-x < c", "the end of the declaration"),
        ("rtamt", "const float c = 9.8 ¦G\nx < c", "the end of the declaration"),
        ("rtamt", "const int c = 0¦x1F\nx < c", "the end of the declaration"),
        ("rtamt", "const float c = 1.5¦.2\nx < c", "the end of the declaration"),
        ("rtamt", "x < 1\nconst float v = 5 ¦m/s", "the end of the declaration"),
        ("rtamt", "float a ¦b\nout = a < 1", "the end of the declaration"),
        ("rtamt", "low = x < 1\n¦000", "belongs to none of the formulas"),
        ("rtamt", "¦Limits\nlow = x < 1", "belongs to none of the formulas"),
        ("breach", "Limits\n¦low := x[t] < 1", "must come before"),
        ("breach", "signal x p ¦:= x[t] > 0\nq := x[t] < 1", "expected a signal's name"),
        ("breach", "p := x[t] > 0\nsignal x ¦'\nq := x[t] < 1", "never ends"),
        ("breach", "param T=5\np := alw_[2¦T] x[t] > 0", "expected ','"),
        ("breach", "alw_[0, 1 ¦000] x[t] > 0", "but found '000'"),
        ("breach", "alw (¦x[t/2] < 1)", "'x[t/2]' is not read"),
        ("breach", "p := ¦x[1-t] < 1\nq := alw p", "'x[1-t]' is not read"),
        ("breach", "alw (¦system(x[t]) < 1)", "'system' is a call of MATLAB"),
        ("breach", "param a = ¦rand(1)\np := x[t] < a", "'rand' is a call of MATLAB"),
        ("breach", "¦x[0] < 1", "a signal is written x[t]"),
        ("breach", "param T=¦inf\np := alw_[0,T] x[t]", "only where it is written in a window"),
        ("breach", "¦av_ev_[0,1] x[t] > 0", "av_ev is not read"),
        ("breach", "alw (x[t] < ¦top)", "pass names={'top': ...}"),
        ("breach", "p := x[t] <¦\nq := x[t] < 1", "the formula ends"),
        ("breach", "param a ¦1\np := x[t] < a", "expected '='"),
    ],
)
def test_errors(dialect, marked, reason):
    with pytest.raises(tl.FormulaSyntaxError) as caught:
        tl.parse(marked.replace("¦", ""), dialect)
    assert reason in str(caught.value)
    assert caught.value.position == marked.index("¦")


@pytest.mark.parametrize(
    ("dialect", "first", "sign"),
    [("default", "x > 1", ":="), ("rtamt", "x > 1", "="), ("breach", "x[t] > 1", ":=")],
)
def test_definitions_that_double_meet_the_limit(dialect, first, sign):
    lines = [f"p0 {sign} {first}", *(f"p{i + 1} {sign} p{i} and p{i}" for i in range(200))]
    with pytest.raises(tl.FormulaSyntaxError, match="limit of 5,000,000 characters") as caught:
        tl.parse("\n".join(lines), dialect)
    assert caught.value.line < 25
