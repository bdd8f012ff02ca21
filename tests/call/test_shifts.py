"""`prev`, `next` and `shift`, against signals that are shifted by hand."""

import numpy as np
import pytest
import torch

import veriltl as tl
from fronts import differentiable_fronts, every_front, values_of

STEPS = 9
X = np.random.default_rng(0).normal(size=(11, STEPS))
LENGTHS = np.arange(11) % STEPS + 1
STAMPS = np.random.default_rng(1).integers(1, 5, X.shape).cumsum(-1) / 4
BY_STEPS = {"prev(x)": -1, "next(x)": 1, "prev(x, 3)": -3, "next(x, 40)": 40, "shift(x, -2)": -2}


def read(steps, start=0):
    """X at these steps, kept within each trace, and 0 where no step is scored."""
    kept = np.clip(steps, 0, LENGTHS[:, None] - 1)
    scored = (np.arange(STEPS) >= start) & (np.arange(STEPS) < LENGTHS[:, None])
    return np.take_along_axis(X, kept, -1) * scored


@every_front
@pytest.mark.parametrize(("text", "by"), BY_STEPS.items())
@pytest.mark.parametrize("start", [0, 4])
def test_a_shift_stops_at_the_ends_of_its_trace_and_looks_before_the_start(front, text, by, start):
    padded = np.where(np.arange(STEPS) < LENGTHS[:, None], X, np.nan)
    found = values_of(front, text, {"x": padded}, lengths=LENGTHS, start=start)
    np.testing.assert_array_equal(found, read(np.arange(STEPS) + by, start))


@every_front
@pytest.mark.parametrize("amount", [-1.5, -0.3, 0.1, 0.75, 2, 99])
@pytest.mark.parametrize("even", [False, True])
def test_a_shift_in_time_reads_the_last_sample_at_or_before(front, amount, even):
    stamps = np.broadcast_to(np.arange(STEPS) / 4, X.shape) if even else STAMPS
    clock = {"dt": 0.25} if even else {"times": stamps}
    found = values_of(front, f"shift(x, {amount})", {"x": X}, lengths=LENGTHS, **clock)
    steps = np.array([np.searchsorted(row, row + amount, "right") - 1 for row in stamps])
    np.testing.assert_array_equal(found, read(steps))


@every_front
@pytest.mark.parametrize("clock", [{"dt": 0.1}, {"times": np.arange(STEPS) * 0.1}], ids=str)
def test_decimal_times_hit_their_samples_and_prev_ignores_the_clock(front, clock):
    assert front.holds("G(shift(x, 0.3) == next(x, 3))", {"x": X}, **clock).all()
    assert front.holds("G(shift(x, -0.3) == prev(x, 3))", {"x": X}, **clock).all()


@every_front
def test_a_fraction_of_a_step_needs_a_clock(front):
    with pytest.raises(ValueError, match="dt="):
        front.holds("shift(x, 0.5) >= 0", {"x": X})


@differentiable_fronts
def test_the_gradient_goes_to_the_steps_that_were_read(front):
    signals = {"x": np.zeros(5)}
    found = front.gradient("robustness", "prev(x, 2) >= 0", signals, every_step=True, start=1)
    assert found["x"].tolist() == [2, 1, 1, 0, 0]


def test_nested_shifts_of_expressions_have_their_derivative():
    spec = "G(abs(x - prev(x * next(x))) <= 1) & F(shift(sin(x), 0.6) >= prev(x, 2))"

    def loss(x):
        return tl.loss(spec, {"x": x}, gamma=0.3, times=STAMPS, lengths=LENGTHS)

    assert torch.autograd.gradcheck(loss, torch.tensor(X, requires_grad=True))


@every_front
def test_the_dialects_shift_too(front):
    signals = {"x": np.array([0.0, 1, 3.5, 4])}
    rtamt = tl.parse("always(abs(x - prev(x)) <= 1)", dialect="rtamt")
    breach = tl.parse("alw(x[t+1] - x[t] <= 1)", dialect="breach")
    assert front.robustness(rtamt, signals) == -1.5
    assert front.robustness(breach, signals, dt=0.5) == -2.5
