"""Bad input gets an error that names the cause, and the next call works."""

import math
import subprocess
import sys

import numpy as np
import pytest
import torch

import veriltl as tl

SPEC = "G(x <= speed)"
GOOD = {"x": torch.zeros(2, 4), "speed": torch.ones(2, 4)}


@pytest.fixture(autouse=True)
def the_next_call_works():
    yield
    assert tl.holds(SPEC, GOOD).all()


def with_value(value, name="x"):
    signals = {key: each.clone() for key, each in GOOD.items()}
    signals[name][1, 2] = value
    return signals


@pytest.mark.parametrize("function", [tl.loss, tl.holds, tl.explain])
@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"signals": {"x": [0], "Sped": [1]}}, ValueError, "'speed'.*missing.*Did you mean 'Sped'"),
        ({"signals": torch.zeros(3)}, TypeError, "map names"),
        ({"signals": GOOD | {"x": torch.zeros(3)}}, ValueError, r"'x' .*\(3,\).*'speed'.*\(2, 4\)"),
        ({"spec": tl.signal("x") <= torch.ones(2)}, ValueError, r"threshold.*\(2,\).*\(batch, 1\)"),
        ({"signals": {"x": torch.tensor(1.0), "speed": 2}}, ValueError, "no time axis"),
        ({"signals": GOOD | {"x": torch.zeros(4) * 1j}}, TypeError, "'x'.*complex"),
        ({"signals": GOOD | {"x": [1j]}}, TypeError, "'x'.*complex"),
        ({"signals": GOOD | {"x": None}}, TypeError, "'x'.*NoneType"),
        ({"signals": GOOD | {"x": "1"}}, TypeError, "'x'.*str"),
        ({"signals": GOOD | {"x": [[1], [1, 2]]}}, ValueError, "'x' is ragged"),
        ({"signals": GOOD | {"x": torch.ones(2, 4).to_sparse()}}, TypeError, "'x'.*dense"),
        ({"signals": GOOD | {"x": torch.ones(4, device="meta")}}, ValueError, "'x'.*meta"),
        ({"signals": with_value(math.nan)}, ValueError, "'x' is NaN at step 2 of trace 1"),
        ({"spec": tl.signal("x") <= torch.tensor(math.nan)}, ValueError, "threshold is NaN"),
        ({"spec": "G(speed / x <= 1)"}, ValueError, "expression speed / x is infinite.* step 0"),
        ({"spec": "G(sqrt(x - 1) <= 1)"}, ValueError, r"expression sqrt\(x - 1\) is NaN at step 0"),
        ({"spec": "x <= 1 / 0"}, ValueError, "constant 1 / 0"),
        ({"spec": "true", "signals": {}}, ValueError, "number of steps"),
        ({"spec": None}, TypeError, "expected a formula"),
        ({"spec": tl.signal("x") + 1}, TypeError, "compared"),
        ({"spec": "G[3,1] x"}, ValueError, "window"),
        ({"start": 1.0}, TypeError, "start must be an integer"),
        ({"start": True}, TypeError, "start must be an integer"),
        ({"lengths": [4, 5]}, ValueError, "length.*5"),
        ({"lengths": [-1, 4]}, ValueError, "length.*-1"),
        ({"lengths": [1, 2, 3]}, ValueError, r"lengths of shape \(3,\).*\(2,\)"),
        ({"lengths": [1.5, 2]}, TypeError, "lengths must hold integers"),
        ({"lengths": torch.ones(2, 4, dtype=torch.bool)}, TypeError, "lengths must hold integers"),
    ],
)
def test_bad_arguments(function, change, error, message):
    with pytest.raises(error, match=message):
        function(**{"spec": SPEC, "signals": GOOD} | change)


@pytest.mark.parametrize("side", ["speed + x", "speed / x", "x ** 0", "1 ** x", "x ** -1", "0 * x"])
def test_arithmetic_does_not_hide_a_gap(side):
    signals = with_value(math.nan)
    signals["x"] += 1
    with pytest.raises(ValueError, match=r"signal 'x' is NaN at step 2 of trace 1"):
        tl.holds(f"G({side} <= 5)", signals)
    with pytest.raises(ValueError, match=r"signal 'x' is NaN at step 2 of trace 1"):
        tl.core.eval(
            f"G({side} <= 5)", np.stack(list(signals.values())).transpose(2, 0, 1), signals
        )


@pytest.mark.parametrize(
    "call",
    [
        lambda gamma: tl.loss(SPEC, GOOD, gamma=gamma),
        lambda gamma: torch.vmap(lambda s: tl.loss(SPEC, s, gamma=gamma))(GOOD),
        lambda gamma: tl.explain(SPEC, GOOD, gamma=gamma),
        lambda gamma: tl.core.L("x <= 0", [[0]], ["x"], gamma=gamma),
        lambda gamma: tl.smoothing_error(SPEC, 4, gamma),
    ],
)
@pytest.mark.parametrize(
    "gamma",
    [-0.1, math.nan, math.inf, 1e-200, "1", None, torch.ones(2), torch.ones(()).requires_grad_()],
)
def test_bad_gamma(call, gamma):
    with pytest.raises((ValueError, TypeError), match="gamma"):
        call(gamma)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: tl.loss(SPEC, GOOD, semantics="exact"), ValueError, "semantics.*'exact'"),
        (lambda: tl.loss("x", {"x": [torch.ones(4).requires_grad_()]}), TypeError, "torch.stack"),
        (lambda: tl.smoothing_error(SPEC, 10**9, 0.1), ValueError, "limit on size x steps"),
        (lambda: tl.smoothing_error(SPEC, -1, 0.1), ValueError, "steps"),
        (lambda: tl.smoothing_error(SPEC, 2.5, 0.1), TypeError, "steps"),
        (lambda: tl.core.dL("x <= 0", [[0]], ["x"], gamma=0), ValueError, "gamma = 0"),
        (lambda: tl.core.L("x <= 0", [[0]], ["x"], t=-1), ValueError, "t must not be negative"),
        (lambda: tl.core.L("x <= 0", [[0]], ["xs"]), ValueError, "Did you mean 'xs'"),
        (lambda: tl.core.L("x <= 0", [0], ["x"]), ValueError, r"\(time, 1, \*batch\), not \(1,\)"),
        (lambda: tl.core.L("x <= 0", [[0, 1]], ["x", "x"]), ValueError, "'x' twice"),
        (lambda: tl.core.L("x <= 0", [[0, 1]], "xy"), TypeError, "names"),
        (lambda: tl.core.L("x <= 0", [[1j]], ["x"]), TypeError, "complex"),
        (lambda: tl.core.L(tl.signal("x") <= np.ones(3), [[0]], ["x"]), ValueError, "threshold"),
    ],
)
def test_other_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_start_past_every_trace_is_no_error():
    assert not tl.holds("true", GOOD, start=10**30).any()


def test_too_much_work_is_refused_before_it_is_allocated():
    program = """
import resource, torch, veriltl as tl
tl.loss("G(x <= 0)", {"x": torch.ones(3)})
with open("/proc/self/statm") as statm:
    cap = int(statm.read().split()[0]) * resource.getpagesize() + 2**29
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
wide = " & ".join(f"x + {i} <= 0" for i in range(1000))
for spec, steps in [("G(x <= 0)", 10**10), (wide, 10**6)]:
    for dtype in (torch.float32, torch.float16):
        x = torch.ones(1, dtype=dtype, requires_grad=True).expand(steps)
        try:
            tl.loss(spec, {"x": x})
        except ValueError as error:
            print(error)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout.count("limit on size x steps") == 4, run.stderr
