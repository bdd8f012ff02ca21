"""The forms in which signals come: columns, records, frames and masked arrays."""

import numpy as np
import pytest
import torch

import veriltl as tl
from fronts import every_front

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PATH = np.arange(24.0).reshape(3, 4, 2)
SPEC = "G(x <= 12) & F(y >= 9)"


@every_front
@pytest.mark.parametrize("names", ["x y", "x, y", ["x", "y"], ("x", "y")])
def test_columns(front, names):
    with front.context():
        signals = tl.columns(front.array(PATH), names)
    assert front.robustness(SPEC, signals).tolist() == [-2, -2, -10]


def test_the_gradient_flows_back_through_columns():
    path = torch.tensor(PATH[0], requires_grad=True)
    tl.robustness(SPEC, tl.columns(path, "x y")).backward()
    assert path.grad.tolist() == [[0, 0], [0, 0], [0, 0], [0, 1]]


@pytest.mark.parametrize(
    ("array", "names", "message"),
    [
        (PATH, "x y z", r"\(\.\.\., time, 3\), not \(3, 4, 2\)"),
        ([1, 2], "x y", r"not \(2,\)"),
        (PATH, "x x", "'x' twice"),
    ],
)
def test_bad_columns(array, names, message):
    with pytest.raises(ValueError, match=message):
        tl.columns(array, names)


@every_front
def test_an_array_in_place_of_the_dict_shows_columns(front):
    with pytest.raises(TypeError, match=r"shape \(3, 4, 2\).*tl\.columns"):
        front.loss(SPEC, front.array(PATH))


@every_front
def test_a_last_axis_of_one_is_warned_of(front):
    x = PATH[..., :1]
    with pytest.warns(UserWarning, match=r"\(3, 4, 1\).*one step.*tl\.columns"):
        loss = front.loss("F(x >= 1.5)", {"x": x}, gamma=0)
    assert loss.tolist() == np.maximum(1.5 - x[..., 0], 0).tolist()
    assert front.holds("x >= 1.5", {"x": x}).shape == (3, 4)
    assert front.holds("F(x >= 1.5)", {"x": np.full((1, 1), 2)})


@every_front
def test_record_arrays(front):
    records = np.zeros((3, 4), [("flag", "u1"), ("x", ">f8"), ("y", "f4"), ("label", "U3")])
    records["x"], records["y"] = PATH[..., 0], PATH[..., 1]
    for each in (records, records.view(np.recarray)):
        assert front.robustness(SPEC, each).tolist() == [-2, -2, -10]


@every_front
def test_data_frames(front):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(PATH[0], columns=["x", "y"]).assign(label="a", on=True)
    for each in (frame, frame.convert_dtypes()):
        assert front.robustness(f"{SPEC} & G on", each) == -2
    with pytest.raises(ValueError, match="'on' is NaN at step 1"):
        front.holds("G on", {"on": pandas.Series([True, None], dtype="boolean")})
    with pytest.raises(ValueError, match="more than one column called 'x'"):
        front.holds("G(x <= 1)", frame.rename(columns={"y": "x"}))


@every_front
@pytest.mark.parametrize("dtype", [np.float32, np.int64])
def test_a_masked_step_is_an_error_only_if_it_is_read(front, dtype):
    x = np.ma.array([[0, 0, 0], [0, 99, 0]], dtype, mask=[[0, 0, 0], [0, 1, 0]])
    with pytest.raises(ValueError, match="signal 'x' is masked at step 1 of trace 1"):
        front.holds("G(x <= 1)", {"x": x})
    assert front.holds("G(x <= 1)", {"x": x}, lengths=[3, 1]).all()
    assert front.holds("G(2 * x <= 1)", {"x": x}, start=2).all()


def test_the_papers_interface_refuses_a_masked_step():
    with pytest.raises(ValueError, match="signal 'x' is masked at step 1"):
        tl.core.eval("G(x <= 1)", np.ma.masked_greater([[0.0], [9.0]], 5), ["x"])
