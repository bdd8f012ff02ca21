"""Formulas come back from their text and from their pickles."""

import itertools
import pickle
from operator import add, and_, eq, ge, gt, invert, le, lt, mul, ne, neg, or_, sub, truediv
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import veriltl as tl
from veriltl._formulas import QUANTIFIERS, Arithmetic, Operator, calculate, connect
from veriltl._formulas.names import RESERVED
from veriltl._text.dialects import LANGUAGES

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)


def applied(functions, *arguments):
    return st.builds(
        lambda function, *args: function(*args), st.sampled_from(functions), *arguments
    )


DEFAULT = LANGUAGES["default"]
SOFT = [*DEFAULT.soft, "AND", "Not", "Since", "UNTIL", "Xor", "last", "H_", "_"]
names = st.one_of(
    st.sampled_from([*DEFAULT.spellings, *DEFAULT.calls, "TRUE", "e3", "N"]),
    st.sampled_from(SOFT),
    st.text("xG1_.·\\\"' \n#θ\u0301\u200d", min_size=1, max_size=4),
    st.text(min_size=1, max_size=3),
)
signals = names.map(tl.signal)
numbers = st.sampled_from([0.5, -0.0, -1, 2]) | st.floats(allow_nan=False, allow_infinity=False)
expressions = st.recursive(
    signals | numbers.map(tl.constant),
    lambda e: (
        applied([neg, abs, tl.sqrt, tl.norm, tl.exp, tl.log, tl.sin, tl.cos, tl.tanh], e)
        | applied([add, sub, mul, truediv, pow, tl.norm, tl.min, tl.max], e, e)
    ),
    max_leaves=6,
)
atoms = applied([lt, le, gt, ge, eq, ne], expressions, expressions)
ends = st.integers(0, 2**60 - 1) | st.fractions(0, 100, max_denominator=1000)
pairs = st.lists(ends, min_size=2, max_size=2).map(sorted)
windows = st.one_of(
    pairs,
    pairs.map(lambda pair: [f"{end}ms" for end in pair]),
    st.tuples(ends | st.floats(0, 1e18) | st.just("2us"), st.none()),
)
WINDOWED = [tl.always, tl.eventually, tl.historically, tl.once]
SHIFTS = [tl.strong_next, tl.weak_next, tl.strong_previous, tl.weak_previous]
UNARY = [invert, tl.rise, tl.fall, *SHIFTS, *WINDOWED]
BOOLEAN = [and_, or_, tl.implies, tl.iff, tl.xor]
TEMPORAL = [tl.until, tl.weak_until, tl.release, tl.strong_release, tl.since]
formulas = st.recursive(
    atoms | signals.map(lambda p: p >= 0.5) | st.sampled_from([tl.true, tl.false, tl.last()]),
    lambda f: st.one_of(
        applied(UNARY, f),
        applied(BOOLEAN + TEMPORAL, f, f),
        applied(WINDOWED, f, windows),
        applied(TEMPORAL, f, f, windows),
    ),
    max_leaves=8,
)


@settings(seeded)
@given(formulas | atoms)
def test_text_and_pickle_give_the_formula_back(formula):
    assert tl.parse(str(formula)) == formula
    assert pickle.loads(pickle.dumps(formula)) == formula


@pytest.mark.parametrize(
    ("unary", "binary", "finish"),
    [
        (UNARY, BOOLEAN + TEMPORAL, lambda formula: formula),
        ([neg, abs], [add, sub, mul, truediv, pow], lambda expression: expression < 0),
    ],
    ids=["logic", "arithmetic"],
)
def test_every_operator_under_every_other(unary, binary, finish):
    p = tl.signal("p")
    inner = [f(p) for f in unary] + [f(p, p) for f in binary]
    outer = [f(i) for f in unary for i in inner]
    outer += [f(i, j) for f in binary for i in inner for j in inner]
    for formula in map(finish, outer):
        assert tl.parse(str(formula)) == formula


def test_signals_named_like_operators_beside_those_operators():
    signals = [tl.signal(name) for name in ("H", "S", "Y", "AND", "Not", "since", "x")]
    operands = [*signals, *(-each <= 1 for each in signals)]
    operands += [f(p) for f in (tl.historically, tl.always, invert) for p in signals]
    for p, q, f in itertools.product(operands, operands, (tl.since, tl.until, and_)):
        assert tl.parse(str(f(p, q))) == f(p, q)


def test_every_row_of_the_tables_is_read():
    p = tl.signal("p")
    plain = [op for op in Operator if op not in (Operator.ATOM, *QUANTIFIERS)]
    formulas = [connect(op, *[p] * op.arity) for op in plain]
    for op in Arithmetic:
        if row := op.function:
            binary = row.variadic or (bool(row.symbol) and op is not Arithmetic.NEG)
            formulas.append(calculate(op, *[p] * (1 + binary)) < 0)
    assert [tl.parse(str(formula)) for formula in formulas] == formulas


def test_the_printer_quotes_exactly_the_words_that_the_parser_reserves():
    assert {word for word in DEFAULT.spellings if word.isalpha()} == RESERVED | {"true", "false"}


def test_a_stored_pickle_of_format_1_still_loads():
    stored = Path(__file__).with_name("format_1.pickle").read_bytes()
    formula, expression, with_array = pickle.loads(stored)
    assert formula == tl.parse(
        "(G[1,2] F !p & X WX true | false -> x < 1 U[0,3] x <= y <-> x > -2.5 W x >= y)"
        " R (x == 1) M (abs(-x) + sqrt(y) - norm(x, y) * 2 / x ** 3 != 0)"
    )
    assert expression is tl.signal("a b") + 1
    (array,) = with_array.tensors()
    np.testing.assert_array_equal(array, [1.0, 2.0])
    assert with_array == (tl.signal("x") <= array)


def test_a_pickle_from_a_later_release_is_refused():
    restore, (version, records) = tl.true.__reduce__()
    assert version == 1
    with pytest.raises(ValueError, match="pickled in format 2"):
        restore(2, records)
    with pytest.raises(ValueError, match=r"uses 'triggered'.*upgrade"):
        restore(1, [("triggered", None, ())])


def test_pickles_name_the_place_that_every_release_has():
    assert b"veriltl._records" in pickle.dumps(tl.true)
