"""A log stands wherever signals do: each case gets what it would get alone."""

import tracemalloc

import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st

import veriltl as tl
from call.fronts import differentiable_fronts, every_front
from veriltl._traces import groups

SPEC = "G(go -> F[0,3](x >= 0.6)) | H(x <= 0.9)"
LENGTHS = [7, 1, 30, 3, 8]


@pytest.fixture
def small_groups(monkeypatch):
    monkeypatch.setattr(groups, "_FREE_CELLS", 4)


def cases(lengths=LENGTHS):
    random = np.random.default_rng(0)
    return [
        {
            "t": random.integers(0, 3, n).cumsum(),
            "x": random.random(n),
            "go": random.random(n) < 0.4,
        }
        for n in lengths
    ]


@settings(max_examples=60)
@given(st.lists(st.sampled_from([0, 1, 2, 50, 70, 3000, 400_000, 2_000_000]), max_size=200))
def test_groups_hold_each_case_once_with_little_padding(lengths):
    lengths = np.array(lengths, np.int64)
    found = groups.grouped(lengths)
    assert sorted(np.concatenate(found)) == [*range(len(lengths))]
    for each in found:
        cells = len(each) * lengths[each].max(initial=0)
        assert cells <= lengths[each].sum() * 4 / 3 + 4096 and (cells <= 2**20 or len(each) == 1)


@every_front
@pytest.mark.parametrize(
    ("function", "options"),
    [
        ("holds", {"start": -2}),
        ("holds", {"every_step": True}),
        ("robustness", {"start": 2, "given": ["go"]}),
        ("loss", {"gamma": 0.1, "every_step": True, "start": 1}),
    ],
)
@pytest.mark.usefixtures("small_groups")
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_each_case_gets_what_it_gets_alone(front, function, options):
    found = front.call(function, SPEC, tl.traces(cases(), times="t"), **options)
    alone = [getattr(tl.numpy, function)(SPEC, case, times="t", **options) for case in cases()]
    np.testing.assert_allclose(found, np.hstack(alone), 1e-12)


@differentiable_fronts
@pytest.mark.parametrize("dt", [None, 0.5])
@pytest.mark.usefixtures("small_groups")
def test_gradients_go_back_to_the_rows_that_they_came_from(front, dt):
    random = np.random.default_rng(1)
    case, t = np.repeat([0, 1, 2], [2, 20, 3]), np.r_[0:2, 0:20, 0:3]
    x, mixed = random.random(25), random.permutation(25)

    class OnLog(type(front)):
        def _raw(self, function, spec, signals, **options):
            log = tl.traces(signals, by=case[mixed], times=t[mixed], dt=dt)
            return super()._raw(function, spec, log, **options)

    found = OnLog().gradient("robustness", "G(x >= 2)", {"x": x[mixed]}, [1, 2, 3], gamma=0.1)["x"]
    last = np.append(np.diff(case) > 0, True)
    mass = np.exp(-x / 0.1) * (np.where(last, 1, 2) if dt else 1)
    np.testing.assert_allclose(found, ((case + 1) * mass / np.bincount(case, mass)[case])[mixed])


def test_one_log_serves_a_whole_training_run():
    paths = [torch.zeros(n, 2, requires_grad=True) for n in (3, 9)]
    log = tl.traces(
        [{"p": (np.arange(len(p)), p), "gate": [(1, "open")]} for p in paths], trim=False
    )
    criterion = tl.ConstraintLoss("F[1,9](gate == open & p[0] + p[1] >= 1)")
    optimiser = torch.optim.Adam(paths, lr=0.1)
    for _ in range(10):
        optimiser.zero_grad()
        (loss := criterion(log)).backward()
        optimiser.step()
    assert loss.dtype == torch.float32 and tl.holds(criterion.spec, log).all()


@every_front
@pytest.mark.usefixtures("small_groups")
def test_executed_steps_for_each_case(front):
    counts = [3, 0, 29, 1, 2]
    found = front.robustness("G(x <= 2)", tl.traces(cases(), times="t"), executed=counts)
    assert found.tolist() == [2 - x["x"][k:].max() for x, k in zip(cases(), counts, strict=True)]


def test_jax_under_jit():
    jax = pytest.importorskip("jax")
    log = tl.traces({"case": [0, 1, 0], "t": [1, 0, 0]}, by="case", times="t")
    margin = jax.jit(jax.grad(lambda x: tl.jax.robustness("G(x >= 0)", log.assign(x=x)).sum()))
    assert margin(np.float32([2, 1, 5])).tolist() == [0, 1, 1]


@pytest.mark.parametrize("start", [0, 2, -4])
@pytest.mark.usefixtures("small_groups")
def test_the_mean_of_a_module_is_over_the_steps_that_are_scored(start):
    criterion = tl.ConstraintLoss("x >= 1", gamma=0, every_step=True, times="t")
    expected = np.concatenate([1 - case["x"][start:] for case in cases()]).mean()
    assert criterion(tl.traces(cases(), times="t"), start=start).item() == pytest.approx(expected)


@pytest.mark.usefixtures("small_groups")
def test_a_threshold_for_each_case_is_learnt():
    top = torch.arange(5.0, dtype=torch.float64)[:, None].requires_grad_()
    margins = tl.robustness(tl.always(tl.signal("x") <= top), tl.traces(cases(), times="t"))
    assert margins.tolist() == [k - case["x"].max() for k, case in enumerate(cases())]
    (margins * torch.arange(5)).sum().backward()
    assert top.grad[:, 0].tolist() == [0, 1, 2, 3, 4]


@pytest.mark.usefixtures("small_groups")
def test_random_signals_are_joined_and_cannot_be_held():
    logits = [torch.randn(n, 3, dtype=torch.float64, requires_grad=True) for n in LENGTHS]
    seen = [tl.categorical(logits=each, labels="a b c") for each in logits]
    log = tl.traces([{"seen": each, "road": "wet"} for each in seen])
    found = tl.log_probability("G(road == wet -> seen != b)", log)
    expected = torch.stack([(1 - each.softmax(1)[:, 1]).log().sum() for each in logits])
    torch.testing.assert_close(found, expected)
    torch.testing.assert_close(*[torch.autograd.grad(x.sum(), logits) for x in (found, expected)])
    with pytest.raises(ValueError, match="each step is drawn independently"):
        tl.probability("F(seen == a)", tl.traces({"seen": seen[3]}, times=[0, 1, 2], dt=0.5))


def test_rows_are_split_selected_and_assigned():
    log = tl.traces({"a": {"x": [1, 2]}, "b": {"x": [3]}, "c": {"x": [6, 4, 5]}})
    margins = tl.robustness("G(x >= 0)", log, every_step=True)
    assert [each.tolist() for each in log.split(margins)] == [[1, 2], [3], [4, 4, 5]]
    some = log.assign(m=margins).select(["c", "a"])
    assert tl.robustness("x - m >= 0", some).tolist() == [2, 0]
    assert some.rows.tolist() == [3, 4, 5, 0, 1] and "m" not in log
    assert tl.holds("X true", log, given=["x"]).tolist() == [True, False, True]


def test_memory_follows_the_rows_and_not_the_longest_case():
    case = np.repeat(np.arange(1001), [20] * 1000 + [20_000])
    table = {"case": case, "x": np.ones(len(case))}
    tl.numpy.holds("G x", tl.traces(table, by="case"))
    tracemalloc.start()
    found = tl.numpy.robustness("G x", tl.traces(table, by="case"), every_step=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found.shape == case.shape and peak < 100 * len(case)


@pytest.mark.parametrize(
    ("spec", "options", "message"),
    [
        ("G xs", {}, "Did you mean 'x'"),
        ("G x", {"given": ["og"]}, "given names 'og'"),
        ("G x", {"executed": [1, 2]}, "one for each of the 5 cases"),
        ("G x", {"lengths": 1}, "its own lengths"),
        ("G x", {"times": [0, 1]}, "its own stamps"),
        ("G x", {"dt": 1}, "has a clock already"),
        ("G x", {"time_unit": "s"}, "that of the log is 'ms'"),
        ("G x[0]", {}, r"has the shape \(\), but the formula gives it 1 subscript"),
        (tl.signal("x") <= np.zeros(5), {}, r"has the shape \(5, 1\)"),
    ],
)
def test_what_a_call_refuses(spec, options, message):
    with pytest.raises(ValueError, match=message):
        tl.holds(spec, tl.traces(cases(), times="t", time_unit="ms"), **options)


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ({"y": [1]}, "'x' is missing from case 1"),
        ({"x": ["on"]}, "labels in one case and numbers in another"),
        ({"x": np.ones((1, 2))}, r"\(\) in one case and \(2,\) in another"),
    ],
)
def test_cases_that_do_not_match(second, message):
    with pytest.raises((TypeError, ValueError), match=message):
        tl.holds("G x", tl.traces([{"x": [1, 2]}, second]))
