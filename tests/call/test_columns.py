"""`tl.columns`: a dict of views to its user, and one array to the library."""

import copy
import pickle

import numpy as np
import pytest
import torch

import veriltl as tl
from fronts import NumPy, Torch, every_front
from veriltl._call import native

SPEC = "G(norm(x - 0.4, z) >= 0.3) & F(z <= 0.1)"
PATH = np.random.default_rng(0).random((9, 6, 3))


def by_hand(path):
    return {name: path[..., k] for k, name in enumerate("xyz")}


def gradient(signals_of):
    path = torch.tensor(PATH, requires_grad=True)
    return torch.autograd.grad(tl.loss(SPEC, signals_of(path), gamma=0.1).sum(), path)[0]


@pytest.mark.parametrize("front", [NumPy(), Torch()], ids=repr)
def test_the_library_is_handed_the_array_itself(front, monkeypatch):
    calls, evaluate, path = [], native.evaluate, front.array(PATH)
    monkeypatch.setattr(native, "evaluate", lambda *given: (calls.append(given), evaluate(*given)))
    found = front.holds(SPEC, tl.columns(path, "x y z"))
    ((_, (array,), *_),) = calls
    assert array[0] == np.asarray(path).ctypes.data
    np.testing.assert_array_equal(found, front.holds(SPEC, by_hand(PATH)))


def test_one_gradient_comes_back_with_zeros_for_unread_columns():
    path = torch.tensor(PATH, requires_grad=True)
    loss, written = tl.loss(SPEC, tl.columns(path, "x y z")), []
    loss.grad_fn.register_hook(lambda found, _: written.extend(each.data_ptr() for each in found))
    loss.sum().backward()
    assert written == [path.grad.data_ptr()]
    found = gradient(lambda path: tl.columns(path, "x y z"))
    assert torch.equal(found, gradient(by_hand))
    assert found[..., 0].any() and not found[..., 1].any()


def replaced(signals):
    signals["x"] = 2 * signals["y"]
    return signals


@pytest.mark.parametrize(
    "change",
    [
        dict,
        copy.copy,
        replaced,
        lambda signals: {**signals},
        lambda signals: signals | {"z": torch.zeros(6, dtype=torch.float64)},
        lambda signals: signals | {"other": 1},
        lambda signals: {"x": 0, "w": 1} | signals,
        lambda signals: dict(zip("zyx", signals.values(), strict=True)),
    ],
)
def test_it_behaves_as_a_dict_of_views(change):
    found = gradient(lambda path: change(tl.columns(path, "x y z")))
    assert torch.equal(found, gradient(lambda path: change(by_hand(path))))


def test_a_column_that_was_taken_out_can_be_differentiated_by():
    signals = tl.columns(torch.tensor(PATH, requires_grad=True), "x y z")
    x = signals["x"]
    (found,) = torch.autograd.grad(tl.loss(SPEC, signals, gamma=0.1).sum(), x)
    assert torch.equal(found, gradient(by_hand)[..., 0])


@every_front
def test_a_replaced_column_is_read_in_place_of_the_old(front):
    with front.context():
        signals = replaced(tl.columns(front.array(PATH), "x y z"))
    np.testing.assert_array_equal(
        front.loss(SPEC, signals), front.loss(SPEC, replaced(by_hand(PATH)))
    )


def test_it_pickles_as_a_dict():
    restored = pickle.loads(pickle.dumps(tl.columns(torch.tensor(PATH), "x y z")))
    assert type(restored) is dict and np.array_equal(restored["y"], PATH[..., 1])


def test_all_the_columns_of_data_can_be_made_leaves():
    signals = tl.columns(torch.tensor(PATH), "x y z")
    for column in signals.values():
        column.requires_grad_()
    tl.loss(SPEC, signals, gamma=0.1).sum().backward()
    found = torch.stack([signals["x"].grad, signals["z"].grad], -1)
    assert torch.equal(found, gradient(by_hand)[..., ::2])
