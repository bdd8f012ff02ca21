"""The raw layer's coming interface over a library that predates it. Goes when that is replaced."""

from __future__ import annotations

import enum
from typing import Any

from . import native as _old
from .native import *  # noqa: F403

if not hasattr(_old, "Window"):
    Window = enum.IntEnum("Window", "WHOLE STEPS STEPS_FROM TIMES TIMES_FROM", start=0)
    _NEW = "PREVIOUS WEAK_PREVIOUS HISTORICALLY ONCE SINCE RISE FALL LAST"
    _NEW += " FACT_LT FACT_LE FACT_EQ FACT_NE"
    Op = enum.IntEnum("Op", [*list(_old.Op.__members__)[:19], *_NEW.split()], start=0)
    Style = enum.IntEnum("Style", "HINGE BUMP SIGNED ROBUSTNESS", start=0)

    def unsupported(name: str, *arguments: Any) -> Any:
        raise NotImplementedError("the library that is built cannot run this")

    class Program:
        def __init__(self, nodes: Any, numbers: Any, signal_count: int) -> None:
            self.nodes = [(*node, 0, 0, 0, 0, 0)[:6] for node in nodes]
            self.numbers, self.signal_count, self.node_count = numbers, signal_count, len(nodes)
            windowed = {Op.ALWAYS: 19, Op.EVENTUALLY: 20, Op.UNTIL: 21}
            self.old = None
            if all(
                n[0] < 19 and (not n[3] or (n[3] == 1 and n[0] in windowed)) for n in self.nodes
            ):
                old = [(windowed[n[0]], *n[4:], *n[1:3]) if n[3] else n[:3] for n in self.nodes]
                self.old = _old.Program(old, numbers, signal_count)

    def _entry(name: str) -> Any:
        def run(program: Any, signals: Any, extent: Any, *rest: Any) -> Any:
            gradient = name == "loss_and_gradient"
            if (
                program.old is None
                or extent[4]
                or (len(rest) > 1 and rest[0] > 1)
                or (gradient and not rest[2])
            ):
                return unsupported(name, program, signals, extent, *rest)
            return getattr(_old, name)(program.old, signals, extent[:4], *rest[:5])

        return run

    evaluate, truth_rows, loss, loss_rows, loss_and_gradient = map(
        _entry, ["evaluate", "truth_rows", "loss", "loss_rows", "loss_and_gradient"]
    )

    def bounds(program: Any, style: int, steps: int, *rest: Any) -> Any:
        if program.old is None or style > 1:
            return unsupported("bounds", program, style, steps, *rest)
        return _old.bounds(program.old, style, steps)
