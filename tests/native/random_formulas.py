"""Random encoded formulas with terms and shifts, and inputs on which every term is finite."""

from typing import NamedTuple

import numpy as np

from veriltl._call.native import Function, Op, Window

LEAVES = [op for op in Op if op < Op.NOT or op >= Op.LAST]
ATOMS = [Op.LT, Op.LE, Op.LT, Op.LE, Op.EQ, Op.NE, Op.FACT_LE]
WINDOWED = [
    Op.ALWAYS,
    Op.EVENTUALLY,
    *range(Op.UNTIL, Op.PREVIOUS),
    *range(Op.HISTORICALLY, Op.RISE),
]
NUMBERS = [0, 0.5, 2, 7, -1.25, 1]
"""The first four are also the ends of windows of time."""
INPUTS = [(1, False), (3, False), (2, True), (1, False)]
"""The last array is positive."""


class Formula(NamedTuple):
    """The arguments of `native.Program`."""

    nodes: list
    numbers: list
    inputs: list
    terms: list
    signals: list


def pick(random, options):
    return options[random.integers(len(options))]


def random_terms(random, signals):
    """The terms, and the signals and terms that a comparison may read."""
    terms = []
    rows = [j for j, (array, _) in enumerate(signals) if not INPUTS[array][1]]
    small, positive = [*rows], [signals.index((3, 0))]

    def add(function, x, y=0):
        terms.append((function, int(x), int(y), int(random.integers(8) == 0)))
        rows.append(len(signals) + len(terms) - 1)
        return rows[-1]

    def row():
        return rows[-1] if random.integers(2) else pick(random, rows)

    def operand():
        return row() if random.integers(4) else ~random.integers(len(NUMBERS))

    def difference():
        return add(Function.SUB, pick(random, rows), operand())

    for j in range(len(signals)):
        if j not in rows:
            small.append(add(Function.AT_START, j))
    for _ in range(pick(random, [0, 2, 5, 9])):
        match function := pick(random, [*Function][:-1]):
            case Function.SQRT | Function.LOG:
                add(function, pick(random, positive))
            case Function.DIV:
                add(function, operand(), pick(random, [*positive, ~3]))
            case Function.POW if random.integers(2):
                add(function, pick(random, [row, difference])(), ~2)
            case Function.POW:
                positive.append(add(function, positive[0], pick(random, [*small, ~1, ~4])))
            case Function.EXP:
                positive.append(add(function, pick(random, small)))
            case Function.NORM if random.integers(2):
                add(function, difference(), difference())
            case Function.STEPS_BACK | Function.STEPS_ON:
                add(function, row(), pick(random, [0, 1, 1, 3, 50]))
            case Function.SHIFT:
                add(function, row(), random.integers(len(NUMBERS)))
            case _ if function < Function.NEG:
                add(function, *random.permutation([row(), operand()]))
            case _:
                add(function, row())
    return terms, rows


def random_formula(random):
    """Some elements of the arrays may be no signal, and some signals and terms may go unread."""
    others = [(0, 0), (1, 0), (1, 1), (1, 2), (2, 0), (2, 1)]
    signals = [(3, 0), *(each for each in others if random.integers(4))]
    signals = [signals[k] for k in random.permutation(len(signals))]
    terms, rows = random_terms(random, signals)
    sides = [*rows, ~0, ~1, ~4]
    nodes = [(pick(random, ATOMS), rows[-1 - k % len(rows)], pick(random, sides)) for k in range(3)]
    for _ in range(random.integers(1, 7)):
        op = pick(random, [*Op, *WINDOWED, *[Op.AND, Op.OR] * 4])
        if op in LEAVES:
            nodes.append((op, pick(random, rows), pick(random, sides)))
            nodes.append((pick(random, [Op.AND, Op.OR]), len(nodes) - 2, len(nodes) - 1))
            continue
        window = pick(random, [Window.WHOLE, *Window]) if op in WINDOWED else Window.WHOLE
        ends = sorted(random.integers(4 if window >= Window.TIMES else 7, size=2))
        nodes.append((op, len(nodes) - 1, random.integers(len(nodes)), window, *ends))
    if random.integers(2):
        nodes += [(Op.EVENTUALLY, 0), (Op.AND, len(nodes) - 1, len(nodes))]
    nodes = [tuple(map(int, (*node, 0, 0, 0, 0)))[:6] for node in nodes]
    return Formula(nodes, NUMBERS, INPUTS, terms, signals)


def random_arrays(random, batch, steps):
    """An array (batch, steps, elements) for each input. On a coarse grid there are ties."""
    grid = pick(random, [2, 1024])
    shapes = [(batch, 1 if constant else steps, elements) for elements, constant in INPUTS]
    arrays = [np.round(random.normal(size=shape) * grid) / grid for shape in shapes]
    arrays[-1] = np.abs(arrays[-1]) + 0.5
    return [array.astype(pick(random, [np.float32, np.float64])) for array in arrays]
