"""A dict of formulas gives what a call on each of them gives."""

import copy
import gc
import pickle
import warnings
import weakref

import numpy as np
import pytest
import torch

import veriltl as tl
import veriltl.numpy as tn
from veriltl._call import native

BOOK = {
    "near": "G(norm(x - 0.2, y) <= 0.9)",
    "far": "F[1,3](norm(x - 0.2, y) >= 0.5)",
    "both": "G(norm(x - 0.2, y) <= 0.9) & (x <= 0.7 U y >= 0.6)",
    "again": "G(norm(x - 0.2, y) <= 0.9)",
    "negated": "!G(norm(x - 0.2, y) <= 0.9)",
    "past": "G(x >= 0.5 -> O[0,2] y <= 0.4)",
    "mode": "G(m >= 0.5 -> abs(x - prev(x)) <= 0.3)",
    "atom": "x <= 0.5",
    "true": "true",
}
STAMPS = np.cumsum(np.random.default_rng(1).uniform(0.3, 1, (5, 7)), -1)
LENGTHS = [7, 3, 5, 1, 7]
OPTIONS = [
    {},
    {"every_step": True},
    {"lengths": LENGTHS, "start": 2},
    {"lengths": LENGTHS, "start": -2},
    {"lengths": LENGTHS, "start": -2, "every_step": True},
    {"dt": 0.5, "given": ["m"]},
    {"times": STAMPS, "lengths": LENGTHS},
    {"executed": [0, 2, 1, 7, 3]},
]


def signals(*shape):
    generator = torch.Generator().manual_seed(0)
    return {n: torch.rand(*shape or (5, 7), generator=generator).double() for n in "xym"}


def trained(*shape):
    return {name: x.requires_grad_() for name, x in signals(*shape).items()}


def total(results):
    """A sum with its own weight on each finite score of each rule."""
    generator = torch.Generator().manual_seed(1)
    return sum(
        (torch.randn(x.shape, generator=generator) * x.where(x.abs() < 1e20, 0)).sum()
        for x in results.values()
    )


def check(call, book, data, leaves, **options):
    together = call(book, data, **options)
    apart = {name: call(rule, data, **options) for name, rule in book.items()}
    assert list(together) == list(book)
    torch.testing.assert_close(together, apart)
    if call is not tl.holds:
        found, wanted = (torch.autograd.grad(total(x), leaves) for x in (together, apart))
        torch.testing.assert_close(found, wanted)
        assert all(each.any() for each in found)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("options", OPTIONS, ids=lambda x: "-".join(x))
def test_values_and_gradients_are_those_of_single_calls(options):
    data = trained()
    leaves = data["x"], data["y"]
    check(tl.holds, BOOK, data, leaves, **options)
    check(tl.loss, BOOK, data, leaves, gamma=0.07, **options)
    for gamma in (0, 0.1, 0.3):
        check(tl.robustness, BOOK, data, leaves, gamma=gamma, **options)


@pytest.mark.parametrize("shape", [(7,), (2, 3, 7), (37, 7), (0, 7), (3, 0)])
@pytest.mark.parametrize("every_step", [False, True])
@pytest.mark.parametrize("count", [1, 3])
def test_any_batch_on_numpy(shape, every_step, count):
    data = {name: x.numpy() for name, x in signals(*shape).items()}
    book = dict(list(BOOK.items())[2 : 2 + count])
    for call in (tn.holds, tn.loss, tn.robustness):
        for name, found in call(book, data, every_step=every_step).items():
            wanted = call(book[name], data, every_step=every_step)
            assert isinstance(found, np.ndarray) and found.dtype == wanted.dtype
            assert found.shape == wanted.shape
            np.testing.assert_allclose(found, wanted)


def test_thresholds_quantifiers_and_learnt_windows():
    top, end = (torch.tensor(v, dtype=torch.float64, requires_grad=True) for v in (0.6, 2.5))
    data = trained() | {"p": signals(5, 7, 3)["x"].requires_grad_()}
    x, y = tl.signal("x"), tl.signal("y")
    book = {
        "apart": "forall i < j: G(abs(p[i] - p[j]) >= 0.1)",
        "soon": tl.eventually(y >= 0.8, (0, end), longest=5),
        1: tl.always(x <= top),
        (2, "b"): tl.eventually(y <= top),
        "bare": x,
    }
    leaves = top, end, data["p"], data["x"]
    check(tl.robustness, book, data, leaves, gamma=0.1)
    check(tl.robustness, book, data, leaves, gamma=0.1, times=STAMPS)


@pytest.mark.parametrize("weights", [(1, 1, 1), (0, 2.5, 0.1), (1, 1, 1 + 1e-9), (0, 0, 0)])
@pytest.mark.parametrize("shape", [(7,), (5, 7)])
def test_sums_of_losses_whose_weights_may_be_guessed(weights, shape):
    data = trained(*shape) | {"y": signals(7)["y"].requires_grad_()}
    book, leaves = {k: BOOK[k] for k in ("near", "both", "past")}, (data["x"], data["y"])
    module = tl.ConstraintLoss(book, 0.1, "none", weights=dict(zip(book, weights, strict=True)))

    def weighted(losses):
        return sum(w * x for w, x in zip(weights, losses, strict=True))

    wanted = weighted(tl.loss(rule, data, gamma=0.1) for rule in book.values())
    slopes = torch.autograd.grad(wanted.square().sum(), leaves)
    for found in (weighted(tl.loss(book, data, gamma=0.1).values()), module(data)):
        for _ in range(2):
            again = torch.autograd.grad(found.square().sum(), leaves, retain_graph=True)
            torch.testing.assert_close(again, slopes, rtol=0, atol=1e-12)


def test_a_cached_book_keeps_no_tensor_alive():
    top = torch.tensor(0.5)
    tl.holds({"a": tl.always(tl.signal("x") <= top), "b": "F y"}, signals())
    gone = weakref.ref(top)
    del top
    gc.collect()
    assert gone() is None


def test_gaps_count_only_where_some_rule_depends_on_them():
    data = signals()
    data["m"][1, 3], data["x"][1, 3] = 0, torch.nan
    leaves = data["x"].requires_grad_(), data["y"].requires_grad_()
    book = {"first": "G(m >= 0.5 -> x <= 0.7)", "y": "F(y >= 0.5)", "last": "G[0,2](x >= y)"}
    check(tl.robustness, book, data, leaves, gamma=0.1, given=["m"])
    with pytest.raises(ValueError, match="'x' is NaN at step 3 of trace 1"):
        tl.robustness(book | {"all": "G(x >= 0)"}, data, given=["m"])


@pytest.mark.parametrize("every_step", [False, True])
def test_a_log_with_labels(every_step):
    lengths, rng = [3, 9000, 2, 5], np.random.default_rng(0)
    log = tl.traces([{"a": rng.choice(["go", "stop"], n), "v": rng.random(n)} for n in lengths])
    book = {"ends": 'F(a == "stop")', "slow": 'G[0,2](a == "stop" -> v <= 0.5)'}
    for call in (tn.holds, tn.robustness, tl.robustness):
        for name, found in call(book, log, every_step=every_step).items():
            np.testing.assert_array_equal(found, call(book[name], log, every_step=every_step))


@pytest.mark.parametrize("every_step", [False, True])
def test_torch_transforms(every_step):
    x, y = signals(3, 4)["x"], signals(4)["y"]
    book = {name: BOOK[name] for name in ("near", "far", "past")}

    def together(x):
        return tl.robustness(book, {"x": x, "y": y}, gamma=0.1, every_step=every_step)

    def apart(x):
        options = {"gamma": 0.1, "every_step": every_step}
        return {name: tl.robustness(f, {"x": x, "y": y}, **options) for name, f in book.items()}

    torch.testing.assert_close(torch.vmap(together)(x), apart(x))
    wanted = torch.func.jacrev(apart)(x)
    torch.testing.assert_close(torch.func.jacrev(together)(x), wanted)
    torch.testing.assert_close(torch.func.jacfwd(together)(x), wanted)


def test_torch_compile():
    top = torch.tensor(0.6, dtype=torch.float64, requires_grad=True)
    book = {"top": tl.always(tl.signal("x") <= top), "far": BOOK["far"]}
    module, data = tl.ConstraintLoss(book, weights={"far": 3}), trained()

    def step(data):
        found = tl.loss(book, data)
        return found["top"].sum() + 2 * found["far"].sum() + module(data), tl.holds(book, data)

    found = torch.compile(step, fullgraph=True, backend="aot_eager")(data)
    last, wanted = module.last, step(data)
    torch.testing.assert_close((found, last), (wanted, module.last))
    torch.testing.assert_close(
        *(torch.autograd.grad(x[0], (top, data["x"])) for x in (found, wanted))
    )


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("options", [{}, OPTIONS[4], OPTIONS[6], OPTIONS[7]], ids="-".join)
def test_jax(options):
    jax = pytest.importorskip("jax")
    import veriltl.jax as tj

    book = {name: BOOK[name] for name in ("both", "far", "past")}
    x, y = (signals()[name].float() for name in "xy")

    def scores(x):
        return tj.robustness(book, {"x": x, "y": y.numpy()}, gamma=0.1, **options)

    def expected(x):
        return tl.robustness(book, {"x": x, "y": y}, gamma=0.1, **options)

    def close(found, wanted):
        for name in book:
            np.testing.assert_allclose(found[name], wanted[name], atol=1e-5)

    close(scores(x.numpy()), expected(x))
    close(jax.jit(jax.vmap(scores))(x.numpy()[None]), {k: v[None] for k, v in expected(x).items()})
    slopes = torch.func.jacrev(expected)(x)
    close(jax.jit(jax.jacrev(scores))(x.numpy()), slopes)
    if not options:
        close(jax.jacrev(scores)(x.numpy()), slopes)
        close(jax.jit(jax.jacfwd(scores))(x.numpy()), slopes)
        verdicts = jax.jit(lambda x: tj.holds(book, {"x": x, "y": y.numpy()}))(x.numpy())
        close(verdicts, tl.holds(book, {"x": x, "y": y}))


@pytest.mark.parametrize("reduction", ["mean", "sum", "none"])
@pytest.mark.parametrize("every_step", [False, True])
@pytest.mark.parametrize("lengths", [LENGTHS, 4])
def test_the_module_is_the_weighted_sum(reduction, every_step, lengths):
    data = signals() if lengths is LENGTHS else signals(7)
    book = {name: BOOK[name] for name in ("near", "both", "atom")}
    options = {"reduction": reduction, "every_step": every_step}
    module = tl.ConstraintLoss(book, weights={"both": 2.5}, **options)
    assert module.last == {}
    module.weights["atom"] = 0
    each = {k: tl.ConstraintLoss(f, **options)(data, lengths=lengths) for k, f in book.items()}
    torch.testing.assert_close(module(data, lengths=lengths), each["near"] + 2.5 * each["both"])
    torch.testing.assert_close(module.last, each)


def test_the_module_trains_and_is_stored():
    top = torch.nn.Parameter(torch.tensor(0.0))
    book = {"top": tl.always(tl.signal("x") <= top), "off": "false"}
    module = tl.ConstraintLoss(book, semantics="robustness", weights={"off": 0})
    module(signals()).backward()
    assert top.grad == pytest.approx(-1) and not module.last["top"].requires_grad
    assert module.spec["top"] is book["top"] and "2 rules" in repr(module)
    for twin in (pickle.loads(pickle.dumps(module)), copy.deepcopy(module)):
        assert twin.weights == {"top": 1, "off": 0} and twin.last == {}
        assert twin(signals()) == module(signals())


@pytest.mark.parametrize(
    ("spec", "weights", "words"),
    [
        ({}, None, "at least one"),
        ({"a": "x", "b": "G("}, None, "in the rule 'b'"),
        ({"a": 3}, None, "in the rule 'a'"),
        ({"a": "x"}, {"b": 1}, "no rule of that name"),
        ({"a": "x"}, {"a": -1}, "at least 0"),
        ({"a": "x"}, {"a": torch.ones(())}, "must be a number"),
        ({"a": "x"}, [1], "by the same names"),
        ("x", {"a": 1}, "a dict of formulas"),
    ],
)
def test_refusals(spec, weights, words):
    with pytest.raises((TypeError, ValueError), match=words):
        tl.ConstraintLoss(spec, weights=weights)
    if weights is None:
        with pytest.raises((TypeError, ValueError), match=words):
            tl.holds(spec, signals())


def test_other_calls_do_not_take_a_dict_for_its_conjunction():
    book, data = {"a": "G x", "b": "F x"}, {"x": [0.5]}
    for call in (tl.probability, tn.probability, lambda f, _: tl.smoothing_error(f, 3, 0.1)):
        with pytest.raises(TypeError, match="takes one formula"):
            call(book, data)


def test_an_exported_module():
    module, data = tl.ConstraintLoss(BOOK, weights={"far": 3}), signals()
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "The tensor attribute")
        program = torch.export.export(module, (data,))
    assert module.last == {}
    torch.testing.assert_close(program.module()(data), module(data))


@pytest.mark.parametrize("explain", [tl.explain, tn.explain])
def test_explain(explain):
    found = explain({"low": "G(x <= 1)", "high": "G(x >= 0)"}, {"x": [0.5, 2.0]})
    assert found["high"].holds and not found["low"].holds
    assert str(found).startswith("Rules that fail: 1 of 2.\nlow:\n  G(x <= 1) fails")
    assert "high" not in str(found)


@pytest.mark.parametrize(
    ("nodes", "entry", "words"),
    [
        ([(native.ROOT, 0)], native.evaluate, "earlier node"),
        ([(native.Op.TRUE,), (native.ROOT, 0), (native.ROOT, 1)], native.evaluate, "earlier"),
        ([(native.Op.TRUE,), (native.ROOT, 0), (native.Op.TRUE,)], native.evaluate, "unknown"),
        ([(native.Op.TRUE,), (native.ROOT, 0)], native.truth_rows, "one root"),
    ],
)
def test_the_library_checks_roots(nodes, entry, words):
    out = np.zeros(3, bool)
    with pytest.raises(ValueError, match=words):
        entry(native.Program(nodes, [], 0), [], (1, 1, 0), (out.ctypes.data, native.BOOL, 1, 1))
