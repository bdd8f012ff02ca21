"""Puts one huge formula through everything, in a thread with a 512 KiB stack: `huge.py CASE`."""

import copy
import gc
import pickle
import sys
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from operator import and_

import numpy as np

import veriltl as tl

x = tl.signal("x")


def conjunction(threshold):
    return reduce(and_, (x <= i for i in range(10_000)), x >= threshold)


def nested(threshold):
    wrappers = [
        tl.always,
        tl.weak_next,
        lambda f: ~f,
        lambda f: tl.until(x, f, (1, 2)),
        lambda f: tl.implies(f, x),
    ]
    return reduce(lambda f, i: wrappers[i % 5](f), range(12_000), x >= threshold)


def arithmetic(threshold):
    return reduce(lambda e, i: abs(1 - e) if i % 2 else -(e**2), range(4_000), x + threshold) <= 1


def equivalences(threshold):
    return reduce(tl.iff, (tl.signal(f"p{i}") for i in range(30)), x >= threshold)


def doubled(threshold):
    return reduce(lambda f, _: f & f, range(30), x >= threshold)


def exercise(build):
    formula = build(1)
    assert formula == build(1) != build(2)
    assert {formula: "found"}[build(1)] == "found"
    assert copy.deepcopy(formula) == formula
    assert len(repr(formula)) < 600
    stored, deepest = pickle.dumps(formula), weakref.ref(tl.constant(1))
    del formula
    assert deepest() is None
    assert pickle.loads(stored) == build(1)

    array = np.ones(())
    formula = build(array)
    for clone in (copy.deepcopy(formula), pickle.loads(pickle.dumps(formula))):
        assert clone != formula
        assert clone.map_tensors(lambda _: array) == formula
    assert formula.map_tensors(float) == build(1)

    if build is not doubled:
        assert tl.parse(str(build(1))) == build(1)


def long_text():
    rules = (f"G(robot.joint_speed_{i} <= {i}.25 -> F target_{i % 7})" for i in range(14_000))
    text = " &\n".join(rules)
    assert len(text) > 700_000
    formula = tl.parse(text)
    assert len(formula.signals()) == 14_007
    assert str(formula) == text.replace("\n", " ")
    assert pickle.loads(pickle.dumps(formula)) == copy.deepcopy(formula) == formula
    gone = weakref.ref(formula)
    del formula
    for padding in range(1_000_000, 1_000_003):  # pushes the formula out of the parser's cache
        tl.parse("p" + " " * padding)
    gc.collect()
    assert gone() is None


def freed_with_a_cycle():
    cycle = []
    cycle += [cycle, conjunction(1), nested(1)]
    deepest = weakref.ref(x >= 1)
    del cycle
    gc.collect()
    assert deepest() is None


CASES = {
    "freed_with_a_cycle": freed_with_a_cycle,
    "conjunction": lambda: exercise(conjunction),
    "nested": lambda: exercise(nested),
    "arithmetic": lambda: exercise(arithmetic),
    "equivalences": lambda: exercise(equivalences),
    "doubled": lambda: exercise(doubled),
    "long_text": long_text,
}

if __name__ == "__main__":
    threading.stack_size(512 * 1024)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(CASES[sys.argv[1]]).result()
    assert "torch" not in sys.modules
    print("done")
