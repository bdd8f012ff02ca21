"""An explanation that release 009e429 pickled, with a window of time, stamps and a given signal."""

import pickle
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib import pyplot

import veriltl.numpy

matplotlib.use("Agg")

SPEC = "G(request -> F[0,1500ms](norm(x, y) <= 1))"
SIGNALS = {"request": [0, 1, 0, 0, 1], "x": [0.0, 3, 2, 0, 0], "y": [0.0, 4, 0, 0, 0.5]}
TIMES = [0, 0.4, 0.9, 2.5, 3]


def test_an_explanation_stored_in_format_2_opens():
    data = Path(__file__).with_name("explanation_2.pickle").read_bytes()
    stored, failures, text = pickle.loads(data)
    fresh = veriltl.numpy.explain(SPEC, SIGNALS, times=TIMES, given=["request"])
    assert text == str(stored) == str(fresh)
    assert failures == stored.failures() == fresh.failures()
    assert (stored.holds, stored.hopeless, stored.parts) == (False, False, fresh.parts)
    for part in fresh.parts:
        np.testing.assert_array_equal(stored.truth(part), fresh.truth(part))
        np.testing.assert_allclose(stored.loss(part), fresh.loss(part))
    figure = stored.plot()
    assert figure.axes[-1].get_xlabel() == "time"
    pyplot.close(figure)
    assert str(pickle.loads(pickle.dumps(stored))) == text
