"""veriltl_probability itself, against sums over all words and against mpmath."""

import itertools
import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from buffers import describe, scattered, spoil_memory
from veriltl._call import native
from veriltl._call.native import Op, Program, Window, ffi, lib

CERTAIN, PROBABILITY, LOGIT, PROBABILITIES, LOGITS = range(5)
UNARY = Op.NOT, Op.NEXT, Op.WEAK_NEXT, Op.ALWAYS, Op.EVENTUALLY, Op.PREVIOUS, Op.ONCE
BINARY = Op.AND, Op.OR, Op.IMPLIES, Op.IFF, Op.UNTIL, Op.RELEASE, Op.SINCE
NUMBERS = [0, 1, 2]
NEVER = [(Op.NE, 0, ~1), (Op.ALWAYS, 0)]
SOMETIME = [(Op.EQ, 0, ~1), (Op.EVENTUALLY, 0)]


def call(nodes, laws, arrays, logarithm=False, lengths=None, threads=1, random=None, sizes=None):
    """The results and the gradients, for arrays (batch, steps, numbers), or else the error."""
    batch, steps, _ = arrays[0].shape
    program = Program(nodes, NUMBERS, [(array.shape[2], False) for array in arrays])
    sizes = sizes or [x.shape[2] if law > LOGIT else 2 for x, law in zip(arrays, laws, strict=True)]
    views = [scattered(x, random) if random else (describe(x), x) for x in arrays]
    out, gradients = np.full(batch, np.nan), [np.full(x.shape, np.nan, x.dtype) for x in arrays]
    extent = batch, steps, 0, 0 if lengths is None else lengths.ctypes.data, 0, threads
    error = ffi.new("veriltl_error *")
    status = lib.veriltl_probability(
        *(program._formula, [*zip(sizes, laws, strict=True)], [view for view, _ in views]),
        *([extent], logarithm, [describe(out)], [describe(x) for x in gradients], error),
    )
    return (status, error.signal, error.trace, error.step) if status else (out, gradients)


def random_part(random, nodes, variables, depth):
    if depth == 0:
        other = random.choice([*variables, ~0, ~1, ~1, ~1, ~2])
        nodes.append((random.choice([Op.EQ, Op.NE, Op.LT]), random.choice(variables), other))
    else:
        op = random.choice(UNARY + BINARY)
        parts = [random_part(random, nodes, variables, random.integers(depth))]
        parts.append(random_part(random, nodes, variables, depth - 1) if op in BINARY else 0)
        windowed = op in (Op.ALWAYS, Op.EVENTUALLY, Op.UNTIL) and random.integers(2)
        nodes.append((op, *parts, *((Window.STEPS, 1, 2) if windowed else ())))
    return len(nodes) - 1


def random_numbers(random, law, shape):
    """Some are on the edge of what the law allows."""
    x = random.random((*shape, 3 if law > LOGIT else 1))
    x[..., 0][random.random(shape) < 0.3] = 0
    if law == PROBABILITIES:
        return x / x.sum(-1, keepdims=True)
    with np.errstate(divide="ignore"):
        if law == LOGITS:
            return np.log(x) + 5
        x[random.random(shape) < 0.2] = 1
        return {CERTAIN: x.round(), PROBABILITY: x, LOGIT: np.log(x) - np.log1p(-x)}[law]


def chances(law, x):
    """Of complex numbers too, whose imaginary parts give exact derivatives."""
    if law == LOGIT:
        x = np.where(
            np.isinf(x.real), x.real > 0, 1 / (1 + np.exp(-np.nan_to_num(x, posinf=0, neginf=0)))
        )
    if law <= LOGIT:
        return np.concatenate([1 - x, x], -1)
    weights = np.exp(x) if law == LOGITS else x
    return weights / weights.sum(-1, keepdims=True)


def summed(nodes, laws, trace):
    """One trace's probability and its gradients, from the verdict on each word."""
    steps = len(trace[0])
    sizes = [3 if law > LOGIT else 2 for law in laws]
    words = np.array([*itertools.product(*map(range, sizes * steps))]).reshape(-1, steps, len(laws))
    signals, met = words.astype(float), np.empty(len(words), bool)
    arrays = [describe(signals[..., v]) for v in range(len(laws))]
    native.evaluate(
        Program(nodes, NUMBERS, len(laws)), arrays, (len(met), steps, 0, 0), describe(met)
    )

    def total(trace):
        rows = [chances(law, x) for law, x in zip(laws, trace, strict=True)]
        each = [row[np.arange(steps), words[met, :, v]] for v, row in enumerate(rows)]
        return np.prod(each, (0, 2)).sum()

    gradients = [np.zeros(x.shape) for x in trace]
    for v in (v for v, law in enumerate(laws) if law != CERTAIN):
        for place in np.ndindex(trace[v].shape):
            nudged = [x.astype(complex) for x in trace]
            nudged[v][place] += 1e-30j
            gradients[v][place] = total(nudged).imag * 1e30
    return total(trace), gradients


@pytest.mark.parametrize("seed", range(30))
def test_values_and_gradients_are_those_of_the_sum(instruction_set, seed):
    random, nodes = np.random.default_rng(seed), []
    laws = [random.integers(1, 5), random.integers(1, 5), random.choice([CERTAIN, CERTAIN, LOGIT])]
    parts = [random_part(random, nodes, variables, 2) for variables in ([0, 2], [1, 1, 2])]
    nodes.append((random.choice(BINARY[:3] * 2 + BINARY), *parts))
    lengths = np.array([3, 1, 2, 1, 2, 1, 1, 2, 2, 1])
    arrays = [random_numbers(random, law, (len(lengths), 3)) for law in laws]
    for x in arrays:
        x[np.arange(3) >= lengths[:, None]] = np.nan
    spoil_memory()
    plain, logged = (call(nodes, laws, arrays, each, lengths, random=random) for each in (0, 1))
    for b, length in enumerate(lengths):
        value, gradients = summed(nodes, laws, [x[b, :length] for x in arrays])
        assert_allclose([plain[0][b], np.exp(logged[0][b])], value, 1e-13)
        for v, gradient in enumerate(gradients):
            padded = np.pad(gradient, [(0, 3 - length), (0, 0)])
            assert_allclose(plain[1][v][b], padded, 0, 1e-13)
            assert_allclose(logged[1][v][b], padded / value if value else 0, 1e-10, 1e-10)


@pytest.mark.parametrize("scale", [1, 1000])
def test_a_long_trace_against_mpmath(scale):
    """No value comes twice in a row. The frames of so many steps are made in several spans."""
    nodes = [(Op.EQ, 0, ~0), (Op.NE, 0, ~0), (Op.WEAK_NEXT, 1), (Op.IMPLIES, 0, 2), (Op.ALWAYS, 3)]
    period = np.random.default_rng(0).uniform(-scale, scale, (50, 3))
    period[7:9, 0] = scale
    lengths = np.array([100_000, 50_000])
    out, (gradient,) = call(nodes, [LOGITS], [np.tile(period, (2, 2000, 1))], True, lengths)

    def expected(rounds, at=0, nudge=0):
        def moves(nudge):
            product = mpmath.eye(2)
            for t, row in enumerate(period):
                first = mpmath.exp(mpmath.mpf(row[0]) + (nudge if t == 7 else 0))
                rest = mpmath.exp(row[1]) + mpmath.exp(row[2])
                product *= mpmath.matrix([[rest, first], [rest, 0]]) / (first + rest)
            return product

        whole = moves(0) ** at * moves(nudge) * moves(0) ** (rounds - at - 1)
        return mpmath.log(whole[0, 0] + whole[0, 1])

    with mpmath.workdps(60):
        for b, rounds in enumerate(map(int, lengths // 50)):
            assert_allclose(out[b], float(expected(rounds)), 1e-12)
            for at in (0, 400, rounds - 1):
                slope = (expected(rounds, at, mpmath.mpf(1e-20)) - expected(rounds)) / 1e-20
                assert_allclose(gradient[b, 50 * at + 7, 0], float(slope), 1e-9, 1e-11)


@pytest.mark.parametrize("logit", [-600.0, -40.0, 0.5, 40.0, 600.0])
def test_both_a_formula_and_its_negation_keep_their_digits(instruction_set, logit):
    x = np.full((1, 7, 1), logit)
    with mpmath.workdps(2500):
        p = 1 / (1 + mpmath.exp(-logit))
        never = (1 - p) ** 7
        for nodes, value, slope in (NEVER, never, -p * never), (SOMETIME, 1 - never, p * never):
            out, (gradient,) = call(nodes, [LOGIT], [x], True)
            assert_allclose(out, float(mpmath.log(value)), 1e-12)
            assert_allclose(gradient, float(slope / value), 1e-12)


def test_the_least_probabilities_are_read_exactly(instruction_set):
    x = np.array([5e-324, 3e-310, 1e-300]).reshape(3, 1, 1)
    out, (gradient,) = call(NEVER, [PROBABILITY], [x], True)
    assert_allclose([out, gradient.ravel()], [[0, -3e-310, -1e-300], [-1] * 3], 1e-15, 1e-305)
    assert_allclose(call(SOMETIME, [PROBABILITY], [x[2:]], True)[0], math.log(1e-300), 1e-15)
    assert call(SOMETIME, [PROBABILITY], [x], True) == (lib.VERILTL_OVERFLOW, 0, 0, 0)


def test_a_masking_logit_is_an_infinite_one():
    x = np.array([[[0, np.finfo(np.float32).min, 1]] * 4], np.float32)
    out, (gradient,) = call(SOMETIME, [LOGITS], [x], True)
    assert out == -np.inf and not gradient.any()


def test_nothing_holds_on_an_empty_trace():
    x = np.full((2, 2, 1), 0.5)
    out, (gradient,) = call(NEVER, [PROBABILITY], [x], False, np.array([0, 2]))
    assert out.tolist() == [0, 0.25] and gradient.ravel().tolist() == [0, 0, -0.5, -0.5]
    assert (call(NEVER, [PROBABILITY], [x[:, :0]], True)[0] == -np.inf).all()


def test_neither_threads_nor_neighbours_change_a_bit():
    random = np.random.default_rng(1)
    x, lengths = random.normal(size=(61, 300, 3)).astype(np.float32), random.integers(1, 301, 61)
    out, (gradient,) = call(NEVER, [LOGITS], [x], True, lengths, threads=4)
    for b in (0, 13, 60):
        alone = call(NEVER, [LOGITS], [x[b : b + 1, : lengths[b]]], True)
        assert alone[0] == out[b]
        assert_array_equal(alone[1][0][0], gradient[b, : lengths[b]])


@pytest.mark.parametrize("negated", [False, True])
def test_parts_that_share_only_certain_variables_have_their_own_automata(negated):
    """Together they would have 12 ^ 8 states."""
    nodes = [(Op.EQ, 0, ~1), (Op.TRUE,)]
    for v in range(1, 9):
        k = len(nodes)
        nodes += [
            (Op.EQ, v, ~1),
            (Op.EVENTUALLY, k, 0, Window.STEPS, 0, 10),
            (Op.IMPLIES, 0, k + 1),
        ]
        nodes += [(Op.ALWAYS, k + 2), (Op.AND, k - 1, k + 3)]
    nodes += [(Op.NOT, len(nodes) - 1)] * negated
    arrays = [np.eye(12)[:1, :, None], *np.full((8, 1, 12, 1), 0.25)]
    out, _ = call(nodes, [CERTAIN] + [PROBABILITY] * 8, arrays)
    assert_allclose(out, abs(negated - (1 - 0.75**11) ** 8), 1e-14)


def test_an_automaton_that_is_too_large_is_blamed_on_its_node():
    nodes = [(Op.EQ, 1, ~1), (Op.EQ, 0, ~1), (Op.EVENTUALLY, 1, 0, Window.STEPS, 20_000, 20_000)]
    found = call([*nodes, (Op.AND, 0, 2)], [LOGIT] * 2, [np.zeros((0, 1, 1))] * 2)
    assert found[:2] == (lib.VERILTL_TOO_LARGE, 2)


def test_too_many_transitions_are_refused():
    nodes = [(Op.EQ, 0, ~1), (Op.EVENTUALLY, 0, 0, Window.STEPS, 0, 20)]
    assert call(nodes, [LOGITS], [np.zeros((0, 1, 50_000))])[:2] == (lib.VERILTL_TOO_LARGE, 1)


@pytest.mark.parametrize(
    ("law", "row"),
    [
        *((CERTAIN, [x]) for x in (0.5, np.nan)),
        *((PROBABILITY, [x]) for x in (-1e-9, 1 + 1e-9, np.nan)),
        (LOGIT, [np.nan]),
        *((PROBABILITIES, x) for x in ([0.5, 0.4], [1.5, -0.5], [np.nan, 1], [np.inf, 0])),
        *((LOGITS, x) for x in ([0, np.nan], [0, np.inf], [-np.inf, -np.inf])),
    ],
)
def test_an_unlawful_number_is_refused_with_its_place(law, row):
    x = np.full((11, 4, len(row)), 1 / len(row))
    x[9, 2] = row
    found = call(NEVER, [LOGIT, law], [np.zeros((11, 4, 1)), x])
    assert found == (lib.VERILTL_NOT_FINITE, 1, 9, 2)


@pytest.mark.parametrize(("law", "size"), [(-1, 2), (5, 2), (LOGIT, 3), (LOGITS, 0), (LOGITS, 4)])
def test_a_variable_that_does_not_fit_is_refused(law, size):
    assert call(NEVER, [law], [np.zeros((1, 1, 3))], sizes=[size])[0] == lib.VERILTL_BAD_ARGUMENT
