"""Text in Spot's dialect is grouped as Spot itself groups it."""

import math
import random

import pytest

import veriltl as tl

spot = pytest.importorskip("spot")

# Spot simplifies as it builds, so both sides of a comparison go through its constructors.
CONSTRUCTORS = {
    "true": "tt",
    "false": "ff",
    "not": "Not",
    "implies": "Implies",
    "iff": "Equiv",
    "weak_next": "X",
    "always": "G",
    "eventually": "F",
    "until": "U",
    "weak_until": "W",
    "release": "R",
    "strong_release": "M",
}


def strong_next(formula):
    """Spot's Python API has no constructor for it, and `map` does not know it."""
    return spot.formula(f"X[!]({formula})")


def to_spot(formula):
    op = formula.op.value
    if op == "atom":
        return spot.formula.ap(formula.signals()[0])
    children = [to_spot(child) for child in formula.children]
    if op == "strong_next":
        return strong_next(children[0])
    if op in ("and", "or"):
        return getattr(spot.formula, op.title())(children)
    return getattr(spot.formula, CONSTRUCTORS[op])(*children)


def without_xor(formula):
    if formula.kind() == spot.formula("X[!]p").kind():
        return strong_next(without_xor(formula[0]))
    formula = formula.map(without_xor)
    if formula.kind() == spot.op_Xor:
        return spot.formula.Not(spot.formula.Equiv(formula[0], formula[1]))
    return formula


def check(text):
    assert to_spot(tl.parse(text, dialect="spot")) == without_xor(spot.formula(text)), text


@pytest.mark.parametrize(
    "text",
    [
        *["GF p", "XG p", "GFp", "XX[!]p", "GX[!] p", "X [!] p", "[]<>p", "□◇○p", "!Gp U Fq"],
        *["a -> b <-> c", "a <-> b -> c", "a <-> b <-> c", "a -> b -> c", "a --> b <--> c"],
        *["a xor b | c", "a | b xor c", "a xor b & c", "a -> b ^ c", "a xor b xor c"],
        *["a U b W c", "a V b M c", "a Ub", "(a)UGb", "aUb", "Up & Wq", "a /* c */ & b"],
        *["Force", "G1 & X0a", "G_a.b", "Fail", "False | p", "Falsehood", "Gtrue & p", "1 U p"],
        *["□a̅", "Ga̅ U b̅", "ab̅", '"a b"̅', "a\u0304", "¬a̅", "Ⓧa", "GⓍ!a", "⬜a", "a ∩ b ∪ c"],
        *["p W 0", "p W0", "G()p", '"G x" U "y"'],
    ],
)
def test_known_traps(text):
    check(text)


PREFIXES = ["!", "~", "G", "F", "X", "X[!]", "G ", "F ", "[]", "<>"]
INFIXES = ["&", "&&", "|", "||", "xor", "^", "->", "=>", "<->", "<=>", "U", "W", "R", "M", "V"]


def random_text(source, depth):
    def operand():
        prefixes = "".join(source.choices(PREFIXES, k=source.choice([0, 0, 1, 2, 3])))
        if depth and source.random() < 0.25:
            return f"{prefixes}({random_text(source, depth - 1)})"
        return f"{prefixes}p{source.randrange(10**9)}"

    links = (f" {source.choice(INFIXES)} {operand()}" for _ in range(source.randrange(5)))
    return operand() + "".join(links)


def test_random_text():
    source = random.Random(0)
    for _ in range(1000):
        check(random_text(source, depth=2))


def test_what_spot_prints_is_read_back():
    for formula in spot.randltl(list("abc"), 300, seed=1):
        for style in ("spot", "utf8"):
            read = tl.parse(formula.to_str(style), dialect="spot")
            assert to_spot(read) == without_xor(formula), formula.to_str(style)


def unrolled(formula):
    """Windows of G and F as chains of next operators, in text that Spot reads."""
    op = formula.op.value
    children = [f"({unrolled(child)})" for child in formula.children]
    if op in ("and", "or"):
        return (" & " if op == "and" else " | ").join(children)
    if formula.window is None:
        return str(formula)
    step, join = ("X", " & ") if op == "always" else ("X[!]", " | ")
    first, last = formula.window
    if last == math.inf:
        return step * first + formula.op.symbol + children[0]
    return join.join(step * ahead + children[0] for ahead in range(first, last + 1))


@pytest.mark.parametrize(
    "prefix",
    [
        f"{op}[{steps}{mark}]"
        for op in "GF"
        for steps in ("0:0", "0..2", "1,3", "1 to 2", "1to2", "2:", "0..", "2..$", "1:inf")
        for mark in ("", "!")
    ]
    + ["X[2]", "X[2!]"],
)
def test_windows_mean_what_they_do_in_spot(prefix):
    ours = unrolled(tl.parse(f"{prefix} p", dialect="spot"))
    assert spot.are_equivalent(spot.from_ltlf(ours), spot.from_ltlf(f"{prefix} p"))
