"""Seeds, budgets, Ctrl-C, starts that go NaN, and bad arguments."""

import io
import itertools
import math

import pytest
import torch

import veriltl as tl


def solve(spec="F(x >= 1) & F(x <= -1)", rollout=lambda x: {"x": x}, initial=None, **options):
    initial = torch.zeros(4) if initial is None else initial
    return tl.solve(spec, rollout, initial, **{"iterations": 40, "starts": 8} | options)


def test_the_seed_decides_the_plan_and_torchs_own_is_left_alone():
    state = torch.get_rng_state()
    first, again, other = (solve(seed=seed).parameters for seed in (1, 1, 2))
    assert torch.equal(first, again) and not torch.equal(first, other)
    assert torch.equal(state, torch.get_rng_state())


@pytest.mark.parametrize("iterations", [1, 2, 7, 130])
def test_the_budget_in_iterations_is_kept(iterations):
    assert 1 <= solve("G(1 <= x <= 0)", iterations=iterations).iterations <= iterations


def test_the_budget_in_seconds_is_kept(monkeypatch):
    clock = [0.0]

    def slow(x):
        clock[0] += 1
        return {"x": x}

    monkeypatch.setattr("veriltl._solve.budget.monotonic", lambda: clock[0])
    plan = solve(rollout=slow, iterations=None, seconds=60)
    assert plan.holds and 60 <= clock[0] <= 72


def test_it_stops_early_once_the_plan_stands():
    plan = solve(bounds=(-2, 2), iterations=10_000, patience=100)
    assert plan.holds and plan.iterations <= 500


def test_a_single_start():
    assert solve(starts=1).holds


def test_ctrl_c_returns_the_best_plan_so_far():
    calls = itertools.count()

    def interrupted(x):
        if next(calls) == 50:
            raise KeyboardInterrupt
        return {"x": x}

    plan = solve(rollout=interrupted, iterations=1000)
    assert plan.interrupted and plan.holds and plan.iterations < 50


@pytest.mark.parametrize("terminal", [False, True])
def test_a_progress_bar_shows_only_on_a_terminal(terminal, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", screen)
    solve(iterations=5)
    assert ("solve" in screen.getvalue()) == terminal


@pytest.mark.parametrize("mode", [torch.no_grad, torch.inference_mode])
def test_it_works_where_gradients_are_off(mode):
    with mode():
        assert solve().holds


def test_a_model_in_the_rollout_gets_no_gradient():
    gain = torch.nn.Parameter(torch.tensor(2.0))
    assert solve(rollout=lambda x: {"x": gain * x}).holds and gain.grad is None


@pytest.mark.parametrize(
    "problem",
    [
        {"spec": "G(1 <= x <= 2)", "rollout": lambda x: {"x": x.sqrt()}},
        {"spec": "G(1 <= sqrt(x) <= 2)"},
        {"spec": "G(1 <= x <= 2)", "cost": lambda x: x.sqrt().sum(-1)},
    ],
    ids=["rollout", "atom", "cost"],
)
@pytest.mark.parametrize("guess", [-1.0, 0.0, 0.1])
def test_starts_that_go_nan_are_dropped(problem, guess):
    assert solve(initial=torch.full((2,), guess), iterations=100, **problem).holds


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"rollout": lambda x: x}, TypeError, "signals by name, not Tensor"),
        ({"rollout": lambda x: {"x": x[0]}}, ValueError, r"shape \(4,\) for a batch of"),
        ({"rollout": lambda x: {"x": x.T}}, ValueError, r"must be \(batch, time\)"),
        ({"rollout": lambda x: {"x": x[..., None]}}, ValueError, r"shape \(1, 4, 1\)"),
        ({"rollout": lambda x: {"x": x.cumsum(0)}}, ValueError, "mixes the plans of a batch"),
        ({"rollout": lambda x: {"y": x}}, ValueError, "'x'"),
        ({"rollout": lambda x: {"x": x.detach()}}, ValueError, "has a gradient"),
        ({"rollout": lambda x: {"x": x.detach().numpy()}}, ValueError, "has a gradient"),
        ({"rollout": lambda x: {"x": x.detach().requires_grad_()}}, ValueError, "has a gradient"),
        ({"rollout": lambda x: {"x": x.round()}}, ValueError, "has a gradient"),
        ({"rollout": lambda x: {"x": x * math.nan}}, ValueError, "(?i)nan"),
        ({"rollout": None}, TypeError, "must be functions"),
        ({"cost": lambda x: x.sum()}, ValueError, "one value for each plan"),
        ({"cost": lambda x: x.detach().sum(-1)}, ValueError, "cost has no gradient"),
        ({"given": ["x"]}, ValueError, "must not all be given"),
        ({"given": ["z"]}, ValueError, "given names 'z'"),
        ({"initial": torch.tensor([math.nan])}, ValueError, "initial must be finite"),
        ({"initial": torch.zeros(0)}, ValueError, "no parameter"),
        ({"initial": "zeros"}, TypeError, "initial must be a tensor"),
        ({"bounds": 1}, TypeError, "a pair"),
        ({"bounds": (1, -1)}, ValueError, "from low to high"),
        ({"bounds": (math.nan, 1)}, ValueError, "from low to high"),
        ({"bounds": (torch.zeros(3), 1)}, ValueError, r"\(3,\) does not broadcast"),
        ({"bounds": ({"u": 0}, 1)}, ValueError, "bounds name 'u'"),
        ({"subject_to": 3}, TypeError, "subject_to must be a formula"),
        ({"margin": -1}, ValueError, "margin must be"),
        ({"iterations": 0}, ValueError, "iterations must be"),
        ({"seconds": 0}, ValueError, "seconds must be"),
        ({"starts": 2.5}, TypeError, "starts must be"),
    ],
)
def test_bad_arguments_get_a_clear_error(arguments, error, message):
    with pytest.raises(error, match=message):
        solve(**arguments)
