"""`solve` finds the known optimum of small problems, and reports just what it returns."""

import math

import pytest
import torch

import veriltl as tl

BOTH_WAYS = "F(x >= 1) & F(x <= -1)"
WAVE = torch.linspace(0, 12, 50).sin()


def identity(x):
    return {"x": x}


def cart(pushes):
    speed = pushes.cumsum(-1)
    return {"x": speed.cumsum(-1), "v": speed}


def test_it_leaves_a_start_at_which_the_gradient_is_zero():
    plan = tl.solve(BOTH_WAYS, identity, torch.zeros(10), bounds=(-2, 2), iterations=200)
    assert plan.holds is True and plan.cost is None and not plan.interrupted
    assert plan.robustness == pytest.approx(1, abs=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("dtype", [torch.float32, torch.float64, torch.bfloat16])
def test_the_report_is_that_of_the_returned_parameters(dtype):
    spec, limits = "F G(2 <= x <= 3)", "G(abs(v) <= 0.4)"
    initial = torch.zeros(12, dtype=dtype)
    plan = tl.solve(spec, cart, initial, bounds=(-0.3, 0.3), subject_to=limits, iterations=150)
    signals = cart(plan.parameters)
    assert plan.parameters.dtype == dtype and not plan.parameters.requires_grad
    assert all(torch.equal(plan.signals[name], signals[name]) for name in "xv")
    assert plan.holds and tl.holds(f"({spec}) & {limits}", signals) and plan.explain().holds
    assert plan.robustness == tl.robustness(spec, signals).item() > 0.45
    assert not initial.any()


def test_the_rollout_never_sees_a_value_outside_the_bounds():
    # In float32, 0.1 rounds upwards and -0.3 downwards.
    low, high = torch.tensor([-0.3, 0.0, 0.0], dtype=torch.float64), 0.1

    def checked(x):
        assert (x.double() >= low).all() and (x.double() <= high).all()
        return {"x": x}

    plan = tl.solve(BOTH_WAYS, checked, torch.full((3,), 7.0), bounds=(low, high), iterations=100)
    assert plan.parameters.max().item() == pytest.approx(0.1, abs=1e-3)


def test_equal_bounds_fix_a_parameter():
    low, high = torch.tensor([0.5, -2, -2]), torch.tensor([0.5, 2, 2])
    plan = tl.solve(BOTH_WAYS, identity, torch.zeros(3), bounds=(low, high), iterations=100)
    assert plan.holds and plan.parameters[0] == 0.5


@pytest.mark.slow
def test_the_margin_of_the_limits_does_not_count():
    plan = tl.solve("F(x >= 1)", identity, torch.zeros(5), subject_to="G(x <= 3)")
    assert plan.holds and 1.99 < plan.robustness <= 2


@pytest.mark.slow
def test_limits_that_are_tight_from_the_start_are_kept():
    def from_zero(pushes):
        return cart(torch.nn.functional.pad(pushes, (1, 0)))

    plan = tl.solve("F(x >= 1)", from_zero, torch.zeros(5), subject_to="G(0 <= v <= 1)")
    assert plan.holds and plan.robustness > 3.9


def test_without_a_plan_it_gives_its_best():
    plan = tl.solve("G(x >= 1 & x <= 0)", identity, torch.zeros(4), iterations=200)
    assert plan.holds is False and plan.iterations <= 200
    assert plan.robustness == pytest.approx(-0.5, abs=1e-2)
    assert "fails at step" in str(plan.explain())


def test_a_plan_that_breaks_the_limits_does_not_hold():
    plan = tl.solve(
        "G(x >= -9)", identity, [0.0] * 3, bounds=(-1, 1), subject_to="F(x >= 2)", iterations=50
    )
    assert not plan.holds and plan.robustness > 0 and "x >= 2" in str(plan.explain())


def test_a_formula_that_the_trace_is_too_short_for():
    plan = tl.solve("F[5,6] x >= 1", identity, torch.zeros(3), iterations=30)
    assert not plan.holds and plan.robustness == -math.inf and plan.parameters.isfinite().all()


@pytest.mark.slow
@pytest.mark.parametrize("unit", [1e-3, 1, 1e3])
def test_repair_in_any_unit_is_the_projection(unit):
    recorded = unit * WAVE

    def distance(x):
        return (x - recorded).square().sum(-1)

    plan = tl.solve(f"G(x <= {0.8 * unit})", identity, recorded, cost=distance, margin=0.05 * unit)
    assert plan.holds and plan.robustness >= 0.05 * unit
    assert plan.cost == pytest.approx(distance(plan.parameters).item())
    assert plan.cost == pytest.approx(distance(recorded.clamp(max=0.75 * unit)).item(), rel=0.02)


@pytest.mark.slow
def test_repair_leaves_a_good_path_alone():
    plan = tl.solve(
        "G(x <= 2)", identity, WAVE, cost=lambda x: (x - WAVE).abs().sum(-1), iterations=50
    )
    assert plan.cost == 0 and torch.equal(plan.parameters, WAVE)


def test_the_least_effort_is_that_of_least_squares():
    plan = tl.solve("F(x >= 10)", cart, torch.zeros(30), cost=lambda u: u.square().sum(-1))
    assert plan.holds and plan.cost == pytest.approx(100 / sum(k * k for k in range(31)), rel=0.02)


@pytest.mark.slow
def test_a_cost_may_read_the_signals():
    plan = tl.solve(
        "F(x >= 10)", cart, torch.zeros(10), cost=lambda _, signals: signals["v"].square().sum(-1)
    )
    assert plan.holds and plan.cost == pytest.approx(10, rel=0.02)


def test_a_margin_out_of_reach_gives_the_most_robust_plan():
    plan = tl.solve(
        "G(0 <= x <= 1)", identity, [3.0] * 2, cost=lambda x: x.sum(-1), margin=2, iterations=300
    )
    assert plan.holds and plan.robustness == pytest.approx(0.5, abs=0.01)


@pytest.mark.slow
def test_parameters_by_name():
    initial = {"x": torch.zeros(4), "y": torch.zeros(4, dtype=torch.float64)}
    bounds = {"y": -1}, {"x": 3}
    plan = tl.solve("G(x >= y)", lambda signals: signals, initial, bounds=bounds, iterations=200)
    assert plan.robustness == pytest.approx(4, abs=0.01)
    assert plan.parameters["y"].dtype == torch.float64


@pytest.mark.slow
def test_given_signals_are_facts_in_both_formulas():
    request = torch.tensor([False, True, False, False, False, False])
    plan = tl.solve(
        "G(request -> F[0,1] x >= 30)",
        lambda x: {"x": x, "request": request},
        torch.zeros(6),
        subject_to="G(x <= 40)",
        given=["request"],
    )
    assert plan.holds and plan.robustness == pytest.approx(10, abs=0.1) and plan.explain().holds


@pytest.mark.slow
@pytest.mark.parametrize("clock", [{"dt": 0.5}, {"times": [0, 0.1, 1, 1.1, 5]}])
def test_windows_count_time(clock):
    def effort(x):
        return x.square().sum(-1)

    plan = tl.solve("G[0,1] x >= 1", identity, torch.zeros(5), cost=effort, **clock)
    assert plan.holds and plan.explain().holds
    assert plan.parameters.tolist() == pytest.approx([1, 1, 1, 0, 0], abs=0.05)
