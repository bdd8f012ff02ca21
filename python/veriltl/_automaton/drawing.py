"""An automaton as text for Graphviz, or as a picture in layers. State 0 is the start."""

from __future__ import annotations

import html
import itertools
import math
import statistics
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from .guards import Arrow

_RADIUS, _LETTER, _LINE, _GAP, _LOOP = 16, 7.3, 15, 22, 26


def dot(accepts: Mapping[int, bool], arrows: Sequence[Arrow], caption: str) -> str:
    """The states that accept have a double circle."""

    def quoted(text: str) -> str:
        return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'

    lines = ["rankdir=LR", f"label={quoted(caption)}", "start [shape=point]", "start -> 0"]
    lines += [f"{q} [shape={'double' * accepts[q]}circle]" for q in accepts]
    lines += [f"{source} -> {target} [label={quoted(guard)}]" for source, target, guard in arrows]
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


@dataclass(eq=False)
class _Box:
    """A state with its loop's guard, another guard, or a point that a long arrow goes through."""

    lines: list[str]
    is_state: bool = False
    neighbours: list[_Box] = field(default_factory=list)
    x: float = 0
    y: float = 0

    @property
    def reach(self) -> tuple[float, float]:
        """How far it extends to the left and to the right."""
        text = _LETTER * max(map(len, self.lines), default=0)
        if self.is_state:
            return _RADIUS, _RADIUS + (_LOOP + text if self.lines else 0)
        return text / 2, text / 2


def _lay_out(
    states: Sequence[int], arrows: Sequence[Arrow]
) -> tuple[dict[int, _Box], list[list[_Box]], list[list[_Box]]]:
    """Each state's box, each arrow's boxes, and the rows: of states and of guards by turns."""
    ranks, boxes = {0: 0}, {q: _Box([], is_state=True) for q in states}
    for source, target, _ in arrows:  # The states are numbered breadth first.
        ranks.setdefault(target, ranks[source] + 2)
    rows: list[list[_Box]] = [[] for _ in range(max(ranks.values()) + 2)]
    for q in states:
        rows[ranks[q]].append(boxes[q])
    routes = []
    for source, target, guard in arrows:
        lines = textwrap.wrap(guard, 34, max_lines=6, placeholder=" …", break_on_hyphens=False)
        if source == target:
            boxes[source].lines = lines
            continue
        start, end = ranks[source], ranks[target]
        between = range(start - 1, end, -1) if end < start else [start + 1]
        route = [boxes[source], _Box(lines), *(_Box([]) for _ in between[1:]), boxes[target]]
        for rank, box in zip(between, route[1:], strict=False):
            rows[rank].append(box)
        for one, other in itertools.pairwise(route):
            one.neighbours.append(other)
            other.neighbours.append(one)
        routes.append(route)
    for row in (rows + rows[::-1]) * 4:
        wishes = {box: statistics.fmean([x.x for x in box.neighbours] or [0]) for box in row}
        row.sort(key=wishes.__getitem__)
        edge = -math.inf
        for box in row:
            box.x = max(wishes[box], edge + _GAP + box.reach[0])
            edge = box.x + box.reach[1]
        excess = statistics.fmean([box.x - wishes[box] for box in row] or [0])
        for box in row:
            box.x -= excess
    top = 2.0 * _GAP
    for row in rows:
        height = max([2 * _RADIUS, *(_LINE * len(box.lines) for box in row)])
        for box in row:
            box.y = top + height / 2
        top += height + _GAP
    return boxes, routes, rows


def _rim(state: _Box, toward: _Box) -> tuple[float, float]:
    scale = (_RADIUS + 1) / math.hypot(toward.x - state.x, toward.y - state.y)
    return state.x + scale * (toward.x - state.x), state.y + scale * (toward.y - state.y)


def _curve(route: Sequence[_Box]) -> str:
    """A path that leaves one rim, passes through the boxes between, and ends on the other rim."""
    points = [
        _rim(route[0], route[1]),
        *((b.x, b.y) for b in route[1:-1]),
        _rim(route[-1], route[-2]),
    ]
    padded, path = [points[0], *points, points[-1]], "M{:.0f},{:.0f}".format(*points[0])
    for k in range(len(points) - 1):
        (ax, ay), (bx, by), (cx, cy), (dx, dy) = padded[k : k + 4]
        path += f" C{bx + (cx - ax) / 9:.0f},{by + (cy - ay) / 6:.0f}"
        path += f" {cx - (dx - bx) / 9:.0f},{cy - (dy - by) / 6:.0f} {cx:.0f},{cy:.0f}"
    return path


def _text(lines: Sequence[str], x: float, y: float) -> str:
    """Lines on a white ground, centred on a point."""
    width, top = _LETTER * max(map(len, lines)), y - _LINE * len(lines) / 2
    ground = (
        f'x="{x - width / 2:.0f}" y="{top:.0f}" width="{width:.0f}" height="{_LINE * len(lines)}"'
    )
    return f'<rect {ground} fill="white" opacity="0.9"/>' + "".join(
        f'<text x="{x:.0f}" y="{top + _LINE * k + 11.5:.1f}">{html.escape(line)}</text>'
        for k, line in enumerate(lines)
    )


def svg(accepts: Mapping[int, bool], arrows: Sequence[Arrow], caption: str) -> str:
    """The start is at the top, and each other state as far down as its shortest trace is long."""
    states, routes, rows = _lay_out(list(accepts), arrows)
    paths = [
        f"M{states[0].x:.0f},{_GAP / 2} V{states[0].y - _RADIUS - 1:.0f}",
        *map(_curve, routes),
    ]
    marks = [_text(route[1].lines, route[1].x, route[1].y) for route in routes]
    for q, box in states.items():
        for radius in (_RADIUS, _RADIUS - 3)[: 1 + accepts[q]]:
            centre = f'cx="{box.x:.0f}" cy="{box.y:.0f}"'
            marks.append(f'<circle {centre} r="{radius}" fill="white" stroke="black"/>')
        marks.append(f'<text x="{box.x:.0f}" y="{box.y + 4:.0f}">{q}</text>')
        if box.lines:
            paths.append(f"M{box.x + 14:.0f},{box.y - 8:.0f} c30,-16 30,32 1,16")
            marks.append(_text(box.lines, box.x + (_RADIUS + _LOOP + box.reach[1]) / 2, box.y))
    boxes = [box for row in rows for box in row]
    left = min(box.x - box.reach[0] for box in boxes) - _GAP
    width = max(box.x + box.reach[1] for box in boxes) + _GAP - left
    spare = max(0, _LETTER * len(caption) + _GAP - width)
    left, width = left - spare / 2, width + spare
    height = max(box.y + _LINE * len(box.lines) / 2 for box in boxes) + 3 * _GAP
    marks.append(_text([caption], left + width / 2, height - _LINE))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="{left:.0f} 0 {width:.0f} {height:.0f}" font-family="monospace" font-size="12" '
        'text-anchor="middle"><defs><marker id="tip" markerWidth="9" markerHeight="8" refX="8" '
        'refY="4" orient="auto"><path d="M0,1 L8,4 L0,7 z"/></marker></defs>'
        f'<rect x="{left:.0f}" width="{width:.0f}" height="{height:.0f}" fill="white"/>'
        + "".join(
            f'<path d="{d}" fill="none" stroke="#555" marker-end="url(#tip)"/>' for d in paths
        )
        + "".join(marks)
        + "</svg>"
    )
