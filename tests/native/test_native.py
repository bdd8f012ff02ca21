"""The raw layer and the C entry points: what they read, what they write, and what they refuse."""

import math

import numpy as np
import pytest

from buffers import describe, scattered
from veriltl._call import native
from veriltl._call.native import Function, Op, Program, Style, Window, ffi, lib

SMOOTH = (Style.HINGE, 1e30, 0.5)
ALWAYS_BELOW = Program([(Op.LE, 0, 1), (Op.ALWAYS, 0)], [], 2)


def differentiate(x, y, start=0, lengths=None):
    """The loss of G(x <= y) and its gradient by x, written over NaN."""
    lengths = None if lengths is None else np.array(lengths, np.int64)
    extent = (*x.shape, start, 0 if lengths is None else lengths.ctypes.data)
    loss, by_x = np.full(len(x), np.nan), np.full(x.shape, np.nan, x.dtype)
    signals, gradients = [describe(x), describe(y)], [describe(by_x), native.SKIP]
    native.loss_and_gradient(ALWAYS_BELOW, signals, extent, *SMOOTH, describe(loss), gradients)
    return loss, by_x


def hard_loss(program, x):
    out = np.empty(1)
    signals = [describe(x)] * program.array_count
    native.loss(program, signals, (*x.shape[:2], 0, 0), Style.HINGE, 1e30, 0.0, describe(out))
    return out[0]


@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize(
    "layout",
    [np.asarray, np.asfortranarray, lambda a: a[::-1, ::-1], lambda a: a[:, ::2]],
    ids=["rows", "columns", "reversed", "strided"],
)
@pytest.mark.parametrize("batch", [1, 3, 19, 43])
@pytest.mark.usefixtures("instruction_set")
def test_layout_and_dtype_do_not_change_the_result(dtype, layout, batch):
    x = layout(np.random.default_rng(0).normal(size=(batch, 601)).astype(dtype))
    y = np.broadcast_to(np.array(0.25, dtype), x.shape)
    loss, gradient = differentiate(x, y)
    plain_loss, plain_gradient = differentiate(x.astype(float, order="C"), np.full(x.shape, 0.25))
    assert (plain_gradient > 0).all()
    np.testing.assert_array_equal(loss, plain_loss)
    np.testing.assert_array_equal(gradient, plain_gradient.astype(dtype))


def test_unused_steps_are_not_read_and_get_zero_gradient():
    x, y = np.random.default_rng(1).normal(size=(2, 4, 9))
    lengths = [9, 5, 2, 0]
    x[:, :2] = np.nan
    for row, length in zip(x, lengths, strict=True):
        row[length:] = np.inf
    loss, gradient = differentiate(x, y, start=2, lengths=lengths)
    assert (gradient[~np.isfinite(x)] == 0).all()
    assert list(loss[2:]) == [1e30, 1e30]
    for trace, length in enumerate(lengths[:2]):
        alone = differentiate(x[None, trace, 2:length], y[None, trace, 2:length])
        assert loss[trace] == alone[0][0]
        np.testing.assert_array_equal(gradient[trace, 2:length], alone[1][0])


def test_rows_come_node_by_node_within_each_trace():
    x, y = np.array([[9.0, 3, 0, 0], [9, 0, 2, 9]]), np.zeros((2, 4))
    lengths = np.array([4, 3], np.int64)
    arguments = ALWAYS_BELOW, [describe(x), describe(y)], (2, 4, 1, lengths.ctypes.data)
    truth, losses = np.ones((4, 4), bool), np.full((4, 4), np.nan, np.float32)
    native.truth_rows(*arguments, describe(truth))
    native.loss_rows(*arguments, Style.HINGE, 1e30, 0.0, describe(losses))
    assert truth.tolist() == [[0, 0, 1, 1], [0, 0, 1, 1], [0, 1, 0, 0], [0, 0, 0, 0]]
    assert losses.tolist() == [[0, 3, 0, 0], [0, 3, 0, 0], [0, 0, 2, 0], [0, 2, 2, 0]]


@pytest.mark.parametrize("dtype", ["float32", "float64"])
@pytest.mark.parametrize("step", [3, 20, 36])
@pytest.mark.parametrize("batch", [1, 3, 21, 45])
@pytest.mark.usefixtures("instruction_set")
def test_a_gap_that_matters_is_located(dtype, step, batch):
    x, y = np.zeros((2, batch, 37), dtype)
    y[-1, step] = np.nan
    with pytest.raises(native.NotFiniteError) as caught:
        differentiate(x, y, start=3)
    assert (caught.value.signal, caught.value.trace, caught.value.step) == (1, batch - 1, step)


def test_a_loss_that_overflows_is_refused():
    x = np.full((1, 2), 1.7e308)
    with pytest.raises(ValueError, match="overflows float64"):
        differentiate(x, -x)


def test_cached_programs_are_told_apart():
    x = np.array([[1000.0]])
    programs = [Program([(Op.LE, 0, ~0)], [float(k)], 1) for k in range(150)]
    for k in [*range(150), *reversed(range(150))]:
        assert hard_loss(programs[k], x) == 1000 - k
    assert hard_loss(Program([(Op.LE, 0, 1)], [], 2), x) == 0
    with pytest.raises(ValueError, match="missing signal"):
        hard_loss(Program([(Op.LE, 0, 1)], [], 1), x)


def test_formulas_that_differ_only_in_a_term_a_signal_or_an_input_are_told_apart():
    x = np.array([[[1.0, 2.0], [30.0, 40.0]]])

    def value(function, element, constant):
        nodes, terms = [(Op.LE, 2, ~0), (Op.ALWAYS, 0)], [(Function.AT_START, 0), (function, 1, 1)]
        return hard_loss(Program(nodes, [0], [(2, constant)], terms, [(0, element)]), x + 2)

    assert value(Function.ADD, 0, True) == 6
    assert value(Function.MUL, 0, True) == 9
    assert value(Function.MUL, 1, True) == 16
    reads_directly = [(Op.LE, 0, ~0), (Op.ALWAYS, 0)], [0]
    assert hard_loss(Program(*reads_directly, [(2, False)]), x) == 30
    with pytest.raises(ValueError, match="node 0 reads a constant array"):
        hard_loss(Program(*reads_directly, [(2, True)]), x)


def term_at_each_step(term, x, y, stamps=None):
    """A term of two signals (batch, steps), and the gradient of its sum by each."""
    program = Program([(Op.LE, 2, ~0)], [0, -0.5, 0.75], 2, [term])
    out, *gradients = np.full((3, *x.shape), np.nan)
    extent = *x.shape, 0, 0, True, 1, native.SKIP if stamps is None else describe(stamps)
    arguments = [describe(x), describe(y)], extent, Style.SIGNED, 1.0, 0.0, describe(out)
    native.loss_and_gradient(program, *arguments, [*map(describe, gradients)])
    return out, gradients


IN_NUMPY = {"SUB": "subtract", "MUL": "multiply", "DIV": "divide", "POW": "power", "NORM": "hypot"}
IN_NUMPY |= {"MIN": "minimum", "MAX": "maximum", "NEG": "negative"}


@pytest.mark.parametrize("function", [each for each in Function if each < Function.STEPS_BACK])
@pytest.mark.usefixtures("instruction_set")
def test_each_function_and_its_slopes_agree_with_numpy(function):
    x, y = np.random.default_rng(0).uniform(0.2, 2, (2, 9, 11))
    x -= 0 if function in (Function.POW, Function.SQRT, Function.LOG) else 1
    ufunc = getattr(np, IN_NUMPY.get(function.name, function.name.lower()))

    def expected(dx=0.0, dy=0.0):
        return ufunc(*(x + dx, y + dy)[: ufunc.nin])

    out, (by_x, by_y) = term_at_each_step((function, 0, 1), x, y)
    np.testing.assert_allclose(out, expected(), 1e-14)
    np.testing.assert_allclose(by_x, (expected(dx=1e-6) - expected(dx=-1e-6)) / 2e-6, 1e-6, 1e-8)
    np.testing.assert_allclose(by_y, (expected(dy=1e-6) - expected(dy=-1e-6)) / 2e-6, 1e-6, 1e-8)
    single, _ = term_at_each_step((function, 0, 1, 1), x, y)
    np.testing.assert_array_equal(single, out.astype(np.float32))


@pytest.mark.parametrize(
    ("term", "steps"),
    [
        ((Function.STEPS_BACK, 0, 2), [0, 0, 0, 1, 2]),
        ((Function.STEPS_ON, 0, 1), [1, 2, 3, 4, 4]),
        ((Function.STEPS_ON, 0, native.MAX_WINDOW), [4, 4, 4, 4, 4]),
        ((Function.SHIFT, 0, 1), [0, 0, 1, 1, 3]),
        ((Function.SHIFT, 0, 2), [1, 3, 3, 3, 4]),
        ((Function.AT_START, 0), [0, 0, 0, 0, 0]),
    ],
)
def test_a_shift_reads_another_step_and_sends_the_gradient_there(term, steps):
    x, stamps = np.array([[3.0, 5, 7, 11, 13]]), np.array([[0, 0.5, 1, 1.25, 3]])
    out, (by_x, _) = term_at_each_step(term, x, x, stamps)
    assert out.tolist() == x[:, steps].tolist()
    assert by_x[0].tolist() == np.bincount(steps, minlength=5).tolist()


@pytest.mark.parametrize("batch", [1, 3, 45])
@pytest.mark.parametrize("step", [0, 20, 36])
@pytest.mark.usefixtures("instruction_set")
def test_a_term_that_is_not_finite_is_located(batch, step):
    x = np.ones((batch, 37))
    x[-1, step] = 0
    with pytest.raises(native.NotFiniteError, match="term 0 is infinite") as caught:
        term_at_each_step((Function.LOG, 0), x, x)
    assert (caught.value.signal, caught.value.trace, caught.value.step) == (2, batch - 1, step)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.usefixtures("instruction_set")
def test_elements_and_constants_are_found_in_any_layout(seed):
    """The score at each step is x[2] - limit[1], and no other element is read."""
    random = np.random.default_rng(seed)
    x, limit = random.normal(size=(19, 6, 3)), random.normal(size=(19, 1, 2))
    x[..., :2] = limit[..., 0] = np.nan
    inputs, signals = [(3, False), (2, True)], [(1, 1), (0, 2)]
    program = Program([(Op.LE, 1, 2)], [], inputs, [(Function.AT_START, 0)], signals)
    views, _held = zip(scattered(x, random), scattered(limit, random), strict=True)
    out, by_x, by_limit = (np.full(shape, np.nan) for shape in ((19, 6), x.shape, limit.shape))
    arguments = views, (19, 6, 2, 0, True), Style.SIGNED, 1.0, 0.0, describe(out)
    native.loss_and_gradient(program, *arguments, [describe(by_x), describe(by_limit)])
    used = np.arange(6) >= 2
    np.testing.assert_array_equal(out, (x[..., 2] - limit[..., 1]) * used)
    assert (by_x == used[:, None] * [0, 0, 1]).all()
    assert (by_limit == [0, -4]).all()


@pytest.mark.parametrize(
    "program",
    [
        Program([(Op.LE, 0, ~0), (Op.ALWAYS, 0, 0, Window.TIMES, 0, 1)], [0, 2], 1),
        Program([(Op.LE, 1, ~0)], [0, 2], 1, [(Function.SHIFT, 0, 1)]),
    ],
    ids=["window", "shift"],
)
@pytest.mark.parametrize("bad", [1.5, math.nan, math.inf])
def test_stamps_must_not_fall_where_they_are_used(program, bad):
    stamps, out = np.tile(np.arange(4.0), (3, 1)), np.zeros(3, bool)
    stamps[2, 3] = bad

    def evaluate(stamps, lengths):
        lengths, x = np.array(lengths), np.zeros((3, 4))
        extent = 3, 4, 0, lengths.ctypes.data, False, 1, describe(stamps)
        native.evaluate(program, [describe(x)], extent, describe(out))

    evaluate(np.minimum(np.tile(np.arange(4.0), (3, 1)), 2), [4, 4, 4])
    evaluate(stamps, [4, 4, 3])
    assert out.all()
    with pytest.raises(ValueError, match="stamps of trace 2 fall"):
        evaluate(stamps, [4, 4, 4])
    with pytest.raises(ValueError, match="stamps of trace 1 fall"):
        evaluate(np.broadcast_to(stamps[2], (3, 4)), [3, 4, 2])
    with pytest.raises(ValueError, match="stamps of trace 0 fall"):
        native.bounds(program, Style.HINGE, 4, stamps=describe(stamps[2:]))


@pytest.mark.parametrize(
    ("terms", "signals", "message"),
    [
        ([(max(Function) + 1,)], None, "unknown function"),
        ([(Function.NEG, 2)], None, "term 0 refers to a missing signal"),
        ([(Function.ADD, 0, ~2)], None, "missing signal or number"),
        ([(Function.ADD, 0, ~0)], None, "not finite"),
        ([(Function.NEG, 0, 0, 2)], None, "unknown precision"),
        ([(Function.STEPS_ON, ~1, 1)], None, "shifts a number"),
        ([(Function.STEPS_ON, 0, -1)], None, "shift out of range"),
        ([(Function.STEPS_BACK, 0, 2**60)], None, "shift out of range"),
        ([(Function.SHIFT, 0, 2)], None, "missing number"),
        ([(Function.SHIFT, 0, 1)], None, "needs stamps"),
        ([(Function.ADD, 0, 1)], None, "term 0 reads a constant array"),
        ([(Function.STEPS_BACK, 1, 1)], None, "term 0 reads a constant array"),
        ([], [(0, 0), (0, 2)], "signal 1 is no element"),
        ([], [(0, -1)], "signal 0 is no element"),
        ([], [(2, 0)], "signal 0 is no element"),
        ([], [(0, 1), (0, 0), (1, 0), (0, 1)], "signals 0 and 3 are the same element"),
    ],
)
def test_a_malformed_term_or_signal_is_refused(terms, signals, message):
    program = Program([(Op.LE, 0, 0)], [math.nan, 1], [(2, False), (1, True)], terms, signals)
    with pytest.raises(ValueError, match=message):
        hard_loss(program, np.zeros((1, 3, 2)))


def test_only_a_gaussian_atom_has_no_bounds():
    strict = Program([(Op.LT, 0, ~0), (Op.ALWAYS, 0)], [0.0], 1)
    assert native.bounds(strict, Style.BUMP, 100) is None
    assert native.bounds(strict, Style.HINGE, 100)[1] >= math.log(100)


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ([], "no nodes"),
        ([(native.ROOT + 1,)], "unknown operator"),
        ([(-(2**63),)], "unknown operator"),
        ([(Op.NOT, 0)], "earlier node"),
        ([(Op.TRUE,), (Op.AND, 0, -1)], "earlier node"),
        ([(Op.TRUE,), (Op.NOT, -(2**63))], "earlier node"),
        ([(Op.LE, 1, 0)], "missing signal"),
        ([(Op.LE, 0, ~3)], "missing signal or number"),
        ([(Op.LE, 0, ~0)], "not finite"),
        ([(Op.TRUE,), (Op.ALWAYS, 0, 0, Window.STEPS, 2, 1)], "ends before it starts"),
        ([(Op.TRUE,), (Op.ALWAYS, 0, 0, 5)], "unknown kind of window"),
        ([(Op.TRUE,), (Op.NEXT, 0, 0, Window.STEPS)], "cannot take a window"),
        ([(Op.TRUE,), (Op.ONCE, 0, 0, Window.TIMES, 1, 3)], "missing number"),
        ([(Op.TRUE,), (Op.ONCE, 0, 0, Window.TIMES, 1, 0)], "not finite"),
        ([(Op.TRUE,), (Op.ONCE, 0, 0, Window.TIMES_FROM, 2)], "starts before now"),
        ([(Op.TRUE,), (Op.ONCE, 0, 0, Window.TIMES, 1, 1)], "needs stamps"),
        ([(Op.TRUE,), (Op.ALWAYS, 0, 0, Window.STEPS, -1, 1)], "window out of range"),
        ([(Op.TRUE,), (Op.UNTIL, 0, 0, Window.STEPS, 0, 2**60)], "window out of range"),
        ([(Op.NOT, 2**63)], "out of range"),
    ],
)
def test_a_malformed_formula_is_refused(nodes, message):
    with pytest.raises(ValueError, match=message):
        hard_loss(Program(nodes, [math.nan, 1, -1], 1), np.zeros((1, 3)))


def test_the_widest_window_works():
    widest = [(Op.LE, 0, ~0), (Op.ALWAYS, 0, 0, Window.STEPS, 1, native.MAX_WINDOW)]
    assert hard_loss(Program(widest, [0.0], 1), np.array([[9.0, 1, 2]])) == 2


def test_sizes_past_the_limits_are_refused():
    endless = np.broadcast_to(0.0, (1, 2**50))
    with pytest.raises(native.TooLargeError, match=f"limit of {native.MAX_CELLS}"):
        hard_loss(ALWAYS_BELOW, endless)
    with pytest.raises(native.TooLargeError):
        native.bounds(ALWAYS_BELOW, Style.HINGE, 2**50)
    widest = Window.STEPS, 0, native.MAX_WINDOW
    windows = [(Op.ALWAYS, k, 0, *widest) for k in range(native.MAX_NODES // 60)]
    with pytest.raises(native.TooLargeError, match="windows expanded"):
        hard_loss(Program([(Op.TRUE,), *windows], [], 0), np.zeros((1, 1)))


BUFFER = np.zeros((3, 2, 4))
X, OUT, BY_X = map(describe, BUFFER)
PARTS = {
    "nodes": ffi.new("veriltl_node[]", [(Op.LE, 0, 0)]),
    "signals": ffi.new("veriltl_signal[]", [(0, 0)]),
    "inputs": ffi.new("veriltl_input[]", [(1, False)]),
}
FORMULA = PARTS | {"node_count": 1, "signal_count": 1, "array_count": 1, "digest": [1, 2]}
ENDLESS = ffi.new("veriltl_input[]", [(2**60, False)])
LENGTHS = np.array([4, 5, -1], np.int64)
GOOD = {
    "formula": [FORMULA],
    "arrays": [X],
    "extent": [(2, 4, 0, 0)],
    "style": Style.HINGE,
    "past_end": 1.0,
    "gamma": 0.1,
    "out": [OUT],
    "gradients": [BY_X],
    "weights": [native.SKIP],
}


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("formula", ffi.NULL, "formula is null"),
        *(("formula", [FORMULA | {part: ffi.NULL}], f"{part} are null") for part in PARTS),
        ("formula", [FORMULA | {"number_count": 1}], "numbers are null"),
        ("formula", [FORMULA | {"term_count": 1}], "terms are null"),
        ("formula", [FORMULA | {"signal_count": -1}], "negative count"),
        ("formula", [FORMULA | {"node_count": native.MAX_NODES + 1}], "too large"),
        ("formula", [FORMULA | {"inputs": ENDLESS}], "count of elements"),
        ("arrays", ffi.NULL, "arrays are null"),
        ("arrays", [(0, *X[1:])], "an array is null"),
        ("arrays", [(*X, LENGTHS.ctypes.data + 4)], "offsets of an array are not aligned"),
        ("arrays", [(*X, 0, LENGTHS.ctypes.data + 4)], "offsets of an array are not aligned"),
        ("arrays", [(X[0] + 4, *X[1:])], "not aligned"),
        ("arrays", [(X[0], native.BOOL, 4, 1)], "dtype"),
        ("arrays", [(*X[:3], 2**62)], "strides"),
        ("arrays", [(*X[:2], -(2**63), 1)], "strides"),
        ("extent", ffi.NULL, "extent is null"),
        ("extent", [(-1, 4, 0, 0)], "batch"),
        ("extent", [(2, 2**62, 0, 0)], "steps"),
        ("extent", [(2, 4, -1, 0)], "start"),
        ("extent", [(2, 4, 0, LENGTHS.ctypes.data)], "got 5 for trace 1"),
        ("extent", [(1, 4, 0, LENGTHS[2:].ctypes.data)], "got -1 for trace 0"),
        ("extent", [(2, 4, 0, LENGTHS.ctypes.data + 1)], "not aligned"),
        ("extent", [(2, 4, 0, 0, False, -1)], "threads"),
        ("extent", [(2, 4, 0, 0, False, 1, (X[0], native.FLOAT32, 4, 1))], "float64"),
        ("extent", [(2, 4, 0, 0, False, 1, (X[0] + 4, *X[1:]))], "not aligned"),
        ("style", 4, "no style"),
        ("weights", [(X[0], native.BOOL, 1, 0)], "dtype"),
        *(("past_end", bad, "past_end") for bad in (0, -1, math.nan, math.inf)),
        *(("gamma", bad, "gamma") for bad in (-1, 1e-101, 1e101, math.nan)),
        ("out", ffi.NULL, "output is null"),
        ("out", [(OUT[0], 7, 1, 0)], "dtype"),
        ("out", [(*OUT[:3], 2**60)], "strides"),
        ("out", [(*OUT[:2], 0, 0)], "stride of 0"),
        ("gradients", ffi.NULL, "gradients are null"),
        ("gradients", [(*BY_X[:3], 0)], "stride of 0"),
        ("gradients", [(*BY_X[:2], 1, 2)], "contiguous"),
        ("gradients", [(*BY_X[:2], 5, 1)], "contiguous"),
        ("gradients", [(*BY_X, LENGTHS.ctypes.data)], "contiguous"),
        ("gradients", [(*BY_X, 0, LENGTHS.ctypes.data)], "contiguous"),
        ("out", [(*OUT, LENGTHS.ctypes.data)], "table of offsets"),
    ],
)
def test_the_c_entry_point_checks_its_arguments(name, value, message):
    arguments, error = (GOOD | {name: value}).values(), ffi.new("veriltl_error *")
    assert lib.veriltl_gradient(*arguments, error) != lib.VERILTL_OK
    assert message in ffi.string(error.message).decode()
    assert lib.veriltl_gradient(*arguments, ffi.NULL) != lib.VERILTL_OK
    assert lib.veriltl_gradient(*GOOD.values(), error) == lib.VERILTL_OK


def test_the_raw_layer_checks_what_c_cannot_see():
    with pytest.raises(ValueError, match="expected 2 arrays, got 1"):
        native.evaluate(ALWAYS_BELOW, [X], (2, 4, 0, 0), OUT)
    with pytest.raises(ValueError, match="expected 2 gradients, got 1"):
        native.loss_and_gradient(ALWAYS_BELOW, [X, X], (2, 4, 0, 0), *SMOOTH, OUT, [BY_X])
    with pytest.raises(ValueError, match="out of range"):
        native.evaluate(ALWAYS_BELOW, [X, X], (2, 4, 2**64, 0), OUT)
