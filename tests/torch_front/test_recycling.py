"""A large gradient takes the memory of the last one, but only once nothing can reach that."""

import copy
import pickle

import pytest
import torch

import veriltl as tl

SPEC = tl.parse("G(x <= 0.7) & F(y >= 0.9)")


def gradient(seed, score=tl.loss, dtype=torch.float32, batch=500, **options):
    generator = torch.Generator().manual_seed(seed)
    x, y = torch.rand(2, 500, 100, generator=generator, dtype=dtype, device="cpu")[:, :batch]
    signals = {"x": x.requires_grad_(), "y": y.requires_grad_()}
    score(SPEC, signals, gamma=0.05, **options).sum().backward()
    return x.grad


@pytest.mark.parametrize("dtype", [torch.float32, torch.float64])
@pytest.mark.parametrize("options", [{}, {"start": 1}, {"every_step": True}])
def test_the_next_step_takes_the_same_memory(dtype, options):
    address = gradient(0, dtype=dtype, **options).data_ptr()
    others = [torch.empty(size, 500, 100, dtype=dtype) for size in (1, 2, 3)]
    second = gradient(1, dtype=dtype, **options)
    assert second.data_ptr() == address
    assert address % 64 == 0
    assert address not in [each.data_ptr() for each in others]
    assert torch.equal(second[:9], gradient(1, dtype=dtype, batch=9, **options))


HOLDERS = {
    "the tensor": (lambda each: each, lambda held: held),
    "a view": (lambda each: each.T, lambda held: held.T),
    "an array": (lambda each: each.numpy(), torch.from_numpy),
    "a capsule": (torch.utils.dlpack.to_dlpack, torch.from_dlpack),
    "the storage": (
        lambda each: each.untyped_storage(),
        lambda held: torch.empty(0).set_(held, 0, (500, 100)),
    ),
    "shared memory": (lambda each: each.share_memory_(), lambda held: held),
    "a copy": (copy.deepcopy, lambda held: held),
    "a pickle": (pickle.dumps, pickle.loads),
}


@pytest.mark.parametrize(("hold", "read"), HOLDERS.values(), ids=HOLDERS)
def test_a_gradient_that_is_held_is_not_overwritten(hold, read):
    expected = gradient(0).clone()
    held = hold(gradient(0))
    assert not torch.equal(gradient(1), expected)
    assert torch.equal(read(held), expected)


def test_losses_that_wait_for_one_backward_pass_keep_their_own_gradients():
    rows = [torch.full((500, 200), level, requires_grad=True) for level in (0.0, 1.0, 0.0)]
    sum(tl.loss("G(x <= 0.5)", {"x": row}, gamma=0.01).sum() for row in rows).backward()
    assert [round(row.grad.sum().item()) for row in rows] == [0, 500, 0]


def test_a_large_gradient_is_the_same_when_compiled_or_under_another_default_device():
    expected = gradient(0).clone()
    assert torch.equal(gradient(0, torch.compile(tl.loss, fullgraph=True)), expected)
    with torch.device("meta"):
        found = gradient(0)
    assert torch.equal(found, expected)
