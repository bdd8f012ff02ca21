"""Subscripts and quantifiers, against the same formulas written out over scalar signals."""

import itertools
import pickle

import numpy as np
import pytest
import torch

import veriltl as tl
from fronts import differentiable_fronts, every_front

AGENTS = range(4)
POS = np.random.default_rng(0).random((2, 3, 6, 4, 2))
GOAL = np.random.default_rng(1).random((4, 2))
SCALARS = {f"{a}{i}": POS[..., i, k] for i in AGENTS for k, a in enumerate("xy")}
APART = "forall i < j: G(norm(pos[i,:] - pos[j,:]) >= 0.2)"
ARRIVE = "forall i: F(norm(pos[i,:] - goal[i,:]) <= 0.3)"
WRITTEN_OUT = {
    APART: " & ".join(
        f"G(norm(x{i} - x{j}, y{i} - y{j}) >= 0.2)" for i, j in itertools.combinations(AGENTS, 2)
    ),
    ARRIVE: " & ".join(f"F(norm(x{i} - {a}, y{i} - {b}) <= 0.3)" for i, (a, b) in enumerate(GOAL)),
    "G exists i != j: pos[i,0] >= pos[j,-1] + 0.7": "G({})".format(
        " | ".join(f"x{i} >= y{j} + 0.7" for i, j in itertools.permutations(AGENTS, 2))
    ),
    "G(sum(pos[:,0]) <= 3 * max(pos[:,1]))": "G(x0 + x1 + x2 + x3 <= 3 * max(y0, y1, y2, y3))",
    "F(norm(pos[2,:] - prev(pos[2,:])) >= 0.8)": "F(norm(x2 - prev(x2), y2 - prev(y2)) >= 0.8)",
}


@every_front
@pytest.mark.parametrize(("short", "long"), WRITTEN_OUT.items())
def test_the_results_are_those_of_the_formula_written_out(front, short, long):
    arrays = {"pos": POS, "goal": GOAL}
    np.testing.assert_array_equal(front.holds(short, arrays), front.holds(long, SCALARS))
    for options in ({}, {"every_step": True, "start": 1, "lengths": [6, 2, 4]}):
        for score in (front.loss, front.robustness):
            found = score(short, arrays, gamma=0.1, **options)
            np.testing.assert_allclose(found, score(long, SCALARS, gamma=0.1, **options), 1e-12)


@differentiable_fronts
@pytest.mark.parametrize(("short", "long"), WRITTEN_OUT.items())
def test_so_are_the_gradients(front, short, long):
    found = front.gradient("loss", short, {"pos": POS, "goal": GOAL}, gamma=0.1)["pos"]
    by_name = front.gradient("loss", long, SCALARS, gamma=0.1)
    expected = np.stack([by_name[name] for name in SCALARS], -1)
    np.testing.assert_allclose(found, expected.reshape(POS.shape), atol=1e-12)


@pytest.mark.parametrize("before", [(), (1,), (6,), (3, 1), (2, 1, 1)])
@pytest.mark.parametrize("as_signal", [False, True])
def test_the_axes_before_the_subscripts_broadcast(before, as_signal):
    def loss(pos, goal):
        if as_signal:
            return tl.loss(ARRIVE, {"pos": pos, "goal": goal}, gamma=0.1)
        return tl.loss(tl.parse(ARRIVE, names={"goal": goal}), {"pos": pos}, gamma=0.1)

    pos = torch.tensor(POS)
    goal = torch.tensor(np.random.default_rng(2).random((*before, 4, 2)), requires_grad=True)
    assert torch.equal(loss(pos, goal), loss(pos, goal.expand_as(pos).contiguous()))
    assert torch.autograd.gradcheck(lambda goal: loss(pos, goal), goal)


@pytest.mark.parametrize("order", [(4, 3, 2, 1, 0), (0, 3, 1, 4, 2), (1, 0, 2, 3, 4)])
def test_any_strides_are_read_alike(order):
    plain = torch.tensor(POS, requires_grad=True)
    stored = plain.detach().permute(order).contiguous().permute(*np.argsort(order))
    losses = [tl.loss(APART, {"pos": each.requires_grad_()}) for each in (plain, stored)]
    sum(losses).sum().backward()
    assert torch.equal(*losses) and torch.equal(plain.grad, stored.grad)


@every_front
def test_over_nothing_forall_is_true_and_exists_false(front):
    signals = {"d": np.zeros((5, 0))}
    assert front.holds("forall k: G(d[k] >= 1)", signals)
    assert not front.holds("exists k: G(d[k] <= 1)", signals)
    assert front.holds(APART, {"pos": np.zeros((5, 1, 2))})


@differentiable_fronts
def test_a_given_mask_removes_an_element(front):
    spec = "forall k: G(valid[k] -> d[k] >= 2)"
    d, valid = np.random.default_rng(0).random((5, 3)), np.array([1.0, 0, 1])
    options = {"gamma": 0.1, "given": ["valid"]}
    found = front.robustness(spec, {"d": d, "valid": valid}, **options)
    expected = front.robustness("forall k: G(d[k] >= 2)", {"d": d[:, ::2]}, gamma=0.1)
    assert found == pytest.approx(expected, rel=1e-14)
    slopes = front.gradient("robustness", spec, {"d": d, "valid": valid}, **options)
    assert not slopes["d"][:, 1].any() and not slopes["valid"].any() and slopes["d"][:, 0].all()


@every_front
@pytest.mark.parametrize(
    ("spec", "shapes", "quoted"),
    [
        ("pos[4,0] >= 0", {"pos": (6, 4, 2)}, ["(6, 4, 2)"]),
        ("pos[-5,0] >= 0", {"pos": (6, 4, 2)}, ["(6, 4, 2)"]),
        (ARRIVE, {"pos": (6, 4, 2), "goal": (3, 2)}, ["(6, 4, 2)", "(3, 2)"]),
        (ARRIVE, {"pos": (6, 4, 2), "goal": (4, 3)}, ["(6, 4, 2)", "(4, 3)"]),
        (ARRIVE, {"pos": (6, 4, 2), "goal": (5, 4, 2)}, ["(6, 4, 2)", "(5, 4, 2)"]),
        (ARRIVE, {"pos": (6, 4, 2), "goal": (2,)}, ["(2,)"]),
        (APART, {"pos": (4, 2)}, ["(4, 2)"]),
    ],
)
def test_shapes_that_do_not_fit_are_quoted(front, spec, shapes, quoted):
    with pytest.raises(ValueError) as caught:
        front.holds(spec, {name: np.zeros(shape) for name, shape in shapes.items()})
    assert all(shape in str(caught.value) for shape in quoted)


@every_front
def test_a_bad_element_is_named(front):
    pos = POS[0].copy()
    pos[2, 5, 3, 1] = np.nan
    with pytest.raises(ValueError, match=r"pos\[3, ?1\].* is NaN at step 5 of trace 2"):
        front.robustness(APART, {"pos": pos})


def test_an_explanation_names_the_agents():
    pos = np.tile(np.arange(9.0)[:, None], (5, 1, 2))
    pos[2, 7] = pos[2, 3] + 0.01
    explanation = tl.explain(APART, {"pos": pos})
    for each in (explanation, pickle.loads(pickle.dumps(explanation))):
        (failure,) = each.failures()
        assert (dict(failure.indices), failure.step) == ({"i": 3, "j": 7}, 2)
        assert "i = 3, j = 7" in str(each)
        assert each.truth().tolist() == [False, False, False, True, True]
        assert each.plot().axes


def test_the_transforms_and_the_module_take_subscripts():
    def loss(pos):
        return tl.loss(f"({APART}) & {ARRIVE}", {"pos": pos, "goal": goal}, gamma=0.1).sum()

    pos, goal = torch.tensor(POS, requires_grad=True), torch.tensor(GOAL)
    (expected,) = torch.autograd.grad(loss(pos), pos)
    compiled = torch.compile(loss, fullgraph=True, backend="aot_eager")
    module = tl.ConstraintLoss(f"({APART}) & {ARRIVE}", gamma=0.1, reduction="sum")
    torch.testing.assert_close(torch.vmap(torch.func.grad(loss))(pos), expected)
    torch.testing.assert_close(torch.autograd.grad(compiled(pos), pos)[0], expected)
    torch.testing.assert_close(module({"pos": pos, "goal": goal}), loss(pos))


def test_the_bounds_take_the_sizes_of_the_axes():
    sizes = {"pos": (4, 2)}
    assert tl.smoothing_error(APART, 6, 0.1, shapes=sizes) == tl.smoothing_error(
        WRITTEN_OUT[APART], 6, 0.1
    )
    assert tl.rounding_error(APART, 6, 0.1, 2.0, shapes=sizes) == tl.rounding_error(
        WRITTEN_OUT[APART], 6, 0.1, 2.0
    )
    with pytest.raises(ValueError, match="shapes="):
        tl.smoothing_error(APART, 6, 0.1)


def test_the_papers_interface_takes_the_subscripts_axes_last():
    trace = np.moveaxis(POS[0], 1, 0)[:, None]
    leaf = torch.tensor(POS[0], requires_grad=True)
    expected = tl.loss(APART, {"pos": leaf}, gamma=0.1, semantics="paper")
    expected.sum().backward()
    np.testing.assert_allclose(tl.core.L(APART, trace, ["pos"], gamma=0.1), expected.detach())
    slopes = tl.core.dL(APART, trace, ["pos"], gamma=0.1)
    np.testing.assert_allclose(slopes[:, 0], np.moveaxis(leaf.grad.numpy(), 1, 0))


def test_solve_plans_for_a_fleet():
    homes = torch.tensor([[0.0, 0], [1, 0], [0.5, 1]])

    def rollout(moves):
        return {"pos": homes + moves.cumsum(1), "goal": homes.roll(1, 0)}

    spec = f"({APART}) & {ARRIVE}"
    plan = tl.solve(spec, rollout, torch.zeros(8, 3, 2), bounds=(-0.2, 0.2), iterations=100)
    assert plan.holds and tl.holds(spec, plan.signals)
    assert plan.signals["pos"].shape == (8, 3, 2)
