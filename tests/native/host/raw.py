"""What the scenarios share: a call of the raw layer that needs no torch, and memory readings."""

import resource
import sys
import time
from pathlib import Path

import numpy as np

from veriltl._call import native
from veriltl._call.native import Function, Op, Window

MB = 2**20


def all_below(atoms):
    """G(x <= 0 & x <= 1 & ...)."""
    nodes = [(Op.LE, 0, ~0)]
    for k in range(1, atoms):
        nodes += [(Op.LE, 0, ~k), (Op.AND, len(nodes) - 1, len(nodes))]
    return native.Program([*nodes, (Op.ALWAYS, len(nodes) - 1)], range(atoms), 1)


def chain(function, length, y):
    """G(f(f(... f(x, y) ..., y), y) <= 0). The only number is 0.5."""
    terms = [(function, k, y) for k in range(length)]
    return native.Program([(Op.LE, length, ~0), (Op.ALWAYS, 0)], [0.5], 1, terms)


def nested(op, depth, *window):
    """x <= 0.5 under `depth` operators, whose other side is the same comparison."""
    nodes = [(Op.LE, 0, ~0), *((op, k, 0, *window) for k in range(depth))]
    return native.Program(nodes, [0.5, 1e6], 1)


LARGE = {
    "conjunction": lambda: (all_below(2500), 2),
    "equivalences": lambda: (nested(Op.IFF, 1000), 2),
    "untils": lambda: (nested(Op.WEAK_UNTIL, 80, Window.STEPS, 255, 510), 600),
    "untils_in_time": lambda: (nested(Op.WEAK_UNTIL, 50, Window.TIMES, 0, 1), 1000),
    "products": lambda: (chain(Function.MUL, 20_000, ~0), 2),
    "norms": lambda: (chain(Function.NORM, 20_000, 0), 2),
    "shifts": lambda: (chain(Function.STEPS_BACK, 10_000, 1), 2),
    "shifts_in_time": lambda: (chain(Function.SHIFT, 2000, 0), 70_000),
}
"""Programs whose scripts take OCaml much memory to make, and their steps."""


class Job:
    """The loss and gradient of one trace, repeated over a batch. Losses are NaN until written."""

    def __init__(self, atoms=3, steps=500, batch=1, seed=0, threads=1):
        self.threads = threads
        self.program = all_below(atoms)
        self.x = np.random.default_rng(seed).normal(size=steps)
        self.by_x, self.alone = np.ones(steps), batch == 1
        self.losses = np.full(batch, np.nan)

    def run(self):
        self.losses[:] = np.nan
        native.loss_and_gradient(
            self.program,
            [(self.x.ctypes.data, native.FLOAT64, 0, 1)],
            (len(self.losses), len(self.x), 0, 0, False, self.threads),
            *(native.Style.HINGE, 1e30, 0.1),
            (self.losses.ctypes.data, native.FLOAT64, 1, 0),
            [(self.by_x.ctypes.data, native.FLOAT64, 0, 1) if self.alone else native.SKIP],
        )
        assert (self.losses == self.losses[0]).all()
        return self.losses[0]

    def wait_until_inside(self):
        """Return once the first trace is done, and fail if by then the last one is too."""
        deadline = time.monotonic() + 60
        while np.isnan(self.losses[0]):
            assert time.monotonic() < deadline, "the call never began"
        assert np.isnan(self.losses[-1]), "Python did not run during the call"


def helper_threads():
    """How many threads the library has started."""
    return [path.read_text() for path in Path("/proc/self/task").glob("*/comm")].count("veriltl\n")


def memory(field):
    """A size from /proc/self/status, in bytes."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) * 1024 for line in lines if line.startswith(field))


def cap_memory(room):
    """Let the address space grow by ``room`` bytes, or lift the cap if that is None."""
    hard = resource.getrlimit(resource.RLIMIT_AS)[1]
    resource.setrlimit(
        resource.RLIMIT_AS, (hard if room is None else memory("VmSize") + room, hard)
    )


def main(scenarios):
    scenarios[sys.argv[1]]()
    print("done")
