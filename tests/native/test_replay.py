"""Lanes, threads and reused memory change no bit, and an overflow is never a result."""

import math
import os
import subprocess
import sys

import numpy as np
import pytest

from buffers import describe, spoil_memory
from random_formulas import LEAVES, WINDOWED
from veriltl._call import native
from veriltl._call.native import Op, Program, Style, Window

BELOW = Program([(Op.LE, 0, 1)], [], 2)
NEXT_BELOW = Program([(Op.LE, 0, 1), (Op.NEXT, 0)], [], 2)
ALWAYS_BELOW = Program([(Op.LE, 0, 1), (Op.ALWAYS, 0)], [], 2)


def differentiate(
    program,
    signals,
    style=Style.HINGE,
    gamma=0.1,
    *,
    start=0,
    lengths=None,
    every_step=False,
    threads=1,
    stamps=None,
    weights=None,
    dtype=float,
):
    """The scores and gradients, for signals (signal, batch, steps)."""
    signals = np.asarray(signals)
    shape = signals.shape[1:]
    out = np.full(shape if every_step else shape[0], np.nan, dtype)
    gradients = np.full(signals.shape, np.nan, dtype)
    stamps, weighting = (native.SKIP if a is None else describe(a) for a in (stamps, weights))
    extent = (
        *shape,
        start,
        0 if lengths is None else lengths.ctypes.data,
        every_step,
        threads,
        stamps,
    )
    arrays = [*map(describe, signals)], extent, style, 100.0, gamma, describe(out)
    native.loss_and_gradient(program, *arrays, [*map(describe, gradients)], weighting)
    return out, gradients


def random_program(random):
    nodes = [(Op.LE, 0, ~0), (Op.LT, 1, 0)]
    while len(nodes) < 9:
        op = random.choice([*Op, *WINDOWED])
        parts = random.integers(-2, 2, 2) if op in LEAVES else (len(nodes) - 1, random.integers(2))
        window = random.integers(len(Window)) if op in WINDOWED else Window.WHOLE
        ends = sorted(random.integers(4 if window >= Window.TIMES else 12, size=2))
        nodes.append(tuple(map(int, (op, *parts, window, *ends))))
    return Program(nodes, [0, 0.5, 2, 7], 2)


def compare_with_each_trace_alone(seed, batch, steps, padded):
    random = np.random.default_rng(seed)
    program = random_program(random)
    signals = random.normal(size=(2, batch, steps)).round(1)
    stamps = random.uniform(0.1, 1, (batch, steps)).cumsum(-1)
    lengths = np.full(batch, steps)
    if padded:
        lengths = np.array([0, 1, steps, *random.integers(steps, size=batch - 3)])
    for trace, length in enumerate(lengths):
        signals[:, trace, length:] = stamps[trace, length:] = np.nan
    scoring = Style(seed % 4), random.choice([0, 1e-4, 0.3])
    options = {"start": int(random.integers(3)), "every_step": bool(random.integers(2))}

    spoil_memory()
    out, gradients = differentiate(
        program, signals, *scoring, lengths=lengths if padded else None, stamps=stamps, **options
    )
    assert not gradients[np.isnan(signals)].any()
    for trace, length in enumerate(lengths):
        cut = np.s_[..., trace : trace + 1, :length]
        alone = differentiate(program, signals[cut], *scoring, stamps=stamps[cut], **options)
        found = out[cut] if options["every_step"] else out[trace : trace + 1]
        assert found.tobytes() == alone[0].tobytes()
        assert gradients[cut].tobytes() == alone[1].tobytes()


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.usefixtures("instruction_set")
def test_a_padded_trace_gets_the_bits_that_it_gets_alone(seed):
    compare_with_each_trace_alone(seed, (37, 11, 75)[seed % 3], 29, padded=True)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.usefixtures("instruction_set")
def test_a_trace_in_a_wide_block_gets_the_bits_that_it_gets_alone(seed):
    compare_with_each_trace_alone(seed, (40, 75, 75)[seed % 3], 13, padded=False)


@pytest.mark.parametrize("steps", [128, 129, 131, 260])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("time_first", [False, True])
@pytest.mark.usefixtures("instruction_set")
def test_long_traces_get_the_bits_that_they_get_alone(steps, dtype, time_first):
    """Their blocks are moved in strips, and their kernels change loops at the shortest length."""
    random, batch = np.random.default_rng(steps), 70
    signals = random.normal(size=(2, batch, steps)).astype(dtype, order="F" if time_first else "C")
    lengths = np.array([steps] * 32 + [*random.integers(steps - 9, steps + 1, batch - 32)])
    signals[:, np.arange(steps) >= lengths[:, None]] = np.nan
    spoil_memory()
    out, gradients = differentiate(ALWAYS_BELOW, signals, lengths=lengths, dtype=dtype)
    assert not gradients[np.isnan(signals)].any()
    for trace, length in enumerate(lengths):
        cut = np.s_[:, trace : trace + 1, :length]
        alone = differentiate(ALWAYS_BELOW, signals[cut], dtype=dtype)
        assert out[trace] == alone[0][0]
        assert gradients[cut].tobytes() == alone[1].tobytes()


@pytest.mark.parametrize("op", [Op.ALWAYS, Op.EVENTUALLY])
@pytest.mark.parametrize("start", [0, 3])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.usefixtures("instruction_set")
def test_a_huge_signal_is_read_and_one_that_is_not_finite_is_refused(op, start, dtype):
    program = Program([(Op.LE, 0, ~0), (op, 0)], [0.5], 1)
    signals = np.random.default_rng(0).normal(size=(1, 48, 203)).astype(dtype)
    signals[0, 20, 100] = 2e38
    out, gradients = differentiate(program, signals, start=start)
    for trace in range(48):
        alone = differentiate(program, signals[:, trace : trace + 1], start=start)
        assert out[trace] == alone[0][0]
        assert gradients[:, trace].tobytes() == alone[1].tobytes()
    for step in (202, 77, start):
        signals[0, 41, step] = np.nan
        with pytest.raises(native.NotFiniteError, match=f"NaN at step {step} of trace 41"):
            differentiate(program, signals, start=start)


@pytest.mark.usefixtures("instruction_set")
def test_a_gradient_that_overflows_in_a_full_block_is_reported():
    program = Program([(Op.NE, 0, 1), (Op.ALWAYS, 0)], [], 2)
    signals = np.zeros((2, 64, 12))
    signals[0] = 1
    signals[0, 37, 5] = 1e-50
    with pytest.raises(ValueError, match="gradient of trace 37 overflows float32"):
        differentiate(program, signals, gamma=1e-50, dtype=np.float32)
    weights = np.where(np.arange(64) == 37, np.inf, 1)
    _, gradients = differentiate(ALWAYS_BELOW, signals, weights=weights)
    assert np.isfinite(gradients).all((0, 2)).tolist() == np.isfinite(weights).tolist()


@pytest.mark.parametrize("op", [Op.ALWAYS, Op.EVENTUALLY])
@pytest.mark.parametrize("style", Style)
@pytest.mark.parametrize("gamma", [0, 1e-5, 0.1])
@pytest.mark.usefixtures("instruction_set")
def test_a_total_is_the_first_step_of_its_scan(op, style, gamma):
    """Stairs of 40 to 1,100 bits make a total's terms underflow where the scan's sums do not."""
    program = Program([(Op.LE, 0, 1), (op, 0)], [], 2)
    bits = np.array([0, 0.3, 40, 500, 1100])[:, None] * np.arange(-30, 30)
    margins = np.concatenate([bits, -bits]) * (gamma or 1) * math.log(2)
    signals, first = np.stack([margins, 0 * margins]), np.zeros(margins.shape)
    first[:, 0] = 1
    total, slopes = differentiate(program, signals, style, gamma)
    scan, weighted = differentiate(program, signals, style, gamma, every_step=True, weights=first)
    np.testing.assert_allclose(total, scan[:, 0], rtol=1e-13, atol=1e-13 * gamma)
    np.testing.assert_allclose(slopes, weighted, rtol=1e-12, atol=1e-290)


@pytest.mark.parametrize(("batch", "steps"), [(3001, 25), (2, 40_000)])
@pytest.mark.usefixtures("instruction_set")
def test_threads_change_no_bit(batch, steps):
    signals = np.random.default_rng(0).normal(size=(2, batch, steps))
    results = [differentiate(ALWAYS_BELOW, signals, threads=count) for count in (1, 2, 7)]
    assert len({out.tobytes() + gradients.tobytes() for out, gradients in results}) == 1


def test_instruction_sets_agree(instruction_set):
    signals = np.random.default_rng(0).normal(size=(2, 13, 50))
    found = differentiate(ALWAYS_BELOW, signals)
    assert native.use_instruction_set("baseline") == instruction_set
    for ours, baseline in zip(found, differentiate(ALWAYS_BELOW, signals), strict=True):
        np.testing.assert_allclose(ours, baseline, rtol=1e-13)


def test_the_environment_can_choose_the_instruction_set():
    code = "from veriltl._call import native; print(native.use_instruction_set('baseline'))"
    for name, answer in (("baseline", "baseline\n"), ("mmx", "must be one of")):
        environment = os.environ | {"VERILTL_INSTRUCTIONS": name}
        run = subprocess.run(
            [sys.executable, "-c", code], env=environment, capture_output=True, text=True
        )
        assert answer in run.stdout + run.stderr


def test_the_first_bad_step_is_reported_whatever_the_threads():
    signals = np.zeros((2, 20_000, 25))
    signals[0, 9001:, 3] = signals[1, 9000, 20] = np.nan
    for threads in (1, 2, 7):
        with pytest.raises(native.NotFiniteError, match="signal 1 is NaN at step 20 of trace 9000"):
            differentiate(ALWAYS_BELOW, signals, threads=threads)


def test_a_signal_that_the_formula_ignores_is_not_read_and_has_no_gradient():
    program, signals = Program([(Op.LE, 0, ~0)], [0], 2), np.ones((2, 5, 3))
    expected, _ = differentiate(program, signals)
    signals[1, 4, 2] = np.inf
    out, gradients = differentiate(program, signals)
    assert out.tolist() == expected.tolist()
    assert not gradients[1].any()


def test_weights_scale_each_step_and_may_overflow():
    signals = np.zeros((2, 5, 4))
    weights = np.arange(20, dtype=np.float32).reshape(5, 4)
    weights[4, 3] = np.inf
    options = {"start": 1, "every_step": True, "weights": weights}
    _, gradients = differentiate(BELOW, signals, Style.SIGNED, **options)
    np.testing.assert_array_equal(gradients[0], np.where(np.arange(4) >= 1, weights, 0))
    _, gradients = differentiate(BELOW, signals, Style.SIGNED, weights=weights[:, 1])
    np.testing.assert_array_equal(gradients[1, :, 0], -weights[:, 1])


@pytest.mark.parametrize("gamma", [0, 0.1])
@pytest.mark.parametrize("batch", [1, 9])
def test_a_signed_score_is_infinite_only_where_no_comparison_decides(gamma, batch):
    signals = np.zeros((2, batch, 2))
    signals[0] = -1e150
    out, gradients = differentiate(NEXT_BELOW, signals, Style.ROBUSTNESS, gamma, every_step=True)
    assert out[-1].tolist() == [pytest.approx(1e150), -math.inf]
    assert gradients[:, -1].tolist() == [[0, pytest.approx(-1)], [0, pytest.approx(1)]]
    with pytest.raises(ValueError, match="robustness of trace 0 overflows float32"):
        differentiate(NEXT_BELOW, signals, Style.ROBUSTNESS, gamma, dtype=np.float32)
    signals[:, -1] = [[-1.7e308], [1.7e308]]
    with pytest.raises(ValueError, match=f"trace {batch - 1} overflows float64"):
        differentiate(NEXT_BELOW, signals, Style.ROBUSTNESS, gamma)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.usefixtures("instruction_set")
def test_flushing_tiny_numbers_changes_no_verdict_and_stays_on(dtype):
    import torch  # Only here, so that the other tests run under a sanitizer without it.

    x, y = np.zeros((2, 30_000, 9), dtype)
    x[:, 4] = np.finfo(dtype).smallest_subnormal
    out, tiny = np.ones(len(x), bool), math.ulp(0)
    if not torch.set_flush_denormal(True):
        pytest.skip("this processor cannot flush")
    try:
        extent = *x.shape, 0, 0, False, 3
        native.evaluate(ALWAYS_BELOW, [describe(x), describe(y)], extent, describe(out))
        still_on = tiny * 2 == 0
    finally:
        torch.set_flush_denormal(False)
    assert still_on
    assert not out.any()
