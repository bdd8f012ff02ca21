"""The two tries at the library's own interface: marks, rows, executed steps and threads."""

import itertools

import numpy as np
import pytest

from buffers import describe, scattered, spoil_memory
from random_formulas import pick, random_arrays, random_formula
from veriltl._call import native
from veriltl._call.native import Function, Op, Program, Style

NAN, INF = np.nan, np.inf
VALUES = [NAN, INF, -INF, 0, 2, 3, -1.5, 0.5]
UNARY = {
    Function.NEG: np.negative,
    Function.ABS: np.abs,
    Function.SQRT: np.sqrt,
    Function.EXP: np.exp,
    Function.LOG: np.log,
    Function.SIN: np.sin,
    Function.COS: np.cos,
    Function.TANH: np.tanh,
}
BINARY = {
    Function.ADD: np.add,
    Function.SUB: np.subtract,
    Function.MUL: np.multiply,
    Function.DIV: np.divide,
    Function.POW: np.power,
    Function.NORM: np.hypot,
    Function.MIN: np.minimum,
    Function.MAX: np.maximum,
}


def rows(program, arrays):
    batch, steps = arrays[0].shape
    out = np.empty((batch * program.node_count, steps))
    views, extent = [*map(describe, arrays)], (batch, steps, 0, 0)
    native.loss_rows(program, views, extent, Style.ROBUSTNESS, 1, 0, describe(out))
    return out


def limit(function, a, b):
    """IEEE's value, but a gap where that would hide one, or has made a choice."""
    with np.errstate(all="ignore"):
        value = UNARY[function](a) if function in UNARY else BINARY[function](a, b)
    if function in UNARY:
        return value
    no_power = np.isinf(b) or b == 0 or (a < 0 < b and b != 2)
    if np.isnan([a, b]).any() or (function == Function.POW and no_power):
        return NAN
    return NAN if function == Function.DIV and b == 0 else value


@pytest.mark.parametrize("function", [*UNARY, *BINARY], ids=lambda each: each.name)
def test_each_function_passes_on_its_limit(function):
    for a, b in itertools.product(VALUES, [0] if function in UNARY else VALUES):
        if np.isfinite([a, b]).all():
            continue
        operands = [(0, 1), *[(0, ~1)] * bool(np.isfinite(b)), *[(~1, 1)] * bool(np.isfinite(a))]
        number = next((each for each in (b, a) if np.isfinite(each)), 0)
        for x, y in operands:
            program = Program([(Op.LE, ~0, 2)], [0, number], 2, [(function, x, y, 0)])
            found = rows(program, [np.full((1, 1), a, float), np.full((1, 1), b, float)])
            np.testing.assert_equal(found.item() + 0, limit(function, a, b) + 0.0, f"{a}, {b}")


def test_rows_leave_open_what_a_gap_decides():
    nodes = [(Op.LE, ~0, 0), (Op.NOT, 0), (Op.EVENTUALLY, 0)]
    program, x = Program(nodes, [0], 1), np.array([[NAN, 2, -INF], [1, -1, 0]])
    truths = np.empty((6, 3), bool)
    native.truth_rows(program, [describe(x)], (2, 3, 0, 0), describe(truths))
    assert truths.tolist() == [[0, 1, 0], [0, 0, 1], [1, 1, 0], [1, 0, 1], [0, 1, 0], [1, 1, 1]]
    with_gaps = [[NAN, 2, -INF], [NAN, -2, INF], [NAN, 2, -INF]]
    np.testing.assert_equal(rows(program, [x]), [*with_gaps, [1, -1, 0], [-1, 1, 0], [1, 0, 0]])


def swept(program, views, shapes, extent, style, gamma):
    """The result and the gradients."""
    out = np.empty((extent[0], extent[1] if extent[4] else 1))
    gradients = [np.full(shape, NAN) for shape in shapes]
    spoil_memory()
    options = style, 100, gamma, describe(out), [*map(describe, gradients)]
    native.loss_and_gradient(program, views, extent, *options)
    return out, *gradients


def alone(program, arrays, stamps, length, start, every_step, style, gamma):
    """What one trace gives, or None if a gap matters."""
    lengths, shapes = np.array([length]), [array.shape for array in arrays]
    extent = 1, stamps.shape[1], start, lengths.ctypes.data, every_step, 1, describe(stamps)
    try:
        return swept(program, [*map(describe, arrays)], shapes, extent, style, gamma)
    except native.NotFiniteError as error:
        signal, step = error.signal, error.step
    assert signal < program._formula.signal_count
    place = program._formula.signals[signal]
    column = arrays[place.array][0, :, place.element]
    assert np.isnan(column[min(step, len(column) - 1)])
    return None


@pytest.mark.parametrize("seed", range(40))
def test_random_arithmetic_on_gaps_gives_what_a_filling_does_in_any_batch(seed):
    random = np.random.default_rng(seed)
    program, batch, steps = Program(*random_formula(random)), 21, pick(random, [2, 5, 12])
    whole = random_arrays(random, batch, steps)
    rates = random.choice([0, 0.02, 0.1], (batch, 1, 1))
    gappy = [np.where(random.random(each.shape) < rates, NAN, each) for each in whole]
    stamps = np.cumsum(random.integers(1, 4, (batch, steps)), 1) / 2
    lengths = random.integers(0, steps + 1, batch)
    start, every_step = pick(random, [0, 0, 1]), pick(random, [False, False, True])
    style, gamma = pick(random, [*Style]), pick(random, [0, 0.3])

    def result(arrays, k):
        own = [array[k : k + 1] for array in arrays], stamps[k : k + 1], lengths[k]
        return alone(program, *own, start, every_step, style, gamma)

    found = {k: each for k in range(batch) if (each := result(gappy, k))}
    for k, each in found.items():
        for ours, filled in list(zip(each, result(whole, k), strict=True))[: None if gamma else 1]:
            np.testing.assert_allclose(ours, filled, rtol=1e-9, atol=1e-9)

    kept = random.choice([*found], 70)
    views, alive = zip(*(scattered(array[kept], random) for array in gappy), strict=True)
    lengths, stamps = lengths[kept], stamps[kept]
    extent = 70, steps, start, lengths.ctypes.data, every_step, 2, describe(stamps)
    together = swept(program, views, [array[kept].shape for array in gappy], extent, style, gamma)
    assert alive
    for among, *each in zip(together, *(found[k] for k in kept), strict=True):
        np.testing.assert_array_equal(among, np.concatenate(each))


CLEAR = Program([(Op.LE, ~0, 0), (Op.ALWAYS, 0)], [1], 1)


def replanned(program, x, executed, style=Style.ROBUSTNESS, gamma=0, start=0):
    each = np.asarray(executed, np.int64)
    history = (0, each.ctypes.data) if each.ndim else (executed, 0)
    extent = *x.shape, start, 0, False, 1, native.SKIP, *history
    out, gradient = swept(program, [describe(x)], [(*x.shape, 1)], extent, style, gamma)
    return out[:, 0].tolist(), gradient[..., 0].tolist()


def test_an_executed_near_miss_caps_no_margin():
    x = np.array([[1.25, 3, 2], [0.5, 3, 2]])
    assert replanned(CLEAR, x, 0) == ([0.25, -0.5], [[1, 0, 0], [1, 0, 0]])
    assert replanned(CLEAR, x, 1) == ([1, -INF], [[0, 0, 1], [0, 0, 0]])
    assert replanned(CLEAR, x, [9, 0]) == ([INF, -0.5], [[0, 0, 0], [1, 0, 0]])
    assert replanned(CLEAR, x[:, ::-1], 2, start=1)[0] == [0.25, -0.5]
    assert replanned(CLEAR, x, 1, Style.HINGE)[0] == [0, 100]


@pytest.mark.parametrize("negated", [False, True])
@pytest.mark.parametrize("relation", ["LT", "LE", "EQ", "NE"])
def test_an_executed_comparison_is_a_fact(relation, negated):
    def program(op):
        return Program([(Op[op], 0, ~0), *[(Op.NOT, 0)] * negated], [1], 1)

    x = np.array([[1 - 2**-53], [1], [1 + 2**-52], [-7]])
    fact = replanned(program(f"FACT_{relation}"), x, 0, gamma=0.1)
    assert replanned(program(relation), x, 1, gamma=0.1) == fact


def test_executed_steps_may_hold_gaps():
    either = Program([(Op.LE, ~0, 0), (Op.EVENTUALLY, 0)], [1], 1)
    x = np.array([[NAN, 1, 0], [-INF, 0, 0.5], [0, 0, 4]])
    assert replanned(either, x, 2)[0] == [INF, -0.5, 3]
    with pytest.raises(native.NotFiniteError, match="signal 0 is NaN at step 0 of trace 0"):
        replanned(either, x, 1)


@pytest.mark.parametrize("executed", [-1, [0, -1]])
def test_executed_cannot_be_negative(executed):
    with pytest.raises(ValueError, match="executed must not be negative"):
        replanned(CLEAR, np.ones((2, 3)), executed)
