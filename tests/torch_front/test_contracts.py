"""What torch's users expect of any operation, and of the dict that `columns` gives."""

import copy
import pickle

import pytest
import torch
from programs import LENGTHS, PATHS, TIMES
from torch import distributed
from torch.overrides import TorchFunctionMode
from torch.testing import assert_close

import veriltl as tl

SPEC = "G(x <= 0.5) & F[0,2](x * y >= 0.2)"


def loss(signals):
    return tl.loss(SPEC, signals, gamma=0.1)


def apart(paths):
    return {"x": paths[..., 0], "y": paths[..., 1]}


def gradient(function):
    paths = PATHS.clone().requires_grad_()
    return torch.autograd.grad(function(paths).sum(), paths)[0]


@pytest.fixture(scope="module")
def process_group(tmp_path_factory):
    """Kept for the module, since torch 2.6 can deadlock if it is destroyed just after its use."""
    store = tmp_path_factory.mktemp("group") / "store"
    distributed.init_process_group("gloo", f"file://{store}", rank=0, world_size=1)
    yield
    distributed.destroy_process_group()


@pytest.mark.parametrize("every_step", [False, True])
def test_the_gradients_of_one_call_are_separate_tensors(every_step):
    signals = {name: each.clone().requires_grad_() for name, each in apart(PATHS).items()}
    total = tl.loss(SPEC, signals, every_step=every_step).sum()
    first, second = torch.autograd.grad(total, list(signals.values()))
    assert first.untyped_storage().data_ptr() != second.untyped_storage().data_ptr()
    version = second._version
    first.detach_().mul_(2).resize_(1000)
    assert second._version == version and not second._is_view()


@pytest.mark.parametrize("every_step", [False, True])
@pytest.mark.parametrize("transform", ["backward", "create_graph", "func", "vmap"])
def test_data_from_inference_mode_can_stand_beside_a_trained_signal(transform, every_step):
    def found(y, lengths, times):
        def scores(x, y, lengths):
            options = {"lengths": lengths, "times": times, "every_step": every_step}
            return tl.loss(SPEC, {"x": x, "y": y}, gamma=0.1, **options)

        x = PATHS[..., 0].clone()
        if transform == "func":
            return torch.func.grad(lambda x: scores(x, y, lengths).sum())(x)
        if transform == "vmap":
            scores = torch.vmap(scores)
        total = scores(x.requires_grad_(), y, lengths).sum()
        return torch.autograd.grad(total, x, create_graph=transform == "create_graph")

    data = PATHS[..., 1], LENGTHS, TIMES
    with torch.inference_mode():
        inferred = [each.clone() for each in data]
    assert_close(found(*inferred), found(*data))


@pytest.mark.parametrize("dtype", [torch.int64, torch.bool])
def test_integers_become_doubles_only_on_the_cpu(dtype):
    """Some devices have no float64."""
    calls = []

    class Recorder(TorchFunctionMode):
        def __torch_function__(self, function, types, arguments=(), keywords=None):
            result = function(*arguments, **keywords or {})
            if isinstance(result, torch.Tensor):
                calls.append((function.__name__, result.dtype))
            return result

    signal = torch.ones(3, dtype=dtype)
    with Recorder():
        tl.holds("G(x >= 1)", {"x": signal})
    first_double = [each for _, each in calls].index(torch.float64)
    assert ("cpu", dtype) in calls[:first_double]


@pytest.mark.usefixtures("process_group")
def test_a_dtensor_is_refused_with_advice():
    from torch.distributed.tensor import Shard, distribute_tensor, init_device_mesh

    paths = distribute_tensor(PATHS, init_device_mesh("cpu", (1,)), [Shard(0)])
    with pytest.raises(TypeError, match=r"signal 'x' is a DTensor.*to_local\(\)"):
        loss({"x": paths, "y": paths})
    with pytest.raises(TypeError, match=r"is a DTensor.*to_local\(\)"):
        tl.columns(paths, "x y")
    assert_close(loss(tl.columns(paths.to_local(), "x y")), loss(apart(PATHS)))


class Loss(torch.nn.Module):
    def __init__(self):
        super().__init__()
        self.scale = torch.nn.Parameter(torch.ones(()))

    def forward(self, signals):
        return self.scale * loss(signals)


USES = {
    "compile": lambda c: torch.compile(loss, fullgraph=True, backend="aot_eager")(c),
    "compile and index": lambda c: torch.compile(
        lambda s: loss({"x": s["x"] * 1, "y": s.get("y")}), fullgraph=True, backend="aot_eager"
    )(c),
    "compile and merge": lambda c: torch.compile(
        lambda s: loss({**s, "z": 0}), fullgraph=True, backend="aot_eager"
    )(c),
    "compile and loop": lambda c: torch.compile(
        lambda s: loss({k: v * 1 for k, v in s.items()}), fullgraph=True, backend="aot_eager"
    )(c),
    "vmap": torch.vmap(loss),
    "vmap by name": torch.vmap(loss, in_dims=({"x": 0, "y": 0},)),
    "export": lambda c: torch.export.export(Loss(), (c,)).module()(c),
    "export from a dict": lambda c: torch.export.export(Loss(), (apart(PATHS),)).module()(c),
    "export for a dict": lambda c: torch.export.export(Loss(), (c,)).module()(dict(c)),
    "map with a dict": lambda c: loss(torch.utils._pytree.tree_map(lambda a, _: a, c, dict(c))),
    "checkpoint": lambda c: torch.utils.checkpoint.checkpoint(loss, c, use_reentrant=False),
    "copy": lambda c: loss(copy.copy(c)),
    "its copy": lambda c: loss(c.copy()),
    "dict": lambda c: loss(dict(c)),
    "unpack": lambda c: loss({**c}),
    "keywords": lambda c: (lambda **s: loss(s))(**c),
    "merge": lambda c: loss({"z": 0} | c | {"w": 1}),
    "merge two": lambda c: loss(tl.columns(PATHS, "a b") | c),
    "collate": lambda c: loss(torch.utils.data.default_collate([c]))[0],
}


@pytest.mark.parametrize("use", USES.values(), ids=USES)
def test_columns_serve_as_a_dict(use):
    torch.compiler.reset()
    assert_close(use(tl.columns(PATHS, "x y")), loss(apart(PATHS)))
    assert_close(gradient(lambda p: use(tl.columns(p, "x y"))), gradient(lambda p: loss(apart(p))))


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_columns_are_stored_as_a_dict(clone):
    stored = clone(tl.columns(PATHS, "x y"))
    assert type(stored) is dict
    assert_close(stored, apart(PATHS))


@pytest.mark.usefixtures("process_group")
def test_columns_pass_through_distributed_data_parallel():
    model = torch.nn.parallel.DistributedDataParallel(Loss())
    assert_close(
        gradient(lambda p: model(tl.columns(p, "x y"))), gradient(lambda p: loss(apart(p)))
    )


@pytest.mark.parametrize("asked", ["before", "after"])
def test_the_gradient_of_a_column(asked):
    signals = tl.columns(PATHS.clone().requires_grad_(), "x y")
    if asked == "before":
        signals["x"].retain_grad()
    (found,) = torch.autograd.grad(loss(signals).sum(), signals["x"])
    assert_close(found, gradient(lambda p: loss(apart(p)))[..., 0])


def test_func_grad_by_the_columns():
    found = torch.func.grad(lambda signals: loss(signals).sum())(tl.columns(PATHS, "x y"))
    assert_close(found, apart(gradient(lambda p: loss(apart(p)))))


def test_a_column_and_its_tensor_get_their_gradients_together():
    paths = PATHS.clone().requires_grad_()
    signals = tl.columns(paths, "x y")
    signals["y"].register_hook(lambda each: 2 * each)
    total = loss(signals).sum() + loss(signals).sum() + signals["x"].sum()
    by_column, whole = torch.autograd.grad(total, (signals["x"], paths))
    expected = gradient(lambda p: loss(apart(p))) * torch.tensor([2, 4]) + torch.tensor([1, 0])
    assert_close((by_column, whole), (expected[..., 0], expected))


@pytest.mark.filterwarnings("ignore:a trace fails")
def test_a_column_of_data_can_be_made_a_leaf():
    signals = tl.columns(PATHS.clone(), "x y")
    signals["y"].requires_grad_()
    loss(signals).sum().backward()
    assert_close(signals["y"].grad, gradient(lambda p: loss(apart(p)))[..., 1])
