"""Rules whose premise is data: `given`, and the warning when it is left out."""

import itertools

import pytest
import torch

import veriltl as tl

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

RULES = [
    ("G({} -> out >= 30)", [True, True], [20.0, 25.0], 10),
    ("G({} >= 3 -> out >= 30)", [3], [20.0], 10),
    ("G({} == 3 -> out >= 30)", [3], [20.0], 10),
    ("G(2 * {} >= 6 -> F[0,2] out >= 3)", [0, 4, 0, 0], [0.0] * 4, 3),
    ("G({} >= 3 -> F[0,2] out >= 3)", [0, 4, 0, 0], [0.0] * 4, 3),
]
_NUMBERS = itertools.count()


@pytest.fixture
def name():
    """A signal that no other test has, since a formula is warned of only once."""
    return f"data{next(_NUMBERS)}"


@pytest.mark.parametrize("semantics", ["trainable", "robustness"])
@pytest.mark.parametrize(("rule", "data", "first", "violation"), RULES)
def test_a_rule_with_a_given_premise_trains(rule, data, first, violation, semantics, name):
    spec, out = rule.format(name), torch.tensor(first, requires_grad=True)
    signals = {name: torch.tensor(data), "out": out}
    assert tl.loss(spec, signals, gamma=0, given=[name], semantics=semantics) == violation
    constraint = tl.ConstraintLoss(spec, 0.1, given=[name], semantics=semantics)
    optimiser = torch.optim.Adam([out], lr=0.5)
    for _ in range(60):
        optimiser.zero_grad()
        constraint(signals).backward()
        optimiser.step()
    assert tl.holds(spec, signals)


@pytest.mark.parametrize(
    "options", [{}, {"gamma": 0}, {"semantics": "robustness"}, {"every_step": True}], ids=str
)
@pytest.mark.parametrize(("rule", "data", "first", "_"), RULES)
def test_a_stalled_rule_warns_once(rule, data, first, _, options, name):
    signals = {name: torch.tensor(data), "out": torch.tensor(first, requires_grad=True)}
    with pytest.warns(UserWarning, match=rf"'{name}'.*given=\['{name}'\]") as caught:
        for _ in range(3):
            tl.loss(rule.format(name), signals, **options).sum().backward()
    assert [each.filename for each in caught] == [__file__]


def test_a_compiled_rule_warns(name):
    spec = RULES[0][0].format(name)
    loss = torch.compile(lambda s: tl.loss(spec, s), fullgraph=True, backend="aot_eager")
    with pytest.warns(UserWarning, match="given="):
        loss({name: torch.ones(2), "out": torch.zeros(2, requires_grad=True)}).backward()


@pytest.mark.parametrize(
    ("rule", "data", "first"),
    [
        ("G({} -> out >= 30)", [0, 0], [20, 25]),
        ("G({} -> out >= 30)", [1, 1], [29.9, 35]),
        ("G(out <= {})", [1, 1], [20, 25]),
    ],
    ids=["holds", "trains", "compared with what is trained"],
)
def test_no_warning_if_training_can_go_on(rule, data, first, name):
    out = torch.tensor(first, dtype=torch.float64, requires_grad=True)
    tl.loss(rule.format(name), {name: data, "out": out}).backward()
    assert out.grad.isfinite().all()


def test_without_given_the_values_stay_and_no_gradient_means_no_warning(name):
    losses = [tl.loss(r.format(name), {name: d, "out": o}, gamma=0) for r, d, o, _ in RULES[:3]]
    assert losses == [0.5, 0, 1]


def test_a_fact_gets_no_gradient_but_a_given_signal_elsewhere_does():
    gear, speed = (torch.tensor([each], requires_grad=True) for each in (3.0, 20.0))
    signals = {"gear": gear, "speed": speed}
    tl.loss("gear >= 3 -> speed >= 30", signals, given="gear").backward()
    assert (gear.grad, speed.grad) == (0, -1)
    tl.loss("speed >= 10 * gear", signals, given="gear").backward()
    assert gear.grad == 10


def test_given_may_name_a_signal_that_only_other_formulas_read():
    assert tl.loss("x <= 0", {"x": [2.0], "request": [1]}, given=["request"], gamma=0) == 2


@pytest.mark.parametrize("semantics", ["trainable", "robustness"])
def test_a_hopeless_trace_does_not_stop_the_others(semantics):
    spec, options = "G(gear <= 5) & G(speed >= 30)", {"given": ["gear"], "semantics": semantics}
    signals = {"gear": [[3, 3], [3, 6]], "speed": torch.zeros(2, 2, requires_grad=True)}
    tl.ConstraintLoss(spec, **options)(signals).backward()
    torch.testing.assert_close(signals["speed"].grad, torch.tensor([[-0.25, -0.25], [0, 0]]))
    explanation = tl.explain(spec, signals, **options)
    assert explanation.hopeless.tolist() == [False, True]
    assert str(explanation).splitlines()[1:4] == [
        "  No output could help: with gear given, it fails whatever the other signals are.",
        "  in G(gear <= 5):",
        "    gear <= 5 fails at step 1, where gear = 6",
    ]


@pytest.mark.parametrize("given", [None, ["request"]])
def test_explain_ranks_a_rules_failures_by_their_conclusion(given):
    signals = {"request": [1, 1, 0], "speed": [25, 20, 0]}
    explanation = tl.explain("G(request -> speed >= 30)", signals, given=given)
    assert "speed >= 30 fails at step 1 by 10" in str(explanation)
    assert not explanation.hopeless
