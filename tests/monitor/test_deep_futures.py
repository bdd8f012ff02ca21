"""Deeply nested future operators are followed in little memory, or refused with an error."""

import pickle

import numpy as np
import pytest
from streams import cut, follow

import veriltl.numpy as tln

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
CHOICE = "G(exists i: F(x[i] > 0) & G(x[i] > -9))"


def state_sizes(spec, signals):
    monitor, sizes = tln.Monitor(spec), []
    for t in range(signals["x"].shape[1]):
        monitor.step(cut(signals, np.s_[:, t]))
        sizes.append(len(monitor.__getstate__()["traces"]))
    return sizes


@pytest.mark.parametrize(
    "spec",
    [
        "((last() U Y y < 0.5) R[3,4] ((x >= y M abs(x) <= 1) R[1,2] WY y > 0))"
        " W Y(G x <= y <-> Y x <= y)",
        "G((fall(y > 0) W[1,3] (last() R x >= 0)) R[3,inf] WX(x <= 0.5 R[3,3] x >= 0))",
        "G F((G x > -2) M[1,2] y > 0)",
    ],
)
def test_copies_of_an_operator_share_its_unknown(spec):
    signals = dict(zip("xy", np.random.default_rng(0).normal(size=(2, 2, 60)), strict=True))
    assert max(state_sizes(spec, signals)) < 1e6
    follow(spec, signals)


def test_a_small_choice_is_kept_flat():
    sizes = state_sizes(CHOICE, {"x": np.random.default_rng(0).normal(size=(1, 400, 4))})
    assert max(sizes[200:]) < 1.5 * max(sizes[:50])


def test_a_large_choice_keeps_its_history_and_stays_right():
    signals = {"x": np.random.default_rng(0).normal(size=(1, 40, 20))}
    assert max(state_sizes(CHOICE, signals)) < 1e6
    follow(CHOICE, signals)


def test_a_step_that_would_fill_the_memory_is_refused_and_changes_nothing():
    spec = "x > 0"
    for depth in range(12):
        spec = f"G[0,40](z > 0 | F[0,39](y > {depth} & {spec}))"
    monitor, signals = tln.Monitor(spec), {"x": 1.0, "y": 100.0, "z": -100.0}
    with pytest.raises(ValueError, match="leave too much open"):
        for _ in range(40):
            before = monitor.steps
            monitor.step(signals)
    assert monitor.steps == before > 0
    monitor.reset()
    assert pickle.loads(pickle.dumps(monitor)).step(signals).robustness == tln.robustness(
        spec, {name: [value] for name, value in signals.items()}
    )
