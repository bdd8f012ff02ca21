"""The fuzzer's harness for the C entry points, on seeded random bytes."""

import random
from collections import Counter

import numpy as np

from fuzz_native import exercise
from veriltl._call.native import _lib


def test_random_calls_are_served_or_refused():
    source = random.Random(0)
    with np.errstate(all="ignore"):
        statuses = Counter(exercise(source.randbytes(400)) for _ in range(10_000))
    assert statuses[_lib.VERILTL_OK] > 5_000
    assert statuses[_lib.VERILTL_BAD_ARGUMENT] > 500
    assert statuses[_lib.VERILTL_NOT_FINITE] > 10
