"""What `loss` and `holds` accept: dtypes, layouts, shapes, lengths, thresholds and arithmetic."""

import gc
import math
import subprocess
import sys
import weakref

import numpy as np
import pytest
import torch
from hypothesis import given, settings
from hypothesis import strategies as st
from torch._subclasses import FakeTensorMode
from torch.testing import assert_close
from torch.utils.checkpoint import checkpoint

import veriltl as tl
from cases import NAMES, as_signals, build, formulas, loss_and_gradient, noise, traces
from veriltl._call import form, native, plan

x, y = tl.signal("x"), tl.signal("y")
SPEC = tl.parse("G(y <= 0.75) & (y <= 0.5 W x >= 0.625)")
FLOATS = [torch.float64, torch.float32, torch.bfloat16, torch.float16]


def differentiate(spec, *values, **options):
    values = [value.detach().requires_grad_() for value in values]
    loss = tl.loss(spec, dict(zip("xy", values, strict=False)), **{"gamma": 0.1, **options})
    return loss, *torch.autograd.grad(loss.sum(), values)


@pytest.mark.parametrize("dtype", FLOATS)
@pytest.mark.parametrize("spec", [SPEC, "F(norm(x - 0.5, y) <= 0.25)"])
def test_results_have_the_signals_dtype(dtype, spec):
    a, b = noise(2, 3, 6, dtype=dtype)
    exact = differentiate(spec, a.double(), b.double())
    assert_close(differentiate(spec, a, b), [each.to(dtype) for each in exact])


def test_mixed_dtypes_promote_and_each_gradient_keeps_its_own():
    a, b = noise(5, dtype=torch.float16), noise(5, seed=1)
    loss, by_a, by_b = differentiate(SPEC, a.double(), b)
    assert_close(differentiate(SPEC, a, b), (loss, by_a.half(), by_b), rtol=0, atol=0)
    assert tl.loss(SPEC, {"x": a, "y": b.tolist()}).dtype == torch.float16
    assert tl.loss(SPEC, {"x": a, "y": b.long()}).dtype == torch.float16


def test_booleans_are_propositions():
    signals = {"p": torch.tensor([[True, False], [True, True]]), "q": np.array([False, True])}
    assert tl.holds("G p | !F q", signals).tolist() == [False, True]
    assert_close(tl.loss("G p", signals, gamma=0), torch.tensor([0.5, 0]))
    assert tl.holds(tl.signal("p"), signals, start=1).tolist() == [False, True]


def test_integers_are_exact_beyond_float32_and_do_not_wrap():
    big = torch.tensor([2**53 - 1])
    assert tl.holds("x > y & x - y == 1", {"x": big, "y": big - 1})
    assert tl.holds("x > y", {"x": torch.tensor([2**24 + 1]), "y": torch.tensor([2.0**24])})
    assert tl.holds("x - 201 == -1 & x * x == 40000", {"x": torch.tensor([200], dtype=torch.uint8)})
    assert tl.holds("x < 0.5 & x / 2 == 0", {"x": torch.tensor([0])})


def test_arithmetic_on_half_precision_is_done_in_float32():
    assert tl.holds("x * x == 90000 & x + 0.125 > x", {"x": torch.tensor([300.0]).half()})


@pytest.mark.parametrize("dtype", FLOATS)
@pytest.mark.parametrize("number", [0.8, 0.1, -0.3, 100.3, 1 + 2**-8, 1 + 3 * 2**-8, 1e-6])
def test_a_number_compares_as_it_does_in_torch(dtype, number):
    middle = torch.tensor(number, dtype=dtype)
    values = torch.stack([middle.nextafter(middle - 9), middle, middle.nextafter(middle + 9)])
    signals = {"x": values[:, None]}
    for compare in (lambda a: a <= number, lambda a: a < number, lambda a: a == number):
        assert_close(tl.holds(compare(x), signals), compare(values))
        loss = tl.loss(compare(x), signals, gamma=0, semantics="paper")
        assert_close(loss == 0, compare(values))
        if dtype != torch.bfloat16:
            truth = tl.core.eval(compare(x), values.numpy()[None, None], ["x"])
            assert truth.tolist() == compare(values).tolist()


def test_a_number_outside_the_dtypes_range_is_not_rounded():
    assert tl.holds("x < 1e6 & x < 1e-10", {"x": torch.zeros(1).half()})


def test_the_loss_past_the_end_is_finite_in_float16():
    loss, gradient = differentiate("X(x <= 0)", torch.ones(1).half())
    assert loss == 65504 and gradient == 0
    loss, gradient = differentiate("2 * x <= 0", torch.tensor([60000.0]).half())
    assert loss == 65504 and gradient == 2


def test_autocast():
    torch.manual_seed(0)
    model, features = torch.nn.Linear(3, 6), noise(4, 3, dtype=torch.float32)
    with torch.autocast("cpu", dtype=torch.bfloat16):
        output = model(features)
        loss = tl.loss("G(norm(x, 1) <= 1)", {"x": output})
    assert_close(loss, tl.loss("G(norm(x, 1) <= 1)", {"x": output.float()}).bfloat16())
    loss.sum().backward()
    assert model.weight.grad.isfinite().all() and model.weight.grad.any()


@pytest.mark.parametrize(
    "view",
    [
        lambda t: t[0, :, :, 0],
        lambda t: t[1, ::2, 0].T,
        lambda t: t.permute(2, 0, 3, 1),
        lambda t: t[0, 0, 0].expand(2, 3, 5),
        lambda t: t[0, :, 0, :1].expand(3, 4),
        lambda t: torch.complex(t, t).conj().imag[0, 0],
    ],
)
def test_any_strides(view):
    a, b = view(noise(2, 3, 4, 5)), view(noise(2, 3, 4, 5, seed=1))
    dense = [torch.tensor(each.tolist(), dtype=torch.float64) for each in (a, b)]
    assert_close(differentiate(SPEC, a, b), differentiate(SPEC, *dense))
    assert_close(tl.holds("x <= y", {"x": a, "y": b}), (dense[0] <= dense[1])[..., 0])


@pytest.mark.parametrize("other", [(5,), (3, 1), (2, 1, 1), ()])
def test_signals_broadcast(other):
    a, b = noise(3, 5), noise(*other, seed=1)
    loss, by_a, by_b = differentiate(SPEC, *(t.clone() for t in torch.broadcast_tensors(a, b)))
    assert_close(differentiate(SPEC, a, b), (loss, by_a.sum_to_size(3, 5), by_b.sum_to_size(other)))


@pytest.mark.parametrize("shape", [(0, 4), (2, 0, 4), (0,), (3, 0), (2, 3, 0)])
def test_empty_batches_and_traces(shape):
    a = torch.zeros(shape)
    loss, gradient, _ = differentiate(SPEC, a, a)
    assert_close((loss, gradient), (torch.full(shape[:-1], 1e30), a))
    assert_close(tl.holds(SPEC, {"x": a, "y": a}), torch.zeros(shape[:-1], dtype=torch.bool))


def test_arrays_and_lists():
    a = noise(2, 5)
    expected = tl.loss("G(x <= 0)", {"x": a})
    backwards = np.ascontiguousarray(a.numpy()[:, ::-1])[:, ::-1]
    read_only = np.broadcast_to(a.numpy(), a.shape)
    for value in (a.tolist(), backwards, read_only, a.numpy().astype(">f8")):
        assert_close(tl.loss("G(x <= 0)", {"x": value}), expected, rtol=0, atol=0)


def test_the_result_goes_back_to_the_signals_device():
    with FakeTensorMode():
        signals = {"x": torch.empty(3, 5, device="cuda"), "y": torch.empty(5)}
        for result in (tl.loss(SPEC, signals), tl.holds(SPEC, signals)):
            assert (result.device.type, result.shape) == ("cuda", (3,))


def test_a_formula_with_no_signals_takes_its_shape_from_those_given():
    a = torch.full((2, 3), math.nan)
    assert tl.holds("X X(3 + -5 < 0)", {"x": a}, lengths=[3, 2]).tolist() == [True, False]
    assert_close(differentiate(tl.true, a), (torch.zeros(2), torch.zeros(2, 3)))


def test_signals_that_the_formula_does_not_read_are_ignored():
    assert tl.holds("x <= 0", {"x": [0], "label": "text", "y": torch.full((7, 7), math.nan)})


@given(formulas(), traces(6, 6, [(4,)]), st.lists(st.integers(0, 3), min_size=4, max_size=4))
def test_each_padded_trace_gives_what_it_gives_alone(f, trace, cuts):
    spec, lengths = build(f), [len(trace) - cut for cut in cuts]
    for index, length in enumerate(lengths):
        trace[length:, :, index] = math.nan
    loss, gradient = loss_and_gradient(spec, trace, gamma=0.1, lengths=lengths)
    truth = tl.holds(spec, as_signals(trace), lengths=torch.tensor(lengths, dtype=torch.int32))
    for index, length in enumerate(lengths):
        alone = trace[:length, :, index]
        assert_close(
            (loss[index, ...], gradient[:length, :, index]),
            loss_and_gradient(spec, alone, gamma=0.1),
        )
        assert not gradient[length:, :, index].any()
        assert truth[index] == tl.holds(spec, as_signals(alone))


@settings(max_examples=60)
@given(
    formulas(everything=True),
    st.sampled_from(["trainable", "robustness"]),
    st.sampled_from([0, 1e-4, 0.1]),
    st.booleans(),
    st.booleans(),
)
def test_a_wide_batch_of_mixed_lengths_gives_what_each_trace_does(
    f, semantics, gamma, stamped, every_step
):
    random = np.random.default_rng(0)
    trace, lengths = random.normal(size=(40, 3, 70)), random.integers(0, 41, 70)
    times = random.uniform(0.1, 2, (70, 40)).cumsum(-1)
    spec, options = build(f), {"semantics": semantics, "gamma": gamma, "every_step": every_step}
    clock = {"times": times} if stamped else {}
    loss, gradient = loss_and_gradient(spec, trace, lengths=lengths, **clock, **options)
    for index in range(0, 70, 3):
        steps = slice(lengths[index])
        clock = {"times": times[index, steps]} if stamped else {}
        assert_close(
            (loss[index, steps if every_step else ...], gradient[steps, :, index]),
            loss_and_gradient(spec, trace[steps, :, index], **clock, **options),
        )


@pytest.mark.parametrize("every_step", [False, True])
def test_an_overflow_of_a_scaled_loss_reaches_the_gradient(every_step):
    a = torch.ones(3, requires_grad=True)
    (math.inf * tl.loss("G(x <= 0)", {"x": a}, every_step=every_step)).sum().backward()
    assert not a.grad.isfinite().any()


@pytest.mark.parametrize("padding", [math.nan, math.inf, 0.0])
def test_unread_steps_are_harmless_through_arithmetic_and_thresholds(padding):
    def run(a, **options):
        scale = torch.tensor(0.7, dtype=torch.float64, requires_grad=True)
        spec = tl.always(tl.norm(scale * x, 1 / x) + tl.sqrt(x * x) ** scale <= scale)
        return *differentiate(spec, a, **options), spec, scale

    a = noise(6)
    padded = torch.cat([torch.tensor([padding]), a, torch.tensor([padding] * 2)])
    loss, gradient, spec, scale = run(padded, start=1, lengths=7)
    alone, its_gradient, its_spec, its_scale = run(a)
    assert_close((loss, gradient), (alone, torch.nn.functional.pad(its_gradient, (1, 2))))
    assert_close(
        torch.autograd.grad(tl.loss(spec, {"x": padded}, start=1, lengths=7), scale),
        torch.autograd.grad(tl.loss(its_spec, {"x": a}), its_scale),
    )


def test_lengths_broadcast_over_the_batch():
    a = torch.arange(4.0).expand(2, 3, 4)
    assert tl.loss("G(x <= 0)", {"x": a}, gamma=0, lengths=[[2], [4]]).tolist() == [
        [1] * 3,
        [3] * 3,
    ]


@pytest.mark.parametrize("shape", [(), (3, 1), (5,), (2, 3, 5)])
def test_a_threshold_acts_like_a_signal(shape):
    a, limit = noise(3, 5), noise(*shape, seed=1).requires_grad_()
    loss = tl.loss(tl.always(x <= limit), {"x": a}, gamma=0.1)
    expected, _, by_limit = differentiate("G(x <= y)", a, limit)
    assert_close((loss, *torch.autograd.grad(loss.sum(), limit)), (expected, by_limit))
    assert_close(tl.holds(x <= limit.detach().numpy(), {"x": a}), (a <= limit)[..., 0])


def test_a_threshold_is_read_afresh_at_each_call():
    limit = torch.tensor(0.0)
    spec = x <= limit
    assert not tl.holds(spec, {"x": [1.0]})
    limit += 2
    assert tl.holds(spec, {"x": [1.0]})


@pytest.mark.parametrize(
    ("text", "compute"),
    [
        ("x - 10 + 10", lambda a, b: a),
        ("x / y * 3", lambda a, b: (a / b) * 3),
        ("-x ** 2 + 2 ** y", lambda a, b: -(a**2) + 2**b),
        ("abs(x) ** y - 3 / y", lambda a, b: a.abs() ** b - 3 / b),
        ("sqrt(abs(x * y)) * (1 + 1)", lambda a, b: 2 * (a * b).abs().sqrt()),
        ("norm(x, 2, x - y)", lambda a, b: (a * a + 4 + (a - b) ** 2).sqrt()),
    ],
)
def test_arithmetic(text, compute):
    trace = noise(5, 3, 2).requires_grad_()
    signals, spec = as_signals(trace), f"F({text} <= x)"
    plain = {"side": compute(signals["x"], signals["y"]), "x": signals["x"]}
    loss = tl.loss("F(side <= x)", plain, gamma=0.5, semantics="paper", start=1)
    expected = loss.detach().numpy(), torch.autograd.grad(loss.sum(), trace)[0].numpy()
    trace = trace.detach().numpy()
    assert_close(loss_and_gradient(spec, trace, gamma=0.5, semantics="paper", start=1), expected)
    assert_close([f(spec, trace, NAMES, 1, 0.5) for f in (tl.core.L, tl.core.dL)], expected)


@pytest.mark.parametrize("spec", ["F(norm(x, y) <= 0)", "F(sqrt(x ** 2 + y ** 2) <= 0)"])
def test_a_distance_has_gradient_zero_at_zero(spec):
    trace = np.array([[0.0, 0, 0], [3, 4, 0]])
    for gradient in (
        loss_and_gradient(spec, trace, gamma=9)[1],
        tl.core.dL(spec, trace, NAMES, 0, 9),
    ):
        assert not gradient[0].any()
        assert gradient[1, 0] / gradient[1, 1] == pytest.approx(3 / 4)


def test_a_shared_part_and_a_second_call_give_the_same_result():
    a, b = noise(2, 7)
    shared = differentiate("G(x <= 0) U (y <= 0 & G(x <= 0))", a, b)
    assert_close(differentiate("G(x <= 0) U (y <= 0 & G(x <= 0))", a, b), shared, rtol=0, atol=0)
    assert_close(differentiate("G(x <= 0) U (y <= 0 & G(1 * x <= 0))", a, b), shared)


def test_a_chain_of_equivalences_is_not_expanded():
    spec = tl.parse(" <-> ".join(f"x >= {level}" for level in range(61)))
    values = torch.arange(61.0)[:, None]
    assert tl.holds(spec, {"x": values}).tolist() == [level % 2 == 0 for level in range(61)]


def test_numbers_do_not_become_signals_and_a_shared_term_is_computed_once():
    code = plan.plan_for("G(x - y <= 1) & F(abs(x - y) >= 2 + 3) & x <= 4").code
    encoding = form.form_for((code, "", "d", 0, 0.0, False), [noise(3)] * 2).encoding()
    assert [*map(str, encoding.meanings)] == ["x", "y", "x - y", "abs(x - y)"]


def test_no_gradient_is_computed_unless_one_can_be_asked_for(monkeypatch):
    calls, real = [], native.loss_and_gradient
    monkeypatch.setattr(native, "loss_and_gradient", lambda *a: calls.append(real(*a)))
    a = noise(4).requires_grad_()
    tl.holds("G(x <= 0)", {"x": a})
    tl.loss("G(x <= 0)", {"x": a.detach()})
    for mode in (torch.no_grad, torch.inference_mode):
        with mode():
            tl.loss("G(x <= 0)", {"x": a})
    assert not calls
    tl.loss("G(x <= 0)", {"x": a}).backward()
    assert len(calls) == 1


@pytest.mark.parametrize("dtype", [torch.float16, torch.float32, torch.float64], ids=str)
def test_a_weight_that_only_starts_with_one_still_counts(dtype):
    def gradient(weight):
        a = noise(3, 4).to(dtype).requires_grad_()
        return torch.autograd.grad(tl.loss("G(x <= 0)", {"x": a}, gamma=0.1), a, weight)[0]

    numbers = torch.tensor([1, 2, 4], dtype=dtype)
    plain = gradient(torch.ones_like(numbers))
    for weight in (numbers, numbers[0].expand(3), numbers[1].expand(3)):
        torch.testing.assert_close(gradient(weight), plain * weight[:, None])


def test_backward_twice_with_weights():
    a, weights = noise(3, 4).requires_grad_(), noise(3, seed=1)
    loss = tl.loss("G(x <= 0)", {"x": a}, gamma=0.1)
    loss.backward(weights, retain_graph=True)
    loss.backward(weights)
    assert_close(a.grad, 2 * weights[:, None] * differentiate("G(x <= 0)", a)[1])


def test_the_last_backward_pass_makes_no_second_gradient():
    a = noise(3, 4).requires_grad_()
    loss = tl.loss("G(x <= 0)", {"x": a}, gamma=0.1)
    saved = loss.grad_fn.saved_tensors[0].data_ptr()
    (kept,) = torch.autograd.grad(loss.mean(), a, retain_graph=True)
    (last,) = torch.autograd.grad(loss.mean(), a)
    assert kept.data_ptr() != saved == last.data_ptr()
    assert torch.equal(kept, last)


@pytest.mark.parametrize("reentrant", [False, True])
def test_checkpointing(reentrant):
    a = noise(3, 4).requires_grad_()

    def loss(a):
        return tl.loss("G(x <= 0)", {"x": a}, gamma=0.1)

    (3 * checkpoint(loss, a, use_reentrant=reentrant)).sum().backward()
    assert_close(a.grad, 3 * differentiate("G(x <= 0)", a)[1])


def test_the_caches_keep_no_tensor_alive():
    limit, a = torch.zeros(1), torch.ones(3, requires_grad=True)
    tl.loss(tl.always(x + limit <= 0), {"x": a}).backward()
    references = weakref.ref(limit), weakref.ref(a)
    del limit, a
    gc.collect()
    assert [each() for each in references] == [None, None]


def test_core_works_without_torch():
    program = """
import sys
sys.modules["torch"] = None
import numpy as np, veriltl as tl
trace = np.array([[3.0], [-1.0]])
assert tl.core.eval("F(abs(x) <= 1)", trace, ["x"])
assert tl.core.L(tl.always(tl.signal("x") <= np.ones(2)), trace, ["x"], gamma=0) == 2
assert tl.core.dL("G(x <= 0)", trace, ["x"]).round(6).tolist() == [[1], [0]]
assert tl.smoothing_error("G(x <= 0)", 10, 1.0)[1] > 0
try:
    tl.loss
except ImportError as error:
    print(error.name)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.stdout == "torch\n", run.stderr


def test_every_public_name_exists():
    assert [name for name in tl.__all__ if not hasattr(tl, name)] == []
    assert "loss" in vars(tl) and not hasattr(tl, "los")
