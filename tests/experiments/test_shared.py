"""The pieces that the experiments are built from."""

import math

import pytest
import torch

import veriltl as tl
from experiments.paper.double_loop import visiting_orders
from experiments.shared import constraints, demonstrations, dmp, points
from experiments.shared.constraints import LOOP_POINTS, Slack, coordinates
from experiments.shared.imitation import mean_distance, squared_distance, violation
from experiments.shared.training import Settings, minimise


def tour(order):
    """A path from (0, 0) through the numbered loop points to (1, 1)."""
    return torch.tensor([(0, 0), *(LOOP_POINTS[int(each) - 1] for each in order), (1, 1)])


def test_the_rollout_matrix_equals_euler_steps():
    generator = torch.Generator().manual_seed(0)
    weights = 500 * torch.randn(dmp.BASES, generator=generator, dtype=torch.float64)
    start, goal = 0.3, -1.2
    centres = [math.exp(-5 * i / 29) for i in range(30)]
    y, velocity, expected = start, 0.0, []
    for step in range(100):
        expected.append(y)
        phase = math.exp(-5 * 0.01 * step)
        bases = [math.exp(-(((phase - c) / (c * 5 / 29)) ** 2)) for c in centres]
        force = phase * sum(b * w for b, w in zip(bases, weights.tolist(), strict=True))
        velocity += 0.01 * (156.25 * (goal - y) - 25 * velocity + force / sum(bases))
        y += 0.01 * velocity
    inputs = torch.cat([torch.tensor([start, goal], dtype=torch.float64), weights])
    assert (dmp.rollout_matrix() @ inputs).tolist() == pytest.approx(expected, abs=1e-10)


def test_without_a_force_the_planner_goes_from_the_first_knot_to_the_last():
    knots = demonstrations.split(0)[0].knots
    planner = dmp.Planner(knots, seed=0)
    for parameter in planner.layers[-1].parameters():
        torch.nn.init.zeros_(parameter)
    torch.testing.assert_close(planner(knots)[:, [0, -1]], knots[:, [0, -1]], atol=1e-3, rtol=0)


def test_demonstrations_are_seeded_and_the_held_out_ones_are_new():
    training, held_out = demonstrations.split(1)
    assert held_out.paths.shape == (200, 100, 2)
    assert torch.equal(held_out.paths, demonstrations.split(1)[1].paths)
    assert not torch.equal(held_out.paths, demonstrations.split(2)[1].paths)
    assert torch.cdist(training.knots.flatten(1), held_out.knots.flatten(1)).min() > 0.01


@pytest.mark.parametrize("constraint", [*constraints.FIVE.values(), constraints.nested])
def test_every_demonstration_violates_every_constraint(constraint):
    for each in demonstrations.split(0):
        assert violation(constraint(Slack(reach=0.02)), each.paths).min() > 0.01


def test_the_two_imitation_losses():
    paths, shown = torch.tensor([[[3.0, 4.0], [0.0, 1.0]]]), torch.zeros(1, 2, 2)
    assert (squared_distance(paths, shown), mean_distance(paths, shown)) == (13, 3)


@pytest.mark.parametrize(
    ("order", "nested", "conjoined"),
    [("1234", True, True), ("3412", False, True), ("1342", False, True), ("1243", False, False)],
)
def test_which_orders_the_double_loops_accept(order, nested, conjoined):
    signals = coordinates(tour(order))
    assert tl.holds(constraints.nested(), signals) == nested
    assert tl.holds(constraints.conjoined(), signals) == conjoined
    assert visiting_orders(tour(order)[None]) == [order]


def test_the_papers_brackets_accept_the_last_three_points_backwards():
    a, b, c, d = (f"norm(x - {x}, y - {y}) <= 0" for x, y in LOOP_POINTS)
    printed = tl.parse(f"F({a} & X(F({b}) & X(F({c}) & X(F({d})))))", dialect="paper")
    backwards = coordinates(tour("111432"))
    assert tl.holds(printed, backwards) and not tl.holds(constraints.nested(), backwards)


def test_only_the_weak_next_lets_a_path_stop_at_its_first_target():
    stopped = coordinates(tour("1")[:-1])
    assert tl.holds(constraints.loop(), stopped)
    assert not tl.holds(constraints.loop(Slack(strong=True)), stopped)


def test_the_dynamical_loss_sees_wrong_velocities_and_wrong_ends():
    state = torch.tensor([[0, 0, 9, 9], [0.25, 0.5, 0.25, 0.5], [1, 1, 0.75, 0.5]])
    assert points.dynamical_loss(state) == 0
    assert points.dynamical_loss(state + torch.tensor([0, 0, 1, 0])) == pytest.approx(2**0.5)
    assert points.dynamical_loss(state + torch.tensor([1, 0, 0, 0])) == pytest.approx(2**0.5)


def test_gamma_anneals_and_each_epoch_sees_every_example():
    parameter, seen = torch.zeros(1, requires_grad=True), {}

    def objective(batch, gamma):
        seen.setdefault(gamma, []).extend(batch.tolist())
        return parameter.sum()

    minimise(objective, [parameter], Settings(epochs=3, gamma=0.01, anneal=100), "", examples=40)
    assert list(seen) == pytest.approx([1, 0.1, 0.01])
    assert all(sorted(each) == list(range(40)) for each in seen.values())


def test_a_loss_that_is_not_finite_stops_training():
    parameter = torch.zeros(1, requires_grad=True)
    with pytest.raises(FloatingPointError, match="run: the loss is nan in epoch 0"):
        minimise(lambda *_: parameter.sum() * math.nan, [parameter], Settings(), "run")
