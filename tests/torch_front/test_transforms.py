"""vmap, torch.func, torch.compile and the operators under them."""

import math
import os
import subprocess
import sys

import pytest
import torch
from torch import func
from torch._dynamo.testing import CompileCounterWithBackend
from torch.autograd import forward_ad
from torch.fx.experimental.proxy_tensor import make_fx
from torch.testing import assert_close

import veriltl as tl
from cases import noise
from veriltl._call import checks, plan

TEXT = "G(y <= 0.8) & F[0,3](norm(x - 0.3, y) <= 0.1) & (y <= 0.4 W x >= 0.6)"
SPEC = tl.parse(TEXT)
x = tl.signal("x")

# Set this to "inductor" to run every test with the default backend, which takes minutes.
BACKEND = os.environ.get("VERILTL_TEST_BACKEND", "aot_eager")


@pytest.fixture(autouse=True)
def fresh_compiler():
    torch.compiler.reset()


def signals(path):
    return {"x": path[..., 0], "y": path[..., 1]}


def loss(path, lengths=None, spec=SPEC, gamma=0.1):
    return tl.loss(spec, signals(path), gamma=gamma, lengths=lengths)


def with_gradient(function, path, *rest):
    path = path.detach().requires_grad_()
    value = function(path, *rest)
    return value, torch.autograd.grad(value.sum(), path)[0]


def compiled(function, backend=BACKEND, **options):
    return torch.compile(function, fullgraph=True, backend=backend, **options)


@pytest.mark.parametrize("dtype", [torch.float64, torch.float32, torch.float16])
def test_vmap_and_grad_agree_with_a_batch(dtype):
    path, lengths = noise(3, 6, 2, dtype=dtype), torch.tensor([6, 2, 4])
    path[1, 2:] = math.nan
    expected = with_gradient(loss, path, lengths)
    assert_close(with_gradient(torch.vmap(loss), path, lengths), expected)
    assert_close(torch.vmap(func.grad_and_value(loss))(path, lengths)[::-1], expected)
    assert_close(func.grad(lambda p: torch.vmap(loss)(p, lengths).sum())(path), expected[1])


def test_vmap_over_any_axis_and_nested():
    path, lengths = noise(2, 3, 6, 2), torch.tensor([6, 2])
    assert_close(torch.vmap(torch.vmap(loss), in_dims=1)(path), loss(path).T)
    assert_close(torch.vmap(loss, (None, 0))(path[0], lengths)[1], loss(path[0], 2))
    holds = torch.vmap(lambda p: tl.holds("F(x <= y - 2)", signals(p)), in_dims=1)
    assert_close(holds(path), (path[..., 0] <= path[..., 1] - 2).any(-1).T)


def test_transforms_over_a_threshold():
    path, limits = noise(6, 2), noise(3)

    def by_limit(limit):
        return loss(path, spec=tl.always(x <= limit))

    expected = with_gradient(lambda each: by_limit(each[:, None]), limits)
    assert_close(torch.vmap(func.grad_and_value(by_limit))(limits)[::-1], expected)


def test_jacobians_in_both_modes():
    path = noise(2, 4, 2)
    expected = torch.autograd.functional.jacobian(loss, path)
    assert_close(torch.autograd.functional.jacobian(loss, path, vectorize=True), expected)
    assert_close(func.jacrev(loss)(path), expected)
    assert_close(func.jacfwd(loss)(path), expected)
    with forward_ad.dual_level():
        tangent = forward_ad.unpack_dual(loss(forward_ad.make_dual(path, path.clone()))).tangent
    assert_close(tangent, (expected * path).sum((1, 2, 3)))


def gradient_penalty(function, path):
    path = path.detach().requires_grad_()
    (gradient,) = torch.autograd.grad(function(path), path, create_graph=True)
    return torch.autograd.grad(gradient.square().sum() + path.sum(), path)


@pytest.mark.parametrize(
    "second",
    [
        gradient_penalty,
        torch.autograd.functional.hessian,
        lambda f, path: gradient_penalty(lambda p: torch.vmap(f)(p[None])[0], path),
        lambda f, path: gradient_penalty(compiled(f, "eager"), path),
        lambda f, path: func.hessian(f)(path),
        lambda f, path: func.jacrev(func.grad(f))(path),
        lambda f, path: func.jacrev(func.jacfwd(f))(path),
        lambda f, path: func.jacfwd(func.jacfwd(f))(path),
    ],
)
def test_a_second_derivative_raises(second):
    with pytest.raises(NotImplementedError, match="no second derivative"):
        second(lambda path: loss(path, spec="G(x <= y)"), noise(4, 2))


def test_create_graph_alone_is_allowed():
    path = noise(4, 2).requires_grad_()
    (gradient,) = torch.autograd.grad(loss(path), path, create_graph=True)
    assert_close(gradient, with_gradient(loss, path)[1])


@pytest.mark.parametrize("wrap", [lambda f: f, torch.vmap, compiled])
def test_gamma_zero_has_the_gradient_of_the_deciding_comparison(wrap):
    path = noise(2, 4, 2) + 3
    value, gradient = with_gradient(wrap(lambda p: loss(p, spec="G(x <= 0)", gamma=0)), path)
    assert_close((value, gradient), with_gradient(lambda p: p[..., 0].amax(-1), path))


@pytest.mark.parametrize("spec", [SPEC, TEXT], ids=["formula", "text"])
def test_compile(spec):
    def step(path, lengths):
        other = tl.loss("G(x <= 0.3)", signals(path), semantics="paper", start=1)
        return loss(path, lengths, spec) + other * tl.holds("F(x <= -1)", signals(path))

    arguments = noise(3, 6, 2, dtype=torch.float32), torch.tensor([6, 2, 4])
    assert_close(with_gradient(compiled(step), *arguments), with_gradient(step, *arguments))


def test_compile_follows_the_formula_and_the_shapes():
    function = compiled(loss, dynamic=True)
    for spec, shape in [
        (SPEC, (3, 6)),
        (SPEC, (4, 9)),
        ("F(x <= 0.25)", (4, 9)),
        (tl.true, (4, 9)),
    ]:
        arguments = noise(*shape, 2), None, spec
        assert_close(with_gradient(function, *arguments), with_gradient(loss, *arguments))


def test_compile_with_a_learnt_threshold():
    limit, path = torch.nn.Parameter(noise(3, 1)), noise(3, 5, 2)
    spec = tl.always(x - limit <= 0.5) & tl.eventually(x >= torch.tensor(0.1))
    function = compiled(lambda path: loss(path, spec=spec).sum())
    for _ in range(2):
        expected = torch.autograd.grad(loss(path, spec=spec).sum(), limit)
        assert_close(torch.autograd.grad(function(path), limit), expected)
        limit.data += 1


def test_compile_does_not_take_a_new_formula_for_a_freed_one():
    function, path = compiled(lambda path, spec: loss(path, spec=spec)), noise(4, 2)
    for level in range(5):
        spec = tl.always(x + level <= torch.zeros(()))
        assert_close(function(path, spec), loss(path, spec=spec))
        del spec


def test_compile_around_other_transforms():
    path = noise(3, 6, 2)
    assert_close(compiled(torch.vmap(func.grad(loss)))(path), with_gradient(loss, path)[1])


@pytest.mark.parametrize("how", ["float", "tensor", "module"])
def test_annealing_does_not_keep_recompiling(how):
    counter, path = CompileCounterWithBackend(BACKEND), noise(6, 2)
    module = tl.ConstraintLoss(SPEC)
    by_argument = compiled(lambda p, gamma: loss(p, gamma=gamma), counter)
    by_module = compiled(lambda p, gamma: module(signals(p)), counter)
    for epoch in range(12):
        module.gamma = gamma = 0.7**epoch
        given = torch.tensor(gamma, dtype=torch.float64) if how == "tensor" else gamma
        actual = with_gradient(by_module if how == "module" else by_argument, path, given)
        assert_close(actual, with_gradient(loss, path, None, SPEC, gamma), rtol=1e-12, atol=1e-12)
    assert counter.frame_count <= 2


def test_the_first_use_can_be_inside_compile():
    program = """
import torch, veriltl as tl
@torch.compile(fullgraph=True, backend="eager")
def f(x):
    return tl.loss("G(x <= 1)", {"x": x}, gamma=0)
print(f(torch.tensor([3.0])).item())
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout == "2.0\n", run.stderr


@pytest.mark.parametrize("wrap", [torch.vmap, compiled])
def test_nan_is_named_under_a_transform(wrap):
    path = noise(2, 4, 2)
    path[1, 2, 0] = math.nan
    with pytest.raises(ValueError, match="signal 'x' is NaN at step 2 of trace 1"):
        wrap(lambda p: loss(p, spec="G(x + y <= 0)"))(path)


def test_a_traced_graph_does_not_freeze_the_result():
    graph = make_fx(lambda path: loss(path))(noise(4, 2))
    assert_close(graph(noise(4, 2, seed=1)), loss(noise(4, 2, seed=1)))


@pytest.mark.parametrize(
    ("lengths", "times", "every_step"),
    [(None, None, False), (torch.tensor([5, 2, 0]), torch.arange(5.0).expand(3, 5), True)],
)
def test_opcheck(lengths, times, every_step):
    assert tl.loss  # Registers the operators.
    arrays, gamma = [noise(3, 5, 2), noise(2), noise(3, 1)], torch.tensor(0.1)
    code = plan.plan_for("forall i: x[i] <= 0 U[0,2] y[i] * z <= x[i]").code
    settings = [1, 1, 0], code, "", "d", 0, 0.0, every_step
    scoring = lengths, times, gamma, *settings, checks.BUMP, ""
    trained, operators = [each.clone().requires_grad_() for each in arrays], torch.ops.veriltl
    for operator, arguments in [
        (operators.verdicts, (arrays, lengths, times, *settings)),
        (operators.gradients, (arrays, *scoring, torch.ones((3, 5) if every_step else 3))),
        (operators.scores, (trained, *scoring, torch.float32)),
    ]:
        assert set(torch.library.opcheck(operator, arguments).values()) == {"SUCCESS"}


RULE = tl.parse("G(y >= 0 -> F[0,1.5] x >= 0.3) & H[0,1](x - y <= 2)")
OPTIONS = [
    {"dt": 0.5, "given": ["y"]},
    {"dt": 0.5, "every_step": True, "start": 1},
    {"times": torch.tensor([0, 0.5, 1.5, 1.75, 3]), "every_step": True, "gamma": 0},
]


def margin(options):
    options = {"gamma": 0.2, **options}
    return lambda path, lengths=None: tl.robustness(
        RULE, tl.columns(path, "x y"), lengths=lengths, **options
    )


@pytest.mark.parametrize("options", OPTIONS, ids=["given", "every step", "stamps"])
class TestOptions:
    @pytest.mark.parametrize("dtype", [torch.float64, torch.bfloat16])
    @pytest.mark.parametrize("wrap", [torch.vmap, compiled])
    def test_values_and_gradients(self, options, wrap, dtype):
        arguments = noise(3, 5, 2, dtype=dtype), torch.tensor([5, 2, 4])
        function = margin(options)
        assert_close(with_gradient(wrap(function), *arguments), with_gradient(function, *arguments))

    def test_jacobians(self, options):
        path, function = noise(2, 5, 2), margin(options)
        expected = torch.autograd.functional.jacobian(function, path)
        assert expected.any()
        assert_close(torch.autograd.functional.jacobian(function, path, vectorize=True), expected)
        assert_close(func.jacrev(function)(path), expected)
        assert_close(func.jacfwd(function)(path), expected)

    def test_a_second_derivative_raises(self, options):
        with pytest.raises(NotImplementedError, match="no second derivative"):
            gradient_penalty(lambda path: margin(options)(path).sum(), noise(5, 2))


def test_vmap_over_stamps():
    path, times = noise(5, 2), noise(3, 5).abs().cumsum(-1)

    def function(path, times):
        return margin({"times": times})(path)

    expected = function(path.expand(3, 5, 2), times)
    assert_close(torch.vmap(function, (None, 0))(path, times), expected)


def test_compile_follows_dt_and_given():
    def function(path, dt, given):
        return margin({"dt": dt, "given": given})(path)

    fast, path = compiled(function), noise(3, 5, 2)
    for arguments in [(0.5, ["y"]), (0.25, ["y"]), (1.0, ["y"]), (1.0, ["x"])]:
        assert_close(fast(path, *arguments), function(path, *arguments))
