"""`ConstraintLoss` as a module among others, and under DistributedDataParallel."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pytest
import torch
from torch.testing import assert_close

import veriltl as tl
from cases import noise

x = tl.signal("x")
SIGNALS = {"x": noise(2, 3, 4, dtype=torch.float32)}


def learnable():
    """The module that constraint_loss_1.pickle holds."""
    limit, floor = torch.nn.Parameter(torch.tensor(0.5)), torch.tensor([[-1.0], [0.0], [1.0]])
    spec = tl.always(x <= limit) & tl.eventually(x + limit >= floor, window=(1, 2))
    return tl.ConstraintLoss(spec, gamma=0.25, reduction="sum", semantics="paper")


@pytest.mark.parametrize(
    ("reduction", "reduce"), [("mean", torch.mean), ("sum", torch.sum), ("none", torch.clone)]
)
def test_reductions_and_annealing(reduction, reduce):
    module = tl.ConstraintLoss("G(x <= 0)", reduction=reduction)
    assert_close(module(SIGNALS), reduce(tl.loss("G(x <= 0)", SIGNALS)))
    module.gamma = 0.5
    steps = {"start": 1, "lengths": [2, 3, 4]}
    assert_close(
        module(SIGNALS, **steps), reduce(tl.loss("G(x <= 0)", SIGNALS, gamma=0.5, **steps))
    )
    assert "G(x <= 0), gamma=0.5" in repr(module)


def test_bad_settings_are_refused_at_once():
    for name, value in {
        "gamma": -1,
        "reduction": "max",
        "semantics": "fast",
        "given": "y",
        "dt": 0,
    }.items():
        with pytest.raises(ValueError, match=name):
            tl.ConstraintLoss("G(x <= 0)", **{name: value})
    module = learnable()
    with pytest.raises(ValueError, match="gamma"):
        module.gamma = float("nan")
    assert module.gamma == 0.25


@pytest.mark.filterwarnings("ignore:a trace fails")
def test_thresholds_are_parameters_and_buffers():
    limit = torch.nn.Parameter(torch.tensor(0.5))
    module = tl.ConstraintLoss((x >= np.zeros(4)) & tl.always(x <= limit) & (x <= torch.ones(1)))
    assert [each is limit for each in module.parameters()] == [True]
    assert list(module.state_dict()) == ["threshold_1", "threshold_0", "threshold_2"]
    module(SIGNALS).backward()
    assert limit.grad < 0


def test_to_and_load_state_dict_reach_the_formula():
    module = learnable().double()
    assert [each.dtype for each in module.spec.tensors()] == [torch.float64] * 2
    state = {"threshold_0": torch.tensor(-2.0), "threshold_1": torch.zeros(3, 1)}
    expected = tl.loss(
        "G(x <= -2) & F[1,2](x - 2 >= 0)", SIGNALS, gamma=0.25, semantics="paper"
    ).sum()
    assert_close(torch.func.functional_call(module, state, (SIGNALS,)), expected)
    module.load_state_dict(state)
    assert_close(module(SIGNALS), expected)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copy_is_equal_and_apart_and_stays_tied_to_its_model(clone):
    module = learnable()
    before = module(SIGNALS)
    limit, other = clone((module.threshold_0, module))
    assert_close(other(SIGNALS), before)
    assert other.spec.tensors()[0] is limit is other.threshold_0
    limit.data -= 1
    assert other(SIGNALS) > before == module(SIGNALS)


def test_a_stored_pickle_loads():
    stored = pickle.loads(Path(__file__).with_name("constraint_loss_1.pickle").read_bytes())
    assert repr(stored) == repr(learnable())
    assert_close(stored.state_dict(), learnable().state_dict())
    assert_close(stored(SIGNALS), learnable()(SIGNALS))


@pytest.mark.parametrize("clock", [{"dt": 0.5}, {"times": [0, 0.5, 0.75, 2]}, {"times": "t"}])
def test_options_reach_the_loss_and_survive_pickling(clock):
    spec, signals = "G(p -> F[0,1] x >= 0)", SIGNALS | {"p": [1, 0, 1, 0], "t": [0, 1, 3, 4]}
    options = {"semantics": "robustness", "given": ["p"], "every_step": True, **clock}
    module = tl.ConstraintLoss(spec, 0.1, "none", **options).half()
    assert module.__getstate__()["format"] == 2 and "given=('p',)" in repr(module)
    module = pickle.loads(pickle.dumps(module))
    assert_close(module(signals), tl.loss(spec, signals, gamma=0.1, **options))
    other = options | {"dt": 0.25, "times": None}
    assert_close(module(signals, dt=0.25), tl.loss(spec, signals, gamma=0.1, **other))


def test_a_module_without_newer_options_is_pickled_in_the_first_format():
    assert learnable().__getstate__()["format"] == 1


def test_the_mean_over_steps_leaves_out_those_that_are_not_scored():
    module = tl.ConstraintLoss("x <= 0", 0, every_step=True)
    assert module({"x": [[9.0, 1, 2], [9, 6, 9], [9, 9, 9]]}, start=1, lengths=[3, 2, 0]) == 3


def test_a_later_pickle_format_is_refused():
    module = learnable()
    with pytest.raises(ValueError, match="format 5"):
        module.__setstate__(module.__getstate__() | {"format": 5})


def test_a_compiled_module_trains_its_threshold():
    module = learnable()
    loss = torch.compile(module, fullgraph=True, backend="aot_eager")(SIGNALS)
    assert_close(
        *(torch.autograd.grad(each, module.threshold_0) for each in (loss, module(SIGNALS)))
    )


class Planner(torch.nn.Module):
    def __init__(self):
        super().__init__()
        torch.manual_seed(0)
        self.path = torch.nn.Linear(3, 6)
        limit = torch.nn.Parameter(torch.tensor(0.2))
        spec = tl.always(x <= limit) & tl.eventually(x >= torch.tensor(0.1))
        self.constraint = tl.ConstraintLoss(spec, gamma=0.1)

    def forward(self, features):
        return self.constraint({"x": self.path(features)})


def train(model, features):
    optimiser = torch.optim.SGD(model.parameters(), lr=0.1)
    for _ in range(3):
        optimiser.zero_grad()
        model(features).backward()
        optimiser.step()
    return [(each.detach(), each.grad) for each in model.parameters()]


def train_half(rank, features, folder):
    torch.distributed.init_process_group("gloo", f"file://{folder}/store", rank=rank, world_size=2)
    model = torch.nn.parallel.DistributedDataParallel(Planner())
    torch.save(train(model, features.chunk(2)[rank]), folder / f"{rank}.pt")
    torch.distributed.barrier()
    torch.distributed.destroy_process_group()


def test_two_processes_get_the_gradients_of_one(tmp_path, monkeypatch):
    monkeypatch.setenv("GLOO_SOCKET_IFNAME", "lo")
    features = noise(8, 3, dtype=torch.float32)
    torch.multiprocessing.spawn(train_half, (features, tmp_path), nprocs=2)
    for rank in range(2):
        assert_close(torch.load(tmp_path / f"{rank}.pt"), train(Planner(), features))
