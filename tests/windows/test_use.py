"""Windows with tensor ends beside the other features, and what they refuse."""

import copy
import io
import math
import pickle

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
import pytest
import torch

import veriltl as tl
import veriltl.jax as tj
import veriltl.numpy as tn

pytestmark = pytest.mark.filterwarnings("ignore:a trace fails")

P, Q = tl.signal("p"), tl.signal("q")
LATE = {"p": np.ones((2, 8), np.float32), "q": np.eye(8, dtype=np.float32)[[2, 5]]}
CLOCKS = pytest.mark.parametrize("clock", [{}, {"times": np.arange(8.0)}], ids=["steps", "stamps"])


def within(end, **options):
    return tl.eventually(Q, (0, end), **{"longest": 6, **options})


def test_printing_pickling_and_freezing():
    d = torch.nn.Parameter(torch.tensor(3.0))
    spec = tl.until(P, Q, (1, d), longest=6, weight=0.5)
    assert str(spec) == "p U[1,<tensor 3>; longest=6; weight=0.5] q"
    assert spec is tl.parse("p U[1,d] q", names={"d": d}, longest=6, weight=0.5)
    assert str(tl.parse("G[d,2*d ms] p", names={"d": d})) == "G[<tensor 3> ms,2 * <tensor 3> ms] p"
    assert spec.tensors() == (d,) and spec.tensor_window.ends[0] == 1
    for other in (pickle.loads(pickle.dumps(spec)), copy.deepcopy(spec)):
        assert str(other) == str(spec) and other.tensor_window.learnt == (False, True)
        assert torch.equal(tl.robustness(other, LATE), tl.robustness(spec, LATE))
    assert spec.map_tensors(lambda t: t.item()) is tl.parse("p U[1,3] q")
    computed = tl.parse("F[d-1,2*d] q", names={"d": d})
    assert computed.map_tensors(lambda t: t.item()) is tl.parse("F[2,6] q")
    assert tl.robustness(within(d).map_tensors(torch.detach), LATE).tolist() == [0.5, -0.5]
    assert within(3) is tl.parse("F[0,3] q")


def test_files_and_dialects(tmp_path):
    (path := tmp_path / "rules.stl").write_text("soon := F[0,d] q\nlate := G[d,inf] !q")
    d = np.array([[3], [3]])
    rules = tl.read(path, name=..., names={"d": d}, longest=6)
    assert rules == {"soon": within(d), "late": tl.always(~Q, (d, None), longest=6)}
    for dialect, text in [("rtamt", "eventually[d:6](q >= 1)"), ("breach", "alw_[d,20](q[t] > 0)")]:
        found, wanted = (tl.parse(text, dialect, {"d": x}) for x in (d, 3))
        assert np.array_equal(tn.robustness(found, LATE), tn.robustness(wanted, LATE))


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: within(torch.ones(4)), ValueError, r"write end\[:, None\]"),
        (lambda: within(P), TypeError, "cannot read a signal"),
        (lambda: within(P >= 1), TypeError, "a formula is not a number"),
        (lambda: within(7), ValueError, "exceeds longest=6"),
        (lambda: within(np.ones(()), longest=0), ValueError, "longest must be positive"),
        (lambda: within(np.ones(()), longest=torch.ones(())), TypeError, "longest must be a"),
        (lambda: within(np.ones(()), weight=-1), ValueError, "weight must be positive"),
        (lambda: within(np.ones(()), weight=math.nan), ValueError, "weight must be positive"),
        (lambda: tl.always(P, longest=3), TypeError, "there is none"),
        (lambda: tl.always(P, (-1, np.ones(()))), ValueError, "must not be negative"),
        (lambda: tl.always(P, ("1ms", np.ones(())), longest="1s"), ValueError, "ms or s"),
        (lambda: tl.parse("shift(x, d) > 0", names={"d": np.ones(())}), ValueError, "plain number"),
        (lambda: tl.parse("F[0..d] p", "spot", {"d": np.ones(())}), ValueError, "whole number"),
        (
            lambda: tl.holds(within(np.ones(()), longest=None), {"q": np.ones(9999)}),
            ValueError,
            "smaller longest",
        ),
        (lambda: tl.automaton(within(np.ones(()))), ValueError, "number|threshold|tensor"),
    ],
)
def test_refusals(build, error, message):
    with pytest.raises(error, match=message):
        build()


@CLOCKS
@pytest.mark.parametrize("learnt", [False, True])
@pytest.mark.parametrize(
    ("value", "message"), [(6.01, "beyond longest"), (math.nan, "is NaN"), (math.inf, "infinite")]
)
def test_an_end_without_a_value_that_is_allowed_is_an_error(clock, learnt, value, message):
    end = torch.tensor([[1.0], [value]], requires_grad=learnt)
    for q in (0.0, 1.0):
        for call in (tl.holds, tl.robustness, tl.loss):
            with pytest.raises(ValueError, match=f"end of the window F.*{message}.*trace 1"):
                call(within(end), {"q": np.full((2, 8), q)}, **clock)


def test_bad_stamps_name_their_trace():
    times = np.array([np.arange(8.0), [0, 1, 2, 1, 4, 5, 6, 7]])
    with pytest.raises(ValueError, match="at step 3 of trace 1"):
        tl.holds(within(np.array(2)), LATE, times=times)
    with pytest.raises(ValueError, match="needs longest="):
        tl.holds(within(torch.ones((), requires_grad=True), longest=None), LATE, times=times[0])


@CLOCKS
def test_explain(clock):
    spec = within(torch.tensor([[1.0], [4.5]], requires_grad=True))
    report = pickle.loads(pickle.dumps(tl.explain(spec, LATE, **clock)))
    assert report.parts == (report.spec.children[0], report.spec)
    assert report.truth()[1].tolist() == [False] + [True] * 5 + [False] * 2
    for trace, last in enumerate([1, 4]):
        assert report.failures(trace)[0].notes[-1].endswith(f"0 to {last}")
    assert "q fails" in str(report)


@CLOCKS
@pytest.mark.parametrize("op", [tl.until, tl.weak_until, tl.release, tl.strong_release, tl.since])
def test_explain_finds_a_cause_for_any_ends(op, clock):
    generator = np.random.default_rng(0)
    a, b = generator.choice([-1, 0, 1, 1.5, 3], (2, 60, 1))
    signals = dict(zip("pq", generator.random((2, 60, 8)), strict=True))
    for spec in (op(P, Q, (a, b)), ~op(P, Q, (a, b))):
        report = tl.explain(spec, signals, start=3, **clock)
        assert [not report.failures(trace) for trace in range(60)] == report.holds.tolist()


def test_a_module_learns_its_ends():
    d = torch.nn.Parameter(torch.tensor(3.0))
    module = tl.ConstraintLoss(within(d), gamma=0.05)
    assert list(module.parameters()) == [d] and module.spec is within(d)
    module(LATE).backward()
    assert d.grad < -0.01
    torch.save(module, stored := io.BytesIO())
    stored.seek(0)
    assert torch.load(stored, weights_only=False)(LATE) == module(LATE)


def test_a_deadline_for_each_case_of_a_log():
    table = pd.DataFrame(
        {"case": [1, 1, 2, 2, 2], "act": ["order", "ship", "order", "wait", "ship"]}
        | {"t": pd.Timestamp("2026-01-01") + pd.to_timedelta([0, 2, 0, 1, 3], "h")}
    )
    log = tl.traces(table, by="case", times="t")
    for due, wanted in [([2, 2], [True, False]), ([1.9, 3], [False, True])]:
        names = {"due": np.array(due)[:, None]}
        spec = tl.parse('G(act == "order" -> F[0,due h] act == "ship")', names=names)
        assert tl.holds(spec, log).tolist() == wanted
        assert "fails" in str(tl.explain(spec, log))


@CLOCKS
def test_the_bound_on_smoothing_holds(clock):
    spec = within(torch.tensor(3.5, requires_grad=True))
    below, above = tl.smoothing_error(spec, 8, 0.1, **clock)
    moved = tl.loss(spec, LATE, gamma=0.1, **clock) - tl.loss(spec, LATE, gamma=0, **clock)
    assert (-below <= moved).all() and (moved <= above).all() and below + above < 1


@CLOCKS
def test_jit(clock):
    def score(end):
        return tj.robustness(within(end), LATE, gamma=0.05, **clock).sum()

    d = torch.tensor(3.5, requires_grad=True)
    wanted = tl.robustness(within(d), LATE, gamma=0.05, **clock).sum()
    wanted.backward()
    compiled = jax.jit(jax.value_and_grad(score))
    assert compiled(jnp.float32(3.5)) == pytest.approx((wanted.item(), d.grad.item()), rel=1e-5)
    assert score(jnp.float32(3.5)) == pytest.approx(wanted.item(), rel=1e-5)
    with pytest.raises(Exception, match="beyond longest"):
        jax.block_until_ready(compiled(jnp.float32(7)))
    verdicts = jax.jit(jax.vmap(lambda end: tj.holds(within(end, longest=None), LATE, **clock)))
    assert verdicts(jnp.array([1, 2, 5])).sum(1).tolist() == [0, 1, 2]


def test_compile():
    d = torch.nn.Parameter(torch.tensor(3.5))
    spec, signals = within(d), {"q": torch.tensor(LATE["q"])}

    def score(signals):
        return tl.robustness(spec, signals, gamma=0.05).sum()

    compiled = torch.compile(score, fullgraph=True, backend="aot_eager")
    for value in (3.5, 1.0):
        d.data.fill_(value)
        found, wanted = compiled(signals), score(signals)
        assert found == wanted
        assert torch.autograd.grad(found, d) == torch.autograd.grad(wanted, d)


@CLOCKS
def test_gaps_outside_the_window_do_no_harm(clock):
    q = torch.tensor([0, 0, 0, math.nan, 0, 0, 0, math.nan])
    assert tl.robustness(within(torch.tensor(2.5)), {"q": q}, **clock) == -0.5
    assert not tl.holds(within(torch.tensor(2.5, requires_grad=True)), {"q": q}, **clock)
    with pytest.raises(ValueError, match="'q' is NaN at step 3"):
        tl.holds(within(torch.tensor(3)), {"q": q}, **clock)
    with pytest.raises(ValueError, match="window F"):
        tl.holds(within(torch.tensor(7)), {"q": q + 1}, **clock)


@CLOCKS
def test_without_longest_an_end_may_be_infinite_but_not_nan(clock):
    ends = torch.tensor([[-math.inf], [math.inf]])
    assert tl.holds(within(ends, longest=None), LATE, **clock).tolist() == [False, True]
    with pytest.raises(ValueError, match=r"end of the window F.* is NaN"):
        tl.holds(within(ends * 0, longest=None), LATE, **clock)


def test_a_plan_meets_a_deadline():
    spec = tl.eventually(tl.signal("x") >= 2, (0, torch.tensor(3)), longest=8)
    plan = tl.solve(spec, lambda v: {"x": v.cumsum(1)}, torch.zeros(10), bounds=(-1, 1))
    assert plan.holds and plan.signals["x"][:4].max() >= 2
