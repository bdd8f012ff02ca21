"""The text of subscripts, quantifiers and shifts, in each dialect."""

import random
import warnings
from fractions import Fraction

import numpy as np
import pytest

import veriltl as tl
from veriltl._text.dialects import LANGUAGES

i, j, k = tl.indices("i j k")
a, b, p, x, y = map(tl.signal, "abpxy")


@pytest.mark.parametrize("dialect", ["default", "paper", "spot"])
@pytest.mark.parametrize(
    ("text", "formula"),
    [
        (
            "forall i < j: G(norm(a[i,:] - a[j, :]) >= 1)",
            tl.forall(i < j, tl.always(tl.norm(a[i, :] - a[j, :]) >= 1)),
        ),
        ("exists i, k: a[i,k,-1]", tl.exists((i, k), a[i, k, -1])),
        (
            "forall i != j: a[i] -> b[j] | p",
            tl.forall(i != j, tl.implies(a[i], b[j] | p)),
        ),
        ("p & forall i: a[i] | p", p & tl.forall(i, a[i] | p)),
        ("p -> G !exists i: a[i] & p", tl.implies(p, tl.always(~tl.exists(i, a[i] & p)))),
        ("(forall i: a[i]) & i", tl.forall(i, a[i]) & tl.signal("i")),
        (
            "G[0,4] 'a b'[0] > sum(b[:,:])",
            tl.always(tl.signal("a b")[0] > tl.sum(b[:, :]), (0, 4)),
        ),
        ("prev(x) - x < next(x, 3)", tl.prev(x) - x < tl.next(x, 3)),
        ("shift(x, -1/3) < shift(y, 0.1 * 3)", tl.shift(x, Fraction(-1, 3)) < tl.shift(y, 0.3)),
        ("near := a[i] < 1\nforall i: near", tl.forall(i, a[i] < 1)),
        ("i := 2\na[i] & b[-i] & forall i: a[i]", a[2] & b[-2] & tl.forall(i, a[i])),
    ],
)
def test_reading(text, formula, dialect):
    assert tl.parse(text, dialect) == formula


def test_names_give_arrays_subscripts_and_shifts():
    goal = np.zeros((3, 2))
    formula = tl.parse("forall i: goal[i,n] < prev(x, n)", names={"goal": goal, "n": 1})
    assert formula == tl.forall(i, tl.constant(goal)[i, 1] < tl.prev(x))


@pytest.mark.parametrize("word", ["forall", "exists", "sum", "prev", "next", "shift"])
def test_the_new_words_are_still_names(word):
    s = tl.signal(word)
    assert tl.parse(f"{word} S {word} AND H {word} S_[0,1] p") == tl.since(s, s) & tl.since(
        tl.historically(s), p, (0, 1)
    )
    assert tl.parse(f"q := {word}\n(q < 1)") == (s < 1)
    assert tl.parse(f"q := {word}\nq < x") == (s < x)
    assert tl.parse(f"q := {word} r := q\nr") == (s >= 0.5)
    assert tl.parse(f"{word}[0] > 1") == (s[0] > 1)


@pytest.mark.slow
def test_random_round_trips():
    source, default = random.Random(0), LANGUAGES["default"]
    words = [*default.soft, *default.calls, "forall", "exists", "AND", "Once", "_", "inf", "s", "i"]
    indices = tl.indices("i j H S _ inf forall AND sum")
    names = [*words, *(f"{word}_" for word in words), "G", "G_", "true_", "a b"]

    def element(*needed):
        extra = source.choices([0, -2, *indices[:3]], k=source.randrange(not needed, 2))
        return tl.signal(source.choice(names))[(*needed, *extra)]

    def expression(depth):
        if not depth:
            return source.choice([element(), tl.signal(source.choice(names))])
        e = expression(depth - 1)
        amount = Fraction(source.randrange(-50, 50), source.randrange(1, 12))
        spread = source.choice([tl.sum, tl.min, tl.max, tl.norm])(element(slice(None)) * e)
        return source.choice(
            [-e, e**e, 1 - e, tl.prev(e), tl.next(e, 2), tl.shift(e, amount), spread]
        )

    def formula(depth):
        if not depth:
            return source.choice([expression(0) >= 0.5, expression(source.randrange(3)) < 1])
        f, g = formula(depth - 1), formula(source.randrange(depth))
        m, n = source.sample(indices, 2)
        over = source.choice([m, (m, n), m < n, m != n])
        quantified = source.choice([tl.forall, tl.exists])(over, tl.since(f, element(m, n)))
        unary = source.choice([tl.historically, tl.always, tl.rise, tl.strong_previous])
        return source.choice([quantified, unary(f), ~f, f & g, tl.implies(g, f), tl.since(g, f)])

    for _ in range(1500):
        f = formula(source.randrange(4))
        if f.free:
            f = tl.exists(tl.indices(" ".join(sorted(f.free))), f)
        assert tl.parse(str(f)) == f, str(f)


@pytest.mark.parametrize(
    ("text", "default"),
    [
        ("next(always(abs(x - prev(x)) <= 1))", "WX G(abs(x - prev(x)) <= 1)"),
        ("x <= prev x and y", "x <= prev(x) & y >= 0"),
        ("(x * next next x + y) <= 1", "x * next(next(x + y)) <= 1"),
        ("(prev(x)) - x <= 1", "prev(x) - x <= 1"),
        ("prev x - y <= 1", "WY(x - y <= 1)"),
        ("old = prev x; out = x - old <= 1", "x - prev(x) <= 1"),
    ],
)
def test_rtamt(text, default):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert tl.parse(text, "rtamt") == tl.parse(default)


def test_rtamt_warns_where_brackets_do_not_end_a_shift():
    with pytest.warns(UserWarning, match=r"prev\(a\) - b is read as prev\(a - b\)"):
        assert tl.parse("abs(prev(x) - y) <= 1", "rtamt") == (abs(tl.prev(x - y)) <= 1)


def test_breach():
    text = "param dt=.1\nodd := x[t+2^.5] > 0\nphi := alw (x[t + dt] - x[t-2*dt+1/3] < y[t])"
    assert tl.parse(text, "breach") == tl.always(
        tl.shift(x, 0.1) - tl.shift(x, Fraction(2, 15)) < y
    )
    assert tl.parse("x[t-1]", "breach", names={"x": a + b}) == (tl.shift(a + b, -1) != 0)


@pytest.mark.parametrize(
    ("dialect", "marked", "reason"),
    [
        ("default", "G(a[0] < b[¦i])", "the index i in b[i] is not bound"),
        ("default", "(forall i: a[i]) & b[¦i]", "is not bound"),
        ("default", "p & ¦forall i: p", "i subscripts nothing"),
        ("default", "forall i ¦a[i]", "expected ':'"),
        ("default", "forall i ¦<= j: a[i,j]", "i < j, or i != j"),
        ("default", "forall i < j¦, k: a[i,j,k]", "expected ':'"),
        ("default", "forall i:¦", "expected a formula after 'forall i:'"),
        ("default", "forall i, j: ¦i != j -> a[i,j]", "can only be a subscript"),
        ("default", "forall i: F[¦i] > 0", '"F"[i]'),
        ("default", "H[0¦] > 0", '"H"[0]'),
        ("default", "forall i: a[i¦+1]", "a whole number, an index or a lone ':'"),
        ("default", "a[0¦:2]", "a lone ':'"),
        ("default", "a[¦0.5]", "must be a whole number"),
        ("default", "a[-¦i]", "whole number after '-'"),
        ("default", "a[0,¦", "expected a subscript, but the text ends"),
        ("default", "(a + b)¦[0] > 0", "only a signal or a tensor"),
        ("default", "a[0]¦[1]", "in one bracket"),
        ("default", "1 < ¦a[:] + 1", "none of them encloses"),
        ("default", "G ¦a[:]", "none of them encloses"),
        ("default", "¦sum(a[0]) > 1", "or one with a ':'"),
        ("default", "G ¦next(p)", "write X p"),
        ("default", "¦prev(x > 1)", "write Y p"),
        ("default", "¦prev(x, 0.5) > 1", "whole number of steps"),
        ("default", "¦shift(x) > 1", "two arguments"),
        ("default", "shift(x, ¦y) > 1", "'y' has no value"),
        ("rtamt", "x - ¦prev(x) <= 1", "(x - prev(x)) <= 1"),
        ("breach", "¦x[2*t] < 1", "x[t], x[t+d] or x[t-d]"),
        ("breach", "¦x[t+y[t]] < 1", "x[t], x[t+d] or x[t-d]"),
        ("breach", "¦x[t-abs(2)] < 1", "arithmetic on numbers and parameters"),
        ("breach", "x[t+¦d] < 1", "pass names={'d': ...}"),
    ],
)
def test_errors_show_the_place(dialect, marked, reason):
    with pytest.raises(tl.FormulaSyntaxError) as caught:
        tl.parse(marked.replace("¦", ""), dialect)
    assert reason in str(caught.value)
    assert caught.value.position == marked.index("¦")
