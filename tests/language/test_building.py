"""Formulas built with Python's operators and the public functions."""

import copy
import gc
import pickle
import weakref
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
import torch

import veriltl as tl

x, y, p, q = map(tl.signal, "xypq")


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (
            tl.always(y <= 0.8) & tl.weak_until(y <= 0.4, x >= 0.6),
            "G(y <= 0.8) & (y <= 0.4 W x >= 0.6)",
        ),
        (~p | q & tl.true, "!p | q & true"),
        ((p | q) & tl.false, "(p | q) & false"),
        (p & (q & p), "p & (q & p)"),
        (p ^ q, "!(p <-> q)"),
        (tl.xor(p, x < 1), "!(p <-> x < 1)"),
        (tl.implies(tl.implies(p, q), tl.iff(p, q)), "(p -> q) -> (p <-> q)"),
        (tl.strong_next(tl.weak_next(~p)), "X WX !p"),
        (tl.always(tl.eventually(p, (0, 3)), window=[2, np.int64(5)]), "G[2,5] F[0,3] p"),
        (tl.until(p, tl.release(p, q), (1, 1)), "p U[1,1] (p R q)"),
        (tl.strong_release(x == 1, x != y), "x == 1 M x != y"),
        (0 <= x, "x >= 0"),
        (1 - x > 2 / y, "1 - x > 2 / y"),
        (x - (y - 1) * -2 < 1e-7, "x - (y - 1) * -2 < 1e-07"),
        (-(x**2) <= (-2) ** +y, "-x ** 2 <= (-2) ** y"),
        (
            abs(x) + tl.abs(y) <= tl.sqrt(2) * tl.norm(x, 3),
            "abs(x) + abs(y) <= sqrt(2) * norm(x, 3)",
        ),
        (tl.constant(1) <= 2, "1 <= 2"),
        (tl.signal("G") & tl.signal('a "b"'), r'"G" & "a \"b\""'),
        (tl.signal("Force") & tl.signal("robot.θ_1"), "Force & robot.θ_1"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_python_and_text_agree(formula, text):
    assert str(formula) == text
    assert repr(formula) == f"<Formula {text}>"
    assert tl.parse(text) == formula


def test_a_bare_signal_is_a_proposition():
    assert tl.always(p) == tl.always(p >= 0.5) != tl.always(p > 0.5)
    assert tl.parse("p") == (p >= 0.5)


@pytest.mark.parametrize("two", [2, 2.0, np.float32(2), np.int8(2), np.float64(2), Fraction(2)])
def test_every_kind_of_number_on_either_side(two):
    assert (x <= two) == (two >= x) == tl.parse("x <= 2")
    assert (two * x + two == two**y) == tl.parse("2 * x + 2 == 2 ** y")


def test_formulas_that_differ_anywhere_are_unequal():
    formulas = [x <= 1, x < 1, x <= 2, y <= 1, x + 0 <= 1, p & q, q & p, p | q, tl.always(p)]
    formulas += [tl.always(p, (0, 1)), tl.always(p, (1, 1)), tl.eventually(p, (0, 1))]
    assert len(set(formulas)) == len(formulas)
    assert (x <= 1) != "x <= 1"


def test_traversal_lists_each_part_once_and_children_first():
    shared = y + x <= y
    formula = tl.always(shared) & shared
    assert formula.nodes() == [shared, tl.always(shared), formula]
    assert formula.signals() == ("y", "x")
    assert list(map(str, shared.operands[0].nodes())) == ["y", "x", "y + x"]


@pytest.mark.parametrize("node", [x + 1, x <= 1])
def test_nodes_are_immutable(node):
    with pytest.raises(AttributeError, match="immutable"):
        node.children = ()
    with pytest.raises(AttributeError, match="immutable"):
        del node.op
    with pytest.raises(TypeError, match="signal"):
        type(node)("x")
    assert copy.copy(node) is copy.deepcopy(node) is node


def test_threads_that_parse_and_build_at_once_get_equal_formulas():
    def work(worker):
        read = [tl.parse(f"G(t <= {i})" + " " * worker) for i in range(200)]
        return read + [tl.eventually(tl.signal("t") <= i) for i in range(2000)]

    with ThreadPoolExecutor(8) as pool:
        first, *others = pool.map(work, range(8))
    assert len(set(first)) == 2200
    assert all(other == first for other in others)


@pytest.mark.parametrize(
    ("slip", "advice"),
    [
        (lambda: (x <= 1) and (y <= 2), "a & b for `a and b`"),
        (lambda: (x <= 1) or (y <= 2), r"a \| b for `a or b`"),
        (lambda: not (x <= 1), "~a for `not a`"),
        (lambda: p and q, "p & q for `p and q`"),
        (lambda: 0 <= x <= 1, r"\(0 <= x\) & \(x <= 1\)"),
        (lambda: x <= 1 & y <= 2, "in brackets"),
        (lambda: x <= 0.5 | y <= 2, "in brackets"),
        (lambda: x <= y & p <= 2, "in brackets"),
        (lambda: x == y & p == 2, "in brackets"),
        (lambda: x <= y + 1 & p <= 2, "in brackets"),
        (lambda: x <= torch.ones(()) & y <= 2, "in brackets"),
        (lambda: (x <= 1) & y <= 2, "in brackets"),
        (lambda: x <= 1 & (y <= 2), "in brackets"),
        (lambda: tl.always((x <= 1) & y == 2), "in brackets"),
        (lambda: ~x <= 1, "in brackets"),
        (lambda: x ^ 2, r"write \*\* for a power"),
        (lambda: tl.always(x + 1), "until it is compared"),
        (lambda: tl.always("x <= 1"), r"parse\(text\)"),
        (lambda: p & True, "veriltl.true"),
        (lambda: x <= "y", r"signal\(name\)"),
        (lambda: x <= [1, 2], "not list"),
        (lambda: x <= 1j, "not complex"),
        (lambda: x <= torch.ones(2, dtype=torch.complex64), "real numbers"),
        (lambda: x <= np.array(["a"]), "real numbers"),
        (lambda: tl.signal(3), "must be a string"),
        (lambda: tl.norm(), "at least one"),
        (lambda: tl.always(p, 3), "a pair"),
        (lambda: tl.always(p, (1, 2, 3)), "a pair"),
        (lambda: tl.eventually(p, (None, 1)), "integers"),
        (lambda: tl.until(p, q, (False, True)), "integers"),
    ],
)
def test_a_slip_is_a_type_error_that_says_what_to_write(slip, advice):
    with pytest.raises(TypeError, match=advice):
        slip()


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: x <= float("nan"), "finite, not nan"),
        (lambda: np.float32("-inf") + x, "finite, not -inf"),
        (lambda: x <= 10**400, "overflows"),
        (lambda: tl.signal(""), "empty"),
        (lambda: tl.always(p, (-1, 2)), "negative"),
        (lambda: tl.eventually(p, (3, 2)), r"\(3, 2\) ends before it starts"),
        (lambda: tl.until(p, q, (0, 2**60)), r"below 2\*\*60"),
    ],
)
def test_a_bad_value_is_named(build, cause):
    with pytest.raises(ValueError, match=cause):
        build()


@pytest.mark.parametrize("ones", [torch.ones, np.ones])
class TestThresholds:
    def test_on_the_left(self, ones):
        t = ones((3, 1))
        assert (t >= x) == (x <= t)
        assert (t == x) == (x == t)
        for expression, symbol in [(t + x, "+"), (t - x, "-"), (t * x, "*"), (t / x, "/")]:
            assert expression.children[0].tensor is t
            assert str(expression).endswith(f"of shape (3, 1)> {symbol} x")
        assert (t**x).children[0].tensor is t

    def test_count_by_identity(self, ones):
        t = ones(2)
        table = {x <= t: "found"}
        t += 1
        assert table[x <= t] == "found"
        assert (x <= t + 0) not in table

    def test_can_be_replaced(self, ones):
        a, b, c = ones(1), ones(2), ones(3)
        formula = tl.always(x * a <= b) & (y >= a)
        assert list(map(id, formula.tensors())) == [id(a), id(b)]
        replaced = formula.map_tensors(lambda t: c if t is a else 7)
        assert replaced == tl.always(x * c <= 7) & (y >= c)

    def test_are_freed_with_their_formula(self, ones):
        formula = tl.always(x <= ones(2))
        threshold = weakref.ref(formula.tensors()[0])
        gc.collect()
        assert threshold() is not None
        del formula
        assert threshold() is None


def test_thresholds_print_readably():
    assert str(x <= torch.nn.Parameter(torch.tensor(0.1))) == "x <= <tensor 0.1>"
    assert str(x <= np.array(3)) == "x <= <array 3>"
    assert str(x <= torch.empty((), device="meta")) == "x <= <tensor of shape ()>"


class Limited(torch.nn.Module):
    def __init__(self):
        super().__init__()
        self.limit = torch.nn.Parameter(torch.tensor(0.25))
        self.spec = tl.always(abs(x) <= self.limit) & (y >= -2 * tl.constant(self.limit))


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))])
def test_a_copied_module_shares_its_parameter_with_its_formula(clone):
    module = Limited()
    twin = clone(module)
    (threshold,) = twin.spec.tensors()
    assert threshold is twin.limit is not module.limit
    assert twin.spec.map_tensors(lambda _: module.limit) == module.spec
