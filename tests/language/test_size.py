"""Huge formulas work, and those past the limits are refused."""

import subprocess
import sys
import weakref
from functools import reduce
from pathlib import Path

import pytest

import veriltl as tl
from veriltl._formulas import freeing
from veriltl.printing import abbreviate

p = tl.signal("p")


@pytest.mark.slow
@pytest.mark.parametrize(
    "case",
    [
        "conjunction",
        "nested",
        "arithmetic",
        "equivalences",
        "doubled",
        "long_text",
        "freed_with_a_cycle",
    ],
)
def test_on_a_small_stack_and_without_torch(case):
    script = Path(__file__).with_name("huge.py")
    result = subprocess.run([sys.executable, script, case], capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "done\n"), result.stderr


def test_freeing_in_layers_frees_every_layer(monkeypatch):
    monkeypatch.setattr(freeing, "NEEDED", True)
    before = len(freeing.Hold._held)
    formula = reduce(lambda f, _: ~f, range(2000), tl.signal("layered") <= 918.273)
    assert len(freeing.Hold._held) > before + 10
    deepest = weakref.ref(formula.nodes()[0])
    del formula
    assert deepest() is None
    assert len(freeing.Hold._held) <= before


def test_shared_parts_are_stored_once():
    assert len(reduce(lambda f, _: f & f, range(30), p).nodes()) == 31
    assert len(tl.parse(" <-> ".join(f"p{i}" for i in range(31))).nodes()) == 61


def test_a_formula_too_long_for_text_still_has_a_repr():
    formula = reduce(lambda f, _: f & f, range(30), p)
    with pytest.raises(ValueError, match="limit of 5,000,000 characters"):
        str(formula)
    assert repr(formula).startswith("<Formula p & p & (p & p) & ")
    assert repr(formula).endswith("...>")


def test_abbreviation():
    assert abbreviate(tl.parse("G(x <= 1)"), 9) == "G(x <= 1)"
    assert abbreviate(tl.parse("G(x <= 10)"), 9) == "G(x <=..."
    assert abbreviate(tl.parse("G(" + "p & " * 1000 + "q)")) == "G(... & q)"


def test_the_limit_on_text():
    assert tl.parse("p".ljust(5_000_000)) == (p >= 0.5)
    with pytest.raises(ValueError, match="5,000,001 characters, over the limit of 5,000,000"):
        tl.parse("p".ljust(5_000_001))


def test_the_limit_on_nesting():
    deepest = reduce(lambda f, _: ~f, range(99_999), p)  # The comparison is a level too.
    assert tl.parse(str(deepest)) == deepest
    with pytest.raises(ValueError, match="limit of 100,000 levels"):
        tl.always(deepest)


@pytest.mark.parametrize(("opener", "place"), [("(", 100_000), ("!", 400_019)])
def test_text_that_nests_too_deep_is_refused_before_its_end(opener, place):
    with pytest.raises(tl.FormulaSyntaxError, match="limit of 100,000 levels") as caught:
        tl.parse(opener * 4_000_000)
    assert caught.value.position == place


def test_a_flat_chain_is_one_level(monkeypatch):
    monkeypatch.setattr("veriltl._formulas.graph.MAX_NESTING", 10)
    assert len(tl.parse("flat & " * 50 + "flat + " * 50 + "1 < 2").nodes()) == 52
    with pytest.raises(tl.FormulaSyntaxError, match="limit of 10 levels"):
        tl.parse("flat -> " * 50 + "flat")
