"""What text means in each dialect, and how bad text is refused."""

import pickle
import random

import pytest

import veriltl as tl
from fuzz.fuzz_parser import exercise

a, b, c, x = map(tl.signal, "abcx")


@pytest.mark.parametrize(
    ("text", "grouped"),
    [
        ("a <-> b -> c", "a <-> (b -> c)"),
        ("a -> b <-> c", "(a -> b) <-> c"),
        ("a <-> b <-> c", "(a <-> b) <-> c"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a -> b | c", "a -> (b | c)"),
        ("a | b xor c & d", "a | (b xor (c & d))"),
        ("a & b & c", "(a & b) & c"),
        ("a & b U c", "a & (b U c)"),
        ("a U b W c R d M e", "a U (b W (c R (d M e)))"),
        ("G a U !b", "(G a) U (!b)"),
        ("!x <= 1 U G y > 2", "(!(x <= 1)) U (G(y > 2))"),
        ("G (x) + 1 <= 2", "G(x + 1 <= 2)"),
        ("0 <= x <= 1", "(0 <= x) & (x <= 1)"),
        ("G 0 < x < y <= 1", "G((0 < x) & (x < y) & (y <= 1))"),
        ("x - 10 + 10 < a / b * c", "((x - 10) + 10) < ((a / b) * c)"),
        ("a + b * c ** 2 < 0", "a + (b * (c ** 2)) < 0"),
        ("-a ** -b ** c < 0", "-(a ** (-(b ** c))) < 0"),
        ("-2 ** x < 3 + -5", "-(2 ** x) < 3 + (-5)"),
    ],
)
def test_grouping(text, grouped):
    assert tl.parse(text) == tl.parse(grouped)


@pytest.mark.parametrize(
    ("formula", "texts"),
    [
        (a & b, ["a&b", "a && b", "a and b", "a∧b", r"a /\ b", "((a)) & (((b)))"]),
        (a & b, ["a # one\r\n  & b # two", "a /* one\n two */ & b", "\ufeffa\u00a0&\tb\n"]),
        (a | b, ["a|b", "a || b", "a or b", "a∨b", r"a \/ b"]),
        (~a, ["!a", "~a", "not a", "¬a"]),
        (tl.implies(a, b), ["a->b", "a => b", "a implies b", "a→b", "a ⇒ b"]),
        (tl.iff(a, b), ["a<->b", "a <=> b", "a iff b", "a↔b"]),
        (tl.xor(a, b), ["a xor b", "a⊕b"]),
        (tl.always(tl.eventually(a)), ["G F a", "always eventually a", "□◇a", "G(F(a))"]),
        (tl.until(a, b, (1, 2)), ["a until[1,2] b", "a until [1 : 2]b", "a until[1..2] b"]),
        (tl.always(a, (0, 2**60 - 1)), [f"G[0,{2**60 - 1}] a"]),
        (tl.true | tl.false, ["true | false", "True | FALSE", "⊤ | ⊥"]),
        (x <= 0.5, ["x<=.5", "x ≤ 0.50", "x <= 5e-1", "x <= 5.E−1", "x <= +0.05e+1", ".5 ≥ x"]),
        (x < -1000, ["x<-1000", "x < −1e3", "x < - 1_000."]),
        (x == 1, ["x == 1", "x = 1"]),
        (x != 1, ["x != 1", "x ≠ 1"]),
        (2 * x > tl.norm(a, abs(b)), ["2·x > norm(a, abs(b))", "2 × x > norm (a,abs (b))"]),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
@pytest.mark.parametrize("dialect", ["default", "spot", "paper"])
def test_spellings_that_all_dialects_share(formula, texts, dialect):
    assert [tl.parse(text, dialect) for text in texts] == [formula] * len(texts)


@pytest.mark.parametrize(
    ("formula", "default", "spot", "paper"),
    [
        (tl.strong_next(a), "X a", "X[!] a", "N a"),
        (tl.strong_next(a), "X[!] a", "X[!]a", "N(a)"),
        (tl.weak_next(a), "WX a", "X a", "X a"),
        (tl.until(a, b), "a U b", "a U b", "a until b"),
        (tl.weak_until(a, b), "a W b", "a W b", "a U b"),
        (tl.release(a, b), "a R b", "a R b", None),
        (tl.strong_release(a, b), "a M b", "a M b", "a R b"),
        (tl.eventually(a, (2, 5)), "F[2,5] a", "F[2:5!] a", "◇[2,5] a"),
        (x**2 <= 1, "x^2 <= 1", "x**2 <= 1", "x^2 <= 1"),
    ],
    ids=str,
)
def test_spellings_that_differ(formula, default, spot, paper):
    assert tl.parse(default) == tl.parse(spot, dialect="spot") == formula
    assert paper is None or tl.parse(paper, dialect="paper") == formula


@pytest.mark.parametrize(
    "name",
    [
        "Gx",
        "Force",
        "GF",
        "x_1",
        "robot.x",
        "q.0",
        "θ",
        "速度",
        "गति",
        "N",
        "android",
        "norm",
        "inf",
        *["H", "S", "O", "Y", "WY", "once", "last", "min", "ALWAYS", "And", "G_"],
    ],
)
def test_names_that_need_no_quotes(name):
    formula = tl.always(tl.signal(name) <= 1)
    assert tl.parse(f"G {name} <= 1") == formula
    assert str(formula) == f"G({name} <= 1)"


@pytest.mark.parametrize(
    ("text", "name"),
    [('"G"', "G"), ("'and'", "and"), ('"a # b"', "a # b"), (r'"\theta\"\\"', '\\theta"\\')],
)
def test_quoted_names(text, name):
    assert tl.parse(text).signals() == (name,)


def test_an_error_shows_its_line_and_a_caret():
    with pytest.raises(ValueError) as caught:
        tl.parse("G(x <= 1) &\n\tF(速度 >= ) &\nq")
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, tl.FormulaSyntaxError)
    assert (error.line, error.column, error.position) == (2, 10, 21)
    assert str(error).split("\n") == [
        "line 2, column 10: expected a number, a signal or '(' after '>=', but found ')'",
        "     F(速度 >= ) &",
        "               ^",
    ]


def test_an_error_in_a_long_line_shows_only_its_surroundings():
    with pytest.raises(tl.FormulaSyntaxError) as caught:
        tl.parse("a & " * 1000 + "? " + "& a" * 1000)
    _, excerpt, caret = str(caught.value).split("\n")
    assert len(excerpt) < 120
    assert excerpt[caret.index("^")] == "?"


# An @ marks where the caret belongs.
@pytest.mark.parametrize(
    ("dialect", "marked", "reason"),
    [
        ("default", "@", "expected a formula, but the text ends"),
        ("default", "a &@ # more", "expected a formula after '&', but the text ends"),
        ("default", "G(a@", "expected an operator or ')'"),
        ("default", "a@)", "expected an operator or the end of the text, but found ')'"),
        ("default", "2@x < 1", "expected an operator"),
        ("default", "x < 1.2@.3", "expected an operator"),
        ("default", "x /@/ 2 < 1", "expected a number, a signal or '(' after '/'"),
        ("default", "GF @p", "write 'G F', or pass dialect='spot'"),
        ("default", "@GF(p)", "write 'G F', or pass dialect='spot'"),
        ("default", "F @<= 3", 'If F is a signal, write it in quotes: "F"'),
        ("default", "x <= @M", 'If M is a signal, write it in quotes: "M"'),
        ("default", "H[0@] <= 1", "in quotes"),
        ("default", "x@² <= 1", "found '²'"),
        ("default", "a & @x + 1", "expected a formula, but this is a number"),
        ("default", "G @1", "expected a formula, but this is a number"),
        ("default", "1 + @(a & b) < 2", "but this is a formula"),
        ("default", "@sinh(x) < 1", "abs, sqrt, norm"),
        ("default", "abs(x, @y) < 1", "abs takes one argument"),
        ("default", "x < @1e999", "must be finite"),
        ("default", 'a & @"b', "never ends"),
        ("default", 'a & @""', "this is a label"),
        ("default", "a @/* b", "expected '*/'"),
        ("default", "G[1@] a", "expected ','"),
        ("default", "G[1,2 @a", "expected ']'"),
        ("default", "G@[-1,2] a", "must not be negative"),
        ("spot", "G[1,@2.5] a", "expected a whole number of steps"),
        ("default", "G[1,@] a", "expected a number"),
        ("default", "G[0,2 @yr] a", "expected ']'"),
        ("default", "G[0,@T] a", "pass names={'T': ...}"),
        ("default", "G[0,1@/0] a", "divides by zero"),
        ("default", "G[0,2@**0.5] a", "must be a whole number"),
        ("default", "G[0,9@**9**9] a", "must be a whole number up to 400"),
        ("default", "G[0,@1e-999999999] a", "at most 400 digits"),
        ("default", "G@[inf,inf] a", "below 2**60"),
        ("default", "G@[2s,5ms] a", "(2s, 0.005s) ends before it starts"),
        ("default", "@min(x) < 1", "min takes two or more arguments"),
        ("default", "last(@x)", "last takes no arguments"),
        ("default", "a & @“b", "never ends"),
        ("default", "G a\n@G b", "expected an operator"),
        ("default", "G a\n@b := c", "must come before"),
        ("default", "a :=@", "expected a formula after ':='"),
        ("default", "G@[3,2] a", "ends before it starts"),
        ("default", f"G[0,@{2**60}] a", "below 2**60"),
        pytest.param("default", f"G[0,@{'9' * 5000}] a", "below 2**60", id="5000 digits"),
        ("default", "G@[!] a", "a first and a last step"),
        ("default", "X@[1,2] a", "take a window"),
        ("default", "a &@[1,2] b", "take a window"),
        ("default", "Y@[1,2] b", "take a window"),
        ("paper", "X@[!] a", "take a window"),
        ("paper", "a @W b", "expected an operator"),
        ("spot", "WX @a", "expected an operator"),
        ("spot", "x@^2 <= 1", "write '**' for a power"),
        ("spot", "a U@[1,2!] b", "a first and a last step"),
    ],
)
def test_errors(dialect, marked, reason):
    with pytest.raises(tl.FormulaSyntaxError) as caught:
        tl.parse(marked.replace("@", ""), dialect)
    assert reason in str(caught.value)
    assert caught.value.position == marked.index("@")


def test_bad_arguments():
    with pytest.raises(TypeError, match="not bytes"):
        tl.parse(b"a")
    with pytest.raises(
        ValueError, match="'default', 'spot', 'paper', 'rtamt', 'breach', not 'Spot'"
    ):
        tl.parse("a", "Spot")


@pytest.mark.parametrize("padding", [0, 50_000])
def test_repeated_text_is_read_once(padding, monkeypatch):
    text = "X a" + " " * padding
    first = tl.parse(text)
    assert tl.parse(text, "spot") != first
    monkeypatch.delattr("veriltl._text.parsing.read_text")
    assert tl.parse(text) == first


@pytest.mark.slow
def test_random_text_is_read_or_refused():
    source = random.Random(0)
    accepted = sum(exercise(source.randbytes(source.randrange(24))) for _ in range(5000))
    assert 500 < accepted < 4500
