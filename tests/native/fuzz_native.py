"""Fuzzes the C entry points: `python tests/native/fuzz_native.py -max_total_time=60`.

Bytes become a call that is mostly well formed, with a few wild fields. Buffers are always as large
as the call says, since that is the one thing that C cannot check.
"""

import math
import sys

import numpy as np

from veriltl._call.native import Op, Style, Window, _lib, ffi

WILD = [-1, -(2**63), 2**63 - 1, 2**62, 2**60]
FLOATS = [0.0, -0.0, 1.0, -1.0, 0.5, 1e-3, -7.25, 1e6]
WILD_FLOATS = [math.nan, math.inf, -math.inf, 1e38, -1e38, 1e-320, 1e-100, 1e100]
DTYPES = [np.float32, np.float64, np.uint8]
ENTRIES = ["eval", "eval_rows", "loss", "loss_rows", "gradient", "bounds"]
UNTOUCHED = 77
LEAVES = [op for op in Op if op < Op.NOT or op >= Op.LAST]
WINDOWED = [
    Op.ALWAYS,
    Op.EVENTUALLY,
    *range(Op.UNTIL, Op.PREVIOUS),
    *range(Op.HISTORICALLY, Op.RISE),
]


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
    """A (rows, columns) view with gaps and a border, none of which may be written to."""

    def __init__(self, choose, rows, columns, dtypes=2):
        dtype, gap = choose.below(dtypes), 1 + choose.below(2)
        self.whole = np.full((rows + 2, columns * gap + 2), UNTOUCHED, DTYPES[dtype])
        self.view = self.whole[1:-1, 1:-1:gap][:: choose.pick([1, -1]), :: choose.pick([1, -1])]
        address = self.view.ctypes.data
        strides = [stride // self.view.itemsize for stride in self.view.strides]
        # A stride of -1 would be valid, and a lie about the buffer.
        strides = [choose.usually(stride, WILD[1:]) for stride in strides]
        self.array = (address, choose.usually(dtype), *strides)

    def check(self, written, infinite):
        assert (~np.isnan(self.view) if infinite else np.isfinite(self.view)).all() or not written
        self.view[...] = UNTOUCHED
        assert (self.whole == UNTOUCHED).all()


def node(choose, position, signals, numbers):
    op = choose.pick([*Op] if position else LEAVES)
    if op in LEAVES:
        fields = [choose.below(signals + numbers) - numbers for _ in range(2)]
    else:
        fields = [position - 1, choose.below(position)]
    window = choose.pick([*Window]) if op in WINDOWED else Window.WHOLE
    if window >= Window.TIMES:
        fields += [window, *sorted(numbers - 1 - choose.below(3) for _ in range(2))]
    elif window:
        low = choose.pick([0, 0, 1, 2, 5, 2**59])
        fields += [window, low, low + choose.pick([0, 1, 2, 7, 299, 2**59 - 1])]
    return [choose.usually(field) for field in (op, *fields)]


def exercise(data):
    """Make the call that ``data`` describes, check what it did, and return its status."""
    choose = Choices(data)
    entry, count, size = choose.pick(ENTRIES), choose.below(4), 1 + choose.below(12)
    batch, steps = choose.pick([0, 1, 2, 3, 9]), choose.pick([0, 1, 2, 3, 8, 17, 300])
    numbers = ffi.new("double[]", [choose.number(), choose.number(), 0, 1.5, 40])
    nodes = ffi.new("veriltl_node[]", [node(choose, k, count, 5) for k in range(size)])
    formula = [(nodes, choose.usually(size), numbers, choose.usually(5), choose.usually(count))]
    lengths = np.array([choose.usually(choose.below(steps + 1)) for _ in range(batch)], np.int64)
    start = choose.usually(choose.below(3))
    shape = choose.usually(batch), choose.usually(steps)
    # Stamps that do not rise give results without meaning, but must do no other harm.
    stamps = np.resize([choose.usually(1.0, WILD_FLOATS), 0.25, 2], (batch + 1, steps)).cumsum(-1)
    clock = stamps.ctypes.data, _lib.VERILTL_FLOAT64, choose.pick([0, steps]), 1
    every_step, threads = choose.below(2), choose.usually(choose.below(3))
    extent = [(*shape, start, choose.pick([0, lengths.ctypes.data]), every_step, threads, clock)]
    signals = [Buffer(choose, batch, steps) for _ in range(count)]
    for signal in signals:
        signal.view[...] = np.resize([choose.number() for _ in range(7)], (batch, steps))
    gamma = choose.usually(choose.pick([0.005, 0.0, 1.0, 1e-9, 1e3, 1e-100]), WILD_FLOATS)
    style = choose.usually(choose.pick([*Style]), [-1, 4])
    smoothing = [style, choose.usually(choose.pick([1.0, 1e30]), WILD_FLOATS), gamma]
    truth = entry.startswith("eval")
    out_shape = (batch * size, steps) if entry.endswith("rows") else (batch, 1)
    out_shape = out_shape[0], steps if every_step else out_shape[1]
    outputs = [Buffer(choose, *out_shape, dtypes=3 if truth else 2)]

    arguments = [[signal.array for signal in signals], extent, *([] if truth else smoothing)]
    arguments.append([outputs[0].array])
    if entry == "gradient":
        outputs += [Buffer(choose, batch, steps) for _ in range(count)]
        arguments.append([gradient.array for gradient in outputs[1:]])
        weights = Buffer(choose, *out_shape)
        arguments.append(choose.pick([ffi.NULL, [weights.array]]))
    if entry == "bounds":
        extent = [(1, choose.pick([shape[1], 2**60 - 1]), start, 0, False, 1, clock)]
        arguments = [extent, style, ffi.new("double[2]")]
    arguments = [
        choose.usually(each, [ffi.NULL]) if isinstance(each, list) else each
        for each in [formula, *arguments]
    ]

    error = ffi.new("veriltl_error *")
    status = getattr(_lib, f"veriltl_{entry}")(*arguments, error)
    message = ffi.string(error.message).decode()
    assert status not in (_lib.VERILTL_RUNTIME, _lib.VERILTL_NO_MEMORY), message
    assert bool(status) == bool(message)
    if status == _lib.VERILTL_NOT_FINITE:
        assert not np.isfinite(signals[error.signal].view[error.trace, error.step])
    for output in outputs:
        output.check(status == _lib.VERILTL_OK, output is outputs[0] and style >= Style.SIGNED)
    return status


if __name__ == "__main__":
    import atheris

    def one_input(data):
        exercise(data)

    for function in (exercise, node, Choices.usually):
        atheris.instrument_func(function)
    np.seterr(all="ignore")
    atheris.Setup([sys.argv[0], "-len_control=0", "-max_len=400", *sys.argv[1:]], one_input)
    atheris.Fuzz()
