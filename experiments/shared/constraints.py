"""The paper's constraints on a path in the plane, over the signals `x` and `y`.

Called without arguments, each function gives the paper's formula: `compound()`, `until()`,
`nested()`. A `Slack` gives the variants that can be trained to a true verdict.
"""

from collections.abc import Callable
from dataclasses import dataclass

from torch import Tensor

import veriltl as tl

Point = tuple[float, float]

RADIUS = 0.1
AVOID_CENTRE = (0.4, 0.4)
PATROL_POINTS = ((0.2, 0.4), (0.85, 0.6))
UNTIL_CORNER = (0.6, 0.4)
COMPOUND_CENTRE, COMPOUND_POINT, COMPOUND_CEILING = (0.5, 0.5), (0.7, 0.5), 0.8
# The paper's o2, o1, o4 and o3, in the order in which they are to be visited.
LOOP_POINTS = ((0.4, 0.8), (0.2, 0.6), (0.8, 0.4), (0.6, 0.2))

x, y = tl.signal("x"), tl.signal("y")


@dataclass(frozen=True)
class Slack:
    """How a constraint departs from the paper's.

    Attributes:
        reach: a point counts as reached within this distance.
        margin: disks grow, and limits tighten, by this much.
        strong: "and then" is the strong next. Under the paper's weak next, a path that ends on
            one point need not visit those that follow.
    """

    reach: float = 0.0
    margin: float = 0.0
    strong: bool = False


PAPER = Slack()
Constraint = Callable[[Slack], tl.Formula]


def coordinates(path: Tensor) -> dict[str, Tensor]:
    """The signals `x` and `y`, each (..., time), of a path (..., time, 2)."""
    return tl.columns(path, "x y")


def distance(point: Point) -> tl.Expression:
    """The Euclidean distance from the path to `point`."""
    return tl.norm(x - point[0], y - point[1])


def visit(points: tuple[Point, ...], slack: Slack = PAPER) -> tl.Formula:
    """Reach the points in order: F(first & WX F(second & WX ... F last))."""
    here = distance(points[0]) <= slack.reach
    if len(points) == 1:
        return tl.eventually(here)
    then = tl.strong_next if slack.strong else tl.weak_next
    return tl.eventually(here & then(visit(points[1:], slack)))


def avoid(slack: Slack = PAPER) -> tl.Formula:
    """Stay out of a disk."""
    return tl.always(RADIUS + slack.margin <= distance(AVOID_CENTRE))


def patrol(slack: Slack = PAPER) -> tl.Formula:
    """Reach two points, in either order."""
    return visit(PATROL_POINTS[:1], slack) & visit(PATROL_POINTS[1:], slack)


def until(slack: Slack = PAPER) -> tl.Formula:
    """Stay low until far enough to the right. The paper's U is the weak until."""
    right, top = UNTIL_CORNER
    return tl.weak_until(y <= top - slack.margin, right + slack.margin <= x)


def compound(slack: Slack = PAPER) -> tl.Formula:
    """Stay out of a disk, reach a point, and stay under a ceiling."""
    return (
        tl.always(RADIUS + slack.margin <= distance(COMPOUND_CENTRE))
        & visit((COMPOUND_POINT,), slack)
        & tl.always(y <= COMPOUND_CEILING - slack.margin)
    )


def loop(slack: Slack = PAPER) -> tl.Formula:
    """Reach a point, and then one that lies behind it."""
    return visit(LOOP_POINTS[:2], slack)


def nested(slack: Slack = PAPER) -> tl.Formula:
    """The double loop as four nested Eventually, which order all four points."""
    return visit(LOOP_POINTS, slack)


def conjoined(slack: Slack = PAPER) -> tl.Formula:
    """The double loop as two separate loops, which may interleave."""
    return visit(LOOP_POINTS[:2], slack) & visit(LOOP_POINTS[2:], slack)


FIVE: dict[str, Constraint] = {
    "Avoid": avoid,
    "Patrol": patrol,
    "Until": until,
    "Compound": compound,
    "Loop": loop,
}
