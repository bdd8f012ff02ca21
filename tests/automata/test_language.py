"""The automaton's language and size, against the reference and against Spot."""

import functools
import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
import veriltl as tl
from cases import ALL_OPS, BINARY, NAMES, build, formulas

VALUES = {"x": [-1.0, 0.3], "y": [0.0, 0.3, 0.5], "z": [0.5, -1.0]}
LETTERS = np.array(list(itertools.product(*VALUES.values())))


def classes(transitions, accepting):
    """Moore's partition of the states."""
    parts = np.asarray(accepting, int)
    while True:
        rows = np.column_stack([parts, parts[transitions]])
        finer = np.unique(rows, axis=0, return_inverse=True)[1].ravel()
        if len(set(finer)) == len(set(parts)):
            return parts
        parts = finer


def fewest_states(transitions, accepting):
    """Of any automaton that agrees with this one on all words but the empty one."""
    reached, waiting = set(), [0]
    while waiting:
        new = set(transitions[waiting.pop()].tolist()) - reached
        reached |= new
        waiting += new
    parts = classes(np.vstack([transitions, transitions[[0, 0]]]), [*accepting, False, True])
    return min(len({start, *parts[list(reached)]}) for start in parts[-2:])


def verdicts(machine, word):
    states = itertools.accumulate(word, machine.step, initial=machine.start)
    return machine.accepting[list(states)[1:]].tolist()


@settings(max_examples=80)
@given(formulas(everything=True), st.integers(0, 2**32))
def test_it_is_minimal_and_agrees_with_the_reference(f, seed):
    try:
        machine = tl.automaton(build(f), labels=VALUES)
    except ValueError as error:
        assert "too large" in str(error)
        assert str(f).count("[]") > 1
        return
    assert machine.states == fewest_states(machine.transitions, machine.accepting)
    for word in np.random.default_rng(seed).integers(len(LETTERS), size=(3, 12)):
        expected = [reference.evaluate(f, LETTERS[word[:n]], NAMES) for n in range(1, 13)]
        assert verdicts(machine, word) == expected


@pytest.mark.parametrize("op", ALL_OPS)
@pytest.mark.parametrize("inner", ["F", "O", "X"])
def test_each_operator_at_each_step_of_every_short_word(op, inner):
    """The operator is judged at the step that z marks, over operands of either tense."""
    p, q, mark = [("==", name, 1.0) for name in NAMES]
    arity = 2 if op.removesuffix("[]") in (*BINARY, "S") else op not in ("true", "false", "last")
    f = build((op, *(1, 2) * ("[]" in op), *[(inner, p), q][:arity]))
    machine = tl.automaton(tl.eventually(build(mark) & f), labels=dict.fromkeys(NAMES, 2))
    x, y = np.moveaxis(np.array(list(itertools.product([0, 1], repeat=10))).reshape(-1, 2, 5), 1, 0)
    expected = tl.numpy.holds(f, {"x": x, "y": y}, every_step=True)
    state = machine.start
    for t in range(5):
        state = machine.step(state, {"x": x[:, [t]], "y": y[:, [t]], "z": np.arange(5) == t})
    assert (machine.accepting[state] == expected).all()


def random_text(random, depth):
    if depth == 0 or random.random() < 0.1:
        return random.choice(NAMES)
    op = random.choice(["!", "X", "X[!]", "G", "F", *BINARY])
    left, right = (random_text(random, depth - 1) for _ in range(2))
    return f"({left}) {op} ({right})" if op in BINARY else f"{op}({left})"


def spots_tables(spot, text):
    """Spot's automaton on finite words, made deterministic by the subset construction."""
    found = spot.to_finite(spot.translate(spot.from_ltlf(text), "buchi", "sbacc", "small"))
    letters = [
        spot.formula_to_bdd(
            spot.formula(" & ".join("!" * (1 - v) + n for n, v in zip(NAMES, row, strict=True))),
            found.get_dict(),
            found,
        )
        for row in itertools.product([0, 1], repeat=3)
    ]
    subsets, rows = [{found.get_init_state_number()}], []
    for subset in subsets:
        edges = [edge for state in subset for edge in found.out(state)]
        targets = [{edge.dst for edge in edges if edge.cond & a == a} for a in letters]
        for target in targets:
            if target not in subsets:
                subsets.append(target)
        rows.append(list(map(subsets.index, targets)))
    return np.array(rows), [any(map(found.state_is_accepting, subset)) for subset in subsets]


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 8))]
)
def test_language_and_size_agree_with_spot(seed):
    spot, random = pytest.importorskip("spot"), np.random.default_rng(seed)
    for _ in range(60):
        text = random_text(random, 4)
        machine = tl.automaton(tl.parse(text, dialect="spot"), labels=dict.fromkeys(NAMES, 2))
        transitions, accepting = spots_tables(spot, text)
        both = np.vstack([transitions, machine.transitions + len(transitions)])
        parts = classes(both, [*accepting, *machine.accepting])
        assert (parts[both[0]] == parts[both[len(transitions)]]).all(), text
        assert machine.states == fewest_states(transitions, accepting), text


def stages(pattern, count=12):
    return functools.reduce(lambda rest, k: pattern.format(f"a{k}", rest), range(1, count), "a0")


@pytest.mark.parametrize(
    ("spec", "states"),
    [
        ("G p", 2),
        ("G(p -> F q)", 2),
        ("G(p -> F[0,50] q)", 52),
        ("G(p -> F[0,2000] q)", 2002),
        ("G(p -> O[0,500] q)", 502),
        ("G(p -> r U[0,50] q)", 52),
        ("F[500,600] p", 603),
        ("G(p -> G[10,50] q)", 217),
        (stages("F({} & {})"), 12),
        (stages("F({} & X {})"), 13),
        (stages("F({} & X {})", 40), 41),
        (stages("{} U ({})", 40), 41),
        (stages("{} W ({})", 40), 41),
        (stages("{} R ({})", 40), 41),
        (f"F({stages('{} & O({})')})", 13),
        (" & ".join(f"F a{k}" for k in range(10)), 1024),
    ],
    ids=lambda value: str(value)[:24],
)
def test_sizes(spec, states):
    assert tl.automaton(spec).states == states


def test_equivalent_formulas_have_the_same_tables():
    one, other = tl.automaton("G(p -> F q)"), tl.automaton("F(last() & !(!q S (p & !q)))")
    assert one.transitions.tolist() == other.transitions.tolist()
    assert one.accepting.tolist() == other.accepting.tolist()


@pytest.mark.parametrize(
    ("spec", "part"),
    [
        ("F r & G(p -> F[15,15] q) & G s", "G(p -> F[15,15] q)"),
        ("G(p -> F[0,1000000] q)", "F[0,1000000] q"),
        pytest.param("G s | G(p -> O[30,30] q)", "G(p -> O[30,30] q)", marks=pytest.mark.slow),
        pytest.param(
            "s & F[99999999,99999999] q", "F[99999999,99999999] q", marks=pytest.mark.slow
        ),
    ],
)
def test_too_large_names_the_part_to_blame(spec, part):
    with pytest.raises(ValueError, match="10000 states") as error:
        tl.automaton(spec)
    assert str(error.value).startswith(f"{part} is too large")
    assert tl.automaton("F p").states == 2
