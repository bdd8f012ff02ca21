"""Labels: how they are written, and how they become numbers."""

import gc
import pickle
import weakref

import numpy as np
import pytest

import veriltl as tl
from veriltl._formulas import label, number_labels
from veriltl.numpy import holds

activity, x = tl.signal("activity"), tl.signal("x")
LABELS = {"activity": {"order": 0, "pay": 1, "ship": 2}}


def numbered(text, labels=LABELS, signals=("x",)):
    return number_labels(tl.parse(text), labels, signals)


@pytest.mark.parametrize("text", ["ship", "", "G", 'say "hi"', "a\\b\nc", "17", "né"])
def test_a_label_prints_parses_back_and_pickles(text):
    (i,) = tl.indices("i")
    for formula in (
        activity == text,
        tl.historically(tl.prev(activity, 2) != text),
        tl.forall(i, tl.shift(activity[i], -0.5) == text),
    ):
        assert formula.signals() == ("activity",)
        assert tl.parse(str(formula)) is formula
        assert pickle.loads(pickle.dumps(formula)) is formula


def test_a_label_may_stand_on_either_side():
    formula = activity == "ship"
    assert str(formula) == 'activity == label("ship")'
    assert formula.operands[1].label == "ship"
    assert ("ship" == activity) is formula
    assert (activity == np.str_("ship")) is formula
    assert tl.parse("label('ship') == activity") is formula
    assert tl.parse("activity == goal", names={"goal": label("ship")}) is formula
    assert tl.parse('activity != ""') is (activity != "")


def test_old_text_keeps_its_meaning():
    assert tl.parse('x == "top speed"') is (x == tl.signal("top speed"))
    assert tl.parse("label == 1") is (tl.signal("label") == 1)
    assert tl.parse('a := label\n("p")') is tl.parse("p")
    assert numbered('x == "y"', signals="xy") == (x == tl.signal("y"), {})


@pytest.mark.parametrize(
    "text",
    [
        'x < label("a")',
        'x + 1 == label("a")',
        'x == -label("a")',
        'x == prev(label("a"))',
        'label("a") == label("b")',
        'label("a") == 1',
        'G label("a")',
        'label("a")',
    ],
)
def test_a_label_stands_nowhere_else_in_text(text):
    with pytest.raises(tl.FormulaSyntaxError, match="only on one side of == or !="):
        tl.parse(text)


@pytest.mark.parametrize(
    "build",
    [lambda: x < "a", lambda: x + "a", lambda: x * 2 == "a", lambda: tl.always(label("a"))],
)
def test_a_label_stands_nowhere_else_in_python(build):
    with pytest.raises((TypeError, ValueError), match="only on one side of == or !="):
        build()


@pytest.mark.parametrize(
    ("text", "expected", "compared"),
    [
        ('activity == "ship"', "activity == 2", ("ship",)),
        ("ship != activity", "activity != 2", ("ship",)),
        ('activity == label("x")', "activity == -1", ("x",)),
        ("activity != prev(activity)", "activity != prev(activity)", ()),
        ("forall i: next(activity[i]) == pay", "forall i: next(activity[i]) == 1", ("pay",)),
        (
            'G(activity == "order" & x > 1 -> F[0,2s] activity == "shp")',
            "G(activity == 0 & x > 1 -> F[0,2s] activity == -1)",
            ("order", "shp"),
        ),
    ],
)
def test_labels_become_numbers(text, expected, compared):
    assert numbered(text) == (tl.parse(expected), {"activity": compared})


def test_the_result_follows_the_numbering_and_the_signals():
    assert numbered("activity == ship", {"activity": {"ship": 7}}).formula is (activity == 7)
    assert numbered("activity == ship", {"activity": {"ship": 8}}).formula is (activity == 8)
    both = {"activity": LABELS["activity"], "ship": LABELS["activity"]}
    assert numbered("activity == ship", both).formula is tl.parse("activity == ship")


@pytest.mark.parametrize("second", [{"c": 0, "b": 1, "a": 2}, {"d": 0, "e": 1}])
def test_signals_with_different_numberings_compare_by_label(second):
    first = {"a": 0, "b": 1}
    pairs = [(m, n) for m in first for n in second]
    signals = {"p": [first[m] for m, _ in pairs], "q": [second[n] for _, n in pairs]}
    for text, equal in (("p == q", True), ("p != q", False)):
        formula = numbered(text, {"p": first, "q": second}).formula
        result = holds(formula, signals, every_step=True)
        assert result.tolist() == [(m == n) == equal for m, n in pairs]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('activity < "ship"', "have no order"),
        ("activity + 1 == 2", "not numbers"),
        ("G activity", "Compare it with == or !="),
        ("activity == 2", 'write "2" in quotes'),
        ('activity == "x"', r'write label\("x"\)'),
        ('x == label("ship")', "no signal 'x' that holds strings"),
    ],
)
def test_labels_and_numbers_do_not_mix(text, message):
    with pytest.raises(ValueError, match=message):
        numbered(text)


def test_both_spellings_give_one_verdict_on_strings():
    signals = {"activity": np.array([["order", "ship"], ["ship", "order"]])}
    built = tl.always(tl.implies(activity == "order", tl.next(activity) == "ship"))
    for spec in (built, 'G(activity == "order" -> next(activity) == "ship")'):
        assert holds(spec, signals).tolist() == [True, False]


def test_the_cache_keeps_no_threshold_alive():
    limit = np.ones(3)
    alive = weakref.ref(limit)
    number_labels((activity == "ship") & (x <= limit), LABELS)
    number_labels(x <= limit, LABELS)
    del limit
    gc.collect()
    assert alive() is None
