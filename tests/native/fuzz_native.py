"""Fuzzes the C entry points: `python tests/native/fuzz_native.py -max_total_time=60`.

Bytes become a call that is mostly well formed, with a few wild fields. Buffers are always as large
as the call says, since that is the one thing that C cannot check.
"""

import hashlib
import math
import sys

import numpy as np

from random_formulas import LEAVES, WINDOWED
from veriltl._call.native import Function, Op, Style, Window, ffi, lib

WILD = [-1, -(2**63), 2**63 - 1, 2**62, 2**60]
FLOATS = [0.0, -0.0, 1.0, -1.0, 0.5, 1e-3, -7.25, 1e6]
WILD_FLOATS = [math.nan, math.inf, -math.inf, 1e38, -1e38, 1e-320, 1e-100, 1e100]
DTYPES = [np.float32, np.float64, np.uint8]
ENTRIES = ["eval", "eval_rows", "loss", "loss_rows", "gradient", "gradient", "bounds", "rounding"]
UNTOUCHED, NUMBERS, INPUT_BYTES = 77, 5, 800


class Choices:
    def __init__(self, data):
        self.bytes = iter(data)

    def below(self, count):
        return next(self.bytes, 0) % count

    def pick(self, options):
        return options[self.below(len(options))]

    def usually(self, value, otherwise=WILD):
        return self.pick(otherwise) if self.below(256) == 255 else value

    def number(self):
        return self.usually(self.pick(FLOATS), WILD_FLOATS)


class Buffer:
    """A view (rows, columns, elements) with gaps and a border, none of which may be written to."""

    def __init__(self, choose, rows, columns, elements=1, *, dtypes=2, contiguous=False):
        dtype, gap = choose.below(dtypes), 1 + choose.below(2)
        if contiguous:
            self.whole = np.full((rows + 2, columns, elements), UNTOUCHED, DTYPES[dtype])
            self.view = self.whole[1:-1]
        else:
            self.whole = np.full((rows + 2, columns * gap + 2, elements), UNTOUCHED, DTYPES[dtype])
            self.view = self.whole[1:-1, 1:-1:gap]
            self.view = self.view[:: choose.pick([1, -1]), :: choose.pick([1, -1])]
        self.strides = [stride // self.view.itemsize for stride in self.view.strides[:2]]
        # A stride of -1 would be valid, and a lie about the buffer.
        strides = [choose.usually(stride, WILD[1:]) for stride in self.strides]
        self.array = (self.view.ctypes.data, choose.usually(dtype), *strides)

    def reverse_by_tables(self, choose):
        """Perhaps reverse the traces or the elements, through a table of offsets."""
        self.tables = [None, None]
        for table, (axis, stride) in enumerate([(0, self.strides[0]), (2, 1)]):
            if choose.below(3) == 0:
                self.tables[table] = np.arange(self.view.shape[axis])[::-1] * stride
                self.view = np.flip(self.view, axis)
        self.array += tuple(0 if each is None else each.ctypes.data for each in self.tables)
        return self

    def check(self, written, infinite):
        if written:
            assert (~np.isnan(self.view) if infinite else np.isfinite(self.view)).all()
        self.view[...] = UNTOUCHED
        assert (self.whole == UNTOUCHED).all()


def operand(choose, rows, count):
    """One of the `rows` or a number, and now and then any signal or term, or one too many."""
    return choose.usually(choose.pick([*rows, *rows, *range(-NUMBERS, 0)]), range(count + 1))


def term(choose, rows, count):
    function = choose.pick([*Function]) if rows else Function.ADD
    fields = [operand(choose, rows, count) for _ in range(2)]
    if function >= Function.STEPS_BACK:
        steps = choose.pick([0, 1, 2, 300, 2**60 - 1])
        fields = choose.pick(rows), choose.below(NUMBERS) if function == Function.SHIFT else steps
    return [choose.usually(field) for field in (function, *fields, choose.below(2))]


def node(choose, position, rows, count):
    op = choose.pick([*Op] if position else LEAVES)
    if op in LEAVES:
        fields = [operand(choose, rows, count) for _ in range(2)]
    else:
        fields = [position - 1, choose.below(position)]
    window = choose.pick([*Window]) if op in WINDOWED else Window.WHOLE
    if window >= Window.TIMES:
        fields += [window, *sorted(NUMBERS - 1 - choose.below(3) for _ in range(2))]
    elif window:
        low = choose.pick([0, 0, 1, 2, 5, 2**59])
        fields += [window, low, low + choose.pick([0, 1, 2, 7, 299, 2**59 - 1])]
    return [choose.usually(field) for field in (op, *fields)]


def formula(choose, inputs):
    """The buffers of a formula's parts, and its record, whose digest changes with any of them."""
    signals = [
        (choose.usually(array), choose.usually(element, [0, *WILD]))
        for array, (elements, _) in enumerate(inputs)
        for element in range(elements)
        if choose.below(4)
    ]
    constant = [0 <= array < len(inputs) and inputs[array][1] for array, _ in signals]
    terms = [(Function.AT_START, j) for j in range(len(signals)) if constant[j]]
    rows = [j for j in range(len(signals) + len(terms)) if j >= len(signals) or not constant[j]]
    for _ in range(choose.pick([0, 1, 2, 5])):
        terms.append(term(choose, rows, len(signals) + len(terms)))
        rows.append(len(signals) + len(terms) - 1)
    nodes = [node(choose, k, rows, len(signals) + len(terms)) for k in range(1 + choose.below(12))]
    parts = [
        ffi.new("veriltl_node[]", nodes),
        ffi.new("veriltl_term[]", terms),
        ffi.new("double[]", [choose.number(), choose.number(), 0, 1.5, 40]),
        ffi.new("veriltl_signal[]", signals),
        ffi.new("veriltl_input[]", [(choose.usually(count), flag) for count, flag in inputs]),
    ]
    digest = hashlib.blake2b(b"".join(map(ffi.buffer, parts)), digest_size=16).digest()
    counts = [choose.usually(len(part)) for part in parts]
    return parts, (*parts, *counts, memoryview(digest).cast("Q").tolist())


def exercise(data):
    """Make the call that ``data`` describes, check what it did, and return its status."""
    choose = Choices(data)
    entry = choose.pick(ENTRIES)
    inputs = [(choose.pick([1, 1, 3, 0]), choose.below(4) == 3) for _ in range(choose.below(4))]
    batch, steps = choose.pick([0, 1, 2, 3, 9, 33]), choose.pick([0, 1, 2, 3, 8, 17, 300])
    (nodes, _, _, signals, _), record = _held = formula(choose, inputs)
    lengths = np.array([choose.below(steps + 1) for _ in range(batch)], np.int64)
    lengths[-1:] = choose.usually(lengths[-1:], [steps + 1, *WILD])
    start = choose.usually(choose.below(3))
    shape = choose.usually(batch), choose.usually(steps)
    stamps = np.resize([choose.usually(1.0, WILD_FLOATS), 0.25, 2], (batch + 1, steps)).cumsum(-1)
    clock = (
        choose.usually(stamps.ctypes.data, [0]),
        lib.VERILTL_FLOAT64,
        choose.pick([0, steps]),
        1,
    )
    every_step, threads = choose.below(2), choose.usually(choose.below(3))
    counts = 0, lengths.ctypes.data
    executed = choose.pick([(), (), (), (choose.usually(2),), counts])
    extent = [(*shape, start, choose.pick(counts), every_step, threads, clock, *executed)]
    shapes = [(batch, 1 if constant else steps, elements) for elements, constant in inputs]
    arrays = [Buffer(choose, *each).reverse_by_tables(choose) for each in shapes]
    for array in arrays:
        array.view[...] = np.resize([choose.number() for _ in range(7)], array.view.shape)
    gamma = choose.usually(choose.pick([0.005, 0.0, 1.0, 1e-9, 1e3, 1e-100]), WILD_FLOATS)
    style = choose.usually(choose.pick([*Style]), [-1, 4])
    smoothing = [style, choose.usually(choose.pick([1.0, 1e30]), WILD_FLOATS), gamma]
    truth = entry.startswith("eval")
    out_shape = (batch * len(nodes), steps) if entry.endswith("rows") else (batch, 1)
    out_shape = out_shape[0], steps if every_step else out_shape[1]
    out, gradients, weighted = Buffer(choose, *out_shape, dtypes=3 if truth else 2), [], False

    arguments = [[array.array for array in arrays], extent, *([] if truth else smoothing)]
    arguments.append([out.array])
    if entry == "gradient":
        trained = [choose.below(4) > 0 for _ in inputs]
        buffers = [Buffer(choose, *each, contiguous=choose.below(32) < 31) for each in shapes]
        pairs = [*zip(buffers, trained, strict=True)]
        gradients = [each for each, wanted in pairs if wanted]
        arguments.append([each.array if wanted else (0,) for each, wanted in pairs])
        weights, weighted = Buffer(choose, *out_shape).reverse_by_tables(choose), choose.below(2)
        arguments.append([weights.array] if weighted else ffi.NULL)
    if entry in ("bounds", "rounding"):
        extent = [(1, choose.pick([shape[1], 2**60 - 1]), start, 0, False, 1, clock)]
        sizes = [gamma, abs(choose.number())] if entry == "rounding" else []
        arguments = [extent, style, *sizes, ffi.new("double[2]")]
    arguments = [
        choose.usually(each, [ffi.NULL]) if isinstance(each, list) else each
        for each in [[record], *arguments]
    ]

    error = ffi.new("veriltl_error *")
    status = getattr(lib, f"veriltl_{entry}")(*arguments, error)
    message = ffi.string(error.message).decode()
    assert status not in (lib.VERILTL_RUNTIME, lib.VERILTL_NO_MEMORY), message
    assert bool(status) == bool(message)
    if status == lib.VERILTL_NOT_FINITE and error.signal < len(signals):
        signal = signals[error.signal]
        step = 0 if inputs[signal.array][1] else error.step
        assert not np.isfinite(arrays[signal.array].view[error.trace, step, signal.element])
    served = status == lib.VERILTL_OK and entry not in ("bounds", "rounding")
    if entry == "loss_rows" and not all(np.isfinite(array.view).all() for array in arrays):
        out.view[np.isnan(out.view)] = 0
    out.check(served, style >= Style.SIGNED)
    for gradient in gradients:
        # A weight of UNTOUCHED could make that very gradient, and weights may make any overflow.
        assert weighted or not served or (gradient.view != UNTOUCHED).all()
        gradient.check(served and not weighted, False)
    return status


if __name__ == "__main__":
    import atheris

    def one_input(data):
        exercise(data)

    for function in (exercise, formula, node, term, Choices.usually):
        atheris.instrument_func(function)
    np.seterr(all="ignore")
    atheris.Setup(
        [sys.argv[0], "-len_control=0", f"-max_len={INPUT_BYTES}", *sys.argv[1:]], one_input
    )
    atheris.Fuzz()
