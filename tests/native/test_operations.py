"""The operations that the kernels are made of, against mpmath and IEEE arithmetic."""

import itertools
import math
import re
import subprocess

import mpmath
import numpy as np
import pytest

from bindings.build import Compiler
from targets import C_SOURCES, CROSS_COMPILER, EMULATOR, VECTOR, c_program, needs_aarch64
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
    source = VECTOR / f"{'baseline' if foreign else request.param}.c"
    text, compiler = source.read_text(), Compiler(CROSS_COMPILER if foreign else None)
    flags = [*compiler.flags_for(source), f"-DWIDTH={re.search(r'define WIDTH (.)', text)[1]}"]
    flags += ["-DONE_LANE"] if "define ONE_LANE" in text else []
    folder = tmp_path_factory.mktemp("apply")
    program = c_program(compiler, folder / "apply", *flags, C_SOURCES / "apply.c")

    def run(name, *arguments):
        columns = np.array(np.broadcast_arrays(*map(np.atleast_1d, arguments)), float).T
        records = np.zeros((len(columns) + 7, 4))
        records[: len(columns), : len(arguments)] = columns
        command = [*([EMULATOR] if foreign else []), program, name]
        output = subprocess.check_output(command, input=records.tobytes())
        return np.frombuffer(output)[: len(columns)]

    return run


def worst_error(found, function, *arguments):
    """The largest relative error, in units of 2^-53."""
    with mpmath.workprec(120):
        errors = [
            abs(mpmath.mpf(y) / function(*map(mpmath.mpf, xs)) - 1)
            for y, *xs in np.array([found, *arguments]).T.tolist()
        ]
        return float(np.max(np.array(errors, float))) * 2**53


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


def test_sqrt_and_float32_are_correctly_rounded(apply):
    ties = [1 + 2.0**-24, 1 + 3 * 2.0**-24, 2.0**-150, 3 * 2.0**-150, 2.0**128 - 2.0**103]
    x = np.array([*NUMBERS, *ties, *np.nextafter(ties, 0), *np.nextafter(ties, INF), np.nan])
    with np.errstate(all="ignore"):
        np.testing.assert_array_equal(apply("sqrt", x), np.sqrt(x))
        np.testing.assert_array_equal(apply("float32", x), x.astype(np.float32))


@pytest.mark.parametrize(
    ("name", "reach"), [("exp", 700), ("ln", 1e300), ("sin", 1e22), ("cos", 1e22), ("tanh", 30)]
)
def test_a_function_of_the_c_library_is_within_3_ulp(apply, name, reach):
    random = np.random.default_rng(1)
    x = np.array([*np.geomspace(1e-300, reach, 200), *random.uniform(0, 20, 300)])
    x *= 1 if name == "ln" else random.choice([-1, 1], len(x))
    assert worst_error(apply(name, x), getattr(mpmath, name), x) < 6


def test_pow_is_within_1_ulp_and_takes_whole_powers_of_negative_numbers(apply):
    random = np.random.default_rng(2)
    a = np.array([*2 ** random.uniform(-30, 30, 300), *-random.uniform(0.1, 9, 100)])
    b = np.array([*random.uniform(-30, 30, 300), *random.integers(-9, 10, 100)])
    assert worst_error(apply("pow", a, b), mpmath.power, a, b) < 2
    found = apply("pow", [0, 0, 0, -2, 1e200], [0, 2.5, -1, 0.5, 2])
    np.testing.assert_array_equal(found, [1, 0, INF, np.nan, INF])


def test_a_function_outside_its_domain_or_range_is_not_finite(apply):
    np.testing.assert_array_equal(apply("ln", [0, -1, 1]), [-INF, np.nan, 0])
    np.testing.assert_array_equal(apply("exp", [710, -800, 0]), [INF, 0, 1])
    found = apply("hypot", [np.nan, 1, INF, 1.7e308], [1, np.nan, 1, 1.7e308])
    np.testing.assert_array_equal(found, [np.nan, np.nan, INF, INF])


def test_hypot_is_within_2_ulp_at_every_size(apply):
    """Lanes of unlike sizes share a vector, and a lane's bits must not depend on the others."""
    random = np.random.default_rng(3)
    powers = np.array([*range(-1020, 1023), *[-451, -450, -449, 449, 450, 451] * 30])
    a = np.ldexp(random.uniform(0.5, 1, len(powers)), powers) * random.choice([-1, 1], len(powers))
    b = a * random.choice([0, 1e-200, 1e-8, -0.7, 1], len(a))
    found, order = apply("hypot", a, b), random.permutation(len(a))
    assert worst_error(found, mpmath.hypot, a, b) < 4
    np.testing.assert_array_equal(apply("hypot", b[order], a[order]), found[order])
    least = math.ulp(0)
    np.testing.assert_array_equal(apply("hypot", [0, 3 * least], [0, 4 * least]), [0, 5 * least])
