"""The steps that are kept for a formula serve every gamma."""

import numpy as np
import pytest

import veriltl.numpy as tl

X = np.random.default_rng(0).normal(size=(5, 7))


def smooth_minimum(margins, gamma):
    return -gamma * np.log(np.exp(-margins / gamma).sum(-1)) if gamma else margins.min(-1)


def test_each_gamma_gets_its_own_numbers():
    for gamma in (0.5, 0.1, 0, 0.5, 2, 0.1):
        found = tl.robustness("G(x >= 0.25)", {"x": X}, gamma=gamma)
        np.testing.assert_allclose(found, smooth_minimum(X - 0.25, gamma), 1e-13)


@pytest.mark.parametrize("spec", ["G(x >= {!r})", "G(x - {!r} >= 0)"])
@pytest.mark.parametrize("multiple", [1, -1, 2, 8])
def test_a_number_that_is_a_placeholder_keeps_its_value(spec, multiple):
    number = multiple * float.fromhex("0x1.5bd1e995a3c7p-700")
    assert tl.robustness(spec.format(number), {"x": [0.0]}) == -number
