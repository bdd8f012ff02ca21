"""The planning experiment: its scenes, its peer, and short runs."""

import json
from dataclasses import replace

import pytest
import torch

import veriltl as tl
from experiments.__main__ import main
from experiments.beyond.planning import mixed_integer, robots, runs
from experiments.beyond.planning.scenes import TASKS, Box, Scene

REACH_AVOID = TASKS["ReachAvoid"]


def test_a_scene_is_its_formula_and_its_dynamics():
    assert REACH_AVOID.spec == tl.parse(
        "G(x <= 3 | x >= 5 | y <= 4 | y >= 6) & F(x >= 7 & x <= 8 & y >= 8 & y <= 9)"
    )
    signals = REACH_AVOID.rollout(torch.tensor([[0.5, 0.25, 0], [0, -0.5, 0]]))
    assert signals["x"].tolist() == [1, 1, 1.5, 2.25]
    assert signals["vy"].tolist() == [0, 0, -0.5, -0.5]


@pytest.mark.parametrize(("name", "best"), [("ReachAvoid", 0.5), ("EitherOr", 0.5)])
def test_the_program_finds_the_best_robustness(name, best):
    outcome = mixed_integer.solve(TASKS[name], 600)
    assert outcome.proved and outcome.robustness == pytest.approx(best, abs=1e-4)


def test_the_program_shows_that_a_horizon_is_too_short():
    outcome = mixed_integer.solve(replace(REACH_AVOID, horizon=7), 600)
    assert outcome.proved and outcome.robustness is None


def test_the_program_fetches_a_key_before_its_door():
    door, key, target = Box(4, 8, -1, 11), Box(0.6, 1, 4, 6), Box(5, 6, 4, 6)
    scene = Scene(14, (3, 5), targets=((target,),), doors=((door, key),))
    assert mixed_integer.solve(scene, 600).robustness == pytest.approx(0.2, abs=1e-4)
    assert mixed_integer.solve(replace(scene, horizon=6), 600).robustness is None


@pytest.mark.parametrize(
    ("name", "best"), [("NarrowPassage", 0.4), ("DoorPuzzle", 0.4), ("SteppingStones", 0.0527)]
)
def test_solve_nears_the_best_robustness(name, best):
    plan = TASKS[name].solve(seed=100)
    assert plan.holds and 0.9 * best < plan.robustness < best + 1e-4


def test_the_unicycle_reaches_its_goals():
    plan = robots.unicycle(seed=100, iterations=200)
    assert plan.holds and plan.parameters[0].min() >= 0


def test_agents_that_fly_straight_arrive_but_touch():
    homes = torch.tensor([side for home in robots.HOMES for side in (home.real, home.imag)])
    push = torch.cat([torch.ones(90), -torch.ones(90), torch.zeros(20)]) / 90**2
    signals = robots.fly(-2 * homes[:, None] * push)
    assert [bool(tl.holds(part, signals)) for part in robots.SWAP.children] == [False, True]


@pytest.fixture
def small(monkeypatch):
    monkeypatch.setattr(runs, "TASKS", {"ReachAvoid": REACH_AVOID})


def test_the_table_sets_solve_beside_the_program(small, tables):
    (row,) = tables(runs, epochs=200, trials=2)["planning"]
    assert row["holds"] == "2 of 2" and row["proved best"]
    assert 0.9 < row["median / best"] < 1.001


def test_the_long_runs_are_behind_an_option(small, monkeypatch, tmp_path):
    scenes = [replace(REACH_AVOID, horizon=7), REACH_AVOID]
    monkeypatch.setattr(runs, "random_scene", scenes.__getitem__)
    monkeypatch.setattr(runs, "SCENES", 1)
    monkeypatch.setattr(runs, "LONG_TASKS", runs.TASKS)
    monkeypatch.setattr(robots, "swap", robots.unicycle)
    main(["--long", "--epochs=100", "--trials=1", "--output", str(tmp_path)])
    result = json.loads((tmp_path / "long.json").read_text())
    assert [row["scene"] for row in result["scenes"]["tables"]["scenes"]] == [1]
    assert all(0.45 < row["median"] < 0.501 for row in result["units"]["tables"]["units"])
    assert "horizons" in result and "robots" in result and "table1" not in result
