"""Scenes of boxes for a planar double integrator.

The six tasks are the example scenarios of stlpy 0.3.0, by Vince Kurtz and Hai Lin, restated as
formulas. The boxes of its two random ones are those that its seeds 0 and 1 give.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor

import veriltl as tl

x, y, vx, vy = map(tl.signal, ("x", "y", "vx", "vy"))


class Box(NamedTuple):
    """A rectangle in the plane."""

    left: float
    right: float
    bottom: float
    top: float


Boxes = tuple[Box, ...]
SQUARE = Box(0, 10, 0, 10)


@dataclass(frozen=True)
class Scene:
    """A task for p' = p + v, v' = v + u from rest, with the controls u as its parameters.

    Attributes:
        horizon: the number of controls. A trace has one sample more.
        obstacles: boxes to stay out of.
        targets: groups of boxes. One box of each group is to be reached.
        doors: pairs of a door and its key. The door is shut until the key is reached.
        stops: boxes, in one of which the path is to stay for five steps.
        stones: boxes that every sample must be on, if there are any.
        speed: the limit on each component of v, and `push` that on each of u.
        unit: every length is multiplied by this.
    """

    horizon: int
    start: tuple[float, float]
    obstacles: Boxes = ()
    targets: tuple[Boxes, ...] = ()
    doors: tuple[tuple[Box, Box], ...] = ()
    stops: Boxes = ()
    stones: Boxes = ()
    field: Box = SQUARE
    speed: float = 1.0
    push: float = 0.5
    unit: float = 1.0

    def _inside(self, box: Box) -> tl.Formula:
        left, right, bottom, top = (self.unit * side for side in box)
        return (x >= left) & (x <= right) & (y >= bottom) & (y <= top)

    def _outside(self, box: Box) -> tl.Formula:
        left, right, bottom, top = (self.unit * side for side in box)
        return (x <= left) | (x >= right) | (y <= bottom) | (y >= top)

    @cached_property
    def spec(self) -> tl.Formula:
        """What the plan is to do, by as wide a margin as it can."""
        parts = []
        if self.stops:
            stays = (tl.always(self._inside(box), window=(0, 5)) for box in self.stops)
            parts.append(tl.eventually(tl.any_of(stays), window=(0, self.horizon - 5)))
        if self.obstacles:
            parts.append(tl.always(tl.all_of(map(self._outside, self.obstacles))))
        if self.stones:
            parts.append(tl.always(tl.any_of(map(self._inside, self.stones))))
        parts += [tl.until(self._outside(door), self._inside(key)) for door, key in self.doors]
        parts += [tl.eventually(tl.any_of(map(self._inside, group))) for group in self.targets]
        return tl.all_of(parts)

    @cached_property
    def limits(self) -> tl.Formula:
        """What must hold too, by any margin."""
        top = self.unit * self.speed
        return tl.always(self._inside(self.field) & (abs(vx) <= top) & (abs(vy) <= top))

    def rollout(self, controls: Tensor) -> dict[str, Tensor]:
        """The signals (..., horizon + 1) of controls (..., 2, horizon)."""
        velocity = torch.nn.functional.pad(controls, (1, 0)).cumsum(-1)
        start = self.unit * controls.new_tensor(self.start)[:, None]
        position = start + velocity.cumsum(-1) - velocity
        rows = (*position.unbind(-2), *velocity.unbind(-2))
        return dict(zip(("x", "y", "vx", "vy"), rows, strict=True))

    def solve(self, **options: Any) -> tl.Plan:
        """Plan from rest, with these options of `tl.solve`."""
        push, rest = self.unit * self.push, torch.zeros(2, self.horizon)
        options |= {"bounds": (-push, push), "subject_to": self.limits}
        return tl.solve(self.spec, self.rollout, rest, batched=False, **options)


def _squares(draw: np.random.RandomState, count: int, side: float) -> Boxes:
    corners = draw.uniform(0, 9, (count, 2)).round(6).tolist()
    return tuple(Box(a, round(a + side, 6), b, round(b + side, 6)) for a, b in corners)


def multitarget(seed: int, groups: int, horizon: int, obstacles: int = 1) -> Scene:
    """Random obstacles, and groups of two random targets."""
    draw = np.random.RandomState(seed)
    blocks = _squares(draw, obstacles, 2)
    return Scene(horizon, (5, 2), blocks, tuple(_squares(draw, 2, 1) for _ in range(groups)))


def stepping_stones(seed: int, count: int, horizon: int) -> Scene:
    """Random stones, the last of which is the target."""
    stones = _squares(np.random.RandomState(seed), count, 1)
    return Scene(horizon, (2, 1.3), targets=(stones[-1:],), stones=stones)


def random_scene(seed: int) -> Scene:
    """By turns: many targets, many obstacles, or stepping stones. The start is clear,
    but the scene need not have a plan.
    """
    match seed % 3:
        case 0:
            return multitarget(seed, groups=5, horizon=22, obstacles=2)
        case 1:
            scene = multitarget(seed, groups=2, horizon=20, obstacles=10)
            clear = (box for box in scene.obstacles if not (2 < box.left < 6 and box.bottom < 3))
            return replace(scene, obstacles=tuple(clear))
        case _:
            scene = stepping_stones(seed, count=25, horizon=15)
            return replace(scene, stones=(Box(1.5, 2.5, 0.8, 1.8), *scene.stones))


def door_puzzle(keys: int, horizon: int) -> Scene:
    """Up to four doors in a corridor before the target, each with a key elsewhere."""
    walls = (
        Box(8, 15.01, -0.01, 4),
        Box(8, 15.01, 6, 10.01),
        Box(3.5, 5, -0.01, 2.5),
        Box(-0.01, 2.5, 4, 6),
        Box(3.5, 5, 7.5, 10.01),
    )
    doors = (
        (Box(12.8, 14, 3.99, 6.01), Box(1, 2, 1, 2)),
        (Box(11.5, 12.7, 3.99, 6.01), Box(1, 2, 8, 9)),
        (Box(10.2, 11.4, 3.99, 6.01), Box(6, 7, 8, 9)),
        (Box(8.9, 10.1, 3.99, 6.01), Box(6, 7, 1, 2)),
    )
    target = ((Box(14.1, 14.9, 4.1, 5.9),),)
    return Scene(horizon, (6, 1), walls, target, doors[:keys], field=Box(0, 15, 0, 10), speed=2)


_GOAL = Box(7, 8, 8, 9)
_REACH_AVOID = Scene(10, (1, 2), (Box(3, 5, 4, 6),), ((_GOAL,),))
_NARROW = (Box(2, 5, 4, 6), Box(5.5, 9, 3.8, 5.7), Box(4.6, 8, 0.5, 3.5), Box(2.2, 4.4, 6.4, 11))
TASKS = {
    "ReachAvoid": _REACH_AVOID,
    "EitherOr": replace(
        _REACH_AVOID, horizon=20, start=(2, 2), stops=(Box(1, 2, 6, 7), Box(7, 8, 4.5, 5.5))
    ),
    "NarrowPassage": Scene(25, (3, 3.6), _NARROW, ((_GOAL, Box(9.5, 10.5, 1.5, 2.5)),)),
    "RandomMultitarget": multitarget(0, groups=5, horizon=25),
    "DoorPuzzle": door_puzzle(keys=2, horizon=25),
    "SteppingStones": stepping_stones(1, count=15, horizon=15),
}
LONG_TASKS = {
    "DoorPuzzle, four keys": door_puzzle(keys=4, horizon=60),
    "RandomMultitarget, ten groups": multitarget(0, groups=10, horizon=60),
}
