"""Values and gradients at every step against STLCG++, by the translations of docs/migrating.md."""

import math
import operator
import random

import pytest
import torch
from torch.testing import assert_close

import veriltl as tl
from cases import NAMES, noise

stl = pytest.importorskip("stlcgpp.formula")


PADDING = 1e9
"""What STLCG++ has in place of infinity."""


@pytest.fixture(autouse=True)
def doubles():
    """STLCG++ makes its masks in torch's default dtype."""
    before = torch.get_default_dtype()
    torch.set_default_dtype(torch.float64)
    yield
    torch.set_default_dtype(before)


def column(name):
    return stl.Predicate(name, lambda trace: trace[:, NAMES.index(name)])


def random_pair(source, depth, operators):
    """One formula, in veriltl and in STLCG++."""
    if depth == 0 or source.random() < 0.1:
        name, limit = source.choice(NAMES), source.uniform(-1, 1)
        compare = source.choice([operator.le, operator.lt, operator.ge, operator.gt])
        return compare(tl.signal(name), limit), compare(column(name), limit)
    (p, their_p), (q, their_q) = (random_pair(source, depth - 1, operators) for _ in range(2))
    first, last = sorted(source.choices(range(4), k=2))
    window = source.choice([None, (first, last), (first, last), (first, math.inf)])
    match source.choice(operators):
        case "!":
            return ~p, stl.Negation(their_p)
        case "&":
            return p & q, their_p & their_q
        case "|":
            return p | q, their_p | their_q
        case "->":
            return tl.implies(p, q), stl.Implies(their_p, their_q)
        case "F":
            return tl.eventually(p, window), stl.Eventually(their_p, window)
        case "G":
            end = 0 if window is None else first if window[1] == math.inf else last
            fits = tl.eventually(tl.true, (end, end))
            return tl.always(p, window) & fits, stl.Always(their_p, window)
        case "U":
            return tl.until(p, p & q, window), stl.Until(their_p, their_q, window)


@pytest.mark.parametrize(
    ("gamma", "operators"), [(0, "! & | -> F G U"), (0.05, "! & | -> F G"), (1, "! & | -> F G")]
)
@pytest.mark.slow
def test_values_and_gradients(gamma, operators):
    smoothing = {"approx_method": "logsumexp", "temperature": 1 / gamma} if gamma else {}
    source, finite_steps = random.Random(gamma), 0
    for seed in range(150):
        spec, their_spec = random_pair(source, 3, operators.split())
        trace = noise(source.randrange(6, 12), 3, seed=seed).requires_grad_()
        ours = tl.robustness(spec, tl.columns(trace, NAMES), gamma=gamma, every_step=True)
        theirs = their_spec(trace, **smoothing)
        finite = ours.isfinite()
        assert_close(ours[finite], theirs[finite], rtol=0, atol=1e-10, msg=str(spec))
        assert (theirs[~finite] * ours[~finite].sign() > PADDING / 2).all(), spec

        weights = noise(len(trace), seed=seed + 1) * finite
        gradients = [torch.autograd.grad(each, trace, weights) for each in (ours, theirs)]
        assert_close(*gradients, rtol=0, atol=1e-9, msg=str(spec))
        finite_steps += int(finite.sum())
    assert finite_steps > 700


def test_equality_agrees_only_unsmoothed():
    trace = torch.tensor([[1.25, 0, 0]])
    ours, theirs = tl.signal("x") == 1, column("x") == 1
    assert tl.robustness(ours, tl.columns(trace, NAMES)) == theirs.robustness(trace) == -0.25
    assert theirs.robustness(trace, approx_method="logsumexp", temperature=1) == -0.25
    assert tl.robustness(ours, tl.columns(trace, NAMES), gamma=1) < -0.25
