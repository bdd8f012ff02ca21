"""The peer: a scene as a mixed-integer linear program, solved by SciPy's HiGHS.

It is the usual big-M encoding. Each part of the formula has an indicator at each step where it is
needed, which implies that the part holds there with the robustness that is being maximised. Only
those of comparisons need be whole numbers.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch
from scipy import optimize, sparse

import veriltl as tl

from .scenes import Scene

# A linear form: the coefficient of each variable, by its number.
Form = dict[int, float]


@dataclass(frozen=True)
class Outcome:
    """What the program had when it stopped.

    Attributes:
        robustness: that of its best plan, scored by veriltl. None if it has no plan.
        proved: no plan is better, or, without a plan, none has a robustness of 0 or more.
        seconds: the processor time in HiGHS, without that of writing the program.
    """

    robustness: float | None
    proved: bool
    seconds: float


class _Program:
    """Variables and rows, as `scipy.optimize.milp` takes them."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.variables: list[tuple[float, float, bool]] = []
        self.rows: list[tuple[Form, float, float]] = []
        self.indicators: dict[tuple[tl.Formula, int], int] = {}
        # No plan is deeper in a target than half its narrower side.
        boxes = [box for group in scene.targets for box in group]
        self.ceiling = max(min(box.right - box.left, box.top - box.bottom) for box in boxes) / 2
        self.robustness = self.variable(0, self.ceiling)
        axes = [self.axis(scene.start[0], *scene.field[:2])]
        axes.append(self.axis(scene.start[1], *scene.field[2:]))
        self.positions = {"x": axes[0][0], "y": axes[1][0]}
        self.controls = [controls for _, controls in axes]
        self.rows.append(({self.indicator(scene.spec, 0): 1}, 1, 1))

    def variable(self, low: float, high: float, whole: bool = False) -> int:
        self.variables.append((low, high, whole))
        return len(self.variables) - 1

    def axis(self, start: float, low: float, high: float) -> tuple[list[int], list[int]]:
        """The positions and controls along one axis, tied by the dynamics and within the limits."""
        speed, push = self.scene.speed, self.scene.push
        positions, controls, v = [self.variable(start, start)], [], self.variable(0, 0)
        for _ in range(self.scene.horizon):
            p, u = positions[-1], self.variable(-push, push)
            next_p, next_v = self.variable(low, high), self.variable(-speed, speed)
            self.rows += [({next_p: 1, p: -1, v: -1}, 0, 0), ({next_v: 1, v: -1, u: -1}, 0, 0)]
            positions.append(next_p)
            controls.append(u)
            v = next_v
        return positions, controls

    def indicator(self, part: tl.Formula, step: int) -> int:
        if (part, step) not in self.indicators:
            self.indicators[part, step] = self.encode(part, step)
        return self.indicators[part, step]

    def encode(self, part: tl.Formula, step: int) -> int:
        horizon = self.scene.horizon
        match part.op.value:
            case "atom":
                return self.comparison(part, step)
            case "and" | "or":
                needs = [self.indicator(child, step) for child in part.children]
                return self.all(needs) if part.op.value == "and" else self.any(needs)
            case "always" | "eventually":
                first, last = map(int, part.window or (0, horizon))
                steps = range(step + first, min(step + last, horizon) + 1)
                needs = [self.indicator(part.children[0], each) for each in steps]
                return self.all(needs) if part.op.value == "always" else self.any(needs)
            case "until" if part.window is None:
                meanwhile, goal = (self.indicator(child, step) for child in part.children)
                if step == horizon:
                    return goal
                return self.any([goal, self.all([meanwhile, self.indicator(part, step + 1)])])
            case _:
                raise ValueError(f"the program has no encoding of {part}")

    def comparison(self, atom: tl.Formula, step: int) -> int:
        """A position against a number, with the smallest M that the position's range allows."""
        signal, number = atom.operands
        position = self.positions[signal.name][step]
        sign = 1 if atom.relation and atom.relation.value == ">=" else -1
        least = min(sign * (end - number.value) for end in self.variables[position][:2])
        big = max(self.ceiling - least, 0)
        chosen = self.variable(0, 1, whole=True)
        form = {position: sign, self.robustness: -1, chosen: -big}
        self.rows.append((form, sign * number.value - big, np.inf))
        return chosen

    def all(self, needs: Sequence[int]) -> int:
        chosen = self.variable(0, 1)
        self.rows += [({need: 1, chosen: -1}, 0, np.inf) for need in needs]
        return chosen

    def any(self, needs: Sequence[int]) -> int:
        chosen = self.variable(0, 1)
        self.rows.append(({**dict.fromkeys(needs, 1), chosen: -1}, 0, np.inf))
        return chosen


def solve(scene: Scene, seconds: float) -> Outcome:
    """Maximise the robustness of a scene in its own units, for at most this long by the clock."""
    program = _Program(scene)
    low, high, whole = np.array(program.variables).T
    forms, lower, upper = zip(*program.rows, strict=True)
    matrix = sparse.lil_array((len(forms), len(low)))
    for row, form in enumerate(forms):
        matrix[row, list(form)] = list(form.values())
    objective = np.zeros(len(low))
    objective[program.robustness] = -1
    rows = optimize.LinearConstraint(matrix.tocsc(), lower, upper)

    began = time.process_time()
    result = optimize.milp(
        objective,
        constraints=rows,
        integrality=whole,
        bounds=optimize.Bounds(low, high),
        options={"time_limit": seconds},
    )
    taken = time.process_time() - began
    optimal, infeasible = result.status == 0, result.status == 2
    if result.x is None:
        return Outcome(None, infeasible, taken)
    signals = scene.rollout(torch.from_numpy(result.x[program.controls]))
    return Outcome(tl.robustness(scene.spec, signals).item(), optimal, taken)
