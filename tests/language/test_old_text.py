"""Text of the default dialect that release 0.1 read keeps its meaning.

The writer below is that release's grammar, rule by rule. Each rule gives a random text and what it
meant, and uses as plain names the words that have become operators or functions since.
"""

import operator
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import veriltl as tl

NAMES = """H S O Y WY once since historically rise fall last min max exp log sin cos tanh abs inf
ALWAYS Always Eventually AND And OR NOT Not XOR UNTIL Implies IFF SINCE ABS s ms to _ G_ H_ U_ x"""

# From loosest to tightest: the spellings, and whether the level groups to the left.
LOGIC = [
    ({"<->": tl.iff, "iff": tl.iff, "<=>": tl.iff}, True),
    ({"->": tl.implies, "implies": tl.implies, "→": tl.implies}, False),
    ({"|": operator.or_, "or": operator.or_, "\\/": operator.or_}, True),
    ({"xor": tl.xor}, True),
    ({"&": operator.and_, "and": operator.and_, "&&": operator.and_}, True),
    (
        {
            "U": tl.until,
            "until": tl.until,
            "U[1:2]": lambda p, q: tl.until(p, q, (1, 2)),
            "W": tl.weak_until,
            "R": tl.release,
            "M": tl.strong_release,
        },
        False,
    ),
]
ARITHMETIC = [
    ({"+": operator.add, "-": operator.sub}, True),
    ({"*": operator.mul, "/": operator.truediv}, True),
]
PREFIXES = {
    "!": operator.invert,
    "not": operator.invert,
    "X": tl.strong_next,
    "WX": tl.weak_next,
    "G": tl.always,
    "eventually": tl.eventually,
    "□[0..3]": lambda p: tl.always(p, (0, 3)),
    "F[02, 1_0]": lambda p: tl.eventually(p, (2, 10)),
}
RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
RELATIONS |= {"=": operator.eq, "==": operator.eq, "!=": operator.ne}


class Writer:
    def __init__(self, source):
        self.source, self.budget = source, 12

    def more(self, chance):
        taken = self.budget > 0 and self.source.random() < chance
        self.budget -= taken
        return taken

    def pick(self, table):
        return self.source.choice(list(table.items()))

    def ladder(self, levels, tightest):
        if not levels:
            return tightest()
        (spellings, to_the_left), *tighter = levels
        words, value = self.ladder(tighter, tightest)
        while self.more(0.15):
            spelling, build = self.pick(spellings)
            rest, right = self.ladder(tighter if to_the_left else levels, tightest)
            words, value = [*words, spelling, *rest], build(value, right)
            if not to_the_left:
                break
        return words, value

    def formula(self):
        return self.ladder(LOGIC, self.unary)

    def unary(self):
        if self.more(0.3):
            (spelling, build), (words, value) = self.pick(PREFIXES), self.unary()
            return [spelling, *words], build(value)
        if self.more(0.15):
            words, value = self.formula()
            return ["(", *words, ")"], value
        if self.more(0.5):
            (first, a), (spelling, build), (second, b) = (
                self.sum(),
                self.pick(RELATIONS),
                self.sum(),
            )
            return [*first, spelling, *second], build(a, b)
        name = self.source.choice(NAMES.split())
        return [name], tl.signal(name) >= 0.5

    def sum(self):
        return self.ladder(ARITHMETIC, self.factor)

    def factor(self):
        if self.more(0.2):
            words, value = self.factor()
            return ["-", *words], -value
        if self.more(0.15):
            spelling, build = self.pick({"": operator.pos, "abs": abs, "norm": tl.norm})
            words, value = self.sum()
            return [spelling, "(", *words, ")"], build(value)
        name = self.source.choice([*NAMES.split(), "2", ".5", "1e3"])
        base = tl.signal(name) if name.isidentifier() else tl.constant(float(name))
        if not self.more(0.1):
            return [name], base
        words, exponent = self.factor()
        return [name, "^", *words], base**exponent


def old_text(source):
    words, formula = Writer(source).formula()
    text = ""
    for word in filter(None, words):
        touch = re.fullmatch(r"[\w.]{2}|[^\w()]{2}", text[-1:] + word[0]) is None
        text += source.choice([" ", "\n", " # S\n", *[""] * 3 * touch]) + word
    return text, formula


@pytest.mark.slow
@settings(max_examples=100)
@given(st.randoms(use_true_random=True))
def test_old_text_keeps_its_meaning(source):
    for _ in range(40):
        text, formula = old_text(source)
        assert tl.parse(text) == formula, text
