"""Subscripts, quantifiers and shifts: building them, writing them out, and storing them."""

import copy
import itertools
import json
import pickle
from fractions import Fraction

import numpy as np
import pytest
import torch

import veriltl as tl
from veriltl._formulas import Binder, abbreviate, axes_of, expand
from veriltl._formulas.nodes import restore
from veriltl._formulas.records import flatten

i, j, k = tl.indices("i j k")
a, b, d, w, x, pos = map(tl.signal, ["a", "b", "d", "w", "x", "pos"])


def expansion(text, **shapes):
    return expand(tl.parse(text), {tl.signal(name): shape for name, shape in shapes.items()})


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("forall i: a[i]", "a[0] & a[1] & a[2]"),
        ("exists i: a[i] > x", "a[0] > x | a[1] > x | a[2] > x"),
        ("forall i < j: a[i] < a[j]", "a[0] < a[1] & a[0] < a[2] & a[1] < a[2]"),
        ("exists j != i: b[i] < b[j]", "b[1] < b[0] | b[0] < b[1]"),
        ("forall i: exists j: w[j,i]", "(w[0,0]|w[1,0]) & (w[0,1]|w[1,1]) & (w[0,2]|w[1,2])"),
        (
            "forall i: b[i] & exists i: a[i]",
            "(b[0] & (a[0]|a[1]|a[2])) & (b[1] & (a[0]|a[1]|a[2]))",
        ),
        ("a[-1] U[1,2] w[-2,1]", "a[2] U[1,2] w[0,1]"),
        ("max(b[:], 0, -b[:]) > 1", "max(b[0], b[1], 0, -b[0], -b[1]) > 1"),
        ("norm(w[:,0] - prev(b[:], 2)) > 1", "norm(w[0,0]-prev(b[0],2), w[1,0]-prev(b[1],2)) > 1"),
        (
            "min(b[:] / sum(a[:])) > 1",
            "min(b[0]/sum(a[0],a[1],a[2]), b[1]/sum(a[0],a[1],a[2])) > 1",
        ),
        (
            "sum(w[:,:] * a[:]) > 1",
            "sum(w[0,0]*a[0], w[0,1]*a[1], w[0,2]*a[2], w[1,0]*a[0], w[1,1]*a[1], w[1,2]*a[2]) > 1",
        ),
        ("(forall i: d[i]) U exists i: d[i] & a[0]", "true U false"),
        ("-sum(d[:]) < x + norm(d[:])", "0 < x + 0"),
        ("forall i: max(d[i], d[:]) > 0", "true"),
    ],
)
def test_the_expansion_is_the_formula_written_out(text, written):
    result = expansion(text, a=(7, 3), b=(2,), w=(4, 7, 2, 3), d=(7, 0))
    assert result.formula == tl.parse(written)


@pytest.mark.parametrize(("n", "m"), list(itertools.product(range(4), repeat=2)))
def test_conditions_on_axes_of_any_sizes(n, m):
    pairs = list(itertools.product(range(n), range(m)))
    for over, kept in [
        ((i, j), pairs),
        (i < j, [p for p in pairs if p[0] < p[1]]),
        (i != j, [p for p in pairs if p[0] != p[1]]),
    ]:
        result = expand(tl.forall(over, a[i] < b[j]), {a: (n,), b: (m,)})
        assert result.formula == tl.all_of([a[p] < b[q] for p, q in kept])
        assert result.instances[result.formula] == [
            (f"i = {p}, j = {q}", a[p] < b[q]) for p, q in kept
        ]


def test_closed_parts_and_nested_instances_are_recorded():
    inner = tl.exists(j, w[i, j])
    outer = tl.forall(i, inner)
    result = expand(tl.always(outer) & (x > 0), {w: (2, 2)})
    rows = [w[0, 0] | w[0, 1], w[1, 0] | w[1, 1]]
    assert result.written[outer] == rows[0] & rows[1]
    assert result.written[x > 0] == (x > 0)
    assert inner not in result.written
    assert result.instances[rows[0] & rows[1]] == [("i = 0", rows[0]), ("i = 1", rows[1])]
    assert result.instances[rows[1]] == [("j = 0", w[1, 0] >= 0.5), ("j = 1", w[1, 1] >= 0.5)]

    single = expand(outer, {w: (1, 2)})
    assert [label for label, _ in single.instances[rows[0]]] == ["i = 0, j = 0", "i = 0, j = 1"]


def test_a_formula_without_subscripts_is_its_own_expansion():
    result = expand(tl.always(tl.prev(x) > 0), {})
    assert result.formula == result.written[result.formula] == tl.always(tl.prev(x) > 0)
    assert result.instances == {}


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("a[3]", r"subscript 3 in a\[3\] is out of range.*a has shape \(7, 3\)"),
        ("a[-4]", "out of range"),
        ("forall i: a[i] < b[i]", r"index i .* a has shape \(7, 3\) and b has shape \(2,\)"),
        ("norm(a[:] - b[:]) < 1", r"':' ranges over axes of unequal size, 3 in a\[:\] and 2"),
        ("min(d[:]) < 1", r"min of nothing.*d has shape \(0,\)"),
        ("b[0,0]", r"needs 2 axes, but b has shape \(2,\)"),
        ("forall i < j: w[i] < w[j]", r"limit of 2,000,000 nodes.*w \(1000000000,\)"),
        ("sum(w[:]) < 1", "limit of 2,000,000 nodes"),
    ],
)
def test_shapes_that_do_not_fit(text, reason):
    with pytest.raises(ValueError, match=reason):
        expansion(text, a=(7, 3), b=(2,), d=(0,), w=(10**9,))


def test_depth_needs_no_recursion():
    deep, written = a[i] > 0, a[0] > 0
    for _ in range(20_000):
        deep, written = tl.strong_next(deep), tl.strong_next(written)
    assert expand(tl.forall(i, deep), {a: (1,)}).formula == written


def test_axes_of():
    goal = tl.constant(np.zeros((4, 2)))
    formula = (x > 0) & tl.forall(i, tl.norm(goal[i, :] - pos[:]) < x)
    assert [(id(leaf), n) for leaf, n in axes_of(formula).items()] == [
        (id(x), 0),
        (id(goal), 2),
        (id(pos), 1),
    ]
    with pytest.raises(ValueError, match=r"has 1 in a\[0\] and 0 in a > 1"):
        axes_of(a[0] & (a > 1))
    with pytest.raises(ValueError, match=r"the index j in a\[j\] is not bound"):
        axes_of(tl.forall(i, a[i] < a[j]))


@pytest.mark.parametrize(
    ("slip", "error", "reason"),
    [
        (lambda: list(x), TypeError, "not iterable"),
        (lambda: (x + 1)[0], TypeError, "only a signal or a tensor"),
        (lambda: x[0][1], TypeError, "in one bracket"),
        (lambda: x[0:2], TypeError, "a lone :"),
        (lambda: x[True], TypeError, "a whole number"),
        (lambda: x[()], ValueError, "at least one"),
        (lambda: x[:] > 0, ValueError, "none of them encloses"),
        (lambda: x[i] + i, TypeError, "only be a subscript"),
        (lambda: tl.sum(x[i]), TypeError, "two or more"),
        (lambda: tl.min(tl.norm(x[:])), TypeError, "two or more"),
        (lambda: tl.forall(i < j, x[i]), ValueError, "j subscripts nothing"),
        (lambda: tl.forall((i, i), x[i]), ValueError, "must differ"),
        (lambda: tl.forall(i < j < k, x[i, j, k]), TypeError, "one condition"),
        (lambda: tl.forall(i == j, x[i, j]), TypeError, "ranges over"),
        (lambda: tl.indices("G"), ValueError, "reserved"),
        (lambda: tl.always(tl.next(x)), TypeError, "X p"),
        (lambda: tl.prev(x > 0), TypeError, "Y p"),
        (lambda: tl.prev(x, -1), ValueError, "not negative"),
        (lambda: tl.next(x, 0.5), ValueError, "whole number"),
        (lambda: tl.shift(x, float("inf")), ValueError, "finite"),
        (lambda: tl.shift(x, x), TypeError, "plain number"),
    ],
)
def test_slips(slip, error, reason):
    with pytest.raises(error, match=reason):
        slip()


def test_attributes():
    assert pos[i, :, np.int64(-1)].subscripts == ("i", ":", -1)
    assert tl.exists(j > i, w[i, j]).binder == Binder(("i", "j"), "<")
    shifts = [tl.prev(x), tl.next(x, 3), tl.shift(x, -0.1), tl.shift(x, 2.0)]
    assert [each.shift for each in shifts] == [1, 3, Fraction(-1, 10), 2]


def test_records_survive_json():
    formula = tl.forall(
        i != j, tl.exists(k, tl.sum(w[i, j, k, :, -1]) < tl.shift(tl.prev(x, 2), Fraction(-1, 3)))
    )
    assert restore(1, json.loads(json.dumps(flatten(formula)))) == formula


def test_subscripted_tensors_are_held_copied_and_replaced():
    goal = torch.ones(3)
    formula = tl.forall(i, tl.constant(goal)[i] <= goal[0] * a[i])
    assert formula.tensors()[0] is goal
    assert formula.signals() == ("a",)
    assert abbreviate(formula, 41).startswith("forall i: <tensor of shape (3,)>[i] <=")
    assert formula.map_tensors(lambda tensor: tensor) == formula
    for twin in (copy.deepcopy(formula), pickle.loads(pickle.dumps(formula))):
        assert twin != formula
        assert str(twin) == str(formula)
