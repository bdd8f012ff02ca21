"""Nested windows on the future are rewritten into the past, and keep their meaning."""

import struct
from itertools import pairwise

import numpy as np
import pytest
from streams import cut, follow

import veriltl.numpy as tln

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

# The capitals A to D stand for the ends of windows, where A <= B and C <= D.
WITH_ANY_CLOCK = [
    "G(p -> F G[0,B] q)",
    "F(p & G F[0,B] q)",
    "G(p -> F(q & F[0,B] r))",
    "G(p -> q U[0,B] r)",
    "G(p -> q W[0,B] r)",
    "G(p -> q R[0,B] r)",
    "G(p -> q M[0,B] r)",
    "F(p & q U[0,B] r)",
    "G(p -> F[0,B] q | F r)",
    "G(p -> G[0,B] q | F r)",
    "G(p -> F[0,B] G q)",
]
IN_STEPS = [
    "G(p -> F[0,B] G[0,D] q)",
    "G(p -> F[A,B] G[C,D] q)",
    "G F[0,B] G[0,D] q",
    "F G[A,B] F[C,D] q",
    "F[A,B] G[C,D] q",
    "G[0,9](p -> F[A,B] G[0,D] q)",
    "G(p -> F[A,B] G q)",
    "G(p -> F[0,B] G[C,inf] q)",
    "G(p -> F G[C,D] q)",
    "G(p -> F[A,B](q & G[0,D] r))",
    "G(p -> F[A,B](q & F r))",
    "G(p -> F[A,B] F[C,D] q)",
    "G(p -> F[0,B] X G[0,D] q)",
    "G(p -> q U[A,B] r)",
    "G(p -> q W[A,B] r)",
    "G(p -> q R[A,B] r)",
    "G(p -> q M[A,B] r)",
    "G(p -> F[0,B] q | F[0,D] r)",
    "G(p -> F[A,B] q | F[C,D] r)",
    "G(F[0,B] q | G[0,D] r)",
    "G(G[0,B] p -> F[C,D] q)",
    "G(G[0,B] p -> G[C,D] q)",
    "G(p & X q -> X G[0,B] r)",
    "G(p & X q -> q U[0,B] r)",
    "G(p & F[0,A] q -> G[B,B] r)",
    "G(p -> F[A,B](q & X r))",
    "G(p & F r -> F[0,B] q)",
    "G(p & F r -> F[0,B] q U r)",
]
IN_PART = ["G(p & F r -> (p -> F[A,B] q) U r)", "G(p -> F(q & (F[0,B] r & F[0,D] p)))"]
FROM_THE_NEWEST = [
    "H(p -> F[0,B] q)",
    "O(p & G[0,B] q) | F[A,B] r",
    "(p -> F[0,B] G[0,D] q) S r",
    "r S (p & q U[0,B] r)",
    "O[4,4](p -> F[0,B] q) & H[4,6] F[A,B] r",
]


def written(shape, first, second):
    for letter, end in zip("ABCD", [*sorted(first), *sorted(second)], strict=True):
        shape = shape.replace(f"[{letter},", f"[{end},").replace(f",{letter}]", f",{end}]")
    return shape


def margins(random, batch, steps):
    """Each trace has its own bias, so that long runs and rare events both occur."""
    grid = random.integers(-3, 4, (3, batch, steps)) + random.integers(-2, 3, (3, batch, 1))
    return dict(zip("pqr", grid + 0.5, strict=True))


def compared(shape):
    for name in "pqr":
        shape = shape.replace(name, f"({name} > 0)")
    return shape


@pytest.mark.parametrize("stamped", [False, True])
@pytest.mark.parametrize("shape", WITH_ANY_CLOCK + IN_STEPS + IN_PART)
def test_each_step_is_the_offline_one_within_narrowing_bounds(shape, stamped):
    random = np.random.default_rng(len(shape))
    for start in 0, 0, 2:
        spec = compared(written(shape, *random.integers(0, 5, (2, 2))))
        times = random.integers(0, 3, (24, 14)).cumsum(1) if stamped else None
        found = follow(spec, margins(random, 24, 14), times, start=start)
        for now, later in pairwise(found):
            assert (now.lower <= later.lower).all() and (later.upper <= now.upper).all(), spec
            assert (later.lower <= later.robustness).all(), spec
            assert (later.robustness <= later.upper).all(), spec


@pytest.mark.parametrize("stamped", [False, True])
@pytest.mark.parametrize("shape", FROM_THE_NEWEST)
def test_the_newest_step_is_the_offline_one(shape, stamped):
    random = np.random.default_rng(len(shape))
    spec = compared(written(shape, *random.integers(1, 5, (2, 2))))
    times = random.integers(0, 3, (24, 14)).cumsum(1) if stamped else None
    for now in follow(spec, margins(random, 24, 14), times, start=-1):
        assert (now.lower <= now.robustness).all() and (now.robustness <= now.upper).all(), spec


def open_windows(shape, first, second, stamped):
    """How often the saved state names a width, as it does for each window that is held open."""
    monitor = tln.Monitor(compared(written(shape, first, second)))
    signals, states = margins(np.random.default_rng(0), 8, 60), b""
    for t in range(60):
        monitor.step(cut(signals, np.s_[:, t]), 1000 * (t // 40) + t if stamped else None)
        states += monitor.__getstate__()["traces"]
    ends = {*first, *second, first[1] - first[0], second[1] - second[0]}
    between = (struct.pack("<d", end)[4:] for end in ends)  # rounding may move the low bytes
    in_steps = (bytes([tag]) + struct.pack("<q", end) for end in ends for tag in (0, 1))
    return sum(states.count(name) for name in (between if stamped else in_steps))


@pytest.mark.parametrize("ends", [((71, 173), (89, 211)), ((89, 211), (71, 173))])
@pytest.mark.parametrize(
    ("shape", "stamped"),
    [(shape, False) for shape in WITH_ANY_CLOCK + IN_STEPS] + [(s, True) for s in WITH_ANY_CLOCK],
)
def test_no_window_is_held_open(shape, stamped, ends):
    assert open_windows(shape, *ends, stamped) == 0


@pytest.mark.parametrize("stamped", [False, True])
def test_open_windows_show_in_the_state(stamped):
    assert open_windows("G(p -> G[0,B] q | G[0,D] r)", (71, 173), (89, 211), stamped) > 100


def test_settling_keeps_the_sum_of_its_widths():
    sizes = []
    for width in 20, 80:
        monitor = tln.Monitor(f"G(p > 0 -> F[0,{width}] G[0,{width}] q > 0)")
        for t in range(300):
            monitor.step({"p": 1000.0 + t, "q": 1000.0 + t})
        sizes.append(len(monitor.__getstate__()["traces"]))
    assert sizes[1] < 5 * sizes[0]
