"""The operations that the kernels are made of, against mpmath and IEEE arithmetic."""

import itertools
import math
import re
import subprocess

import mpmath
import numpy as np
import pytest

from targets import CROSS_COMPILER, EMULATOR, FLAGS, SOURCES, VECTOR, needs_aarch64
from veriltl._call import native

INF = math.inf
RANDOM = np.random.default_rng(0)
EDGES = [0.0, 5e-324, 1e-300, 2.0**-54, 0.5, 1, 1.5, 2.5, 2**51 + 0.5, 2**52, 2**52 + 1, 1e300, INF]
NUMBERS = np.array([*EDGES, *np.negative(EDGES), *RANDOM.normal(size=40) * 100])
PAIRS = np.array([*itertools.product(NUMBERS, repeat=2)]).T
FILES = [name + form for name in native.INSTRUCTION_SETS for form in ("", "_narrow")]


@pytest.fixture(scope="module", params=[*FILES, pytest.param("aarch64", marks=needs_aarch64)])
def apply(request, tmp_path_factory):
    """Applies an operation, compiled with the width and target of one of the library's files."""
    foreign = request.param == "aarch64"
    text = (VECTOR / f"{'baseline' if foreign else request.param}.c").read_text()
    flags = [f"-DWIDTH={re.search(r'define WIDTH (.)', text)[1]}"]
    for features in re.findall(r'target\("(.*)"\)', text):
        flags += [f"-m{feature}" for feature in features.split(",")]
    program = tmp_path_factory.mktemp("apply") / "apply"
    compiler = CROSS_COMPILER if foreign else ["gcc"]
    subprocess.run([*compiler, *FLAGS, *flags, SOURCES / "apply.c", "-o", program], check=True)

    def run(name, *arguments):
        columns = np.array(np.broadcast_arrays(*map(np.atleast_1d, arguments)), float).T
        records = np.zeros((len(columns) + 7, 4))
        records[: len(columns), : len(arguments)] = columns
        command = [*(EMULATOR if foreign else []), program, name]
        output = subprocess.check_output(command, input=records.tobytes())
        return np.frombuffer(output)[: len(columns)]

    return run


def worst_error(found, function, arguments):
    """The largest relative error, in units of 2^-53."""
    with mpmath.workprec(120):
        errors = (
            abs(mpmath.mpf(y) / function(mpmath.mpf(x)) - 1)
            for x, y in zip(arguments.tolist(), found.tolist(), strict=True)
        )
        return float(max(errors)) * 2**53


def test_plain_operations_are_ieee_arithmetic(apply):
    a, b = PAIRS
    with np.errstate(all="ignore"):
        results = {"add": a + b, "sub": a - b, "mul": a * b, "div": a / b, "zero": 0, "one": 1}
    for name, expected in (results | {"greater": np.maximum(a, b), "floor": np.floor(a)}).items():
        np.testing.assert_array_equal(apply(name, a, b), expected, name)


def test_a_choice_is_exact_and_ignores_the_side_not_taken(apply):
    a, b = PAIRS
    for name, taken in (("if_less", a < b), ("if_equal", a == b)):
        np.testing.assert_array_equal(apply(name, a, b, a, np.nan), np.where(taken, a, np.nan))
        np.testing.assert_array_equal(apply(name, a, b, np.nan, b), np.where(taken, np.nan, b))


def test_fraction_is_one_rounded_subtraction_and_0_at_infinity(apply):
    expected = [x - math.floor(x) if math.isfinite(x) else 0 for x in NUMBERS]
    np.testing.assert_array_equal(apply("fraction", NUMBERS), expected)


def test_scale_is_exact_down_to_the_least_normal_factor(apply):
    exponents = [-INF, -1e300, -(2.0**60), -1100, -1023, -1022, -1021, -7, 0, 1, 600, 1e300, INF]
    cases = [*itertools.product([0, 1, -1.7, 3e60, 1.1e-60], exponents, exponents)]
    for (m, k, top), found in zip(cases, apply("scale", *np.array(cases).T), strict=True):
        exact = m if k >= top else math.ldexp(m, int(max(k - top, -5000)))
        assert found == exact or (found == 0 and k - top < -1022)


def test_exp2_is_within_2_ulp(apply):
    tiny = 2.0 ** -np.arange(1, 70)
    x = np.array([0, 1, *tiny, *1 - tiny, *RANDOM.uniform(size=4000)])
    found = apply("exp2", x)
    assert found[0] == 1
    assert worst_error(found, lambda x: 2**x, x) < 4


def test_log2_is_within_2_ulp_and_exact_at_powers_of_two(apply):
    powers = np.arange(-1074, 1024)
    np.testing.assert_array_equal(apply("log2", np.ldexp(1.0, powers)), powers)
    tiny = 2.0 ** -np.arange(1, 53)
    far = 2 ** RANDOM.uniform(-1070, 1023, 1000)
    x = np.array([*1 + tiny, *1 - tiny, *math.sqrt(2) + tiny, *RANDOM.uniform(0.5, 2, 4000), *far])
    assert worst_error(apply("log2", x), lambda x: mpmath.log(x, 2), x) < 4
    assert np.isnan(apply("log2", [np.nan, INF])).all()
