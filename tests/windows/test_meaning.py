"""A window with tensor ends means what the window of its ends' values does."""

import itertools
import math

import numpy as np
import pytest
import torch

import veriltl as tl

pytestmark = pytest.mark.filterwarnings("ignore:the window", "ignore:a trace fails")

P, Q = tl.signal("p") >= 0, tl.signal("q") >= 0
UNARY = [tl.always, tl.eventually, tl.historically, tl.once]
BINARY = [tl.until, tl.weak_until, tl.release, tl.strong_release, tl.since]
OPERATORS = pytest.mark.parametrize("op", UNARY + BINARY, ids=lambda op: op.__name__)


def apply(op, window, **options):
    return op(*([Q] if op in UNARY else [P, Q]), window, **options)


def traces(batch, steps, seed=0):
    generator = torch.Generator().manual_seed(seed)
    p, q = torch.randn(2, batch, steps, dtype=torch.float64, generator=generator)
    return {"p": p + 0.7, "q": q}


def of_numbers(op, first, last):
    """The window of whole steps between two numbers, which may hold none."""
    a, b = max(math.ceil(first), 0), last if last == math.inf else math.floor(last)
    if a <= b:
        return apply(op, (a, b))
    if op is tl.weak_until:
        return tl.always(P, (0, b)) if b >= 0 else tl.true
    if op is tl.strong_release:
        return tl.eventually(P, (0, b)) if b >= 0 else tl.false
    return tl.true if op in (tl.always, tl.historically, tl.release) else tl.false


def column(values, learnt=False, dtype=torch.float64):
    return torch.tensor(values, dtype=dtype)[:, None].requires_grad_(learnt)


def check(spec, references, signals, learnt, lengths=None, times=None, **clock):
    """Compare each trace at each step with that of its own reference."""
    options = {"every_step": True, "lengths": lengths, "times": times, **clock}
    verdicts, margins = tl.holds(spec, signals, **options), tl.robustness(spec, signals, **options)
    for trace, reference in enumerate(references):
        own = {name: values[trace] for name, values in signals.items()}
        options["lengths"] = None if lengths is None else lengths[trace]
        options["times"] = times if times is None or times.ndim == 1 else times[trace]
        assert torch.equal(verdicts[trace], tl.holds(reference, own, **options)), reference
        if not learnt:
            assert torch.equal(margins[trace], tl.robustness(reference, own, **options)), reference
    assert verdicts[margins > 0].all() and not verdicts[margins < 0].any()


@OPERATORS
@pytest.mark.parametrize("learnt", [False, True])
def test_steps(op, learnt):
    values = [-0.5, 0, 1, 1.5, 1.75, 3, 4]
    firsts, lasts = zip(*itertools.product(values, repeat=2), strict=True)
    signals = traces(len(firsts), 9)
    lengths = torch.arange(len(firsts)) % 4 * 2 + 3
    a, b = column(firsts, learnt), column(lasts, learnt)
    for window, longest, ends in [
        ((a, b), 4, zip(firsts, lasts, strict=True)),
        ((a, b), None, zip(firsts, lasts, strict=True)),
        ((0, b), 4, [(0, last) for last in lasts]),
        ((2, b), 4.5, [(2, last) for last in lasts]),
        ((a, 3), None, [(first, 3) for first in firsts]),
        ((a, None), 4, [(first, math.inf) for first in firsts]),
    ]:
        references = [of_numbers(op, *each) for each in ends]
        check(apply(op, window, longest=longest), references, signals, learnt, lengths)


@pytest.mark.parametrize("dtype", [torch.float32, torch.float64])
@pytest.mark.parametrize("learnt", [False, True])
def test_an_even_clock_forgives_rounding_as_it_does_for_numbers(dtype, learnt):
    ends = [0.1 * 3, 0.3, 0.6, 0.7, 0.6999, 0.7001, 0.9, 1.1]
    signals = {"q": torch.eye(14, dtype=torch.float64)[:, None].expand(14, 8, 14) - 0.5}
    end = column(ends, learnt, dtype)
    for window in (lambda x: (0, x), lambda x: (x, None)):
        found = tl.holds(tl.eventually(Q, window(end), longest=1.1), signals, dt=0.1)
        wanted = [tl.holds(tl.eventually(Q, window(x)), signals, dt=0.1)[:, 0] for x in ends]
        assert torch.equal(found, torch.stack(wanted, 1))


CLOCKS = {
    "even": np.arange(12) * 0.1,
    "float32": (np.arange(12) * 0.1).astype(np.float32),
    "late float32": (5000 + np.arange(12) * 0.1).astype(np.float32),
    "since 1970": 1.8e9 + np.arange(12) * 0.1,
    "uneven": np.random.default_rng(0).choice([0, 0.1, 0.2, 0.5], (12, 12)).cumsum(1),
    "dates": np.datetime64("2026-01-01", "ns") + np.arange(12) * np.timedelta64(100, "ms"),
}


@OPERATORS
@pytest.mark.parametrize("clock", CLOCKS)
def test_stamps(op, clock):
    firsts, lasts = [0, 0.1, 0.3, 0.25] * 3, [0.3] * 4 + [0.6999999] * 4 + [0.7] * 4
    signals, lengths, times = traces(12, 12), torch.arange(12) % 3 * 4 + 4, CLOCKS[clock]
    for learnt, dtype in [(False, torch.float32), (True, torch.float64)]:
        a, b = column(firsts, learnt, dtype), column(lasts, learnt, dtype)
        for window, ends in [
            ((a, b), zip(firsts, lasts, strict=True)),
            ((0, b), [(0, last) for last in lasts]),
            ((0.2, b), [(0.2, last) for last in lasts]),
            ((a, None), [(first, None) for first in firsts]),
        ]:
            spec = apply(op, window, longest=0.7 if learnt else None)
            check(spec, [apply(op, each) for each in ends], signals, learnt, lengths, times)


def test_ends_nest_compute_and_take_subscripts():
    a, width = column([1.0, 0.0, 2.0], True), torch.tensor(2.0, requires_grad=True)
    text = "G[0,w](p >= 0 -> O[a,a+w] F[0,w/2] q >= 0)"
    spec = tl.parse(text, names={"a": a, "w": width}, longest=4)
    references = [tl.parse(text, names={"a": x, "w": 2}) for x in (1, 0, 2)]
    check(spec, references, traces(3, 12), True)
    check(spec, references, traces(3, 12), True, times=np.arange(12) / 2)

    each = tl.parse("due := d[i]\nforall i: F[0,due] done[i]", names={"d": np.array([1, 3])})
    done = np.eye(5)[[[1, 3], [3, 1]]].transpose(0, 2, 1)
    assert tl.holds(each, {"done": done}).tolist() == [True, False]


@pytest.mark.parametrize("clock", [{"dt": 100}, {"times": np.arange(9) * 100}])
def test_units(clock):
    signals, d = {"q": np.eye(9)[[3, 4]]}, torch.tensor(0.3)
    for spec in (
        tl.parse("F[0,d s] q", names={"d": d}),
        tl.parse("F[100ms,1e6*d us] q", names={"d": d.double()}, longest="1s"),
        tl.eventually(tl.signal("q"), (0, d), longest="0.5s"),
    ):
        assert tl.holds(spec, signals, time_unit="ms", **clock).tolist() == [True, False]
        with pytest.raises(ValueError, match="there is no clock"):
            tl.holds(spec, signals)


@pytest.mark.parametrize("op", UNARY + BINARY[:1], ids=lambda op: op.__name__)
@pytest.mark.parametrize("margin", [5.0, -5.0])
@pytest.mark.parametrize("clock", [{}, {"dt": 0.5}, {"times": np.arange(30.0)}])
def test_a_constant_margin_stays(op, margin, clock):
    a, b = torch.tensor(2.0, requires_grad=True), torch.tensor(4.0, requires_grad=True)
    signals = {"p": torch.full((30,), 5.0), "q": torch.full((30,), margin)}
    for window in [(0, b), (2, b), (a, b), (a, 6), (a, None)]:
        spec = apply(op, window, longest=10)
        assert tl.robustness(spec, signals, start=15, **clock) == margin
        smooth = tl.robustness(spec, signals, start=15, gamma=0.01, **clock)
        assert smooth.item() == pytest.approx(margin, abs=0.1)


@pytest.mark.parametrize("clock", [{}, {"dt": 1.0}, {"times": np.arange(12) * 0.9}])
@pytest.mark.parametrize("score", [tl.robustness, tl.loss])
def test_the_gradient_is_the_derivative(clock, score):
    def scores(a, b):
        spec = tl.always(tl.until(P, Q, (a, b), longest=6), (0, b), longest=6, weight=0.3)
        return score(spec, traces(3, 12), gamma=0.2, **clock)

    a, b = column([0.4, 1.3, 2.2], True), torch.tensor(3.4, dtype=torch.float64, requires_grad=True)
    assert torch.autograd.gradcheck(scores, (a, b))
    assert all(each.abs().min() > 1e-5 for each in torch.autograd.grad(scores(a, b).sum(), (a, b)))


def test_the_weight_of_time_is_free_of_its_unit():
    signals = {"q": np.eye(12)[7] - 0.5}

    def margin(unit, **options):
        end = torch.tensor(4.0 * unit, dtype=torch.float64, requires_grad=True)
        clock = options.pop("clock", {"dt": unit})
        return tl.robustness(tl.eventually(Q, (0, end), **options), signals, **clock).item()

    for unit in (1, 1e-3, 1e6):
        stamps = {"times": np.arange(12) * unit}
        assert margin(unit, longest=10 * unit) == pytest.approx(-0.3)
        assert margin(unit, longest=10 * unit, clock=stamps) == pytest.approx(-0.3)
        assert margin(unit) == pytest.approx(-0.15)
    assert margin(1, weight=0.01) == pytest.approx(-0.03)
    assert margin(1, weight=math.inf) == -0.5


def test_a_trace_ignores_its_padding():
    end, signals = torch.tensor(2.5, requires_grad=True), traces(2, 9)
    spec = tl.always(tl.eventually(Q, (0, end)), (1, end))
    short = {name: values[0, :4] for name, values in signals.items()}
    for score in (tl.loss, tl.robustness):
        padded = score(spec, signals, gamma=0.1, lengths=[4, 9])[0]
        assert padded.item() == pytest.approx(score(spec, short, gamma=0.1).item())


@OPERATORS
@pytest.mark.parametrize("learnt", [False, True])
def test_a_trace_ignores_the_stamps_of_its_neighbours(op, learnt):
    end, signals = torch.tensor(1.5, requires_grad=learnt), traces(2, 20)
    times = np.arange(20) * np.array([[1], [0.1]])
    first = {name: values[0] for name, values in signals.items()}
    for window in [(0, end), (end, 2), (end, None)]:
        spec, options = apply(op, window, longest=3), {"gamma": 0.3, "every_step": True}
        among = tl.loss(spec, signals, times=times, **options)[0]
        assert torch.allclose(among, tl.loss(spec, first, times=times[0], **options), 1e-12, 1e-12)
