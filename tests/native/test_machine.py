"""The library against `Machine.run`, the definition that the theorems speak of, on whole queues.

The machine runs each of a few traces on its own, with no layout, and with NaN in each cell that
nothing has written. The library runs batches that are drawn from those traces.
"""

import subprocess
from typing import NamedTuple

import numpy as np
import pytest

from buffers import describe, scattered, spoil_memory
from random_formulas import Formula, pick, random_arrays, random_formula
from targets import EXPORT, OCAML_SOURCES, ROOT, ocaml_program
from veriltl._call import native
from veriltl._call.native import Style

TRACES, PAST_END, TRUTH = 7, 100.0, -1
BATCHES = [1, 2, 3, 4, 5, 8, 9, 16, 19, 32, 43]
"""For vectors of 2, 4 and 8 lanes, these fill and overflow blocks of one vector and of two."""


class Case(NamedTuple):
    formula: Formula
    arrays: list
    stamps: np.ndarray
    lengths: np.ndarray | None
    weights: np.ndarray | None
    style: int
    gamma: float
    start: int
    every_node: bool
    every_step: bool
    trained: list | None


def random_case(random):
    steps = pick(random, [1, 2, 5, 9, 12, 17, 21])
    task = pick(random, ["eval", "eval_rows", "loss", "loss_rows", *["gradient"] * 6])
    every_step = task.endswith("rows") or bool(random.integers(2))
    lengths = random.permutation([0, 1, steps, *random.integers(steps + 1, size=TRACES - 3)])
    stamps = random.integers(1, 6, (TRACES, steps)).cumsum(-1) / 4
    weights = random.normal(size=(TRACES, steps if every_step else 1))
    return Case(
        random_formula(random),
        random_arrays(random, TRACES, steps),
        pick(random, [stamps, stamps[[0] * TRACES]]),
        pick(random, [None, lengths]),
        pick(random, [None, weights]),
        TRUTH if task.startswith("eval") else pick(random, [*Style]),
        0 if task.startswith("eval") else pick(random, [0, 0, 1e-3, 0.3, 5]),
        min(steps, pick(random, [0, 0, 1, 3])),
        task.endswith("rows"),
        every_step,
        [random.integers(4) > 0 for _ in range(4)] if task == "gradient" else None,
    )


@pytest.fixture(scope="module")
def machine():
    ours = [OCAML_SOURCES / f"{name}.ml" for name in ("doubles", "request", "heap", "machine")]
    return ocaml_program(EXPORT, *ours[:-1], ROOT / "ocaml" / "encoding.ml", ours[-1])


def ask_machine(machine, case):
    """The outputs (trace, row, step), and the gradient of each array."""
    nodes, numbers, inputs, terms, signals = case.formula
    steps = case.stamps.shape[1]
    flags = case.trained is not None, case.every_node, case.every_step
    words = [[*map(len, (nodes, terms, numbers, signals, inputs))], nodes, terms]
    words += [np.array(numbers, float), signals, inputs, [*flags, case.style, case.start, steps]]
    words += [np.array([case.gamma, PAST_END]), [TRACES]]
    for trace in range(TRACES):
        rows = [case.stamps[trace], 1 if case.weights is None else case.weights[trace]]
        rows += [case.arrays[array][trace, :, element] for array, element in signals]
        words.append([steps if case.lengths is None else case.lengths[trace]])
        words.append(np.array(np.broadcast_arrays(*rows), float))
    request = b"".join(np.array(part).tobytes() for part in words)
    answer = np.frombuffer(subprocess.check_output([machine], input=request))
    outputs, slopes = np.split(answer.reshape(TRACES, -1, steps), [-len(signals)], axis=1)
    gradients = [np.zeros(array.shape) for array in case.arrays]
    for j, (array, element) in enumerate(signals):
        # All of a constant's gradient is in one cell.
        row = slopes[:, j].sum(-1, keepdims=True) if inputs[array][1] else slopes[:, j]
        gradients[array][..., element] = row
    return outputs if case.every_step else outputs[..., :1], gradients


def ask_library(case, traces, random):
    """The same for a batch of those traces, in a random layout and with NaN as padding."""
    program, batch, steps = native.Program(*case.formula), len(traces), case.stamps.shape[1]
    arrays, stamps = [array[traces] for array in case.arrays], case.stamps[traces]
    lengths = None if case.lengths is None else case.lengths[traces]
    weights = None if case.weights is None else case.weights[traces]
    padded = [*arrays, stamps, *([] if weights is None else [weights])]
    for array in padded if lengths is not None else ():
        array[np.arange(array.shape[1]) >= lengths[:, None]] = np.nan
    views, _held = zip(*(scattered(array, random) for array in arrays), strict=True)
    shared = np.broadcast_to(case.stamps[0], stamps.shape)
    clock = describe(shared if (case.stamps == case.stamps[0]).all() else stamps)
    address = 0 if lengths is None else lengths.ctypes.data
    call = program, views, (batch, steps, case.start, address, case.every_step, 1, clock)
    rows = program.node_count if case.every_node else 1
    out = np.full((batch * rows, steps if case.every_step else 1), np.nan)
    gradients = [np.full(array.shape, np.nan) for array in arrays]
    scoring = case.style, PAST_END, case.gamma
    if case.style == TRUTH:
        (native.truth_rows if case.every_node else native.evaluate)(*call, describe(out))
    elif case.trained is None:
        (native.loss_rows if case.every_node else native.loss)(*call, *scoring, describe(out))
    else:
        pairs = zip(gradients, case.trained, strict=True)
        targets = [describe(each) if trained else native.SKIP for each, trained in pairs]
        weighting = native.SKIP if weights is None else describe(weights)
        native.loss_and_gradient(*call, *scoring, describe(out), targets, weighting)
    return out.reshape(batch, rows, -1), gradients


def compare(machine, seed):
    """Return the machine's answer, once the library has agreed with it."""
    random = np.random.default_rng(seed)
    case = random_case(random)
    outputs, gradients = ask_machine(machine, case)
    wanted = [k for k, trained in enumerate(case.trained or ()) if trained]
    # Only the power and the logarithm to base 2, which smoothing takes, differ in their last bits.
    tolerance = 0 if case.gamma == 0 else 1e-11
    largest = max(1, *(np.abs(each).max() for each in gradients))
    for name in native.INSTRUCTION_SETS:
        previous = native.use_instruction_set(name)
        try:
            for batch in BATCHES:
                traces = random.integers(TRACES, size=batch)
                spoil_memory()
                found, slopes = ask_library(case, traces, random)
                options = {"equal_nan": False, "err_msg": f"seed {seed}, {name}, batch {batch}"}
                np.testing.assert_allclose(found, outputs[traces], tolerance, tolerance, **options)
                for k in wanted:
                    expected = gradients[k][traces]
                    np.testing.assert_allclose(
                        slopes[k], expected, 0, tolerance * largest, **options
                    )
        finally:
            native.use_instruction_set(previous)
    return outputs, [gradients[k] for k in wanted]


@pytest.mark.parametrize(
    "first", [0, 40, *(pytest.param(k, marks=pytest.mark.slow) for k in range(80, 480, 40))]
)
def test_the_library_computes_what_the_machine_does(machine, first):
    answers = [compare(machine, seed) for seed in range(first, first + 40)]
    assert sum(np.unique(outputs).size > 2 for outputs, _ in answers) >= 10
    assert sum(any(each.any() for each in gradients) for _, gradients in answers) >= 5
