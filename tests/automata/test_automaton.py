"""Stepping, what is allowed, the pictures and the errors of `tl.automaton`."""

import itertools
import pickle
import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
import torch

import veriltl as tl
from experiments.beyond import sampling

ACTS = ["go", "stop", "wait"]
SPEC = 'G(act == "go" -> X F[0,1] act == "stop") & F act == "go"'


@pytest.fixture(scope="module")
def machine():
    return tl.automaton(SPEC, labels={"act": ACTS})


@pytest.mark.filterwarnings("ignore:the signals have the shape")
@pytest.mark.parametrize(
    "spec",
    [
        "G(a == 0 -> F a == 1) & G(a == 0 -> F a == 2) & F a == 0",
        "a == 0 & G(a == 0 -> X a == 1) & G(a == 1 -> WX a == 0)",
        "G(a == 2 -> O[1,2] a == 0) & F[2,3] a == 2 & !F[5,5] true",
        "F a == 0 & G a != 0",
    ],
)
def test_allowed_is_true_exactly_if_a_continuation_holds(spec):
    machine, anyhow = tl.automaton(spec, labels={"a": 3}), [False] * 3
    for steps in range(1, 8):
        words = np.array(list(itertools.product(range(3), repeat=steps)))
        holds, state = tl.numpy.holds(spec, {"a": words}), np.array([machine.start])
        for t in range(steps):
            expected = holds.reshape(3**t, 3, -1).any(-1)
            assert (machine.allowed(state, steps - t) == expected).all()
            state = machine.transitions[state].ravel()
            if t < 3:
                anyhow[t] |= expected
    state = np.array([machine.start])
    for expected in anyhow:
        assert (machine.allowed(state) == expected).all()
        state = machine.transitions[state].ravel()


def test_steps_left_may_be_huge_or_differ_between_traces():
    machine = tl.automaton("p & G(p -> X !p) & G(!p -> WX p)")
    lefts = np.array([0, 1, 2, 3, 4, 10**15, 10**15 + 1])
    expected = [[False, left > 0 and left % 2 == 0] for left in lefts]
    assert machine.allowed(machine.start, lefts).tolist() == expected
    assert [machine.allowed(machine.start, left).tolist() for left in lefts] == expected
    assert machine.allowed(0, 10**30).tolist() == [False, True]
    assert machine.allowed(np.zeros((5, 1), int), lefts).shape == (5, 7, 2)


@pytest.mark.parametrize("name", ["torch", "compiled torch", "jax", "jitted jax"])
def test_other_frameworks_agree_with_numpy(name):
    machine = tl.automaton(SPEC, labels={"act": ACTS})

    def both(state, symbol, left):
        return machine.step(state, symbol), machine.allowed(state, left), machine.allowed(state)

    arrays = np.random.default_rng(0).integers([[machine.states], [3], [9]], size=(3, 40))
    expected, convert, call = both(*arrays), torch.as_tensor, both
    if name == "compiled torch":
        call = torch.compile(both, backend="eager")
    elif "jax" in name:
        jax = pytest.importorskip("jax")
        convert, call = jax.numpy.asarray, jax.jit(both) if "jit" in name else both
    for function in (call, both):
        results = function(*map(convert, arrays.astype(np.uint8)))
        assert all(type(each) is type(convert(arrays)) for each in results)
        assert [each.tolist() for each in results] == [each.tolist() for each in expected]


def test_results_stay_on_the_device(machine):
    state = torch.zeros(4, dtype=torch.int64, device="meta")
    assert machine.step(state, "go").device == machine.allowed(state, [1, 2, 3, 4]).device
    assert machine.allowed(state).is_meta


def test_it_does_not_load_torch():
    code = "import sys, veriltl as tl\ntl.automaton('F p').allowed(0, 1)\n"
    code += "print('torch' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_every_spelling_of_a_symbol():
    machine = tl.automaton("G(wet & act == go -> X !dark)", labels={"act": ACTS, "unread": 2})
    assert list(machine.signals) == ["act", "unread", "dark", "wet"]
    states = np.arange(machine.states)
    for number, values in enumerate(itertools.product(*machine.signals.values())):
        expected = machine.transitions[:, number].tolist()
        assert machine.step(states, number).tolist() == expected
        assert (
            machine.step(states, dict(zip(machine.signals, values, strict=True))).tolist()
            == expected
        )
    assert machine.transitions[0].nonzero()[0].tolist() == [1, 3, 5, 7]


def test_a_large_vocabulary_costs_its_few_classes():
    words = [f"w{k}" for k in range(50_000)]
    machine = tl.automaton('G(t == "w7" -> F[1,3] t == "w49000")', labels={"t": words})
    assert len(machine._diagram.targets) < 30
    waiting = machine.step(machine.start, "w7")
    assert machine.allowed(waiting, 1).nonzero()[0].tolist() == [49_000]
    assert machine.transitions.shape == (5, 50_000)


def test_many_propositions_step_without_a_table():
    names = [f"p{k}" for k in range(70)]
    machine = tl.automaton(f"F({' & '.join(names)})")
    assert machine.step(0, dict.fromkeys(names, True) | {"p3": [False, True]}).tolist() == [0, 1]
    for use in (lambda: machine.transitions, lambda: machine.allowed(0)):
        with pytest.raises(ValueError, match="symbols"):
            use()


def test_time_subscripts_given_signals_and_no_signals():
    assert tl.automaton("G(p -> F[0,2s] q)", dt=0.1).states == 22
    assert tl.automaton("forall i: F p[i]", shapes={"p": [3]}).states == 8
    assert list(tl.automaton("p U x > 2", given="x").signals) == ["p", "x > 2"]
    assert tl.automaton("G(d >= prev(d))", labels={"d": 10}).states == 11
    assert tl.automaton("X true").transitions.tolist() == [[1], [2], [2]]
    assert tl.automaton("X true").allowed(0, [1, 2]).tolist() == [[False], [True]]


def test_it_pickles_and_its_arrays_are_the_callers(machine):
    copy = pickle.loads(pickle.dumps(machine))
    assert copy.transitions.tolist() == machine.transitions.tolist()
    copy.transitions[:] = copy.accepting[:] = 0
    assert copy.step(0, "go") == machine.step(0, "go") != 0
    assert copy.dot() == machine.dot()


@pytest.mark.parametrize(
    ("spec", "labels"),
    [
        ("G(a -> F b) & (c U (a <-> b))", {}),
        (SPEC + ' & (act != "wait" | dark) W act == "stop"', {"act": ACTS}),
        ("(d > 2 & d < 7 | p) U (d == e & X d != 9)", {"d": 10, "e": [5, 1, 3]}),
        ("X true", {"a": 2}),
    ],
)
def test_each_guard_holds_for_just_the_symbols_of_its_arrow(spec, labels):
    machine = tl.automaton(spec, labels=labels)
    columns = zip(*itertools.product(*machine.signals.values()), strict=True)
    signals = dict(zip(machine.signals, map(np.array, columns), strict=True))
    arrows = re.findall(r'(\d+) -> (\d+) \[label="(.*)"\]', machine.dot())
    for source, target, guard in arrows:
        holds = tl.numpy.holds(guard.replace('\\"', '"'), signals, every_step=True)
        assert (holds == (machine.transitions[int(source)] == int(target))).all(), guard
    live = machine.allowed(np.arange(machine.states))
    assert len(arrows) == len({(q, machine.transitions[q, a]) for q, a in np.argwhere(live)})
    picture = ElementTree.fromstring(machine._repr_svg_())
    assert len(picture.findall("{*}path")) == len(arrows) + 1


def test_guards_are_short():
    text = tl.automaton("G(p -> F q)").dot()
    assert re.findall(r'\[label="(.*)"', text) == ["q | !p", "p & !q", "q", "!q"]
    assert tl.automaton("G(p -> F[0,100] q)")._repr_svg_() is None


@pytest.mark.parametrize(
    ("use", "error", "words"),
    [
        (lambda m: m.step(0, -100), ValueError, "from 0 to 2, not -100"),
        (lambda m: m.step(0, torch.tensor([1, 3])), ValueError, "from 0 to 2, not 3"),
        (lambda m: m.step(99, 0), ValueError, "a state must be"),
        (lambda m: m.step(0, [0.2, 0.8]), TypeError, "whole numbers"),
        (lambda m: m.step(0, "stpo"), ValueError, "nearest is 'stop'"),
        (lambda m: m.step(0, {"action": 0}), KeyError, "no value for 'act'"),
        (lambda m: m.allowed(0, -1), ValueError, "steps_left must be at least 0"),
        (lambda m: m.allowed(0, 2.5), TypeError, "whole numbers"),
        (lambda m: tl.automaton(SPEC, labels=ACTS), TypeError, "labels must map"),
        (lambda m: tl.automaton(SPEC, labels={"act": ["go"]}), ValueError, "no label 'stop'"),
        (lambda m: tl.automaton(SPEC), ValueError, "labels="),
        (lambda m: tl.automaton("F x > 2"), ValueError, "given="),
        (lambda m: tl.automaton("F p", labels={"p": 0}), ValueError, "at least one value"),
        (lambda m: tl.automaton("F p[0]"), ValueError, "shapes="),
        (lambda m: tl.automaton("F d > x", labels={"d": 3}, given="x"), ValueError, "both"),
    ],
)
def test_errors(machine, use, error, words):
    with pytest.raises(error, match=words):
        use(machine)


def test_every_sample_holds_under_allowed(monkeypatch):
    monkeypatch.setattr(sampling, "SAMPLES", 300)
    for row in sampling.run(sampling.SETTINGS).tables["sampling"]:
        assert row["allowed(state, steps_left)"] == 1 > row["allowed(state)"]
        assert row["distinct with steps_left"] > 5
