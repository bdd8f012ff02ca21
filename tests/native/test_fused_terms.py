"""Terms that share a kernel, and thresholds read as one cell, against the same terms made apart."""

import itertools

import numpy as np
import pytest

from buffers import describe, spoil_memory
from veriltl._call import native
from veriltl._call.native import Function, Op, Program, Style

STEPS, SIGNALS = 11, 4
NUMBERS = [2.0, 0.75, 1e9]
TWO, CONSTANT, HUGE = ~0, ~1, ~2
TREES = {
    "norm(a - b, c - d)": (Function.NORM, (Function.SUB, 0, 1), (Function.SUB, 2, 3)),
    "abs(a - b)": (Function.ABS, (Function.SUB, 0, 1)),
    "(a - b) ** 2": (Function.POW, (Function.SUB, 0, 1), TWO),
    "a ** 2 / b": (Function.DIV, (Function.POW, 0, TWO), 1),
    "a * b + c": (Function.ADD, (Function.MUL, 0, 1), 2),
    "a + b * c": (Function.ADD, 0, (Function.MUL, 1, 2)),
    "a * b + c * d": (Function.ADD, (Function.MUL, 0, 1), (Function.MUL, 2, 3)),
}
ROLES = "moving", "threshold", "number", "first again"


def program_for(tree, roles, apart):
    """`G(tree <= 0.75)`. Kept `apart`, each term is also compared with a number far above it."""
    terms = []

    def add(function, x, y=0):
        terms.append((function, x, y, 0))
        return SIGNALS + len(terms) - 1

    def operand(part):
        if isinstance(part, tuple):
            return add(part[0], *map(operand, part[1:]))
        if part < 0 or roles[part] == "moving":
            return part
        if roles[part] == "threshold":
            return add(Function.AT_START, part)
        return CONSTANT if roles[part] == "number" else operand(0)

    nodes = [(Op.LE, operand(tree), CONSTANT)]
    for term in range(len(terms) * apart):
        nodes += [(Op.FACT_LE, SIGNALS + term, HUGE), (Op.AND, len(nodes) - 1, len(nodes))]
    nodes.append((Op.ALWAYS, len(nodes) - 1))
    inputs = [(1, role == "threshold" and not apart) for role in roles]
    if apart:  # Its thresholds are given as whole rows.
        terms = [(Function.STEPS_ON, *t[1:]) if t[0] == Function.AT_START else t for t in terms]
    return Program(nodes, NUMBERS, inputs, terms)


def differentiate(program, arrays, trained):
    batch = len(arrays[0])
    out, gradients = np.full(batch, np.nan), [np.full(each.shape, np.nan) for each in arrays]
    targets = [describe(each) if k in trained else native.SKIP for k, each in enumerate(gradients)]
    call = program, [*map(describe, arrays)], (batch, STEPS, 0, 0, False, 1)
    spoil_memory()
    native.loss_and_gradient(*call, Style.ROBUSTNESS, 100.0, 0.5, describe(out), targets)
    return out, gradients


@pytest.mark.parametrize("batch", [1, 3, 35])
@pytest.mark.parametrize("name", TREES)
def test_each_kind_of_operand_gives_what_the_terms_give_apart(name, batch):
    random = np.random.default_rng(0)
    for roles in itertools.product(ROLES[:2], ROLES, ROLES, ROLES[:3]):
        shapes = [(batch, 1 if role == "threshold" else STEPS) for role in roles]
        arrays = [random.uniform(0.5, 1.5, shape) for shape in shapes]
        rows = [np.broadcast_to(each, (batch, STEPS)).copy() for each in arrays]
        trained = {0, *np.flatnonzero(random.integers(2, size=SIGNALS))}
        out, gradients = differentiate(program_for(TREES[name], roles, False), arrays, trained)
        expected, slopes = differentiate(program_for(TREES[name], roles, True), rows, trained)
        np.testing.assert_allclose(out, expected, 0, 1e-13, equal_nan=False, err_msg=str(roles))
        for k in trained:
            slope = slopes[k].sum(-1, keepdims=True) if roles[k] == "threshold" else slopes[k]
            np.testing.assert_allclose(
                gradients[k], slope, 0, 1e-13, equal_nan=False, err_msg=str(roles)
            )


@pytest.mark.parametrize(("batch", "step"), [(1, 2), (1, STEPS - 1), (3, 0), (35, 5)])
@pytest.mark.parametrize("name", [name for name in TREES if "*" in name])
def test_an_overflow_inside_a_kernel_is_reported(name, batch, step):
    arrays = [np.ones((batch, STEPS)) for _ in range(SIGNALS)]
    for each, value in zip(arrays, [1e200, -1e200, 1e200, 1e200], strict=True):
        each[batch // 2, step] = value
    with pytest.raises(native.NotFiniteError) as caught:
        differentiate(program_for(TREES[name], ["moving"] * SIGNALS, False), arrays, {0})
    assert caught.value.signal >= SIGNALS
    assert (caught.value.trace, caught.value.step) == (batch // 2, step)
