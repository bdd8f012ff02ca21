"""Executed steps, previous plans, and batches of problems."""

import math

import pytest
import torch

import veriltl as tl

QUICK = {"iterations": 60, "starts": 8, "bounds": (-2, 2)}


def itself(x):
    return {"x": x}


def test_a_near_miss_in_the_history_does_not_cap_the_margin():
    plan = tl.solve("G(x >= 0)", itself, torch.zeros(3), history={"x": [0.01, 1.0]}, **QUICK)
    assert plan.holds and plan.robustness > 1.9 and plan.executed == 2
    assert plan.signals["x"][:2].tolist() == pytest.approx([0.01, 1.0])
    assert plan.explain().holds


def test_executed_counts_the_rollouts_own_steps():
    def rollout(x):
        return {"x": torch.cat([x.new_full((len(x), 1), 0.01), x], 1)}

    assert tl.solve("G(x >= 0)", rollout, torch.zeros(3), executed=1, **QUICK).robustness > 1.9


def test_a_visit_is_remembered():
    spec = "F(x >= 1 & F(x <= -1))"
    plan = tl.solve(spec, itself, torch.zeros(1), history={"x": [0.0, 1.5]}, **QUICK)
    assert plan.holds and plan.parameters < -1.9


def test_a_broken_history_ends_the_search_at_once():
    plan = tl.solve("G(x >= 0)", itself, torch.zeros(3), history={"x": [1.0, -1.0]}, **QUICK)
    assert (plan.holds, plan.robustness, plan.iterations) == (False, -math.inf, 0)
    assert plan.explain().failures()[0].step == 1


def test_a_history_of_arrays_with_a_harmless_gap():
    seen = torch.tensor([0.0, 1, 1])
    other = torch.tensor([math.nan, 0, 0])
    plan = tl.solve(
        "forall i: G(seen -> p[i] >= other)",
        lambda p: {"p": p, "seen": seen, "other": other},
        torch.zeros(2, 2),
        history={"p": torch.zeros(1, 2)},
        given="seen",
        **QUICK,
    )
    assert plan.robustness > 1.9 and plan.signals["p"].shape == (3, 2)


@pytest.mark.parametrize("horizon", [2, 4])
def test_a_previous_plan_is_shifted_by_the_steps_since(horizon):
    spec, guesses = "G(abs(x - t) <= 0.2)", []

    def rollout(x):
        guesses.append(x[0].detach())
        return {"x": x, "t": torch.arange(x.shape[1] + 2.0 * (len(guesses) > first)) / 4}

    first = math.inf
    old = tl.solve(spec, rollout, torch.arange(4.0) / 4, **QUICK)
    first = len(guesses)
    history = {"x": old.signals["x"][:2]}
    tl.solve(spec, rollout, torch.ones(horizon), history=history, previous=old, **QUICK)
    assert guesses[first].tolist() == [*old.parameters[2:].tolist(), *[1.0] * (horizon - 2)]


def test_each_problem_of_a_batch_gets_its_own_plan_and_verdict():
    goal = torch.tensor([[-1.0], [0.5], [9.0]])
    spec = tl.parse("G(abs(x - goal) <= 0.1) & G(x <= top)", names={"goal": goal})
    top = torch.tensor([[3.0], [4.0], [5.0]])
    plans = tl.solve(spec, lambda x: {"x": x, "top": top}, torch.zeros(3, 2), batched=True, **QUICK)
    assert [plan.holds for plan in plans] == [True, True, False]
    for plan, best, limit in zip(plans, (-1, 0.5, 2), top, strict=True):
        assert plan.parameters.tolist() == pytest.approx([best] * 2, abs=0.05)
        assert torch.equal(plan.signals["x"], plan.parameters) and plan.signals["top"] == limit
        assert bool(plan.explain().holds) == plan.holds


def test_a_batch_with_costs_bounds_histories_and_previous_plans():
    arguments = "G(x >= 0.5)", lambda p: {"x": p["x"]}, {"x": torch.ones(3, 2)}
    options = QUICK | {
        "batched": True,
        "bounds": (torch.tensor([[0.0], [0.8], [0.0]]), 2),
        "cost": lambda p: p["x"].sum(-1),
    }
    first = tl.solve(*arguments, **options)
    history = {"x": torch.tensor([[1.0], [0.6], [0.0]])}
    plans = tl.solve(*arguments, history=history, previous=first, **options)
    assert [plan.holds for plan in plans] == [True, True, False]
    assert [plan.cost for plan in plans[:2]] == pytest.approx([1.0, 1.6], abs=0.1)
    assert plans[2].robustness == -math.inf


def test_a_problem_whose_guess_goes_nan_leaves_the_others_alone():
    initial = torch.tensor([[1.0, 1.0], [-1.0, -1.0]])
    plans = tl.solve("G(x >= 0.5)", lambda x: {"x": x.log()}, initial, batched=True, **QUICK)
    assert plans[0].robustness == pytest.approx(math.log(2) - 0.5)
    assert (plans[1].parameters > 0).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"rollout": lambda x: {"x": x[:, :0]}}, "no steps"),
        ({"spec": tl.always(tl.signal("x") >= torch.ones(2, 1))}, r"shape \(2, 1\).*batched=True"),
        ({"rollout": lambda x: {"x": 1e160 * (x.double() + 2)}}, "2e.160.*too large"),
        ({"history": {"y": [0.0]}}, "history lacks 'x'"),
        ({"history": {"x": [0.0], "y": [0.0, 0.0]}}, "same number of steps"),
        ({"history": {"x": [[0.0, 0.0]]}}, "axes after time"),
        ({"history": {"x": [0.0]}, "executed": 1}, "not both"),
        ({"executed": [1, 2]}, "one for each problem"),
        ({"initial": torch.zeros(()), "batched": True}, "counts the problems"),
        (
            {"initial": torch.zeros(2, 4), "batched": True, "rollout": lambda x: itself(x.flip(1))},
            "the second the problem",
        ),
    ],
)
def test_the_error_names_the_cause(arguments, message):
    defaults = {"spec": "G(x >= 1)", "rollout": itself, "initial": torch.zeros(4)}
    with pytest.raises(ValueError, match=message):
        tl.solve(**defaults | QUICK | arguments)
