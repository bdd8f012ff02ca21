"""The past, windows in time, names and advice in the default dialect."""

import datetime
import math
import warnings
from fractions import Fraction

import numpy as np
import pytest
import torch

import veriltl as tl

p, q, x, y = map(tl.signal, "pqxy")


@pytest.mark.parametrize(
    ("formula", "texts"),
    [
        (tl.strong_previous(tl.weak_previous(p)), ["Y WY p", "Y(WY(p))"]),
        (tl.historically(p), ["H p", "historically p", "HISTORICALLY(p)", "H[0,inf] p"]),
        (tl.once(~p, (1, 2)), ["O[1,2] !p", "once[1:2] not p", "Once_[1,2] NOT p"]),
        (tl.since(p, tl.since(q, x)), ["p S (q S x)", "p S q S x", "p since q SINCE x"]),
        (tl.since(tl.once(p), q, (0, 1)) & x, ["(O p S[0,1] q) & x", "O p S_[0,1] q & x"]),
        (tl.rise(x > 1) | tl.fall(p) & tl.last(), ["rise(x > 1) | fall(p) & last()"]),
        (tl.always(p, (0, 10)), ["G[0,10] p", "[]_[0,10] p", "[][0,10]p", "G_[0,10] p"]),
        (tl.eventually(p, (0, 2)), ["F[0,2] p", "<>_[0,2] p", "<>[0,2] p"]),
        (tl.always(tl.signal("alt") > 0), ["G(alt > 0)", "[] (alt > 0)", "[]_[0,inf) alt > 0"]),
        (tl.always((x <= 1) & (y <= 2)), ["G(x <= 1 & y <= 2)", "ALWAYS(x <= 1 AND y <= 2)"]),
        (tl.always(x <= 1), ["G(x <= 1)", "Always(x <= 1)", "Always x <= 1"]),
        (tl.always(tl.signal("max force") <= 1), ['G("max force" <= 1)', "G(“max force” <= 1)"]),
        (tl.min(x, y) <= 3, ["min(x, y) <= 3", "MIN(x,y) <= 3"]),
        (tl.exp(x) <= 1, ["exp(x) <= 1"]),
        (tl.cos(x) <= 1, ["cos(x) <= 1"]),
        (tl.max(tl.sin(x), tl.log(y), 0) > tl.tanh(x), ["max(sin(x), log(y), 0) > tanh(x)"]),
        (tl.always(p, (0, 4)), ["G[0,4] p", "G[0.0,4.0] p", "G[0,(1+1)^2] p"]),
        (tl.always(p, (0, 9)), ["G[0,9] p", "G[0,10-1] p"]),
        (tl.eventually(p, (0, 0.3)), ["F[0,0.3] p", "F[0,3*0.1] p", "F[0,3e-1] p"]),
        (tl.eventually(p, (0, Fraction(1, 3))), ["F[0,1/3] p"]),
        (tl.eventually(p, (0, "5.1s")), ["F[0s,5.1s] p", "F[0:5100ms] p", "F[0, 5.1e6 µs] p"]),
        (tl.eventually(p, ("0.1s", "0.5s")), ["F[0.1s,0.5s] p", "F[100,500ms] p"]),
        (tl.always(p, (1, None)), ["G[1,inf] p", "G[1,∞] p", "G[1,Inf) p"]),
        (tl.weak_until(p, q, (1, 2)), ["p W[1,2] q"]),
        (
            tl.release(p, tl.strong_release(p, q, (0, 1)), (2, math.inf)),
            ["p R[2,inf] (p M[0,1] q)"],
        ),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_each_text_reads_and_the_first_is_printed(formula, texts):
    assert [tl.parse(text) for text in texts] == [formula] * len(texts)
    assert str(formula) == texts[0]


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ("H S O", '"H" S "O"'),
        ("H O S", 'H O "S"'),
        ("H - x <= 1", '"H" - x <= 1'),
        ("O(S) S S", 'O "S" S "S"'),
        ("once & last() & last", '"once" & last() & "last"'),
        ("min(min, max) <= AND AND NOT", 'min("min", "max") <= "AND" & "NOT"'),
    ],
)
def test_a_new_word_is_an_operator_only_where_a_name_could_not_stand(text, quoted):
    assert tl.parse(text) == tl.parse(quoted)


@pytest.mark.parametrize(
    ("end", "exact", "in_seconds"),
    [
        (4.0, 4, False),
        (0.3, Fraction(3, 10), False),
        (np.float32(0.3), Fraction(3, 10), False),
        (None, math.inf, False),
        ("2 s", 2, True),
        ("1500ms", Fraction(3, 2), True),
        (datetime.timedelta(minutes=1, microseconds=1), Fraction(60_000_001, 10**6), True),
        (np.timedelta64(1_000_000_001, "ns"), Fraction(1_000_000_001, 10**9), True),
        (np.timedelta64(2, "h"), 7200, True),
    ],
    ids=str,
)
def test_the_ends_of_a_window_are_exact(end, exact, in_seconds):
    formula = tl.always(p, (0.25, end))
    assert (formula.window[1], type(formula.window[1])) == (exact, type(exact))
    assert formula.in_seconds == in_seconds


def test_seconds_are_not_steps():
    assert tl.parse("F[0,2s] p") != tl.parse("F[0,2] p")


@pytest.mark.parametrize(
    "end", [math.nan, "soon", "1/0s", "2 yr", np.timedelta64(1, "M"), -math.inf]
)
def test_a_bad_end_is_refused(end):
    with pytest.raises(ValueError, match="window"):
        tl.always(p, (0, end))


def test_lists_of_formulas():
    assert tl.all_of(x <= i for i in range(3)) == tl.parse("x <= 0 & x <= 1 & x <= 2")
    assert tl.any_of([p, q]) == p | q
    assert (tl.all_of([]), tl.any_of([]), tl.all_of([p])) == (tl.true, tl.false, p >= 0.5)
    with pytest.raises(TypeError, match="a list of formulas"):
        tl.all_of(x <= 1)


def test_a_star_import_leaves_min_and_max_alone():
    namespace = {}
    exec("from veriltl import *\nfrom veriltl.expression import *\nleast = min(2, 1)", namespace)
    assert namespace["least"] == 1


def test_names_bind_numbers_tensors_expressions_and_formulas():
    limit = torch.nn.Parameter(torch.tensor(2.0))
    names = {"T": np.float32(0.3), "limit": limit, "gap": x - y, "near": x < 1, "R": 3, "idle": 0}
    formula = tl.parse('G[0,2*T](near -> gap <= limit + "R")', names=names)
    assert formula == tl.always(tl.implies(x < 1, x - y <= tl.constant(limit) + 3), (0, 0.6))
    assert formula.tensors()[0] is limit
    assert tl.parse("F(p & last)", names={"last": tl.last()}) == tl.eventually(p & tl.last())
    assert tl.parse("x <= limit").signals() == ("x", "limit")


@pytest.mark.parametrize(
    ("text", "names", "error", "reason"),
    [
        ("p", ["p"], TypeError, "must be a dict"),
        ("p", {"p": "x < 1"}, TypeError, r"names\['p'\] is a string"),
        ("p", {"p": [1]}, TypeError, r"names\['p'\]: expected"),
        ("p", {"p": math.nan}, ValueError, r"names\['p'\]: .* finite"),
        ("G[0,T] p", {"T": tl.signal("x")}, tl.FormulaSyntaxError, "must be a plain number"),
        ("near + 1 < 2", {"near": x < 1}, tl.FormulaSyntaxError, "this is a formula"),
    ],
)
def test_bad_names(text, names, error, reason):
    with pytest.raises(error, match=reason):
        tl.parse(text, names=names)


def test_a_bare_last_is_a_signal_and_the_error_shows_the_operator():
    with pytest.raises((KeyError, ValueError), match=r"last\(\).*names="):
        tl.holds("F(a & last)", {"a": [0, 1]})


def test_definitions():
    text = "T := 2 * 1.5\nd := norm(x, y)\nnear := d < 1\n  | H\nS := O near\nG[0,T] S"
    near = (tl.norm(x, y) < 1) | tl.signal("H")
    assert tl.parse(text) == tl.always(tl.once(near), (0, 3))
    assert tl.parse(text, names={"T": 7}).window == (0, 7)


def test_both_kinds_of_next_warn_each_time():
    for _ in range(2):
        with pytest.warns(UserWarning, match='both the strong next.*dialect="spot"') as caught:
            assert tl.parse("X(G(X[!] p))") == tl.strong_next(tl.always(tl.strong_next(p)))
        assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        tl.parse("X[!] WX p"), tl.parse("X X p"), tl.parse("X(G(X[!] p))", "spot")


@pytest.mark.parametrize(
    ("dialect", "text", "said", "unsaid"),
    [
        ("default", "LAST V (z <= 1)", ["last()", "names=", 'dialect="spot"'], ["quotes"]),
        ("default", "out = a >= b;", ['dialect="rtamt"'], ["quotes"]),
        ("default", "next(p)", ['dialect="rtamt"'], ["quotes"]),
        ("default", "p unless[1,2] q", ['dialect="rtamt"'], ["quotes"]),
        ("default", "a !== b", ['dialect="rtamt"'], ["quotes"]),
        ("default", "alw_[0,T-1] (x[t] < top)", ['dialect="breach"'], ["quotes"]),
        ("default", "G(x[t] < 1)", ["x[t]"], ["quotes"]),
        ("default", "N p", ['dialect="paper"'], ["quotes"]),
        ("rtamt", "p && q", ['dialect="default"'], ["quotes"]),
        ("breach", "G(x <= 1)", ['dialect="default"'], ["quotes"]),
        ("rtamt", "G(x[0] <= x[1])", ['quotes: "x[0]"', 'dialect="default"'], []),
        ("default", "G(cost$ <= M)", ['quotes: "cost$"'], ["dialect"]),
        ("rtamt", "G(S <= 1)", ['quotes: "S"', 'dialect="default"'], []),
        ("default", "H[0] <= _[1]", ['quotes: "H[0]"', 'write "H"[0]'], []),
        ("default", "a ? b", [], ["quotes", "dialect"]),
        ("default", "a & and b", [], ["quotes"]),
        ("default", "x % 2 < 1", [], ["quotes"]),
    ],
)
def test_advice_is_given_where_it_helps(dialect, text, said, unsaid):
    with pytest.raises(tl.FormulaSyntaxError) as caught:
        tl.parse(text, dialect)
    reason = str(caught.value).partition("\n")[0]
    assert [each for each in said + unsaid if each in reason] == said, reason
