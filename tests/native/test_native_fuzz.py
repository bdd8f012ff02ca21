"""The fuzzer's harness for the C entry points, on seeded random bytes."""

import random
from collections import Counter

import numpy as np
import pytest

from fuzz_native import INPUT_BYTES, exercise
from veriltl._call.native import lib


@pytest.mark.parametrize("calls", [3000, pytest.param(20_000, marks=pytest.mark.slow)])
def test_random_calls_are_served_or_refused(calls):
    source = random.Random(calls)
    with np.errstate(all="ignore"):
        statuses = Counter(exercise(source.randbytes(INPUT_BYTES)) for _ in range(calls))
    assert statuses[lib.VERILTL_OK] > 0.45 * calls
    assert statuses[lib.VERILTL_BAD_ARGUMENT] > 0.05 * calls
    assert statuses[lib.VERILTL_NOT_FINITE] > 0.005 * calls
